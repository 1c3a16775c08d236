//! Lowers `continue`, `return` and `break`: to `else` where that suffices, and otherwise to a flag.

use std::mem::{discriminant, take};

use super::{Rewriter, loops};
use crate::kit::ast::{Expression, Operator, RoutineId, Statement, StmtKind};
use crate::limits::NESTING;
use crate::scan::Sym;
use crate::scope::Scalar;
use crate::translate::TOO_DEEP;

/// One kind of early exit from one region of statements.
struct Exit {
    kind: StmtKind,
    /// The temporary that records that the exit was taken, once one is needed.
    flag: Option<Expression>,
    depth: usize,
}

/// These are always lowered, since no two dialects share them.
pub fn lower_continues_and_halts(r: &mut Rewriter) {
    r.rewrite_statements(|r, statement| {
        if statement.is_loop() {
            lower_exits(r, &mut statement.children_mut()[0], StmtKind::Continue);
        }
    });
    r.rewrite_bodies(|r, body| {
        remove_final_return(body);
        if r.routine == RoutineId::MAIN {
            lower_exits(r, body, StmtKind::Return);
        }
    });
}

fn remove_final_return(statement: &mut Statement) {
    match &mut statement.kind {
        StmtKind::Return => statement.kind = StmtKind::default(),
        StmtKind::Sequence(children) => children.last_mut().into_iter().for_each(remove_final_return),
        _ => {}
    }
}

pub fn lower_returns(r: &mut Rewriter) {
    r.rewrite_bodies(|r, body| lower_exits(r, body, StmtKind::Return));
}

pub fn lower_breaks(r: &mut Rewriter) {
    r.rewrite_statements(|r, statement| {
        let mut exit = Exit { kind: StmtKind::Break, flag: None, depth: 0 };
        if statement.is_loop() && exit.may_be_taken_in(&statement.children()[0]) {
            exit.stop_loop(r, statement);
            exit.clear_flag_before(r, statement);
        }
    });
}

/// Rewrites a `region` in which this `kind` of exit jumps to the region's end.
fn lower_exits(r: &mut Rewriter, region: &mut Statement, kind: StmtKind) {
    let mut exit = Exit { kind, flag: None, depth: 0 };
    if exit.may_be_taken_in(region) {
        exit.guard_rest(r, region, false);
        exit.clear_flag_before(r, region);
    }
}

impl Exit {
    fn matches(&self, statement: &Statement) -> bool {
        discriminant(&statement.kind) == discriminant(&self.kind)
    }

    /// `break` and `continue` in a nested loop belong to that loop.
    fn may_be_taken_in(&self, statement: &Statement) -> bool {
        let is_inner_loop = statement.is_loop() && !matches!(self.kind, StmtKind::Return);
        self.matches(statement)
            || !is_inner_loop && statement.children().iter().any(|child| self.may_be_taken_in(child))
    }

    fn is_always_taken_in(&self, statement: &Statement) -> bool {
        match &statement.kind {
            StmtKind::Sequence(children) => children.iter().any(|child| self.is_always_taken_in(child)),
            StmtKind::If(_, branches) => branches.iter().all(|child| self.is_always_taken_in(child)),
            _ => self.matches(statement),
        }
    }

    fn get_flag(&mut self, r: &mut Rewriter) -> Expression {
        self.flag.get_or_insert_with(|| r.declare_temp("done", Scalar::Boolean)).clone()
    }

    fn clear_flag_before(&self, r: &mut Rewriter, statement: &mut Statement) {
        if let Some(flag) = &self.flag {
            r.origin = statement.origin;
            *statement = r.sequence([r.assign(flag, Expression::boolean(false)), take(statement)]);
        }
    }

    /// Makes the statements after an exit in `region` conditional on its not being taken. If `needs_flag`, code after
    /// the region tests the exit too, so the exit sets the flag.
    fn guard_rest(&mut self, r: &mut Rewriter, region: &mut Statement, needs_flag: bool) {
        if !self.may_be_taken_in(region) {
            return;
        }
        self.depth += 1;
        if self.depth > NESTING {
            return r.reject(TOO_DEEP);
        }
        let (origin, mut list) = (region.origin, take(region).into_flattened());
        let first = list.iter().position(|statement| self.may_be_taken_in(statement)).unwrap_or_default();
        let (mut rest, mut exiting) =
            (Statement::sequence(list.split_off(first + 1), origin), list.remove(first));
        r.origin = exiting.origin;
        let exiting_branch = exiting.children().iter().position(|branch| self.is_always_taken_in(branch));
        match exiting.kind {
            StmtKind::If(condition, branches) => {
                let mut branches = *branches;
                if let Some(one) = exiting_branch {
                    branches[1 - one] = r.sequence([take(&mut branches[1 - one]), take(&mut rest)]);
                }
                let needs_flag = needs_flag || !rest.is_empty();
                branches.iter_mut().for_each(|branch| self.guard_rest(r, branch, needs_flag));
                let [on_true, on_false] = branches;
                list.push(StmtKind::new_if(condition, on_true, on_false).at(exiting.origin));
            }
            _ if exiting.is_loop() => {
                self.stop_loop(r, &mut exiting);
                list.push(exiting);
            }
            _ => {
                let flag = needs_flag.then(|| self.get_flag(r));
                list.extend(flag.map(|flag| r.assign(&flag, Expression::boolean(true))));
                rest = Statement::default();
            }
        }
        if let Some(origin) = rest.flattened().first().map(|first| first.origin) {
            self.guard_rest(r, &mut rest, needs_flag);
            list.push(StmtKind::new_if(self.get_flag(r).negated(), rest, Statement::default()).at(origin));
        }
        *region = Statement::sequence(list, origin);
        self.depth -= 1;
    }

    /// Makes a loop terminate once the exit has been taken in its body.
    fn stop_loop(&mut self, r: &mut Rewriter, statement: &mut Statement) {
        let flag = self.get_flag(r);
        if let StmtKind::For(..) = statement.kind {
            loops::lower_for(r, statement, false);
        }
        let lowered = find_last_loop(statement);
        self.guard_rest(r, &mut lowered.children_mut()[0], true);
        let (operator, first, condition) = match &mut lowered.kind {
            StmtKind::While(condition, _) => (Sym::And, flag.negated(), condition),
            StmtKind::Repeat(_, condition) => (Sym::Or, flag, condition),
            _ => return,
        };
        let is_infinite = condition.constant() == Some((operator == Sym::And).into());
        *condition =
            if is_infinite { first } else { Operator::ShortCircuit(operator).of([first, condition.take()]) };
    }
}

/// Finds the loop in a lowered `for`. It is the last statement, possibly inside a guard.
fn find_last_loop(statement: &mut Statement) -> &mut Statement {
    match statement.children().iter().rposition(|child| !child.is_empty()).filter(|_| !statement.is_loop()) {
        Some(last) => find_last_loop(&mut statement.children_mut()[last]),
        None => statement,
    }
}
