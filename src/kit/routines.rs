//! Calling routines, and declaring them ahead of their bodies.
//!
//! A call names the routine's entry and not its address, so a call ahead of the body needs no patching.

use super::Compiler;
use crate::code::Order;
use crate::diagnostic::Problem;
use crate::scan::Sym;
use crate::scope::{Entry, EntryId, Kind, Parameter, Type};
use crate::source::Span;

impl<State> Compiler<'_, State> {
    /// Starts a call of a routine, or of a parameter that stands for one. The arguments follow, then [`Compiler::end_call`].
    pub fn begin_call(&mut self, routine: EntryId) {
        self.emit(if let Type::Routine(_) = self.scopes[routine].ty {
            Order::OpenMark
        } else {
            Order::Mark(routine)
        });
    }

    /// `arguments = [ "(" [ argument { "," argument } ] ")" ] .`, after the `name` of `routine`.
    ///
    /// `argument` is given each parameter in turn, with the place of its declaration, and `None` where there is one argument too many.
    pub fn arguments(
        &mut self,
        (routine, name): (EntryId, Span),
        [wrong_count, unclosed]: [&'static Problem; 2],
        mut argument: impl FnMut(&mut Self, Option<(Parameter, Span)>),
    ) {
        let (mut count, opener) = (0, self.parser.span());
        if !self.eat_empty_parentheses() && self.parser.eat(Sym::LeftParen) {
            self.separated_by_commas(|c| {
                argument(c, c.scopes.parameter(routine, count));
                count += 1;
            });
            if count > self.scopes.parameter_count(routine) {
                self.suppress_cascade(|c| c.wrong_argument_count(routine, name, "more", wrong_count));
            }
            self.parser.expect_closer(Sym::RightParen, opener, unclosed);
        }
        if count < self.scopes.parameter_count(routine) {
            self.wrong_argument_count(routine, name, "fewer", wrong_count);
        }
    }

    /// Enters the routine, and afterwards restores the part of the display that it has overwritten.
    pub fn end_call(&mut self, routine: EntryId) {
        let Entry { block, level: mut callee, ty, .. } = self.scopes[routine];
        if let Type::Routine(signature) = ty {
            self.load(self.place(routine));
            self.emit(Order::CallPassed(signature));
            callee = 1;
        } else {
            self.emit(Order::Call(self.scopes.tables[block].parameter_size.saturating_sub(1)));
        }
        self.track_call(routine);
        if callee < self.scopes.level() {
            self.emit(Order::UpdateDisplay { callee, caller: self.scopes.level() });
        }
    }

    /// Returns from `routine`.
    pub fn exit(&mut self, routine: EntryId) {
        self.track_return(routine);
        self.emit(if self.scopes[routine].has_result_cell() {
            Order::ExitFunction
        } else {
            Order::ExitProcedure
        });
        self.code.routine_ends.insert(routine, self.here());
    }

    /// The instructions of `routine` up to its latest return. There are none before its body has been compiled.
    pub fn get_routine_code(&self, routine: EntryId) -> &[Order] {
        let addresses = self.code.routine_ends.get(&routine).map(|&end| self.scopes[routine].offset()..end);
        addresses.and_then(|addresses| self.orders().get(addresses)).unwrap_or_default()
    }

    /// Notes that the body of `routine` is to follow later in its block.
    pub fn announce(&mut self, routine: EntryId) {
        self.announced.insert(routine);
    }

    /// The routine of this `kind` that the current name has announced. Its body is now to come.
    pub fn take_announced(&mut self, kind: Kind) -> Option<EntryId> {
        let earlier = self.scopes.find_local(self.parser.name());
        earlier.filter(|&entry| self.scopes[entry].kind == kind && self.announced.remove(&entry))
    }

    /// Reports each routine that has been entered after `before`, and announced, but never given a body.
    pub fn require_bodies(&mut self, before: EntryId, missing: &'static Problem) {
        if self.announced.is_empty() {
            return;
        }
        for routine in self.scopes.entered_after(before) {
            if self.announced.remove(&routine) {
                self.parser.error(missing).at(self.scopes[routine].span);
            }
        }
    }
}
