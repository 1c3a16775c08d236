//! The groups of flags that several commands have.

use std::path::PathBuf;

use clap::Args;

use crate::cli::values::{enum_parser, language_parser, parse_machine, parse_store_size};
use crate::code::pcode::PcodeMachine;
use crate::config::{CourseConfig, MachineSetting};
use crate::kit::{Recovery, Scheme};
use crate::source::Encoding;

// How to read and compile a program.
#[derive(Args)]
#[command(next_help_heading = "Language")]
pub struct LanguageFlags {
    /// Be the original compiler, with its language, messages and quirks
    #[arg(long, conflicts_with = "with")]
    pub classic: bool,
    #[command(flatten)]
    pub switches: ExtensionFlags,
    /// The dialect, if the file's name and text should not decide
    #[arg(long, value_parser = language_parser(), ignore_case = true)]
    pub dialect: Option<String>,
    /// The source's encoding, such as gbk, windows-1251 or cp850, if it should not be guessed
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<Encoding>,
    /// The machine for p-code: a preset or a description [default: the presets, if they agree on the code]
    #[arg(long, value_name = "NAME|FILE.toml", value_parser = parse_machine)]
    pub machine: Option<PcodeMachine>,
    /// Whether `and` and `or` skip their right operand when the left one decides [default: true; false with --classic]
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    pub short_circuit: Option<bool>,
    /// Give no warnings
    #[arg(long)]
    pub no_warnings: bool,
    /// The size of the machine's memory, in cells [default: 32000000; 4000000 with --classic; 16000000 for test and grade]
    #[arg(long, value_name = "CELLS", value_parser = parse_store_size)]
    pub stack: Option<u64>,
}

#[derive(Args)]
#[command(next_help_heading = "Language")]
pub struct GrammarFlag {
    /// Check only syntax, by the grammar in this file or by that of this dialect
    #[arg(long, value_name = "FILE.ebnf|DIALECT", conflicts_with = "dialect")]
    pub grammar: Option<PathBuf>,
}

// Which extensions are on.
#[derive(Args)]
#[command(next_help_heading = "Language")]
pub struct ExtensionFlags {
    /// Enable these extensions, or `all`; `wirthlab extensions` lists them
    #[arg(long, value_delimiter = ',', value_name = "A,B,...")]
    pub with: Vec<String>,
    /// Disable these extensions, or `all`
    #[arg(long, value_delimiter = ',', value_name = "A,B,...")]
    pub without: Vec<String>,
    /// Take no defaults from a wirthlab.toml in this directory or above it
    #[arg(long)]
    pub no_config: bool,
}

// The choices of which `compare` takes several.
#[derive(Args)]
#[command(next_help_heading = "Language")]
pub struct StrategyFlags {
    /// What to do after an error [default: fsys]
    #[arg(long, value_parser = enum_parser::<Recovery>())]
    pub recovery: Option<Recovery>,
    /// How to compile Pascal-S's statements [default: wirth]
    #[arg(long, value_parser = enum_parser::<Scheme>())]
    pub scheme: Option<Scheme>,
}

#[derive(Args)]
#[command(next_help_heading = "Running")]
pub struct LimitFlags {
    /// Halt after this many instructions [default: none; 10000000000 for compare; for test and grade, 1000000000 for each second of the time limit]
    #[arg(long, value_name = "N")]
    pub max_steps: Option<u64>,
    /// Halt after this many lines of output; Wirth's limit was 200
    #[arg(long, value_name = "N")]
    pub line_limit: Option<u64>,
    /// Halt at an output line longer than this; Wirth's limit was 136
    #[arg(long, value_name = "N")]
    pub line_width: Option<u32>,
}

/// A group of flags that belongs to the command line's layer of settings.
pub trait ConfigFlags {
    fn write_to(&self, config: &mut CourseConfig);
}

impl ConfigFlags for LanguageFlags {
    fn write_to(&self, config: &mut CourseConfig) {
        config.classic = self.classic.then_some(true);
        config.dialect = self.dialect.clone();
        config.encoding = self.encoding;
        config.machine = self.machine.clone().map(MachineSetting::Loaded);
        config.short_circuit = self.short_circuit;
        config.warnings = self.no_warnings.then_some(false);
        config.stack = self.stack;
        self.switches.write_to(config);
    }
}

impl ConfigFlags for ExtensionFlags {
    fn write_to(&self, config: &mut CourseConfig) {
        (config.with, config.without) = (self.with.clone(), self.without.clone());
    }
}

impl ConfigFlags for StrategyFlags {
    fn write_to(&self, config: &mut CourseConfig) {
        (config.recovery, config.scheme) = (self.recovery, self.scheme);
    }
}

impl ConfigFlags for LimitFlags {
    fn write_to(&self, config: &mut CourseConfig) {
        config.max_steps = self.max_steps;
        config.line_limit = self.line_limit;
        config.line_width = self.line_width;
    }
}
