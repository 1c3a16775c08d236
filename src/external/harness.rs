//! Runs a student's compiler on one program, and then the code that it emits.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use super::Verdict;
use super::process::{ProcessOutput, Termination};
use crate::code::pcode::PcodeMachine;
use crate::compile::{CodeFormat, Compilation};
use crate::config::{Command, Emits};
use crate::diagnostic::{Diagnostic, Severity, quote};
use crate::kit::Options;
use crate::source::Source;
use crate::vm::{RunOptions, Trap};

#[derive(Clone)]
pub struct StudentCompiler {
    pub command: Command,
    pub emits: Emits,
    pub machine: PcodeMachine,
    /// The options for loading the emitted code.
    pub options: Options,
}

/// The result of compiling and running one program on one input.
#[derive(Default)]
pub struct CompilerRun {
    /// A failure that does not depend on the output, with its description.
    pub failure: Option<(Verdict, String)>,
    /// Whether the code raised a trap that correctly generated code cannot raise.
    pub has_invalid_code: bool,
    pub output: Vec<u8>,
    pub steps: u64,
    /// The emitted code.
    pub code: String,
    /// Context for a failure report: warnings about the code, and an excerpt of standard error.
    pub context: String,
    /// The compiler's own error message.
    pub error_message: String,
    /// Whether the code has run on a machine without `newline`.
    pub ends_line_after_value: bool,
}

impl StudentCompiler {
    /// The time limit applies separately to the command and to its code.
    pub fn compile_and_run(&self, path: &Path, input: &[u8], limits: &RunOptions) -> CompilerRun {
        let is_interpreter = self.emits == Emits::Output;
        let time_limit = limits.time_limit.unwrap_or(Duration::MAX);
        let result =
            self.command.run(path, if is_interpreter { input } else { &[] }, time_limit, &limits.interrupt);
        let ProcessOutput { termination, stdout, stderr } = match result {
            Ok(result) => result,
            Err(error) => {
                let hint = self.command.get_spawn_hint();
                let reason = format!("cannot run {}: {error}{hint}\n", quote(self.command.get_executable()));
                let failure = Some((Verdict::NoCompiler, reason));
                return CompilerRun { failure, ..CompilerRun::default() };
            }
        };
        let mut run = CompilerRun {
            failure: classify_failure(&termination, time_limit)
                .map(|(verdict, reason)| (verdict, format!("the compiler {reason}"))),
            context: format_excerpt("standard error", &stderr),
            error_message: extract_error_message(&stderr),
            ..CompilerRun::default()
        };
        if is_interpreter {
            run.output = stdout;
        } else if run.failure.is_none() {
            self.run_code(&stdout, input, limits, &mut run);
        } else if stderr.trim().is_empty() {
            // Many compilers print their errors where they would print their code.
            let stdout = String::from_utf8_lossy(&stdout);
            run.context = format_excerpt("standard output", &stdout);
            run.error_message = stdout.trim().lines().next_back().unwrap_or_default().to_owned();
        }
        run
    }

    fn run_code(&self, text: &[u8], input: &[u8], limits: &RunOptions, run: &mut CompilerRun) {
        let source =
            Arc::new(Source::read("its code".to_owned(), text, None).unwrap_or_else(|_| Source::new("", "")));
        run.code = source.text().to_owned();
        let default_format = if self.emits == Emits::Orders { CodeFormat::Orders } else { CodeFormat::Pcode };
        let format = CodeFormat::detect(&source).unwrap_or(default_format);
        let code = format.read(source, Some(&self.machine), self.options.clone()).despite_flow();
        if let Some(reason) = describe_missing_machine(&code) {
            run.failure = Some((Verdict::NoMachine, format!("the compiler's output, {reason}")));
            return run.context.clear();
        }
        let Some(program) = code.program() else {
            run.failure = Some((Verdict::BadCode, format_diagnostics(&code)));
            return run.context.insert_str(0, &format_excerpt("standard output", &run.code));
        };
        run.context.insert_str(0, &format_diagnostics(&code));
        run.ends_line_after_value = program.pcode.as_ref().is_some_and(|code| code.ends_line_after_value);
        let outcome;
        (outcome, run.output) = program.run_on(input, limits);
        run.steps = outcome.steps;
        run.has_invalid_code = outcome
            .halt
            .as_ref()
            .is_some_and(|halt| matches!(halt.trap, Trap::InvalidAddress | Trap::Misstep(_)));
        run.failure = outcome.halt.map(|halt| {
            let verdict = if halt.trap.is_between_orders() || matches!(halt.trap, Trap::TooMuchOutput(_)) {
                Verdict::Endless
            } else {
                Verdict::Halted
            };
            (verdict, format!("its code halts in line {}: {}\n", halt.line, halt.message))
        });
    }
}

