//! The commands and their flags.

mod shared;
mod testing;

use std::path::{Path, PathBuf};

use clap::{Args, Parser, Subcommand, ValueEnum};

use self::shared::{ConfigFlags, ExtensionFlags, GrammarFlag, LanguageFlags, LimitFlags, StrategyFlags};
pub use self::testing::{Challenge, Grade, HarnessFlags, Test};
use super::values::{
    enum_parser, explained_language_parser, language_parser, list_strategies, parse_machine, target_parser,
};
use crate::code::pcode::PcodeMachine;
use crate::config::CourseConfig;
use crate::inspect::tracer::Granularity;
use crate::kit::{Recovery, Scheme};
use crate::report::compare::View;
use crate::study::Model;
use crate::vm::Engine;

/// Pascal-S, PL/0 and MINPAS on Wirth's stack machine
#[derive(Parser)]
#[command(name = "wirthlab", version, after_help = EXIT_STATUSES)]
pub struct CommandLine {
    #[command(subcommand)]
    pub command: Command,
}

const EXIT_STATUSES: &str = "To begin:\n  wirthlab examples demo\n  wirthlab compare demo/power.pl0\n  wirthlab manual\n\n\
    Exit status: 0 fine; 1 compile errors, failed cases, no translation, a miscompiled program or conflicts in a grammar; 2 wrong usage or an unreadable file; 3 run-time halt. Under `run`, a program that ends with `halt(N)` gives N.";

// Defining the flags of every command would double the instructions of a short run, so only the one named gets them.
// A doc comment on a group of flags would then take the place of its command's summary; they have plain comments.
#[derive(Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// Compile a program and run it
    #[command(after_help = "Example:\n  wirthlab run examples/primes.pl0")]
    Run(Run),
    /// Compile programs and report their errors
    #[command(
        after_help = "Example:\n  wirthlab check --recovery repair --diff examples/mistakes/missing-then.pas"
    )]
    Check(Check),
    /// Show a stage of the compiler
    #[command(after_help = "Example:\n  wirthlab show code examples/gcd.pas")]
    Show(Show),
    /// Put a program beside its translations, or programs, strategies or code schemes side by side
    #[command(after_help = "Example:\n  wirthlab compare examples/power.pl0")]
    Compare(Compare),
    /// Print a program in another dialect
    #[command(after_help = "Example:\n  wirthlab translate examples/primes.pl0 --to pascal-s")]
    Translate(Translate),
    /// Measure error recovery on mutants of correct programs
    #[command(
        after_help = "Example:\n  wirthlab study --classic --mutants 300 examples/gcd.pas examples/gcd.pl0"
    )]
    Study(Study),
    /// Give a grammar's FIRST and FOLLOW sets, its conflicts and its syntax diagrams
    #[command(after_help = "Example:\n  wirthlab grammar examples/grammars/turtle.ebnf --html turtle.html")]
    Grammar(Grammar),
    /// Run a program, with a row for each instruction or statement
    #[command(after_help = "Example:\n  wirthlab trace --by statement --frames examples/factorial.pl0")]
    Trace(Trace),
    /// Run a program, and count its statements, calls and instructions
    #[command(after_help = "Example:\n  wirthlab profile examples/primes.pas")]
    Profile(Profile),
    /// Run programs against their expected output, or test a compiler of your own with them
    #[command(after_help = "Example:\n  wirthlab test examples")]
    Test(Test),
    /// Turn a learning platform's export into marks, with a row for every student
    #[command(after_help = "Example:\n  wirthlab grade examples/class/export --tasks examples/class/tasks")]
    Grade(Grade),
    /// Find a bug in a compiler of your own, and a small program that shows it
    #[command(after_help = "The command is not sandboxed: it can do all that you can.\n\n\
        Example:\n  wirthlab challenge --programs 20 --compiler 'wirthlab build --to pcode {}' --machine textbook")]
    Challenge(Challenge),
    /// Compile a program, and print its code as text that `run` reads back
    #[command(after_help = "Example:\n  wirthlab build examples/gcd.pl0 --to pcode --machine pm0")]
    Build(Build),
    /// List the preset machines for p-code, or print one as TOML
    #[command(after_help = "Example:\n  wirthlab machines fjp")]
    Machines(Machines),
    /// List a dialect's extensions, and whether each is on
    #[command(after_help = "Example:\n  wirthlab extensions pl0")]
    Extensions(Extensions),
    /// Explain an error, with a wrong and a right example
    #[command(after_help = "Example:\n  wirthlab explain pascal-s 14")]
    Explain(Explain),
    /// Serve the lab bench to a browser on this computer
    #[command(after_help = "Example:\n  wirthlab lab --port 8975")]
    Lab(Lab),
    /// Print a page of the manual or a handout, or list them
    #[command(after_help = "Example:\n  wirthlab manual lab-1")]
    Manual {
        /// Its name, perhaps with a section, as in `machine#traps`
        page: Option<String>,
        /// Print the whole page's source
        #[arg(long, requires = "page")]
        markdown: bool,
    },
    /// Write the example programs into a directory, never over an existing file
    #[command(after_help = "Example:\n  wirthlab examples demo")]
    Examples { dir: PathBuf },
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  wirthlab completions bash")]
    Completions { shell: clap_complete::Shell },
}

