//! The `wirthlab` command.

fn main() -> std::process::ExitCode {
    wirthlab::command_line(wirthlab::dialects::ALL)
}
