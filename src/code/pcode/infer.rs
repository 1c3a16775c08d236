//! Reading p-code for which no machine is specified.
//!
//! The candidates are the presets that can parse the text. The code is accepted only if they all agree on it.

use super::machine::PcodeMachine;
use super::problems::{MACHINE_REQUIRED, UNKNOWN_OPERATION};
use super::{Instruction, Operation, Pcode, read};
use crate::diagnostic::{Diagnostic, quote};
use crate::source::{Source, Span};

/// Starts a line that names the code's preset. It is a comment to any other reader.
pub const MACHINE_DIRECTIVE: &str = "; machine: ";

const HELP: &str =
    "`wirthlab machines` lists the presets; wirthlab.toml and task.toml take the key `machine`";

/// The code as one preset reads it, with its diagnostics.
type Reading = (Pcode, Vec<Diagnostic>);

pub fn read_with_presets(source: &Source) -> Reading {
    if let Some(preset) = find_declared_preset(source) {
        return read::read_code(source, &preset);
    }
    let (mut candidates, rejected): (Vec<_>, Vec<_>) = PcodeMachine::presets()
        .map(|(preset, _)| read::parse_code(source, preset))
        .partition(|(_, errors)| errors.is_empty());
    if candidates.is_empty() {
        return select_closest_reading(rejected);
    }
    for (code, diagnostics) in &mut candidates {
        *diagnostics = super::check::check(code, source);
    }
    let disagreement = find_disagreement(source, &candidates);
    let (code, diagnostics) = candidates.swap_remove(0);
    (code, disagreement.map_or(diagnostics, |error| vec![error]))
}

fn find_declared_preset(source: &Source) -> Option<PcodeMachine> {
    let mut names = source.lines().filter_map(|(_, line)| line.trim().strip_prefix(MACHINE_DIRECTIVE));
    names.find_map(|name| PcodeMachine::preset(name).ok())
}

/// Returns the reading with the fewest errors. If all are unknown operations, the code may suit a course's own machine.
fn select_closest_reading(rejected: Vec<Reading>) -> Reading {
    let is_unknown_operation = |error: &Diagnostic| error.problem == UNKNOWN_OPERATION;
    let closest = rejected.into_iter().min_by_key(|(_, errors)| {
        (errors.iter().filter(|error| is_unknown_operation(error)).count(), errors.len())
    });
    let (code, mut errors) = closest.expect("there is at least one preset");
    if errors.iter().all(is_unknown_operation) {
        let message = "this code needs --machine, as no preset has all its operations";
        errors.insert(0, build_error(errors[0].span, message.to_owned()));
    }
    (code, errors)
}

/// Reports the first instruction that differs between the `candidates`, in the most direct aspect that differs.
fn find_disagreement(source: &Source, candidates: &[Reading]) -> Option<Diagnostic> {
    let aspects = [describe_operation, describe_target, describe_call, describe_findings];
    let instructions = &candidates.first().filter(|_| candidates.len() > 1)?.0.instructions;
    aspects.into_iter().find_map(|describe| {
        instructions.iter().enumerate().find_map(|(index, instruction)| {
            let mut groups: Vec<(String, Vec<String>)> = Vec::new();
            for candidate in candidates {
                let (meaning, name) = (describe(source, candidate, index)?, candidate.0.machine.title());
                match groups.iter_mut().find(|(known, _)| *known == meaning) {
                    Some((_, names)) => names.push(format!("`{name}`")),
                    None => groups.push((meaning, vec![format!("`{name}`")])),
                }
            }
            (groups.len() > 1).then(|| {
                let meanings: Vec<_> = groups
                    .iter()
                    .map(|(meaning, names)| format!("{meaning} on {}", names.join(" and ")))
                    .collect();
                let (text, meanings) = (quote(&source[instruction.span]), meanings.join("; "));
                build_error(instruction.span, format!("this code needs --machine, as {text} {meanings}"))
            })
        })
    })
}

fn describe_operation(_: &Source, (code, _): &Reading, index: usize) -> Option<String> {
    let operation = code.instructions[index].operation;
    let ends_line =
        matches!(operation, Operation::Write | Operation::WriteKeep) && code.ends_line_after_value;
    Some(format!("is `{operation}`{}", if ends_line { " with a newline" } else { "" }))
}

fn describe_target(source: &Source, (code, _): &Reading, index: usize) -> Option<String> {
    let Instruction { operation, argument, .. } = code.instructions[index];
    operation.has_target().then(|| match code.index_of(argument) {
        Ok(target) => format!("targets line {}", source.line_of(code.instructions[target].span.start)),
        Err(_) => "targets no instruction".to_owned(),
    })
}

fn describe_call(_: &Source, (code, _): &Reading, index: usize) -> Option<String> {
    let is_call = code.instructions[index].operation == Operation::Cal;
    is_call.then(|| format!("writes a frame header of {} cells", code.machine.header))
}

/// The size of the header also decides which pops and variables are valid.
fn describe_findings(_: &Source, (code, diagnostics): &Reading, index: usize) -> Option<String> {
    let start = code.instructions[index].span.start;
    let found = diagnostics.binary_search_by_key(&start, |diagnostic| diagnostic.span.start).ok();
    Some(found.map_or("is valid".to_owned(), |found| {
        let problem = diagnostics[found].problem;
        format!("has {} {}", problem.severity, problem.code)
    }))
}

fn build_error(span: Span, message: String) -> Diagnostic {
    Diagnostic::new(MACHINE_REQUIRED, span, message).with_help(HELP)
}
