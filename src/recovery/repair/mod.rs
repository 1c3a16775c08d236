//! The `repair` strategy, after Berkeley Pascal and Burke and Fisher.
//!
//! At an error that matches no error pattern, each candidate single-token edit is tested with a trial parse. Of the
//! edits that parse furthest, the cheapest is applied, and the search continues at the next error. An error that no
//! edit repairs is left to the dialect's follow sets.

mod candidates;
mod excerpt;
mod layout;
mod plausibility;
mod search;

use self::candidates::Lexemes;
use super::error_context::ErrorContext;
use super::repair_loop::{find_remaining_errors, repair_each_error};
use super::token_edit::{EditKind, SingleTokenEdit};
use super::trials::{RepairedError, TrialParser};
use super::{LanguageUsage, Strategy};
use crate::diagnostic::{Diagnostic, quote};
use crate::kit::{Job, Profile};
use crate::parse::{Policy, Reaction, Settings, Suppression};
use crate::scan::Scanned;

/// The total work of all trials, in tokens parsed.
const BUDGET: usize = 120_000_000;

pub struct Repair;

impl Strategy for Repair {
    /// Trials are ranked by their errors, so even the classic profile must suppress cascading errors and must not abort
    /// early.
    fn settings(&self, policy: Policy) -> Settings {
        let policy = Policy {
            is_original: false,
            suppression: Suppression::UntilProgress,
            end_is_fatal: false,
            note_skips: false,
            ..policy
        };
        Settings { policy, reaction: Reaction::LeaveToRules, waits_for_progress: false }
    }

    fn repair_tokens(&self, job: Job<'_>, scanned: &mut Scanned) -> Vec<Diagnostic> {
        let translation = job.translate(job.setup(&scanned.tokens, &scanned.lexicon));
        if !translation.parsed.diagnostics.iter().any(Diagnostic::is_error) {
            return Vec::new();
        }
        let usage = &LanguageUsage::new(job, &scanned.tokens, &translation.tables, &translation.uses);
        let lexemes = Lexemes::new(job, scanned, &translation, usage);
        let mut patterns_only = scanned.clone();
        let mut repairs =
            repair_each_error(job, scanned, (usage, BUDGET), |parser, cx| repair_error(parser, cx, &lexemes));

        // A wrong repair can cause new errors. Fall back to the follow sets if they give fewer.
        let count_errors = |scanned: &Scanned| {
            find_remaining_errors(job, scanned).iter().filter(|found| found.is_error()).count()
        };
        let remaining = count_errors(scanned);
        let is_confirmed = remaining == 0 && repairs.iter().all(|found| found.patch.is_some());
        if job.options.profile == Profile::Default && !is_confirmed && repairs.len() + remaining > 1 {
            let fixes = repair_each_error(job, &mut patterns_only, (usage, BUDGET), |_, _| None);
            if fixes.len() + count_errors(&patterns_only) < repairs.len() + remaining {
                (repairs, *scanned) = (fixes, patterns_only);
            }
        }
        for diagnostic in &mut repairs {
            if let Some(patch) = &diagnostic.patch {
                diagnostic.message = format!("{}; {}", diagnostic.message, patch.description);
            }
        }
        repairs
    }
}

/// The best edit is always applied, so that parsing can continue. It is offered as a patch only if it is plausible, or
/// in the classic profile, which offers every edit as Berkeley Pascal did.
fn repair_error(
    parser: &mut TrialParser<'_>,
    cx: &ErrorContext<'_>,
    lexemes: &Lexemes,
) -> Option<RepairedError> {
    let edit = search::find_best_edit(parser, lexemes, cx)?;
    let tokens = edit.apply(cx.tokens);
    let is_last = parser.parse(&tokens, parser.tolerated.len()).error.is_none();
    let is_offered =
        cx.job.options.profile == Profile::Classic || plausibility::is_plausible(cx, &edit, &tokens);
    let diagnostic = if is_offered { attach_patch(cx, &edit) } else { cx.reword_error() };
    Some(RepairedError { diagnostic, tokens, is_last })
}

/// Moves the diagnostic to the edit. If the edit is well before the error, it is the cause, and the error becomes a
/// related note.
fn attach_patch(cx: &ErrorContext<'_>, edit: &SingleTokenEdit<'_>) -> Diagnostic {
    let (mut error, patch) = (cx.reword_error(), edit.to_patch(cx.job.source, cx.tokens));
    let edited = if edit.kind == EditKind::Insert { patch.span } else { cx.tokens[edit.index].span };
    let is_near = edit.index + 1 >= cx.index || (error.span.start..=error.span.end).contains(&edited.start);
    if !is_near {
        let (found, expected) =
            (cx.quote(edit.index), edit.lexeme.map(|lexeme| quote(&lexeme.text)).unwrap_or_default());
        let cause = match edit.kind {
            EditKind::Insert => format!("expected {expected} here"),
            EditKind::Delete => format!("this {found} is one too many"),
            EditKind::Replace => format!("expected {expected}, but found {found}"),
        };
        error.related = vec![(error.span, std::mem::replace(&mut error.message, cause))];
    }
    Diagnostic { span: edited, mark: edited.end, help: None, patch: Some(patch), ..error }
}
