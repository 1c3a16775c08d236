//! The tiering policy: when to compile, and when to enter native code. Costs are measured in interpreted steps.

use super::module::Jit;
use super::plan::Plan;
use crate::code::Program;
use crate::code::verify::verify;
use crate::vm::machine::{Machine, Stop, mark};
use crate::vm::{Engine, Interpreter, RunOptions};

/// The approximate cost of initializing Cranelift, of generating IR for an instruction, and of compiling an IR instruction.
const COST_OF_STARTING: u64 = 500_000;
const COST_OF_TRANSLATING: u64 = 1_000;
const COST_OF_INSTRUCTION: u64 = 1_500;
/// The approximate cost of visiting an entry point, and of interpreting one step while checking for entry points.
const COST_OF_VISIT: u64 = 30;
const COST_OF_WATCHED_STEP: u64 = 2;

/// Costs are compared every `PERIOD` steps. If plain interpretation would have been cheaper, it runs for `BACKOFF_STEPS`.
const PERIOD: u64 = 40_000;
const BACKOFF_STEPS: u64 = 25 * PERIOD;

/// The steps to interpret first. Compilation never costs more than interpretation has cost so far.
pub fn warm_up(program: &Program) -> u64 {
    COST_OF_STARTING + COST_OF_TRANSLATING * program.orders.len() as u64
}

pub struct Tier<'p> {
    plan: Plan<'p>,
    jit: Jit,
    /// For each address, whether native code may be entered there.
    is_entry: Vec<bool>,
    /// How many more visits each entry needs before it is compiled.
    visits_until_hot: Vec<u8>,
    /// The IR instructions that may be compiled before interpretation has covered their cost.
    initial_budget: usize,
    /// Native code counts steps in batches, so it must stop at this step, before the limit.
    last_step: u64,
    period: Period,
}

/// The machine's counts when a period began, and the visits to entries since.
#[derive(Default)]
struct Period {
    steps: u64,
    native_steps: u64,
    visits: u64,
}

impl<'p> Tier<'p> {
    pub fn new(machine: &mut Machine<'p>, options: &RunOptions) -> Option<Tier<'p>> {
        const VISITS_UNTIL_HOT: u8 = 20;
        const MIN_BUDGET: usize = 20_000;
        const BUDGET_PER_ORDER: usize = 16;
        let plan = Plan::new(verify(machine.program).ok()?);
        let mut is_entry = vec![false; machine.program.orders.len()];
        for address in plan.entries() {
            is_entry[address] = true;
        }
        // Each loop of a nest may be compiled with all that is inside it, so even this engine has a limit.
        let eager = (1, MIN_BUDGET + BUDGET_PER_ORDER * is_entry.len());
        let (visits, initial_budget) =
            if options.engine == Engine::Native { eager } else { (VISITS_UNTIL_HOT, 0) };
        Some(Tier {
            jit: Jit::new(machine)?,
            visits_until_hot: vec![visits; is_entry.len()],
            last_step: options.max_steps.unwrap_or(u64::MAX).saturating_sub(plan.get_max_uncounted_steps()),
            period: Period { steps: machine.steps, ..Period::default() },
            initial_budget,
            is_entry,
            plan,
        })
    }

    /// Runs up to about step `end`, or less where the step limit is near.
    pub fn run(
        &mut self,
        machine: &mut Machine<'_>,
        interpreter: &mut Interpreter,
        end: u64,
    ) -> Result<(), Stop> {
        let end = end.min(self.last_step);
        while machine.steps < end {
            if machine.steps < self.period.steps {
                interpreter.run(machine, end.min(self.period.steps) - machine.steps)?;
                continue;
            }
            self.enter(machine, end - machine.steps)?;
            let steps = end.saturating_sub(machine.steps).min(PERIOD);
            machine.run_until(steps, |address| self.is_entry.get(address) == Some(&true))?;
            self.end_period_if_due(machine);
        }
        Ok(())
    }

    /// Ends the period if it is over. The next one begins at once, or after the backoff.
    fn end_period_if_due(&mut self, machine: &Machine<'_>) {
        self.period.visits += 1;
        let steps = machine.steps - self.period.steps;
        if steps >= PERIOD {
            let watched = steps - (machine.native_steps - self.period.native_steps);
            let was_profitable = COST_OF_WATCHED_STEP * watched + COST_OF_VISIT * self.period.visits < steps;
            let start = machine.steps + if was_profitable { 0 } else { BACKOFF_STEPS };
            self.period = Period { steps: start, native_steps: machine.native_steps, visits: 0 };
        }
    }

    /// Runs native code from the program counter, if that is a hot entry point.
    fn enter(&mut self, machine: &mut Machine<'_>, fuel: u64) -> Result<(), Stop> {
        let pc = machine.registers.pc;
        if self.is_entry.get(pc) != Some(&true) {
            return Ok(());
        }
        self.visits_until_hot[pc] = self.visits_until_hot[pc].saturating_sub(1);
        let earned = ((machine.steps - machine.native_steps) / COST_OF_INSTRUCTION) as usize;
        if self.visits_until_hot[pc] > 0 || !self.jit.prepare(&self.plan, pc, self.initial_budget + earned) {
            return Ok(());
        }
        let Some(exit) = self.jit.call(&self.plan, machine, fuel as i64) else { return Ok(()) };
        let steps = (fuel as i64 - exit.fuel) as u64;
        (machine.steps, machine.native_steps) = (machine.steps + steps, machine.native_steps + steps);
        machine.registers = exit.registers;
        restore_display(machine, self.plan.routine_at(exit.registers.pc).frame.level);
        let Some(trap) = exit.trap else { return Ok(()) };
        // Reading or writing cannot be repeated, so that instruction's own trap is used.
        machine.steps += 1;
        Err(Stop::Trapped { trap, address: exit.registers.pc })
    }
}

/// Native code follows static links and does not maintain the display.
fn restore_display(machine: &mut Machine<'_>, level: u16) {
    let mut base = machine.registers.base;
    for level in (2..=usize::from(level)).rev() {
        machine.display[level] = base;
        base = machine.cell(base.wrapping_add(mark::STATIC_LINK)) as usize;
    }
}
