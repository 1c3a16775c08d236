//! A comparison as aligned columns. The terminal and the HTML page show the same sections.

mod page;
mod terminal;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

pub use self::page::html;
pub use self::terminal::text;
use super::code::{self, CodeRow};
use super::pcode;
use crate::compare::diff::{format_short_diff, split_words};
use crate::compare::{Comparison, MAX_PROFILED_STEPS, TranslationAttempt, rows};
use crate::inspect::run::{Run, Status};
use crate::limits::DIAGNOSTICS_SHOWN;
use crate::render::text::{format_count, truncate_line};
use crate::source::{Source, Span};
use crate::translate::Untranslatable;

const LONGEST_LINE: usize = 400;

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::EnumIter, strum::EnumMessage)]
#[strum(serialize_all = "kebab-case")]
pub enum View {
    /// Source, code size, steps, output and errors
    Summary,
    /// The whole source, statement beside statement
    Source,
    /// The orders of each statement
    Code,
    /// The errors, line by line
    Errors,
}

/// Rows of cells under a title. Each row has a cell for each program.
struct Section {
    title: String,
    rows: Vec<Vec<Cell>>,
    /// Whether an empty cell means that its program has nothing like the others'.
    is_aligned: bool,
}

#[derive(Clone, Default)]
struct Cell {
    lines: Vec<Line>,
    steps: Option<u64>,
}

#[derive(Clone)]
struct Line {
    text: String,
    /// For a line of the source view, its number in the file.
    number: Option<usize>,
    /// An order that differs. Its text starts with a blank, which leaves room for a mark.
    is_marked: bool,
}

impl Cell {
    fn plain(text: &str) -> Cell {
        let line = |text: &str| Line { text: text.to_owned(), number: None, is_marked: false };
        Cell { lines: text.lines().map(line).collect(), steps: None }
    }

    fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }
}

impl Section {
    fn plain(title: &str, rows: Vec<Vec<String>>) -> Section {
        let rows = rows.iter().map(|row| row.iter().map(|text| Cell::plain(text)).collect()).collect();
        Section { title: title.to_owned(), rows, is_aligned: false }
    }

    fn aligned(title: &str, rows: Vec<rows::Row>, fill: impl Fn(usize, &rows::Cell) -> Vec<Line>) -> Section {
        let cell = |(column, cell): (usize, &Option<rows::Cell>)| {
            cell.as_ref()
                .map(|cell| Cell { lines: fill(column, cell), steps: cell.steps })
                .unwrap_or_default()
        };
        let rows: Vec<Vec<_>> = rows.iter().map(|row| row.iter().enumerate().map(cell).collect()).collect();
        let steps = if rows.iter().flatten().any(|cell| cell.steps.is_some()) { " [steps]" } else { "" };
        Section { title: format!("{title}{steps}"), rows, is_aligned: true }
    }
}

/// Each column's file and dialect, and the options in which the columns differ.
fn headings(comparison: &Comparison) -> Vec<String> {
    let first = &comparison.runs[0].compilation.options;
    let all = || comparison.runs.iter().map(|run| &run.compilation.options);
    let (strategies_differ, schemes_differ) =
        (all().any(|o| o.recovery != first.recovery), all().any(|o| o.scheme != first.scheme));
    let folders = comparison.runs.iter().map(|run| Path::new(run.compilation.source().name()).parent());
    let share_folder = comparison.is_translation(1) || folders.collect::<BTreeSet<_>>().len() == 1;
    let heading = |(column, Run { compilation, .. }): (usize, &Run)| {
        let mut traits = vec![compilation.language.title().to_owned()];
        traits.extend(
            compilation
                .generated
                .pcode
                .as_ref()
                .filter(|_| compilation.get_missing_machine_error().is_none())
                .map(|code| format!("machine {}", code.machine.title())),
        );
        traits.extend(strategies_differ.then(|| compilation.options.recovery.to_string()));
        traits.extend(schemes_differ.then(|| format!("scheme {}", compilation.options.scheme)));
        let path = Path::new(compilation.source().name());
        let name = path.file_name().filter(|_| share_folder).map_or(path, Path::new);
        let name =
            if comparison.is_translation(column) { "translated".into() } else { name.to_string_lossy() };
        format!("{name}\n{}", traits.join(", "))
    };
    comparison.runs.iter().enumerate().map(heading).collect()
}

