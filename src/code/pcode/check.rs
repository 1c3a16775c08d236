//! The faults of p-code that show without running it.
//!
//! An instruction that fails whenever it is reached has an error. What only may fail, or looks wrong, has a warning.

use std::collections::BTreeMap;

use super::flow::{self, Ancestor, Block, Flow, Height};
use super::problems::*;
use super::{Instruction, Misstep, Operation, Pcode, Procedure};
use crate::diagnostic::{Diagnostic, Problem, quote};
use crate::limits::DIAGNOSTICS_RECORDED;
use crate::source::Source;

/// Also tells the code its procedures.
pub fn check(code: &mut Pcode, source: &Source) -> Vec<Diagnostic> {
    let flow = Flow::of(code);
    // Each instruction gets one diagnostic at most, even if several procedures share it.
    let mut found: BTreeMap<usize, Diagnostic> = BTreeMap::new();
    for (index, block) in flow.blocks.iter().enumerate() {
        let frame_cells = block.claim.map_or(code.machine.header, |(_, cells)| cells);
        code.procedures.push(Procedure { body: block.body, frame_cells: frame_cells as usize });
        for (&at, &height) in &block.heights {
            code.owners[at].get_or_insert(index);
            let place = Place {
                code,
                source,
                flow: &flow,
                block: index,
                at,
                instruction: &code.instructions[at],
                height,
            };
            if let Some(diagnostic) = place.judge().filter(|_| found.len() < DIAGNOSTICS_RECORDED) {
                found.entry(at).or_insert(diagnostic);
            }
        }
    }
    found.into_values().collect()
}

/// An instruction as one block reaches it.
struct Place<'a> {
    code: &'a Pcode,
    source: &'a Source,
    flow: &'a Flow,
    block: usize,
    at: usize,
    instruction: &'a Instruction,
    height: Height,
}

