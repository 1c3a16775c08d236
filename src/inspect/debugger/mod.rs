//! A time-travel debugger. Runs are deterministic, so every step command replays the program from the start.

mod describe;
mod describe_pcode;
mod stepping;
mod variables;

use std::collections::HashSet;
use std::io::{self, Read, Write};

use serde::Serialize;

use self::describe::describe_instruction;
use self::describe_pcode::describe_pcode_instruction;
pub use self::stepping::{StepCommand, lines_with_code};
use self::variables::{Heap, VariableNode, build_variable_trees};
use crate::code::Program;
use crate::inspect::frames::{FrameInspector, FrameView};
use crate::vm::{Interpreter, Machine, NativeHost, Outcome, RunOptions, Trap, mark};

/// The state of the machine between two steps.
#[derive(Serialize)]
pub struct Snapshot {
    pub step: u64,
    /// The run's step count. At that step, the operands of an instruction that has trapped are still visible.
    pub last_step: u64,
    /// The step against which `changed` is computed.
    pub since: u64,
    pub address: usize,
    pub line: usize,
    /// The next instruction, and a description of its effect.
    pub order: String,
    pub next: String,
    pub halt: Option<String>,
    /// Whether the halt was caused by the end of the input, or by malformed input.
    pub needs_input: bool,
    pub has_invalid_input: bool,
    pub frames: Vec<FrameView<VariableNode>>,
    /// The frame offsets of the static link, the dynamic link and the return address.
    pub link_offsets: [usize; 3],
    pub display: Vec<usize>,
    pub heap: Heap,
    pub output: String,
}

pub struct Debugger<'a> {
    pub program: &'a Program,
    pub input: &'a [u8],
    pub options: RunOptions,
    pub breakpoint_lines: &'a [usize],
}

impl<'a> Debugger<'a> {
    /// Executes `command` at step `from`. Changes are marked relative to step `since`, which defaults to `from` after a
    /// forward move and to the previous step otherwise. `expanded_keys` selects the nodes whose children are included.
    pub fn take_snapshot(
        &self,
        from: u64,
        command: StepCommand,
        since: Option<u64>,
        expanded_keys: &HashSet<String>,
    ) -> Snapshot {
        let outcome = self.run_to_end();
        let step = self.seek(from.min(outcome.steps), command, outcome.steps);
        let since = since.unwrap_or(from).min(step.saturating_sub(1));
        // The last instruction of a run changes nothing, or is not executed.
        let hit_limit = outcome.halt.as_ref().is_some_and(|halt| halt.trap.is_between_orders());
        let shown_step = step.min(outcome.steps.saturating_sub((!hit_limit).into()));

        let (mut inputs, mut output, mut sink) = ((self.input, self.input), Vec::new(), io::sink());
        let before = self.replay(since, &mut inputs.0, &mut sink);
        let machine = self.replay(shown_step, &mut inputs.1, &mut output);
        let (inspector, pc) = (FrameInspector::new(self.program), machine.registers.pc);
        let (next, link_offsets) = match &inspector.pcode {
            Some(pcode) => {
                let links = [3, 2, 1].map(|distance| pcode.code.machine.header as usize - distance);
                (describe_pcode_instruction(pcode, &machine), links)
            }
            None => {
                let links = [mark::STATIC_LINK, mark::DYNAMIC_LINK, mark::RETURN_ADDRESS];
                (describe_instruction(&inspector, &machine), links)
            }
        };
        let (frames, heap) = build_variable_trees(&inspector, &machine, &before, expanded_keys);
        let display = inspector.get_display(&machine);
        drop(machine);

        let address = self.program.address_of(pc);
        let order = inspector.symbolizer.disassemble(pc.min(self.program.orders.len() - 1));
        let halt = outcome.halt.filter(|_| step == outcome.steps);
        let trap = halt.as_ref().map(|halt| &halt.trap);
        let has_ended = step == outcome.steps && trap.is_none();
        Snapshot {
            step,
            last_step: outcome.steps,
            since,
            address,
            line: self.program.line_of(pc),
            order: format!("{address}: {} {}", order.mnemonic, order.operands).trim_end().to_owned(),
            next: if has_ended { "The program has ended.".to_owned() } else { next },
            needs_input: trap == Some(&Trap::EndOfInput),
            has_invalid_input: matches!(trap, Some(Trap::InvalidNumber(_) | Trap::InvalidName(_))),
            halt: halt.map(|halt| halt.message),
            frames,
            link_offsets,
            display,
            heap,
            output: String::from_utf8_lossy(&output).into_owned(),
        }
    }

    pub fn run_to_end(&self) -> Outcome {
        self.program.run(&mut { self.input }, &mut io::sink(), &self.options)
    }

    /// The machine after `steps` steps.
    fn replay<'m>(&self, steps: u64, input: &'m mut dyn Read, output: &'m mut dyn Write) -> Machine<'m>
    where
        'a: 'm,
    {
        let host = NativeHost::new(input, output, &self.options);
        let mut machine = Machine::new(self.program, host, &self.options.keeping_output());
        _ = Interpreter::default().run(&mut machine, steps);
        _ = machine.flush_output();
        machine
    }
}
