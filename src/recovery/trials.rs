//! Trial parses of edited tokens, under a shared work budget.

use super::LanguageUsage;
use super::error_context::ErrorContext;
use crate::diagnostic::Diagnostic;
use crate::kit::{Job, Translation, Use};
use crate::parse::{Exemption, Setup};
use crate::scan::{Lexicon, Name, Token};
use crate::source::Span;

pub struct TrialParser<'a> {
    pub job: Job<'a>,
    pub lexicon: &'a mut Lexicon,
    usage: &'a LanguageUsage,
    /// The token span of each earlier error that was not repaired.
    pub tolerated: Vec<Span>,
    exemption: Option<Exemption<'a>>,
    /// The remaining work for all trials, in tokens parsed. A count, unlike a timeout, gives reproducible results.
    budget: usize,
}

pub struct TrialResult {
    /// The first error after the tolerated ones.
    pub error: Option<Diagnostic>,
    /// The index of the token at which the compiler stopped.
    pub reached: usize,
    pub errors: usize,
    /// The token span of the last tolerated error. It changes if the edit removes an earlier error.
    pub last_tolerated: Option<Span>,
    /// Uses of extensions that the unedited program does not use.
    pub new_extension_uses: Vec<Use>,
}

/// An error's diagnostic, and the tokens after the edit that repairs it.
pub struct RepairedError {
    pub diagnostic: Diagnostic,
    pub tokens: Vec<Token>,
    /// Whether the edited tokens have no further error.
    pub is_last: bool,
}

impl<'a> TrialParser<'a> {
    pub fn new(job: Job<'a>, lexicon: &'a mut Lexicon, usage: &'a LanguageUsage, budget: usize) -> Self {
        TrialParser { job, lexicon, usage, tolerated: Vec::new(), exemption: None, budget }
    }

    pub fn is_exhausted(&self) -> bool {
        self.budget == 0
    }

    /// Returns the first error that is not tolerated, unless it is fatal or the budget is exhausted.
    pub fn next_error(&mut self, tokens: &[Token]) -> Option<Diagnostic> {
        self.exemption = None;
        let error = self.parse(tokens, self.tolerated.len()).error;
        error.filter(|error| !error.problem.fatal && !self.is_exhausted())
    }

    /// Ignores undeclared names after an error in a body. No edit of a statement can declare them, so they must not
    /// count against the edit.
    pub fn exempt_undeclared_names(&mut self, cx: &ErrorContext<'_>) {
        let token = cx.tokens[cx.index];
        self.exemption = cx.body_start().map(|_| Exemption {
            from: token.span.end,
            declared: &self.usage.declared,
            except: token.name().unwrap_or(Name::BLANK),
        });
    }

    pub fn parse(&mut self, tokens: &[Token], tolerated: usize) -> TrialResult {
        let Translation { parsed, uses: mut new_extension_uses, .. } =
            self.translate(tokens, tolerated, false);
        new_extension_uses.retain(|found| !self.usage.has_extension(found.extension));
        let mut errors: Vec<_> = parsed.diagnostics.into_iter().filter(Diagnostic::is_error).collect();
        let last_tolerated = errors.get(tolerated.wrapping_sub(1)).map(|last| tokens[last.token].span);
        let count = errors.len();
        let error = (count > tolerated).then(|| errors.swap_remove(tolerated));
        let reached = error.as_ref().map_or(parsed.reached, |error| error.token);
        TrialResult { error, reached, errors: count, last_tolerated, new_extension_uses }
    }

    pub fn translate(&mut self, tokens: &[Token], tolerated: usize, logged: bool) -> Translation {
        const STARTUP_COST: usize = 60;
        let defaults = self.job.setup(tokens, self.lexicon);
        let setup =
            Setup { tolerated_errors: Some(tolerated), exemption: self.exemption, logged, ..defaults };
        let translation = self.job.translate(setup);
        let cost =
            translation.parsed.reached + STARTUP_COST + (tokens.len() + self.lexicon.name_count()) / 32;
        self.budget = self.budget.saturating_sub(cost);
        translation
    }
}
