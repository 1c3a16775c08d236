//! Runs a user's command without a shell, under time and output limits, and kills its process group afterwards.
//!
//! This is not a sandbox: the command has all of the user's privileges.

use std::ffi::OsString;
use std::io::{self, Read, Write};
use std::path::Path;
use std::process::{ExitStatus, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError, mpsc};
use std::time::{Duration, Instant};

use process_wrap::std::{ChildWrapper, CommandWrap};

use crate::config::Command;
use crate::limits::KEPT_OUTPUT_BYTES;

/// Replaced by the path of the source program.
const PLACEHOLDER: &str = "{}";
const MAX_STDERR_BYTES: usize = 64 << 10;

pub struct ProcessOutput {
    pub termination: Termination,
    pub stdout: Vec<u8>,
    /// Truncated to `MAX_STDERR_BYTES`.
    pub stderr: String,
}

pub enum Termination {
    Exited(ExitStatus),
    TimedOut,
    TooMuchOutput,
    Interrupted,
}

impl Command {
    pub fn get_executable(&self) -> &str {
        &self.words[0]
    }

    /// Returns the likely cause of a failure to spawn the command, as a suffix for the error message.
    pub fn get_spawn_hint(&self) -> &'static str {
        match self.get_executable() {
            name if name.starts_with(['~', '$']) => "; there is no shell to expand `~` or `$`",
            name if Path::new(name).is_file() => {
                "; a script needs `./` before it, execute permission, and a `#!` line that has no CR"
            }
            _ => "",
        }
    }

    pub fn words(&self) -> &[String] {
        &self.words
    }

    pub fn with_directory(self, directory: &Path) -> Command {
        Command { directory: Some(directory.to_owned()), ..self }
    }

    /// Runs the command on the source at `path`, with `input` on standard input. Without `{}`, the source precedes
    /// `input`.
    pub fn run(
        &self,
        path: &Path,
        input: &[u8],
        time_limit: Duration,
        interrupt: &AtomicBool,
    ) -> io::Result<ProcessOutput> {
        let mut stdin_bytes = if self.words.iter().any(|word| word.contains(PLACEHOLDER)) {
            Vec::new()
        } else {
            std::fs::read(path)?
        };
        if !(stdin_bytes.is_empty() || stdin_bytes.ends_with(b"\n") || input.is_empty()) {
            stdin_bytes.push(b'\n');
        }
        stdin_bytes.extend(input);
        self.run_with_stdin(path, stdin_bytes, time_limit, interrupt)
    }

    pub(super) fn run_with_stdin(
        &self,
        path: &Path,
        stdin_bytes: Vec<u8>,
        time_limit: Duration,
        interrupt: &AtomicBool,
    ) -> io::Result<ProcessOutput> {
        let mut child = self.spawn(path)?;
        if let Some(mut stdin) = child.stdin().take() {
            // The write fails if the command does not read its input, which is allowed.
            std::thread::spawn(move || _ = stdin.write_all(&stdin_bytes));
        }
        let stdout = PipeCapture::start(child.stdout().take(), KEPT_OUTPUT_BYTES + 1);
        let stderr = PipeCapture::start(child.stderr().take(), MAX_STDERR_BYTES);
        let termination =
            wait_for_exit(&mut *child, &stdout, Instant::now().checked_add(time_limit), interrupt);
        // Kill any remaining descendants, even after a normal exit.
        _ = child.start_kill();
        _ = child.wait();
        let (stdout, stderr) = (stdout.finish(), String::from_utf8_lossy(&stderr.finish()).into_owned());
        Ok(ProcessOutput {
            termination: if stdout.len() > KEPT_OUTPUT_BYTES {
                Termination::TooMuchOutput
            } else {
                termination?
            },
            stdout,
            stderr,
        })
    }

    fn spawn(&self, path: &Path) -> io::Result<Box<dyn ChildWrapper>> {
        // The file name must not be parsed as a flag.
        let path = if path.as_os_str().as_encoded_bytes().starts_with(b"-") {
            &Path::new(".").join(path)
        } else {
            path
        };
        let substitute_path = |word: &String| {
            word.split(PLACEHOLDER).map(OsString::from).collect::<Vec<_>>().join(path.as_os_str())
        };
        // Platforms differ in whether a relative executable path is resolved before or after changing directory.
        let directory =
            self.directory.as_ref().filter(|_| self.get_executable().contains(std::path::is_separator));
        let executable = directory.map_or(substitute_path(&self.words[0]), |directory| {
            directory.join(self.get_executable()).into()
        });
        let mut command = CommandWrap::with_new(executable, |command| {
            self.directory.iter().for_each(|directory| _ = command.current_dir(directory));
            command
                .args(self.words[1..].iter().map(substitute_path))
                .stdin(Stdio::piped())
                .stdout(Stdio::piped())
                .stderr(Stdio::piped());
        });
        #[cfg(unix)]
        command.wrap(process_wrap::std::ProcessGroup::leader());
        #[cfg(windows)]
        command.wrap(process_wrap::std::JobObject);
        command.spawn()
    }
}

fn wait_for_exit(
    child: &mut dyn ChildWrapper,
    stdout: &PipeCapture,
    deadline: Option<Instant>,
    interrupt: &AtomicBool,
) -> io::Result<Termination> {
    const POLL_INTERVAL: Duration = Duration::from_millis(1);
    loop {
        if let Some(status) = child.try_wait()? {
            return Ok(Termination::Exited(status));
        } else if interrupt.load(Ordering::Relaxed) {
            return Ok(Termination::Interrupted);
        } else if deadline.is_some_and(|deadline| Instant::now() > deadline) {
            return Ok(Termination::TimedOut);
        } else if stdout.with_bytes(|bytes| bytes.len() > KEPT_OUTPUT_BYTES) {
            return Ok(Termination::TooMuchOutput);
        }
        std::thread::sleep(POLL_INTERVAL);
    }
}

/// Drains a pipe on its own thread, so that the child never blocks, and captures the first bytes.
struct PipeCapture {
    captured: Arc<Mutex<Vec<u8>>>,
    /// Carries no messages. It disconnects when the pipe is closed.
    closed: mpsc::Receiver<()>,
}

impl PipeCapture {
    fn start(pipe: Option<impl Read + Send + 'static>, max_bytes: usize) -> PipeCapture {
        let (captured, (sender, closed)) = (Arc::new(Mutex::new(Vec::new())), mpsc::channel::<()>());
        let capture = PipeCapture { captured: Arc::clone(&captured), closed };
        std::thread::spawn(move || {
            let (mut pipe, mut chunk) = (pipe?, vec![0; 1 << 16]);
            while let Ok(length @ 1..) = pipe.read(&mut chunk) {
                let mut captured = captured.lock().ok()?;
                let remaining = max_bytes - captured.len();
                captured.extend(&chunk[..length.min(remaining)]);
            }
            drop(sender);
            Some(())
        });
        capture
    }

    fn with_bytes<T>(&self, access: impl FnOnce(&mut Vec<u8>) -> T) -> T {
        access(&mut self.captured.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// Waits only briefly, as a process that has left the group may hold the pipe open indefinitely.
    fn finish(self) -> Vec<u8> {
        const CLOSE_TIMEOUT: Duration = Duration::from_secs(1);
        _ = self.closed.recv_timeout(CLOSE_TIMEOUT);
        self.with_bytes(std::mem::take)
    }
}
