//! The compiled tier: the machine's instructions translated to native code by Cranelift.
//!
//! Native code works on the interpreter's own store and never traps. Before anything that would, it writes what it
//! holds in registers back to the store and exits; the interpreter then re-executes those few instructions and raises the trap
//! itself. So outputs, step counts and dumps are the interpreter's by construction.
//!
//! It takes only programs that the [verifier](crate::code::verify) has passed.
//! It is entered at the start of a routine or at the head of a loop, and exits when that routine or loop ends.

#![allow(unsafe_code, reason = "generated code is called, and calls back, through raw pointers")]

mod codegen;
mod inline;
mod module;
mod plan;
mod runtime;
mod tier;

use self::tier::Tier;
use super::machine::Machine;
use super::{Engine, Interpreter, Outcome, RunOptions};

/// Native calls may use this much of the host's stack. Beyond it they exit, which unwinds that stack.
const HOST_STACK_BYTES: usize = 32 << 20;

/// Additional stack for the JIT compiler and the runtime helpers.
const SPARE_STACK_BYTES: usize = 8 << 20;

pub(super) fn run(mut machine: Machine<'_>, options: &RunOptions) -> Outcome {
    let warm_up = if options.engine == Engine::Native { 0 } else { tier::warm_up(machine.program) };
    let mut interpreter = Interpreter::default();
    if let Err(stop) = machine.drive_up_to(warm_up, options, |machine, steps| interpreter.run(machine, steps))
    {
        return machine.conclude(stop);
    }
    // Stack pages are committed only when they are touched.
    stacker::grow(HOST_STACK_BYTES + SPARE_STACK_BYTES, || {
        // There is no tier if the processor is unsupported or the program is not verified.
        let mut tier = Tier::new(&mut machine, options);
        machine.drive(options, |machine, steps| {
            let end = machine.steps + steps;
            if let Some(tier) = &mut tier {
                tier.run(machine, &mut interpreter, end)?;
            }
            interpreter.run(machine, end.saturating_sub(machine.steps))
        })
    })
}
