//! The transfer functions of the instructions that do not end a basic block.

use std::rc::Rc;

use super::Reason;
use super::dataflow::{Analysis, VerifyResult};
use super::frame::{Content, Frame};
use super::item::{Cell, Item};
use crate::code::stack_effect::StackEffect;
use crate::code::{self, Operand, Order};
use crate::scope::{ArrayId, RangeId};

impl<'a> Analysis<'a> {
    /// An instruction without an arm here is rejected, unless its [`StackEffect`] involves only scalars.
    pub fn apply(&mut self, order: Order) -> VerifyResult {
        use Order::*;
        match order {
            LoadAddress { level, offset } => self.load_address((level, offset)),
            LoadValue { level, offset } => self.load_value((level, offset)),
            LoadIndirect { level, offset } => {
                self.load_value((level, offset))?;
                self.apply(Dereference)
            }
            StoreDirect { level, offset } => self.store_direct((level, offset)),
            Dereference => self.pop_address(1).map(|_| self.push(Item::Number)),
            Store => self.pop_values(1).and_then(|()| self.pop_address(1)).map(drop),
            Read(_) => self.pop_address(1).map(drop),
            Offset(cells) => self.offset_address(cells),
            IndexCell(array) | Index(array) => self.apply_index(array),
            LoadBlock(cells) => self.pop_address(cells).map(|_| self.push(Item::Block(cells))),
            CopyBlock(cells) => {
                self.pop_address(cells)?;
                self.pop_address(cells).map(|target| self.mark_escaping(target))
            }

            Mark(routine) => self.find_callee(routine).map(|_| self.push(Item::Mark(Some(routine)))),
            OpenMark => {
                self.push(Item::Mark(None));
                Ok(())
            }
            LoadRoutine { routine, signature } => self.load_routine(routine, signature),
            CallPassed(signature) => self.apply_indirect_call(signature),
            Call(distance) => self.apply_call(distance),
            UpdateDisplay { caller, .. } if caller == self.frame.level => Ok(()),
            UpdateDisplay { .. } => self.report_inconclusive(Reason::BadDisplay),

            Literal(_, value) => {
                self.push(Item::Constant(value));
                Ok(())
            }
            Duplicate => self.pop_value().map(|item| [item; 2].into_iter().for_each(|item| self.push(item))),
            Swap => {
                [self.pop_value()?, self.pop_value()?].into_iter().for_each(|item| self.push(item));
                Ok(())
            }
            Pop(cells) => (0..cells).try_for_each(|_| self.pop_cell().map(drop)),
            Float(depth) => self.apply_float(depth),

            LoadReal(index) if self.program.real(index).is_none() => Err(Reason::BadOperand),
            CheckCase { low, high } if low > high => Err(Reason::BadOperand),
            CheckRange(range) if !self.is_valid_range(range) => Err(Reason::BadOperand),
            WriteText(start) | WriteTextField(start) if start > self.program.texts.len() => {
                Err(Reason::BadOperand)
            }
            Service(code::Service::Text { start, length })
                if start as usize + usize::from(length) > self.program.texts.len() =>
            {
                Err(Reason::BadOperand)
            }

            Service(service) => self.apply_runtime_call(service),
            _ => match order.stack_effect() {
                StackEffect::Compute(operand_count, _) => self.compute(operand_count),
                StackEffect::Consume(operand_count) => self.pop_values(operand_count),
                StackEffect::Store(_) | StackEffect::Special => Err(Reason::BadOperand),
            },
        }
    }

    fn load_address(&mut self, cell @ (level, offset): Cell) -> VerifyResult {
        let extent = match self.content(cell)? {
            Content::Variable { extent, .. } => extent,
            Content::Temporary if level == self.frame.level => {
                self.address_taken.insert(offset);
                1
            }
            // A record without fields has no cells, so its address may be that of anything, or the frame's end.
            _ if offset <= self.frame_at(level)?.size => 0,
            _ => return Err(Reason::OutsideFrame),
        };
        self.push(Item::Address { cell: Some(cell), extent });
        Ok(())
    }

    fn load_value(&mut self, cell @ (level, offset): Cell) -> VerifyResult {
        let item = match self.content(cell)? {
            Content::Reference { extent } => Item::Address { cell: None, extent },
            Content::LetterReference => Item::Letter,
            Content::Routine(signature) => Item::Routine(signature),
            Content::Temporary if level == self.frame.level && self.state.addresses.contains_key(&offset) => {
                self.address_holders.insert(offset, self.address);
                self.state.addresses[&offset]
            }
            Content::Variable { .. } | Content::Temporary => Item::Number,
            Content::Forbidden => self.check_non_variable_access(cell).map(|()| Item::Number)?,
        };
        self.push(item);
        Ok(())
    }

    /// Only a temporary retains the type of an address, which `with` needs for its record.
    fn store_direct(&mut self, cell @ (level, offset): Cell) -> VerifyResult {
        let value = self.pop_value()?;
        match self.content(cell)? {
            Content::Variable { .. } => return Ok(()),
            Content::Temporary if level == self.frame.level => {}
            Content::Temporary
            | Content::Reference { .. }
            | Content::LetterReference
            | Content::Routine(_) => {
                return self.report_inconclusive(Reason::OutsideVariable);
            }
            Content::Forbidden => return self.check_non_variable_access(cell),
        }
        self.charge(self.state.addresses.len())?;
        self.mark_escaping(value);
        let addresses = Rc::make_mut(&mut self.state.addresses);
        match value {
            Item::Address { extent, .. } => addresses.insert(offset, Item::Address { cell: None, extent }),
            Item::Letter => addresses.insert(offset, value),
            _ => addresses.remove(&offset),
        };
        Ok(())
    }

