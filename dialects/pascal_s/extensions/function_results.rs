//! A function's result as a variable, also in its inner routines, and a call whose result is discarded.

use crate::dialects::pascal_s::directives::{Switch, is_set};
use crate::dialects::pascal_s::problems::*;
use crate::dialects::pascal_s::sets::AFTER_TARGET;
use crate::dialects::pascal_s::variables::Variable;
use crate::dialects::pascal_s::{Compiler, calls};
use crate::kit::{EntryId, Extension, Kind, Order, Span, Sym, TokenSet, Type};

pub const FUNCTION_RESULTS: &Extension =
    &Extension::feature("function-results", "a function's result as a variable, and a call that drops it");

/// Whether `entry`, whose `name` has been taken, is a function whose result can be stored into here, like a variable.
pub fn is_result_variable(c: &mut Compiler<'_>, entry: EntryId, name: Span) -> bool {
    let is_result = c.is_modern() && c.scopes[entry].kind == Kind::Function && c.scopes.is_inside(entry);
    if is_result {
        c.uses_at(FUNCTION_RESULTS, name);
    }
    is_result
}

/// Whether the `name` of `function`, which has been taken, reads the result instead of calling the function.
///
/// Only a function without parameters is ambiguous. Free Pascal reads the result and Wirth's compiler recurses, so the
/// name reads a result that is definitely assigned, or whose type Wirth does not have.
pub fn reads_result(c: &mut Compiler<'_>, function: EntryId, name: Span) -> bool {
    let ty = c.scopes[function].ty;
    let is_extended_type = ty.is_structured() || matches!(ty, Type::SmallSet(_)) || c.parser.at(Sym::Arrow);
    let is_assigned = c.is_result_assigned(function) && c.options().has(FUNCTION_RESULTS);
    let is_call = c.scopes.parameter_count(function) == 0
        && (is_set(c, Switch::NameIsCall) || !is_extended_type && !is_assigned);
    if is_call && !c.parser.at(Sym::LeftParen) {
        warn_if_ambiguous(c, function, name);
    }
    !is_call && !c.parser.at(Sym::LeftParen) && is_result_variable(c, function, name)
}

fn warn_if_ambiguous(c: &mut Compiler<'_>, function: EntryId, name: Span) {
    let could_read_result = c.options().has(FUNCTION_RESULTS) && !is_set(c, Switch::NameIsCall);
    if could_read_result && c.scopes.is_inside(function) && c.is_result_possibly_assigned(function) {
        let help =
            format!("assign the result first to read it, or write `{}()` to recurse", c.parser.written(name));
        c.parser.error(AMBIGUOUS_RECURSION).at(name).help(help);
    }
}

/// Compiles an `assignment` to the result of `function`.
pub fn assign_result(c: &mut Compiler<'_>, function: EntryId, assignment: impl FnOnce(&mut Compiler<'_>)) {
    // An inner routine is compiled before the body that initializes the result, so `f := f + 1` there reads it.
    if function != c.scopes.routine() {
        c.mark_result_assigned(function);
    }
    assignment(c);
    c.mark_result_assigned(function);
}

/// The result of the innermost function, if the current name is `result` and the mode gives it that meaning.
pub fn find_result_variable(c: &mut Compiler<'_>) -> Option<Variable> {
    if c.parser.word() != "result" || !is_set(c, Switch::ResultVariable) {
        return None;
    }
    let function = c.scopes.find_enclosing_function()?;
    let is_shadowed =
        c.scopes.find(c.parser.name()).is_some_and(|entry| c.scopes[entry].level > c.scopes[function].level);
    (!is_shadowed).then(|| {
        c.mark_result_assigned(function);
        Variable::at(c.place(function), c.parser.span())
    })
}

/// Compiles a statement that starts with the `name` of `function` as a call, unless it is an assignment. Returns which.
pub fn call_as_statement(c: &mut Compiler<'_>, fsys: TokenSet, function: EntryId, name: Span) -> bool {
    let is_call = c.is_modern() && !c.parser.at(AFTER_TARGET | Sym::Equal);
    if is_call {
        c.uses_at(FUNCTION_RESULTS, name);
        calls::call(c, fsys, function, name);
        c.emit(Order::Pop(1));
    }
    is_call
}
