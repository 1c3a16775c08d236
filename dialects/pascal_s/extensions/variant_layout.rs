//! Which fields of a variant part cannot be read through each other on this machine.
//!
//! Free Pascal overlays variants byte by byte, whereas here every scalar fills a cell. Two fields are *compatible* if
//! both layouts give the same value when one is written and the other is read, and otherwise they *conflict*.

use std::ops::Range;

use super::integer_types::get_storage_size;
use crate::dialects::pascal_s::Compiler;
use crate::kit::{EntryId, Type};

const CELL_BYTES: usize = size_of::<i64>();

/// How deep a type is examined. What is nested deeper counts as an opaque block of cells.
const MAX_DEPTH: usize = 4;

/// A field, with its position in both layouts, relative to the start of the outermost variant part.
pub struct FieldLayout {
    pub field: EntryId,
    ty: Type,
    cells: Range<usize>,
    bytes: Range<usize>,
    shape: Shape,
}

/// Free Pascal's representation of a type.
#[derive(Clone, Copy)]
struct Shape {
    size: usize,
    alignment: usize,
    /// Whether it has no pointer. The heap checks a pointer that another variant has overwritten.
    is_plain_data: bool,
}

/// What two fields in different variants have to do with each other.
pub enum Relation {
    Compatible,
    /// Reading the first field through the second is right if the value is in the range of the first one's type.
    Narrower,
    Conflict,
}

impl FieldLayout {
    /// The layout of `field`, which follows `previous` in its variant. The variant part starts at cell `start`.
    pub fn new(
        c: &Compiler<'_>,
        field: EntryId,
        start: usize,
        previous: Option<&FieldLayout>,
    ) -> FieldLayout {
        let (place, shape) = (c.place(field), get_shape(c, c.scopes[field].ty, 0));
        let first_cell = place.offset.saturating_sub(start);
        let first_byte = previous.map_or(0, |previous| align(previous.bytes.end, shape.alignment));
        let cells = first_cell..first_cell.saturating_add(c.scopes.size_of(place.ty));
        FieldLayout {
            field,
            ty: place.ty,
            cells,
            bytes: first_byte..first_byte.saturating_add(shape.size),
            shape,
        }
    }

    pub fn relate(&self, c: &Compiler<'_>, other: &FieldLayout) -> Relation {
        let overlap = |first: &Range<usize>, second: &Range<usize>| {
            first.start < second.end && second.start < first.end
        };
        let are_overlaid = overlap(&self.cells, &other.cells) || overlap(&self.bytes, &other.bytes);
        if !are_overlaid || !self.shape.is_plain_data || !other.shape.is_plain_data {
            return Relation::Compatible;
        }
        let have_same_start = (self.cells.start, self.bytes.start) == (other.cells.start, other.bytes.start);
        let have_same_values = self.ty == other.ty
            || self.get_scalar_format(c).is_some_and(|own| Some(own) == other.get_scalar_format(c));
        let is_narrow_in_word = |narrow: &FieldLayout, word: &FieldLayout| {
            let is_narrow = matches!(
                c.scopes.host(narrow.ty),
                Type::Char | Type::Boolean | Type::Enumeration(_) | Type::SmallSet(_)
            );
            is_narrow
                && narrow.is_cell_aligned()
                && narrow.shape.size <= CELL_BYTES
                && (word.has_same_bytes()
                    || have_same_start && word.ty.is_cell() && c.scopes.host(word.ty) != Type::Integer)
        };
        if self.ty == Type::Char && is_narrow_in_word(self, other) && other.shape.size > 1 {
            Relation::Narrower
        } else if self.has_same_bytes() && other.has_same_bytes()
            || have_same_start && have_same_values
            || is_narrow_in_word(self, other)
            || is_narrow_in_word(other, self)
        {
            Relation::Compatible
        } else {
            Relation::Conflict
        }
    }

    fn is_cell_aligned(&self) -> bool {
        self.bytes.start == self.cells.start.saturating_mul(CELL_BYTES)
    }

    /// Whether its cells hold exactly the bytes that Free Pascal stores.
    fn has_same_bytes(&self) -> bool {
        let fills_cells = self.bytes.len() == self.cells.len().saturating_mul(CELL_BYTES);
        self.is_cell_aligned() && (fills_cells || matches!(self.ty, Type::String(_)))
    }

    /// The size of an ordinal field, and whether it is signed.
    fn get_scalar_format(&self, c: &Compiler<'_>) -> Option<(usize, bool)> {
        c.scopes.bounds(self.ty).map(|(low, _)| (self.shape.size, low < 0))
    }
}

fn get_shape(c: &Compiler<'_>, ty: Type, depth: usize) -> Shape {
    let scalar = |size: usize, is_plain_data: bool| Shape { size, alignment: size, is_plain_data };
    match (ty, c.scopes.host(ty), c.scopes.bounds(ty)) {
        (_, Type::Enumeration(_), _) => scalar(4, true),
        (_, _, Some(bounds)) => scalar(get_storage_size(bounds), true),
        (Type::SmallSet(range) | Type::Set(range), ..) => {
            Shape { size: if c.scopes.range(range).high < 32 { 4 } else { 32 }, ..scalar(4, true) }
        }
        (Type::Real, ..) => scalar(CELL_BYTES, true),
        (Type::String(capacity), ..) => {
            Shape { size: usize::from(capacity) + 1, alignment: 1, is_plain_data: true }
        }
        (Type::Array(array), ..) if depth < MAX_DEPTH => {
            let row = c.scopes.array(array);
            let element = get_shape(c, row.element, depth + 1);
            Shape {
                size: element.size.saturating_mul(row.size.checked_div(row.element_size).unwrap_or(0)),
                ..element
            }
        }
        (Type::Record(record), ..) if depth < MAX_DEPTH => {
            const MAX_FIELDS: usize = 16;
            let mut whole = scalar(1, true);
            whole.size = 0;
            for (index, field_type) in c.scopes.get_field_types(record).enumerate().take(MAX_FIELDS + 1) {
                let field = get_shape(c, field_type, depth + 1);
                whole.size = align(whole.size, field.alignment).saturating_add(field.size);
                whole.alignment = whole.alignment.max(field.alignment);
                whole.is_plain_data &= field.is_plain_data && index < MAX_FIELDS;
            }
            whole
        }
        _ => Shape { size: c.scopes.size_of(ty).saturating_mul(CELL_BYTES), ..scalar(CELL_BYTES, false) },
    }
}

fn align(offset: usize, alignment: usize) -> usize {
    offset.checked_next_multiple_of(alignment).unwrap_or(usize::MAX)
}
