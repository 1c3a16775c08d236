//! MINPAS, after Manfred von Thun. He published its checks; the code generator is ours.
//!
//! His rules start in `program`. They reach the constructs in `extensions` only through `hooks`.

mod calls;
mod expression;
mod extensions;
mod lexicon;
mod listing;
mod names;
mod problems;
mod program;
mod quirks;
mod stale;
mod statement;
mod subset;
mod writer;

use crate::kit::ast::Writer;
use crate::kit::{
    self, Conventions, Dialect, Extension, Extent, Listing, Policy, Problem, Profile, ScannerSpec,
    Suppression, Translation,
};

type Compiler<'a> = kit::Compiler<'a, State>;

#[derive(Default)]
struct State {
    /// Which of the two files the heading has named.
    has_input: bool,
    has_output: bool,
    stale: stale::StaleState,
    signatures: stale::Signatures,
}

pub struct Minpas;

impl Dialect for Minpas {
    fn name(&self) -> &'static str {
        "minpas"
    }

    fn title(&self) -> &'static str {
        "MINPAS"
    }

    fn extension(&self) -> &'static str {
        "minpas"
    }

    fn scanner(&self, profile: Profile) -> &'static ScannerSpec {
        match profile {
            Profile::Default => &lexicon::MODERN,
            Profile::Classic => &lexicon::CLASSIC,
        }
    }

    fn extensions(&self) -> &'static [&'static Extension] {
        &[extensions::negation::NEGATION]
    }

    fn policy(&self, profile: Profile) -> Policy {
        match profile {
            Profile::Default => Policy::MODERN,
            Profile::Classic => Policy {
                is_original: true,
                suppression: Suppression::Never,
                stray_character: None,
                number_too_large: problems::NUMBER_TOO_LARGE,
                unknown_directive: problems::UNKNOWN_DIRECTIVE,
                end_is_fatal: true,
                note_skips: true,
                ..Policy::MODERN
            },
        }
    }

    fn conventions(&self, profile: Profile) -> Conventions {
        profile.into()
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
        _: &Problem,
        words: [&str; 5],
    ) -> Option<(String, Extent)> {
        subset::find_unsupported_feature(words)
    }

    fn grammar(&self) -> Option<&'static str> {
        Some(include_str!("grammar.ebnf"))
    }

    fn writer(&self) -> Option<&'static dyn Writer> {
        Some(&Minpas)
    }

    fn translate(&self, compiler: kit::Compiler<'_>) -> Translation {
        let mut c = compiler.with_state(State::default());
        program::program(&mut c);
        c.finish()
    }

    fn write_listing(&self, listing: &Listing<'_>) -> String {
        listing::write(listing)
    }
}
