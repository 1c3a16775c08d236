//! Lowers function results and nested routines, and orders routine declarations.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::mem::take;

use super::initialization::find_unassigned_reads;
use super::{Rewriter, exits};
use crate::kit::ast::{Ast, ExprKind, Expression, Role, RoutineId, StmtKind, VariableId};
use crate::translate::free_symbols::{find_captured_variables, find_sibling_calls};

/// Every dialect lets a function assign to its name. Any other use of the result needs a local variable.
pub fn detach_results(r: &mut Rewriter) {
    let mut results = BTreeSet::new();
    r.rewrite_statements(|r, statement| {
        let is_own_result = |target: &Expression| target.variable() == r.program[r.routine].result;
        let is_result = |&id: &VariableId| r.program[id].role == Role::Result;
        let skipped = matches!(&statement.kind, StmtKind::Assign(target, _) if is_own_result(target));
        for root in statement.expressions().into_iter().skip(skipped.into()) {
            root.walk(&mut |node| results.extend(node.variable().filter(is_result)));
        }
    });
    for variable in results {
        let (function, old) = (r.program[variable].owner, r.program[variable].clone());
        let result = r.program.declare(old);
        r.program[function].variables.push(variable);
        let detached = &mut r.program[variable];
        (detached.name, detached.role, detached.origin) = ("result".to_owned(), Role::Local, None);
        let copy_result = StmtKind::Assign(r.program.refer_to(result), r.program.refer_to(variable));
        let body = &mut r.program[function].body;
        body.walk_mut(&mut |statement| {
            if let StmtKind::Return = statement.kind {
                statement.kind =
                    StmtKind::Sequence(vec![copy_result.clone().at(statement.origin), statement.clone()]);
            }
        });
        body.kind = StmtKind::Sequence(vec![body.clone(), copy_result.at(body.origin)]);
    }
}

pub fn lower_discarded_results(r: &mut Rewriter) {
    r.rewrite_statements(|r, statement| {
        if let StmtKind::Call(call) = &mut statement.kind
            && matches!(call.kind, ExprKind::Call(callee) if r.program[callee].result.is_some())
        {
            *statement = r.spill("ignored", call);
        }
    });
}

/// Moves all routines to the main block, and makes the variables that nested routines capture global.
///
/// A nested routine can only access the latest activation of its parent. One global cell therefore suffices, if the
/// parent initialises it on entry and, when recursive, restores the previous value on exit.
pub fn lift_routines(r: &mut Rewriter) {
    let captured = find_captured_variables(&r.program);
    if !captured.is_empty() {
        exits::lower_returns(r);
    }
    let mut unassigned = BTreeSet::new();
    r.rewrite_bodies(|r, body| unassigned.extend(find_unassigned_reads(r, body, &captured)));
    for variable in captured {
        make_global(r, variable, unassigned.contains(&variable));
    }
    let mut postorder = Vec::new();
    collect_postorder(&mut r.program, RoutineId::MAIN, &mut postorder);
    postorder.iter().for_each(|&routine| r.program[routine].parent = Some(RoutineId::MAIN));
    r.program[RoutineId::MAIN].routines = postorder;
}

fn collect_postorder(program: &mut Ast, outer: RoutineId, list: &mut Vec<RoutineId>) {
    for routine in take(&mut program[outer].routines) {
        collect_postorder(program, routine, list);
        list.push(routine);
    }
}

fn make_global(r: &mut Rewriter, id: VariableId, needs_zeroing: bool) {
    let (old, global) = (r.program[id].clone(), r.program.refer_to(id));
    (r.routine, r.origin) = (old.owner, r.program[old.owner].body.origin);
    if old.role == Role::Reference || !old.dimensions.is_empty() {
        r.origin = old.origin.unwrap_or(r.origin);
        return r.reject("an array or a `var` parameter that an inner routine uses");
    }
    let owner = &mut r.program[old.owner];
    owner.constants.retain(|&other| other != id);
    owner.variables.retain(|&other| other != id);
    r.program[id].owner = RoutineId::MAIN;
    if let Role::Constant(_) = old.role {
        return r.program[RoutineId::MAIN].constants.push(id);
    }
    r.program[id].role = Role::Local;
    r.program[RoutineId::MAIN].variables.push(id);

    let body = take(&mut r.program[r.routine].body);
    let start = match r.program[r.routine].parameters.iter().position(|&parameter| parameter == id) {
        Some(index) => {
            let parameter = r.program.declare(old.clone());
            r.program[r.routine].parameters.swap_remove(index);
            Some(r.program.refer_to(parameter))
        }
        None => needs_zeroing.then(|| Expression::literal(old.ty, 0)),
    };
    let is_recursive = r.effects_of(&body).may_call(r.routine);
    let saved = is_recursive.then(|| r.declare_temp(&format!("old{}", old.name), old.ty));
    let save = saved.as_ref().map(|saved| r.assign(saved, global.clone()));
    let (set, restore) =
        (start.map(|start| r.assign(&global, start)), saved.map(|saved| r.assign(&global, saved)));
    r.program[r.routine].body = r.sequence([save, set, Some(body), restore].into_iter().flatten());
}

pub fn mark_forward_declarations(program: &mut Ast) {
    let calls = find_sibling_calls(program);
    for outer in program.routine_ids() {
        let mut called = HashSet::<RoutineId>::new();
        for routine in program[outer].routines.clone() {
            program[routine].needs_forward = called.contains(&routine);
            called.extend(&calls[routine.0]);
        }
    }
}

pub fn sort_topologically(r: &mut Rewriter) {
    let calls = find_sibling_calls(&r.program);
    for outer in r.program.routine_ids() {
        let (old, mut is_emitted) = (take(&mut r.program[outer].routines), HashMap::new());
        // Depth-first topological sort. Each routine is popped twice: to push its callees, and then to be emitted.
        let mut worklist: Vec<_> = old.iter().rev().map(|&routine| (routine, false)).collect();
        while let Some((routine, is_ready)) = worklist.pop() {
            match is_emitted.get(&routine) {
                _ if is_ready => {
                    is_emitted.insert(routine, true);
                    r.program[outer].routines.push(routine);
                }
                Some(true) => {}
                Some(false) => {
                    r.origin = r.program[routine].origin;
                    r.reject("routines that call each other");
                }
                None => {
                    is_emitted.insert(routine, false);
                    worklist.push((routine, true));
                    worklist.extend(calls[routine.0].iter().rev().map(|&callee| (callee, false)));
                }
            }
        }
        r.is_costly |= r.program[outer].routines != old;
    }
}
