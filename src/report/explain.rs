//! The explanations of problems.

use serde_json::{Value, json};

use crate::compile::Language;
use crate::inspect::explanations::Explanation;
use crate::render::text::format_table;

pub fn text(dialect: &Language, explanation: &Explanation) -> String {
    let problem = explanation.problem;
    let mut out = format!("{} {} {}: {}\n", dialect.title(), problem.severity, problem.code, problem.message);
    if !problem.original.is_empty() {
        out += &format!("The original's listing says: {}\n", problem.original);
    }
    if !explanation.text.is_empty() {
        out += &format!("\n{}\n", explanation.text);
    }
    let flags =
        if explanation.flags.is_empty() { String::new() } else { format!(" (with {})", explanation.flags) };
    for (title, example) in ["Wrong", "Right"].into_iter().zip(explanation.examples.into_iter().flatten()) {
        out += &format!("\n{title}{flags}:\n");
        out.extend(example.lines().map(|line| format!("    {line}\n")));
    }
    out
}

pub fn index(explanations: &[Explanation]) -> String {
    let row = |Explanation { problem, .. }: &Explanation| {
        vec![problem.code.to_string(), problem.message.to_owned()]
    };
    format_table(&[">code", "problem"], explanations.iter().map(row))
}

pub fn json(dialect: &Language, Explanation { problem, text, flags, examples }: &Explanation) -> Value {
    json!({
        "dialect": dialect.name(),
        "code": problem.code,
        "severity": problem.severity,
        "message": problem.message,
        "original": (!problem.original.is_empty()).then_some(problem.original),
        "explanation": text,
        "flags": flags,
        "wrong": examples.map(|[wrong, _]| wrong),
        "right": examples.map(|[_, right]| right),
    })
}