    /// A cell of the block mark can be read and written, though not by native code.
    fn check_non_variable_access(&mut self, (level, offset): Cell) -> VerifyResult {
        if offset < self.frame_at(level)?.size {
            self.report_inconclusive(Reason::OutsideVariable)
        } else {
            Err(Reason::OutsideFrame)
        }
    }

    fn report_inconclusive(&mut self, reason: Reason) -> VerifyResult {
        self.report(reason);
        Ok(())
    }

    fn is_valid_range(&self, range: RangeId) -> bool {
        self.program.tables.ranges.get(range.0 as usize).is_some_and(|range| range.low <= range.high)
    }

    fn apply_index(&mut self, array: ArrayId) -> VerifyResult {
        let array = self.program.tables.arrays.get(array.0 as usize).filter(|array| array.low <= array.high);
        let array = array.ok_or(Reason::BadOperand)?;
        let last = usize::try_from(array.high.abs_diff(array.low)).unwrap_or(usize::MAX);
        self.pop_values(1)?;
        self.offset_address(last.saturating_mul(array.element_size))
    }

    /// Adds at most `cells` to the address on top of the stack.
    fn offset_address(&mut self, cells: usize) -> VerifyResult {
        let base = self.pop_value()?;
        let extent = self.require_address(base, cells).saturating_sub(cells);
        self.mark_escaping(base);
        self.push(Item::Address { cell: None, extent });
        Ok(())
    }

    fn apply_runtime_call(&mut self, service: code::Service) -> VerifyResult {
        let (operands, result) = service.effect(&self.program.tables).ok_or(Reason::BadOperand)?;
        for operand in operands.into_iter().rev() {
            match operand {
                Operand::Address(cells) => {
                    self.pop_address(cells).map(|address| self.mark_escaping(address))?
                }
                Operand::String => self.pop_expecting(Item::String)?,
                Operand::Letter => self.pop_expecting(Item::Letter)?,
                _ => self.pop_values(operand.values())?,
            }
        }
        let item = match result {
            Some(Operand::Address(extent)) => Item::Address { cell: None, extent },
            Some(Operand::String) => Item::String,
            Some(Operand::Letter) => Item::Letter,
            Some(Operand::Block(cells)) => Item::Block(cells),
            _ => Item::Number,
        };
        (0..result.map_or(0, Operand::values)).for_each(|_| self.push(item));
        Ok(())
    }

    pub fn pop_expecting(&mut self, expected: Item) -> VerifyResult {
        if self.pop_value()? == expected { Ok(()) } else { self.report_inconclusive(Reason::NoAddress) }
    }

    fn apply_float(&mut self, depth: usize) -> VerifyResult {
        let above: Vec<_> = (0..depth).map(|_| self.pop_cell()).collect::<VerifyResult<_>>()?;
        self.charge(depth)?;
        self.compute(1)?;
        above.into_iter().rev().for_each(|item| self.push(item));
        Ok(())
    }

    fn compute(&mut self, operands: usize) -> VerifyResult {
        self.pop_values(operands).map(|()| self.push(Item::Number))
    }

    pub fn frame_at(&self, level: u16) -> VerifyResult<&'a Frame<'a>> {
        self.visible.get(usize::from(level).wrapping_sub(1)).copied().ok_or(Reason::OutsideFrame)
    }

    fn content(&self, (level, offset): Cell) -> VerifyResult<Content> {
        Ok(self.frame_at(level)?.content(offset))
    }

    pub fn push(&mut self, item: Item) {
        self.state.stack = self.flow.stacks.push(self.state.stack, item, item.cells());
        self.flow.max_depth = self.flow.max_depth.max(self.state.stack.cells);
    }

    pub fn pop(&mut self) -> VerifyResult<Item> {
        let item;
        (item, self.state.stack) = self.flow.stacks.pop(self.state.stack).ok_or(Reason::Underflow)?;
        Ok(item)
    }

    /// Pops an item of one cell, which may be dead.
    pub fn pop_cell(&mut self) -> VerifyResult<Item> {
        self.charge(1)?;
        Some(self.pop()?).filter(|&item| item.is_value() || item == Item::Dead).ok_or(Reason::Underflow)
    }

    pub fn pop_value(&mut self) -> VerifyResult<Item> {
        Some(self.pop()?).filter(|item| item.is_value()).ok_or(Reason::Underflow)
    }

    pub fn pop_values(&mut self, count: usize) -> VerifyResult {
        (0..count).try_for_each(|_| self.pop_value().map(drop))
    }

    fn pop_address(&mut self, cells: usize) -> VerifyResult<Item> {
        let address = self.pop_value()?;
        self.require_address(address, cells);
        Ok(address)
    }

    /// Checks that `item` is an address with an extent of at least `cells`. Returns the extent, or 0 after a violation.
    pub fn require_address(&mut self, item: Item, cells: usize) -> usize {
        match item {
            Item::Address { extent, .. } if cells <= extent => return extent,
            Item::Address { .. } => self.report(Reason::OutsideVariable),
            _ => self.report(Reason::NoAddress),
        }
        0
    }

    /// Records that the address `item` is passed on in a way that the analysis does not track.
    pub fn mark_escaping(&mut self, item: Item) {
        if let Item::Address { cell: Some(cell), .. } = item {
            self.flow.escaping.insert(cell);
        }
    }
}
