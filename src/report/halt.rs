//! The end of a run: a backtrace, or Wirth's post-mortem dump.

use std::io::Write;

use annotate_snippets::Level;

use super::diagnostics::annotate;
use crate::code::Program;
use crate::render::text::{format_count, sanitize_line, truncate_line};
use crate::source::Span;
use crate::vm::{Datum, Frame, Halt, Outcome, Trap, wirth_field};

/// The statement, the offending values, and the chain of calls with their variables.
pub fn backtrace(program: &Program, halt: &Halt, steps: u64, coloured: bool) -> String {
    let title = Level::ERROR.with_name("halt").primary_title(sanitize_line(&halt.message));
    let mut out =
        annotate(title, &program.source, (culprit(program, halt), &[]), help(program, halt), coloured);
    out += &format!("after {}, at address {}:\n", format_count(steps, "step"), halt.address);
    let mut last_shown: Option<usize> = None;
    for (index, frame) in halt.frames.iter().enumerate() {
        if is_folded(&halt.frames, index) {
            continue;
        }
        let left_out = last_shown.replace(frame.depth).map_or(0, |depth| depth - frame.depth - 1);
        if left_out > 0 {
            out += &format!("  ... {} ...\n", format_count(left_out, "more call"));
        }
        out += &describe_frame(frame, index == 0);
    }
    out
}

/// The part of the halt's line that belongs to the failing operand, or else to the innermost statement.
fn culprit(program: &Program, halt: &Halt) -> Span {
    let line = program.source.line_span(halt.line);
    let text = &program.source[line];
    let start = line.start + (text.len() - text.trim_start().len()) as u32;
    let statement = program.statements.iter().find(|statement| statement.orders.contains(&halt.order));
    let span = program.operand_of(halt.order).or(statement.map(|statement| statement.span)).unwrap_or(line);
    Span { start: span.start.clamp(start, line.end), end: span.end.clamp(start, line.end) }
}

fn help<'p>(program: &'p Program, halt: &Halt) -> Option<&'p str> {
    match &halt.trap {
        Trap::StorageOverflow => {
            Some("look for a recursion that never ends, or ask for more cells with --stack")
        }
        Trap::StepLimit(_) => Some("look for a loop that never ends, or raise --max-steps"),
        Trap::EndOfInput => Some("give the program its input on standard input, or with --input FILE"),
        Trap::UnencodableInput { .. } => Some("save the program as UTF-8"),
        Trap::HeapFull { .. } => {
            Some("look for a `new` without its `dispose`, or ask for more cells with --stack")
        }
        Trap::NilPointer | Trap::InvalidIndex { .. } | Trap::DivisionByZero
            if program.right_sides.iter().any(|side| side.contains(&halt.order)) =>
        {
            Some("`and` and `or` evaluate both operands here; test the left one first with an `if`")
        }
        trap => program
            .remedies
            .iter()
            .find(|(reason, _)| *reason == trap.reason())
            .map(|(_, remedy)| remedy.as_str()),
    }
}

/// In a long chain, only the calls near its two ends are shown.
fn is_folded(frames: &[Frame], index: usize) -> bool {
    const SHOWN_AT_EACH_END: usize = 3;
    let recurs = frames[..index].iter().any(|inner| inner.routine == frames[index].routine);
    frames.len() > 10 && recurs && index >= SHOWN_AT_EACH_END && frames[index].depth >= SHOWN_AT_EACH_END
}

fn describe_frame(frame: &Frame, is_innermost: bool) -> String {
    const MOST_VARIABLES: usize = 30;
    const WIDEST: usize = 100;
    let mut out = format!(
        "  {} {}, line {}\n",
        if is_innermost { "in" } else { "called from" },
        truncate_line(&frame.routine, WIDEST),
        frame.line
    );
    for variable in frame.variables.iter().take(MOST_VARIABLES) {
        // P-code's cells have numbers for names.
        let kind = if variable.name.starts_with(|c: char| c.is_ascii_digit()) { "cell " } else { "" };
        let [name, value] = [&variable.name, &variable.shown].map(|text| truncate_line(text, WIDEST));
        out += &format!("      {kind}{name} = {value}\n");
    }
    if frame.variables.len() > MOST_VARIABLES {
        out += &format!("      and {} more\n", frame.variables.len() - MOST_VARIABLES);
    }
    out
}

/// What Wirth's interpreter prints at the end: after a halt the nine innermost calls and the main block, then the steps.
pub fn classic_outcome(program: &Program, outcome: &Outcome) -> Vec<u8> {
    const CALLS_SHOWN: usize = 9;
    let mut out = Vec::new();
    if let Some(halt) = &outcome.halt {
        // Wirth's program counter has already moved past the order that failed.
        let counter = halt.address + usize::from(!halt.trap.is_between_orders());
        _ = writeln!(out, "halt at{counter:5} because of {}", halt.trap.reason());
        for (_, frame) in
            halt.frames.iter().enumerate().filter(|&(index, frame)| index < CALLS_SHOWN || frame.depth == 0)
        {
            out.push(b'\n');
            if frame.depth > 0 {
                _ = writeln!(
                    out,
                    " {:10} called at{:5}",
                    frame.routine.to_ascii_lowercase(),
                    frame.return_address
                );
            }
            for variable in frame.variables.iter().rev() {
                if let Datum::Scalar(scalar, cell) = variable.value {
                    _ = write!(out, "    {:10} = ", variable.name.to_ascii_lowercase());
                    out.extend(wirth_field(scalar, cell));
                    out.push(b'\n');
                }
            }
        }
        out.push(b'\n');
    }
    _ = writeln!(out, "{:10} steps", outcome.steps);
    let encoding = program.tables.encoding;
    if encoding.is_code_page() { encoding.decode(&out).into_bytes() } else { out }
}
