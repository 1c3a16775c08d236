//! Definite assignment on the lowered AST. The machine zeroes local variables, but other compilers may not.

use std::collections::{BTreeSet, HashSet};

use super::Rewriter;
use crate::kit::ast::{ExprKind, Expression, Role, RoutineId, Statement, StmtKind, Variable, VariableId};
use crate::translate::free_symbols::find_captured_variables;

type Variables = BTreeSet<VariableId>;

/// Initialises the locals that may be read unassigned. Globals are zeroed by every compiler, and arrays are skipped.
pub fn initialize_locals(r: &mut Rewriter) {
    let captured = find_captured_variables(&r.program);
    r.rewrite_bodies(|r, body| {
        if r.routine != RoutineId::MAIN {
            let zero = |id| r.assign(&r.program.refer_to(id), Expression::literal(r.program[id].ty, 0));
            let initializers = find_unassigned_reads(r, body, &captured).into_iter().map(zero);
            *body = r.sequence(initializers.chain([std::mem::take(body)]));
        }
    });
}

/// The current routine's variables, including its result, that `body` may read before assigning them.
pub fn find_unassigned_reads(r: &Rewriter, body: &Statement, captured: &Variables) -> Variables {
    let captured =
        r.program[r.routine].variables.iter().copied().filter(|id| captured.contains(id)).collect();
    let mut analysis = Analysis { r, captured, assigned: HashSet::new(), unassigned_reads: Variables::new() };
    analysis.visit(body);
    analysis.check_read(r.program[r.routine].result);
    analysis.unassigned_reads
}

struct Analysis<'a> {
    r: &'a Rewriter,
    /// The routine's variables that its nested routines capture.
    captured: Vec<VariableId>,
    /// The variables that every path to the current statement assigns.
    assigned: HashSet<VariableId>,
    unassigned_reads: Variables,
}

impl Analysis<'_> {
    fn visit(&mut self, statement: &Statement) {
        let mut is_break = |inner: &Statement| matches!(inner.kind, StmtKind::Break);
        match &statement.kind {
            StmtKind::Assign(target, value) => {
                self.visit_expression(value);
                self.visit_target(target);
            }
            StmtKind::Read(targets) => targets.iter().for_each(|target| self.visit_target(target)),
            StmtKind::Sequence(children) => children.iter().for_each(|child| self.visit(child)),
            StmtKind::If(condition, branches) => {
                self.visit_expression(condition);
                let after_then = self.visit_optional(&branches[0], None);
                self.visit(&branches[1]);
                self.assigned.retain(|variable| after_then.contains(variable));
            }
            StmtKind::Return => self.check_read(self.r.program[self.r.routine].result),
            StmtKind::For([counter, first, last], _, body) => {
                [first, last].into_iter().for_each(|bound| self.visit_expression(bound));
                self.visit_optional(body, counter.variable());
            }
            StmtKind::Repeat(body, condition) if !body.any(&mut is_break) => {
                self.visit(body);
                self.visit_expression(condition);
            }
            _ => {
                statement.expressions().into_iter().for_each(|root| self.visit_expression(root));
                statement.children().iter().for_each(|body| _ = self.visit_optional(body, None));
            }
        }
    }

    /// Visits a `body` that may be skipped, with `counter` assigned in it. Returns the state at its end.
    fn visit_optional(&mut self, body: &Statement, counter: Option<VariableId>) -> HashSet<VariableId> {
        let before = self.assigned.clone();
        self.assigned.extend(counter);
        self.visit(body);
        std::mem::replace(&mut self.assigned, before)
    }

    fn visit_target(&mut self, target: &Expression) {
        target.operands.iter().for_each(|index| self.visit_expression(index));
        self.assigned.extend(target.variable());
    }

    fn visit_expression(&mut self, value: &Expression) {
        value.walk(&mut |node| match node.kind {
            ExprKind::Call(callee) if self.r.program[callee].parent == Some(self.r.routine) => {
                self.captured.clone().into_iter().for_each(|variable| self.check_read(Some(variable)));
            }
            _ => self.check_read(node.variable()),
        });
    }

    fn check_read(&mut self, variable: Option<VariableId>) {
        let Some(id) = variable.filter(|id| !self.assigned.contains(id)) else { return };
        let Variable { owner, role, dimensions, .. } = &self.r.program[id];
        if *owner == self.r.routine && matches!(role, Role::Local | Role::Result) && dimensions.is_empty() {
            self.unassigned_reads.insert(id);
        }
    }
}