fn sections(comparison: &Comparison, view: View) -> Vec<Section> {
    let each = |title: &str, cell: fn(&Run) -> String| {
        Section::plain(title, vec![comparison.runs.iter().map(cell).collect()])
    };
    let errors = Section::plain("errors", by_line(comparison.runs.iter().map(errors_by_line).collect()));
    let mut sections = match view {
        View::Summary => vec![source(comparison), each("result", result), each("output", output), errors],
        View::Source => vec![source(comparison), each("result", result), errors],
        View::Code => {
            let of_pcode = pcode::beside_each_other(comparison).map(|rows| Section::plain("code", rows));
            vec![of_pcode.unwrap_or_else(|| orders(comparison)), each("result", result), errors]
        }
        View::Errors => vec![errors, each("in all", error_totals)],
    };
    sections.retain(|section| !section.rows.iter().flatten().all(Cell::is_empty));
    sections
}

/// The verdict, and what there is to say of the translations and the steps.
fn remarks(comparison: &Comparison, view: View) -> String {
    let mut out = verdict(comparison).filter(|_| view != View::Errors).unwrap_or_default();
    for TranslationAttempt { target, outcome } in &comparison.translations {
        match outcome {
            Ok(notes) => out.extend(notes.iter().map(|note| format!("In {}, {note}.\n", target.title()))),
            Err(reason @ Untranslatable::Unsupported(..)) => out += &format!("{reason}.\n"),
            Err(_) => return out + "A program with errors has no translations.\n",
        }
    }
    if view != View::Errors && comparison.runs.iter().any(|run| run.steps() > MAX_PROFILED_STEPS) {
        out += &format!("Steps are given by row only for a run of at most {MAX_PROFILED_STEPS}.\n");
    }
    out
}

/// Whether the outputs agree, with a diff against the first where they do not.
fn verdict(comparison: &Comparison) -> Option<String> {
    let without_blanks = |run: &Run| split_words(&run.output).collect::<Vec<_>>().concat();
    let is_alike = |run: &Run| {
        run.status() == Status::Finished && without_blanks(run) == without_blanks(&comparison.runs[0])
    };
    match comparison.runs.len() {
        1 => return None,
        _ if comparison.same_output() => return Some("The outputs are the same.\n".to_owned()),
        _ if comparison.is_translation(1) && comparison.runs.iter().all(is_alike) => {
            return Some("The outputs differ only in blanks and line ends.\n".to_owned());
        }
        _ => {}
    }
    let names = headings(comparison).into_iter().map(|heading| heading.replace('\n', " (") + ")");
    let mut ran = comparison.runs.iter().zip(names).filter(|(run, _)| run.status() != Status::Rejected);
    let (first, first_name) = ran.next()?;
    let diffs = ran.filter(|(run, _)| !comparison.outputs_match(run, first)).map(|(run, name)| {
        format_short_diff(
            &String::from_utf8_lossy(&first.output),
            &String::from_utf8_lossy(&run.output),
            [&first_name, &name],
        )
    });
    let diffs: String = diffs.collect();
    let halted = comparison.runs.iter().filter(|run| run.status() == Status::Halted).count();
    match (diffs.is_empty(), halted) {
        (false, _) => Some(format!("The outputs differ.\n{diffs}")),
        (true, 0) => None,
        (true, _) => Some(format!(
            "{} halted. Up to there, the outputs do not differ.\n",
            format_count(halted, "program")
        )),
    }
}

fn source(comparison: &Comparison) -> Section {
    Section::aligned("source", comparison.source_rows(), |column, cell| {
        source_lines(comparison.runs[column].compilation.source(), cell)
    })
}

