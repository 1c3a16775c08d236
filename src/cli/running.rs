//! The commands that run a program: `run`, `trace`, `profile` and `compare`.

use std::io::{self, BufWriter, Read, Write};
use std::sync::Arc;

use serde_json::json;

use super::arguments::{self, Compare, Format, RunFlags, Trace};
use super::pages::write_page;
use super::streaming::StreamingStdout;
use super::{CliError, CommandResult, Context, Exit, console, signals};
use crate::code::{Order, Program, Service};
use crate::compare::{compare, compare_with_translations};
use crate::compile::Compilation;
use crate::inspect::profiler::profile;
use crate::inspect::run::{Run, Status};
use crate::inspect::tracer::{TraceSink, trace};
use crate::kit::{Options, Profile};
use crate::render::text::sanitize_lines;
use crate::report::compare::View;
use crate::report::json::{self, merged};
use crate::report::trace::TraceWriter;
use crate::report::{self, halt};
use crate::source::{Decoder, Encoding};
use crate::vm::{Outcome, RunOptions, Trap};

/// `compare` shows no output while it runs, so it needs a step limit against endless programs.
const DEFAULT_COMPARE_STEPS: u64 = 10_000_000_000;

impl Context {
    pub(super) fn run(&self, arguments: &arguments::Run) -> CommandResult {
        let (compilation, mut input, options) = self.prepare_run(&arguments.subject)?;
        let seed = options.seed.unwrap_or_else(|| fastrand::u32(..));
        let options = RunOptions { engine: arguments.engine, seed: Some(seed), ..options };
        if arguments.subject.format == Format::Json {
            let run = Run::new(compilation, &mut input, &options);
            console::print_json(json::run(&run))?;
            return Ok(run.outcome.as_ref().map_or(Exit::Failure, get_run_exit));
        }
        let Some(program) = compilation.program() else { return Ok(Exit::Failure) };
        let stdout = StreamingStdout::new(&options);
        let outcome = program.run(&mut input, &mut console::program_output(&stdout), &options);
        if stdout.has_cancelled(&outcome) {
            return Ok(Exit::Success);
        }
        report_outcome(&compilation, program, &outcome)?;
        let is_seed_new = arguments.subject.seed.is_none();
        if is_seed_new
            && outcome.halt.is_some()
            && program.orders.contains(&Order::Service(Service::Randomize))
        {
            console::print_stderr(format!("note: `--seed {seed}` repeats the random numbers of this run\n"));
        }
        Ok(get_run_exit(&outcome))
    }

    pub(super) fn trace(&self, arguments: &Trace) -> CommandResult {
        let (compilation, mut input, options) = self.prepare_run(&arguments.subject)?;
        let as_json = arguments.subject.format == Format::Json;
        let Some(program) = compilation.program() else { return report_rejection(&compilation, as_json) };
        let stdout = StreamingStdout::new(&options);
        let mut writer = TraceWriter { out: BufWriter::new(&stdout), as_json, width: console::width() };
        if !as_json {
            writer.out.write_all(report::trace::heading(arguments.by).as_bytes())?;
        }
        let outcome = trace(program, &mut input, &options, (arguments.by, arguments.frames), &mut writer);
        writer.flush()?;
        if stdout.has_cancelled(&outcome) {
            return Ok(Exit::Success);
        }
        if !as_json {
            return report_outcome(&compilation, program, &outcome);
        }
        console::print_json(merged(json::check(&compilation), json::outcome(Some(&outcome))))?;
        Ok(Status::of(Some(&outcome)).into())
    }

    pub(super) fn profile(&self, subject: &RunFlags) -> CommandResult {
        let (compilation, mut input, options) = self.prepare_run(subject)?;
        let Some(program) = compilation.program() else {
            return report_rejection(&compilation, subject.format == Format::Json);
        };
        if subject.format == Format::Json {
            let mut output = Vec::new();
            let profile = profile(program, &mut input, &mut output, &options.keeping_output());
            let head =
                merged(json::check(&compilation), json!({ "output": String::from_utf8_lossy(&output) }));
            console::print_json(merged(head, report::profile::json(compilation.source(), &profile)))?;
            return Ok(Status::of(Some(&profile.outcome)).into());
        }
        let stdout = StreamingStdout::new(&options);
        let mut output = SanitizingWriter {
            stdout: &stdout,
            decoder: Encoding::UTF_8.decoder(),
            is_line_open: false,
            has_written: false,
        };
        let profile = profile(program, &mut input, &mut output, &options);
        if stdout.has_cancelled(&profile.outcome) {
            return Ok(Exit::Success);
        }
        let gap = "\n".repeat(usize::from(output.is_line_open) + usize::from(output.has_written));
        console::print(gap + &report::profile::text(compilation.source(), &profile))?;
        report_outcome(&compilation, program, &profile.outcome)
    }

