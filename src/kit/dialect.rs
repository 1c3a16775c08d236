//! The interface between a language and the toolkit.

use std::ops::Deref;
use std::sync::Arc;

use super::ast::Writer;
use super::{Compiler, Extension, GeneratorFeatures, Listing, Options, Profile, Translation};
use crate::code::Conventions;
use crate::diagnostic::Problem;
use crate::parse::Policy;
use crate::scan::{ScannerSpec, Sym};

/// A front end: a lexicon, a list of problems, and one-pass rules that pass `fsys` down.
pub trait Dialect: Send + Sync {
    /// The name that `--dialect` takes.
    fn name(&self) -> &str;

    /// The extension of its files, without the dot.
    fn extension(&self) -> &str;

    /// Its lexical specification.
    fn scanner(&self, profile: Profile) -> &ScannerSpec;

    /// The problems that its rules report.
    fn problems(&self) -> &'static [&'static Problem];

    /// Parses one program and generates its code.
    fn translate(&self, compiler: Compiler<'_>) -> Translation;

    /// The name that reports use.
    fn title(&self) -> &str {
        self.name()
    }

    /// Its additions to the author's language, in the default profile.
    fn extensions(&self) -> &'static [&'static Extension] {
        &[]
    }

    /// Its settings for the parser engine.
    fn policy(&self, _profile: Profile) -> Policy {
        Policy::MODERN
    }

    /// The I/O conventions of its programs.
    fn conventions(&self, _profile: Profile) -> Conventions {
        Conventions::FreePascal
    }

    /// Markdown for `explain`: under `## CODE`, a paragraph, then a wrong and a right program in code fences.
    fn explanations(&self) -> &'static str {
        ""
    }

    /// The names of the rules that are created with [`Rule::indexed`](super::Rule::indexed).
    fn rule_names(&self) -> &[String] {
        &[]
    }

    /// Lays out the listing of a compilation.
    fn write_listing(&self, listing: &Listing<'_>) -> String {
        listing.plain()
    }

    /// Another dialect's file extension, under which its programs are often saved.
    fn alternative_extension(&self) -> Option<&'static str> {
        None
    }

    /// Estimates from a program's tokens whether it is written in this dialect.
    fn estimate_confidence(&self, _tokens: &[(Sym, &str)]) -> Confidence {
        Confidence::Possible
    }

    /// The features that generated test programs may use.
    fn generator_features(&self, _options: &Options) -> Option<GeneratorFeatures> {
        None
    }

    /// Its grammar in EBNF, for the command `grammar`. Where a rule has the name of one of the parser's, their sets are compared.
    ///
    /// A part in back quotes holds only under the condition before its first `:`, as in `` `else: [ "else" statement ]` ``.
    /// That is the name of an extension, or `today` for the default profile. `!` negates a name, `&` joins names that must
    /// all hold, and whitespace separates alternatives.
    fn grammar(&self) -> Option<&'static str> {
        None
    }

    /// The pretty-printer for translating into this dialect. Translating out of it needs none.
    fn writer(&self) -> Option<&'static dyn Writer> {
        None
    }

    /// If `problem` is caused by a feature that the dialect lacks, returns a message that names the feature, and the
    /// extent in which further errors are neither reported nor repaired.
    ///
    /// `words` holds the text of five consecutive tokens; `problem` was detected at the third.
    fn find_unsupported_feature(
        &self,
        _profile: Profile,
        _problem: &Problem,
        _words: [&str; 5],
    ) -> Option<(String, Extent)> {
        None
    }
}

/// The part of a program that an unsupported feature invalidates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// The rest of the line.
    Line,
    /// The rest of the program, as for a type that later statements use.
    Program,
}

/// A handle to a dialect, which is cheap to clone.
#[derive(Clone, Debug)]
pub enum DialectRef {
    /// A dialect that is a constant of the program.
    Static(&'static dyn Dialect),
    /// A dialect that was created at run time. It is freed with its last handle.
    Shared(Arc<dyn Dialect>),
}

impl Deref for DialectRef {
    type Target = dyn Dialect;

    fn deref(&self) -> &Self::Target {
        match self {
            DialectRef::Static(dialect) => *dialect,
            DialectRef::Shared(dialect) => &**dialect,
        }
    }
}

impl From<&'static dyn Dialect> for DialectRef {
    fn from(dialect: &'static dyn Dialect) -> DialectRef {
        DialectRef::Static(dialect)
    }
}

impl<D: Dialect> From<&'static D> for DialectRef {
    fn from(dialect: &'static D) -> DialectRef {
        DialectRef::Static(dialect)
    }
}

impl std::fmt::Debug for dyn Dialect {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(self.name())
    }
}

/// The confidence that a text is in a dialect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Confidence {
    /// Detection never selects the dialect, even if it compiles.
    Unlikely,
    /// Detection selects the dialect if the text compiles, and no earlier dialect accepts it.
    Possible,
    /// Detection selects the dialect even if the text has errors, unless another dialect accepts it.
    Likely,
}
