//! The characters of a string, as in `s[i]`, which are a part of [`strings`](super::strings).
//!
//! They lie eight to a cell, so the address of one is that of a byte, and has its own orders for loading and storing.

use super::subranges;
use crate::dialects::pascal_s::Compiler;
use crate::dialects::pascal_s::problems::*;
use crate::kit::{Order, Service, Type, Value};

/// Applies the `index` on the stack, if what is indexed is a `string`.
pub fn index_value(c: &mut Compiler<'_>, string: Value, index: Value) -> Option<Type> {
    let Type::String(capacity) = string.ty else { return None };
    if !index.ty.fits(Type::Integer) {
        let message =
            format!("a string's index must be an integer, but this is {}", c.scopes.describe(index.ty));
        c.wrong_type(index, INDEX_TYPE).saying(message);
    }
    c.emit(Order::Service(Service::IndexString(capacity)));
    Some(Type::Letter)
}

/// The type of a `var` parameter that is declared with the type `declared`.
///
/// In a program with strings, a `var` parameter of type `char` holds a byte address, so that its argument can be `s[i]`.
pub fn get_reference_type(c: &Compiler<'_>, declared: Type) -> Type {
    let has_strings =
        c.is_modern() && ["string", "shortstring"].iter().any(|name| c.parser.mentions_name(name));
    if declared == Type::Char && has_strings { Type::Letter } else { declared }
}

/// If a `char` variable is the `argument` of such a parameter, replaces its address on the stack by a byte address.
pub fn pass_by_reference(c: &mut Compiler<'_>, argument: Value, parameter_type: Type) -> Value {
    if (argument.ty, parameter_type) != (Type::Char, Type::Letter) {
        return argument;
    }
    c.emit(Order::Service(Service::CharAddress));
    Value { ty: Type::Letter, ..argument }
}

/// Reads into the character whose address is on the stack.
pub fn read(c: &mut Compiler<'_>) {
    subranges::read_value(c, Type::Char);
    c.emit(Order::Service(Service::StoreLetter));
}
