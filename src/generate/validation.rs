//! Validates by execution that every correct compiler gives a program the same output.

use crate::code::{Function, Order};
use crate::compile::Compilation;
use crate::diagnostic::{Diagnostic, common};
use crate::scope::Scalar;
use crate::vm::{Machine, NativeHost, RunOptions, Stop, mark};

pub const STORE_CELLS: usize = 20_000;
const MAX_STEPS: u64 = 30_000;

pub struct ValidatedRun {
    pub output: Vec<u8>,
    pub steps: u64,
}

/// Returns `None` unless the program compiles without dialect warnings, terminates within `MAX_STEPS`, reads no
/// uninitialised cell, and computes no integer of a magnitude above `max_integer`.
pub fn validate(compilation: &Compilation, input: &str, max_integer: i64) -> Option<ValidatedRun> {
    // The shared warnings are about probable intent, whereas a dialect's own are about its language rules.
    let is_harmless = |diagnostic: &Diagnostic| common::ALL.contains(&diagnostic.problem);
    let program = compilation.program().filter(|_| compilation.diagnostics().iter().all(is_harmless))?;
    let (mut input, mut output) = (input.as_bytes(), Vec::new());
    let options = RunOptions::default().keeping_output();
    let host = NativeHost::new(&mut input, &mut output, &RunOptions::default());
    let mut machine = Machine::new(program, host, &options);
    let mut is_initialized = vec![false; machine.store.len()];
    while machine.steps < MAX_STEPS {
        let (order, top_before) = (*program.orders.get(machine.registers.pc)?, machine.registers.top);
        track_access(&machine, order, &mut is_initialized)?;
        let counter = machine.cell(top_before.wrapping_sub(2)) as usize;
        match machine.step() {
            Err(Stop::Finished) => {
                let steps = machine.flush_output().ok().map(|()| machine.steps)?;
                drop(machine);
                return Some(ValidatedRun { output, steps });
            }
            result => result.ok()?,
        }
        let (base, top) = (machine.registers.base, machine.registers.top);
        match order {
            Order::Call(distance) => {
                is_initialized.get_mut(base..=top)?.fill(false);
                is_initialized.get_mut(base + mark::RESULT + 1..=base + distance)?.fill(true);
            }
            // The control variable of a `for` is undefined after the loop.
            Order::ForUp(_) | Order::ForDown(_) | Order::NextUp(_) | Order::NextDown(_) => {
                *is_initialized.get_mut(counter)? = top == top_before
            }
            _ if produces_integer(order) && machine.cell(top).unsigned_abs() > max_integer.unsigned_abs() => {
                return None;
            }
            _ => {}
        }
    }
    None
}

/// Updates the shadow memory for what `order` will write. Returns `None` if it will read an uninitialised cell.
fn track_access(machine: &Machine<'_>, order: Order, is_initialized: &mut [bool]) -> Option<()> {
    let operand = |depth: usize| machine.cell(machine.registers.top.wrapping_sub(depth)) as usize;
    let cell = |level: u16, offset: usize| machine.display[usize::from(level)] + offset;
    let cells = |first: usize, count: usize| first..first.saturating_add(count);
    let (read, written) = match order {
        Order::LoadValue { level, offset } => (cells(cell(level, offset), 1), 0..0),
        Order::LoadIndirect { level, offset } => (cells(machine.cell(cell(level, offset)) as usize, 1), 0..0),
        Order::Dereference => (cells(operand(0), 1), 0..0),
        Order::LoadBlock(count) => (cells(operand(0), count), 0..0),
        Order::CopyBlock(count) => (cells(operand(0), count), cells(operand(1), count)),
        Order::ExitFunction => (cells(machine.registers.base + mark::RESULT, 1), 0..0),
        Order::Store => (0..0, cells(operand(1), 1)),
        Order::Read(_) => (0..0, cells(operand(0), 1)),
        Order::StoreDirect { level, offset } => (0..0, cells(cell(level, offset), 1)),
        _ => return Some(()),
    };
    is_initialized.get(read)?.iter().all(|&flag| flag).then_some(())?;
    is_initialized.get_mut(written).map(|cells| cells.fill(true))
}

fn produces_integer(order: Order) -> bool {
    use Function::{Round, Sqr, Trunc};
    use Order::*;
    matches!(order, Literal(Scalar::Integer, _) | Add | Subtract | Multiply | Standard(Sqr | Round | Trunc))
}
