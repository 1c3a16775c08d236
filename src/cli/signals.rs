//! Signal handlers. A signal that the process inherits as ignored, as under `nohup`, stays ignored.

use std::ffi::c_int;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use signal_hook::consts::{SIGINT, TERM_SIGNALS};
use signal_hook::flag;

/// Returns a flag that Ctrl-C sets. A second Ctrl-C terminates the process at once.
pub fn catch_interrupt() -> Arc<AtomicBool> {
    let is_interrupted = Arc::new(AtomicBool::new(false));
    // If registration fails, Ctrl-C terminates the process as usual.
    for signal in remove_ignored(&[SIGINT]) {
        _ = flag::register_conditional_default(signal, Arc::clone(&is_interrupted));
        _ = flag::register(signal, Arc::clone(&is_interrupted));
    }
    is_interrupted
}

/// Returns a flag that any termination signal sets. A user's compiler runs in another process group, so it does not
/// receive these signals, and must be killed before this process exits.
pub fn catch_termination() -> Arc<AtomicBool> {
    let is_terminated = Arc::new(AtomicBool::new(false));
    // While SIGCHLD is ignored, the kernel discards the exit status of child processes.
    #[cfg(unix)]
    let _ = flag::register(signal_hook::consts::SIGCHLD, Arc::default());
    #[cfg(unix)]
    let signals = &[TERM_SIGNALS, &[signal_hook::consts::SIGHUP]].concat();
    #[cfg(not(unix))]
    let signals = TERM_SIGNALS;
    for signal in remove_ignored(signals) {
        _ = flag::register(signal, Arc::clone(&is_terminated));
    }
    is_terminated
}

/// A Windows process inherits no signal dispositions, and its flag to ignore Ctrl-C overrides any handler.
#[cfg(not(unix))]
fn remove_ignored(signals: &[c_int]) -> Vec<c_int> {
    signals.to_vec()
}

/// `sigaction` has no safe wrapper, so this reads procfs, or else probes a child process.
#[cfg(unix)]
fn remove_ignored(signals: &[c_int]) -> Vec<c_int> {
    match read_ignored_mask() {
        Some(mask) => signals.iter().copied().filter(|signal| mask >> (signal - 1) & 1 == 0).collect(),
        None => probe_trappable(std::process::Command::new("/bin/sh"), signals).unwrap_or(signals.to_vec()),
    }
}

#[cfg(unix)]
fn read_ignored_mask() -> Option<u128> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    u128::from_str_radix(mask.trim(), 16).ok()
}

/// Returns the `signals` that `shell` can trap. A POSIX shell cannot trap one that it inherits as ignored.
#[cfg(unix)]
fn probe_trappable(mut shell: std::process::Command, signals: &[c_int]) -> Option<Vec<c_int>> {
    let script: String =
        signals.iter().map(|signal| format!("trap 'echo {signal}' {signal}; kill -{signal} $$; ")).collect();
    let output =
        shell.args(["-c", &(script + ":")]).output().ok().filter(|output| output.status.success())?;
    String::from_utf8_lossy(&output.stdout).lines().map(|line| line.parse().ok()).collect()
}

#[cfg(all(test, unix))]
mod tests {
    use signal_hook::consts::{SIGUSR1, SIGUSR2};

    use super::*;

    #[test]
    fn the_shell_probe_omits_an_ignored_signal() {
        let mut shell = std::process::Command::new("/bin/sh");
        shell.args(["-c", "trap '' USR1; exec /bin/sh \"$@\"", "sh"]);
        assert_eq!(probe_trappable(shell, &[SIGUSR1, SIGUSR2]), Some(vec![SIGUSR2]));
    }
}
