//! Collecting orders as the rules emit them.

use std::collections::HashMap;
use std::ops::Range;

use super::{AssignedResults, Order, Statement, TextbookOrder};
use crate::scope::{EntryId, Type};
use crate::source::Span;

/// A jump whose target is not yet known.
#[must_use = "a forward jump must be backpatched"]
#[derive(Debug)]
pub struct Forward {
    pub(crate) address: usize,
    /// The instruction of the textbook's code that jumps along with it.
    pub(crate) twin: Option<usize>,
    pub(crate) assigned_results: AssignedResults,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Emitter {
    pub orders: Vec<Order>,
    /// For each order, the index of the token that was current when it was emitted.
    pub tokens: Vec<u32>,
    pub reals: Vec<f64>,
    real_indices: HashMap<u64, usize>,
    pub texts: Vec<u8>,
    pub statements: Vec<Statement>,
    pub operands: Vec<(usize, Span)>,
    pub right_sides: Vec<Range<usize>>,
    pub cases: Vec<(Range<usize>, Type)>,
    /// For each routine, the address after its latest return instruction.
    pub routine_ends: HashMap<EntryId, usize>,
    /// Help texts for traps, by the reason of the trap.
    pub trap_help: Vec<(&'static str, String)>,
    pub textbook: Vec<TextbookOrder>,
    /// For each order that has been mirrored there, where its instructions start.
    pub textbook_addresses: Vec<usize>,
    pub last_textbook_jump: Option<usize>,
}

impl Emitter {
    pub fn here(&self) -> usize {
        self.orders.len()
    }

    pub fn emit(&mut self, order: Order, token: usize) {
        self.orders.push(order);
        self.tokens.push(token as u32);
    }

    /// Takes back the orders from `start` on.
    pub fn take_back(&mut self, start: usize) -> Vec<Order> {
        self.tokens.truncate(start);
        while self.operands.pop_if(|(address, _)| *address >= start).is_some() {}
        while self.right_sides.pop_if(|side| side.start >= start).is_some() {}
        self.orders.split_off(start)
    }

    pub fn patch(&mut self, jump: Forward, target: usize) {
        if let Some(field) = self.orders[jump.address].target_mut() {
            *field = target;
        }
        if let Some(twin) = jump.twin {
            self.textbook[twin].operand = self.textbook_address(target) as i64;
        }
    }

    pub fn textbook_address(&self, address: usize) -> usize {
        self.textbook_addresses.get(address).copied().unwrap_or(self.textbook.len())
    }

    /// The index of `value` in the table of reals, which counts from 1.
    pub fn real(&mut self, value: f64) -> usize {
        *self.real_indices.entry(value.to_bits()).or_insert_with(|| {
            self.reals.push(value);
            self.reals.len()
        })
    }

    pub fn text(&mut self, text: &[u8]) -> Range<usize> {
        self.texts.extend(text);
        self.texts.len() - text.len()..self.texts.len()
    }

    /// Notes that the orders from `start` on are a statement. One without orders cannot be seen to run.
    pub fn end_statement(&mut self, start: usize, span: Span) {
        if self.here() > start {
            self.statements.push(Statement { span, orders: start..self.here() });
        }
    }
}
