//! The standard routines for strings. Nearly each is its arguments and one order of the library.
//!
//! As in Turbo Pascal, a position outside the string is no error: the routine takes as much as there is.

use super::arguments::Call;
use super::names::Meaning;
use super::values::{optional_width, serve};
use super::{enumerations, integer_types, strings, subranges};
use crate::dialects::pascal_s::directives::{Switch, is_set};
use crate::dialects::pascal_s::expression::expression;
use crate::dialects::pascal_s::{Compiler, assignment};
use crate::kit::{Extension, Function, Order, Scalar, Service, Sym, Type, Value};

pub const STRING_ROUTINES: &Extension =
    &Extension::feature("string-routines", "`length`, `copy`, `pos`, `insert`, `str`, `val` and their kin");

pub fn meaning_of(word: &str) -> Option<Meaning> {
    Some(match word {
        "length" => Meaning::Function(length),
        "copy" => Meaning::Function(copy),
        "pos" => Meaning::Function(position),
        "concat" => Meaning::Function(concat),
        "upcase" => Meaning::Function(|c, call| change_case(c, call, Function::Upcase, Service::Upper)),
        "lowercase" => Meaning::Function(|c, call| change_case(c, call, Function::Lowercase, Service::Lower)),
        "insert" => Meaning::Procedure(insert),
        "delete" => Meaning::Procedure(delete),
        "setlength" => Meaning::Procedure(set_length),
        "str" => Meaning::Procedure(format),
        "val" => Meaning::Procedure(parse),
        _ => return None,
    })
}

/// `length(s)`, or the number of an array's elements.
fn length(c: &mut Compiler<'_>, call: &mut Call) -> Type {
    let value = call.value(c);
    if let Type::Array(array) = value.ty {
        c.emit(Order::Pop(1));
        c.load_integer(
            c.scopes.array(array).high.saturating_sub(c.scopes.array(array).low).saturating_add(1),
        );
        return Type::Integer;
    }
    let is_constant =
        matches!(c.orders().last(), Some(Order::Service(Service::Text { .. }) | Order::Literal(..)));
    call.as_string(c, value);
    c.emit(Order::Service(Service::Length));
    // The length of a short string is its first character.
    if !is_constant && !is_set(c, Switch::LongStrings) {
        integer_types::note_declared_type(c, Type::Char, value.span);
    }
    Type::Integer
}

/// `copy(s, index, count)`. Without a count it takes all the rest.
fn copy(c: &mut Compiler<'_>, call: &mut Call) -> Type {
    call.string(c);
    call.integer(c);
    if call.has_more(c) {
        call.integer(c)
    } else {
        c.load_integer(u8::MAX.into())
    }
    serve(c, Service::Copy, Type::Text)
}

/// `pos(part, s)`
fn position(c: &mut Compiler<'_>, call: &mut Call) -> Type {
    call.string(c);
    call.string(c);
    serve(c, Service::Position, Type::Integer)
}

/// `concat(s, ...)`
fn concat(c: &mut Compiler<'_>, call: &mut Call) -> Type {
    let mut whole = call.string(c);
    while call.has_more(c) {
        let next = call.string(c);
        strings::join(c, whole, next);
        whole.span = whole.span.to(next.span);
    }
    Type::Text
}

/// `upcase(s)` and `lowercase(s)`, for a character or a string. They change only the letters of ASCII.
fn change_case(c: &mut Compiler<'_>, call: &mut Call, of_character: Function, of_string: Service) -> Type {
    let value = call.value(c);
    if matches!(value.ty, Type::Char | Type::Unknown) {
        c.emit(Order::Standard(of_character));
        return value.ty;
    }
    call.as_string(c, value);
    strings::into_buffer(c, of_string);
    Type::Text
}

/// `insert(part, s, index)`
fn insert(c: &mut Compiler<'_>, call: &mut Call) {
    call.string(c);
    let capacity = string_variable(c, call);
    call.integer(c);
    c.emit(Order::Service(Service::Insert(capacity)));
}

/// `delete(s, index, count)`
fn delete(c: &mut Compiler<'_>, call: &mut Call) {
    let capacity = string_variable(c, call);
    call.integer(c);
    call.integer(c);
    c.emit(Order::Service(Service::Delete(capacity)));
}

/// `setlength(s, n)` stores into the byte before the first character.
fn set_length(c: &mut Compiler<'_>, call: &mut Call) {
    let capacity = string_variable(c, call);
    c.load_integer(0);
    c.emit(Order::Service(Service::IndexString(capacity)));
    call.integer(c);
    let lengths = c.scopes.subrange(Type::Integer, 0, capacity.into());
    c.check_range(lengths);
    c.emit(Order::Service(Service::StoreLetter));
}

/// `str(x:width:decimals, s)` stores what `write` would print.
fn format(c: &mut Compiler<'_>, call: &mut Call) {
    const WIDTH_OF_REAL: i64 = 24;
    const NO_DECIMALS: i64 = -1;
    let Some(value) = call.next(c, |c, fsys| {
        let value = expression(c, fsys | Sym::Colon);
        optional_width(c, fsys | Sym::Colon, if value.ty == Type::Real { WIDTH_OF_REAL } else { 0 });
        match value.ty {
            Type::Enumeration(_) => {}
            Type::Real | Type::Unknown => optional_width(c, fsys, NO_DECIMALS),
            _ => c.load_integer(NO_DECIMALS),
        }
        value
    }) else {
        return;
    };
    match (value.ty, value.ty.scalar()) {
        (Type::Enumeration(enumeration), _) => enumerations::name(c, enumeration),
        (_, Some(scalar)) => strings::into_buffer(c, Service::Format(scalar)),
        _ => call.refuse(c, value, "a number"),
    }
    let capacity = string_variable(c, call);
    c.emit(Order::Swap);
    strings::store(c, capacity);
}

/// `val(s, x, code)` sets x to the number that s spells, and the code to 0 or else to where s goes wrong.
fn parse(c: &mut Compiler<'_>, call: &mut Call) {
    call.string(c);
    let target = call.variable(c);
    let scalar = if target.ty == Type::Real { Scalar::Real } else { Scalar::Integer };
    if c.scopes.host(target.ty) != scalar.into() {
        call.refuse(c, target, "an integer or a real variable");
    }
    // The number passes through a variable of its own, so that storing it is checked like any assignment.
    let (number, code) = (c.scratch(scalar.into()), c.scratch(Type::Integer));
    c.emit(Order::Swap);
    c.load_address(number);
    let is_unsigned = c.scopes.bounds(target.ty).is_some_and(|(low, _)| low >= 0);
    c.emit(Order::Service(if is_unsigned { Service::ParseUnsigned } else { Service::Parse(scalar) }));
    c.emit(Order::StoreDirect { level: code.level, offset: code.offset });
    c.load(number);
    subranges::store(c, target.ty);
    if call.has_more(c) {
        let target = call.variable(c);
        c.load(code);
        assignment::store(c, Value { ty: Type::Integer, span: call.name }, target);
    }
}

/// Pushes its address, and gives its capacity.
fn string_variable(c: &mut Compiler<'_>, call: &mut Call) -> u8 {
    let variable = call.variable(c);
    let Type::String(capacity) = variable.ty else {
        call.refuse(c, variable, "a string variable");
        return 0;
    };
    capacity
}
