//! Patterns of common errors, each with a specific message and a fix.
//!
//! A matcher sees only tokens, so it works for every dialect. It may overapproximate: a pattern matches only if the
//! program parses past the error once its fix is applied.

mod blocks;
mod branches;
mod declarations;
mod expressions;
mod foreign_syntax;
mod headers;
mod indentation;
mod keywords;
mod literals;

use self::Matcher::{Many, One};
use super::error_context::ErrorContext;
use super::token_edit::{TokenEdit, apply_edits, can_apply, make_patch};
use super::trials::{RepairedError, TrialParser};
use crate::diagnostic::Diagnostic;
use crate::scan::{Lexicon, Sym, Token, scan};
use crate::source::{Source, Span};

/// A function named after the error that it detects. It proposes at most one match, or several alternatives.
enum Matcher {
    One(fn(&ErrorContext<'_>) -> Option<Match>),
    Many(fn(&ErrorContext<'_>) -> Vec<Match>),
}

/// In order of priority, which breaks ties between fixes that parse equally far.
const MATCHERS: &[Matcher] = &[
    One(literals::apostrophe),
    One(literals::unclosed_string),
    One(literals::double_quotes),
    One(literals::decimal_point),
    Many(declarations::type_before_names),
    Many(foreign_syntax::foreign_keyword),
    Many(foreign_syntax::foreign_name),
    Many(foreign_syntax::foreign_punctuation),
    Many(keywords::split_token),
    Many(keywords::misspelled_keyword),
    Many(declarations::among_statements),
    One(declarations::duplicate_name),
    Many(keywords::missing_keyword),
    One(keywords::keyword_as_name),
    One(keywords::invalid_name),
    One(expressions::becomes_in_condition),
    Many(expressions::unparenthesized_comparisons),
    Many(expressions::wrong_brackets),
    One(expressions::real_division),
    One(expressions::second_argument),
    One(expressions::missing_times),
    One(expressions::compound_assignment),
    One(expressions::expression_as_target),
    One(expressions::arguments_without_parentheses),
    One(headers::braces),
    One(headers::do_while),
    One(headers::c_style_for),
    One(headers::incomplete_header),
    Many(branches::stray_else),
    One(branches::case_arm_without_block),
    Many(blocks::missing_end),
    Many(blocks::missing_begin),
    Many(blocks::extra_end),
    Many(blocks::body_without_block),
];

/// Returns the match whose fix lets the parser advance furthest.
pub fn find_best_match(parser: &mut TrialParser<'_>, cx: &ErrorContext<'_>) -> Option<RepairedError> {
    const MIN_PROGRESS: usize = 3;
    let start_of = |index: usize| cx.tokens[index.min(cx.tokens.len() - 1)].span.start;
    let mut furthest = start_of(cx.index + MIN_PROGRESS).saturating_sub(1).max(start_of(cx.index));
    let mut best = None;
    // An error that an extension would avoid already names its cause.
    let matches =
        MATCHERS.iter().filter(|_| cx.error.extension.is_none()).flat_map(|matcher| match matcher {
            One(find) => Vec::from_iter(find(cx)),
            Many(find) => find(cx),
        });
    for matched in matches.filter(|matched| can_apply(&matched.edits, cx.tokens)) {
        if parser.is_exhausted() || furthest == u32::MAX {
            break;
        }
        let tokens = apply_edits(&matched.edits, cx.tokens, |text| tokenize(text, cx, parser.lexicon));
        let trial = parser.parse(&tokens, parser.tolerated.len());
        let stop = tokens[trial.reached].span;
        let is_last = trial.error.is_none() && stop.start >= start_of(cx.index);
        let progress = if is_last { u32::MAX } else { stop.start };
        if progress > furthest && trial.last_tolerated == parser.tolerated.last().copied() {
            let new_uses = trial.new_extension_uses.iter().map(|found| tokens[found.token].span);
            let diagnostic = matched.into_diagnostic(cx, new_uses);
            (furthest, best) = (progress, Some(RepairedError { diagnostic, tokens, is_last }));
        }
    }
    best
}

/// Scans `text`, and interns its names and literals in the program's `lexicon`.
fn tokenize(text: &str, cx: &ErrorContext<'_>, lexicon: &mut Lexicon) -> Vec<Token> {
    let scanned = scan(&Source::new("", text), cx.job.spec(), &[]);
    let tokens = scanned.tokens.iter().filter(|token| token.sym != Sym::EndOfFile);
    tokens.map(|token| lexicon.adopt(token, &scanned.lexicon)).collect()
}

/// A candidate match of an error pattern: its diagnostic and its fix.
#[derive(Clone, Default)]
struct Match {
    span: Span,
    message: String,
    help: Option<String>,
    related: Vec<(Span, String)>,
    /// The fix, in source order.
    edits: Vec<TokenEdit>,
    /// The description of the fix, if it may be offered as a patch.
    description: Option<String>,
}

impl Match {
    fn new(span: Span, message: impl Into<String>) -> Match {
        Match { span, message: message.into(), ..Match::default() }
    }

    fn at(cx: &ErrorContext<'_>, index: usize, message: impl Into<String>) -> Match {
        Match::new(cx.tokens[index].span, message)
    }

    /// Keeps the parser's own message.
    fn from_error(cx: &ErrorContext<'_>) -> Match {
        Match { related: cx.error.related.clone(), ..Match::new(cx.error.span, &cx.error.message) }
    }

    fn with_help(self, help: impl Into<String>) -> Match {
        Match { help: Some(help.into()), ..self }
    }

    fn with_related(self, span: Span, label: impl Into<String>) -> Match {
        Match { related: vec![(span, label.into())], ..self }
    }

    /// Adds a fix that gives the intended program, and is offered as a patch.
    fn with_fix(self, description: impl Into<String>, edits: impl IntoIterator<Item = TokenEdit>) -> Match {
        Match { description: Some(description.into()), ..self.with_placeholder_fix(edits) }
    }

    /// Adds a fix that only lets parsing continue, and is never offered.
    fn with_placeholder_fix(self, edits: impl IntoIterator<Item = TokenEdit>) -> Match {
        Match { edits: Vec::from_iter(edits), ..self }
    }

    fn offered_if(self, is_intended: bool) -> Match {
        Match { description: self.description.filter(|_| is_intended), ..self }
    }

    /// Omits the patch if an edited line has one of `new_uses`, the uses of extensions that are new to the program.
    fn into_diagnostic(self, cx: &ErrorContext<'_>, mut new_uses: impl Iterator<Item = Span>) -> Diagnostic {
        let (Match { span, message, help, related, edits, description }, source) = (self, cx.job.source);
        let is_on_edited_line =
            |token: Span| edits.iter().any(|edit| source.line_of(edit.span.end) == source.line_of(token.end));
        let description = description.filter(|_| !new_uses.any(is_on_edited_line));
        let patch = description.map(|description| make_patch(edits, description, source));
        Diagnostic { span, mark: span.end, message, help, related, patch, ..cx.error.clone() }
    }
}
