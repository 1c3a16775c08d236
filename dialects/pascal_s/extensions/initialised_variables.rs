//! `variable-declaration = name ":" type "=" value ";" .` A routine's variable is set afresh at each call.

use super::initial_values;
use crate::dialects::pascal_s::Compiler;
use crate::dialects::pascal_s::factor::factor_first;
use crate::dialects::pascal_s::problems::*;
use crate::dialects::pascal_s::sets::NOTHING;
use crate::kit::{EntryId, Extension, Sym, TokenSet};

pub const INITIALISED_VARIABLES: &Extension =
    &Extension::feature("initialised-variables", "initial values, as in `var n: integer = 1`");

/// What may follow the type besides `;`.
pub fn get_initializer_first(c: &Compiler<'_>) -> TokenSet {
    if c.is_modern() { Sym::Equal.into() } else { NOTHING }
}

/// `[ "=" value ]`, after the type of the `variables`.
pub fn initializer(c: &mut Compiler<'_>, fsys: TokenSet, variables: &[EntryId]) {
    // The `=` may as well be a slip for `;`.
    let is_next_declaration = c.parser.next_is(Sym::Ident) && c.parser.ahead_is(2, Sym::Colon | Sym::Comma);
    let has_value = c.parser.next_is(factor_first(c) | Sym::LeftBracket) && !is_next_declaration;
    let Some(&variable) = variables.last().filter(|_| c.parser.at(get_initializer_first(c)) && has_value)
    else {
        return;
    };
    c.uses(INITIALISED_VARIABLES);
    if variables.len() > 1 {
        c.parser.error(INITIAL_VALUE).saying("a declaration with an initial value can have only one name");
    }
    initial_values::initialise(c, fsys, variable, c.scopes[variable].span);
}
