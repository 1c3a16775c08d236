//! Hand-written scanners, for what tables of keywords and operators cannot describe.

use super::{Scanner, Sym, Token};
use crate::source::Span;

/// Reads one kind of token or comment. Each scan of a program makes a new one.
pub trait Reader {
    /// Receives each symbol before the position of the next [`Reader::read`], once and in order.
    fn see(&mut self, _sym: Sym) {}

    /// Returns the lexeme at the start of `rest` and its length in bytes, if this reader matches there.
    fn read(&mut self, rest: &str) -> Option<(Lexeme, usize)>;
}

/// What a [`Reader`] has matched.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Lexeme {
    /// Text that is ignored.
    Comment,
    /// An integer, or `None` if it is too large.
    Integer(Option<i64>),
    /// A string, or a character if it has just one byte.
    Text(Vec<Segment>),
    /// A name, or the keyword with that spelling.
    Name,
    /// A token without a value.
    Symbol(Sym),
}

/// A part of a string.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Segment {
    /// Characters, to be encoded in the program's encoding.
    Quoted(String),
    /// One byte, or `None` if its code is too large.
    Code(Option<u8>),
}

/// Registers a [`Reader`] in a [`ScannerSpec`](super::ScannerSpec).
#[derive(Clone, Copy, Debug)]
pub struct ReaderSpec {
    /// The name of the extension, if any, of which each match is a use.
    pub extension: Option<&'static str>,
    /// The characters at which the reader is called. If empty, it is called first at every token.
    pub openers: &'static [char],
    /// Creates the reader for one scan.
    pub create: fn() -> Box<dyn Reader>,
}

/// A match of an extension's reader.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ReaderMatch {
    pub name: &'static str,
    pub span: Span,
    pub is_comment: bool,
    /// Whether the text was rescanned as code, without this reader.
    pub is_withdrawn: bool,
}

pub(super) struct ActiveReader {
    spec: ReaderSpec,
    reader: Box<dyn Reader>,
    tokens_seen: usize,
}

impl From<ReaderSpec> for ActiveReader {
    fn from(spec: ReaderSpec) -> ActiveReader {
        ActiveReader { spec, reader: (spec.create)(), tokens_seen: 0 }
    }
}

impl Scanner<'_> {
    /// Consumes the first match of the readers whose opener is `first`. With `None`, tries those without openers.
    pub(super) fn run_readers(&mut self, first: Option<char>) -> Option<Lexeme> {
        let (start, rest) = (self.offset, self.rest());
        let is_candidate =
            |openers: &[char]| first.map_or(openers.is_empty(), |first| openers.contains(&first));
        let mut candidates = self.readers.iter_mut().filter(|active| is_candidate(active.spec.openers));
        let (name, (lexeme, length)) = candidates.find_map(|active| {
            let unseen = std::mem::replace(&mut active.tokens_seen, self.tokens.len());
            self.tokens[unseen..].iter().for_each(|token| active.reader.see(token.sym));
            Some((active.spec.extension, active.reader.read(rest)?))
        })?;
        self.offset += rest.ceil_char_boundary(length.max(1));
        self.reader_matches.extend(name.map(|name| ReaderMatch {
            name,
            span: Span::new(start, self.offset),
            is_comment: lexeme == Lexeme::Comment,
            is_withdrawn: false,
        }));
        Some(lexeme)
    }

    pub(super) fn token_of(&mut self, start: usize, lexeme: Lexeme) -> Option<Token> {
        let segments = match lexeme {
            Lexeme::Comment => return None,
            Lexeme::Integer(value) => return Some(self.literal(start, Sym::Integer, value)),
            Lexeme::Name => {
                let spelling = self.spec.folded(&self.text[start..self.offset]);
                return Some(self.lexicon.word(&spelling, Span::new(start, self.offset)));
            }
            Lexeme::Symbol(sym) => return Some(self.token_from(start, sym)),
            Lexeme::Text(segments) => segments,
        };
        let bytes = segments.into_iter().map(|segment| match segment {
            Segment::Quoted(text) => Some(self.encoding.encode(&text)),
            Segment::Code(code) => code.map(|code| vec![code]),
        });
        Some(match bytes.collect::<Option<Vec<_>>>().map(|segments| segments.concat()) {
            Some(bytes) if bytes.len() != 1 => self.lexicon.coded_text(bytes, Span::new(start, self.offset)),
            bytes => self.literal(start, Sym::Char, bytes.map(|bytes| bytes[0].into())),
        })
    }
}
