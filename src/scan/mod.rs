//! The scanner: text to tokens, by a dialect's [`ScannerSpec`].

pub(crate) mod confusables;
mod number;
mod preprocessor;
mod quoted;
mod reader;
mod spec;
mod symbol;
mod token;

pub use preprocessor::{Directive, Preprocessor};
use std::cmp::Reverse;

pub(crate) use reader::ReaderMatch;
pub use reader::{Lexeme, Reader, ReaderSpec, Segment};
pub use spec::{LetterCase, Numbers, Quotes, Reals, ScannerSpec, Vocabulary, Whitespace};
pub use symbol::{Sym, TokenSet};
pub use token::Name;
pub(crate) use token::{LexicalError, Lexicon, Token, gap_before};

use self::reader::ActiveReader;
use crate::source::{Encoding, Source, Span};

/// A scanned program. The last token is always [`Sym::EndOfFile`].
#[derive(Clone, Debug)]
pub(crate) struct Scanned {
    pub tokens: Vec<Token>,
    pub lexicon: Lexicon,
    pub reader_matches: Vec<ReaderMatch>,
}

pub(crate) fn scan(source: &Source, spec: &ScannerSpec, readers: &[ReaderSpec]) -> Scanned {
    let mut operators: Vec<_> = spec.all_operators().collect();
    operators.sort_by_key(|&(operator, sym)| Reverse((operator.len(), sym)));
    let mut scanner = Scanner {
        text: source.text(),
        encoding: source.encoding(),
        spec,
        operators,
        comments: spec.all_comments().collect(),
        readers: readers.iter().copied().map(ActiveReader::from).collect(),
        has_general_reader: readers.iter().any(|reader| reader.openers.is_empty()),
        preprocessor: spec.preprocessor.map(|create| create()),
        offset: 0,
        tokens: Vec::with_capacity(source.text().len() / 4 + 1),
        lexicon: Lexicon::new(spec),
        reader_matches: Vec::new(),
        spelling: String::new(),
    };
    loop {
        let token = scanner.next_token();
        scanner.tokens.push(token);
        scanner.lexicon.symbols |= token.sym;
        scanner.lexicon.has_non_ascii_literal |=
            matches!(token.sym, Sym::Char | Sym::Text) && !source[token.span].is_ascii();
        if token.sym == Sym::EndOfFile {
            return Scanned {
                tokens: scanner.tokens,
                lexicon: scanner.lexicon,
                reader_matches: scanner.reader_matches,
            };
        }
    }
}

struct Scanner<'a> {
    text: &'a str,
    encoding: Encoding,
    spec: &'a ScannerSpec,
    /// Sorted by descending length, so that the first match is the longest.
    operators: Vec<(&'a str, Sym)>,
    /// The opening and closing delimiter of each kind of comment.
    comments: Vec<(&'a str, &'a str)>,
    readers: Vec<ActiveReader>,
    /// Whether some reader has no openers, and so is called first at every token.
    has_general_reader: bool,
    preprocessor: Option<Box<dyn Preprocessor>>,
    offset: usize,
    tokens: Vec<Token>,
    lexicon: Lexicon,
    reader_matches: Vec<ReaderMatch>,
    /// A buffer for the current word, reused to avoid an allocation for each.
    spelling: String,
}

impl<'a> Scanner<'a> {
    fn next_token(&mut self) -> Token {
        loop {
            self.skip_whitespace();
            let start = self.offset;
            let Some(first) = self.rest().chars().next() else {
                return self.token_from(start, Sym::EndOfFile);
            };
            if self.has_general_reader
                && let Some(lexeme) = self.run_readers(None)
            {
                let Some(token) = self.token_of(start, lexeme) else { continue };
                return token;
            }
            if self.is_letter(first) || self.is_foreign_letter(first) {
                return self.word();
            }
            if self.at_number() {
                return self.number();
            }
            if let Some(lexeme) = self.run_readers(Some(first)) {
                let Some(token) = self.token_of(start, lexeme) else { continue };
                return token;
            }
            if let Some(token) = self.quoted(first) {
                return token;
            }
            match self.skip_comment_or_directive() {
                Ok(true) => {}
                Ok(false) => return self.operator(first),
                Err(error_token) => return error_token,
            }
        }
    }

    fn skip_whitespace(&mut self) {
        let whitespace = self.spec.whitespace;
        self.take_while(|character| match whitespace {
            Whitespace::Plain => matches!(character, ' ' | '\t' | '\r' | '\n'),
            Whitespace::Control => character <= ' ',
            Whitespace::Unicode => character.is_whitespace() || confusables::is_invisible(character),
        });
    }

    fn is_letter(&self, character: char) -> bool {
        character.is_ascii_lowercase()
            || (character.is_ascii_uppercase() && self.spec.letter_case != LetterCase::LowerOnly)
    }

