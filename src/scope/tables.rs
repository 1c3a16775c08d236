//! Wirth's three tables: `tab` for names, `atab` for arrays and `btab` for blocks. The others serve further types.

use std::borrow::Cow;
use std::ops::{Index, IndexMut};

use super::Type;
use super::further::{PointerType, Signature, Variant};
use crate::scan::Name;
use crate::source::{Encoding, Span};

/// The cells at the base of every frame: result, return address, static link, dynamic link, routine.
pub(crate) const BLOCK_MARK_CELLS: usize = 5;

/// The bytes of a cell, and the cells of a set.
pub(crate) const CELL_BYTES: usize = 8;
pub(crate) const SET_CELLS: usize = 4;

/// Sizes stop growing here, far above any store.
pub(crate) const LARGEST_SIZE: usize = usize::MAX >> (usize::BITS / 4);

/// The place of an [`Entry`] in the table of names.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct EntryId(pub(crate) u32);

impl EntryId {
    /// Entry 0, a variable of unknown type. It ends every chain of links and stands in for undeclared names.
    pub const UNDECLARED: EntryId = EntryId(0);
}

/// The place of an [`ArrayType`] in the table of arrays.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ArrayId(pub(crate) u32);

/// The place of a [`Subrange`] in the table of ranges.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RangeId(pub(crate) u32);

/// The place of an enumeration in its table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct EnumerationId(pub(crate) u32);

/// The place of a pointer type in its table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PointerId(pub(crate) u32);

/// The place of a [`Signature`] in its table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SignatureId(pub(crate) u32);

/// The place of a routine's or a record's block in the table of blocks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct BlockId(pub(crate) u32);

/// What a name stands for. The numbers are Wirth's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Kind {
    /// A constant.
    Constant = 0,
    /// A variable, a parameter or a field.
    Variable = 1,
    /// A type.
    Type = 2,
    /// A procedure.
    Procedure = 3,
    /// A function.
    Function = 4,
    /// The name of a program, or of a file in its heading.
    Heading = 5,
}

/// One declared name.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entry {
    /// What it stands for.
    pub kind: Kind,
    /// Its type; for a function, that of the result.
    pub ty: Type,
    /// How deeply its declaration is nested: 0 for a standard name, 1 in the main block.
    pub level: u16,
    /// A variable's offset, a constant's value, a type's size, a routine's first order or a standard one's number.
    pub address: i64,
    /// False for a `var` parameter, whose cell holds an address.
    pub normal: bool,
    /// True for a parameter that its routine may not change.
    pub read_only: bool,
    /// A routine's block.
    pub block: BlockId,
    /// Where it was declared; empty for a standard name.
    pub span: Span,
    pub(crate) name: Name,
    /// The name as reports show it. It is filled in when the compilation ends.
    pub(crate) label: Cow<'static, str>,
    /// The previous entry of the same block.
    pub(crate) link: EntryId,
    /// For a field that is valid only under some values of a tag, the index of its variant.
    pub(crate) variant: Option<u32>,
}

impl Entry {
    pub(crate) fn new(name: Name, kind: Kind, level: u16, span: Span) -> Entry {
        let (ty, address, normal, read_only, block, label, link, variant) = Default::default();
        Entry { kind, ty, level, address, normal, read_only, block, span, name, label, link, variant }
    }

    /// Whether it is a function that leaves its result on the stack. A larger result goes into a last `var` parameter.
    pub(crate) fn has_result_cell(&self) -> bool {
        self.kind == Kind::Function && !self.ty.is_structured()
    }

    pub(crate) fn offset(&self) -> usize {
        self.address as usize
    }
}

/// One array type.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct ArrayType {
    /// The type of its index.
    pub index: Type,
    /// The first index.
    pub low: i64,
    /// The last index.
    pub high: i64,
    /// The type of its elements.
    pub element: Type,
    /// The cells of one element.
    pub element_size: usize,
    /// The cells of the whole.
    pub size: usize,
}

/// The values of an ordinal type from `low` to `high`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Subrange {
    /// The type that they are taken from.
    pub host: Type,
    /// The first value.
    pub low: i64,
    /// The last value.
    pub high: i64,
}

