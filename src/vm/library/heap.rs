//! The heap, on which no use of a bad pointer goes unnoticed.
//!
//! A pointer holds both where its variable is and a serial number. The cell before the variable holds a *key*, made of
//! that pointer and its type. `dispose` overwrites the key, and whatever gets those cells next has another number. So one
//! comparison finds a pointer that is stale, or that a variant record has made of something else.
//!
//! An *address* has no serial number, and can outlive its variable: as a `var` parameter, as the record of a `with`, or
//! as the target of an assignment whose right side calls a function. So disposed cells go into a quarantine, and are
//! reused only after a conservative scan of the stack has found no address of them.

use super::{Served, strings};
use crate::scope::{CELL_BYTES, PointerId, Tables};
use crate::vm::Trap;
use crate::vm::areas::Areas;

pub const NIL: i64 = 0;

pub struct Heap {
    start: usize,
    cells: usize,
    /// How many cells have ever been given out, and how many variables.
    used: usize,
    made: u32,
    live: usize,
    /// For each type, the offsets of the disposed variables that can be reused.
    free: Vec<Vec<u32>>,
    /// The offsets and types of the other disposed variables.
    quarantine: Vec<(u32, PointerId)>,
    /// The number of cells that have been disposed of since the last scan of the stack.
    unscanned_cell_count: usize,
    /// Where each stretch of variables of one type starts. Cells never change their type.
    stretches: Vec<(usize, PointerId)>,
}

/// What a pointer leads to.
pub enum Target {
    Nil,
    /// The address of its variable.
    Live(usize),
    Disposed,
    Invalid,
}

/// The number by which reports know a pointer: 1 for that of the first `new`.
pub fn serial(pointer: i64) -> u32 {
    (pointer >> u32::BITS) as u32
}

/// What is added to a pointer of this type to give its key.
pub fn key_offset(ty: PointerId) -> i64 {
    ty.0.into()
}

impl Heap {
    pub fn new(Areas { heap_start, heap_end, .. }: Areas, types: usize) -> Heap {
        let (start, cells) = (heap_start, heap_end - heap_start);
        let (used, made, live, quarantine, unscanned_cell_count, stretches) = Default::default();
        let free = vec![Vec::new(); types];
        Heap { start, cells, used, made, live, free, quarantine, unscanned_cell_count, stretches }
    }

    /// Creates a zeroed variable and returns a pointer to it. `top` is the highest cell of the stack.
    pub fn allocate(&mut self, store: &mut [i64], top: usize, tables: &Tables, ty: PointerId) -> Served<i64> {
        // A scan is due once the disposed cells amortize it.
        const MIN_CELLS_PER_SCAN: usize = 1024;
        let Some(size) = size_of(tables, ty) else { return Err(Trap::InvalidAddress) };
        let is_scan_due = self.unscanned_cell_count >= MIN_CELLS_PER_SCAN.max(top);
        if self.free[ty.0 as usize].is_empty() && (is_scan_due || !self.has_room(self.used + 1, size)) {
            self.release_quarantine(store.get(..=top).unwrap_or_default(), tables);
        }
        let place = match self.free[ty.0 as usize].pop() {
            Some(offset) => {
                store[self.start + offset as usize..][..size].fill(0);
                offset as usize
            }
            None => self.take_fresh(ty, size)?,
        };
        (self.made, self.live) = (self.made % i32::MAX as u32 + 1, self.live + 1);
        let pointer = i64::from(self.made) << u32::BITS | place as i64;
        store[self.start + place - 1] = pointer + key_offset(ty);
        Ok(pointer)
    }

    /// Frees the quarantined variables that no cell of `stack` can address: as a cell, as a byte or as a string.
    #[cold]
    fn release_quarantine(&mut self, stack: &[i64], tables: &Tables) {
        let addresses = stack.iter().flat_map(|&cell| {
            [cell as usize, cell as usize / CELL_BYTES, strings::bytes_of(cell).start / CELL_BYTES]
        });
        let mut referenced: Vec<usize> =
            addresses.filter_map(|address| Some(self.variable_at(tables, address)?.0 - self.start)).collect();
        referenced.sort_unstable();
        let is_unreferenced =
            |&mut (offset, _): &mut (u32, PointerId)| referenced.binary_search(&(offset as usize)).is_err();
        for (offset, ty) in self.quarantine.extract_if(.., is_unreferenced) {
            self.free[ty.0 as usize].push(offset);
        }
        self.unscanned_cell_count = 0;
    }

