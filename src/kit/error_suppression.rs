//! Helpers with which a rule avoids cascading errors.
//!
//! The originals have none of this. Each helper is inactive when their diagnostics are reproduced, so no rule tests for
//! that.

use super::{Compiler, Problem, TokenSet, Type};

impl<State> Compiler<'_, State> {
    /// Runs `steps`, whose only purpose is to prevent cascading errors.
    pub fn suppress_cascade<T>(&mut self, steps: impl FnOnce(&mut Self) -> T) -> Option<T> {
        (!self.parser.is_original()).then(|| steps(self))
    }

    /// [Abandons](super::Parser::abandon) a construct after its error, and returns whether it did.
    pub fn try_abandon(&mut self, fsys: TokenSet) -> bool {
        self.suppress_cascade(|c| c.parser.abandon(fsys)).is_some()
    }

    /// The type to assume after an error: [`Type::Unknown`], which is compatible with all, or the original's `guess`.
    pub fn type_after_error(&self, guess: Type) -> Type {
        if self.parser.is_original() { guess } else { Type::Unknown }
    }

    /// Whether the next two symbols are `current` and `next`. Always false for the originals, which have one symbol of
    /// lookahead.
    pub fn at_pair(&self, current: impl Into<TokenSet>, next: impl Into<TokenSet>) -> bool {
        self.parser.at(current) && self.parser.next_is(next) && !self.parser.is_original()
    }

    /// Whether the current symbol is in `follow`, so that a caller can report more precisely what is missing.
    pub fn defers_to_caller(&self, follow: impl Into<TokenSet>) -> bool {
        self.parser.at(follow) && !self.parser.is_original()
    }

    /// Like [`Parser::test`](super::Parser::test), but [defers to the caller](Compiler::defers_to_caller) at a symbol
    /// in `fsys`.
    pub fn test_or_defer(&mut self, expected: TokenSet, fsys: TokenSet, problem: &'static Problem) {
        if !self.defers_to_caller(fsys) {
            self.parser.test(expected, fsys, problem);
        }
    }
}
