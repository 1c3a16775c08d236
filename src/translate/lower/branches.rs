//! Lowers `else`: the condition is tested again, or saved in a temporary if the branches may modify it.

use std::mem::take;

use super::{Rewriter, logic};
use crate::kit::ast::{Expression, Operator, Statement, StmtKind};
use crate::scan::Sym;
use crate::scope::Scalar;

pub fn lower_else(r: &mut Rewriter) {
    // The traversal is bottom-up, so `else if` chains are detected first. Lowering one would nest it deeply.
    let mut is_chain = |statement: &Statement| has_else(statement) && has_else(&statement.children()[1]);
    r.is_costly |= r.program.routines.iter().any(|routine| routine.body.any(&mut is_chain));
    r.rewrite_statements(|r, statement| {
        if has_else(statement)
            && let StmtKind::If(condition, branches) = take(&mut statement.kind)
        {
            *statement = split_if(r, condition, *branches);
        }
    });
}

fn has_else(statement: &Statement) -> bool {
    matches!(&statement.kind, StmtKind::If(_, branches) if !branches[1].is_empty())
}

fn split_if(r: &mut Rewriter, condition: Expression, [on_true, on_false]: [Statement; 2]) -> Statement {
    let negation = logic::negate(condition.clone());
    if let Some(Operator::Compare(_) | Operator::Odd) = negation.operator() {
        if !r.may_modify(&on_true, &condition) {
            return r.sequence([r.if_then(condition, on_true), guard_branch(negation, on_false)]);
        }
        if !r.may_modify(&on_false, &condition) {
            return r.sequence([r.if_then(negation, on_false), guard_branch(condition, on_true)]);
        }
    }
    let flag = r.declare_temp("holds", Scalar::Integer);
    let [clear, set] = [0, 1].map(|value| r.assign(&flag, Expression::integer(value)));
    let equals = |value: i64| flag.clone().compared(Sym::Equal, Expression::integer(value));
    let test = r.if_then(condition, set);
    r.sequence([clear, test, guard_branch(equals(1), on_true), guard_branch(equals(0), on_false)])
}

/// Creates an `if` with the source location of its branch.
fn guard_branch(condition: Expression, branch: Statement) -> Statement {
    let origin = branch.origin;
    StmtKind::new_if(condition, branch, Statement::default()).at(origin)
}
