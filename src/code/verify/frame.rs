//! The frame layout of each routine. A dialect can modify the tables, so they are verified too.

use std::collections::HashMap;
use std::ops::Range;

use super::{Reason, Violation};
use crate::code::{Order, Program, Routine};
use crate::scope::{BLOCK_MARK_CELLS, BlockId, Entry, EntryId, SET_CELLS, SignatureId, Tables, Type};

/// A routine, and the layout of its frame.
pub struct Frame<'p> {
    tables: &'p Tables,
    pub entry: EntryId,
    pub block: BlockId,
    pub orders: Range<usize>,
    pub level: u16,
    pub size: usize,
    /// Whether it leaves a result on the stack.
    pub is_function: bool,
    /// By offset, with the parameters first.
    variables: Vec<&'p Entry>,
    parameter_count: usize,
}

/// What a cell of a frame belongs to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Content {
    /// A variable or a function's result, which extends for `extent` cells from this one.
    Variable { ty: Type, extent: usize },
    /// A `var` parameter: the cell holds the address of a variable of `extent` cells.
    Reference { extent: usize },
    /// A `var` parameter whose cell holds the byte address of a character.
    LetterReference,
    /// A parameter that holds a routine.
    Routine(SignatureId),
    /// A cell that the compiler has reserved without a name.
    Temporary,
    /// The links of the block mark, and all beyond the frame.
    Forbidden,
}

impl<'p> Frame<'p> {
    fn new(tables: &'p Tables, Routine { entry, block, orders }: Routine) -> Frame<'p> {
        let (row, variables) = (tables[block], tables.variables(block));
        let parameter_count = (row.first.0..row.last_parameter.0 + 1).len().min(variables.len());
        let (level, size, is_function) = (row.level, row.size, tables[entry].has_result_cell());
        Frame { tables, entry, block, orders, level, size, is_function, variables, parameter_count }
    }

    pub fn parameters(&self) -> &[&'p Entry] {
        &self.variables[..self.parameter_count]
    }

    pub fn content(&self, offset: usize) -> Content {
        let before = &self.variables[..self.variables.partition_point(|entry| entry.offset() <= offset)];
        match before.last().filter(|entry| offset < self.end_of(entry)) {
            Some(entry)
                if let Type::Routine(signature) = entry.ty
                    && entry.normal
                    && before.len() <= self.parameter_count =>
            {
                Content::Routine(signature)
            }
            Some(entry) if entry.normal => {
                Content::Variable { ty: entry.ty, extent: self.end_of(entry) - offset }
            }
            Some(entry) if entry.ty == Type::Letter => Content::LetterReference,
            Some(entry) => Content::Reference { extent: self.tables.size_of(entry.ty) },
            None if offset == 0 && self.is_function => {
                Content::Variable { ty: self.tables[self.entry].ty, extent: 1 }
            }
            None if (BLOCK_MARK_CELLS..self.size).contains(&offset) => Content::Temporary,
            None => Content::Forbidden,
        }
    }

    fn end_of(&self, variable: &Entry) -> usize {
        variable.offset().saturating_add(if variable.normal { self.tables.size_of(variable.ty) } else { 1 })
    }

    /// Whether the parameters lie exactly where a call pushes them, and no two variables overlap.
    pub(super) fn has_valid_layout(&self) -> bool {
        let mut next_offset = BLOCK_MARK_CELLS;
        for &parameter in self.parameters() {
            let is_letter_reference = parameter.ty == Type::Letter && !parameter.normal;
            let has_cells = parameter.ty.is_cell() || parameter.ty.is_structured() || is_letter_reference;
            if parameter.offset() != next_offset || !has_cells {
                return false;
            }
            next_offset = self.end_of(parameter);
        }
        if next_offset != self.tables[self.block].parameter_size {
            return false;
        }
        for &variable in &self.variables[self.parameter_count..] {
            // Only a call can fill a cell with an address.
            if variable.offset() < next_offset || !variable.normal {
                return false;
            }
            next_offset = self.end_of(variable);
        }
        next_offset <= self.size
    }
}

/// The number of one-cell values that a call pushes for a parameter. It is 0 for a structure, which is one block.
pub fn count_argument_values(ty: Type, by_reference: bool) -> usize {
    match ty {
        _ if by_reference => 1,
        Type::Set(_) => SET_CELLS,
        _ => usize::from(!ty.is_structured()),
    }
}

/// The frames of all routines, in address order.
pub struct Frames<'p> {
    list: Vec<Frame<'p>>,
    by_block: HashMap<BlockId, usize>,
    /// For each routine, the targets of non-local jumps from its nested routines.
    goto_targets: HashMap<BlockId, Vec<usize>>,
}

impl<'p> Frames<'p> {
    pub fn of(program: &'p Program) -> Result<Frames<'p>, Violation> {
        let list: Vec<_> =
            program.routines().into_iter().map(|routine| Frame::new(&program.tables, routine)).collect();
        let by_block = list.iter().enumerate().map(|(index, frame)| (frame.block, index)).collect();
        let mut frames = Frames { list, by_block, goto_targets: HashMap::new() };
        let invalid = frames.iter().find(|frame| !frames.is_well_nested(frame));
        match (invalid, frames.of_block(Tables::MAIN_BLOCK)) {
            (None, Some(_)) => {
                frames.collect_goto_targets(program);
                Ok(frames)
            }
            _ => Err(Violation {
                address: invalid.map_or(0, |frame| frame.orders.start),
                reason: Reason::BadFrame,
            }),
        }
    }

    /// Assigns each target to the routine that contains it. The jump itself checks that this routine is the one it names.
    fn collect_goto_targets(&mut self, program: &Program) {
        for order in &program.orders {
            if let Order::JumpOut { target, .. } = *order {
                let owner = self.list.partition_point(|frame| frame.orders.end <= target);
                self.list
                    .get(owner)
                    .into_iter()
                    .for_each(|owner| self.goto_targets.entry(owner.block).or_default().push(target));
            }
        }
    }

    pub fn get_goto_targets(&self, frame: &Frame<'_>) -> &[usize] {
        self.goto_targets.get(&frame.block).map_or(&[], Vec::as_slice)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Frame<'p>> {
        self.list.iter()
    }

    pub fn into_list(self) -> Vec<Frame<'p>> {
        self.list
    }

    pub fn of_block(&self, block: BlockId) -> Option<&Frame<'p>> {
        self.by_block.get(&block).map(|&index| &self.list[index])
    }

    /// The frame of the lexically enclosing routine.
    pub fn parent(&self, frame: &Frame<'_>) -> Option<&Frame<'p>> {
        self.of_block(frame.tables[frame.block].parent)
    }

    fn is_well_nested(&self, frame: &Frame<'_>) -> bool {
        let declared_at = frame.tables[frame.entry].level;
        match self.parent(frame) {
            Some(parent) => declared_at == parent.level && frame.level.checked_sub(1) == Some(parent.level),
            None => frame.block == Tables::MAIN_BLOCK && frame.level == 1 && !frame.is_function,
        }
    }
}
