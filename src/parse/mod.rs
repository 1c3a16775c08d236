//! The parser engine: a cursor over the tokens, with Wirth's `test` and `skip`.
//!
//! Errors are recorded, never returned, so a rule always runs to its end. Once the parser has stopped, every
//! token is the end of the file and nothing more is recorded; that is how a fatal error unwinds.

mod errors;
mod events;
mod lexical_errors;
mod lookahead;
mod settings;
pub(crate) mod syntax_tree;

use std::collections::HashSet;

pub use events::Rule;
pub(crate) use events::RuleName;
pub(crate) use events::{Event, Role};
pub use settings::{Policy, Suppression};
pub(crate) use settings::{Reaction, Settings};

use crate::diagnostic::{Diagnostic, Problem, Remark, common};
use crate::limits::NESTING;
use crate::scan::{Lexicon, Name, ScannerSpec, Sym, Token, TokenSet};
use crate::source::{Source, Span};

/// The input and configuration of one parse.
#[derive(Clone, Copy)]
pub(crate) struct Setup<'a> {
    pub source: &'a Source,
    pub tokens: &'a [Token],
    pub lexicon: &'a Lexicon,
    pub spec: &'a ScannerSpec,
    pub settings: Settings,
    pub logged: bool,
    /// Makes this a trial parse, which stops once the error count exceeds this. Its messages are never shown.
    pub tolerated_errors: Option<usize>,
    pub exemption: Option<Exemption<'a>>,
}

/// Exempts from a trial parse's errors the names after offset `from` that are `declared` nowhere, `except` one.
#[derive(Clone, Copy)]
pub(crate) struct Exemption<'a> {
    pub from: u32,
    pub declared: &'a HashSet<Name>,
    pub except: Name,
}

/// The result of a parse.
#[derive(Clone, Debug, Default)]
pub(crate) struct Parsed {
    pub diagnostics: Vec<Diagnostic>,
    pub events: Vec<Event>,
    pub skipped_tokens: usize,
    /// The index of the last token that the parser looked at.
    pub reached: usize,
}

/// The token cursor and error reporter that a dialect's rules use.
pub struct Parser<'a> {
    setup: Setup<'a>,
    parsed: Parsed,
    position: usize,
    token: Token,
    /// The symbols that `token` matches: two for a soft keyword.
    symbols: TokenSet,
    /// The soft keywords that a visible declaration shadows.
    shadowed_keywords: TokenSet,
    previous: Span,
    stopped: bool,
    /// The nesting depth for each [`Role`] that has a limit.
    depths: [usize; Role::Plain as usize],
    errors: errors::ErrorState,
}

