//! Expressions.

use super::extensions::hooks;
use super::lexicon::*;
use super::names::{self, Meaning, Standard};
use super::problems::*;
use super::quirks::*;
use super::{Compiler, calls};
use crate::kit::{
    EntryId, Function, Kind, Order, Problem, Rule, Scalar, Sym, TokenSet, Type, Value, comparison,
    integer_operation,
};

/// `expression = simple-expression [ relation simple-expression ] .`
pub fn expression(c: &mut Compiler<'_>, fsys: TokenSet) -> Value {
    c.value(Rule::new("expression"), fsys, |c| {
        let left = simple_expression(c, fsys | Sym::RELATIONS);
        let Some(relation) = c.parser.eat_any(Sym::RELATIONS) else { return left.ty };
        let right = simple_expression(c, fsys);
        if !left.ty.fits(right.ty) {
            c.mismatch(right, left, COMPARISON_TYPE);
        }
        c.emit(comparison(relation, left.ty));
        if left.ty == right.ty && left.ty != Type::Unknown { Type::Boolean } else { Type::Unknown }
    })
}

/// `simple-expression = term { ( "+" | "-" | "OR" ) term } .`
fn simple_expression(c: &mut Compiler<'_>, fsys: TokenSet) -> Value {
    c.value(Rule::new("simple-expression"), fsys, |c| operations(c, fsys, ADDING_OPERATORS, term))
}

/// `term = factor { ( "*" | "/" | "MOD" | "AND" ) factor } .`
fn term(c: &mut Compiler<'_>, fsys: TokenSet) -> Value {
    c.value(Rule::new("term"), fsys, |c| operations(c, fsys, MULTIPLYING_OPERATORS, factor))
}

/// `operand { operator operand }`. Each operand is checked as soon as it has been read.
fn operations(
    c: &mut Compiler<'_>,
    fsys: TokenSet,
    operators: TokenSet,
    operand: fn(&mut Compiler<'_>, TokenSet) -> Value,
) -> Type {
    let is_short_circuit = c.options().is_short_circuit();
    let (mut left, mut last_right) = (operand(c, fsys | operators), Type::Unknown);
    while c.parser.at(operators) {
        let operator = c.parser.current();
        let is_logical = matches!(operator, Sym::And | Sym::Or);
        let expected = if is_logical { Type::Boolean } else { Type::Integer };
        let is_reported =
            !check_operand(c, left, expected, LEFT_OPERAND_TYPE) && !c.quirk(BothOperandsAreReported);
        c.parser.bump();
        c.state.stale.operand = last_right;
        let mut right = |c: &mut Compiler<'_>| {
            let right = operand(c, fsys | operators);
            last_right = right.ty;
            !is_reported && check_operand(c, right, expected, RIGHT_OPERAND_TYPE) && right.ty != Type::Unknown
        };
        let is_known = if is_logical {
            c.compile_logical_operation(operator, is_short_circuit, right)
        } else {
            right(c)
        };
        if !is_logical {
            c.emit(integer_operation(operator));
        }
        left =
            Value { ty: if is_known { left.ty } else { Type::Unknown }, span: c.parser.span_from(left.span) };
    }
    left.ty
}

pub fn check_operand(
    c: &mut Compiler<'_>,
    operand: Value,
    expected: Type,
    problem: &'static Problem,
) -> bool {
    let fits = operand.ty.fits(expected);
    if !fits {
        let message = format!(
            "this operator needs {}, but this is {}",
            c.scopes.describe(expected),
            c.scopes.describe(operand.ty)
        );
        c.wrong_type(operand, problem).saying(message);
    }
    fits
}

/// `factor = name | call | number | character | "NOT" factor | "(" expression ")" .`
pub fn factor(c: &mut Compiler<'_>, fsys: TokenSet) -> Value {
    c.value(Rule::operand("factor"), fsys, |c| {
        let first = FACTOR_FIRST | hooks::factor_first(c);
        let leftover = std::mem::take(&mut c.state.stale.operand);
        let mut ty = c.type_after_error(leftover);
        c.operands(fsys, first, [FACTOR_EXPECTED, SYMBOL_AFTER_FACTOR], |c| ty = operand(c, fsys));
        ty
    })
}

