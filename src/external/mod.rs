//! Running a student's command.

pub mod directory;
mod harness;
mod process;
mod verdict;

pub use harness::*;
pub use verdict::Verdict;
