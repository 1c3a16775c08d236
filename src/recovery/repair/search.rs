//! Searches for the best single-token edit for one error.

use std::cmp::Reverse;

use super::candidates::{Candidates, Lexemes};
use super::excerpt::Excerpt;
use super::layout;
use super::plausibility::corrects_typo;
use crate::diagnostic::{Class, Diagnostic};
use crate::kit::Profile;
use crate::recovery::error_context::ErrorContext;
use crate::recovery::token_edit::{EditKind, SingleTokenEdit};
use crate::recovery::trials::TrialParser;
use crate::scan::{Sym, Token};

/// The minimum number of tokens that must parse after a syntax error for an edit to count as a repair.
const MIN_PROGRESS: usize = 3;

/// The progress of an edit that leaves no error.
const ERROR_FREE: usize = usize::MAX;

pub(super) fn find_best_edit<'w>(
    parser: &mut TrialParser<'_>,
    lexemes: &'w Lexemes,
    cx: &ErrorContext<'_>,
) -> Option<SingleTokenEdit<'w>> {
    let (ErrorContext { tokens, error, .. }, tolerated) = (*cx, &parser.tolerated);
    // An edit that removed a tolerated error would shift the error count, and make this error appear repaired.
    let (earliest, tolerated) = (tolerated.last().map_or(0, |span| span.end + 1), tolerated.len());
    let excerpt = Excerpt::new(parser, tokens, error, tolerated);
    let error = &Diagnostic { token: excerpt.error, ..error.clone() };
    let candidates =
        Candidates { source: parser.job.source, lexemes, tokens: &excerpt.tokens, error, earliest };
    let is_semantic = matches!(error.problem.class, Class::Name | Class::Type);
    let mut search =
        Search { parser, excerpt: &excerpt, best_edits: Vec::new(), progress: 0, baseline: None, cx };

    // The parser continues past a name or type error without any edit. That progress is the minimum for an edit.
    search.progress = if is_semantic {
        search.measure_progress(None, 1).max(error.token + 1)
    } else {
        error.token + MIN_PROGRESS
    };
    // An error that an extension would avoid is treated as a syntax error, whatever its class.
    let is_conservative =
        is_semantic && error.extension.is_none() && cx.job.options.profile == Profile::Default;
    let is_undeclared =
        error.problem.class == Class::Name && cx.is(cx.index, Sym::Ident) && !cx.is_declared(cx.index);
    search.baseline = is_conservative.then_some(if is_undeclared { ERROR_FREE } else { search.progress });
    search.try_edits(&candidates, candidates.near());
    if is_semantic {
        // Changing a declaration's type would hide the errors at all uses of that name.
        let mut edits = candidates.declarations();
        edits.retain(|edit| !is_conservative || search.corrects_typo(edit));
        search.try_edits(&candidates, edits);
    }
    if !search.has_error_free_edit() {
        search.try_edits(&candidates, candidates.in_statement());
    }
    if !search.has_error_free_edit() {
        search.try_edits(&candidates, candidates.standard_names());
    }
    if !search.has_error_free_edit() || search.needs_layout_check() {
        search.try_edits(&candidates, candidates.delimiters());
    }
    search.select_best(tokens, tolerated)
}

struct Search<'s, 't, 'w> {
    parser: &'s mut TrialParser<'t>,
    excerpt: &'s Excerpt,
    /// The edits with the most progress so far, each with its cost.
    best_edits: Vec<(usize, SingleTokenEdit<'w>)>,
    progress: usize,
    /// The progress past a name or type error without an edit. An edit must exceed it, unless it corrects a typo.
    baseline: Option<usize>,
    cx: &'s ErrorContext<'s>,
}

impl<'w> Search<'_, '_, 'w> {
    fn try_edits(&mut self, candidates: &Candidates<'_, 'w>, edits: Vec<SingleTokenEdit<'w>>) {
        let allowed = edits.into_iter().filter(|edit| candidates.is_allowed(edit));
        let mut costed: Vec<_> = allowed.map(|edit| (candidates.cost(&edit), edit)).collect();
        costed.sort_by_key(|&(cost, _)| cost);
        for (cost, edit) in costed {
            // No edit can beat an error-free one on progress, so a costlier edit can win only on indentation.
            let is_dominated =
                self.has_error_free_edit() && self.best_edits.iter().any(|&(best, _)| best <= cost);
            if self.parser.is_exhausted() || is_dominated && !self.changes_delimiter(&edit) {
                continue;
            }
            let baseline = self.baseline.filter(|_| !self.corrects_typo(&edit));
            if baseline == Some(ERROR_FREE) {
                continue;
            }
            let progress = self.measure_progress(Some(&edit), 0);
            if baseline == Some(progress) {
                continue;
            }
            if progress > self.progress {
                self.progress = progress;
                self.best_edits.clear();
            }
            if progress == self.progress {
                self.best_edits.push((cost, edit));
            }
        }
    }

