//! A dialect's lexicon, as data.

use super::{Preprocessor, ReaderSpec, Sym, TokenSet};

/// A dialect's lexical rules. Start from [`ScannerSpec::PLAIN`].
#[derive(Clone, Debug)]
pub struct ScannerSpec {
    /// The reserved words.
    pub keywords: &'static [(&'static str, Sym)],
    /// Keywords that also match as names, so that they need not be reserved.
    pub soft_keywords: &'static [(&'static str, Sym)],
    /// The operators and punctuation. The longest match wins.
    pub operators: &'static [(&'static str, Sym)],
    /// Operators of other languages. Each is reported with this dialect's spelling, and then read as its symbol.
    pub foreign_operators: &'static [(&'static str, Sym)],
    /// Each comment's opener and closer. The closer `"\n"` means the end of the line.
    pub comments: &'static [(&'static str, &'static str)],
    /// Keywords, operators and comments that are defined at run time, in addition to those above.
    pub owned_vocabulary: Option<Vocabulary>,
    /// A word like `%LISTING`, skipped together with the number after it. Its first character starts nothing else.
    pub directive: Option<&'static str>,
    /// Creates the interpreter of the directives that are written as comments.
    pub preprocessor: Option<fn() -> Box<dyn Preprocessor>>,
    /// Hand-written scanners for the tokens and comments that these tables cannot describe.
    pub readers: &'static [ReaderSpec],
    /// How letters compare.
    pub letter_case: LetterCase,
    /// The number of significant characters in a name.
    pub significant_characters: usize,
    /// Whether `_` is a letter.
    pub underscores: bool,
    /// What separates tokens.
    pub whitespace: Whitespace,
    /// The numeric literals.
    pub numbers: Numbers,
    /// The quoted literals.
    pub quotes: Quotes,
}

/// The owned counterpart of a [`ScannerSpec`]'s static tables.
#[derive(Clone, Debug, Default)]
pub struct Vocabulary {
    /// As [`ScannerSpec::keywords`].
    pub keywords: Vec<(String, Sym)>,
    /// As [`ScannerSpec::operators`].
    pub operators: Vec<(String, Sym)>,
    /// As [`ScannerSpec::comments`].
    pub comments: Vec<(String, String)>,
}

impl ScannerSpec {
    /// Only names and 64-bit integers.
    pub const PLAIN: ScannerSpec = ScannerSpec {
        keywords: &[],
        soft_keywords: &[],
        operators: &[],
        foreign_operators: &[],
        comments: &[],
        owned_vocabulary: None,
        directive: None,
        preprocessor: None,
        readers: &[],
        letter_case: LetterCase::Ignored,
        significant_characters: usize::MAX,
        underscores: true,
        whitespace: Whitespace::Unicode,
        numbers: Numbers::INTEGERS,
        quotes: Quotes::None,
    };

    /// Returns `word` in lower case if case is ignored, as the lexicon stores it.
    pub(crate) fn folded(&self, word: &str) -> String {
        if self.letter_case == LetterCase::Ignored { word.to_ascii_lowercase() } else { word.to_owned() }
    }

    /// The static and the owned keywords. Soft keywords are not included.
    pub(crate) fn all_keywords(&self) -> impl Iterator<Item = (&str, Sym)> + Clone {
        let owned = self.owned_vocabulary.iter().flat_map(|owned| &owned.keywords);
        self.keywords.iter().copied().chain(owned.map(|(text, sym)| (text.as_str(), *sym)))
    }

    /// The static and the owned operators.
    pub(crate) fn all_operators(&self) -> impl Iterator<Item = (&str, Sym)> + Clone {
        let owned = self.owned_vocabulary.iter().flat_map(|owned| &owned.operators);
        self.operators.iter().copied().chain(owned.map(|(text, sym)| (text.as_str(), *sym)))
    }

    /// The static and the owned comment delimiters.
    pub(crate) fn all_comments(&self) -> impl Iterator<Item = (&str, &str)> + Clone {
        let owned = self.owned_vocabulary.iter().flat_map(|owned| &owned.comments);
        self.comments.iter().copied().chain(owned.map(|(opener, closer)| (opener.as_str(), closer.as_str())))
    }

    /// Every keyword and operator with its symbol.
    pub(crate) fn vocabulary(&self) -> impl Iterator<Item = (&str, Sym)> + Clone {
        self.all_keywords().chain(self.soft_keywords.iter().copied()).chain(self.all_operators())
    }

    /// The name of a symbol. For a spare one it is the spelling, since "own3" means nothing to a user.
    pub(crate) fn symbol_name(&self, sym: Sym) -> &str {
        if sym.is_spare() { self.describe(sym) } else { sym.into() }
    }

    /// The symbols of a set that this dialect has, each as a message names it.
    pub(crate) fn describe_all(&self, symbols: TokenSet) -> Vec<&str> {
        let exists = |&sym: &Sym| sym <= Sym::Text || self.vocabulary().any(|(_, known)| known == sym);
        symbols.iter().filter(exists).map(|sym| self.describe(sym)).collect()
    }

    /// A symbol as a message names it: its spelling, or what it stands for.
    pub(crate) fn describe(&self, sym: Sym) -> &str {
        match sym {
            Sym::Ident => "name",
            Sym::Integer => "number",
            Sym::Char => "character",
            Sym::Text => "string",
            _ => self.vocabulary().find(|&(_, known)| known == sym).map_or(sym.into(), |(text, _)| text),
        }
    }
}

/// How letters compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LetterCase {
    /// `a` and `A` are the same.
    Ignored,
    /// `a` and `A` differ.
    Significant,
    /// Capitals are not letters at all.
    LowerOnly,
}

/// What separates tokens, besides spaces, tabs and line ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Whitespace {
    /// Nothing else, and a tab is read as a space even inside quotes.
    Plain,
    /// All control characters.
    Control,
    /// All Unicode whitespace. Confusable characters are reported, then read as their ASCII equivalents.
    Unicode,
}

/// The form and range of numbers. Start from [`Numbers::INTEGERS`].
#[derive(Clone, Copy, Debug)]
pub struct Numbers {
    /// The maximum number of digits in an integer. With 0 there are no numbers, and a digit can be an operator.
    pub digits: usize,
    /// The largest integer.
    pub max_value: i64,
    /// Whether a `-` directly before a digit belongs to the number.
    pub signed: bool,
    /// Whether there are reals, and how their value is found.
    pub reals: Reals,
}

impl Numbers {
    /// Unsigned integers of 64 bits.
    pub const INTEGERS: Numbers =
        Numbers { digits: usize::MAX, max_value: i64::MAX, signed: false, reals: Reals::None };
}

/// How the value of a real literal is found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reals {
    /// There are no reals.
    None,
    /// The nearest double.
    Nearest,
    /// The digits times a power of ten, which may be off in the last bit.
    Scaled,
}

/// The form of quoted literals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quotes {
    /// A quote starts no token.
    None,
    /// Exactly one character, so `'a` is as good as `'a'`.
    Character,
    /// A character or a string, in which `''` is a quote.
    Strings,
    /// As [`Quotes::Strings`], but an empty string is an error.
    NonEmptyStrings,
    /// As [`Quotes::Strings`], in single or double quotes.
    SingleOrDouble,
}
