//! Expressions: the operators, their types and their code.

use super::Compiler;
use super::extensions::hooks;
use super::factor::factor;
use super::problems::*;
use super::sets::*;
use crate::kit::{
    Order, Problem, Rule, Scalar, Sym, TokenSet, Type, Value, comparison, enum_set_union, integer_operation,
};

const RELATIONS: TokenSet = enum_set_union!(Sym::RELATIONS, hooks::RELATIONS);

/// `condition = expression .`
pub fn condition(c: &mut Compiler<'_>, fsys: TokenSet) {
    let value = expression(c, fsys);
    c.require(value, &[Type::Boolean], CONDITION_TYPE);
}

/// `expression = simple-expression [ relation simple-expression ] .`
pub fn expression(c: &mut Compiler<'_>, fsys: TokenSet) -> Value {
    c.value(Rule::new("expression"), fsys, |c| {
        let left = simple_expression(c, fsys | RELATIONS);
        let Some(relation) = c.parser.eat_any(RELATIONS) else { return left.ty };
        let right = simple_expression(c, fsys);
        compare(c, relation, left, right);
        Type::Boolean
    })
}

/// `simple-expression = [ sign ] term { ( "+" | "-" | "or" ) term } .`
pub fn simple_expression(c: &mut Compiler<'_>, fsys: TokenSet) -> Value {
    c.value(Rule::new("simple-expression"), fsys, |c| {
        let first = c.parser.span();
        let mut left = match c.parser.eat_any(Sym::SIGNS) {
            Some(sign) => {
                let operand = term(c, fsys | Sym::SIGNS);
                apply_sign(c, sign, operand);
                operand
            }
            None => term(c, fsys | ADDING_OPERATORS),
        };
        while let Some(operator) = c.parser.eat_any(ADDING_OPERATORS) {
            let ty = operation(c, operator, left, |c| term(c, fsys | ADDING_OPERATORS));
            left = Value { ty, span: c.parser.span_from(first) };
        }
        left.ty
    })
}

/// `term = factor { ( "*" | "/" | "div" | "mod" | "and" ) factor } .`
fn term(c: &mut Compiler<'_>, fsys: TokenSet) -> Value {
    c.value(Rule::new("term"), fsys, |c| {
        let mut left = factor(c, fsys | MULTIPLYING_OPERATORS);
        while let Some(operator) = c.parser.eat_any(MULTIPLYING_OPERATORS) {
            let ty = operation(c, operator, left, |c| factor(c, fsys | MULTIPLYING_OPERATORS));
            left = Value { ty, span: c.parser.span_from(left.span) };
        }
        left.ty
    })
}

pub fn apply_sign(c: &mut Compiler<'_>, sign: Sym, operand: Value) {
    if !is_number(operand.ty) {
        c.wrong_type(operand, ARITHMETIC_TYPE);
    } else if sign == Sym::Minus {
        c.emit(Order::Negate(operand.ty.scalar().unwrap_or(Scalar::Integer)));
    }
}

/// Compiles the right operand and the operation, and gives the type of the result.
pub fn operation(
    c: &mut Compiler<'_>,
    operator: Sym,
    left: Value,
    right: impl FnOnce(&mut Compiler<'_>) -> Value,
) -> Type {
    if matches!(operator, Sym::And | Sym::Or) {
        let are_boolean = c.compile_logical_operation(operator, hooks::is_short_circuit(c), |c| {
            let right = right(c);
            both_are(c, Type::Boolean, [left, right], LOGIC_TYPE)
        });
        return if are_boolean { Type::Boolean } else { Type::Unknown };
    }
    let right = right(c);
    match operator {
        _ if let Some(ty) = hooks::emit_operation(c, operator, left, right) => ty,
        Sym::Div | Sym::Mod if both_are(c, Type::Integer, [left, right], DIVISION_TYPE) => {
            c.emit(integer_operation(operator));
            Type::Integer
        }
        Sym::Div | Sym::Mod => Type::Unknown,
        Sym::Slash => real_division(c, left, right),
        _ => arithmetic(c, operator, left, right),
    }
}

fn arithmetic(c: &mut Compiler<'_>, operator: Sym, left: Value, right: Value) -> Type {
    if let Some(invalid) = [left, right].into_iter().find(|operand| !is_number(operand.ty)) {
        c.wrong_type(invalid, ARITHMETIC_TYPE);
        return Type::Unknown;
    }
    match (left.ty, right.ty) {
        (Type::Unknown, _) | (_, Type::Unknown) => Type::Unknown,
        (Type::Integer, Type::Integer) => {
            c.emit(integer_operation(operator));
            Type::Integer
        }
        _ => {
            float(c, left, right);
            c.emit(match operator {
                Sym::Plus => Order::AddReal,
                Sym::Minus => Order::SubtractReal,
                _ => Order::MultiplyReal,
            });
            Type::Real
        }
    }
}

fn real_division(c: &mut Compiler<'_>, left: Value, right: Value) -> Type {
    let operands = float(c, left, right);
    if !both_are(c, Type::Real, operands, ARITHMETIC_TYPE) {
        return Type::Unknown;
    }
    c.emit(Order::DivideReal);
    Type::Real
}

fn compare(c: &mut Compiler<'_>, relation: Sym, left: Value, right: Value) {
    if hooks::emit_comparison(c, relation, left, right) {
        return;
    }
    if left.ty == right.ty && !left.ty.is_structured() {
        c.emit(comparison(relation, left.ty));
    } else if float(c, left, right).iter().all(|operand| operand.ty == Type::Real) {
        c.emit(comparison(relation, Type::Real));
    } else if left.ty == right.ty {
        c.parser
            .error(COMPARISON_TYPE)
            .at(left.span.to(right.span))
            .saying("arrays and records cannot be compared");
    } else {
        c.mismatch(right, left, COMPARISON_TYPE);
    }
}

/// Turns those of the two topmost operands that are integers into reals.
fn float(c: &mut Compiler<'_>, left: Value, right: Value) -> [Value; 2] {
    [(left, 1), (right, 0)].map(|(operand, depth)| {
        if operand.ty != Type::Integer {
            return operand;
        }
        c.emit(Order::Float(depth));
        Value { ty: Type::Real, ..operand }
    })
}

/// Reports an operand that is not of type `expected`, unless one of them is unknown.
fn both_are(c: &mut Compiler<'_>, expected: Type, operands: [Value; 2], problem: &'static Problem) -> bool {
    let invalid = operands.into_iter().find(|operand| operand.ty != expected);
    if let Some(invalid) = invalid.filter(|_| operands.iter().all(|operand| operand.ty != Type::Unknown)) {
        let is_bitwise =
            operands.iter().all(|operand| operand.ty == Type::Integer) && !c.parser.at(Sym::RELATIONS);
        let remark = c.wrong_type(invalid, problem);
        if expected == Type::Boolean && is_bitwise {
            remark.help("operations on the bits of integers are outside the Pascal-S subset of Pascal");
        } else if expected == Type::Boolean {
            remark.help("`and` and `or` bind more tightly than comparisons, so write `(a < b) and (c < d)`");
        }
    }
    invalid.is_none()
}

fn is_number(ty: Type) -> bool {
    matches!(ty, Type::Integer | Type::Real | Type::Unknown)
}
