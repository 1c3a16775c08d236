//! Formats a study as an HTML page with bar charts.

use maud::{Markup, html};

use super::mutant_listing;
use crate::render::html::page;
use crate::render::text::format_percent;
use crate::study::{Study, StudyRow};

pub fn html(study: &Study) -> String {
    let totals: Vec<_> = study.rows.iter().filter(|row| row.mistake == "all").collect();
    let max_errors = totals.iter().map(|row| row.mean_errors).fold(1.0, f64::max);
    let proportion = |proportion: f64| (proportion, format_percent(proportion));
    let body = html! {
        p { (super::summary(study)) }
        div.charts {
            (chart("Exactly one error for one mistake", &totals, |row| proportion(row.one_error)))
            (chart("Mean errors for one mistake", &totals, |row| (row.mean_errors / max_errors, format!("{:.2}", row.mean_errors))))
            (chart("First error within a line of the mistake", &totals, |row| proportion(row.within_a_line)))
            (chart("Second mistake found", &totals, |row| row.second_found.map_or((0.0, "-".to_owned()), proportion)))
        }
        h2 { "Worst cascades" }
        @for cascade in &study.cascades {
            details {
                summary {
                    strong { (cascade.errors) " errors" } " under " (cascade.strategy) ": "
                    (cascade.mistake) " in line " (cascade.line) " of " (cascade.program)
                }
                (mutant_listing(&cascade.text, cascade.line))
            }
        }
        h2 { "All measures" }
        table.measures {
            thead { tr { @for heading in super::HEADINGS { th scope="col" { (heading.trim_start_matches('>')) } } } }
            tbody {
                @for row in &study.rows {
                    tr.total[row.mistake == "all"] { @for cell in super::cells(row) { td { (cell) } } }
                }
            }
        }
    };
    page("Error recovery study", &body)
}

/// Draws a bar for each dialect and strategy. `measure` returns a bar's length, from 0 to 1, and its label.
fn chart(title: &str, rows: &[&StudyRow], measure: impl Fn(&StudyRow) -> (f64, String)) -> Markup {
    html! {
        figure {
            figcaption { (title) }
            @for group in rows.chunk_by(|first, second| first.dialect == second.dialect) {
                h3 { (group[0].dialect) }
                @for row in group {
                    @let (length, label) = measure(row);
                    div.bar {
                        span { (row.strategy) }
                        span.track { span class=(row.strategy) style=(format!("width: {:.1}%", 100.0 * length)) {} }
                        span { (label) }
                    }
                }
            }
        }
    }
}
