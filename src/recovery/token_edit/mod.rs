//! Edits to a token sequence, and the equivalent patches of its source text.

mod single_token;

use std::ops::Range;

pub(crate) use self::single_token::{EditKind, Lexeme, SingleTokenEdit, collect_lexemes};
use super::error_context::ErrorContext;
use crate::diagnostic::Patch;
use crate::scan::Token;
use crate::source::{Source, Span};

/// Replaces a `range` of tokens, which is empty for an insertion, with `text`.
#[derive(Clone)]
pub struct TokenEdit {
    range: Range<usize>,
    /// The source text to replace. The new tokens get this span.
    pub span: Span,
    pub text: String,
}

impl TokenEdit {
    pub fn replace(tokens: &[Token], range: Range<usize>, text: impl Into<String>) -> TokenEdit {
        TokenEdit { span: tokens[range.start].span.to(tokens[range.end - 1].span), range, text: text.into() }
    }

    /// Inserts `text` before the token at `index`. `span` lies between that token and the previous one.
    fn insert(index: usize, span: Span, text: impl Into<String>) -> TokenEdit {
        TokenEdit { range: index..index, span, text: text.into() }
    }
}

/// Whether `edits` are in order and disjoint, keep the end of file, and undo no earlier edit of `tokens`.
pub fn can_apply(edits: &[TokenEdit], tokens: &[Token]) -> bool {
    let is_valid = |edit: &TokenEdit| {
        edit.range.end < tokens.len() && !tokens[edit.range.clone()].iter().any(|token| token.synthetic)
    };
    edits.iter().all(is_valid) && edits.is_sorted_by(|first, second| first.range.end <= second.range.start)
}

/// Returns `tokens` with `edits` applied, which must be in order and disjoint. `tokenize` scans an edit's text.
pub fn apply_edits<I: IntoIterator<Item = Token>>(
    edits: &[TokenEdit],
    tokens: &[Token],
    mut tokenize: impl FnMut(&str) -> I,
) -> Vec<Token> {
    let (mut edited, mut copied) = (Vec::with_capacity(tokens.len() + edits.len()), 0);
    for TokenEdit { range, span, text } in edits {
        edited.extend(&tokens[copied..range.start]);
        edited.extend(tokenize(text).into_iter().map(|token| Token {
            span: *span,
            synthetic: true,
            ..token
        }));
        copied = range.end;
    }
    edited.extend(&tokens[copied..]);
    edited
}

pub fn make_patch(edits: impl IntoIterator<Item = TokenEdit>, description: String, source: &Source) -> Patch {
    let replacements = edits.into_iter().map(|edit| (edit.span, edit.text)).collect();
    Patch::of_pieces(replacements, description, source.text())
}

impl ErrorContext<'_> {
    pub fn replace(&self, range: Range<usize>, text: impl Into<String>) -> TokenEdit {
        TokenEdit::replace(self.tokens, range, text)
    }

    pub fn replace_one(&self, index: usize, text: impl Into<String>) -> TokenEdit {
        self.replace(index..index + 1, text)
    }

    /// Deletes the tokens in `range`, and the preceding whitespace unless it contains a comment.
    pub fn delete(&self, range: Range<usize>) -> TokenEdit {
        let (gap, mut edit) = (self.gap_before(range.start), self.replace(range, ""));
        if gap.trim().is_empty() {
            edit.span.start -= gap.len() as u32;
        }
        edit
    }

    pub fn insert_before(&self, index: usize, text: impl Into<String>) -> TokenEdit {
        let start = self.tokens[index].span.start;
        TokenEdit::insert(index, Span { start, end: start }, text)
    }

    pub fn insert_after(&self, index: usize, text: impl Into<String>) -> TokenEdit {
        TokenEdit::insert(index + 1, self.tokens[index].span.after(), text)
    }

    /// Replaces the whitespace and comments before the token at `index`.
    pub fn replace_gap(&self, index: usize, text: impl Into<String>) -> TokenEdit {
        TokenEdit::insert(index, self.job.source.span_of(self.gap_before(index)), text)
    }

    /// Returns the program's line ending, followed by the indentation of the line of the token at `index`.
    pub fn newline_with_indent(&self, index: usize) -> String {
        let first_end = self.job.source.line_span(1).end as usize;
        let line_end = if self.job.source.text()[first_end..].starts_with("\r\n") { "\r\n" } else { "\n" };
        line_end.to_owned() + self.indentation(index)
    }
}
