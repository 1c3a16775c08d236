//! Token kinds, which each dialect spells in its own way.

use enumset::{EnumSet, EnumSetType, enum_set};

/// A set of symbols, such as a rule's `fsys`.
pub type TokenSet = EnumSet<Sym>;

/// The kind of a token. A dialect's [`ScannerSpec`](super::ScannerSpec) says which it uses and how they are spelt.
///
/// For a keyword or operator that has no counterpart here, a dialect names one of the spare symbols: `const LET: Sym =
/// Sym::Own1;`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, EnumSetType, strum::IntoStaticStr)]
#[enumset(repr = "u128", no_super_impls)]
#[strum(serialize_all = "kebab-case")]
#[allow(missing_docs, reason = "each name says what it is")]
#[non_exhaustive]
#[rustfmt::skip]
pub enum Sym {
    Ident, Integer, Real, Char, Text,
    Plus, Minus, Times, Slash, Div, Mod, And, Or, Not, Odd,
    Equal, NotEqual, Less, LessEqual, Greater, GreaterEqual, In,
    LeftParen, RightParen, LeftBracket, RightBracket, LeftBrace, RightBrace,
    Comma, Semicolon, Colon, Period, Range, Arrow, At,
    Becomes, PlusBecomes, MinusBecomes, TimesBecomes, SlashBecomes,
    Program, Label, Const, Type, Var, Procedure, Function, Array, Record, Set, Packed,
    Begin, If, Case, Repeat, While, For, With, Goto, Call, Read, Write, Writeln, Query, Bang,
    End, Then, Else, Otherwise, Until, Of, Do, To, Downto,
    Own1, Own2, Own3, Own4, Own5, Own6, Own7, Own8, Own9, Own10, Own11, Own12, Own13,
    Own14, Own15, Own16, Own17, Own18, Own19, Own20, Own21, Own22, Own23, Own24, Own25, Own26,
    Own27, Own28, Own29, Own30, Own31, Own32, Own33, Own34, Own35, Own36, Own37, Own38, Own39,
    Own40, Own41, Own42, Own43, Own44, Own45, Own46, Own47, Own48, Own49, Own50, Own51, Own52,
    /// A character that starts no token.
    Stray,
    EndOfFile,
}

impl Sym {
    /// The six comparisons.
    pub const RELATIONS: TokenSet =
        enum_set!(Sym::Equal | Sym::NotEqual | Sym::Less | Sym::LessEqual | Sym::Greater | Sym::GreaterEqual);

    /// `+` and `-`.
    pub const SIGNS: TokenSet = enum_set!(Sym::Plus | Sym::Minus);

    /// `+=`, `-=`, `*=` and `/=`.
    pub const UPDATES: TokenSet =
        enum_set!(Sym::PlusBecomes | Sym::MinusBecomes | Sym::TimesBecomes | Sym::SlashBecomes);

    /// The symbols that precede a single statement.
    pub(crate) const BEFORE_BODY: TokenSet = enum_set!(Sym::Then | Sym::Else | Sym::Do);

    /// What follows the name at the start of an assignment or a call.
    pub(crate) const AFTER_LEADING_NAME: TokenSet = enum_set!(
        Sym::Becomes
            | Sym::Arrow
            | Sym::LeftParen
            | Sym::LeftBracket
            | Sym::Period
            | Sym::Semicolon
            | Sym::End
    );

    /// Whether it is a spare symbol, whose meaning the dialect defines.
    pub fn is_spare(self) -> bool {
        (Sym::Own1..=Sym::Own52).contains(&self)
    }

    /// The operator within one of the [`Sym::UPDATES`].
    pub fn operator_of_update(self) -> Sym {
        match self {
            Sym::PlusBecomes => Sym::Plus,
            Sym::MinusBecomes => Sym::Minus,
            Sym::TimesBecomes => Sym::Times,
            _ => Sym::Slash,
        }
    }
}
