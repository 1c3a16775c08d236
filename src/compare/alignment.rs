//! Aligning the segments of several programs in rows.
//!
//! The first pass matches the most similar segments. Each later pass compares weaker keys, and only within the gaps that
//! the passes before it have left.

use std::collections::HashSet;
use std::hash::Hash;
use std::ops::Range;

use similar::{Algorithm, DiffTag, capture_diff_slices};

use super::segments::{Segment, SegmentKind};

const PASS_COUNT: usize = 4;

/// For each column, the index of its item in this row.
pub type Row = Vec<Option<usize>>;

/// A segment, or a run of its instructions.
#[derive(Clone, Copy)]
pub struct Item<'a> {
    pub segment: &'a Segment,
    /// Whether other instructions of the segment precede it, as they do the backward jump of a loop.
    pub is_continuation: bool,
}

/// Aligns whole segments.
pub fn align_segments(columns: &[Vec<Segment>]) -> Vec<Row> {
    let to_item = |segment| Item { segment, is_continuation: false };
    align(&columns.iter().map(|segments| segments.iter().map(to_item).collect()).collect::<Vec<_>>())
}

/// Replaces each index in `rows` by that element of its column in `cells`.
pub fn fill_rows<Cell: Clone>(rows: Vec<Row>, cells: &[Vec<Cell>]) -> Vec<Vec<Option<Cell>>> {
    let fill =
        |row: Row| row.iter().zip(cells).map(|(index, cells)| Some(cells[(*index)?].clone())).collect();
    rows.into_iter().map(fill).collect()
}

/// Progressive alignment: each column in turn is matched against the first item of each row so far.
pub fn align(columns: &[Vec<Item<'_>>]) -> Vec<Row> {
    let mut rows: Vec<Row> = Vec::new();
    for (column, items) in columns.iter().enumerate() {
        let first_item =
            |row: &Row| row.iter().zip(columns).find_map(|(index, items)| Some(items[(*index)?]));
        let matches = match_items([&rows.iter().filter_map(first_item).collect::<Vec<_>>(), items]);
        let (old_rows, mut next_row, mut next_item) = (std::mem::take(&mut rows), 0, 0);
        // The final pair is a sentinel that flushes both sides.
        for (row, item) in matches.into_iter().chain([(old_rows.len(), items.len())]) {
            rows.extend(old_rows[next_row..row].iter().map(|old| [old, &[None][..]].concat()));
            rows.extend((next_item..item).map(|index| [vec![None; column], vec![Some(index)]].concat()));
            rows.extend(old_rows.get(row).map(|old| [old, &[Some(item)][..]].concat()));
            (next_row, next_item) = (row + 1, item + 1);
        }
    }
    rows
}

fn match_items<'a>(sides: [&'a [Item<'a>]; 2]) -> Vec<(usize, usize)> {
    let [left, right]: [HashSet<_>; 2] =
        sides.map(|items| items.iter().flat_map(|item| &item.segment.routine).collect());
    let mut matcher = Matcher { sides, shared_routines: &left & &right, matches: Vec::new() };
    matcher.match_ranges(sides.map(|items| 0..items.len()), 0);
    matcher.matches
}

struct Matcher<'a> {
    sides: [&'a [Item<'a>]; 2],
    /// A statement of one of these routines matches only statements of the same routine.
    shared_routines: HashSet<&'a String>,
    matches: Vec<(usize, usize)>,
}

/// Two items match in a pass if their keys are equal.
type Key<'a> = (SegmentKind, bool, &'a [String], Option<&'a String>);

impl<'a> Matcher<'a> {
    /// `None` excludes `item` from `pass`. Delimiters are matched last: they are all equal, and a wrong match would
    /// separate the statements around it.
    fn get_key(&self, Item { segment, is_continuation }: Item<'a>, pass: usize) -> Option<Key<'a>> {
        let names = match (pass, segment.kind) {
            (0..=2, SegmentKind::Delimiter(_)) => return None,
            (0, _) => &segment.names,
            (1, _) => segment.names.get(..1)?,
            _ => &[],
        };
        let routine = segment.routine.as_ref().filter(|name| self.shared_routines.contains(name));
        Some((segment.kind, is_continuation, names, routine))
    }

    fn match_ranges(&mut self, ranges: [Range<usize>; 2], pass: usize) {
        if pass == PASS_COUNT || ranges.iter().any(Range::is_empty) {
            return;
        }
        let [(left_indices, left_keys), (right_indices, right_keys)]: [(Vec<_>, Vec<_>); 2] =
            [0, 1].map(|side| {
                let with_key = |index: usize| Some((index, self.get_key(self.sides[side][index], pass)?));
                ranges[side].clone().filter_map(with_key).unzip()
            });
        let mut starts = [ranges[0].start, ranges[1].start];
        for (left, right) in find_common_subsequence(&left_keys, &right_keys) {
            let (left, right) = (left_indices[left], right_indices[right]);
            self.match_ranges([starts[0]..left, starts[1]..right], pass + 1);
            self.matches.push((left, right));
            starts = [left + 1, right + 1];
        }
        self.match_ranges([starts[0]..ranges[0].end, starts[1]..ranges[1].end], pass + 1);
    }
}

/// The index pairs of a common subsequence of `left` and `right`.
///
/// As in Git, Myers' search is cut off at a cost that depends only on the input lengths. The result is deterministic
/// and needs no timeout, but for long, dissimilar inputs it may not be the longest subsequence.
pub fn find_common_subsequence<T: Eq + Hash + Ord>(left: &[T], right: &[T]) -> Vec<(usize, usize)> {
    let operations = capture_diff_slices(Algorithm::Myers, left, right);
    let equal = operations.iter().filter(|operation| operation.tag() == DiffTag::Equal);
    equal.flat_map(|operation| operation.old_range().zip(operation.new_range())).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_dissimilar_sequences_are_matched_without_a_timeout() {
        let mut rng = fastrand::Rng::with_seed(1);
        let [left, right]: [Vec<u8>; 2] = [(); 2].map(|()| (0..50_000).map(|_| rng.u8(..8)).collect());
        let matches = find_common_subsequence(&left, &right);
        assert!(matches.len() > 20_000 && matches.iter().all(|&(i, j)| left[i] == right[j]));
    }
}
