//! Nameless variables, for the structured values that an expression makes on its way, such as two strings joined.

use std::collections::HashMap;

use super::{BlockId, Compiler, EntryId, Place, Type};

/// A statement holds its variables until it ends. Then later ones of the same block may have them.
#[derive(Default)]
pub(super) struct Scratch {
    held: Vec<(BlockId, EntryId)>,
    free: HashMap<(BlockId, Type), Vec<EntryId>>,
}

impl<State> Compiler<'_, State> {
    /// A variable of the current frame that nothing else uses until this statement ends.
    pub fn scratch(&mut self, ty: Type) -> Place {
        let block = self.scopes.block();
        let used_before = self.scratch.free.get_mut(&(block, ty)).and_then(Vec::pop);
        let variable = used_before.unwrap_or_else(|| self.scopes.allocate_nameless(ty));
        self.scratch.held.push((block, variable));
        self.place(variable)
    }

    pub(super) fn scratch_held(&self) -> usize {
        self.scratch.held.len()
    }

    /// Frees all but the first so many.
    pub(super) fn free_scratch(&mut self, kept: usize) {
        for (block, variable) in self.scratch.held.drain(kept..).rev() {
            self.scratch.free.entry((block, self.scopes[variable].ty)).or_default().push(variable);
        }
    }
}
