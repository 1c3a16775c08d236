//! Free-symbol analysis: the declarations of enclosing scopes that each routine refers to.

use std::collections::BTreeSet;

use crate::kit::ast::{Ast, ExprKind, Expression, RoutineId, VariableId};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symbol {
    Routine(RoutineId),
    Variable(VariableId),
}

/// For each routine, the symbols declared outside it that it or its nested routines refer to.
pub fn find_free_symbols(program: &Ast) -> Vec<BTreeSet<Symbol>> {
    let mut free_symbols = vec![BTreeSet::new(); program.routines.len()];
    for routine_id in program.routine_ids() {
        let mut record = |node: &Expression| {
            let (symbol, owner) = match node.kind {
                ExprKind::Call(routine) => (Symbol::Routine(routine), program[routine].parent),
                ExprKind::Variable(id) | ExprKind::Constant(_, Some(id)) => {
                    (Symbol::Variable(id), Some(program[id].owner))
                }
                _ => return,
            };
            let scopes = program.ancestors(routine_id).take_while(|&scope| Some(scope) != owner);
            scopes.take_while(|scope| free_symbols[scope.0].insert(symbol)).for_each(drop);
        };
        program[routine_id].body.walk_expressions(&mut record);
        let dimensions = program[routine_id].variables.iter().flat_map(|&id| &program[id].dimensions);
        dimensions.flatten().for_each(record);
    }
    free_symbols
}

/// The local variables and constants that nested routines refer to.
pub fn find_captured_variables(program: &Ast) -> BTreeSet<VariableId> {
    let as_variable = |symbol| if let Symbol::Variable(id) = symbol { Some(id) } else { None };
    let variables = find_free_symbols(program).into_iter().flatten().filter_map(as_variable);
    variables.filter(|&id| program[id].owner != RoutineId::MAIN).collect()
}

/// For each routine, the other routines of the same parent that it or its nested routines call.
pub fn find_sibling_calls(program: &Ast) -> Vec<Vec<RoutineId>> {
    let find_callees = |(caller, free): (RoutineId, BTreeSet<Symbol>)| {
        let as_routine = |symbol| if let Symbol::Routine(id) = symbol { Some(id) } else { None };
        let callees = free.into_iter().filter_map(as_routine);
        callees.filter(|&id| id != caller && program[id].parent == program[caller].parent).collect()
    };
    program.routine_ids().zip(find_free_symbols(program)).map(find_callees).collect()
}