/// Returns the usage error for p-code that cannot be read unless a machine is specified.
pub fn describe_missing_machine(code: &Compilation) -> Option<String> {
    let error = code.get_missing_machine_error()?;
    let (line, help) = (code.source().line_of(error.span.start), error.help.as_deref().unwrap_or_default());
    Some(format!("line {line}: {}. {help}", error.message))
}

/// Runs the `command` that builds a compiler. The error describes the failure.
pub fn run_build(command: &Command, time_limit: Duration, interrupt: &AtomicBool) -> Result<(), String> {
    let result = command.run_with_stdin(Path::new("."), Vec::new(), time_limit, interrupt);
    let ProcessOutput { termination, stdout, stderr } =
        result.map_err(|error| format!("cannot run {}: {error}", quote(command.get_executable())))?;
    let Some((_, reason)) = classify_failure(&termination, time_limit) else { return Ok(()) };
    Err(format!(
        "the build {reason}{}{}",
        format_excerpt("standard error", &stderr),
        format_excerpt("standard output", &String::from_utf8_lossy(&stdout))
    ))
}

/// Returns the verdict and its description, or `None` if the command succeeded.
fn classify_failure(termination: &Termination, time_limit: Duration) -> Option<(Verdict, String)> {
    let (verdict, reason) = match termination {
        Termination::Exited(status) => match status.code() {
            Some(0) => return None,
            // On Windows a crash is a status, and a negative one.
            Some(code @ 1..) => (Verdict::Rejected, format!("exits with status {code}")),
            _ => (Verdict::Crashed, format!("has crashed ({status})")),
        },
        Termination::TimedOut => (Verdict::TimedOut, format!("timed out after {} s", time_limit.as_secs())),
        Termination::TooMuchOutput => {
            (Verdict::TimedOut, "was killed after printing more than 16 MiB".to_owned())
        }
        Termination::Interrupted => (Verdict::TimedOut, "was interrupted".to_owned()),
    };
    Some((verdict, reason + "\n"))
}

/// Formats the first errors and warnings about emitted code.
fn format_diagnostics(code: &Compilation) -> String {
    const MAX_DIAGNOSTICS: usize = 3;
    let diagnostics = code.diagnostics().iter().filter(|item| item.problem.severity != Severity::Note);
    let lines = diagnostics.take(MAX_DIAGNOSTICS).map(|Diagnostic { problem, span, message, .. }| {
        let text =
            if span.is_empty() { String::new() } else { format!(", {}", quote(&code.source()[*span])) };
        let line = code.source().line_of(span.start);
        format!("{} in line {line} of its code{text}: {message}\n", problem.severity)
    });
    lines.collect()
}

/// Formats the first and last lines of `text`. Some runtimes print the error last.
fn format_excerpt(title: &str, text: &str) -> String {
    const FIRST_LINES: usize = 6;
    const LAST_LINES: usize = 3;
    const MAX_LINE_LENGTH: usize = 200;
    let mut lines: Vec<_> = text.trim().lines().collect();
    if lines.len() > FIRST_LINES + 1 + LAST_LINES {
        lines.splice(FIRST_LINES..lines.len() - LAST_LINES, ["..."]);
    }
    let indent = |line: &str| format!("  {}\n", line.chars().take(MAX_LINE_LENGTH).collect::<String>());
    let body: String = lines.into_iter().map(indent).collect();
    if body.is_empty() { body } else { format!("{title}:\n{body}") }
}

/// Returns the most informative line. A Python traceback starts with a heading and ends with the error.
fn extract_error_message(stderr: &str) -> String {
    let mut lines = stderr.lines().filter(|line| !line.trim().is_empty());
    if stderr.starts_with("Traceback") { lines.next_back() } else { lines.next() }
        .unwrap_or_default()
        .to_owned()
}
