//! The code of `case`. Its table comes after the arms, because only then are all labels known.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::Compiler;
use crate::code::{AssignedResults, Forward, Order};
use crate::diagnostic::Problem;
use crate::scope::Type;
use crate::source::Span;

/// The arms of one `case` statement, so far.
#[derive(Default)]
#[non_exhaustive]
pub struct Arms {
    /// Each label with the address of its arm, in the order of the text.
    pub labels: Vec<(i64, usize)>,
    /// The address for all other values. Without one, they halt the program.
    pub otherwise: Option<usize>,
    /// The labels that stand for several values. The table has no room for them.
    pub ranges: Vec<(RangeInclusive<i64>, usize)>,
    /// By its first value, each label's last value and its text.
    first_uses: BTreeMap<i64, (i64, Span)>,
    exits: Vec<Forward>,
    /// The state in which each arm starts.
    assigned_results: AssignedResults,
}

impl<State> Compiler<'_, State> {
    /// Starts the arms of a statement whose jump `to_table` has just been emitted.
    pub fn begin_arms(&mut self, to_table: &Forward) -> Arms {
        self.result_flow.current = to_table.assigned_results;
        Arms { assigned_results: to_table.assigned_results, ..Arms::default() }
    }

    /// Gives the arm that starts here a label. If another has a value of it already, reports `duplicate`, unless that is `None`.
    pub fn case_label(
        &mut self,
        arms: &mut Arms,
        label: RangeInclusive<i64>,
        span: Span,
        duplicate: Option<&'static Problem>,
    ) {
        let (low, high) = (*label.start(), *label.end());
        if low == high {
            arms.labels.push((low, self.here()))
        } else {
            arms.ranges.push((label, self.here()))
        }
        match arms.first_uses.range(..=high).next_back().filter(|&(_, &(last, _))| last >= low) {
            Some((_, &(_, first))) if let Some(duplicate) = duplicate => {
                let remark = self.parser.error(duplicate).at(span).saying("this case label is used twice");
                remark.related(first, "first used here");
            }
            Some(_) => {}
            None => _ = arms.first_uses.insert(low, (high, span)),
        }
    }

    /// Adds an empty arm for all values that no label has.
    pub fn let_others_pass(&mut self, arms: &mut Arms) {
        arms.otherwise = Some(self.here());
        self.end_arm(arms);
    }

    /// Ends an arm with a jump over the table.
    pub fn end_arm(&mut self, arms: &mut Arms) {
        arms.exits.push(self.emit_forward(Order::Jump));
        self.result_flow.current = arms.assigned_results;
    }

    /// Ends the statement: the jump `to_table` arrives at what `table` emits, and the arms go on after that.
    pub fn end_case(&mut self, arms: Arms, to_table: Forward, table: impl FnOnce(&mut Self, &Arms)) {
        self.backpatch(to_table);
        table(self, &arms);
        for exit in arms.exits {
            self.backpatch(exit);
        }
    }

    /// Notes the type of the `selector` for the statement that has just ended, so that a halt can name its value.
    pub fn name_selector(&mut self, switch: usize, selector: Type) {
        self.code.cases.push((switch..self.here(), selector));
    }

    /// The table for [`Order::Switch`]: pairs of label and address, which the machine searches from the top.
    pub fn search_table(&mut self, arms: &Arms) {
        for &(label, address) in &arms.labels {
            self.emit(Order::CaseEntry(label));
            self.emit(Order::CaseEntry(address as i64));
        }
        // Any other order ends the table. Wirth's is a jump that is never executed.
        self.emit(arms.otherwise.map_or(Order::Jump(0), Order::CaseElse));
    }
}
