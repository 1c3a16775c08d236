//! `block = { const-part | var-part | procedure } statement .`
//!
//! Code generation is unchanged: each variable gets the next free cell, wherever it is declared.

use super::*;

pub const ANY_ORDER: &Extension = &Extension::feature("any-order", "declarations in any order, and repeated");

/// Records a use if a part starts out of Wirth's order. After a syntax error the order is unreliable.
pub fn record_late_part(c: &mut Compiler<'_>) {
    if c.is_modern() && c.parser.at(Sym::Const | Sym::Var) && !c.parser.may_be_desynchronized() {
        c.uses(ANY_ORDER);
    }
}
