//! A minus sign before any factor. Von Thun has it only as a part of a number.

use crate::dialects::minpas::Compiler;
use crate::dialects::minpas::expression::{check_operand, factor, literal};
use crate::dialects::minpas::problems::*;
use crate::kit::{Extension, Order, Scalar, Sym, TokenSet, Type};

pub const NEGATION: &Extension =
    &Extension::feature("negation", "a minus sign before any factor, as in `-x`");

/// `factor = "-" factor .`
pub fn negation(c: &mut Compiler<'_>, fsys: TokenSet) -> Type {
    if !(c.parser.next_is(Sym::Integer) && c.parser.touches(1)) {
        c.uses(NEGATION);
    }
    c.parser.bump();
    // In the classic profile the sign is part of the number, and both must give the same code.
    if c.parser.at(Sym::Integer) {
        return literal(c, Scalar::Integer, -c.parser.integer());
    }
    let operand = factor(c, fsys);
    check_operand(c, operand, Type::Integer, RIGHT_OPERAND_TYPE);
    c.emit(Order::Negate(Scalar::Integer));
    Type::Integer
}
