//! The arguments of `test`, `grade` and `challenge`.

use std::path::PathBuf;

use clap::Args;

use super::shared::ConfigFlags;
use super::{Format, LanguageFlags, LimitFlags, StrategyFlags, TestFormat};
use crate::cli::values::enum_parser;
use crate::config::{Command, CourseConfig, Emits};

#[derive(Args)]
pub struct Test {
    /// A program or a directory of them, each with NAME.out and perhaps NAME.in beside it
    pub dir: PathBuf,
    /// Run every program against the .in and .out pairs in this directory instead
    #[arg(long)]
    pub cases: Option<PathBuf>,
    /// Count trailing whitespace and the style of line ends as differences
    #[arg(long, conflicts_with = "words")]
    pub exact: bool,
    #[command(flatten)]
    pub student: HarnessFlags,
    /// Halt a case after so many seconds, for programs whose single steps are slow
    #[arg(long, value_name = "SECONDS", default_value_t = 10)]
    pub time_limit: u64,
    /// The form of the report
    #[arg(long, value_enum, default_value_t)]
    pub format: TestFormat,
    #[command(flatten)]
    pub language: LanguageFlags,
    #[command(flatten)]
    pub method: StrategyFlags,
    #[command(flatten)]
    pub limits: LimitFlags,
}

#[derive(Args)]
pub struct Grade {
    /// A directory or a zip, with a directory or some files for each student
    pub class: PathBuf,
    /// A directory of NAME.in and NAME.out pairs, or with such a directory for each task
    #[arg(long, value_name = "DIR")]
    pub tasks: PathBuf,
    /// A list of the students, so that those who have handed in nothing get a row
    #[arg(long, value_name = "FILE.csv")]
    pub roster: Option<PathBuf>,
    /// The form of the report
    #[arg(long, value_enum, default_value_t)]
    pub format: TestFormat,
    /// Also write a page with the table, each case's share of passes, and all diffs and errors
    #[arg(long, value_name = "OUT")]
    pub html: Option<PathBuf>,
    /// Also write a page for each student into this directory
    #[arg(long, value_name = "DIR")]
    pub feedback: Option<PathBuf>,
    /// Halt a case after so many seconds
    #[arg(long, value_name = "SECONDS", default_value_t = 10)]
    pub time_limit: u64,
    /// How many students are graded at once [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256))]
    pub jobs: Option<u16>,
    #[command(flatten)]
    pub language: LanguageFlags,
    #[command(flatten)]
    pub limits: LimitFlags,
}

// A compiler to test.
#[derive(Args)]
pub struct HarnessFlags {
    /// Your compiler's command, run without a shell or a sandbox; {} is the program, which else goes to standard input
    #[arg(long, value_name = "'CMD {}'")]
    pub compiler: Option<Command>,
    /// What that compiler prints
    #[arg(long, value_parser = enum_parser::<Emits>(), default_value_t, requires = "compiler")]
    pub emits: Emits,
    /// Compare only the words of the output, ignoring the whitespace between them
    #[arg(long)]
    pub words: bool,
    /// How many cases run at once; give 1 if the compiler writes files of fixed names [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256))]
    pub jobs: Option<u16>,
}

impl ConfigFlags for HarnessFlags {
    fn write_to(&self, config: &mut CourseConfig) {
        (config.compiler, config.emits) = (self.compiler.clone(), Some(self.emits));
    }
}

#[derive(Args)]
#[command(mut_arg("compiler", |compiler| compiler.required(true)))]
pub struct Challenge {
    #[command(flatten)]
    pub student: HarnessFlags,
    /// How many programs to try
    #[arg(long, value_name = "N", default_value_t = 500, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    pub programs: u32,
    /// The same seed gives the same programs
    #[arg(long, value_name = "S", default_value_t = 1)]
    pub seed: u64,
    /// The largest integer that a program may compute, such as 2147483647 for a compiler with 32 bits
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(i64).range(1_000..))]
    pub max_int: Option<i64>,
    /// End the compiler after so many seconds
    #[arg(long, value_name = "SECONDS", default_value_t = 5)]
    pub time_limit: u64,
    /// The form of the report
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
    #[command(flatten)]
    pub language: LanguageFlags,
}
