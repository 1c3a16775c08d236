//! Factors: the operands of expressions.

use super::constants::Constant;
use super::expression::expression;
use super::extensions::hooks;
use super::problems::*;
use super::sets::*;
use super::variables::{self, Meaning, Variable};
use super::{Compiler, calls, functions};
use crate::kit::{EntryId, Kind, Order, Rule, Scalar, Span, Sym, TokenSet, Type, Value};

/// `factor = variable | constant | call | "(" expression ")" | "not" factor .`
pub fn factor(c: &mut Compiler<'_>, fsys: TokenSet) -> Value {
    c.value(Rule::operand("factor"), fsys, |c| {
        let (first, mut ty) = (factor_first(c), Type::Unknown);
        c.operands(fsys, first, [FACTOR_EXPECTED, MISPLACED_SYMBOL], |c| {
            let start = c.parser.span();
            ty = operand(c, fsys).map_or(ty, |ty| hooks::index_operand(c, fsys, ty, start));
        });
        ty
    })
}

pub fn factor_first(c: &Compiler<'_>) -> TokenSet {
    FACTOR_FIRST | hooks::get_factor_first(c)
}

/// Returns no type for a name that has no value.
fn operand(c: &mut Compiler<'_>, fsys: TokenSet) -> Option<Type> {
    let opener = c.parser.span();
    Some(match c.parser.current() {
        Sym::Integer => literal(c, Order::Literal(Scalar::Integer, c.parser.integer()), Type::Integer),
        Sym::Char => literal(c, Order::Literal(Scalar::Char, c.parser.integer()), Type::Char),
        Sym::Real => {
            let index = c.enter_real(c.parser.real());
            literal(c, Order::LoadReal(index), Type::Real)
        }
        Sym::LeftParen => {
            c.parser.bump();
            let inner = expression(c, fsys | Sym::RightParen);
            c.parser.expect_closer(Sym::RightParen, opener, RIGHT_PAREN_EXPECTED);
            inner.ty
        }
        Sym::Not => negation(c, fsys),
        _ if let Some(rule) = hooks::find_operand_rule(c) => rule(c, fsys),
        _ => return named(c, fsys),
    })
}

fn literal(c: &mut Compiler<'_>, order: Order, ty: Type) -> Type {
    c.emit(order);
    c.parser.bump();
    ty
}

fn negation(c: &mut Compiler<'_>, fsys: TokenSet) -> Type {
    c.parser.bump();
    let operand = factor(c, fsys);
    match operand.ty {
        Type::Boolean => c.emit(Order::Not),
        _ if hooks::emit_complement(c, operand) => {}
        _ => c.require(operand, &[], LOGIC_TYPE),
    }
    operand.ty
}

fn named(c: &mut Compiler<'_>, fsys: TokenSet) -> Option<Type> {
    let name = c.parser.span();
    let entry = match variables::name(c) {
        Meaning::Variable(variable) => return Some(load(c, fsys, variable)),
        Meaning::Undeclared => return Some(unknown(c, fsys, name)),
        Meaning::Predeclared(predeclared) => {
            return hooks::predeclared_value(c, fsys, predeclared, name)
                .or_else(|| Some(unknown(c, fsys, name)));
        }
        Meaning::Other(entry) => entry,
    };
    match hooks::get_kind(c, entry) {
        Kind::Constant => Some(named_constant(c, entry, name)),
        Kind::Function => Some(function_value(c, fsys, entry, name)),
        Kind::Type if let Some(ty) = hooks::type_conversion(c, fsys, entry, name) => Some(ty),
        _ => {
            c.wrong_kind(entry, name, "a value", NOT_A_VALUE);
            c.suppress_cascade(|c| unknown(c, fsys, name))
        }
    }
}

/// Pushes the value of a variable, or the address of an array or a record.
fn load(c: &mut Compiler<'_>, fsys: TokenSet, variable: Variable) -> Type {
    let is_one_cell = !variable.ty.is_structured() && variable.ty != Type::Letter;
    if is_one_cell && variable.path.is_none() && !variables::at_selector(c) {
        c.load(variable.place);
        return hooks::finish_load(c, Value { ty: variable.ty, span: variable.span });
    }
    hooks::read_variable(c, |c| variables::address(c, fsys, variable), fetch)
}

/// Like [`load`], for a `variable` whose address is on the stack.
pub fn fetch(c: &mut Compiler<'_>, variable: Value) -> Type {
    if variable.ty.is_cell() || variable.ty == Type::Unknown {
        c.emit(Order::Dereference);
    }
    hooks::finish_load(c, variable)
}

/// What follows a name that has been reported: selectors, or arguments.
fn unknown(c: &mut Compiler<'_>, fsys: TokenSet, name: Span) -> Type {
    c.suppress_cascade(|c| calls::unchecked_arguments(c, fsys));
    load(c, fsys, Variable::unknown(c, name))
}

fn named_constant(c: &mut Compiler<'_>, entry: EntryId, name: Span) -> Type {
    let (ty, value) = (c.scopes[entry].ty, c.scopes[entry].address);
    match ty {
        Type::Real => c.emit(Order::LoadReal(value as usize)),
        _ if hooks::load_constant(c, Constant { ty, value, span: name }) => {}
        _ => c.emit(Order::Literal(ty.scalar().unwrap_or(Scalar::Integer), value)),
    }
    ty
}

fn function_value(c: &mut Compiler<'_>, fsys: TokenSet, function: EntryId, name: Span) -> Type {
    if c.scopes[function].level == 0 {
        return functions::standard_function(c, fsys, function);
    }
    if hooks::reads_result(c, function, name) {
        return load(c, fsys, Variable::at(c.place(function), name));
    }
    let result = Value { ty: calls::call(c, fsys, function, name), span: c.parser.span_from(name) };
    hooks::select_from_result(c, fsys, result)
}
