//! `for-statement = "for" "(" assignment ";" condition ";" assignment ")" statement .`
//!
//! It is `a; while c do begin s; b end`. The second assignment is parsed before the body, but runs after it. So its
//! instructions are buffered, and emitted after the body. The alternative is to leave them in place and add two jumps.

use super::*;

pub const C_FOR: &Extension =
    &Extension::feature("c-for", "`for` as in C: `for (i := 0; i < n; i := i + 1)`").words(&["for"]);

/// In `for (i := 1 to 9 do`, the parenthesis is a typo.
pub fn at_loop(c: &Compiler<'_>) -> bool {
    let delimiters = Sym::Semicolon | Sym::Do | Sym::For;
    c.parser.next_is(Sym::LeftParen)
        && c.parser.lookahead().find(|&sym| delimiters.contains(sym)) != Some(Sym::Do)
}

pub fn for_statement(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::new("for-statement"), fsys, |c| {
        c.uses(C_FOR);
        c.parser.bump();
        let (opener, in_heading) = (c.parser.span(), fsys | Sym::Semicolon | Sym::Comma | Sym::RightParen);
        c.parser.bump();
        any_assignment(c, in_heading);
        c.parser.expect_or(Sym::Semicolon, Sym::Comma, SEMICOLON_EXPECTED);
        let start = c.here();
        condition(c, in_heading);
        let exit = c.emit_forward(Order::JumpIfFalse);
        c.parser.expect_or(Sym::Semicolon, Sym::Comma, SEMICOLON_EXPECTED);
        let advance = c.set_aside(|c| any_assignment(c, in_heading));
        c.parser.expect_closer(Sym::RightParen, opener, RIGHT_PAREN_EXPECTED);
        let breaks = c.loop_body(|c| statement(c, fsys));
        advance.into_iter().for_each(|order| c.emit(order));
        c.emit(Order::Jump(start));
        c.backpatch(exit);
        breaks.land(c);
    });
}

fn any_assignment(c: &mut Compiler<'_>, fsys: TokenSet) {
    if increment::at_operator(c, 0) {
        increment::prefix_statement(c, fsys);
    } else if c.parser.at(Sym::Ident) {
        assignment(c, fsys);
    } else {
        c.parser.skip(fsys, NAME_EXPECTED);
    }
}
