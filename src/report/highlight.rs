//! A program's text cut into pieces that an editor can colour.

use std::ops::Range;

use serde::Serialize;

use super::tokens;
use crate::compile::Compilation;
use crate::inspect::recovery_map::RecoveryMap;
use crate::limits::DIAGNOSTICS_SHOWN;
use crate::source::Span;

#[derive(Serialize)]
pub struct Piece<'a> {
    text: &'a str,
    /// A token's class, or `comment` for what lies between tokens.
    class: &'static str,
    skipped: bool,
    /// An error points at this piece, or, if its text is empty, at this place.
    faulty: bool,
}

/// The pieces of each line that is `wanted`, counted from 0. Unlike a listing, it has the empty line after a final line end.
pub fn lines<'a>(
    compilation: &'a Compilation,
    map: &RecoveryMap,
    wanted: Range<usize>,
) -> Vec<Vec<Piece<'a>>> {
    let source = compilation.source();
    let errors: Vec<_> = compilation.errors().take(DIAGNOSTICS_SHOWN).map(|error| error.span).collect();
    // Code has no tokens.
    let (tokens, between) =
        if compilation.is_code() { (Vec::new(), "name") } else { (tokens::rows(compilation), "comment") };
    let mut tokens = tokens.into_iter().skip_while(|token| token.line <= wanted.start).peekable();
    let piece = |span: Span, class: &'static str| {
        let covers = |other: &Span| other.start <= span.start && span.end <= other.end;
        let run = map.skipped.get(map.skipped.partition_point(|run| run.end < span.end));
        Piece {
            text: &source[span],
            class,
            skipped: run.is_some_and(covers),
            faulty: errors.iter().any(covers),
        }
    };
    let line_pieces = |number: usize| {
        let (mut rest, mut pieces) = (source.line_span(number), Vec::new());
        while let Some(token) = tokens.next_if(|token| token.line == number) {
            pieces.push(piece(Span { end: token.span.start, ..rest }, between));
            pieces.push(piece(token.span, token.class));
            if errors.contains(&token.span.after()) {
                pieces.push(piece(token.span.after(), "missing"));
            }
            rest.start = token.span.end;
        }
        pieces.push(piece(rest, between));
        pieces.retain(|piece| !piece.text.is_empty() || piece.class == "missing");
        pieces
    };
    (1..=source.line_of(source.text().len() as u32))
        .take(wanted.end)
        .skip(wanted.start)
        .map(line_pieces)
        .collect()
}
