//! Missing or extra `begin` and `end`. The parser detects these late, so they are located by indentation.

use super::Match;
use super::indentation::{
    MAX_LOOKAHEAD, MAX_POSITIONS, NEEDS_NO_SEPARATOR, find_dedent, insert_end_before, preceding_in_block,
    statement_indent,
};
use crate::recovery::error_context::{BOUNDARIES, CLOSERS, ErrorContext, OPENERS};
use crate::scan::Sym;

/// Each token up to `last` that starts a line and starts or ends a statement, with its innermost open block.
fn lines_in_blocks<'a>(
    cx: &'a ErrorContext<'_>,
    last: usize,
) -> impl Iterator<Item = (usize, Option<usize>)> + 'a {
    const MAX_LOOKBEHIND: usize = 3_000;
    let mut open = Vec::new();
    (0..=last).filter_map(move |index| {
        let innermost = open.last().copied();
        cx.update_block_stack(&mut open, index);
        let is_new = cx.follows(index, BOUNDARIES - Sym::BEFORE_BODY) || cx.is(index, NEEDS_NO_SEPARATOR);
        (index + MAX_LOOKBEHIND > cx.index && is_new && cx.starts_line(index)).then_some((index, innermost))
    })
}

/// A line is dedented to the level of a `begin` that is still open.
pub fn missing_end(cx: &ErrorContext<'_>) -> Vec<Match> {
    let find_dedented = |(index, opener): (usize, Option<usize>)| {
        let opener = opener.filter(|&opener| !cx.is(opener, Sym::Repeat) && index > opener + 1)?;
        let (indent, outer) = (cx.indent(index), statement_indent(cx, opener));
        let inner = cx.indent(cx.line_end(opener).min(index));
        let is_case_else = cx.is(opener, Sym::Case) && cx.is(index, Sym::Else);
        let is_dedented =
            indent < outer || indent == outer && inner > outer && !cx.is(index, CLOSERS) && !is_case_else;
        is_dedented.then_some((index, opener))
    };
    let to_match = |(index, opener): (usize, usize)| {
        let (end, line) = (cx.spell(Sym::End), cx.job.source.line_of(cx.tokens[index].span.start));
        let reference =
            if cx.starts_line(opener) { opener } else { cx.clause_start(opener.saturating_sub(1)) };
        let edit = insert_end_before(cx, index, reference);
        let message = format!("expected `{end}` here, as the indentation goes back in line {line}");
        Match::new(cx.tokens[index - 1].span.after(), message)
            .with_related(cx.tokens[opener].span, "this is never closed")
            .with_fix(format!("inserted `{end}`"), [edit])
    };
    let mut positions: Vec<_> = lines_in_blocks(cx, cx.index).filter_map(find_dedented).collect();
    positions.dedup_by_key(|&mut (_, opener)| opener);
    positions.into_iter().take(MAX_POSITIONS).map(to_match).collect()
}

/// An unmatched `end` follows lines that are indented as a block.
pub fn missing_begin(cx: &ErrorContext<'_>) -> Vec<Match> {
    let [begin, end] = [Sym::Begin, Sym::End].map(|sym| cx.spell(sym));
    let find_matches = |closer: usize| {
        let to_match = |(before, separator): (usize, String)| {
            let message = format!("expected `{begin}` here, to judge by the indentation");
            let span =
                if separator == " " { cx.tokens[before].span.after() } else { cx.tokens[before + 1].span };
            let matched = Match::new(span, message)
                .with_related(cx.tokens[closer].span, format!("this `{end}` has no `{begin}`"));
            // An `end` in mid-line has no indentation to compare, and may itself be the unmatched one.
            let is_certain = !(before..closer).any(|inside| {
                cx.is(inside, Sym::End) && !cx.starts_line(inside) && !has_opener_on_line(cx, inside)
            });
            is_certain.then(|| {
                matched.with_fix(format!("inserted `{begin}`"), [cx.insert_after(before, separator + &begin)])
            })
        };
        find_begin_positions(cx, closer).into_iter().filter_map(to_match).collect::<Vec<_>>()
    };
    unmatched_ends(cx).flat_map(find_matches).collect()
}

