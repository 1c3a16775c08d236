//! Code for the Pascal-S machine: its orders, the emitter, the finished program, its text forms and its verifier.

mod assigned_results;
mod emitter;
mod order;
pub mod pcode;
mod service;
pub(crate) mod stack_effect;
pub mod text;
pub mod verify;

use std::ops::Range;
use std::sync::Arc;

pub use assigned_results::AssignedResults;
pub(crate) use emitter::Emitter;
pub use emitter::Forward;
pub use order::{Function, Order};
pub(crate) use service::Operand;
pub use service::Service;

use crate::limits::STORE_CELLS;
use crate::scope::{BlockId, EntryId, Kind, Scalar, Tables, Type};
use crate::source::{Source, Span};

/// Whose habits the run-time library has: field widths, the form of reals, rounding, the reading of line ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Conventions {
    /// Those of Wirth's interpreter.
    Wirth,
    /// Those of Free Pascal.
    #[default]
    FreePascal,
}

impl Conventions {
    /// The columns that `write` gives a value for which no width is named.
    pub fn default_width(self, scalar: Scalar) -> i64 {
        match (self, scalar) {
            (Conventions::Wirth, Scalar::Integer | Scalar::Boolean) => 10,
            (Conventions::Wirth, Scalar::Real) => 22,
            (Conventions::FreePascal, Scalar::Real) => 24,
            _ => 1,
        }
    }

    pub(crate) fn boolean(self, value: bool) -> &'static str {
        let words = if self == Conventions::Wirth { ["false", "true"] } else { ["FALSE", "TRUE"] };
        words[usize::from(value)]
    }
}

/// A compiled program, with its tables and its way back to the source.
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) source: Arc<Source>,
    pub(crate) orders: Vec<Order>,
    /// For each order, the offset of the last token taken before it was emitted.
    pub(crate) offsets: Vec<u32>,
    /// Inner statements come before those that enclose them.
    pub(crate) statements: Vec<Statement>,
    /// By address, the orders that are about one operand of their statement, each with its text.
    pub(crate) operands: Vec<(usize, Span)>,
    /// The orders that a short circuit might have skipped: the right sides of `and` and `or`.
    pub(crate) right_sides: Vec<Range<usize>>,
    /// The orders of each `case` statement, with the type of its selector. Inner ones come first.
    pub(crate) cases: Vec<(Range<usize>, Type)>,
    /// For the reasons of some traps, what would have averted them.
    pub(crate) remedies: Vec<(&'static str, String)>,
    pub(crate) tables: Tables,
    pub(crate) reals: Vec<f64>,
    /// The strings, in the program's encoding.
    pub(crate) texts: Vec<u8>,
    pub(crate) conventions: Conventions,
    pub(crate) store_cells: usize,
    /// The operands and the machine, if the orders are p-code.
    pub(crate) pcode: Option<Arc<pcode::Pcode>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Statement {
    pub span: Span,
    pub orders: Range<usize>,
}

/// The code of one procedure or function, or of the main block.
#[derive(Clone, Debug)]
pub(crate) struct Routine {
    pub entry: EntryId,
    pub block: BlockId,
    pub orders: Range<usize>,
}

/// An instruction of the machine that a dialect's textbook uses, kept for comparison and never run.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct TextbookOrder {
    /// Its name.
    pub mnemonic: &'static str,
    /// Its level difference.
    pub level: u16,
    /// Its operand.
    pub operand: i64,
    /// Whether the operand is false or true, which some courses' machines number the other way round.
    pub(crate) is_truth: bool,
    pub(crate) token: u32,
}

impl Program {
    /// A program that is read as code. Each order stands for itself as a statement.
    pub(crate) fn from_orders(
        source: Arc<Source>,
        orders: impl Iterator<Item = (Order, Span)>,
        tables: Tables,
    ) -> Program {
        let (orders, spans): (Vec<_>, Vec<_>) = orders.unzip();
        Program {
            offsets: spans.iter().map(|span| span.start).collect(),
            statements: spans
                .iter()
                .enumerate()
                .map(|(at, &span)| Statement { span, orders: at..at + 1 })
                .collect(),
            operands: Vec::new(),
            right_sides: Vec::new(),
            cases: Vec::new(),
            remedies: Vec::new(),
            source,
            orders,
            tables,
            reals: Vec::new(),
            texts: Vec::new(),
            conventions: Conventions::default(),
            store_cells: STORE_CELLS,
            pcode: None,
        }
    }

