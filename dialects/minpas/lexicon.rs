//! The keywords and operators of MINPAS, and the token sets that the rules use.

use crate::kit::{
    LetterCase, Numbers, Quotes, ScannerSpec, Sym, TokenSet, Whitespace, enum_set, enum_set_union,
};

pub const MODERN: ScannerSpec = ScannerSpec {
    foreign_operators: &[("==", Sym::Equal), ("!=", Sym::NotEqual), ("&&", Sym::And), ("||", Sym::Or)],
    comments: &[("(*", "*)"), ("{", "}")],
    letter_case: LetterCase::Ignored,
    significant_characters: usize::MAX,
    whitespace: Whitespace::Unicode,
    numbers: Numbers::INTEGERS,
    ..CLASSIC
};

#[rustfmt::skip]
pub const CLASSIC: ScannerSpec = ScannerSpec {
    keywords: &[
        ("AND", Sym::And), ("BEGIN", Sym::Begin), ("DO", Sym::Do), ("ELSE", Sym::Else), ("END", Sym::End),
        ("FUNCTION", Sym::Function), ("IF", Sym::If), ("MOD", Sym::Mod), ("NOT", Sym::Not), ("OR", Sym::Or),
        ("PROCEDURE", Sym::Procedure), ("PROGRAM", Sym::Program), ("THEN", Sym::Then), ("VAR", Sym::Var),
        ("WHILE", Sym::While),
    ],
    operators: &[
        ("+", Sym::Plus), ("-", Sym::Minus), ("*", Sym::Times), ("/", Sym::Slash),
        ("=", Sym::Equal), ("<>", Sym::NotEqual), ("<", Sym::Less), ("<=", Sym::LessEqual),
        (">", Sym::Greater), (">=", Sym::GreaterEqual), ("(", Sym::LeftParen), (")", Sym::RightParen),
        (",", Sym::Comma), (";", Sym::Semicolon), (":", Sym::Colon), (".", Sym::Period), (":=", Sym::Becomes),
    ],
    comments: &[("(*", "*)")],
    directive: Some("%LISTING"),
    letter_case: LetterCase::Significant,
    significant_characters: 16,
    whitespace: Whitespace::Control,
    numbers: Numbers { signed: true, ..Numbers::INTEGERS },
    quotes: Quotes::Character,
    ..ScannerSpec::PLAIN
};

pub const NOTHING: TokenSet = TokenSet::empty();
pub const ROUTINE_FIRST: TokenSet = enum_set!(Sym::Procedure | Sym::Function);
pub const STATEMENT_FIRST: TokenSet = enum_set!(Sym::Begin | Sym::If | Sym::While);
pub const FACTOR_FIRST: TokenSet =
    enum_set!(Sym::Ident | Sym::Integer | Sym::Char | Sym::Not | Sym::LeftParen);
pub const ADDING_OPERATORS: TokenSet = enum_set_union!(Sym::SIGNS, Sym::Or);
pub const MULTIPLYING_OPERATORS: TokenSet = enum_set!(Sym::Times | Sym::Slash | Sym::Mod | Sym::And);
pub const ARGUMENT_END: TokenSet = enum_set!(Sym::Comma | Sym::RightParen);
pub const DECLARED_NAME_FOLLOW: TokenSet = enum_set!(Sym::Comma | Sym::Colon | Sym::Ident);
