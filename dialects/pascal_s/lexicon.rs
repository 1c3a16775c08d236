//! The words and signs of Pascal-S.

use super::directives;
use crate::kit::{Numbers, Quotes, Reals, ScannerSpec, Sym, Whitespace};

pub const MODERN: ScannerSpec = ScannerSpec {
    keywords: KEYWORDS,
    soft_keywords: &[
        ("goto", Sym::Goto),
        ("label", Sym::Label),
        ("with", Sym::With),
        ("in", Sym::In),
        ("set", Sym::Set),
        ("packed", Sym::Packed),
        ("otherwise", Sym::Otherwise),
    ],
    operators: OPERATORS,
    foreign_operators: &[
        ("==", Sym::Equal),
        ("!=", Sym::NotEqual),
        ("%", Sym::Mod),
        ("&&", Sym::And),
        ("||", Sym::Or),
    ],
    comments: COMMENTS,
    preprocessor: Some(directives::create_preprocessor),
    numbers: Numbers { reals: Reals::Nearest, ..Numbers::INTEGERS },
    quotes: Quotes::Strings,
    ..ScannerSpec::PLAIN
};

/// The limits are those of a word of the CDC 6400.
pub const CLASSIC: ScannerSpec = ScannerSpec {
    soft_keywords: &[],
    operators: OPERATORS.split_at(CLASSIC_OPERATORS).0,
    foreign_operators: &[],
    comments: &[("(*", "*)")],
    preprocessor: None,
    significant_characters: 10,
    underscores: false,
    whitespace: Whitespace::Plain,
    numbers: Numbers { digits: 15, max_value: (1 << 48) - 1, reals: Reals::Scaled, ..Numbers::INTEGERS },
    quotes: Quotes::NonEmptyStrings,
    ..MODERN
};

pub const COMMENTS: &[(&str, &str)] = &[("(*", "*)"), ("{", "}"), ("//", "\n")];

#[rustfmt::skip]
const KEYWORDS: &[(&str, Sym)] = &[
    ("and", Sym::And), ("array", Sym::Array), ("begin", Sym::Begin), ("case", Sym::Case), ("const", Sym::Const),
    ("div", Sym::Div), ("do", Sym::Do), ("downto", Sym::Downto), ("else", Sym::Else), ("end", Sym::End),
    ("for", Sym::For), ("function", Sym::Function), ("if", Sym::If), ("mod", Sym::Mod), ("not", Sym::Not),
    ("of", Sym::Of), ("or", Sym::Or), ("procedure", Sym::Procedure), ("program", Sym::Program),
    ("record", Sym::Record), ("repeat", Sym::Repeat), ("then", Sym::Then), ("to", Sym::To), ("type", Sym::Type),
    ("until", Sym::Until), ("var", Sym::Var), ("while", Sym::While),
];

/// The original knows the first so many of the operators.
const CLASSIC_OPERATORS: usize = 22;

/// To Wirth's scanner `..` and `:` are one symbol.
#[rustfmt::skip]
const OPERATORS: &[(&str, Sym)] = &[
    ("+", Sym::Plus), ("-", Sym::Minus), ("*", Sym::Times), ("/", Sym::Slash), ("&", Sym::And),
    ("=", Sym::Equal), ("<>", Sym::NotEqual), ("#", Sym::NotEqual),
    ("<", Sym::Less), ("<=", Sym::LessEqual), (">", Sym::Greater), (">=", Sym::GreaterEqual),
    ("(", Sym::LeftParen), (")", Sym::RightParen), ("[", Sym::LeftBracket), ("]", Sym::RightBracket),
    (",", Sym::Comma), (";", Sym::Semicolon), (".", Sym::Period), (":", Sym::Colon), ("..", Sym::Colon),
    (":=", Sym::Becomes),
    ("^", Sym::Arrow), ("@", Sym::At),
    ("+=", Sym::PlusBecomes), ("-=", Sym::MinusBecomes), ("*=", Sym::TimesBecomes), ("/=", Sym::SlashBecomes),
];
