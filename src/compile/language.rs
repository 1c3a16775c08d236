//! The language of an input file: a dialect, which is compiled, or a code format, which is loaded and verified.

use std::path::Path;
use std::sync::Arc;

use super::{CodeFormat, Compilation, compile};
use crate::code::pcode::PcodeMachine;
use crate::diagnostic::Problem;
use crate::kit::{Dialect, DialectRef, Extension, Options};
use crate::source::{Source, has_extension};

/// What `--dialect` selects.
#[derive(Clone, Debug)]
pub enum Language {
    /// A source language.
    Dialect(DialectRef),
    /// A textual format of machine code.
    Code(CodeFormat),
}

impl From<&'static dyn Dialect> for Language {
    fn from(dialect: &'static dyn Dialect) -> Language {
        Language::Dialect(dialect.into())
    }
}

impl Language {
    /// Returns `dialects`, followed by the code formats.
    pub(crate) fn list_all(dialects: &[&'static dyn Dialect]) -> Vec<Language> {
        dialects.iter().map(|&dialect| dialect.into()).chain(CodeFormat::ALL.map(Language::Code)).collect()
    }

    /// The name that `--dialect` takes.
    pub fn name(&self) -> &str {
        match self {
            Language::Dialect(dialect) => dialect.name(),
            Language::Code(format) => format.name(),
        }
    }

    /// The name that reports use.
    pub fn title(&self) -> &str {
        match self {
            Language::Dialect(dialect) => dialect.title(),
            Language::Code(format) => format.title(),
        }
    }

    /// The file extension, without the dot.
    pub fn extension(&self) -> &str {
        self.as_dialect().map_or(self.name(), |dialect| dialect.extension())
    }

    /// The dialect, unless this is a code format.
    pub fn as_dialect(&self) -> Option<&dyn Dialect> {
        match self {
            Language::Dialect(dialect) => Some(&**dialect),
            Language::Code(_) => None,
        }
    }

    /// The extensions of the dialect. A code format has none.
    pub(crate) fn extensions(&self) -> &'static [&'static Extension] {
        self.as_dialect().map_or(&[], Dialect::extensions)
    }

    /// Returns the problems that can be reported, and the Markdown that explains them.
    pub(crate) fn get_problem_catalog(&self) -> (&'static [&'static Problem], &'static str) {
        match self {
            Language::Dialect(dialect) => (dialect.problems(), dialect.explanations()),
            Language::Code(format) => format.get_problem_catalog(),
        }
    }

    /// Compiles or loads `source`. Only p-code depends on `machine`.
    pub(crate) fn compile(
        &self,
        source: impl Into<Arc<Source>>,
        machine: Option<&PcodeMachine>,
        options: Options,
    ) -> Compilation {
        match self {
            Language::Dialect(dialect) => compile(dialect.clone(), source, options),
            Language::Code(format) => format.read(source.into(), machine, options),
        }
    }
}

/// Whether `path` has the file extension of one of `languages`.
pub(crate) fn has_dialect_extension(path: &Path, languages: &[Language]) -> bool {
    languages.iter().any(|language| has_extension(path, language.extension()))
}
