//! Calls and their arguments.

use super::Compiler;
use super::expression::expression;
use super::lexicon::*;
use super::problems::*;
use super::quirks::*;
use crate::kit::{EntryId, Order, Rule, Scalar, Span, Sym, TokenSet, Type, Value};

/// `call = name [ "(" expression { "," expression } ")" ] .`, whose name has been consumed.
pub fn call(c: &mut Compiler<'_>, fsys: TokenSet, routine: EntryId, name: Span) {
    c.rule(Rule::new("call").after_first_token(), fsys, |c| {
        c.begin_call(routine);
        let (first, opener) = (c.state.signatures.first(routine), c.parser.span());
        if c.eat_empty_parentheses() || !c.parser.at(Sym::LeftParen) {
            if first.is_some() {
                c.wrong_argument_count(routine, name, "none", ARGUMENTS_MISSING);
            }
        } else {
            if first.is_none() {
                c.wrong_argument_count(routine, name, "some", NO_PARAMETERS);
            } else if c.scopes.parameters(routine).len() == 0 {
                c.parser.error(SURPLUS_ARGUMENTS);
            }
            c.parser.eat(Sym::LeftParen);
            let has_list = c.scopes.parameters(routine).len() > 0 || c.quirk(EmptyListAliasesNext);
            arguments(c, fsys, routine, name, first.filter(|_| has_list));
            c.parser.expect_closer(Sym::RightParen, opener, RIGHT_PAREN_EXPECTED);
        }
        c.end_call(routine);
    });
}

/// Checks each argument against the parameter at `index`, for as long as there is one.
fn arguments(c: &mut Compiler<'_>, fsys: TokenSet, routine: EntryId, name: Span, mut index: Option<usize>) {
    loop {
        let argument = expression(c, fsys | ARGUMENT_END);
        let parameter = index.map(|index| c.state.signatures.get(index));
        if let Some((parameter, _)) = parameter {
            let parameter = Value { ty: c.scopes[parameter].ty, span: c.scopes[parameter].span };
            if argument.ty != parameter.ty && argument.ty != Type::Unknown {
                c.mismatch(argument, parameter, ARGUMENT_TYPE);
            }
        }
        index = match (parameter, c.parser.at(Sym::Comma)) {
            (Some((_, false)), false) => {
                return c.wrong_argument_count(routine, name, "fewer", TOO_FEW_ARGUMENTS);
            }
            (_, false) => return,
            (Some((_, true)), true) => {
                c.wrong_argument_count(routine, name, "more", TOO_MANY_ARGUMENTS);
                None
            }
            (_, true) => index.map(|index| index + 1),
        };
        c.state.stale.operand = argument.ty;
        c.parser.eat(Sym::Comma);
    }
}

/// `[ "(" expression { "," expression } ")" ]`, where there are no parameters to check against.
fn argument_list(c: &mut Compiler<'_>, fsys: TokenSet, mut after_each: impl FnMut(&mut Compiler<'_>, Type)) {
    let opener = c.parser.span();
    if !c.eat_empty_parentheses() && c.parser.eat(Sym::LeftParen) {
        let mut ty = Type::Unknown;
        c.separated_by_commas(|c| {
            c.state.stale.operand = ty;
            ty = expression(c, fsys | ARGUMENT_END).ty;
            after_each(c, ty);
        });
        c.parser.expect_closer(Sym::RightParen, opener, RIGHT_PAREN_EXPECTED);
    }
}

/// The arguments after an invalid name.
pub fn unchecked_arguments(c: &mut Compiler<'_>, fsys: TokenSet) {
    argument_list(c, fsys, |_, _| {});
}

/// The original parses a second argument list after that of `read` or `write`.
pub fn excess_arguments(c: &mut Compiler<'_>, fsys: TokenSet) {
    if c.parser.at(Sym::LeftParen) {
        c.parser.error(SURPLUS_ARGUMENTS);
    }
    unchecked_arguments(c, fsys);
}

/// The original accepts any arguments for `writeln`. They have Pascal's semantics.
pub fn writeln(c: &mut Compiler<'_>, fsys: TokenSet) {
    argument_list(c, fsys, write);
    c.emit(Order::WriteLine);
}

pub fn write(c: &mut Compiler<'_>, ty: Type) {
    c.emit(Order::Write(ty.scalar().unwrap_or(Scalar::Integer)));
}

/// `standard-call = name "(" expression ")" .` Returns the argument's type, if there is an argument.
pub fn standard_argument(c: &mut Compiler<'_>, fsys: TokenSet, allowed: &[Type]) -> Option<Type> {
    parenthesised(c, fsys, |c, fsys| {
        let argument = expression(c, fsys);
        c.require(argument, allowed, STANDARD_ARGUMENT_TYPE);
        argument.ty
    })
}

/// `name "(" argument ")"`
pub fn parenthesised<T>(
    c: &mut Compiler<'_>,
    fsys: TokenSet,
    argument: impl FnOnce(&mut Compiler<'_>, TokenSet) -> T,
) -> Option<T> {
    c.parser.bump();
    let opener = c.parser.span();
    if !c.parser.eat(Sym::LeftParen) {
        c.parser.error(ARGUMENT_EXPECTED);
        return None;
    }
    let list_end = if c.quirk(SecondArgumentIsSkipped) { Sym::RightParen.into() } else { ARGUMENT_END };
    let result = argument(c, fsys | list_end);
    if c.parser.at(list_end & Sym::Comma) {
        c.parser
            .error(RIGHT_PAREN_EXPECTED)
            .help("in MINPAS this takes one argument, so write a call for each");
        c.parser.skip_to((fsys - Sym::Comma) | Sym::RightParen);
    }
    c.parser.expect_closer(Sym::RightParen, opener, RIGHT_PAREN_EXPECTED);
    Some(result)
}

pub fn require_input(c: &mut Compiler<'_>) {
    if !std::mem::replace(&mut c.state.has_input, true) {
        c.parser.error(NO_INPUT);
    }
}
