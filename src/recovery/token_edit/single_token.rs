//! Edits of a single token, which the repair search and the mutation study enumerate.

use enumset::enum_set;

use super::{TokenEdit, apply_edits, make_patch};
use crate::diagnostic::{Patch, quote};
use crate::kit::{Extension, Job, Use};
use crate::recovery::LanguageUsage;
use crate::scan::{Quotes, Scanned, Sym, Token, TokenSet};
use crate::source::{Source, Span};

/// Punctuation that is written without a preceding space.
const NO_SPACE_BEFORE: TokenSet =
    enum_set!(Sym::Semicolon | Sym::Comma | Sym::Colon | Sym::Period | Sym::RightParen | Sym::RightBracket);
const NO_SPACE_AFTER: TokenSet = enum_set!(Sym::LeftParen | Sym::LeftBracket);

/// After these, a token missing at a line break belongs at the start of the next line.
const LINE_ENDERS: TokenSet =
    enum_set!(Sym::Semicolon | Sym::Begin | Sym::Then | Sym::Do | Sym::Else | Sym::Repeat | Sym::LeftBrace);
const BLOCK_DELIMITERS: TokenSet = enum_set!(Sym::Begin | Sym::End | Sym::RightBrace);

/// A token that an edit can insert, with its spelling.
#[derive(Clone, Debug)]
pub(crate) struct Lexeme {
    pub token: Token,
    pub text: String,
    /// The extension that defines it, if the program does not use that extension.
    pub unused_extension: Option<&'static Extension>,
}

impl Lexeme {
    pub fn new(token: Token, text: impl Into<String>) -> Lexeme {
        Lexeme { token, text: text.into(), unused_extension: None }
    }
}

/// Returns the dialect's keywords and operators, in the program's letter case, and one literal of each kind.
pub(crate) fn collect_lexemes(job: Job<'_>, scanned: &mut Scanned, usage: &LanguageUsage) -> Vec<Lexeme> {
    let (spec, lexicon, no_span) = (job.spec(), &mut scanned.lexicon, Span::default());
    let mut lexemes: Vec<Lexeme> = Vec::new();
    for (text, sym) in spec.vocabulary() {
        let is_word = text.starts_with(char::is_alphabetic);
        let token =
            if is_word { lexicon.word(&spec.folded(text), no_span) } else { Token::new(sym, no_span) };
        let unused_extension = usage.unused_extension(text);
        if lexemes.iter().all(|lexeme| lexeme.token.sym != sym || lexeme.unused_extension.is_some()) {
            lexemes.push(Lexeme { token, text: usage.spell(spec, text), unused_extension });
        }
    }
    lexemes.push(Lexeme::new(lexicon.number(Sym::Integer, 1, no_span), "1"));
    if spec.quotes != Quotes::None && usage.unused_extension("'").is_none() {
        lexemes.push(Lexeme::new(lexicon.number(Sym::Char, '?' as i64, no_span), "'?'"));
    }
    lexemes
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, strum::Display, serde::Serialize)]
#[strum(serialize_all = "lowercase")]
#[serde(rename_all = "lowercase")]
pub(crate) enum EditKind {
    Delete,
    Insert,
    Replace,
}

/// Deletes or replaces the token at `index`, or inserts before it. Unlike a [`TokenEdit`] it is `Copy` and already
/// scanned, because a search generates thousands.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SingleTokenEdit<'a> {
    pub index: usize,
    pub kind: EditKind,
    pub lexeme: Option<&'a Lexeme>,
}

impl<'a> SingleTokenEdit<'a> {
    /// A deletion ignores `lexeme`.
    pub fn new(index: usize, kind: EditKind, lexeme: &'a Lexeme) -> Self {
        SingleTokenEdit { index, kind, lexeme: (kind != EditKind::Delete).then_some(lexeme) }
    }

    /// Whether this edit causes `first_use` of an extension, other than by correcting a typo in its keyword.
    pub fn introduces(&self, first_use: &Use) -> bool {
        const MAX_LOOKBEHIND: usize = 16;
        let corrects_typo =
            self.lexeme.is_some_and(|lexeme| lexeme.unused_extension == Some(first_use.extension));
        (self.index.saturating_sub(MAX_LOOKBEHIND)..=self.index + 1).contains(&first_use.token)
            && !corrects_typo
    }

