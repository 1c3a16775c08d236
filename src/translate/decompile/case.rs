//! Decompiles `case` to an `if` chain, since the dialects differ in whether an unmatched selector traps.

use std::collections::BTreeMap;

use super::{Decompiled, Decompiler, UNRECOGNIZED};
use crate::code::Order;
use crate::kit::ast::{Expression, Operator, Statement, StmtKind};
use crate::limits::NESTING;
use crate::scan::Sym;
use crate::translate::TOO_DEEP;

/// The inclusive range of a case label.
type Label = [i64; 2];

/// The labels, by the address of their arm.
type Arms = BTreeMap<usize, Vec<Label>>;

impl Decompiler<'_> {
    /// `selector SWT { arm JMP } table`. Any tests for range labels precede the table.
    pub(super) fn decompile_case(&mut self, at: usize, after_arms: usize) -> Decompiled<usize> {
        let (mut arms, default_arm, end) = self.decode_labels(at, after_arms)?;
        let label_count: usize = arms.values().map(Vec::len).sum();
        if self.cursor.depth + label_count > NESTING {
            return Err(TOO_DEEP);
        }
        let mut selector = self.pop_value()?;
        if default_arm.is_none() && !is_exhaustive(&arms, &selector) {
            self.reject(
                "a `case` that halts when no label matches, as it does without `else` and the extension `open-case`",
            );
        }
        if selector.operator().is_some() && label_count != 1 || !selector.is_pure() {
            selector = self.spill("choice", selector)?;
        }
        arms.extend(default_arm.map(|start| (start, Vec::new())));
        let ends = arms.keys().skip(1).copied().chain([after_arms]);
        let mut branches = Vec::new();
        for ((&start, labels), end) in arms.iter().zip(ends) {
            let tokens = self.token_of(start - 1)..self.token_of(start);
            let named =
                |value: i64| self.name_literal(Expression::literal(selector.ty, value), tokens.clone());
            let tests = labels
                .iter()
                .map(|label| build_test(&selector, label.map(|value| named(value).converted(selector.ty))));
            let condition = tests.reduce(|left, right| Operator::Eager(Sym::Or).of([left, right]));
            branches.push((condition, self.decompile_nested(start..end - 1)?));
        }
        let mut chain = Statement::default();
        for (condition, arm) in branches.into_iter().rev() {
            let origin = arm.origin;
            chain = match condition {
                Some(condition) => StmtKind::new_if(condition, arm, chain).at(origin),
                None => arm,
            };
        }
        self.emit(chain.kind).map(|()| end)
    }

    /// Returns the arms, the address of the default arm, and the end address of the statement.
    fn decode_labels(&self, at: usize, mut table: usize) -> Decompiled<(Arms, Option<usize>, usize)> {
        use Order::*;
        let mut arms = Arms::new();
        if let Jump(_) = self.code.orders[at] {
            while let [
                Duplicate,
                Literal(_, low),
                GreaterEqual,
                _,
                Duplicate,
                Literal(_, high),
                LessEqual,
                _,
                Pop(1),
                Jump(arm),
                ..,
            ] = self.code.orders[table..]
            {
                arms.entry(arm).or_default().push([low, high]);
                table += 10;
            }
            let Switch(after_ranges) = self.code.orders[table] else { return Err(UNRECOGNIZED) };
            table = after_ranges;
        }
        let (entries, default_arm) = self.code.case_table(table);
        for (label, arm) in entries {
            arms.entry(arm).or_default().push([label; 2]);
            table += 2;
        }
        Ok((arms, default_arm, table + 1))
    }
}

fn build_test(selector: &Expression, [low, high]: [Expression; 2]) -> Expression {
    if low == high {
        return selector.clone().compared(Sym::Equal, low);
    }
    let operands =
        [selector.clone().compared(Sym::GreaterEqual, low), selector.clone().compared(Sym::LessEqual, high)];
    Operator::Eager(Sym::And).of(operands)
}

/// Whether the labels, which are disjoint, cover every possible value of `selector`.
fn is_exhaustive(arms: &Arms, selector: &Expression) -> bool {
    let bounds = selector.bounds();
    let count =
        |[low, high]: Label| (i128::from(high.min(bounds.high)) - i128::from(low.max(bounds.low)) + 1).max(0);
    arms.values().flatten().copied().map(count).sum::<i128>() == count([bounds.low, bounds.high])
}
