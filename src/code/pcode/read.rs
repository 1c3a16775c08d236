//! From the text of p-code to a program.

use std::sync::Arc;

use super::line::{self, Fields};
use super::machine::table_key;
use super::problems::*;
use super::{Instruction, Operation, Pcode, PcodeMachine, check, infer, stray};
use crate::code::{Order, Program};
use crate::diagnostic::{Diagnostic, quote};
use crate::limits::DIAGNOSTICS_RECORDED;
use crate::scan::{Lexicon, ScannerSpec};
use crate::scope::Scopes;
use crate::source::{Encoding, Source, Span};

/// Mnemonics that many courses have, though no preset does.
const FAMILIAR_MNEMONICS: [&str; 2] = ["red", "wrt"];

/// Gives a program in any case, which can be run unless the text itself has errors.
pub fn read(source: Arc<Source>, machine: &PcodeMachine) -> (Program, Vec<Diagnostic>) {
    let (code, diagnostics) = match machine.name {
        Some(_) => read_code(&source, machine),
        None => infer::read_with_presets(&source),
    };
    let orders =
        code.instructions.iter().map(|instruction| (Order::Pcode(instruction.operation), instruction.span));
    let lexicon = Lexicon::new(&ScannerSpec::PLAIN);
    let mut scopes = Scopes::new(&lexicon, Encoding::UTF_8);
    let main = scopes.open_main();
    scopes[main].address = code.start as i64;
    let mut program = Program::from_orders(source, orders, scopes.tables);
    program.pcode = Some(Arc::new(code));
    (program, diagnostics)
}

/// Parses the code for `machine`, and checks its flow unless the text has errors.
pub(super) fn read_code(source: &Source, machine: &PcodeMachine) -> (Pcode, Vec<Diagnostic>) {
    let (mut code, errors) = parse_code(source, machine);
    let diagnostics = if errors.is_empty() { check::check(&mut code, source) } else { errors };
    (code, diagnostics)
}

/// Returns the code without its procedures, and the errors in its text.
pub(super) fn parse_code(source: &Source, machine: &PcodeMachine) -> (Pcode, Vec<Diagnostic>) {
    let (instructions, errors) = instructions(source, machine);
    let code = Pcode {
        machine: machine.clone(),
        ends_line_after_value: !machine.has_newline(),
        start: start(&instructions, machine),
        procedures: Vec::new(),
        owners: vec![None; instructions.len()],
        instructions,
    };
    (code, errors)
}

pub(super) fn instructions(source: &Source, machine: &PcodeMachine) -> (Vec<Instruction>, Vec<Diagnostic>) {
    let has_mnemonics =
        source.lines().any(|(_, line)| line::fields(line).is_some_and(|found| found.has_mnemonic()));
    let presets = PcodeMachine::presets().map(|(preset, _)| preset).collect();
    let mut reader = Reader { source, machine, presets, next_address: machine.first_address };
    let (mut instructions, mut errors) = (Vec::new(), Vec::new());
    for (_, text) in source.lines() {
        match line::fields(text).map(|fields| reader.instruction(&fields)) {
            Some(Ok(instruction)) => instructions.push(instruction),
            Some(Err(error)) => errors.push(*error),
            None if line::resembles_instruction(text, has_mnemonics, |word| reader.is_mnemonic(word)) => {
                errors.push(reader.malformed(text.trim()))
            }
            None => {}
        }
        if errors.len() >= DIAGNOSTICS_RECORDED {
            break;
        }
    }
    if instructions.is_empty() && errors.is_empty() {
        errors.push(Diagnostic::new(NO_INSTRUCTIONS, Span::default(), NO_INSTRUCTIONS.message.to_owned()));
    }
    if errors.is_empty() {
        let stray_lines =
            stray::find_stray_lines(source, &instructions, has_mnemonics, |word| reader.is_mnemonic(word));
        errors.extend(stray_lines.take(DIAGNOSTICS_RECORDED).map(|(text, message)| {
            Diagnostic::new(MALFORMED, source.span_of(text), message.to_owned())
                .with_help("write `[number] op L A`, as in `3 opr 0 2`, or start a comment with `;`")
        }));
    }
    (instructions, errors)
}

/// Many listings leave out each block's opening jump. Those start at their last block, which is the main one.
fn start(instructions: &[Instruction], machine: &PcodeMachine) -> usize {
    let opens_block =
        |pair: &[Instruction]| (pair[0].operation, pair[1].operation) == (Operation::Return, Operation::Int);
    match instructions.first() {
        Some(first) if first.address == machine.first_address => 0,
        _ => instructions.windows(2).rposition(opens_block).map_or(0, |before| before + 1),
    }
}

struct Reader<'a> {
    source: &'a Source,
    machine: &'a PcodeMachine,
    presets: Vec<&'static PcodeMachine>,
    next_address: i64,
}

type Read<T> = Result<T, Box<Diagnostic>>;

