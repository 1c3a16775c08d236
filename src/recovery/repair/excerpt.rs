//! Reduces a long program to an excerpt, so that the cost of a trial does not grow with the program's length.
//!
//! The event log identifies the statements and declarations that end well before the error. Those that declare no name
//! used later are removed, and the tokens are truncated shortly after the error.

use std::collections::HashSet;
use std::ops::Range;

use crate::diagnostic::Diagnostic;
use crate::parse::{Event, Role};
use crate::recovery::trials::TrialParser;
use crate::scan::{Name, Sym, Token};
use crate::scope::Tables;

/// A program with fewer tokens is not reduced.
const MIN_TOKENS: usize = 1_500;
/// The number of tokens before and after the error that are kept verbatim.
const KEPT_BEFORE: usize = 120;
const KEPT_AFTER: usize = 120;

pub(super) struct Excerpt {
    pub tokens: Vec<Token>,
    /// The index of the error in `tokens`, and the number of errors before it.
    pub error: usize,
    pub tolerated: usize,
    /// Progress beyond this index is meaningless, because the tokens were truncated there.
    pub horizon: usize,
    /// Each token's index in the whole program. Empty if the program was not reduced.
    original_indices: Vec<usize>,
}

impl Excerpt {
    pub fn new(
        parser: &mut TrialParser<'_>,
        tokens: &[Token],
        error: &Diagnostic,
        tolerated: usize,
    ) -> Excerpt {
        let reduced = (tokens.len() >= MIN_TOKENS).then(|| Excerpt::reduce(parser, tokens, error, tolerated));
        reduced.flatten().unwrap_or_else(|| Excerpt {
            tokens: tokens.to_vec(),
            error: error.token,
            tolerated,
            horizon: usize::MAX,
            original_indices: Vec::new(),
        })
    }

    pub fn index_in_whole(&self, index: usize) -> usize {
        self.original_indices.get(index).copied().unwrap_or(index)
    }

    /// Returns `None` if the excerpt does not reproduce the error, which can happen with an unusual grammar.
    fn reduce(
        parser: &mut TrialParser<'_>,
        whole: &[Token],
        error: &Diagnostic,
        tolerated: usize,
    ) -> Option<Excerpt> {
        let logged = parser.translate(whole, tolerated, true);
        let (verbatim, end) =
            (error.token.saturating_sub(KEPT_BEFORE), (error.token + KEPT_AFTER).min(whole.len() - 1));
        let mut slicer = Slicer::new(whole, &logged.tables, verbatim..end);
        slicer.keep_needed(&removable_parts(&logged.parsed.events, verbatim), verbatim);
        let mut original_indices = slicer.kept;
        original_indices.reverse();
        original_indices.push(whole.len() - 1);

        let tokens: Vec<_> = original_indices.iter().map(|&index| whole[index]).collect();
        let position = original_indices.binary_search(&error.token).ok()?;
        let found = parser.translate(&tokens, tolerated, false).parsed.diagnostics;
        let mut errors = found.iter().filter(|found| found.is_error());
        let tolerated = errors.position(|found| found.token == position && found.problem == error.problem)?;
        let horizon = if end + 1 < whole.len() { tokens.len() - 3 } else { usize::MAX };
        Some(Excerpt { tokens, error: position, tolerated, horizon, original_indices })
    }
}

/// Returns the token range of each statement and declaration that ends before `limit`, in post-order.
///
/// The first item of a list is excluded, because many lists must not be empty.
fn removable_parts(events: &[Event], limit: usize) -> Vec<Range<usize>> {
    // For each open rule: its role, its first token, and the role of its last child.
    let mut open = vec![(Role::Plain, 0, Role::Plain)];
    let (mut parts, mut next) = (Vec::new(), 0);
    for event in events {
        match *event {
            Event::Enter { rule, .. } => open.push((rule.role, next, Role::Plain)),
            Event::Consumed { token, .. } | Event::Skipped { token } if token >= limit => break,
            Event::Consumed { token, .. } | Event::Skipped { token } => next = token + 1,
            Event::Exit => {
                let (Some((role, first, _)), Some(parent)) = (open.pop(), open.last_mut()) else { break };
                let follows_same_role = std::mem::replace(&mut parent.2, role) == role;
                if follows_same_role && matches!(role, Role::Statement | Role::Declaration) && next > first {
                    parts.push(first..next);
                }
            }
            Event::Error { .. } => {}
        }
    }
    parts
}

/// Slices the program backwards from the error, so that it visits each name's uses before its declaration.
struct Slicer<'a> {
    whole: &'a [Token],
    /// The offset, level and name of each declaration, in source order.
    declarations: Vec<(u32, u16, Name)>,
    used: HashSet<Name>,
    /// The indices of the kept tokens, in reverse order.
    kept: Vec<usize>,
}

impl<'a> Slicer<'a> {
    fn new(whole: &'a [Token], tables: &Tables, verbatim: Range<usize>) -> Slicer<'a> {
        let declared = tables.entries.iter().filter(|entry| entry.level > 0);
        let declarations = declared.map(|entry| (entry.span.start, entry.level, entry.name)).collect();
        let mut slicer = Slicer { whole, declarations, used: HashSet::new(), kept: Vec::new() };
        slicer.keep(verbatim);
        slicer
    }

    fn keep_needed(&mut self, parts: &[Range<usize>], mut undecided_end: usize) {
        for part in parts.iter().rev() {
            if part.end > undecided_end {
                continue;
            }
            let is_semicolon = |index: usize| self.whole[index].sym == Sym::Semicolon;
            let has_separator =
                part.end < undecided_end && is_semicolon(part.start - 1) && is_semicolon(part.end);
            let end = part.end + usize::from(has_separator);
            self.keep(end..undecided_end);
            undecided_end = if self.is_needed(part) { end } else { part.start };
        }
        self.keep(0..undecided_end);
    }

    /// Whether `part` declares a name that is used later. Its local names are ignored.
    fn is_needed(&self, part: &Range<usize>) -> bool {
        let index =
            |token: usize| self.declarations.partition_point(|found| found.0 < self.whole[token].span.start);
        let inside = &self.declarations[index(part.start)..index(part.end).max(index(part.start))];
        let outermost = inside.first().map(|&(_, level, _)| level);
        inside.iter().any(|&(_, level, name)| Some(level) == outermost && self.used.contains(&name))
    }

    fn keep(&mut self, range: Range<usize>) {
        self.used.extend(self.whole[range.clone()].iter().filter_map(Token::name));
        self.kept.extend(range.rev());
    }
}
