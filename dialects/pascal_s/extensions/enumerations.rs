//! `type = "(" name { "," name } ")" .`
//!
//! Each name becomes a constant of the new type, and their values count from 0. To the machine they are integers, so
//! comparing, indexing, `for` and `case` need nothing new. Only reading and writing look up the names.

use super::strings;
use crate::dialects::pascal_s::Compiler;
use crate::dialects::pascal_s::problems::*;
use crate::kit::{EnumerationId, Extension, Kind, Order, Service, Sym, TokenSet, Type};

pub const ENUMERATIONS: &Extension =
    &Extension::feature("enumerations", "enumerations, as in `(red, green, blue)`");

pub fn enumeration(c: &mut Compiler<'_>, fsys: TokenSet) -> Type {
    let (opener, enumeration) = (c.parser.span(), c.scopes.enter_enumeration());
    c.uses(ENUMERATIONS);
    c.parser.bump();
    c.declared_names(RIGHT_PAREN_EXPECTED, |c| {
        if c.parser.at(Sym::Ident) {
            declare_value(c, enumeration);
        }
        c.parser.expect(Sym::Ident, NAME_EXPECTED);
        if c.parser.at(Sym::Equal | Sym::Becomes) {
            c.parser.error(RIGHT_PAREN_EXPECTED).help("an enumeration's values always count from 0");
            c.parser.abandon((fsys - Sym::Equal - Sym::Ident) | Sym::Comma | Sym::RightParen);
        }
    });
    c.parser.expect_closer(Sym::RightParen, opener, RIGHT_PAREN_EXPECTED);
    Type::Enumeration(enumeration)
}

/// The constant belongs to the routine, even if this is the type of a field.
fn declare_value(c: &mut Compiler<'_>, enumeration: EnumerationId) {
    let span = c.parser.span();
    let value = c.scopes.add_value(enumeration, c.parser.written(span));
    match c.scopes.enter_outside_records(c.parser.name(), Kind::Constant, span) {
        Ok(constant) => {
            (c.scopes[constant].ty, c.scopes[constant].address) = (Type::Enumeration(enumeration), value)
        }
        Err(earlier) => c.report_duplicate(earlier, span, DUPLICATE),
    }
}

/// Replaces a value and a width by the value's name.
pub fn name(c: &mut Compiler<'_>, enumeration: EnumerationId) {
    strings::into_buffer(c, Service::Name(enumeration));
}

/// Reads into a variable of type `ty`, whose address is on the stack.
pub fn read(c: &mut Compiler<'_>, enumeration: EnumerationId, ty: Type) {
    c.emit(Order::Service(Service::ReadName(enumeration)));
    c.store(ty);
}
