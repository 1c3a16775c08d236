//! Runtime calls and I/O: calls of Rust helpers, and inline code for the simplest operations.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{AbiParam, InstBuilder, MemFlagsData, Value, types};
use cranelift_module::Module;

use super::memory::{Address, CELL_BYTES};
use super::{CodeGenerator, Slot};
use crate::code::{Operand, Order, Service};
use crate::scope::PointerId;
use crate::vm::jit::runtime;
use crate::vm::library::{heap, sets};

impl CodeGenerator<'_> {
    pub(super) fn generate_runtime_call(&mut self, runtime_call: Service) -> Option<()> {
        match runtime_call {
            Service::Nil => self.stack.push(Slot::Constant(heap::NIL)),
            Service::Named { value, .. } => self.stack.push(Slot::Constant(value.into())),
            Service::Follow(ty) => self.generate_dereference(ty)?,
            _ if sets::serves(runtime_call) => self.generate_set_operation(runtime_call)?,
            _ => self.generate_string_operation(runtime_call)?,
        }
        Some(())
    }

    fn generate_dereference(&mut self, ty: PointerId) -> Option<()> {
        let (pointer, areas) = (self.pop_integer()?, self.addresses.areas);
        let offset_count =
            (areas.heap_end - areas.heap_start).saturating_sub(self.plan.program.tables[ty].cells);
        let low_half = self.b.ins().ireduce(types::I32, pointer);
        let heap_offset = self.b.ins().uextend(types::I64, low_half);
        let key_offset = self.b.ins().iadd_imm_s(heap_offset, -1);
        let is_outside =
            self.b.ins().icmp_imm_s(IntCC::UnsignedGreaterThanOrEqual, key_offset, offset_count as i64);
        self.exit_if(is_outside);
        let variable = self.pointer(Address::in_heap(heap_offset), 0)?;
        let key = self.b.ins().load(types::I64, MemFlagsData::trusted(), variable, -CELL_BYTES as i32);
        let expected = self.b.ins().iadd_imm_s(pointer, heap::key_offset(ty));
        let differs = self.b.ins().icmp(IntCC::NotEqual, key, expected);
        self.exit_if(differs);
        self.stack.push(Slot::Address(Address::in_heap(heap_offset)));
        Some(())
    }

    /// Emits a call of the runtime library for the current instruction.
    pub(super) fn emit_runtime_call(&mut self, runtime_call: Service) -> Option<()> {
        self.set_checkpoint_before_order()?;
        let (taken, given) = runtime_call.effect(&self.plan.program.tables)?;
        let operands = self.stack.split_off(self.stack.len().checked_sub(taken.len())?);
        let result = self.call_library(&operands)?;
        self.stack.extend(given.map(|given| match given {
            Operand::Block(cells) => Slot::Stored(cells),
            _ => Slot::Value(self.b.ins().load(types::I64, MemFlagsData::trusted(), result, 0)),
        }));
        self.set_checkpoint(self.pc + 1);
        Some(())
    }

    /// The library works on the store, so the `operands` are spilled. Returns the native address of its result.
    pub(super) fn call_library(&mut self, operands: &[Slot]) -> Option<Value> {
        let Order::Service(runtime_call) = &self.plan.program.orders[self.pc] else { return None };
        let first = self.stack_pointer(self.depth());
        for (cell, &slot) in (0..).zip(operands) {
            let value = self.value(slot, types::I64)?;
            self.b.ins().store(MemFlagsData::trusted(), value, first, cell * CELL_BYTES as i32);
        }
        let base = self.get_cell_index(self.own_frame());
        let cells = self.routine.frame.size + self.depth() + operands.len();
        let top = self.b.ins().iadd_imm_s(base, cells as i64 - 1);
        let arguments = [self.context(), self.constant(&raw const *runtime_call as i64), top];
        let has_failed = self.call_helper(runtime::execute_runtime_call as *const (), &arguments, true)?;
        self.exit_if(has_failed);
        Some(first)
    }

    pub(super) fn generate_io(&mut self, order: Order) -> Option<()> {
        self.set_checkpoint_before_order()?;
        let operands = self.stack.split_off(self.stack.len().checked_sub(order.cells_written())?);
        let mut arguments =
            vec![self.context(), self.constant(&raw const self.plan.program.orders[self.pc] as i64)];
        for slot in operands.into_iter().chain(std::iter::repeat(Slot::Constant(0))).take(3) {
            arguments.push(self.value(slot, types::I64)?);
        }
        let result = Slot::Value(self.call_helper(runtime::execute_io as *const (), &arguments, true)?);
        self.exit_if_helper_failed();
        match order {
            Order::Read(_) => {
                let variable = self.pop_address()?;
                self.write(variable, result)?;
            }
            Order::Standard(_) => self.stack.push(result),
            _ => {}
        }
        self.set_checkpoint(self.pc + 1);
        Some(())
    }

    /// Calls a function of `runtime`. All its parameters, and its result if it has one, have 64 bits.
    pub(super) fn call_helper(
        &mut self,
        helper: *const (),
        arguments: &[Value],
        has_result: bool,
    ) -> Option<Value> {
        let mut signature = self.module.make_signature();
        signature.params.resize(arguments.len(), AbiParam::new(types::I64));
        signature.returns.resize(has_result.into(), AbiParam::new(types::I64));
        let (signature, helper) = (self.b.import_signature(signature), self.constant(helper as i64));
        let call = self.b.ins().call_indirect(signature, helper, arguments);
        self.b.inst_results(call).first().copied()
    }
}
