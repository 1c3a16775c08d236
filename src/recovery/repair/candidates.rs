//! Generates the candidate edits for an error, and assigns their costs.

use std::collections::HashSet;
use std::ops::Range;

use enumset::{enum_set, enum_set_union};

use super::layout;
use crate::diagnostic::{Class, Diagnostic};
use crate::kit::spelling::{is_misspelling, typo_distance};
use crate::kit::{Job, Translation};
use crate::recovery::LanguageUsage;
use crate::recovery::error_context::OPERANDS;
use crate::recovery::token_edit::EditKind::{Delete, Insert, Replace};
use crate::recovery::token_edit::{Lexeme, SingleTokenEdit, collect_lexemes};
use crate::scan::{LexicalError, Name, Scanned, Sym, Token, TokenSet, confusables};
use crate::scope::{Kind, Tables};
use crate::source::{Source, Span};

const SEPARATORS: TokenSet = enum_set!(Sym::Semicolon | Sym::Comma | Sym::Colon | Sym::Period);
const BRACKETS: TokenSet = enum_set!(Sym::LeftParen | Sym::RightParen | Sym::LeftBracket | Sym::RightBracket);
pub(super) const PUNCTUATION: TokenSet = enum_set_union!(SEPARATORS, BRACKETS, Sym::Becomes, Sym::Equal);
/// Keywords that the grammar requires, so that inserting one adds no meaning.
pub(super) const STRUCTURAL_KEYWORDS: TokenSet =
    enum_set_union!(layout::DELIMITERS, Sym::Then, Sym::Do, Sym::Of, Sym::To, Sym::Call);
/// A statement can start after these.
const BEFORE_STATEMENT: TokenSet =
    enum_set_union!(layout::DELIMITERS, Sym::Semicolon, Sym::Then, Sym::Do, Sym::Else, Sym::Colon);

/// How many tokens before the error each round of candidates may edit.
const NEAR_DISTANCE: usize = 3;
const STATEMENT_DISTANCE: usize = 16;
const FAR_DISTANCE: usize = 600;
/// The maximum number of the program's identifiers to try, nearest first.
const MAX_NAMES: usize = 14;

/// Every lexeme that an edit can insert.
pub(super) struct Lexemes {
    fixed: Vec<Lexeme>,
    /// The program's names and the standard ones, by [`Name::index`].
    names: Vec<Option<Lexeme>>,
    /// The standard types, then the other standard names.
    standard: Vec<Name>,
    standard_types: usize,
    /// Names that are used but not declared. The error may be their missing declaration.
    undeclared: Vec<Name>,
    /// The span of each name's declaration.
    declarations: HashSet<Span>,
    /// The ASCII form of each token that contains confusable characters.
    ascii_forms: Vec<Lexeme>,
}

impl Lexemes {
    pub fn new(job: Job<'_>, scanned: &mut Scanned, parse: &Translation, usage: &LanguageUsage) -> Lexemes {
        let fixed = collect_lexemes(job, scanned, usage);
        let mut entries: Vec<_> =
            parse.tables.members(Tables::STANDARD_BLOCK).filter(|e| e.span.is_empty()).collect();
        entries.retain(|entry| !entry.label.is_empty());
        entries.sort_by_key(|entry| entry.kind != Kind::Type);
        let standard: Vec<_> =
            entries.iter().map(|entry| scanned.lexicon.word(&entry.label, Span::default())).collect();

        let mut names = vec![None; scanned.lexicon.name_count()];
        for (&token, name) in
            scanned.tokens.iter().chain(&standard).filter_map(|token| Some((token, token.name()?)))
        {
            let text =
                if token.span.is_empty() { scanned.lexicon.spelling(name) } else { &job.source[token.span] };
            names[name.index()].get_or_insert_with(|| Lexeme::new(token, text));
        }
        let name_errors = parse.parsed.diagnostics.iter().filter(|found| found.problem.class == Class::Name);
        let confusable_tokens =
            scanned.tokens.iter().filter(|token| token.error == Some(LexicalError::Confusable));
        let as_ascii = |token: &Token| {
            let text = job.source[token.span].chars().map(|c| confusables::to_ascii(c).unwrap_or(c));
            Lexeme::new(Token { error: None, ..*token }, text.collect::<String>())
        };
        Lexemes {
            fixed,
            names,
            standard: standard.iter().filter_map(Token::name).collect(),
            standard_types: entries.iter().filter(|entry| entry.kind == Kind::Type).count(),
            undeclared: name_errors.filter_map(|found| scanned.tokens[found.token].name()).collect(),
            declarations: parse.tables.entries.iter().map(|entry| entry.span).collect(),
            ascii_forms: confusable_tokens.map(as_ascii).collect(),
        }
    }

    fn name(&self, name: Name) -> Option<&Lexeme> {
        self.names.get(name.index())?.as_ref()
    }
}

