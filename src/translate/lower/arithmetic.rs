//! Lowers integer operators to the target's equivalents.

use super::Rewriter;
use super::hoist::Hoisting;
use crate::kit::ast::{ExprKind, Expression, Feature, Operator, RoutineId, Statement, StmtKind};
use crate::scan::Sym;
use crate::scope::Scalar;

/// `odd x` is `x mod 2 <> 0`. It is `x mod 2 = 1` only where `x` cannot be negative, as the remainder has its sign.
pub fn convert_parity_tests(r: &mut Rewriter) {
    r.rewrite_statements(|r, statement| {
        if let StmtKind::While(condition, _) | StmtKind::If(condition, _) = &statement.kind
            && let Some(non_negative) = find_non_negative(condition).cloned()
        {
            convert_guarded(r, &mut statement.children_mut()[0], &non_negative);
        }
    });
    r.rewrite_expressions(|r, node| convert_parity(r, node, None));
}

/// Returns the variable that a condition such as `n > 0` proves non-negative.
fn find_non_negative(condition: &Expression) -> Option<&Expression> {
    let (Operator::Compare(Sym::Greater | Sym::GreaterEqual), [left, right]) =
        (condition.operator()?, &condition.operands[..])
    else {
        return None;
    };
    (left.variable().is_some() && left.operands.is_empty() && right.bounds().low >= 0).then_some(left)
}

/// Rewrites statements while `non_negative` is certainly unmodified, and returns whether it still is afterwards.
fn convert_guarded(r: &Rewriter, statement: &mut Statement, non_negative: &Expression) -> bool {
    match &mut statement.kind {
        StmtKind::Sequence(children) => {
            return children.iter_mut().all(|child| convert_guarded(r, child, non_negative));
        }
        StmtKind::If(condition, _) if !condition.has_call() => {
            condition.walk_mut(&mut |node| convert_parity(r, node, Some(non_negative)))
        }
        _ => {}
    }
    statement.is_simple() && !r.may_modify(statement, non_negative)
}

fn convert_parity(r: &Rewriter, node: &mut Expression, non_negative: Option<&Expression>) {
    let is_non_negative = |number: &Expression| Some(number) == non_negative || number.bounds().low >= 0;
    match (node.operator(), &mut node.operands[..]) {
        (Some(Operator::Odd), [number]) if !r.supports(Feature::Odd) => {
            let (relation, rest) = if is_non_negative(number) { (Sym::Equal, 1) } else { (Sym::NotEqual, 0) };
            *node = Operator::Remainder
                .of([number.take(), Expression::integer(2)])
                .compared(relation, Expression::integer(rest));
        }
        (Some(Operator::Compare(relation)), [remainder, rest]) if r.supports(Feature::Odd) => {
            if let (Some(Operator::Remainder), [number, two]) =
                (remainder.operator(), &mut remainder.operands[..])
                && two.kind == ExprKind::Constant(2, None)
                && match (relation, rest.kind) {
                    (Sym::Equal, ExprKind::Constant(1, None)) => is_non_negative(number),
                    other => other == (Sym::NotEqual, ExprKind::Constant(0, None)),
                }
            {
                *node = Operator::Odd.of([number.take()]);
            }
        }
        _ => {}
    }
}

pub fn lower_abs_and_sqr(r: &mut Rewriter) {
    r.rewrite_expressions(|_, node| {
        if node.operator() == Some(Operator::Sqr) && node.operands[0].is_duplicable() {
            *node = square(node.operands.remove(0));
        }
    });
    r.hoist_all(Hoisting {
        matches: |_, node| matches!(node.operator(), Some(Operator::Abs | Operator::Sqr)),
        assign: |r, target, mut value| {
            let mut number = value.operands.remove(0);
            let first = (!number.is_duplicable()).then(|| r.spill("number", &mut number));
            let then = if value.operator() == Some(Operator::Sqr) {
                r.assign(target, square(number))
            } else {
                let is_negative = number.clone().compared(Sym::Less, Expression::integer(0));
                let otherwise =
                    if *target == number { Statement::default() } else { r.assign(target, number.clone()) };
                r.if_else(is_negative, r.assign(target, Operator::Negate.of([number])), otherwise)
            };
            r.sequence(first.into_iter().chain([then]))
        },
        name: "size",
    });
}

fn square(number: Expression) -> Expression {
    Operator::Multiply.of([number.clone(), number])
}