    fn take_fresh(&mut self, ty: PointerId, size: usize) -> Served<usize> {
        let place = self.used + 1;
        if !self.has_room(place, size) {
            return Err(Trap::HeapFull { cells: self.cells, variables: self.live, wanted: size });
        }
        if self.stretches.last().is_none_or(|&(_, last)| last != ty) {
            self.stretches.push((self.used, ty));
        }
        self.used = place + size;
        Ok(place)
    }

    #[inline]
    pub fn follow(&self, store: &[i64], tables: &Tables, ty: PointerId, pointer: i64) -> Served<usize> {
        match self.target(store, tables, ty, pointer) {
            Target::Live(address) => Ok(address),
            Target::Nil => Err(Trap::NilPointer),
            Target::Disposed => Err(Trap::DisposedPointer(serial(pointer))),
            Target::Invalid => Err(Trap::InvalidPointer),
        }
    }

    pub fn dispose(&mut self, store: &mut [i64], tables: &Tables, ty: PointerId, pointer: i64) -> Served {
        let address = self.follow(store, tables, ty, pointer).map_err(|trap| match trap {
            Trap::DisposedPointer(serial) => Trap::DisposedTwice(serial),
            other => other,
        })?;
        store[address - 1] = 0;
        self.quarantine.push(((address - self.start) as u32, ty));
        self.unscanned_cell_count += size_of(tables, ty).unwrap_or(0) + 1;
        self.live = self.live.saturating_sub(1);
        Ok(())
    }

    #[inline]
    pub fn target(&self, store: &[i64], tables: &Tables, ty: PointerId, pointer: i64) -> Target {
        let place = pointer as u32 as usize;
        let is_inside = size_of(tables, ty).is_some_and(|size| self.has_room(place, size));
        if is_inside && store[self.start + place - 1] == pointer.wrapping_add(key_offset(ty)) {
            return Target::Live(self.start + place);
        }
        let is_ours = || self.variable_at(tables, self.start + place) == Some((self.start + place, ty));
        match pointer {
            NIL => Target::Nil,
            _ if (1..=self.made).contains(&serial(pointer)) && is_ours() => Target::Disposed,
            _ => Target::Invalid,
        }
    }

    /// The address and the type of the variable that has, or had, the cell at `address`.
    pub fn variable_at(&self, tables: &Tables, address: usize) -> Option<(usize, PointerId)> {
        let place = address.checked_sub(self.start + 1).filter(|&place| place < self.used)?;
        let &(first, ty) =
            self.stretches[..self.stretches.partition_point(|&(first, _)| first <= place)].last()?;
        Some((address - (place - first) % (size_of(tables, ty)? + 1), ty))
    }

    /// The address and the type of each variable that has not been disposed of.
    pub fn live<'a>(
        &'a self,
        store: &'a [i64],
        tables: &'a Tables,
    ) -> impl Iterator<Item = (usize, PointerId)> {
        let ends = self.stretches.iter().skip(1).map(|&(first, _)| first).chain([self.used]);
        let keys = self.stretches.iter().zip(ends).flat_map(move |(&(first, ty), end)| {
            (first..end)
                .step_by(size_of(tables, ty).unwrap_or(0) + 1)
                .map(move |place| (self.start + place, ty))
        });
        keys.filter(|&(key, _)| store[key] > 0).map(|(key, ty)| (key + 1, ty))
    }

    fn has_room(&self, place: usize, size: usize) -> bool {
        place > 0 && place.saturating_add(size) <= self.cells
    }
}

fn size_of(tables: &Tables, ty: PointerId) -> Option<usize> {
    tables.pointers.get(ty.0 as usize).map(|row| row.cells)
}
