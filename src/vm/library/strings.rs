//! Strings as Turbo Pascal has them: a byte for the length, and at most 255 after it. What does not fit is cut off.

use std::ops::Range;

use super::{Library, Served, Stack};
use crate::code::Service;
use crate::scope::{CELL_BYTES, Scalar};
use crate::vm::Trap;

pub const LONGEST: u8 = u8::MAX;

/// A string on the stack has the address of its first byte above so many bits for its length.
pub const LENGTH_BITS: u32 = u8::BITS;

pub fn string(start: usize, length: usize) -> i64 {
    (start << LENGTH_BITS | length) as i64
}

/// The addresses of a string's bytes.
pub fn bytes_of(string: i64) -> Range<usize> {
    let start = string as usize >> LENGTH_BITS;
    start..start + usize::from(string as u8)
}

/// A variable for strings.
#[derive(Clone, Copy)]
pub struct Variable {
    /// The address of its first character, which follows the length.
    start: usize,
    capacity: usize,
}

impl Variable {
    pub fn at(address: i64, capacity: u8) -> Variable {
        const FAR_OUTSIDE: usize = usize::MAX >> u16::BITS;
        Variable { start: (address as usize).min(FAR_OUTSIDE) * CELL_BYTES + 1, capacity: capacity.into() }
    }

    /// A program can set the length to more than the variable holds.
    pub fn content(self, store: &[i64]) -> Served<i64> {
        let length = bytes(store, self.start - 1..self.start)?[0];
        Ok(string(self.start, self.capacity.min(length.into())))
    }

    /// Stores the `string`, after the first so many characters. Gives the whole.
    #[inline(always)]
    fn store_from(self, store: &mut [i64], kept: usize, string: i64) -> Served<i64> {
        let (memory, source) = (bytemuck::cast_slice_mut::<i64, u8>(store), bytes_of(string));
        let length = (kept + source.len()).min(self.capacity);
        if source.end.max(self.start + self.capacity) > memory.len() {
            return Err(Trap::InvalidAddress);
        }
        match length.saturating_sub(kept) {
            1 => memory[self.start + kept] = memory[source.start],
            count => memory.copy_within(source.start..source.start + count, self.start + kept.min(length)),
        }
        memory[self.start - 1] = length as u8;
        Ok(self::string(self.start, length))
    }

    /// Stores the pieces one after the other, as far as they fit.
    pub fn fill(self, store: &mut [i64], pieces: &[&[u8]]) -> Served<i64> {
        let cells =
            bytemuck::cast_slice_mut::<i64, u8>(store).get_mut(self.start - 1..self.start + self.capacity);
        let Some([length, characters @ ..]) = cells else { return Err(Trap::InvalidAddress) };
        let mut filled = 0;
        for piece in pieces {
            let count = piece.len().min(characters.len() - filled);
            characters[filled..][..count].copy_from_slice(&piece[..count]);
            filled += count;
        }
        *length = filled as u8;
        Ok(string(self.start, filled))
    }

    #[inline(always)]
    fn store_joined(self, store: &mut [i64], left: i64, right: i64) -> Served<i64> {
        let (head, tail) = (bytes_of(left), bytes_of(right));
        if head.start != self.start {
            if (self.start..=self.start + self.capacity).contains(&tail.start) {
                let (head, tail) = (Copied::of(store, left)?, Copied::of(store, right)?);
                return self.fill(store, &[&head, &tail]);
            }
            self.store_from(store, 0, left)?;
        }
        self.store_from(store, head.len(), right)
    }
}

/// A string's bytes outside the store, where they are safe from being written over.
pub struct Copied([u8; LONGEST as usize], usize);

impl Copied {
    fn of(store: &[i64], string: i64) -> Served<Copied> {
        let (source, mut copy) = (characters(store, string)?, [0; LONGEST as usize]);
        copy[..source.len()].copy_from_slice(source);
        Ok(Copied(copy, source.len()))
    }
}

impl std::ops::Deref for Copied {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.0[..self.1]
    }
}

#[inline(always)]
pub fn characters(store: &[i64], string: i64) -> Served<&[u8]> {
    bytes(store, bytes_of(string))
}

#[inline(always)]
fn bytes(store: &[i64], addresses: Range<usize>) -> Served<&[u8]> {
    match bytemuck::cast_slice(store).get(addresses) {
        Some(bytes) => Ok(bytes),
        None => Err(Trap::InvalidAddress),
    }
}

fn letter(store: &mut [i64], address: i64) -> Served<&mut u8> {
    bytemuck::cast_slice_mut(store).get_mut(address as usize).ok_or(Trap::InvalidAddress)
}

