//! The result of compiling one program.

use std::sync::Arc;

use super::Language;
use crate::code::{Program, TextbookOrder};
use crate::diagnostic::{Diagnostic, Patch};
use crate::kit::{Extension, Job, Options, Profile, Use};
use crate::parse::syntax_tree::SyntaxTree;
use crate::parse::{Parsed, Rule, RuleName, Setup};
use crate::recovery::LanguageUsage;
use crate::scan::{Scanned, ScannerSpec, Token};
use crate::source::Source;

/// The result of [`compile`](super::compile): the diagnostics, and the program if it has no errors.
#[derive(Clone, Debug)]
pub struct Compilation {
    pub(crate) language: Language,
    pub(crate) options: Options,
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// The tokens that were compiled, repairs included.
    pub(crate) scanned: Scanned,
    pub(crate) skipped_tokens: usize,
    /// The index of the last token that the compiler looked at.
    pub(crate) reached: usize,
    /// The generated program. After an error it can be inspected, but not run.
    pub(crate) generated: Program,
    /// For each instruction, the index of the token that was current when it was emitted.
    pub(crate) order_tokens: Vec<u32>,
    /// The textbook's p-code. It is invalid if [`Compilation::explain_missing_pcode`] returns a reason.
    pub(crate) textbook: Vec<TextbookOrder>,
    pub(crate) uses: Vec<Use>,
}

impl Compilation {
    /// The language in which the program was read.
    pub fn language(&self) -> &Language {
        &self.language
    }

    /// Whether the program was loaded as code, so that it has no tokens and no syntax tree.
    pub(crate) fn is_code(&self) -> bool {
        matches!(self.language, Language::Code(_))
    }

    /// Compiles `source` in the same dialect.
    pub(crate) fn recompile(&self, source: impl Into<Arc<Source>>, options: Options) -> Compilation {
        self.language.compile(source, None, options)
    }

    pub(crate) fn get_rule_name(&self, rule: Rule) -> &str {
        match rule.name {
            RuleName::Static(name) => name,
            RuleName::Indexed(index) => &self.job().dialect.rule_names()[index],
        }
    }

    /// The program's text.
    pub fn source(&self) -> &Source {
        &self.generated.source
    }

    /// The errors, warnings and notes, in the order in which they were found.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The diagnostics that keep the program from running.
    pub fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.is_error())
    }

    /// The program, unless there are errors.
    pub fn program(&self) -> Option<&Program> {
        self.errors().next().is_none().then_some(&self.generated)
    }

    /// The extensions that the program uses, in the order of the dialect's list.
    pub fn extensions(&self) -> impl Iterator<Item = &'static Extension> {
        let is_used = |&extension: &&Extension| self.uses.iter().any(|found| found.extension == extension);
        self.language.extensions().iter().copied().filter(is_used)
    }

    /// Returns the reason if the program uses an extension that the textbook's p-code cannot express.
    pub(crate) fn explain_missing_pcode(&self) -> Option<String> {
        let Use { extension, token } = self.uses.iter().find(|found| found.extension.is_beyond_textbook)?;
        let line = self.source().line_of(self.scanned.tokens[*token].span.start);
        Some(format!(
            "the textbook's machine cannot express the extension `{}`, which line {line} uses",
            extension.name
        ))
    }

    /// How many tokens recovery has skipped.
    pub fn skipped_tokens(&self) -> usize {
        self.skipped_tokens
    }

    /// The text with the edits of the `repair` strategy, if it offers any. Layout and comments are kept.
    ///
    /// In the default profile there is none while a syntax error has no patch, as the text would only appear repaired.
    pub fn repaired_source(&self) -> Option<String> {
        let is_unrepaired = |error: &Diagnostic| {
            error.patch.is_none() && (error.is_repaired || error.problem.class.is_grammatical())
        };
        if self.options.profile == Profile::Default && self.errors().any(is_unrepaired) {
            return None;
        }
        let mut patches = self.diagnostics.iter().filter_map(|found| found.patch.as_ref()).peekable();
        patches.peek()?;
        Some(Patch::apply_all(patches, self.source().text()))
    }

    pub(crate) fn spec(&self) -> &ScannerSpec {
        self.language
            .as_dialect()
            .map_or(&ScannerSpec::PLAIN, |dialect| dialect.scanner(self.options.profile))
    }

    /// Parses the tokens again with the event log on, so that no plain compilation pays for it.
    pub(crate) fn replay(&self) -> Parsed {
        if self.is_code() {
            return Parsed::default();
        }
        let job = self.job();
        job.translate(Setup { logged: true, ..job.setup(&self.scanned.tokens, &self.scanned.lexicon) }).parsed
    }

    pub(crate) fn build_syntax_tree(&self) -> SyntaxTree {
        SyntaxTree::build(&self.replay(), &self.scanned.tokens)
    }

    /// The text of a token, as written or as inserted by a repair.
    pub(crate) fn spelling(&self, token: &Token) -> &str {
        match token.name() {
            _ if !token.synthetic => &self.source()[token.span],
            Some(name) => self.scanned.lexicon.spelling(name),
            None => self.spec().describe(token.sym),
        }
    }

    pub(crate) fn language_usage(&self) -> LanguageUsage {
        LanguageUsage::new(self.job(), &self.scanned.tokens, &self.generated.tables, &self.uses)
    }

    /// Panics if the program is code, which no parser has read.
    pub(crate) fn job(&self) -> Job<'_> {
        let dialect = self.language.as_dialect().expect("code has no parser");
        super::create_job(dialect, self.source(), &self.options)
    }
}
