//! Addresses, loads and stores, and the register cache of variables.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, InstBuilder, MemFlagsData, Value, types};
use cranelift_frontend::Variable;

use super::{CodeGenerator, Slot};
use crate::code::verify::Cell;
use crate::scope::ArrayType;
use crate::vm::jit::plan::Caching;
use crate::vm::jit::runtime;
use crate::vm::library::strings::LENGTH_BITS;

pub(super) const CELL_BYTES: i64 = crate::scope::CELL_BYTES as i64;

/// Fewer cells than this are copied or cleared one by one.
pub(super) const MAX_INLINE_COPY_CELLS: usize = 12;

/// `origin + offset + index`, in cells. The index has been checked, and is at most `reach`.
#[derive(Clone, Copy)]
pub(super) struct Address {
    origin: Origin,
    offset: usize,
    index: Option<Value>,
    reach: usize,
}

#[derive(Clone, Copy)]
enum Origin {
    Frame(u16),
    /// An address that was found in a cell, such as that of a `var` parameter.
    Computed(Value),
    /// The offset in the heap that a pointer refers to, after its validity check.
    Heap(Value),
}

impl Address {
    pub fn of((level, offset): Cell) -> Address {
        Address { origin: Origin::Frame(level), offset, index: None, reach: 0 }
    }

    pub fn in_heap(heap_offset: Value) -> Address {
        Address { origin: Origin::Heap(heap_offset), offset: 0, index: None, reach: 0 }
    }

    pub fn plus(self, cells: usize) -> Address {
        Address { offset: self.offset.saturating_add(cells), ..self }
    }

