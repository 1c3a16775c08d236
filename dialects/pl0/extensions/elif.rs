//! `if-statement = "if" condition "then" statement { "elif" condition "then" statement } [ "else" statement ] .`
//!
//! `elif` is `else if`. It is parsed by a loop and not by recursion, so a chain may have any length. Each branch ends
//! with a jump to the end of the statement, and those jumps are collected for backpatching.

use super::*;

pub const ELIF_BRANCH: &Extension = &Extension::feature("elif", "`elif` for `else if`").words(&["elif"]);

pub fn at_branch(c: &Compiler<'_>) -> bool {
    c.parser.at(ELIF) && !c.parser.next_is(TARGET_FOLLOW)
}

/// `{ "elif" condition "then" statement } [ "else" statement ]`. Returns the last jump to patch after it.
pub fn branches(c: &mut Compiler<'_>, fsys: TokenSet, mut if_false: Forward) -> Forward {
    let mut exits = Vec::new();
    while at_branch(c) {
        c.uses(ELIF_BRANCH);
        exits.push(c.emit_forward(Order::Jump));
        c.backpatch(if_false);
        c.parser.bump();
        condition(c, fsys | Sym::Then);
        c.parser.expect(Sym::Then, THEN_EXPECTED);
        if_false = c.emit_forward(Order::JumpIfFalse);
        statement(c, fsys | hooks::then_branch_follow(c));
        semicolons::before_else(c);
    }
    let last = hooks::else_part(c, fsys, if_false);
    for exit in exits {
        c.backpatch(exit);
    }
    last
}
