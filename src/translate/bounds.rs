//! Interval analysis: the range of an expression's values, and whether evaluating it can trap.

use std::cmp::Ordering;

use crate::kit::ast::{ExprKind, Expression, Operator};
use crate::scan::Sym;
use crate::scope::Scalar;

#[derive(Clone, Copy)]
pub struct Bounds {
    pub low: i64,
    pub high: i64,
    /// Whether evaluation can trap or have a side effect.
    pub is_impure: bool,
}

impl Bounds {
    pub fn is_within(self, [low, high]: [i64; 2]) -> bool {
        low <= self.low && self.high <= high
    }

    pub fn contains(self, value: i64) -> bool {
        (self.low..=self.high).contains(&value)
    }

    pub fn single_value(self) -> Option<i64> {
        (self.low == self.high).then_some(self.low)
    }
}

impl Expression {
    pub(super) fn bounds(&self) -> Bounds {
        let operands: Vec<_> = self.operands.iter().map(Expression::bounds).collect();
        let [min, max] = match (self.operator(), self.ty) {
            (Some(Operator::RangeCheck(range)), _) => range.map(i128::from),
            (_, Scalar::Boolean) => [0, 1],
            (_, Scalar::Char) => [0, u8::MAX.into()],
            _ => [i64::MIN.into(), i64::MAX.into()],
        };
        let (interval, is_impure) = match self.kind {
            ExprKind::Constant(value, _) => ([value.into(); 2], false),
            ExprKind::Variable(_) => ([min, max], !operands.is_empty()),
            ExprKind::Call(_) => ([min, max], true),
            ExprKind::Operator(operator) => evaluate_interval(operator, &operands),
        };
        let [low, high] = interval.map(|bound| bound.clamp(min, max) as i64);
        let can_overflow = interval[0] < min || interval[1] > max;
        let is_impure = is_impure || can_overflow || operands.iter().any(|operand| operand.is_impure);
        Bounds { low, high, is_impure }
    }

    /// Whether evaluation cannot trap and has no side effect, so that it may be moved, repeated or omitted.
    pub(super) fn is_pure(&self) -> bool {
        !self.bounds().is_impure
    }

    /// Whether it is small and free of calls, so that duplicating it is readable and harmless.
    pub(super) fn is_duplicable(&self) -> bool {
        self.has_at_most_nodes(5) && !self.has_call()
    }

    pub(super) fn has_at_most_nodes(&self, max_nodes: usize) -> bool {
        let mut node_count = 0;
        !self.any(&mut |_| {
            node_count += 1;
            node_count > max_nodes
        })
    }
}

/// The result's interval before clamping to its type, and whether the operation is impure apart from overflow.
fn evaluate_interval(operator: Operator, operands: &[Bounds]) -> ([i128; 2], bool) {
    use Operator::*;
    let endpoints = |index: usize| {
        operands.get(index).map_or([0; 2], |operand| [operand.low.into(), operand.high.into()])
    };
    let ([a, b], [c, d]): ([i128; 2], [i128; 2]) = (endpoints(0), endpoints(1));
    let hull = |values: [i128; 4]| {
        [values.into_iter().min(), values.into_iter().max()].map(Option::unwrap_or_default)
    };
    let (magnitude, may_divide_by_zero) = (a.abs().max(b.abs()), c <= 0 && 0 <= d);
    let interval = match operator {
        Add => [a + c, b + d],
        Subtract => [a - d, b - c],
        Multiply => hull([a * c, a * d, b * c, b * d]),
        Divide if may_divide_by_zero => [-magnitude, magnitude],
        Divide => hull([a / c, a / d, b / c, b / d]),
        Remainder if a == b && c == d && c != 0 => [a % c; 2],
        Remainder => {
            let largest = (c.abs().max(d.abs()) - 1).max(0);
            [a.clamp(-largest, 0), b.clamp(0, largest)]
        }
        Negate => [-b, -a],
        Abs => [0, magnitude],
        Sqr => [0, magnitude * magnitude],
        Succ => [a + 1, b + 1],
        Pred => [a - 1, b - 1],
        Ord | Chr | RangeCheck(_) => [a, b],
        Not => [1 - b, 1 - a],
        Eager(Sym::And) | ShortCircuit(Sym::And) => [a.min(c), b.min(d)],
        Eager(_) | ShortCircuit(_) => [a.max(c), b.max(d)],
        Odd if a == b => [a & 1; 2],
        Compare(relation) if a == b && c == d => [evaluate_relation(relation, a.cmp(&c)).into(); 2],
        _ => [0, 1],
    };
    // `eof` has a side effect: it determines how a later `read` behaves at the end of the input.
    (interval, matches!(operator, Divide | Remainder) && may_divide_by_zero || operator == Eof)
}

fn evaluate_relation(relation: Sym, order: Ordering) -> bool {
    match relation {
        Sym::Equal => order.is_eq(),
        Sym::NotEqual => order.is_ne(),
        Sym::Less => order.is_lt(),
        Sym::LessEqual => order.is_le(),
        Sym::Greater => order.is_gt(),
        _ => order.is_ge(),
    }
}