impl Reader<'_> {
    fn instruction(&mut self, fields: &Fields<'_>) -> Read<Instruction> {
        let address = fields.number.map_or(Ok(self.next_address), |number| self.address(number))?;
        self.next_address = address + self.machine.address_step;
        let (level, argument) = (self.integer(fields.level)?, self.integer(fields.argument)?);
        let opcode = self.source.span_of(fields.opcode);
        let span = opcode.to(self.source.span_of(fields.argument));
        let operation =
            look_up(self.machine, fields.opcode, argument).ok_or_else(|| self.unknown(fields, argument))?;
        Ok(Instruction { operation, level, argument, address, span, opcode })
    }

    /// Where addresses go in steps, the numbers count instructions.
    fn address(&mut self, number: &str) -> Read<i64> {
        let (PcodeMachine { first_address, address_step, .. }, span) =
            (self.machine, self.source.span_of(number));
        let out_of_order = |message: String| Box::new(Diagnostic::new(NUMBER_OUT_OF_ORDER, span, message));
        let count: u32 = number
            .parse()
            .map_err(|_| out_of_order(format!("{} is too large for an address", quote(number))))?;
        let address =
            if *address_step == 1 { count.into() } else { first_address + i64::from(count) * address_step };
        // Going on from here reports a repeated stretch once.
        let expected = std::mem::replace(&mut self.next_address, address + address_step);
        if address < expected {
            let least = if *address_step == 1 { expected } else { (expected - first_address) / address_step };
            return Err(out_of_order(format!(
                "this instruction has the number {count}, but must have at least {least}"
            )));
        }
        Ok(address)
    }

    fn integer(&self, text: &str) -> Read<i64> {
        let message = || format!("{} does not fit in 64 bits", quote(text));
        text.parse().map_err(|_| Box::new(Diagnostic::new(MALFORMED, self.source.span_of(text), message())))
    }

    fn is_mnemonic(&self, word: &str) -> bool {
        let word = word.to_ascii_lowercase();
        let mut machines = self.presets.iter().copied().chain([self.machine]);
        FAMILIAR_MNEMONICS.contains(&&*word) || machines.any(|machine| machine.opcodes.contains_key(&word))
    }

    fn unknown(&self, fields: &Fields<'_>, argument: i64) -> Box<Diagnostic> {
        let key = table_key(fields.opcode);
        let (lacking, place) = match self.machine.opcodes.get(&key) {
            Some(table) => (format!("`{table}` {argument}"), fields.argument),
            None => (format!("op code {}", quote(fields.opcode)), fields.opcode),
        };
        let message = format!("the machine `{}` has no {lacking}", self.machine.title());
        let others =
            self.presets.iter().copied().filter(|preset| look_up(preset, fields.opcode, argument).is_some());
        let others: Vec<_> = others.map(PcodeMachine::title).collect();
        let is_slip = |known: &&String| fields.has_mnemonic() && strsim::osa_distance(known, &key) == 1;
        let similar: Vec<_> = self.machine.opcodes.keys().filter(is_slip).map(|known| quote(known)).collect();
        let help = match (&others[..], &similar[..]) {
            ([_, ..], _) => format!("--machine {} has it", others.join(" or ")),
            (_, [_, ..])
                if !self.machine.opcodes.contains_key(&key) && !FAMILIAR_MNEMONICS.contains(&&*key) =>
            {
                format!("did you mean {}?", similar.join(" or "))
            }
            _ => "a course's own operations go into a description; `wirthlab machines textbook` prints one"
                .to_owned(),
        };
        Box::new(Diagnostic::new(UNKNOWN_OPERATION, self.source.span_of(place), message).with_help(help))
    }

    fn malformed(&self, line: &str) -> Diagnostic {
        let (_, after_address) = line::split_address(line);
        let has_mnemonic = after_address.starts_with(char::is_alphabetic);
        let words: Vec<_> = if has_mnemonic { after_address } else { line }
            .split([' ', '\t', ',', ':'])
            .filter(|word| !word.is_empty())
            .take(8)
            .collect();
        let is_integer = |word: &&str| word.parse::<i128>().is_ok();
        let opcode = words.iter().take(2).position(|word| !is_integer(word)).unwrap_or(0);
        let operands = words.get(opcode + 1..).unwrap_or_default();
        let (place, message) = match (operands.iter().take_while(|word| is_integer(word)).count(), operands) {
            (count @ (0 | 1), _)
                if let Some(word) = operands.get(count).filter(|word| !word.starts_with([';', '/'])) =>
            {
                (*word, format!("expected an integer, but found {}", quote(word)))
            }
            (0, _) => (line, "this instruction has no operands, but needs two".to_owned()),
            (1, _) => (line, "this instruction has one operand, but needs two".to_owned()),
            (3.., _) => (
                operands[2],
                "this is a third operand; code for a register machine cannot be read".to_owned(),
            ),
            _ => (line, "this line looks like an instruction, but is none".to_owned()),
        };
        Diagnostic::new(MALFORMED, self.source.span_of(place), message).with_help(
            "write `[number] op L A`, as in `3 lit 0 7`, with an address in the place of each label",
        )
    }
}

pub(super) fn look_up(machine: &PcodeMachine, opcode: &str, argument: i64) -> Option<Operation> {
    let operation = *machine.opcodes.get(&table_key(opcode))?;
    machine.table_of(operation).map_or(Some(operation), |table| table.get(&argument.to_string()).copied())
}
