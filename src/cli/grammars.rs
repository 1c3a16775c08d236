//! The command `grammar`, and the dialect that `--grammar` makes.

use std::path::Path;

use strum::IntoEnumIterator;

use super::arguments::{self, GrammarFormat};
use super::pages::write_page;
use super::{CliError, CommandResult, Context, Exit, console};
use crate::compile::{Compilation, Language, has_dialect_extension, recognise};
use crate::grammar::Grammar;
use crate::inspect::fsys::summarize_fsys;
use crate::kit::{DialectRef, Options, Recovery};
use crate::render::text::{format_count, sanitize_line};
use crate::report::grammar as report;

impl Context {
    pub(super) fn grammar(
        &self,
        arguments::Grammar { subject, programs, html, format, .. }: &arguments::Grammar,
    ) -> CommandResult {
        let (named, grammar) =
            (self.course.find_language(&subject.to_string_lossy()).ok(), self.read_grammar(subject)?);
        let mut compiled = Vec::new();
        if !programs.is_empty() {
            let language =
                named.clone().map_or_else(|| derive_dialect(&grammar).map(Language::Dialect), Ok)?;
            for path in programs {
                compiled.push(language.compile(self.read_source(path)?, None, self.course.options.clone()));
            }
        }
        let analysis = grammar.analysis.as_ref();
        let observed = analysis
            .filter(|_| !programs.is_empty())
            .map(|analysis| summarize_fsys(analysis, &compiled))
            .unwrap_or_default();
        if let Some((path, analysis)) = html.as_ref().zip(analysis) {
            write_page(
                path,
                &report::html(&grammar, analysis, &observed),
                programs.iter().chain([subject]).chain(&self.input_files),
            )?;
        }

        let sets =
            analysis.map(|analysis| report::text(analysis, &observed, console::width())).unwrap_or_default();
        match (format, grammar.to_ebnf()) {
            (GrammarFormat::Json, _) => console::print_json(report::json(&grammar, &observed))?,
            (GrammarFormat::Ebnf, Some(text)) => {
                return console::print_verbatim(&text).map(|()| Exit::Success);
            }
            // The sets are in a comment, so that the output is itself a valid grammar.
            (_, Some(text)) if named.is_some() && programs.is_empty() => {
                console::print(format!("{text}\n(*\n{sets}*)\n"))?
            }
            _ => console::print(sets)?,
        }
        // With programs, the report is about their `fsys` sets, so the grammar's conflicts are not reported.
        let reported =
            if programs.is_empty() { std::slice::from_ref(&grammar.compilation) } else { &compiled };
        if *format != GrammarFormat::Json {
            reported.iter().for_each(console::report_diagnostics);
            if let Some(dialect) =
                named.filter(|_| programs.is_empty() && grammar.compilation.program().is_none())
            {
                let title = dialect.title();
                console::print_stderr(format!(
                    "note: {title} is not LL(1) as it stands. Its parser takes the longest match, or decides by\n      what a name is or by the tokens after it\n"
                ));
            }
        }
        Ok(if reported.iter().all(|compilation| compilation.program().is_some()) {
            Exit::Success
        } else {
            Exit::Failure
        })
    }

    /// The grammar in a file, or that of a dialect.
    fn read_grammar(&self, path: &Path) -> Result<Grammar, CliError> {
        if let Ok(language) = self.course.find_language(&path.to_string_lossy()) {
            let grammar =
                language.as_dialect().and_then(|dialect| Grammar::of(dialect, &self.course.options));
            return grammar.ok_or(CliError::Usage(format!("{} has no grammar", language.title())));
        }
        if path.extension().is_none() && !path.exists() && path != Path::new("-") {
            let names: Vec<_> = self.course.dialects.iter().map(|dialect| dialect.name()).collect();
            return Err(CliError::Usage(format!(
                "{} is no file, and none of the dialects {}",
                path.display(),
                names.join(", ")
            )));
        }
        Ok(Grammar::read(self.read_source(path)?))
    }

    /// Recompiles a program that a grammar has parsed, in the built-in dialect that its extension names.
    pub(super) fn compile_in_builtin_dialect(&self, parsed: &Compilation) -> Option<Compilation> {
        let (source, options) = (parsed.generated.source.clone(), parsed.options.clone());
        has_dialect_extension(Path::new(source.name()), &self.list_dialects())
            .then(|| recognise(&self.course.dialects, source, options))
    }

    /// Returns the columns for one such program: beside its built-in dialect, or else under each strategy.
    pub(super) fn list_grammar_comparisons(&self, parsed: Compilation) -> Vec<Compilation> {
        let compile_with = |recovery| {
            parsed.recompile(parsed.generated.source.clone(), Options { recovery, ..parsed.options.clone() })
        };
        match self.compile_in_builtin_dialect(&parsed) {
            Some(builtin) => vec![builtin, parsed],
            None => Recovery::iter().map(compile_with).collect(),
        }
    }

    /// The dialect for `--grammar`.
    pub(super) fn load_grammar_dialect(&self, path: &Path) -> Result<DialectRef, CliError> {
        let grammar = self.read_grammar(path)?;
        let dialect = derive_dialect(&grammar)?;
        if let Some(conflicts @ 1..) = grammar.analysis.as_ref().map(|analysis| analysis.conflicts.len()) {
            let (name, count) =
                (sanitize_line(grammar.source().name()), format_count(conflicts, "LL(1) conflict"));
            console::print_stderr(format!(
                "note: {name} has {count}; the first alternative and the longest match are taken\n"
            ));
        }
        Ok(dialect)
    }
}

fn derive_dialect(grammar: &Grammar) -> Result<DialectRef, CliError> {
    grammar.dialect().map_err(|diagnostics| {
        console::report_diagnostics(&Compilation { diagnostics, ..grammar.compilation.clone() });
        CliError::Reported(Exit::Failure)
    })
}
