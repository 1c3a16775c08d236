//! The orders that the run-time library serves: those for sets, strings, enumerations and the heap.

use crate::scope::{CELL_BYTES, EnumerationId, PointerId, RangeId, SET_CELLS, Scalar, Tables};

/// An order of the library. Each shows its effect on the top of the stack as `before -> after`.
///
/// A *set* fills four cells. A *string* is one cell that says where some bytes of the store lie, so that passing it on
/// copies nothing. An order that makes new bytes is given a *buffer* for them: the address of a variable for 255.
/// A `u8` is the capacity of the variable whose address the order takes.
#[derive(Clone, Copy, Debug, PartialEq, strum::IntoStaticStr, strum::EnumDiscriminants)]
#[strum_discriminants(name(ServiceKind), vis(pub(crate)))]
#[allow(missing_docs, reason = "an order's text covers its fields")]
#[non_exhaustive]
pub enum Service {
    /// `-> set`
    #[strum(serialize = "SET")]
    EmptySet,
    /// `set x -> set`: halts unless x is in the range.
    #[strum(serialize = "INC")]
    Include(RangeId),
    /// `set first last -> set`: the same for all from `first` to `last`, which may be none.
    #[strum(serialize = "INR")]
    IncludeRange(RangeId),
    /// `s t -> s + t`
    #[strum(serialize = "UNI")]
    Union,
    /// `s t -> s * t`
    #[strum(serialize = "INT")]
    Intersection,
    /// `s t -> s - t`
    #[strum(serialize = "DIF")]
    Difference,
    /// `x set -> x in set`
    #[strum(serialize = "INN")]
    Member,
    /// `s t -> s = t`
    #[strum(serialize = "EQS")]
    SameSet,
    /// `s t -> s <= t`
    #[strum(serialize = "LES")]
    Subset,
    /// `s t -> s >= t`
    #[strum(serialize = "GES")]
    Superset,
    /// `cell -> set`, from a set that was kept in one cell.
    #[strum(serialize = "WID")]
    Widen,
    /// `set -> set`: halts unless all its members are in the range. If that ends below 64, one cell is left.
    #[strum(serialize = "FIT")]
    Fit(RangeId),
    /// `address -> set`
    #[strum(serialize = "LSE")]
    LoadSet,
    /// `address set ->`
    #[strum(serialize = "SSE")]
    StoreSet,

    /// `-> string` from the table of strings.
    #[strum(serialize = "LTX")]
    Text { start: u32, length: u8 },
    /// `character -> string`
    #[strum(serialize = "CTS")]
    OfChar,
    /// `address -> string`
    #[strum(serialize = "LDS")]
    LoadString(u8),
    /// `address string ->`: stores as much as fits.
    #[strum(serialize = "STS")]
    StoreString(u8),
    /// `string -> cells`, as a variable would hold it. This passes it by value.
    #[strum(serialize = "PAS")]
    PassString(u8),
    /// `s t buffer -> s + t`
    #[strum(serialize = "CAT")]
    Join,
    /// `address s t ->`: stores `s + t`.
    #[strum(serialize = "STJ")]
    StoreJoined(u8),
    /// `s t -> s = t`
    #[strum(serialize = "EQT")]
    SameString,
    /// `s t -> n`, which is -1, 0 or 1 as s comes before, with or after t.
    #[strum(serialize = "CMS")]
    CompareStrings,
    /// `address index -> letter`: checks the index, and gives the address of that byte. Byte 0 is the length.
    #[strum(serialize = "IXS")]
    IndexString(u8),
    /// `letter -> character`
    #[strum(serialize = "LDC")]
    LoadLetter,
    /// `letter character ->`
    #[strum(serialize = "STC")]
    StoreLetter,
    /// `string -> length`
    #[strum(serialize = "LEN")]
    Length,
    /// `string index count -> string`: as much of that part as there is.
    #[strum(serialize = "CPY")]
    Copy,
    /// `part string -> index`, or 0 if it has no such part.
    #[strum(serialize = "POS")]
    Position,
    /// `string address index ->`: inserts it there.
    #[strum(serialize = "INS")]
    Insert(u8),
    /// `address index count ->`: deletes that part.
    #[strum(serialize = "DEL")]
    Delete(u8),
    /// `string buffer -> string` in capitals.
    #[strum(serialize = "UPS")]
    Upper,
    /// `string buffer -> string` in small letters.
    #[strum(serialize = "LWS")]
    Lower,
    /// `value width decimals buffer -> string`, as it would be written. Decimals below 0 mean none.
    #[strum(serialize = "FMT")]
    Format(Scalar),
    /// `string address -> index`: stores the number that it spells, and gives 0 or else where the fault is.
    #[strum(serialize = "VAL")]
    Parse(Scalar),
    /// `address ->`: reads as much of the line as fits.
    #[strum(serialize = "RDS")]
    ReadString(u8),
    /// `string width ->`: writes it in a field.
    #[strum(serialize = "WST")]
    WriteString,
    /// `address buffer -> string`, from an array of so many characters.
    #[strum(serialize = "PCK")]
    Pack(u8),
    /// `address string ->`: fills an array of so many characters, with zeros after the string.
    #[strum(serialize = "UNP")]
    Unpack(u32),
    /// `string -> string`, up to its first zero.
    #[strum(serialize = "UPZ")]
    UpToZero,
    /// `address address -> n`: as [`Service::CompareStrings`], for two arrays of so many characters.
    #[strum(serialize = "CMA")]
    CompareArrays(u32),

