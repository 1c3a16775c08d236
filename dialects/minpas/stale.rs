//! The stale values in the original's variables and tables. Its cascading errors depend on them.

use std::collections::HashMap;

use super::names::Meaning;
use crate::kit::{EntryId, Type};

#[derive(Default)]
pub struct StaleState {
    /// The meaning of the name that was looked up last.
    pub meaning: Meaning,
    /// The type of the next operand if it is missing: that of its predecessor in the list.
    pub operand: Type,
    /// The entry that each row of the symbol table last held, and the number of rows in use.
    rows: Vec<EntryId>,
    pub rows_in_use: usize,
}

impl StaleState {
    /// Puts `entry` into the next free row, and returns what that row held before.
    pub fn fill_row(&mut self, entry: EntryId) -> Option<EntryId> {
        self.rows_in_use += 1;
        let earlier = self.rows.get_mut(self.rows_in_use - 1).map(|row| std::mem::replace(row, entry));
        if earlier.is_none() {
            self.rows.push(entry);
        }
        earlier
    }

    /// The entry in a row, counted from 1, whether that is in use or not.
    pub fn row(&self, number: usize) -> Option<EntryId> {
        self.rows.get(number.checked_sub(1)?).copied()
    }

    pub fn last_row(&self) -> Option<EntryId> {
        self.row(self.rows_in_use)
    }
}

/// The parameters of all routines in one array, as in the original.
///
/// It marks only the end of each list, so a routine declared with `()` aliases the next routine's list.
#[derive(Default)]
pub struct Signatures {
    /// Each parameter, and whether it is the last of its list.
    parameters: Vec<(EntryId, bool)>,
    first: HashMap<EntryId, usize>,
}

impl Signatures {
    pub fn record(&mut self, routine: EntryId, list: Option<impl Iterator<Item = EntryId>>) {
        let Some(list) = list else {
            self.first.remove(&routine);
            return;
        };
        self.first.insert(routine, self.parameters.len());
        self.parameters.extend(list.map(|parameter| (parameter, false)));
        if let Some((_, is_last)) = self.parameters.last_mut() {
            *is_last = true;
        }
    }

    /// The index of the routine's first parameter, if it was declared with a list.
    pub fn first(&self, routine: EntryId) -> Option<usize> {
        self.first.get(&routine).copied()
    }

    pub fn get(&self, index: usize) -> (EntryId, bool) {
        self.parameters.get(index).copied().unwrap_or((EntryId::UNDECLARED, false))
    }
}
