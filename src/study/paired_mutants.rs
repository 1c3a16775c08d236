//! Applies the same mutation at aligned tokens in each dialect's translation of one program.

use fastrand::Rng;

use super::mutate::{Model, Mutation, Mutator};
use super::mutation_operators::MutationOperator;
use crate::compare::alignment::{align_segments, find_common_subsequence};
use crate::compare::segments::split_into_segments;
use crate::compile::Compilation;
use crate::diagnostic::Patch;
use crate::recovery::token_edit::EditKind::{Delete, Insert, Replace};
use crate::recovery::token_edit::{EditKind, Lexeme, SingleTokenEdit};
use crate::scan::{Sym, Token};

pub struct PairedMutator<'a> {
    pub mutators: Vec<Mutator<'a>>,
    /// The tokens common to all programs, each as its index in every program.
    aligned_tokens: Vec<Vec<usize>>,
    /// The lexemes common to all programs, each in every program's spelling.
    lexemes: Vec<Vec<Lexeme>>,
}

pub struct PairedMutation {
    pub category: String,
    /// One for each program.
    pub mutations: Vec<Mutation>,
}

/// The key by which tokens of different programs are compared.
fn token_key(program: &Compilation, token: &Token) -> (Sym, String, i64) {
    let lexicon = &program.scanned.lexicon;
    let name =
        token.name().filter(|_| token.sym == Sym::Ident).map(|name| lexicon.spelling(name).to_lowercase());
    (token.sym, name.unwrap_or_default(), lexicon.number_of(token))
}

impl<'a> PairedMutator<'a> {
    pub fn new(programs: &'a [Compilation], model: Model) -> PairedMutator<'a> {
        let mutators: Vec<_> = programs.iter().map(|program| Mutator::new(program, model)).collect();
        let find_in_all = |lexeme: &Lexeme| {
            let key = lexeme_key(lexeme);
            let is_same = |other: &&Lexeme| lexeme_key(other) == key;
            mutators.iter().map(|mutator| mutator.lexemes.iter().find(is_same).cloned()).collect()
        };
        let lexemes = mutators[0].lexemes.iter().filter_map(find_in_all).collect();
        PairedMutator { aligned_tokens: align_tokens(programs), lexemes, mutators }
    }

    /// Returns a random mutation, unless it does not apply to every program or leaves one of them correct.
    pub fn draw_mutation(&self, model: Model, rng: &mut Rng) -> Option<PairedMutation> {
        let (category, kind, patches) = match model {
            Model::Random => self.draw_random_edit(rng)?,
            Model::Human => self.draw_operator_edit(rng)?,
        };
        let checked =
            self.mutators.iter().zip(patches).map(|(mutator, patch)| mutator.make_mutation(kind, patch));
        Some(PairedMutation { category, mutations: checked.collect::<Option<_>>()? })
    }

    fn draw_random_edit(&self, rng: &mut Rng) -> Option<(String, EditKind, Vec<Patch>)> {
        let (index, lexemes) = (rng.choice(0..self.aligned_tokens.len())?, rng.choice(&self.lexemes)?);
        let (indices, kind) = (&self.aligned_tokens[index], rng.choice([Delete, Insert, Replace])?);
        // An insertion point is aligned only if the tokens on both sides are.
        let is_same_gap =
            |previous: &Vec<usize>| previous.iter().zip(indices).all(|(before, index)| before + 1 == *index);
        let first = self.mutators[0].original;
        let token = &first.scanned.tokens[indices[0]];
        let subject = match kind {
            Insert if !self.aligned_tokens[..index].last().is_some_and(is_same_gap) => return None,
            Insert => classify_token(&lexemes[0].token, &lexemes[0].text),
            _ => classify_token(token, first.spelling(token)),
        };
        let patch = |((mutator, &index), lexeme): ((&Mutator<'_>, &usize), &Lexeme)| {
            let edit = SingleTokenEdit::new(index, kind, lexeme);
            edit.to_patch(mutator.original.source(), &mutator.original.scanned.tokens)
        };
        let patches = self.mutators.iter().zip(indices).zip(lexemes).map(patch).collect();
        Some((format!("{kind} {subject}"), kind, patches))
    }

    fn draw_operator_edit(&self, rng: &mut Rng) -> Option<(String, EditKind, Vec<Patch>)> {
        let (operator, operator_rng) = (MutationOperator::random(rng), rng.fork());
        let is_applicable = |indices: &&Vec<usize>| {
            operator.make_edits(self.mutators[0].original, indices[0], &mut operator_rng.clone()).is_some()
        };
        let indices = rng.choice(self.aligned_tokens.iter().filter(is_applicable).collect::<Vec<_>>())?;
        let patch = |(mutator, &index): (&Mutator<'_>, &usize)| {
            let edits = operator.make_edits(mutator.original, index, &mut operator_rng.clone())?;
            Some(MutationOperator::make_patch(mutator.original, edits))
        };
        let patches = self.mutators.iter().zip(indices).map(patch).collect::<Option<_>>()?;
        Some((operator.name.to_owned(), operator.kind, patches))
    }
}

/// The comparison key of a lexeme to insert. It omits a literal's value, which is equal in all programs and in no
/// lexicon.
fn lexeme_key(lexeme: &Lexeme) -> (Sym, String) {
    let sym = lexeme.token.sym;
    (sym, if sym == Sym::Ident { lexeme.text.to_lowercase() } else { String::new() })
}

fn classify_token(token: &Token, text: &str) -> &'static str {
    match token.sym {
        Sym::Ident | Sym::Integer | Sym::Char | Sym::Text => "a name or literal",
        Sym::Semicolon => "`;`",
        _ if text.starts_with(char::is_alphabetic) => "a key word",
        _ => "another sign",
    }
}

/// Aligns the statements as `compare` does, and then their tokens. Identical sources are aligned by offset.
fn align_tokens(programs: &[Compilation]) -> Vec<Vec<usize>> {
    if programs.iter().all(|program| program.source().text() == programs[0].source().text()) {
        let find_index = |program: &Compilation, token: &Token| {
            program.scanned.tokens.binary_search_by_key(&token.span.start, |other| other.span.start).ok()
        };
        let find_in_all = |token| programs.iter().map(|program| find_index(program, token)).collect();
        let tokens = programs[0].scanned.tokens.split_last().map_or(&[][..], |(_, before_end)| before_end);
        return tokens.iter().filter_map(find_in_all).collect();
    }
    let segments: Vec<_> = programs.iter().map(split_into_segments).collect();
    let mut aligned_tokens = Vec::new();
    for row in align_segments(&segments) {
        let Some(row) = row.into_iter().collect::<Option<Vec<_>>>() else { continue };
        let tokens = |column: usize| segments[column][row[column]].tokens.clone();
        let keys = |column: usize| -> Vec<_> {
            let program = &programs[column];
            program.scanned.tokens[tokens(column)].iter().map(|token| token_key(program, token)).collect()
        };
        let mut matches: Vec<_> = tokens(0).map(|index| vec![index]).collect();
        for column in 1..programs.len() {
            for (first, other) in find_common_subsequence(&keys(0), &keys(column)) {
                matches[first].push(tokens(column).start + other);
            }
        }
        aligned_tokens.extend(matches.into_iter().filter(|indices| indices.len() == programs.len()));
    }
    aligned_tokens
}
