//! Infers the intended grouping of statements from their indentation.

use enumset::enum_set_union;

use crate::recovery::error_context::{CLOSERS, ErrorContext, OPENERS};
use crate::recovery::token_edit::TokenEdit;
use crate::scan::{Sym, TokenSet};

/// The maximum number of positions tried for one block delimiter.
pub const MAX_POSITIONS: usize = 6;
/// The maximum number of tokens examined after the error.
pub const MAX_LOOKAHEAD: usize = 400;
pub const NEEDS_NO_SEPARATOR: TokenSet = enum_set_union!(CLOSERS, Sym::Else, Sym::Semicolon);

/// The indices before `index` in the same block, nearest first, excluding nested blocks.
pub fn preceding_in_block<'a>(cx: &'a ErrorContext<'_>, index: usize) -> impl Iterator<Item = usize> + 'a {
    let depths = (0..index).rev().scan(0, |depth, before| {
        *depth += i32::from(cx.is(before, CLOSERS)) - i32::from(cx.is(before, OPENERS));
        (*depth >= 0).then_some((before, *depth))
    });
    depths.filter_map(|(before, depth)| (depth == 0).then_some(before))
}

/// The indentation of the statement at `index`. For the last keyword of a multi-line header, that of its first line.
pub fn statement_indent(cx: &ErrorContext<'_>, index: usize) -> usize {
    match cx.sym(index) {
        _ if cx.starts_line(index) && !cx.is(index, Sym::Then | Sym::Do) => cx.indent(index),
        Sym::Begin if cx.follows(index, Sym::Then | Sym::Do) => statement_indent(cx, index - 1),
        Sym::Then | Sym::Do => cx.indent(cx.clause_start(index)),
        _ => cx.indent(index),
    }
}

/// Returns the first token after `index` that starts a line indented by at most `outer`.
pub fn find_dedent(cx: &ErrorContext<'_>, index: usize, outer: usize) -> Option<usize> {
    (index + 1..cx.tokens.len())
        .take(MAX_LOOKAHEAD)
        .find(|&later| cx.starts_line(later) && cx.indent(later) <= outer)
}

/// If several statements are indented under the header that ends at `last`, returns the token after them.
pub fn find_indented_body_end(cx: &ErrorContext<'_>, last: usize, outer: usize) -> Option<usize> {
    let (first, end) = (last + 1, find_dedent(cx, last, outer)?);
    let is_sibling = |line: usize| {
        cx.starts_line(line) && cx.follows(line, Sym::Semicolon) && cx.indent(line) == cx.indent(first)
    };
    (cx.starts_line(first) && !cx.is(first, Sym::Begin) && (first + 1..end).any(is_sibling)).then_some(end)
}

/// Inserts `begin` after the token `last`, and `end` on a new line before the token `end`, indented like the token
/// `reference`.
pub fn enclose_in_block(cx: &ErrorContext<'_>, last: usize, end: usize, reference: usize) -> [TokenEdit; 2] {
    [cx.insert_after(last, format!(" {}", cx.spell(Sym::Begin))), insert_end_before(cx, end, reference)]
}

pub fn insert_end_before(cx: &ErrorContext<'_>, index: usize, reference: usize) -> TokenEdit {
    let closer = cx.spell(Sym::End) + if cx.is(index, NEEDS_NO_SEPARATOR) { "" } else { ";" };
    // A comment stays with the statement before it.
    if cx.gap_before(index).trim().is_empty() {
        cx.insert_after(index - 1, cx.newline_with_indent(reference) + &closer)
    } else {
        cx.insert_before(index, closer + &cx.newline_with_indent(index))
    }
}

/// Returns the edits that enclose the statements under the header that ends at `last`, if there are several.
pub fn enclose_body(cx: &ErrorContext<'_>, last: usize) -> Vec<TokenEdit> {
    let header = if cx.is(last, Sym::Else) { last } else { cx.clause_start(last) };
    let end = find_indented_body_end(cx, last, cx.indent(header));
    end.map_or(Vec::new(), |end| enclose_in_block(cx, last, end, header).into())
}
