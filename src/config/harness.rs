//! The settings for running a student's compiler. `external` runs it.

use std::path::PathBuf;
use std::str::FromStr;

/// What a compiler prints.
#[derive(
    Clone,
    Copy,
    Default,
    PartialEq,
    Eq,
    serde::Deserialize,
    strum::Display,
    strum::EnumIter,
    strum::EnumMessage,
)]
#[strum(serialize_all = "kebab-case")]
#[serde(rename_all = "lowercase")]
pub enum Emits {
    /// P-code for the machine
    #[default]
    Pcode,
    /// An object file for the Pascal-S machine, as `build --to orders` writes them
    Orders,
    /// The program's output: it runs the program itself
    Output,
}

/// A command line, split into words as a shell would.
#[derive(Clone, serde::Deserialize)]
#[serde(try_from = "String")]
pub struct Command {
    pub(crate) words: Vec<String>,
    /// The working directory, if it differs from ours.
    pub(crate) directory: Option<PathBuf>,
}

impl TryFrom<String> for Command {
    type Error = &'static str;

    fn try_from(line: String) -> Result<Command, Self::Error> {
        line.parse()
    }
}

impl FromStr for Command {
    type Err = &'static str;

    fn from_str(line: &str) -> Result<Command, Self::Err> {
        // On Windows a backslash is a path separator, not an escape.
        let line = if cfg!(windows) { line.replace('\\', "\\\\") } else { line.to_owned() };
        let words = shlex::split(&line).ok_or("the command has an unterminated quote")?;
        if words.iter().any(|word| ["|", "<", ">", "2>", "&&", "||", ";", "2>&1"].contains(&word.as_str())) {
            return Err("the command runs without a shell, so put pipes and redirections into a script");
        }
        if words.is_empty() { Err("the command is empty") } else { Ok(Command { words, directory: None }) }
    }
}
