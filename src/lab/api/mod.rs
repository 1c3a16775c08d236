//! The lab's JSON API. It is independent of the transport, and calls the same functions as the command line.

mod catalog;
mod encodings;
mod request;

use std::collections::BTreeSet;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use self::request::{BY_GRAMMAR, Request};
use crate::compare::lockstep::{align_statements, step_together};
use crate::compare::segments::split_into_segments;
use crate::compile::{CodeFormat, Compilation, recognise};
use crate::config::Course;
use crate::grammar::{EBNF, Grammar};
use crate::inspect::debugger::lines_with_code;
use crate::inspect::listing;
use crate::inspect::profiler::profile;
use crate::inspect::recovery_map::{RecoveryMap, build_recovery_map};
use crate::kit::{Dialect, Options, Profile, Recovery};
use crate::report::json::{self, merged};
use crate::report::{self, code, halt, highlight, tables, tokens};
use crate::source::{Source, Span};
use crate::translate::translate as translation;
use crate::vm::Trap;

pub enum ApiError {
    UnknownRoute,
    MalformedRequest(String),
    /// The request is well-formed, but a text that the user wrote is invalid. The page shows the message beside it.
    InvalidInput(String),
}

type Response = Result<Value, ApiError>;

/// Dispatches a request. `body` is JSON, except for `detect/EXTENSION`, where it is the content of a file.
pub fn handle_request(course: &Course, route: &str, body: &[u8]) -> Response {
    match route {
        "catalog" => catalog::build_catalog(course),
        "check" => check(course, parse_body(body)?),
        "run" => run(course, parse_body(body)?),
        "debug" => debug(course, parse_body(body)?),
        "translate" => translate(course, parse_body(body)?),
        "build" => build(course, parse_body(body)?),
        "align" => align(course, parse_body(body)?),
        "together" => step_in_lockstep(course, parse_body(body)?),
        _ => detect_format(course, route.strip_prefix("detect/").ok_or(ApiError::UnknownRoute)?, body),
    }
}

fn parse_body<T: DeserializeOwned>(body: &[u8]) -> Result<T, ApiError> {
    serde_json::from_slice(body).map_err(|error| ApiError::MalformedRequest(error.to_string()))
}

/// Returns the diagnostics, the highlighting and the content of the selected tab, without running the program.
fn check(course: &Course, request: Request) -> Response {
    if request.dialect == EBNF.name() {
        return Ok(check_grammar(&request));
    }
    let compilation = &request.compile(course)?;
    // Repairs are offered under every recovery strategy.
    let needs_search = compilation.program().is_none()
        && !compilation.is_code()
        && compilation.options.recovery != Recovery::Repair;
    let repaired = needs_search.then(|| {
        let options = Options { recovery: Recovery::Repair, ..compilation.options.clone() };
        compilation.recompile(compilation.generated.source.clone(), options)
    });
    let repairs = repaired.as_ref().unwrap_or(compilation).errors().filter(|error| error.patch.is_some());
    let view = json!({
        "repairs": repairs.map(|error| json::diagnostic(compilation.source(), error)["repair"].take()).collect::<Value>(),
        "text": match request.tab.as_str() {
            "tokens" if !compilation.is_code() => tokens::text(compilation),
            "tree" if !compilation.is_code() => report::tree::text(compilation),
            "tables" if compilation.options.profile == Profile::Classic => tables::classic(&compilation.generated),
            "tables" => tables::text(&compilation.generated),
            _ => String::new(),
        },
        "code": if request.tab == "code" { list_code_rows(compilation) } else { Value::Null },
        "lines_with_code": compilation.program().map_or(BTreeSet::new(), lines_with_code),
        "conflicts": (request.dialect == BY_GRAMMAR && compilation.program().is_none()).then(|| count_conflicts(&request)),
    });
    Ok(merged(report_diagnostics_and_highlighting(compilation, &request), view))
}

/// The parser may reject a sentence of the grammar at an LL(1) conflict.
fn count_conflicts(request: &Request) -> usize {
    request.read_grammar().analysis.map_or(0, |analysis| analysis.conflicts.len())
}

