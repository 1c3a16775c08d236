//! How the store is divided: the stack, then the strings of the program's text, then the heap.

use crate::code::{Order, Program, Service};
use crate::scope::{BLOCK_MARK_CELLS, CELL_BYTES};

/// Before those strings stands each byte once, so that a character is a string too without being copied.
const CHARACTERS: usize = 256;

/// Where each area ends. A program that has no use for one has none.
#[derive(Clone, Copy)]
pub(crate) struct Areas {
    pub stack_end: usize,
    pub heap_start: usize,
    pub heap_end: usize,
}

impl Areas {
    pub fn of(program: &Program) -> Areas {
        const MOST_HEAP_CELLS: usize = 1 << 30;
        let uses = |wanted: fn(&Order) -> bool| usize::from(program.orders.iter().any(wanted));
        let stack_end = program.store_cells.max(BLOCK_MARK_CELLS) + 1;
        let text_cells = (CHARACTERS + program.texts.len()).div_ceil(CELL_BYTES);
        let heap_start = stack_end + text_cells * uses(|order| matches!(order, Order::Service(_)));
        let heap_cells = program.store_cells.min(MOST_HEAP_CELLS)
            * uses(|order| matches!(order, Order::Service(Service::New(_))));
        Areas { stack_end, heap_start, heap_end: heap_start + heap_cells }
    }

    /// The system hands out zeroed pages only as they are touched, so what is not used costs nothing.
    pub fn new_store(self, program: &Program) -> Vec<i64> {
        if self.heap_start == self.stack_end {
            return vec![0; self.stack_end];
        }
        // Native code reads a string's first eight bytes at once, however few it has.
        let mut store = vec![0; self.heap_end + 1];
        let constants = bytemuck::cast_slice_mut::<i64, u8>(&mut store[self.stack_end..self.heap_start]);
        let bytes = (0..=u8::MAX).chain(program.texts.iter().copied());
        constants.iter_mut().zip(bytes).for_each(|(place, byte)| *place = byte);
        store
    }

    /// The address of the byte that has this code.
    pub fn character(self, code: u8) -> usize {
        self.stack_end * CELL_BYTES + usize::from(code)
    }

    /// The address of the byte at `start` in the program's table of strings.
    pub fn text(self, start: u32) -> usize {
        self.character(0) + CHARACTERS + start as usize
    }
}
