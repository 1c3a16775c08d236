//! A string as the argument of a `var` parameter with a larger capacity.
//!
//! The routine may store more than the argument has room for, so it gets a copy, which is stored back after the call.
//! A routine that also uses the original by name could observe the difference, and is an error.

use std::collections::{HashMap, HashSet};

use crate::dialects::pascal_s::factor::fetch;
use crate::dialects::pascal_s::problems::*;
use crate::dialects::pascal_s::{Compiler, assignment};
use crate::kit::{EntryId, Kind, Order, Place, Type, Value};

/// Those of one call.
#[derive(Default)]
pub struct Copies(Vec<Lent>);

struct Lent {
    original: Value,
    /// The variable that is or contains the original.
    variable: Option<EntryId>,
    /// The cell that keeps the original's address.
    address: Place,
    copy: Place,
}

impl Copies {
    /// If the `original` needs a copy of the type `wanted`, replaces its address on the stack by that one's.
    pub fn lend(
        &mut self,
        c: &mut Compiler<'_>,
        original: Value,
        variable: Option<EntryId>,
        wanted: Type,
    ) -> Value {
        match (original.ty, wanted) {
            (Type::String(capacity), Type::String(needed)) if capacity < needed => {}
            _ => return original,
        }
        let (address, copy) = (c.temporary(Type::Integer), c.scratch(wanted));
        let lent = Value { ty: wanted, ..original };
        c.emit(Order::StoreDirect { level: address.level, offset: address.offset });
        c.load_address(copy);
        c.load(address);
        transfer(c, original, lent);
        c.load_address(copy);
        self.0.push(Lent { original, variable, address, copy });
        lent
    }

    pub fn give_back(self, c: &mut Compiler<'_>, routine: EntryId) {
        for &Lent { original, variable, address, copy } in &self.0 {
            if variable.is_some_and(|variable| uses_variable(c, routine, variable)) {
                c.parser
                    .error(ALIASED_COPY)
                    .at(original.span)
                    .help("give the argument and the parameter the same type");
            }
            c.load(address);
            c.load_address(copy);
            transfer(c, Value { ty: copy.ty, ..original }, original);
        }
        if let Some(first) = self.0.first() {
            c.scopes.release(first.address.offset);
        }
    }
}

/// The results of [`uses_variable`], by routine and variable.
#[derive(Default)]
pub struct VariableUses(HashMap<(EntryId, EntryId), bool>);

/// Whether the code so far of `routine`, or of a routine that it calls, names `variable`.
fn uses_variable(c: &mut Compiler<'_>, routine: EntryId, variable: EntryId) -> bool {
    if let Some(&is_used) = c.state.extensions.variable_uses.0.get(&(routine, variable)) {
        return is_used;
    }
    let Place { level, offset, .. } = c.place(variable);
    let (mut pending, mut visited, mut is_used) = (vec![routine], HashSet::from([routine]), false);
    while let Some(callee) = pending.pop() {
        // A routine that is declared further out has its own variables at that level.
        let sees_variable = c.scopes[callee].level >= level && c.scopes[callee].kind != Kind::Variable;
        for &order in c.get_routine_code(callee).iter().filter(|_| sees_variable) {
            is_used |=
                order == Order::LoadAddress { level, offset } || order == Order::LoadValue { level, offset };
            if let Order::Mark(next) = order
                && visited.insert(next)
            {
                pending.push(next);
            }
        }
    }
    c.state.extensions.variable_uses.0.insert((routine, variable), is_used);
    is_used
}

/// Assigns one variable to another, with both addresses on the stack.
fn transfer(c: &mut Compiler<'_>, source: Value, target: Value) {
    let ty = fetch(c, source);
    assignment::store(c, Value { ty, ..source }, target);
}
