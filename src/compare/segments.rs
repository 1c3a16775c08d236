//! Splitting a program's text into *segments*, the units of alignment: statements, their headers and declarations.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::ops::Range;

use enumset::enum_set;

use crate::code::{Order, Routine};
use crate::compile::Compilation;
use crate::scan::{Name, Sym, Token, TokenSet};
use crate::scope::{self, Entry};
use crate::source::Span;

/// Each of these starts a segment.
const DELIMITERS: TokenSet = enum_set!(Sym::Begin | Sym::End | Sym::Else | Sym::Until);
const DECLARATION_KEYWORDS: TokenSet =
    enum_set!(Sym::Const | Sym::Type | Sym::Var | Sym::Procedure | Sym::Function);

/// A line that ends with none of these tokens continues on the next line.
const TERMINATORS: TokenSet = enum_set!(
    Sym::Semicolon
        | Sym::Begin
        | Sym::End
        | Sym::Then
        | Sym::Do
        | Sym::Else
        | Sym::Repeat
        | Sym::Of
        | Sym::Period
);

pub struct Segment {
    pub span: Span,
    pub tokens: Range<usize>,
    pub kind: SegmentKind,
    /// The distinct user-declared identifiers in it, in lower case. For a comment these are its words, and for a
    /// `write` the last is its text.
    pub names: Vec<String>,
    /// For a statement, the name of its routine in lower case.
    pub routine: Option<String>,
}

/// What a segment does, independent of the dialect's keywords.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum SegmentKind {
    Comment,
    Heading,
    Routine,
    Declaration,
    Assignment,
    Call,
    Read,
    Write,
    Conditional,
    Loop,
    /// `begin`, `end` or `else`. The `end` of a body counts as a period.
    Delimiter(Sym),
}

pub fn split_into_segments(compilation: &Compilation) -> Vec<Segment> {
    let splitter = Splitter::new(compilation);
    let starts = splitter.find_starts();
    let ends = starts.iter().copied().skip(1).chain([compilation.source().text().len() as u32]);
    starts.iter().zip(ends).map(|(&start, end)| splitter.build_segment(Span { start, end })).collect()
}

struct Splitter<'a> {
    compilation: &'a Compilation,
    tokens: &'a [Token],
    /// The address range of each statement, by its source offset.
    statements: BTreeMap<u32, &'a Range<usize>>,
    routines: Vec<Routine>,
    /// The source offset of each routine's last instruction.
    body_ends: BTreeSet<u32>,
    declared_names: HashSet<Name>,
}

