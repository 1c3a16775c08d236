//! What all ordinal types have: `ord`, `succ` and `pred`, `low` and `high`, and conversion, as in `colour(2)`.
//!
//! All their values are integers to the machine, so each of these is at most an addition and a check.

use super::arguments::Call;
use super::{integer_types, names, operators, strings, subranges, values, variant_overlays};
use crate::dialects::pascal_s::Compiler;
use crate::dialects::pascal_s::constants::Constant;
use crate::dialects::pascal_s::directives::{Switch, is_set};
use crate::dialects::pascal_s::problems::*;
use crate::dialects::pascal_s::variables::{self, Meaning};
use crate::kit::{Extension, Function, Kind, Order, Scalar, Span, Sym, TokenSet, Type, Value};

pub const ORDINAL_FUNCTIONS: &Extension = &Extension::feature(
    "ordinal-functions",
    "`low`, `high`, conversions, and `succ` and `pred` of a boolean",
);

/// A standard function for an `argument` that Wirth's does not take. Gives the type of the result.
pub fn apply_standard_function(c: &mut Compiler<'_>, function: Function, argument: Value) -> Option<Type> {
    match (function, argument.ty) {
        (Function::Ord, Type::Enumeration(_)) => c.emit(Order::Standard(function)),
        (Function::Succ | Function::Pred, Type::Integer | Type::Unknown)
            if operators::take_integer(c, argument.span) =>
        {
            integer_types::step(c, argument, function == Function::Succ);
            return Some(argument.ty);
        }
        (Function::Succ | Function::Pred, Type::Enumeration(_) | Type::Boolean) if c.is_modern() => {
            if argument.ty == Type::Boolean {
                c.uses_at(ORDINAL_FUNCTIONS, argument.span);
            }
            c.step(argument.ty, function == Function::Succ);
            require_value_of(c, argument.ty);
            return Some(argument.ty);
        }
        _ => return None,
    }
    Some(Type::Integer)
}

/// Has the machine check that the integer on the stack is the number of a value of `ty`.
pub fn require_value_of(c: &mut Compiler<'_>, ty: Type) {
    match (ty, c.scopes.bounds(ty)) {
        (Type::Integer, _) | (_, None) => {}
        (Type::Char, _) => c.emit(Order::Standard(Function::Chr)),
        (_, Some((low, high))) => {
            let range = c.scopes.enter_range(ty, low, high);
            c.emit(Order::CheckRange(range));
        }
    }
}

/// `( "low" | "high" ) "(" ( name | variable ) ")"`. Of an array or a string, these are the bounds of the index.
pub fn bound(c: &mut Compiler<'_>, call: &mut Call, pick: fn(i64, i64) -> i64) -> Type {
    let Some(argument) = call.next(c, type_of_argument) else { return Type::Unknown };
    let (ty, (low, high)) = match argument.ty {
        Type::Array(array) => {
            (c.scopes.array(array).index, (c.scopes.array(array).low, c.scopes.array(array).high))
        }
        strings::LONGEST if is_set(c, Switch::LongStrings) => {
            c.parser.error(LONG_STRING_BOUND).at(argument.span).help("use 1 and `length`");
            return Type::Unknown;
        }
        Type::String(capacity) => (Type::Integer, (0, capacity.into())),
        ty if let Some(bounds) = c.scopes.bounds(ty) => {
            (if ty == Type::Letter { Type::Char } else { c.scopes.host(ty) }, bounds)
        }
        _ => {
            call.refuse(c, argument, "an ordinal type, an array or a string");
            return Type::Unknown;
        }
    };
    let value = pick(low, high);
    if !values::load_constant(c, Constant { ty, value, span: call.name }) {
        c.emit(Order::Literal(ty.scalar().unwrap_or(Scalar::Integer), value));
    }
    ty
}

/// Only the type counts, so the orders that would find a variable are dropped.
fn type_of_argument(c: &mut Compiler<'_>, fsys: TokenSet) -> Value {
    let (span, mut ty) = (c.parser.span(), Type::Unknown);
    if !c.parser.at(Sym::Ident) {
        c.parser.skip(fsys, NAME_EXPECTED);
        return Value { ty, span };
    }
    match variables::name(c) {
        Meaning::Variable(variable) => {
            c.set_aside(|c| {
                ty = variant_overlays::collect_fields(c, |c| variables::address(c, fsys, variable)).0.ty
            });
        }
        Meaning::Other(entry) if c.scopes[entry].kind == Kind::Type => ty = c.scopes[entry].ty,
        Meaning::Other(entry) => _ = c.wrong_kind(entry, span, "a type or a variable", NOT_A_TYPE),
        Meaning::Predeclared(predeclared) => ty = names::ty(c, predeclared, span).unwrap_or(Type::Void),
        Meaning::Undeclared => {}
    }
    Value { ty, span: c.parser.span_from(span) }
}

/// Whether the name of the type `ty`, which has been taken, starts a conversion.
pub fn at_conversion(c: &Compiler<'_>, ty: Type) -> bool {
    c.is_modern() && ty.is_ordinal() && c.parser.at(Sym::LeftParen)
}

/// `name "(" expression ")"`: the value of type `target` that has the same number.
pub fn conversion(c: &mut Compiler<'_>, fsys: TokenSet, mut target: Type, name: Span) -> Type {
    if target == Type::Integer && c.parser.written(name).eq_ignore_ascii_case("longint") {
        let (low, high) = integer_types::LONGINT_BOUNDS;
        target = c.scopes.subrange(Type::Integer, low, high);
    }
    c.uses_at(ORDINAL_FUNCTIONS, name);
    names::call(c, fsys, name, |c, call| match call.value(c) {
        value if value.ty.is_ordinal() => {
            let is_constant = subranges::literal(c).is_some();
            let stored_as = if target == Type::Char {
                c.scopes.subrange(Type::Integer, 0, u8::MAX.into())
            } else {
                target
            };
            if !integer_types::wrap(c, value, stored_as) {
                subranges::check(c, value, target);
            }
            integer_types::note_declared_type(
                c,
                if is_constant { Type::Integer } else { target },
                value.span,
            );
        }
        value => call.refuse(c, value, "a value of an ordinal type"),
    });
    c.scopes.host(target)
}
