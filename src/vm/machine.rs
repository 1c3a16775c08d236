//! The state of the machine.

use super::areas::Areas;
use super::host::Host;
use super::io::TextIo;
use super::library::Library;
use super::{RunOptions, Trap};
use crate::code::Program;
use crate::scope::{EntryId, Tables};

/// The cells of a block mark, as offsets from the base of its frame.
pub(crate) mod mark {
    pub const RESULT: usize = 0;
    pub const RETURN_ADDRESS: usize = 1;
    /// The base of the frame of the routine that encloses this one in the text.
    pub const STATIC_LINK: usize = 2;
    /// The base of the caller's frame.
    pub const DYNAMIC_LINK: usize = 3;
    /// The routine's index in the table of names.
    pub const ROUTINE: usize = 4;
}

/// A routine as a value has its static link above so many bits for its number.
pub(crate) const ROUTINE_BITS: u32 = u32::BITS;

pub(crate) struct Machine<'a> {
    pub program: &'a Program,
    /// The frames, and above each its temporaries. A real is held as its bits.
    pub store: Vec<i64>,
    pub(super) areas: Areas,
    /// For each level, the base of the frame whose variables are visible at that level.
    pub display: Vec<usize>,
    pub registers: Registers,
    pub steps: u64,
    /// How many of them were run as native code.
    pub native_steps: u64,
    /// Only p-code has these: the frames that wait for a call to return.
    pub(super) callers: Vec<Caller>,
    pub(super) library: Library<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Registers {
    /// The address of the next order.
    pub pc: usize,
    /// The highest cell in use.
    pub top: usize,
    /// The first cell of the current frame.
    pub base: usize,
}

/// A frame of p-code that waits for a call to return. The code can overwrite its links, but not this.
#[derive(Clone, Copy)]
pub(super) struct Caller {
    pub base: u32,
    /// The index of its `cal`.
    pub at: u32,
}

/// Why the machine cannot go on.
#[derive(Debug)]
pub(crate) enum Stop {
    Finished,
    Trapped { trap: Trap, address: usize },
}

/// One call that has not yet returned, or the main block.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Activation {
    pub routine: EntryId,
    pub base: usize,
    /// The address of the order that it is at: the call that it waits in, unless it is the innermost.
    pub at: usize,
}

impl<'a> Machine<'a> {
    pub fn new(program: &'a Program, host: impl Host + 'a, options: &RunOptions) -> Machine<'a> {
        let (tables, main) = (&program.tables, program.main());
        let main_size = tables[Tables::MAIN_BLOCK].size;
        let areas = Areas::of(program);
        let mut store = areas.new_store(program);
        // P-code makes its main frame by itself.
        let mut top = 0;
        if program.pcode.is_none() {
            (store[mark::DYNAMIC_LINK], store[mark::ROUTINE], top) = (-1, main.0.into(), main_size - 1);
        }
        let levels = tables.blocks.iter().map(|block| usize::from(block.level)).max().unwrap_or(1);
        Machine {
            program,
            store,
            areas,
            display: vec![0; levels + 1],
            registers: Registers { pc: tables[main].offset(), top, base: 0 },
            steps: 0,
            native_steps: 0,
            callers: Vec::new(),
            library: Library::new(program, areas, TextIo::new(program, Box::new(host), options)),
        }
    }

    pub fn flush_output(&mut self) -> Result<(), Trap> {
        self.library.text.output.flush()
    }

    /// The value of a cell, or zero outside the store.
    pub fn cell(&self, address: usize) -> i64 {
        self.store.get(address).copied().unwrap_or(0)
    }

    /// The chain of calls, from the innermost, which is at the order `at`, out to the main block.
    pub fn activations(&self, at: usize) -> impl Iterator<Item = Activation> {
        let activation = |base: usize, at: usize| {
            let routine = usize::try_from(self.cell(base.checked_add(mark::ROUTINE)?)).ok()?;
            (routine < self.program.tables.entries.len()).then_some(Activation {
                routine: EntryId(routine as u32),
                base,
                at,
            })
        };
        std::iter::successors(activation(self.registers.base, at), move |callee| {
            let base = usize::try_from(self.cell(callee.base + mark::DYNAMIC_LINK))
                .ok()
                .filter(|&base| base < callee.base)?;
            activation(base, (self.cell(callee.base + mark::RETURN_ADDRESS) as usize).saturating_sub(1))
        })
    }
}