impl<'a> Parser<'a> {
    pub(crate) fn new(setup: Setup<'a>) -> Parser<'a> {
        let mut parser = Parser {
            setup,
            parsed: Parsed::default(),
            position: 0,
            token: setup.tokens[0],
            symbols: TokenSet::empty(),
            shadowed_keywords: TokenSet::empty(),
            previous: Span::default(),
            stopped: false,
            depths: Default::default(),
            errors: errors::ErrorState::default(),
        };
        parser.load_and_check();
        parser
    }

    pub(crate) fn finish(mut self) -> Parsed {
        self.drop_extra_errors();
        Parsed { reached: self.position, ..self.parsed }
    }

    /// The current symbol. A soft keyword gives its own symbol; [`Parser::at`] also accepts it as a name.
    pub fn current(&self) -> Sym {
        self.token.sym
    }

    /// Like [`Parser::current`], but returns [`Sym::Ident`] for a soft keyword.
    pub fn current_or_ident(&self) -> Sym {
        if self.token.soft { Sym::Ident } else { self.token.sym }
    }

    /// Whether the current token is `symbols`, or one of them.
    pub fn at(&self, symbols: impl Into<TokenSet>) -> bool {
        !self.symbols.is_disjoint(symbols.into())
    }

    /// Whether the input is exhausted. A loop that runs until some symbol must test this too.
    pub fn at_end(&self) -> bool {
        self.token.sym == Sym::EndOfFile
    }

    /// The soft keywords that currently match only as names.
    pub fn shadowed_keywords(&self) -> TokenSet {
        self.shadowed_keywords
    }

    /// From the current token on, matches `keywords` only as names, because the program has declared them.
    pub fn set_shadowed_keywords(&mut self, keywords: TokenSet) {
        if std::mem::replace(&mut self.shadowed_keywords, keywords) != keywords && !self.stopped {
            self.load_token();
        }
    }

    /// Consumes the current token, whatever it is.
    pub fn bump(&mut self) {
        self.consume_as(self.token.sym);
    }

    /// Consumes the current token if it is `sym`.
    pub fn eat(&mut self, sym: Sym) -> bool {
        let found = self.at(sym);
        if found {
            self.consume_as(sym);
        }
        found
    }

    /// Consumes the current token if it is one of `symbols`, and returns its symbol.
    pub fn eat_any(&mut self, symbols: TokenSet) -> Option<Sym> {
        let sym = self.token.sym;
        (symbols.contains(sym) && self.eat(sym)).then_some(sym)
    }

    /// Consumes `sym`, or reports `problem` and continues as if it were present.
    pub fn expect(&mut self, sym: Sym, problem: &'static Problem) -> Remark<'_> {
        self.expect_or(sym, TokenSet::empty(), problem)
    }

    /// Like [`Parser::expect`], but after the error also consumes one of `substitutes`, the common typos for `sym`.
    pub fn expect_or(
        &mut self,
        sym: Sym,
        substitutes: impl Into<TokenSet>,
        problem: &'static Problem,
    ) -> Remark<'_> {
        if self.eat(sym) {
            return Remark(None);
        }
        let is_substitute = self.at(substitutes);
        let (found_index, span) = (self.position, self.token.span);
        let recorded = self.record(problem, sym.into());
        if is_substitute && self.position == found_index {
            self.bump();
            return self.remark(recorded).at(span);
        }
        self.remark(recorded)
    }

    /// Like [`Parser::expect`], for the closing delimiter that matches the token at `opener`.
    pub fn expect_closer(&mut self, sym: Sym, opener: Span, problem: &'static Problem) {
        self.expect(sym, problem).related(opener, "opened here");
    }

    /// Like [`Parser::expect`], for the last symbol of a program. Whatever follows it is not read.
    pub fn expect_final(&mut self, sym: Sym, problem: &'static Problem) {
        if self.at(sym) {
            self.log(Event::Consumed { token: self.position, sym });
        } else {
            let (recorded, has_more_tokens) =
                (self.record(problem, sym.into()), self.lookahead().nth(1).is_some());
            let help =
                "if the program is meant to go on, a `begin` is missing above, or an `end` is one too many";
            self.remark(recorded).help_if(has_more_tokens.then(|| help.to_owned()));
        }
    }

    /// Wirth's `test`: unless the symbol is in `expected`, reports and skips to one in either set.
    pub fn test(&mut self, expected: TokenSet, stop: TokenSet, problem: &'static Problem) {
        if !self.at(expected) {
            self.record(problem, expected);
            self.skip_to(expected | stop);
        }
    }

    /// Wirth's `skip`: reports, and skips to a symbol in `stop`.
    pub fn skip(&mut self, stop: TokenSet, problem: &'static Problem) {
        self.record(problem, TokenSet::empty());
        self.skip_to(stop);
    }

    /// Skips to a symbol in `stop` without an error, for a rule that has reported its own.
    pub fn skip_to(&mut self, stop: TokenSet) {
        let from = self.position;
        while !self.at(stop) && !self.at_end() {
            self.skip_token();
        }
        if self.policy().note_skips && self.position > from {
            self.record(common::SKIPPED_TO_HERE, TokenSet::empty());
        }
    }

    /// The span of the current token.
    pub fn span(&self) -> Span {
        self.token.span
    }

    /// The span from `first` to the end of the last consumed token.
    pub fn span_from(&self, first: Span) -> Span {
        first.to(self.previous)
    }

    /// The current token as a name, or [`Name::BLANK`].
    pub fn name(&self) -> Name {
        self.token.name().unwrap_or(Name::BLANK)
    }

    /// The significant characters of the current name, in lower case if case is ignored.
    pub fn word(&self) -> &'a str {
        self.setup.lexicon.spelling(self.name())
    }

