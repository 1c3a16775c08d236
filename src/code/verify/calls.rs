//! Verifying a call: its block mark, the arguments that the callee declares, and the display update after it.

use super::Reason;
use super::dataflow::{Analysis, VerifyResult};
use super::frame::{Frame, count_argument_values};
use super::item::Item;
use crate::code::Order;
use crate::scope::{EntryId, Parameter, SignatureId, Type};

impl<'a> Analysis<'a> {
    pub fn find_callee(&self, routine: EntryId) -> VerifyResult<&'a Frame<'a>> {
        let entry = self.program.tables.entries.get(routine.0 as usize).ok_or(Reason::BadCallee)?;
        let callee = self.frames.of_block(entry.block).filter(|frame| frame.entry == routine);
        let is_visible = |parent: &Frame<'_>| {
            self.frame_at(parent.level).is_ok_and(|visible| visible.block == parent.block)
        };
        callee.filter(|callee| self.frames.parent(callee).is_some_and(is_visible)).ok_or(Reason::BadCallee)
    }

    pub fn apply_call(&mut self, distance: usize) -> VerifyResult {
        let cells_before = self.state.stack.cells;
        let (routine, arguments) = self.pop_arguments()?;
        let (callee, cells) =
            (self.find_callee(routine.ok_or(Reason::BadCall)?)?, cells_before - self.state.stack.cells);
        if cells != self.program.tables[callee.block].parameter_size || cells.checked_sub(1) != Some(distance)
        {
            return Err(Reason::BadCall);
        }
        self.check_arguments(arguments, parameters_of(callee));
        self.apply_return(callee.level, callee.is_function);
        Ok(())
    }

    pub fn load_routine(&mut self, routine: EntryId, id: SignatureId) -> VerifyResult {
        let (callee, tables) = (self.find_callee(routine)?, &self.program.tables);
        let signature = tables.signatures.get(id.0 as usize).ok_or(Reason::BadOperand)?;
        self.charge(signature.parameters.len())?;
        let has_result = signature.result.is_some_and(|ty| !ty.is_structured());
        if !parameters_of(callee).eq(signature.parameters.iter().copied()) || callee.is_function != has_result
        {
            self.report(Reason::Undeclared);
        }
        self.push(Item::Routine(id));
        Ok(())
    }

    pub fn apply_indirect_call(&mut self, id: SignatureId) -> VerifyResult {
        const TOP_LEVEL: u16 = 2;
        let signature = self.program.tables.signatures.get(id.0 as usize).ok_or(Reason::BadOperand)?;
        self.pop_expecting(Item::Routine(id))?;
        let (None, arguments) = self.pop_arguments()? else { return Err(Reason::BadCall) };
        self.charge(signature.parameters.len())?;
        self.check_arguments(arguments, signature.parameters.iter().copied());
        self.apply_return(TOP_LEVEL, signature.result.is_some_and(|ty| !ty.is_structured()));
        Ok(())
    }

    /// Returns the callee of the block mark, and the arguments in reverse order.
    fn pop_arguments(&mut self) -> VerifyResult<(Option<EntryId>, Vec<Item>)> {
        let mut arguments = Vec::new();
        loop {
            self.charge(1)?;
            match self.pop().or(Err(Reason::BadCall))? {
                Item::Mark(routine) => return Ok((routine, arguments)),
                argument => arguments.push(argument),
            }
        }
    }

    fn check_arguments(&mut self, mut arguments: Vec<Item>, parameters: impl Iterator<Item = Parameter>) {
        for Parameter { ty, by_reference, .. } in parameters {
            let (size, values) = (self.program.tables.size_of(ty), count_argument_values(ty, by_reference));
            for _ in 0..values.max(1) {
                let Some(argument) = arguments.pop() else { return self.report(Reason::Undeclared) };
                let fits = match ty {
                    Type::Routine(signature) if !by_reference => argument == Item::Routine(signature),
                    Type::Letter if by_reference => argument == Item::Letter,
                    _ if values == 0 => argument == Item::Block(size),
                    _ => argument.is_value(),
                };
                if !fits {
                    self.report(Reason::Undeclared);
                }
                if by_reference && ty != Type::Letter {
                    self.require_address(argument, size);
                    self.mark_escaping(argument);
                }
            }
        }
        if !arguments.is_empty() {
            self.report(Reason::Undeclared);
        }
    }

    /// The callee has overwritten the display from its own `level` up.
    fn apply_return(&mut self, level: u16, has_result: bool) {
        let restored_above = match self.program.orders.get(self.address + 1) {
            Some(&Order::UpdateDisplay { callee, .. }) => callee,
            _ => self.frame.level,
        };
        if level <= restored_above.min(self.frame.level) {
            self.report(Reason::BadDisplay);
        }
        if has_result {
            self.push(Item::Number);
        }
    }
}

fn parameters_of<'f>(routine: &'f Frame<'_>) -> impl Iterator<Item = Parameter> + 'f {
    routine.parameters().iter().copied().map(Parameter::from)
}
