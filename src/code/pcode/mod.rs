//! P-code: what students' PL/0 compilers emit, for the machines that their courses describe.

mod check;
mod clearing;
mod expand;
mod flow;
mod infer;
mod line;
mod machine;
mod operation;
pub mod problems;
mod read;
mod stray;
mod write;

pub use infer::MACHINE_DIRECTIVE;
pub use machine::{MachineError, PcodeMachine};
pub use operation::{Misstep, Operation};
pub use read::read;
pub use write::{Written, write};

use crate::source::Span;

/// A program's instructions as they were written. Each has an `Order::Pcode` of the same index.
#[derive(Clone, Debug)]
pub struct Pcode {
    pub machine: PcodeMachine,
    /// This follows from the machine, but is asked at every `write`.
    pub ends_line_after_value: bool,
    /// By rising address. There may be gaps.
    pub instructions: Vec<Instruction>,
    pub start: usize,
    /// The main block, then each procedure that it can come to call.
    pub procedures: Vec<Procedure>,
    /// For each instruction, the first of the procedures that can reach it.
    pub owners: Vec<Option<usize>>,
}

#[derive(Clone, Copy, Debug)]
pub struct Instruction {
    /// Never `opr` or `sio`, which are looked up when the text is read.
    pub operation: Operation,
    pub level: i64,
    pub argument: i64,
    pub address: i64,
    /// From the op code to the last operand, and the op code alone.
    pub span: Span,
    pub opcode: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct Procedure {
    /// Its first instruction, past any opening jump.
    pub body: usize,
    /// The cells that its first `int` claims. What lies above them is its stack.
    pub frame_cells: usize,
}

/// What two compilers' instructions have in common if they are alike: all but the addresses.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Gist(Operation, i64, i64);

impl Gist {
    pub fn of(operation: Operation, level: i64, argument: i64) -> Gist {
        let has_number = operation.uses_operands() && !operation.has_target();
        Gist(operation, level, if has_number { argument } else { 0 })
    }
}

impl Pcode {
    pub fn index_of(&self, address: i64) -> Result<usize, Misstep> {
        let found = self.instructions.binary_search_by_key(&address, |instruction| instruction.address);
        found.or(Err(Misstep::NoInstruction(address)))
    }

    /// The address that follows that of an instruction.
    pub fn address_after(&self, index: usize) -> i64 {
        self.instructions[index].address + self.machine.address_step
    }

    pub fn next(&self, index: usize) -> Result<usize, Misstep> {
        let address = self.address_after(index);
        let follows = self.instructions.get(index + 1).is_some_and(|next| next.address == address);
        if follows { Ok(index + 1) } else { Err(Misstep::RunsOff(address)) }
    }

    /// Where the block that is entered at `index` has its body. It may open with a jump over its procedures.
    pub fn body_from(&self, index: usize) -> usize {
        let Instruction { operation, argument, .. } = self.instructions[index];
        if operation == Operation::Jmp { self.index_of(argument).unwrap_or(index) } else { index }
    }

    /// What reports call a block.
    pub fn procedure_name(&self, body: usize, is_main: bool) -> String {
        if is_main {
            "main program".to_owned()
        } else {
            format!("procedure {}", self.instructions[body].address)
        }
    }
}
