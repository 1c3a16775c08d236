//! The tokens around an error, and queries on them that need no grammar.

use std::ops::Range;

use enumset::{enum_set, enum_set_union};

use super::LanguageUsage;
use crate::diagnostic::{Diagnostic, quote};
use crate::kit::Job;
use crate::scan::{Sym, Token, TokenSet, gap_before};
use crate::source::{Span, columns};

pub const OPERANDS: TokenSet = enum_set!(Sym::Ident | Sym::Integer | Sym::Real | Sym::Char | Sym::Text);
pub const OPERAND_ENDS: TokenSet = enum_set_union!(OPERANDS, Sym::RightParen, Sym::RightBracket);
pub const MULTIPLYING: TokenSet = enum_set!(Sym::Times | Sym::Slash | Sym::Div | Sym::Mod);
pub const OPERATORS: TokenSet = enum_set_union!(MULTIPLYING, Sym::SIGNS, Sym::RELATIONS, Sym::And, Sym::Or);
pub const OPENERS: TokenSet = enum_set!(Sym::Begin | Sym::Case | Sym::Record | Sym::Repeat);
pub const CLOSERS: TokenSet = enum_set!(Sym::End | Sym::Until);
/// No expression extends past one of these.
pub const BOUNDARIES: TokenSet =
    enum_set_union!(Sym::BEFORE_BODY, Sym::Semicolon, Sym::Begin, Sym::Repeat, Sym::End);

/// The maximum number of tokens searched for the start of a clause or for a matching bracket.
const MAX_SEARCH_DISTANCE: usize = 400;

#[derive(Clone, Copy)]
pub struct ErrorContext<'a> {
    pub job: Job<'a>,
    pub tokens: &'a [Token],
    pub usage: &'a LanguageUsage,
    pub error: &'a Diagnostic,
    /// The index of the error's token.
    pub index: usize,
}

impl<'a> ErrorContext<'a> {
    /// Returns `EndOfFile` if `index` is out of range.
    pub fn sym(&self, index: usize) -> Sym {
        self.tokens.get(index).map_or(Sym::EndOfFile, |token| token.sym)
    }

    pub fn is(&self, index: usize, symbols: impl Into<TokenSet>) -> bool {
        symbols.into().contains(self.sym(index))
    }

    pub fn follows(&self, index: usize, symbols: impl Into<TokenSet>) -> bool {
        self.is(index.wrapping_sub(1), symbols)
    }

    /// The indices of the error's token and the `count` before it, nearest first. An error may be detected late.
    pub fn look_back(&self, count: usize) -> impl Iterator<Item = usize> + use<> {
        (self.index.saturating_sub(count)..=self.index).rev()
    }

    pub fn span_of(&self, tokens: Range<usize>) -> Span {
        self.tokens[tokens.start].span.to(self.tokens[tokens.end - 1].span)
    }

