//! A comparison as a web page, in the manner of a side-by-side diff.

use maud::{Markup, html};

use super::{Cell, View, headings, remarks, sections};
use crate::compare::Comparison;
use crate::kit::Options;
use crate::render::html::page;
use crate::render::text::{sanitize_line, sanitize_lines};

/// `command` is the command line that asked for it.
pub fn html(comparison: &Comparison, view: View, command: &str) -> String {
    let (headings, remarks) = (headings(comparison), remarks(comparison, view));
    let body = html! {
        @if !remarks.is_empty() { pre.verdict { (sanitize_lines(&remarks)) } }
        table.columns {
            thead { tr { @for heading in &headings { th scope="col" { (sanitize_lines(heading)) } } } }
            @for section in sections(comparison, view) {
                tbody.aligned[section.is_aligned] {
                    tr { th.section colspan=(headings.len()) scope="rowgroup" { (section.title) } }
                    @for row in &section.rows { tr { @for own in row { (cell(own, row)) } } }
                }
            }
        }
        footer {
            p {
                span.key.only { "Green" } " is what another program does without. "
                span.key.dearer { "Amber" } " steps are more than the least of their row."
            }
            p { "Made by " code { (sanitize_line(command)) } }
            p { "With " (settings(&comparison.runs[0].compilation.options)) "." }
        }
    };
    page("Comparison", &body)
}

fn cell(cell: &Cell, row: &[Cell]) -> Markup {
    let is_only = !cell.is_empty() && row.iter().any(Cell::is_empty);
    let least = row.iter().map(|other| other.steps.unwrap_or(0)).min();
    html! {
        td.absent[cell.is_empty()].only[is_only] {
            @if let Some(steps) = cell.steps { span.steps.dearer[Some(steps) > least] title="steps" { (steps) } }
            @for line in &cell.lines {
                pre.only[line.is_marked].numbered[line.number.is_some()] data-line=[line.number] { (sanitize_line(&line.text)) }
            }
        }
    }
}

/// A course's file may have set what the command line does not show.
fn settings(Options { profile, with, without, short_circuit, store_cells, .. }: &Options) -> String {
    let mut all = vec![format!("the {profile} profile")];
    let switched = [("on", with), ("off", without)].into_iter().filter(|(_, names)| !names.is_empty());
    all.extend(switched.map(|(state, names)| format!("extensions switched {state}: {}", names.join(", "))));
    all.extend(
        short_circuit.map(|is_on| if is_on { "short circuits" } else { "no short circuits" }.to_owned()),
    );
    all.extend(store_cells.map(|cells| format!("a store of {cells} cells")));
    all.join("; ")
}
