//! From a file of orders to a program: its lines, the names that wait for the end, and the verifier.

use std::collections::HashMap;
use std::sync::Arc;

use super::problems::*;
use super::words::{Read, Words};
use super::{HEADING, VERSION};
use crate::code::verify::{Reason, Violation, verify};
use crate::code::{Conventions, Emitter, Order, Program};
use crate::diagnostic::{Diagnostic, quote};
use crate::limits::{DIAGNOSTICS_RECORDED, STORE_CELLS};
use crate::scan::{Lexicon, ScannerSpec};
use crate::scope::{BlockId, EntryId, PointerId, Scopes, Tables, Type};
use crate::source::{Encoding, Source, Span};

/// What holds unless the file says otherwise.
#[derive(Clone, Copy)]
pub struct Defaults {
    pub conventions: Conventions,
    pub store_cells: usize,
    /// Whether the user has asked for that store, so that the file has no say.
    pub is_store_fixed: bool,
}

/// Gives a program in any case, which can be run unless there are errors.
pub fn read(source: Arc<Source>, defaults: Defaults) -> (Program, Vec<Diagnostic>) {
    let lexicon = Lexicon::new(&ScannerSpec::PLAIN);
    let mut reader = Reader::new(&source, &lexicon, defaults);
    let mut diagnostics = reader.lines();
    if diagnostics.is_empty() {
        diagnostics = reader.resolve();
    }
    let Reader { scopes, code, spans, settings, .. } = reader;
    let mut program =
        Program::from_orders(Arc::clone(&source), code.orders.into_iter().zip(spans), scopes.tables);
    (program.reals, program.texts) = (code.reals, code.texts);
    (program.conventions, program.store_cells) = (settings.conventions, settings.store_cells);
    if diagnostics.is_empty() {
        diagnostics = flaws(&program);
    }
    (program, diagnostics)
}

fn flaws(program: &Program) -> Vec<Diagnostic> {
    let (needed, store) = (program.tables[Tables::MAIN_BLOCK].size, program.store_cells);
    if needed > store {
        let message = format!("the program's variables need {needed} cells, but the store has {store}");
        return vec![Diagnostic::new(STORE_TOO_SMALL, program.tables[program.main()].span, message)];
    }
    let report = |Violation { address, reason }: Violation| {
        let span = program
            .statements
            .get(address)
            .or(program.statements.last())
            .map_or(Span::default(), |found| found.span);
        let problem = if reason == Reason::BadDisplay { DISPLAY_NOT_RESTORED } else { NOT_VERIFIED };
        (reason == Reason::BadDisplay || !reason.is_inconclusive())
            .then(|| Diagnostic::new(problem, span, reason.to_string()))
    };
    verify(program).err().into_iter().flatten().filter_map(report).take(DIAGNOSTICS_RECORDED).collect()
}

/// How far the innermost block has come.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Stage {
    BeforeProgram,
    Parameters,
    Declarations,
    Orders,
    AfterProgram,
}

