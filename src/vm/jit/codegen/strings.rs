//! Inline code for the string instructions that copy at most one byte. The others call the runtime library.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{BlockArg, Endianness, InstBuilder, MemFlagsData, Value, types};

use super::memory::CELL_BYTES;
use super::{CodeGenerator, Slot};
use crate::code::Service;
use crate::scope::Type;
use crate::vm::library::strings::{LENGTH_BITS, LONGEST, string};

impl CodeGenerator<'_> {
    pub(super) fn generate_string_operation(&mut self, runtime_call: Service) -> Option<()> {
        let areas = self.addresses.areas;
        let result = match runtime_call {
            Service::Text { start, length } => Slot::Constant(string(areas.text(start), length.into())),
            Service::OfChar => {
                let code = self.pop_integer().map(|character| self.low_byte(character))?;
                let (start, one) =
                    (self.b.ins().iadd_imm_s(code, areas.character(0) as i64), self.constant(1));
                Slot::String { start, length: one }
            }
            Service::LoadString(capacity) => {
                let variable = self.pop_variable(capacity)?;
                let mut length = self.b.ins().uload8(types::I64, MemFlagsData::trusted(), variable, 0);
                if capacity < LONGEST {
                    let capacity = self.constant(capacity.into());
                    length = self.b.ins().umin(length, capacity);
                }
                let start = self.b.ins().iadd_imm_s(variable, 1 - self.addresses.store as i64);
                Slot::String { start, length }
            }
            Service::Length => self.pop_string().map(|(_, length)| Slot::Value(length))?,
            Service::Copy => self.generate_substring()?,
            Service::SameString | Service::CompareStrings => self.compare_strings(runtime_call)?,
            Service::StoreJoined(capacity) => return self.append(capacity),
            Service::IndexString(capacity) => {
                let index = self.pop_integer().map(|index| self.within(index, 0, capacity.into()))?;
                self.pop_variable(capacity)
                    .map(|variable| Slot::Letter(self.b.ins().iadd(variable, index)))?
            }
            Service::LoadLetter => self.pop_letter().map(|letter| {
                Slot::Value(self.b.ins().uload8(types::I64, MemFlagsData::trusted(), letter, 0))
            })?,
            Service::StoreLetter => {
                let (character, letter) = (self.pop_integer()?, self.pop_letter()?);
                self.emit_deferred_loads()?;
                self.b.ins().istore8(MemFlagsData::trusted(), character, letter, 0);
                self.set_checkpoint(self.pc + 1);
                return Some(());
            }
            _ => return self.emit_runtime_call(runtime_call),
        };
        self.stack.push(result);
        Some(())
    }

    fn generate_substring(&mut self) -> Option<Slot> {
        let (count, index, (start, length)) = (self.pop_integer()?, self.pop_integer()?, self.pop_string()?);
        let (zero, one) = (self.constant(0), self.constant(1));
        let (count, index) = (self.b.ins().smax(count, zero), self.b.ins().smax(index, one));
        let before = self.b.ins().isub(index, one);
        let before = self.b.ins().umin(before, length);
        let (start, rest) = (self.b.ins().iadd(start, before), self.b.ins().isub(length, before));
        let length = self.b.ins().umin(count, rest);
        Some(Slot::String { start, length })
    }

    /// The lengths or the first seven bytes nearly always decide.
    fn compare_strings(&mut self, runtime_call: Service) -> Option<Slot> {
        const PREFIX_BYTES: i64 = CELL_BYTES - 1;
        self.emit_deferred_loads()?;
        let operands: [Slot; 2] = *self.stack.last_chunk()?;
        let ((right, right_length), (left, left_length)) = (self.pop_string()?, self.pop_string()?);
        let (open, done) = (self.b.create_block(), self.b.create_block());
        let merged_result = self.b.append_block_param(done, types::I64);
        if runtime_call == Service::SameString {
            let (same_length, no) = (self.b.create_block(), self.constant(0));
            let lengths_differ = self.b.ins().icmp(IntCC::NotEqual, left_length, right_length);
            self.b.ins().brif(lengths_differ, done, &[BlockArg::Value(no)], same_length, &[]);
            self.b.switch_to_block(same_length);
        }

        // With its first byte highest, a cell compares as its bytes do.
        let unaligned = MemFlagsData::new().with_notrap().with_endianness(Endianness::Little);
        let [left, right] = [left, right].map(|start| {
            let first = self.byte_pointer(start, CELL_BYTES);
            let bytes = self.b.ins().load(types::I64, unaligned, first, 0);
            self.b.ins().bswap(bytes)
        });
        let difference = self.b.ins().bxor(left, right);
        let ended = self.b.ins().bor_imm_s(difference, i64::from(u8::MAX));
        let same_bits = self.b.ins().clz(ended);
        let same_bytes = self.b.ins().ushr_imm_s(same_bits, i64::from(u8::BITS.ilog2()));
        let shorter = self.b.ins().umin(left_length, right_length);
        let is_prefix = self.b.ins().icmp(IntCC::UnsignedLessThanOrEqual, shorter, same_bytes);
        let result = if runtime_call == Service::SameString {
            self.b.ins().uextend(types::I64, is_prefix)
        } else {
            let left = self.b.ins().select(is_prefix, left_length, left);
            let right = self.b.ins().select(is_prefix, right_length, right);
            self.sign_of_comparison(left, right)
        };
        let is_prefix_equal = self.b.ins().icmp_imm_s(IntCC::Equal, same_bytes, PREFIX_BYTES);
        let is_open = self.b.ins().band_not(is_prefix_equal, is_prefix);
        self.b.ins().brif(is_open, open, &[], done, &[BlockArg::Value(result)]);

        self.b.switch_to_block(open);
        let result = self.call_library(&operands)?;
        let result = self.b.ins().load(types::I64, MemFlagsData::trusted(), result, 0);
        self.b.ins().jump(done, &[BlockArg::Value(result)]);
        self.b.switch_to_block(done);
        Some(Slot::Value(merged_result))
    }

    fn sign_of_comparison(&mut self, left: Value, right: Value) -> Value {
        let [above, below] = [IntCC::UnsignedGreaterThan, IntCC::UnsignedLessThan]
            .map(|relation| self.b.ins().icmp(relation, left, right));
        let sign = self.b.ins().isub(above, below);
        self.b.ins().sextend(types::I64, sign)
    }

    /// `s := s + c` is the commonest way to make a string.
    fn append(&mut self, capacity: u8) -> Option<()> {
        self.set_checkpoint_before_order()?;
        let operands: [Slot; 3] = *self.stack.last_chunk()?;
        let ((tail, count), (head, length)) = (self.pop_string()?, self.pop_string()?);
        let variable = self.pop_variable(capacity)?;
        let own_start = self.b.ins().iadd_imm_s(variable, 1 - self.addresses.store as i64);
        let is_in_place = self.b.ins().icmp(IntCC::Equal, head, own_start);
        let is_one = self.b.ins().icmp_imm_s(IntCC::Equal, count, 1);
        let fits_in_store = self.b.ins().icmp_imm_s(IntCC::UnsignedLessThan, length, i64::from(capacity));
        let has_fast_path = self.b.ins().band(is_in_place, is_one);
        let has_fast_path = self.b.ins().band(has_fast_path, fits_in_store);
        let (quick, slow, done) = (self.b.create_block(), self.b.create_block(), self.b.create_block());
        self.b.ins().brif(has_fast_path, quick, &[], slow, &[]);

        self.b.switch_to_block(quick);
        let (source, longer) = (self.byte_pointer(tail, 1), self.b.ins().iadd_imm_s(length, 1));
        let character = self.b.ins().uload8(types::I64, MemFlagsData::trusted(), source, 0);
        let end = self.b.ins().iadd(variable, longer);
        self.b.ins().istore8(MemFlagsData::trusted(), character, end, 0);
        self.b.ins().istore8(MemFlagsData::trusted(), longer, variable, 0);
        self.b.ins().jump(done, &[]);

        self.b.switch_to_block(slow);
        self.call_library(&operands)?;
        self.b.ins().jump(done, &[]);
        self.b.switch_to_block(done);
        self.set_checkpoint(self.pc + 1);
        Some(())
    }

    /// The address of a string's first byte, and its length.
    fn pop_string(&mut self) -> Option<(Value, Value)> {
        if let Some(Slot::String { start, length }) =
            self.stack.pop_if(|slot| matches!(slot, Slot::String { .. }))
        {
            return Some((start, length));
        }
        let string = self.pop_integer()?;
        Some((self.b.ins().ushr_imm_s(string, i64::from(LENGTH_BITS)), self.low_byte(string)))
    }

    /// The native address of a string variable.
    fn pop_variable(&mut self, capacity: u8) -> Option<Value> {
        let variable = self.pop_address()?;
        self.pointer(variable, self.plan.program.tables.size_of(Type::String(capacity)))
    }

    fn pop_letter(&mut self) -> Option<Value> {
        match self.stack.pop()? {
            Slot::Letter(pointer) => Some(pointer),
            slot => self.value(slot, types::I64).map(|address| self.byte_pointer(address, 1)),
        }
    }

    /// The native address of `bytes` bytes at `address`. Clamping changes no address that verified code can produce.
    fn byte_pointer(&mut self, address: Value, bytes: i64) -> Value {
        let highest = self.constant(self.addresses.store_length as i64 * CELL_BYTES - bytes);
        let bounded = self.b.ins().umin(address, highest);
        self.b.ins().iadd_imm_s(bounded, self.addresses.store as i64)
    }

    fn low_byte(&mut self, cell: Value) -> Value {
        self.b.ins().band_imm_s(cell, i64::from(u8::MAX))
    }
}
