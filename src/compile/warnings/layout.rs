//! Statements that do not belong where they seem to.

use super::Text;
use crate::diagnostic::{Diagnostic, common, quote};
use crate::scan::{Sym, gap_before};

pub fn check(text: &Text<'_>) -> Vec<Diagnostic> {
    let by_statement = |statement: usize| {
        empty_body(text, statement)
            .or_else(|| outside_body(text, statement))
            .or_else(|| dangling_else(text, statement))
    };
    (0..text.statements.len()).filter_map(by_statement).collect()
}

/// Tabs and blanks cannot be compared, so one must start with the other.
fn is_deeper(inner: &str, outer: &str) -> bool {
    inner.len() > outer.len() && inner.starts_with(outer)
}

/// The token after a statement.
fn follower(text: &Text<'_>, statement: usize) -> usize {
    text.extents[statement].end
}

/// `while n > 0 do;`
fn empty_body(text: &Text<'_>, statement: usize) -> Option<Diagnostic> {
    let (first, semicolon) = (text.first_token(statement), follower(text, statement));
    let is_innermost =
        statement == 0 || text.statements[statement - 1].span.end != text.statements[statement].span.end;
    let is_empty = Sym::BEFORE_BODY.contains(text.sym(semicolon.checked_sub(1)?))
        && text.sym(semicolon) == Sym::Semicolon;
    if !is_innermost || !is_empty {
        return None;
    }
    // A condition with a call in it may do all the work, so there only the layout can tell.
    let has_call = text.compilation.generated.orders[text.statements[statement].orders.clone()]
        .iter()
        .any(|order| order.is_call());
    let between = &text.source[gap_before(text.tokens, semicolon)];
    if text.sym(semicolon - 1) == Sym::Do && !between.trim().is_empty() && !has_call {
        let message = "this loop's whole body is a comment, so it does nothing".to_owned();
        return Some(Diagnostic::new(common::COMMENT_AS_BODY, text.source.span_of(between.trim()), message));
    }
    // Otherwise a comment or a line of its own shows that the author knows.
    if !between.trim_matches([' ', '\t']).is_empty()
        || matches!(text.sym(semicolon + 1), Sym::End | Sym::Until)
    {
        return None;
    }
    let head = text.source.indentation_at(text.tokens[first].span.start);
    let seems_body = text.sym(semicolon + 1) == Sym::Begin
        || text.own_indentation(semicolon + 1).is_none_or(|next| is_deeper(next, head));
    (seems_body || !has_call && text.sym(semicolon - 1) != Sym::Else).then(|| {
        let word = quote(&text.source[text.tokens[semicolon - 1].span]);
        let message =
            format!("this `;` makes the statement after {word} empty, so what follows does not belong to it");
        Diagnostic::new(common::EMPTY_BODY, text.tokens[semicolon].span, message).with_help("remove the `;`")
    })
}

/// The statement after a `body` is indented as if it were a part of it.
fn outside_body(text: &Text<'_>, body: usize) -> Option<Diagnostic> {
    let (owner, first, next) = (text.parents[body]?, text.first_token(body), follower(text, body) + 1);
    let is_only_statement =
        Sym::BEFORE_BODY.contains(text.sym(first.checked_sub(1)?)) && text.sym(first) != Sym::Begin;
    let has_next = text.sym(next - 1) == Sym::Semicolon
        && !matches!(text.sym(next), Sym::End | Sym::Until | Sym::EndOfFile);
    if !is_only_statement || !has_next || follower(text, owner) != next - 1 {
        return None;
    }
    let (head, inner) =
        (text.source.indentation_at(text.tokens[first - 1].span.start), text.own_indentation(first)?);
    let mut around = std::iter::successors(Some(owner), |&statement| text.parents[statement]);
    let list = is_deeper(inner, head).then(|| around.find(|&outer| follower(text, outer) >= next))?;
    let line = |token: usize| text.source.line_of(text.tokens[token].span.start);
    let seems_inside = text.own_indentation(next) == Some(inner) || line(next) == line(first);
    // The list that they stand in may start at that depth too, or on the head's own line, as Wirth writes it.
    let is_in_line = list.map(|list| text.first_token(list)).is_some_and(|opener| {
        line(opener) == line(first - 1) || text.own_indentation(opener + 1) == Some(inner)
    });
    // A procedure may end with the body, and the next block follow.
    let starts_next_block = list.is_none() && text.sym(next) == Sym::Begin;
    let is_misleading = seems_inside && !is_in_line && !starts_next_block;
    is_misleading.then(|| {
        let word = text.tokens[first - 1].span;
        let message = format!(
            "this is indented as if it belonged to the {} above, but that takes only one statement",
            quote(&text.source[word])
        );
        Diagnostic::new(common::MISLEADING_INDENTATION, text.tokens[next].span, message)
            .with_related(Some(word), "only the next statement belongs to this")
            .with_help("put both between `begin` and `end`, or indent this one less")
    })
}

/// An `else` before a `branch` stands under an outer `if`, but belongs to the inner one.
fn dangling_else(text: &Text<'_>, branch: usize) -> Option<Diagnostic> {
    let (word, inner) = (text.first_token(branch).checked_sub(1)?, text.parents[branch]?);
    let indentation = text.own_indentation(word).filter(|_| text.sym(word) == Sym::Else)?;
    let inner_if = text.first_token(inner);
    if text.sym(inner_if) != Sym::If
        || !is_deeper(text.own_indentation(inner_if)?, indentation)
        || text.sym(inner_if - 1) == Sym::Else
    {
        return None;
    }
    let ends_with_it = |&outer: &usize| text.statements[outer].span.end == text.statements[inner].span.end;
    let around =
        std::iter::successors(text.parents[inner], |&outer| text.parents[outer]).take_while(ends_with_it);
    let is_aligned = |&first: &usize| {
        text.sym(first) == Sym::If && text.source.indentation_at(text.tokens[first].span.start) == indentation
    };
    around.map(|outer| text.first_token(outer)).find(is_aligned)?;
    let message = "this `else` lines up with an outer `if`, but belongs to the nearest one".to_owned();
    let warning = Diagnostic::new(common::MISLEADING_INDENTATION, text.tokens[word].span, message);
    Some(
        warning
            .with_related(Some(text.tokens[inner_if].span), "it belongs to this")
            .with_help("put the inner `if` between `begin` and `end`"),
    )
}
