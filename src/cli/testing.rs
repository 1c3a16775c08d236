//! The commands that test: `test`, for programs or a student's compiler, and `challenge`.

use std::io::{self, ErrorKind};
use std::path::Path;
use std::sync::atomic::Ordering;

use indicatif::ProgressBar;

use super::arguments::{self, Format, HarnessFlags, Test, TestFormat};
use super::{CliError, CommandResult, Context, Exit, console, signals};
use crate::compile::{Compilation, Language, compile};
use crate::config::Emits;
use crate::external::StudentCompiler;
use crate::external::Verdict;
use crate::generate::GeneratorOptions;
use crate::grading::differential::{DifferentialTester, Progress};
use crate::grading::report;
use crate::grading::test_runner::{self, Strictness, TestProgram, TestRunner};
use crate::kit::{Dialect, Options};
use crate::render::text::sanitize_line;
use crate::source::{Source, SourceError, has_extension};
use crate::vm::RunOptions;

/// The default store size for `test`, `grade` and `challenge`.
const TEST_STORE_CELLS: usize = 16_000_000;

impl Context {
    pub(super) fn test(&self, arguments: &Test) -> CommandResult {
        let (submissions, student) = (self.find_submissions(arguments)?, self.get_student_compiler());
        let mut limits = self.course.run_options.clone();
        if student.is_some() {
            limits.interrupt = signals::catch_termination();
        }
        let compile = |path: &Path| self.compile_submission(path);
        let strictness = if arguments.exact { Strictness::Exact } else { arguments.student.strictness() };
        let runner = TestRunner { compile: &compile, options: limits, strictness, student: student.as_ref() };

        let bar =
            console::progress_bar(submissions.iter().map(|submission| submission.cases.len()).sum(), "cases");
        let mut results =
            run_in_parallel(arguments.student.jobs, || runner.run_cases(&submissions, || bar.inc(1)))?;
        bar.finish_and_clear();
        if runner.options.interrupt.load(Ordering::Relaxed) {
            return Ok(report_interruption(&bar));
        }
        if let Some(result) = results.iter().find(|result| result.verdict == Verdict::NoMachine) {
            return Err(CliError::Usage(format!("{}: {}", result.program, result.detail)));
        }
        test_runner::discount_rejections(&mut results);
        match arguments.format {
            TestFormat::Text => console::print(report::test_results::format_text(&results))?,
            TestFormat::Json => console::print_json(report::test_results::format_json(&results))?,
            TestFormat::Csv => console::print(report::test_results::format_csv(&results))?,
            TestFormat::Junit => {
                console::print(report::test_results::format_junit(&results).map_err(io::Error::other)?)?
            }
        }
        Ok(if report::test_results::count_passed(&results) == results.len() {
            Exit::Success
        } else {
            Exit::Failure
        })
    }

    /// Finds the programs and their cases, and reports the files that are skipped.
    fn find_submissions(
        &self,
        Test { dir, cases, student, .. }: &Test,
    ) -> Result<Vec<TestProgram>, CliError> {
        // `dir` may be a single file, so that one submission can be regraded.
        for directory in std::iter::once(dir).filter(|path| !path.is_file()).chain(cases) {
            std::fs::read_dir(directory).map_err(CliError::file("read the directory", directory))?;
        }
        let all = Language::list_all(&self.course.dialects);
        let unknown = test_runner::find_unrecognized_files(dir, cases.is_some(), &all);
        let inputs = cases.as_deref().map_or(Vec::new(), test_runner::find_unpaired_inputs);
        for (paths, reason) in [(unknown, "its extension names no dialect"), (inputs, "it has no .out file")]
        {
            paths.iter().for_each(|path| report_skipped(path, reason));
        }
        // A compiler receives source files only, never p-code or object files.
        let languages = &if student.compiler.is_some() { self.list_dialects() } else { all };
        let (mut submissions, expected) = match cases {
            Some(cases) => (
                test_runner::find_programs_with_shared_cases(dir, cases, languages),
                "programs in DIR and NAME.out files in CASES",
            ),
            None if student.compiler.is_some() => {
                (test_runner::find_programs(dir, languages), "programs to give to the compiler")
            }
            None => (
                test_runner::find_programs_with_output(dir, languages),
                "programs with a NAME.out beside them",
            ),
        };
        // A compiler accepts one language. If no file has its extension, all files are assumed to be in it.
        let language = self.course.language.as_ref();
        let is_in_language = |candidate: &TestProgram| {
            language.is_some_and(|language| has_extension(&candidate.path, language.extension()))
        };
        if student.compiler.is_some() && submissions.iter().any(is_in_language) {
            submissions.retain(is_in_language);
        }
        if submissions.is_empty() {
            return Err(CliError::Usage(format!("found no cases in {}: it takes {expected}", dir.display())));
        }
        Ok(submissions)
    }

