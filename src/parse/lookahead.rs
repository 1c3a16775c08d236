//! Lookahead. The originals use none; extensions need it, because their keywords are not reserved.

use super::Parser;
use crate::scan::{Name, Sym, Token, TokenSet};

impl<'a> Parser<'a> {
    /// The symbols after the current one, up to the end of the file.
    pub fn lookahead(&self) -> impl Iterator<Item = Sym> + use<'a> {
        self.remaining_tokens().iter().map(|token| token.sym)
    }

    /// Like [`Parser::lookahead`], with each token's name or [`Name::BLANK`].
    pub fn lookahead_with_names(&self) -> impl Iterator<Item = (Sym, Name)> + use<'a> {
        self.remaining_tokens().iter().map(|token| (token.sym, token.name().unwrap_or(Name::BLANK)))
    }

    /// Whether the token after the current one is `symbols`, or one of them.
    pub fn next_is(&self, symbols: impl Into<TokenSet>) -> bool {
        self.ahead_is(1, symbols)
    }

    /// Whether the token `distance` after the current one is `symbols`, or one of them.
    pub fn ahead_is(&self, distance: usize, symbols: impl Into<TokenSet>) -> bool {
        self.peek(distance).is_some_and(|token| !token.symbols().is_disjoint(symbols.into()))
    }

    /// Like [`Parser::word`], for the token `distance` after the current one.
    pub fn word_ahead(&self, distance: usize) -> &'a str {
        self.setup.lexicon.spelling(self.peek(distance).and_then(Token::name).unwrap_or(Name::BLANK))
    }

    /// The text of the token `distance` after the current one.
    pub fn written_ahead(&self, distance: usize) -> &'a str {
        self.peek(distance).map_or("", |token| self.written(token.span))
    }

    /// Whether the token before the current one is `symbols`, or one of them.
    pub fn previous_is(&self, symbols: impl Into<TokenSet>) -> bool {
        let token = self.position.checked_sub(1).map(|before| self.setup.tokens[before]);
        token.is_some_and(|token| !token.symbols().is_disjoint(symbols.into()))
    }

    /// Whether the token `distance` after the current one is adjacent to its predecessor.
    pub fn touches(&self, distance: usize) -> bool {
        let pair =
            self.setup.tokens.get((self.position + distance).wrapping_sub(1)..=self.position + distance);
        matches!(pair, Some([first, second]) if first.span.end == second.span.start && !first.synthetic && !second.synthetic)
    }

    /// Whether the current token is the first on its line.
    pub fn at_line_start(&self) -> bool {
        self.setup.source[self.previous.after().to(self.token.span)].contains(['\r', '\n'])
    }

    /// Whether the current token is the last on its line.
    pub(crate) fn is_last_of_line(&self) -> bool {
        let gap = |next: &Token| &self.setup.source[self.token.span.after().to(next.span)];
        self.remaining_tokens().first().is_none_or(|next| gap(next).contains(['\r', '\n']))
    }

    /// Whether `sym` occurs anywhere in the program.
    pub fn mentions(&self, sym: Sym) -> bool {
        self.setup.lexicon.symbols.contains(sym)
    }

    /// Whether the name `spelling` occurs anywhere in the program.
    pub fn mentions_name(&self, spelling: &str) -> bool {
        self.setup.lexicon.find(spelling).is_some()
    }

    /// The switches that the directives before the previous token have set, as the dialect's
    /// [`Preprocessor`](crate::kit::Preprocessor) encodes them.
    pub fn get_switches(&self) -> u32 {
        let directives = &self.setup.lexicon.directives;
        let count = directives.partition_point(|(span, _)| span.start < self.previous.end);
        directives[..count].last().map_or(0, |&(_, switches)| switches)
    }

    /// The union of the switches that are set anywhere in the program.
    pub fn get_all_switches(&self) -> u32 {
        self.setup.lexicon.directives.iter().fold(0, |all, (_, switches)| all | switches)
    }

    fn peek(&self, distance: usize) -> Option<&'a Token> {
        self.setup.tokens.get(self.position + distance).filter(|_| !self.stopped)
    }

    fn remaining_tokens(&self) -> &'a [Token] {
        if self.stopped { &[] } else { &self.setup.tokens[self.position + 1..] }
    }
}
