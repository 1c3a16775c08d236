//! Running a machine to its end, under the limits of a run.

use std::sync::atomic::Ordering;
use std::time::Duration;

use super::machine::{Machine, Stop};
use super::{Outcome, RunOptions, Trap};
use crate::code::{Order, Program, Service};

impl Machine<'_> {
    /// Runs to the end in slices, between which the limits are checked and the output is flushed.
    ///
    /// `slice` is told how many orders to execute. It must execute at least one, and none beyond the step limit.
    pub(crate) fn drive(
        &mut self,
        options: &RunOptions,
        slice: impl FnMut(&mut Self, u64) -> Result<(), Stop>,
    ) -> Outcome {
        let stop = self.drive_up_to(u64::MAX, options, slice).err().unwrap_or(Stop::Finished);
        self.conclude(stop)
    }

    /// The same, but it pauses once so many steps have been made in all.
    pub(super) fn drive_up_to(
        &mut self,
        pause: u64,
        options: &RunOptions,
        mut slice: impl FnMut(&mut Self, u64) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        const FLUSH_INTERVAL: Duration = Duration::from_millis(20);
        let most = self.program.steps_per_slice();
        let mut flushed = Duration::ZERO;
        while self.steps < pause {
            let steps_left = options.max_steps.map_or(u64::MAX, |limit| limit.saturating_sub(self.steps));
            let now = self.library.text.get_host().get_elapsed_time();
            let between_orders = if steps_left == 0 {
                Err(Trap::StepLimit(self.steps))
            } else if options.interrupt.load(Ordering::Relaxed) {
                Err(Trap::Interrupted)
            } else if options.time_limit.is_some_and(|limit| now > limit) {
                Err(Trap::TimeLimit)
            } else if now > flushed + FLUSH_INTERVAL {
                flushed = now;
                self.flush_output()
            } else {
                Ok(())
            };
            between_orders.map_err(|trap| Stop::Trapped { trap, address: self.registers.pc })?;
            slice(self, steps_left.min(most).min(pause - self.steps))?;
        }
        Ok(())
    }
}

impl Program {
    /// The most steps to run between two looks at the clock. It is lower if single orders move many cells.
    fn steps_per_slice(&self) -> u64 {
        const CELLS_PER_SLICE: usize = 1 << 33;
        const STEPS: std::ops::RangeInclusive<usize> = 64..=1 << 24;
        let cells_moved = |order: &Order| match *order {
            Order::LoadBlock(cells) | Order::CopyBlock(cells) => cells,
            Order::Mark(routine) => self.tables.frame_size(routine).unwrap_or(1),
            Order::Service(Service::New(ty)) => {
                self.tables.pointers.get(ty.0 as usize).map_or(1, |row| row.cells)
            }
            Order::Service(Service::Unpack(cells) | Service::CompareArrays(cells)) => cells as usize,
            Order::LoadRoutine { routine, .. } => self.tables.frame_size(routine).unwrap_or(1),
            Order::Service(Service::Position | Service::Format(_)) => 1 << 12,
            // Its level may lead along a thousand static links.
            Order::Pcode(_) => 1 << 16,
            _ => 1,
        };
        let most = self.orders.iter().map(cells_moved).max().unwrap_or(1).max(1);
        (CELLS_PER_SLICE / most).clamp(*STEPS.start(), *STEPS.end()) as u64
    }
}