    pub(super) fn compare(&self, arguments: &Compare) -> CommandResult {
        let Compare { files, recovery: strategies, scheme: schemes, .. } = arguments;
        if self.course.grammar_dialect.is_some() && arguments.view == Some(View::Code) {
            return Err(CliError::Usage("a grammar makes no code to compare".to_owned()));
        }
        let mut compilations = Vec::new();
        for path in files {
            let source = self.read_source(path)?;
            for &recovery in strategies {
                for &scheme in schemes {
                    let options = Options { recovery, scheme, ..self.course.options.clone() };
                    compilations.push(self.compile(Arc::clone(&source), options).despite_flow());
                }
            }
        }
        let mut options =
            RunOptions { interrupt: signals::catch_interrupt(), ..self.course.run_options.clone() };
        options.max_steps.get_or_insert(DEFAULT_COMPARE_STEPS);
        let mut input = console::program_input(arguments.input.as_deref(), &options.interrupt)?;
        let comparison = match <[Compilation; 1]>::try_from(compilations) {
            Ok([only]) if only.is_code() => {
                return Err(CliError::Usage(
                    "there is nothing to compare this code with: give its source too".to_owned(),
                ));
            }
            Ok([only]) if self.course.grammar_dialect.is_some() => {
                compare(self.list_grammar_comparisons(only), &mut input, &options)
            }
            Ok([only]) => compare_with_translations(only, &self.course.dialects, &mut input, &options),
            Err(several) => compare(several, &mut input, &options),
        };

        let view = arguments.view.unwrap_or(match (strategies.len(), schemes.len()) {
            _ if self.course.grammar_dialect.is_some() => View::Errors,
            (2.., _) => View::Errors,
            (_, 2..) => View::Code,
            _ if comparison.pcode().is_some() => View::Code,
            _ => View::Summary,
        });
        if let Some(path) = &arguments.html {
            let sources = files.iter().chain(&arguments.input).chain(&self.input_files);
            write_page(path, &report::compare::html(&comparison, view, &console::command_line()), sources)?;
        }
        match arguments.format {
            Format::Json => console::print_json(json::comparison(&comparison))?,
            Format::Text => console::print(report::compare::text(
                &comparison,
                view,
                arguments.width.map_or_else(console::width, usize::from),
            ))?,
        }
        let statuses = comparison.runs.iter().map(|run| Exit::from(run.status()));
        Ok(statuses.filter(|&exit| exit != Exit::Success).min().unwrap_or(Exit::Success))
    }

    /// Compiles the program, shows its diagnostics unless they go into JSON, and opens its input.
    fn prepare_run(&self, subject: &RunFlags) -> Result<(Compilation, Box<dyn Read>, RunOptions), CliError> {
        let compilation = self.compile_file(&subject.file)?.despite_flow();
        let options = RunOptions {
            interrupt: signals::catch_interrupt(),
            seed: subject.seed,
            ..self.course.run_options.clone()
        };
        let input = console::program_input(subject.input.as_deref(), &options.interrupt)?;
        if subject.format == Format::Text {
            console::report_diagnostics(&compilation);
        }
        Ok((compilation, input, options))
    }
}

fn report_rejection(compilation: &Compilation, as_json: bool) -> CommandResult {
    if as_json {
        console::print_json(merged(json::check(compilation), json::outcome(None)))?;
    }
    Ok(Exit::Failure)
}

/// The exit status of `run`. As in Free Pascal on Unix, an exit code outside 0..255 becomes 255.
fn get_run_exit(outcome: &Outcome) -> Exit {
    if outcome.halt.is_some() {
        Exit::Halted
    } else {
        Exit::Program(outcome.exit_code.try_into().unwrap_or(u8::MAX))
    }
}

/// Prints the trap or the classic dump, if any, to standard error.
fn report_outcome(compilation: &Compilation, program: &Program, outcome: &Outcome) -> CommandResult {
    match &outcome.halt {
        Some(halt) if let Trap::OutputFailed(kind) = halt.trap => return Err(CliError::Output(kind.into())),
        _ if compilation.options.profile == Profile::Classic && program.pcode.is_none() => {
            console::print_stderr_verbatim(&halt::classic_outcome(program, outcome))
        }
        Some(halt) => {
            console::print_stderr(halt::backtrace(program, halt, outcome.steps, console::is_coloured()))
        }
        None => {}
    }
    Ok(Status::of(Some(outcome)).into())
}

/// Forwards a program's output as part of a report, with control characters made visible.
struct SanitizingWriter<'a> {
    stdout: &'a StreamingStdout,
    decoder: Decoder,
    has_written: bool,
    is_line_open: bool,
}

impl Write for SanitizingWriter<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        (self.has_written, self.is_line_open) = (true, !bytes.ends_with(b"\n"));
        self.stdout.write_all(sanitize_lines(&self.decoder.decode(bytes, false)).as_bytes())?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stdout.flush()
    }
}
