//! The standard procedures.

use std::ops::Range;

use super::expression::expression;
use super::extensions::hooks;
use super::problems::*;
use super::quirks::*;
use super::sets::*;
use super::standard::Procedure;
use super::{Compiler, calls, variables};
use crate::kit::{EntryId, Order, Rule, Scalar, Sym, TokenSet, Type};

/// A call of `read`, `readln`, `write` or `writeln`, whose name has been taken.
pub fn standard_procedure(c: &mut Compiler<'_>, fsys: TokenSet, entry: EntryId) {
    let Some(procedure) = Procedure::from_repr(c.scopes[entry].address as usize) else { return };
    c.rule(Rule::new("call").after_first_token(), fsys, |c| match procedure {
        Procedure::Read | Procedure::Readln => {
            if c.quirk(HeadingDeclaresFiles) && !std::mem::replace(&mut c.state.has_input, true) {
                c.parser.error(FILE_NOT_IN_HEADING);
            }
            argument_list(c, fsys, |c| read_argument(c, fsys));
            if procedure == Procedure::Readln {
                c.emit(Order::ReadLine);
            }
        }
        Procedure::Write | Procedure::Writeln => {
            argument_list(c, fsys, |c| write_argument(c, fsys));
            if procedure == Procedure::Writeln {
                c.emit(Order::WriteLine);
            }
        }
    });
}

/// `[ "(" argument { "," argument } ")" ]`
pub fn argument_list(c: &mut Compiler<'_>, fsys: TokenSet, mut argument: impl FnMut(&mut Compiler<'_>)) {
    let opener = c.parser.span();
    if !c.eat_empty_parentheses() && c.parser.eat(Sym::LeftParen) {
        c.separated_by_commas(|c| {
            argument(c);
            c.suppress_cascade(|c| calls::end_of_argument(c, fsys));
        });
        c.parser.expect_closer(Sym::RightParen, opener, RIGHT_PAREN_EXPECTED);
    }
}

/// `read-argument = variable .`
fn read_argument(c: &mut Compiler<'_>, fsys: TokenSet) {
    if hooks::eat_file_argument(c, "input") {
        return;
    }
    if let Some(variable) = variables::variable(c, fsys | ARGUMENT_END) {
        match variable.ty {
            _ if hooks::read_value(c, variable) => {}
            Type::Integer | Type::Unknown => c.emit(Order::Read(Scalar::Integer)),
            Type::Real => c.emit(Order::Read(Scalar::Real)),
            Type::Char => c.emit(Order::Read(Scalar::Char)),
            _ => _ = c.wrong_type(variable, READ_TYPE),
        }
    }
    calls::end_of_argument(c, fsys);
}

/// `write-argument = string | expression [ ":" expression [ ":" expression ] ] .`
fn write_argument(c: &mut Compiler<'_>, fsys: TokenSet) {
    if hooks::eat_file_argument(c, "output") {
        return;
    }
    if let Some(text) = text_argument(c) {
        return write_text(c, fsys, text);
    }
    let value = expression(c, fsys | ARGUMENT_FOLLOW);
    if hooks::write_value(c, fsys, value) {
        return;
    }
    if value.ty.scalar().is_none() && value.ty != Type::Unknown {
        c.wrong_type(value, WRITE_TYPE);
    }
    let scalar = value.ty.scalar().unwrap_or(Scalar::Integer);
    if !c.parser.eat(Sym::Colon) {
        return c.emit(Order::Write(scalar));
    }
    width(c, fsys | ARGUMENT_FOLLOW);
    if !c.parser.at(Sym::Colon) {
        return c.emit(Order::WriteField(scalar));
    }
    if value.ty != Type::Real {
        c.wrong_type(value, DECIMALS_NEED_REAL);
    }
    c.parser.eat(Sym::Colon);
    width(c, fsys | ARGUMENT_END);
    c.emit(Order::WriteFixed);
}

/// The string that the current token is or names, without taking it.
fn text_argument(c: &mut Compiler<'_>) -> Option<Range<usize>> {
    if hooks::at_string_expression(c) {
        return None;
    }
    if c.parser.at(Sym::Text) { Some(c.enter_current_text()) } else { hooks::find_string_constant(c) }
}

fn write_text(c: &mut Compiler<'_>, fsys: TokenSet, text: Range<usize>) {
    c.load_integer(text.len() as i64);
    if !hooks::write_text_field(c, fsys, text.start) {
        c.emit(Order::WriteText(text.start));
        c.parser.bump();
    }
}

pub fn width(c: &mut Compiler<'_>, fsys: TokenSet) {
    let width = expression(c, fsys);
    if width.ty != Type::Integer {
        c.wrong_type(width, WIDTH_TYPE);
    }
}
