//! Data as text, JSON, CSV, XML and HTML. Nothing here compiles or runs a program.

pub mod code;
pub mod compare;
pub mod diagnostics;
pub mod explain;
pub mod extensions;
pub mod grammar;
pub mod halt;
pub mod highlight;
pub mod json;
pub mod manual;
pub mod patch;
pub mod pcode;
pub mod profile;
pub mod recovery;
pub mod study;
pub mod tables;
pub mod tokens;
pub mod trace;
pub mod translation;
pub mod tree;
