//! The standard names, and the rules that require a name.

use strum::{EnumIter, FromRepr, IntoEnumIterator, IntoStaticStr};

use super::Compiler;
use super::lexicon::NOTHING;
use super::problems::*;
use super::quirks::*;
use crate::kit::{EntryId, Kind, Sym, TokenSet, Type};

/// The standard names, numbered in alphabetical order as in the original's table.
#[derive(Clone, Copy, PartialEq, Eq, EnumIter, FromRepr, IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
#[rustfmt::skip]
pub enum Standard {
    Boolean = 1, Char, Chr, Eof, Eoln, False, Input, Integer, Ord, Output, Pred, Read, Succ, True, Write, Writeln,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Meaning {
    Standard(Standard),
    Declared(EntryId),
    #[default]
    Undeclared,
}

pub fn enter_standard_names(c: &mut Compiler<'_>) {
    for name in Standard::iter() {
        let (kind, ty) = match name {
            Standard::Boolean => (Kind::Type, Type::Boolean),
            Standard::Char => (Kind::Type, Type::Char),
            Standard::Integer => (Kind::Type, Type::Integer),
            Standard::False | Standard::True => (Kind::Constant, Type::Boolean),
            Standard::Input | Standard::Output => (Kind::Heading, Type::Void),
            Standard::Read | Standard::Write | Standard::Writeln => (Kind::Procedure, Type::Void),
            _ => (Kind::Function, Type::Void),
        };
        c.scopes.enter_standard(name.into(), kind, ty, name as i64);
    }
}

/// Resolves the current name, without consuming it.
pub fn look_up(c: &mut Compiler<'_>) -> Meaning {
    let meaning = match c.look_up(UNDECLARED) {
        Some(entry) if c.scopes[entry].level > 0 => Meaning::Declared(entry),
        Some(entry) => Standard::from_repr(c.scopes[entry].address as usize)
            .map_or(Meaning::Undeclared, Meaning::Standard),
        None if c.quirk(UndeclaredBecomesVariable) => {
            let variable = enter(c, Kind::Variable);
            (c.scopes[variable].ty, c.scopes[variable].normal) = (Type::Unknown, true);
            Meaning::Undeclared
        }
        None => Meaning::Undeclared,
    };
    c.state.stale.meaning = meaning;
    meaning
}

fn enter(c: &mut Compiler<'_>, kind: Kind) -> EntryId {
    let entry = c.enter(kind);
    if let Some(earlier) = c.state.stale.fill_row(entry) {
        c.scopes[entry].ty = c.scopes[earlier].ty;
    }
    entry
}

/// Declares and consumes the current name.
pub fn new_name(c: &mut Compiler<'_>, fsys: TokenSet, kind: Kind) -> Option<EntryId> {
    required_name(c, fsys, |c| {
        let earlier = c.scopes.find(c.parser.name());
        // A routine's own name counts among its locals.
        let clashes =
            |&entry: &EntryId| c.scopes[entry].level == c.scopes.level() || entry == c.scopes.routine();
        match earlier.filter(clashes) {
            Some(earlier) if kind == Kind::Variable => {
                c.report_duplicate(earlier, c.parser.span(), DUPLICATE)
            }
            Some(earlier) if !c.quirk(RoutineShadowsSilently) => {
                c.parser.error(ROUTINE_HIDES_NAME).related(c.scopes[earlier].span, "declared here");
            }
            _ => {}
        }
        enter(c, kind)
    })
}

/// `type = "boolean" | "char" | "integer" .`
pub fn type_name(c: &mut Compiler<'_>, fsys: TokenSet) -> Type {
    let types = [Standard::Boolean, Standard::Char, Standard::Integer];
    match standard_name(c, fsys, &types, "`boolean`, `char` or `integer`") {
        Meaning::Standard(Standard::Boolean) => Type::Boolean,
        Meaning::Standard(Standard::Char) => Type::Char,
        Meaning::Standard(Standard::Integer) => Type::Integer,
        Meaning::Undeclared => Type::Unknown,
        _ => Type::Void,
    }
}

/// `file = "input" | "output" .`
pub fn file_name(c: &mut Compiler<'_>, fsys: TokenSet) {
    let meaning = standard_name(c, fsys, &[Standard::Input, Standard::Output], "`input` or `output`");
    c.state.has_input |= meaning == Meaning::Standard(Standard::Input);
    c.state.has_output |= meaning == Meaning::Standard(Standard::Output);
}

fn standard_name(c: &mut Compiler<'_>, fsys: TokenSet, allowed: &[Standard], expected: &str) -> Meaning {
    let is_present = required_name(c, fsys, |c| match look_up(c) {
        Meaning::Standard(name) if allowed.contains(&name) => {}
        Meaning::Undeclared => {}
        _ => wrong_kind(c, expected),
    });
    if is_present.is_some() || c.quirk(LastNameIsReused) {
        c.state.stale.meaning
    } else {
        Meaning::Undeclared
    }
}

/// The variable that `read` stores into.
pub fn variable_name(c: &mut Compiler<'_>, fsys: TokenSet) -> Option<EntryId> {
    required_name(c, fsys, |c| match look_up(c) {
        Meaning::Declared(entry) if c.scopes[entry].kind == Kind::Variable => Some(entry),
        Meaning::Declared(entry) => {
            c.wrong_kind(entry, c.parser.span(), "a variable", NOT_A_VARIABLE);
            None
        }
        Meaning::Standard(name) => {
            wrong_kind(c, "a variable");
            let row = c.state.stale.row(name as usize);
            if c.quirk(StandardNameIsRow) && row.is_none_or(|entry| c.scopes[entry].kind != Kind::Variable) {
                c.parser.error(NOT_A_VARIABLE);
            }
            None
        }
        Meaning::Undeclared => None,
    })?
}

fn wrong_kind(c: &mut Compiler<'_>, expected: &str) {
    let entry = c.scopes.find(c.parser.name()).unwrap_or(EntryId::UNDECLARED);
    c.wrong_kind(entry, c.parser.span(), expected, WRONG_KIND);
    c.state.stale.meaning = Meaning::Undeclared;
}

/// Calls `check_name` at the current name, then consumes the name and tests the symbol after it.
fn required_name<T>(
    c: &mut Compiler<'_>,
    fsys: TokenSet,
    check_name: impl FnOnce(&mut Compiler<'_>) -> T,
) -> Option<T> {
    if !c.parser.at(Sym::Ident) {
        c.parser.error(NAME_EXPECTED);
        c.parser.test(fsys, NOTHING, SYMBOL_FOR_NAME);
        return None;
    }
    let result = check_name(c);
    c.parser.bump();
    // What follows may itself be wrong because a separator is missing.
    if !c.defers_to_caller(Sym::Ident | Sym::Semicolon | Sym::Var | Sym::Begin) {
        c.parser.test(fsys, NOTHING, SYMBOL_AFTER_NAME);
    }
    Some(result)
}
