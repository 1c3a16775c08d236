//! The execution trace. Rows are streamed as they are produced, so a non-terminating program can be traced.

use std::cell::RefCell;
use std::io::{self, Read, Write};

use serde::Serialize;

use super::frames::{CellView, FrameInspector, FrameView, Variable};
use super::symbolizer::Disassembly;
use crate::code::pcode::Operation;
use crate::code::{Function, Order, Program, Service};
use crate::source::Span;
use crate::vm::{Machine, NativeHost, Outcome, RunOptions, Stop, Trap};

const MAX_STATEMENT_LENGTH: usize = 200;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum::Display, strum::EnumIter, strum::EnumMessage)]
#[strum(serialize_all = "kebab-case")]
pub enum Granularity {
    /// A row for each order, with the stack after it
    #[default]
    Order,
    /// A row for each statement, with the variables that it changed
    Statement,
}

#[derive(Default, Serialize)]
pub struct Row {
    /// The number of its first step.
    pub step: u64,
    pub address: usize,
    pub line: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mnemonic: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub operands: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stack: Option<Vec<CellView>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub statement: Option<String>,
    pub changes: Vec<Change>,
    pub output: String,
    /// The frames and the display after the row, if they were requested and have changed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub frames: Option<Vec<FrameView>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub display: Option<Vec<usize>>,
}

#[derive(Serialize)]
pub struct Change {
    pub name: String,
    pub value: String,
}

/// The consumer of the rows.
pub trait TraceSink {
    fn write_row(&mut self, row: &Row) -> io::Result<()>;

    /// Called before the program may block on input, so that all rows so far are visible.
    fn flush(&mut self) -> io::Result<()>;
}

pub fn trace(
    program: &Program,
    input: &mut dyn Read,
    options: &RunOptions,
    (granularity, with_frames): (Granularity, bool),
    sink: &mut dyn TraceSink,
) -> Outcome {
    let output_buffer = RefCell::new(Vec::new());
    let mut output = SharedBuffer(&output_buffer);
    let mut machine = Machine::new(program, NativeHost::new(input, &mut output, options), options);
    let mut tracer = Tracer {
        inspector: FrameInspector::new(program),
        statement_indices: map_addresses_to_statements(program),
        granularity,
        with_frames,
        sink,
        output_buffer: &output_buffer,
        open_row: None,
        last_frame_state: None,
    };
    let outcome = machine.drive(options, |machine, _| tracer.step(machine));
    _ = tracer.close_row(None);
    outcome
}

struct Tracer<'a, 'p> {
    inspector: FrameInspector<'p>,
    /// For each address, the index of the innermost statement that contains it.
    statement_indices: Vec<Option<usize>>,
    granularity: Granularity,
    with_frames: bool,
    sink: &'a mut dyn TraceSink,
    /// The program's output that no row has yet.
    output_buffer: &'a RefCell<Vec<u8>>,
    /// The current row, with its statement index and frame base.
    open_row: Option<(Row, Option<usize>, usize)>,
    /// The frame base and the display that were last emitted.
    last_frame_state: Option<(usize, Vec<usize>)>,
}

impl Tracer<'_, '_> {
    fn step(&mut self, machine: &mut Machine<'_>) -> Result<(), Stop> {
        use Order::{ForDown, ForUp, NextDown, NextUp, Pcode};
        let (address, base, top) = (machine.registers.pc, machine.registers.base, machine.registers.top);
        // A failure to write the trace ends the run.
        let to_trap = |error: io::Error| Stop::Trapped { trap: Trap::OutputFailed(error.kind()), address };
        let Some(&order) = machine.program.orders.get(address) else { return machine.step() };
        if self.starts_row(machine, order) {
            self.close_row(Some(machine)).map_err(to_trap)?;
            self.open_row = Some((self.new_row(machine), self.statement_indices[address], base));
        }
        if reads_input(order) {
            self.sink.flush().map_err(to_trap)?;
        }
        let variable = self.inspector.find_store_target(machine);
        let pcode_cell = self.inspector.pcode.as_ref().and_then(|pcode| pcode.find_store_target(machine));
        let result = machine.step();
        _ = machine.flush_output();

        let Some((row, ..)) = &mut self.open_row else { return result };
        row.output += &String::from_utf8_lossy(&self.output_buffer.take());
        let leaves_loop =
            matches!(order, ForUp(_) | ForDown(_) | NextUp(_) | NextDown(_)) && machine.registers.top != top;
        if result.is_ok() && !leaves_loop {
            let change = variable.map(|Variable { name, ty, address }| (name, machine.show(ty, address)));
            let change =
                change.or(pcode_cell.map(|(name, cell)| (name, machine.pcode_cell(cell).to_string())));
            row.changes.extend(change.map(|(name, value)| Change { name, value }));
        }
        if self.granularity == Granularity::Order {
            row.stack = Some(if result.is_ok() { self.inspector.get_operands(machine) } else { Vec::new() });
        }
        let mut may_show_frames = result.is_ok();
        if let Pcode(operation) = order {
            // A frame of p-code exists once `int` has allocated it, so the frames are emitted then, and after a return.
            may_show_frames &= operation == Operation::Int && top == base || operation == Operation::Return;
            self.last_frame_state = None;
        } else if self.granularity == Granularity::Statement {
            return result;
        }
        self.close_row(may_show_frames.then_some(machine)).map_err(to_trap)?;
        result
    }