impl Command {
    /// Returns the layer of settings that the flags make, and whether `wirthlab.toml` is to be read.
    pub fn to_config(&self) -> (CourseConfig, bool) {
        let mut config = CourseConfig::default();
        let (switches, groups): (&ExtensionFlags, Vec<&dyn ConfigFlags>) = match self {
            Command::Run(Run { subject, .. })
            | Command::Trace(Trace { subject, .. })
            | Command::Profile(Profile { subject }) => {
                (&subject.language.switches, vec![&subject.language, &subject.method, &subject.limits])
            }
            Command::Check(Check { language, method, .. })
            | Command::Show(Show { language, method, .. })
            | Command::Build(Build { language, method, .. }) => (&language.switches, vec![language, method]),
            Command::Translate(Translate { language, .. })
            | Command::Grammar(Grammar { language, .. })
            | Command::Study(Study { language, .. }) => (&language.switches, vec![language]),
            Command::Compare(Compare { language, limits, .. }) => {
                (&language.switches, vec![language, limits])
            }
            Command::Test(Test { language, method, limits, student, time_limit, .. }) => {
                config.time_limit = Some(*time_limit);
                (&language.switches, vec![language, method, limits, student])
            }
            Command::Grade(Grade { language, limits, time_limit, .. }) => {
                config.time_limit = Some(*time_limit);
                (&language.switches, vec![language, limits])
            }
            Command::Challenge(Challenge { language, student, time_limit, .. }) => {
                config.time_limit = Some(*time_limit);
                (&language.switches, vec![language, student])
            }
            Command::Extensions(Extensions { dialect, switches, .. }) => {
                config.dialect = Some(dialect.clone());
                (switches, vec![switches])
            }
            Command::Lab(Lab { switches, .. }) => (switches, vec![switches]),
            Command::Machines(_)
            | Command::Explain(_)
            | Command::Manual { .. }
            | Command::Examples { .. }
            | Command::Completions { .. } => return (config, false),
        };
        // A course file's `recovery` and `scheme` apply only to the commands that have the flags of `Method`.
        (config.recovery, config.scheme) = (Some(Recovery::default()), Some(Scheme::default()));
        groups.iter().for_each(|group| group.write_to(&mut config));
        (config, !switches.no_config)
    }

    /// Returns the value of `--grammar`.
    pub fn get_grammar_path(&self) -> Option<&Path> {
        match self {
            Command::Check(Check { grammar_flag, .. })
            | Command::Show(Show { grammar_flag, .. })
            | Command::Compare(Compare { grammar_flag, .. })
            | Command::Study(Study { grammar_flag, .. }) => grammar_flag.grammar.as_deref(),
            _ => None,
        }
    }
}

// One program to run.
#[derive(Args)]
pub struct RunFlags {
    /// The program, or - for standard input
    pub file: PathBuf,
    /// Read the program's input from this file, not from standard input
    #[arg(long, value_name = "FILE")]
    pub input: Option<PathBuf>,
    /// The seed that `randomize` uses [default: a new one for each `run`; none for `trace` and `profile`]
    #[arg(long, value_name = "N")]
    pub seed: Option<u32>,
    /// The form of the report
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
    #[command(flatten)]
    pub language: LanguageFlags,
    #[command(flatten)]
    pub method: StrategyFlags,
    #[command(flatten)]
    pub limits: LimitFlags,
}

