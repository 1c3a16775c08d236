//! Side exits from native code to the interpreter.
//!
//! Code that must exit goes back to the last checkpoint: the latest point since which nothing has been stored,
//! read or written. So all checks of one expression share one exit, and none of its temporaries need be live.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, BlockArg, InstBuilder, MemFlagsData, Value, types};

use super::memory::{Address, CELL_BYTES};
use super::{CodeGenerator, Slot};
use crate::vm::jit::runtime::Context;
use crate::vm::mark;

#[derive(Clone)]
pub(super) struct Checkpoint {
    pc: usize,
    stack: Vec<Slot>,
    fuel: Value,
    uncharged: i64,
    pub call: Option<Call>,
    exit: Option<Block>,
}

/// A call that has just ended, or exited.
#[derive(Clone, Copy)]
pub(super) struct Call {
    pub routine: Slot,
    pub static_link: Slot,
    /// The offset of its block mark above the frame.
    pub at: usize,
}

impl Checkpoint {
    pub fn new(pc: usize, fuel: Value) -> Checkpoint {
        Checkpoint { pc, stack: Vec::new(), fuel, uncharged: 0, call: None, exit: None }
    }
}

impl CodeGenerator<'_> {
    /// Records that the interpreter can resume at `pc`. No load may be deferred.
    pub(super) fn set_checkpoint(&mut self, pc: usize) {
        let (stack, fuel) = (self.stack.clone(), self.b.use_var(self.fuel));
        self.checkpoint = Checkpoint { stack, uncharged: self.uncharged, ..Checkpoint::new(pc, fuel) };
    }

    /// For an instruction that cannot be repeated: if it fails, the code exits at this instruction and passes
    /// its trap to the interpreter.
    pub(super) fn set_checkpoint_before_order(&mut self) -> Option<()> {
        self.emit_deferred_loads()?;
        self.uncharged -= 1;
        self.set_checkpoint(self.pc);
        self.uncharged += 1;
        Some(())
    }

    pub(super) fn emit_side_exit(&mut self) {
        let exit = self.exit_block();
        self.b.ins().jump(exit, &[]);
    }

    pub(super) fn exit_if(&mut self, condition: Value) {
        let (exit, next) = (self.exit_block(), self.b.create_block());
        self.b.ins().brif(condition, exit, &[], next, &[]);
        self.b.seal_block(next);
        self.b.switch_to_block(next);
    }

    pub(super) fn exit_if_out_of_fuel(&mut self) {
        let fuel = self.b.use_var(self.fuel);
        let is_out = self.b.ins().icmp_imm_s(IntCC::SignedLessThan, fuel, 0);
        self.exit_if(is_out);
    }

    pub(super) fn exit_if_helper_failed(&mut self) {
        let failed = self.context_field(offset_of!(Context, failed));
        self.exit_if(failed);
    }

    pub(super) fn exit_block(&mut self) -> Block {
        if let Some(exit) = self.checkpoint.exit {
            return exit;
        }
        let exit = self.cold_block();
        self.exits.push((exit, self.checkpoint.clone()));
        self.checkpoint.exit = Some(exit);
        exit
    }

    pub(super) fn emit_exits(&mut self) -> Option<()> {
        let common = self.cold_block();
        let [pc, depth, fuel] = [(); 3].map(|()| self.b.append_block_param(common, types::I64));
        for (exit, checkpoint) in std::mem::take(&mut self.exits) {
            self.b.switch_to_block(exit);
            let depth = self.write_stack(&checkpoint)?;
            let fuel = self.b.ins().iadd_imm_s(checkpoint.fuel, -checkpoint.uncharged);
            let arguments = [self.constant(checkpoint.pc as i64), self.constant(depth as i64), fuel];
            self.b.ins().jump(common, &arguments.map(BlockArg::Value));
        }

        // When a callee has exited, its callers follow one by one, and only it records the registers.
        let (record, unwind) = (self.cold_block(), self.cold_block());
        self.b.switch_to_block(common);
        let has_exited = self.context_field(offset_of!(Context, has_exited));
        self.b.ins().brif(has_exited, unwind, &[], record, &[]);

        self.b.switch_to_block(record);
        let base = self.get_cell_index(self.own_frame());
        let frame_top = self.b.ins().iadd_imm_s(base, self.routine.frame.size as i64 - 1);
        let (top, one, context) = (self.b.ins().iadd(frame_top, depth), self.constant(1), self.context());
        let fields = [
            offset_of!(Context, has_exited),
            offset_of!(Context, pc),
            offset_of!(Context, top),
            offset_of!(Context, base),
            offset_of!(Context, fuel),
        ];
        for (field, value) in fields.into_iter().zip([one, pc, top, base, fuel]) {
            self.b.ins().store(MemFlagsData::trusted(), value, context, field as i32);
        }
        self.b.ins().jump(unwind, &[]);

        // Negative fuel sends the caller to its own exit.
        self.b.switch_to_block(unwind);
        let types: Vec<_> = self.b.func.signature.returns.iter().map(|result| result.value_type).collect();
        let results: Vec<_> =
            types.into_iter().map(|ty| self.value(Slot::Constant(-1), ty)).collect::<Option<_>>()?;
        self.b.ins().return_(&results);
        Some(())
    }

    /// Writes the stack as the interpreter would have it, and returns its depth.
    fn write_stack(&mut self, checkpoint: &Checkpoint) -> Option<usize> {
        let tables = &self.plan.program.tables;
        let mut cells = Vec::new();
        let mut depth = 0;
        for (position, &slot) in checkpoint.stack.iter().enumerate() {
            let is_result = checkpoint.call.is_some_and(|call| call.at == depth)
                && position + 1 == checkpoint.stack.len();
            match slot {
                Slot::Mark(Some(routine)) => cells.extend([
                    (depth + mark::RESULT, Slot::Constant(0)),
                    (depth + mark::DYNAMIC_LINK, Slot::Constant(tables[tables[routine].block].size as i64)),
                    (depth + mark::ROUTINE, Slot::Constant(routine.0.into())),
                ]),
                Slot::Mark(None) | Slot::Stored(_) => {}
                // The callee has stored its result, and if it has exited, the register is undefined.
                _ if is_result => {}
                _ => cells.push((depth, slot)),
            }
            depth += slot.cells();
        }
        if let Some(Call { routine, static_link, at }) = checkpoint.call {
            cells.extend([
                (at + mark::RETURN_ADDRESS, Slot::Constant(checkpoint.pc as i64)),
                (at + mark::STATIC_LINK, static_link),
                (at + mark::DYNAMIC_LINK, Slot::Address(Address::of((self.routine.frame.level, 0)))),
                (at + mark::ROUTINE, routine),
            ]);
        }
        let stack = self.stack_pointer(0);
        for (cell, slot) in cells {
            let (value, pointer) =
                (self.value(slot, types::I64)?, self.b.ins().iadd_imm_s(stack, cell as i64 * CELL_BYTES));
            self.b.ins().store(MemFlagsData::trusted(), value, pointer, 0);
        }
        Some(depth)
    }

    pub(super) fn context(&mut self) -> Value {
        self.constant(self.addresses.context as i64)
    }

    pub(super) fn context_field(&mut self, offset: usize) -> Value {
        let context = self.context();
        self.b.ins().load(types::I64, MemFlagsData::trusted(), context, offset as i32)
    }

    fn cold_block(&mut self) -> Block {
        let block = self.b.create_block();
        self.b.set_cold_block(block);
        block
    }
}
