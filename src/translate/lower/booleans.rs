//! Lowers booleans to the integers 0 and 1, for a target in which a condition is not a value.

use super::Rewriter;
use super::hoist::{Hoisting, split_io};
use crate::kit::ast::{ExprKind, Expression, Item, Operator, Statement, StmtKind};
use crate::scan::Sym;
use crate::scope::Scalar;

pub fn lower_booleans(r: &mut Rewriter) {
    r.rewrite_statements(lower_boolean_writes);
    // Hoisting one condition may move another into value position.
    while mark_conditions_as_values(r) {
        r.hoist_all(Hoisting { matches: is_marked, assign: assign_by_branches, name: "holds" });
    }
    r.rewrite_statements(|_, statement| {
        let is_condition = has_condition(statement);
        statement.expressions_mut().into_iter().for_each(|root| retype(root, is_condition));
    });
    for variable in &mut r.program.variables {
        variable.dimensions.iter_mut().flatten().for_each(|bound| retype(bound, false));
        if variable.ty == Scalar::Boolean {
            variable.ty = Scalar::Integer;
        }
    }
}

fn has_condition(statement: &Statement) -> bool {
    matches!(statement.kind, StmtKind::If(..) | StmtKind::While(..) | StmtKind::Repeat(..))
}

fn is_logical(node: &Expression) -> bool {
    matches!(node.operator(), Some(Operator::Not | Operator::Eager(_) | Operator::ShortCircuit(_)))
}

/// Whether `node` is a boolean that a test computes, rather than one that is loaded from a cell.
fn is_test(node: &Expression) -> bool {
    match node.operator() {
        Some(Operator::Not) => is_test(&node.operands[0]),
        operator => node.ty == Scalar::Boolean && operator.is_some_and(|operator| operator != Operator::Ord),
    }
}

/// The mark is an `ord` node that keeps the boolean type.
fn is_marked(_: &Rewriter, node: &Expression) -> bool {
    node.operator() == Some(Operator::Ord) && node.ty == Scalar::Boolean
}

/// Marks the conditions in value position, and returns whether there are any.
fn mark_conditions_as_values(r: &mut Rewriter) -> bool {
    fn mark(node: &mut Expression, is_condition: bool) -> bool {
        let has_condition_operands = is_logical(node);
        let has_marks =
            node.operands.iter_mut().fold(false, |any, operand| mark(operand, has_condition_operands) | any);
        let is_value = !is_condition && is_test(node);
        if is_value {
            *node = Expression { ty: Scalar::Boolean, ..Operator::Ord.of([node.take()]) };
        }
        has_marks || is_value
    }
    let mut has_marks = false;
    r.rewrite_statements(|_, statement| {
        let is_condition = has_condition(statement);
        statement.expressions_mut().into_iter().for_each(|root| has_marks |= mark(root, is_condition));
    });
    has_marks
}

/// A temporary may be cleared first, which is unobservable and avoids an `else`.
fn assign_by_branches(r: &mut Rewriter, target: &Expression, mut marked: Expression) -> Statement {
    let condition = marked.operands.remove(0);
    let [on_false, on_true] = [false, true].map(|truth| r.assign(target, Expression::boolean(truth)));
    let is_temporary = target.variable().is_some_and(|variable| r.program[variable].origin.is_none());
    if is_temporary && !r.may_modify(&on_false, &condition) {
        r.sequence([on_false, r.if_then(condition, on_true)])
    } else {
        r.if_else(condition, on_true, on_false)
    }
}

fn retype(node: &mut Expression, is_condition: bool) {
    let has_condition_operands = is_logical(node) && is_test(node);
    let is_stored = node.ty == Scalar::Boolean && !is_test(node);
    node.operands.iter_mut().for_each(|operand| retype(operand, has_condition_operands));
    match node.kind {
        ExprKind::Operator(Operator::Not) if is_stored && is_condition => {
            *node = node.operands.remove(0).compared(Sym::Equal, Expression::integer(0));
        }
        ExprKind::Operator(Operator::Not) if is_stored => {
            *node = Operator::Subtract.of([Expression::integer(1), node.operands.remove(0)])
        }
        ExprKind::Operator(Operator::Ord) if node.operands[0].ty == Scalar::Integer => {
            *node = node.operands.remove(0)
        }
        _ if is_stored => {
            node.ty = Scalar::Integer;
            if is_condition {
                *node = node.take().compared(Sym::Equal, Expression::integer(1));
            }
        }
        _ => {}
    }
}

/// Lowers writing a boolean to an `if` that writes one of two strings.
fn lower_boolean_writes(r: &mut Rewriter, statement: &mut Statement) {
    let is_boolean = |item: &Item| item.value().is_some_and(|value| value.ty == Scalar::Boolean);
    if !matches!(&statement.kind, StmtKind::Write(items, _) if items.iter().any(is_boolean)) {
        return;
    }
    let lower_write = |single: Statement| {
        let StmtKind::Write(items, ends_line) = &single.kind else { return single };
        let [Item::Value(value @ Expression { ty: Scalar::Boolean, .. }, _)] = &items[..] else {
            return single;
        };
        let word = |truth: bool| Item::Text(r.conventions[0].boolean(truth).to_owned());
        let write = |truth: bool| StmtKind::Write(vec![word(truth)], *ends_line).at(r.origin);
        r.if_else(value.clone(), write(true), write(false))
    };
    *statement = r.sequence(split_io(std::mem::take(statement)).into_iter().map(lower_write));
}
