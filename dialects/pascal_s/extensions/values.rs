//! Where the further types join Wirth's rules: a function for each thing that can be done with a value.
//!
//! Each says whether the value was its business. If not, his rule goes on, and takes it or reports it.
//!
//! Some types are only for variables. A value is never of a subrange but of its host, a string of any length is a
//! `Text`, and a set of any range fills four cells. [`finish_load`] goes from the variable's type to the value's,
//! and [`convert_value`] back.

use super::{char_arrays, enumerations, letters, pointers, sets, strings, subranges};
use crate::dialects::pascal_s::Compiler;
use crate::dialects::pascal_s::constants::Constant;
use crate::dialects::pascal_s::procedures::width;
use crate::dialects::pascal_s::sets::ARGUMENT_END;
use crate::kit::{Order, Parameter, Service, Sym, TokenSet, Type, Value};

/// Goes on from what Wirth's rule has pushed for a `variable`: its cell, or else its address.
pub fn finish_load(c: &mut Compiler<'_>, variable: Value) -> Type {
    match variable.ty {
        Type::Subrange(..) => subranges::value_of(c, variable),
        Type::SmallSet(_) | Type::Set(_) => sets::value_of(c, variable.ty),
        Type::String(capacity) => strings::value_of(c, variable.span, capacity),
        Type::Letter => serve(c, Service::LoadLetter, Type::Char),
        ty => ty,
    }
}

pub fn load_constant(c: &mut Compiler<'_>, constant: Constant) -> bool {
    match constant.ty {
        Type::Enumeration(enumeration) => {
            c.emit(Order::Service(Service::Named { enumeration, value: constant.value as u32 }))
        }
        Type::Text => strings::load_constant(c, constant),
        Type::Set(_) => sets::load_constant(c, constant),
        Type::Nil => c.emit(Order::Service(Service::Nil)),
        _ => return false,
    }
    true
}

/// Makes the `value` on the stack fit for a variable of the type `target`.
pub fn convert_value(c: &mut Compiler<'_>, value: Value, target: Type) -> bool {
    match target {
        Type::Subrange(..) if value.ty == c.scopes.host(target) => subranges::convert(c, value, target),
        Type::SmallSet(range) | Type::Set(range) if sets::are_alike(c, value.ty, target) => {
            c.emit(Order::Service(Service::Fit(range)))
        }
        Type::String(_) if strings::is_string(c, value.ty) => strings::make_string(c, value),
        Type::Array(_) if char_arrays::takes(c, value, target) => strings::make_string(c, value),
        Type::Letter => return value.ty == Type::Char,
        _ => return pointers::are_compatible(c, value.ty, target),
    }
    true
}

/// Stores a `value` that has been [converted](convert_value).
pub fn store_value(c: &mut Compiler<'_>, value: Value, target: Value) -> bool {
    match target.ty {
        Type::String(capacity) => strings::store(c, capacity),
        Type::Letter => c.emit(Order::Service(Service::StoreLetter)),
        Type::Set(_) => c.emit(Order::Service(Service::StoreSet)),
        Type::Array(_) if value.ty != target.ty => char_arrays::store(c, target.ty),
        _ => return false,
    }
    true
}

/// Makes the `argument` on the stack the cells of a value parameter, or the address for a `const` one.
pub fn pass_value(c: &mut Compiler<'_>, argument: Value, parameter: Parameter) -> bool {
    if !convert_value(c, argument, parameter.ty) {
        return parameter.by_reference && argument.ty == parameter.ty;
    }
    match parameter.ty {
        Type::String(capacity) if parameter.by_reference => strings::pass_by_address(c, capacity),
        Type::String(capacity) => c.emit(Order::Service(Service::PassString(capacity))),
        Type::Array(_) => char_arrays::pass(c, parameter),
        _ => {}
    }
    true
}

/// `+`, `-` or `*`, with both operands on the stack.
pub fn emit_operation(c: &mut Compiler<'_>, operator: Sym, left: Value, right: Value) -> Option<Type> {
    match (left.ty, right.ty) {
        (Type::Set(_), _) | (_, Type::Set(_)) => sets::operation(c, operator, left, right),
        _ if operator == Sym::Plus => strings::join(c, left, right),
        _ => None,
    }
}

pub fn emit_comparison(c: &mut Compiler<'_>, relation: Sym, left: Value, right: Value) -> bool {
    match left.ty {
        _ if relation == sets::IN => sets::member(c, left, right),
        Type::Set(_) => sets::compare(c, relation, left, right),
        Type::Pointer(_) | Type::Nil => return pointers::compare(c, relation, left, right),
        _ => {
            return char_arrays::compare(c, relation, left, right)
                || strings::compare(c, relation, left, right);
        }
    }
    true
}

/// Reads into the `variable` whose address is on the stack.
pub fn read_value(c: &mut Compiler<'_>, variable: Value) -> bool {
    match (variable.ty, c.scopes.host(variable.ty)) {
        (Type::String(capacity), _) => c.emit(Order::Service(Service::ReadString(capacity))),
        (Type::Letter, _) => letters::read(c),
        (ty, Type::Enumeration(enumeration)) => enumerations::read(c, enumeration, ty),
        (ty @ Type::Subrange(..), Type::Integer | Type::Char) => subranges::read(c, ty),
        _ => return char_arrays::read(c, variable),
    }
    true
}

/// `[ ":" expression ]`, after a `value` that is to be written.
pub fn write_value(c: &mut Compiler<'_>, fsys: TokenSet, value: Value) -> bool {
    match value.ty {
        Type::Enumeration(enumeration) => {
            optional_width(c, fsys, 0);
            enumerations::name(c, enumeration);
            c.load_integer(0);
        }
        ty if ty != Type::Char && strings::is_string(c, ty) => {
            strings::make_string(c, value);
            optional_width(c, fsys, 0);
        }
        _ => return false,
    }
    c.emit(Order::Service(Service::WriteString));
    true
}

/// `[ ":" expression ]`
pub fn optional_width(c: &mut Compiler<'_>, fsys: TokenSet, otherwise: i64) {
    if c.parser.eat(Sym::Colon) { width(c, fsys | ARGUMENT_END) } else { c.load_integer(otherwise) }
}

/// Emits an order of the library, and gives the type of its `result`.
pub fn serve(c: &mut Compiler<'_>, service: Service, result: Type) -> Type {
    c.emit(Order::Service(service));
    result
}
