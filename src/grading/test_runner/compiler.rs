//! Tests a student's compiler on one case.

use std::path::Path;

use super::{Case, CaseData, CaseResult, Evaluation, Strictness, TestRunner, format_first_errors};
use crate::compile::Compilation;
use crate::config::Emits;
use crate::external::{CompilerRun, StudentCompiler, Verdict};
use crate::vm::{Halt, Trap};

const EXPECTED_REJECTION: &str = "rejected, as it must be\n";

/// Fails the expected rejections if the compiler accepted no valid program, and returns whether that is so.
///
/// Otherwise a command whose script is missing would pass every invalid program.
pub fn discount_rejections(results: &mut [CaseResult]) -> bool {
    let has_failed = |result: &CaseResult| matches!(result.verdict, Verdict::Rejected | Verdict::NoCompiler);
    let accepts_none = results.iter().any(has_failed)
        && results.iter().all(|result| has_failed(result) || result.detail == EXPECTED_REJECTION);
    for result in results.iter_mut().filter(|result| accepts_none && result.detail == EXPECTED_REJECTION) {
        result.verdict = Verdict::Rejected;
        result.detail = "the program is invalid, but the compiler accepts no valid program either\n".into();
    }
    accepts_none
}

/// The default step limit for emitted code: this multiple of the reference's steps, but at least `MIN_STUDENT_STEPS`.
const STUDENT_STEP_FACTOR: u64 = 100;
const MIN_STUDENT_STEPS: u64 = 100_000_000;

impl TestRunner<'_> {
    /// An expected output applies even if the reference rejects the program, as a course's language may be a superset.
    pub(super) fn evaluate_compiler(
        &self,
        student: &StudentCompiler,
        path: &Path,
        reference: &Compilation,
        case: &Case,
    ) -> Evaluation {
        let mut case_data = CaseData::read(case, reference)?;
        let (mut limits, mut reference_halt) = (self.get_limits(&case_data), None);
        let reference_run = reference.program().map(|program| program.run_on(&case_data.input, &limits));
        if self.options.max_steps.is_none()
            && let Some((outcome, _)) = &reference_run
        {
            limits.max_steps = Some(MIN_STUDENT_STEPS.max(outcome.steps.saturating_mul(STUDENT_STEP_FACTOR)));
        }
        match (reference_run, &case_data.expected) {
            (None, expected) if expected.as_ref().is_none_or(|text| text.trim_ascii().is_empty()) => {
                let run = student.compile_and_run(path, &case_data.input, &limits);
                return Ok(evaluate_rejection(run, reference));
            }
            (Some((outcome, output)), None) => {
                (case_data.expected, reference_halt) = (Some(output), outcome.halt)
            }
            _ => {}
        }
        // Where a limit is reached depends on the generated code, so such a run cannot serve as a reference.
        let is_limit = |trap: &Trap| {
            trap.is_between_orders() || matches!(trap, Trap::TooMuchOutput(_) | Trap::StorageOverflow)
        };
        if let Some(halt) = reference_halt.as_ref().filter(|halt| is_limit(&halt.trap)) {
            return Err(format!("there is no result to compare with: {}", halt.message));
        }

        let run = student.compile_and_run(path, &case_data.input, &limits);
        let strictness = self.strictness.relax_for(&run);
        let CompilerRun { failure, output, steps, mut context, has_invalid_code, .. } = run;
        let is_halt = |verdict: Verdict| match student.emits {
            Emits::Output => matches!(verdict, Verdict::Rejected | Verdict::Crashed),
            _ => verdict == Verdict::Halted && !has_invalid_code,
        };
        let failure = match (failure, reference_halt) {
            (Some((verdict, _)), Some(_)) if is_halt(verdict) => None,
            // A compiler that runs the program itself has no standard way to report a runtime error.
            (None, Some(Halt { line, message, .. })) if student.emits != Emits::Output => {
                let reason =
                    format!("its code terminates normally, but should halt in line {line}: {message}\n");
                Some((Verdict::WrongOutput, reason))
            }
            (failure, _) => failure,
        };
        if case_data.diff_output(&output, Strictness::Words).is_none() && failure.is_none() {
            context.insert_str(0, "only whitespace differs, which --words would allow\n");
        }
        let diff_output = || Some((Verdict::WrongOutput, case_data.diff_output(&output, strictness)?));
        Ok(match failure.or_else(diff_output) {
            Some((verdict, reason)) => (verdict, steps, reason + &context),
            None => (Verdict::Passed, steps, String::new()),
        })
    }
}

fn evaluate_rejection(run: CompilerRun, reference: &Compilation) -> (Verdict, u64, String) {
    const MESSAGE: &str = "the compiler exits with status 0, but must reject this program";
    match run.failure {
        Some((Verdict::Rejected, _)) => (Verdict::Passed, 0, EXPECTED_REJECTION.to_owned()),
        Some((verdict @ (Verdict::Crashed | Verdict::TimedOut | Verdict::NoCompiler), reason)) => {
            (verdict, 0, reason + &run.context)
        }
        _ => (Verdict::Accepted, 0, format!("{MESSAGE}:\n{}", format_first_errors(reference))),
    }
}
