//! The values of typed constants and initialised variables.
//!
//! ```ebnf
//! value = expression | "(" value { "," value } ")" | "(" name ":" value { ";" name ":" value } ")" .
//! ```
//!
//! Each expression becomes an assignment to its own cells. Those orders wait until the body of the variable's block starts.

use std::collections::HashMap;

use super::constant_expressions::constant_orders;
use super::variant_overlays;
use crate::dialects::pascal_s::expression::expression;
use crate::dialects::pascal_s::problems::*;
use crate::dialects::pascal_s::{Compiler, assignment};
use crate::kit::{ArrayId, BlockId, EntryId, Order, Place, Rule, Span, Sym, TokenSet, Type, Value};

/// The orders that wait, by the level of their block.
#[derive(Default)]
pub struct Waiting(HashMap<u16, Vec<Order>>);

/// `"=" value`, for a `variable` that is declared at `name`.
pub fn initialise(c: &mut Compiler<'_>, fsys: TokenSet, variable: EntryId, name: Span) {
    let place = c.place(variable);
    c.parser.expect_or(Sym::Equal, Sym::Becomes, EQUAL_EXPECTED);
    let orders = c.set_aside(|c| value(c, fsys, place, name));
    c.state.extensions.initial_values.0.entry(place.level).or_default().extend(orders);
}

/// At the start of a body.
pub fn set_all(c: &mut Compiler<'_>) {
    for order in c.state.extensions.initial_values.0.remove(&c.scopes.level()).unwrap_or_default() {
        c.emit(order);
    }
}

fn value(c: &mut Compiler<'_>, fsys: TokenSet, place: Place, name: Span) {
    c.rule(Rule::operand("initial-value"), fsys, |c| {
        let (opener, inside) = (c.parser.span(), fsys | Sym::Comma | Sym::Semicolon | Sym::RightParen);
        match place.ty {
            Type::Array(array) if c.parser.eat(Sym::LeftParen) => elements(c, inside, place, array, name),
            Type::Record(record) if c.parser.eat(Sym::LeftParen) => fields(c, inside, place, record, name),
            Type::Unknown => return skip_value(c, fsys),
            ty => {
                let (value, orders) = constant_orders(c, |c| expression(c, fsys));
                c.load_address(place);
                orders.into_iter().for_each(|order| c.emit(order));
                return assignment::store(c, value, Value { ty, span: name });
            }
        }
        c.parser.expect_closer(Sym::RightParen, opener, RIGHT_PAREN_EXPECTED);
    });
}

fn elements(c: &mut Compiler<'_>, fsys: TokenSet, whole: Place, array: ArrayId, name: Span) {
    let (row, first, mut count) = (c.scopes.array(array), c.parser.span(), 0_usize);
    c.separated_by_commas(|c| {
        value(c, fsys, part(whole, count.saturating_mul(row.element_size), row.element), name);
        count += 1;
    });
    let wanted = i128::from(row.high) - i128::from(row.low) + 1;
    if count as i128 != wanted && !c.parser.may_be_desynchronized() {
        let span = c.parser.span_from(first);
        c.parser
            .error(INITIAL_VALUE)
            .at(span)
            .saying(format!("the array has {wanted} elements, but this list has {count}"));
    }
}

/// A field that is not named stays zero.
fn fields(c: &mut Compiler<'_>, fsys: TokenSet, whole: Place, record: BlockId, name: Span) {
    while c.parser.at(Sym::Ident) {
        let field = c.scopes.find_field(record, c.parser.name());
        if field.is_none() {
            c.report_unknown_field(record, UNDECLARED);
        }
        let entry = field.unwrap_or(EntryId::UNDECLARED);
        let field = c.place(entry);
        variant_overlays::mark_initialized(c, entry, part(whole, field.offset, field.ty));
        c.parser.eat(Sym::Ident);
        c.parser.expect(Sym::Colon, COLON_EXPECTED);
        value(c, fsys, part(whole, field.offset, field.ty), name);
        if !c.parser.at(Sym::RightParen) {
            c.parser.expect_or(Sym::Semicolon, Sym::Comma, SEMICOLON_EXPECTED);
        }
    }
}

fn part(whole: Place, offset: usize, ty: Type) -> Place {
    Place { offset: whole.offset.saturating_add(offset), ty, ..whole }
}

/// The type has been reported, so nothing is known of the value's form.
fn skip_value(c: &mut Compiler<'_>, fsys: TokenSet) {
    let mut depth = 0;
    while !c.parser.at_end() && !c.parser.at(Sym::Begin) && (depth > 0 || !c.parser.at(fsys - Sym::Ident)) {
        depth += i32::from(c.parser.at(Sym::LeftParen | Sym::LeftBracket))
            - i32::from(c.parser.at(Sym::RightParen | Sym::RightBracket));
        c.parser.bump();
    }
}
