//! Named language extensions, which the user enables and disables.
//!
//! A rule always parses an extension's syntax, and records the use. So a disabled extension gives one error, and no
//! rule needs a second parse of the same text.

use super::Compiler;
use crate::diagnostic::{Diagnostic, common};
use crate::source::Span;

/// A named language extension. A dialect lists its own in [`Dialect::extensions`](super::Dialect::extensions).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Extension {
    /// The name that `--with` and `--without` take.
    pub name: &'static str,
    /// What it adds, in a few words.
    pub summary: &'static str,
    /// Whether it is lenient syntax: a typical error in the plain language, and so disabled by default.
    pub is_loose: bool,
    pub(crate) words: &'static [&'static str],
    pub(crate) is_beyond_textbook: bool,
    pub(crate) averts: Option<&'static str>,
}

impl Extension {
    /// An extension that is enabled by default. A rule that parses it calls [`Compiler::uses`].
    pub const fn feature(name: &'static str, summary: &'static str) -> Extension {
        Extension { name, summary, is_loose: false, words: &[], is_beyond_textbook: false, averts: None }
    }

    /// Lenient syntax, which is disabled by default. A rule that parses it calls [`Compiler::excuses`].
    pub const fn loose(name: &'static str, summary: &'static str) -> Extension {
        Extension { is_loose: true, ..Extension::feature(name, summary) }
    }

    /// Lists its keywords and operators. No repair inserts one into a program that does not use the extension.
    pub const fn words(self, words: &'static [&'static str]) -> Extension {
        Extension { words, ..self }
    }

    /// Declares that the machine of the dialect's textbook cannot express it.
    pub const fn explain_missing_pcode(self) -> Extension {
        Extension { is_beyond_textbook: true, ..self }
    }

    /// Declares that it prevents the traps with this [reason](crate::Trap::reason). While it is disabled, their help
    /// names its flag.
    pub const fn averts(self, reason: &'static str) -> Extension {
        Extension { averts: Some(reason), ..self }
    }

    /// The error for a use at `span` while it is disabled.
    pub(crate) fn refusal(&self, span: Span) -> Diagnostic {
        let refusal = Diagnostic::new(common::EXTENSION_OFF, span, self.format_disabled_message());
        Diagnostic { extension: Some(self.name), ..refusal }
    }

    fn format_disabled_message(&self) -> String {
        format!("this needs the extension `{0}`, which is off; `--with {0}` switches it on", self.name)
    }
}

impl PartialEq for Extension {
    fn eq(&self, other: &Extension) -> bool {
        self.name == other.name
    }
}

/// The first use of an extension in a program.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Use {
    pub extension: &'static Extension,
    /// The index of the token.
    pub token: usize,
}

impl<State> Compiler<'_, State> {
    /// Records a use of `extension` at the current token. If it is disabled, the first use is an error.
    pub fn uses(&mut self, extension: &'static Extension) {
        self.uses_at(extension, self.parser.span());
    }

    /// Like [`Compiler::uses`], for the consumed token at `span`.
    pub fn uses_at(&mut self, extension: &'static Extension, span: Span) {
        if self.record_use(extension) && !self.options.has(extension) {
            self.parser.attribute_error(extension.name, span);
            self.parser.error(common::EXTENSION_OFF).at(span).saying(extension.format_disabled_message());
        }
    }

    /// Returns whether lenient syntax at the current token is accepted: `extension` is enabled, or already reported.
    ///
    /// Otherwise the caller reports the plain language's error, whose help will name the flag.
    pub fn excuses(&mut self, extension: &'static Extension) -> bool {
        if !self.is_modern() {
            return false;
        }
        self.record_use(extension);
        self.options.has(extension) || self.parser.attribute_error(extension.name, self.parser.span())
    }

    /// Whether the program has used `extension` so far. If so, ambiguous syntax is probably another use.
    pub fn has_used(&self, extension: &Extension) -> bool {
        self.uses.iter().any(|earlier| earlier.extension == extension)
    }

    /// Returns whether this is the first use.
    fn record_use(&mut self, extension: &'static Extension) -> bool {
        let is_first = !self.has_used(extension);
        if is_first {
            self.uses.push(Use { extension, token: self.parser.position() });
        }
        is_first
    }
}
