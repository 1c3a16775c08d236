//! The rows of the source view and of the code view, with the step count of each cell.

use std::ops::Range;

use super::Comparison;
use super::alignment::{Item, align, align_segments, fill_rows, find_common_subsequence};
use super::segments::{Segment, split_into_segments};
use crate::code::Order;
use crate::source::Span;

/// A cell for each program, or `None` for a program without a corresponding segment.
pub type Row = Vec<Option<Cell>>;

#[derive(Clone)]
pub struct Cell {
    pub span: Span,
    /// In the code view, the address of each instruction, and whether another column lacks it in this row.
    pub instructions: Vec<(usize, bool)>,
    /// `None` if the cell has no instructions, or its run was not profiled.
    pub steps: Option<u64>,
}

/// The index of a segment, and a range of consecutive instructions that were compiled from it.
type CodeRange = (usize, Range<usize>);

impl Comparison {
    /// Statements that share a line in every program stay in one row.
    pub fn source_rows(&self) -> Vec<Row> {
        let segments = self.split_programs();
        let build_cells = |(column, segments): (usize, &Vec<Segment>)| {
            let new_cell =
                |segment: &Segment| Cell { span: segment.span, instructions: Vec::new(), steps: None };
            let mut cells: Vec<_> = segments.iter().map(new_cell).collect();
            for (segment, addresses) in self.split_code(column, segments) {
                cells[segment].steps = add_steps(cells[segment].steps, self.count_steps(column, addresses));
            }
            cells
        };
        let cells: Vec<_> = segments.iter().enumerate().map(build_cells).collect();
        let mut rows = fill_rows(align_segments(&segments), &cells);
        rows.dedup_by(|next, row| self.try_merge(row, next));
        rows
    }

    pub fn code_rows(&self) -> Vec<Row> {
        let (segments, mut items, mut cells) = (self.split_programs(), Vec::new(), Vec::new());
        for (column, segments) in segments.iter().enumerate() {
            let mut has_code = vec![false; segments.len()];
            let build_cell = |(index, addresses): CodeRange| {
                let (segment, is_continuation) =
                    (&segments[index], std::mem::replace(&mut has_code[index], true));
                let instructions = addresses.clone().map(|address| (address, false)).collect();
                let steps = self.count_steps(column, addresses);
                (Item { segment, is_continuation }, Cell { span: segment.span, instructions, steps })
            };
            let (column_items, column_cells): (Vec<_>, Vec<_>) =
                self.split_code(column, segments).into_iter().map(build_cell).unzip();
            items.push(column_items);
            cells.push(column_cells);
        }
        let mut rows = fill_rows(align(&items), &cells);
        // One dialect may need two statements for `read(a, b)`.
        rows.dedup_by(|next, row| next.iter().any(Option::is_none) && self.try_merge(row, next));
        let columns_with_code: Vec<_> =
            (0..cells.len()).filter(|&column| !cells[column].is_empty()).collect();
        rows.iter_mut().for_each(|row| self.mark_differences(row, &columns_with_code));
        rows
    }

    fn split_programs(&self) -> Vec<Vec<Segment>> {
        self.runs.iter().map(|run| split_into_segments(&run.compilation)).collect()
    }

    /// The result is empty for a program with errors.
    fn split_code(&self, column: usize, segments: &[Segment]) -> Vec<CodeRange> {
        let program = self.runs[column].compilation.program().filter(|_| !segments.is_empty());
        let mut ranges = Vec::<CodeRange>::new();
        for (address, &offset) in program.iter().flat_map(|program| &program.offsets).enumerate() {
            let segment = segments.partition_point(|segment| segment.span.start <= offset).saturating_sub(1);
            match ranges.last_mut() {
                Some((last, addresses)) if *last == segment => addresses.end += 1,
                _ => ranges.push((segment, address..address + 1)),
            }
        }
        ranges
    }

    fn count_steps(&self, column: usize, addresses: Range<usize>) -> Option<u64> {
        self.execution_counts[column].as_ref().map(|counts| counts[addresses].iter().sum())
    }

    /// Merges `next` into `row` if it continues the same source line in every column. Returns whether it did.
    fn try_merge(&self, row: &mut Row, next: &Row) -> bool {
        let can_merge = row.iter().zip(next).zip(&self.runs).all(|(cells, run)| match cells {
            (Some(Cell { span, .. }), Some(next)) => {
                let source = run.compilation.source();
                span.end <= next.span.start && source.line_of(span.end) == source.line_of(next.span.start)
            }
            (_, next) => next.is_none(),
        });
        for cells in row.iter_mut().zip(next).filter(|_| can_merge) {
            if let (Some(cell), Some(next)) = cells {
                (cell.span, cell.steps) = (cell.span.to(next.span), add_steps(cell.steps, next.steps));
                cell.instructions.extend(&next.instructions);
            }
        }
        can_merge
    }

    /// Marks each instruction in `row` that one of the other `columns` lacks.
    fn mark_differences(&self, row: &mut Row, columns: &[usize]) {
        let keys: Vec<_> = (0..row.len()).map(|column| self.get_diff_keys(column, &row[column])).collect();
        for (column, cell) in row.iter_mut().enumerate() {
            let Some(cell) = cell else { continue };
            for &other in columns.iter().filter(|&&other| other != column) {
                let mut matches = find_common_subsequence(&keys[column], &keys[other]).into_iter().peekable();
                for (index, (_, differs)) in cell.instructions.iter_mut().enumerate() {
                    *differs |= matches.next_if(|&(matched, _)| matched == index).is_none();
                }
            }
        }
    }

    /// The keys omit addresses and offsets, as one additional instruction or variable shifts them all.
    fn get_diff_keys(&self, column: usize, cell: &Option<Cell>) -> Vec<(u8, Option<i64>)> {
        let code = &self.runs[column].compilation.generated.orders;
        let get_key = |&(address, _): &(usize, bool)| match code[address] {
            order @ (Order::Literal(..) | Order::Standard(_)) => (order.number(), order.operands().1),
            order => (order.number(), None),
        };
        cell.iter().flat_map(|cell| &cell.instructions).map(get_key).collect()
    }
}

fn add_steps(first: Option<u64>, second: Option<u64>) -> Option<u64> {
    first.into_iter().chain(second).reduce(|first, second| first + second)
}
