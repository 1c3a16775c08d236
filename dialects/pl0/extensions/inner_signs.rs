//! A sign after an operator, as in `a * -b`. Wirth allows one only at the start of an expression.

use super::*;

pub const INNER_SIGNS: &Extension =
    &Extension::feature("inner-signs", "a sign after an operator, as in `a * -b`");

/// `[ sign ]`, after an operator.
pub fn operand_sign(c: &mut Compiler<'_>) -> Option<Sym> {
    if !c.is_modern() || !c.parser.at(Sym::SIGNS) {
        return None;
    }
    c.uses(INNER_SIGNS);
    c.parser.eat_any(Sym::SIGNS)
}
