//! Names, types and frame layout.

mod elsewhere;
mod further;
mod spelling;
mod tables;
mod types;

use std::collections::HashMap;
use std::ops::{Index, IndexMut};

pub use further::{Parameter, Signature};
pub use tables::{
    ArrayId, ArrayType, BlockId, Entry, EntryId, EnumerationId, Kind, PointerId, RangeId, SignatureId,
    Subrange,
};
pub(crate) use tables::{BLOCK_MARK_CELLS, Block, CELL_BYTES, LARGEST_SIZE, SET_CELLS, Tables};
pub use types::{Scalar, Type};

use crate::scan::{Lexicon, Name};
use crate::source::{Encoding, Span};

/// The tables as they grow, and which names are visible now.
///
/// Wirth searches chains of links. Here each name keeps its visible entry, so a look-up costs the same
/// however many names and levels there are.
pub struct Scopes<'a> {
    lexicon: &'a Lexicon,
    pub(crate) tables: Tables,
    /// The open blocks, the outermost first.
    display: Vec<OpenBlock>,
    /// For each name, the entry that it stands for now.
    visible: Vec<EntryId>,
    /// For each entry, the one of the same name that it hides.
    hidden: Vec<EntryId>,
    fields: HashMap<(BlockId, Name), EntryId>,
    interned: further::Interned,
}

struct OpenBlock {
    id: BlockId,
    /// The first cell that is not in use.
    free: usize,
    /// The cells below this stay in use.
    floor: usize,
}