/// `a mod b` is `a - a / b * b`, unless `b` is -1: `i64::MIN` then has a remainder, but its quotient overflows.
pub fn lower_remainders(r: &mut Rewriter) {
    r.rewrite_expressions(|_, node| {
        if node.operator() == Some(Operator::Remainder)
            && node.operands.iter().all(Expression::is_duplicable)
            && !may_overflow_division(&node.operands)
        {
            *node = expand_remainder(&node.operands);
        }
    });
    r.hoist_all(Hoisting {
        matches: |_, node| node.operator() == Some(Operator::Remainder),
        assign: |r, target, Expression { mut operands, .. }| {
            r.is_costly = true;
            let (needs_guard, has_call) = (may_overflow_division(&operands), operands[1].has_call());
            let is_atomic =
                |operand: &Expression| operand.operands.is_empty() && !operand.has_call() && !has_call;
            let compound =
                operands.iter_mut().filter(|operand| !is_atomic(operand) && operand.constant().is_none());
            let mut statements: Vec<_> = compound.map(|operand| r.spill("number", operand)).collect();
            let guard = operands[1].clone().compared(Sym::NotEqual, Expression::integer(-1));
            let (remainder, zero) =
                (r.assign(target, expand_remainder(&operands)), r.assign(target, Expression::integer(0)));
            statements.push(if needs_guard { r.if_else(guard, remainder, zero) } else { remainder });
            r.sequence(statements)
        },
        name: "rest",
    });
}

fn may_overflow_division(operands: &[Expression]) -> bool {
    operands[0].bounds().contains(i64::MIN) && operands[1].bounds().contains(-1)
}

fn expand_remainder(operands: &[Expression]) -> Expression {
    let multiple = Operator::Multiply.of([Operator::Divide.of(operands), operands[1].clone()]);
    Operator::Subtract.of([operands[0].clone(), multiple])
}

/// The inverse rewrite, applied where the target has `mod` and the two forms are equivalent.
pub fn combine_remainders(r: &mut Rewriter) {
    r.rewrite_expressions(|r, node| {
        if let (Some(Operator::Subtract), [_, multiple]) = (node.operator(), &node.operands[..])
            && let [quotient, _] = &multiple.operands[..]
            && quotient.operator() == Some(Operator::Divide)
            && quotient.operands.iter().all(Expression::is_duplicable)
            && *node == expand_remainder(&quotient.operands)
            && !may_overflow_division(&quotient.operands)
            && r.supports(Feature::Remainder)
        {
            *node = Operator::Remainder.of(quotient.operands.clone());
        }
    });
}

pub fn lower_negations(r: &mut Rewriter) {
    r.rewrite_expressions(|_, node| {
        if node.operator() == Some(Operator::Negate) {
            *node = Operator::Subtract.of([Expression::integer(0), node.operands.remove(0)]);
        }
    });
}

/// A constant-folding compiler would reject `1 div 0`. With a variable operand it traps at run time instead.
pub fn prevent_constant_traps(r: &mut Rewriter) {
    let mut zero = None;
    r.rewrite_expressions(|r, node| {
        for index in 0..node.operands.len() {
            if always_traps(r, node, index) {
                let zero = zero
                    .get_or_insert_with(|| r.program.declare_temp("zero", Scalar::Integer, RoutineId::MAIN));
                let ty = node.operands[index].ty;
                let operand = node.operands[index].take().converted(Scalar::Integer);
                let hidden = match operand.kind {
                    ExprKind::Constant(0, None) => zero.clone(),
                    _ => Operator::Add.of([zero.clone(), operand]),
                };
                node.operands[index] = hidden.converted(ty);
            }
        }
    });
}

/// Whether the operand at `index` has a single possible value, which makes `root` trap.
fn always_traps(r: &Rewriter, root: &Expression, index: usize) -> bool {
    // Analysing larger operands repeatedly would take quadratic time.
    const MAX_NODES: usize = 50;
    let value = || root.operands[index].bounds().single_value();
    let is_pure_constant = |operand: &Expression| {
        operand.has_at_most_nodes(MAX_NODES) && operand.bounds().single_value().is_some() && operand.is_pure()
    };
    match root.kind {
        ExprKind::Variable(array) => {
            let [low, high] = r.program[array].dimensions[index].each_ref().map(|bound| bound.bounds().low);
            value().is_some_and(|value| !(low..=high).contains(&value))
        }
        ExprKind::Operator(_) if index + 1 < root.operands.len() => false,
        ExprKind::Operator(Operator::Divide | Operator::Remainder) if value() == Some(0) => true,
        ExprKind::Operator(_) => root.operands.iter().rev().all(is_pure_constant) && !root.is_pure(),
        _ => false,
    }
}
