//! Lowers `for` and `repeat` to `while`.
//!
//! A `for` evaluates its bounds once. Its control variable is unchanged after zero iterations, and otherwise ends at
//! the final value. The idiomatic `while` does neither, so it is used only where the difference is unobservable.

use std::collections::HashSet;
use std::mem::take;

use super::Rewriter;
use super::effects::Effects;
use crate::kit::ast::{
    Ast, ExprKind, Expression, Operator, Role, RoutineId, Statement, StmtKind, VariableId,
};
use crate::scan::Sym;
use crate::scope::Scalar;

pub fn lower_all_fors(r: &mut Rewriter) {
    lower_fors(r, |_, _, _| true);
}

pub fn lower_unrestricted_fors(r: &mut Rewriter) {
    lower_fors(r, |r, counter, body| {
        let variable = &r.program[counter];
        let is_accessible = variable.owner == r.routine || variable.owner == RoutineId::MAIN;
        let is_modified = Effects::find_direct(&r.program, body).modified.contains(&counter);
        !is_accessible || is_modified || variable.role == Role::Reference || variable.range.is_some()
    });
}

fn lower_fors(r: &mut Rewriter, predicate: fn(&Rewriter, VariableId, &Statement) -> bool) {
    let live = find_live_counters(&r.program);
    r.rewrite_statements(|r, statement| {
        if let StmtKind::For([counter, ..], _, body) = &statement.kind
            && let Some(counter) = counter.variable()
            && predicate(r, counter, body)
        {
            let is_local =
                r.program[counter].role == Role::Local && r.program[counter].owner != RoutineId::MAIN;
            lower_for(r, statement, is_local && !live.contains(&counter));
        }
    });
}

/// The variables that are referenced outside the `for` loops that they control.
fn find_live_counters(program: &Ast) -> HashSet<VariableId> {
    fn visit(statement: &Statement, counters: &mut Vec<VariableId>, used: &mut HashSet<VariableId>) {
        let counter =
            if let StmtKind::For([counter, ..], ..) = &statement.kind { counter.variable() } else { None };
        for root in statement.expressions().into_iter().skip(counter.iter().len()) {
            root.walk(&mut |node| used.extend(node.variable().filter(|named| !counters.contains(named))));
        }
        // A nested loop with the same control variable passes its final value to the outer loop.
        used.extend(counter.filter(|counter| counters.contains(counter)));
        counters.extend(counter);
        statement.children().iter().for_each(|child| visit(child, counters, used));
        counters.truncate(counters.len() - counter.iter().len());
    }
    let mut used = HashSet::new();
    program.routines.iter().for_each(|routine| visit(&routine.body, &mut Vec::new(), &mut used));
    used
}

/// The components of a `for` statement.
struct ForLoop {
    counter: Expression,
    first: Expression,
    last: Expression,
    counts_up: bool,
    body: Statement,
}

/// If the control variable `is_dead` after the loop, it may be left at any value.
pub fn lower_for(r: &mut Rewriter, statement: &mut Statement, is_dead: bool) {
    let StmtKind::For([counter, mut first, mut last], counts_up, body) = take(&mut statement.kind) else {
        return;
    };
    let iteration = r.sequence([r.assign(&counter, first.clone()), (*body).clone()]);
    let spills_last = last.constant().is_none() && r.may_modify(&iteration, &last);
    let is_first_reordered = spills_last && (last.has_call() || !last.is_pure() && !first.is_pure());
    let spills_first = first.constant().is_none() && (first.has_call() || is_first_reordered);
    let mut statements = Vec::from_iter(spills_first.then(|| r.spill("first", &mut first)));
    statements.extend(spills_last.then(|| r.spill("last", &mut last)));

    let for_loop = ForLoop { counter, first, last, counts_up, body: *body };
    let (from, to) = (for_loop.first.bounds(), for_loop.last.bounds());
    let always_runs = if counts_up { from.high <= to.low } else { from.low >= to.high } && !to.is_impure;
    let guard = match for_loop.first.constant() {
        Some(_) => for_loop.last.clone().compared(for_loop.orient(Sym::GreaterEqual), for_loop.first.clone()),
        None => for_loop.first.clone().compared(for_loop.orient(Sym::LessEqual), for_loop.last.clone()),
    };
    let (needs_guard, lowered) = if is_dead && for_loop.can_overshoot(r) {
        (false, for_loop.lower_post_increment(r))
    } else if for_loop.can_start_early(r) {
        (!is_dead || from.is_impure, for_loop.lower_pre_increment(r))
    } else {
        (true, for_loop.lower_with_flag(r))
    };
    statements.push(if needs_guard && !always_runs { r.if_then(guard, lowered) } else { lowered });
    *statement = r.sequence(statements);
}

impl ForLoop {
    /// Mirrors a relation for an ascending loop if this loop descends.
    fn orient(&self, upwards: Sym) -> Sym {
        match upwards {
            _ if self.counts_up => upwards,
            Sym::Less => Sym::Greater,
            Sym::LessEqual => Sym::GreaterEqual,
            _ => Sym::LessEqual,
        }
    }

