//! Which variables must be cleared. Ours start as zero, but p-code's `int` leaves whatever an earlier call had there.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap};

use super::{Instruction, Operation};

/// For the `int` of each procedure, the cells that may be read before they are set.
///
/// The code must be a compiler's: each block is a jump over its procedures, then `int`, a body and a return.
pub fn read_before_set(code: &[Instruction]) -> BTreeMap<usize, BTreeSet<i64>> {
    // For each open block: its `int`, and the cells that its procedures read.
    let mut open: Vec<(usize, BTreeSet<i64>)> = Vec::new();
    let (mut unset, mut index) = (BTreeMap::new(), 0);
    while let Some(instruction) = code.get(index) {
        if instruction.operation == Operation::Jmp {
            open.push((instruction.argument as usize, BTreeSet::new()));
            index += 1;
            continue;
        }
        let length = code[index..].iter().position(|found| found.operation == Operation::Return);
        let (Some((claim, read_inside)), Some(length)) = (open.pop(), length) else { break };
        let body = &code[index..=index + length];
        for load in body.iter().filter(|found| found.operation == Operation::Lod && found.level > 0) {
            let owner = open.len().checked_sub(load.level as usize);
            owner.into_iter().for_each(|owner| _ = open[owner].1.insert(load.argument));
        }
        // The main block's cells have never been used.
        if !open.is_empty() {
            // What lies below the frame are arguments.
            unset.insert(claim, unset_in_body(body, index, read_inside).split_off(&0));
        }
        index += body.len();
    }
    unset
}

/// A store holds up to the nearest place where a jump arrives that has gone past it.
fn unset_in_body(body: &[Instruction], start: usize, mut read_inside: BTreeSet<i64>) -> BTreeSet<i64> {
    let (mut arrivals, mut set_until, mut unset) = (BinaryHeap::new(), HashMap::new(), BTreeSet::new());
    for (index, &Instruction { operation, level, argument, .. }) in (start as i64..).zip(body) {
        while arrivals.peek().is_some_and(|&Reverse(target)| target <= index) {
            arrivals.pop();
        }
        match (operation, level) {
            (Operation::Jmp | Operation::Jpc, _) if argument > index => arrivals.push(Reverse(argument)),
            (Operation::Sto, 0) => {
                let until = set_until.entry(argument).or_insert(0);
                *until = arrivals.peek().map_or(i64::MAX, |&Reverse(target)| target).max(*until);
            }
            (Operation::Lod, 0) if set_until.get(&argument).is_none_or(|&until| until <= index) => {
                _ = unset.insert(argument)
            }
            // What is set for good at the first call of an inner procedure is so at all later ones.
            (Operation::Cal, 0) => unset.extend(
                std::mem::take(&mut read_inside)
                    .into_iter()
                    .filter(|cell| set_until.get(cell) != Some(&i64::MAX)),
            ),
            _ => {}
        }
    }
    unset
}
