//! The declarations of constants, types and variables.

use super::extensions::hooks;
use super::problems::*;
use super::quirks::*;
use super::sets::*;
use super::{Compiler, constants, routines, types};
use crate::kit::{EntryId, Kind, Name, Rule, Sym, TokenSet, Type};

/// `declarations = [ const-part ] [ type-part ] [ var-part ] { routine } .`
///
/// A part that is out of order is reported, and then compiled.
pub fn declarations(c: &mut Compiler<'_>, fsys: TokenSet) {
    let before = c.scopes.latest();
    loop {
        hooks::leading_part(c);
        if c.parser.at(Sym::Const) {
            part(c, fsys, "const-part", constant_definition);
        }
        if c.parser.at(Sym::Type) {
            part(c, fsys, "type-part", type_definition);
        }
        if c.parser.at(Sym::Var) {
            part(c, fsys, "var-part", variable_declaration);
        }
        while c.parser.at(ROUTINE_FIRST) {
            routines::routine(c, fsys);
        }
        if hooks::at_repeated_part(c) {
            continue;
        }
        if at_body_without_begin(c) {
            break;
        }
        c.parser.test(Sym::Begin.into(), BLOCK_FIRST | STATEMENT_FIRST, BEGIN_EXPECTED);
        if c.parser.at(STATEMENT_FIRST) || c.parser.at_end() {
            break;
        }
    }
    c.require_bodies(before, BODY_MISSING);
}

fn at_body_without_begin(c: &Compiler<'_>) -> bool {
    c.at_pair(Sym::Ident, Sym::Becomes | Sym::LeftParen | Sym::LeftBracket)
}

/// `part = ( "const" | "type" | "var" ) item ";" { item ";" } .`
fn part(c: &mut Compiler<'_>, fsys: TokenSet, name: &'static str, item: fn(&mut Compiler<'_>, TokenSet)) {
    c.rule(Rule::new(name), fsys, |c| {
        let declares_variables = c.parser.at(Sym::Var);
        c.parser.bump();
        // Wirth lets a `var` part be empty.
        if !declares_variables {
            c.parser.test(Sym::Ident.into(), BLOCK_FIRST, NAME_EXPECTED);
        }
        let ends_part = |c: &Compiler<'_>| {
            let is_known = || declares_variables || c.scopes.find(c.parser.name()).is_some();
            hooks::at_leading_part(c) || at_body_without_begin(c) && is_known()
        };
        while c.parser.at(Sym::Ident) && !ends_part(c) {
            item(c, fsys);
        }
        hooks::end_part(c);
    });
}

/// `constant-definition = name "=" constant ";" .`
fn constant_definition(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::declaration("constant-definition"), fsys, |c| {
        if hooks::typed_constant(c, fsys | DEFINITION_FOLLOW) {
            return end_of_item(c, fsys);
        }
        let entry = definition_head(c, Kind::Constant);
        let constant = constants::constant(c, fsys | DEFINITION_FOLLOW);
        let address = match constant.ty {
            Type::Real => c.enter_real(constant.real()) as i64,
            _ => constant.value,
        };
        (c.scopes[entry].ty, c.scopes[entry].address) = (constant.ty, address);
        end_of_item(c, fsys);
    });
}

/// `type-definition = name "=" type ";" .`
fn type_definition(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::declaration("type-definition"), fsys, |c| {
        let entry = definition_head(c, Kind::Type);
        let ty = types::type_(c, fsys | DEFINITION_FOLLOW);
        (c.scopes[entry].ty, c.scopes[entry].address) = (ty, c.scopes.size_of(ty) as i64);
        end_of_item(c, fsys);
    });
}

fn definition_head(c: &mut Compiler<'_>, kind: Kind) -> EntryId {
    let entry = declare_or_substitute(c, kind);
    c.parser.eat(Sym::Ident);
    c.parser.expect_or(Sym::Equal, Sym::Becomes, EQUAL_EXPECTED);
    entry
}

/// Declares the current name. For a duplicate it gives another entry, which the declaration can fill in.
pub fn declare_or_substitute(c: &mut Compiler<'_>, kind: Kind) -> EntryId {
    match c.declare(kind, DUPLICATE) {
        Some(entry) => entry,
        None if c.quirk(DuplicateOverwrites) => c.scopes.latest(),
        None => c.scopes.enter(Name::BLANK, kind, c.parser.span()),
    }
}

/// `variable-declaration = names ":" type ";" .`
fn variable_declaration(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::declaration("variable-declaration"), fsys, |c| {
        let variables = typed_names(c, fsys | DEFINITION_FOLLOW | hooks::get_initializer_first(c));
        hooks::initializer(c, fsys | DEFINITION_FOLLOW, &variables);
        end_of_item(c, fsys);
    });
}

/// `names ":" type`, which declares variables or fields.
pub fn typed_names(c: &mut Compiler<'_>, fsys: TokenSet) -> Vec<EntryId> {
    let variables: Vec<_> = names(c).collect();
    c.parser.expect(Sym::Colon, COLON_EXPECTED);
    let ty = types::type_(c, fsys);
    for &variable in &variables {
        c.scopes.allocate(variable, ty);
    }
    variables
}

/// `names = name { "," name } .`
pub fn names(c: &mut Compiler<'_>) -> impl Iterator<Item = EntryId> + use<> {
    let before = c.scopes.latest();
    c.declared_names(COLON_EXPECTED, |c| {
        if c.parser.at(Sym::Ident) {
            c.declare(Kind::Variable, DUPLICATE);
        }
        c.parser.expect(Sym::Ident, NAME_EXPECTED);
    });
    c.scopes.entered_after(before)
}

fn end_of_item(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.parser.expect_or(
        Sym::Semicolon,
        Sym::Comma | Sym::Colon | hooks::get_initializer_first(c),
        SEMICOLON_EXPECTED,
    );
    // With a statement next, what is missing is `begin`, and the block says so.
    if !c.defers_to_caller(STATEMENT_FIRST) {
        c.parser.test(BLOCK_FIRST | Sym::Ident, fsys, MISPLACED_SYMBOL);
    }
}
