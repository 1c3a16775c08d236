//! A student's p-code beside ours, and the list of machines.

use serde_json::{Value, json};
use similar::{Algorithm, DiffTag, capture_diff_slices};

use super::code;
use crate::code::pcode::{self, Gist, PcodeMachine};
use crate::compare::Comparison;
use crate::compile::Compilation;
use crate::render::text::format_table;

struct Line {
    text: String,
    gist: Gist,
    /// The line of the source that it was compiled from.
    source_line: Option<usize>,
}

/// The rows of a comparison whose programs all have p-code, and one of which came as such.
///
/// The others are set level with the first that has a source. A star marks an instruction that this lacks.
pub fn beside_each_other(comparison: &Comparison) -> Option<Vec<Vec<String>>> {
    let machine = &comparison.pcode()?.machine;
    let columns: Vec<_> =
        comparison.runs.iter().map(|run| lines(&run.compilation, machine)).collect::<Option<_>>()?;
    let guide = comparison.runs.iter().position(|run| !run.compilation.is_code()).unwrap_or(0);
    let levelled: Vec<_> = columns.iter().map(|column| level_with(&columns[guide], column)).collect();
    let (mut rows, mut last_line) = (Vec::new(), None);
    for (index, line) in columns[guide].iter().enumerate() {
        if let Some(number) = line.source_line.filter(|&number| last_line.replace(number) != Some(number)) {
            let mut heading = vec![String::new(); columns.len()];
            heading[guide] = code::source_line(&comparison.runs[guide].compilation.generated, number);
            rows.push(heading);
        }
        rows.push(levelled.iter().map(|cells| cells[index].clone()).collect());
    }
    Some(rows)
}

fn lines(compilation: &Compilation, machine: &PcodeMachine) -> Option<Vec<Line>> {
    let program = compilation.program()?;
    if let Some(given) = &program.pcode {
        let line = |(row, found): (code::CodeRow, &pcode::Instruction)| Line {
            text: format!("{:4} {} {}", row.address, row.mnemonic, row.operands),
            gist: Gist::of(found.operation, found.level, found.argument),
            source_line: None,
        };
        return Some(code::orders(program).into_iter().zip(&given.instructions).map(line).collect());
    }
    let rows = Some(code::textbook(compilation)).filter(|rows| !rows.is_empty())?;
    let written = pcode::write(&compilation.textbook, machine).ok()?;
    let line = |pcode::Written { text, gist, origin }| Line {
        text,
        gist,
        source_line: origin.map(|index| rows[index].line),
    };
    Some(written.into_iter().map(line).collect())
}

/// For each line of `guide`, the lines of `column` that belong beside it.
fn level_with(guide: &[Line], column: &[Line]) -> Vec<String> {
    let [ours, theirs] = [guide, column].map(|lines| lines.iter().map(|line| line.gist).collect::<Vec<_>>());
    let stretches = capture_diff_slices(Algorithm::Myers, &ours, &theirs);
    let cell = |line: &Line, is_same: bool| format!("{} {}\n", if is_same { ' ' } else { '*' }, line.text);
    // A wrong instruction may equal its neighbour, which a diff would take it for.
    let shared: usize = stretches
        .iter()
        .filter(|stretch| stretch.tag() == DiffTag::Equal)
        .map(|stretch| stretch.new_range().len())
        .sum();
    if ours.len() == theirs.len()
        && ours.iter().zip(&theirs).filter(|(our, their)| our == their).count() >= shared
    {
        return column.iter().zip(&ours).map(|(line, &our)| cell(line, line.gist == our)).collect();
    }
    let mut cells = vec![String::new(); guide.len()];
    for stretch in stretches {
        let (tag, beside, own) = stretch.as_tag_tuple();
        for (count, line) in column[own].iter().enumerate() {
            let place = (beside.start + count).min(beside.end.saturating_sub(1));
            cells[place] += &cell(line, tag == DiffTag::Equal);
        }
    }
    cells
}

pub fn presets() -> String {
    format_table(
        &["preset", "machine"],
        PcodeMachine::presets().map(|(preset, summary)| vec![preset.title().to_owned(), summary.to_owned()]),
    )
}

pub fn preset_json(machine: &PcodeMachine) -> Value {
    json!({ "name": machine.title(), "toml": machine.to_toml() })
}
