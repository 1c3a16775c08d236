//! Side-effect analysis of statements, including the routines that they call.

use std::collections::{BTreeSet, HashSet};

use super::Rewriter;
use crate::kit::ast::{Ast, ExprKind, Expression, Role, RoutineId, Statement, StmtKind, VariableId};

#[derive(Clone, Default)]
pub struct Effects {
    pub modified: HashSet<VariableId>,
    pub calls: BTreeSet<RoutineId>,
    pub reads: bool,
    pub writes: bool,
    /// It stores through a `var` parameter, which may alias any variable.
    modifies_any: bool,
    /// It reaches too many routines to analyse.
    calls_any: bool,
}

impl Effects {
    /// The effects of `root`, excluding those of its callees.
    pub fn find_direct(program: &Ast, root: &Statement) -> Effects {
        let mut effects = Effects::default();
        root.walk(&mut |statement| {
            effects.reads |= statement.reads_input();
            let modified = &mut effects.modified;
            match &statement.kind {
                StmtKind::Assign(target, _) | StmtKind::For([target, ..], ..) => {
                    modified.extend(target.variable())
                }
                StmtKind::Read(targets) => modified.extend(targets.iter().filter_map(Expression::variable)),
                StmtKind::Write(..) => effects.writes = true,
                _ => {}
            }
        });
        root.walk_expressions(&mut |node| {
            let ExprKind::Call(callee) = node.kind else { return };
            let var_arguments =
                (0..node.operands.len()).filter(|&index| program.is_var_argument(node, index));
            effects.modified.extend(var_arguments.filter_map(|index| node.operands[index].variable()));
            effects.calls.insert(callee);
        });
        effects.modifies_any =
            effects.modified.iter().any(|&variable| program[variable].role == Role::Reference);
        effects
    }

    pub fn may_call(&self, routine: RoutineId) -> bool {
        self.calls_any || self.calls.contains(&routine)
    }
}

impl Rewriter {
    pub(super) fn effects_of(&self, statement: &Statement) -> Effects {
        // Beyond this many callees the result is conservative, which keeps the time linear.
        const MAX_CALLEES: usize = 200;
        let mut effects = Effects::find_direct(&self.program, statement);
        let mut worklist: Vec<_> = effects.calls.iter().copied().collect();
        while let Some(callee) = worklist.pop() {
            if effects.calls.len() > MAX_CALLEES {
                return Effects { reads: true, writes: true, modifies_any: true, calls_any: true, ..effects };
            }
            let direct = &self.effects[callee.0];
            effects.modified.extend(&direct.modified);
            (effects.reads, effects.writes) = (effects.reads | direct.reads, effects.writes | direct.writes);
            effects.modifies_any |= direct.modifies_any;
            worklist.extend(direct.calls.iter().filter(|&&next| effects.calls.insert(next)));
        }
        effects
    }

    /// Whether evaluating `value` may produce output.
    pub(super) fn may_write(&self, value: &Expression) -> bool {
        value.has_call() && self.effects_of(&StmtKind::Call(value.clone()).at(self.origin)).writes
    }

    /// Whether executing `statement` may change the result of `value`.
    pub(super) fn may_modify(&self, statement: &Statement, value: &Expression) -> bool {
        let effects = self.effects_of(statement);
        let is_modified = |variable: VariableId| {
            let may_alias = self.program[variable].role == Role::Reference && !effects.modified.is_empty();
            effects.modifies_any || may_alias || effects.modified.contains(&variable)
        };
        let reads_modified = value.any(&mut |node| node.variable().is_some_and(is_modified));
        reads_modified || value.tests_input() || value.has_call()
    }
}
