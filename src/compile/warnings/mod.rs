//! Warnings for legal programs that hardly do what was meant. They are read off the finished program, so no rule knows of them.
//!
//! A false warning is worse than none, so each keeps quiet where a deliberate reading is at all usual.

mod comments;
mod layout;
mod variables;

use std::collections::HashSet;
use std::ops::Range;

use super::Compilation;
use crate::code::Statement;
use crate::diagnostic::{Diagnostic, Severity};
use crate::kit::Profile;
use crate::limits::DIAGNOSTICS_SHOWN;
use crate::scan::{Name, Sym, Token, gap_before};
use crate::source::Source;

/// Adds them to a program without errors, or drops the dialect's own too if none are wanted.
pub fn settle(compilation: &mut Compilation) {
    if compilation.options.no_warnings {
        compilation.diagnostics.retain(|found| found.problem.severity != Severity::Warning);
    } else if compilation.options.profile == Profile::Default && compilation.program().is_some() {
        compilation.diagnostics.extend(warnings(compilation));
    }
}

fn warnings(compilation: &Compilation) -> Vec<Diagnostic> {
    let text = Text::of(compilation);
    let mut all = comments::check(&text);
    all.extend(layout::check(&text));
    all.extend(variables::check(&text));
    all.sort_by_key(|warning| warning.span.start);
    all.dedup_by_key(|warning| (warning.span, warning.problem));
    all.truncate(DIAGNOSTICS_SHOWN);
    all
}

/// A program's tokens and statements.
struct Text<'a> {
    compilation: &'a Compilation,
    source: &'a Source,
    tokens: &'a [Token],
    /// Inner ones come before those around them.
    statements: &'a [Statement],
    /// For each statement, the one around it.
    parents: Vec<Option<usize>>,
    /// For each statement, the indices of its tokens.
    extents: Vec<Range<usize>>,
    /// The words that are not reserved, and that the program declares as names.
    declared: HashSet<Name>,
}

impl<'a> Text<'a> {
    fn of(compilation: &'a Compilation) -> Text<'a> {
        let (statements, tokens) = (&compilation.generated.statements[..], &compilation.scanned.tokens[..]);
        let (mut parents, mut extents) = (vec![None; statements.len()], Vec::<Range<usize>>::new());
        let (mut orphans, mut end) = (Vec::<usize>::new(), 0);
        for (index, &Statement { span, .. }) in statements.iter().enumerate() {
            end +=
                tokens[end..tokens.len() - 1].iter().take_while(|token| token.span.start < span.end).count();
            let mut start = end;
            while let Some(inner) = orphans.pop_if(|inner| statements[*inner].span.start >= span.start) {
                (parents[inner], start) = (Some(index), extents[inner].start);
            }
            start -= tokens[..start].iter().rev().take_while(|token| token.span.start >= span.start).count();
            extents.push(start..end);
            orphans.push(index);
        }
        let (source, declared) = (compilation.source(), soft_names(compilation));
        Text { compilation, source, tokens, statements, parents, extents, declared }
    }

    /// The innermost statement that has the order at `address`.
    fn statement_of(&self, address: usize) -> Option<usize> {
        let next_to_end = self.statements.partition_point(|statement| statement.orders.end <= address);
        let first = Some(next_to_end).filter(|&index| index < self.statements.len());
        std::iter::successors(first, |&inner| self.parents[inner])
            .find(|&index| self.statements[index].orders.contains(&address))
    }

    fn sym(&self, index: usize) -> Sym {
        let is_name =
            |token: &Token| token.soft && token.name().is_some_and(|name| self.declared.contains(&name));
        self.tokens
            .get(index)
            .map_or(Sym::EndOfFile, |token| if is_name(token) { Sym::Ident } else { token.sym })
    }

    fn first_token(&self, statement: usize) -> usize {
        self.extents[statement].start
    }

    /// The indentation of a token that has nothing but that before it on its line.
    fn own_indentation(&self, index: usize) -> Option<&'a str> {
        let gap = &self.source[gap_before(self.tokens, index)];
        gap.rsplit_once(['\r', '\n']).map(|(_, last)| last).filter(|last| last.trim().is_empty())
    }
}

fn soft_names(compilation: &Compilation) -> HashSet<Name> {
    let (spec, lexicon) = (compilation.spec(), &compilation.scanned.lexicon);
    let words: Vec<_> =
        spec.soft_keywords.iter().filter_map(|(word, _)| lexicon.find(&spec.folded(word))).collect();
    compilation
        .generated
        .tables
        .entries
        .iter()
        .map(|entry| entry.name)
        .filter(|name| words.contains(name))
        .collect()
}