#[derive(Args)]
pub struct Run {
    /// The execution engine
    #[arg(long, value_parser = enum_parser::<Engine>(), default_value_t)]
    pub engine: Engine,
    #[command(flatten)]
    pub subject: RunFlags,
}

#[derive(Args)]
pub struct Trace {
    /// What gets a row
    #[arg(long, value_parser = enum_parser::<Granularity>(), default_value_t)]
    pub by: Granularity,
    /// Draw the block marks, their links and the display whenever these change
    #[arg(long)]
    pub frames: bool,
    #[command(flatten)]
    pub subject: RunFlags,
}

#[derive(Args)]
pub struct Profile {
    #[command(flatten)]
    pub subject: RunFlags,
}

#[derive(Args)]
pub struct Check {
    /// The programs, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// The form of the report
    #[arg(long, value_enum, default_value_t)]
    pub format: CheckFormat,
    /// Print the repairs as a unified diff; implies --recovery repair
    #[arg(long, conflicts_with = "format")]
    pub diff: bool,
    #[command(flatten)]
    pub language: LanguageFlags,
    #[command(flatten)]
    pub grammar_flag: GrammarFlag,
    #[command(flatten)]
    pub method: StrategyFlags,
}

#[derive(Args)]
pub struct Show {
    pub view: Stage,
    /// The program, or - for standard input
    pub file: PathBuf,
    /// The form of the report
    #[arg(long, value_enum, default_value_t)]
    pub format: ShowFormat,
    #[command(flatten)]
    pub language: LanguageFlags,
    #[command(flatten)]
    pub grammar_flag: GrammarFlag,
    #[command(flatten)]
    pub method: StrategyFlags,
}

#[derive(Args)]
pub struct Compare {
    /// Several programs, or one: beside its translations, or under several strategies or schemes
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// What to show [default: errors for several strategies, code for several schemes or p-code, else summary]
    #[arg(long, value_parser = enum_parser::<View>())]
    pub view: Option<View>,
    /// The strategies, a column for each
    #[arg(long, value_parser = enum_parser::<Recovery>(), value_delimiter = ',', default_value = "fsys", value_name = "A,B,...")]
    pub recovery: Vec<Recovery>,
    /// The code schemes, a column for each
    #[arg(long, value_parser = enum_parser::<Scheme>(), value_delimiter = ',', default_value = "wirth", value_name = "A,B")]
    pub scheme: Vec<Scheme>,
    /// Read the input of all programs from this file, not from standard input
    #[arg(long, value_name = "FILE")]
    pub input: Option<PathBuf>,
    /// The width to fill [default: the terminal's, or COLUMNS, or 110]
    #[arg(long, value_name = "N")]
    pub width: Option<u16>,
    /// Also write a self-contained page
    #[arg(long, value_name = "OUT")]
    pub html: Option<PathBuf>,
    /// The form of the report
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
    #[command(flatten)]
    pub language: LanguageFlags,
    #[command(flatten)]
    pub grammar_flag: GrammarFlag,
    #[command(flatten)]
    pub limits: LimitFlags,
}

#[derive(Args)]
pub struct Translate {
    /// The program, or - for standard input
    pub file: PathBuf,
    /// The dialect to write it in
    #[arg(long = "to", value_name = "DIALECT", value_parser = target_parser(), ignore_case = true)]
    pub target: String,
    /// The form of the report
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
    #[command(flatten)]
    pub language: LanguageFlags,
}

