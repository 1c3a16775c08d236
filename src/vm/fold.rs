//! Computing a constant while a program is compiled. The machine itself does it, so it cannot come out differently.

use std::sync::Arc;

use super::host::IsolatedHost;
use super::{Machine, RunOptions, Stop};
use crate::code::{Emitter, Order, Program};
use crate::scan::{Lexicon, ScannerSpec};
use crate::scope::{Scopes, Tables};
use crate::source::{Source, Span};

/// Runs `orders` that neither jump nor use a variable, and gives the cell that they leave, or the reason of their trap.
pub fn fold(orders: &[Order], tables: &mut Tables, code: &mut Emitter) -> Result<i64, String> {
    const CELLS_PER_ORDER: usize = 4;
    let lexicon = Lexicon::new(&ScannerSpec::PLAIN);
    let mut scopes = Scopes::new(&lexicon, tables.encoding);
    scopes.open_main();
    let ended = orders.iter().chain([&Order::Halt]).map(|&order| (order, Span::default()));
    let mut program = Program::from_orders(Arc::new(Source::new("", "")), ended, scopes.tables);
    program.store_cells = CELLS_PER_ORDER * (orders.len() + 2);
    // Only strings can be in need of their table, and the machine copies that.
    if orders.iter().any(|order| matches!(order, Order::Service(_))) {
        program.texts.clone_from(&code.texts);
    }
    let mut lend = |program: &mut Program| {
        std::mem::swap(&mut program.tables.ranges, &mut tables.ranges);
        std::mem::swap(&mut program.tables.enumerations, &mut tables.enumerations);
        std::mem::swap(&mut program.reals, &mut code.reals);
    };
    lend(&mut program);
    let result = run(&program);
    lend(&mut program);
    result
}

fn run(program: &Program) -> Result<i64, String> {
    let mut machine = Machine::new(program, IsolatedHost, &RunOptions::default());
    match machine.run_until(program.orders.len() as u64, |_| false) {
        Err(Stop::Trapped { trap, address }) => Err(trap.describe_at(program, address)),
        _ => Ok(machine.cell(machine.registers.top)),
    }
}
