//! The language features that the program generator may use in a dialect.

use enumset::{EnumSet, EnumSetType};

use super::{Extension, Options, Profile};

/// A dialect's features beyond PL/0's integers, constants, nested procedures, `if` and `while`.
///
/// Keywords, comments and the largest literal come from its scanner. Start from [`GeneratorFeatures::MINIMAL`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct GeneratorFeatures {
    /// Its additional constructs.
    pub constructs: Constructs,
    /// The first line of a program.
    pub heading: &'static str,
    /// Templates of statements that read the variable `{}`. The first also accepts a list.
    pub reads: &'static [&'static str],
    /// Templates of statements that write the integer `{}` and a newline. The first also accepts a list.
    pub writes: &'static [&'static str],
    /// The spellings of "not equal".
    pub not_equal: &'static [&'static str],
}

impl GeneratorFeatures {
    /// The features of the textbook's PL/0.
    pub const MINIMAL: GeneratorFeatures = GeneratorFeatures {
        constructs: EnumSet::empty(),
        heading: "",
        reads: &["read({})"],
        writes: &["write({})"],
        not_equal: &["#"],
    };

    /// Adds the construct of each enabled extension. Options that disable all extensions and then enable some describe
    /// an extended original compiler, so they do not get [`Construct::Spellings`].
    pub fn with_extensions(
        mut self,
        constructs: &[(&Extension, Construct)],
        options: &Options,
    ) -> GeneratorFeatures {
        let chosen = constructs.iter().filter(|(extension, _)| options.has(extension));
        self.constructs.extend(chosen.map(|&(_, construct)| construct));
        if options.profile == Profile::Default && options.get_switch(Options::ALL) != Some(false) {
            self.constructs |= Construct::Spellings;
        }
        self
    }
}

/// A set of constructs.
pub type Constructs = EnumSet<Construct>;

/// An optional language construct. Most belong to an extension, and are named after it.
#[derive(Debug, EnumSetType, strum::EnumString)]
#[strum(serialize_all = "kebab-case")]
#[allow(missing_docs, reason = "`wirthlab extensions` says what each is")]
#[non_exhaustive]
#[rustfmt::skip]
pub enum Construct {
    /// Pascal's types and declarations, with the standard functions.
    Types,
    /// Comments, upper case and alternative operators, as far as the default profile's scanner accepts them.
    Spellings,
    Else, Elif, Case, CaseElse, Repeat, DoWhile, For, ForStep, CFor, Break, Continue, Exit, Skip,
    CompoundAssignment, Increment, IncDec,
    Parameters, VarParameters, Functions, Return, ValueCalls, Forward, AnyOrder,
    Arrays, #[strum(serialize = "char")] Characters, Strings, Print, Readln,
    LogicalOperators, ParenthesisedConditions, #[strum(serialize = "remainder")] Percent, Mod, InnerSigns, SignedConstants,
    OpenHeading, OpenRoutine, SemicolonBeforeElse, FinalSemicolon, BareCalls, CallTransput, HashComments,
}
