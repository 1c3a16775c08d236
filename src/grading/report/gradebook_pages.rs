//! A gradebook as HTML: one page for the teacher, and one for each student.

use std::collections::HashSet;

use maud::{Markup, html};

use super::gradebook::{format_outcome, format_points, format_summary, format_task_heading};
use super::test_results::count_passed;
use crate::external::Verdict;
use crate::grading::gradebook::{Gradebook, Row};
use crate::render::html::page;
use crate::render::text::{format_percent, sanitize_line, sanitize_lines};

pub fn render_class(book: &Gradebook<'_>) -> String {
    let body = html! {
        p { (format_summary(book)) }
        table {
            thead { tr {
                th scope="col" { "student" }
                th scope="col" { "score /" (format_points(book.out_of())) }
                @for task in book.tasks { th scope="col" { (sanitize_line(&format_task_heading(task))) } }
                th scope="col" { "notes" }
            } }
            tbody {
                @for (number, row) in book.rows.iter().enumerate() {
                    tr {
                        th scope="row" { a href={ "#student-" (number) } { (sanitize_line(&row.student)) } }
                        td.total { (format_points(row.score())) }
                        @for task_result in &row.task_results { td.failed[count_passed(&task_result.results) < task_result.results.len()] { (format_outcome(task_result)) } }
                        td { @for note in &row.notes { div { (sanitize_line(note)) } } }
                    }
                }
            }
        }
        h2 { "Pass rate of each case" }
        div.charts { @for index in 0..book.tasks.len() { (render_pass_rates(book, index)) } }
        @for (number, row) in book.rows.iter().enumerate() {
            h2 id={ "student-" (number) } { (sanitize_line(&row.student)) }
            (render_results(book, row))
        }
    };
    page("Gradebook", &body)
}

fn render_pass_rates(book: &Gradebook<'_>, task: usize) -> Markup {
    html! {
        figure {
            figcaption { (sanitize_line(&book.tasks[task].name)) }
            @for (case, (name, _)) in book.tasks[task].weights.iter().enumerate() {
                @let passing = book.rows.iter().filter(|row| row.task_results[task].results[case].is_passed());
                @let pass_rate = format_percent(passing.count() as f64 / book.rows.len() as f64);
                div.bar.case {
                    span { (sanitize_line(name)) }
                    span.track { span style={ "width: " (pass_rate) } {} }
                    span { (pass_rate) }
                }
            }
        }
    }
}

/// Returns the file name and HTML of each student's page, which contains no other student's data.
pub fn render_feedback(book: &Gradebook<'_>) -> impl Iterator<Item = (String, String)> {
    const MAX_NAME_LENGTH: usize = 50;
    let mut used_names = HashSet::new();
    book.rows.iter().map(move |row| {
        let sanitize = |letter: char| if letter.is_alphanumeric() || letter == '-' { letter } else { '_' };
        let name: String = row.student.chars().take(MAX_NAME_LENGTH).map(sanitize).collect();
        let stem = row.id.as_ref().filter(|id| !name.contains(*id)).map_or(name.clone(), |id| {
            format!("{name}_{}", id.chars().take(20).map(sanitize).collect::<String>())
        });
        // Many file systems are case-insensitive.
        let mut choices = [stem.clone()].into_iter().chain((2..).map(|number| format!("{stem}-{number}")));
        let unique_stem = choices
            .find(|choice| !choice.is_empty() && used_names.insert(choice.to_lowercase()))
            .unwrap_or_default();
        (unique_stem + ".html", page(&sanitize_line(&row.student), &render_results(book, row)))
    })
}

fn render_results(book: &Gradebook<'_>, row: &Row) -> Markup {
    html! {
        p { strong { (format_points(row.score())) " out of " (format_points(book.out_of())) } }
        @if !row.notes.is_empty() { ul { @for note in &row.notes { li { (sanitize_line(note)) } } } }
        @for (task, task_result) in book.tasks.iter().zip(&row.task_results) {
            h3 { (sanitize_line(&task.name)) ": " (format_points(task_result.score)) " out of " (format_points(task.out_of())) }
            p {
                (count_passed(&task_result.results)) " of " (task_result.results.len()) " cases passed"
                @if let Some(file) = &task_result.file { ", with " code { (sanitize_line(file)) } }
            }
            // Compile and runtime errors are often the same for every case.
            @for group in task_result.results.chunk_by(|first, second| first.detail == second.detail) {
                @if !matches!(group[0].verdict, Verdict::Passed | Verdict::Missing) {
                    details open {
                        summary {
                            span.failed { (group[0].verdict) } " in "
                            (sanitize_line(&group.iter().map(|result| result.case.as_str()).collect::<Vec<_>>().join(", ")))
                        }
                        pre { (sanitize_lines(&group[0].detail)) }
                    }
                }
            }
        }
    }
}