    /// `-> value`. The enumeration is only for showing it.
    #[strum(serialize = "LDN")]
    Named { enumeration: EnumerationId, value: u32 },
    /// `value width buffer -> string`: its name, with blanks after it.
    #[strum(serialize = "NAM")]
    Name(EnumerationId),
    /// `-> value`: reads its name.
    #[strum(serialize = "RDN")]
    ReadName(EnumerationId),

    /// `-> pointer` to nothing.
    #[strum(serialize = "NIL")]
    Nil,
    /// `-> pointer` to a new variable on the heap, which is zero.
    #[strum(serialize = "NEW")]
    New(PointerId),
    /// `pointer -> address`: halts unless its variable exists.
    #[strum(serialize = "PTR")]
    Follow(PointerId),
    /// `pointer ->`: ends its variable.
    #[strum(serialize = "DSP")]
    Dispose(PointerId),

    /// `-> x`, a real from 0 up to 1.
    #[strum(serialize = "RND")]
    Random,
    /// `n -> k`, an integer from 0 to n - 1.
    #[strum(serialize = "RNB")]
    RandomBelow,
    /// Seeds the generator with [`RunOptions::seed`](crate::RunOptions::seed), if that is set and not yet used.
    #[strum(serialize = "RDZ")]
    Randomize,

    /// `n ->`: sets the exit code of the run.
    #[strum(serialize = "EXC")]
    SetExitCode,
    /// From now on, a string that would exceed 255 bytes traps instead of being truncated.
    #[strum(serialize = "LNG")]
    TrapLongStrings,
    /// Like [`Service::Parse`] for an integer, but a minus sign is an invalid character.
    #[strum(serialize = "VAU")]
    ParseUnsigned,
    /// `address -> letter`: the byte address of a `char` variable. The other bytes of its cell are cleared.
    #[strum(serialize = "ADC")]
    CharAddress,
    /// `address ->`: traps if the cell has a bit of this mask set, which marks a field of a variant as overwritten.
    #[strum(serialize = "CKF")]
    CheckField(u32),
    /// `address ->`: clears the bits `written` of the cell, and sets the bits `overwritten`.
    #[strum(serialize = "MKF")]
    MarkFields { written: u32, overwritten: u32 },
}

/// What an order of the library takes from the stack, or leaves there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operand {
    Number,
    Set,
    String,
    Letter,
    /// The address of so many cells.
    Address(usize),
    /// So many cells of an argument.
    Block(usize),
}

impl Operand {
    /// How many values it is on the stack.
    pub fn values(self) -> usize {
        if self == Operand::Set { SET_CELLS } else { 1 }
    }
}

impl Service {
    pub(crate) fn index(self) -> u8 {
        ServiceKind::from(self) as u8
    }

    /// The `y` field of Wirth's instruction format.
    pub(crate) fn operand(self) -> Option<i64> {
        use Service::*;
        Some(match self {
            Include(RangeId(y)) | IncludeRange(RangeId(y)) | Fit(RangeId(y)) => y.into(),
            New(PointerId(y)) | Follow(PointerId(y)) | Dispose(PointerId(y)) => y.into(),
            Name(EnumerationId(y)) | ReadName(EnumerationId(y)) | Named { value: y, .. } => y.into(),
            Text { start: y, .. } | Unpack(y) | CompareArrays(y) => y.into(),
            CheckField(y) | MarkFields { written: y, .. } => y.into(),
            LoadString(y) | StoreString(y) | PassString(y) | StoreJoined(y) | IndexString(y) => y.into(),
            Insert(y) | Delete(y) | ReadString(y) | Pack(y) => y.into(),
            Format(scalar) | Parse(scalar) => scalar as i64,
            _ => return None,
        })
    }

