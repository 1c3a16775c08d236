//! Tally's words and signs.

use wirthlab::kit::{LetterCase, ScannerSpec, Sym, TokenSet, enum_set, enum_set_union};

// Words that no Pascal has take spare symbols.
pub const LET: Sym = Sym::Own1;
pub const SAY: Sym = Sym::Own2;
pub const ASK: Sym = Sym::Own3;
pub const GIVE: Sym = Sym::Own4;

#[rustfmt::skip]
pub const SCANNER: ScannerSpec = ScannerSpec {
    keywords: &[
        ("let", LET), ("say", SAY), ("ask", ASK), ("give", GIVE),
        ("fun", Sym::Function), ("when", Sym::If), ("otherwise", Sym::Else), ("loop", Sym::While),
    ],
    operators: &[
        ("+", Sym::Plus), ("-", Sym::Minus), ("*", Sym::Times), ("/", Sym::Slash), ("%", Sym::Mod),
        ("==", Sym::Equal), ("!=", Sym::NotEqual), ("<", Sym::Less), ("<=", Sym::LessEqual),
        (">", Sym::Greater), (">=", Sym::GreaterEqual), ("=", Sym::Becomes), (",", Sym::Comma), (";", Sym::Semicolon),
        ("(", Sym::LeftParen), (")", Sym::RightParen), ("{", Sym::LeftBrace), ("}", Sym::RightBrace),
    ],
    comments: &[("#", "\n")],
    letter_case: LetterCase::Significant,
    ..ScannerSpec::PLAIN
};

/// A name starts a statement too, but says too little to resume at.
pub const STATEMENT_FIRST: TokenSet = enum_set_union!(LET, SAY, GIVE, Sym::If, Sym::While);
pub const OPERAND_FIRST: TokenSet =
    enum_set_union!(ASK, Sym::Ident, Sym::Integer, Sym::LeftParen, Sym::Minus);
pub const PRODUCT_OPERATORS: TokenSet = enum_set!(Sym::Times | Sym::Slash | Sym::Mod);