    fn cell(self) -> Option<Cell> {
        match (self.origin, self.index) {
            (Origin::Frame(level), None) => Some((level, self.offset)),
            _ => None,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Cached {
    pub variable: Variable,
    pub ty: ir::Type,
    pub always: bool,
}

impl CodeGenerator<'_> {
    /// Assigns a register to each cacheable cell, in the whole unit or in its loops without calls.
    pub(super) fn choose_cached(&mut self) {
        const MAX_CACHED_CELLS: usize = 64;
        let orders = &self.plan.program.orders;
        let mut candidates: Vec<_> = self
            .plan
            .cells_used(self.range.clone())
            .into_iter()
            .map(|cell| (cell, Caching::Always))
            .collect();
        for (&head, &end) in self.routine.flow.loops.range(self.range.clone()) {
            let is_inner = self.call_free_loops.last().is_some_and(|(outer, _)| head < outer.end);
            if !is_inner && end <= self.range.end && !orders[head..end].iter().any(|order| order.is_call()) {
                let cells: Vec<_> = self.plan.cells_used(head..end).into_iter().collect();
                candidates.extend(cells.iter().map(|&cell| (cell, Caching::BetweenCalls)));
                self.call_free_loops.push((head..end, cells));
            }
        }
        for (cell, expected) in candidates {
            let (caching, is_real) = self.plan.classify(&self.routine.frame, cell);
            if caching == expected && self.cached.len() < MAX_CACHED_CELLS && !self.cached.contains_key(&cell)
            {
                let ty = if is_real { types::F64 } else { types::I64 };
                self.cached.insert(
                    cell,
                    Cached { variable: self.b.declare_var(ty), ty, always: caching == Caching::Always },
                );
            }
        }
    }

    /// Fills the registers of the loop that a jump to `target` enters, if it comes from outside.
    pub(super) fn fill_loop_registers(&mut self, from: Option<usize>, target: usize) -> Option<()> {
        let is_entered = |(orders, _): &&(std::ops::Range<usize>, _)| {
            orders.contains(&target) && from.is_none_or(|from| !orders.contains(&from))
        };
        for cell in
            self.call_free_loops.iter().find(is_entered).map_or(Vec::new(), |(_, cells)| cells.clone())
        {
            if self.cached.get(&cell).is_some_and(|cached| !cached.always) {
                self.fill_register(cell)?;
            }
        }
        Some(())
    }

    pub(super) fn fill_register(&mut self, cell: Cell) -> Option<()> {
        let Cached { variable, ty, .. } = self.cached[&cell];
        let value = self.load(ty, Address::of(cell))?;
        self.b.def_var(variable, value);
        Some(())
    }

    fn find_register(&self, address: Address) -> Option<Cached> {
        let cell = address.cell()?;
        let in_loop = || {
            self.call_free_loops
                .iter()
                .any(|(orders, cells)| orders.contains(&self.pc) && cells.binary_search(&cell).is_ok())
        };
        self.cached.get(&cell).copied().filter(|cached| cached.always || in_loop())
    }

    pub(super) fn push_content(&mut self, address: Address) {
        let slot = self.content(address);
        self.stack.push(slot);
    }

    pub(super) fn content(&mut self, address: Address) -> Slot {
        self.find_register(address)
            .map_or(Slot::Content(address), |cached| Slot::Value(self.b.use_var(cached.variable)))
    }

    pub(super) fn dereference(&mut self) -> Option<()> {
        let address = self.pop_address()?;
        self.push_content(address);
        Some(())
    }

    pub(super) fn assign(&mut self, address: Address, value: Slot) -> Option<()> {
        self.write(address, value)?;
        self.set_checkpoint(self.pc + 1);
        Some(())
    }

    /// Stores into the cell, and into its register if it has one.
    pub(super) fn write(&mut self, address: Address, value: Slot) -> Option<()> {
        self.emit_deferred_loads()?;
        let value = match (self.find_register(address), value) {
            (Some(Cached { variable, ty, .. }), _) => {
                let value = self.value(value, ty)?;
                self.b.def_var(variable, value);
                value
            }
            (None, Slot::Value(value)) if self.b.func.dfg.value_type(value) == types::F64 => value,
            (None, _) => self.value(value, types::I64)?,
        };
        let pointer = self.pointer(address, 1)?;
        self.b.ins().store(MemFlagsData::trusted(), value, pointer, 0);
        Some(())
    }

    /// Emits the deferred loads, before an instruction that may modify their cells.
    pub(super) fn emit_deferred_loads(&mut self) -> Option<()> {
        for position in 0..self.stack.len() {
            if let Slot::Content(address) = self.stack[position] {
                self.stack[position] = Slot::Value(self.load(types::I64, address)?);
            }
        }
        Some(())
    }

    pub(super) fn offset(&mut self, cells: usize) -> Option<()> {
        let address = self.pop_address()?;
        self.stack.push(Slot::Address(address.plus(cells)));
        Some(())
    }

    pub(super) fn index(&mut self, ArrayType { low, high, element_size, .. }: ArrayType) -> Option<()> {
        let (subscript, last) = (self.stack.pop()?, high.checked_sub(low).filter(|&last| last >= 0)?);
        if let Slot::Constant(index) = subscript
            && (low..=high).contains(&index)
        {
            return self.offset(((index - low) as usize).saturating_mul(element_size));
        }
        let (subscript, mut address) = (self.value(subscript, types::I64)?, self.pop_address()?);
        let position = self.b.ins().iadd_imm_s(subscript, low.wrapping_neg());
        let is_outside = self.b.ins().icmp_imm_s(IntCC::UnsignedGreaterThan, position, last);
        self.exit_if(is_outside);
        let cells = self.b.ins().imul_imm_s(position, element_size as i64);
        address.index = Some(address.index.map_or(cells, |outer| self.b.ins().iadd(outer, cells)));
        address.reach = address.reach.saturating_add((last as usize).saturating_mul(element_size));
        self.stack.push(Slot::Address(address));
        Some(())
    }

    pub(super) fn load_block(&mut self, cells: usize) -> Option<()> {
        let source = self.pop_address()?;
        let (source, target) = (self.pointer(source, cells)?, self.stack_pointer(self.depth()));
        self.stack.push(Slot::Stored(cells));
        self.copy(target, source, cells)
    }

    pub(super) fn copy_block(&mut self, cells: usize) -> Option<()> {
        let (source, target) = (self.pop_address()?, self.pop_address()?);
        let (source, target) = (self.pointer(source, cells)?, self.pointer(target, cells)?);
        self.copy(target, source, cells)
    }

    fn copy(&mut self, target: Value, source: Value, cells: usize) -> Option<()> {
        self.emit_deferred_loads()?;
        if cells < MAX_INLINE_COPY_CELLS {
            let offsets = (0..cells as i32).map(|cell| cell * CELL_BYTES as i32);
            let values: Vec<_> = offsets
                .clone()
                .map(|at| self.b.ins().load(types::I64, MemFlagsData::trusted(), source, at))
                .collect();
            for (value, at) in values.into_iter().zip(offsets) {
                self.b.ins().store(MemFlagsData::trusted(), value, target, at);
            }
        } else {
            let count = self.constant(cells as i64);
            self.call_helper(runtime::copy as *const (), &[target, source, count], false);
        }
        self.set_checkpoint(self.pc + 1);
        Some(())
    }

    pub(super) fn pop_address(&mut self) -> Option<Address> {
        let slot = self.stack.pop()?;
        self.address(slot)
    }

    pub(super) fn address(&mut self, slot: Slot) -> Option<Address> {
        if let Slot::Address(address) = slot {
            return Some(address);
        }
        Some(Address {
            origin: Origin::Computed(self.value(slot, types::I64)?),
            offset: 0,
            index: None,
            reach: 0,
        })
    }

    /// A slot as an integer or as a real, in a register.
    pub(super) fn value(&mut self, slot: Slot, ty: ir::Type) -> Option<Value> {
        let value = match slot {
            Slot::Constant(cell) if ty == types::F64 => self.b.ins().f64const(f64::from_bits(cell as u64)),
            Slot::Constant(cell) => self.constant(cell),
            Slot::Value(flag) if self.b.func.dfg.value_type(flag) == types::I8 => {
                self.b.ins().uextend(types::I64, flag)
            }
            Slot::Value(value) => value,
            Slot::Content(address) => self.load(ty, address)?,
            Slot::Address(Address { origin, offset, index, .. }) => {
                let origin = match origin {
                    Origin::Frame(level) => self.get_cell_index(*self.frames.get(&level)?),
                    Origin::Computed(value) => value,
                    Origin::Heap(heap_offset) => {
                        self.b.ins().iadd_imm_s(heap_offset, self.addresses.areas.heap_start as i64)
                    }
                };
                let indexed = index.map_or(origin, |index| self.b.ins().iadd(origin, index));
                self.b.ins().iadd_imm_s(indexed, offset as i64)
            }
            Slot::String { start, length } => {
                let shifted = self.b.ins().ishl_imm_s(start, i64::from(LENGTH_BITS));
                self.b.ins().bor(shifted, length)
            }
            Slot::Letter(pointer) => self.b.ins().iadd_imm_s(pointer, -(self.addresses.store as i64)),
            Slot::Mark(_) | Slot::Stored(_) => return None,
        };
        let is_other_type = self.b.func.dfg.value_type(value) != ty;
        Some(if is_other_type { self.b.ins().bitcast(ty, MemFlagsData::new(), value) } else { value })
    }

    pub(super) fn load(&mut self, ty: ir::Type, address: Address) -> Option<Value> {
        let pointer = self.pointer(address, 1)?;
        Some(self.b.ins().load(ty, MemFlagsData::trusted(), pointer, 0))
    }

    /// The native address of a range of cells, which is bounded to the store.
    pub(super) fn pointer(
        &mut self,
        Address { origin, offset, index, reach }: Address,
        cells: usize,
    ) -> Option<Value> {
        let extent = offset.saturating_add(reach).saturating_add(cells);
        let mut pointer = match origin {
            Origin::Frame(level) => {
                let tables = &self.plan.program.tables;
                *self
                    .frames
                    .get(&level)
                    .filter(|_| extent <= tables[tables.enclosing(self.routine.frame.block, level)].size)?
            }
            Origin::Computed(value) => {
                let cell = self.bounded(value, extent)?;
                self.cell_pointer(cell)
            }
            Origin::Heap(heap_offset) => {
                let bytes = self.b.ins().imul_imm_s(heap_offset, CELL_BYTES);
                self.b.ins().iadd_imm_s(
                    bytes,
                    self.addresses.store.wrapping_add(self.addresses.areas.heap_start) as i64,
                )
            }
        };
        if let Some(index) = index {
            let bytes = self.b.ins().imul_imm_s(index, CELL_BYTES);
            pointer = self.b.ins().iadd(pointer, bytes);
        }
        Some(self.b.ins().iadd_imm_s(pointer, offset as i64 * CELL_BYTES))
    }

    /// Clamps `address` to the store, as defence in depth. It changes no address that verified code can produce.
    pub(super) fn bounded(&mut self, address: Value, extent: usize) -> Option<Value> {
        let highest = self.constant(self.addresses.store_length.checked_sub(extent)? as i64);
        Some(self.b.ins().umin(address, highest))
    }

    /// The native address of the stack cell at `depth` above the frame.
    pub(super) fn stack_pointer(&mut self, depth: usize) -> Value {
        let frame = self.own_frame();
        self.b.ins().iadd_imm_s(frame, (self.routine.frame.size + depth) as i64 * CELL_BYTES)
    }

    /// Converts a native address to an index into the store.
    pub(super) fn get_cell_index(&mut self, pointer: Value) -> Value {
        let bytes = self.b.ins().iadd_imm_s(pointer, -(self.addresses.store as i64));
        self.b.ins().ushr_imm_s(bytes, i64::from(CELL_BYTES.ilog2()))
    }

    pub(super) fn cell_pointer(&mut self, cell: Value) -> Value {
        let bytes = self.b.ins().imul_imm_s(cell, CELL_BYTES);
        self.b.ins().iadd_imm_s(bytes, self.addresses.store as i64)
    }
}
