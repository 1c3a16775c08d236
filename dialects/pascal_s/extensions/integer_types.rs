//! Turbo Pascal's further names for integers. Each is a subrange, and so takes a whole cell like any other.

use super::names::Meaning;
use super::subranges;
use crate::dialects::pascal_s::Compiler;
use crate::dialects::pascal_s::directives::{Switch, is_set};
use crate::kit::{Extension, Function, Order, Span, Type, Value};

pub const INTEGER_TYPES: &Extension =
    &Extension::feature("integer-types", "`byte`, `word`, `shortint` and their kin");

pub fn meaning_of(word: &str) -> Option<Meaning> {
    Some(match word {
        "shortint" | "int8" => Meaning::Range(i8::MIN.into(), i8::MAX.into()),
        "smallint" | "int16" => Meaning::Range(i16::MIN.into(), i16::MAX.into()),
        "int32" => Meaning::Range(i32::MIN.into(), i32::MAX.into()),
        "int64" => Meaning::Type(Type::Integer),
        "byte" | "uint8" => Meaning::Range(0, u8::MAX.into()),
        "word" | "uint16" => Meaning::Range(0, u16::MAX.into()),
        "longword" | "cardinal" | "dword" | "uint32" => Meaning::Range(0, u32::MAX.into()),
        // A cell is signed, so it has only the lower half of these.
        "qword" | "uint64" => Meaning::Range(0, i64::MAX),
        "maxlongint" => Meaning::Integer(i32::MAX.into()),
        _ => return None,
    })
}

/// The bounds of `longint` in a conversion. A variable of that type has 64 bits, like every `integer`.
pub const LONGINT_BOUNDS: (i64, i64) = (i32::MIN as i64, i32::MAX as i64);

/// The size in bytes that Free Pascal gives an ordinal type with these bounds.
pub fn get_storage_size((low, high): (i64, i64)) -> usize {
    let fits = |&size: &usize| {
        let count = 1_i64 << (size * u8::BITS as usize);
        if low < 0 { -count / 2 <= low && high < count / 2 } else { high < count }
    };
    [1, 2, 4].into_iter().find(fits).unwrap_or(8)
}

/// Truncates the ordinal `value` on the stack to the size of `target`, so that `byte(300)` is 44.
///
/// Returns false, and emits nothing, unless `target` is an integer type that uses all values of 1, 2 or 4 bytes.
pub fn wrap(c: &mut Compiler<'_>, value: Value, target: Type) -> bool {
    let Some((low, high)) = c.scopes.bounds(target).filter(|_| c.scopes.host(target) == Type::Integer) else {
        return false;
    };
    let count = high.saturating_sub(low).saturating_add(1);
    let is_whole_bytes = [1 << 8, 1 << 16, 1 << 32].contains(&count) && [0, -count / 2].contains(&low);
    if !is_whole_bytes || !value.ty.is_ordinal() || subranges::lies_within(c, value, low, high) {
        return false;
    }
    for (operand, operation) in
        [(count, Order::Remainder), (count - low, Order::Add), (count, Order::Remainder), (low, Order::Add)]
    {
        c.load_integer(operand);
        c.emit(operation);
    }
    true
}

/// The latest value that Free Pascal would give an unsigned type. Only `not` depends on that.
#[derive(Clone, Copy, Default)]
pub struct UnsignedValue {
    /// The address after its last instruction.
    code_end: usize,
    span: Span,
    size: usize,
}

/// Records that the value on the stack, which is written at `span`, has the bounds of the type `declared`.
pub fn note_declared_type(c: &mut Compiler<'_>, declared: Type, span: Span) {
    let is_enumeration = matches!(c.scopes.host(declared), Type::Enumeration(_));
    let bounds = c.scopes.bounds(declared).filter(|&(low, _)| low >= 0 && !is_enumeration);
    c.state.extensions.unsigned_value =
        bounds.map(|bounds| UnsignedValue { code_end: c.here(), span, size: get_storage_size(bounds) });
}

/// Runs `emit`, whose instructions keep the type of the `operand` on the stack.
pub fn keep_declared_type<T>(
    c: &mut Compiler<'_>,
    operand: Value,
    emit: impl FnOnce(&mut Compiler<'_>) -> T,
) -> T {
    let unsigned = find_unsigned_value(c, operand);
    let result = emit(c);
    if let Some(unsigned) = unsigned {
        c.state.extensions.unsigned_value = Some(UnsignedValue { code_end: c.here(), ..unsigned });
    }
    result
}

fn find_unsigned_value(c: &Compiler<'_>, operand: Value) -> Option<UnsignedValue> {
    let is_operand =
        |value: &UnsignedValue| value.code_end == c.here() && value.span.start >= operand.span.start;
    c.state.extensions.unsigned_value.filter(is_operand)
}

/// `not` of the integer `operand` on the stack. It inverts only the bits of an unsigned type, so for a byte it is 255 - n.
pub fn complement(c: &mut Compiler<'_>, operand: Value) {
    let size = find_unsigned_value(c, operand).map(|value| value.size);
    keep_declared_type(c, operand, |c| {
        c.emit(Order::Complement);
        match size {
            Some(size @ ..8) => {
                c.load_integer(1 << (size * u8::BITS as usize));
                c.emit(Order::Add);
            }
            // The result is in the upper half of `qword`, which a cell cannot hold.
            Some(_) => {
                let lower_half = c.scopes.subrange(Type::Integer, 0, i64::MAX);
                c.check_range(lower_half);
            }
            None => {}
        }
    });
}

/// `succ` or `pred` of the integer `operand` on the stack. Under `{$R-}`, the result wraps around in the operand's type.
pub fn step(c: &mut Compiler<'_>, operand: Value, is_upwards: bool) {
    let declared = subranges::get_declared_type(c, operand);
    keep_declared_type(c, operand, |c| {
        c.step(operand.ty, is_upwards);
        if is_set(c, Switch::NoRangeChecks) {
            wrap(c, Value { span: c.parser.span(), ..operand }, declared);
        }
    });
}

/// Runs `emit` for a standard `function`. The result of `ord` has the size of its `argument`, unless that is a literal.
pub fn track_result_type(
    c: &mut Compiler<'_>,
    function: Function,
    argument: Value,
    emit: impl FnOnce(&mut Compiler<'_>),
) {
    match (function, argument.ty) {
        (Function::Ord, Type::Integer) => keep_declared_type(c, argument, emit),
        (Function::Ord, _) if subranges::literal(c).is_none() => {
            emit(c);
            note_declared_type(c, argument.ty, argument.span);
        }
        _ => emit(c),
    }
}
