//! The run-time library, which serves the orders for sets, strings and the heap. Both engines come here for them.

mod conversions;
pub mod heap;
pub mod sets;
pub mod strings;

use rand_mt::Mt;

use self::heap::Heap;
use super::Trap;
use super::areas::Areas;
use super::arithmetic::bits;
use super::io::TextIo;
use crate::code::{Program, Service};

/// All of a machine's state that is neither a register nor in the store.
pub(super) struct Library<'a> {
    program: &'a Program,
    areas: Areas,
    pub text: TextIo<'a>,
    pub heap: Heap,
    random: Option<Box<Mt>>,
    pub exit_code: i64,
    traps_long_strings: bool,
}

/// The store, as an order sees it.
pub struct Stack<'s> {
    pub store: &'s mut [i64],
    /// The highest cell in use, and the first that may not be.
    pub top: usize,
    pub end: usize,
}

type Served<T = ()> = Result<T, Trap>;

impl<'a> Library<'a> {
    pub fn new(program: &'a Program, areas: Areas, text: TextIo<'a>) -> Library<'a> {
        let heap = Heap::new(areas, program.tables.pointers.len());
        Library { program, areas, text, heap, random: None, exit_code: 0, traps_long_strings: false }
    }

    #[inline(always)]
    pub fn serve(&mut self, service: Service, stack: &mut Stack<'_>) -> Served {
        let tables = &self.program.tables;
        match service {
            Service::Nil => stack.push(heap::NIL),
            Service::New(ty) => {
                let pointer = self.heap.allocate(stack.store, stack.top, tables, ty)?;
                stack.push(pointer)
            }
            Service::Follow(ty) => {
                let pointer = stack.pop()?;
                stack.push(self.heap.follow(stack.store, tables, ty, pointer)? as i64)
            }
            Service::Dispose(ty) => match stack.pop()? {
                heap::NIL => Ok(()),
                pointer => self.heap.dispose(stack.store, tables, ty, pointer),
            },
            Service::Named { value, .. } => stack.push(value.into()),
            Service::Random => stack.push(bits(f64::from(self.draw()) / (1_u64 << u32::BITS) as f64)),
            Service::RandomBelow => {
                let limit = i128::from(stack.pop()?);
                stack.push((limit * i128::from(self.draw()) / (1 << u32::BITS)) as i64)
            }
            Service::Randomize => {
                self.random = self
                    .text
                    .get_host()
                    .take_random_seed()
                    .map(|seed| Box::new(Mt::new(seed)))
                    .or(self.random.take());
                Ok(())
            }
            Service::SetExitCode => stack.pop().map(|code| self.exit_code = code),
            Service::TrapLongStrings => {
                self.traps_long_strings = true;
                Ok(())
            }
            Service::CheckField(mask) => {
                let address = stack.pop()?;
                if stack.cells(address, 1)?[0] & i64::from(mask) == 0 {
                    Ok(())
                } else {
                    Err(Trap::OverwrittenField)
                }
            }
            Service::MarkFields { written, overwritten } => {
                let address = stack.pop()?;
                let flags = &mut stack.cells(address, 1)?[0];
                *flags = *flags & !i64::from(written) | i64::from(overwritten);
                Ok(())
            }
            _ if sets::serves(service) => sets::serve(service, stack, tables),
            _ => self.serve_strings(service, stack),
        }
    }

    /// The Mersenne Twister, seeded as Free Pascal's is until `randomize` is called.
    fn draw(&mut self) -> u32 {
        self.random.get_or_insert_with(|| Box::new(Mt::new(0))).next_u32()
    }
}

impl Stack<'_> {
    #[inline(always)]
    fn pop(&mut self) -> Served<i64> {
        self.pop_many().map(|[value]| value)
    }

    /// The lowest comes first.
    #[inline(always)]
    fn pop_many<const COUNT: usize>(&mut self) -> Served<[i64; COUNT]> {
        let Some(&values) = self.store.get(..=self.top).and_then(<[i64]>::last_chunk) else {
            return Err(Trap::InvalidAddress);
        };
        self.top = self.top.wrapping_sub(COUNT);
        Ok(values)
    }

    #[inline(always)]
    fn push(&mut self, value: i64) -> Served {
        self.push_many([value])
    }

    #[inline(always)]
    fn push_many<const COUNT: usize>(&mut self, values: [i64; COUNT]) -> Served {
        self.claim(COUNT).map(|cells| cells.copy_from_slice(&values))
    }

    /// Pushes so many cells, and gives them to be filled.
    #[inline(always)]
    fn claim(&mut self, count: usize) -> Served<&mut [i64]> {
        let first = self.top.wrapping_add(1);
        if first.saturating_add(count) > self.end {
            return Err(Trap::StorageOverflow);
        }
        self.top = self.top.wrapping_add(count);
        self.cells(first as i64, count)
    }

    #[inline(always)]
    fn cells(&mut self, address: i64, count: usize) -> Served<&mut [i64]> {
        match self.store.get_mut(address as usize..).and_then(|rest| rest.get_mut(..count)) {
            Some(cells) => Ok(cells),
            None => Err(Trap::InvalidAddress),
        }
    }
}
