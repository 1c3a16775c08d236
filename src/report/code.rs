//! The generated code, beside the source lines that it comes from.

use std::collections::VecDeque;

use serde::Serialize;

use crate::code::{Program, TextbookOrder};
use crate::compile::Compilation;
use crate::inspect::symbolizer::Symbolizer;
use crate::render::text::{pad_right, sanitize_line, truncate_line};

const WIDEST_SOURCE: usize = 100;

/// An order of the common machine, or an instruction of a textbook's.
#[derive(Serialize)]
pub struct CodeRow {
    pub address: usize,
    pub line: usize,
    pub mnemonic: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub number: Option<u8>,
    pub operands: String,
    pub comment: String,
}

impl std::fmt::Display for CodeRow {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let text = format!(
            "{:4}  {} {:6} {}",
            self.address,
            self.mnemonic,
            self.operands,
            sanitize_line(&self.comment)
        );
        formatter.write_str(text.trim_end())
    }
}

pub fn orders(program: &Program) -> Vec<CodeRow> {
    let symbolizer = Symbolizer::new(program);
    let row = |address: usize| {
        let (order, number) = (symbolizer.disassemble(address), Some(program.orders[address].number()));
        let (mnemonic, operands, comment) = (order.mnemonic, order.operands, order.comment);
        CodeRow {
            address: program.address_of(address),
            line: program.line_of(address),
            mnemonic,
            number,
            operands,
            comment,
        }
    };
    (0..program.orders.len()).map(row).collect()
}

pub fn textbook(compilation: &Compilation) -> Vec<CodeRow> {
    let (program, tokens) = (&compilation.generated, &compilation.scanned.tokens);
    let mut twins = compilation.order_tokens.iter().enumerate().peekable();
    let row = |(address, order): (usize, &TextbookOrder)| {
        // An instruction that was emitted at the same token as an order of the common machine shares its line.
        while twins.next_if(|&(_, &token)| token < order.token).is_some() {}
        let line = match twins.next_if(|&(_, &token)| token == order.token) {
            Some((twin, _)) => program.line_of(twin),
            None => program.source.line_of(tokens[order.token.saturating_sub(1) as usize].span.start),
        };
        let operands = format!("{} {}", order.level, order.operand);
        CodeRow {
            address,
            line,
            mnemonic: order.mnemonic.to_owned(),
            number: None,
            operands,
            comment: String::new(),
        }
    };
    let code = if compilation.explain_missing_pcode().is_none() { &compilation.textbook[..] } else { &[] };
    code.iter().enumerate().map(row).collect()
}

/// The orders by address, each run of them under its source line.
pub fn text(program: &Program) -> String {
    let paragraph = |(line, orders): Run| {
        source_line(program, line) + &orders.iter().map(|order| format!("    {order}\n")).collect::<String>()
    };
    runs(&orders(program)).into_iter().map(paragraph).collect()
}

/// The orders of a program that was read as code, and so has no source lines to show.
pub fn bare(program: &Program) -> String {
    orders(program).iter().map(|row| format!("{row}\n")).collect()
}

pub fn source_line(program: &Program, line: usize) -> String {
    format!("{line:3} | {}\n", truncate_line(program.source.line(line).trim(), WIDEST_SOURCE))
}

/// A source line, and orders that follow one another and come from it.
pub type Run = (usize, Vec<String>);

pub fn runs(rows: &[CodeRow]) -> Vec<Run> {
    let runs = rows.chunk_by(|first, second| first.line == second.line);
    runs.map(|run| (run[0].line, run.iter().map(CodeRow::to_string).collect())).collect()
}

/// Sets several codes for one text level with each other. Each row has a line, and for each code its orders there.
pub fn level(codes: Vec<Vec<Run>>) -> Vec<(usize, Vec<Vec<String>>)> {
    let mut codes: Vec<VecDeque<Run>> = codes.into_iter().map(VecDeque::from).collect();
    let mut rows = Vec::new();
    while let Some(line) = next_line(&codes) {
        let take =
            |runs: &mut VecDeque<Run>| runs.pop_front_if(|run| run.0 == line).map_or(Vec::new(), |run| run.1);
        rows.push((line, codes.iter_mut().map(take).collect()));
    }
    rows
}

/// Where the codes disagree, one has a run that the others lack. That goes first, so that the others need not wait.
fn next_line(codes: &[VecDeque<Run>]) -> Option<usize> {
    const LOOKAHEAD: usize = 6;
    let distance = |runs: &VecDeque<Run>, line: usize| {
        runs.iter().take(LOOKAHEAD).take_while(|run| run.0 != line).count()
    };
    let heads = codes.iter().filter_map(|runs| Some(runs.front()?.0));
    heads.max_by_key(|&line| codes.iter().map(|runs| distance(runs, line)).max())
}

/// Under each source line, the textbook's code at the left and the common machine's at the right.
pub fn side_by_side(compilation: &Compilation) -> String {
    const LEFT: usize = 22;
    let program = &compilation.generated;
    let mut out = format!("    {}  common machine\n", pad_right("  p-code", LEFT));
    for (line, sides) in level(vec![runs(&textbook(compilation)), runs(&orders(program))]) {
        out += &source_line(program, line);
        for index in 0..sides[0].len().max(sides[1].len()) {
            let [left, right] = [0, 1].map(|side| sides[side].get(index).map_or("", String::as_str));
            out += format!("    {}{right}", pad_right(left, LEFT)).trim_end();
            out.push('\n');
        }
    }
    out
}

/// The textbook's code as its own compiler lists it.
pub fn classic_textbook(compilation: &Compilation) -> String {
    let rows = compilation.textbook.iter().enumerate();
    rows.map(|(address, order)| {
        format!("{address:4} {} {:3} {:4}\n", order.mnemonic, order.level, order.operand)
    })
    .collect()
}
