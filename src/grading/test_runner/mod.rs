//! Runs programs, or a student's compiler, against test cases.

mod comparison;
mod compiler;
mod discovery;
mod prompts;

use std::path::Path;

pub use compiler::discount_rejections;
pub use discovery::*;
use rayon::prelude::*;
use serde::Serialize;

pub use self::comparison::{CaseData, Strictness};
use crate::compile::Compilation;
use crate::external::{StudentCompiler, Verdict, describe_missing_machine};
use crate::source::SourceError;
use crate::vm::RunOptions;

#[derive(Clone, Serialize)]
pub struct CaseResult {
    pub program: String,
    pub dialect: Option<String>,
    pub case: String,
    pub verdict: Verdict,
    pub steps: u64,
    /// A diff, the compile errors or the runtime error.
    pub detail: String,
}

impl CaseResult {
    pub fn is_passed(&self) -> bool {
        self.verdict == Verdict::Passed
    }
}

pub struct TestRunner<'a> {
    pub compile: &'a (dyn Fn(&Path) -> Result<Compilation, SourceError> + Sync),
    pub options: RunOptions,
    pub strictness: Strictness,
    /// The compiler to test. Without one, the programs are tested.
    pub student: Option<&'a StudentCompiler>,
}

impl TestRunner<'_> {
    /// Runs all cases in parallel, and calls `progress` after each. The results keep the order of `programs`.
    pub fn run_cases(&self, programs: &[TestProgram], progress: impl Fn() + Sync) -> Vec<CaseResult> {
        let progress = &progress;
        let results = programs.par_iter().flat_map(|TestProgram { path, cases }| {
            // Opening a pipe or a device could block indefinitely.
            let compiled = match path.is_file() {
                true => (self.compile)(path).map_err(|error| error.to_string()),
                false => Err(format!("{} is not a readable file", path.display())),
            };
            cases.par_iter().map(move |case| {
                let evaluation = match (&compiled, self.student) {
                    (Ok(reference), Some(student)) => self.evaluate_compiler(student, path, reference, case),
                    (Ok(compilation), None) => self.evaluate_program(compilation, case),
                    (Err(reason), _) => Err(reason.clone()),
                };
                let (verdict, steps, detail) =
                    evaluation.unwrap_or_else(|reason| (Verdict::Unreadable, 0, reason));
                progress();
                let dialect =
                    compiled.as_ref().ok().map(|compilation| compilation.language.name().to_owned());
                let (program, case) = (path.display().to_string(), case.name.clone());
                CaseResult { program, dialect, case, verdict, steps, detail }
            })
        });
        results.collect()
    }

    fn evaluate_program(&self, compilation: &Compilation, case: &Case) -> Evaluation {
        if let Some(reason) = describe_missing_machine(compilation) {
            return Ok((Verdict::NoMachine, 0, reason));
        }
        let Some(program) = compilation.program() else {
            return Ok((Verdict::Rejected, 0, format_first_errors(compilation)));
        };
        let case_data = CaseData::read(case, compilation)?;
        let (outcome, output) = program.run_on(&case_data.input, &self.get_limits(&case_data));
        let (verdict, detail) = match (outcome.halt, case_data.diff_output(&output, self.strictness)) {
            (Some(halt), _) => (Verdict::Halted, format!("line {}: {}\n", halt.line, halt.message)),
            (None, Some(diff)) => (Verdict::WrongOutput, diff),
            (None, None) => (Verdict::Passed, String::new()),
        };
        Ok((verdict, outcome.steps, detail))
    }

    fn get_limits(&self, case_data: &CaseData) -> RunOptions {
        const MIN_OUTPUT_LIMIT: usize = 1 << 20;
        let default_output_limit = MIN_OUTPUT_LIMIT.max(2 * case_data.expected.as_ref().map_or(0, Vec::len));
        // The default step limit stops a tight infinite loop early, but no correct program long before its time limit.
        const STEPS_PER_SECOND: u64 = 1_000_000_000;
        let mut limits = self.options.clone();
        let default_steps = limits.time_limit.map(|limit| limit.as_secs().saturating_mul(STEPS_PER_SECOND));
        limits.max_steps = limits.max_steps.or(default_steps);
        limits.output_limit.get_or_insert(default_output_limit);
        limits
    }
}

/// The verdict, the step count and the detail, or the reason why the case is unusable.
type Evaluation = Result<(Verdict, u64, String), String>;

fn format_first_errors(compilation: &Compilation) -> String {
    const MAX_ERRORS: usize = 5;
    let line_of = |offset: u32| compilation.source().line_of(offset);
    compilation
        .errors()
        .take(MAX_ERRORS)
        .map(|error| format!("line {}: {}\n", line_of(error.span.start), error.message))
        .collect()
}
