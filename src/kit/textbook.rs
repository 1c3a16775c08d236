//! A second code, for the machine of the dialect's own textbook. It is shown and written out, but never run here.

use super::Compiler;
use crate::code::{Order, TextbookOrder};

pub(super) type Mirror<State> = fn(&mut Compiler<'_, State>, Order);

impl<State> Compiler<'_, State> {
    /// Has `mirror` called after each order, to emit the textbook's instructions for it. Do this before the first.
    pub fn mirror_orders(&mut self, mirror: fn(&mut Compiler<'_, State>, Order)) {
        self.mirror = Some(mirror);
    }

    /// Adds an instruction to the code for the dialect's own textbook machine, and gives its address.
    pub fn emit_textbook(&mut self, mnemonic: &'static str, level: u16, operand: i64) -> usize {
        let token = self.parser.position() as u32;
        self.code.textbook.push(TextbookOrder { mnemonic, level, operand, is_truth: false, token });
        self.code.textbook.len() - 1
    }

    /// Adds an instruction whose operand is a truth value.
    pub fn emit_textbook_truth(&mut self, mnemonic: &'static str, truth: bool) {
        let address = self.emit_textbook(mnemonic, 0, truth.into());
        self.code.textbook[address].is_truth = true;
    }

    /// Adds the jump that mirrors an order's jump to `target`. When that order is patched, so is this.
    pub fn emit_textbook_jump(&mut self, mnemonic: &'static str, target: usize) {
        let jump = self.emit_textbook(mnemonic, 0, self.textbook_address(target) as i64);
        self.code.last_textbook_jump = Some(jump);
    }

    /// Where the instructions for the order at `address` start.
    pub fn textbook_address(&self, address: usize) -> usize {
        self.code.textbook_address(address)
    }

    /// The code for the textbook machine so far.
    pub fn textbook(&mut self) -> &mut [TextbookOrder] {
        &mut self.code.textbook
    }
}
