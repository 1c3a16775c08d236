//! The quirks of the original compiler, which `--classic` reproduces.

use super::Compiler;
use super::lexicon::NOTHING;
use crate::kit::{Sym, TokenSet};

crate::quirks! {
    OfLanguage {
        /// Any name after a part's `;` starts another declaration, even the second `x` of `var x; x := 1`.
        AnyNameContinuesPart,
        /// A block's statement must not be empty.
        BlockNeedsStatement,
        /// A second declaration of a name in a block shadows the first.
        DuplicateShadows,
        /// Only a statement or another procedure may follow a procedure, and anything else is skipped.
        ProceduresComeLast,
        /// `read` and `write` were added to the language, but not to the symbols that start a statement.
        ReadAndWriteStartNothing,
    }
    OfRecovery {
        /// A constant whose definition has an error is not declared, so each use of it is reported.
        InvalidConstantIsUndeclared,
        /// A number with too many significant digits is reported a second time, as too large.
        LongNumberIsReportedTwice,
        /// Any token in place of a variable after `read` is reported as undeclared, and consumed.
        ReadConsumesAnySymbol,
        /// In a statement, a substitute token such as `=` for `:=` is not consumed, and so causes a second error.
        SubstitutesRemain,
    }
}

/// The set of `sym`, to be consumed as a substitute for the expected token. It is empty if substitutes remain.
pub fn substitute(c: &Compiler<'_>, sym: Sym) -> TokenSet {
    if c.quirk(SubstitutesRemain) { NOTHING } else { sym.into() }
}