/// An unmatched `end` follows no indented block.
pub fn extra_end(cx: &ErrorContext<'_>) -> Vec<Match> {
    let to_match = |closer: usize| {
        let has_two_separators = cx.follows(closer, Sym::Semicolon) && cx.is(closer + 1, Sym::Semicolon);
        let (written, begin) = (cx.quote(closer), cx.spell(Sym::Begin));
        let message = format!("this {written} is one too many, as it has no `{begin}`");
        let edit = cx.delete(closer..closer + 1 + usize::from(has_two_separators));
        Match::at(cx, closer, message).with_fix(format!("deleted {written}"), [edit])
    };
    let is_extra = |&closer: &usize| closer <= cx.index && !cx.is(closer + 1, Sym::Period);
    unmatched_ends(cx).filter(is_extra).map(to_match).collect()
}

/// Each `end` that has no `begin`, or is indented further than the `begin` that it would close.
fn unmatched_ends<'a>(cx: &'a ErrorContext<'_>) -> impl Iterator<Item = usize> + 'a {
    let is_too_deep = |&(index, opener): &(usize, Option<usize>)| {
        cx.is(index, Sym::End) && opener.is_none_or(|opener| cx.indent(index) > statement_indent(cx, opener))
    };
    let lines = lines_in_blocks(cx, (cx.index + MAX_LOOKAHEAD).min(cx.tokens.len() - 1));
    lines.filter(is_too_deep).map(|(closer, _)| closer).take(MAX_POSITIONS)
}

/// Returns each token after which the block of `closer` may start, with the whitespace to insert there.
fn find_begin_positions(cx: &ErrorContext<'_>, closer: usize) -> Vec<(usize, String)> {
    let line_starts = preceding_in_block(cx, closer).filter(|&before| cx.starts_line(before) && before > 0);
    let is_inside = |&line: &usize| cx.indent(line) > cx.indent(closer);
    let mut lines: Vec<_> = line_starts.take_while(is_inside).collect();
    lines.reverse();
    match lines.first() {
        Some(&first) if cx.follows(first, Sym::BEFORE_BODY | Sym::Colon) => {
            vec![(first - 1, " ".to_owned())]
        }
        // A body starts after the declarations, which may be indented as well.
        _ => {
            let after_semicolon = lines.into_iter().filter(|&line| cx.follows(line, Sym::Semicolon));
            after_semicolon
                .take(2 * MAX_POSITIONS)
                .map(|line| (line - 1, cx.newline_with_indent(closer)))
                .collect()
        }
    }
}

fn has_opener_on_line(cx: &ErrorContext<'_>, closer: usize) -> bool {
    (0..closer).rev().take_while(|&before| !cx.starts_line(before + 1)).any(|before| cx.is(before, OPENERS))
}

/// A routine body of several statements, with neither `begin` nor `end`.
pub fn body_without_block(cx: &ErrorContext<'_>) -> Vec<Match> {
    let heading =
        (0..cx.index).rev().take(MAX_LOOKAHEAD).find(|&before| cx.is(before, Sym::Procedure | Sym::Function));
    let Some(heading) = heading.filter(|_| cx.open_blocks(cx.index).is_empty()) else { return Vec::new() };
    let Some(end) = find_dedent(cx, cx.index, cx.indent(heading)) else { return Vec::new() };
    let [word_begin, word_end] = [Sym::Begin, Sym::End].map(|sym| cx.spell(sym));
    let starts_statement = |&line: &usize| {
        cx.starts_line(line) && cx.follows(line, Sym::Semicolon) && cx.indent(line) > cx.indent(heading)
    };
    let to_match = |first: usize| {
        let edits = [
            cx.insert_after(first - 1, cx.newline_with_indent(heading) + &word_begin),
            insert_end_before(cx, end, heading),
        ];
        let message = format!("a body of several statements stands between `{word_begin}` and `{word_end}`");
        Match::at(cx, first, message).with_fix(format!("inserted `{word_begin}` and `{word_end}`"), edits)
    };
    (heading + 1..=cx.index).filter(starts_statement).take(MAX_POSITIONS).map(to_match).collect()
}
