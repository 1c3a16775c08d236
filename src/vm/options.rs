//! The choices that shape a run.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use crate::limits::KEPT_OUTPUT_BYTES;

/// The execution engine. All engines give the same output, step count and halt.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum::Display, strum::EnumIter, strum::EnumMessage)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Engine {
    /// Interpret, and compile once the program proves long-running
    #[default]
    Auto,
    /// Interpret every instruction
    Interpreter,
    /// Compile to native code from the start, where that is available
    Native,
}

/// How to run a program. Start from `RunOptions::default()`, which sets no limits.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RunOptions {
    /// The execution engine.
    pub engine: Engine,
    /// Halt rather than execute more instructions than this.
    pub max_steps: Option<u64>,
    /// Halt after this many lines of output.
    pub line_limit: Option<u64>,
    /// Halt when the fields of one output line are wider than this.
    pub line_width: Option<i64>,
    /// Halt after this many bytes of output.
    pub output_limit: Option<usize>,
    /// Halt after about this long. Unlike the other limits, where it strikes depends on the machine.
    pub time_limit: Option<Duration>,
    /// The seed that `randomize` gives the generator. With `None`, `randomize` has no effect.
    pub seed: Option<u32>,
    /// Halt soon after this is set.
    pub interrupt: Arc<AtomicBool>,
    /// Whether more input can be asked for, so that reading a string after its end halts too.
    pub(crate) may_ask: bool,
}

impl RunOptions {
    /// The same, for a run whose output is kept in memory.
    pub(crate) fn keeping_output(&self) -> RunOptions {
        let limit = self.output_limit.unwrap_or(KEPT_OUTPUT_BYTES).min(KEPT_OUTPUT_BYTES);
        RunOptions { output_limit: Some(limit), ..self.clone() }
    }
}
