//! The keywords and operators of PL/0, and the token sets that the rules use.

use crate::kit::{
    LetterCase, Numbers, Quotes, ScannerSpec, Sym, TokenSet, Whitespace, enum_set, enum_set_union,
};

#[rustfmt::skip]
pub const MODERN: ScannerSpec = ScannerSpec {
    keywords: KEYWORDS,
    soft_keywords: &[
        ("program", Sym::Program), ("else", Sym::Else), ("repeat", Sym::Repeat), ("until", Sym::Until),
        ("for", Sym::For), ("to", Sym::To), ("downto", Sym::Downto), ("writeln", Sym::Writeln),
        ("function", Sym::Function), ("forward", FORWARD), ("array", Sym::Array), ("of", Sym::Of), ("char", CHAR),
        ("return", RETURN), ("elif", ELIF), ("case", Sym::Case), ("step", STEP), ("break", BREAK), ("skip", SKIP),
        ("print", PRINT), ("readln", READLN), ("and", Sym::And), ("or", Sym::Or), ("not", Sym::Not), ("mod", Sym::Mod),
    ],
    operators: OPERATORS,
    foreign_operators: &[("==", Sym::Equal)],
    comments: &[("{", "}"), ("(*", "*)"), ("/*", "*/"), ("//", "\n")],
    quotes: Quotes::SingleOrDouble,
    ..ScannerSpec::PLAIN
};

pub const CLASSIC: ScannerSpec = ScannerSpec {
    keywords: KEYWORDS,
    operators: OPERATORS.split_at(CLASSIC_OPERATORS).0,
    letter_case: LetterCase::LowerOnly,
    significant_characters: 10,
    underscores: false,
    whitespace: Whitespace::Plain,
    numbers: Numbers { digits: 14, ..Numbers::INTEGERS },
    ..ScannerSpec::PLAIN
};

#[rustfmt::skip]
const KEYWORDS: &[(&str, Sym)] = &[
    ("begin", Sym::Begin), ("call", Sym::Call), ("const", Sym::Const), ("do", Sym::Do), ("end", Sym::End),
    ("if", Sym::If), ("odd", Sym::Odd), ("procedure", Sym::Procedure), ("read", Sym::Read), ("then", Sym::Then),
    ("var", Sym::Var), ("while", Sym::While), ("write", Sym::Write),
];

/// The number of leading [`OPERATORS`] that the original has.
const CLASSIC_OPERATORS: usize = 16;

#[rustfmt::skip]
const OPERATORS: &[(&str, Sym)] = &[
    ("+", Sym::Plus), ("-", Sym::Minus), ("*", Sym::Times), ("/", Sym::Slash),
    ("=", Sym::Equal), ("#", Sym::NotEqual), ("<", Sym::Less), ("<=", Sym::LessEqual),
    (">", Sym::Greater), (">=", Sym::GreaterEqual), ("(", Sym::LeftParen), (")", Sym::RightParen),
    (",", Sym::Comma), (";", Sym::Semicolon), (".", Sym::Period), (":=", Sym::Becomes),
    ("<>", Sym::NotEqual), ("!=", Sym::NotEqual), ("%", Sym::Mod), ("?", Sym::Query), ("!", Sym::Bang), (":", Sym::Colon),
    ("[", Sym::LeftBracket), ("]", Sym::RightBracket), ("..", Sym::Range), ("&&", Sym::And), ("||", Sym::Or),
    ("+=", Sym::PlusBecomes), ("-=", Sym::MinusBecomes), ("*=", Sym::TimesBecomes), ("/=", Sym::SlashBecomes),
];

pub const FORWARD: Sym = Sym::Own1;
pub const CHAR: Sym = Sym::Own2;
pub const RETURN: Sym = Sym::Own3;
pub const ELIF: Sym = Sym::Own4;
pub const STEP: Sym = Sym::Own5;
pub const BREAK: Sym = Sym::Own6;
pub const SKIP: Sym = Sym::Own7;
pub const PRINT: Sym = Sym::Own8;
pub const READLN: Sym = Sym::Own9;

pub const NOTHING: TokenSet = TokenSet::empty();
pub const DECLARATION_FIRST: TokenSet = enum_set!(Sym::Const | Sym::Var | Sym::Procedure);
pub const FACTOR_FIRST: TokenSet = enum_set!(Sym::Ident | Sym::Integer | Sym::LeftParen);
pub const MULTIPLYING_OPERATORS: TokenSet = enum_set!(Sym::Times | Sym::Slash | Sym::Mod);
pub const ARGUMENT_END: TokenSet = enum_set!(Sym::Comma | Sym::RightParen);

/// A name also starts a statement, but is too ambiguous for error recovery to resume at.
pub const STATEMENT_FIRST: TokenSet = enum_set_union!(IO_FIRST, Sym::Begin, Sym::Call, Sym::If, Sym::While);
pub const IO_FIRST: TokenSet = enum_set!(Sym::Read | Sym::Write);