    /// The orders, by address.
    pub fn orders(&self) -> &[Order] {
        &self.orders
    }

    /// The source line of the order at `address`.
    pub fn line_of(&self, address: usize) -> usize {
        self.source.line_of(self.offsets.get(address).or(self.offsets.last()).copied().unwrap_or(0))
    }

    /// Orders that follow an inner statement with no token between, such as a loop's jump back, were emitted at the
    /// end of that statement. This moves them to the start of the one that they belong to.
    pub(crate) fn credit_closing_orders(&mut self) {
        let mut finished: Vec<&Statement> = Vec::new();
        for statement in &self.statements {
            let mut next_start = statement.orders.end;
            while let Some(inner) = finished.pop_if(|inner| inner.orders.start >= statement.orders.start) {
                // A jump out of a branch stays with that branch.
                let ends_branch = matches!(self.orders.get(inner.orders.end), Some(&Order::Jump(target)) if target > inner.orders.end);
                let following =
                    self.offsets[inner.orders.end..next_start].iter_mut().skip(ends_branch.into());
                following
                    .take_while(|offset| **offset < inner.span.end)
                    .for_each(|offset| *offset = statement.span.start);
                next_start = inner.orders.start;
            }
            finished.push(statement);
        }
    }

    /// The address that the code itself has for the order at `index`. Those of p-code may start anywhere and leave gaps.
    pub(crate) fn address_of(&self, index: usize) -> usize {
        let instruction = self.pcode.as_ref().and_then(|code| code.instructions.get(index));
        instruction.map_or(index, |instruction| instruction.address as usize)
    }

    /// The text of the operand that the order at `address` is about.
    pub(crate) fn operand_of(&self, address: usize) -> Option<Span> {
        let index = self.operands.binary_search_by_key(&address, |&(address, _)| address).ok()?;
        Some(self.operands[index].1)
    }

    pub(crate) fn main(&self) -> EntryId {
        self.tables[Tables::MAIN_BLOCK].routine
    }

    pub(crate) fn real(&self, index: usize) -> Option<f64> {
        self.reals.get(index.wrapping_sub(1)).copied()
    }

    /// The labels and addresses of the case table at `table`, and the address for all other values.
    pub(crate) fn case_table(&self, table: usize) -> (impl Iterator<Item = (i64, usize)>, Option<usize>) {
        let rest = self.orders.get(table..).unwrap_or_default();
        let entries = rest.chunks(2).map_while(|pair| match *pair {
            [Order::CaseEntry(label), Order::CaseEntry(target)] => Some((label, target as usize)),
            _ => None,
        });
        let otherwise = match rest.get(2 * entries.clone().count()) {
            Some(&Order::CaseElse(target)) => Some(target),
            _ => None,
        };
        (entries, otherwise)
    }

    /// A routine's name as reports show it.
    pub(crate) fn routine_name(&self, routine: EntryId) -> &str {
        if routine == self.main() { "main program" } else { &self.tables[routine].label }
    }

    /// The routines in the order of their code. Each body lies in one piece and ends where the next begins.
    pub(crate) fn routines(&self) -> Vec<Routine> {
        let is_routine = |&(entry, block): &(EntryId, BlockId)| {
            self.tables[entry].block == block
                && matches!(self.tables[entry].kind, Kind::Procedure | Kind::Function)
        };
        let blocks = (0..).map(BlockId).zip(&self.tables.blocks).map(|(id, block)| (block.routine, id));
        let mut routines: Vec<_> = blocks
            .filter(is_routine)
            .map(|(entry, block)| Routine { entry, block, orders: self.tables[entry].offset()..0 })
            .collect();
        routines.sort_by_key(|routine| routine.orders.start);
        let mut end = self.orders.len();
        for routine in routines.iter_mut().rev() {
            routine.orders = routine.orders.start.min(end)..end;
            end = routine.orders.start;
        }
        routines
    }
}