/// What stands in its line after a head such as `if` is set a little further in than that.
fn source_lines(source: &Source, rows::Cell { span, .. }: &rows::Cell) -> Vec<Line> {
    let (first, indentation) = (source.line_of(span.start), source.indentation_at(span.start));
    let before = source[Span { end: span.start, ..source.line_span(first) }].trim();
    let text = format!(
        "{indentation}{}{}",
        if before.is_empty() || before.ends_with(';') { "" } else { "  " },
        &source[*span]
    );
    let line = |(number, text): (usize, &str)| Line {
        text: truncate_line(text, LONGEST_LINE),
        number: Some(number),
        is_marked: false,
    };
    (first..).zip(text.replace("\r\n", "\n").split(['\r', '\n'])).map(line).collect()
}

fn orders(comparison: &Comparison) -> Section {
    let codes: Vec<_> = comparison
        .runs
        .iter()
        .map(|run| run.compilation.program().map(code::orders).unwrap_or_default())
        .collect();
    Section::aligned("code, with * at what differs", comparison.code_rows(), |column, cell| {
        let source = comparison.runs[column].compilation.source();
        let text: Vec<_> = source[cell.span].split_whitespace().take(LONGEST_LINE).collect();
        let mut lines = Cell::plain(&format!(
            "{}: {}",
            source.line_of(cell.span.start),
            truncate_line(&text.join(" "), 100)
        ))
        .lines;
        lines.extend(cell.instructions.iter().map(|&(index, is_marked)| {
            let CodeRow { address, mnemonic, operands, comment, .. } = &codes[column][index];
            let text = format!(" {address:3} {mnemonic} {operands:4} {comment}").trim_end().to_owned();
            Line { text, number: None, is_marked }
        }));
        lines
    })
}

fn output(run: &Run) -> String {
    const LINES_SHOWN: usize = 100;
    let output = String::from_utf8_lossy(&run.output);
    let mut lines = output.lines();
    let shown: String =
        lines.by_ref().take(LINES_SHOWN).map(|line| truncate_line(line, LONGEST_LINE) + "\n").collect();
    match lines.count() {
        0 => shown,
        more => shown + &format!("({})", format_count(more, "more line")),
    }
}

fn result(run: &Run) -> String {
    let (Some(program), Some(outcome)) = (run.compilation.program(), &run.outcome) else {
        return format!("rejected: {}", format_count(run.compilation.errors().count(), "error"));
    };
    let halt = outcome.halt.as_ref().map(|halt| format!("\nhalted in line {}: {}", halt.line, halt.message));
    format!(
        "{}, {}{}",
        format_count(program.orders.len(), if program.pcode.is_some() { "instruction" } else { "order" }),
        format_count(run.steps(), "step"),
        halt.unwrap_or_default()
    )
}

fn error_totals(Run { compilation, .. }: &Run) -> String {
    format!(
        "{}, {} skipped",
        format_count(compilation.errors().count(), "error"),
        format_count(compilation.skipped_tokens, "token")
    )
}

fn errors_by_line(Run { compilation, .. }: &Run) -> BTreeMap<usize, String> {
    let mut lines = BTreeMap::new();
    for error in compilation.errors().take(DIAGNOSTICS_SHOWN) {
        let line = compilation.source().line_of(error.span.start);
        let cell = lines.entry(line).or_insert_with(|| code::source_line(&compilation.generated, line));
        *cell += &format!("  [{}] {}\n", error.problem.code, error.message);
    }
    lines
}

/// A row for each line for which any column has a cell.
fn by_line(mut columns: Vec<BTreeMap<usize, String>>) -> Vec<Vec<String>> {
    let lines: BTreeSet<usize> = columns.iter().flat_map(BTreeMap::keys).copied().collect();
    lines
        .iter()
        .map(|line| columns.iter_mut().map(|column| column.remove(line).unwrap_or_default()).collect())
        .collect()
}
