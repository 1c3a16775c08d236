//! Visits a program's errors in source order, and edits the tokens at each to prevent cascading errors.

use super::error_context::ErrorContext;
use super::suggestions::{self, Suggester};
use super::trials::{RepairedError, TrialParser};
use super::{LanguageUsage, error_patterns};
use crate::diagnostic::{Diagnostic, common};
use crate::kit::{Job, Translation};
use crate::scan::Scanned;

/// The maximum number of errors to visit.
const MAX_ERRORS: usize = 300;

/// Edits the tokens in place, and returns a diagnostic for each edit. Calls `search` unless an error pattern's fix
/// removes all remaining errors.
pub fn repair_each_error(
    job: Job<'_>,
    scanned: &mut Scanned,
    (usage, budget): (&LanguageUsage, usize),
    mut search: impl FnMut(&mut TrialParser<'_>, &ErrorContext<'_>) -> Option<RepairedError>,
) -> Vec<Diagnostic> {
    let Scanned { tokens, lexicon, .. } = scanned;
    let (mut parser, mut diagnostics) = (TrialParser::new(job, lexicon, usage, budget), Vec::new());
    let mut suppressed_lines = 0..0;
    for _ in 0..MAX_ERRORS {
        let Some(mut error) = parser.next_error(tokens) else { break };
        // An edit could make an unsupported feature parse, but would change its meaning.
        let (suggester, line) = (Suggester { job, tokens, usage }, job.source.line_of(error.span.start));
        if !suppressed_lines.contains(&line) {
            suppressed_lines = suggester.explain_unsupported_feature(&mut error).unwrap_or(suppressed_lines);
        }
        let cx = ErrorContext { job, tokens, usage, error: &error, index: error.token };
        parser.exempt_undeclared_names(&cx);
        let is_repairable = !suppressed_lines.contains(&line) && error.problem != common::EXTENSION_OFF;
        let found = is_repairable.then(|| match error_patterns::find_best_match(&mut parser, &cx) {
            Some(fix) if fix.is_last => Some(fix),
            fix => search(&mut parser, &cx)
                .filter(|edit| fix.is_none() || edit.is_last && edit.diagnostic.patch.is_some())
                .or(fix),
        });
        match found.flatten() {
            Some(found) => {
                diagnostics.push(Diagnostic { is_repaired: true, ..found.diagnostic });
                *tokens = found.tokens;
            }
            None => parser.tolerated.push(tokens[error.token].span),
        }
    }
    diagnostics
}

/// Returns the diagnostics of `parse`, a parse of the unedited tokens, with one error for each matched error pattern.
///
/// A pattern's cascading errors are those that disappear when its fix is applied to a copy of the tokens.
pub fn diagnose(job: Job<'_>, scanned: &Scanned, parse: &mut Translation) -> Vec<Diagnostic> {
    const BUDGET: usize = 4_000_000;
    let (mut fixed, usage) =
        (scanned.clone(), LanguageUsage::new(job, &scanned.tokens, &parse.tables, &parse.uses));
    let fixes = repair_each_error(job, &mut fixed, (&usage, BUDGET), |_, _| None);
    if fixes.is_empty() {
        return suggestions::improve_diagnostics(job, scanned, parse);
    }
    let others = find_remaining_errors(job, &fixed).into_iter().map(|other| {
        let start = fixed.tokens[other.token].span.start;
        Diagnostic { token: scanned.tokens.partition_point(|token| token.span.start < start), ..other }
    });
    let fixes = fixes.into_iter().map(|fix| Diagnostic { patch: None, is_repaired: false, ..fix });
    let mut all: Vec<_> = fixes.chain(others).collect();
    all.sort_by_key(|diagnostic| diagnostic.mark);
    all
}

pub fn find_remaining_errors(job: Job<'_>, scanned: &Scanned) -> Vec<Diagnostic> {
    let mut parse = job.translate(job.setup(&scanned.tokens, &scanned.lexicon));
    suggestions::improve_diagnostics(job, scanned, &mut parse)
}
