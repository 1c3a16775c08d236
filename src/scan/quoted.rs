//! Character and string literals.

use super::{LexicalError, Quotes, Scanner, Sym, Token, Whitespace, confusables};
use crate::source::Span;

impl Scanner<'_> {
    /// Reads a literal if `first` opens one.
    pub(super) fn quoted(&mut self, first: char) -> Option<Token> {
        let quote = if self.spec.quotes == Quotes::SingleOrDouble && first == '"' { first } else { '\'' };
        let is_confusable =
            self.spec.whitespace == Whitespace::Unicode && confusables::to_ascii(first) == Some(quote);
        if self.spec.quotes == Quotes::None || !(first == quote || is_confusable) {
            return None;
        }
        let start = self.offset;
        self.offset += first.len_utf8();
        // A confusable quote closes only a literal that one opened. Inside ASCII quotes it is ordinary text.
        let closes = move |c: char| c == quote || (is_confusable && confusables::to_ascii(c) == Some(quote));
        let token = match self.spec.quotes {
            Quotes::Character => self.character(start, closes),
            _ => self.string(start, quote, closes),
        };
        Some(if is_confusable { Token { error: Some(LexicalError::Confusable), ..token } } else { token })
    }

    /// `character = "'" any [ "'" ] .`
    fn character(&mut self, start: usize, closes: impl Fn(char) -> bool) -> Token {
        let character = self.eat_character(|c| !matches!(c, '\r' | '\n')).unwrap_or(' ');
        self.eat_character(closes);
        let code = self.get_single_byte(character.encode_utf8(&mut [0; 4]));
        let token = self.lexicon.number(Sym::Char, code.unwrap_or(0).into(), Span::new(start, self.offset));
        Token { error: code.is_none().then_some(LexicalError::WideCharacter), ..token }
    }

    /// `string = "'" { any | "''" } "'" .`
    fn string(&mut self, start: usize, quote: char, closes: impl Fn(char) -> bool + Copy) -> Token {
        let mut text = String::new();
        loop {
            text.push_str(self.take_while(|c| !closes(c) && !matches!(c, '\r' | '\n')));
            if self.eat_character(closes).is_none() {
                // Wirth's scanner detects this on the next line.
                let overrun = if self.at_text("\r\n") { 2 } else { 1 };
                return Token { overrun, ..self.error_literal(start, LexicalError::UnclosedText) };
            }
            if self.eat_character(|c| c == quote).is_none() {
                break;
            }
            text.push(quote);
        }
        if self.spec.whitespace == Whitespace::Plain {
            text = text.replace('\t', " ");
        }
        let span = Span::new(start, self.offset);
        match self.get_single_byte(&text) {
            Some(code) => self.lexicon.number(Sym::Char, code.into(), span),
            None if text.is_empty() && self.spec.quotes == Quotes::NonEmptyStrings => {
                self.error_literal(start, LexicalError::EmptyText)
            }
            None => self.lexicon.text(text, span),
        }
    }

    /// The code of `text` if it is one byte in the program's encoding, and so a `char`.
    fn get_single_byte(&self, text: &str) -> Option<u8> {
        let bytes = text.chars().nth(1).is_none().then(|| self.encoding.encode(text))?;
        if let [only] = bytes[..] { Some(only) } else { None }
    }

    fn error_literal(&mut self, start: usize, error: LexicalError) -> Token {
        Token { error: Some(error), ..self.lexicon.number(Sym::Char, 0, Span::new(start, self.offset)) }
    }

    fn eat_character(&mut self, predicate: impl Fn(char) -> bool) -> Option<char> {
        let character = self.rest().chars().next().filter(|&character| predicate(character))?;
        self.offset += character.len_utf8();
        Some(character)
    }
}