impl Library<'_> {
    #[inline(always)]
    pub(super) fn serve_strings(&mut self, service: Service, stack: &mut Stack<'_>) -> Served {
        let result = match service {
            Service::Text { start, length } => string(self.areas.text(start), length.into()),
            Service::OfChar => string(self.areas.character(stack.pop()? as u8), 1),
            Service::LoadString(capacity) => Variable::at(stack.pop()?, capacity).content(stack.store)?,
            Service::StoreString(capacity) => {
                let [address, value] = stack.pop_many()?;
                return Variable::at(address, capacity).store_from(stack.store, 0, value).map(drop);
            }
            Service::PassString(capacity) => {
                let (value, address) = (stack.pop()?, stack.top.wrapping_add(1) as i64);
                stack.claim(usize::from(capacity) / CELL_BYTES + 1)?.fill(0);
                return Variable::at(address, capacity).store_from(stack.store, 0, value).map(drop);
            }
            Service::Join => {
                let [left, right, buffer] = stack.pop_many()?;
                self.check_length(bytes_of(left).len() + bytes_of(right).len(), LONGEST)?;
                Variable::at(buffer, LONGEST).store_joined(stack.store, left, right)?
            }
            Service::StoreJoined(capacity) => {
                let [address, left, right] = stack.pop_many()?;
                self.check_length(bytes_of(left).len() + bytes_of(right).len(), capacity)?;
                return Variable::at(address, capacity).store_joined(stack.store, left, right).map(drop);
            }
            Service::SameString => of_two(stack, |left, right| (left == right).into())?,
            Service::CompareStrings => of_two(stack, |left, right| left.cmp(right) as i64)?,
            Service::Position => of_two(stack, position)?,
            Service::IndexString(capacity) => {
                let ([address, index], high) = (stack.pop_many()?, capacity.into());
                if !(0..=high).contains(&index) {
                    return Err(Trap::InvalidIndex { index, low: 0, high, scalar: Scalar::Integer });
                }
                address.wrapping_mul(CELL_BYTES as i64).wrapping_add(index)
            }
            Service::CharAddress => {
                const LOW_BYTE_INDEX: usize = if cfg!(target_endian = "little") { 0 } else { CELL_BYTES - 1 };
                let address = stack.pop()?;
                stack.cells(address, 1)?[0] &= i64::from(u8::MAX);
                address * CELL_BYTES as i64 + LOW_BYTE_INDEX as i64
            }
            Service::LoadLetter => {
                stack.pop().and_then(|address| letter(stack.store, address).map(|byte| i64::from(*byte)))?
            }
            Service::StoreLetter => {
                let [address, character] = stack.pop_many()?;
                return letter(stack.store, address).map(|byte| *byte = character as u8);
            }
            Service::Length => bytes_of(stack.pop()?).len() as i64,
            Service::Copy => {
                let [whole, index, count] = stack.pop_many()?;
                let part = part_of(bytes_of(whole).len(), index, count);
                string(bytes_of(whole).start + part.start, part.len())
            }
            Service::Insert(capacity) => return self.insert(stack, capacity),
            Service::Delete(capacity) => return delete(stack, capacity),
            Service::Upper => change_case(stack, <[u8]>::make_ascii_uppercase)?,
            Service::Lower => change_case(stack, <[u8]>::make_ascii_lowercase)?,
            _ => return self.serve_conversions(service, stack),
        };
        stack.push(result)
    }

    /// Traps if a string of `length` bytes would be truncated only because no variable can hold more than 255.
    #[inline(always)]
    pub(super) fn check_length(&self, length: usize, capacity: u8) -> Served {
        let is_truncated = length > LONGEST.into() && capacity == LONGEST;
        if is_truncated && self.traps_long_strings { Err(Trap::StringTooLong) } else { Ok(()) }
    }

    fn insert(&self, stack: &mut Stack<'_>, capacity: u8) -> Served {
        let [new, address, index] = stack.pop_many()?;
        let variable = Variable::at(address, capacity);
        let (old, new) =
            (Copied::of(stack.store, variable.content(stack.store)?)?, Copied::of(stack.store, new)?);
        self.check_length(old.len() + new.len(), capacity)?;
        let (before, after) = old.split_at(part_of(old.len(), index, 0).start);
        variable.fill(stack.store, &[before, &new, after]).map(drop)
    }
}

#[inline(always)]
fn of_two(stack: &mut Stack<'_>, operation: impl FnOnce(&[u8], &[u8]) -> i64) -> Served<i64> {
    let [left, right] = stack.pop_many()?;
    Ok(operation(characters(stack.store, left)?, characters(stack.store, right)?))
}

fn position(part: &[u8], whole: &[u8]) -> i64 {
    let Some((first, rest)) = part.split_first() else { return 0 };
    let matches = |window: &[u8]| window[0] == *first && (rest.is_empty() || window[1..] == *rest);
    whole.windows(part.len()).position(matches).map_or(0, |found| found as i64 + 1)
}

/// What there is of `count` characters from the one at `index` on. An index below 1 counts as 1.
fn part_of(length: usize, index: i64, count: i64) -> Range<usize> {
    let start = (index.max(1) as usize - 1).min(length);
    start..start + (count.max(0) as usize).min(length - start)
}

fn delete(stack: &mut Stack<'_>, capacity: u8) -> Served {
    let [address, index, count] = stack.pop_many()?;
    let variable = Variable::at(address, capacity);
    let old = bytes_of(variable.content(stack.store)?);
    let gone = part_of(old.len(), index, if index < 1 { 0 } else { count });
    variable.store_from(stack.store, gone.start, string(old.start + gone.end, old.len() - gone.end)).map(drop)
}

fn change_case(stack: &mut Stack<'_>, change: fn(&mut [u8])) -> Served<i64> {
    let [value, buffer] = stack.pop_many()?;
    let copy = Variable::at(buffer, LONGEST).store_from(stack.store, 0, value)?;
    change(&mut bytemuck::cast_slice_mut(stack.store)[bytes_of(copy)]);
    Ok(copy)
}
