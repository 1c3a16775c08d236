//! A gradebook as text, JSON, CSV and JUnit XML.

use serde_json::{Value, json};

use super::test_results::{count_passed, get_worst_verdict};
use crate::external::Verdict;
use crate::grading::gradebook::{Gradebook, Row, Task, TaskResult};
use crate::grading::test_runner::CaseResult;
use crate::render::text::{self, format_count, format_table, sanitize_line};

/// Rounds to two decimals, without trailing zeros.
pub fn format_points(score: f64) -> String {
    ((score * 100.0).round() / 100.0 + 0.0).to_string()
}

/// Formats the score with the most severe verdict.
pub fn format_outcome(TaskResult { results, score, .. }: &TaskResult) -> String {
    match get_worst_verdict(results) {
        Verdict::Passed => format_points(*score),
        worst => format!("{} {worst}", format_points(*score)),
    }
}

pub fn format_task_heading(task: &Task) -> String {
    format!("{} /{}", task.name, format_points(task.out_of()))
}

pub fn format_summary(book: &Gradebook<'_>) -> String {
    let mean = book.rows.iter().map(Row::score).sum::<f64>() / book.rows.len() as f64;
    let (students, out_of) = (format_count(book.rows.len(), "student"), format_points(book.out_of()));
    format!("{students}, with a mean score of {} out of {out_of}", format_points(mean))
}

pub fn format_text(book: &Gradebook<'_>) -> String {
    let mut headings = vec!["student".to_owned(), format!(">score /{}", format_points(book.out_of()))];
    headings.extend(
        book.tasks.iter().map(|task| sanitize_line(format_task_heading(task).trim_start_matches('>'))),
    );
    let cells = |row: &Row| {
        [sanitize_line(&row.student), format_points(row.score())]
            .into_iter()
            .chain(row.task_results.iter().map(format_outcome))
            .collect()
    };
    let table =
        format_table(&headings.iter().map(String::as_str).collect::<Vec<_>>(), book.rows.iter().map(cells));
    let notes = book.rows.iter().flat_map(|row| {
        row.notes.iter().map(|note| sanitize_line(&format!("{}: {note}", row.student)) + "\n")
    });
    let notes: String = notes.collect();
    format!("{table}\n{notes}{}{}\n", if notes.is_empty() { "" } else { "\n" }, format_summary(book))
}

pub fn format_json(book: &Gradebook<'_>) -> Value {
    let number = |score: f64| format_points(score).parse::<Value>().unwrap_or_default();
    let format_failure = |CaseResult { case, verdict, steps, detail, .. }: &CaseResult| json!({ "case": case, "verdict": verdict, "steps": steps, "detail": detail });
    let task = |(task, task_result): (&Task, &TaskResult)| {
        json!({
            "task": task.name,
            "file": task_result.file,
            "passed": count_passed(&task_result.results),
            "cases": task_result.results.len(),
            "score": number(task_result.score),
            "out_of": number(task.out_of()),
            "failures": task_result.results.iter().filter(|result| !result.is_passed()).map(format_failure).collect::<Vec<_>>(),
        })
    };
    let student = |row: &Row| {
        json!({
            "student": row.student,
            "id": row.id,
            "score": number(row.score()),
            "out_of": number(book.out_of()),
            "notes": row.notes,
            "tasks": book.tasks.iter().zip(&row.task_results).map(task).collect::<Vec<_>>(),
        })
    };
    Value::from_iter([("students", book.rows.iter().map(student).collect::<Value>())])
}

/// The output starts with a byte order mark, without which Excel would not read it as UTF-8.
pub fn format_csv(book: &Gradebook<'_>) -> String {
    let tasks = book.tasks.iter().map(|task| task.name.as_str());
    let headings: Vec<_> =
        ["student", "id"].into_iter().chain(tasks).chain(["score", "out_of", "notes"]).collect();
    let cells = |row: &Row| {
        let scores = row.task_results.iter().map(|result| result.score);
        let scores = scores.chain([row.score(), book.out_of()]).map(format_points);
        let person = [&row.student, row.id.as_deref().unwrap_or_default()].map(quote_numeric_text);
        person.into_iter().chain(scores).chain([row.notes.join("; ")]).collect()
    };
    format!("\u{feff}{}", text::format_csv(&headings, book.rows.iter().map(cells)))
}

/// Quotes a name that a spreadsheet would alter: it drops the zeros of `007`, rounds a long number, and reads `3-4` as a
/// date.
fn quote_numeric_text(name: &str) -> String {
    const MAX_EXACT_DIGITS: usize = 11;
    let is_numeric = name.starts_with(|first: char| first.is_ascii_digit())
        && name.chars().all(|character| "0123456789-/.,:eE".contains(character));
    let is_preserved =
        name.len() <= MAX_EXACT_DIGITS && name.parse::<u64>().is_ok_and(|number| number.to_string() == name);
    if is_numeric && !is_preserved { format!("'{name}") } else { name.to_owned() }
}

/// A suite for each student.
pub fn format_junit(book: &Gradebook<'_>) -> Result<String, quick_junit::SerializeError> {
    let mut results = Vec::new();
    for row in &book.rows {
        for (task, task_result) in book.tasks.iter().zip(&row.task_results) {
            let qualify = |result: &CaseResult| CaseResult {
                program: row.student.clone(),
                case: format!("{}/{}", task.name, result.case),
                ..result.clone()
            };
            results.extend(task_result.results.iter().map(qualify));
        }
    }
    super::test_results::format_junit(&results)
}
