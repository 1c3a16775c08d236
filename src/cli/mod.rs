//! The command-line interface.

mod arguments;
mod compiling;
mod config;
mod console;
mod courses;
mod grading;
mod grammars;
mod pages;
mod running;
mod signals;
mod streaming;
mod studying;
mod testing;
mod translating;
mod values;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use clap::{CommandFactory, Parser};

use self::arguments::{Command, CommandLine};
use crate::compile::{Compilation, Language, has_dialect_extension};
use crate::config::Course;
use crate::diagnostic::{Diagnostic, common};
use crate::inspect::run::Status;
use crate::kit::{Dialect, Options};
use crate::render::text::sanitize_line;
use crate::source::{Source, SourceError, Span, has_extension};

/// Runs the `wirthlab` command with the process's arguments, for the given dialects.
///
/// Add a dialect to the list to make every command available for it:
///
/// ```no_run
/// # const MINE: &dyn wirthlab::kit::Dialect = wirthlab::dialects::PL0;
/// fn main() -> std::process::ExitCode {
///     wirthlab::command_line(&[wirthlab::dialects::ALL, &[MINE]].concat())
/// }
/// ```
pub fn command_line(dialects: &[&'static dyn Dialect]) -> ExitCode {
    values::DIALECTS.set(dialects.to_vec());
    let command = CommandLine::parse().command;
    let result = Context::new(dialects, &command).and_then(|context| context.execute(command));
    result.unwrap_or_else(|error| error.report()).into()
}

/// The exit statuses. Where several apply, the greatest is returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Exit {
    Success,
    Failure,
    UsageError,
    Halted,
    /// The exit code that the program under `run` has chosen.
    Program(u8),
}

impl From<Exit> for ExitCode {
    fn from(exit: Exit) -> ExitCode {
        ExitCode::from(match exit {
            Exit::Success => 0,
            Exit::Failure => 1,
            Exit::UsageError => 2,
            Exit::Halted => 3,
            Exit::Program(code) => code,
        })
    }
}

impl From<Status> for Exit {
    fn from(status: Status) -> Exit {
        match status {
            Status::Finished => Exit::Success,
            Status::Rejected => Exit::Failure,
            Status::Halted => Exit::Halted,
        }
    }
}

#[derive(Debug, thiserror::Error)]
enum CliError {
    #[error("{0}")]
    Usage(String),
    #[error(transparent)]
    Source(#[from] SourceError),
    #[error("cannot {0} {1}: {2}")]
    File(&'static str, String, std::io::Error),
    #[error("cannot write the output: {0}")]
    Output(#[from] std::io::Error),
    #[error("the diagnostics have been printed")]
    Reported(Exit),
}

impl CliError {
    fn file(action: &'static str, path: &Path) -> impl FnOnce(std::io::Error) -> CliError {
        move |error| CliError::File(action, path.display().to_string(), error)
    }

    fn report(&self) -> Exit {
        if let CliError::Reported(exit) = self {
            return *exit;
        }
        console::print_stderr(format!("error: {}\n", sanitize_line(&self.to_string())));
        Exit::UsageError
    }
}

type CommandResult = Result<Exit, CliError>;

/// The settings under which a command runs.
#[derive(Clone)]
struct Context {
    course: Course,
    /// The path of the `wirthlab.toml` that applies.
    config_path: Option<PathBuf>,
    /// Whether that file, and not a flag, has selected the dialect.
    is_dialect_from_file: bool,
    /// The configuration, machine and grammar files that the settings were read from.
    input_files: Vec<PathBuf>,
}

impl Context {
    fn execute(&self, command: Command) -> CommandResult {
        if self.course.dialects.is_empty() {
            return Err(CliError::Usage("this command was built without any dialect".to_owned()));
        }
        match command {
            Command::Run(arguments) => self.run(&arguments),
            Command::Check(arguments) => self.check(&arguments),
            Command::Show(arguments) => self.show(&arguments),
            Command::Compare(arguments) => self.compare(&arguments),
            Command::Translate(arguments) => self.translate(&arguments),
            Command::Study(arguments) => self.study(&arguments),
            Command::Grammar(arguments) => self.grammar(&arguments),
            Command::Trace(arguments) => self.trace(&arguments),
            Command::Profile(arguments) => self.profile(&arguments.subject),
            Command::Test(arguments) => self.test(&arguments),
            Command::Grade(arguments) => self.grade(&arguments),
            Command::Challenge(arguments) => self.challenge(&arguments),
            Command::Build(arguments) => self.build(&arguments),
            Command::Machines(arguments) => compiling::machines(&arguments),
            Command::Explain(arguments) => self.explain(&arguments),
            Command::Extensions(arguments) => self.extensions(&arguments),
            Command::Lab(arguments) => self.lab(&arguments),
            Command::Manual { page, markdown } => courses::print_manual(page.as_deref(), markdown),
            Command::Examples { dir } => courses::write_examples(&dir),
            Command::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut CommandLine::command(), "wirthlab", &mut script);
                console::print(script).map(|()| Exit::Success)
            }
        }
    }

    /// Reads a file, or standard input for `-`.
    fn read_source(&self, path: &Path) -> Result<Arc<Source>, SourceError> {
        let source = if path == Path::new("-") {
            Source::read("-".to_owned(), std::io::stdin(), self.course.encoding)
        } else {
            Source::open(path, self.course.encoding)
        };
        source.map(Arc::new)
    }

    fn compile_file(&self, path: &Path) -> Result<Compilation, SourceError> {
        Ok(self.compile(self.read_source(path)?, self.course.options.clone()))
    }

    /// Adds a note if the course file's dialect rejects a program whose extension is that of another dialect.
    fn compile(&self, source: Arc<Source>, options: Options) -> Compilation {
        let mut compilation = self.course.compile(Arc::clone(&source), options);
        let (path, language) = (Path::new(source.name()), &compilation.language);
        if let Some(config_path) = self.config_path.as_ref().filter(|_| self.is_dialect_from_file)
            && self.course.grammar_dialect.is_none()
            && !compilation.is_code()
            && compilation.program().is_none()
            && !has_extension(path, language.extension())
            && has_dialect_extension(path, &self.list_dialects())
        {
            let (title, file) = (language.title(), sanitize_line(&config_path.to_string_lossy()));
            let message = format!("read as {title}, as {file} says; --dialect or --no-config overrules that");
            compilation
                .diagnostics
                .insert(0, Diagnostic::new(common::GUESSED_DIALECT, Span::default(), message));
        }
        compilation
    }

    /// Returns the source languages, without the code formats.
    fn list_dialects(&self) -> Vec<Language> {
        self.course.dialects.iter().map(|&dialect| dialect.into()).collect()
    }
}
