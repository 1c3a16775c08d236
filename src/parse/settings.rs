//! How the parser reports errors and what it does after one. The dialect and the recovery strategy decide that.

use enumset::enum_set;

use crate::diagnostic::{Problem, common};
use crate::scan::{Sym, TokenSet};

/// A dialect's policy, and what a recovery strategy adds to it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    pub policy: Policy,
    pub reaction: Reaction,
    /// Whether errors are suppressed from a syntax error until a token is consumed, whatever the policy.
    pub waits_for_progress: bool,
}

/// The engine's own action after it has reported an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reaction {
    /// None: the rule that found the error continues.
    LeaveToRules,
    /// After a syntax error, it skips to one of these symbols.
    SkipTo(TokenSet),
    /// It reads no further.
    Stop,
}

/// A dialect's settings for the parser engine. Start from [`Policy::MODERN`].
#[derive(Clone, Copy, Debug)]
pub struct Policy {
    /// Whether to reproduce the original compiler's diagnostics exactly, with its cascading errors and recovery quirks.
    pub is_original: bool,
    /// Whether a file without tokens can be a valid program.
    pub may_be_empty: bool,
    /// Which errors are suppressed as probable cascading errors.
    pub suppression: Suppression,
    /// Reported for a character that starts no token, which is then skipped. With `None` the rules see it.
    pub stray_character: Option<&'static Problem>,
    /// Reported for a number out of range.
    pub number_too_large: &'static Problem,
    /// Reported for a malformed character or string literal.
    pub malformed_text: &'static Problem,
    /// Reported for an invalid directive.
    pub unknown_directive: &'static Problem,
    /// Whether reading the end of the file stops the compiler at once, as in the originals.
    pub end_is_fatal: bool,
    /// Whether each skip ends with a note that shows how far it went.
    pub note_skips: bool,
    /// The symbols that end a statement or a declaration, for a strategy that skips whole ones.
    pub statement_ends: TokenSet,
}

impl Policy {
    /// The settings of the default profile.
    pub const MODERN: Policy = Policy {
        is_original: false,
        may_be_empty: false,
        suppression: Suppression::UntilProgress,
        stray_character: Some(common::STRAY_CHARACTER),
        number_too_large: common::NUMBER_TOO_LARGE,
        malformed_text: common::MALFORMED_TEXT,
        unknown_directive: common::STRAY_CHARACTER,
        end_is_fatal: false,
        note_skips: false,
        statement_ends: enum_set!(Sym::Semicolon | Sym::End | Sym::Until),
    };
}

/// Which errors are suppressed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Suppression {
    /// None.
    Never,
    /// Those whose mark would be within this many columns of the last, where a listing has no room for it.
    WithinColumns(u32),
    /// Syntax errors until the rules have consumed a token, and type errors in a statement with a syntax error.
    UntilProgress,
}