impl<'a> Splitter<'a> {
    fn new(compilation: &'a Compilation) -> Splitter<'a> {
        let program = &compilation.generated;
        let routines = program.routines();
        let find_end = |routine: &Routine| program.offsets.get(routine.orders.end.checked_sub(1)?).copied();
        let is_declared = |entry: &&Entry| entry.level > 0 && entry.kind != scope::Kind::Heading;
        let statements = program.statements.iter().map(|statement| (statement.span.start, &statement.orders));
        let declared_entries = program.tables.entries.iter().filter(is_declared);
        Splitter {
            compilation,
            tokens: &compilation.scanned.tokens,
            statements: statements.collect(),
            body_ends: routines.iter().filter_map(find_end).collect(),
            routines,
            declared_names: declared_entries.map(|entry| entry.name).collect(),
        }
    }

    fn find_token(&self, offset: u32) -> usize {
        self.tokens.partition_point(|token| token.span.start < offset)
    }

    /// The source offsets at which segments start.
    fn find_starts(&self) -> BTreeSet<u32> {
        let source = self.compilation.source();
        let statements = self.statements.keys().map(|&start| self.include_labels(start));
        let delimiters =
            self.tokens.iter().filter(|token| DELIMITERS.contains(token.sym) && !token.synthetic);
        let lines = source.lines().map(|(_, line)| line.trim_start()).filter(|line| !line.is_empty());
        let lines = lines.map(|line| source.span_of(line).start).filter(|&start| self.starts_segment(start));
        statements.chain(delimiters.map(|token| token.span.start)).chain(lines).collect()
    }

    /// A statement's labels belong to it, and not to the `case` before them.
    fn include_labels(&self, start: u32) -> u32 {
        let before = &self.tokens[..self.find_token(start)];
        if before.last().is_none_or(|token| token.sym != Sym::Colon) {
            return start;
        }
        let labels = before.iter().rev().take_while(|token| !(TERMINATORS - Sym::Period).contains(token.sym));
        labels.last().map_or(start, |first| first.span.start)
    }

    /// Whether the line at offset `start` is not a continuation of the previous line.
    fn starts_segment(&self, start: u32) -> bool {
        let (before, after) = self.tokens.split_at(self.find_token(start));
        let is_declaration = after.first().is_some_and(|token| DECLARATION_KEYWORDS.contains(token.sym));
        let is_comment =
            after.first().is_none_or(|token| token.span.start > start || token.sym == Sym::EndOfFile);
        is_declaration || is_comment || before.last().is_none_or(|token| TERMINATORS.contains(token.sym))
    }

    fn build_segment(&self, extent: Span) -> Segment {
        let (source, program) = (self.compilation.source(), &self.compilation.generated);
        let span = source.span_of(source[extent].trim_end());
        let tokens = self.find_token(span.start)..self.find_token(span.end);
        let statement = self.statements.range(extent.start..extent.end).next();
        let first = statement.map_or(tokens.start, |(&start, _)| self.find_token(start));
        let addresses = statement.map(|(_, &addresses)| addresses.clone());
        let kind = match self.tokens[..tokens.end].get(first) {
            None => SegmentKind::Comment,
            Some(Token { sym: Sym::End, .. })
                if self.body_ends.range(extent.start..extent.end).next().is_some() =>
            {
                SegmentKind::Delimiter(Sym::Period)
            }
            Some(first) => classify(first, addresses.clone().map(|range| &program.orders[range])),
        };
        // A body's `begin` starts a statement in one dialect, and not in the next.
        let routine = addresses.filter(|_| !matches!(kind, SegmentKind::Delimiter(_)));
        Segment {
            span,
            kind,
            names: self.collect_names(kind, span, &self.tokens[tokens.clone()]),
            routine: routine.and_then(|addresses| self.find_routine_name(addresses.start)),
            tokens,
        }
    }

    fn collect_names(&self, kind: SegmentKind, span: Span, tokens: &[Token]) -> Vec<String> {
        let (source, lexicon) = (self.compilation.source(), &self.compilation.scanned.lexicon);
        let declared =
            tokens.iter().filter_map(Token::name).filter(|name| self.declared_names.contains(name));
        let mut names: Vec<_> = declared.map(|name| lexicon.spelling(name).to_lowercase()).collect();
        match kind {
            SegmentKind::Comment => names.extend(
                source[span].split(|character: char| !character.is_alphanumeric()).map(str::to_lowercase),
            ),
            // One dialect writes a string character by character.
            SegmentKind::Write => {
                let texts = tokens.iter().filter(|token| matches!(token.sym, Sym::Char | Sym::Text));
                let characters = texts.flat_map(|text| source[text.span].chars());
                names.push(characters.filter(|character| !matches!(character, ' ' | '\'' | '"')).collect());
            }
            _ => {}
        }
        let mut seen = HashSet::new();
        names.retain(|name| !name.is_empty() && seen.insert(name.clone()));
        names
    }

    fn find_routine_name(&self, address: usize) -> Option<String> {
        let routine =
            self.routines.get(self.routines.partition_point(|routine| routine.orders.end <= address))?;
        Some(self.compilation.generated.routine_name(routine.entry).to_lowercase())
    }
}

/// `writeln` is a keyword in one dialect and an identifier in another, so a simple statement is classified by its `code`.
fn classify(first: &Token, code: Option<&[Order]>) -> SegmentKind {
    match (first.sym, code.and_then(<[_]>::last)) {
        (Sym::Program, _) => SegmentKind::Heading,
        (Sym::Procedure | Sym::Function, None) => SegmentKind::Routine,
        (Sym::If | Sym::Case, _) => SegmentKind::Conditional,
        (Sym::While | Sym::For | Sym::Repeat | Sym::Do, _) => SegmentKind::Loop,
        (Sym::Until, _) => SegmentKind::Delimiter(Sym::End),
        (sym, _) if DELIMITERS.contains(sym) => SegmentKind::Delimiter(sym),
        (_, None) => SegmentKind::Declaration,
        (_, Some(Order::Read(_) | Order::ReadLine)) => SegmentKind::Read,
        (_, Some(last)) if last.cells_written() > 0 || *last == Order::WriteLine => SegmentKind::Write,
        (_, Some(Order::Call(_) | Order::UpdateDisplay { .. } | Order::Pop(_))) => SegmentKind::Call,
        _ => SegmentKind::Assignment,
    }
}