impl Place<'_> {
    fn judge(&self) -> Option<Diagnostic> {
        let judges =
            [Self::stack, Self::level, Self::variable, Self::way_on, Self::drift, Self::call, Self::pops];
        judges.into_iter().find_map(|judge| judge(self))
    }

    fn stack(&self) -> Option<Diagnostic> {
        let header = self.code.machine.header;
        if flow::height_after(self.instruction, self.height, header).is_some() {
            return None;
        }
        Some(match self.instruction.operation {
            Operation::Cal => self.report(HEADER_UNCLAIMED, Misstep::HeaderUnclaimed),
            Operation::Int => self.report(EMPTY_STACK, Misstep::TopBelowFrame),
            _ if self.height.most < header => self.report(EMPTY_STACK, Misstep::EmptyStack).with_help(
                format!("a block starts with `int`, for its {header} cells of header and its variables"),
            ),
            _ => self.report(
                EMPTY_STACK,
                format!("{}, but the stack has {}", self.takes(), self.height.most - header),
            ),
        })
    }

    fn level(&self) -> Option<Diagnostic> {
        let Instruction { operation, level, .. } = *self.instruction;
        let uses_level = operation == Operation::Cal || operation.has_variable(level);
        let Some(Ancestor::BeyondMain(nesting)) = uses_level.then(|| self.flow.ancestor(self.block, level))
        else {
            return None;
        };
        let error = self.report(LEVEL_TOO_DEEP, Misstep::LevelTooDeep { level, nesting });
        let call = self.own().parent.map(|(_, call)| self.code.instructions[call].span);
        let error = error.with_help("L is the level of the use less that of the declaration");
        Some(error.with_related(call, "this call gives the procedure its static link"))
    }

    fn variable(&self) -> Option<Diagnostic> {
        let Instruction { operation, level, argument: offset, .. } = *self.instruction;
        let Some(Ancestor::Block(index)) =
            operation.has_variable(level).then(|| self.flow.ancestor(self.block, level))
        else {
            return None;
        };
        let (owner, header) = (&self.flow.blocks[index], self.code.machine.header);
        let cells = if level > 0 { owner.most_at_calls } else { self.height.most - operation.effect().0 };
        if offset >= cells {
            let claim = owner.claim.map(|(at, _)| self.code.instructions[at].span);
            let error = self.report(BEYOND_FRAME, Misstep::BeyondFrame { offset, cells });
            let help = format!("a frame's variables start at cell {header}, and `int` counts the header too");
            return Some(error.with_related(claim, "the frame is claimed here").with_help(help));
        }
        if index == 0 {
            return (offset < -1).then(|| self.report(BEYOND_FRAME, Misstep::BelowStack(offset)));
        }
        let link = ["static link", "dynamic link", "return address"]
            .get(usize::try_from(offset.checked_sub(header - 3)?).ok()?)?;
        let warning = self
            .report(OVERWRITES_LINK, format!("this stores into cell {offset}, which is the frame's {link}"));
        (operation != Operation::Lod)
            .then(|| warning.with_help(format!("a frame's variables start at cell {header}")))
    }

    fn way_on(&self) -> Option<Diagnostic> {
        let Instruction { operation, argument, .. } = *self.instruction;
        if let Some(Err(misstep)) = operation.has_target().then(|| self.code.index_of(argument)) {
            let (first, last) =
                (self.code.instructions.first()?.address, self.code.instructions.last()?.address);
            let help = match self.code.machine.address_step {
                1 => format!("the code has the addresses {first} to {last}"),
                step => format!("the code has the addresses {first} to {last}, in steps of {step}"),
            };
            return Some(self.report(JUMP_OUT_OF_CODE, misstep).with_help(help));
        }
        let misstep = self.code.next(self.at).err().filter(|_| flow::goes_on(operation))?;
        Some(self.report(RUNS_OFF_THE_END, misstep).with_help("each block must end with a return"))
    }

    fn drift(&self) -> Option<Diagnostic> {
        let &change = self.flow.drifts.get(&self.at)?;
        let (way, cells) = (if change > 0 { "grows" } else { "shrinks" }, change.unsigned_abs());
        let head =
            self.code.index_of(self.instruction.argument).ok().map(|head| self.code.instructions[head].span);
        let warning =
            self.report(STACK_DRIFTS, format!("the stack {way} by {cells} in a round of this loop"));
        Some(warning.with_related(head, "the loop starts here"))
    }

    fn call(&self) -> Option<Diagnostic> {
        let earlier = self.code.instructions[*self.flow.disagreements.get(&self.at)?].span;
        let message = format!(
            "level {} gives this procedure another static link than it has elsewhere",
            self.instruction.level
        );
        Some(self.report(LEVELS_DISAGREE, message).with_related(Some(earlier), "it is also called here"))
    }

    fn pops(&self) -> Option<Diagnostic> {
        let (pops, (claim, frame_cells)) = (self.instruction.operation.effect().0, self.own().claim?);
        // A height of zero comes from a loop that has been reported.
        if pops == 0 || self.height.least == 0 {
            return None;
        }
        if self.height.least - pops < self.code.machine.header {
            return Some(
                self.report(MAY_HALT, format!("{}, but on some path the stack has fewer", self.takes())),
            );
        }
        let message = || {
            format!(
                "{}, but the stack has {}, so it pops a variable",
                self.takes(),
                self.height.most - frame_cells
            )
        };
        // Only the first such pop is at fault, and the frame is too low from then on.
        let is_first = (frame_cells..frame_cells.saturating_add(pops)).contains(&self.height.most);
        is_first.then(|| {
            self.report(POPS_VARIABLE, message())
                .with_related(Some(self.code.instructions[claim].span), "the variables are claimed here")
        })
    }

    fn takes(&self) -> String {
        let operation = self.instruction.operation;
        let name = if operation.uses_operands() {
            quote(&self.source[self.instruction.opcode])
        } else {
            format!("`{operation}`")
        };
        format!(
            "{name} takes {}",
            ["nothing", "a value", "two values", "three values"][operation.effect().0 as usize]
        )
    }

    fn own(&self) -> &Block {
        &self.flow.blocks[self.block]
    }

    fn report(&self, problem: &'static Problem, message: impl ToString) -> Diagnostic {
        Diagnostic::new(problem, self.instruction.span, message.to_string())
    }
}
