//! The code of `for`, and of leaving a loop early.
//!
//! `break` and `continue` both jump forwards, so each loop collects its jumps and patches them when it ends.

use super::Compiler;
use crate::code::{Forward, Order};

/// A loop whose body is being compiled.
#[derive(Default)]
pub(super) struct OpenLoop {
    /// The cells that it keeps on the stack.
    cells: usize,
    breaks: Vec<Forward>,
    continues: Vec<Forward>,
}

/// The jumps that leave a loop.
#[must_use]
pub struct Breaks(Vec<Forward>);

impl Breaks {
    /// Makes them go to the next order.
    pub fn land<State>(self, c: &mut Compiler<'_, State>) {
        for jump in self.0 {
            c.backpatch(jump);
        }
    }
}

impl<State> Compiler<'_, State> {
    /// Compiles the `body` of a loop. `continue` arrives at its end.
    pub fn loop_body(&mut self, body: impl FnOnce(&mut Self)) -> Breaks {
        self.body_above(0, body)
    }

    /// Compiles a `for` loop, with the variable's address and both bounds on the stack. They stay there while it runs.
    pub fn for_loop(&mut self, counts_up: bool, body: impl FnOnce(&mut Self)) {
        const CELLS_KEPT: usize = 3;
        let exit = self.emit_forward(if counts_up { Order::ForUp } else { Order::ForDown });
        let start = self.here();
        let breaks = self.body_above(CELLS_KEPT, body);
        self.emit(if counts_up { Order::NextUp(start) } else { Order::NextDown(start) });
        self.backpatch(exit);
        breaks.land(self);
    }

    /// Jumps out of the innermost loop, or else to the end of its body. Says whether there is such a loop.
    pub fn leave_round(&mut self, leaves_loop: bool) -> bool {
        let Some(mut open) = self.loops.pop() else { return false };
        if leaves_loop && open.cells > 0 {
            self.emit(Order::Pop(open.cells));
        }
        let jumps = if leaves_loop { &mut open.breaks } else { &mut open.continues };
        jumps.push(self.emit_forward(Order::Jump));
        self.loops.push(open);
        true
    }

    /// How many cells the loops around this place keep on the stack.
    pub fn cells_kept_by_loops(&self) -> usize {
        self.loops.iter().map(|open| open.cells).sum()
    }

    fn body_above(&mut self, cells: usize, body: impl FnOnce(&mut Self)) -> Breaks {
        self.loops.push(OpenLoop { cells, ..OpenLoop::default() });
        body(self);
        let OpenLoop { breaks, continues, .. } = self.loops.pop().unwrap_or_default();
        for jump in continues {
            self.backpatch(jump);
        }
        Breaks(breaks)
    }
}