    pub(super) fn challenge(&self, arguments: &arguments::Challenge) -> CommandResult {
        let (options, programs) = (self.get_test_options(), arguments.programs as usize);
        let dialect = self.select_challenge_dialect(arguments.student.emits, &options)?;
        let student = &self.get_student_compiler().ok_or(CliError::Usage("give a --compiler".to_owned()))?;
        let max_integer = arguments.max_int.unwrap_or(i64::MAX);
        let Options { profile, with, without, .. } =
            restrict_extensions(dialect, options, arguments.student.emits);
        let bar = console::progress_bar(programs, "programs");
        let challenge = DifferentialTester {
            dialect,
            student,
            generator_options: GeneratorOptions {
                seed: arguments.seed,
                profile,
                with,
                without,
                max_integer,
                ..GeneratorOptions::default()
            },
            programs,
            strictness: arguments.student.strictness(),
            limits: RunOptions { interrupt: signals::catch_termination(), ..self.course.run_options.clone() },
            progress: &|progress| match progress {
                Progress::Passed => bar.inc(1),
                Progress::Reduced(tokens) => {
                    bar.set_message(format!("programs; reducing one that fails, now {tokens} tokens"))
                }
            },
        };
        let finding = run_in_parallel(arguments.student.jobs, || challenge.run())?;
        bar.finish_and_clear();
        let finding = match finding {
            Err(error) if error.kind() == ErrorKind::Interrupted => return Ok(report_interruption(&bar)),
            finding => finding.map_err(|error| CliError::Usage(error.to_string()))?,
        };
        match arguments.format {
            Format::Text => console::print(report::differential::format_text(&finding))?,
            Format::Json => console::print_json(report::differential::format_json(&finding))?,
        }
        Ok(if finding.failure.is_some() { Exit::Failure } else { Exit::Success })
    }

    /// The default is the first dialect that has textbook p-code, or for `--emits orders` the first of all.
    fn select_challenge_dialect(
        &self,
        emits: Emits,
        options: &Options,
    ) -> Result<&'static dyn Dialect, CliError> {
        let mut candidates = self.course.dialects.clone();
        candidates.retain(|dialect| dialect.generator_features(options).is_some());
        let has_pcode = |dialect: &&'static dyn Dialect| {
            !compile(*dialect, Source::new("", "."), options.clone()).textbook.is_empty()
        };
        let chosen = match &self.course.language {
            Some(language) => candidates.iter().copied().find(|dialect| dialect.name() == language.name()),
            None => candidates
                .iter()
                .copied()
                .find(|dialect| emits == Emits::Orders || has_pcode(dialect))
                .or(candidates.first().copied()),
        };
        let names = candidates.iter().map(|dialect| dialect.name()).collect::<Vec<_>>().join(" and ");
        let dialect =
            chosen.ok_or_else(|| CliError::Usage(format!("programs can be generated only for {names}")))?;
        if self.course.language.is_none() {
            console::print_stderr(format!(
                "note: the programs are in {}, as --dialect names no other\n",
                dialect.title()
            ));
        }
        Ok(dialect)
    }
}

/// For a p-code compiler, disables the extensions that the textbook's machine cannot express, unless `--with` names them.
fn restrict_extensions(dialect: &dyn Dialect, mut options: Options, emits: Emits) -> Options {
    let inexpressible = dialect
        .extensions()
        .iter()
        .filter(|candidate| candidate.is_beyond_textbook && options.has(candidate));
    let excluded: Vec<_> =
        inexpressible.map(|extension| extension.name).filter(|name| !options.is_requested(name)).collect();
    if emits != Emits::Pcode || excluded.is_empty() {
        return options;
    }
    console::print_stderr(format!(
        "note: the programs do without what the textbook's p-code cannot express; `--with {}` asks for it\n",
        excluded.join(",")
    ));
    options.without.extend(excluded.into_iter().map(str::to_owned));
    options
}

pub fn report_skipped(path: &Path, reason: &str) {
    console::print_stderr(format!("note: left out {}: {reason}\n", sanitize_line(&path.to_string_lossy())));
}

pub fn report_interruption(bar: &ProgressBar) -> Exit {
    console::print_stderr(format!("interrupted after {} of {}\n", bar.position(), bar.length().unwrap_or(0)));
    Exit::Halted
}

impl Context {
    /// Returns the compiler options for grading, whose default store is smaller.
    fn get_test_options(&self) -> Options {
        let options = self.course.options.clone();
        Options {
            store_cells: options.store_cells.or(Some(options.store().min(TEST_STORE_CELLS))),
            ..options
        }
    }

    pub(super) fn compile_submission(&self, path: &Path) -> Result<Compilation, SourceError> {
        Ok(self.compile(self.read_source(path)?, self.get_test_options()).despite_flow())
    }

    pub(super) fn get_student_compiler(&self) -> Option<StudentCompiler> {
        let (command, machine) =
            (self.course.compiler.clone()?, self.course.machine.clone().unwrap_or_default());
        Some(StudentCompiler { command, emits: self.course.emits, machine, options: self.get_test_options() })
    }
}

impl HarnessFlags {
    fn strictness(&self) -> Strictness {
        if self.words { Strictness::Words } else { Strictness::Lines }
    }
}

pub fn run_in_parallel<T: Send>(jobs: Option<u16>, work: impl FnOnce() -> T + Send) -> Result<T, CliError> {
    let threads = rayon::ThreadPoolBuilder::new().num_threads(jobs.unwrap_or(0).into()).build();
    Ok(threads.map_err(|error| CliError::Usage(format!("cannot start threads: {error}")))?.install(work))
}
