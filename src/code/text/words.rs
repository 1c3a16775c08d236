//! The words of one line.

use std::str::FromStr;

use super::problems::MALFORMED;
use crate::diagnostic::{Diagnostic, Problem, quote};
use crate::source::{Encoding, Source, Span};

pub type Read<T = ()> = Result<T, Box<Diagnostic>>;

/// What is left of a line. It never starts with a blank.
pub struct Words<'a> {
    source: &'a Source,
    rest: &'a str,
}

impl<'a> Words<'a> {
    pub fn new(source: &'a Source, line: &'a str) -> Words<'a> {
        Words { source, rest: line.trim_start() }
    }

    pub fn is_at_end(&self) -> bool {
        self.rest.is_empty() || self.rest.starts_with(';')
    }

    /// The next name, number or sign, which is empty at the end of the line.
    pub fn peek(&self) -> &'a str {
        let (rest, bytes) = (self.rest, self.rest.as_bytes());
        // A point belongs to a real or to a name such as `p.2`, but two of them stand between bounds.
        let continues = |at: usize| match bytes[at] {
            b'.' => bytes.get(at + 1).is_some_and(u8::is_ascii_digit) && at > 0 && bytes[at - 1] != b'.',
            b'+' | b'-' => {
                at == 0 || bytes[at - 1].eq_ignore_ascii_case(&b'e') && !bytes[0].is_ascii_alphabetic()
            }
            byte => byte.is_ascii_alphanumeric() || byte == b'_',
        };
        match (0..bytes.len()).take_while(|&at| continues(at)).count() {
            _ if self.is_at_end() => &rest[..0],
            0 if rest.starts_with("..") => &rest[..2],
            0 => &rest[..rest.ceil_char_boundary(1)],
            length => &rest[..length],
        }
    }

    pub fn next(&mut self) -> &'a str {
        let word = self.peek();
        self.rest = self.rest[word.len()..].trim_start();
        word
    }

    /// Whether the word after the next is one of `signs`.
    pub fn is_followed_by(&self, signs: [&str; 2]) -> bool {
        signs.contains(&Words::new(self.source, &self.rest[self.peek().len()..]).peek())
    }

    /// All up to a comment, as one word.
    pub fn all(&mut self) -> &'a str {
        let all;
        (all, self.rest) = self.rest.split_at(self.rest.find(';').unwrap_or(self.rest.len()));
        all.trim_end()
    }

    pub fn eat(&mut self, word: &str) -> bool {
        self.peek().eq_ignore_ascii_case(word) && !self.next().is_empty()
    }

    pub fn expect(&mut self, word: &str) -> Read {
        if self.eat(word) { Ok(()) } else { Err(self.expected(&quote(word))) }
    }

    /// `item { "," item }`
    pub fn list(&mut self, mut item: impl FnMut(&mut Self) -> Read) -> Read {
        item(self)?;
        while self.eat(",") {
            item(self)?;
        }
        Ok(())
    }

    pub fn expect_end(&self) -> Read {
        if self.is_at_end() { Ok(()) } else { Err(self.expected("the end of the line")) }
    }

    pub fn at_name(&self) -> bool {
        self.peek().starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
    }

    pub fn name(&mut self) -> Read<&'a str> {
        if self.at_name() { Ok(self.next()) } else { Err(self.expected("a name")) }
    }

    /// A number that fits in `T`. `wanted` says what it is for.
    pub fn number<T: FromStr>(&mut self, wanted: &str) -> Read<T> {
        let number = self.peek().parse().map_err(|_| self.expected(wanted))?;
        self.next();
        Ok(number)
    }

    /// `string = ( "'" { any | "''" } "'" | "#" byte ) { the same } .`
    pub fn string(&mut self, encoding: Encoding) -> Read<Vec<u8>> {
        if !self.rest.starts_with(['\'', '#']) {
            return Err(self.expected("a string in single quotes"));
        }
        let mut bytes = Vec::new();
        loop {
            if self.eat("#") {
                bytes.push(self.number("a code from 0 to 255")?);
            } else if let Some(inside) = self.rest.strip_prefix('\'') {
                let unclosed =
                    || self.error(MALFORMED, self.rest, "this string has no closing quote".to_owned());
                let (text, after) = inside.split_once('\'').ok_or_else(unclosed)?;
                bytes.extend(encoding.encode(text));
                bytes.extend(after.starts_with('\'').then_some(b'\''));
                self.rest = after.trim_start();
            } else {
                return Ok(bytes);
            }
        }
    }

    /// From `first` to the last word that has been taken.
    pub fn span_from(&self, first: &str) -> Span {
        let span = self.source.span_of(first).to(self.source.span_of(&self.rest[..0]));
        self.source.span_of(self.source[span].trim_end())
    }

    pub fn expected(&self, wanted: &str) -> Box<Diagnostic> {
        let found = if self.is_at_end() { "the end of the line".to_owned() } else { quote(self.peek()) };
        self.error(MALFORMED, self.peek(), format!("expected {wanted}, but found {found}"))
    }

    /// An error at `place`, which is a slice of the source.
    pub fn error(&self, problem: &'static Problem, place: &str, message: String) -> Box<Diagnostic> {
        Box::new(Diagnostic::new(problem, self.source.span_of(place), message))
    }
}