/// The names and the layout of one routine or record.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Block {
    /// The first entry made after the block was opened, which is its first parameter if it has any.
    pub first: EntryId,
    pub last: EntryId,
    pub last_parameter: EntryId,
    /// The cells up to the end of the parameters, block mark included.
    pub parameter_size: usize,
    /// The cells of the whole frame or record.
    pub size: usize,
    /// The routine that this is the block of.
    pub routine: EntryId,
    pub parent: BlockId,
    pub level: u16,
}

/// All that the compiler has learnt about a program's names. Row 0 of each of Wirth's tables is a dummy.
#[derive(Clone, Debug)]
pub(crate) struct Tables {
    pub entries: Vec<Entry>,
    pub arrays: Vec<ArrayType>,
    pub blocks: Vec<Block>,
    pub ranges: Vec<Subrange>,
    /// The names of each one's values.
    pub enumerations: Vec<Vec<String>>,
    pub pointers: Vec<PointerType>,
    pub signatures: Vec<Signature>,
    pub variants: Vec<Variant>,
    /// What the codes of characters mean.
    pub encoding: Encoding,
}

impl Tables {
    pub const STANDARD_BLOCK: BlockId = BlockId(1);
    pub const MAIN_BLOCK: BlockId = BlockId(2);

    /// With only the dummies, and a block for the standard names.
    pub fn new(encoding: Encoding) -> Tables {
        let mut entries = Vec::with_capacity(64);
        entries.push(Entry { normal: true, ..Entry::new(Name::BLANK, Kind::Variable, 0, Span::default()) });
        let blocks = vec![Block::default(), Block { last_parameter: EntryId(1), ..Block::default() }];
        let (arrays, (ranges, enumerations, pointers, signatures, variants)) =
            (vec![ArrayType::default()], Default::default());
        Tables { entries, arrays, blocks, ranges, enumerations, pointers, signatures, variants, encoding }
    }

    /// The entries of a block, the latest first.
    pub fn members(&self, block: BlockId) -> impl Iterator<Item = &Entry> {
        let ids = std::iter::successors(Some(self[block].last), |&id| Some(self[id].link));
        ids.take_while(|&id| id != EntryId::UNDECLARED).map(|id| &self[id])
    }

    /// The variables, parameters or fields of a block, in the order of their declaration.
    pub fn variables(&self, block: BlockId) -> Vec<&Entry> {
        let mut variables: Vec<_> =
            self.members(block).filter(|entry| entry.kind == Kind::Variable).collect();
        variables.reverse();
        variables
    }

    pub fn size_of(&self, ty: Type) -> usize {
        match ty {
            Type::Array(array) => self[array].size,
            Type::Record(block) => self[block].size,
            Type::Set(_) => SET_CELLS,
            Type::String(capacity) => usize::from(capacity) / CELL_BYTES + 1,
            _ => usize::from(ty.is_cell() || ty == Type::Text),
        }
    }

    /// The cells of a routine's frame, if the tables have such a routine.
    #[inline]
    pub fn frame_size(&self, routine: EntryId) -> Option<usize> {
        Some(self.blocks.get(self.entries.get(routine.0 as usize)?.block.0 as usize)?.size)
    }

    /// The block at `level` that encloses `block`.
    pub fn enclosing(&self, mut block: BlockId, level: u16) -> BlockId {
        while self[block].level > level {
            block = self[block].parent;
        }
        block
    }
}

macro_rules! table_indexed_by {
    ($id:ty, $table:ident, $row:ty) => {
        impl Index<$id> for Tables {
            type Output = $row;

            fn index(&self, id: $id) -> &$row {
                &self.$table[id.0 as usize]
            }
        }

        impl IndexMut<$id> for Tables {
            fn index_mut(&mut self, id: $id) -> &mut $row {
                &mut self.$table[id.0 as usize]
            }
        }
    };
}

table_indexed_by!(EntryId, entries, Entry);
table_indexed_by!(ArrayId, arrays, ArrayType);
table_indexed_by!(BlockId, blocks, Block);
table_indexed_by!(RangeId, ranges, Subrange);
table_indexed_by!(EnumerationId, enumerations, Vec<String>);
table_indexed_by!(PointerId, pointers, PointerType);
table_indexed_by!(SignatureId, signatures, Signature);
