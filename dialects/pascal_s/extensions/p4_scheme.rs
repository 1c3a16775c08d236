//! The code of the P4 compiler, after Pemberton and Daniels: direct stores, `for` in plain orders, and jump tables.

use std::collections::BTreeMap;

use super::hooks;
use crate::dialects::pascal_s::Compiler;
use crate::dialects::pascal_s::loops::{first_bound, last_bound};
use crate::dialects::pascal_s::problems::*;
use crate::dialects::pascal_s::statement::statement;
use crate::kit::{Arms, EntryId, Order, Place, Scheme, Sym, TokenSet, Value};

pub fn is_chosen(c: &Compiler<'_>) -> bool {
    c.options().scheme == Scheme::P4
}

/// Stores the scalar that `value` pushes.
fn store(c: &mut Compiler<'_>, place: Place, value: impl FnOnce(&mut Compiler<'_>)) {
    if stores_directly(c, place) {
        value(c);
        c.emit(Order::StoreDirect { level: place.level, offset: place.offset });
    } else {
        c.load_address(place);
        value(c);
        c.emit(Order::Store);
    }
}

/// P4 needs no address on the stack for a simple variable.
pub fn stores_directly(c: &Compiler<'_>, place: Place) -> bool {
    is_chosen(c) && !place.indirect && !place.ty.is_structured()
}

/// The bounds wait in temporaries, and plain orders do the rest.
///
/// P4 steps the variable and then tests it. Testing first keeps a loop up to the largest integer from overflowing.
pub fn for_loop(c: &mut Compiler<'_>, fsys: TokenSet, variable: Value, place: Option<Place>) {
    let place = place.unwrap_or(c.place(EntryId::UNDECLARED));
    let [first, last] = [(); 2].map(|()| c.temporary(place.ty));
    let mut counts_up = true;
    store(c, first, |c| first_bound(c, fsys, variable));
    store(c, last, |c| counts_up = last_bound(c, fsys, variable));
    let [has_rounds, has_more, step] = match counts_up {
        true => [Order::LessEqual, Order::Less, Order::Add],
        false => [Order::GreaterEqual, Order::Greater, Order::Subtract],
    };
    let compare_with_last = |c: &mut Compiler<'_>, value: Place, comparison: Order| {
        c.load(value);
        c.load(last);
        c.emit(comparison);
        c.emit_forward(Order::JumpIfFalse)
    };
    let if_empty = compare_with_last(c, first, has_rounds);
    store(c, place, |c| c.load(first));
    c.parser.expect(Sym::Do, DO_EXPECTED);
    let start = c.here();
    let breaks = c.loop_body(|c| hooks::wrap_for_body(c, Some(place), |c| statement(c, fsys)));
    let if_done = compare_with_last(c, place, has_more);
    store(c, place, |c| {
        c.load(place);
        c.load_integer(1);
        c.emit(step);
    });
    c.emit(Order::Jump(start));
    c.backpatch(if_empty);
    c.backpatch(if_done);
    breaks.land(c);
    c.scopes.release(first.offset);
}

/// A range check and a jump for each value in the range, or a search where most of those would be holes.
pub fn jump_table(c: &mut Compiler<'_>, arms: &Arms) {
    const MOST_CELLS_PER_LABEL: i64 = 4;
    const ALWAYS_DENSE: i64 = 16;
    let addresses: BTreeMap<_, _> = arms.labels.iter().copied().collect();
    let bound = |entry: Option<(&i64, _)>| entry.and_then(|(&label, _)| i32::try_from(label).ok());
    let range = bound(addresses.first_key_value()).zip(bound(addresses.last_key_value()));
    let most_cells = ALWAYS_DENSE.max(MOST_CELLS_PER_LABEL * arms.labels.len() as i64);
    let Some((low, high)) = range.filter(|&(low, high)| i64::from(high) - i64::from(low) < most_cells) else {
        c.emit(Order::Switch(c.here() + 1));
        return c.search_table(arms);
    };
    // A value outside the range leaves `XJP` at the order after its table.
    if arms.otherwise.is_none() {
        c.emit(Order::CheckCase { low, high });
    }
    c.emit(Order::JumpIndexed { low, length: high.abs_diff(low) + 1 });
    for value in i64::from(low)..=i64::from(high) {
        let address = addresses.get(&value).copied().or(arms.otherwise);
        c.emit(address.map_or(Order::NoCase(value), Order::Jump));
    }
    if let Some(otherwise) = arms.otherwise {
        c.emit(Order::Jump(otherwise));
    }
}
