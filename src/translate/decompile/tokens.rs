//! Recovers from the tokens what has no effect on execution: the program's name, body spans and names of constants.

use std::ops::Range;
use std::path::Path;

use super::Decompiler;
use crate::kit::ast::{Expression, Origin, Role};
use crate::scan::{Sym, Token};
use crate::source::Span;

impl Decompiler<'_> {
    fn tokens(&self) -> &[Token] {
        &self.compilation.scanned.tokens
    }

    /// The index of the first token at or after an offset.
    fn token_at(&self, offset: u32) -> usize {
        self.tokens().partition_point(|token| token.span.start < offset)
    }

    /// The index of the token that was current when the instruction at `address` was emitted.
    pub(super) fn token_of(&self, address: usize) -> usize {
        self.compilation.order_tokens[address] as usize
    }

    pub(super) fn starts_with(&self, span: Span, sym: Sym) -> bool {
        self.tokens().get(self.token_at(span.start)).is_some_and(|token| token.sym == sym)
    }

    /// An unnamed program is named after its file.
    pub(super) fn program_name(&self) -> (String, Origin) {
        let name = match self.tokens() {
            [keyword, name, ..] if keyword.sym == Sym::Program && name.name().is_some() => {
                self.code.source[name.span].to_owned()
            }
            _ => {
                let stem =
                    Path::new(self.code.source.name()).file_stem().unwrap_or_default().to_string_lossy();
                let from_letter = stem.chars().skip_while(|first| !first.is_ascii_alphabetic());
                from_letter.filter(|&later| later.is_ascii_alphanumeric() || later == '_').collect()
            }
        };
        (if name.is_empty() { "main".to_owned() } else { name }, self.origin_of(self.tokens()[0].span))
    }

    /// The span from `begin` to `end` of the body at `orders`, whether or not it was recorded as a statement.
    pub(super) fn body_span(&self, orders: &Range<usize>) -> Span {
        let (tokens, last) = (self.tokens(), self.token_of(orders.end - 1).saturating_sub(1));
        let last = last - usize::from(last > 0 && matches!(tokens[last].sym, Sym::Semicolon | Sym::Period));
        let first_statement = self.pending.last().map(|&index| &self.code.statements[index]);
        let first = match first_statement.filter(|statement| statement.orders.start < orders.end) {
            Some(statement) => self.token_at(statement.span.start),
            None => last,
        };
        let has_begin = first > 0 && tokens[first - 1].sym == Sym::Begin;
        tokens[first - usize::from(has_begin)].span.to(tokens[last].span)
    }

    /// Replaces `literal` with a named constant of the same value, if one of `tokens` refers to one.
    pub(super) fn name_literal(
        &self,
        literal: Expression,
        tokens: impl Iterator<Item = usize>,
    ) -> Expression {
        let names = tokens.filter_map(|index| self.tokens().get(index)?.name());
        let scopes = || self.program.ancestors(self.cursor.routine);
        let mut constants = names.filter_map(|name| scopes().find_map(|id| self.constants.get(&(id, name))));
        let named =
            constants.find(|&&id| Some(self.program[id].role) == literal.constant().map(Role::Constant));
        named.map_or(literal, |&id| self.program.refer_to(id))
    }

    /// Does the same for a bound of the array declared at `name`, whose type may be written there or earlier.
    pub(super) fn name_bound(&self, bound: Expression, name: Span) -> Expression {
        const MAX_DISTANCE: usize = 300;
        let (tokens, start) = (self.tokens(), self.token_at(name.start));
        let following = tokens[start..].iter().take(MAX_DISTANCE);
        let end = start + following.take_while(|token| token.sym != Sym::Semicolon).count();
        let is_range_operator =
            |index: usize| tokens.get(index).is_some_and(|token| &self.code.source[token.span] == "..");
        let has_own_bounds = tokens[start..end].iter().any(|token| token.sym == Sym::LeftBracket);
        let candidates = if has_own_bounds { start..end } else { start.saturating_sub(MAX_DISTANCE)..start };
        let beside_dots =
            candidates.rev().filter(|&at| is_range_operator(at + 1) || is_range_operator(at.wrapping_sub(1)));
        let named = self.name_literal(bound.clone(), beside_dots);
        if named.ty == bound.ty { named } else { bound }
    }
}
