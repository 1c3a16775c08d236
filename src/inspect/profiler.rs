//! Execution counts of statements, routines and instructions, modelled on Berkeley's pxp.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};
use std::io::{Read, Write};

use serde::Serialize;

use crate::code::pcode::{Pcode, Procedure};
use crate::code::{Program, Routine, Statement};
use crate::source::Span;
use crate::vm::{Machine, NativeHost, Outcome, RunOptions};

pub struct ExecutionProfile {
    pub outcome: Outcome,
    /// Each statement with its execution count, in source order.
    pub statements: Vec<(Span, u64)>,
    /// By address.
    pub execution_counts: Vec<u64>,
    /// Sorted by descending step count, as are the `instructions`.
    pub routines: Vec<RoutineCount>,
    pub instructions: Vec<InstructionCount>,
}

#[derive(Serialize)]
pub struct RoutineCount {
    pub name: String,
    pub line: usize,
    pub calls: u64,
    /// The steps in its own code, without those of the routines that it calls.
    pub steps: u64,
}

#[derive(Serialize)]
pub struct InstructionCount {
    pub mnemonic: &'static str,
    pub number: u8,
    pub count: u64,
}

/// The counters of one address.
#[derive(Clone, Copy, Default)]
struct Counts {
    executed: u64,
    jumped_back: u64,
    called: u64,
}

pub fn profile(
    program: &Program,
    input: &mut dyn Read,
    output: &mut dyn Write,
    options: &RunOptions,
) -> ExecutionProfile {
    let mut counts = vec![Counts::default(); program.orders.len() + 1];
    let mut machine = Machine::new(program, NativeHost::new(input, output, options), options);
    let mut current = machine.registers.pc;
    counts[current].called = 1;
    let outcome = machine.drive(options, |machine, steps| {
        machine.run_until(steps, |next| {
            let next = next.min(program.orders.len());
            counts[current].executed += 1;
            counts[current].jumped_back += u64::from(next <= current);
            counts[next].called += u64::from(program.orders[current].is_call());
            current = next;
            false
        })
    });
    // The last instruction has no successor, so the callback has not counted it.
    counts[current].executed += outcome.steps - counts.iter().map(|counts| counts.executed).sum::<u64>();
    let mut routines = program.pcode.as_ref().map_or_else(
        || count_routines(program, &counts),
        |code| count_pcode_procedures(program, code, &counts),
    );
    routines.sort_by_key(|routine| Reverse(routine.steps));
    ExecutionProfile {
        outcome,
        statements: count_statements(program, &counts),
        execution_counts: counts.iter().map(|counts| counts.executed).collect(),
        routines,
        instructions: count_instructions(program, &counts),
    }
}

/// A statement's count is that of its first instruction, minus the jumps back to it from loops within the statement.
fn count_statements(program: &Program, counts: &[Counts]) -> Vec<(Span, u64)> {
    let mut backward_jumps: HashMap<usize, Vec<usize>> = HashMap::new();
    for (address, order) in program.orders.iter().enumerate() {
        if let Some(target) = order.target().filter(|&target| target <= address) {
            backward_jumps.entry(target).or_default().push(address);
        }
    }
    let count = |Statement { span, orders }: &Statement| {
        let inner_jumps =
            backward_jumps.get(&orders.start).into_iter().flatten().take_while(|jump| orders.contains(jump));
        let repetitions = inner_jumps.map(|&jump| counts[jump].jumped_back).sum();
        (*span, counts[orders.start].executed.saturating_sub(repetitions))
    };
    let mut statements: Vec<_> = program.statements.iter().map(count).collect();
    statements.sort_by_key(|(span, _)| span.start);
    statements
}

fn count_routines(program: &Program, counts: &[Counts]) -> Vec<RoutineCount> {
    let count = |Routine { entry, orders, .. }| {
        let name = program.tables[entry].span;
        RoutineCount {
            name: program.routine_name(entry).to_owned(),
            line: if name.is_empty() {
                program.line_of(orders.start)
            } else {
                program.source.line_of(name.start)
            },
            calls: counts[orders.start].called,
            steps: counts[orders].iter().map(|counts| counts.executed).sum(),
        }
    };
    program.routines().into_iter().map(count).collect()
}

/// A call of p-code may enter its procedure at the opening jump, or at the body.
fn count_pcode_procedures(program: &Program, code: &Pcode, counts: &[Counts]) -> Vec<RoutineCount> {
    let mut calls: HashMap<usize, u64> = HashMap::new();
    let mut steps = vec![0; code.procedures.len()];
    for (index, counts) in counts[..code.instructions.len()].iter().enumerate() {
        *calls.entry(code.body_from(index)).or_default() += counts.called;
        let owner = code.owners[index].or(code.owners[code.body_from(index)]).unwrap_or(0);
        steps[owner] += counts.executed;
    }
    let count = |(index, procedure): (usize, &Procedure)| RoutineCount {
        name: code.procedure_name(procedure.body, index == 0),
        line: program.line_of(procedure.body),
        calls: calls.get(&procedure.body).copied().unwrap_or(0),
        steps: steps[index],
    };
    code.procedures.iter().enumerate().map(count).collect()
}

fn count_instructions(program: &Program, counts: &[Counts]) -> Vec<InstructionCount> {
    let mut by_number = BTreeMap::new();
    for (order, counts) in program.orders.iter().zip(counts).filter(|(_, counts)| counts.executed > 0) {
        let (mnemonic, number) = (order.mnemonic(), order.number());
        by_number.entry(number).or_insert(InstructionCount { mnemonic, number, count: 0 }).count +=
            counts.executed;
    }
    let mut instructions: Vec<_> = by_number.into_values().collect();
    instructions.sort_by_key(|instruction| Reverse(instruction.count));
    instructions
}
