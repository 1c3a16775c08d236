//! Step commands and breakpoints: finding the step at which a command stops.

use std::collections::BTreeSet;
use std::io;
use std::ops::Range;

use serde::Deserialize;

use super::Debugger;
use crate::code::Program;
use crate::vm::Machine;

/// A move from the current step.
#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum StepCommand {
    #[default]
    Stay,
    NextStatement,
    PreviousStatement,
    /// To the next statement of this call, or else to the caller.
    Over,
    /// To the caller.
    Out,
    NextBreakpoint,
    PreviousBreakpoint,
}

/// The lines on which a breakpoint can be set.
pub fn lines_with_code(program: &Program) -> BTreeSet<usize> {
    (0..program.orders.len()).map(|address| program.line_of(address)).collect()
}

impl Debugger<'_> {
    /// The first of `steps` steps at which the program is at a breakpoint.
    pub fn find_first_breakpoint(&self, steps: u64) -> Option<u64> {
        if self.breakpoint_lines.is_empty() {
            return None;
        }
        self.find_stop(&self.resolve_breakpoints(), 0..steps, |_| true)
    }

    pub(super) fn seek(&self, from: u64, command: StepCommand, last_step: u64) -> u64 {
        match command {
            StepCommand::Stay => from,
            StepCommand::PreviousStatement => self.seek_backwards(from, &self.find_statement_starts()),
            StepCommand::PreviousBreakpoint => self.seek_backwards(from, &self.resolve_breakpoints()),
            _ => self.seek_forwards(from, command, last_step),
        }
    }

    fn seek_backwards(&self, step: u64, stops: &[bool]) -> u64 {
        let mut last = 0;
        self.find_stop(stops, 0..step, |machine| {
            last = machine.steps;
            false
        });
        last
    }

    /// Every command stops at a breakpoint.
    fn seek_forwards(&self, from: u64, command: StepCommand, last_step: u64) -> u64 {
        let (statements, breakpoints) = (self.find_statement_starts(), self.resolve_breakpoints());
        let may_stop = |address: usize| match command {
            StepCommand::Over | StepCommand::Out => true,
            StepCommand::NextStatement => breakpoints[address] || statements[address],
            _ => breakpoints[address],
        };
        let (stops, mut start_base): (Vec<_>, _) = ((0..statements.len()).map(may_stop).collect(), None);
        let step = self.find_stop(&stops, from..last_step, |machine| {
            // A callee's frame lies above its caller's.
            let (address, base) = (machine.registers.pc, machine.registers.base);
            let start_base = *start_base.get_or_insert(base);
            let has_arrived = match command {
                StepCommand::Over => base < start_base || base == start_base && statements[address],
                StepCommand::Out => base < start_base,
                _ => true,
            };
            machine.steps > from && (has_arrived || breakpoints[address])
        });
        step.unwrap_or(last_step)
    }

    /// The first of `steps` at which the machine is at one of `stops` and satisfies `predicate`.
    pub fn find_stop(
        &self,
        stops: &[bool],
        steps: Range<u64>,
        mut predicate: impl FnMut(&Machine<'_>) -> bool,
    ) -> Option<u64> {
        let (mut input, mut output) = (self.input, io::sink());
        let mut machine = self.replay(steps.start, &mut input, &mut output);
        let is_stop = |address: usize| stops.get(address) == Some(&true);
        while machine.steps < steps.end {
            if is_stop(machine.registers.pc) && predicate(&machine) {
                return Some(machine.steps);
            }
            machine.run_until(steps.end - machine.steps, is_stop).ok()?;
        }
        None
    }

    /// For each address, whether it has a breakpoint. A line resolves to its first statement, or to its first instruction
    /// if no statement starts on it. A line without code resolves to the next line with code.
    fn resolve_breakpoints(&self) -> Vec<bool> {
        let code_lines = lines_with_code(self.program);
        let mut unresolved: BTreeSet<_> =
            self.breakpoint_lines.iter().filter_map(|line| code_lines.range(line..).next()).collect();
        let mut stops = vec![false; self.program.orders.len()];
        let statement_starts = self.find_statement_starts();
        for at_statements in [true, false] {
            for address in (0..stops.len()).filter(|&address| statement_starts[address] == at_statements) {
                stops[address] |= unresolved.remove(&self.program.line_of(address));
            }
        }
        stops
    }

    /// In a program that was loaded as code, each instruction counts as a statement.
    fn find_statement_starts(&self) -> Vec<bool> {
        let mut starts = vec![self.program.statements.is_empty(); self.program.orders.len()];
        for statement in &self.program.statements {
            starts[statement.orders.start] = true;
        }
        starts
    }
}
