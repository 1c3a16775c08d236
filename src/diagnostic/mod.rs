//! Problems as data: what kind of mistake, where, and what to tell the user.

pub mod common;
mod patch;
mod problem;

pub use patch::Patch;
pub use problem::{Class, Problem, Severity};

use crate::source::Span;

/// One occurrence of a [`Problem`] in a program.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The kind of mistake, with the original compiler's number and words.
    pub problem: &'static Problem,
    /// The text to point at.
    pub span: Span,
    /// A plain sentence about this occurrence.
    pub message: String,
    /// Other places that explain it, each with a label.
    pub related: Vec<(Span, String)>,
    /// What to try.
    pub help: Option<String>,
    /// The edit that the `repair` strategy offers for it.
    pub patch: Option<Patch>,
    /// The name of the extension that would allow what is written.
    pub extension: Option<&'static str>,
    /// The index of the token at which the compiler noticed it.
    pub(crate) token: usize,
    /// Where the original's scanner stood at that moment, which is where its listing puts the mark.
    pub(crate) mark: u32,
    /// Whether the tokens have been edited for it, which they may be without a patch.
    pub(crate) is_repaired: bool,
    /// Whether it is about a name that is not in scope. Each dialect has several numbers for that.
    pub(crate) is_undeclared: bool,
    /// Whether it names a feature that the dialect lacks, of which the explanation of its number says nothing.
    pub(crate) is_unsupported: bool,
}

impl Diagnostic {
    pub(crate) fn new(problem: &'static Problem, span: Span, message: String) -> Diagnostic {
        Diagnostic {
            problem,
            span,
            message,
            related: Vec::new(),
            help: None,
            patch: None,
            extension: None,
            token: 0,
            mark: span.end,
            is_repaired: false,
            is_undeclared: false,
            is_unsupported: false,
        }
    }

    /// One that has its problem's own message.
    pub(crate) fn plain(problem: &'static Problem, span: Span) -> Diagnostic {
        Diagnostic::new(problem, span, problem.message.to_owned())
    }

    pub(crate) fn with_help(self, help: impl Into<String>) -> Diagnostic {
        Diagnostic { help: Some(help.into()), ..self }
    }

    pub(crate) fn with_related(mut self, span: Option<Span>, label: &str) -> Diagnostic {
        self.related.extend(span.filter(|&span| span != self.span).map(|span| (span, label.to_owned())));
        self
    }

    /// Whether this keeps the program from running.
    pub fn is_error(&self) -> bool {
        self.problem.severity == Severity::Error
    }
}

/// Adds detail to the diagnostic just recorded. It does nothing if that was muted.
pub struct Remark<'a>(pub(crate) Option<&'a mut Diagnostic>);

impl Remark<'_> {
    /// Points at `span`, not at the current token.
    pub fn at(self, span: Span) -> Self {
        self.change(|diagnostic| diagnostic.span = span)
    }

    /// Replaces the problem's general message.
    pub fn saying(self, message: impl Into<String>) -> Self {
        self.change(|diagnostic| diagnostic.message = message.into())
    }

    /// Points at a second place. An empty span, such as that of a standard name, is left out.
    pub fn related(self, span: Span, label: impl Into<String>) -> Self {
        if span.is_empty() {
            return self;
        }
        self.change(|diagnostic| diagnostic.related.push((span, label.into())))
    }

    /// Says what to try.
    pub fn help(self, help: impl Into<String>) -> Self {
        self.change(|diagnostic| diagnostic.help = Some(help.into()))
    }

    pub(crate) fn help_if(self, help: Option<String>) -> Self {
        self.change(|diagnostic| diagnostic.help = help)
    }

    pub(crate) fn undeclared(self) -> Self {
        self.change(|diagnostic| diagnostic.is_undeclared = true)
    }

    fn change(mut self, change: impl FnOnce(&mut Diagnostic)) -> Self {
        if let Some(diagnostic) = self.0.as_deref_mut() {
            change(diagnostic);
        }
        self
    }
}

/// Program text in back quotes for a message, shortened if it is long.
pub fn quote(text: &str) -> String {
    const LONGEST: usize = 40;
    let mut shown = String::from("`");
    for character in text.chars().take(LONGEST) {
        if character.is_control() {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown + if text.chars().nth(LONGEST).is_some() { "...`" } else { "`" }
}