fn operand(c: &mut Compiler<'_>, fsys: TokenSet) -> Type {
    let opener = c.parser.span();
    match c.parser.current() {
        _ if let Some(ty) = hooks::factor(c, fsys) => ty,
        Sym::Integer => literal(c, Scalar::Integer, c.parser.integer()),
        Sym::Char => literal(c, Scalar::Char, c.parser.integer()),
        Sym::Not => {
            c.parser.bump();
            let operand = factor(c, fsys);
            c.require(operand, &[Type::Boolean], NOT_NEEDS_BOOLEAN);
            c.emit(Order::Not);
            Type::Boolean
        }
        Sym::LeftParen => {
            c.parser.bump();
            let inner = expression(c, fsys | Sym::RightParen);
            c.parser.expect_closer(Sym::RightParen, opener, RIGHT_PAREN_EXPECTED);
            inner.ty
        }
        _ => match names::look_up(c) {
            Meaning::Declared(entry) => declared_name(c, fsys, entry),
            Meaning::Standard(standard) => standard_name(c, fsys, standard),
            Meaning::Undeclared => unknown_name(c, fsys),
        },
    }
}

pub fn literal(c: &mut Compiler<'_>, scalar: Scalar, value: i64) -> Type {
    c.parser.bump();
    c.emit(Order::Literal(scalar, value));
    scalar.into()
}

fn declared_name(c: &mut Compiler<'_>, fsys: TokenSet, entry: EntryId) -> Type {
    let (name, kind) = (c.parser.span(), c.scopes[entry].kind);
    match kind {
        Kind::Heading => _ = c.parser.error(PROGRAM_AS_VALUE),
        Kind::Procedure => _ = c.wrong_kind(entry, name, "a value", PROCEDURE_AS_VALUE),
        _ => {}
    }
    if kind == Kind::Procedure && !c.quirk(AnyNameIsCalled) {
        return unknown_name(c, fsys);
    }
    c.parser.bump();
    if kind == Kind::Variable {
        c.load(c.place(entry))
    } else {
        calls::call(c, fsys, entry, name)
    }
    if kind == Kind::Procedure { Type::Unknown } else { c.scopes[entry].ty }
}

fn unknown_name(c: &mut Compiler<'_>, fsys: TokenSet) -> Type {
    c.parser.bump();
    c.suppress_cascade(|c| calls::unchecked_arguments(c, fsys));
    Type::Unknown
}

fn standard_name(c: &mut Compiler<'_>, fsys: TokenSet, standard: Standard) -> Type {
    match standard {
        Standard::True | Standard::False => literal(c, Scalar::Boolean, (standard == Standard::True).into()),
        Standard::Eof | Standard::Eoln => {
            calls::require_input(c);
            c.parser.bump();
            c.emit(Order::Standard(if standard == Standard::Eof { Function::Eof } else { Function::Eoln }));
            Type::Boolean
        }
        Standard::Chr => {
            calls::standard_argument(c, fsys, &[Type::Integer]);
            c.emit(Order::Standard(Function::Chr));
            Type::Char
        }
        Standard::Ord => {
            calls::standard_argument(c, fsys, &[Type::Boolean, Type::Char, Type::Integer]);
            c.emit(Order::Standard(Function::Ord));
            Type::Integer
        }
        Standard::Succ | Standard::Pred => {
            let ty = calls::standard_argument(c, fsys, &[Type::Char, Type::Integer]).unwrap_or_default();
            c.step(ty, standard == Standard::Succ);
            ty
        }
        _ => {
            c.parser.error(MISUSED_STANDARD_NAME);
            unknown_name(c, fsys)
        }
    }
}
