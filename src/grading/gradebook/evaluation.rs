//! Evaluates one student's submission for one task: a program to run, or a compiler to test.

use std::time::Duration;

use super::selection;
use super::tasks::Task;
use super::working_directory::{SubmittedFile, WorkingDirectory};
use crate::external::{StudentCompiler, Verdict, run_build};
use crate::grading::test_runner::{CaseResult, TestProgram, TestRunner, discount_rejections};

const BUILD_TIME_LIMIT: Duration = Duration::from_secs(120);

/// The selected file with its results, or the reason why there is no file.
type TaskEvaluation = Result<(Option<String>, Vec<CaseResult>), String>;

pub fn evaluate_program(
    task: &Task,
    runner: &TestRunner<'_>,
    candidates: Vec<&SubmittedFile>,
    notes: &mut Vec<String>,
) -> TaskEvaluation {
    let file = select_file(task, candidates, |file| compiles(runner, file), notes)
        .ok_or_else(|| task.describe_missing_file())?;
    let program = TestProgram { path: file.path.clone(), cases: task.cases() };
    Ok((Some(file.display_path.clone()), runner.run_cases(&[program], || {})))
}

pub fn evaluate_compiler(
    task: &Task,
    runner: &TestRunner<'_>,
    compiler: &StudentCompiler,
    submission: &WorkingDirectory,
    notes: &mut Vec<String>,
) -> TaskEvaluation {
    let candidates = selection::find_compiler_files(&submission.files, task);
    let file = select_file(task, candidates.iter().map(|&(file, _)| file).collect(), |_| true, notes);
    let directory =
        match candidates.iter().find(|(other, _)| file.is_some_and(|file| file.path == other.path)) {
            Some((file, command_path)) => file.copy_to(command_path),
            None if task.pattern.is_some() || submission.files.is_empty() => {
                return Err(task.describe_missing_file());
            }
            None => submission.find_common_directory(),
        };
    let file_name = file.map(|file| file.display_path.clone());
    let build = task.settings.config.build.clone().map(|command| command.with_directory(&directory));
    if let Some(command) = build
        && let Err(reason) = run_build(&command, BUILD_TIME_LIMIT, &runner.options.interrupt)
    {
        return Ok((file_name, fail_all_cases(task, Verdict::NoCompiler, &reason)));
    }

    let command = compiler.command.clone().with_directory(&directory);
    let compiler = StudentCompiler { command, ..compiler.clone() };
    let runner = TestRunner { student: Some(&compiler), options: runner.options.clone(), ..*runner };
    // Run sequentially, as a compiler may write to fixed file names.
    let mut results: Vec<_> =
        task.programs.chunks(1).flat_map(|program| runner.run_cases(program, || {})).collect();
    if discount_rejections(&mut results) {
        notes.push(format!("{}: the compiler accepts no valid program", task.name));
    }
    Ok((file_name, results))
}

fn select_file<'p>(
    task: &Task,
    mut candidates: Vec<&'p SubmittedFile>,
    is_valid: impl Fn(&SubmittedFile) -> bool,
    notes: &mut Vec<String>,
) -> Option<&'p SubmittedFile> {
    if candidates.len() > 1 {
        candidates.sort_by_cached_key(|file| selection::rank_candidate(file, task, is_valid(file)));
        notes.push(format!(
            "{}: selected {} over {}",
            task.name,
            candidates[0].display_path,
            format_file_list(candidates[1..].iter().copied())
        ));
    }
    candidates.first().copied()
}

pub fn compiles(runner: &TestRunner<'_>, file: &SubmittedFile) -> bool {
    // P-code must not lose to another file because no machine is specified.
    (runner.compile)(&file.path).is_ok_and(|compilation| {
        compilation.program().is_some() || compilation.get_missing_machine_error().is_some()
    })
}

pub fn fail_all_cases(task: &Task, verdict: Verdict, reason: &str) -> Vec<CaseResult> {
    let detail = format!("{}\n", reason.trim_end());
    let create_result = |name: &String| CaseResult {
        program: String::new(),
        dialect: None,
        case: name.clone(),
        verdict,
        steps: 0,
        detail: detail.clone(),
    };
    task.weights.iter().map(|(name, _)| create_result(name)).collect()
}

pub fn format_file_list<'p>(mut files: impl Iterator<Item = &'p SubmittedFile>) -> String {
    const MAX_LISTED_FILES: usize = 5;
    let paths: Vec<_> =
        files.by_ref().take(MAX_LISTED_FILES).map(|file| file.display_path.as_str()).collect();
    match files.count() {
        0 => paths.join(", "),
        remaining => format!("{} and {remaining} more", paths.join(", ")),
    }
}

/// Describes the most severe failure, if a file was tested and passed no case.
pub fn explain_zero_score(task: &Task, results: &[CaseResult]) -> Option<String> {
    if results.iter().any(|result| matches!(result.verdict, Verdict::Passed | Verdict::Missing)) {
        return None;
    }
    let CaseResult { verdict, detail, .. } =
        results.iter().max_by_key(|result| (result.verdict, result.detail.len()))?;
    let line_count = match verdict {
        Verdict::WrongOutput => return Some(format!("{}: the output is wrong in every case", task.name)),
        // A command's own message follows its exit status and a heading.
        _ if task.settings.config.compiler.is_some() => 3,
        _ => 1,
    };
    let lines: Vec<_> = detail.lines().take(line_count).map(str::trim).collect();
    Some(format!("{}: {verdict}: {}", task.name, lines.join(" ")))
}
