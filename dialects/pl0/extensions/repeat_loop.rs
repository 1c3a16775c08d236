//! `repeat-statement = "repeat" statements "until" condition .`
//!
//! Its only jump goes backwards, so it needs no backpatching.

use super::*;

pub const REPEAT: &Extension =
    &Extension::feature("repeat", "`repeat` ... `until`").words(&["repeat", "until"]);

pub fn repeat_statement(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::new("repeat-statement"), fsys, |c| {
        let (start, opener) = (c.here(), c.parser.span());
        c.uses(REPEAT);
        c.parser.bump();
        let breaks = c.loop_body(|c| statements(c, fsys | Sym::Until));
        c.parser.expect_closer(Sym::Until, opener, UNTIL_EXPECTED);
        condition(c, fsys);
        c.emit(Order::JumpIfFalse(start));
        breaks.land(c);
    });
}
