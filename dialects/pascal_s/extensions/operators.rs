//! A sign after an operator, as in `a * -b`, and `not`, `succ` and `pred` on integers.

use crate::dialects::pascal_s::Compiler;
use crate::dialects::pascal_s::expression::apply_sign;
use crate::dialects::pascal_s::factor::factor;
use crate::kit::{Extension, Span, TokenSet, Type};

pub const INNER_SIGNS: &Extension =
    &Extension::feature("inner-signs", "a sign after an operator, as in `a * -b`");
pub const INTEGER_OPERATORS: &Extension =
    &Extension::feature("integer-operators", "`not`, `succ` and `pred` on integers");

/// `factor = sign factor .`
pub fn signed_factor(c: &mut Compiler<'_>, fsys: TokenSet) -> Type {
    let sign = c.parser.current();
    c.uses(INNER_SIGNS);
    c.parser.bump();
    let operand = factor(c, fsys);
    apply_sign(c, sign, operand);
    operand.ty
}

/// Whether `not`, `succ` and `pred` take the integer at `operand`.
pub fn take_integer(c: &mut Compiler<'_>, operand: Span) -> bool {
    if c.is_modern() {
        c.uses_at(INTEGER_OPERATORS, operand);
    }
    c.is_modern()
}
