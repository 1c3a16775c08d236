//! The command `study`.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;

use serde_json::json;

use super::arguments::{Study, StudyFormat};
use super::courses::write_if_absent;
use super::pages::write_page;
use super::{CliError, CommandResult, Context, Exit, console};
use crate::compile::{Compilation, has_dialect_extension};
use crate::external::directory::list_files;
use crate::render::text::{format_count, sanitize_line};
use crate::report::study as report;
use crate::source::has_extension;
use crate::study::paired::{paired_study, translate_to_all};
use crate::study::{Plan, study};

impl Context {
    pub(super) fn study(&self, arguments: &Study) -> CommandResult {
        let mut programs = self.load_correct_programs(arguments)?;
        let syntax_only = self.course.grammar_dialect.is_some();
        let (versions, requirement) = match (arguments.paired, syntax_only) {
            (false, _) => (Vec::new(), "without errors"),
            (true, false) => (self.retain_translatable(&mut programs), "that every dialect can hold"),
            (true, true) => (
                self.retain_single_dialect(&mut programs),
                "that both the grammar and a built-in dialect take",
            ),
        };
        if programs.is_empty() {
            console::print_stderr(format!("error: a study needs at least one program {requirement}\n"));
            return Ok(Exit::Failure);
        }
        let (mutants, model, seed) = (arguments.mutants as usize, arguments.model, arguments.seed);
        let plan =
            Plan { programs: &programs, strategies: &arguments.recovery, mutants, model, seed, syntax_only };
        let bar = console::progress_bar(mutants, "mutants");
        let (text, json, csv, page) = if arguments.paired {
            let mut study = paired_study(&plan, &versions, || bar.inc(1));
            for case in &mut study.cases {
                // A grammar and a dialect read one text.
                let texts = if syntax_only { &case.texts[..1] } else { &case.texts };
                case.files = save_mutants(&case.program, texts, arguments);
            }
            (
                report::paired::text(&study),
                json!(study),
                report::paired::csv(&study),
                report::paired::html(&study),
            )
        } else {
            let mut study = study(&plan, || bar.inc(1));
            for cascade in &mut study.cascades {
                cascade.file = save_mutants(
                    &cascade.program,
                    &[(cascade.extension.clone(), cascade.text.clone())],
                    arguments,
                )
                .pop();
            }
            (report::text(&study), json!(study), report::csv(&study), report::html(&study))
        };
        bar.finish_and_clear();
        // A failure of either output must not prevent the other.
        let inputs = arguments.paths.iter().chain(&self.input_files);
        let written = arguments.html.as_ref().map_or(Ok(()), |path| write_page(path, &page, inputs));
        let printed = match arguments.format {
            StudyFormat::Text => console::print(text),
            StudyFormat::Json => console::print_json(json),
            StudyFormat::Csv => console::print(csv),
        };
        written.and(printed).map(|()| Exit::Success)
    }

    /// Retains the programs that translate into every dialect, and returns their translations.
    fn retain_translatable(&self, programs: &mut Vec<Compilation>) -> Vec<Vec<Compilation>> {
        let dialects: Vec<_> =
            self.course.dialects.iter().copied().filter(|dialect| dialect.writer().is_some()).collect();
        let (mut versions, mut failures) = (Vec::new(), Vec::new());
        programs.retain(|program| {
            let record_failure = |reason| failures.push(format!("{}: {reason}", program.source().name()));
            translate_to_all(program, &dialects).map(|all| versions.push(all)).map_err(record_failure).is_ok()
        });
        if let Some(first) = failures.first() {
            let (count, first) = (format_count(failures.len(), "program"), sanitize_line(first));
            console::print_stderr(format!(
                "note: left out {count} that some dialect cannot hold, such as\n  {first}\n"
            ));
        }
        versions.retain(|all| all.len() > 1);
        programs.truncate(versions.len());
        versions
    }

