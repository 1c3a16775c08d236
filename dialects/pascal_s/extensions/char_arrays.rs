//! The strings of standard Pascal: arrays of `char` that are assigned, compared, read and written whole.
//!
//! They stay arrays, with a cell for each character. Two of one length are compared as they lie. For all else one is
//! turned into a string, or filled from one. As in Free Pascal, a short string leaves `#0` in the rest, and the string of
//! an array that counts from 0 ends at its first `#0`.

use super::strings;
use crate::dialects::pascal_s::Compiler;
use crate::dialects::pascal_s::problems::*;
use crate::kit::{Extension, Order, Parameter, Service, Sym, Type, Value};

pub const CHAR_ARRAYS: &Extension = &Extension::feature("char-arrays", "arrays of `char` as strings");

/// The number of elements, if `ty` is such an array.
pub fn length(c: &Compiler<'_>, ty: Type) -> Option<u32> {
    let Type::Array(array) = ty else { return None };
    let row = c.scopes.array(array);
    u32::try_from(row.size)
        .ok()
        .filter(|_| c.is_modern() && row.element == Type::Char && row.index == Type::Integer)
}

/// Whether the `value` can fill such an array as a string.
pub fn takes(c: &mut Compiler<'_>, value: Value, target: Type) -> bool {
    let takes = value.ty != target && length(c, target).is_some() && strings::is_string(c, value.ty);
    if takes {
        c.uses_at(CHAR_ARRAYS, value.span);
    }
    takes
}

/// Replaces the address of an `array` by its string.
pub fn make_string(c: &mut Compiler<'_>, array: Value) {
    c.uses_at(CHAR_ARRAYS, array.span);
    let Some(Ok(length)) = length(c, array.ty).map(u8::try_from) else {
        c.parser
            .error(STRING_TOO_LONG)
            .at(array.span)
            .saying("this array is too long to stand for a string, which has at most 255 bytes");
        return;
    };
    strings::into_buffer(c, Service::Pack(length));
    if ends_at_zero(c, array.ty) {
        c.emit(Order::Service(Service::UpToZero));
    }
}

/// Stores the string on the stack in an array of type `ty`, whose address lies below it.
pub fn store(c: &mut Compiler<'_>, ty: Type) {
    c.emit(Order::Service(Service::Unpack(length(c, ty).unwrap_or(0))));
}

/// Passes the string on the stack as such an array.
pub fn pass(c: &mut Compiler<'_>, parameter: Parameter) {
    let array = c.scratch(parameter.ty);
    c.load_address(array);
    c.emit(Order::Swap);
    store(c, parameter.ty);
    c.load_address(array);
    if !parameter.by_reference {
        c.emit(Order::LoadBlock(c.scopes.size_of(parameter.ty)));
    }
}

pub fn compare(c: &mut Compiler<'_>, relation: Sym, left: Value, right: Value) -> bool {
    let is_whole = |ty: Type| !ends_at_zero(c, ty);
    let common = length(c, left.ty)
        .filter(|&found| Some(found) == length(c, right.ty) && is_whole(left.ty) && is_whole(right.ty));
    if let Some(length) = common {
        c.uses_at(CHAR_ARRAYS, left.span);
        strings::compare_by(c, Service::CompareArrays(length), relation);
    }
    common.is_some()
}

/// Reads into a `variable` whose address is on the stack, if it is such an array.
pub fn read(c: &mut Compiler<'_>, variable: Value) -> bool {
    let Some(length) = length(c, variable.ty) else { return false };
    let (line, capacity) = (c.scratch(strings::LONGEST), length.try_into().unwrap_or(u8::MAX));
    c.uses_at(CHAR_ARRAYS, variable.span);
    for service in [Service::ReadString(capacity), Service::LoadString(capacity)] {
        c.load_address(line);
        c.emit(Order::Service(service));
    }
    store(c, variable.ty);
    true
}

fn ends_at_zero(c: &Compiler<'_>, ty: Type) -> bool {
    matches!(ty, Type::Array(array) if c.scopes.array(array).low == 0)
}
