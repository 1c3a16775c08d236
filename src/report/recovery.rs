//! The recovery map: the skipped text, and what the parser knew at each error.

use std::fmt::Write;

use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use super::json::{self, merged};
use crate::compile::Compilation;
use crate::diagnostic::quote;
use crate::inspect::recovery_map::{RecoveryMap, RecoveryRecord};
use crate::render::text::{format_count, sanitize_line, truncate_line, wrap_line};
use crate::scan::Sym;
use crate::source::{Source, Span};

const WIDTH: usize = 100;

pub fn text(compilation: &Compilation, map: &RecoveryMap) -> String {
    let mut out = marked_source(compilation.source(), map);
    for (index, incident) in map.records.iter().enumerate() {
        out += &describe(compilation, index + 1, incident);
    }
    let (errors, skipped) = (
        format_count(compilation.errors().count(), "error"),
        format_count(compilation.skipped_tokens, "token"),
    );
    out + &format!("\n{errors} under `{}`, {skipped} skipped\n", compilation.options.recovery)
}

/// Under each line, `~` marks what was skipped and `^` where an error points.
fn marked_source(source: &Source, map: &RecoveryMap) -> String {
    const LONGEST_LINE: usize = 400;
    let mut out = String::new();
    for (number, whole) in source.lines() {
        let text = &whole[..whole.floor_char_boundary(LONGEST_LINE)];
        let line = source.line_span(number);
        let (mut marks, mut numbers) = (String::new(), Vec::new());
        for (at, character) in text.char_indices().chain([(text.len(), ' ')]) {
            let offset = line.start + at as u32;
            let run = map.skipped.get(map.skipped.partition_point(|run| run.end <= offset));
            let is_skipped = run.is_some_and(|run| run.start <= offset)
                && at < text.len()
                && !text[..at + character.len_utf8()].trim().is_empty();
            let before = numbers.len();
            numbers.extend(
                (1..)
                    .zip(&map.records)
                    .filter(|(_, found)| found.diagnostic.span.start == offset)
                    .map(|(n, _)| format!("({n})")),
            );
            let mark = if numbers.len() > before {
                "^"
            } else if is_skipped {
                "~"
            } else {
                " "
            };
            marks += &mark.repeat(sanitize_line(character.encode_utf8(&mut [0; 4])).width());
        }
        out += format!("{number:4} | {}", truncate_line(whole, LONGEST_LINE)).trim_end();
        out.push('\n');
        if !marks.trim().is_empty() {
            out += format!("     | {} {}", marks.trim_end(), numbers.join(" ")).trim_end();
            out.push('\n');
        }
    }
    out
}

fn describe(compilation: &Compilation, number: usize, incident: &RecoveryRecord) -> String {
    let (source, spec, diagnostic) = (compilation.source(), compilation.spec(), &incident.diagnostic);
    let place =
        |span: Span| format!("line {}, column {}", source.position(span).line, source.position(span).column);
    let mut out = format!(
        "\n({number}) {}: error {}: {}\n",
        place(diagnostic.span),
        diagnostic.problem.code,
        sanitize_line(&diagnostic.message)
    );
    let mut row = |label: &str, text: &str| {
        for (index, piece) in wrap_line(&sanitize_line(text), WIDTH).iter().enumerate() {
            _ = writeln!(out, "    {:9} {piece}", if index == 0 { label } else { "" });
        }
    };
    row("rules", &rule_stack(&incident.rules));
    if !incident.expected.is_empty() {
        row("expected", &spec.describe_all(incident.expected).join(" "));
    }
    for (index, &(ref rule, symbols)) in incident.fsys.iter().enumerate() {
        row(
            if index == 0 { "fsys" } else { "" },
            &format!("{}   (from {rule})", spec.describe_all(symbols).join(" ")),
        );
    }
    match (&diagnostic.patch, incident.skipped) {
        (Some(patch), _) => row("repair", &patch.description),
        (None, Some(span)) => {
            let on_one_line = source[span].split_whitespace().collect::<Vec<_>>().join(" ");
            row(
                "skipped",
                &format!("{}: {}", format_count(incident.skipped_tokens, "token"), quote(&on_one_line)),
            );
        }
        (None, None) => row("skipped", "nothing"),
    }
    if incident.suppressed_errors > 0 {
        row("muted", &format_count(incident.suppressed_errors, "further error"));
    }
    match &incident.resumed_at {
        Some(token) if token.sym == Sym::EndOfFile => row("went on", "at the end of the file"),
        Some(token) => {
            row("went on", &format!("at {}, {}", quote(compilation.spelling(token)), place(token.span)))
        }
        None => row("went on", "nowhere: the compiler stopped"),
    }
    out
}

fn rule_stack(rules: &[String]) -> String {
    const SHOWN_AT_EACH_END: usize = 12;
    match rules.len().checked_sub(2 * SHOWN_AT_EACH_END) {
        Some(hidden @ 2..) => {
            let (outer, inner) = (&rules[..SHOWN_AT_EACH_END], &rules[rules.len() - SHOWN_AT_EACH_END..]);
            format!("{} > ({hidden} more) > {}", outer.join(" > "), inner.join(" > "))
        }
        _ => rules.join(" > "),
    }
}

pub fn json(compilation: &Compilation, map: &RecoveryMap) -> Value {
    const MOST_RUNS: usize = 1_000;
    let (source, spec) = (compilation.source(), compilation.spec());
    let incidents = map.records.iter().map(|incident| {
        let added = incident.fsys.iter().flat_map(|&(ref rule, symbols)| {
            spec.describe_all(symbols)
                .into_iter()
                .map(move |symbol| json!({ "symbol": symbol, "added_by": rule }))
        });
        let resumed = incident.resumed_at.map(|token| {
            merged(json::span(source, token.span), json!({ "text": compilation.spelling(&token) }))
        });
        merged(
            json::diagnostic(source, &incident.diagnostic),
            json!({
                "rules": incident.rules,
                "expected": spec.describe_all(incident.expected),
                "fsys": added.collect::<Value>(),
                "skipped_tokens": incident.skipped_tokens,
                "muted": incident.suppressed_errors,
                "resumed_at": resumed,
            }),
        )
    });
    let skipped = map.skipped.iter().take(MOST_RUNS).map(|&span| json::span(source, span));
    json!({ "incidents": incidents.collect::<Value>(), "skipped": skipped.collect::<Value>() })
}