    /// Returns how far the excerpt parses, as an index into its unedited tokens.
    fn measure_progress(&mut self, edit: Option<&SingleTokenEdit<'_>>, extra_errors: usize) -> usize {
        let edited =
            edit.map_or_else(|| self.excerpt.tokens.clone(), |edit| edit.apply(&self.excerpt.tokens));
        let trial = self.parser.parse(&edited, self.excerpt.tolerated + extra_errors);
        if edit.is_some_and(|edit| trial.new_extension_uses.iter().any(|found| edit.introduces(found))) {
            return 0;
        }
        // A premature period ends the program without an error, but leaves the remaining tokens unparsed.
        if trial.error.is_none() && trial.reached + 2 >= edited.len() {
            return ERROR_FREE;
        }
        let reached = edit.map_or(trial.reached, |edit| edit.original_index(trial.reached));
        // A name or lexical error just after this error is independent of it, and does not count against the edit.
        let is_independent_error = reached > self.excerpt.error
            && trial.error.is_some_and(|error| matches!(error.problem.class, Class::Name | Class::Lexical));
        reached
            .max(if is_independent_error { self.excerpt.error + MIN_PROGRESS } else { 0 })
            .min(self.excerpt.horizon)
    }

    fn corrects_typo(&self, edit: &SingleTokenEdit<'_>) -> bool {
        corrects_typo(self.cx, &SingleTokenEdit { index: self.excerpt.index_in_whole(edit.index), ..*edit })
    }

    fn has_error_free_edit(&self) -> bool {
        self.progress == ERROR_FREE && !self.best_edits.is_empty()
    }

    fn changes_delimiter(&self, edit: &SingleTokenEdit<'_>) -> bool {
        let removed = (edit.kind != EditKind::Insert).then(|| self.excerpt.tokens[edit.index].sym);
        let added = edit.lexeme.map(|lexeme| lexeme.token.sym);
        removed.into_iter().chain(added).any(|sym| layout::DELIMITERS.contains(sym))
    }

    /// Whether a best edit changes a block delimiter, for which another position may match the indentation better.
    fn needs_layout_check(&self) -> bool {
        self.best_edits.iter().any(|(_, edit)| self.changes_delimiter(edit))
    }

    /// Ranks the best edits by indentation conflicts and then by cost. Trials on the whole program decide among the top
    /// ones.
    fn select_best(mut self, tokens: &[Token], tolerated: usize) -> Option<SingleTokenEdit<'w>> {
        const FINAL_ROUND_TOKENS: usize = 200_000;
        const MAX_FINALISTS: usize = 24;
        let checks_layout = self.needs_layout_check();
        let mut ranked = Vec::new();
        for (cost, edit) in std::mem::take(&mut self.best_edits) {
            let edited = edit.apply(&self.excerpt.tokens);
            let conflicts =
                if checks_layout { layout::count_conflicts(self.parser.job.source, &edited) } else { 0 };
            let index = self.excerpt.index_in_whole(edit.index);
            ranked.push(((conflicts, cost), SingleTokenEdit { index, ..edit }));
        }
        ranked.sort_by_key(|&(rank, _)| rank);
        let finalists = (FINAL_ROUND_TOKENS / tokens.len()).clamp(3, MAX_FINALISTS);
        ranked.truncate(if self.progress == ERROR_FREE { 1 } else { finalists });
        if ranked.len() < 2 {
            return ranked.pop().map(|(_, edit)| edit);
        }
        // A truncated excerpt means a long program, which is parsed only to its next error. Others are parsed to the
        // end.
        let extra_errors = if self.excerpt.horizon < self.excerpt.tokens.len() { 0 } else { 20 };
        ranked.into_iter().map(|(_, edit)| edit).min_by_key(|edit| {
            let trial = self.parser.parse(&edit.apply(tokens), tolerated + extra_errors);
            (trial.errors, Reverse(edit.original_index(trial.reached)))
        })
    }
}
