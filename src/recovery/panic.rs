//! The `panic` strategy: after a syntax error, skip to the end of the statement or declaration.
//!
//! It needs one synchronizing set for the whole language, where `fsys` needs one for each call. In exchange, a second
//! error in the same statement is not reported.

use super::Strategy;
use crate::parse::{Policy, Reaction, Settings};

pub struct Panic;

impl Strategy for Panic {
    fn settings(&self, policy: Policy) -> Settings {
        Settings {
            // Notes about skipped tokens are specific to the original compiler's recovery.
            policy: Policy { note_skips: false, ..policy },
            reaction: Reaction::SkipTo(policy.statement_ends),
            // Otherwise each active rule would report its missing tokens as a cascading error.
            waits_for_progress: true,
        }
    }
}
