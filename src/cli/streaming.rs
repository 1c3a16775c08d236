//! Standard output for the commands that write while a program runs.

use std::cell::Cell;
use std::io::{self, ErrorKind, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::vm::{Outcome, RunOptions, Trap};

/// How long a run without a step limit may continue after the pipe has closed.
const CLOSED_PIPE_TIMEOUT: Duration = Duration::from_secs(1);

/// Discards output once the pipe has closed, so that the run reaches its own exit status.
///
/// A run without a step limit may be endless, so it is interrupted after [`CLOSED_PIPE_TIMEOUT`].
pub struct StreamingStdout {
    /// The run's interrupt flag, unless it has a step limit.
    interrupt: Option<Arc<AtomicBool>>,
    is_closed: Cell<bool>,
    has_timed_out: Arc<AtomicBool>,
}

impl StreamingStdout {
    pub fn new(options: &RunOptions) -> StreamingStdout {
        let interrupt = options.max_steps.is_none().then(|| Arc::clone(&options.interrupt));
        StreamingStdout { interrupt, is_closed: Cell::new(false), has_timed_out: Arc::default() }
    }

    /// Whether the timeout ended the run, which then has no result to report.
    pub fn has_cancelled(&self, outcome: &Outcome) -> bool {
        let is_interrupted = outcome.halt.as_ref().is_some_and(|halt| matches!(halt.trap, Trap::Interrupted));
        is_interrupted && self.has_timed_out.load(Ordering::SeqCst)
    }

    fn forward_unless_closed(&self, operation: impl FnOnce(io::Stdout) -> io::Result<()>) -> io::Result<()> {
        if self.is_closed.get() {
            return Ok(());
        }
        match operation(io::stdout()) {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => self.is_closed.set(true),
            result => return result,
        }
        let Some(interrupt) = self.interrupt.clone() else { return Ok(()) };
        let has_timed_out = Arc::clone(&self.has_timed_out);
        let timer = std::thread::Builder::new().spawn(move || {
            std::thread::sleep(CLOSED_PIPE_TIMEOUT);
            has_timed_out.store(true, Ordering::SeqCst);
            interrupt.store(true, Ordering::SeqCst);
        });
        timer.map(drop)
    }
}

impl Write for &StreamingStdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.forward_unless_closed(|mut stdout| stdout.write_all(bytes)).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.forward_unless_closed(|mut stdout| stdout.flush())
    }
}
