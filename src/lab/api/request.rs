//! The settings of one column, as the page sends them, and their translation into a [`CourseConfig`].

use std::collections::{BTreeMap, HashSet};
use std::ops::Range;
use std::time::Duration;

use serde::Deserialize;

use super::ApiError;
use crate::code::Program;
use crate::code::pcode::PcodeMachine;
use crate::compile::{Compilation, Language};
use crate::config::{Course, CourseConfig};
use crate::grammar::{EBNF, Grammar};
use crate::inspect::debugger::{Debugger, StepCommand};
use crate::kit::{Options, Recovery, Scheme};
use crate::source::Source;
use crate::vm::{Engine, RunOptions};

// The limits of one run.
const MAX_STEPS: u64 = 20_000_000;
const STORE_CELLS: u64 = 4_000_000;
const MAX_OUTPUT_BYTES: usize = 1 << 18;
const TIMEOUT: Duration = Duration::from_secs(3);

/// The `dialect` of a column that is parsed by the grammar in another column.
pub const BY_GRAMMAR: &str = "by-grammar";

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Request {
    source: String,
    /// The encoding in which the text is saved. Empty means UTF-8.
    encoding: String,
    pub dialect: String,
    /// An entry of the page's Profile menu; see [`apply_profile`].
    profile: String,
    /// The extensions that are enabled or disabled, overriding `profile`.
    switches: BTreeMap<String, bool>,
    recovery: Recovery,
    scheme: Scheme,
    /// For p-code: the name of a known machine. Any other name selects `description`.
    machine: String,
    description: String,
    /// For [`BY_GRAMMAR`]: the grammar's text.
    grammar: String,
    pub input: String,
    /// Whether the page prompts the user when the input is exhausted.
    may_ask: bool,
    /// The selected tab.
    pub tab: String,
    /// The zero-based lines to highlight. `None` means all.
    pub visible: Option<Range<usize>>,
    pub step: u64,
    pub motion: StepCommand,
    pub since: Option<u64>,
    breakpoints: Vec<usize>,
    pub unfolded: HashSet<String>,
}

/// Applies an entry of the page's Profile menu. Each stands for flags: `plain` for `--without all`, `loose` for
/// `--with all` and `classic` for `--classic`. Stored benches and links contain these names.
pub fn apply_profile(course: &Course, name: &str) -> Result<Course, ApiError> {
    let mut layer = CourseConfig::default();
    match name {
        "" | "default" => {}
        "plain" => layer.without.push(Options::ALL.into()),
        "loose" => layer.with.push(Options::ALL.into()),
        "classic" => layer.classic = Some(true),
        _ => return Err(ApiError::MalformedRequest("there is no such profile".to_owned())),
    }
    course.apply(&layer).map_err(ApiError::MalformedRequest)
}

/// Lists each machine with its summary, starting with the course's.
pub fn list_machines(course: &Course) -> impl Iterator<Item = (&PcodeMachine, &str)> {
    let own = course.machine.iter().map(|machine| (machine, "The course's machine."));
    own.chain(PcodeMachine::presets().collect::<Vec<(&PcodeMachine, &str)>>())
}

impl Request {
    pub fn compile(&self, course: &Course) -> Result<Compilation, ApiError> {
        let language = match self.dialect.as_str() {
            BY_GRAMMAR => self.derive_language()?,
            name if name == EBNF.name() => EBNF.into(),
            name => course.find_language(name).map_err(ApiError::MalformedRequest)?,
        };
        let machine = language.as_dialect().is_none().then(|| self.resolve_machine(course)).transpose()?;
        let course = apply_profile(course, &self.profile)?.apply(&self.to_config(course));
        let options = course.map_err(ApiError::MalformedRequest)?.options;
        Ok(language.compile(self.to_source(language.extension()), machine.as_ref(), options).despite_flow())
    }

    /// A switch is ignored if the dialect has no such extension, as a stored bench may name an outdated one.
    fn to_config(&self, course: &Course) -> CourseConfig {
        let dialect = course.dialects.iter().find(|dialect| dialect.name() == self.dialect);
        let extensions =
            dialect.filter(|_| self.profile != "classic").map_or(&[][..], |dialect| dialect.extensions());
        let list_switched = |is_enabled: bool| {
            let names = extensions.iter().map(|extension| extension.name.to_owned());
            names.filter(|name| self.switches.get(name) == Some(&is_enabled)).collect()
        };
        CourseConfig {
            with: list_switched(true),
            without: list_switched(false),
            recovery: Some(self.recovery),
            scheme: Some(self.scheme),
            stack: Some(STORE_CELLS),
            ..CourseConfig::default()
        }
    }

    pub fn read_grammar(&self) -> Grammar {
        Grammar::read(Source::new("grammar", self.grammar.as_str()))
    }

    fn derive_language(&self) -> Result<Language, ApiError> {
        self.read_grammar().dialect().map(Language::Dialect).map_err(|errors| {
            let reason = errors.first().map_or("", |first| &first.message);
            ApiError::InvalidInput(format!("the grammar cannot be used: {reason}"))
        })
    }

    pub fn resolve_machine(&self, course: &Course) -> Result<PcodeMachine, ApiError> {
        let name = if self.machine.is_empty() { "textbook" } else { &self.machine };
        match list_machines(course).find(|(machine, _)| machine.name.as_deref() == Some(name)) {
            Some((machine, _)) => Ok(machine.clone()),
            None => PcodeMachine::describe(name, &self.description).map_err(|error| {
                ApiError::InvalidInput(format!("the machine's description has an error: {error}"))
            }),
        }
    }

    pub fn to_source(&self, extension: &str) -> Source {
        Source::new(format!("program.{extension}"), self.source.as_str())
            .with_code_page(self.encoding.parse().ok())
    }

    pub fn to_run_options(&self) -> RunOptions {
        RunOptions {
            engine: Engine::Interpreter,
            max_steps: Some(MAX_STEPS),
            output_limit: Some(MAX_OUTPUT_BYTES),
            time_limit: Some(TIMEOUT),
            may_ask: self.may_ask,
            ..RunOptions::default()
        }
    }

    pub fn create_debugger<'a>(&'a self, program: &'a Program) -> Debugger<'a> {
        Debugger {
            program,
            input: self.input.as_bytes(),
            options: self.to_run_options(),
            breakpoint_lines: &self.breakpoints,
        }
    }
}
