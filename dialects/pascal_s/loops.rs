//! The three loops.

use super::expression::{condition, expression};
use super::extensions::hooks;
use super::problems::*;
use super::sets::*;
use super::statement::{statement, statements};
use super::{Compiler, variables};
use crate::kit::{Order, Place, Rule, Sym, TokenSet, Type, Value};

/// `while-statement = "while" condition "do" statement .`
pub fn while_statement(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::new("while-statement"), fsys, |c| {
        c.parser.bump();
        let start = c.here();
        condition(c, fsys | Sym::Do);
        let exit = c.emit_forward(Order::JumpIfFalse);
        c.parser.expect(Sym::Do, DO_EXPECTED);
        let breaks = c.loop_body(|c| statement(c, fsys));
        c.emit(Order::Jump(start));
        c.backpatch(exit);
        breaks.land(c);
    });
}

/// `repeat-statement = "repeat" statements "until" condition .`
pub fn repeat_statement(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::new("repeat-statement"), fsys, |c| {
        let (start, opener) = (c.here(), c.parser.span());
        c.parser.bump();
        let breaks = c.loop_body(|c| statements(c, fsys | Sym::Until));
        let is_closed = c.parser.at(Sym::Until);
        c.parser.expect_closer(Sym::Until, opener, UNTIL_EXPECTED);
        if is_closed {
            condition(c, fsys);
            c.emit(Order::JumpIfFalse(start));
        }
        breaks.land(c);
    });
}

/// `for-statement = "for" name ":=" expression ( "to" | "downto" ) expression "do" statement .`
pub fn for_statement(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::new("for-statement"), fsys, |c| {
        c.parser.bump();
        let (variable, place) = control_variable(c, fsys);
        if !hooks::alternative_for_loop(c, fsys, variable, place) {
            for_loop(c, fsys, variable, place);
        }
    });
}

/// The variable's address and both bounds stay on the stack, where two special instructions use them.
fn for_loop(c: &mut Compiler<'_>, fsys: TokenSet, variable: Value, place: Option<Place>) {
    if let Some(place) = place {
        c.load_address(place);
    }
    first_bound(c, fsys, variable);
    let counts_up = last_bound(c, fsys, variable);
    c.for_loop(counts_up, |c| {
        c.parser.expect(Sym::Do, DO_EXPECTED);
        hooks::wrap_for_body(c, place, |c| statement(c, fsys));
    });
}

fn control_variable(c: &mut Compiler<'_>, fsys: TokenSet) -> (Value, Option<Place>) {
    let span = c.parser.span();
    let missing = Value { ty: c.type_after_error(Type::Integer), span };
    if !c.parser.at(Sym::Ident) {
        c.parser.skip(fsys | DIRECTIONS | Sym::Becomes | Sym::Do, NAME_EXPECTED);
        return (missing, None);
    }
    let is_field = hooks::at_open_field(c);
    let Some(variable) = variables::variable_name(c) else { return (missing, None) };
    if is_field {
        c.parser.error(NOT_A_VARIABLE).at(span).saying("a record's field cannot count a `for` loop");
    }
    let value = Value { ty: c.scopes.host(variable.ty), span };
    hooks::require_writable(c, variable, value);
    let is_reported = !value.ty.is_ordinal() && value.ty != Type::Unknown;
    if is_reported {
        c.wrong_type(value, CONTROL_TYPE);
    }
    let ty = if is_reported { c.type_after_error(value.ty) } else { value.ty };
    (Value { ty, span }, Some(variable.place))
}

pub fn first_bound(c: &mut Compiler<'_>, fsys: TokenSet, variable: Value) {
    let fsys = fsys | DIRECTIONS | Sym::Do;
    if c.parser.eat(Sym::Becomes) { bound(c, fsys, variable) } else { c.parser.skip(fsys, BECOMES_EXPECTED) }
}

/// Returns whether the loop counts up.
pub fn last_bound(c: &mut Compiler<'_>, fsys: TokenSet, variable: Value) -> bool {
    let direction = c.parser.eat_any(DIRECTIONS);
    if direction.is_some() {
        bound(c, fsys | Sym::Do, variable)
    } else {
        c.parser.skip(fsys | Sym::Do, TO_EXPECTED)
    }
    direction != Some(Sym::Downto)
}

fn bound(c: &mut Compiler<'_>, fsys: TokenSet, variable: Value) {
    let bound = expression(c, fsys);
    if bound.ty != variable.ty {
        c.mismatch(bound, variable, BOUND_TYPE);
    }
}
