//! Entering and leaving routines.

use super::{Done, Processor, invalid};
use crate::scope::{BLOCK_MARK_CELLS, EntryId};
use crate::vm::machine::{ROUTINE_BITS, mark};

impl Processor<'_> {
    /// Until the call, the cell of the dynamic link holds the size of the frame.
    #[inline(always)]
    pub fn mark(&mut self, routine: EntryId) -> Done {
        let size = self.program.tables.frame_size(routine).ok_or_else(invalid)?;
        self.require_room(size)?;
        let cells = self.block_mark(self.top.wrapping_add(1))?;
        (cells[mark::RESULT], cells[mark::DYNAMIC_LINK], cells[mark::ROUTINE]) =
            (0, size as i64, routine.0.into());
        self.top += BLOCK_MARK_CELLS;
        Ok(())
    }

    #[inline(always)]
    pub fn call(&mut self, distance: usize) -> Done {
        let base = self.top.wrapping_sub(distance);
        let (size, routine) = {
            let cells = self.block_mark(base)?;
            (cells[mark::DYNAMIC_LINK] as usize, cells[mark::ROUTINE] as usize)
        };
        let routine = self.program.tables.entries.get(routine).ok_or_else(invalid)?;
        let Some([enclosing, own, ..]) = self.display.get_mut(routine.level.into()..) else {
            return Err(invalid());
        };
        *own = base;
        let links = (self.pc as i64, *enclosing as i64, self.base as i64);
        let cells = self.block_mark(base)?;
        (cells[mark::RETURN_ADDRESS], cells[mark::STATIC_LINK], cells[mark::DYNAMIC_LINK]) = links;
        let locals =
            self.store.get_mut(self.top.wrapping_add(1)..base.wrapping_add(size)).ok_or_else(invalid)?;
        if !locals.is_empty() {
            locals.fill(0);
        }
        (self.pc, self.top, self.base) = (routine.offset(), base.wrapping_add(size).wrapping_sub(1), base);
        Ok(())
    }

    #[inline(always)]
    pub fn exit(&mut self, top: usize) -> Done {
        let cells = *self.block_mark(self.base)?;
        (self.pc, self.top, self.base) =
            (cells[mark::RETURN_ADDRESS] as usize, top, cells[mark::DYNAMIC_LINK] as usize);
        Ok(())
    }

    #[inline(always)]
    pub fn update_display(&mut self, callee: usize, caller: usize) -> Done {
        let mut base = self.base;
        for level in (callee + 1..caller + 1).rev() {
            *self.display.get_mut(level).ok_or_else(invalid)? = base;
            base = self.get(base.wrapping_add(mark::STATIC_LINK))? as usize;
        }
        Ok(())
    }

    #[inline(always)]
    pub fn load_routine(&mut self, routine: EntryId) -> Done {
        let level = self.program.tables.entries.get(routine.0 as usize).ok_or_else(invalid)?.level;
        self.push((self.address(level, 0)? as i64) << ROUTINE_BITS | i64::from(routine.0))
    }

    #[inline(always)]
    pub fn open_mark(&mut self) -> Done {
        self.require_room(BLOCK_MARK_CELLS)?;
        self.top += BLOCK_MARK_CELLS;
        Ok(())
    }

    /// Does what `MKS` could not, gives the routine the display that it had where it was passed, and calls it.
    #[inline(always)]
    pub fn call_passed(&mut self) -> Done {
        let (passed, tables) = (self.pop()?, &self.program.tables);
        let routine = tables.entries.get(passed as u32 as usize).ok_or_else(invalid)?;
        let block = tables.blocks.get(routine.block.0 as usize).ok_or_else(invalid)?;
        self.require_room(block.size.saturating_sub(block.parameter_size))?;
        let distance = block.parameter_size.wrapping_sub(1);
        let cells = self.block_mark(self.top.wrapping_sub(distance))?;
        (cells[mark::RESULT], cells[mark::DYNAMIC_LINK], cells[mark::ROUTINE]) =
            (0, block.size as i64, (passed as u32).into());
        let caller = std::mem::replace(&mut self.base, passed as usize >> ROUTINE_BITS);
        let updated = self.update_display(1, routine.level.into());
        self.base = caller;
        updated.and_then(|()| self.call(distance))
    }

    /// The display up to that level is right as it is.
    #[inline(always)]
    pub fn jump_out(&mut self, level: u16, target: usize) -> Done {
        let base = self.address(level, 0)?;
        let routine = EntryId(self.block_mark(base)?[mark::ROUTINE] as u32);
        let size = self.program.tables.frame_size(routine).ok_or_else(invalid)?;
        (self.pc, self.top, self.base) = (target, base.wrapping_add(size).wrapping_sub(1), base);
        Ok(())
    }

    #[inline(always)]
    fn block_mark(&mut self, base: usize) -> Done<&mut [i64; BLOCK_MARK_CELLS]> {
        self.store.get_mut(base..).and_then(<[i64]>::first_chunk_mut).ok_or_else(invalid)
    }
}
