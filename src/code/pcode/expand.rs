//! Making up for the operations that a machine lacks, from those that it has.

use super::machine::Table;
use super::{Operation, PcodeMachine};
use Operation::*;

/// A part of what stands for one operation.
#[derive(Clone, Copy)]
pub enum Piece {
    Do(Operation),
    /// An operation with an argument of its own.
    With(Operation, i64),
    /// An operation on one of the spare cells of the frame.
    OnSpare(Operation, i64),
    /// A jump over so many pieces.
    Skip(Operation, usize),
    Truth(bool),
    Call(Routine),
}
use Piece::*;

/// The procedures of the library, which are added to the code that needs them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Routine {
    Read,
    Write,
}

const A: Piece = OnSpare(Lod, 0);
const B: Piece = OnSpare(Lod, 1);
const KEEP_A: Piece = OnSpare(Sto, 0);
const KEEP_B: Piece = OnSpare(Sto, 1);

/// The ways to do without an operation, the best first.
#[rustfmt::skip]
fn recipes(operation: Operation) -> &'static [&'static [Piece]] {
    match operation {
        Add => &[&[Do(Negate), Do(Subtract)]],
        Subtract => &[&[Do(Negate), Do(Add)]],
        Negate => &[&[KEEP_A, With(Lit, 0), A, Do(Subtract)], &[With(Lit, -1), Do(Multiply)]],
        Mod => &[&[KEEP_B, KEEP_A, A, A, B, Do(Divide), B, Do(Multiply), Do(Subtract)]],
        Odd => &[&[Do(Even), Do(Not)], &[With(Lit, 2), Do(Mod), With(Lit, 0), Do(NotEqual)]],
        Equal => &[&[Do(NotEqual), Do(Not)]],
        NotEqual => &[
            &[Do(Equal), Do(Not)],
            &[KEEP_B, KEEP_A, A, B, Do(Less), Skip(Jpc, 2), Truth(true), Skip(Jmp, 3), B, A, Do(Less)],
        ],
        Less => &[&[Do(GreaterEqual), Do(Not)], &[KEEP_B, KEEP_A, B, A, Do(Greater)]],
        Greater => &[&[Do(LessEqual), Do(Not)], &[KEEP_B, KEEP_A, B, A, Do(Less)]],
        LessEqual => &[&[Do(Greater), Do(Not)]],
        GreaterEqual => &[&[Do(Less), Do(Not)]],
        Not => &[&[Truth(false), Do(Equal)], &[Skip(Jpc, 2), Truth(false), Skip(Jmp, 1), Truth(true)]],
        Read => &[&[OnSpare(ReadInto, 0), A], &[With(Lit, 0), Call(Routine::Read)]],
        Write => &[&[Do(WriteKeep), KEEP_A], &[Call(Routine::Write), KEEP_A]],
        // Where `write` ends the line by itself, nothing is needed.
        Newline => &[&[With(Lit, b'\n' as i64), Do(WriteChar)]],
        _ => &[],
    }
}

/// The shortest pieces that do `operation`, all of which the machine has.
pub fn expand(machine: &PcodeMachine, operation: Operation) -> Option<Vec<Piece>> {
    expand_without(machine, operation, &mut Vec::new())
}

/// Each level of `open` recipes has two spare cells of its own.
fn expand_without(
    machine: &PcodeMachine,
    operation: Operation,
    open: &mut Vec<Operation>,
) -> Option<Vec<Piece>> {
    if spelling(machine, operation).is_some() {
        return Some(vec![Do(operation)]);
    }
    if open.contains(&operation) {
        return None;
    }
    let first_spare = 2 * open.len() as i64;
    open.push(operation);
    let cook = |recipe: &&[Piece]| {
        let parts: Vec<Vec<Piece>> = recipe
            .iter()
            .map(|&piece| match piece {
                Do(inner) => expand_without(machine, inner, open),
                OnSpare(inner, cell) => {
                    spelling(machine, inner).map(|_| vec![OnSpare(inner, first_spare + cell)])
                }
                Call(routine) => spelling(machine, routine.needs()).map(|_| vec![piece]),
                _ => Some(vec![piece]),
            })
            .collect::<Option<_>>()?;
        // A jump must now pass all that its pieces have become.
        let widened = |(index, (&piece, part)): (usize, (&Piece, &Vec<Piece>))| match piece {
            Skip(jump, count) => {
                vec![Skip(jump, parts[index + 1..=index + count].iter().map(Vec::len).sum())]
            }
            _ => part.clone(),
        };
        Some(recipe.iter().zip(&parts).enumerate().flat_map(widened).collect::<Vec<_>>())
    };
    let shortest = recipes(operation).iter().filter_map(cook).min_by_key(Vec::len);
    open.pop();
    shortest
}

impl Routine {
    fn needs(self) -> Operation {
        if self == Routine::Read { ReadChar } else { WriteChar }
    }

    pub fn text(self) -> &'static str {
        if self == Routine::Read {
            include_str!("library/read.pcode")
        } else {
            include_str!("library/write.pcode")
        }
    }
}

/// The op code for an operation, and the A that it must have if that is `opr` or `sio`.
///
/// A course that has numbers for op codes has a machine that reads no mnemonics, so the numbers come first.
pub fn spelling(machine: &PcodeMachine, operation: Operation) -> Option<(&str, Option<i64>)> {
    fn key_of(table: &Table, operation: Operation) -> Option<&str> {
        let keys = table.iter().filter(|&(_, &found)| found == operation).map(|(key, _)| key.as_str());
        keys.min_by_key(|&key| (key.parse::<u64>().is_err(), key != <&str>::from(operation)))
    }
    let through = |opcode: Operation| {
        let number = key_of(machine.table_of(opcode)?, operation)?.parse().ok();
        Some((key_of(&machine.opcodes, opcode)?, number))
    };
    let direct = |operation| key_of(&machine.opcodes, operation).map(|opcode| (opcode, None));
    let as_store = || (operation == Sto).then(|| direct(StoOrArgument))?;
    direct(operation).or_else(|| through(Opr)).or_else(|| through(Sio)).or_else(as_store)
}
