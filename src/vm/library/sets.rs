//! Sets: a bit for each value from 0 to 255.

use super::{Served, Stack};
use crate::code::Service;
use crate::scope::{RangeId, SET_CELLS, Subrange, Tables};
use crate::vm::{Trap, arithmetic};

pub type Set = [i64; SET_CELLS];

pub const CELL_BITS: i64 = i64::BITS as i64;
const VALUES: usize = SET_CELLS * CELL_BITS as usize;

/// For each n, the set of all values below n.
pub static BELOW: [Set; VALUES + 1] = {
    let (mut sets, mut value) = ([[0; SET_CELLS]; VALUES + 1], 0);
    while value < VALUES {
        sets[value + 1] = sets[value];
        sets[value + 1][value / CELL_BITS as usize] |= 1 << (value % CELL_BITS as usize);
        value += 1;
    }
    sets
};

pub fn serves(service: Service) -> bool {
    service.index() <= Service::StoreSet.index()
}

pub fn serve(service: Service, stack: &mut Stack<'_>, tables: &Tables) -> Served {
    let range = |id: RangeId| tables.ranges.get(id.0 as usize).ok_or(Trap::InvalidAddress);
    match service {
        Service::EmptySet => stack.push_many(BELOW[0]),
        Service::Include(id) => stack.pop().and_then(|value| include(stack, range(id)?, value, value)),
        Service::IncludeRange(id) => {
            stack.pop_many().and_then(|[first, last]| include(stack, range(id)?, first, last))
        }
        Service::Union => combine(stack, |s, t| s | t).and_then(|set| stack.push_many(set)),
        Service::Intersection => combine(stack, |s, t| s & t).and_then(|set| stack.push_many(set)),
        Service::Difference => combine(stack, |s, t| s & !t).and_then(|set| stack.push_many(set)),
        Service::SameSet => test(stack, |s, t| s ^ t),
        Service::Subset => test(stack, |s, t| s & !t),
        Service::Superset => test(stack, |s, t| t & !s),
        Service::Member => {
            let (set, value) = (stack.pop_many()?, stack.pop()?);
            stack.push(contains(&set, value).into())
        }
        Service::Widen => stack.push_many([0; SET_CELLS - 1]),
        Service::Fit(id) => {
            let (set, range): (Set, _) = (stack.pop_many()?, range(id)?);
            let outside =
                pairwise(set, between(range.low, range.high), |members, allowed| members & !allowed);
            if outside != BELOW[0] {
                members(&outside).try_for_each(|value| arithmetic::within(range, value).map(drop))?;
            }
            if range.fits_in_cell() { stack.push(set[0]) } else { stack.push_many(set) }
        }
        Service::LoadSet => {
            let (address, mut set) = (stack.pop()?, BELOW[0]);
            set.copy_from_slice(stack.cells(address, SET_CELLS)?);
            stack.push_many(set)
        }
        _ => {
            let (set, address): (Set, _) = (stack.pop_many()?, stack.pop()?);
            stack.cells(address, SET_CELLS).map(|cells| cells.copy_from_slice(&set))
        }
    }
}

pub fn between(first: i64, last: i64) -> Set {
    let below = |value: i64| BELOW[value.clamp(0, VALUES as i64) as usize];
    pairwise(below(last.saturating_add(1)), below(first), |wanted, lower| wanted & !lower)
}

pub fn members(set: &Set) -> impl Iterator<Item = i64> {
    (0..VALUES as i64).filter(|&value| contains(set, value))
}

fn contains(set: &Set, value: i64) -> bool {
    set.get((value >> CELL_BITS.ilog2()) as usize).is_some_and(|cell| cell >> (value % CELL_BITS) & 1 == 1)
}

fn include(stack: &mut Stack<'_>, range: &Subrange, first: i64, last: i64) -> Served {
    if first <= last {
        arithmetic::within(range, first).and(arithmetic::within(range, last))?;
    }
    let set = pairwise(stack.pop_many()?, between(first, last), |old, new| old | new);
    stack.push_many(set)
}

fn combine(stack: &mut Stack<'_>, operation: impl Fn(i64, i64) -> i64) -> Served<Set> {
    let (right, left) = (stack.pop_many()?, stack.pop_many()?);
    Ok(pairwise(left, right, operation))
}

/// Pushes whether there is no value that `offends`.
fn test(stack: &mut Stack<'_>, offends: impl Fn(i64, i64) -> i64) -> Served {
    combine(stack, offends).and_then(|offenders| stack.push((offenders == BELOW[0]).into()))
}

fn pairwise(left: Set, right: Set, operation: impl Fn(i64, i64) -> i64) -> Set {
    std::array::from_fn(|cell| operation(left[cell], right[cell]))
}