pub(super) struct Reader<'a> {
    pub source: &'a Source,
    pub settings: Defaults,
    pub stage: Stage,
    pub scopes: Scopes<'a>,
    pub code: Emitter,
    pub spans: Vec<Span>,
    pub types: HashMap<&'a str, Type>,
    /// The pointer types, each with the name of its target.
    pub pointers: Vec<(PointerId, &'a str)>,
    pub variables: HashMap<(BlockId, &'a str), EntryId>,
    pub routines: HashMap<(BlockId, &'a str), EntryId>,
    pub labels: HashMap<&'a str, usize>,
    /// The orders that name a label or a routine, which may come later. Each has the block that it stands in.
    pub uses: Vec<(usize, BlockId, &'a str)>,
}

impl<'a> Reader<'a> {
    fn new(source: &'a Source, lexicon: &'a Lexicon, settings: Defaults) -> Reader<'a> {
        let mut scopes = Scopes::new(lexicon, source.encoding().for_program());
        scopes.open_main();
        let (code, spans, types, pointers, variables, routines, labels, uses) = Default::default();
        Reader {
            source,
            settings,
            stage: Stage::BeforeProgram,
            scopes,
            code,
            spans,
            types,
            pointers,
            variables,
            routines,
            labels,
            uses,
        }
    }

    fn lines(&mut self) -> Vec<Diagnostic> {
        let source = self.source;
        let mut lines =
            source.lines().map(|(_, line)| Words::new(source, line)).filter(|words| !words.is_at_end());
        if let Err(error) = heading(lines.next().unwrap_or(Words::new(source, &source.text()[..0]))) {
            return vec![*error];
        }
        let read = |mut words: Words<'a>| self.line(&mut words).and_then(|()| words.expect_end()).err();
        let mut errors: Vec<_> =
            lines.filter_map(read).map(|error| *error).take(DIAGNOSTICS_RECORDED).collect();
        if errors.is_empty() && self.stage != Stage::AfterProgram {
            let end = source.span_of(source.text().trim_end()).after();
            errors.push(Diagnostic::new(
                OUT_OF_PLACE,
                end,
                "the file ends before the `end` of its `program`".to_owned(),
            ));
        }
        errors
    }

    fn line(&mut self, words: &mut Words<'a>) -> Read {
        let first = words.name()?;
        if self.stage == Stage::Orders {
            return self.line_of_body(first, words);
        }
        match (&*first.to_ascii_lowercase(), self.stage) {
            ("conventions", Stage::BeforeProgram) => {
                self.settings.conventions = match words.all() {
                    "wirth" => Conventions::Wirth,
                    "free-pascal" => Conventions::FreePascal,
                    other => {
                        return Err(words.error(
                            MALFORMED,
                            other,
                            "expected `wirth` or `free-pascal`".to_owned(),
                        ));
                    }
                }
            }
            ("encoding", Stage::BeforeProgram) => {
                let name = words.all();
                let encoding = name
                    .parse::<Encoding>()
                    .map_err(|reason| words.error(MALFORMED, name, format!("this is {reason}")))?;
                self.scopes.tables.encoding = encoding.for_program();
            }
            ("store", Stage::BeforeProgram) => {
                // A file cannot make wirthlab reserve more than it would anyway.
                let cells = words.number::<usize>("a number of cells")?.min(STORE_CELLS);
                if !self.settings.is_store_fixed {
                    self.settings.store_cells = cells;
                }
            }
            _ => self.declaration(first, words)?,
        }
        Ok(())
    }

    /// Gives each order the label or the routine that it names.
    fn resolve(&mut self) -> Vec<Diagnostic> {
        let (tables, mut errors) = (&self.scopes.tables, Vec::new());
        for &(address, block, name) in &self.uses {
            let routine = || self.visible(&self.routines, block, name);
            let (resolved, kind) = match self.code.orders[address] {
                Order::Mark(_) => (routine().map(Order::Mark), "routine"),
                Order::LoadRoutine { signature, .. } => {
                    (routine().map(|routine| Order::LoadRoutine { routine, signature }), "routine")
                }
                Order::Call(_) => (
                    routine().map(|found| Order::Call(tables[tables[found].block].parameter_size - 1)),
                    "routine",
                ),
                Order::CaseEntry(_) => {
                    (self.labels.get(name).map(|&target| Order::CaseEntry(target as i64)), "label")
                }
                mut jump => (
                    self.labels
                        .get(name)
                        .zip(jump.target_mut())
                        .map(|(&target, field)| *field = target)
                        .map(|()| jump),
                    "label",
                ),
            };
            match resolved {
                Some(order) => self.code.orders[address] = order,
                None => errors.push(Diagnostic::new(
                    UNKNOWN_NAME,
                    self.source.span_of(name),
                    format!("there is no {kind} {} here", quote(name)),
                )),
            }
        }
        errors.truncate(DIAGNOSTICS_RECORDED);
        errors
    }

    /// What `name` stands for in `block` or in the nearest block around it.
    pub fn visible(
        &self,
        names: &HashMap<(BlockId, &'a str), EntryId>,
        block: BlockId,
        name: &'a str,
    ) -> Option<EntryId> {
        let tables = &self.scopes.tables;
        let mut outwards = std::iter::successors(Some(block), |&inner| {
            Some(tables[inner].parent).filter(|_| tables[inner].level > 1)
        });
        outwards.find_map(|block| names.get(&(block, name)).copied())
    }
}

fn heading(mut words: Words<'_>) -> Read {
    let first = words.peek();
    if !HEADING.split(' ').all(|word| words.eat(word)) {
        return Err(words.error(NO_HEADING, first, NO_HEADING.message.to_owned()));
    }
    let place = words.peek();
    match words.number("the version of the format")? {
        1..=VERSION => words.expect_end(),
        other => Err(words.error(
            NO_HEADING,
            place,
            format!("this wirthlab reads orders up to version {VERSION}, but not {other}"),
        )),
    }
}
