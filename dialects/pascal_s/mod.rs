//! Pascal-S, after Niklaus Wirth, "Pascal-S: A Subset and its Implementation" (1975).
//!
//! The rules start in `program`. Those that he did not have are in `extensions`.

mod assignment;
mod calls;
mod case;
mod constants;
mod declarations;
mod directives;
mod expression;
mod extensions;
mod factor;
mod functions;
mod lexicon;
mod listing;
mod loops;
mod problems;
mod procedures;
mod program;
mod quirks;
mod routines;
mod sets;
mod spellings;
mod standard;
mod statement;
mod subset;
mod types;
mod variables;
mod writer;

use crate::kit::ast::Writer;
use crate::kit::{
    self, Construct, Conventions, Dialect, Extension, Extent, GeneratorFeatures, Listing, Options, Policy,
    Problem, Profile, ScannerSpec, Suppression, Translation,
};

type Compiler<'a> = kit::Compiler<'a, State>;

#[derive(Default)]
struct State {
    /// Whether the heading has named `input`, or its absence has been reported.
    has_input: bool,
    extensions: extensions::State,
}

pub struct PascalS;

impl Dialect for PascalS {
    fn name(&self) -> &'static str {
        "pascal-s"
    }

    fn title(&self) -> &'static str {
        "Pascal-S"
    }

    fn extension(&self) -> &'static str {
        "pas"
    }

    fn scanner(&self, profile: Profile) -> &'static ScannerSpec {
        match profile {
            Profile::Default => &ScannerSpec {
                readers: &[extensions::character_codes::READER, extensions::hexadecimal::READER],
                ..lexicon::MODERN
            },
            Profile::Classic => &lexicon::CLASSIC,
        }
    }

    fn policy(&self, profile: Profile) -> Policy {
        let modern = Policy {
            stray_character: Some(problems::STRAY_CHARACTER),
            number_too_large: problems::NUMBER_TOO_LARGE,
            malformed_text: problems::MALFORMED_STRING,
            unknown_directive: problems::INVALID_DIRECTIVE,
            ..Policy::MODERN
        };
        match profile {
            Profile::Default => modern,
            Profile::Classic => Policy {
                is_original: true,
                suppression: Suppression::WithinColumns(3),
                end_is_fatal: true,
                ..modern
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

    fn extensions(&self) -> &'static [&'static Extension] {
        extensions::ALL
    }

    fn generator_features(&self, options: &Options) -> Option<GeneratorFeatures> {
        use Construct::*;
        let mut features = GeneratorFeatures::MINIMAL.with_extensions(extensions::GENERATED, options);
        features.constructs |= Types | Else | Case | Repeat | For | Mod | SignedConstants;
        features.constructs |= Parameters | VarParameters | Functions;
        features.heading = "program test(input, output);";
        (features.reads, features.writes) = (&["read({})", "readln({})"], &["writeln({})"]);
        features.not_equal = &["<>"];
        Some(features)
    }

    fn grammar(&self) -> Option<&'static str> {
        Some(include_str!("grammar.ebnf"))
    }

    fn writer(&self) -> Option<&'static dyn Writer> {
        Some(&PascalS)
    }

    fn translate(&self, compiler: kit::Compiler<'_>) -> Translation {
        let mut c = compiler.with_state(State::default());
        program::program(&mut c);
        c.finish()
    }

    fn write_listing(&self, listing: &Listing<'_>) -> String {
        listing::write(listing)
    }

    fn find_unsupported_feature(
        &self,
        profile: Profile,
        problem: &Problem,
        words: [&str; 5],
    ) -> Option<(String, Extent)> {
        subset::find_unsupported_feature(profile, problem, words)
    }
}
