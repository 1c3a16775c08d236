//! `term = factor { ( "*" | "/" | "%" | "mod" ) factor } .`
//!
//! One more multiplying operator, with its own instruction. The result has the sign of the left operand.

use super::*;

pub const REMAINDER: &Extension = &Extension::feature("remainder", "`%` for the remainder").words(&["%"]);
pub const MOD: &Extension = &Extension::feature("mod", "`mod` for the remainder").words(&["mod"]);

/// Consumes either spelling. Many plain programs have a name `mod`, which may be here because of a typo.
pub fn operator(c: &mut Compiler<'_>) -> Option<Sym> {
    if !c.parser.at(Sym::Mod) {
        return None;
    }
    let is_word = c.parser.at(Sym::Ident);
    let has_operand = c.parser.next_is(FACTOR_FIRST | Sym::SIGNS | Sym::Char | Sym::Call);
    if is_word && (c.parser.next_is(TARGET_FOLLOW) || is_declared(c) && !has_operand) {
        return None;
    }
    c.uses(if is_word { MOD } else { REMAINDER });
    c.parser.eat_any(Sym::Mod.into())
}
