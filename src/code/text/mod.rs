//! A program for the common machine as text: the `.orders` format. The manual's page on it is its definition.
//!
//! This is a stored format. What a version has ever allowed must still be read.

mod declarations;
mod orders;
pub mod problems;
mod read;
mod services;
mod types;
mod words;
mod write;
mod write_types;

pub use read::{Defaults, read};

use super::Function;

/// A file starts with these words, and then its version.
const HEADING: &str = "wirthlab orders";
const VERSION: i64 = 3;

/// The name of the type of a `var` parameter that holds the byte address of a character.
const LETTER_TYPE_NAME: &str = "letter";

/// Whether a text says that it is in this format.
pub fn has_heading(text: &str) -> bool {
    text.trim_start().starts_with(HEADING)
}

/// The name that `FCT` takes. `abs` and `sqr` have a second one for reals.
fn function_name(function: Function) -> String {
    format!("{function:?}").to_lowercase()
}
