//! Measuring error recovery on seeded mutants of correct programs.

mod mutate;
mod mutation_operators;
pub mod paired;
mod paired_mutants;

use std::cmp::Reverse;
use std::collections::BTreeMap;

use fastrand::Rng;
use rayon::prelude::*;
use serde::Serialize;

pub use self::mutate::Model;
use self::mutate::{Mutation, Mutator};
use crate::compile::Compilation;
use crate::kit::Recovery;
use crate::recovery::token_edit::EditKind;

/// The minimum distance in lines between the two mutations of a pair.
const MIN_PAIR_DISTANCE: usize = 4;
const MAX_CASCADES: usize = 6;

pub struct Plan<'a> {
    /// Correct programs.
    pub programs: &'a [Compilation],
    pub strategies: &'a [Recovery],
    /// The number of single mutations, divided evenly among the dialects. Every other one also gets a second mutation.
    pub mutants: usize,
    pub seed: u64,
    pub model: Model,
    /// Whether a paired study ignores name and type errors, because one of its dialects detects none.
    pub syntax_only: bool,
}

impl Plan<'_> {
    /// Returns one seed for each mutant, so that results do not depend on thread scheduling.
    fn seeds(&self) -> Vec<u64> {
        let mut rng = Rng::with_seed(self.seed);
        (0..self.mutants).map(|_| rng.u64(..)).collect()
    }
}

#[derive(Serialize)]
pub struct Study {
    pub seed: u64,
    pub model: Model,
    pub programs: usize,
    pub mutants: usize,
    pub pairs: usize,
    pub rows: Vec<StudyRow>,
    pub cascades: Vec<Cascade>,
}

/// The metrics of one strategy on one kind of mutation. Proportions range from 0 to 1.
#[derive(Serialize)]
pub struct StudyRow {
    pub dialect: String,
    pub strategy: Recovery,
    /// `all`, or the kind of edit: `delete`, `insert` or `replace`.
    pub mistake: String,
    pub mutants: usize,
    pub one_error: f64,
    pub mean_errors: f64,
    /// The mean distance in lines from the mutation to the first error.
    pub mean_distance: f64,
    pub within_a_line: f64,
    pub mean_skipped: f64,
    pub pairs: usize,
    pub second_found: Option<f64>,
    pub restored: f64,
    /// The proportion whose repaired source differs from the original program.
    pub different: f64,
}

/// One mutation that caused many errors.
#[derive(Serialize)]
pub struct Cascade {
    pub dialect: String,
    pub strategy: Recovery,
    pub errors: usize,
    pub program: String,
    pub line: usize,
    pub mistake: String,
    /// The path of the mutant, once it is saved.
    pub file: Option<String>,
    #[serde(skip)]
    pub extension: String,
    #[serde(skip)]
    pub text: String,
}

struct Sample<'a> {
    mutator: &'a Mutator<'a>,
    mutation: Mutation,
    /// One for each strategy.
    measurements: Vec<Measurement>,
}

struct Measurement {
    errors: usize,
    distance: usize,
    skipped: usize,
    /// Whether the repaired source equals the original. `None` if no repair is offered.
    restored: Option<bool>,
    second_found: Option<bool>,
}

/// Runs the study in parallel, and calls `progress` after each mutant. The result is deterministic for a seed.
pub fn study(plan: &Plan<'_>, progress: impl Fn() + Sync) -> Study {
    let mut by_dialect: Vec<Vec<Mutator<'_>>> = Vec::new();
    for program in plan.programs {
        match by_dialect.iter_mut().find(|group| group[0].original.language.name() == program.language.name())
        {
            Some(group) => group.push(Mutator::new(program, plan.model)),
            None => by_dialect.push(vec![Mutator::new(program, plan.model)]),
        }
    }
    let make = |(index, seed): (usize, u64)| {
        let (group, turn) = (&by_dialect[index % by_dialect.len()], index / by_dialect.len());
        let is_pair = (turn / group.len() + turn % group.len()).is_multiple_of(2);
        let sample =
            measure_mutant(&group[turn % group.len()], plan.strategies, is_pair, &mut Rng::with_seed(seed));
        progress();
        sample
    };
    let samples: Vec<_> = plan.seeds().into_par_iter().enumerate().filter_map(make).collect();
    Study {
        seed: plan.seed,
        model: plan.model,
        programs: plan.programs.len(),
        mutants: samples.len(),
        pairs: samples.iter().filter(|sample| sample.measurements[0].second_found.is_some()).count(),
        rows: compute_rows(plan, &samples),
        cascades: find_worst_cascades(plan, &samples),
    }
}

