//! Changes to a program's text.

use crate::source::Span;

/// A change to the source text that mends one mistake.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Patch {
    /// The text to remove, which is empty for an insertion.
    pub span: Span,
    /// The text to put in its place, with any blanks that it needs.
    pub replacement: String,
    /// The change in words, such as "inserted `then`".
    pub description: String,
    /// What really changes within `span`. Another patch may lie between two pieces.
    pieces: Vec<(Span, String)>,
}

impl Patch {
    /// One that changes several places of a `text`, which are given in its order.
    pub(crate) fn of_pieces(pieces: Vec<(Span, String)>, description: String, text: &str) -> Patch {
        let span = pieces.iter().map(|&(span, _)| span).reduce(Span::to).unwrap_or_default();
        Patch { span, replacement: changed(text, span, pieces.iter()), description, pieces }
    }

    pub(crate) fn apply_all<'a>(patches: impl Iterator<Item = &'a Patch>, text: &str) -> String {
        let mut pieces: Vec<_> = patches.flat_map(|patch| &patch.pieces).collect();
        pieces.sort_by_key(|(span, _)| (span.start, span.end));
        changed(text, Span::new(0, text.len()), pieces.into_iter())
    }
}

/// A `part` of a `text`, with the `pieces` put in.
fn changed<'a>(text: &str, part: Span, pieces: impl Iterator<Item = &'a (Span, String)>) -> String {
    let (mut changed, mut copied) = (String::new(), part.start as usize);
    for (span, replacement) in pieces {
        let removed = span.range();
        changed += &text[copied..removed.start.max(copied)];
        changed += replacement;
        copied = copied.max(removed.end);
    }
    changed + &text[copied..copied.max(part.end as usize)]
}
