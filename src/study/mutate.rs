//! Injects errors into a correct program.

use std::collections::HashSet;

use fastrand::Rng;

use super::mutation_operators::apply_random_operator;
use crate::compile::Compilation;
use crate::diagnostic::Patch;
use crate::kit::{Options, Recovery};
use crate::recovery::token_edit::{EditKind, Lexeme, SingleTokenEdit, collect_lexemes};
use crate::scan::{Scanned, Sym, Token};
use crate::source::Source;

/// The maximum number of attempts to generate a mutation that causes an error.
pub const MAX_ATTEMPTS: usize = 100;

/// The distribution from which mutations are drawn.
#[derive(
    Clone, Copy, Default, PartialEq, Eq, serde::Serialize, strum::Display, strum::EnumIter, strum::EnumMessage,
)]
#[strum(serialize_all = "lowercase")]
#[serde(rename_all = "lowercase")]
pub enum Model {
    /// Any one token is deleted, inserted or replaced
    #[default]
    Random,
    /// Typical errors of beginners, such as a missing `;` or `=` for `:=`
    Human,
}

pub struct Mutator<'a> {
    model: Model,
    pub original: &'a Compilation,
    /// The keywords and operators of the dialect and of the extensions in use, and the program's identifiers.
    pub lexemes: Vec<Lexeme>,
}

#[derive(Clone)]
pub struct Mutation {
    pub kind: EditKind,
    pub patch: Patch,
    pub line: usize,
    /// The line at which the compiler first detects the error.
    pub detected_line: usize,
}

impl<'a> Mutator<'a> {
    pub fn new(original: &'a Compilation, model: Model) -> Mutator<'a> {
        let mut lexemes =
            collect_lexemes(original.job(), &mut original.scanned.clone(), &original.language_usage());
        lexemes.retain(|lexeme| lexeme.unused_extension.is_none());
        let mut seen = HashSet::new();
        let names =
            original.scanned.tokens.iter().filter(|token| token.name().is_some_and(|name| seen.insert(name)));
        lexemes.extend(names.map(|&token| Lexeme::new(token, original.spelling(&token))));
        Mutator { model, original, lexemes }
    }

    /// Returns a random mutation on a line that `is_allowed` accepts. Retries edits that leave the program correct.
    pub fn draw_mutation(&self, rng: &mut Rng, is_allowed: impl Fn(usize) -> bool) -> Option<Mutation> {
        (0..MAX_ATTEMPTS).find_map(|_| {
            let (kind, patch) = match self.model {
                Model::Random => self.draw_random_edit(rng),
                Model::Human => apply_random_operator(self.original, rng)?,
            };
            is_allowed(self.original.source().line_of(patch.span.start))
                .then(|| self.make_mutation(kind, patch))?
        })
    }

    /// Returns `patch` as a mutation, unless it leaves the program correct.
    pub fn make_mutation(&self, kind: EditKind, patch: Patch) -> Option<Mutation> {
        let line = self.original.source().line_of(patch.span.start);
        let mutation = Mutation { kind, patch, line, detected_line: line };
        let mutant = self.compile(&[&mutation], Recovery::First);
        let detected_line = mutant.source().line_of(mutant.errors().next()?.span.start);
        Some(Mutation { detected_line, ..mutation })
    }

    fn draw_random_edit(&self, rng: &mut Rng) -> (EditKind, Patch) {
        let tokens = &self.original.scanned.tokens;
        let index = rng.usize(..=self.original.reached.min(tokens.len() - 2));
        let kind = [EditKind::Delete, EditKind::Insert, EditKind::Replace][rng.usize(..3)];
        let lexeme = (kind != EditKind::Delete).then(|| &self.lexemes[rng.usize(..self.lexemes.len())]);
        (kind, SingleTokenEdit { index, kind, lexeme }.to_patch(self.original.source(), tokens))
    }

    pub fn mutate_source(&self, mutations: &[&Mutation]) -> String {
        Patch::apply_all(mutations.iter().map(|mutation| &mutation.patch), self.original.source().text())
    }

    pub fn compile(&self, mutations: &[&Mutation], recovery: Recovery) -> Compilation {
        let source = Source::new(self.original.source().name(), self.mutate_source(mutations));
        self.original.recompile(source, Options { recovery, ..self.original.options.clone() })
    }

    /// Whether the repairs have restored the original's tokens, ignoring a `;` before `end` or `until`.
    pub fn is_restored(&self, mutant: &Compilation) -> bool {
        fn token_keys(compilation: &Compilation) -> impl Iterator<Item = (Sym, &str, i64)> {
            let Scanned { tokens, lexicon, .. } = &compilation.scanned;
            let is_redundant = |pair: &[Token]| {
                pair[0].sym == Sym::Semicolon && matches!(pair[1].sym, Sym::End | Sym::Until)
            };
            tokens.windows(2).filter(move |pair| !is_redundant(pair)).map(|pair| &pair[0]).map(|token| {
                let text = token.name().map_or(lexicon.text_of(token), |name| lexicon.spelling(name));
                (token.sym, text, lexicon.number_of(token))
            })
        }
        token_keys(self.original).eq(token_keys(mutant))
    }
}