#[derive(Args)]
pub struct Study {
    /// Correct programs, or directories of them
    #[arg(required = true, value_name = "FILE|DIR")]
    pub paths: Vec<PathBuf>,
    /// How many mutants to make in all; every other one also gives a pair
    #[arg(long, value_name = "N", default_value_t = 1000, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    pub mutants: u32,
    /// The same seed gives the same result
    #[arg(long, value_name = "S", default_value_t = 1)]
    pub seed: u64,
    /// The distribution of mutations
    #[arg(long, value_parser = enum_parser::<Model>(), default_value_t)]
    pub model: Model,
    /// Translate each program, and apply every mutation at the same location in all dialects
    #[arg(long)]
    pub paired: bool,
    /// The strategies to measure; only fsys by default if --paired
    #[arg(
        long,
        value_parser = enum_parser::<Recovery>(),
        value_delimiter = ',',
        default_value = list_strategies(),
        default_value_if("paired", "true", "fsys"),
        value_name = "A,B,..."
    )]
    pub recovery: Vec<Recovery>,
    /// Save the worst cascades, or the most telling cases, in this directory
    #[arg(long, value_name = "DIR")]
    pub cascades: Option<PathBuf>,
    /// Also write a self-contained page with charts
    #[arg(long, value_name = "OUT")]
    pub html: Option<PathBuf>,
    /// The form of the report
    #[arg(long, value_enum, default_value_t)]
    pub format: StudyFormat,
    #[command(flatten)]
    pub language: LanguageFlags,
    #[command(flatten)]
    pub grammar_flag: GrammarFlag,
}

#[derive(Args)]
pub struct Grammar {
    /// A dialect, or a file in EBNF or BNF, or - for standard input
    #[arg(value_name = "DIALECT|FILE.ebnf")]
    pub subject: PathBuf,
    /// Set each rule's FOLLOW beside the fsys that it receives in these programs
    #[arg(value_name = "PROGRAM")]
    pub programs: Vec<PathBuf>,
    /// Also write a self-contained page of syntax diagrams
    #[arg(long, value_name = "OUT")]
    pub html: Option<PathBuf>,
    /// The form of the report
    #[arg(long, value_enum, default_value_t)]
    pub format: GrammarFormat,
    #[command(flatten)]
    pub language: LanguageFlags,
}

#[derive(Args)]
pub struct Build {
    /// The program, or - for standard input
    pub file: PathBuf,
    /// The form of the code
    #[arg(long, value_enum)]
    pub to: Target,
    #[command(flatten)]
    pub language: LanguageFlags,
    #[command(flatten)]
    pub method: StrategyFlags,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Target {
    /// Instructions of the Pascal-S machine, with labels, names and types
    Orders,
    /// PL/0's p-code, for the machine that --machine names, or else for `textbook`
    Pcode,
}

#[derive(Args)]
pub struct Machines {
    /// A preset, or a description to check and print in full
    #[arg(value_name = "NAME|FILE.toml", value_parser = parse_machine)]
    pub name: Option<PcodeMachine>,
    /// The form of the report
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
}

#[derive(Args)]
pub struct Extensions {
    #[arg(value_parser = language_parser(), ignore_case = true)]
    pub dialect: String,
    /// The form of the report
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
    #[command(flatten)]
    switches: ExtensionFlags,
}

#[derive(Args)]
pub struct Lab {
    /// The port on 127.0.0.1; 0 takes any that is free
    #[arg(long, value_name = "N", default_value_t = 8975)]
    pub port: u16,
    #[command(flatten)]
    switches: ExtensionFlags,
}

#[derive(Args)]
pub struct Explain {
    #[arg(value_parser = explained_language_parser(), ignore_case = true)]
    pub dialect: String,
    /// An error's number or the original's words; without it, all are listed
    pub code: Option<String>,
    /// The form of the report
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Stage {
    /// What the scanner reads
    Tokens,
    /// The concrete parse tree, with what was skipped
    Tree,
    /// The tables of names, blocks and arrays
    Tables,
    /// The instructions of the Pascal-S machine
    Code,
    /// PL/0's textbook code
    Pcode,
    /// What the parser knew and skipped at each error
    Recovery,
}

macro_rules! formats {
    ($($name:ident: $($other:ident),*;)*) => {$(
        #[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
        pub enum $name {
            #[default]
            Text,
            $($other),*
        }
    )*};
}

formats! {
    Format: Json;
    CheckFormat: Listing, Json;
    GrammarFormat: Json, Ebnf;
    ShowFormat: Json, Dot;
    StudyFormat: Json, Csv;
    TestFormat: Json, Csv, Junit;
}
