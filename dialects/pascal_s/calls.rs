//! Calls of the program's own procedures and functions.

use super::expression::expression;
use super::extensions::hooks;
use super::factor::factor_first;
use super::problems::*;
use super::quirks::*;
use super::sets::*;
use super::variables::{self, Variable};
use super::{Compiler, procedures};
use crate::kit::{EntryId, Order, Parameter, Rule, Span, Sym, TokenSet, Type, Value};

/// `call = name [ "(" argument { "," argument } ")" ] .`, whose name has been consumed. Returns the result type.
pub fn call(c: &mut Compiler<'_>, fsys: TokenSet, routine: EntryId, name: Span) -> Type {
    c.rule(Rule::new("call").after_first_token(), fsys, |c| {
        let mut pending = hooks::PendingCall::new(routine);
        c.begin_call(routine);
        c.arguments((routine, name), [ARGUMENT_COUNT, RIGHT_PAREN_EXPECTED], |c, parameter| {
            match parameter {
                Some((Parameter { ty, by_reference: true, read_only: false, .. }, span)) => {
                    variable_argument(c, fsys, Value { ty, span }, &mut pending)
                }
                Some((parameter, span)) if hooks::additional_argument(c, fsys, parameter, span) => {}
                Some((parameter, span)) => value_argument(c, fsys, parameter, span),
                None if c.quirk(SurplusArgumentIsSkipped) => {
                    c.wrong_argument_count(routine, name, "more", ARGUMENT_COUNT)
                }
                None => _ = expression(c, fsys | ARGUMENT_END),
            }
            end_of_argument(c, fsys);
            pending.argument_count += 1;
        });
        hooks::end_call(c, pending, |c| c.end_call(routine))
    })
}

/// Tests the token after an argument. If a statement starts there, the caller reports the missing `)` instead.
pub fn end_of_argument(c: &mut Compiler<'_>, fsys: TokenSet) {
    if !c.at_statement_name(fsys) {
        c.test_or_defer(ARGUMENT_END, fsys, MISPLACED_SYMBOL);
    }
}

fn value_argument(c: &mut Compiler<'_>, fsys: TokenSet, parameter: Parameter, span: Span) {
    let argument = expression(c, fsys | ARGUMENT_FOLLOW);
    match (argument.ty, parameter.ty) {
        _ if hooks::pass_value(c, argument, parameter) => {}
        (actual, expected) if actual == expected && actual.is_structured() => {
            c.emit(Order::LoadBlock(c.scopes.size_of(actual)))
        }
        (Type::Integer, Type::Real) => c.emit(Order::Float(0)),
        (Type::Unknown, _) => {}
        (_, ty) => check_argument(c, argument, Value { ty, span }),
    }
}

fn variable_argument(
    c: &mut Compiler<'_>,
    fsys: TokenSet,
    parameter: Value,
    pending: &mut hooks::PendingCall,
) {
    let (span, entry) = (c.parser.span(), c.scopes.find(c.parser.name()));
    let variable = hooks::pass_variable(c, pending, parameter.ty, |c| {
        variables::writable_variable(c, fsys | ARGUMENT_FOLLOW)
    });
    let argument = match (variable, entry) {
        (Some(argument), _) => argument,
        // After reporting that the name is not a variable, Wirth compiles it as one.
        (None, Some(entry)) if c.parser.span() != span => {
            variables::address(c, fsys | ARGUMENT_FOLLOW, Variable::at(c.place(entry), span))
        }
        (None, _) => return,
    };
    check_argument(c, argument, parameter);
}

fn check_argument(c: &mut Compiler<'_>, argument: Value, parameter: Value) {
    if argument.ty != parameter.ty && !hooks::are_compatible(c, argument.ty, parameter.ty) {
        c.mismatch(argument, parameter, ARGUMENT_TYPE);
    }
}

/// Parses the arguments after a name that has been reported, and accepts any that `write` would.
pub fn unchecked_arguments(c: &mut Compiler<'_>, fsys: TokenSet) {
    procedures::argument_list(c, fsys, |c| {
        let first = factor_first(c) | Sym::SIGNS;
        while !c.parser.at(first) && c.parser.eat(Sym::Text) || c.parser.eat(Sym::Colon) || c.parser.at(first)
        {
            if c.parser.at(first) {
                expression(c, fsys | ARGUMENT_FOLLOW);
            }
            if !c.parser.at(Sym::Colon) {
                break;
            }
        }
    });
}
