//! Differential testing of a student's compiler: generates programs until one fails, and then reduces it.

mod edits;
mod formatter;
mod outline;
mod reducer;
mod signature;

use std::io;
use std::sync::atomic::Ordering;

use rayon::prelude::*;

use crate::compile::{Compilation, compile};
use crate::external::directory::{create_private_directory, strip_directory};
use crate::external::{CompilerRun, StudentCompiler, Verdict};
use crate::generate::validation::{self, ValidatedRun};
use crate::generate::{Generated, GeneratorOptions, generate};
use crate::grading::test_runner::{CaseData, Strictness};
use crate::kit::{Dialect, Profile};
use crate::source::Source;
use crate::vm::RunOptions;

pub struct DifferentialTester<'a> {
    pub dialect: &'static dyn Dialect,
    pub student: &'a StudentCompiler,
    /// Its seed determines the whole run. Its size is ignored.
    pub generator_options: GeneratorOptions,
    pub programs: usize,
    pub strictness: Strictness,
    /// The time limit for each program, and the interrupt flag.
    pub limits: RunOptions,
    pub progress: &'a (dyn Fn(Progress) + Sync),
}

pub enum Progress {
    /// One more program has passed.
    Passed,
    /// The token count of the smallest failing program so far.
    Reduced(usize),
}

pub struct TestReport {
    /// How many programs were tried, up to the first that failed.
    pub programs: usize,
    pub failure: Option<Failure>,
    /// Whether the run budget or an interrupt ended the reduction.
    pub is_reduction_incomplete: bool,
}

pub struct Failure {
    pub program: Generated,
    pub tokens: usize,
    pub verdict: Verdict,
    /// The description of the failure. It is empty if only the output differs.
    pub reason: String,
    pub expected: String,
    pub run: CompilerRun,
}

/// A validated program, with the reference compiler's result.
struct Candidate {
    program: Generated,
    compilation: Compilation,
    reference: ValidatedRun,
}

impl DifferentialTester<'_> {
    /// The result depends on the seed alone, however many threads there are.
    pub fn run(&self) -> io::Result<TestReport> {
        /// If the reduced program has more tokens than this, a later failing program is reduced as well.
        const TARGET_TOKEN_COUNT: usize = 40;
        const MAX_REDUCTIONS: usize = 3;
        const PROGRAMS_PER_RETRY: usize = 60;
        let Some((index, failure)) = self.find_first_failure(0..self.programs, true)? else {
            return Ok(TestReport { programs: self.programs, failure: None, is_reduction_incomplete: false });
        };
        let mut reducer = reducer::Reducer::new(self);
        let (mut best, mut next) = (reducer.reduce(failure)?, index + 1);
        for _ in 1..MAX_REDUCTIONS {
            if best.tokens <= TARGET_TOKEN_COUNT || !reducer.has_runs_left() {
                break;
            }
            let Ok(Some((later, failure))) = self.find_first_failure(next..next + PROGRAMS_PER_RETRY, false)
            else {
                break;
            };
            (best, next) =
                (std::cmp::min_by_key(best, reducer.reduce(failure)?, |failure| failure.tokens), later + 1);
        }
        Ok(TestReport {
            programs: index + 1,
            is_reduction_incomplete: !reducer.has_runs_left() && best.tokens > TARGET_TOKEN_COUNT,
            failure: Some(best),
        })
    }

    fn find_first_failure(
        &self,
        numbers: std::ops::Range<usize>,
        reports_progress: bool,
    ) -> io::Result<Option<(usize, Failure)>> {
        let test_program = |number: usize| {
            let candidate = generate(self.dialect, self.get_generator_options(number))
                .and_then(|program| self.create_candidate(program));
            let failure = match &candidate {
                Some(candidate) => self.test_candidate(candidate)?,
                None => return Err(io::Error::other("no program can be generated within these limits")),
            };
            if reports_progress && failure.is_none() {
                (self.progress)(Progress::Passed);
            }
            Ok(failure.map(|failure| (number, failure)))
        };
        // Small batches keep all threads on the early programs, which are the small ones.
        let batches: Vec<_> =
            numbers.clone().step_by(4 * rayon::current_num_threads()).chain([numbers.end]).collect();
        let search_batch = |batch: &[usize]| {
            (batch[0]..batch[1]).into_par_iter().find_map_first(|number| test_program(number).transpose())
        };
        batches.windows(2).find_map(search_batch).transpose()
    }

    /// Program sizes grow cyclically, so that a simple bug is found in a small program.
    fn get_generator_options(&self, number: usize) -> GeneratorOptions {
        const PROGRAMS_PER_SIZE: usize = 10;
        let seed = fastrand::Rng::with_seed(self.generator_options.seed).u64(..).wrapping_add(number as u64);
        let size = 1 + number / PROGRAMS_PER_SIZE % GeneratorOptions::MAX_SIZE;
        GeneratorOptions { seed, size, ..self.generator_options.clone() }
    }

    fn is_interrupted(&self) -> bool {
        self.limits.interrupt.load(Ordering::Relaxed)
    }

    fn create_candidate(&self, program: Generated) -> Option<Candidate> {
        let compiled = |profile| {
            compile(
                self.dialect,
                Source::new("", &program.source),
                GeneratorOptions { profile, ..self.generator_options.clone() }.to_compile_options(),
            )
        };
        let compilation = compiled(self.generator_options.profile);
        let reference =
            validation::validate(&compilation, &program.input, self.generator_options.max_integer)?;
        // A student's compiler need not reproduce an original's quirks, such as accepting a duplicate declaration.
        let has_quirk = self.generator_options.profile != Profile::Default
            && compiled(Profile::Default).program().is_none();
        (!has_quirk).then_some(Candidate { program, compilation, reference })
    }

    fn test_candidate(&self, candidate: &Candidate) -> io::Result<Option<Failure>> {
        let Candidate { program, compilation, reference } = candidate;
        // Correct code stays far below these limits, and an infinite loop must be cheap.
        let (max_steps, output_limit) =
            (Some(200_000 + 100 * reference.steps), Some(1_000 + 4 * reference.output.len()));
        let limits = RunOptions { max_steps, output_limit, ..self.limits.clone() };
        let directory = create_private_directory()?;
        let path = directory.path().join("program").with_extension(self.dialect.extension());
        std::fs::write(&path, &program.source)?;
        let mut run = self.student.compile_and_run(&path, program.input.as_bytes(), &limits);
        if self.is_interrupted() {
            return Err(io::ErrorKind::Interrupted.into());
        }
        let is_wrong = CaseData::from_expected(reference.output.clone())
            .diff_output(&run.output, self.strictness.relax_for(&run))
            .is_some();
        let (verdict, reason) = match run.failure.take() {
            Some((Verdict::NoCompiler | Verdict::NoMachine, reason)) => {
                return Err(io::Error::other(reason.trim_end()));
            }
            Some(failure) => failure,
            None if is_wrong => (Verdict::WrongOutput, String::new()),
            None => return Ok(None),
        };
        for text in [&mut run.code, &mut run.context, &mut run.error_message] {
            *text = strip_directory(text, &directory);
        }
        let expected = String::from_utf8_lossy(&reference.output).into_owned();
        let tokens = compilation.scanned.tokens.len() - 1;
        Ok(Some(Failure { program: program.clone(), tokens, verdict, reason, expected, run }))
    }
}
