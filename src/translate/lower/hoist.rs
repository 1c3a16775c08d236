//! Hoists subexpressions that the target can compute only with statements into statements before their use.

use std::mem::{replace, take};

use super::Rewriter;
use crate::kit::ast::{Expression, Item, Operator, Statement, StmtKind};
use crate::scan::Sym;
use crate::translate::RANGE_CHECK;

/// Which subexpressions to hoist, and how to compute them.
#[derive(Clone, Copy)]
pub struct Hoisting {
    pub matches: fn(&Rewriter, &Expression) -> bool,
    /// Returns a statement that assigns a matching expression to a variable. It may contain smaller matches.
    pub assign: fn(&mut Rewriter, &Expression, Expression) -> Statement,
    /// The base name of the temporaries.
    pub name: &'static str,
}

impl Rewriter {
    pub(super) fn hoist_all(&mut self, rule: Hoisting) {
        self.rewrite_statements(|r, statement| r.hoist(statement, rule));
    }

    fn has_match(&self, root: &Expression, rule: Hoisting) -> bool {
        root.any(&mut |node| (rule.matches)(self, node))
    }

    fn hoist(&mut self, statement: &mut Statement, rule: Hoisting) {
        if !statement.expressions().into_iter().any(|root| self.has_match(root, rule)) {
            return;
        }
        let mut before = Vec::new();
        match &mut statement.kind {
            StmtKind::Assign(target, value) if target.operands.is_empty() && (rule.matches)(self, value) => {
                *statement = self.lower_assignment(target, value.take(), rule);
                return;
            }
            StmtKind::Write(items, _) if !matches!(items[..], [_] | [Item::Separator, _]) => {
                return self.hoist_from_items(statement, rule);
            }
            StmtKind::Read(targets) if targets.len() > 1 => return self.hoist_from_items(statement, rule),
            StmtKind::Repeat(body, condition) => {
                let mut statements = vec![take(&mut **body)];
                self.hoist_from_value(condition, &mut statements, rule);
                **body = self.sequence(statements);
            }
            StmtKind::While(condition, body) => {
                self.hoist_from_value(condition, &mut before, rule);
                **body = self.sequence([take(&mut **body)].into_iter().chain(before.clone()));
            }
            kind => {
                let has_target = matches!(kind, StmtKind::Assign(..) | StmtKind::For(..));
                let operands = statement.expressions_mut().into_iter().enumerate();
                let operands = operands.map(|(index, root)| (root, has_target && index == 0));
                self.hoist_from_operands(operands.collect(), &mut before, rule);
            }
        }
        before.push(take(statement));
        *statement = self.sequence(before);
    }

    /// Each item's I/O must complete before the next item is evaluated.
    fn hoist_from_items(&mut self, statement: &mut Statement, rule: Hoisting) {
        *statement = self.sequence(split_io(take(statement)));
        self.rewrite_within(statement, &mut |r, single| r.hoist(single, rule));
    }

    fn lower_assignment(&mut self, target: &Expression, value: Expression, rule: Hoisting) -> Statement {
        let assign = if (rule.matches)(self, &value) { rule.assign } else { assign_by_branches };
        let mut statement = assign(self, target, value);
        self.rewrite_within(&mut statement, &mut |r, inner| r.hoist(inner, rule));
        statement
    }

    fn hoist_from_value(&mut self, value: &mut Expression, before: &mut Vec<Statement>, rule: Hoisting) {
        // Nothing may be hoisted out of an operand that short-circuit evaluation can skip.
        let is_skippable = matches!(value.operator(), Some(Operator::ShortCircuit(_)));
        if (rule.matches)(self, value) || is_skippable && self.has_match(&value.operands[1], rule) {
            let variable = self.declare_temp(if is_skippable { "holds" } else { rule.name }, value.ty);
            let hoisted = replace(value, variable.clone());
            return before.push(self.lower_assignment(&variable, hoisted, rule));
        }
        let is_var_argument = |index: usize| self.program.is_var_argument(value, index);
        let is_lvalue: Vec<_> = (0..value.operands.len()).map(is_var_argument).collect();
        self.hoist_from_operands(value.operands.iter_mut().zip(is_lvalue).collect(), before, rule);
    }

    /// Hoists from `operands`, each paired with whether it is an lvalue, and preserves their evaluation order.
    fn hoist_from_operands(
        &mut self,
        mut operands: Vec<(&mut Expression, bool)>,
        before: &mut Vec<Statement>,
        rule: Hoisting,
    ) {
        let Some(last) = operands.iter().rposition(|(operand, _)| self.has_match(operand, rule)) else {
            return;
        };
        let last_call = operands[..=last].iter().rposition(|(operand, _)| operand.has_call());
        let last_impure = operands[..=last].iter().rposition(|(operand, _)| !operand.is_pure());
        for (index, (operand, is_lvalue)) in operands[..=last].iter_mut().enumerate() {
            self.hoist_from_value(operand, before, rule);
            let is_reordered = last_call > Some(index)
                || operand.has_call()
                || last_impure > Some(index) && !operand.is_pure();
            if index == last || !is_reordered || operand.constant().is_some() {
                continue;
            }
            if let Some(Operator::RangeCheck(_)) = operand.operator() {
                self.reject(RANGE_CHECK);
            }
            if !*is_lvalue {
                before.push(self.spill("first", operand));
            } else if !operand.operands.is_empty() {
                before.extend(operand.operands.iter_mut().map(|index| self.spill("index", index)));
                // Loading the element checks its indexes, as computing its address would have.
                before.push(self.spill("checked", &mut operand.clone()));
            }
        }
    }
}

/// `v := a and b` becomes `if a then v := b else v := false`. If both operands must be evaluated, `a` is spilled first.
pub fn assign_by_branches(r: &mut Rewriter, target: &Expression, mut value: Expression) -> Statement {
    let (is_and, may_skip) = (logical_operator(&value) == Some(Sym::And), may_short_circuit(&value));
    let (mut right, mut left) = (value.operands.remove(1), value.operands.remove(0));
    let mut statements = Vec::new();
    if !may_skip {
        statements.push(r.spill("first", &mut left));
        (left, right) = (right, left);
    }
    let (computed, decided) = (r.assign(target, right), r.assign(target, Expression::boolean(!is_and)));
    let (on_true, on_false) = if is_and { (computed, decided) } else { (decided, computed) };
    statements.push(r.if_else(left, on_true, on_false));
    r.sequence(statements)
}

pub fn logical_operator(node: &Expression) -> Option<Sym> {
    if let Operator::Eager(sym) | Operator::ShortCircuit(sym) = node.operator()? { Some(sym) } else { None }
}

pub fn may_short_circuit(node: &Expression) -> bool {
    matches!(node.operator(), Some(Operator::ShortCircuit(_))) || node.operands[1].is_pure()
}

/// Splits a `read` or `write` into one statement per item. A separator stays with the number after it.
pub fn split_io(Statement { kind, origin }: Statement) -> Vec<Statement> {
    match kind {
        StmtKind::Read(targets) => {
            targets.into_iter().map(|target| StmtKind::Read(vec![target]).at(origin)).collect()
        }
        StmtKind::Write(items, ends_line) if !items.is_empty() => {
            let chunks: Vec<_> = items.chunk_by(|first, _| matches!(first, Item::Separator)).collect();
            let write = |index: usize| {
                StmtKind::Write(chunks[index].to_vec(), ends_line && index + 1 == chunks.len())
            };
            (0..chunks.len()).map(|index| write(index).at(origin)).collect()
        }
        other => vec![other.at(origin)],
    }
}
