//! The I/O statements.

use super::Compiler;
use super::expression::expression;
use super::extensions::hooks;
use super::lexicon::*;
use super::problems::*;
use super::quirks::*;
use crate::kit::{Kind, Order, Rule, Scalar, Sym, TokenSet};

/// `read-statement = "read" "(" name { "," name } ")" .`
pub fn read_statement(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::new("read-statement"), fsys, |c| {
        c.parser.bump();
        if hooks::at_bare_variable(c) {
            return read_variable(c, fsys);
        }
        let opener = c.parser.span();
        if c.parser.eat(Sym::LeftParen) {
            c.separated_by_commas(|c| read_variable(c, fsys | ARGUMENT_END));
        } else {
            c.parser.error(LEFT_PAREN_EXPECTED);
        }
        if !c.parser.eat(Sym::RightParen) {
            c.parser.error(LIST_UNCLOSED).related(opener, "opened here");
            c.parser.skip_to(fsys);
        }
    });
}

/// Reads an integer into the variable that the current token names.
pub fn read_variable(c: &mut Compiler<'_>, fsys: TokenSet) {
    if hooks::read_variable(c, fsys) {
        return;
    }
    if !c.parser.at(Sym::Ident) && !c.quirk(ReadConsumesAnySymbol) {
        c.parser.error(NAME_EXPECTED);
        return;
    }
    if !c.parser.at(Sym::Ident) {
        c.parser.error(READ_NEEDS_VARIABLE);
    } else if let Some(entry) = c.look_up(READ_NEEDS_VARIABLE) {
        if c.scopes[entry].kind != Kind::Variable {
            c.wrong_kind(entry, c.parser.span(), "a variable", READ_INTO_NON_VARIABLE);
        }
        c.load_address(c.place(entry));
        c.emit(Order::Read(Scalar::Integer));
    }
    if !c.parser.eat(Sym::Ident) {
        c.parser.bump();
    }
}

/// `write-statement = "write" [ write-list ] .`
pub fn write_statement(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::new("write-statement"), fsys, |c| {
        c.parser.bump();
        let last = hooks::bare_item(c, fsys).or_else(|| write_list(c, fsys));
        if last != Some(Item::Text) {
            c.emit(Order::WriteLine);
        }
    });
}

/// The kind of a written item. Wirth has only numbers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Item {
    Number,
    Text,
}

/// `write-list = "(" item { "," item } ")" .` Returns the last item, or `None` if no list starts here.
pub fn write_list(c: &mut Compiler<'_>, fsys: TokenSet) -> Option<Item> {
    let (opener, mut last) = (c.parser.span(), None);
    if c.parser.eat(Sym::LeftParen) {
        c.separated_by_commas(|c| last = Some(item(c, fsys | ARGUMENT_END, last)));
        c.parser.expect_closer(Sym::RightParen, opener, LIST_UNCLOSED);
    }
    last
}

/// `item = expression .` A space separates it from a `previous` number.
pub fn item(c: &mut Compiler<'_>, fsys: TokenSet, previous: Option<Item>) -> Item {
    if hooks::item(c) {
        return Item::Text;
    }
    let ty = expression(c, fsys);
    if hooks::write_value(c, ty) {
        return Item::Text;
    }
    if previous == Some(Item::Number) {
        c.emit(Order::Literal(Scalar::Char, b' '.into()));
        c.emit(Order::Write(Scalar::Char));
    }
    c.emit(Order::Write(Scalar::Integer));
    Item::Number
}
