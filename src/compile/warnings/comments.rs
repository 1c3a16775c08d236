//! Code that the compiler never reads, as it stands in a comment or after the end.

use super::Text;
use crate::diagnostic::{Diagnostic, common};
use crate::scan::{Sym, gap_before};
use crate::source::Span;

pub fn check(text: &Text<'_>) -> Vec<Diagnostic> {
    let mut warnings = Vec::from_iter(text_after_end(text));
    let has_comment = |&index: &usize| {
        let gap = gap_before(text.tokens, index).range();
        gap.len() > 1 && !text.source.text().as_bytes()[gap].trim_ascii_start().is_empty()
    };
    for index in (0..=text.compilation.reached).filter(has_comment) {
        for (earlier, (span, opener)) in comments(text, gap_before(text.tokens, index)).enumerate() {
            let body = (earlier == 0).then(|| as_body(text, index, span, opener)).flatten();
            warnings.extend(body.or_else(|| swallowing(text, span, opener)));
        }
    }
    warnings
}

/// The comments in a `gap` that may go over several lines, each with its opening sign.
fn comments<'a>(text: &'a Text<'_>, gap: Span) -> impl Iterator<Item = (Span, &'a str)> + 'a {
    let mut rest = &text.source[gap];
    let all = std::iter::from_fn(move || {
        rest = rest.trim_start();
        let (opener, closer) =
            text.compilation.spec().all_comments().find(|(opener, _)| rest.starts_with(opener))?;
        let comment;
        (comment, rest) = rest.split_at(opener.len() + rest[opener.len()..].find(closer)? + closer.len());
        Some((text.source.span_of(comment), opener, closer))
    });
    all.filter(|&(.., closer)| closer != "\n").map(|(span, opener, _)| (span, opener))
}

/// Prose has neither assignments nor calls that end in `;`.
fn is_code(text: &str) -> bool {
    text.contains(":=")
        || text.contains(");")
        || text.trim_end_matches(['}', ' ', '\t', '\r', '\n']).ends_with(')') && text.contains("write")
}

/// `while n > 0 do { n := n - 1 }`, as in C.
fn as_body(text: &Text<'_>, next: usize, comment: Span, opener: &str) -> Option<Diagnostic> {
    let is_after_head = Sym::BEFORE_BODY.contains(text.sym(next.wrapping_sub(1)));
    let inside = &text.source[comment];
    // A statement that follows at the depth of the head, or none at all, is not meant as the body.
    let is_body_indented = || {
        let head = text.source.indentation_at(text.tokens[next - 1].span.start);
        text.own_indentation(next).is_none_or(|own| own.len() > head.len())
            && !matches!(text.sym(next), Sym::Semicolon | Sym::End | Sym::Else)
    };
    (opener == "{" && is_after_head && is_code(inside) && text.sym(next) != Sym::Begin && !is_body_indented())
        .then(|| {
            Diagnostic::plain(common::COMMENT_AS_BODY, comment)
                .with_help("statements are grouped by `begin` and `end`")
        })
}

/// A comment that was never closed runs on to the end of the next.
fn swallowing(text: &Text<'_>, comment: Span, opener: &str) -> Option<Diagnostic> {
    let inside = &text.source[comment][opener.len()..];
    let (swallowed, _) = inside.split_once(opener)?;
    let (prose, later_lines) = swallowed.split_once('\n')?;
    // Code that is switched off on purpose starts as code, or on a line of its own.
    let is_note = prose.contains(char::is_alphabetic) && !is_code(prose) && !prose.contains(';');
    (is_note && is_code(later_lines)).then(|| {
        let second = text.source.span_of(&inside[swallowed.len()..][..opener.len()]);
        Diagnostic::plain(common::COMMENT_SWALLOWS_CODE, comment)
            .with_related(Some(second), "it ends only with this one")
    })
}

fn text_after_end(text: &Text<'_>) -> Option<Diagnostic> {
    let (last, diagnostics) = (text.compilation.reached, &text.compilation.diagnostics);
    let rest = text.tokens.get(last + 1..)?;
    let is_code = rest
        .iter()
        .any(|token| matches!(token.sym, Sym::Semicolon | Sym::Becomes | Sym::End | Sym::LeftParen));
    let is_reported = diagnostics.iter().any(|found| found.token >= last && found.span != Span::default());
    (is_code && !is_reported).then(|| {
        Diagnostic::plain(common::TEXT_AFTER_END, rest[0].span)
            .with_related(Some(text.tokens[last].span), "the program ends here")
    })
}
