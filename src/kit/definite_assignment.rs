//! Definite assignment of function results: whether every path to the current instruction has assigned one.
//!
//! The analysis runs while the code is emitted. A forward jump carries the state at its origin, and backpatching
//! merges that with the state at its target. A backward jump cannot remove an assignment, so it needs no work.

use std::collections::{HashMap, HashSet};

use super::{Compiler, EntryId, Order};
use crate::code::AssignedResults;

/// The state at the current instruction, and what each finished routine assigns on all its paths.
#[derive(Default)]
pub(super) struct ResultFlow {
    pub current: AssignedResults,
    at_exit: HashMap<EntryId, AssignedResults>,
    assigned_anywhere: HashSet<EntryId>,
}

impl<State> Compiler<'_, State> {
    /// Records that the result of `function`, which encloses the current instruction, has been assigned.
    pub fn mark_result_assigned(&mut self, function: EntryId) {
        self.result_flow.current.insert(self.scopes[function].level);
        self.result_flow.assigned_anywhere.insert(function);
    }

    /// Whether every path to the current instruction assigns the result of the enclosing `function`.
    pub fn is_result_assigned(&self, function: EntryId) -> bool {
        self.result_flow.current.is_on_all_paths(self.scopes[function].level)
    }

    /// Whether some path to the current instruction assigns that result. In a loop, any earlier assignment counts.
    pub fn is_result_possibly_assigned(&self, function: EntryId) -> bool {
        self.result_flow.current.is_on_some_path(self.scopes[function].level)
            || !self.loops.is_empty() && self.result_flow.assigned_anywhere.contains(&function)
    }

    /// The state at the current instruction, for a jump that is not a [`Forward`](super::Forward).
    pub fn get_assigned_results(&self) -> AssignedResults {
        self.result_flow.current
    }

    /// Merges the state of a jump that arrives at the current instruction.
    pub fn merge_assigned_results(&mut self, incoming: AssignedResults) {
        self.result_flow.current = self.result_flow.current.merge(incoming);
    }

    /// Updates the state for an `order` that has just been emitted.
    pub(super) fn track_control_flow(&mut self, order: Order) {
        use Order::*;
        if let Jump(_) | JumpOut { .. } | CaseElse(_) | NoCase(_) | Halt | ExitProcedure | ExitFunction =
            order
        {
            self.result_flow.current = AssignedResults::UNREACHABLE;
        }
    }

    /// Records the state at a return from `routine`.
    pub(super) fn track_return(&mut self, routine: EntryId) {
        let at_exit = self.result_flow.at_exit.entry(routine).or_insert(AssignedResults::UNREACHABLE);
        *at_exit = at_exit.merge(self.result_flow.current);
    }

    /// Adds the results of enclosing functions that a call of `routine` always assigns.
    pub(super) fn track_call(&mut self, routine: EntryId) {
        if let Some(&assigned) = self.result_flow.at_exit.get(&routine) {
            self.result_flow.current.extend_below(assigned, self.scopes[routine].level);
        }
    }
}
