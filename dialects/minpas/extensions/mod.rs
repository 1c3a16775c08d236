//! What the default profile adds to von Thun's language, one file for each extension. `hooks` connects them to his rules.

pub mod hooks;
pub mod negation;
