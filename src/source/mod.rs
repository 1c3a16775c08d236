//! Program text: spans, lines and columns.

mod decode;
mod encoding;

use std::ops::{Index, Range};
use std::sync::OnceLock;

pub use decode::SourceError;
pub(crate) use decode::{has_extension, strip_eof_marker};
pub(crate) use encoding::Decoder;
pub use encoding::Encoding;

use self::decode::FileFormat;

/// A byte range of a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    /// The offset of the first byte.
    pub start: u32,
    /// The offset after the last byte.
    pub end: u32,
}

impl Span {
    pub(crate) fn new(start: usize, end: usize) -> Span {
        Span { start: start as u32, end: end as u32 }
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end.max(self.start) }
    }

    /// The empty span just after this one.
    pub fn after(self) -> Span {
        Span { start: self.end, end: self.end }
    }

    /// Whether the span covers no text.
    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    pub(crate) fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A line and a column, both counted from 1. Columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
pub struct Position {
    /// The line.
    pub line: usize,
    /// The column.
    pub column: usize,
}

/// A named program text. Lines may end in LF, CRLF or CR.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
    format: FileFormat,
    /// Computed lazily, as a run without errors never needs a line number.
    line_starts: OnceLock<Vec<u32>>,
}

impl Source {
    /// Wraps text that is already decoded.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Source {
        Source {
            name: name.into(),
            text: text.into(),
            format: FileFormat::default(),
            line_starts: OnceLock::new(),
        }
    }

    /// The name that reports use, usually a path.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The whole text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The line and column at which `span` starts.
    pub fn position(&self, span: Span) -> Position {
        let line = self.line_of(span.start);
        let before = Span { start: self.line_starts()[line - 1], end: span.start };
        Position { line, column: self[before].chars().count() + 1 }
    }

    /// The number of the line that holds the byte at `offset`.
    pub(crate) fn line_of(&self, offset: u32) -> usize {
        self.line_starts().partition_point(|&start| start <= offset)
    }

    /// The number of lines. A final line terminator does not start a new line.
    pub(crate) fn line_count(&self) -> usize {
        let starts = self.line_starts();
        starts.len() - usize::from(starts.last() == Some(&(self.text.len() as u32)))
    }

    /// The span of `line`, without its terminator.
    pub(crate) fn line_span(&self, line: usize) -> Span {
        let starts = self.line_starts();
        let offset = |index: usize| starts.get(index).map_or(self.text.len(), |&start| start as usize);
        let start = offset(line.saturating_sub(1));
        Span::new(start, start + self.text[start..offset(line)].trim_end_matches(['\r', '\n']).len())
    }

    pub(crate) fn line(&self, line: usize) -> &str {
        &self[self.line_span(line)]
    }

    /// The leading whitespace of the line that contains `offset`, truncated to `MAX_INDENTATION` to bound the work.
    pub(crate) fn indentation_at(&self, offset: u32) -> &str {
        const MAX_INDENTATION: usize = 400;
        let line = self.line(self.line_of(offset));
        let line = &line[..line.floor_char_boundary(MAX_INDENTATION)];
        &line[..line.len() - line.trim_start().len()]
    }

    /// The span of `part`, which must be a subslice of the text.
    pub(crate) fn span_of(&self, part: &str) -> Span {
        let start = part.as_ptr().addr() - self.text.as_ptr().addr();
        Span::new(start, start + part.len())
    }

    /// Each line with its number.
    pub(crate) fn lines(&self) -> impl Iterator<Item = (usize, &str)> {
        (1..=self.line_count()).map(|line| (line, self.line(line)))
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let bytes = self.text.as_bytes();
            let ends_line =
                |at: usize| bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'));
            let later_starts = (0..bytes.len()).filter(|&at| ends_line(at)).map(|at| at as u32 + 1);
            std::iter::once(0).chain(later_starts).collect()
        })
    }
}

/// The width of `indentation` in columns. Editors differ on the tab width; four is the most common.
pub(crate) fn columns(indentation: &str) -> usize {
    const TAB_WIDTH: usize = 4;
    indentation.chars().fold(0, |column, character| {
        if character == '\t' { column / TAB_WIDTH * TAB_WIDTH + TAB_WIDTH } else { column + 1 }
    })
}

impl Index<Span> for Source {
    type Output = str;

    fn index(&self, span: Span) -> &str {
        self.text.get(span.range()).unwrap_or_default()
    }
}

/// Computes positions in source order without rescanning a long line for each.
pub(crate) struct Cursor<'a> {
    source: &'a Source,
    offset: u32,
    position: Position,
}

impl<'a> Cursor<'a> {
    pub fn new(source: &'a Source) -> Cursor<'a> {
        Cursor { source, offset: 0, position: Position { line: 1, column: 1 } }
    }

    pub fn position(&mut self, span: Span) -> Position {
        if span.start >= self.offset && self.source.line_of(span.start) == self.position.line {
            self.position.column += self.source[Span { start: self.offset, end: span.start }].chars().count();
        } else {
            self.position = self.source.position(span);
        }
        self.offset = span.start;
        self.position
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_end_counts_once() {
        let source = Source::new("", "a\nb\r\nc\rd\n");
        assert_eq!(source.lines().map(|(_, text)| text).collect::<Vec<_>>(), ["a", "b", "c", "d"]);
    }

    #[test]
    fn columns_count_characters() {
        let source = Source::new("", "x\n{größer} y");
        assert_eq!(source.position(Span::new(13, 14)), Position { line: 2, column: 10 });
    }
}