    /// Retains the programs of one built-in dialect: the one that the grammar is named after, or else the most
    /// frequent. Returns each as compiled by that dialect and as parsed by the grammar.
    fn retain_single_dialect(&self, programs: &mut Vec<Compilation>) -> Vec<Vec<Compilation>> {
        let paired = |parsed: Compilation| {
            let builtin =
                self.compile_in_builtin_dialect(&parsed).filter(|builtin| builtin.program().is_some())?;
            Some(vec![builtin, parsed])
        };
        let mut versions: Vec<_> = programs.drain(..).filter_map(paired).collect();
        let dialect_of = |pair: &[Compilation]| pair[0].language.name().to_owned();
        let rank = |pair: &&Vec<Compilation>| {
            let count = versions.iter().filter(|other| dialect_of(other) == dialect_of(pair)).count();
            (pair[1].language.extension() == dialect_of(pair), count)
        };
        let chosen = versions.iter().max_by_key(rank).map(|pair| dialect_of(pair));
        versions.retain(|pair| chosen.as_ref() == Some(&dialect_of(pair)));
        programs.extend(versions.iter().map(|pair| pair[1].clone()));
        versions
    }

    fn load_correct_programs(&self, arguments: &Study) -> Result<Vec<Compilation>, CliError> {
        // A grammar's programs may have any extension.
        let may_be_program = |file: &Path| match self.course.grammar_dialect {
            Some(_) => {
                !["ebnf", "in", "out", "md", "html", "toml"].iter().any(|other| has_extension(file, other))
            }
            None => has_dialect_extension(file, &self.list_dialects()),
        };
        let mut paths = Vec::new();
        for path in &arguments.paths {
            if path.is_dir() {
                paths.extend(list_files(path).filter(|file| may_be_program(file) && file.is_file()));
            } else {
                paths.push(path.clone());
            }
        }
        if paths.is_empty() {
            return Err(CliError::Usage("there are no programs in these directories".to_owned()));
        }
        let compiled = paths.iter().map(|path| self.compile_file(path));
        let (mut correct, faulty): (Vec<_>, Vec<_>) = compiled
            .collect::<Result<Vec<_>, _>>()?
            .into_iter()
            .partition(|compilation| compilation.program().is_some());
        if correct.iter().any(|program| program.is_code()) {
            return Err(CliError::Usage("a study needs programs in source, not p-code or orders".to_owned()));
        }
        if let Some(first) = faulty.first() {
            let (count, name) = (format_count(faulty.len(), "program"), sanitize_line(first.source().name()));
            let reason = if self.course.grammar_dialect.is_some() {
                "that the grammar refuses"
            } else {
                "with errors"
            };
            console::print_stderr(format!("note: left out {count} {reason}, such as {name}\n"));
        }
        // A grammar may allow an empty program, which cannot be mutated.
        correct.retain(|program| program.scanned.tokens.len() > 1);
        correct.sort_by_key(|program| {
            self.course.dialects.iter().position(|dialect| dialect.name() == program.language.name())
        });
        Ok(correct)
    }
}

/// Saves the mutants of one mutation under one stem, each with its extension, and returns their paths.
///
/// The stem includes a hash of the texts, so an existing file is this mutant or the user's edit of it.
fn save_mutants(program: &str, texts: &[(String, String)], arguments: &Study) -> Vec<String> {
    // A mutant is nearly a copy of its program, which may be a solution, so it is saved only on request.
    let Some(directory) = &arguments.cascades else { return Vec::new() };
    let mut hasher = DefaultHasher::new();
    texts.iter().for_each(|(_, text)| text.hash(&mut hasher));
    let stem = Path::new(program).file_stem().unwrap_or_default().to_string_lossy();
    let save = |(extension, text): &(String, String)| {
        let path = directory.join(format!("{stem}-{:08x}.{extension}", hasher.finish() as u32));
        // The table is worth having even if the files cannot be written.
        write_if_absent(&path, text)
            .inspect_err(|failure| _ = failure.report())
            .ok()
            .map(|_| path.display().to_string())
    };
    texts.iter().map_while(save).collect()
}