    /// A statement's row ends where another statement's code starts, where a call or return changes the frame, or where
    /// the statement repeats.
    fn starts_row(&self, machine: &Machine<'_>, order: Order) -> bool {
        let Some((row, row_statement, base)) = &self.open_row else { return true };
        let address = machine.registers.pc;
        let Some(statement) = self.statement_indices[address] else { return false };
        let is_first = machine.program.statements[statement].orders.start == address;
        let has_moved = Some(statement) != *row_statement || machine.registers.base != *base;
        match order {
            Order::UpdateDisplay { .. } => false,
            Order::Jump(_) => is_first,
            _ => is_first || has_moved || address == row.address,
        }
    }

    fn new_row(&self, machine: &Machine<'_>) -> Row {
        let (program, pc) = (machine.program, machine.registers.pc);
        let (step, address, line) = (machine.steps + 1, program.address_of(pc), program.line_of(pc));
        let mut row = Row { step, address, line, ..Row::default() };
        if self.granularity == Granularity::Order {
            let Disassembly { mnemonic, operands, comment } = self.inspector.symbolizer.disassemble(pc);
            row.mnemonic = Some(mnemonic);
            row.operands = Some(format!("{operands} {comment}").trim().to_owned());
        } else if let Some(code) = &program.pcode {
            row.statement = Some(program.source[code.instructions[pc].span].to_owned());
        } else {
            let line = program.source.line_span(line);
            let span = self.statement_indices[pc].map_or(line, |index| program.statements[index].span);
            let text =
                &program.source[Span { start: span.start.max(line.start), end: span.end.min(line.end) }];
            row.statement = Some(text.trim_start().chars().take(MAX_STATEMENT_LENGTH).collect());
        }
        row
    }

    /// Writes the open row, with the frames of `machine` if they are requested and have changed.
    fn close_row(&mut self, machine: Option<&Machine<'_>>) -> io::Result<()> {
        let Some((mut row, ..)) = self.open_row.take() else { return Ok(()) };
        if let Some(machine) = machine.filter(|_| self.with_frames) {
            let state = (machine.registers.base, self.inspector.get_display(machine));
            if self.last_frame_state.as_ref() != Some(&state) {
                (row.frames, row.display) = (Some(self.inspector.get_frames(machine)), Some(state.1.clone()));
                self.last_frame_state = Some(state);
            }
        }
        self.sink.write_row(&row)
    }
}

fn reads_input(order: Order) -> bool {
    match order {
        Order::Read(_) | Order::ReadLine | Order::Standard(Function::Eof | Function::Eoln) => true,
        Order::Service(service) => matches!(service, Service::ReadString(_) | Service::ReadName(_)),
        _ => matches!(order, Order::Pcode(Operation::Read | Operation::ReadInto | Operation::ReadChar)),
    }
}

fn map_addresses_to_statements(program: &Program) -> Vec<Option<usize>> {
    let mut statement_indices: Vec<Option<usize>> = vec![None; program.orders.len()];
    // For each address, the end of the largest statement so far that starts there, so that it is skipped in one step.
    let mut ends = vec![0; program.orders.len()];
    for (index, statement) in program.statements.iter().enumerate() {
        let mut address = statement.orders.start;
        while address < statement.orders.end {
            statement_indices[address].get_or_insert(index);
            address = ends[address].max(address + 1);
        }
        ends[statement.orders.start] = statement.orders.end;
    }
    statement_indices
}

/// Gives the tracer access to the output while the machine holds the writer.
struct SharedBuffer<'a>(&'a RefCell<Vec<u8>>);

impl Write for SharedBuffer<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
