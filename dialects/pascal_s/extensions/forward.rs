//! `forward`, which announces a routine so that it can be called before its body stands.
//!
//! A call names the routine's entry and not its address, so nothing needs to be patched.

use crate::dialects::pascal_s::Compiler;
use crate::dialects::pascal_s::problems::*;
use crate::dialects::pascal_s::routines::parameters_and_result;
use crate::kit::{EntryId, Extension, Kind, Sym, TokenSet, Type};

pub const FORWARD: &Extension =
    &Extension::feature("forward", "`forward`, for routines that call each other");

/// Takes the word `forward` if it stands in the place of the block of `routine`.
pub fn eat_forward(c: &mut Compiler<'_>, routine: EntryId) -> bool {
    let is_forward = c.is_modern() && c.parser.word() == "forward";
    if is_forward {
        c.uses(FORWARD);
        c.parser.eat(Sym::Ident);
        c.announce(routine);
    }
    is_forward
}

/// After `forward`, standard Pascal leaves the parameters out and Free Pascal repeats them. Both are taken.
pub fn second_heading(c: &mut Compiler<'_>, fsys: TokenSet, routine: EntryId, kind: Kind) {
    let (name, announced) = (c.parser.span(), c.scopes.signature_of(routine));
    c.parser.eat(Sym::Ident);
    if c.parser.eat(Sym::Semicolon) {
        return c.scopes.reopen_routine(routine);
    }
    c.scopes[routine].ty = Type::Unknown;
    c.scopes.open_routine(routine);
    parameters_and_result(c, fsys, routine, kind);
    if c.scopes.signature_of(routine) != announced {
        c.parser.error(HEADINGS_DIFFER).at(name).related(c.scopes[routine].span, "declared `forward` here");
    }
}