    /// A non-ASCII letter or a combining accent. It is scanned as part of its word, so that one error names the word.
    fn is_foreign_letter(&self, character: char) -> bool {
        !character.is_ascii()
            && self.spec.whitespace == Whitespace::Unicode
            && (character.is_alphabetic() || ('\u{300}'..='\u{36f}').contains(&character))
            && confusables::to_ascii(character).is_none()
    }

    fn word(&mut self) -> Token {
        let start = self.offset;
        let continues =
            |c: char| self.is_letter(c) || c.is_ascii_digit() || (c == '_' && self.spec.underscores);
        let rest = self.rest();
        let word = &rest[..rest.find(|c| !continues(c) && !self.is_foreign_letter(c)).unwrap_or(rest.len())];
        self.offset += word.len();
        self.spelling.clear();
        self.spelling.push_str(&word[..word.floor_char_boundary(self.spec.significant_characters)]);
        if self.spec.letter_case == LetterCase::Ignored {
            self.spelling.make_ascii_lowercase();
        }
        let is_new_and_foreign = !word.is_ascii() && self.lexicon.find(&self.spelling).is_none();
        let token = self.lexicon.word(&self.spelling, Span::new(start, self.offset));
        Token { error: is_new_and_foreign.then_some(LexicalError::ForeignLetter), ..token }
    }

    /// Returns whether it skipped something, or an error token for a malformed comment or directive.
    fn skip_comment_or_directive(&mut self) -> Result<bool, Token> {
        let start = self.offset;
        if let Some(&(opener, closer)) = self.comments.iter().find(|(opener, _)| self.at_text(opener)) {
            self.offset += opener.len();
            if closer == "\n" {
                self.take_while(|character| !matches!(character, '\r' | '\n'));
            } else if let Some(length) = self.rest().find(closer) {
                let body = &self.rest()[..length];
                self.offset += length + closer.len();
                self.preprocess_comment(start, body)?;
            } else {
                return Err(self.error_token_from(start, Sym::EndOfFile, LexicalError::UnclosedComment));
            }
            return Ok(true);
        }
        let Some((operator, word)) = self.spec.directive.and_then(|directive| directive.split_at_checked(1))
        else {
            return Ok(false);
        };
        if !self.at_text(operator) {
            return Ok(false);
        }
        self.offset += operator.len();
        let ignores_case = self.spec.letter_case == LetterCase::Ignored;
        let found = self.take_while(|c| c.is_ascii_uppercase() || (ignores_case && c.is_ascii_lowercase()));
        if !found.eq_ignore_ascii_case(word) {
            return Err(self.error_token_from(start, Sym::Stray, LexicalError::UnknownDirective));
        }
        self.take_while(|character| matches!(character, ' ' | '\t'));
        self.take_while(|character| character.is_ascii_digit());
        Ok(true)
    }

    fn operator(&mut self, first: char) -> Token {
        let start = self.offset;
        if let Some(&(operator, sym)) =
            self.spec.foreign_operators.iter().find(|(operator, _)| self.at_text(operator))
        {
            self.offset += operator.len();
            return self.error_token_from(start, sym, LexicalError::Foreign);
        }
        if let Some((length, sym)) = self.longest_operator(self.rest()) {
            self.offset += length;
            return self.token_from(start, sym);
        }
        if self.spec.whitespace == Whitespace::Unicode && !first.is_ascii() {
            let as_ascii: String =
                self.rest().chars().take(3).map(|c| confusables::to_ascii(c).unwrap_or(c)).collect();
            if let Some((length, sym)) = self.longest_operator(&as_ascii) {
                self.offset += self.rest().chars().take(length).map(char::len_utf8).sum::<usize>();
                return self.error_token_from(start, sym, LexicalError::Confusable);
            }
        }
        self.offset += first.len_utf8();
        self.error_token_from(start, Sym::Stray, LexicalError::Stray)
    }

    fn longest_operator(&self, text: &str) -> Option<(usize, Sym)> {
        let longest = self.operators.iter().find(|(operator, _)| has_prefix(text, operator));
        longest.map(|&(operator, sym)| (operator.len(), sym))
    }

    fn at_text(&self, operator: &str) -> bool {
        has_prefix(self.rest(), operator)
    }

    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    fn take_while(&mut self, predicate: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|character| !predicate(character)).unwrap_or(rest.len());
        self.offset += length;
        &rest[..length]
    }

    fn token_from(&self, start: usize, sym: Sym) -> Token {
        Token::new(sym, Span::new(start, self.offset))
    }

    fn error_token_from(&self, start: usize, sym: Sym, error: LexicalError) -> Token {
        Token { error: Some(error), ..self.token_from(start, sym) }
    }
}

/// The first byte rules out nearly every operator, and is much faster to compare.
fn has_prefix(text: &str, operator: &str) -> bool {
    text.as_bytes().first() == operator.as_bytes().first() && text.starts_with(operator)
}
