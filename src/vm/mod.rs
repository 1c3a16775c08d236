//! Wirth's stack machine. It knows no dialect.

mod areas;
mod arithmetic;
mod drive;
mod dump;
mod fold;
mod format;
mod host;
mod input;
mod interpreter;
mod io;
#[cfg(feature = "native")]
mod jit;
mod library;
mod machine;
mod options;
mod output;
mod pcode;
mod recode;
mod show;
mod trap;

use std::io::{Read, Write};

pub use dump::{Datum, Frame, Halt, Outcome, Variable};
pub(crate) use fold::fold;
pub(crate) use format::wirth_field;
pub(crate) use host::NativeHost;
pub(crate) use interpreter::Interpreter;
pub(crate) use machine::{Activation, Machine, Stop, mark};
pub use options::{Engine, RunOptions};
pub(crate) use pcode::PcodeFrame;
pub use trap::Trap;

use crate::code::Program;

impl Program {
    /// Runs the program. Input is read only when it is needed, and the output is flushed before that.
    pub fn run(&self, input: &mut dyn Read, output: &mut dyn Write, options: &RunOptions) -> Outcome {
        let mut machine = Machine::new(self, NativeHost::new(input, output, options), options);
        #[cfg(feature = "native")]
        if options.engine != Engine::Interpreter && self.pcode.is_none() {
            return jit::run(machine, options);
        }
        let mut interpreter = Interpreter::default();
        machine.drive(options, |machine, steps| interpreter.run(machine, steps))
    }

    /// Runs the program on `input`, and gives its output too. It halts if that outgrows 16 MiB.
    pub fn run_on(&self, mut input: &[u8], options: &RunOptions) -> (Outcome, Vec<u8>) {
        let mut output = Vec::new();
        (self.run(&mut input, &mut output, &options.keeping_output()), output)
    }
}
