//! `assignment = variable ( "+=" | "-=" | "*=" | "/=" ) expression .`
//!
//! It differs from `v := v + e`, because the indexes of `v` may call a function, and must be evaluated only once. So
//! the address on the stack is duplicated: one copy loads the old value, and the other stores the new one.

use super::*;

pub const COMPOUND_ASSIGNMENT: &Extension =
    &Extension::feature("compound-assignment", "`+=`, `-=`, `*=` and `/=`").words(&["+=", "-=", "*=", "/="]);

/// Compiles the rest of the assignment if a compound operator follows. The address of `target` is on the stack.
pub fn update(c: &mut Compiler<'_>, fsys: TokenSet, target: Option<Type>) -> bool {
    if !c.parser.at(Sym::UPDATES) {
        return false;
    }
    let operator = c.parser.current().operator_of_update();
    c.uses(COMPOUND_ASSIGNMENT);
    c.parser.bump();
    c.load_for_update();
    expression(c, fsys);
    c.emit(integer_operation(operator));
    c.store(target.unwrap_or_default());
    true
}
