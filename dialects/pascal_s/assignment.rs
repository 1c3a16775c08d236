//! Assignment.

use super::Compiler;
use super::expression::expression;
use super::extensions::hooks;
use super::problems::*;
use super::variables::{self, Variable};
use crate::kit::{Order, Place, Rule, Sym, TokenSet, Type, Value};

/// `assignment = variable ":=" expression .`, whose first name has been consumed.
pub fn assignment(c: &mut Compiler<'_>, fsys: TokenSet, variable: Variable) {
    c.rule(Rule::new("assignment").after_first_token(), fsys, |c| {
        let target = hooks::begin_assignment(c, variable, |c| {
            variables::address(c, fsys | Sym::Becomes | Sym::Equal | Sym::UPDATES, variable)
        });
        if !hooks::compound_assignment(c, fsys, &target) {
            c.parser.expect_or(Sym::Becomes, Sym::Equal, BECOMES_EXPECTED);
            let value = expression(c, fsys);
            store_in(c, value, target.variable, target.direct);
        }
        hooks::end_assignment(c, target);
    });
}

/// Stores the `value` on the stack in `target`, whose address lies below it.
pub fn store(c: &mut Compiler<'_>, value: Value, target: Value) {
    store_in(c, value, target, None);
}

/// Like [`store`], but no address is on the stack if the `direct` location is given.
pub fn store_in(c: &mut Compiler<'_>, value: Value, target: Value, direct: Option<Place>) {
    if !convert(c, value, target) || hooks::store_value(c, value, target) {
        return;
    }
    c.emit(match direct {
        Some(Place { level, offset, .. }) => Order::StoreDirect { level, offset },
        None if target.ty.is_structured() => Order::CopyBlock(c.scopes.size_of(target.ty)),
        None => Order::Store,
    });
}

/// Converts the value on the stack to the type of `target`, and returns whether it is assignable.
fn convert(c: &mut Compiler<'_>, value: Value, target: Value) -> bool {
    if (value.ty, target.ty) == (Type::Integer, Type::Real) {
        c.emit(Order::Float(0));
        return true;
    }
    if hooks::convert_value(c, value, target.ty) {
        return true;
    }
    if (value.ty, c.scopes.host(target.ty)) == (Type::Real, Type::Integer) {
        c.wrong_type(value, ASSIGNMENT_TYPE)
            .saying("a real cannot be assigned to an integer variable")
            .related(target.span, "this is an integer")
            .help("`round` or `trunc` makes an integer of a real");
    } else if !value.ty.fits(target.ty) {
        c.mismatch(value, target, ASSIGNMENT_TYPE);
    }
    value.ty == target.ty
}
