//! Lines that do not start like an instruction, but are plausibly meant as one.
//!
//! Skipping such a line would drop an operation and shift all later addresses. Headings, prompts and source text are
//! told from it by their form, and by their position relative to the instructions.

use super::line::{self, is_blank};
use super::{Instruction, Operation, flow};
use crate::source::Source;

/// Usual assembly names of operations, in addition to those of [`Operation`].
const OPERATION_ALIASES: &str = "neg sub mul mult div dvd rem eq eql equ ne neq lt lss le leq gt gtr ge geq xor \
    rtn hlt nop push pop dup swap load store jump jz jnz print writeln";

const OPERATOR_SYMBOLS: &str = "+ - * / % = == <> != < <= > >=";

/// Operation names that also start a line of source text, where an operand follows them.
const SOURCE_OPERATORS: &str = "read write writeln print odd not and or div mod return";

const SOURCE_KEYWORDS: &str = "begin end if then else while do repeat until for to downto step case of const var procedure function program call";

/// The position of a non-instruction line.
#[derive(Clone, Copy, PartialEq)]
enum Position {
    /// Between two instructions of one block.
    InBlock,
    /// Between two blocks, or adjacent to the first instruction.
    BeforeBlock,
    /// Adjacent to the last instruction.
    AfterCode,
    Outside,
}

/// Returns each stray line, trimmed, with its error message. `source` must have no other errors.
pub fn find_stray_lines<'a>(
    source: &'a Source,
    instructions: &'a [Instruction],
    has_mnemonics: bool,
    is_mnemonic: impl Fn(&str) -> bool,
) -> impl Iterator<Item = (&'a str, &'static str)> {
    source.lines().filter_map(move |(_, text)| {
        let start = source.span_of(text).start;
        if let Some(fields) = line::fields(text) {
            let comment = fields.comment.trim();
            let is_instruction = line::fields(comment).is_some_and(|second| is_mnemonic(second.opcode));
            // A numeric listing may repeat each instruction with its mnemonic.
            return (fields.has_mnemonic() && is_instruction)
                .then_some((comment, "this is a second instruction on its line"));
        }
        let (code, position) = (strip_comment(text), get_position(source, instructions, start));
        let allows_numeric = !has_mnemonics && matches!(position, Position::InBlock | Position::BeforeBlock);
        if has_prefixed_instruction(code, allows_numeric, &is_mnemonic) {
            return Some((text.trim(), "this instruction has a prefix that is not an address"));
        }
        is_bare_operation(code, text.trim_end().ends_with(';'), position)
            .then_some((text.trim(), "this names an operation, but is not an op code with two operands"))
    })
}

fn get_position(source: &Source, instructions: &[Instruction], offset: u32) -> Position {
    let (before, after) =
        instructions.split_at(instructions.partition_point(|found| found.span.start < offset));
    let is_adjacent = |instruction: &Instruction| {
        source.line_of(instruction.span.start).abs_diff(source.line_of(offset)) == 1
    };
    match (before.last(), after.first()) {
        (Some(previous), Some(next)) => {
            let opens_block = matches!(next.operation, Operation::Int | Operation::Jmp);
            if opens_block && !flow::goes_on(previous.operation) {
                Position::BeforeBlock
            } else {
                Position::InBlock
            }
        }
        (None, Some(first)) if is_adjacent(first) => Position::BeforeBlock,
        (Some(last), None) if is_adjacent(last) => Position::AfterCode,
        _ => Position::Outside,
    }
}

/// A leading `#` is a comment marker unless it is part of an address, as in `#3`.
fn strip_comment(text: &str) -> &str {
    let text = text.trim_start_matches(|c| is_blank(c) || c == '>');
    let text =
        text.strip_prefix('#').filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit())).unwrap_or(text);
    let comment_start =
        [";", "//", "#", "--", "(*", "/*"].iter().filter_map(|marker| text.find(marker)).min();
    &text[..comment_start.unwrap_or(text.len())]
}

/// Whether an instruction follows a label, a prompt or an address in an unknown format.
fn has_prefixed_instruction(code: &str, allows_numeric: bool, is_mnemonic: impl Fn(&str) -> bool) -> bool {
    let words: Vec<_> = code
        .split(|c: char| !(c.is_alphanumeric() || "+-_".contains(c)))
        .filter(|word| !word.is_empty())
        .collect();
    let is_integer = |word: &str| word.parse::<i128>().is_ok();
    let is_source_text = code.contains(":=");
    !is_source_text
        && words.windows(3).enumerate().any(|(index, window)| {
            let opcode = window[0].trim_start_matches(|c: char| c.is_ascii_digit() || c == '-');
            let (prefix, suffix) = code.split_at(window[0].as_ptr().addr() - code.as_ptr().addr());
            // Three numbers may also be a time or a version, which `fields` rejects.
            let is_numeric = allows_numeric
                && index + 3 == words.len()
                && is_integer(window[0])
                && line::fields(suffix).is_some();
            if !((is_numeric || is_mnemonic(opcode)) && is_integer(window[1]) && is_integer(window[2])) {
                return false;
            }
            // A sentence may mention an instruction, as in "a test of opr 0 14".
            index <= 1 || !prefix.trim_end().ends_with(char::is_alphabetic)
        })
}

/// Whether `code` is an operation's name, with any address, label and operands.
fn is_bare_operation(code: &str, ends_statement: bool, position: Position) -> bool {
    let code = line::split_address(code).1;
    let code = code.split_once(':').map_or(code, |(_, unlabelled)| unlabelled);
    if OPERATOR_SYMBOLS.split_whitespace().any(|symbol| symbol == code.trim()) {
        return position == Position::InBlock;
    }
    let mut words = code.split(|c| is_blank(c) || c == ',').filter(|word| !word.is_empty());
    let Some(word) = words.next().filter(|word| is_identifier(word)) else { return false };
    let (name, operands) = (word.to_ascii_lowercase(), words);
    let is_listed_in = |list: &str| list.split_whitespace().any(|listed| listed == name);
    let is_operation = name.parse::<Operation>().is_ok() || is_listed_in(OPERATION_ALIASES);
    let has_operands = operands.clone().next().is_some();
    if is_listed_in(SOURCE_KEYWORDS) || is_listed_in(SOURCE_OPERATORS) && has_operands {
        return false;
    }
    let is_integer = |operand: &str| operand.parse::<i128>().is_ok();
    // A statement of the source ends in `;`, and a heading has words after its first.
    let has_instruction_form = !ends_statement && operands.clone().all(is_integer);
    let is_title_case = word.starts_with(char::is_uppercase) && word.contains(char::is_lowercase);
    match position {
        Position::InBlock if is_operation => {
            operands.take(1).all(|operand| is_integer(operand) || operand.starts_with(char::is_alphabetic))
        }
        Position::InBlock => has_instruction_form,
        Position::BeforeBlock | Position::AfterCode => is_operation && has_instruction_form && !is_title_case,
        Position::Outside => false,
    }
}

fn is_identifier(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_alphabetic())
        && word.chars().all(|c| c.is_ascii_alphanumeric() || "_-".contains(c))
}
