//! Sets, as four slots. Those that are known to be empty cost nothing, so a small set is one register.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Value, types};

use super::memory::CELL_BYTES;
use super::{CodeGenerator, Slot};
use crate::code::Service;
use crate::scope::{SET_CELLS, Subrange};
use crate::vm::library::sets::{BELOW, CELL_BITS, between};

type Set = [Slot; SET_CELLS];

const EMPTY: Slot = Slot::Constant(0);

#[derive(Clone, Copy)]
enum Bitwise {
    Or,
    And,
    AndNot,
    Xor,
}

impl CodeGenerator<'_> {
    pub(super) fn generate_set_operation(&mut self, runtime_call: Service) -> Option<()> {
        let tables = &self.plan.program.tables;
        let set = match runtime_call {
            Service::EmptySet => [EMPTY; SET_CELLS],
            Service::Widen => [self.stack.pop()?, EMPTY, EMPTY, EMPTY],
            Service::Include(range) | Service::IncludeRange(range) => {
                let new = if runtime_call == Service::Include(range) {
                    self.singleton(tables[range])
                } else {
                    self.generate_interval(tables[range])
                }?;
                self.stack.extend(new);
                self.combine(Bitwise::Or)?
            }
            Service::Union => self.combine(Bitwise::Or)?,
            Service::Intersection => self.combine(Bitwise::And)?,
            Service::Difference => self.combine(Bitwise::AndNot)?,
            Service::SameSet => return self.push_is_empty(Bitwise::Xor),
            Service::Subset => return self.push_is_empty(Bitwise::AndNot),
            Service::Superset => {
                self.stack.last_chunk_mut::<{ 2 * SET_CELLS }>()?.rotate_left(SET_CELLS);
                return self.push_is_empty(Bitwise::AndNot);
            }
            Service::Member => return self.member(),
            Service::Fit(range) => return self.fit(tables[range]),
            Service::LoadSet => self
                .pop_address()
                .map(|address| std::array::from_fn(|cell| Slot::Content(address.plus(cell))))?,
            _ => {
                self.emit_deferred_loads()?;
                let (set, address) = (self.pop_set()?, self.pop_address()?);
                return (0..SET_CELLS).try_for_each(|cell| self.assign(address.plus(cell), set[cell]));
            }
        };
        self.stack.extend(set);
        Some(())
    }

    fn singleton(&mut self, range: Subrange) -> Option<Set> {
        let member = self.stack.pop()?;
        if let Some(set) = fold_interval(range, member, member) {
            return Some(set);
        }
        let member =
            self.value(member, types::I64).map(|member| self.within(member, range.low, range.high))?;
        let one = self.constant(1);
        // A shift counts modulo the bits of a cell.
        let (bit, zero) = (self.b.ins().ishl(one, member), self.constant(0));
        if range.fits_in_cell() {
            return Some([Slot::Value(bit), EMPTY, EMPTY, EMPTY]);
        }
        let own_cell = self.b.ins().ushr_imm_s(member, i64::from(CELL_BITS.ilog2()));
        Some(std::array::from_fn(|cell| {
            let is_here = self.b.ins().icmp_imm_s(IntCC::Equal, own_cell, cell as i64);
            Slot::Value(self.b.ins().select(is_here, bit, zero))
        }))
    }

    fn generate_interval(&mut self, range: Subrange) -> Option<Set> {
        let (last, first) = (self.stack.pop()?, self.stack.pop()?);
        if let Some(set) = fold_interval(range, first, last) {
            return Some(set);
        }
        let (first, last) = (self.value(first, types::I64)?, self.value(last, types::I64)?);
        // An empty interval is not range-checked. It is replaced by one within the range that ends at its start.
        let (has_members, low) =
            (self.b.ins().icmp(IntCC::SignedLessThanOrEqual, first, last), self.constant(range.low));
        let [first, last] = [first, last].map(|bound| {
            let checked = self.b.ins().select(has_members, bound, low);
            self.within(checked, range.low, range.high)
        });
        let one_if_any = self.value(Slot::Value(has_members), types::I64)?;
        let end = self.b.ins().iadd(last, one_if_any);
        for bound in [end, first] {
            let set = self.below(bound, range);
            self.stack.extend(set);
        }
        self.combine(Bitwise::AndNot)
    }

    /// The set of the values below `bound`, which is at most one beyond the range.
    fn below(&mut self, bound: Value, range: Subrange) -> Set {
        let bytes = self.b.ins().imul_imm_s(bound, SET_CELLS as i64 * CELL_BYTES);
        let row = self.b.ins().iadd_imm_s(bytes, BELOW.as_ptr() as i64);
        std::array::from_fn(|cell| match cell as i64 * CELL_BITS > range.high {
            true => EMPTY,
            false => Slot::Value(self.b.ins().load(
                types::I64,
                MemFlagsData::trusted(),
                row,
                cell as i32 * CELL_BYTES as i32,
            )),
        })
    }

    fn member(&mut self) -> Option<()> {
        let (set, value) = (self.pop_set()?, self.pop_integer()?);
        let (own_cell, mut bits) =
            (self.b.ins().ushr_imm_s(value, i64::from(CELL_BITS.ilog2())), self.constant(0));
        for (cell, slot) in (0..).zip(set).filter(|(_, slot)| !matches!(slot, Slot::Constant(0))) {
            let (is_here, here) =
                (self.b.ins().icmp_imm_s(IntCC::Equal, own_cell, cell), self.value(slot, types::I64)?);
            bits = self.b.ins().select(is_here, here, bits);
        }
        let shifted = self.b.ins().ushr(bits, value);
        let bit = self.b.ins().band_imm_s(shifted, 1);
        self.stack.push(Slot::Value(bit));
        Some(())
    }

    fn fit(&mut self, range: Subrange) -> Option<()> {
        let set: Set = *self.stack.last_chunk()?;
        self.stack.extend(between(range.low, range.high).map(Slot::Constant));
        let outside = self.any(Bitwise::AndNot)?;
        if !matches!(outside, Slot::Constant(0)) {
            self.value(outside, types::I64).map(|outside| self.exit_if(outside))?;
        }
        self.stack.extend(&set[..if range.fits_in_cell() { 1 } else { SET_CELLS }]);
        Some(())
    }

    fn push_is_empty(&mut self, operation: Bitwise) -> Option<()> {
        let any = self.any(operation).and_then(|any| self.value(any, types::I64))?;
        let is_empty = self.b.ins().icmp_imm_s(IntCC::Equal, any, 0);
        self.stack.push(Slot::Value(is_empty));
        Some(())
    }

    /// Combines the two topmost sets, and returns a cell that is zero if and only if the result is empty.
    fn any(&mut self, operation: Bitwise) -> Option<Slot> {
        self.combine(operation)?.into_iter().try_fold(EMPTY, |any, cell| self.bitwise(Bitwise::Or, any, cell))
    }

    fn combine(&mut self, operation: Bitwise) -> Option<Set> {
        let (right, mut left) = (self.pop_set()?, self.pop_set()?);
        for (cell, other) in left.iter_mut().zip(right) {
            *cell = self.bitwise(operation, *cell, other)?;
        }
        Some(left)
    }

    fn bitwise(&mut self, operation: Bitwise, left: Slot, right: Slot) -> Option<Slot> {
        use Bitwise::*;
        use Slot::Constant;
        Some(match (operation, left, right) {
            (Or, Constant(x), Constant(y)) => Constant(x | y),
            (And, Constant(x), Constant(y)) => Constant(x & y),
            (AndNot, Constant(x), Constant(y)) => Constant(x & !y),
            (Or | Xor, Constant(0), other) | (Or | Xor | AndNot, other, Constant(0)) => other,
            (And | AndNot, Constant(0), _) | (And, _, Constant(0)) | (AndNot, _, Constant(-1)) => EMPTY,
            _ => {
                let (x, y) = (self.value(left, types::I64)?, self.value(right, types::I64)?);
                Slot::Value(match operation {
                    Or => self.b.ins().bor(x, y),
                    And => self.b.ins().band(x, y),
                    AndNot => self.b.ins().band_not(x, y),
                    Xor => self.b.ins().bxor(x, y),
                })
            }
        })
    }

    fn pop_set(&mut self) -> Option<Set> {
        self.stack.split_off(self.stack.len().checked_sub(SET_CELLS)?).try_into().ok()
    }
}

/// The set from `first` to `last`, if both are constants in the range.
fn fold_interval(range: Subrange, first: Slot, last: Slot) -> Option<Set> {
    let (Slot::Constant(first), Slot::Constant(last)) = (first, last) else { return None };
    (range.low <= first && last <= range.high).then(|| between(first, last).map(Slot::Constant))
}
