//! Constants, as they stand in definitions, array bounds and case labels.

use super::Compiler;
use super::extensions::hooks;
use super::problems::*;
use super::sets::*;
use crate::kit::{Kind, Rule, Span, Sym, TokenSet, Type, Value};

#[derive(Clone, Copy)]
pub struct Constant {
    pub ty: Type,
    /// A real is held as its bits, and a string or a set as its index among the constant ones.
    pub value: i64,
    pub span: Span,
}

impl Constant {
    pub fn real(self) -> f64 {
        f64::from_bits(self.value as u64)
    }
}

impl From<Constant> for Value {
    fn from(Constant { ty, span, .. }: Constant) -> Value {
        Value { ty, span }
    }
}

pub fn constant_first(c: &Compiler<'_>) -> TokenSet {
    CONSTANT_FIRST | hooks::get_constant_first(c)
}

/// `constant = character | [ sign ] ( name | integer | real ) .`
pub fn constant(c: &mut Compiler<'_>, fsys: TokenSet) -> Constant {
    c.rule(Rule::new("constant"), fsys, |c| {
        if let Some(constant) = hooks::constant_expression(c, fsys) {
            return constant;
        }
        c.parser.test(constant_first(c), fsys, CONSTANT_EXPECTED);
        let first = c.parser.span();
        if !c.parser.at(constant_first(c)) {
            return Constant { ty: Type::Unknown, value: 0, span: first };
        }
        let (ty, value) = match c.parser.current() {
            Sym::Char => (Type::Char, character(c)),
            _ if let Some(literal) = hooks::additional_literal(c) => literal,
            _ => signed(c, fsys),
        };
        let span = c.parser.span_from(first);
        c.parser.test(fsys, NOTHING, MISPLACED_SYMBOL);
        Constant { ty, value, span }
    })
}

fn character(c: &mut Compiler<'_>) -> i64 {
    let code = c.parser.integer();
    c.parser.bump();
    code
}

fn signed(c: &mut Compiler<'_>, fsys: TokenSet) -> (Type, i64) {
    let negative = !c.parser.eat(Sym::Plus) && c.parser.eat(Sym::Minus);
    let (ty, value) = match c.parser.current() {
        Sym::Integer => (Type::Integer, c.parser.integer()),
        Sym::Real => (Type::Real, c.parser.real().to_bits() as i64),
        _ if c.parser.at(Sym::Ident) => named(c),
        _ => {
            c.parser.skip(fsys, CONSTANT_EXPECTED);
            return (Type::Unknown, 0);
        }
    };
    c.parser.bump();
    match ty {
        Type::Real if negative => (ty, (-f64::from_bits(value as u64)).to_bits() as i64),
        Type::Integer | Type::Boolean | Type::Char if negative => (ty, value.wrapping_neg()),
        _ => (ty, value),
    }
}

fn named(c: &mut Compiler<'_>) -> (Type, i64) {
    if let Some(value) = hooks::find_integer_constant(c) {
        return (Type::Integer, value);
    }
    let Some(id) = c.look_up(UNDECLARED) else { return (Type::Unknown, 0) };
    let entry = &c.scopes[id];
    match (entry.kind, entry.ty) {
        (Kind::Constant, Type::Real) => (Type::Real, c.real_at(entry.address as usize).to_bits() as i64),
        (Kind::Constant, ty) => (ty, entry.address),
        _ => {
            c.wrong_kind(id, c.parser.span(), "a constant", NOT_A_CONSTANT);
            (Type::Unknown, 0)
        }
    }
}
