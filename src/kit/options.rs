//! The options of a compilation.

use super::{Extension, Recovery};
use crate::code::Conventions;
use crate::limits::{CLASSIC_STORE_CELLS, STORE_CELLS};

/// How to compile. Start from `Options::default()` or [`Options::classic`] and set what should differ.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Today's language, or the original's.
    pub profile: Profile,
    /// What to do after an error.
    pub recovery: Recovery,
    /// The code generation scheme for statements.
    pub scheme: Scheme,
    /// Whether `and` and `or` skip their right operand when the left one decides. With `None`, they do except in the
    /// classic profile.
    pub short_circuit: Option<bool>,
    /// The store size in cells. With `None`, it is the profile's default.
    pub store_cells: Option<usize>,
    /// The names of the extensions to switch on. `"all"` stands for each that `without` does not name.
    pub with: Vec<String>,
    /// The names of those to switch off, likewise. A name that the dialect does not have is ignored.
    pub without: Vec<String>,
    /// Whether to suppress all warnings.
    pub no_warnings: bool,
}

impl Options {
    /// Stands for every extension.
    pub(crate) const ALL: &'static str = "all";

    /// The original compiler.
    pub fn classic() -> Options {
        Options { profile: Profile::Classic, ..Options::default() }
    }

    /// Whether the extension is on. The classic profile has none.
    pub fn has(&self, extension: &Extension) -> bool {
        self.profile == Profile::Default
            && self
                .get_switch(extension.name)
                .or(self.get_switch(Options::ALL))
                .unwrap_or(!extension.is_loose)
    }

    /// Returns `Some(false)` if `without` lists `name`, or else `Some(true)` if `with` does.
    pub(crate) fn get_switch(&self, name: &str) -> Option<bool> {
        let lists = |names: &[String]| names.iter().any(|listed| listed == name);
        lists(&self.without).then_some(false).or(lists(&self.with).then_some(true))
    }

    /// Whether `with` lists the extension `name`, or `"all"`.
    pub(crate) fn is_requested(&self, name: &str) -> bool {
        self.with.iter().any(|listed| listed == name || listed == Options::ALL)
    }

    /// Whether `and` and `or` short-circuit, unless a directive in the program says otherwise.
    pub fn is_short_circuit(&self) -> bool {
        self.short_circuit.unwrap_or(self.profile == Profile::Default)
    }

    pub(crate) fn store(&self) -> usize {
        self.store_cells.unwrap_or(match self.profile {
            Profile::Default => STORE_CELLS,
            Profile::Classic => CLASSIC_STORE_CELLS,
        })
    }
}

/// Which version of a dialect to compile.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, strum::Display, serde::Serialize, serde::Deserialize,
)]
#[strum(serialize_all = "lowercase")]
#[serde(rename_all = "lowercase")]
pub enum Profile {
    /// What people write today.
    #[default]
    Default,
    /// The original, with its quirks.
    Classic,
}

/// A code generation scheme for statements. A dialect that has only one ignores it.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    serde::Serialize,
    serde::Deserialize,
    strum::Display,
    strum::EnumIter,
    strum::EnumMessage,
)]
#[strum(serialize_all = "lowercase")]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Scheme {
    /// Wirth's, with special instructions for `for` and `case`
    #[default]
    Wirth,
    /// That of the P4 compiler, with direct stores and jump tables
    P4,
}

impl From<Profile> for Conventions {
    /// The conventions of a Pascal in that profile.
    fn from(profile: Profile) -> Conventions {
        match profile {
            Profile::Default => Conventions::FreePascal,
            Profile::Classic => Conventions::Wirth,
        }
    }
}
