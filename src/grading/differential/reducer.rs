//! Reduces a failing program for as long as it stays valid and keeps its failure signature.

use std::collections::HashSet;
use std::io;

use rayon::prelude::*;

use super::edits;
use super::formatter::format_program;
use super::outline::Outline;
use super::signature::FailureSignature;
use super::{Candidate, DifferentialTester, Failure, Progress};
use crate::external::Verdict;
use crate::generate::Generated;
use crate::scan::Sym;

/// The budget of compiler runs for all reductions. It is a count and not a time, so that results are reproducible.
const MAX_COMPILER_RUNS: usize = 600;

/// The number of edits to try before the next pass runs. A large program has far more than are worth compiling.
const MAX_EDITS_PER_PASS: usize = 3_000;

/// The number of runs that a timeout is charged as.
const TIMEOUT_COST: usize = 150;

pub(super) struct Reducer<'a> {
    tester: &'a DifferentialTester<'a>,
    runs_left: usize,
    /// The token sequences of the candidates that did not reproduce the failure.
    tried: HashSet<String>,
}

impl<'a> Reducer<'a> {
    pub fn new(tester: &'a DifferentialTester<'a>) -> Reducer<'a> {
        Reducer { tester, runs_left: MAX_COMPILER_RUNS, tried: HashSet::new() }
    }

    pub fn has_runs_left(&self) -> bool {
        self.runs_left > 0 && !self.tester.is_interrupted()
    }

    /// An interrupt returns the smallest program so far.
    pub fn reduce(&mut self, mut failure: Failure) -> io::Result<Failure> {
        let Some(mut current) = self.tester.create_candidate(failure.program.clone()) else {
            return Ok(failure);
        };
        let signature = &FailureSignature::of(&failure);
        // Later passes are more expensive, and each success may enable further edits of the first pass.
        let mut pass = 0;
        while let Some(list_edits) = edits::PASSES.get(pass).filter(|_| self.has_runs_left()) {
            let (mut next, mut has_reduced) = (0, false);
            loop {
                (self.tester.progress)(Progress::Reduced(failure.tokens));
                let outline = Outline::of(&current.compilation);
                let sources = list_edits(&outline)
                    .into_iter()
                    .enumerate()
                    .skip(next)
                    .take(MAX_EDITS_PER_PASS)
                    .map(|(index, edit)| (index, edits::apply(&outline, &edit)));
                let Some(found) = self.find_failing_candidate(sources, &current, signature)? else { break };
                // Resume at this edit: the earlier ones were just tried, and would mostly be rejected again.
                ((next, current, failure), has_reduced) = (found, true);
            }
            pass = if has_reduced { 0 } else { pass + 1 };
        }
        Ok(self.clean_up(&current, signature).unwrap_or(failure))
    }

    /// Returns the first of `sources` that is valid, is smaller than `current`, and fails with `signature`.
    fn find_failing_candidate(
        &mut self,
        mut sources: impl Iterator<Item = (usize, String)>,
        current: &Candidate,
        signature: &FailureSignature,
    ) -> io::Result<Option<(usize, Candidate, Failure)>> {
        let (tester, size) = (self.tester, measure_size(current));
        while self.has_runs_left() {
            let candidates = sources.by_ref().filter_map(|(index, source)| {
                let candidate =
                    tester.create_candidate(Generated { source, input: current.program.input.clone() })?;
                (measure_size(&candidate) < size && !self.tried.contains(&join_tokens(&candidate)))
                    .then_some((index, candidate))
            });
            let batch: Vec<_> = candidates.take(rayon::current_num_threads()).collect();
            if batch.is_empty() {
                break;
            }
            let results: Vec<_> =
                batch.par_iter().map(|(_, candidate)| tester.test_candidate(candidate)).collect();
            // Process the results sequentially, as a single thread would.
            for ((index, candidate), result) in batch.into_iter().zip(results) {
                if !self.has_runs_left() || !self.tried.insert(join_tokens(&candidate)) {
                    continue;
                }
                let failure = match result {
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => return Ok(None),
                    result => result?,
                };
                let has_timed_out =
                    failure.as_ref().is_some_and(|failure| failure.verdict == Verdict::TimedOut);
                self.runs_left = self.runs_left.saturating_sub(if has_timed_out { TIMEOUT_COST } else { 1 });
                if let Some(failure) = failure.filter(|failure| signature.matches(failure)) {
                    self.tried.remove(&join_tokens(&candidate));
                    return Ok(Some((index, candidate, failure)));
                }
            }
        }
        Ok(None)
    }

    /// Drops unread input and reformats the program, unless the failure depends on its layout.
    fn clean_up(&self, current: &Candidate, signature: &FailureSignature) -> Option<Failure> {
        let Generated { source, input } = &current.program;
        let lengths = [0].into_iter().chain(input.match_indices('\n').map(|(index, _)| index + 1));
        let trim_input = |source: String| {
            let mut candidates = lengths.clone().filter_map(|length| {
                self.tester
                    .create_candidate(Generated { source: source.clone(), input: input[..length].to_owned() })
            });
            candidates.find(|candidate| candidate.reference.output == current.reference.output)
        };
        let lines = source
            .lines()
            .map(|line| line.split(' ').filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" "));
        let compacted = lines.filter(|line| !line.is_empty()).map(|line| line + "\n").collect();
        let layouts = [format_program(&Outline::of(&current.compilation)), compacted];
        let mut failures =
            layouts.into_iter().filter_map(|source| self.tester.test_candidate(&trim_input(source)?).ok()?);
        failures.find(|failure| signature.matches(failure))
    }
}

/// The measure to minimise: the token count, then the identifier count, then the size of the literals.
fn measure_size(candidate: &Candidate) -> (usize, usize, i128) {
    let (tokens, lexicon) = (&candidate.compilation.scanned.tokens, &candidate.compilation.scanned.lexicon);
    let of = |sym: Sym| tokens.iter().filter(move |token| token.sym == sym);
    // Prefer 1 to 0, which an uninitialised cell may hold by chance.
    let weight = |value: i64| if value == 0 { 3 } else { 2 * i128::from(value) };
    (
        tokens.len(),
        of(Sym::Ident).count(),
        of(Sym::Integer).map(|token| weight(lexicon.number_of(token))).sum(),
    )
}

fn join_tokens(Candidate { compilation, .. }: &Candidate) -> String {
    compilation.scanned.tokens.iter().map(|token| compilation.spelling(token)).collect::<Vec<_>>().join(" ")
}