    /// The program's text at `span`.
    pub fn written(&self, span: Span) -> &'a str {
        &self.setup.source[span]
    }

    /// The value of the current integer or character.
    pub fn integer(&self) -> i64 {
        self.setup.lexicon.number_of(&self.token)
    }

    /// The value of the current real.
    pub fn real(&self) -> f64 {
        f64::from_bits(self.integer() as u64)
    }

    /// The value of the current string.
    pub fn text(&self) -> &'a str {
        self.setup.lexicon.text_of(&self.token)
    }

    pub(crate) fn coded_text(&self) -> Option<&'a [u8]> {
        self.setup.lexicon.coded_text_of(&self.token)
    }

    /// Whether the current token has a lexical error.
    pub(crate) fn has_lexical_error(&self) -> bool {
        self.token.error.is_some()
    }

    /// Stops the parser: the rest of the file is not read.
    pub(crate) fn stop(&mut self) {
        self.stopped = true;
        self.token = Token::new(Sym::EndOfFile, self.token.span);
        self.symbols = Sym::EndOfFile.into();
    }

    /// The number of tokens consumed or skipped. A loop can use it to check for progress.
    pub fn position(&self) -> usize {
        self.position
    }

    pub(crate) fn tokens(&self) -> &'a [Token] {
        self.setup.tokens
    }

    pub(crate) fn source(&self) -> &'a Source {
        self.setup.source
    }

    pub(crate) fn lexicon(&self) -> &'a Lexicon {
        self.setup.lexicon
    }

    /// Enters `rule`, and returns the nesting depth of its role.
    pub(crate) fn enter(&mut self, rule: Rule, fsys: TokenSet) -> usize {
        self.log(Event::Enter { rule, fsys });
        if rule.role == Role::Statement {
            self.errors.statement_has_error = false;
        }
        let Some(depth) = self.depths.get_mut(rule.role as usize) else { return 0 };
        *depth += 1;
        let depth = *depth;
        // One more for the innermost, which encloses nothing, and one for a main block that is a statement.
        if depth > NESTING + 2 {
            self.error(common::NESTED_TOO_DEEPLY);
        }
        depth
    }

    pub(crate) fn exit(&mut self, rule: Rule) {
        self.log(Event::Exit);
        if let Some(depth) = self.depths.get_mut(rule.role as usize) {
            *depth -= 1;
        }
    }

    fn policy(&self) -> &Policy {
        &self.setup.settings.policy
    }

    fn consume_as(&mut self, sym: Sym) {
        if !self.at_end() {
            self.log(Event::Consumed { token: self.position, sym });
            self.errors.awaits_progress = std::mem::take(&mut self.errors.in_unclosed_string);
            self.advance();
        }
    }

    pub(crate) fn skip_token(&mut self) {
        self.log(Event::Skipped { token: self.position });
        self.parsed.skipped_tokens += 1;
        self.advance();
    }

    fn advance(&mut self) {
        self.previous = self.token.span;
        self.position += 1;
        self.load_and_check();
    }

    /// Makes the token at `position` the current one.
    fn load_and_check(&mut self) {
        self.load_token();
        if self.token.error.is_some() || self.at_end() {
            self.report_lexical_errors();
        }
    }

    fn load_token(&mut self) {
        self.token = self.setup.tokens[self.position];
        if self.token.soft && self.shadowed_keywords.contains(self.token.sym) {
            self.token.sym = Sym::Ident;
        }
        self.symbols = self.token.symbols();
    }

    fn log(&mut self, event: Event) {
        if self.setup.logged {
            self.parsed.events.push(event);
        }
    }
}