/// The candidate edits for one error, in rounds of decreasing likelihood.
pub(super) struct Candidates<'a, 'w> {
    pub source: &'a Source,
    pub lexemes: &'w Lexemes,
    pub tokens: &'a [Token],
    pub error: &'a Diagnostic,
    /// No token that ends before this offset is edited.
    pub earliest: u32,
}

impl<'w> Candidates<'_, 'w> {
    /// Returns all edits at the error or just before it.
    pub fn near(&self) -> Vec<SingleTokenEdit<'w>> {
        self.all_edits_in(self.error.token.saturating_sub(NEAR_DISTANCE - 1)..self.error.token + 1)
    }

    /// Returns all edits earlier in the statement.
    pub fn in_statement(&self) -> Vec<SingleTokenEdit<'w>> {
        let end = self.error.token.saturating_sub(NEAR_DISTANCE - 1);
        let earliest = self.error.token.saturating_sub(STATEMENT_DISTANCE);
        let start =
            (earliest..end).rfind(|&index| self.tokens[index].sym == Sym::Semicolon).unwrap_or(earliest);
        self.all_edits_in(start..end)
    }

    /// Returns distant edits of block delimiters: a missing `begin` is detected only at its `end`.
    pub fn delimiters(&self) -> Vec<SingleTokenEdit<'w>> {
        let delimiters =
            || self.lexemes.fixed.iter().filter(|lexeme| layout::DELIMITERS.contains(lexeme.token.sym));
        let mut edits = Vec::new();
        let end = self.error.token.saturating_sub(NEAR_DISTANCE - 1);
        for index in self.error.token.saturating_sub(FAR_DISTANCE).max(1)..end {
            let (previous, token) = (self.tokens[index - 1], self.tokens[index]);
            let before_separator = token.sym == Sym::Semicolon || token.sym == Sym::Else;
            let fits = |lexeme: &&Lexeme| {
                BEFORE_STATEMENT.contains(previous.sym)
                    || before_separator && layout::CLOSERS.contains(lexeme.token.sym)
            };
            edits.extend(delimiters().filter(fits).map(|lexeme| SingleTokenEdit::new(index, Insert, lexeme)));
            if layout::DELIMITERS.contains(token.sym) {
                edits.push(SingleTokenEdit { index, kind: Delete, lexeme: None });
                let others = self.lexemes.fixed.iter().filter(|lexeme| !OPERANDS.contains(lexeme.token.sym));
                edits.extend(others.map(|lexeme| SingleTokenEdit::new(index, Replace, lexeme)));
            } else if BEFORE_STATEMENT.contains(previous.sym)
                && BEFORE_STATEMENT.contains(self.tokens[index + 1].sym)
                || token.sym == Sym::Semicolon
            {
                edits.extend(delimiters().map(|lexeme| SingleTokenEdit::new(index, Replace, lexeme)));
            }
        }

        edits
    }

    /// Returns edits to declarations, whose errors are detected only where the names are used.
    pub fn declarations(&self) -> Vec<SingleTokenEdit<'w>> {
        const MAX_DECLARATIONS: usize = 40;
        let (tokens, error) = (self.tokens, self.error.token);
        let is_declaration = |&index: &usize| self.lexemes.declarations.contains(&tokens[index].span);
        let involved: Vec<_> =
            tokens[error.saturating_sub(STATEMENT_DISTANCE)..=error].iter().filter_map(Token::name).collect();
        let replace = |index, name| Some(SingleTokenEdit::new(index, Replace, self.lexemes.name(name)?));
        let mut edits = Vec::new();
        for index in (0..error).rev().filter(is_declaration).take(MAX_DECLARATIONS) {
            edits.extend(tokens[error].name().and_then(|name| replace(index, name)));
            if tokens[index].name().is_some_and(|name| involved.contains(&name)) {
                let typed = (index + 1..error.min(index + STATEMENT_DISTANCE))
                    .find(|&next| tokens[next - 1].sym == Sym::Colon);
                let types = &self.lexemes.standard[..self.lexemes.standard_types];
                edits.extend(types.iter().filter_map(|&ty| replace(typed?, ty)));
            }
        }

        edits
    }

    fn all_edits_in(&self, positions: Range<usize>) -> Vec<SingleTokenEdit<'w>> {
        let names = self.names();
        let mut edits = Vec::new();
        for index in positions.rev() {
            edits.push(SingleTokenEdit { index, kind: Delete, lexeme: None });
            let ascii_form =
                self.lexemes.ascii_forms.iter().filter(|lexeme| lexeme.token.span == self.tokens[index].span);
            for lexeme in self.lexemes.fixed.iter().chain(names.iter().copied()).chain(ascii_form) {
                edits.extend([Insert, Replace].map(|kind| SingleTokenEdit::new(index, kind, lexeme)));
            }
        }

        edits
    }

    /// Returns the identifiers to try: similar spellings, undeclared names, the nearest names, and the standard types.
    fn names(&self) -> Vec<&'w Lexeme> {
        const MAX_COMPARISONS: usize = 5_000;
        let (lexemes, error) = (self.lexemes, self.error.token);
        let written = &self.source[self.tokens[error].span];
        let all = lexemes.names.iter().flatten().take(MAX_COMPARISONS);
        let similar = all.filter(|lexeme| {
            self.error.problem.class == Class::Name && is_misspelling(written, &lexeme.text)
        });
        let first_use = |name: Name| lexemes.name(name).map_or(0, |lexeme| lexeme.token.span.start);
        let used_later = lexemes.undeclared.iter().filter(|&&name| first_use(name) >= self.error.span.start);
        let outwards =
            (1..FAR_DISTANCE).flat_map(|distance| [error.wrapping_sub(distance), error + distance]);
        let nearest = outwards.filter_map(|index| self.tokens.get(index)?.name());

        let mut seen = HashSet::new();
        let mut names: Vec<_> = similar.filter_map(|lexeme| lexeme.token.name()).take(3).collect();
        names.extend(used_later.take(4));
        names.retain(|&name| seen.insert(name));
        names.extend(nearest.filter(|&name| seen.insert(name)).take(MAX_NAMES));
        names.extend(lexemes.standard[..lexemes.standard_types].iter().filter(|&&name| seen.insert(name)));
        names.into_iter().filter_map(|name| lexemes.name(name)).collect()
    }

    /// Returns the edits of the last round, which insert a standard routine or constant.
    pub fn standard_names(&self) -> Vec<SingleTokenEdit<'w>> {
        let (lexemes, mut edits) = (self.lexemes, Vec::new());
        for lexeme in lexemes.standard[lexemes.standard_types..].iter().filter_map(|&name| lexemes.name(name))
        {
            for index in self.error.token.saturating_sub(1)..=self.error.token {
                edits.extend([Insert, Replace].map(|kind| SingleTokenEdit::new(index, kind, lexeme)));
            }
        }
        edits
    }

    pub fn is_allowed(&self, edit: &SingleTokenEdit<'_>) -> bool {
        let old = self.tokens[edit.index];
        let is_same = |lexeme: &Lexeme| {
            lexeme.token.sym == old.sym && lexeme.token.name() == old.name() && old.error.is_none()
        };
        // An unterminated string contains the rest of its line, and a name with non-ASCII letters may recur. Neither
        // may be removed.
        let is_pinned = old.synthetic
            || old.sym == Sym::EndOfFile
            || matches!(old.error, Some(LexicalError::UnclosedText | LexicalError::ForeignLetter));
        // A keyword of an unused extension is a candidate only as the correction of a typo.
        let is_available = |lexeme: &Lexeme| {
            let corrects_typo =
                || old.name().is_some() && is_misspelling(&self.source[old.span], &lexeme.text);
            lexeme.unused_extension.is_none() || edit.kind == Replace && corrects_typo()
        };
        old.span.end >= self.earliest
            && edit.lexeme.is_none_or(is_available)
            && (edit.kind == Insert || !(is_pinned || edit.lexeme.is_some_and(is_same)))
    }

    /// The cost is lower for common errors, and for edits that add or remove little meaning.
    pub fn cost(&self, edit: &SingleTokenEdit<'_>) -> usize {
        let old = self.tokens[edit.index];
        let weight = |sym: Sym| match sym {
            Sym::Stray => 0,
            // `=` is also an operator.
            Sym::Equal => 11,
            _ if (PUNCTUATION | STRUCTURAL_KEYWORDS).contains(sym) => 10,
            Sym::Ident => 24,
            _ if OPERANDS.contains(sym) => 26,
            _ => 22,
        };
        let is_standard_spelling = |lexeme: &Lexeme| match old.error {
            Some(LexicalError::Confusable) => lexeme.token.span == old.span,
            Some(LexicalError::Foreign) => lexeme.token.sym == old.sym,
            _ => false,
        };
        let is_before_semicolon = old.sym == Sym::Semicolon;
        let cost = match (edit.kind, edit.lexeme) {
            // This would give the statement an empty body.
            (Insert, Some(lexeme)) if Sym::BEFORE_BODY.contains(lexeme.token.sym) && is_before_semicolon => {
                20
            }
            (Insert, Some(lexeme)) => weight(lexeme.token.sym),
            (Replace, Some(lexeme)) if is_standard_spelling(lexeme) => 0,
            (Replace, Some(lexeme))
                if let Some(distance) = typo_distance(&self.source[old.span], &lexeme.text) =>
            {
                4 + distance
            }
            (Replace, Some(lexeme)) => 6 + (weight(old.sym) + weight(lexeme.token.sym)) / 2,
            _ => 4 + weight(old.sym) * 3 / 4,
        };
        cost + (self.error.token - edit.index).min(NEAR_DISTANCE * 2)
    }
}
