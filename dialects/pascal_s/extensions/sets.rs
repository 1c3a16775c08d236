//! Sets.
//!
//! ```ebnf
//! type       = "set" "of" type .
//! factor     = "[" [ members { "," members } ] "]" .
//! members    = expression [ ".." expression ] .
//! expression = simple-expression "in" simple-expression .
//! ```
//!
//! A set has a bit for each value from 0 to 255, so `+`, `*` and `-` are "or", "and" and "and not". One pass cannot know
//! what `[n]` will be assigned to, so on the stack each set has all four cells. A variable for values below 64 has one.

use super::arguments::Call;
use super::index_types::ordinal_type;
use super::subranges;
use super::values::serve;
use crate::dialects::pascal_s::constants::Constant;
use crate::dialects::pascal_s::expression::expression;
use crate::dialects::pascal_s::factor::fetch;
use crate::dialects::pascal_s::problems::*;
use crate::dialects::pascal_s::sets::NOTHING;
use crate::dialects::pascal_s::{Compiler, assignment};
use crate::kit::{Extension, Order, RangeId, Rule, Service, Sym, TokenSet, Type, Value};

pub const SETS: &Extension =
    &Extension::feature("sets", "sets, with `[1, 3..5]`, `in`, `+`, `*` and `-`").words(&["set", "in"]);

pub const IN: Sym = Sym::In;

const LAST_MEMBER: i64 = 255;
const LAST_IN_CELL: i64 = 63;

/// The orders that make each constant set. Such a constant's value is its index here.
#[derive(Default)]
pub struct Constants(Vec<Vec<Order>>);

/// `type = "set" "of" type .`
pub fn set_type(c: &mut Compiler<'_>, fsys: TokenSet) -> Type {
    c.uses(SETS);
    c.parser.bump();
    c.parser.bump();
    let base = ordinal_type(c, fsys);
    match c.scopes.bounds(base.ty) {
        Some((low @ 0.., high @ ..=LAST_MEMBER)) => {
            return c.scopes.set_of(c.scopes.host(base.ty), low, high);
        }
        _ => _ = c.wrong_type(base, SET_BASE).help("give it a range, as in `set of 0..99`"),
    }
    Type::Unknown
}

/// In a program that has neither `set` nor `in`, a `[` before an operand is a slip, unless it plainly has members.
pub fn first(c: &Compiler<'_>) -> TokenSet {
    let is_likely = c.parser.mentions(Sym::Set) || c.parser.mentions(IN) || at_members(c);
    if is_likely && c.is_modern() { Sym::LeftBracket.into() } else { NOTHING }
}

fn at_members(c: &Compiler<'_>) -> bool {
    let after_operand = Sym::Ident | Sym::Integer | Sym::RightParen | Sym::RightBracket;
    c.parser.at(Sym::LeftBracket)
        && !c.parser.previous_is(after_operand)
        && (1..=2).any(|distance| c.parser.ahead_is(distance, Sym::RightBracket | Sym::Comma | Sym::Colon))
}

/// `factor = "[" [ members { "," members } ] "]" .`
pub fn constructor(c: &mut Compiler<'_>, fsys: TokenSet) -> Type {
    c.rule(Rule::new("set"), fsys, |c| {
        let (opener, mut host) = (c.parser.span(), Type::Void);
        c.uses(SETS);
        c.parser.bump();
        c.emit(Order::Service(Service::EmptySet));
        if !c.parser.at(Sym::RightBracket) {
            c.separated_by_commas(|c| {
                members(c, fsys | Sym::Comma | Sym::Colon | Sym::RightBracket, &mut host)
            });
        }
        c.parser.expect_closer(Sym::RightBracket, opener, RIGHT_BRACKET_EXPECTED);
        if host == Type::Unknown { host } else { type_of_values(c, host) }
    })
}

/// `members = expression [ ".." expression ] .` The first decides the `host` type of all.
fn members(c: &mut Compiler<'_>, fsys: TokenSet, host: &mut Type) {
    let first = expression(c, fsys);
    let range = range_of_member(c, first, host);
    if !c.parser.eat(Sym::Colon) {
        return c.emit(Order::Service(Service::Include(range)));
    }
    let last = expression(c, fsys);
    let range = range_of_member(c, last, host);
    c.emit(Order::Service(Service::IncludeRange(range)));
}

