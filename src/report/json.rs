//! The JSON of `check`, `run` and `compare`. Its keys are part of the public interface.

use serde_json::{Map, Value, json};

use crate::compare::rows::Cell;
use crate::compare::{Comparison, TranslationAttempt};
use crate::compile::Compilation;
use crate::diagnostic::Diagnostic;
use crate::inspect::run::{Run, Status};
use crate::limits::DIAGNOSTICS_SHOWN;
use crate::scope::Scalar;
use crate::source::{Source, Span};
use crate::translate::Untranslatable;
use crate::vm::{Datum, Halt, Outcome, Variable};

pub fn check(compilation: &Compilation) -> Value {
    let source = compilation.source();
    let shown = compilation.diagnostics.iter().take(DIAGNOSTICS_SHOWN);
    json!({
        "file": source.name(),
        "dialect": compilation.language.name(),
        "profile": compilation.options.profile,
        "recovery": compilation.options.recovery,
        "scheme": compilation.options.scheme,
        "extensions": compilation.extensions().map(|extension| extension.name).collect::<Value>(),
        "diagnostics": shown.map(|found| diagnostic(source, found)).collect::<Value>(),
        "errors": compilation.errors().count(),
        "skipped_tokens": compilation.skipped_tokens,
        "repaired_source": compilation.repaired_source(),
    })
}

pub fn diagnostic(source: &Source, diagnostic: &Diagnostic) -> Value {
    let (problem, related) = (diagnostic.problem, diagnostic.related.iter());
    let head =
        merged(json!({ "severity": problem.severity, "code": problem.code }), span(source, diagnostic.span));
    let repair = diagnostic.patch.as_ref().map(|patch| {
        merged(
            span(source, patch.span),
            json!({ "replacement": patch.replacement, "description": patch.description }),
        )
    });
    merged(
        head,
        json!({
            "message": diagnostic.message,
            "original": (!problem.original.is_empty()).then_some(problem.original),
            "help": diagnostic.help,
            "extension": diagnostic.extension,
            "related": related.map(|(place, label)| merged(span(source, *place), json!({ "message": label }))).collect::<Value>(),
            "repair": repair,
        }),
    )
}

/// The end is the position just after the span.
pub fn span(source: &Source, span: Span) -> Value {
    let (start, end) = (source.position(span), source.position(span.after()));
    json!({ "line": start.line, "column": start.column, "end_line": end.line, "end_column": end.column })
}

pub fn run(run: &Run) -> Value {
    let size = run.compilation.program().map(|program| program.orders.len());
    let head = json!({ "output": String::from_utf8_lossy(&run.output), "code_size": size });
    merged(merged(check(&run.compilation), head), outcome(run.outcome.as_ref()))
}

pub fn outcome(outcome: Option<&Outcome>) -> Value {
    json!({
        "status": Status::of(outcome),
        "steps": outcome.map_or(0, |outcome| outcome.steps),
        "exit_code": outcome.map_or(0, |outcome| outcome.exit_code),
        "halt": outcome.and_then(|outcome| outcome.halt.as_ref()).map(halt),
        "globals": variables(outcome.map_or(&[], |outcome| &outcome.globals)),
    })
}

fn halt(halt: &Halt) -> Value {
    let frames = halt.frames.iter().map(|frame| {
        json!({ "routine": frame.routine, "depth": frame.depth, "line": frame.line, "variables": variables(&frame.variables) })
    });
    json!({
        "reason": halt.trap.reason(),
        "message": halt.message,
        "line": halt.line,
        "address": halt.address,
        "frames": frames.collect::<Value>(),
    })
}

/// The unstructured variables. JSON has no number for an infinite real, so that is a string.
fn variables(variables: &[Variable]) -> Map<String, Value> {
    let entry = |variable: &Variable| {
        let (scalar, cell) = match &variable.value {
            &Datum::Scalar(scalar, cell) => (scalar, cell),
            Datum::Named(text) | Datum::Text(text) => return Some((variable.name.clone(), json!(text))),
            Datum::Structured(_) => return None,
        };
        let real = f64::from_bits(cell as u64);
        let value = match scalar {
            Scalar::Integer => json!(cell),
            Scalar::Real if real.is_finite() => json!(real),
            Scalar::Real => json!(real.to_string()),
            Scalar::Boolean => json!(cell != 0),
            // A code that the program's encoding has no letter for is taken as Unicode's.
            Scalar::Char => json!(
                variable
                    .shown
                    .strip_prefix('\'')
                    .and_then(|rest| rest.chars().next())
                    .unwrap_or((cell as u8).into())
            ),
        };
        Some((variable.name.clone(), value))
    };
    variables.iter().filter_map(entry).collect()
}

pub fn comparison(comparison: &Comparison) -> Value {
    let attempt = |TranslationAttempt { target, outcome }: &TranslationAttempt| {
        let lacks = outcome.as_ref().err().map_or(&[][..], Untranslatable::unsupported_features);
        json!({ "to": target.name(), "notes": outcome.as_deref().unwrap_or_default(), "lacks": lacks })
    };
    let cell = |(cell, run): (Option<Cell>, &Run)| {
        cell.map(|cell| merged(span(run.compilation.source(), cell.span), json!({ "steps": cell.steps })))
    };
    let rows = comparison.source_rows().into_iter();
    json!({
        "programs": comparison.runs.iter().map(run).collect::<Value>(),
        "same_output": comparison.same_output(),
        "translations": comparison.translations.iter().map(attempt).collect::<Value>(),
        "rows": rows.map(|row| row.into_iter().zip(&comparison.runs).map(cell).collect::<Value>()).collect::<Value>(),
    })
}

/// The keys of two objects in one.
pub fn merged(mut first: Value, second: Value) -> Value {
    if let (Some(first), Value::Object(second)) = (first.as_object_mut(), second) {
        first.extend(second);
    }
    first
}
