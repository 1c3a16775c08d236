//! Writing a compiler's textbook code as p-code for any machine.

use std::collections::{BTreeMap, BTreeSet};

use super::expand::{Piece, Routine, expand, spelling};
use super::{Gist, Instruction, Operation, PcodeMachine, clearing, read};
use crate::code::TextbookOrder;
use crate::source::{Source, Span};

/// The machine that compilers and the library write for: the textbook's, with a remainder and with characters.
const ORIGIN: &str =
    "base = 'textbook'\nopr = { 7 = 'mod' }\nopcodes = { rea = 'read-char', wri = 'write-char' }";

/// One line of p-code.
pub struct Written {
    pub text: String,
    pub gist: Gist,
    /// The index of the textbook's instruction that it stands for. Those of the library have none.
    pub origin: Option<usize>,
}

/// Gives the operation that the machine lacks, if nothing can stand in for it.
pub fn write(textbook: &[TextbookOrder], machine: &PcodeMachine) -> Result<Vec<Written>, String> {
    let origin = PcodeMachine::describe("textbook", ORIGIN).map_err(|error| error.to_string())?;
    let main =
        textbook.iter().map(|order| instruction(order, &origin, machine)).collect::<Result<Vec<_>, _>>()?;
    let mut writer = Writer {
        machine,
        origin: &origin,
        lines: Vec::new(),
        calls: Vec::new(),
        expansions: BTreeMap::new(),
    };
    writer.unit(&main, true)?;
    for routine in writer.calls.iter().map(|&(_, routine)| routine).collect::<BTreeSet<_>>() {
        let start = writer.lines.len();
        writer.unit(&read::instructions(&Source::new("", routine.text()), &origin).0, false)?;
        for &(call, _) in writer.calls.iter().filter(|&&(_, called)| called == routine) {
            writer.lines[call].argument = start as i64;
        }
    }
    writer.lines.iter().enumerate().map(|(index, line)| line.spell(index, machine)).collect()
}

fn instruction(
    order: &TextbookOrder,
    origin: &PcodeMachine,
    machine: &PcodeMachine,
) -> Result<Instruction, String> {
    let operation = read::look_up(origin, order.mnemonic, order.operand).ok_or(order.mnemonic)?;
    let argument = if order.is_truth { machine.false_value ^ order.operand } else { order.operand };
    let (level, span) = (order.level.into(), Span::default());
    Ok(Instruction { operation, level, argument, address: 0, span, opcode: span })
}

/// For each block's `int`, how many blocks stand around it. A block opens with a jump that is in no body.
fn depths(code: &[Instruction]) -> BTreeMap<usize, i64> {
    let (mut depths, mut depth, mut is_in_body) = (BTreeMap::new(), -1, false);
    for (index, instruction) in code.iter().enumerate() {
        match instruction.operation {
            Operation::Jmp if !is_in_body => depth += 1,
            Operation::Int if !is_in_body => {
                depths.insert(index, depth.max(0));
                is_in_body = true;
            }
            Operation::Return => (depth, is_in_body) = (depth - 1, false),
            _ => {}
        }
    }
    depths
}

/// An instruction whose target, if it has one, is still an index.
struct Line {
    operation: Operation,
    level: i64,
    argument: i64,
    origin: Option<usize>,
}

impl Line {
    fn spell(&self, index: usize, machine: &PcodeMachine) -> Result<Written, String> {
        let Line { operation, level, argument, origin } = *self;
        let address = |index: i64| machine.first_address + index * machine.address_step;
        let (opcode, number) = spelling(machine, operation).ok_or_else(|| operation.to_string())?;
        let argument = number.unwrap_or(if operation.has_target() { address(argument) } else { argument });
        let label = if machine.address_step == 1 { address(index as i64) } else { index as i64 };
        let text = match opcode.parse::<u64>() {
            Ok(_) => format!("{opcode} {level} {argument}"),
            Err(_) => format!("{label:4} {opcode} {level} {argument}"),
        };
        Ok(Written { text, gist: Gist::of(operation, level, self.argument), origin })
    }
}

struct Writer<'a> {
    machine: &'a PcodeMachine,
    origin: &'a PcodeMachine,
    lines: Vec<Line>,
    /// The lines that call the library.
    calls: Vec<(usize, Routine)>,
    expansions: BTreeMap<Operation, Option<Vec<Piece>>>,
}