impl<'a> Scopes<'a> {
    pub(crate) fn new(lexicon: &'a Lexicon, encoding: Encoding) -> Scopes<'a> {
        Scopes {
            lexicon,
            tables: Tables::new(encoding),
            display: vec![OpenBlock { id: Tables::STANDARD_BLOCK, free: 0, floor: 0 }],
            visible: vec![EntryId::UNDECLARED; lexicon.name_count()],
            hidden: vec![EntryId::UNDECLARED],
            fields: HashMap::new(),
            interned: further::Interned::default(),
        }
    }

    /// The entry that `name` stands for here.
    pub fn find(&self, name: Name) -> Option<EntryId> {
        Some(self.visible[name.index()]).filter(|&id| id != EntryId::UNDECLARED)
    }

    /// The entry of `name` in the innermost block.
    pub fn find_local(&self, name: Name) -> Option<EntryId> {
        self.find(name).filter(|&id| self[id].level == self.level())
    }

    /// The field of `record` that is called `name`.
    pub fn find_field(&self, record: BlockId, name: Name) -> Option<EntryId> {
        self.fields.get(&(record, name)).copied()
    }

    /// The types of the fields of `record`, in the order of their offsets.
    pub fn get_field_types(&self, record: BlockId) -> impl Iterator<Item = Type> {
        self.tables.variables(record).into_iter().map(|field| field.ty)
    }

    /// Enters a name into the innermost block, hiding any other of that name.
    pub fn enter(&mut self, name: Name, kind: Kind, span: Span) -> EntryId {
        let id = self.add_entry(self.level().into(), name, kind, span);
        self.hidden[id.0 as usize] = std::mem::replace(&mut self.visible[name.index()], id);
        id
    }

    /// Adds an entry to the open block at `level`, without making it visible.
    fn add_entry(&mut self, level: usize, name: Name, kind: Kind, span: Span) -> EntryId {
        let id = EntryId(self.tables.entries.len() as u32);
        let link = std::mem::replace(&mut self.tables[self.display[level].id].last, id);
        self.tables.entries.push(Entry { link, ..Entry::new(name, kind, level as u16, span) });
        self.hidden.push(EntryId::UNDECLARED);
        id
    }

    /// Enters a standard name. Do this before the main block is opened.
    pub fn enter_standard(&mut self, spelling: &'static str, kind: Kind, ty: Type, address: i64) -> EntryId {
        // A name that the program never mentions needs no look-up.
        let id = self.enter(self.lexicon.find(spelling).unwrap_or(Name::BLANK), kind, Span::default());
        self.visible[Name::BLANK.index()] = EntryId::UNDECLARED;
        let entry = &mut self[id];
        (entry.label, entry.ty, entry.address, entry.normal) = (spelling.into(), ty, address, true);
        id
    }

    /// The entry made last.
    pub fn latest(&self) -> EntryId {
        EntryId(self.tables.entries.len() as u32 - 1)
    }

    /// The entries made since `earlier`.
    pub fn entered_after(&self, earlier: EntryId) -> impl Iterator<Item = EntryId> + use<> {
        (earlier.0 + 1..=self.latest().0).map(EntryId)
    }

    /// Gives a variable, a value parameter or a field its type and its cells in the innermost block.
    pub fn allocate(&mut self, variable: EntryId, ty: Type) {
        let offset = self.reserve(self.size_of(ty));
        let entry = &mut self[variable];
        (entry.ty, entry.address, entry.normal) = (ty, offset as i64, true);
    }

    /// Gives a `var` parameter its type, and a cell for the address.
    pub fn allocate_reference(&mut self, parameter: EntryId, ty: Type) {
        let offset = self.reserve(1);
        let entry = &mut self[parameter];
        (entry.ty, entry.address, entry.normal) = (ty, offset as i64, false);
    }

    /// Gives a parameter of either kind its type and its cells.
    pub fn allocate_parameter(&mut self, parameter: EntryId, ty: Type, by_reference: bool) {
        if by_reference { self.allocate_reference(parameter, ty) } else { self.allocate(parameter, ty) }
    }

    /// Reserves cells in the innermost block, and gives the offset of the first.
    pub fn reserve(&mut self, cells: usize) -> usize {
        let open = self.innermost();
        let (id, offset) = (open.id, open.free);
        open.free = offset.saturating_add(cells).min(LARGEST_SIZE);
        let free = open.free;
        self.tables[id].size = self.tables[id].size.max(free);
        offset
    }

    /// Frees the cells from `offset` up, which [`Scopes::reserve`] gave out as temporaries.
    pub fn release(&mut self, offset: usize) {
        self.innermost().free = offset.max(self.innermost().floor);
    }

    pub(crate) fn open_main(&mut self) -> EntryId {
        let main = self.enter_standard("", Kind::Procedure, Type::Unknown, 0);
        self.open_routine(main);
        main
    }

    /// Opens the block of `routine`, with no parameters so far.
    pub fn open_routine(&mut self, routine: EntryId) {
        self[routine].block = self.open(routine, BLOCK_MARK_CELLS);
        self.end_parameters();
    }

    /// Says that all that the innermost block has so far are its parameters.
    pub fn end_parameters(&mut self) {
        let (id, latest) = (self.block(), self.latest());
        let block = &mut self.tables[id];
        (block.last_parameter, block.parameter_size) = (latest, block.size);
    }

    /// Opens the block of a routine again, when its heading has been declared ahead of its body.
    pub fn reopen_routine(&mut self, routine: EntryId) {
        let id = self[routine].block;
        self.display.push(OpenBlock { id, free: self.tables[id].size, floor: 0 });
        for parameter in self.parameters(routine) {
            let name = self[parameter].name.index();
            self.hidden[parameter.0 as usize] = std::mem::replace(&mut self.visible[name], parameter);
        }
    }

    /// Opens a block for the fields of a record.
    pub fn open_record(&mut self) -> BlockId {
        self.open(EntryId::UNDECLARED, 0)
    }

    /// Closes the innermost block. Its names are no longer visible.
    pub fn close(&mut self) {
        let id = self.block();
        let Block { mut last, routine, .. } = self.tables[id];
        while last != EntryId::UNDECLARED {
            let Entry { name, link, .. } = self[last];
            self.visible[name.index()] = self.hidden[last.0 as usize];
            if routine == EntryId::UNDECLARED && name != Name::BLANK {
                self.fields.insert((id, name), last);
            }
            last = link;
        }
        if self.display.len() > 1 {
            self.display.pop();
        }
    }

    /// Adds an array type. Its elements follow in [`Scopes::complete_array`], as Wirth numbers it before them.
    pub fn enter_array(&mut self, index: Type, low: i64, high: i64) -> ArrayId {
        self.tables.arrays.push(ArrayType { index, low, high, ..ArrayType::default() });
        ArrayId(self.tables.arrays.len() as u32 - 1)
    }

    /// Gives an array type its elements.
    pub fn complete_array(&mut self, id: ArrayId, element: Type) {
        let element_size = self.size_of(element);
        let array = &mut self.tables[id];
        let length =
            (i128::from(array.high) - i128::from(array.low) + 1).clamp(0, LARGEST_SIZE as i128) as usize;
        let size = length.saturating_mul(element_size).min(LARGEST_SIZE);
        (array.element, array.element_size, array.size) = (element, element_size, size);
    }

    /// Completes an array of several dimensions: `array [a, b] of t` is `array [a] of array [b] of t`.
    pub fn nest_arrays(&mut self, dimensions: &[ArrayId], element: Type) -> Type {
        dimensions.iter().rfold(element, |element, &array| {
            self.complete_array(array, element);
            Type::Array(array)
        })
    }

    /// An array type's row of the table.
    pub fn array(&self, id: ArrayId) -> ArrayType {
        self.tables[id]
    }

    /// The parameters that a routine declares, in order.
    pub fn parameters(&self, routine: EntryId) -> impl ExactSizeIterator<Item = EntryId> + use<> {
        let block = self.tables[self[routine].block];
        let has_hidden = self[routine].kind == Kind::Function && self[routine].ty.is_structured();
        (block.first.0..block.last_parameter.0 + u32::from(!has_hidden)).map(EntryId)
    }

    /// The cells that a value of type `ty` fills.
    pub fn size_of(&self, ty: Type) -> usize {
        self.tables.size_of(ty)
    }

    /// A type as a message names it.
    pub fn describe(&self, ty: Type) -> String {
        self.tables.describe(ty)
    }

    /// A value of an ordinal type as a program would write it.
    pub fn show(&self, ty: Type, value: i64) -> String {
        self.tables.show(ty, value)
    }

    /// The level of the innermost block.
    pub fn level(&self) -> u16 {
        self.display.len() as u16 - 1
    }

    /// The innermost block.
    pub fn block(&self) -> BlockId {
        self.display.last().map_or(Tables::STANDARD_BLOCK, |open| open.id)
    }

    /// The routine whose block is the innermost.
    pub fn routine(&self) -> EntryId {
        self.tables[self.block()].routine
    }

    /// The innermost function whose block is open.
    pub fn find_enclosing_function(&self) -> Option<EntryId> {
        let mut routines = self.display.iter().rev().map(|open| self.tables[open.id].routine);
        routines.find(|&routine| self[routine].kind == Kind::Function)
    }

    /// Whether the compiler is now inside `routine`, at any depth.
    pub fn is_inside(&self, routine: EntryId) -> bool {
        let Entry { level, block, .. } = self[routine];
        self.display.get(usize::from(level) + 1).is_some_and(|open| open.id == block)
    }

    /// The names that are visible now.
    pub(crate) fn visible_names(&self) -> impl Iterator<Item = &str> {
        let ids = self.visible.iter().filter(|&&id| id != EntryId::UNDECLARED);
        let standard = self.tables.members(Tables::STANDARD_BLOCK).map(|entry| &*entry.label);
        ids.map(|&id| self.lexicon.spelling(self[id].name)).chain(standard)
    }

    fn open(&mut self, routine: EntryId, size: usize) -> BlockId {
        let id = BlockId(self.tables.blocks.len() as u32);
        let (parent, level, first) = (self.block(), self.level() + 1, EntryId(self.latest().0 + 1));
        self.tables.blocks.push(Block { size, routine, parent, level, first, ..Block::default() });
        self.display.push(OpenBlock { id, free: size, floor: 0 });
        id
    }

    fn innermost(&mut self) -> &mut OpenBlock {
        self.display.last_mut().expect("the block of standard names is never closed")
    }
}

impl Index<EntryId> for Scopes<'_> {
    type Output = Entry;

    fn index(&self, id: EntryId) -> &Entry {
        &self.tables[id]
    }
}

impl IndexMut<EntryId> for Scopes<'_> {
    fn index_mut(&mut self, id: EntryId) -> &mut Entry {
        &mut self.tables[id]
    }
}
