//! The reasons for which a program is halted.

use std::fmt;

use crate::code::pcode::Misstep;
use crate::code::{Function, Order, Program, Service};
use crate::diagnostic::quote;
use crate::limits::FIELD_WIDTH;
use crate::scope::Scalar;
use crate::source::Encoding;

/// Why a program was halted, with the offending values. `Display` gives a plain sentence.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs, reason = "the names say what the values are")]
#[non_exhaustive]
pub enum Trap {
    UndefinedCase(i64),
    DivisionByZero,
    InvalidIndex {
        index: i64,
        low: i64,
        high: i64,
        scalar: Scalar,
    },
    /// `chr`, `succ` or `pred` would give this code.
    NoSuchCharacter(i64),
    StorageOverflow,
    TooManyLines(u64),
    TooMuchOutput(usize),
    LineTooLong(i64),
    FieldTooWide(i64),
    EndOfInput,
    /// The input holds this text where a number is needed.
    InvalidNumber(String),
    Overflow {
        left: i64,
        operator: &'static str,
        right: i64,
    },
    OutsideDomain {
        function: Function,
        argument: f64,
    },
    StepLimit(u64),
    TimeLimit,
    Interrupted,
    /// The system refused to read the input or to take the output.
    InputFailed(std::io::ErrorKind),
    OutputFailed(std::io::ErrorKind),
    /// The code is malformed. No built-in dialect generates such code.
    InvalidAddress,
    /// An instruction of p-code cannot be carried out.
    Misstep(Misstep),
    /// A value does not fit in its subrange.
    OutOfRange {
        value: i64,
        low: i64,
        high: i64,
        scalar: Scalar,
    },
    NilPointer,
    /// The variable that the `new` of this number made is used after its `dispose`.
    DisposedPointer(u32),
    DisposedTwice(u32),
    /// A pointer that no `new` has made, such as another variant's number.
    InvalidPointer,
    HeapFull {
        cells: usize,
        variables: usize,
        wanted: usize,
    },
    /// The input holds this word where a value of an enumeration is needed.
    InvalidName(String),
    /// The result of an operation on reals is beyond the range of a double.
    RealOverflow,
    /// A string would exceed 255 bytes in a program that asks for long strings.
    StringTooLong,
    /// A field is read after a field of another variant, with a different byte layout, has been written over it.
    OverwrittenField,
    /// The input has a character that the program's encoding cannot represent.
    UnencodableInput {
        character: char,
        encoding: &'static str,
    },
    /// The input is malformed in the encoding that it is read in.
    MalformedInput,
}

impl Trap {
    /// Whether the run was stopped from outside, so that no order is at fault.
    pub(crate) fn is_between_orders(&self) -> bool {
        matches!(self, Trap::StepLimit(_) | Trap::TimeLimit | Trap::Interrupted)
    }

    /// The same sentence as `Display` gives, in the words of the `program` whose order at `address` has failed.
    pub(crate) fn describe_at(&self, program: &Program, address: usize) -> String {
        use Service::{Fit, Include, IncludeRange};
        let tables = &program.tables;
        let ty = match program.orders.get(address) {
            Some(&(Order::Index(array) | Order::IndexCell(array))) => {
                tables.arrays.get(array.0 as usize).map(|array| array.index)
            }
            Some(
                &(Order::CheckRange(range)
                | Order::Service(Fit(range) | Include(range) | IncludeRange(range))),
            ) => tables.ranges.get(range.0 as usize).map(|range| range.host),
            _ if let Trap::UndefinedCase(_) = self => program
                .cases
                .iter()
                .find(|(orders, _)| orders.contains(&address))
                .map(|&(_, selector)| selector),
            _ => None,
        };
        let operand = program.operand_of(address).map(|span| quote(&program.source[span]));
        self.describe(|scalar, value| tables.show(ty.unwrap_or(scalar.into()), value), operand.as_deref())
            .unwrap_or_else(|| self.to_string())
    }

    /// The sentence of a trap that shows values of the program's, or is about its `operand`.
    fn describe(&self, show: impl Fn(Scalar, i64) -> String, operand: Option<&str>) -> Option<String> {
        let pointer = operand.unwrap_or("the pointer");
        let outside = |what: &str, values: [i64; 3], scalar: Scalar| {
            let [value, low, high] = values.map(|value| show(scalar, value));
            format!("{what} {value} is not in {low}..{high}")
        };
        Some(match *self {
            Trap::UndefinedCase(value) => {
                format!("no case label matches the value {}", show(Scalar::Integer, value))
            }
            Trap::InvalidIndex { index, low, high, scalar } => outside("index", [index, low, high], scalar),
            Trap::OutOfRange { value, low, high, scalar } => outside("the value", [value, low, high], scalar),
            Trap::NilPointer => format!("{pointer} is nil, and points to no variable"),
            Trap::DisposedPointer(serial) => {
                format!("{pointer} points to @{serial}, which has been disposed of")
            }
            Trap::DisposedTwice(serial) => {
                format!("{pointer} points to @{serial}, which has been disposed of already")
            }
            Trap::InvalidPointer => format!("{pointer} has a value that no `new` of its type has given"),
            Trap::OverwrittenField => format!(
                "{} was overwritten through another variant, whose bytes this machine cannot reinterpret",
                operand.unwrap_or("the field")
            ),
            _ => return None,
        })
    }

