//! Judging students' work.

pub mod differential;
pub mod gradebook;
pub mod report;
pub mod test_runner;
