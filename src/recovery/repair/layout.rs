//! Compares block nesting with indentation. A missing `end` parses at many positions; indentation selects among them.

use enumset::enum_set_union;

use crate::recovery::error_context;
use crate::scan::{Sym, Token, TokenSet};
use crate::source::{Source, columns};

const OPENERS: TokenSet = enum_set_union!(error_context::OPENERS, Sym::LeftBrace);
pub(super) const CLOSERS: TokenSet = enum_set_union!(error_context::CLOSERS, Sym::RightBrace);
const BEFORE_STATEMENT: TokenSet = enum_set_union!(Sym::BEFORE_BODY, Sym::Colon);

/// The block delimiters that a single edit can insert or delete.
pub(super) const DELIMITERS: TokenSet =
    enum_set_union!(Sym::Begin, Sym::End, Sym::Repeat, Sym::LeftBrace, Sym::RightBrace);

/// Counts the conflicts between the nesting of block delimiters and the indentation.
pub(super) fn count_conflicts(source: &Source, tokens: &[Token]) -> usize {
    // For each open block: the indentation of its first line, and whether its closer may be indented further.
    let mut open: Vec<(usize, bool)> = Vec::new();
    let (mut count, mut indentation, mut line_end) = (0, 0, 0);
    // The indentation of a block that an inserted token has just closed. The next line should not exceed it.
    let mut just_closed = None;
    let mut previous = Sym::Semicolon;
    for token in tokens.iter().filter(|token| token.sym != Sym::EndOfFile) {
        let starts_line = token.span.start >= line_end && !token.span.is_empty();
        if starts_line {
            indentation = columns(source.indentation_at(token.span.start));
            line_end = source.line_span(source.line_of(token.span.start)).end;
            count += usize::from(just_closed.take().is_some_and(|closed| indentation > closed));
        }
        match open.last() {
            Some(&(opened, may_be_deeper)) if CLOSERS.contains(token.sym) => {
                let is_level = indentation == opened || may_be_deeper && indentation > opened;
                count += usize::from(starts_line && !is_level);
                just_closed = token.span.is_empty().then_some(opened);
                open.pop();
            }
            Some(&(opened, _)) if starts_line => count += usize::from(indentation < opened),
            _ => {}
        }
        if OPENERS.contains(token.sym) {
            // An inserted opener is positioned at the end of the previous line, which is conventional only after `then`
            // or the like.
            let is_invented = token.span.is_empty();
            if is_invented && !BEFORE_STATEMENT.contains(previous) {
                count += 1 + usize::from(OPENERS.contains(previous));
            }
            open.push((indentation, is_invented && BEFORE_STATEMENT.contains(previous)));
        }
        previous = token.sym;
    }
    count
}
