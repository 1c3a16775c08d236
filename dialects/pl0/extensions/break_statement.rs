//! `statement = "break" .`
//!
//! It jumps to the end of the innermost loop, whose address is not yet known. So every loop compiles its body through
//! the kit's `loop_body`, which collects such jumps for backpatching. In a `for` loop, `break` first pops the three
//! cells that the loop keeps on the stack.

use super::*;

pub const BREAK_STATEMENT: &Extension =
    &Extension::feature("break", "`break`, which leaves a loop").words(&["break"]);

pub fn break_statement(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::new("break-statement"), fsys, |c| {
        let word = c.parser.span();
        c.uses(BREAK_STATEMENT);
        c.parser.bump();
        if !c.leave_round(true) {
            c.parser.error(BREAK_OUTSIDE_LOOP).at(word);
        }
    });
}
