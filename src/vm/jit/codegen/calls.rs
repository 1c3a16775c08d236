//! Entering a unit, calling routines, and returning.
//!
//! A native call writes no block mark. Only if the callee exits does its caller write one, while unwinding.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{BlockArg, FuncRef, InstBuilder, MemFlagsData, Value, types};
use cranelift_module::Module;

use super::memory::{Address, MAX_INLINE_COPY_CELLS};
use super::side_exits::Call;
use super::{CodeGenerator, Progress, Slot, Unit, register_type, result_type, takes_static_link};
use crate::code::Order;
use crate::code::verify::Item;
use crate::scope::{EntryId, SignatureId, Type};
use crate::vm::jit::plan::RoutinePlan;
use crate::vm::jit::runtime::{self, Context};
use crate::vm::machine::{ROUTINE_BITS, mark};

impl CodeGenerator<'_> {
    pub(super) fn prologue(&mut self, parameters: &[Value]) -> Option<()> {
        let (store, level) = (self.constant(self.addresses.store as i64), self.routine.frame.level);
        self.frames.extend([(level, parameters[0]), (1, store)]);
        self.choose_cached();
        if let Unit::Routine(_) = self.unit {
            self.set_up_frame(&parameters[2..])?;
            self.find_outer_frames()?;
        } else {
            self.find_outer_frames()?;
            let always: Vec<_> =
                self.cached.iter().filter(|(_, cached)| cached.always).map(|(&cell, _)| cell).collect();
            always.into_iter().try_for_each(|cell| self.fill_register(cell))?;
            self.load_stack();
        }
        self.reconcile_steps(self.range.start);
        self.enter_block(None, self.range.start)
    }

    /// Stores the arguments, and clears the result and the variables.
    fn set_up_frame(&mut self, mut arguments: &[Value]) -> Option<()> {
        let (routine, level) = (self.routine, self.routine.frame.level);
        if takes_static_link(routine) {
            let link = *arguments.split_off_first()?;
            self.frames.insert(level - 1, link);
            if routine.has_inner_routines {
                self.write(
                    Address::of((level, mark::STATIC_LINK)),
                    Slot::Address(Address::of((level - 1, 0))),
                )?;
            }
        }
        for cached in self.cached.values().copied().filter(|cached| cached.always).collect::<Vec<_>>() {
            let zero = self.value(Slot::Constant(0), cached.ty)?;
            self.b.def_var(cached.variable, zero);
        }
        for ((offset, _), &argument) in routine.register_parameters().zip(arguments) {
            self.write(Address::of((level, offset)), Slot::Value(argument))?;
        }
        if routine.frame.is_function {
            self.write(Address::of((level, mark::RESULT)), Slot::Constant(0))?;
        }
        let locals = self.plan.program.tables[routine.frame.block].parameter_size..routine.frame.size;
        if locals.len() < MAX_INLINE_COPY_CELLS {
            return locals
                .into_iter()
                .try_for_each(|offset| self.write(Address::of((level, offset)), Slot::Constant(0)));
        }
        let (first, count) = (
            self.pointer(Address::of((level, locals.start)), locals.len())?,
            self.constant(locals.len() as i64),
        );
        self.call_helper(runtime::clear as *const (), &[first, count], false);
        Some(())
    }

    /// Follows the static links to the outermost frame that the code uses.
    fn find_outer_frames(&mut self) -> Option<()> {
        let (program, tables) = (self.plan.program, &self.plan.program.tables);
        let of_callees = program.orders[self.range.clone()].iter().filter_map(|order| match *order {
            Order::Mark(routine) | Order::LoadRoutine { routine, .. } => {
                self.plan.callee(routine).map(|callee| callee.frame.level - 1)
            }
            _ => None,
        });
        let on_stack =
            self.routine.flow.items_at(self.range.start).into_iter().filter_map(|item| match item {
                Item::Address { cell, .. } => cell,
                _ => None,
            });
        let cells = self.plan.cells_used(self.range.clone()).into_iter().chain(on_stack);
        let levels = cells.map(|(level, _)| level).chain(of_callees);
        let outermost = levels.filter(|&level| level > 1).min().unwrap_or(self.routine.frame.level);
        for level in (outermost..self.routine.frame.level).rev() {
            if !self.frames.contains_key(&level) {
                let link = self.load(types::I64, Address::of((level + 1, mark::STATIC_LINK)))?;
                let base =
                    self.bounded(link, tables[tables.enclosing(self.routine.frame.block, level)].size)?;
                let frame = self.cell_pointer(base);
                self.frames.insert(level, frame);
            }
        }
        Some(())
    }

    /// The caller makes sure that the callee's frame and stack fit, so a routine without calls checks nothing.
    pub(super) fn mark(&mut self, routine: EntryId) -> Option<Progress> {
        let Some(callee) = self.plan.callee(routine).filter(|callee| self.can_fit(callee)) else {
            self.emit_side_exit();
            return Some(Progress::Exited);
        };
        self.check_stack_overflow(self.depth(), callee);
        self.stack.push(Slot::Mark(Some(routine)));
        Some(Progress::Continues)
    }

    fn can_fit(&self, callee: &RoutinePlan<'_>) -> bool {
        callee.cells_needed() <= self.addresses.areas.stack_end
    }

    fn check_stack_overflow(&mut self, at: usize, callee: &RoutinePlan<'_>) {
        let end = self.stack_pointer(at + callee.cells_needed());
        let limit = self.context_field(offset_of!(Context, limit));
        let is_too_far = self.b.ins().icmp(IntCC::UnsignedGreaterThan, end, limit);
        self.exit_if(is_too_far);
        self.exit_if_out_of_fuel();
    }

    pub(super) fn call(&mut self) -> Option<()> {
        let (Some(routine), given) = self.take_arguments()? else { return None };
        let (callee, at) = (self.plan.callee(routine)?, self.depth());
        let (fuel, outer) = (self.charge(self.uncharged), callee.frame.level - 1);
        self.emit_deferred_loads()?;
        self.spill_possible_addresses()?;
        let results = self.enter(callee, fuel, self.frames.get(&outer).copied(), &given)?;
        let (routine, static_link) =
            (Slot::Constant(routine.0.into()), Slot::Address(Address::of((outer, 0))));
        self.resume_after_call(&results, Call { routine, static_link, at });
        Some(())
    }

    pub(super) fn load_routine(&mut self, routine: EntryId) -> Option<()> {
        let static_link =
            self.value(Slot::Address(Address::of((self.plan.program.tables[routine].level, 0))), types::I64)?;
        let shifted = self.b.ins().ishl_imm_s(static_link, i64::from(ROUTINE_BITS));
        let passed = self.b.ins().iadd_imm_s(shifted, i64::from(routine.0));
        self.stack.push(Slot::Value(passed));
        Some(())
    }

    /// Only the routines that the program passes are possible targets, so each gets a direct call, which may be inlined.
    pub(super) fn call_passed(&mut self, signature: SignatureId) -> Option<()> {
        const MAX_CALLEES: usize = 32;
        let (passed, (_, given)) = (self.pop_integer()?, self.take_arguments()?);
        let number = self.b.ins().band_imm_s(passed, i64::from(u32::MAX));
        let (static_link, at) = (self.b.ins().ushr_imm_s(passed, i64::from(ROUTINE_BITS)), self.depth());
        let (plan, tables, fuel) = (self.plan, &self.plan.program.tables, self.charge(self.uncharged));
        self.emit_deferred_loads()?;
        self.spill_possible_addresses()?;
        let result = tables[signature]
            .result
            .filter(|ty| !ty.is_structured())
            .map(|ty| register_type(ty == Type::Real));
        let (types, done): (Vec<_>, _) =
            ([types::I64].into_iter().chain(result).collect(), self.b.create_block());
        let results: Vec<_> = types.iter().map(|&ty| self.b.append_block_param(done, ty)).collect();
        let callees: Vec<_> =
            plan.passed(signature).filter(|callee| self.can_fit(callee)).take(MAX_CALLEES).collect();
        for callee in callees {
            let (this, others) = (self.b.create_block(), self.b.create_block());
            let is_callee = self.b.ins().icmp_imm_s(IntCC::Equal, number, i64::from(callee.frame.entry.0));
            self.b.ins().brif(is_callee, this, &[], others, &[]);
            self.b.switch_to_block(this);
            self.check_stack_overflow(at, callee);
            let outer = self.bounded(static_link, tables[tables[callee.frame.block].parent].size)?;
            let outer = self.cell_pointer(outer);
            let returned = self
                .enter(callee, fuel, Some(outer), &given)
                .filter(|returned| returned.len() == types.len())?;
            let typed = returned
                .into_iter()
                .zip(&types)
                .map(|(value, &ty)| self.value(Slot::Value(value), ty).map(BlockArg::Value));
            let arguments: Vec<_> = typed.collect::<Option<_>>()?;
            self.b.ins().jump(done, &arguments);
            self.b.switch_to_block(others);
        }
        self.emit_side_exit();
        self.b.switch_to_block(done);
        self.resume_after_call(
            &results,
            Call { routine: Slot::Value(number), static_link: Slot::Value(static_link), at },
        );
        Some(())
    }

    /// Writes the pending operands to the stack before a call, where the heap looks for addresses of disposed variables.
    fn spill_possible_addresses(&mut self) -> Option<()> {
        if !self.plan.has_dispose {
            return Some(());
        }
        let mut depth = 0;
        for slot in self.stack.clone() {
            if !matches!(slot, Slot::Constant(_) | Slot::Mark(_) | Slot::Stored(_)) {
                let (value, pointer) = (self.value(slot, types::I64)?, self.stack_pointer(depth));
                self.b.ins().store(MemFlagsData::trusted(), value, pointer, 0);
            }
            depth += slot.cells();
        }
        Some(())
    }

    /// Pops a block mark, and returns its routine and those of the arguments above it that go in registers.
    fn take_arguments(&mut self) -> Option<(Option<EntryId>, Vec<Slot>)> {
        let position = self.stack.iter().rposition(|slot| matches!(slot, Slot::Mark(_)))?;
        let mut pushed = self.stack.split_off(position).into_iter();
        let Slot::Mark(routine) = pushed.next()? else { return None };
        Some((routine, pushed.filter(|slot| !matches!(slot, Slot::Stored(_))).collect()))
    }

    /// Returns the fuel that is left, and a function's result.
    fn enter(
        &mut self,
        callee: &RoutinePlan<'_>,
        fuel: Value,
        outer: Option<Value>,
        given: &[Slot],
    ) -> Option<Vec<Value>> {
        let mut arguments = vec![self.stack_pointer(self.depth()), fuel];
        if takes_static_link(callee) {
            arguments.push(outer?);
        }
        for (&slot, (_, is_real)) in given.iter().zip(callee.register_parameters()) {
            arguments.push(self.value(slot, register_type(is_real))?);
        }
        let function = self.get_function_ref(callee.frame.entry)?;
        let call = self.b.ins().call(function, &arguments);
        Some(self.b.inst_results(call).to_vec())
    }

    fn resume_after_call(&mut self, results: &[Value], call: Call) {
        self.b.def_var(self.fuel, results[0]);
        self.stack.extend(results.get(1).map(|&result| Slot::Value(result)));
        self.set_checkpoint(self.pc + 1);
        self.checkpoint.call = Some(call);
        self.exit_if_out_of_fuel();
        self.set_checkpoint(self.pc + 1);
    }

    fn get_function_ref(&mut self, routine: EntryId) -> Option<FuncRef> {
        if !self.callees.declared.contains_key(&routine) {
            let signature = Unit::Routine(routine).signature(self.plan, self.module);
            let id = self.module.declare_anonymous_function(&signature).ok()?;
            self.callees.declared.insert(routine, id);
            self.callees.undefined.push((routine, id));
        }
        Some(self.module.declare_func_in_func(self.callees.declared[&routine], self.b.func))
    }

    pub(super) fn return_to_caller(&mut self) -> Option<()> {
        let mut results = vec![self.charge(self.uncharged)];
        if self.routine.frame.is_function {
            let result = self.content(Address::of((self.routine.frame.level, mark::RESULT)));
            results.push(self.value(result, result_type(self.plan, self.routine))?);
        }
        self.b.ins().return_(&results);
        Some(())
    }
}
