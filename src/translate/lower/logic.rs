//! Lowers `and`, `or` and `not`, preserving the source's eager or short-circuit evaluation.

use std::mem::take;

use super::Rewriter;
use super::hoist::{Hoisting, assign_by_branches, logical_operator, may_short_circuit};
use crate::kit::ast::{ExprKind, Expression, Feature, Operator, Statement, StmtKind};
use crate::scan::Sym;

/// The evaluation strategy is observable only if the right operand can trap or has a side effect.
pub fn preserve_evaluation(r: &mut Rewriter) {
    r.rewrite_expressions(|r, node| {
        // A pure operand can be moved to the right, where skipping it is unobservable.
        if let Some(Operator::Eager(sym)) = node.operator()
            && evaluates_differently(r, node)
            && node.operands[0].is_pure()
            && !node.operands[1].has_call()
        {
            node.operands.reverse();
            node.kind = ExprKind::Operator(Operator::ShortCircuit(sym));
        }
    });
    r.rewrite_statements(|r, statement| nest_ifs(r, statement, evaluates_differently));
    r.hoist_all(Hoisting { matches: evaluates_differently, assign: assign_by_branches, name: "holds" });
}

/// Whether the target's `and` or `or` would evaluate `node` with an observable difference.
fn evaluates_differently(r: &Rewriter, node: &Expression) -> bool {
    let skips = matches!(node.operator(), Some(Operator::ShortCircuit(_)));
    logical_operator(node).is_some()
        && skips != r.supports(Feature::ShortCircuits)
        && !node.operands[1].is_pure()
}

pub fn lower_logic(r: &mut Rewriter) {
    let is_logical = |_: &Rewriter, node: &Expression| logical_operator(node).is_some();
    let is_negation = |_: &Rewriter, node: &Expression| {
        node.operator() == Some(Operator::Not) && node.operands[0].operator().is_some()
    };
    r.rewrite_expressions(|_, node| {
        if node.operator() == Some(Operator::Not) {
            *node = negate(node.operands.remove(0));
        }
    });
    r.rewrite_statements(|r, statement| nest_ifs(r, statement, is_logical));
    r.hoist_all(Hoisting { matches: is_logical, assign: assign_by_branches, name: "holds" });
    r.hoist_all(Hoisting { matches: is_negation, assign: assign_negation, name: "holds" });
}

/// Negates `condition` by De Morgan's laws. `not` remains only on a variable, a call, or `odd` of a large operand.
pub fn negate(mut condition: Expression) -> Expression {
    let dual = |sym: Sym| if sym == Sym::And { Sym::Or } else { Sym::And };
    let operator = match condition.operator() {
        Some(Operator::Eager(sym)) => Operator::Eager(dual(sym)),
        Some(Operator::ShortCircuit(sym)) => Operator::ShortCircuit(dual(sym)),
        Some(Operator::Odd) if condition.operands[0].is_duplicable() => {
            let (number, two) = (condition.operands.remove(0), Expression::integer(2));
            let half = Operator::Divide.of([number.clone(), two.clone()]);
            return Operator::Multiply.of([half, two]).compared(Sym::Equal, number);
        }
        _ => return condition.negated(),
    };
    operator.of(Vec::from_iter(condition.operands.into_iter().map(negate)))
}

/// `if a and b then s` is `if a then if b then s`.
fn nest_ifs(r: &mut Rewriter, statement: &mut Statement, predicate: fn(&Rewriter, &Expression) -> bool) {
    let StmtKind::If(condition, branches) = &mut statement.kind else { return };
    let is_conjunction = logical_operator(condition) == Some(Sym::And) && may_short_circuit(condition);
    if is_conjunction && branches[1].is_empty() && condition.any(&mut |node| predicate(r, node)) {
        let (right, left) = (condition.operands.remove(1), condition.operands.remove(0));
        let mut inner = r.if_then(right, take(&mut branches[0]));
        nest_ifs(r, &mut inner, predicate);
        *statement = r.if_then(left, inner);
        nest_ifs(r, statement, predicate);
    }
}

fn assign_negation(r: &mut Rewriter, target: &Expression, mut value: Expression) -> Statement {
    let [on_false, on_true] = [false, true].map(|truth| r.assign(target, Expression::boolean(truth)));
    r.if_else(value.operands.remove(0), on_false, on_true)
}
