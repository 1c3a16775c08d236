//! The machine's only access to the outside: input, output, the clock and the random seed.

use std::io::{self, Read, Write};
use std::time::{Duration, Instant};

use super::RunOptions;

/// The environment of one run.
pub(crate) trait Host {
    /// Reads the next bytes of the input into `buffer`, and returns their count. That is 0 at the end of the input.
    fn read_input(&mut self, buffer: &mut [u8]) -> io::Result<usize>;

    /// Writes `bytes` to the output, and makes them visible.
    fn write_output(&mut self, bytes: &[u8]) -> io::Result<()>;

    /// The time since the run began.
    fn get_elapsed_time(&self) -> Duration;

    /// The seed for the next call of `randomize`, or `None` if the generator is to continue its sequence.
    fn take_random_seed(&mut self) -> Option<u32>;
}

/// Two streams, the system's clock, and the seed of the [`RunOptions`].
pub(crate) struct NativeHost<'a> {
    input: &'a mut dyn Read,
    output: &'a mut dyn Write,
    start_time: Instant,
    seed: Option<u32>,
}

impl<'a> NativeHost<'a> {
    pub fn new(input: &'a mut dyn Read, output: &'a mut dyn Write, options: &RunOptions) -> NativeHost<'a> {
        NativeHost { input, output, start_time: Instant::now(), seed: options.seed }
    }
}

impl Host for NativeHost<'_> {
    fn read_input(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.input.read(buffer)
    }

    fn write_output(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.output.write_all(bytes).and_then(|()| self.output.flush())
    }

    fn get_elapsed_time(&self) -> Duration {
        self.start_time.elapsed()
    }

    /// Reseeding with the same value would repeat the sequence, so only the first call gets the seed.
    fn take_random_seed(&mut self) -> Option<u32> {
        self.seed.take()
    }
}

/// No input, discarded output and a stopped clock, for evaluating a constant during compilation.
pub(super) struct IsolatedHost;

impl Host for IsolatedHost {
    fn read_input(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Ok(0)
    }

    fn write_output(&mut self, _: &[u8]) -> io::Result<()> {
        Ok(())
    }

    fn get_elapsed_time(&self) -> Duration {
        Duration::ZERO
    }

    fn take_random_seed(&mut self) -> Option<u32> {
        None
    }
}
