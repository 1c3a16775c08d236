//! Basic blocks and the jumps between them.

use std::collections::BTreeMap;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Value, types};
use cranelift_frontend::{Switch, Variable};

use super::memory::Address;
use super::{CodeGenerator, Slot, Unit};
use crate::code::Order;
use crate::code::verify::Item;

impl CodeGenerator<'_> {
    pub(super) fn begin_block(&mut self, start: usize) {
        let (block, uncharged) = self.blocks[&start];
        self.b.switch_to_block(block);
        self.restore_stack_shape(start, |t, position| {
            let variable = t.get_stack_variable(position);
            t.b.use_var(variable)
        });
        (self.pc, self.uncharged) = (start, uncharged);
        self.set_checkpoint(start);
    }

    /// Takes the stack with which the interpreter has entered a region.
    pub(super) fn load_stack(&mut self) {
        self.restore_stack_shape(self.range.start, |t, _| {
            let pointer = t.stack_pointer(t.depth());
            t.b.ins().load(types::I64, MemFlagsData::trusted(), pointer, 0)
        });
    }

    fn restore_stack_shape(&mut self, address: usize, unknown: impl Fn(&mut Self, usize) -> Value) {
        self.stack.clear();
        for (position, item) in self.routine.flow.items_at(address).into_iter().enumerate() {
            let slot = match item {
                Item::Constant(value) => Slot::Constant(value),
                Item::Dead => Slot::Constant(0),
                Item::Address { cell: Some(cell), .. } => Slot::Address(Address::of(cell)),
                Item::Mark(routine) => Slot::Mark(routine),
                Item::Block(cells) => Slot::Stored(cells),
                _ => Slot::Value(unknown(self, position)),
            };
            self.stack.push(slot);
        }
    }

    fn get_stack_variable(&mut self, position: usize) -> Variable {
        while self.stack_variables.len() <= position {
            self.stack_variables.push(self.b.declare_var(types::I64));
        }
        self.stack_variables[position]
    }

    /// Translates an instruction that ends its block.
    pub(super) fn jump(&mut self, order: Order) -> Option<()> {
        let next = self.pc + 1;
        match order {
            Order::Jump(target) => self.thread_jump(target),
            Order::JumpIfFalse(target) => {
                if let Some(Slot::Constant(value)) =
                    self.stack.pop_if(|slot| matches!(slot, Slot::Constant(_)))
                {
                    return self.jump_to(if value == 0 { target } else { next });
                }
                let condition = self.pop_condition()?;
                self.branch(condition, |t| t.jump_to(next), |t| t.jump_to(target))
            }
            Order::ForUp(exit) => self.start_for(IntCC::SignedLessThanOrEqual, exit),
            Order::ForDown(exit) => self.start_for(IntCC::SignedGreaterThanOrEqual, exit),
            Order::NextUp(body) => self.step_for(IntCC::SignedLessThan, 1, body),
            Order::NextDown(body) => self.step_for(IntCC::SignedGreaterThan, -1, body),
            Order::Switch(table) => {
                let (entries, otherwise) = self.plan.program.case_table(table);
                self.switch(entries.collect(), otherwise)
            }
            Order::JumpIndexed { low, length } => {
                let after_table = next + length as usize;
                self.switch((low.into()..).zip(next..after_table).collect(), Some(after_table))
            }
            Order::ExitProcedure | Order::ExitFunction if matches!(self.unit, Unit::Routine(_)) => {
                self.return_to_caller()
            }
            _ => {
                self.emit_side_exit();
                Some(())
            }
        }
    }

    /// Like [`CodeGenerator::jump_to`], but a conditional jump at `target` is translated right here.
    ///
    /// The paths of a short circuit meet at such a jump. Duplicating it keeps their booleans out of registers.
    pub(super) fn thread_jump(&mut self, target: usize) -> Option<()> {
        let is_in_same_loops = self
            .call_free_loops
            .iter()
            .all(|(orders, _)| orders.contains(&target) == orders.contains(&self.pc));
        match self.plan.program.orders.get(target) {
            Some(&order @ Order::JumpIfFalse(_))
                if (self.pc + 1..self.range.end).contains(&target) && is_in_same_loops =>
            {
                (self.pc, self.uncharged) = (target, self.uncharged + 1);
                self.jump(order)
            }
            _ => self.jump_to(target),
        }
    }

    /// Ends the block with a jump. A backward jump checks the fuel first.
    pub(super) fn jump_to(&mut self, target: usize) -> Option<()> {
        self.emit_deferred_loads()?;
        if !self.range.contains(&target) {
            self.set_checkpoint(target);
            self.emit_side_exit();
            return Some(());
        }
        self.reconcile_steps(target);
        if target <= self.pc {
            self.set_checkpoint(target);
            self.exit_if_out_of_fuel();
        }
        self.enter_block(Some(self.pc), target)
    }

    /// The first jump to a block fixes the count of uncharged steps at its entry. Later ones charge the difference.
    pub(super) fn reconcile_steps(&mut self, target: usize) {
        let &mut (_, expected) = self.blocks.entry(target).or_insert_with(|| {
            self.pending_blocks.push(target);
            (self.b.create_block(), self.uncharged)
        });
        self.charge(self.uncharged - expected);
    }

    pub(super) fn charge(&mut self, steps: i64) -> Value {
        let before = self.b.use_var(self.fuel);
        let fuel = self.b.ins().iadd_imm_s(before, -steps);
        self.b.def_var(self.fuel, fuel);
        self.uncharged -= steps;
        fuel
    }

    pub(super) fn enter_block(&mut self, from: Option<usize>, target: usize) -> Option<()> {
        for (position, item) in self.routine.flow.items_at(target).into_iter().enumerate() {
            if item.is_unknown() {
                let (value, variable) =
                    (self.value(*self.stack.get(position)?, types::I64)?, self.get_stack_variable(position));
                self.b.def_var(variable, value);
            }
        }
        self.fill_loop_registers(from, target)?;
        self.b.ins().jump(self.blocks[&target].0, &[]);
        Some(())
    }

    /// Generates both successors of a conditional branch from the same state.
    fn branch(
        &mut self,
        condition: Value,
        if_true: impl FnOnce(&mut Self) -> Option<()>,
        if_false: impl FnOnce(&mut Self) -> Option<()>,
    ) -> Option<()> {
        self.emit_deferred_loads()?;
        let (true_block, false_block, before) =
            (self.b.create_block(), self.b.create_block(), (self.stack.clone(), self.uncharged));
        self.b.ins().brif(condition, true_block, &[], false_block, &[]);
        self.b.switch_to_block(true_block);
        if_true(self)?;
        (self.stack, self.uncharged) = before;
        self.b.switch_to_block(false_block);
        if_false(self)
    }

    fn start_for(&mut self, entry_condition: IntCC, exit: usize) -> Option<()> {
        self.emit_deferred_loads()?;
        let &[variable, first, last] = self.stack.last_chunk()?;
        let (first_value, last_value) = (self.value(first, types::I64)?, self.value(last, types::I64)?);
        let condition = self.b.ins().icmp(entry_condition, first_value, last_value);
        let enter = |t: &mut Self| {
            let variable = t.address(variable)?;
            t.write(variable, first)?;
            t.jump_to(t.pc + 1)
        };
        self.branch(condition, enter, |t| t.end_for(exit))
    }

    fn step_for(&mut self, has_more: IntCC, step: i64, body: usize) -> Option<()> {
        let &[variable, _, last] = self.stack.last_chunk()?;
        let variable = self.address(variable)?;
        let current = self.content(variable);
        let (current, last) = (self.value(current, types::I64)?, self.value(last, types::I64)?);
        let condition = self.b.ins().icmp(has_more, current, last);
        let again = |t: &mut Self| {
            let stepped = t.b.ins().iadd_imm_s(current, step);
            t.write(variable, Slot::Value(stepped))?;
            t.jump_to(body)
        };
        self.branch(condition, again, |t| t.end_for(t.pc + 1))
    }

    fn end_for(&mut self, exit: usize) -> Option<()> {
        self.stack.truncate(self.stack.len() - 3);
        self.jump_to(exit)
    }

    /// A value that has no label and no `otherwise` is left to the interpreter.
    fn switch(&mut self, labels: Vec<(i64, usize)>, otherwise: Option<usize>) -> Option<()> {
        let selector = self.pop_integer()?;
        self.emit_deferred_loads()?;
        // Counted from the lowest label, so that labels around zero still make one dense table.
        let lowest = labels.iter().map(|&(label, _)| label).min().unwrap_or(0);
        let selector = self.b.ins().iadd_imm_s(selector, lowest.wrapping_neg());
        let (mut switch, mut edges) = (Switch::new(), BTreeMap::new());
        let mut edge =
            |t: &mut Self, target: usize| *edges.entry(target).or_insert_with(|| t.b.create_block());
        for (label, target) in labels {
            let key = label.abs_diff(lowest).into();
            if !switch.entries().contains_key(&key) {
                switch.set_entry(key, edge(self, target));
            }
        }
        let default = match otherwise {
            Some(target) => edge(self, target),
            None => self.exit_block(),
        };
        switch.emit(&mut self.b, selector, default);
        let uncharged = self.uncharged;
        edges.into_iter().try_for_each(|(target, block)| {
            self.b.switch_to_block(block);
            self.uncharged = uncharged;
            self.jump_to(target)
        })
    }
}
