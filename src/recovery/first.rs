//! The `first` strategy: stop at the first error.
//!
//! It reports no spurious error, and at most one real one. The grammar rules need no change: a stopped parser sees
//! every token as end of file, so all rules return.

use super::Strategy;
use crate::parse::{Policy, Reaction, Settings};

pub struct First;

impl Strategy for First {
    fn settings(&self, policy: Policy) -> Settings {
        Settings { policy, reaction: Reaction::Stop, waits_for_progress: false }
    }
}
