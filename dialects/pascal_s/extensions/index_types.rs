//! `bounds = type .` Any ordinal type may index an array, as in `array [char] of integer`.
//!
//! The array's row in the table gets the type's first and last value, just as if they had been written.

use super::names::{self, Meaning};
use super::subranges;
use crate::dialects::pascal_s::Compiler;
use crate::dialects::pascal_s::problems::*;
use crate::dialects::pascal_s::types::type_;
use crate::kit::{ArrayId, Extension, Kind, Sym, TokenSet, Type, Value};

pub const INDEX_TYPES: &Extension =
    &Extension::feature("index-types", "any ordinal type as an index, as in `array [char]`");

pub fn at_type(c: &Compiler<'_>) -> bool {
    let is_named = match (c.scopes.find(c.parser.name()), names::find_predeclared_name(c)) {
        (Some(entry), _) => c.scopes[entry].kind == Kind::Type && c.parser.at(Sym::Ident),
        (_, predeclared) => matches!(predeclared, Some((Meaning::Type(_) | Meaning::Range(..), _))),
    };
    let is_enumeration = c.parser.at(Sym::LeftParen) && c.parser.next_is(Sym::Ident);
    c.is_modern()
        && (is_named && !c.parser.next_is(Sym::LeftParen) || is_enumeration)
        && !subranges::at_type(c)
}

pub fn index(c: &mut Compiler<'_>, fsys: TokenSet) -> ArrayId {
    c.uses(INDEX_TYPES);
    let index = ordinal_type(c, fsys);
    let (low, high) = c.scopes.bounds(index.ty).unwrap_or_default();
    if index.ty == Type::Integer {
        c.parser
            .error(BAD_BOUNDS)
            .at(index.span)
            .saying("there are too many integers for an array to have them all as indices");
        return c.scopes.enter_array(Type::Integer, 0, 0);
    }
    c.scopes.enter_array(c.scopes.host(index.ty), low, high)
}

/// A type that must be ordinal. Any other is reported, and then unknown.
pub fn ordinal_type(c: &mut Compiler<'_>, fsys: TokenSet) -> Value {
    let first = c.parser.span();
    let found = Value { ty: type_(c, fsys), span: c.parser.span_from(first) };
    if found.ty.is_ordinal() {
        return found;
    }
    c.wrong_type(found, NOT_ORDINAL);
    Value { ty: Type::Unknown, ..found }
}
