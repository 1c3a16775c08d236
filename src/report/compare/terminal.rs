//! A comparison in a terminal's columns.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::{Cell, Section, View, headings, remarks, sections};
use crate::compare::Comparison;
use crate::render::text::{format_columns, format_count, pad_right, sanitize_line, wrap_line};

/// Columns that would be narrower go under the others.
const NARROWEST: usize = 24;

/// Below this width, indentation is halved.
const ROOMY: usize = 32;

const RULE: usize = " | ".len();

pub fn text(comparison: &Comparison, view: View, terminal_width: usize) -> String {
    const SOURCE_ROWS_IN_SUMMARY: usize = 200;
    let (count, terminal_width) = (comparison.runs.len(), terminal_width.max(NARROWEST));
    let bands = count.div_ceil((terminal_width + RULE) / (NARROWEST + RULE));
    let in_band = count.div_ceil(bands);
    let width = (terminal_width + RULE) / in_band - RULE;
    let mut sections = sections(comparison, view);
    if let Some(source) = sections.first_mut().filter(|_| view == View::Summary)
        && source.rows.len() > SOURCE_ROWS_IN_SUMMARY
    {
        let more = format_count(source.rows.drain(SOURCE_ROWS_IN_SUMMARY..).len(), "more row");
        source.rows.push(vec![Cell::plain(&format!("({more}; --view source shows all)")); count]);
    }
    let headings = headings(comparison);
    let band = |first: usize| band(&headings, &sections, first..count.min(first + in_band), width);
    let mut out = (0..count).step_by(in_band).map(band).collect::<Vec<_>>().join("\n");
    let remarks = remarks(comparison, view);
    out += if remarks.is_empty() { "" } else { "\n" };
    for line in remarks.lines() {
        out.extend(wrap_line(&sanitize_line(line), terminal_width).into_iter().map(|piece| piece + "\n"));
    }
    out
}

fn band(headings: &[String], sections: &[Section], shown: Range<usize>, width: usize) -> String {
    let mut out = format_columns(&headings[shown.clone()], width);
    for section in sections {
        out += &format!("{:-<1$}\n", format!("-- {} ", section.title), (width + RULE) * shown.len() - RULE);
        for row in
            section.rows.iter().map(|row| &row[shown.clone()]).filter(|row| !row.iter().all(Cell::is_empty))
        {
            out += &format_columns(&row.iter().map(|cell| laid_out(cell, width)).collect::<Vec<_>>(), width);
        }
    }
    out
}

/// The steps stand at the right of the last line, or under it.
fn laid_out(cell: &Cell, width: usize) -> String {
    let mut lines = Vec::new();
    for line in &cell.lines {
        let text = sanitize_line(&line.text);
        let indentation = text.len() - text.trim_start_matches(' ').len();
        let kept = if line.number.is_some() && width < ROOMY { indentation / 2 } else { indentation };
        let text = &text[indentation - kept.min(width / 2)..];
        lines.extend(wrap_line(
            &if line.is_marked { text.replacen(' ', "*", 1) } else { text.to_owned() },
            width,
        ));
    }
    if let Some(steps) = cell.steps.map(|steps| format!("[{steps}]")) {
        let last = lines.pop_if(|last| last.width() + steps.len() < width).unwrap_or_default();
        lines.push(pad_right(&last, width.saturating_sub(steps.len())) + &steps);
    }
    lines.join("\n")
}
