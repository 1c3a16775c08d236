//! The state of the analysis of which function results have been assigned.

/// The enclosing functions whose results are assigned, as a bit for each declaration level below 64.
#[derive(Clone, Copy, Debug, Default)]
pub struct AssignedResults {
    on_all_paths: u64,
    on_some_path: u64,
}

impl AssignedResults {
    /// The identity of [`AssignedResults::merge`]: no path reaches the instruction.
    pub(crate) const UNREACHABLE: AssignedResults =
        AssignedResults { on_all_paths: u64::MAX, on_some_path: 0 };

    pub(crate) fn insert(&mut self, level: u16) {
        self.on_all_paths |= get_level_bit(level);
        self.on_some_path |= get_level_bit(level);
    }

    pub(crate) fn is_on_all_paths(self, level: u16) -> bool {
        self.on_all_paths & get_level_bit(level) != 0
    }

    pub(crate) fn is_on_some_path(self, level: u16) -> bool {
        self.on_some_path & get_level_bit(level) != 0
    }

    /// The state where two paths meet.
    pub fn merge(self, other: AssignedResults) -> AssignedResults {
        AssignedResults {
            on_all_paths: self.on_all_paths & other.on_all_paths,
            on_some_path: self.on_some_path | other.on_some_path,
        }
    }

    /// Adds what a `callee` has assigned to the results of functions that are declared below `level`.
    pub(crate) fn extend_below(&mut self, callee: AssignedResults, level: u16) {
        let outer_levels = get_level_bit(level).wrapping_sub(1);
        self.on_all_paths |= callee.on_all_paths & outer_levels;
        self.on_some_path |= callee.on_some_path & outer_levels;
    }
}

fn get_level_bit(level: u16) -> u64 {
    1_u64.unbounded_shl(level.into())
}
