//! The frames of running p-code, for its own checks and for dumps and traces.

use std::ops::Range;

use super::{DYNAMIC_LINK, RETURN_ADDRESS, STATIC_LINK};
use crate::code::pcode::Pcode;
use crate::scope::Scalar;
use crate::vm::dump::{INNER_FRAMES, OUTER_FRAMES};
use crate::vm::machine::Machine;
use crate::vm::{Datum, Frame, Variable};

/// A dump has no more cells of one frame than this.
const MOST_CELLS: usize = 1 << 16;

/// The main block, or one call that has not yet returned.
pub struct PcodeFrame {
    pub name: String,
    /// The index of its procedure's first instruction.
    pub body: usize,
    pub depth: usize,
    pub cells: Range<i64>,
    /// The index of the instruction that it is at.
    pub at: usize,
    /// The static link, the dynamic link and the return address, which the main block lacks.
    pub links: Option<[i64; 3]>,
}

impl Machine<'_> {
    pub fn pcode_cell(&self, cell: i64) -> i64 {
        self.cell(cell.wrapping_add(1) as usize)
    }

    /// How many calls lead to the current frame.
    pub fn depth(&self) -> usize {
        self.callers.len()
    }

    /// The cells of the frame that so many calls lead to. A waiting frame ends where the next one starts.
    pub fn frame_cells(&self, depth: usize) -> Range<i64> {
        let start = |depth: usize| {
            self.callers.get(depth).map_or(self.registers.base as i64, |caller| caller.base.into())
        };
        start(depth)..if depth < self.callers.len() { start(depth + 1) } else { self.registers.top as i64 }
    }

    /// The depth of the frame that a frame's static link leads to, if that is an earlier frame at all.
    pub fn static_parent(&self, code: &Pcode, depth: usize) -> Option<usize> {
        let link = self.pcode_cell(self.frame_cells(depth).start + code.machine.header + STATIC_LINK);
        self.callers[..depth].binary_search_by_key(&link, |caller| caller.base.into()).ok()
    }

    /// The ends of the chain of calls, the innermost first, which is at the instruction `at`.
    pub fn pcode_frames(&self, code: &Pcode, at: usize) -> Vec<PcodeFrame> {
        let innermost = self.depth();
        let inner = (innermost + 1).saturating_sub(INNER_FRAMES)..=innermost;
        let outer = 0..OUTER_FRAMES.min(*inner.start());
        outer.chain(inner).rev().map(|depth| self.pcode_frame(code, depth, at)).collect()
    }

    /// The frame that so many calls lead to. If that is the innermost, it is at the instruction `at`.
    pub fn pcode_frame(&self, code: &Pcode, depth: usize, at: usize) -> PcodeFrame {
        let (cells, call) =
            (self.frame_cells(depth), depth.checked_sub(1).map(|caller| self.callers[caller].at));
        let entry = call.and_then(|call| code.index_of(code.instructions[call as usize].argument).ok());
        let body = code.body_from(entry.unwrap_or(code.start));
        let link = |link: i64| self.pcode_cell(cells.start + code.machine.header + link);
        PcodeFrame {
            name: code.procedure_name(body, depth == 0),
            body,
            depth,
            at: self.callers.get(depth).map_or(at, |caller| caller.at as usize),
            links: call.map(|_| [STATIC_LINK, DYNAMIC_LINK, RETURN_ADDRESS].map(link)),
            cells,
        }
    }

    pub(in crate::vm) fn dump_pcode_frames(&self, code: &Pcode, at: usize) -> Vec<Frame> {
        let dump = |frame: PcodeFrame| Frame {
            line: self.program.line_of(frame.at),
            return_address: frame.links.map_or(0, |[.., address]| address as usize),
            variables: self.dump_pcode_cells(code, frame.depth),
            routine: frame.name,
            depth: frame.depth,
        };
        self.pcode_frames(code, at).into_iter().map(dump).collect()
    }

    /// The cells above a frame's header, each named by its offset.
    pub(in crate::vm) fn dump_pcode_cells(&self, code: &Pcode, depth: usize) -> Vec<Variable> {
        let cells = self.frame_cells(depth);
        let variable = |offset: i64| {
            let value = self.pcode_cell(cells.start + offset);
            Variable {
                name: offset.to_string(),
                value: Datum::Scalar(Scalar::Integer, value),
                shown: value.to_string(),
            }
        };
        (code.machine.header..cells.end - cells.start).take(MOST_CELLS).map(variable).collect()
    }
}