fn check_grammar(request: &Request) -> Value {
    const SETS_WIDTH: usize = 52;
    let grammar = Grammar::read(request.to_source(EBNF.extension()));
    let analysis = grammar.analysis.as_ref();
    let analysis_for_tab = |tab: &str| analysis.filter(|_| request.tab == tab);
    let view = json!({
        "repairs": [],
        "text": analysis_for_tab("sets").map_or(String::new(), |analysis| report::grammar::text(analysis, &[], SETS_WIDTH)),
        "diagrams": analysis_for_tab("diagrams").map(|analysis| report::grammar::sections(analysis, &[])),
        "summary": analysis.filter(|_| grammar.faults().all(|fault| !fault.is_error())).map(report::grammar::verdict),
        "lines_with_code": [],
    });
    merged(report_diagnostics_and_highlighting(&grammar.compilation, request), view)
}

fn report_diagnostics_and_highlighting(compilation: &Compilation, request: &Request) -> Value {
    let map = if compilation.is_code() { RecoveryMap::default() } else { build_recovery_map(compilation) };
    let lines = highlight::lines(compilation, &map, request.visible.clone().unwrap_or(0..usize::MAX));
    merged(
        merged(json::check(compilation), report::recovery::json(compilation, &map)),
        json!({ "lines": lines }),
    )
}

/// Returns a row for each run of instructions from one source line, with the textbook's p-code if there is any.
fn list_code_rows(compilation: &Compilation) -> Value {
    let Some(program) = compilation.program() else { return Value::Null };
    let codes = vec![code::runs(&code::orders(program)), code::runs(&code::textbook(compilation))];
    let row = |(line, sides): (usize, Vec<Vec<String>>)| {
        let source = if compilation.is_code() { String::new() } else { code::source_line(program, line) };
        json!({ "line": line, "source": source, "orders": sides[0], "pcode": sides[1] })
    };
    code::level(codes).into_iter().map(row).collect()
}

fn run(course: &Course, request: Request) -> Response {
    let compilation = request.compile(course)?;
    let Some(program) = compilation.program() else { return Ok(json::outcome(None)) };
    let mut output = Vec::new();
    let profile = profile(program, &mut request.input.as_bytes(), &mut output, &request.to_run_options());
    let (outcome, halt) = (&profile.outcome, profile.outcome.halt.as_ref());
    let texts = json!({
        "output": String::from_utf8_lossy(&output),
        "profile": report::profile::text(compilation.source(), &profile),
        "dump": halt.map(|halt| match compilation.options.profile {
            Profile::Classic if program.pcode.is_none() => String::from_utf8_lossy(&halt::classic_outcome(program, outcome)).into_owned(),
            _ => halt::backtrace(program, halt, outcome.steps, false),
        }),
        "needs_input": halt.is_some_and(|halt| halt.trap == Trap::EndOfInput),
        "breakpoint": request.create_debugger(program).find_first_breakpoint(outcome.steps),
    });
    Ok(merged(json::outcome(Some(outcome)), texts))
}

/// Returns a snapshot of the run, and the instructions around the next one.
fn debug(course: &Course, request: Request) -> Response {
    const CONTEXT_INSTRUCTIONS: usize = 100;
    let compilation = request.compile(course)?;
    let Some(program) = compilation.program() else { return Ok(Value::Null) };
    let snapshot = request.create_debugger(program).take_snapshot(
        request.step,
        request.motion,
        request.since,
        &request.unfolded,
    );
    let orders = code::orders(program);
    let next = orders.iter().position(|order| order.address == snapshot.address).unwrap_or(0);
    let around =
        &orders[next.saturating_sub(CONTEXT_INSTRUCTIONS)..orders.len().min(next + CONTEXT_INSTRUCTIONS)];
    let statement = find_statement_on_shared_line(&compilation, snapshot.address)
        .map(|span| json::span(compilation.source(), span));
    Ok(merged(json!(snapshot), json!({ "code": around, "statement": statement })))
}

