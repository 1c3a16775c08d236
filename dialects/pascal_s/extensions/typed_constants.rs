//! `constant-definition = name ":" type "=" value ";" .`
//!
//! As in Turbo Pascal, this is no constant but a variable that is set once, before the program starts. A routine's keeps
//! its value from call to call, so it gets its cells in the main block's frame, and only its name stays in the routine.

use std::collections::HashMap;

use super::initial_values;
use crate::dialects::pascal_s::Compiler;
use crate::dialects::pascal_s::declarations::declare_or_substitute;
use crate::dialects::pascal_s::types::type_;
use crate::kit::{EntryId, Extension, Kind, Sym, TokenSet};

pub const TYPED_CONSTANTS: &Extension =
    &Extension::feature("typed-constants", "typed constants, as in `const a: row = (1, 2, 3)`");

/// For each typed constant of a routine, its variable.
#[derive(Default)]
pub struct Statics(HashMap<EntryId, EntryId>);

/// Without an `=` before the next declaration, the `:` is a slip, or the word `var` is missing.
pub fn at_definition(c: &Compiler<'_>) -> bool {
    let mut records = 0;
    let mut ends = |sym: Sym| {
        records += i32::from(sym == Sym::Record) - i32::from(sym == Sym::End);
        sym == Sym::Equal || sym == Sym::Begin || sym == Sym::Semicolon && records <= 0
    };
    c.is_modern()
        && c.parser.next_is(Sym::Colon)
        && c.parser.lookahead().find(|&sym| ends(sym)) == Some(Sym::Equal)
}

pub fn definition(c: &mut Compiler<'_>, fsys: TokenSet) {
    let (name, is_global) = (c.parser.span(), c.scopes.level() == 1);
    let mut variable = declare_or_substitute(c, if is_global { Kind::Variable } else { Kind::Constant });
    c.parser.eat(Sym::Ident);
    c.uses(TYPED_CONSTANTS);
    c.parser.bump();
    let ty = type_(c, fsys | Sym::Equal);
    if is_global {
        c.scopes.allocate(variable, ty);
    } else {
        let label =
            format!("{}_{}", c.parser.written(c.scopes[c.scopes.routine()].span), c.parser.written(name));
        let constant = std::mem::replace(&mut variable, c.scopes.allocate_static(label, ty));
        c.state.extensions.statics.0.insert(constant, variable);
    }
    initial_values::initialise(c, fsys, variable, name);
}

/// The entry that has the cells for this one.
pub fn resolve_entry(c: &Compiler<'_>, entry: EntryId) -> EntryId {
    let is_constant = c.scopes[entry].kind == Kind::Constant;
    is_constant.then(|| c.state.extensions.statics.0.get(&entry).copied()).flatten().unwrap_or(entry)
}
