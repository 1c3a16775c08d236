//! The three standard streams.

use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use super::CliError;
use super::streaming::StreamingStdout;
use crate::compile::Compilation;
use crate::render::text::sanitize_lines;
use crate::report::diagnostics;
use crate::source::{Decoder, Encoding};

/// A closed pipe is not an error: the command continues, so that its exit status and its files are unaffected.
pub fn print(bytes: impl AsRef<[u8]>) -> Result<(), CliError> {
    let mut out = io::stdout().lock();
    match out.write_all(bytes.as_ref()).and_then(|()| out.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => Ok(result?),
    }
}

/// JSON escapes the usual control characters, but not the rarer ones that some terminals obey.
pub fn print_json(value: impl ToString) -> Result<(), CliError> {
    let text = value.to_string();
    let mut escaped = String::with_capacity(text.len() + 1);
    for character in text.chars() {
        if character.is_control() {
            escaped += &format!("\\u{:04x}", character as u32)
        } else {
            escaped.push(character)
        }
    }
    print(escaped + "\n")
}

/// Prints a listing: byte for byte to a file, and sanitized to a terminal.
pub fn print_verbatim(text: &str) -> Result<(), CliError> {
    if io::stdout().is_terminal() { print(sanitize_lines(text)) } else { print(text) }
}

/// Writes to standard error. A write error is ignored, as it cannot be reported.
pub fn print_stderr(text: impl AsRef<str>) {
    // An older Windows console takes colour only through calls of its own, which `anstream` makes.
    let bytes = text.as_ref().as_bytes();
    _ = if is_coloured() { anstream::stderr().write_all(bytes) } else { io::stderr().write_all(bytes) };
}

/// Prints the classic dump: byte for byte to a file, and sanitized to a terminal.
pub fn print_stderr_verbatim(bytes: &[u8]) {
    if io::stderr().is_terminal() {
        print_stderr(sanitize_lines(&String::from_utf8_lossy(bytes)));
    } else {
        _ = io::stderr().write_all(bytes);
    }
}

/// Where a program's output goes. A file gets every byte, and a terminal what is valid UTF-8.
pub fn program_output(out: &StreamingStdout) -> Box<dyn Write + '_> {
    if io::stdout().is_terminal() {
        Box::new(ValidUtf8 { out, decoder: Encoding::UTF_8.decoder() })
    } else {
        Box::new(out)
    }
}

/// A Windows console refuses malformed UTF-8, which would end the run. A character may come in two writes.
struct ValidUtf8<Out: Write> {
    out: Out,
    decoder: Decoder,
}

impl<Out: Write> Write for ValidUtf8<Out> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write_all(self.decoder.decode(bytes, false).as_bytes()).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

impl<Out: Write> Drop for ValidUtf8<Out> {
    fn drop(&mut self) {
        _ = self.out.write_all(self.decoder.decode(&[], true).as_bytes()).and_then(|()| self.out.flush());
    }
}

pub fn report_diagnostics(compilation: &Compilation) {
    if !compilation.diagnostics.is_empty() {
        print_stderr(diagnostics::render(compilation, is_coloured()));
    }
}

/// Whether standard error is a terminal that wants colour.
pub fn is_coloured() -> bool {
    io::stderr().is_terminal() && anstream::AutoStream::choice(&io::stderr()) != anstream::ColorChoice::Never
}

/// The command as it could be typed again.
pub fn command_line() -> String {
    let arguments: Vec<_> =
        std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    format!("wirthlab {}", shlex::try_join(arguments.iter().map(String::as_str)).unwrap_or_default())
}

pub fn width() -> usize {
    const DEFAULT_WIDTH: u16 = 110;
    let terminal_width = terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| width.0);
    terminal_width.or_else(|| std::env::var("COLUMNS").ok()?.parse().ok()).unwrap_or(DEFAULT_WIDTH).into()
}

/// A bar on standard error, which shows only on a terminal.
pub fn progress_bar(length: usize, unit: &'static str) -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} {msg}")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(length as u64).with_style(style).with_message(unit)
}

/// A program's input: the file, or else standard input.
pub fn program_input(path: Option<&Path>, interrupt: &Arc<AtomicBool>) -> Result<Box<dyn Read>, CliError> {
    match path.filter(|&path| path != Path::new("-")) {
        Some(path) if path.is_dir() => Err(CliError::file("read", path)(io::ErrorKind::IsADirectory.into())),
        Some(path) => Ok(Box::new(std::fs::File::open(path).map_err(CliError::file("read", path))?)),
        None => Ok(Box::new(InterruptibleStdin { interrupt: Arc::clone(interrupt), reader: None })),
    }
}

/// A read from standard input resumes after a signal, so a thread does the waiting while this watches for Ctrl-C.
struct InterruptibleStdin {
    interrupt: Arc<AtomicBool>,
    /// The channels to the reader thread, which the first read starts: buffer sizes to it, and bytes from it.
    reader: Option<(mpsc::Sender<usize>, mpsc::Receiver<ReadResult>)>,
}

type ReadResult = io::Result<Vec<u8>>;

impl Read for InterruptibleStdin {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        const POLL_INTERVAL: Duration = Duration::from_millis(50);
        let (requests, responses) = self.reader.get_or_insert_with(|| {
            let ((requests, sizes), (response_sender, responses)) = (mpsc::channel(), mpsc::channel());
            std::thread::spawn(move || {
                for size in sizes {
                    let mut bytes = vec![0; size];
                    _ = response_sender
                        .send(io::stdin().read(&mut bytes).map(|length| bytes[..length].to_vec()));
                }
            });
            (requests, responses)
        });
        requests.send(buffer.len()).map_err(io::Error::other)?;
        while !self.interrupt.load(Ordering::Relaxed) {
            if let Ok(response) = responses.recv_timeout(POLL_INTERVAL) {
                return response?.as_slice().read(buffer);
            }
        }
        Err(io::ErrorKind::Interrupted.into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_terminal_gets_valid_utf8_however_the_bytes_come() {
        let mut written = Vec::new();
        let mut terminal = ValidUtf8 { out: &mut written, decoder: Encoding::UTF_8.decoder() };
        for chunk in [&b"gr\xc3"[..], b"\xb6\xff", b"e\xc3"] {
            terminal.write_all(chunk).unwrap();
        }
        drop(terminal);
        assert_eq!(String::from_utf8(written).unwrap(), "grö\u{fffd}e\u{fffd}");
    }
}
