//! Strings, as Turbo Pascal has them: `type = "string" [ "[" constant "]" ] .`, with `+` and the comparisons.
//!
//! A variable holds a length and at most 255 bytes. A value is only one cell, which says where some such bytes lie. So
//! loading one copies nothing, and only `+` needs room for its result: a nameless variable of the frame.
//! [`letters`](super::letters) has the indexing, and [`string_case`](super::string_case) the `case`.

use std::collections::HashMap;
use std::ops::Range;

use super::values::serve;
use super::{char_arrays, sets, with};
use crate::dialects::pascal_s::Compiler;
use crate::dialects::pascal_s::constants::{self, Constant};
use crate::dialects::pascal_s::directives::{Switch, is_set};
use crate::dialects::pascal_s::problems::*;
use crate::dialects::pascal_s::procedures::width;
use crate::dialects::pascal_s::sets::*;
use crate::kit::{
    Extension, Kind, Order, Place, Scalar, Service, Span, Sym, TokenSet, Type, Value, comparison,
};

pub const STRINGS: &Extension =
    &Extension::feature("strings", "`string` and `string[n]`, with `+`, comparisons and indices");

pub const LONGEST: Type = Type::String(u8::MAX);

#[derive(Default)]
pub struct State {
    /// The constant strings, each once. Such a constant's value is its index here.
    constants: Vec<Range<usize>>,
    indices: HashMap<Vec<u8>, i64>,
    /// For each variable that stands as a value, the address of the order that loads it.
    loads: HashMap<Span, usize>,
    /// The latest `+`, and the variable that has its result.
    last_join: Option<(Span, Place)>,
}

pub fn at_type_with_length(c: &Compiler<'_>) -> bool {
    c.parser.word() == "string"
        && c.parser.next_is(Sym::LeftBracket)
        && c.scopes.find(c.parser.name()).is_none()
}

/// `type = "string" "[" constant "]" .`
pub fn string_type(c: &mut Compiler<'_>, fsys: TokenSet) -> Type {
    c.uses(STRINGS);
    c.parser.bump();
    let opener = c.parser.span();
    c.parser.bump();
    let length = constants::constant(c, fsys | Sym::RightBracket);
    let capacity =
        u8::try_from(length.value).ok().filter(|&capacity| capacity > 0 && length.ty == Type::Integer);
    if capacity.is_none() && length.ty != Type::Unknown {
        c.parser.error(STRING_CAPACITY).at(length.span);
    }
    c.parser.expect_closer(Sym::RightBracket, opener, RIGHT_BRACKET_EXPECTED);
    capacity.map_or(LONGEST, Type::String)
}

/// What a constant may start with besides Wirth's symbols.
pub fn get_constant_first(c: &Compiler<'_>) -> TokenSet {
    if c.is_modern() { Sym::Text.into() } else { NOTHING }
}

/// Takes the string in a constant's definition, and gives the value that stands for it.
pub fn constant(c: &mut Compiler<'_>) -> i64 {
    c.uses(STRINGS);
    let text = c.enter_current_text();
    c.parser.bump();
    index_of(c, text)
}

pub fn index_of(c: &mut Compiler<'_>, text: Range<usize>) -> i64 {
    let bytes = c.bytes_at(text.clone()).to_vec();
    let State { constants, indices, .. } = &mut c.state.extensions.strings;
    *indices.entry(bytes).or_insert_with(|| {
        constants.push(text);
        constants.len() as i64 - 1
    })
}

/// The string that the current token names, if any.
pub fn find_string_constant(c: &Compiler<'_>) -> Option<Range<usize>> {
    let entry = &c.scopes[c.scopes.find(c.parser.name()).filter(|_| with::open_field(c).is_none())?];
    let is_text = (entry.kind, entry.ty) == (Kind::Constant, Type::Text);
    c.state.extensions.strings.constants.get(entry.address as usize).filter(|_| is_text).cloned()
}