    /// What it takes, the lowest first, and what it leaves. There is nothing if its operand is outside the tables.
    pub(crate) fn effect(self, tables: &Tables) -> Option<(Vec<Operand>, Option<Operand>)> {
        use Operand::{Address, Block, Letter, Number, Set, String};
        use Service::*;
        let cells = |capacity: u8| usize::from(capacity) / CELL_BYTES + 1;
        let (variable, buffer) = (|capacity: u8| Address(cells(capacity)), Address(cells(u8::MAX)));
        let members = |range: RangeId| {
            tables
                .ranges
                .get(range.0 as usize)
                .filter(|range| 0 <= range.low && range.low <= range.high && range.high <= u8::MAX.into())
        };
        let names = |enumeration: EnumerationId| tables.enumerations.get(enumeration.0 as usize);
        let target = |pointer: PointerId| tables.pointers.get(pointer.0 as usize).map(|row| row.cells);
        Some(match self {
            EmptySet => (vec![], Some(Set)),
            Include(range) => members(range).map(|_| (vec![Set, Number], Some(Set)))?,
            IncludeRange(range) => members(range).map(|_| (vec![Set, Number, Number], Some(Set)))?,
            Union | Intersection | Difference => (vec![Set, Set], Some(Set)),
            Member => (vec![Number, Set], Some(Number)),
            SameSet | Subset | Superset => (vec![Set, Set], Some(Number)),
            Widen => (vec![Number], Some(Set)),
            Fit(range) => (vec![Set], Some(if members(range)?.fits_in_cell() { Number } else { Set })),
            LoadSet => (vec![Address(SET_CELLS)], Some(Set)),
            StoreSet => (vec![Address(SET_CELLS), Set], None),

            Text { .. } => (vec![], Some(String)),
            OfChar => (vec![Number], Some(String)),
            LoadString(capacity) => (vec![variable(capacity)], Some(String)),
            StoreString(capacity) => (vec![variable(capacity), String], None),
            PassString(capacity) => (vec![String], Some(Block(cells(capacity)))),
            Join => (vec![String, String, buffer], Some(String)),
            StoreJoined(capacity) => (vec![variable(capacity), String, String], None),
            SameString | CompareStrings | Position => (vec![String, String], Some(Number)),
            IndexString(capacity) => (vec![variable(capacity), Number], Some(Letter)),
            LoadLetter => (vec![Letter], Some(Number)),
            StoreLetter => (vec![Letter, Number], None),
            Length => (vec![String], Some(Number)),
            Copy => (vec![String, Number, Number], Some(String)),
            Insert(capacity) => (vec![String, variable(capacity), Number], None),
            Delete(capacity) => (vec![variable(capacity), Number, Number], None),
            Upper | Lower => (vec![String, buffer], Some(String)),
            Format(_) => (vec![Number, Number, Number, buffer], Some(String)),
            Parse(_) | ParseUnsigned => (vec![String, Address(1)], Some(Number)),
            ReadString(capacity) => (vec![variable(capacity)], None),
            WriteString => (vec![String, Number], None),
            Pack(length) => (vec![Address(length.into()), buffer], Some(String)),
            Unpack(length) => (vec![Address(length as usize), String], None),
            UpToZero => (vec![String], Some(String)),
            CompareArrays(length) => (vec![Address(length as usize); 2], Some(Number)),

            Named { enumeration, .. } | ReadName(enumeration) => {
                names(enumeration).map(|_| (vec![], Some(Number)))?
            }
            Name(enumeration) => names(enumeration).map(|_| (vec![Number, Number, buffer], Some(String)))?,
            Nil | Random => (vec![], Some(Number)),
            New(pointer) => target(pointer).map(|_| (vec![], Some(Number)))?,
            Follow(pointer) => (vec![Number], Some(Address(target(pointer)?))),
            Dispose(pointer) => target(pointer).map(|_| (vec![Number], None))?,
            RandomBelow => (vec![Number], Some(Number)),
            Randomize | TrapLongStrings => (vec![], None),
            SetExitCode => (vec![Number], None),
            CharAddress => (vec![Address(1)], Some(Letter)),
            CheckField(_) | MarkFields { .. } => (vec![Address(1)], None),
        })
    }
}
