//! The standard functions.

use super::Compiler;
use super::expression::expression;
use super::extensions::hooks;
use super::problems::*;
use crate::kit::{EntryId, Function, Order, Rule, Sym, TokenSet, Type, Value};

const NUMBERS: &[Type] = &[Type::Integer, Type::Real];
const ORDINALS: &[Type] = &[Type::Integer, Type::Boolean, Type::Char];

/// `standard-call = name "(" expression ")" | ( "eof" | "eoln" ) "(" "input" ")" .`, whose name has been taken.
pub fn standard_function(c: &mut Compiler<'_>, fsys: TokenSet, entry: EntryId) -> Type {
    let Some(function) = Function::from_repr(c.scopes[entry].address as usize) else { return Type::Unknown };
    let declared_result = c.scopes[entry].ty;
    c.rule(Rule::new("call").after_first_token(), fsys, |c| {
        let asks_about_input = matches!(function, Function::Eof | Function::Eoln);
        if asks_about_input && hooks::omits_file_list(c) {
            c.emit(Order::Standard(function));
            return declared_result;
        }
        let opener = c.parser.span();
        c.parser.expect(Sym::LeftParen, LEFT_PAREN_EXPECTED);
        let result = if asks_about_input {
            input_argument(c);
            c.emit(Order::Standard(function));
            declared_result
        } else {
            let argument = expression(c, fsys | Sym::RightParen);
            hooks::apply_standard_function(c, function, argument)
                .unwrap_or_else(|| apply(c, function, argument, declared_result))
        };
        c.parser.expect_closer(Sym::RightParen, opener, RIGHT_PAREN_EXPECTED);
        result
    })
}

fn input_argument(c: &mut Compiler<'_>) {
    if !c.parser.at(Sym::Ident) {
        c.parser.error(NAME_EXPECTED);
    } else if c.parser.word() == "input" {
        c.parser.eat(Sym::Ident);
    } else {
        c.parser.error(UNDECLARED).saying("the only file that can be asked about is `input`");
        c.suppress_cascade(|c| c.parser.eat(Sym::Ident));
    }
}

/// Emits the function for the argument on the stack, and gives the type of the result.
fn apply(c: &mut Compiler<'_>, function: Function, argument: Value, declared_result: Type) -> Type {
    let (function, allowed, result) = match (function, argument.ty) {
        (Function::Abs, Type::Real) => (Function::AbsReal, NUMBERS, Type::Real),
        (Function::Sqr, Type::Real) => (Function::SqrReal, NUMBERS, Type::Real),
        (Function::Abs | Function::Sqr, ty) => (function, NUMBERS, ty),
        (Function::Odd | Function::Chr, _) => (function, &[Type::Integer][..], declared_result),
        (Function::Ord, _) => (function, ORDINALS, declared_result),
        (Function::Succ | Function::Pred, _) => (function, &[Type::Char][..], declared_result),
        (_, ty) => {
            if ty == Type::Integer {
                c.emit(Order::Float(0));
            }
            (function, NUMBERS, declared_result)
        }
    };
    if allowed.contains(&argument.ty) {
        hooks::track_result_type(c, function, argument, |c| c.emit(Order::Standard(function)));
    }
    c.require(argument, allowed, STANDARD_ARGUMENT_TYPE);
    result
}