/// Whether the current token is more than an argument of `write`, which needs no value for a string.
pub fn at_string_expression(c: &Compiler<'_>) -> bool {
    c.is_modern() && c.parser.next_is(Sym::RELATIONS | sets::IN | Sym::Plus | Sym::LeftBracket)
}

/// `string ":" expression`, with the string's length on the stack. Says whether the argument is of this form.
pub fn write_text_field(c: &mut Compiler<'_>, fsys: TokenSet, text_start: usize) -> bool {
    let has_width = c.is_modern() && c.parser.next_is(Sym::Colon);
    if has_width {
        c.parser.bump();
        c.parser.bump();
        width(c, fsys | ARGUMENT_END);
        c.emit(Order::WriteTextField(text_start));
    }
    has_width
}

/// `factor = string .`
pub fn operand(c: &mut Compiler<'_>) -> Type {
    let (text, span) = (c.enter_current_text(), c.parser.span());
    load(c, text, span);
    c.parser.bump();
    Type::Text
}

pub fn load_constant(c: &mut Compiler<'_>, constant: Constant) {
    let text = c.state.extensions.strings.constants.get(constant.value as usize).cloned();
    load(c, text.unwrap_or_default(), constant.span);
}

fn load(c: &mut Compiler<'_>, text: Range<usize>, span: Span) {
    let length = u8::try_from(text.len()).unwrap_or_else(|_| {
        c.parser.error(STRING_TOO_LONG).at(span);
        0
    });
    c.emit(Order::Service(Service::Text { start: text.start as u32, length }));
}

/// Goes on from the address of a `variable`.
pub fn value_of(c: &mut Compiler<'_>, variable: Span, capacity: u8) -> Type {
    let address = c.here();
    c.state.extensions.strings.loads.insert(variable, address);
    serve(c, Service::LoadString(capacity), Type::Text)
}

/// Whether a value of this type can stand for a string.
pub fn is_string(c: &Compiler<'_>, ty: Type) -> bool {
    c.is_modern() && (ty == Type::Text || ty == Type::Char || char_arrays::length(c, ty).is_some())
}

/// Turns such a `value`, which is on the stack, into one.
pub fn make_string(c: &mut Compiler<'_>, value: Value) {
    match value.ty {
        Type::Text => {}
        Type::Char => c.emit(Order::Service(Service::OfChar)),
        _ => char_arrays::make_string(c, value),
    }
}

/// The same for both operands. Only the right one shows that a character on the left is meant as a string.
fn make_strings(c: &mut Compiler<'_>, left: Value, right: Value) {
    make_string(c, right);
    let late_load = postpone_load(c, left);
    if left.ty != Type::Text || late_load.is_some() {
        c.emit(Order::Swap);
        late_load.into_iter().for_each(|load| c.emit(load));
        make_string(c, left);
        c.emit(Order::Swap);
    }
}

/// In `s + f`, the function may change `s`. Its old length must not go with its new bytes, so it is loaded afterwards.
fn postpone_load(c: &mut Compiler<'_>, left: Value) -> Option<Order> {
    let address = c.state.extensions.strings.loads.remove(&left.span)?;
    let (&load, later) = c.orders().get(address..)?.split_first()?;
    later.iter().any(|order| order.is_call()).then(|| {
        c.replace(address, Order::Offset(0));
        load
    })
}

pub fn join(c: &mut Compiler<'_>, left: Value, right: Value) -> Option<Type> {
    if let Some(&other) = [left, right].iter().find(|operand| !is_string(c, operand.ty)) {
        return [left.ty, right.ty].contains(&Type::Text).then(|| cannot_join(c, other));
    }
    let whole = left.span.to(right.span);
    c.uses_at(STRINGS, whole);
    if let [.., first, second] = *c.orders()
        && let Some((first, second)) = literal(c, first).zip(literal(c, second))
    {
        let text = c.enter_bytes(&[first, second].concat());
        c.take_back(2);
        load(c, text, whole);
        return Some(Type::Text);
    }
    make_strings(c, left, right);
    // In `a + b + c`, the last is added where the first two already are.
    let chained = c.state.extensions.strings.last_join.filter(|&(span, _)| span == left.span);
    let buffer = chained.map_or_else(|| c.scratch(LONGEST), |(_, buffer)| buffer);
    c.state.extensions.strings.last_join = Some((whole, buffer));
    c.load_address(buffer);
    c.emit(Order::Service(Service::Join));
    Some(Type::Text)
}

