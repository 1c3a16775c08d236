//! Tokens, and the names and values that they refer to.

use std::collections::HashMap;

use super::{ScannerSpec, Sym, TokenSet};
use crate::source::Span;

/// A token of the program.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub sym: Sym,
    /// Whether it is a soft keyword, which matches as a name as well as `sym`.
    pub soft: bool,
    /// Whether a repair inserted it, so that the text at `span` is not its own.
    pub synthetic: bool,
    pub error: Option<LexicalError>,
    /// How many bytes past its end a one-character-lookahead scanner has read.
    pub overrun: u8,
    pub span: Span,
    /// An index into the [`Lexicon`]'s names, numbers or texts.
    pub value: u32,
}

impl Token {
    pub fn new(sym: Sym, span: Span) -> Token {
        Token { sym, soft: false, synthetic: false, error: None, overrun: 0, span, value: 0 }
    }

    /// The symbols that this token matches.
    pub fn symbols(&self) -> TokenSet {
        if self.soft { self.sym | Sym::Ident } else { self.sym.into() }
    }

    pub fn name(&self) -> Option<Name> {
        (self.soft || self.sym == Sym::Ident).then_some(Name(self.value))
    }

    /// The offset of the original scanners after they have read this token.
    pub fn mark(&self) -> u32 {
        self.span.end + u32::from(self.overrun)
    }
}

/// The whitespace and comments before `tokens[index]`. The span is empty after the last token.
pub(crate) fn gap_before(tokens: &[Token], index: usize) -> Span {
    let start = index.checked_sub(1).map_or(0, |before| tokens[before].span.end);
    Span { start, end: tokens.get(index).map_or(start, |token| token.span.start.max(start)) }
}

/// A token's lexical error. The parser reports it on reaching the token, as the originals do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LexicalError {
    Stray,
    /// A confusable character that was read as its ASCII equivalent.
    Confusable,
    /// Another language's operator for the symbol.
    Foreign,
    /// The first use of a name that has a letter outside ASCII.
    ForeignLetter,
    NumberTooLarge,
    /// A real literal such as `1E-`.
    EmptyExponent,
    EmptyText,
    UnclosedText,
    /// A character that takes more than one byte.
    WideCharacter,
    UnclosedComment,
    UnknownDirective,
    /// The preprocessor rejected a directive. The token's text in the lexicon is the error message.
    InvalidDirective,
}

/// An interned name, reduced to its significant characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Name(u32);

impl Name {
    /// The empty name, for anonymous entries and tokens that are not names.
    pub const BLANK: Name = Name(0);

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// The names, numbers and texts of one program.
#[derive(Clone, Debug, Default)]
pub(crate) struct Lexicon {
    names: HashMap<Box<str>, Name>,
    words: Vec<Word>,
    /// Integers, characters, and reals as their bits.
    numbers: Vec<i64>,
    texts: Vec<String>,
    /// The bytes of the strings that contain character codes, and so need not be valid Unicode.
    coded_texts: HashMap<u32, Vec<u8>>,
    /// The symbols that occur in the program.
    pub symbols: TokenSet,
    /// Whether a character or string literal is written with a character outside ASCII.
    pub has_non_ascii_literal: bool,
    /// In source order: each directive together with the text that it excludes, and the switches after it.
    pub directives: Vec<(Span, u32)>,
}

#[derive(Clone, Debug)]
struct Word {
    spelling: Box<str>,
    sym: Sym,
    soft: bool,
}

impl Lexicon {
    pub fn new(spec: &ScannerSpec) -> Lexicon {
        let mut lexicon = Lexicon::default();
        lexicon.add_word("", Sym::Ident, false);
        for (spelling, sym) in spec.all_keywords() {
            lexicon.add_word(&spec.folded(spelling), sym, false);
        }
        for &(spelling, sym) in spec.soft_keywords {
            lexicon.add_word(&spec.folded(spelling), sym, true);
        }
        lexicon
    }

    /// Returns the token for a keyword or a name, and interns a new name.
    pub fn word(&mut self, spelling: &str, span: Span) -> Token {
        let name = self.find(spelling).unwrap_or_else(|| self.add_word(spelling, Sym::Ident, false));
        let word = &self.words[name.index()];
        Token { soft: word.soft, value: name.0, ..Token::new(word.sym, span) }
    }

    fn add_word(&mut self, spelling: &str, sym: Sym, soft: bool) -> Name {
        let name = Name(self.words.len() as u32);
        self.names.insert(spelling.into(), name);
        self.words.push(Word { spelling: spelling.into(), sym, soft });
        name
    }

    pub fn number(&mut self, sym: Sym, value: i64, span: Span) -> Token {
        self.numbers.push(value);
        Token { value: self.numbers.len() as u32 - 1, ..Token::new(sym, span) }
    }

    pub fn text(&mut self, text: String, span: Span) -> Token {
        self.texts.push(text);
        Token { value: self.texts.len() as u32 - 1, ..Token::new(Sym::Text, span) }
    }

    pub fn coded_text(&mut self, bytes: Vec<u8>, span: Span) -> Token {
        let token = self.text(String::from_utf8_lossy(&bytes).into_owned(), span);
        self.coded_texts.insert(token.value, bytes);
        token
    }

    /// Converts a `token` of the `other` lexicon to one of this lexicon.
    pub fn adopt(&mut self, token: &Token, other: &Lexicon) -> Token {
        self.symbols |= token.sym;
        match (token.name(), token.sym) {
            (Some(name), _) => self.word(other.spelling(name), token.span),
            (_, Sym::Integer | Sym::Real | Sym::Char) => {
                Token { error: token.error, ..self.number(token.sym, other.number_of(token), token.span) }
            }
            (_, Sym::Text) => {
                Token { error: token.error, ..self.text(other.text_of(token).to_owned(), token.span) }
            }
            _ => *token,
        }
    }

    pub fn coded_text_of(&self, token: &Token) -> Option<&[u8]> {
        self.coded_texts.get(&token.value).filter(|_| token.sym == Sym::Text).map(Vec::as_slice)
    }

    pub fn find(&self, spelling: &str) -> Option<Name> {
        self.names.get(spelling).copied()
    }

    pub fn spelling(&self, name: Name) -> &str {
        &self.words[name.index()].spelling
    }

    pub fn name_count(&self) -> usize {
        self.words.len()
    }

    pub fn number_of(&self, token: &Token) -> i64 {
        let is_number = matches!(token.sym, Sym::Integer | Sym::Real | Sym::Char);
        if is_number { self.numbers[token.value as usize] } else { 0 }
    }

    pub fn text_of(&self, token: &Token) -> &str {
        let has_text = token.sym == Sym::Text || token.error == Some(LexicalError::InvalidDirective);
        if has_text { &self.texts[token.value as usize] } else { "" }
    }
}
