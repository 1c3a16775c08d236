//! The program's output: buffered, counted, limited, and turned from its code page into UTF-8.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::host::Host;
use super::{RunOptions, Trap};
use crate::source::{Decoder, Encoding};

const BUFFER_BYTES: usize = 1 << 15;

pub(super) struct Output<'a> {
    pub host: Box<dyn Host + 'a>,
    /// Present if the program computes in a code page.
    decoder: Option<Decoder>,
    buffer: Vec<u8>,
    bytes: usize,
    lines: u64,
    columns: i64,
    max_bytes: usize,
    max_lines: u64,
    max_columns: i64,
    interrupt: Arc<AtomicBool>,
}

impl<'a> Output<'a> {
    pub fn new(host: Box<dyn Host + 'a>, encoding: Encoding, options: &RunOptions) -> Output<'a> {
        Output {
            host,
            decoder: encoding.is_code_page().then(|| encoding.decoder()),
            buffer: Vec::new(),
            bytes: 0,
            lines: 0,
            columns: 0,
            max_bytes: options.output_limit.unwrap_or(usize::MAX),
            max_lines: options.line_limit.unwrap_or(u64::MAX),
            max_columns: options.line_width.unwrap_or(i64::MAX),
            interrupt: Arc::clone(&options.interrupt),
        }
    }

    /// Writes `text` at the right of a field. A field that is too narrow grows.
    pub fn write(&mut self, text: &[u8], width: i64) -> Result<(), Trap> {
        let before = self.buffer.len();
        self.buffer.resize(before + (width.max(0) as usize).saturating_sub(text.len()), b' ');
        self.buffer.extend_from_slice(text);
        self.bytes += self.buffer.len() - before;
        if self.bytes > self.max_bytes {
            self.buffer.truncate(self.buffer.len().saturating_sub(self.bytes - self.max_bytes));
            return Err(Trap::TooMuchOutput(self.max_bytes));
        }
        if self.buffer.len() < BUFFER_BYTES {
            return Ok(());
        }
        self.flush()?;
        // A slice of steps can take long if each step writes a lot.
        if self.interrupt.load(Ordering::Relaxed) { Err(Trap::Interrupted) } else { Ok(()) }
    }

    pub fn count_columns(&mut self, width: i64) -> Result<(), Trap> {
        self.columns = self.columns.saturating_add(width);
        if self.columns.max(width) > self.max_columns {
            Err(Trap::LineTooLong(self.max_columns))
        } else {
            Ok(())
        }
    }

    pub fn end_line(&mut self) -> Result<(), Trap> {
        self.write(b"\n", 0)?;
        (self.lines, self.columns) = (self.lines + 1, 0);
        if self.lines > self.max_lines { Err(Trap::TooManyLines(self.max_lines)) } else { Ok(()) }
    }

    pub fn flush(&mut self) -> Result<(), Trap> {
        self.send(false)
    }

    /// Flushes for the last time, so that even half a character shows.
    pub fn finish(&mut self) -> Result<(), Trap> {
        let sent = self.send(true);
        self.decoder = None;
        sent
    }

    fn send(&mut self, is_last: bool) -> Result<(), Trap> {
        if let Some(decoder) = &mut self.decoder {
            self.buffer = decoder.decode(&self.buffer, is_last).into_bytes();
        }
        if self.buffer.is_empty() {
            return Ok(());
        }
        let written = self.host.write_output(&self.buffer);
        self.buffer.clear();
        written.map_err(|error| Trap::OutputFailed(error.kind()))
    }

    pub fn is_interrupted(&self) -> bool {
        self.interrupt.load(Ordering::Relaxed)
    }
}