    /// The source text of a token. It is empty for a token that an edit inserted.
    pub fn text(&self, index: usize) -> &'a str {
        self.tokens
            .get(index)
            .filter(|token| !token.synthetic)
            .map_or("", |token| &self.job.source[token.span])
    }

    pub fn text_of(&self, tokens: Range<usize>) -> &'a str {
        &self.job.source[self.span_of(tokens)]
    }

    pub fn quote(&self, index: usize) -> String {
        quote(self.text(index))
    }

    /// Spells a keyword or operator in the program's letter case.
    pub fn spell(&self, sym: Sym) -> String {
        self.usage.spell(self.job.spec(), self.job.spec().describe(sym))
    }

    pub fn has_symbol(&self, sym: Sym) -> bool {
        self.job.spec().vocabulary().any(|(_, known)| known == sym)
    }

    /// The whitespace and comments before the token at `index`.
    pub fn gap_before(&self, index: usize) -> &'a str {
        &self.job.source[gap_before(self.tokens, index)]
    }

    /// Whether the token at `index` directly follows the previous token.
    pub fn is_adjacent(&self, index: usize) -> bool {
        self.gap_before(index).is_empty()
    }

    /// The space that new text needs between the token at `index` and the previous token.
    pub fn space_before(&self, index: usize) -> &'static str {
        if self.is_adjacent(index) { " " } else { "" }
    }

    pub fn starts_line(&self, index: usize) -> bool {
        index == 0 || self.gap_before(index).contains(['\r', '\n'])
    }

    /// Returns the index after the last token on the line of the token at `index`.
    pub fn line_end(&self, index: usize) -> usize {
        (index + 1..self.tokens.len() - 1)
            .find(|&next| self.starts_line(next))
            .unwrap_or(self.tokens.len() - 1)
    }

    pub fn indentation(&self, index: usize) -> &'a str {
        self.job.source.indentation_at(self.tokens[index].span.start)
    }

    /// The width of [`Self::indentation`] in columns.
    pub fn indent(&self, index: usize) -> usize {
        columns(self.indentation(index))
    }

    pub fn is_declared(&self, index: usize) -> bool {
        self.usage.declares(&self.tokens[index])
    }

    pub fn occurrences(&self, index: usize) -> impl Iterator<Item = usize> + use<'a> {
        let (tokens, name) = (self.tokens, self.tokens[index].name());
        (0..tokens.len()).filter(move |&other| name.is_some() && tokens[other].name() == name)
    }

    /// Whether the identifier is undeclared, or occurs only once and so may have been declared by the error itself.
    pub fn is_unknown_name(&self, index: usize) -> bool {
        let is_user_defined =
            self.tokens[index].name().is_some_and(|name| self.usage.declarations.contains_key(&name));
        self.is(index, Sym::Ident)
            && (!self.is_declared(index) || is_user_defined && self.occurrences(index).nth(1).is_none())
    }

    /// Returns the first token of the clause that contains `index`. A clause is a run of tokens between [`BOUNDARIES`].
    pub fn clause_start(&self, index: usize) -> usize {
        let earliest = index.saturating_sub(MAX_SEARCH_DISTANCE);
        (earliest..index)
            .rfind(|&before| self.is(before, BOUNDARIES))
            .map_or(earliest, |boundary| boundary + 1)
    }

    /// The indices from the start of the clause up to `index`.
    pub fn clause_prefix(&self, index: usize) -> Range<usize> {
        self.clause_start(index)..index
    }

    pub fn clause_end(&self, index: usize) -> Option<usize> {
        self.find_next(index, BOUNDARIES)
    }

    /// Returns the first token at or after `index` that is in `symbols`.
    pub fn find_next(&self, index: usize, symbols: impl Into<TokenSet>) -> Option<usize> {
        let symbols = symbols.into();
        (index..self.tokens.len()).take(MAX_SEARCH_DISTANCE).find(|&later| self.is(later, symbols))
    }

    /// The indices in `tokens` that no parentheses or brackets in that range enclose.
    pub fn outermost(&self, tokens: Range<usize>) -> impl Iterator<Item = usize> + use<'a> {
        let (cx, mut depth) = (*self, 0);
        tokens.filter(move |&index| {
            depth -= i32::from(cx.is(index, Sym::RightParen | Sym::RightBracket));
            let is_outside = depth <= 0;
            depth += i32::from(cx.is(index, Sym::LeftParen | Sym::LeftBracket));
            is_outside
        })
    }

    /// The parenthesis or bracket that closes the one at `opener`.
    pub fn find_closing_bracket(&self, opener: usize) -> Option<usize> {
        self.outermost(opener..self.clause_end(opener)?).nth(1)
    }

    /// The innermost parenthesis or bracket that is open at `index`.
    pub fn find_open_bracket(&self, index: usize) -> Option<usize> {
        let mut depth = 0;
        self.clause_prefix(index).rfind(|&before| {
            depth += i32::from(self.is(before, Sym::RightParen | Sym::RightBracket));
            depth -= i32::from(self.is(before, Sym::LeftParen | Sym::LeftBracket));
            depth < 0
        })
    }

    /// Updates `open`, the stack of keywords that await an `end` or `until`, for the token at `index`.
    pub fn update_block_stack(&self, open: &mut Vec<usize>, index: usize) {
        let innermost = open.last().map(|&opener| self.sym(opener));
        match self.sym(index) {
            Sym::End => _ = open.pop(),
            Sym::Until if innermost == Some(Sym::Repeat) => _ = open.pop(),
            Sym::Case if innermost == Some(Sym::Record) => {}
            sym if OPENERS.contains(sym) => open.push(index),
            _ => {}
        }
    }

    pub fn open_blocks(&self, index: usize) -> Vec<usize> {
        let mut open = Vec::new();
        (0..index).for_each(|before| self.update_block_stack(&mut open, before));
        open
    }

    /// Returns the `begin` of the body that contains the error.
    pub fn body_start(&self) -> Option<usize> {
        self.open_blocks(self.index).first().copied().filter(|&opener| self.is(opener, Sym::Begin))
    }
}
