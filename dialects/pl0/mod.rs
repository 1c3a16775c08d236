//! PL/0, after Niklaus Wirth, "Algorithms + Data Structures = Programs" (1976), with `read` and `write`.
//!
//! His rules are in `block`, `statement`, `expression` and `io`, and they compile every construct of his language. All
//! that the default profile adds is in `extensions`, which the rules reach only through calls of `hooks`. Those calls
//! do nothing for a plain program, so a first reading can skip them.

mod block;
mod expression;
mod extensions;
mod io;
mod lexicon;
mod likeness;
mod pcode;
mod problems;
mod quirks;
mod statement;
mod subset;
mod writer;

use std::fmt::Write;

use crate::kit::ast::Writer;
use crate::kit::{
    self, Dialect, Extension, Extent, GeneratorFeatures, Likeness, Listing, Options, Policy, Problem,
    Profile, ScannerSpec, Suppression, Sym, Translation,
};

type Compiler<'a> = kit::Compiler<'a, State>;

#[derive(Default)]
struct State {
    pcode: pcode::State,
    extensions: extensions::State,
}

pub struct Pl0;

impl Dialect for Pl0 {
    fn name(&self) -> &'static str {
        "pl0"
    }

    fn title(&self) -> &'static str {
        "PL/0"
    }

    fn extension(&self) -> &'static str {
        "pl0"
    }

    fn borrowed_extension(&self) -> Option<&'static str> {
        Some("pas")
    }

    fn likeness(&self, tokens: &[(Sym, &str)]) -> Likeness {
        likeness::likeness(tokens)
    }

    fn scanner(&self, profile: Profile) -> &'static ScannerSpec {
        match profile {
            Profile::Default => {
                &ScannerSpec { readers: &[extensions::hash_comments::READER], ..lexicon::MODERN }
            }
            Profile::Classic => &lexicon::CLASSIC,
        }
    }

    fn policy(&self, profile: Profile) -> Policy {
        let modern = Policy { number_too_large: problems::TOO_MANY_DIGITS, ..Policy::MODERN };
        match profile {
            Profile::Default => modern,
            Profile::Classic => Policy {
                is_original: true,
                suppression: Suppression::Never,
                stray_character: None,
                end_is_fatal: true,
                ..modern
            },
        }
    }

    fn problems(&self) -> &'static [&'static Problem] {
        problems::ALL
    }

    fn explanations(&self) -> &'static str {
        include_str!("explanations.md")
    }

    fn find_unsupported_feature(
        &self,
        _: Profile,
        problem: &Problem,
        words: [&str; 5],
    ) -> Option<(String, Extent)> {
        subset::find_unsupported_feature(problem, words)
    }

    fn extensions(&self) -> &'static [&'static Extension] {
        extensions::ALL
    }

    fn generator_features(&self, options: &Options) -> Option<GeneratorFeatures> {
        Some(extensions::generator_features::generator_features(options))
    }

    fn grammar(&self) -> Option<&'static str> {
        Some(include_str!("grammar.ebnf"))
    }

    fn writer(&self) -> Option<&'static dyn Writer> {
        Some(&Pl0)
    }

    fn translate(&self, compiler: kit::Compiler<'_>) -> Translation {
        let mut c = compiler.with_state(State::default());
        c.mirror_orders(pcode::mirror);
        block::program(&mut c);
        c.finish()
    }

    /// The p-code counter and the line, then a row for each error.
    fn write_listing(&self, listing: &Listing<'_>) -> String {
        let mut out = String::new();
        for line in &listing.lines {
            _ = writeln!(out, "{:4} {}", line.address, line.text);
            for mark in &line.marks {
                _ = writeln!(
                    out,
                    "****{}!{:2}",
                    " ".repeat(mark.column.max(1)),
                    mark.diagnostic.problem.code
                );
            }
        }
        out + if listing.incomplete { "Program incomplete\n" } else { "" }
    }
}