/// What the `member` on the stack is checked against. The smaller range lets native code leave out three cells.
fn range_of_member(c: &mut Compiler<'_>, member: Value, host: &mut Type) -> RangeId {
    if member.ty.is_ordinal() && *host == Type::Void {
        *host = member.ty;
    } else if member.ty != *host && std::mem::replace(host, Type::Unknown) != Type::Unknown {
        c.wrong_type(member, SET_BASE);
    }
    let high = if subranges::lies_within(c, member, 0, LAST_IN_CELL) { LAST_IN_CELL } else { LAST_MEMBER };
    if member.ty == Type::Integer && !subranges::lies_within(c, member, 0, LAST_MEMBER) {
        let all = c.scopes.subrange(Type::Integer, 0, LAST_MEMBER);
        subranges::warn_if_constant(c, member, all);
    }
    let last_of_host = c.scopes.bounds(*host).map_or(high, |(_, last)| last);
    c.scopes.enter_range(*host, 0, high.min(last_of_host))
}

/// `include(s, x)` and `exclude(s, x)`.
pub fn change(c: &mut Compiler<'_>, call: &mut Call, operation: Service) {
    let variable = call.variable(c);
    c.emit(Order::Duplicate);
    let ty = fetch(c, variable);
    let mut host = host_of(c, ty).unwrap_or_else(|| {
        call.refuse(c, variable, "a set variable");
        Type::Unknown
    });
    c.emit(Order::Service(Service::EmptySet));
    let member = call.value(c);
    let range = range_of_member(c, member, &mut host);
    c.emit(Order::Service(Service::Include(range)));
    c.emit(Order::Service(operation));
    assignment::store(c, Value { ty, span: call.name }, variable);
}

/// Goes on from the cell or the address of a variable of type `ty`.
pub fn value_of(c: &mut Compiler<'_>, ty: Type) -> Type {
    let values = type_of_values(c, host_of(c, ty).unwrap_or_default());
    serve(c, if ty.is_cell() { Service::Widen } else { Service::LoadSet }, values)
}

pub fn index_of(c: &mut Compiler<'_>, orders: Vec<Order>) -> i64 {
    c.state.extensions.sets.0.push(orders);
    c.state.extensions.sets.0.len() as i64 - 1
}

pub fn load_constant(c: &mut Compiler<'_>, constant: Constant) {
    for order in c.state.extensions.sets.0.get(constant.value as usize).cloned().unwrap_or_default() {
        c.emit(order);
    }
}

/// Whether both are sets, and could have the same members.
pub fn are_alike(c: &Compiler<'_>, first: Type, second: Type) -> bool {
    host_of(c, first)
        .zip(host_of(c, second))
        .is_some_and(|(first, second)| first == second || first == Type::Void || second == Type::Void)
}

pub fn operation(c: &mut Compiler<'_>, operator: Sym, left: Value, right: Value) -> Option<Type> {
    let service = match operator {
        Sym::Plus => Service::Union,
        Sym::Times => Service::Intersection,
        Sym::Minus => Service::Difference,
        _ => return None,
    };
    if !are_alike(c, left.ty, right.ty) {
        c.mismatch(right, left, SET_OPERANDS);
        return Some(Type::Unknown);
    }
    Some(serve(c, service, if host_of(c, left.ty) == Some(Type::Void) { right.ty } else { left.ty }))
}

pub fn compare(c: &mut Compiler<'_>, relation: Sym, left: Value, right: Value) {
    let service = match relation {
        _ if !are_alike(c, left.ty, right.ty) => return c.mismatch(right, left, COMPARISON_TYPE),
        Sym::Equal | Sym::NotEqual => Service::SameSet,
        Sym::LessEqual => Service::Subset,
        Sym::GreaterEqual => Service::Superset,
        _ => {
            c.parser
                .error(COMPARISON_TYPE)
                .at(left.span.to(right.span))
                .saying("sets can be compared only by `=`, `<>`, `<=` and `>=`");
            return;
        }
    };
    c.emit(Order::Service(service));
    if relation == Sym::NotEqual {
        c.emit(Order::Not);
    }
}

/// `value in set`
pub fn member(c: &mut Compiler<'_>, value: Value, set: Value) {
    c.uses_at(SETS, value.span.to(set.span));
    if !host_of(c, set.ty)
        .is_some_and(|host| value.ty.is_ordinal() && (host == value.ty || host == Type::Void))
    {
        c.mismatch(value, set, SET_OPERANDS);
    }
    c.emit(Order::Service(Service::Member));
}

fn type_of_values(c: &mut Compiler<'_>, host: Type) -> Type {
    c.scopes.set_of(host, 0, LAST_MEMBER)
}

/// The type of a set's members. That of the empty set is void.
fn host_of(c: &Compiler<'_>, ty: Type) -> Option<Type> {
    if let Type::SmallSet(range) | Type::Set(range) = ty { Some(c.scopes.range(range).host) } else { None }
}
