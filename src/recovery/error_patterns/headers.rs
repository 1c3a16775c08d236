//! Headers of loops and `if` statements that are incomplete or use C syntax.

use super::Match;
use super::indentation::{MAX_LOOKAHEAD, NEEDS_NO_SEPARATOR, enclose_body};
use crate::recovery::error_context::{ErrorContext, OPERAND_ENDS};
use crate::scan::Sym;

/// `while (n > 0) { ... }`, where the braces delimit a comment.
pub fn braces(cx: &ErrorContext<'_>) -> Option<Match> {
    let (gap, header) = (cx.gap_before(cx.index), cx.clause_start(cx.index));
    if !gap.trim_start().starts_with('{') || !gap.contains([';', '=']) || cx.index == 0 {
        return None;
    }
    let word = cx.spell(if cx.is(header, Sym::If) { Sym::Then } else { Sym::Do });
    let [begin, end] = [Sym::Begin, Sym::End].map(|sym| cx.spell(sym));
    let separator = if cx.is(cx.index, NEEDS_NO_SEPARATOR) { "" } else { ";" };
    let message = format!("expected `{word}`, but found braces, which make a comment");
    let matched = Match::new(cx.job.source.span_of(gap.trim()), message);
    let matched = matched.with_help(format!("statements are grouped by `{begin}` and `{end}`"));
    Some(matched.with_placeholder_fix([cx.insert_after(cx.index - 1, word + separator)]))
}

/// `do ... while n > 0`
pub fn do_while(cx: &ErrorContext<'_>) -> Option<Match> {
    let is_bare = |&word: &usize| {
        cx.is(word, Sym::While) && cx.clause_end(word).is_some_and(|end| !cx.is(end, Sym::Do))
    };
    let is_start = cx.is(cx.index, Sym::Do) && cx.clause_start(cx.index) == cx.index;
    let test = (cx.index..cx.tokens.len()).take(MAX_LOOKAHEAD).find(is_bare).filter(|_| is_start)?;
    let condition = test..cx.clause_end(test).unwrap_or(test + 1);
    let alternative = if cx.has_symbol(Sym::Repeat) {
        "`repeat` and `until`, with the opposite condition"
    } else {
        "`while` and `do`"
    };
    let message = format!("the language has no loop that starts with {}", cx.quote(cx.index));
    let matched = Match::at(cx, cx.index, message);
    Some(
        matched
            .with_help(format!("write {alternative}"))
            .with_placeholder_fix([cx.delete(cx.index..cx.index + 1), cx.delete(condition)]),
    )
}

/// `for (i = 0; i < 9; i++)`
pub fn c_style_for(cx: &ErrorContext<'_>) -> Option<Match> {
    let is_header = cx.is(cx.index, Sym::LeftParen) && cx.follows(cx.index, Sym::For);
    let closer = cx.outermost(cx.index..cx.line_end(cx.index)).nth(1).filter(|_| is_header)?;
    let header = cx.index - 1..closer + 1 + usize::from(cx.is(closer + 1, Sym::Do));
    let message = "a `for` loop is written as in `for i := 1 to 9 do`";
    Some(Match::new(cx.span_of(cx.index..closer + 1), message).with_placeholder_fix([cx.delete(header)]))
}

/// A header without its final keyword. The rule might otherwise skip many tokens to find it.
pub fn incomplete_header(cx: &ErrorContext<'_>) -> Option<Match> {
    let sym = cx.terminator_of(cx.find_open_construct()?);
    let is_header_end = (Sym::BEFORE_BODY | Sym::Of).contains(sym) && cx.follows(cx.index, OPERAND_ENDS);
    if !is_header_end || cx.is(cx.index, NEEDS_NO_SEPARATOR) || !cx.error.problem.class.is_grammatical() {
        return None;
    }
    let (word, space) = (cx.spell(sym), cx.space_before(cx.index));
    let body = if sym == Sym::Of { Vec::new() } else { enclose_body(cx, cx.index - 1) };
    let with_group = if body.is_empty() { "" } else { ", and grouped the statements under it" };
    let edits = std::iter::once(cx.insert_after(cx.index - 1, format!(" {word}{space}"))).chain(body);
    let message = format!("expected `{word}`, but found {}", cx.quote(cx.index));
    let matched = Match::new(cx.tokens[cx.index - 1].span.after(), message);
    Some(matched.with_fix(format!("inserted `{word}`{with_group}"), edits))
}
