//! Conditions and expressions. All values are integers, so there are no types to check.
//!
//! A rule returns a type only because an extension adds characters, which `write` prints differently.

use super::Compiler;
use super::extensions::hooks;
use super::lexicon::*;
use super::problems::*;
use super::quirks::*;
use crate::kit::{self, Function, Kind, Order, Rule, Scalar, Sym, TokenSet, Type, integer_operation};

/// `condition = comparison .`
///
/// Wirth's `condition` is the rule [`comparison`]. It is separate so that `and` and `or` can join several.
pub fn condition(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::new("condition"), fsys, |c| {
        let fsys = fsys | hooks::comparison_follow(c);
        comparison(c, fsys);
        hooks::condition_tail(c, fsys);
    });
}

/// `comparison = "odd" expression | expression relation expression .`
pub fn comparison(c: &mut Compiler<'_>, fsys: TokenSet) {
    if hooks::comparison(c, fsys) {
        return;
    }
    if c.parser.eat(Sym::Odd) {
        expression(c, fsys);
        return c.emit(Order::Standard(Function::Odd));
    }
    let relations = Sym::RELATIONS | substitute(c, Sym::Becomes);
    expression(c, fsys | relations);
    if !c.parser.at(Sym::RELATIONS) {
        c.parser.error(RELATION_EXPECTED);
    }
    let Some(relation) = c.parser.eat_any(relations) else { return };
    expression(c, fsys);
    c.emit(kit::comparison(relation, Type::Integer));
}

/// `expression = [ sign ] term { sign term } .`
pub fn expression(c: &mut Compiler<'_>, fsys: TokenSet) -> Type {
    c.rule(Rule::new("expression"), fsys, |c| {
        let sign = c.parser.eat_any(Sym::SIGNS);
        let first_type = term(c, fsys | Sym::SIGNS);
        emit_sign(c, sign);
        let mut ty = if sign.is_some() { Type::Integer } else { first_type };
        while let Some(operator) = c.parser.eat_any(Sym::SIGNS) {
            let sign = hooks::operand_sign(c);
            term(c, fsys | Sym::SIGNS);
            emit_sign(c, sign);
            c.emit(integer_operation(operator));
            ty = Type::Integer;
        }
        ty
    })
}

/// `term = factor { ( "*" | "/" ) factor } .`
fn term(c: &mut Compiler<'_>, fsys: TokenSet) -> Type {
    c.rule(Rule::new("term"), fsys, |c| {
        let mut ty = factor(c, fsys | MULTIPLYING_OPERATORS);
        while let Some(operator) =
            c.parser.eat_any(Sym::Times | Sym::Slash).or_else(|| hooks::multiplying_operator(c))
        {
            let sign = hooks::operand_sign(c);
            factor(c, fsys | MULTIPLYING_OPERATORS);
            emit_sign(c, sign);
            c.emit(integer_operation(operator));
            ty = Type::Integer;
        }
        ty
    })
}

fn emit_sign(c: &mut Compiler<'_>, sign: Option<Sym>) {
    if sign == Some(Sym::Minus) {
        c.emit(Order::Negate(Scalar::Integer));
    }
}

/// `factor = name | number | "(" expression ")" .`
fn factor(c: &mut Compiler<'_>, fsys: TokenSet) -> Type {
    c.rule(Rule::operand("factor"), fsys, |c| {
        let (first, mut ty) = (FACTOR_FIRST | hooks::factor_first(c), Type::Integer);
        c.operands(fsys, first, [FACTOR_EXPECTED, SYMBOL_AFTER_FACTOR], |c| {
            ty = match c.parser.current() {
                _ if let Some(ty) = hooks::factor(c, fsys) => ty,
                Sym::Integer => {
                    let value = number(c);
                    c.load_integer(value);
                    c.parser.bump();
                    Type::Integer
                }
                Sym::LeftParen => {
                    let opener = c.parser.span();
                    c.parser.bump();
                    let ty = expression(c, fsys | Sym::RightParen);
                    c.parser.expect_closer(Sym::RightParen, opener, RIGHT_PAREN_EXPECTED);
                    ty
                }
                _ => named_value(c),
            }
        });
        ty
    })
}

/// Pushes the value of the constant or variable that the current token names.
fn named_value(c: &mut Compiler<'_>) -> Type {
    let entry = c.look_up(UNDECLARED);
    if let Some(entry) = entry {
        match c.scopes[entry].kind {
            Kind::Constant => c.load_integer(c.scopes[entry].address),
            Kind::Variable => c.load(c.place(entry)),
            _ => _ = c.wrong_kind(entry, c.parser.span(), "a value", PROCEDURE_AS_VALUE),
        }
    }
    c.parser.eat(Sym::Ident);
    entry.map_or(Type::Integer, |entry| c.scopes[entry].ty)
}

/// Returns the value of the current number, without consuming it.
pub fn number(c: &mut Compiler<'_>) -> i64 {
    let digits = c.parser.written(c.parser.span()).trim_start_matches('0').len();
    if c.quirk(LongNumberIsReportedTwice) && digits > CLASSIC.numbers.digits {
        c.parser.error(NUMBER_TOO_LARGE);
    }
    c.parser.integer()
}
