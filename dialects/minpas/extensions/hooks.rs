//! The points at which the grammar can grow.

use super::negation;
use crate::dialects::minpas::Compiler;
use crate::kit::{Sym, TokenSet, Type};

/// The additional symbols that can start a factor.
pub fn factor_first(c: &Compiler<'_>) -> TokenSet {
    if c.is_modern() { Sym::Minus.into() } else { TokenSet::empty() }
}

/// Compiles an additional kind of factor, if one starts here.
pub fn factor(c: &mut Compiler<'_>, fsys: TokenSet) -> Option<Type> {
    c.parser.at(Sym::Minus).then(|| negation::negation(c, fsys))
}
