//! Detecting a program's dialect from its file name and its text.

use std::path::Path;
use std::sync::Arc;

use super::{Compilation, compile};
use crate::diagnostic::{Diagnostic, common};
use crate::kit::{Confidence, Dialect, Options, Profile, Recovery};
use crate::scan::scan;
use crate::source::{Source, Span};

/// Compiles a program in the one of `dialects` that its file name, or else its text, indicates.
///
/// The file extension decides, unless the text is evidently in a dialect that shares it. Otherwise the first
/// dialect that accepts the text is selected. A guess is stated in a note.
///
/// # Panics
///
/// If `dialects` is empty.
pub fn recognise(
    dialects: &[&'static dyn Dialect],
    source: impl Into<Arc<Source>>,
    options: Options,
) -> Compilation {
    let source = source.into();
    let extension = Path::new(source.name()).extension().unwrap_or_default();
    let primary =
        dialects.iter().copied().find(|dialect| extension.eq_ignore_ascii_case(dialect.extension()));
    let shares_extension = |dialect: &&dyn Dialect| {
        let is_shared =
            dialect.alternative_extension().is_some_and(|other| extension.eq_ignore_ascii_case(other));
        is_shared && options.profile == Profile::Default
    };
    let candidates: Vec<_> = match primary {
        Some(primary) => {
            std::iter::once(primary).chain(dialects.iter().copied().filter(shares_extension)).collect()
        }
        None => dialects.to_vec(),
    };
    let mut compilation = compile_best_candidate(&candidates, &source, &options);
    let chosen = &compilation.language;
    if primary.is_none_or(|primary| primary.name() != chosen.name()) {
        let message = format!("read as {}, judging by the text; --dialect overrules that", chosen.title());
        compilation.diagnostics.insert(0, Diagnostic::new(common::GUESSED_DIALECT, Span::default(), message));
    }
    compilation
}

fn compile_best_candidate(
    candidates: &[&'static dyn Dialect],
    source: &Arc<Source>,
    options: &Options,
) -> Compilation {
    let first = compile(candidates[0], Arc::clone(source), options.clone());
    if first.program().is_some() {
        return first;
    }
    let ratings: Vec<_> =
        candidates[1..].iter().map(|&dialect| (dialect, estimate_confidence(dialect, source))).collect();
    let trial_options = Options { recovery: Recovery::First, ..options.clone() };
    let compiles = |dialect| compile(dialect, Arc::clone(source), trial_options.clone()).program().is_some();
    let accepting = ratings
        .iter()
        .find(|&&(dialect, confidence)| confidence != Confidence::Unlikely && compiles(dialect));
    match accepting.or_else(|| ratings.iter().find(|(_, confidence)| *confidence == Confidence::Likely)) {
        Some(&(dialect, _)) => compile(dialect, Arc::clone(source), options.clone()),
        None => first,
    }
}

fn estimate_confidence(dialect: &dyn Dialect, source: &Source) -> Confidence {
    const MAX_SAMPLED_TOKENS: usize = 100_000;
    let scanned = scan(source, dialect.scanner(Profile::Default), &[]);
    let tokens = scanned.tokens.iter().take(MAX_SAMPLED_TOKENS).map(|token| (token.sym, &source[token.span]));
    dialect.estimate_confidence(&tokens.collect::<Vec<_>>())
}