fn measure_mutant<'a>(
    mutator: &'a Mutator<'a>,
    strategies: &[Recovery],
    is_pair: bool,
    rng: &mut Rng,
) -> Option<Sample<'a>> {
    let mutation = mutator.draw_mutation(rng, |_| true)?;
    let other = is_pair
        .then(|| mutator.draw_mutation(rng, |line| line.abs_diff(mutation.line) >= MIN_PAIR_DISTANCE))
        .flatten();
    let error_lines = |mutant: &Compilation| -> Vec<usize> {
        mutant.errors().map(|error| mutant.source().line_of(error.span.start)).collect()
    };
    let measure = |&strategy: &Recovery| {
        let mutant = mutator.compile(&[&mutation], strategy);
        let lines = error_lines(&mutant);
        let second_found = other.as_ref().map(|other| {
            let lines = error_lines(&mutator.compile(&[&mutation, other], strategy));
            let second = std::cmp::max_by_key(&mutation, other, |mutation| mutation.detected_line);
            let distance = |line: &usize| line.abs_diff(second.line).min(line.abs_diff(second.detected_line));
            lines.len() > 1 && lines.iter().any(|line| distance(line) <= 1)
        });
        let distance = lines.first().map_or(0, |line| line.abs_diff(mutation.line));
        Measurement {
            errors: lines.len(),
            distance,
            skipped: mutant.skipped_tokens,
            restored: mutant.repaired_source().map(|_| mutator.is_restored(&mutant)),
            second_found,
        }
    };
    let measurements = strategies.iter().map(measure).collect();
    Some(Sample { mutator, mutation, measurements })
}

fn compute_rows(plan: &Plan<'_>, samples: &[Sample<'_>]) -> Vec<StudyRow> {
    let mut groups: BTreeMap<(usize, &str, usize, Option<EditKind>), Vec<&Measurement>> = BTreeMap::new();
    for sample in samples {
        let dialect = sample.mutator.original.language.name();
        let rank = plan.programs.iter().position(|program| program.language.name() == dialect).unwrap_or(0);
        for (strategy, measure) in sample.measurements.iter().enumerate() {
            for kind in [None, Some(sample.mutation.kind)] {
                groups.entry((rank, dialect, strategy, kind)).or_default().push(measure);
            }
        }
    }
    let rows = groups.into_iter().map(|((_, dialect, strategy, kind), measurements)| {
        let mean = |of: fn(&Measurement) -> usize| {
            measurements.iter().map(|&m| of(m)).sum::<usize>() as f64 / measurements.len() as f64
        };
        let pairs: Vec<bool> = measurements.iter().filter_map(|measure| measure.second_found).collect();
        StudyRow {
            dialect: dialect.to_owned(),
            strategy: plan.strategies[strategy],
            mistake: kind.map_or("all".to_owned(), |kind| kind.to_string()),
            mutants: measurements.len(),
            one_error: mean(|measure| (measure.errors == 1).into()),
            mean_errors: mean(|measure| measure.errors),
            mean_distance: mean(|measure| measure.distance),
            within_a_line: mean(|measure| (measure.distance <= 1).into()),
            mean_skipped: mean(|measure| measure.skipped),
            pairs: pairs.len(),
            second_found: (!pairs.is_empty())
                .then(|| pairs.iter().filter(|&&found| found).count() as f64 / pairs.len() as f64),
            restored: mean(|measure| (measure.restored == Some(true)).into()),
            different: mean(|measure| (measure.restored == Some(false)).into()),
        }
    });
    rows.collect()
}

/// Returns the mutants with the most errors, each under its worst strategy, at most one for each source line.
fn find_worst_cascades(plan: &Plan<'_>, samples: &[Sample<'_>]) -> Vec<Cascade> {
    let worst_strategy = |sample: &Sample<'_>| {
        sample.measurements.iter().zip(plan.strategies).map(|(m, &s)| (Reverse(m.errors), s)).min()
    };
    let mut ranked: Vec<_> =
        samples.iter().filter_map(|sample| Some((worst_strategy(sample)?, sample))).collect();
    ranked.sort_by_key(|&((errors, _), _)| errors);
    let mut cascades: Vec<Cascade> = Vec::new();
    for ((Reverse(errors), strategy), Sample { mutator, mutation, .. }) in ranked {
        let (dialect, program) = (&mutator.original.language, mutator.original.source().name().to_owned());
        if errors < 2 || cascades.len() == MAX_CASCADES {
            break;
        }
        if !cascades.iter().any(|other| other.program == program && other.line == mutation.line) {
            cascades.push(Cascade {
                dialect: dialect.name().to_owned(),
                strategy,
                errors,
                program,
                line: mutation.line,
                mistake: mutation.patch.description.clone(),
                file: None,
                extension: dialect.extension().to_owned(),
                text: mutator.mutate_source(&[mutation]),
            });
        }
    }
    cascades
}
