//! Value parameters.
//!
//! ```ebnf
//! heading = "procedure" name [ "(" [ group { ";" group } ] ")" ] ";" .
//! group   = name { "," name } [ ":" type ] .
//! call    = name [ "(" [ expression { "," expression } ] ")" ] .
//! ```
//!
//! A parameter is a local variable that comes first in the frame. A call pushes the block mark and then the arguments,
//! which therefore occupy exactly those cells; nothing is copied. The operand of `CAL` is the mark's distance from the
//! top.

use super::*;

pub const PARAMETERS: &Extension =
    &Extension::feature("parameters", "value parameters, as in `procedure p(a, b); call p(1, 2)`");

/// `[ "(" [ group { ";" group } ] ")" ]`, in the block of the routine.
pub fn parameter_list(c: &mut Compiler<'_>, fsys: TokenSet) {
    if c.eat_empty_parentheses() || !at_list(c) {
        return;
    }
    c.rule(Rule::new("parameter-list"), fsys, |c| {
        let opener = c.parser.span();
        c.parser.bump();
        group(c);
        while at_next_group(c) {
            c.parser.expect_or(Sym::Semicolon, Sym::Comma, SEMICOLON_EXPECTED);
            group(c);
        }
        c.parser.expect_closer(Sym::RightParen, opener, RIGHT_PAREN_EXPECTED);
    });
    c.scopes.end_parameters();
}

/// A `(` mistyped for the heading's `;` is followed by the block, which may also start with a name or `var`.
fn at_list(c: &Compiler<'_>) -> bool {
    let is_name = c.parser.next_is(Sym::Ident) && !c.parser.ahead_is(2, Sym::Becomes);
    c.is_modern()
        && c.parser.at(Sym::LeftParen)
        && (is_name || c.parser.next_is(Sym::Var) && is_closed_later(c))
}

/// If the `)` is missing, the `;` ends the heading.
fn at_next_group(c: &Compiler<'_>) -> bool {
    let has_started =
        c.parser.at(Sym::Comma | Sym::Var) || c.parser.at(Sym::Ident) && !c.parser.at_line_start();
    has_started || c.parser.at(Sym::Semicolon) && (c.parser.next_is(Sym::RightParen) || is_closed_later(c))
}

fn is_closed_later(c: &Compiler<'_>) -> bool {
    const MAX_LOOKAHEAD: usize = 1_000;
    let in_list = Sym::Var | Sym::Comma | Sym::Colon | Sym::Semicolon;
    let mut later = c.parser.lookahead_with_names().take(MAX_LOOKAHEAD);
    later
        .find(|&(sym, name)| name == Name::BLANK && !in_list.contains(sym))
        .is_none_or(|(sym, _)| sym == Sym::RightParen)
}

/// `group = name { "," name } [ ":" type ] .`
fn group(c: &mut Compiler<'_>) {
    let by_reference = var_parameters::eat_var(c);
    if !by_reference {
        c.uses(PARAMETERS);
    }
    let before = c.scopes.latest();
    c.separated_by_commas(|c| {
        subset::reject_type_before_name(c);
        if c.parser.at(Sym::Ident) {
            block::declare(c, Kind::Variable);
        }
        c.parser.expect(Sym::Ident, NAME_EXPECTED);
    });
    let ty = types::optional_type(c);
    for parameter in c.scopes.entered_after(before) {
        c.scopes.allocate_parameter(parameter, ty, by_reference);
    }
}

/// Whether the name after `call` needs more than Wirth's rule: its routine has parameters or a result, or arguments follow.
pub fn at_call(c: &Compiler<'_>) -> bool {
    let routine = c.scopes.find(c.parser.name()).filter(|&entry| is_routine(c, entry));
    let is_extended =
        |routine| c.scopes[routine].kind == Kind::Function || c.scopes.parameters(routine).len() > 0;
    let has_arguments =
        c.parser.next_is(Sym::LeftParen) && c.parser.ahead_is(2, FACTOR_FIRST | Sym::SIGNS | Sym::Char);
    c.is_modern()
        && (routine.is_some_and(is_extended) || has_arguments && !c.parser.ahead_is(3, Sym::Becomes))
}

pub fn is_routine(c: &Compiler<'_>, entry: EntryId) -> bool {
    matches!(c.scopes[entry].kind, Kind::Procedure | Kind::Function)
}

/// A call as a statement, which discards any result.
pub fn call_and_discard(c: &mut Compiler<'_>, fsys: TokenSet) {
    if call(c, fsys).is_some_and(|routine| c.scopes[routine].kind == Kind::Function) {
        c.emit(Order::Pop(1));
    }
}

/// `call = name [ "(" [ expression { "," expression } ] ")" ] .` Returns the routine, or `None` for an invalid name.
pub fn call(c: &mut Compiler<'_>, fsys: TokenSet) -> Option<EntryId> {
    let (name, entry) = (c.parser.span(), c.look_up(UNDECLARED));
    if let Some(other) = entry.filter(|&entry| !is_routine(c, entry)) {
        c.wrong_kind(other, name, "a procedure", NOT_A_PROCEDURE);
    }
    c.parser.eat(Sym::Ident);
    let Some(routine) = entry.filter(|&entry| is_routine(c, entry)) else {
        unchecked_arguments(c, fsys);
        return None;
    };
    c.begin_call(routine);
    c.arguments((routine, name), [ARGUMENT_COUNT, RIGHT_PAREN_EXPECTED], |c, parameter| {
        argument(c, fsys | ARGUMENT_END, parameter)
    });
    c.end_call(routine);
    Some(routine)
}

fn argument(c: &mut Compiler<'_>, fsys: TokenSet, parameter: Option<(Parameter, Span)>) {
    match parameter {
        Some((Parameter { ty, by_reference: true, .. }, span)) => {
            var_parameters::argument(c, fsys, Value { ty, span })
        }
        Some((parameter, _)) => {
            expression(c, fsys);
            c.check_range(parameter.ty);
        }
        None => _ = expression(c, fsys),
    }
}

/// The arguments after an invalid name.
fn unchecked_arguments(c: &mut Compiler<'_>, fsys: TokenSet) {
    let opener = c.parser.span();
    if !c.eat_empty_parentheses() && c.parser.eat(Sym::LeftParen) {
        c.separated_by_commas(|c| argument(c, fsys | ARGUMENT_END, None));
        c.parser.expect_closer(Sym::RightParen, opener, RIGHT_PAREN_EXPECTED);
    }
}
