//! The `fsys` strategy: Wirth's follow sets.
//!
//! Each rule receives `fsys`, the symbols at which one of its callers can resume. At an unexpected symbol, the rule
//! calls [`Parser::test`](crate::kit::Parser::test), which skips no further than one of those. At a missing symbol, it
//! continues as if the symbol had been present.
//!
//! Recovery is therefore implemented by the rules, and its quality depends on their sets. The parser adds nothing.

use super::Strategy;
use crate::parse::{Policy, Reaction, Settings};

pub struct Fsys;

impl Strategy for Fsys {
    fn settings(&self, policy: Policy) -> Settings {
        Settings { policy, reaction: Reaction::LeaveToRules, waits_for_progress: false }
    }
}
