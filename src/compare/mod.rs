//! Running several programs, or several compilations of one program, on the same input.

pub mod alignment;
pub mod diff;
pub mod lockstep;
pub mod rows;
pub mod segments;

use std::io::{self, Read};

use self::diff::split_words;
use crate::code::pcode::Pcode;
use crate::compile::Compilation;
use crate::inspect::profiler::profile;
use crate::inspect::run::{Run, Status};
use crate::kit::Dialect;
use crate::translate::{Untranslatable, translate};
use crate::vm::RunOptions;

/// Profiling needs a second run, in the interpreter, which is too slow for longer runs.
pub const MAX_PROFILED_STEPS: u64 = 50_000_000;

pub struct Comparison {
    pub runs: Vec<Run>,
    /// For each profiled run, the execution count of each instruction.
    pub execution_counts: Vec<Option<Vec<u64>>>,
    /// The results of translating the first program, if the others are its translations.
    pub translations: Vec<TranslationAttempt>,
}

pub struct TranslationAttempt {
    pub target: &'static dyn Dialect,
    /// The notes on the translation, or why there is none.
    pub outcome: Result<Vec<String>, Untranslatable>,
}

pub fn compare(compilations: Vec<Compilation>, input: &mut dyn Read, options: &RunOptions) -> Comparison {
    let mut input = ReplayableInput { source: input, recorded: Vec::new(), position: 0 };
    let run = |compilation: Compilation| {
        input.position = 0;
        Run::new(compilation, &mut input, options)
    };
    let runs: Vec<_> = compilations.into_iter().map(run).collect();
    let count_executions = |run: &Run| {
        let program = run.compilation.program().filter(|_| run.steps() <= MAX_PROFILED_STEPS)?;
        let profile = profile(program, &mut &input.recorded[..], &mut io::sink(), &options.keeping_output());
        (profile.outcome.steps == run.steps()).then_some(profile.execution_counts)
    };
    Comparison {
        execution_counts: runs.iter().map(count_executions).collect(),
        runs,
        translations: Vec::new(),
    }
}

/// Compares `original` with its translation into each of `dialects` that has a writer.
pub fn compare_with_translations(
    original: Compilation,
    dialects: &[&'static dyn Dialect],
    input: &mut dyn Read,
    options: &RunOptions,
) -> Comparison {
    let (mut compilations, mut translations) = (Vec::new(), Vec::new());
    for &target in dialects
        .iter()
        .filter(|target| target.name() != original.language.name() && target.writer().is_some())
    {
        let outcome = translate(&original, target).map(|translated| {
            compilations.push(translated.compilation);
            translated.notes
        });
        translations.push(TranslationAttempt { target, outcome });
    }
    compilations.insert(0, original);
    Comparison { translations, ..compare(compilations, input, options) }
}

impl Comparison {
    /// Whether all programs terminated normally with the same output.
    pub fn same_output(&self) -> bool {
        self.runs.iter().all(|run| run.status() == Status::Finished && self.outputs_match(run, &self.runs[0]))
    }

    /// A p-code machine without `newline` has its own output layout, so whitespace is ignored if a program uses one.
    pub fn outputs_match(&self, first: &Run, second: &Run) -> bool {
        let ignores_whitespace = self.pcode().is_some_and(|code| code.ends_line_after_value);
        first.output == second.output
            || ignores_whitespace && split_words(&first.output).eq(split_words(&second.output))
    }

    /// The first of the programs that is p-code.
    pub fn pcode(&self) -> Option<&Pcode> {
        self.runs.iter().find_map(|run| run.compilation.generated.pcode.as_deref())
    }

    pub fn is_translation(&self, column: usize) -> bool {
        column > 0 && !self.translations.is_empty()
    }
}

/// Records the input that one program reads and replays it for the next, so that `source` is read only on demand.
struct ReplayableInput<'a> {
    source: &'a mut dyn Read,
    recorded: Vec<u8>,
    position: usize,
}

impl Read for ReplayableInput<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        if self.position == self.recorded.len() {
            let length = self.source.read(buffer)?;
            self.recorded.extend_from_slice(&buffer[..length]);
        }
        let length = (&self.recorded[self.position..]).read(buffer)?;
        self.position += length;
        Ok(length)
    }
}
