//! `if-statement = "if" condition "then" statement [ "else" statement ] .`
//!
//! The first branch ends with a jump over the second, and a false condition jumps to just after that jump.

use super::*;

pub const ELSE: &Extension = &Extension::feature("else", "`else` after `if`").words(&["else"]);

/// `[ "else" statement ]`. Returns the jump to patch after the whole `if` statement.
pub fn else_branch(c: &mut Compiler<'_>, fsys: TokenSet, if_false: Forward) -> Forward {
    if !c.parser.at(Sym::Else) {
        return if_false;
    }
    c.uses(ELSE);
    c.parser.bump();
    let over_else = c.emit_forward(Order::Jump);
    c.backpatch(if_false);
    statement(c, fsys);
    over_else
}
