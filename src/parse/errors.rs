//! Recording errors, suppressing cascading errors, and applying the strategy's reaction.

use super::{Event, Exemption, Parser, Reaction, Suppression};
use crate::diagnostic::{Class, Diagnostic, Problem, Remark, Severity, common, quote};
use crate::limits::{DIAGNOSTICS_RECORDED, DIAGNOSTICS_SHOWN};
use crate::scan::{LexicalError, Name, Sym, TokenSet};
use crate::source::Span;

/// The state that distinguishes a new error from a cascading one.
#[derive(Default)]
pub(super) struct ErrorState {
    count: usize,
    /// How many of those errors only report a disabled extension.
    disabled_extension_count: usize,
    last_mark: Option<u32>,
    /// No token has been consumed since the last syntax error.
    pub awaits_progress: bool,
    /// The current statement has a syntax error, so its types are unreliable.
    pub statement_has_error: bool,
    /// The current token is a string without its closing quote, so consuming it is not progress.
    pub in_unclosed_string: bool,
    /// The extension that would avoid the next error.
    pending_extension: Option<&'static str>,
}

impl Parser<'_> {
    /// Reports `problem` at the current token.
    pub fn error(&mut self, problem: &'static Problem) -> Remark<'_> {
        self.error_expecting(TokenSet::empty(), problem)
    }

    /// Like [`Parser::error`], and records the `expected` symbols for `show recovery`.
    pub fn error_expecting(&mut self, expected: TokenSet, problem: &'static Problem) -> Remark<'_> {
        let recorded = self.record(problem, expected);
        self.remark(recorded)
    }

    /// Abandons a construct after its error: skips to `stop`, and suppresses the cascading errors.
    pub fn abandon(&mut self, stop: TokenSet) {
        self.skip_to(stop);
        self.errors.awaits_progress = true;
        self.errors.statement_has_error = true;
    }

    /// Whether an error has been reported.
    pub fn has_errors(&self) -> bool {
        self.errors.count > 0
    }

    /// Whether an error has been reported after which the parser may be out of step with the program's structure.
    pub fn may_be_desynchronized(&self) -> bool {
        self.errors.count > self.errors.disabled_extension_count
    }

    /// Whether the parse reproduces the original compiler's diagnostics, including its cascading errors.
    ///
    /// That is the classic profile, unless the strategy needs suppression. A rule should test a named
    /// [`Quirk`](crate::kit::Quirk) instead.
    pub fn is_original(&self) -> bool {
        self.policy().is_original
    }

    /// Whether a new diagnostic would be shown, and so justifies a search for suggestions.
    pub(crate) fn needs_suggestions(&self) -> bool {
        self.setup.tolerated_errors.is_none() && self.parsed.diagnostics.len() < DIAGNOSTICS_SHOWN
    }

    /// Whether the undeclared `name` at `span` is exempt. One that starts no valid statement never is, because the
    /// rules would skip the rest without an error.
    pub(crate) fn is_exempt(&self, name: Name, span: Span) -> bool {
        let Some(Exemption { from, declared, except }) = self.setup.exemption else { return false };
        let starts_statement = self.previous_is(Sym::BEFORE_BODY | Sym::Semicolon | Sym::Begin | Sym::Repeat);
        span.start > from
            && name != except
            && !declared.contains(&name)
            && (!starts_statement || self.next_is(Sym::AFTER_LEADING_NAME | Sym::Else))
    }

    /// Returns whether an earlier error is attributed to `extension`, and if so adds `span` to it. Otherwise the next
    /// error is attributed to it. A trial parse reports every use, so that each can be repaired.
    pub(crate) fn attribute_error(&mut self, extension: &'static str, span: Span) -> bool {
        const MAX_RELATED_SPANS: usize = 8;
        let mut shown = self.parsed.diagnostics.iter_mut().take(DIAGNOSTICS_SHOWN);
        let earlier = shown.find(|earlier| earlier.extension == Some(extension));
        let Some(earlier) = earlier.filter(|_| self.setup.tolerated_errors.is_none()) else {
            self.errors.pending_extension = Some(extension);
            return false;
        };
        if earlier.related.len() < MAX_RELATED_SPANS {
            earlier.related.push((span, "the same here".to_owned()));
        }
        true
    }

    /// The offset of the original's scanner, which reports a stray character before it advances.
    fn mark(&self) -> u32 {
        let dropped =
            self.token.error == Some(LexicalError::Stray) && self.policy().stray_character.is_some();
        if dropped { self.token.span.start + u32::from(self.token.overrun) } else { self.token.mark() }
    }

    pub(super) fn remark(&mut self, recorded: Option<usize>) -> Remark<'_> {
        Remark(recorded.map(|index| &mut self.parsed.diagnostics[index]))
    }

    /// Records a diagnostic unless it is suppressed, and returns its index.
    #[cold]
    pub(super) fn record(&mut self, problem: &'static Problem, expected: TokenSet) -> Option<usize> {
        let extension = self.errors.pending_extension.take();
        if self.stopped {
            return None;
        }
        let is_error = problem.severity == Severity::Error;
        let is_suppressed = is_error && self.is_cascading(problem);
        let recorded = (!is_suppressed).then(|| self.push(problem, extension));
        if is_error {
            self.log(Event::Error { diagnostic: recorded, token: self.position, expected });
            if problem.class.is_grammatical() || problem.class == Class::Lexical {
                self.errors.awaits_progress = true;
                self.errors.statement_has_error = true;
            }
        }
        if problem.fatal {
            self.stop();
        } else if is_error && !is_suppressed {
            self.react(problem);
        }
        recorded
    }

    fn is_cascading(&self, problem: &Problem) -> bool {
        let awaits_progress = self.errors.awaits_progress && problem.class != Class::Name;
        if problem.fatal {
            return false;
        }
        if awaits_progress && self.setup.settings.waits_for_progress {
            return true;
        }
        match (self.policy().suppression, self.errors.last_mark) {
            (Suppression::UntilProgress, _) => {
                awaits_progress || (problem.class == Class::Type && self.errors.statement_has_error)
            }
            (Suppression::WithinColumns(columns), Some(last)) => {
                let between = last as usize..self.mark() as usize;
                let text = || self.setup.source.text().as_bytes().get(between.clone()).unwrap_or_default();
                between.len() <= columns as usize && !text().iter().any(|byte| matches!(byte, b'\r' | b'\n'))
            }
            _ => false,
        }
    }

    fn push(&mut self, problem: &'static Problem, extension: Option<&'static str>) -> usize {
        let is_missing = problem.class == Class::Missing && self.position > 0;
        let at_end = self.at_end() && !self.has_lexical_error() && self.position > 0;
        let span = if is_missing || at_end { self.previous.after() } else { self.token.span };
        let message =
            if problem.class.is_grammatical() && problem.severity == Severity::Error && !problem.fatal {
                format!("{}, but found {}", problem.message, self.found())
            } else {
                problem.message.to_owned()
            };
        let (token, mark) = (self.position, self.mark());
        self.parsed.diagnostics.push(Diagnostic {
            extension,
            token,
            mark,
            ..Diagnostic::new(problem, span, message)
        });
        if problem.severity == Severity::Error && !(problem.extra && self.is_original()) {
            self.errors.last_mark = Some(mark);
            self.errors.count += 1;
            self.errors.disabled_extension_count += usize::from(problem == common::EXTENSION_OFF);
        }
        self.parsed.diagnostics.len() - 1
    }

    /// The current token as a message names it.
    pub fn found(&self) -> String {
        if self.at_end() { "the end of the file".to_owned() } else { self.quoted(self.token.span) }
    }

    /// The text at `span` in back quotes, for a message.
    pub fn quoted(&self, span: Span) -> String {
        quote(self.written(span))
    }

    fn react(&mut self, problem: &Problem) {
        if self.parsed.diagnostics.len() >= DIAGNOSTICS_RECORDED {
            self.error(common::TOO_MANY_ERRORS);
        } else if self.setup.tolerated_errors.is_some_and(|tolerated| self.errors.count > tolerated) {
            self.stop();
        }
        match self.setup.settings.reaction {
            Reaction::Stop => self.stop(),
            Reaction::SkipTo(symbols) if problem.class.is_grammatical() => self.skip_to(symbols),
            Reaction::SkipTo(_) | Reaction::LeaveToRules => {}
        }
    }

    /// If the original reports any error, removes the errors that it does not detect.
    pub(super) fn drop_extra_errors(&mut self) {
        if !self.is_original() || !self.has_errors() {
            return;
        }
        let diagnostics = std::mem::take(&mut self.parsed.diagnostics);
        let mut new_indices = Vec::new();
        for diagnostic in diagnostics {
            new_indices.push((!diagnostic.problem.extra).then_some(self.parsed.diagnostics.len()));
            self.parsed.diagnostics.extend((!diagnostic.problem.extra).then_some(diagnostic));
        }
        for event in &mut self.parsed.events {
            if let Event::Error { diagnostic, .. } = event {
                *diagnostic = diagnostic.and_then(|index| new_indices[index]);
            }
        }
    }
}
