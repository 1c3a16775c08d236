//! The stack frames of p-code. Their layout is the course's, and their cells have offsets but no names.

use std::collections::HashMap;
use std::ops::Range;

use super::{CellView, FrameView};
use crate::code::pcode::{Instruction, Operation, Pcode};
use crate::inspect::stack_types::SlotType;
use crate::scope::Scalar;
use crate::vm::{Machine, PcodeFrame};

/// The most cells shown of a frame's variables, and of its operand stack.
const MAX_CELLS: i64 = 100;

pub struct PcodeInspector<'p> {
    pub code: &'p Pcode,
    /// The size of each procedure's frame header and variables, by the address of its body.
    frame_cells: HashMap<usize, i64>,
}

impl<'p> PcodeInspector<'p> {
    pub fn new(code: &'p Pcode) -> PcodeInspector<'p> {
        let sizes = code.procedures.iter().map(|procedure| (procedure.body, procedure.frame_cells as i64));
        PcodeInspector { code, frame_cells: sizes.collect() }
    }

    /// The name and the address of the variable that the next instruction stores into.
    pub fn find_store_target(&self, machine: &Machine<'_>) -> Option<(String, i64)> {
        let Instruction { operation, level, argument, .. } = self.code.instructions[machine.registers.pc];
        let operand = |depth: i64| machine.pcode_cell(machine.registers.top as i64 - depth);
        let (level, offset) = match operation {
            Operation::StoreIndirect => (operand(2), operand(1)),
            _ if operation != Operation::Lod && operation.has_variable(level) => (level, argument),
            _ => return None,
        };
        let depth =
            (0..level).try_fold(machine.depth(), |depth, _| machine.static_parent(self.code, depth))?;
        let frame = machine.pcode_frame(self.code, depth, 0);
        let name =
            if level > 0 { format!("cell {offset} of {}", frame.name) } else { format!("cell {offset}") };
        Some((name, frame.cells.start.saturating_add(offset)))
    }

    pub fn get_frames(&self, machine: &Machine<'_>) -> Vec<FrameView> {
        let view = |frame: PcodeFrame| {
            let (variables, operands) = self.view_cells(machine, &frame);
            let [static_link, dynamic_link, return_address] =
                [0, 1, 2].map(|link| frame.links.map(|links| links[link] as usize));
            let static_chain =
                std::iter::successors(Some(frame.depth), |&depth| machine.static_parent(self.code, depth));
            FrameView {
                routine: frame.name,
                depth: frame.depth,
                level: static_chain.take(u16::MAX.into()).count() as u16,
                base: frame.cells.start as usize,
                line: machine.program.line_of(frame.at),
                static_link,
                dynamic_link,
                return_address,
                variables,
                operands,
            }
        };
        machine.pcode_frames(self.code, machine.registers.pc).into_iter().rev().map(view).collect()
    }

    /// The top of the current frame's operand stack, from the bottom up.
    pub fn get_operands(&self, machine: &Machine<'_>) -> Vec<CellView> {
        self.view_cells(machine, &machine.pcode_frame(self.code, machine.depth(), machine.registers.pc)).1
    }

    /// A frame's first variables, and the top of its stack.
    fn view_cells(&self, machine: &Machine<'_>, frame: &PcodeFrame) -> (Vec<CellView>, Vec<CellView>) {
        let (header, size) = (self.code.machine.header, frame.cells.end - frame.cells.start);
        let allocated =
            self.frame_cells.get(&frame.body).map_or(header, |&cells| cells.max(header)).min(size);
        let view = |offsets: Range<i64>| {
            let cell = |offset: i64| CellView {
                address: (frame.cells.start + offset) as usize,
                name: format!("cell {offset}"),
                ty: "integer".to_owned(),
                value: machine.pcode_cell(frame.cells.start + offset).to_string(),
                slot_type: SlotType::Value(Scalar::Integer.into()),
            };
            offsets.map(cell).collect()
        };
        (view(header..allocated.min(header + MAX_CELLS)), view(allocated.max(size - MAX_CELLS)..size))
    }
}