    pub fn apply(&self, tokens: &[Token]) -> Vec<Token> {
        apply_edits(&[self.to_edit(tokens)], tokens, |_| self.lexeme.map(|lexeme| lexeme.token))
    }

    /// Converts to the general form, without the whitespace that only a patch needs.
    fn to_edit(self, tokens: &[Token]) -> TokenEdit {
        let text = self.lexeme.map_or("", |lexeme| &lexeme.text);
        match self.kind {
            EditKind::Insert if self.index == 0 => TokenEdit::insert(0, Span::default(), text),
            EditKind::Insert => TokenEdit::insert(self.index, tokens[self.index - 1].span.after(), text),
            _ => TokenEdit::replace(tokens, self.index..self.index + 1, text),
        }
    }

    /// Maps an `index` into the edited tokens to the index before the edit.
    pub fn original_index(&self, index: usize) -> usize {
        match self.kind {
            EditKind::Delete if index >= self.index => index + 1,
            EditKind::Insert if index > self.index => index - 1,
            _ => index,
        }
    }

    /// Returns the equivalent patch of the source text.
    pub fn to_patch(self, source: &Source, tokens: &[Token]) -> Patch {
        let (mut edit, old) = (self.to_edit(tokens), quote(&source[tokens[self.index].span]));
        let description = match self.lexeme {
            None => format!("deleted {old}"),
            Some(lexeme) if self.kind == EditKind::Insert => {
                edit.span = self.insertion_point(source, tokens, lexeme.token.sym);
                format!("inserted {}", quote(&lexeme.text))
            }
            Some(lexeme) => format!("replaced {old} with {}", quote(&lexeme.text)),
        };
        match self.lexeme {
            Some(lexeme) => pad_insertion(&mut edit, lexeme.token.sym, source),
            None => pad_deletion(&mut edit, source),
        }
        make_patch([edit], description, source)
    }

    fn insertion_point(&self, source: &Source, tokens: &[Token], sym: Sym) -> Span {
        let next = Span { end: tokens[self.index].span.start, ..tokens[self.index].span };
        let Some(previous) = self.index.checked_sub(1).map(|index| tokens[index]) else { return next };
        let at_line_break = source[previous.span.after().to(next)].contains(['\r', '\n']);
        let starts_line = LINE_ENDERS.contains(previous.sym) && !BLOCK_DELIMITERS.contains(sym);
        let at_end = tokens[self.index].sym == Sym::EndOfFile;
        if at_line_break && starts_line && !at_end { next } else { previous.span.after() }
    }
}

/// Adds the conventional spaces around the text of `edit`, which is one `sym` token.
fn pad_insertion(edit: &mut TokenEdit, sym: Sym, source: &Source) {
    let (before, after) = adjacent_chars(source, edit.span);
    let is_operator = |c: char| c.is_ascii_punctuation() && !"()[]';,".contains(c);
    let needs_space = |c: char, unspaced: &str, tight_symbols: TokenSet| {
        !c.is_whitespace() && !unspaced.contains(c) && (!tight_symbols.contains(sym) || is_operator(c))
    };
    let unspaced_followers = match sym {
        Sym::Ident => ")];,:.([",
        Sym::End => ";.",
        _ => ")];,",
    };
    if before.is_some_and(|c| needs_space(c, "([", NO_SPACE_BEFORE | NO_SPACE_AFTER)) {
        edit.text.insert(0, ' ');
    }
    if after.is_some_and(|c| needs_space(c, unspaced_followers, NO_SPACE_AFTER | Sym::Period)) {
        edit.text.push(' ');
    }
}

/// Adjusts a deletion so that it neither leaves two spaces nor joins two tokens.
fn pad_deletion(edit: &mut TokenEdit, source: &Source) {
    let (Some(before), Some(after)) = adjacent_chars(source, edit.span) else { return };
    if before == ' ' && after == ' ' {
        edit.span.end += 1;
    } else if !before.is_whitespace() && !after.is_whitespace() && !")];,".contains(after) {
        edit.text.push(' ');
    }
}

fn adjacent_chars(source: &Source, span: Span) -> (Option<char>, Option<char>) {
    let text = source.text();
    (text[..span.start as usize].chars().next_back(), text[span.end as usize..].chars().next())
}
