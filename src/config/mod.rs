//! The configuration of a course: language, machine, limits and harness.
//!
//! The flags, `wirthlab.toml`, `task.toml` and the lab's requests each fill a [`CourseConfig`]. [`Course::apply`] merges
//! these layers in order of precedence, and resolves them to what the compiler and the machine need.

mod course;
mod harness;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::de::{DeserializeOwned, Error, IgnoredAny};
use serde::{Deserialize, Deserializer};

pub use self::course::{Course, load_machine, validate_store_size};
pub use self::harness::{Command, Emits};
use crate::code::pcode::PcodeMachine;
use crate::diagnostic::quote;
use crate::kit::{Recovery, Scheme};
use crate::source::{Encoding, Source};

/// The keys of `wirthlab.toml`. It is a stored format, so none may be removed.
#[rustfmt::skip]
pub const COURSE_KEYS: &[&str] = &[
    "dialect", "classic", "with", "without", "short_circuit", "warnings", "encoding", "machine", "stack", "recovery",
    "scheme",
];

/// One layer of settings. A field that is `None` or empty inherits its value from the layers below.
#[derive(Clone, Default, Deserialize)]
#[serde(default)]
pub struct CourseConfig {
    // The language.
    pub dialect: Option<String>,
    pub classic: Option<bool>,
    pub with: Vec<String>,
    pub without: Vec<String>,
    pub short_circuit: Option<bool>,
    pub warnings: Option<bool>,
    #[serde(deserialize_with = "deserialize_encoding")]
    pub encoding: Option<Encoding>,
    pub recovery: Option<Recovery>,
    pub scheme: Option<Scheme>,

    // The machine.
    pub machine: Option<MachineSetting>,
    /// The size of the store, in cells.
    pub stack: Option<u64>,
    /// The directories in which a machine description is looked up, before the working directory.
    #[serde(skip)]
    pub search_directories: Vec<PathBuf>,

    // The limits of a run.
    pub max_steps: Option<u64>,
    /// In seconds.
    pub time_limit: Option<u64>,
    pub line_limit: Option<u64>,
    pub line_width: Option<u32>,

    // The harness for a student's compiler.
    pub compiler: Option<Command>,
    /// The command that builds `compiler`. Only a task has one, so it is not inherited.
    pub build: Option<Command>,
    pub emits: Option<Emits>,
}

/// The machine for p-code.
#[derive(Clone, Deserialize)]
#[serde(from = "String")]
pub enum MachineSetting {
    /// The name of a preset, or the path of a description.
    Named(String),
    Loaded(PcodeMachine),
}

impl From<String> for MachineSetting {
    fn from(name: String) -> MachineSetting {
        MachineSetting::Named(name)
    }
}

fn deserialize_encoding<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Encoding>, D::Error> {
    let name = String::deserialize(deserializer)?;
    name.parse().map(Some).map_err(|reason| D::Error::custom(format!("{} is {reason}", quote(&name))))
}

/// A TOML file whose top-level keys have been validated. Its errors include the path and the line.
pub struct ConfigFile(Source);

impl ConfigFile {
    pub fn open(path: &Path, valid_keys: &[&str]) -> Result<ConfigFile, String> {
        let file = ConfigFile(Source::open(path, None).map_err(|error| error.to_string())?);
        let entries: BTreeMap<toml::Spanned<String>, IgnoredAny> = file.parse()?;
        let unknown_keys = entries.keys().filter(|key| !valid_keys.contains(&key.get_ref().as_str()));
        let Some(key) = unknown_keys.min_by_key(|key| key.span().start) else { return Ok(file) };
        let message =
            format!("unknown field `{}`, expected one of `{}`", key.get_ref(), valid_keys.join("`, `"));
        Err(file.format_error(key.span().start, &message))
    }

    /// Deserializes the keys that `T` has, and ignores the others.
    pub fn parse<T: DeserializeOwned>(&self) -> Result<T, String> {
        toml::from_str(self.0.text())
            .map_err(|error| self.format_error(error.span().unwrap_or_default().start, error.message()))
    }

    fn format_error(&self, offset: usize, message: &str) -> String {
        format!("{}, line {}: {message}", self.0.name(), self.0.line_of(offset as u32))
    }
}
