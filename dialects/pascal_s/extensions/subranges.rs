//! `type = constant ".." constant .`
//!
//! In an expression a value of a subrange is just one of its host type. The range matters only where a value is
//! stored, and there `RNG` checks it, unless the compiler can see that it fits.

use super::integer_types;
use super::names::{self, Meaning};
use crate::dialects::pascal_s::Compiler;
use crate::dialects::pascal_s::constants::{Constant, constant};
use crate::dialects::pascal_s::directives::{Switch, is_set};
use crate::dialects::pascal_s::problems::*;
use crate::kit::{Extension, Kind, Order, Place, Scalar, Service, Span, Sym, TokenSet, Type, Value};

pub const SUBRANGES: &Extension = &Extension::feature("subranges", "subranges, as in `1..6` and `'a'..'z'`");

/// The variable of a subrange type that has been loaded last.
#[derive(Default)]
pub struct LastLoaded(Span, Type);

/// Whether a constant starts here, and a `..` follows it.
pub fn at_type(c: &Compiler<'_>) -> bool {
    const FAR: usize = 100;
    let starts_constant = match (c.scopes.find(c.parser.name()), names::find_predeclared_name(c)) {
        _ if !c.parser.at(Sym::Ident) => {
            c.parser.at(Sym::SIGNS | Sym::Integer | Sym::Char | Sym::Real | Sym::LeftParen)
        }
        (Some(entry), _) => matches!(c.scopes[entry].kind, Kind::Constant | Kind::Function),
        (_, Some((meaning, _))) => matches!(meaning, Meaning::Integer(_) | Meaning::Function(_)),
        _ => false,
    };
    let ends = Sym::Colon | Sym::Semicolon | Sym::Comma | Sym::RightBracket | Sym::Equal | Sym::Of | Sym::End;
    let has_dots = || c.parser.lookahead().take(FAR).find(|&sym| ends.contains(sym)) == Some(Sym::Colon);
    starts_constant && has_dots() || c.parser.at(Sym::Ident) && c.parser.written_ahead(1) == ".."
}

pub fn subrange_type(c: &mut Compiler<'_>, fsys: TokenSet) -> Type {
    c.uses(SUBRANGES);
    let low = constant(c, fsys | Sym::Colon);
    c.parser.expect(Sym::Colon, DOTS_EXPECTED);
    let high = constant(c, fsys);
    if is_range(c, low, high) { c.scopes.subrange(low.ty, low.value, high.value) } else { Type::Unknown }
}

/// Reports two bounds unless they make a range.
pub fn is_range(c: &mut Compiler<'_>, low: Constant, high: Constant) -> bool {
    if !low.ty.is_ordinal() {
        c.wrong_type(low.into(), BAD_RANGE);
    } else if high.ty != low.ty {
        c.mismatch(high.into(), low.into(), BAD_RANGE);
    } else if low.value > high.value {
        c.parser
            .error(BAD_RANGE)
            .at(low.span.to(high.span))
            .saying("a range's first bound must not exceed its last");
    }
    low.ty.is_ordinal() && high.ty == low.ty && low.value <= high.value
}

pub fn value_of(c: &mut Compiler<'_>, variable: Value) -> Type {
    c.state.extensions.last_subrange = LastLoaded(variable.span, variable.ty);
    integer_types::note_declared_type(c, variable.ty, variable.span);
    c.scopes.host(variable.ty)
}

/// Has the `value` on the stack checked against the ordinal type `target`.
pub fn check(c: &mut Compiler<'_>, value: Value, target: Type) {
    let Some((low, high)) = c.scopes.bounds(target) else { return };
    if !lies_within(c, value, low, high) {
        warn_if_constant(c, value, target);
        let range = c.scopes.enter_range(c.scopes.host(target), low, high);
        c.emit(Order::CheckRange(range));
    }
}

/// Prepares the `value` on the stack for a store into a variable of the subrange type `target`.
pub fn convert(c: &mut Compiler<'_>, value: Value, target: Type) {
    if !(is_set(c, Switch::NoRangeChecks) && integer_types::wrap(c, value, target)) {
        check(c, value, target);
    }
}

/// The subrange type of the variable that `value` is, or else the type of the value.
pub fn get_declared_type(c: &Compiler<'_>, value: Value) -> Type {
    let LastLoaded(span, declared) = c.state.extensions.last_subrange;
    if span == value.span { declared } else { value.ty }
}

/// Whether the `value` on the stack cannot be outside these bounds.
pub fn lies_within(c: &Compiler<'_>, value: Value, low: i64, high: i64) -> bool {
    let bounds = c.scopes.bounds(get_declared_type(c, value));
    literal(c)
        .map(|known| (known, known))
        .or(bounds)
        .is_some_and(|(least, most)| low <= least && most <= high)
}

/// For a `value` on the stack that may be outside the type `target`.
pub fn warn_if_constant(c: &mut Compiler<'_>, value: Value, target: Type) {
    if let Some(known) = literal(c) {
        let (shown, range) = (c.scopes.show(value.ty, known), c.scopes.describe(target));
        c.parser
            .error(OUT_OF_RANGE)
            .at(value.span)
            .saying(format!("{shown} is not in {range}, so the program will halt here"));
    }
}

/// The value on the stack, if it is a literal. A boolean one may be only the end of a short circuit.
pub fn literal(c: &Compiler<'_>) -> Option<i64> {
    match *c.orders() {
        [.., Order::Literal(Scalar::Integer | Scalar::Char, value)] => Some(value),
        [.., Order::Literal(Scalar::Integer, value), Order::Negate(_)] => value.checked_neg(),
        [.., Order::Service(Service::Named { value, .. })] => Some(value.into()),
        _ => None,
    }
}

/// At the start of each round of a `for`. Its bounds are not checked, as those of an empty loop may lie outside.
pub fn check_counter(c: &mut Compiler<'_>, variable: Option<Place>) {
    if let Some(counter @ Place { ty: Type::Subrange(..), .. }) = variable {
        c.load(counter);
        c.check_range(counter.ty);
        c.emit(Order::Pop(1));
    }
}

/// Reads into a variable of type `ty`, whose address is on the stack.
pub fn read(c: &mut Compiler<'_>, ty: Type) {
    read_value(c, c.scopes.host(ty));
    store(c, ty);
}

/// Stores a value that was parsed at run time into a variable of type `ty`, whose address lies below it.
pub fn store(c: &mut Compiler<'_>, ty: Type) {
    if is_set(c, Switch::NoRangeChecks) {
        integer_types::wrap(c, Value { ty: c.scopes.host(ty), span: c.parser.span() }, ty);
    }
    c.store(ty);
}

/// Reads a value and pushes it. `RED` can only store one.
pub fn read_value(c: &mut Compiler<'_>, ty: Type) {
    let received = c.scratch(ty);
    c.load_address(received);
    c.emit(Order::Read(ty.scalar().unwrap_or(Scalar::Integer)));
    c.load(received);
}
