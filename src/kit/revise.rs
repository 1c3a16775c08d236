//! Second thoughts about orders that have been emitted: moving them, replacing them, or computing their result now.

use std::ops::Range;

use super::Compiler;
use crate::code::{Function, Order, Service};
use crate::vm;

impl<State> Compiler<'_, State> {
    /// Runs a `rule` whose orders belong further on, and gives them to be emitted there. They must not jump, and so
    /// `and` and `or` take no short cut within it.
    pub fn set_aside(&mut self, rule: impl FnOnce(&mut Self)) -> Vec<Order> {
        let (start, mirror, was_relocatable) =
            (self.here(), self.mirror.take(), std::mem::replace(&mut self.is_relocatable, true));
        rule(self);
        (self.mirror, self.is_relocatable) = (mirror, was_relocatable);
        self.code.take_back(start)
    }

    /// The orders so far.
    pub fn orders(&self) -> &[Order] {
        &self.code.orders
    }

    /// Takes back the last so many orders. None may be a jump, nor any but the first the target of one.
    pub fn take_back(&mut self, count: usize) {
        self.code.take_back(self.here().saturating_sub(count));
    }

    /// Puts another order in the place of the one at `address`.
    pub fn replace(&mut self, address: usize, order: Order) {
        self.code.orders[address] = order;
    }

    /// Emits a copy of the expression code at `addresses`, and relocates the jumps in it.
    pub fn emit_copy(&mut self, addresses: Range<usize>) {
        let (distance, assigned_results) = (self.here() - addresses.start, self.result_flow.current);
        for address in addresses {
            let mut order = self.code.orders[address];
            order.target_mut().into_iter().for_each(|target| *target += distance);
            self.emit(order);
        }
        self.result_flow.current = assigned_results;
    }

    /// The cell that some [constant](Order::is_constant) orders leave, or else why they halt.
    pub fn fold(&mut self, orders: &[Order]) -> Result<i64, String> {
        match *orders {
            [Order::Literal(_, value)] => Ok(value),
            _ => vm::fold(orders, &mut self.scopes.tables, &mut self.code),
        }
    }
}

impl Order {
    /// Whether it only computes from its operands, and so gives the same whenever it runs.
    pub fn is_constant(self) -> bool {
        use Order::*;
        match self {
            Standard(function) => !matches!(function, Function::Eof | Function::Eoln),
            Service(service) => is_constant(service),
            Literal(..) | LoadReal(_) | Float(_) | Negate(_) | Not | Complement | CheckRange(_) | Swap => {
                true
            }
            _ => (EqualReal.number()..=DivideReal.number()).contains(&self.number()),
        }
    }
}

fn is_constant(service: Service) -> bool {
    use Service::*;
    service.index() < LoadSet.index()
        || matches!(
            service,
            Text { .. } | OfChar | SameString | CompareStrings | Length | Position | Named { .. } | Nil
        )
}
