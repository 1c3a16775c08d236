//! A profile as annotated source with two tables, or as JSON.

use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use super::json::{self, merged};
use crate::inspect::profiler::ExecutionProfile;
use crate::render::text::{format_bar, format_count, format_percent, format_table, truncate_line};
use crate::source::{Cursor, Source, Span};

const BAR: usize = 12;
const WIDEST_SOURCE: usize = 100;

pub fn text(source: &Source, profile: &ExecutionProfile) -> String {
    let steps = profile.outcome.steps;
    let share = |part: u64| format_percent(part as f64 / steps.max(1) as f64);
    let routines = profile.routines.iter().map(|routine| {
        vec![
            routine.name.clone(),
            routine.line.to_string(),
            routine.calls.to_string(),
            routine.steps.to_string(),
            share(routine.steps),
        ]
    });
    let commonest = profile.instructions.first().map_or(0, |order| order.count);
    let orders = profile.instructions.iter().map(|order| {
        vec![
            order.mnemonic.to_owned(),
            order.count.to_string(),
            share(order.count),
            format_bar(order.count, commonest, 2 * BAR),
        ]
    });
    let never_run = profile.statements.iter().filter(|&&(_, count)| count == 0).count();
    [
        annotated_source(source, profile),
        format_table(&["routine", ">line", ">calls", ">steps", ">share"], routines),
        format_table(&["order", ">count", ">share", ""], orders),
        format!(
            "{}; {never_run} of {} never ran\n",
            format_count(steps, "step"),
            format_count(profile.statements.len(), "statement")
        ),
    ]
    .join("\n")
}

/// A line is split where a statement on it has another count than the one before.
fn annotated_source(source: &Source, profile: &ExecutionProfile) -> String {
    let largest = profile.statements.iter().map(|&(_, count)| count).max().unwrap_or(0);
    let width = largest.to_string().len().max("never".len());
    let mut out = format!("{:>width$}  {:BAR$}  line\n", "count", "");
    let mut statements = profile.statements.iter().peekable();
    for (number, _) in source.lines() {
        let line = source.line_span(number);
        let mut pieces: Vec<(u32, Option<u64>)> = vec![(line.start, None)];
        while let Some(&(span, count)) = statements.next_if(|(span, _)| span.start < line.end) {
            match pieces.last_mut() {
                Some((_, first @ None)) => *first = Some(count),
                Some((_, before)) if *before == Some(count) => {}
                _ => pieces.push((span.start, Some(count))),
            }
        }
        for (index, &(start, count)) in pieces.iter().enumerate() {
            let end = pieces.get(index + 1).map_or(line.end, |next| next.0);
            let indentation =
                truncate_line(&source[Span { start: line.start, end: start }], WIDEST_SOURCE / 2).width();
            let text = " ".repeat(indentation) + &truncate_line(&source[Span { start, end }], WIDEST_SOURCE);
            let label =
                count.map_or(
                    String::new(),
                    |count| if count == 0 { "never".to_owned() } else { count.to_string() },
                );
            let number = if index == 0 { number.to_string() } else { String::new() };
            out += format!(
                "{label:>width$}  {:BAR$}  {number:>4} | {text}",
                format_bar(count.unwrap_or(0), largest, BAR)
            )
            .trim_end();
            out.push('\n');
        }
    }
    out
}

pub fn json(source: &Source, profile: &ExecutionProfile) -> Value {
    let mut cursor = Cursor::new(source);
    let statements = profile
        .statements
        .iter()
        .map(|&(span, count)| merged(json!(cursor.position(span)), json!({ "count": count })));
    let counts = json!({ "statements": statements.collect::<Value>(), "routines": profile.routines, "orders": profile.instructions });
    merged(json::outcome(Some(&profile.outcome)), counts)
}