    /// The reason in a few words, which are Wirth's where he has the trap.
    pub fn reason(&self) -> &'static str {
        match self {
            Trap::UndefinedCase(_) => "undefined case",
            Trap::DivisionByZero => "division by 0",
            Trap::InvalidIndex { .. } | Trap::NoSuchCharacter(_) => "invalid index",
            Trap::OutOfRange { .. } => "value out of range",
            Trap::NilPointer => "nil pointer",
            Trap::DisposedPointer(_) => "disposed pointer",
            Trap::DisposedTwice(_) => "disposed twice",
            Trap::InvalidPointer => "invalid pointer",
            Trap::HeapFull { .. } => "heap overflow",
            Trap::InvalidName(_) => "invalid name in input",
            Trap::RealOverflow => "real overflow",
            Trap::StringTooLong => "string too long",
            Trap::OverwrittenField => "overwritten field",
            Trap::UnencodableInput { .. } | Trap::MalformedInput => "invalid character in input",
            Trap::StorageOverflow => "storage overflow",
            Trap::TooManyLines(_) | Trap::TooMuchOutput(_) => "too much output",
            Trap::LineTooLong(_) | Trap::FieldTooWide(_) => "line too long",
            Trap::EndOfInput => "reading past end of file",
            Trap::InvalidNumber(_) => "invalid number in input",
            Trap::Overflow { .. } => "integer overflow",
            Trap::OutsideDomain { .. } => "invalid argument",
            Trap::StepLimit(_) => "too many steps",
            Trap::TimeLimit => "too much time",
            Trap::Interrupted => "interrupt",
            Trap::InputFailed(_) => "unreadable input",
            Trap::OutputFailed(_) => "unwritable output",
            Trap::InvalidAddress => "invalid address",
            Trap::Misstep(misstep) => misstep.reason(),
        }
    }
}

impl fmt::Display for Trap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Trap::DivisionByZero => write!(f, "division by zero"),
            Trap::UndefinedCase(_)
            | Trap::InvalidIndex { .. }
            | Trap::OutOfRange { .. }
            | Trap::NilPointer
            | Trap::DisposedPointer(_)
            | Trap::DisposedTwice(_)
            | Trap::OverwrittenField
            | Trap::InvalidPointer => f.write_str(
                &self.describe(|scalar, value| scalar.show(value, Encoding::UTF_8), None).unwrap_or_default(),
            ),
            Trap::HeapFull { cells, variables, wanted } => {
                write!(
                    f,
                    "the heap is full: its {cells} cells hold {variables} variables, and have no room for one of {wanted}"
                )
            }
            Trap::InvalidName(ref word) => {
                write!(f, "the input has {} where a value of an enumeration is needed", quote(word))
            }
            Trap::RealOverflow => write!(f, "real overflow: the result exceeds {:e}", f64::MAX),
            Trap::StringTooLong => {
                write!(f, "a string would exceed 255 bytes, and long strings (`{{$H+}}`) are not implemented")
            }
            Trap::UnencodableInput { character, encoding } => write!(
                f,
                "the input has {} (U+{:04X}), which {encoding}, the encoding of the program, cannot represent",
                quote(character.encode_utf8(&mut [0; 4])),
                u32::from(character)
            ),
            Trap::MalformedInput => write!(f, "the input has bytes that are not valid UTF-8 or UTF-16"),
            Trap::NoSuchCharacter(code) => write!(f, "the character code {code} is not in 0..255"),
            Trap::StorageOverflow => {
                write!(f, "stack overflow: the calls and their variables have filled the store")
            }
            Trap::TooManyLines(limit) => write!(f, "the output has more than {limit} lines"),
            Trap::TooMuchOutput(limit) => write!(f, "the output has more than {limit} bytes"),
            Trap::LineTooLong(limit) => write!(f, "an output line is longer than {limit} characters"),
            Trap::FieldTooWide(width) => {
                write!(f, "a field width of {width} is more than the limit of {FIELD_WIDTH}")
            }
            Trap::EndOfInput => write!(f, "the program reads past the end of its input"),
            Trap::InvalidNumber(ref text) => {
                write!(f, "the input has {}{}", quote(text), fault_of_number(text))
            }
            Trap::Overflow { left, operator, right } => {
                write!(f, "integer overflow: {left} {operator} {right} does not fit in 64 bits")
            }
            Trap::OutsideDomain { function: function @ (Function::Round | Function::Trunc), argument } => {
                write!(f, "{function}({argument:?}) does not fit in an integer")
            }
            Trap::OutsideDomain { function, argument } => {
                write!(f, "{function}({argument:?}) is not defined")
            }
            Trap::StepLimit(limit) => {
                write!(f, "the program has not ended within its limit of {limit} steps")
            }
            Trap::TimeLimit => write!(f, "the program has not ended within its time limit"),
            Trap::Interrupted => write!(f, "interrupted"),
            Trap::InputFailed(kind) => write!(f, "the input cannot be read: {kind}"),
            Trap::OutputFailed(kind) => write!(f, "the output cannot be written: {kind}"),
            Trap::InvalidAddress => write!(f, "the code uses an address outside the store"),
            Trap::Misstep(misstep) => misstep.fmt(f),
        }
    }
}

/// Why a word of the input could not be read. One that has a real's form fails only where an integer is wanted.
fn fault_of_number(text: &str) -> &'static str {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let is_digit = |c: char| c.is_ascii_digit();
    let real =
        text.parse::<f64>().ok().filter(|_| unsigned.starts_with(is_digit) && unsigned.ends_with(is_digit));
    match real {
        Some(_) if unsigned.chars().all(is_digit) => ", which does not fit in an integer of 64 bits",
        Some(real) if real.is_infinite() => ", which is too large for a real or an integer",
        Some(_) => " where an integer is needed",
        None if text.contains(|c: char| c.is_numeric() && !c.is_ascii()) => {
            " where a number is needed, in the ASCII digits 0 to 9"
        }
        None => " where a number is needed",
    }
}
