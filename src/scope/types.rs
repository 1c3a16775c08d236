//! Types.

use super::{ArrayId, BlockId, EnumerationId, PointerId, RangeId, SignatureId};
use crate::source::Encoding;

/// The type of a name or an expression. Two structured types are equal only if they are the same declaration.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Type {
    /// Not known because of an earlier error, so that no further error should come of it.
    #[default]
    Unknown,
    /// A 64-bit integer.
    Integer,
    /// A double.
    Real,
    /// `false` or `true`.
    Boolean,
    /// A byte.
    Char,
    /// An array.
    Array(ArrayId),
    /// A record, whose fields make a block.
    Record(BlockId),
    /// A string as a value: one cell that says where its bytes lie, and how many they are.
    Text,
    /// Something that has no values, and so fits nothing else.
    Void,
    /// Some of the values of another type, which the machine knows as this scalar.
    Subrange(Scalar, RangeId),
    /// Named values, which the machine knows as the integers from 0.
    Enumeration(EnumerationId),
    /// A set of values within 0..63, as the bits of one cell.
    SmallSet(RangeId),
    /// A set of values within 0..255, as the bits of four cells. Within an expression every set is such.
    Set(RangeId),
    /// A variable for a string of at most so many bytes. They follow a byte for the length, eight to a cell.
    String(u8),
    /// One byte of such a variable. Its address is that of a byte, and not of a cell.
    Letter,
    /// A pointer to a variable on the heap.
    Pointer(PointerId),
    /// The type of `nil`.
    Nil,
    /// A routine as a parameter: one cell that has both its number and its static link.
    Routine(SignatureId),
}

impl Type {
    /// This type as the machine knows it, if it is a real or an ordinal type.
    pub fn scalar(self) -> Option<Scalar> {
        match self {
            Type::Integer | Type::Enumeration(_) => Some(Scalar::Integer),
            Type::Real => Some(Scalar::Real),
            Type::Boolean => Some(Scalar::Boolean),
            Type::Char => Some(Scalar::Char),
            Type::Subrange(scalar, _) => Some(scalar),
            _ => None,
        }
    }

    /// Whether its values can be counted.
    pub fn is_ordinal(self) -> bool {
        self.scalar().is_some_and(|scalar| scalar != Scalar::Real)
    }

    /// Whether a variable of this type is loaded and stored as one cell.
    pub fn is_cell(self) -> bool {
        use Type::*;
        self.scalar().is_some() || matches!(self, SmallSet(_) | Pointer(_) | Nil | Routine(_))
    }

    /// Whether a variable of this type is handled by its address, as an array or a record is.
    pub fn is_structured(self) -> bool {
        matches!(self, Type::Array(_) | Type::Record(_) | Type::Set(_) | Type::String(_))
    }

    /// Whether this is `wanted`, or either is unknown.
    pub fn fits(self, wanted: Type) -> bool {
        self == wanted || self == Type::Unknown || wanted == Type::Unknown
    }

    /// Wirth's number for the kind of type, and its index in the table of arrays or blocks.
    pub(crate) fn numbers(self) -> (i64, i64) {
        match self {
            Type::Array(array) => (5, array.0.into()),
            Type::Record(block) => (6, block.0.into()),
            _ => (self.scalar().map_or(0, |scalar| scalar as i64), 0),
        }
    }
}

/// A type whose values fill one cell. The numbers are Wirth's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub enum Scalar {
    /// A 64-bit integer.
    Integer = 1,
    /// A double.
    Real = 2,
    /// 0 or 1.
    Boolean = 3,
    /// 0 to 255.
    Char = 4,
}

impl From<Scalar> for Type {
    fn from(scalar: Scalar) -> Type {
        match scalar {
            Scalar::Integer => Type::Integer,
            Scalar::Real => Type::Real,
            Scalar::Boolean => Type::Boolean,
            Scalar::Char => Type::Char,
        }
    }
}

impl Scalar {
    /// A cell's value as a program in `encoding` would spell it.
    pub(crate) fn show(self, cell: i64, encoding: Encoding) -> String {
        match self {
            Scalar::Integer => cell.to_string(),
            Scalar::Real => format!("{:?}", f64::from_bits(cell as u64)),
            Scalar::Boolean => (cell != 0).to_string(),
            Scalar::Char => match u8::try_from(cell).ok().and_then(|code| encoding.character(code)) {
                Some('\'') => "''''".to_owned(),
                Some(character) if !character.is_control() => format!("'{character}'"),
                _ => format!("chr({cell})"),
            },
        }
    }
}
