//! The result of one test case.

/// The outcome of a test case, in increasing order of severity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, strum::Display)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Verdict {
    Passed,
    WrongOutput,
    Halted,
    Rejected,
    /// A student's compiler accepted an invalid program. The next five also apply only to such a compiler.
    Accepted,
    /// The emitted code exceeded a limit.
    Endless,
    BadCode,
    Crashed,
    TimedOut,
    NoCompiler,
    Unreadable,
    /// A student has no file for the task.
    Missing,
    /// The p-code needs a machine, and none is specified. This is a usage error, and never appears in a report.
    NoMachine,
}
