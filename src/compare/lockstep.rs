//! Stepping several versions of one program in lockstep.
//!
//! A *sync point* is an aligned statement that all programs have, and execute equally often and in the same order.
//! The header of a `for` loop that is aligned with that of a `while` loop is therefore not one.

use std::collections::{BTreeMap, VecDeque};
use std::ops::ControlFlow;

use serde::Serialize;

use super::alignment::{align_segments, fill_rows};
use super::segments::{Segment, SegmentKind, split_into_segments};
use crate::compile::Compilation;
use crate::inspect::debugger::Debugger;
use crate::vm::Outcome;

/// The execution order is compared over this many statements, which is more than a user steps through.
const MAX_PATH_LENGTH: usize = 100_000;

/// A statement, the header of one, or a declaration.
#[derive(Clone, Serialize)]
pub struct AlignedStatement {
    pub first_line: usize,
    pub last_line: usize,
    /// The address of its first instruction, if it is a statement of a program without errors.
    #[serde(skip)]
    pub address: Option<usize>,
}

/// A statement for each program, or `None` for a program without a corresponding one.
pub type StatementRow = Vec<Option<AlignedStatement>>;

/// The address of one statement in each program.
type SyncPoint = Vec<usize>;

/// Aligns the statements of `programs` without running them.
pub fn align_statements(programs: &[Compilation]) -> Vec<StatementRow> {
    let segments: Vec<_> = programs.iter().map(split_into_segments).collect();
    let cells: Vec<_> = programs.iter().zip(&segments).map(locate_statements).collect();
    fill_rows(align_segments(&segments), &cells)
}

fn locate_statements((compilation, segments): (&Compilation, &Vec<Segment>)) -> Vec<AlignedStatement> {
    let statements = compilation.program().into_iter().flat_map(|program| &program.statements);
    let addresses: BTreeMap<_, _> =
        statements.map(|statement| (statement.span.start, statement.orders.start)).collect();
    let locate = |Segment { span, kind, .. }: &Segment| {
        let address = addresses.range(span.start..span.end).next().map(|(_, &address)| address);
        AlignedStatement {
            first_line: compilation.source().line_of(span.start),
            last_line: compilation.source().line_of(span.end),
            address: address.filter(|_| !matches!(kind, SegmentKind::Delimiter(_))),
        }
    };
    segments.iter().map(locate).collect()
}

/// The step of each program after the first has moved by one sync point, forwards or backwards, from step `from`.
pub fn step_together(
    programs: &[Debugger<'_>],
    rows: &[StatementRow],
    from: u64,
    forwards: bool,
) -> Vec<u64> {
    let runs: Vec<Outcome> = programs.iter().map(Debugger::run_to_end).collect();
    let points = find_sync_points(programs, &runs, rows);
    let (mut hit_counts, mut target) = (vec![0; points.len()], None);
    let end = if forwards { runs[0].steps } else { from.min(runs[0].steps) };
    visit_sync_points(programs, &points, 0, end, |point, step| {
        hit_counts[point] += 1;
        if !forwards || step > from {
            target = Some((point, hit_counts[point]));
        }
        if forwards && target.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    let find_step = |(column, run): (usize, &Outcome)| {
        let Some((point, mut remaining_hits)) = target else { return if forwards { run.steps } else { 0 } };
        let step = visit_sync_points(programs, &points[point..=point], column, run.steps, |_, _| {
            remaining_hits -= 1;
            if remaining_hits == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        step.unwrap_or(run.steps)
    };
    runs.iter().enumerate().map(find_step).collect()
}

/// The `rows` are aligned by their text alone, so the `runs` must confirm each one.
fn find_sync_points(programs: &[Debugger<'_>], runs: &[Outcome], rows: &[StatementRow]) -> Vec<SyncPoint> {
    let candidates: Vec<SyncPoint> =
        rows.iter().filter_map(|row| row.iter().map(|cell| cell.as_ref()?.address).collect()).collect();
    let mut hit_counts = vec![vec![0_u64; programs.len()]; candidates.len()];
    let mut paths = vec![VecDeque::new(); programs.len()];
    for (column, path) in paths.iter_mut().enumerate() {
        visit_sync_points(programs, &candidates, column, runs[column].steps, |point, _| {
            hit_counts[point][column] += 1;
            path.extend((path.len() < MAX_PATH_LENGTH).then_some(point));
            ControlFlow::Continue(())
        });
    }
    // A limit stops the runs at different statements, so their hit counts are not comparable.
    let hit_limit = runs.iter().flat_map(|run| &run.halt).any(|halt| halt.trap.is_between_orders());
    let mut is_valid: Vec<_> =
        hit_counts.iter().map(|counts| hit_limit || counts.iter().all(|&count| count == counts[0])).collect();
    // Follow all paths at once. Where they diverge, reject the candidate with the fewest hits.
    while let Some(next) = paths.iter().map(|path| path.front().copied()).collect::<Option<Vec<_>>>() {
        if let Some(column) = next.iter().position(|&point| !is_valid[point]) {
            paths[column].pop_front();
        } else if next.iter().all(|&point| point == next[0]) {
            paths.iter_mut().for_each(|path| _ = path.pop_front());
        } else if let Some(rarest) = next.into_iter().min_by_key(|&point| hit_counts[point].iter().min()) {
            is_valid[rarest] = false;
        }
    }
    candidates.into_iter().zip(is_valid).filter_map(|(point, is_valid)| is_valid.then_some(point)).collect()
}

/// Calls `visit` with the index and the step of each of `points` that the program in `column` reaches before step
/// `end`. Returns the step at which `visit` breaks.
fn visit_sync_points(
    programs: &[Debugger<'_>],
    points: &[SyncPoint],
    column: usize,
    end: u64,
    mut visit: impl FnMut(usize, u64) -> ControlFlow<()>,
) -> Option<u64> {
    let mut indices = vec![None; programs[column].program.orders.len()];
    (0..).zip(points).for_each(|(index, point)| indices[point[column]] = Some(index));
    let stops: Vec<_> = indices.iter().map(Option::is_some).collect();
    programs[column].find_stop(&stops, 0..end, |machine| {
        indices[machine.registers.pc].is_some_and(|index| visit(index, machine.steps).is_break())
    })
}