fn cannot_join(c: &mut Compiler<'_>, operand: Value) -> Type {
    let message =
        format!("`+` joins a string only to a string, but this is {}", c.scopes.describe(operand.ty));
    c.wrong_type(operand, ARITHMETIC_TYPE)
        .saying(message)
        .help("`write` takes several arguments, and `str(n, s)` makes a string of a number");
    Type::Unknown
}

fn literal(c: &Compiler<'_>, order: Order) -> Option<Vec<u8>> {
    match order {
        Order::Literal(Scalar::Char, code) => Some(vec![code as u8]),
        Order::Service(Service::Text { start, length }) => {
            Some(c.bytes_at(start as usize..start as usize + usize::from(length)).to_vec())
        }
        _ => None,
    }
}

/// Emits an order that makes a string, after the address of a variable for it.
pub fn into_buffer(c: &mut Compiler<'_>, service: Service) {
    let buffer = c.scratch(LONGEST);
    c.load_address(buffer);
    c.emit(Order::Service(service));
}

/// The last `+` before a store needs no room of its own, so `s := s + c` just appends.
pub fn store(c: &mut Compiler<'_>, capacity: u8) {
    if let [.., Order::LoadAddress { .. }, Order::Service(Service::Join)] = c.orders() {
        c.take_back(2);
        return c.emit(Order::Service(Service::StoreJoined(capacity)));
    }
    c.emit(Order::Service(Service::StoreString(capacity)));
}

/// Replaces the string on the stack by the address of a variable of this `capacity` that holds it.
///
/// That is the argument itself, if it is such a variable. A long string is a value, which later assignments do not change.
pub fn pass_by_address(c: &mut Compiler<'_>, capacity: u8) {
    if c.orders().last() == Some(&Order::Service(Service::LoadString(capacity)))
        && !is_set(c, Switch::LongStrings)
    {
        return c.take_back(1);
    }
    copy_to_scratch(c, capacity);
}

/// Replaces the string on the stack by the address of a nameless variable of this `capacity` that holds it.
pub fn copy_to_scratch(c: &mut Compiler<'_>, capacity: u8) {
    let copy = c.scratch(Type::String(capacity));
    c.load_address(copy);
    c.emit(Order::Swap);
    store(c, capacity);
    c.load_address(copy);
}

pub fn compare(c: &mut Compiler<'_>, relation: Sym, left: Value, right: Value) -> bool {
    if !is_string(c, left.ty) || !is_string(c, right.ty) || (left.ty, right.ty) == (Type::Char, Type::Char) {
        return false;
    }
    if ![left, right].iter().any(|operand| operand.ty.is_structured()) {
        c.uses_at(STRINGS, left.span.to(right.span));
    }
    make_strings(c, left, right);
    match relation {
        Sym::Equal => c.emit(Order::Service(Service::SameString)),
        Sym::NotEqual => {
            [Order::Service(Service::SameString), Order::Not].into_iter().for_each(|order| c.emit(order))
        }
        _ => compare_by(c, Service::CompareStrings, relation),
    }
    true
}

/// `service` gives -1, 0 or 1, which stands to 0 as the left operand does to the right.
pub fn compare_by(c: &mut Compiler<'_>, service: Service, relation: Sym) {
    c.emit(Order::Service(service));
    c.load_integer(0);
    c.emit(comparison(relation, Type::Integer));
}