    /// The range of values that the control variable can hold in every dialect.
    fn get_counter_range(&self, r: &Rewriter) -> Option<[i64; 2]> {
        let has_range = self.counter.variable().is_some_and(|counter| r.program[counter].range.is_some());
        match self.counter.ty {
            Scalar::Integer if !has_range => Some([i64::MIN, i64::MAX]),
            Scalar::Char if !has_range => Some([0, 127]),
            _ => None,
        }
    }

    fn can_start_early(&self, r: &Rewriter) -> bool {
        let shrink = |[low, high]: [i64; 2]| if self.counts_up { [low + 1, high] } else { [low, high - 1] };
        self.get_counter_range(r).is_some_and(|range| self.first.bounds().is_within(shrink(range)))
    }

    /// No run is long enough to count from half of the integer range to its end.
    fn can_overshoot(&self, r: &Rewriter) -> bool {
        let shrink = |[low, high]: [i64; 2]| if self.counts_up { [low, high - 1] } else { [low + 1, high] };
        let is_far_from_limit =
            self.counter.ty == Scalar::Integer && self.first.bounds().is_within([i64::MIN / 2, i64::MAX / 2]);
        let has_margin = |range| is_far_from_limit || self.last.bounds().is_within(shrink(range));
        self.get_counter_range(r).is_some_and(has_margin) && !r.may_modify(&self.body, &self.counter)
    }

    /// `i := first; while i <= last do begin body; i := i + 1 end`
    fn lower_post_increment(self, r: &Rewriter) -> Statement {
        let condition = self.counter.clone().compared(self.orient(Sym::LessEqual), self.last.clone());
        let step = self.build_step(r);
        let iteration = r.sequence([self.body, step]);
        r.sequence([r.assign(&self.counter, self.first), r.while_loop(condition, iteration)])
    }

    /// `i := first - 1; while i < last do begin i := i + 1; body end`
    fn lower_pre_increment(self, r: &Rewriter) -> Statement {
        let condition = self.counter.clone().compared(self.orient(Sym::Less), self.last.clone());
        let iteration = r.sequence([self.build_step(r), self.body]);
        let start = Some(adjacent_value(self.first, !self.counts_up)).filter(|start| *start != self.counter);
        let start = start.map(|start| r.assign(&self.counter, start)).unwrap_or_default();
        r.sequence([start, r.while_loop(condition, iteration)])
    }

    /// For a control variable that could overflow at either end: `i := first`, then a step before each later iteration.
    fn lower_with_flag(self, r: &mut Rewriter) -> Statement {
        let started = r.declare_temp("started", Scalar::Boolean);
        let is_before_last = self.counter.clone().compared(self.orient(Sym::Less), self.last.clone());
        let condition = Operator::ShortCircuit(Sym::Or).of([started.clone().negated(), is_before_last]);
        let step = r.if_then(started.clone(), self.build_step(r));
        let iteration = r.sequence([step, r.assign(&started, Expression::boolean(true)), self.body]);
        let start = [r.assign(&self.counter, self.first), r.assign(&started, Expression::boolean(false))];
        r.sequence(start.into_iter().chain([r.while_loop(condition, iteration)]))
    }

    fn build_step(&self, r: &Rewriter) -> Statement {
        r.assign(&self.counter, adjacent_value(self.counter.clone(), self.counts_up))
    }
}

/// The successor or predecessor of `value`, which must exist.
fn adjacent_value(mut value: Expression, is_successor: bool) -> Expression {
    let (forward, inverse) =
        if is_successor { (Operator::Add, Operator::Subtract) } else { (Operator::Subtract, Operator::Add) };
    let is_one = |operand: &Expression| operand.kind == ExprKind::Constant(1, None);
    match (value.ty, value.kind) {
        (Scalar::Boolean, _) => Expression::boolean(is_successor),
        (Scalar::Char, _) => (if is_successor { Operator::Succ } else { Operator::Pred }).of([value]),
        (_, ExprKind::Constant(number, None)) => {
            Expression::integer(if is_successor { number + 1 } else { number - 1 })
        }
        _ if value.operator() == Some(inverse) && is_one(&value.operands[1]) => value.operands.remove(0),
        _ => forward.of([value, Expression::integer(1)]),
    }
}

/// A body of one simple statement is duplicated before the loop. Any other body needs a flag.
pub fn lower_repeats(r: &mut Rewriter) {
    r.rewrite_statements(|r, statement| {
        let StmtKind::Repeat(body, condition) = &mut statement.kind else { return };
        let (body, condition) = (take(&mut **body), condition.take());
        r.is_costly = true;
        let (first, test, iteration) = if body.is_simple() && !matches!(body.kind, StmtKind::Break) {
            (body.clone(), condition.negated(), body)
        } else {
            let done = r.declare_temp("done", Scalar::Boolean);
            let iteration = r.sequence([body, r.assign(&done, condition)]);
            (r.assign(&done, Expression::boolean(false)), done.negated(), iteration)
        };
        *statement = r.sequence([first, r.while_loop(test, iteration)]);
    });
}
