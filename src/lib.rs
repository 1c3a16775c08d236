//! Pascal-S, PL/0 and MINPAS on Wirth's stack machine, for comparative compiler courses.
//!
//! [`compile`] a [`Source`] in one of the [`dialects`], look at its diagnostics, and run its [`Program`]:
//!
//! ```
//! use wirthlab::{Options, RunOptions, Source, compile, dialects};
//!
//! let source = Source::new("square.pl0", "var n; begin ? n; ! n * n end.");
//! let compilation = compile(dialects::PL0, source, Options::default());
//! let program = compilation.program().expect("the program has no errors");
//!
//! let (outcome, output) = program.run_on(b"12", &RunOptions::default());
//! assert_eq!(output, b"144\n");
//! assert_eq!(outcome.steps, 8);
//! ```
//!
//! The same engine can repair a program:
//!
//! ```
//! use wirthlab::{Options, Recovery, Source, compile, dialects};
//!
//! let mut options = Options::default();
//! options.recovery = Recovery::Repair;
//! let source = Source::new("typo.pas", "begin if 1 < 2 writeln('yes') end.");
//! let compilation = compile(dialects::PASCAL_S, source, options);
//! assert_eq!(compilation.repaired_source().unwrap(), "begin if 1 < 2 then writeln('yes') end.");
//! ```
//!
//! To add a language of your own, implement [`kit::Dialect`] and hand it to [`command_line`].

#[cfg(all(test, feature = "native"))]
#[path = "../testsuite/inside/mod.rs"]
mod inside;

mod cli;
mod code;
mod compare;
mod compile;
mod config;
mod diagnostic;
#[path = "../dialects/mod.rs"]
pub mod dialects;
mod examples;
mod external;
mod generate;
mod grading;
mod grammar;
mod inspect;
pub mod kit;
mod lab;
pub mod limits;
mod manual;
mod parse;
mod recovery;
mod render;
mod report;
mod scan;
mod scope;
mod source;
mod study;
mod translate;
mod vm;

pub use cli::command_line;
pub use code::Program;
pub use code::pcode::{MachineError, Misstep, PcodeMachine};
pub use compile::{Compilation, Language, compile, read_orders, read_pcode, recognise};
pub use diagnostic::Diagnostic;
pub use generate::{Generated, GeneratorOptions, generate};
pub use grammar::Grammar;
pub use inspect::explanations::explanations;
pub use kit::{Options, Profile, Recovery, Scheme};
pub use source::{Encoding, Source, SourceError};
pub use translate::{Translated, Untranslatable, translate};
pub use vm::{Datum, Engine, Outcome, RunOptions, Trap};
