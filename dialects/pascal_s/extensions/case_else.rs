//! An `else` or `otherwise` part in `case`, for the values that no label has.

use crate::dialects::pascal_s::Compiler;
use crate::dialects::pascal_s::sets::NOTHING;
use crate::dialects::pascal_s::statement::statements;
use crate::kit::{Arms, Extension, Sym, TokenSet};

pub const CASE_ELSE: &Extension =
    &Extension::feature("case-else", "`else` or `otherwise` in `case`").words(&["otherwise"]);

/// What may follow an arm besides `;` and `end`.
pub fn get_arm_follow(c: &Compiler<'_>) -> TokenSet {
    if c.is_modern() { Sym::Else | Sym::Otherwise } else { NOTHING }
}

pub fn at_default_arm(c: &Compiler<'_>) -> bool {
    c.parser.at(Sym::Otherwise) && c.scopes.find(c.parser.name()).is_none()
}

/// `[ ( "else" | "otherwise" ) statements ]`, after the last arm.
pub fn else_part(c: &mut Compiler<'_>, fsys: TokenSet, arms: &mut Arms) {
    if c.parser.at(get_arm_follow(c)) {
        c.uses(CASE_ELSE);
        c.parser.bump();
        arms.otherwise = Some(c.here());
        statements(c, fsys | Sym::End);
        c.end_arm(arms);
    }
}