/// The `int` of the block that is being written, and where its spare cells start.
#[derive(Clone, Copy, Default)]
struct Frame {
    claim: usize,
    first_spare: i64,
    /// How many blocks stand around it. The library counts as declared in the main block.
    depth: i64,
}

impl Writer<'_> {
    /// Writes the program, or a procedure of the library.
    fn unit(&mut self, code: &[Instruction], is_program: bool) -> Result<(), String> {
        let more_header = self.machine.header - self.origin.header;
        let shift = |offset: i64| if offset < 0 { offset } else { offset + more_header };
        let (mut places, mut jumps, mut frame) = (Vec::new(), Vec::new(), Frame::default());
        let (unset, mut is_mid_line) = (clearing::read_before_set(code), false);
        let depth_of = depths(code);
        let writes_characters =
            [Operation::Write, Operation::WriteKeep].iter().all(|&way| spelling(self.machine, way).is_none());
        for (index, &Instruction { operation, level, argument, .. }) in code.iter().enumerate() {
            let first = self.lines.len();
            places.push(first);
            match operation {
                // One that claims no frame drops a call's arguments.
                Operation::Int if !depth_of.contains_key(&index) => self.emit(operation, 0, argument),
                Operation::Int => {
                    frame = Frame { claim: first, first_spare: shift(argument), depth: depth_of[&index] };
                    self.emit(operation, 0, shift(argument));
                    for &offset in unset.get(&index).into_iter().flatten() {
                        self.emit(Operation::Lit, 0, 0);
                        self.emit(Operation::Sto, 0, shift(offset));
                    }
                }
                Operation::Lod | Operation::Sto => self.emit(operation, level, shift(argument)),
                Operation::Lit | Operation::Jmp | Operation::Jpc | Operation::Cal => {
                    self.emit(operation, level, argument)
                }
                // On a machine that has `halt`, the main block often has nowhere to return to.
                Operation::Return
                    if is_program
                        && index + 1 == code.len()
                        && spelling(self.machine, Operation::Halt).is_some() =>
                {
                    self.emit(Operation::Halt, 0, 0)
                }
                // There each value has ended its line already.
                Operation::Newline if !self.machine.has_newline() && !writes_characters => {}
                Operation::Write if is_mid_line && writes_characters => {
                    self.emit(Operation::Lit, 0, b' '.into());
                    self.emit(Operation::WriteChar, 0, 0);
                    self.operation(operation, frame)?;
                }
                _ => self.operation(operation, frame)?,
            }
            is_mid_line = operation == Operation::Write || is_mid_line && operation != Operation::Newline;
            jumps.extend(operation.has_target().then_some(first));
            self.lines[first..].iter_mut().for_each(|line| line.origin = is_program.then_some(index));
        }
        for jump in jumps {
            let line = &mut self.lines[jump];
            line.argument = *places.get(line.argument as usize).ok_or("jmp")? as i64;
        }
        Ok(())
    }

    fn operation(&mut self, operation: Operation, frame: Frame) -> Result<(), String> {
        let pieces =
            self.expansions.entry(operation).or_insert_with(|| expand(self.machine, operation)).clone();
        for piece in pieces.ok_or_else(|| operation.to_string())? {
            match piece {
                Piece::Do(operation) => self.emit(operation, 0, 0),
                Piece::With(operation, argument) => self.emit(operation, 0, argument),
                Piece::OnSpare(operation, cell) => {
                    let claimed = &mut self.lines.get_mut(frame.claim).ok_or("int")?.argument;
                    *claimed = (*claimed).max(frame.first_spare + cell + 1);
                    self.emit(operation, 0, frame.first_spare + cell);
                }
                Piece::Skip(jump, count) => self.emit(jump, 0, (self.lines.len() + 1 + count) as i64),
                Piece::Truth(truth) => {
                    self.emit(Operation::Lit, 0, self.machine.false_value ^ i64::from(truth))
                }
                Piece::Call(routine) => {
                    self.calls.push((self.lines.len(), routine));
                    self.emit(Operation::Cal, frame.depth, 0);
                }
            }
        }
        Ok(())
    }

    fn emit(&mut self, operation: Operation, level: i64, argument: i64) {
        self.lines.push(Line { operation, level, argument, origin: None });
    }
}