/// Returns the statement or statement head that generated `address`, if it shares its line with another.
fn find_statement_on_shared_line(compilation: &Compilation, address: usize) -> Option<Span> {
    let (source, offset) = (compilation.source(), *compilation.generated.offsets.get(address)?);
    let segments = if compilation.is_code() { Vec::new() } else { split_into_segments(compilation) };
    let line = source.line_span(source.line_of(offset));
    let on_line: Vec<_> = segments
        .iter()
        .map(|segment| segment.span)
        .filter(|span| span.start < line.end && line.start < span.end)
        .collect();
    on_line.iter().copied().rfind(|span| span.start <= offset).filter(|_| on_line.len() > 1)
}

/// Returns, for each other dialect, the translation with its notes, or the reason why there is none.
fn translate(course: &Course, request: Request) -> Response {
    let original = request.compile(course)?;
    let targets = course
        .dialects
        .iter()
        .filter(|dialect| dialect.name() != request.dialect && dialect.writer().is_some());
    let translate_into = |&target: &&'static dyn Dialect| match translation(&original, target) {
        Ok(translated) => {
            json!({ "dialect": target.name(), "source": translated.compilation.source().text(), "notes": translated.notes })
        }
        Err(reason) => json!({ "dialect": target.name(), "source": null, "notes": [reason.to_string()] }),
    };
    Ok(targets.map(translate_into).collect())
}

/// A program, and the settings of a column that is to hold its code.
#[derive(Deserialize)]
struct BuildRequest {
    program: Request,
    target: Request,
}

fn build(course: &Course, BuildRequest { program, target }: BuildRequest) -> Response {
    let compilation = program.compile(course)?;
    let program = compilation.program().ok_or(ApiError::InvalidInput("the program has errors".to_owned()))?;
    let code = if target.dialect == CodeFormat::Pcode.name() {
        listing::write_pcode(&compilation, &target.resolve_machine(course)?)
    } else {
        listing::write_orders(program)
    };
    code.map(Value::from).map_err(ApiError::InvalidInput)
}

/// Columns that hold versions of one program.
#[derive(Deserialize)]
struct LinkedRequest {
    columns: Vec<Request>,
    #[serde(default)]
    backwards: bool,
}

impl LinkedRequest {
    fn compile(&self, course: &Course) -> Result<Vec<Compilation>, ApiError> {
        if !(2..=3).contains(&self.columns.len()) {
            return Err(ApiError::MalformedRequest("there must be two or three columns".to_owned()));
        }
        self.columns.iter().map(|column| column.compile(course)).collect()
    }
}

fn align(course: &Course, linked: LinkedRequest) -> Response {
    Ok(json!(align_statements(&linked.compile(course)?)))
}

/// Returns the step of each column after the first column has executed one statement.
fn step_in_lockstep(course: &Course, linked: LinkedRequest) -> Response {
    let compiled = linked.compile(course)?;
    let debuggers = linked
        .columns
        .iter()
        .zip(&compiled)
        .map(|(column, compilation)| Some(column.create_debugger(compilation.program()?)));
    let debuggers: Vec<_> = debuggers
        .collect::<Option<_>>()
        .ok_or(ApiError::InvalidInput("a program with errors cannot be stepped".to_owned()))?;
    Ok(json!(step_together(
        &debuggers,
        &align_statements(&compiled),
        linked.columns[0].step,
        !linked.backwards
    )))
}

/// Detects the encoding and the language of a file that the user has opened in the browser.
fn detect_format(course: &Course, extension: &str, bytes: &[u8]) -> Response {
    let source = Source::read(format!("file.{extension}"), bytes, None)
        .map_err(|error| ApiError::MalformedRequest(error.to_string()))?;
    let encoding = source.encoding().name();
    let dialect = match CodeFormat::detect(&source) {
        Some(format) => format.name().to_owned(),
        None if ["ebnf", "bnf"].iter().any(|known| known.eq_ignore_ascii_case(extension)) => {
            EBNF.name().to_owned()
        }
        None => recognise(&course.dialects, source, Options::default()).language.name().to_owned(),
    };
    Ok(json!({ "encoding": encoding, "dialect": dialect }))
}
