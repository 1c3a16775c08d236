//! Branches with several statements, and `else` without `if`.

use super::Match;
use super::indentation::{
    MAX_POSITIONS, enclose_body, enclose_in_block, find_dedent, preceding_in_block, statement_indent,
};
use crate::recovery::error_context::ErrorContext;
use crate::scan::Sym;

/// An `else` without a matching `if`.
pub fn stray_else(cx: &ErrorContext<'_>) -> Vec<Match> {
    let Some(index) = [cx.index, cx.index + 1].into_iter().find(|&next| cx.is(next, Sym::Else)) else {
        return Vec::new();
    };
    let [word_if, word_else, begin, end] =
        [Sym::If, Sym::Else, Sym::Begin, Sym::End].map(|sym| cx.spell(sym));
    let (span, mut matches) = (cx.tokens[index].span, Vec::new());
    let branches = find_branches_before(cx, index);
    let is_aligned =
        |&&branch: &&usize| cx.starts_line(index) && statement_indent(cx, branch) == cx.indent(index);
    let owner = branches.iter().find(is_aligned).or(branches.first()).copied();
    let has_several_statements = |then: usize| {
        preceding_in_block(cx, index)
            .any(|inner| inner > then && inner + 1 < index && cx.is(inner, Sym::Semicolon))
    };
    // Without the `;`, the `else` would bind to the nearest `if`, which may not be the one that it is aligned with.
    let is_for_outer_if =
        branches.first().is_some_and(|&nearest| cx.is(nearest, Sym::Then) && Some(nearest) != owner);
    if cx.follows(index, Sym::Semicolon) && !owner.is_some_and(has_several_statements) && !is_for_outer_if {
        let matched = Match::at(cx, index - 1, format!("no `;` may stand before `{word_else}`"));
        let matched = matched.with_help(format!("a `;` ends the whole `{word_if}` statement, so remove it"));
        matches.push(matched.with_fix("deleted `;`", [cx.replace_one(index - 1, "")]));
    }
    let matched = match owner {
        Some(then) if cx.is(then, Sym::Then) && cx.is(then + 1, Sym::Semicolon) => {
            let message = format!("no `;` may stand after {}", cx.quote(then));
            Match::at(cx, then + 1, message)
                .with_help(format!("it ends the whole `{word_if}` statement, so remove it"))
                .with_fix("deleted `;`", [cx.replace_one(then + 1, "")])
        }
        Some(then) if cx.is(then, Sym::Then) => {
            let separator =
                if cx.starts_line(index) { cx.newline_with_indent(index) } else { " ".to_owned() };
            let edits = [
                cx.insert_after(then, format!(" {begin}")),
                cx.insert_before(index, end.clone() + &separator),
            ];
            let edits = edits.into_iter().chain(enclose_body(cx, index));
            let message = if has_several_statements(then) {
                format!("only one statement may stand between {} and `{word_else}`", cx.quote(then))
            } else {
                format!("a `;` cannot give this `{word_else}` to the outer `{word_if}`")
            };
            Match::new(span, message)
                .with_help(format!("put the branch between `{begin}` and `{end}`"))
                .with_related(cx.tokens[then].span, "the branch starts here")
                .with_fix(format!("inserted `{begin}` and `{end}`"), edits)
        }
        Some(other) => Match::new(span, format!("this is a second `{word_else}` for one `{word_if}`"))
            .with_related(cx.tokens[other].span, "the first is here")
            .with_help(format!("a further branch starts with `{word_else} {word_if}` and a condition"))
            .with_placeholder_fix([cx.replace_one(index, ";")]),
        None => return matches,
    };
    matches.push(matched);
    matches
}

/// Returns each `then`, and each `else` not followed by `if`, before `index` in the same block.
fn find_branches_before(cx: &ErrorContext<'_>, index: usize) -> Vec<usize> {
    let is_branch =
        |&before: &usize| cx.is(before, Sym::Then) || cx.is(before, Sym::Else) && !cx.is(before + 1, Sym::If);
    preceding_in_block(cx, index).filter(is_branch).take(MAX_POSITIONS).collect()
}

/// A second statement under a `case` label.
pub fn case_arm_without_block(cx: &ErrorContext<'_>) -> Option<Match> {
    let second = cx.clause_start(cx.index);
    if !cx.starts_line(second) || !cx.is(*cx.open_blocks(second).last()?, Sym::Case) {
        return None;
    }
    let label = preceding_in_block(cx, second)
        .find(|&line| cx.starts_line(line) && cx.indent(line) < cx.indent(second))?;
    let colon = cx.find_next(label, Sym::Colon).filter(|&colon| colon < cx.line_end(label))?;
    let [begin, end] = [Sym::Begin, Sym::End].map(|sym| cx.spell(sym));
    let edits = enclose_in_block(cx, colon, find_dedent(cx, second, cx.indent(label))?, label);
    let matched = Match::at(cx, second, "only one statement may stand after a `case` label")
        .with_help(format!("put several between `{begin}` and `{end}`"));
    Some(matched.with_fix(format!("inserted `{begin}` and `{end}`"), edits))
}
