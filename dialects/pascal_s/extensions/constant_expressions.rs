//! `constant = expression .`, as in `const cells = rows * columns`.
//!
//! It needs no second set of rules. The expression is compiled as any other, but its orders are set aside and run at
//! once. It is constant if none of them has to do with a variable, a call or the input.

use super::names::{self, Meaning};
use super::{sets, strings};
use crate::dialects::pascal_s::Compiler;
use crate::dialects::pascal_s::constants::Constant;
use crate::dialects::pascal_s::expression::{expression, simple_expression};
use crate::dialects::pascal_s::problems::*;
use crate::dialects::pascal_s::sets::*;
use crate::kit::{Extension, Order, Service, Span, Sym, TokenSet, Type, Value};

pub const CONSTANT_EXPRESSIONS: &Extension =
    &Extension::feature("constant-expressions", "expressions as constants, as in `n - 1`");

/// Whether more stands here than Wirth's `[ sign ] operand`.
pub fn at_expression(c: &Compiler<'_>, fsys: TokenSet) -> bool {
    let operand = usize::from(c.parser.at(Sym::SIGNS));
    let is = |distance: usize, symbols: TokenSet| c.parser.ahead_is(operand + distance, symbols);
    let operators = ADDING_OPERATORS
        | MULTIPLYING_OPERATORS
        | if takes_relations(fsys) { Sym::RELATIONS | sets::IN } else { NOTHING };
    let has_operator = is(0, CONSTANT_FIRST | Sym::Text)
        && is(1, operators)
        && is(2, FACTOR_FIRST | Sym::SIGNS | Sym::Text | Sym::LeftBracket);
    let is_call = is(0, Sym::Ident.into())
        && (is(1, Sym::LeftParen.into())
            || matches!(names::find_predeclared_ahead(c, operand), Some((Meaning::Function(_), _))));
    c.is_modern() && (has_operator || is_call || is(0, Sym::LeftParen | Sym::Not | sets::first(c)))
}

/// In `var n: 1..9 = 5`, the `=` is none.
fn takes_relations(fsys: TokenSet) -> bool {
    !fsys.contains(Sym::Equal)
}

pub fn constant(c: &mut Compiler<'_>, fsys: TokenSet) -> Constant {
    c.uses(CONSTANT_EXPRESSIONS);
    let (Value { ty, span }, orders) = constant_orders(c, |c| {
        if takes_relations(fsys) { expression(c, fsys) } else { simple_expression(c, fsys) }
    });
    let value = match (ty, &orders[..]) {
        (Type::Unknown, _) => None,
        (Type::Text, &[Order::Service(Service::Text { start, length })]) => {
            Some(strings::index_of(c, start as usize..start as usize + usize::from(length)))
        }
        (Type::Text, _) => not_constant(c, span),
        (Type::Set(_), _) => fold(c, &orders, span).map(|_| sets::index_of(c, orders)),
        _ => fold(c, &orders, span),
    };
    Constant { ty: if value.is_some() { ty } else { Type::Unknown }, value: value.unwrap_or(0), span }
}

/// Runs the `rule` for an expression, and gives its orders. Unless they are constant, its type is unknown.
pub fn constant_orders(
    c: &mut Compiler<'_>,
    rule: impl FnOnce(&mut Compiler<'_>) -> Value,
) -> (Value, Vec<Order>) {
    let mut value = Value { ty: Type::Unknown, span: c.parser.span() };
    let orders = c.set_aside(|c| value = rule(c));
    if value.ty != Type::Unknown && !orders.iter().all(|order| order.is_constant()) {
        not_constant(c, value.span);
        value.ty = Type::Unknown;
    }
    (value, orders)
}

fn fold(c: &mut Compiler<'_>, orders: &[Order], span: Span) -> Option<i64> {
    let folded = c.fold(orders);
    // After an error some orders may be missing.
    if let (Err(reason), false) = (&folded, c.parser.may_be_desynchronized()) {
        c.parser.error(NOT_CONSTANT).at(span).saying(format!("this constant has no value: {reason}"));
    }
    folded.ok()
}

fn not_constant(c: &mut Compiler<'_>, span: Span) -> Option<i64> {
    c.parser.error(NOT_CONSTANT).at(span);
    None
}
