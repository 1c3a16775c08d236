//! Tally: a fourth dialect, with braces and its own key words, written on wirthlab's public API alone.
//!
//! `cargo run --example tally -- run examples/tally/gcd.tally`

mod expression;
mod lexicon;
mod problems;
mod statement;

use std::process::ExitCode;

use wirthlab::kit::{Compiler, Dialect, Policy, Problem, Profile, ScannerSpec, Sym, Translation};

fn main() -> ExitCode {
    wirthlab::command_line(&[wirthlab::dialects::ALL, &[&Tally]].concat())
}

struct Tally;

impl Dialect for Tally {
    fn name(&self) -> &'static str {
        "tally"
    }

    fn extension(&self) -> &'static str {
        "tally"
    }

    fn scanner(&self, _: Profile) -> &'static ScannerSpec {
        &lexicon::SCANNER
    }

    fn policy(&self, _: Profile) -> Policy {
        Policy { statement_ends: Sym::Semicolon | Sym::RightBrace, ..Policy::MODERN }
    }

    fn problems(&self) -> &'static [&'static Problem] {
        problems::ALL
    }

    fn translate(&self, mut c: Compiler<'_>) -> Translation {
        statement::program(&mut c);
        c.finish()
    }
}
