//! A paired comparison of the dialects' recovery: each mutation is applied to every translation of one program.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashSet};

use fastrand::Rng;
use rayon::prelude::*;
use serde::Serialize;

use super::mutate::MAX_ATTEMPTS;
use super::paired_mutants::{PairedMutation, PairedMutator};
use super::{Model, Plan};
use crate::compile::Compilation;
use crate::diagnostic::{Class, Diagnostic};
use crate::kit::{Dialect, Recovery};
use crate::translate::{Untranslatable, translate};

/// The z-score of a two-sided 95% confidence interval.
const Z: f64 = 1.96;
const MAX_CASES: usize = 4;

#[derive(Serialize)]
pub struct PairedStudy {
    pub seed: u64,
    pub model: Model,
    pub programs: usize,
    /// The number of mutations, each of which is applied in every dialect.
    pub mutants: usize,
    /// The number of distinct mutations.
    pub different: usize,
    pub dialects: Vec<String>,
    pub rows: Vec<PairedRow>,
    pub cases: Vec<DivergentCase>,
}

/// The metrics of one strategy on one kind of mutation, or on `all`.
#[derive(Serialize)]
pub struct PairedRow {
    pub strategy: Recovery,
    pub mistake: String,
    pub mutants: usize,
    /// For each dialect, the proportion of mutants with exactly one error.
    pub one_error: Vec<Estimate>,
    pub mean_errors: Vec<f64>,
    /// The pairs of dialects whose difference has a confidence interval that excludes 0.
    pub differences: Vec<Difference>,
}

/// A proportion or a difference of proportions, with its 95% confidence interval.
#[derive(Clone, Copy, Serialize)]
pub struct Estimate {
    pub value: f64,
    pub low: f64,
    pub high: f64,
}

#[derive(Serialize)]
pub struct Difference {
    pub better: String,
    pub worse: String,
    pub by: Estimate,
}

/// A mutation for which the dialects' error counts differ widely. Each list has one entry for each dialect.
#[derive(Serialize)]
pub struct DivergentCase {
    pub strategy: Recovery,
    pub kind: String,
    pub program: String,
    pub mistake: String,
    pub errors: Vec<usize>,
    pub lines: Vec<usize>,
    /// The paths of the mutants, once they are saved.
    pub files: Vec<String>,
    #[serde(skip)]
    pub texts: Vec<(String, String)>,
}

struct Sample {
    program: usize,
    paired: PairedMutation,
    /// The error counts, indexed by strategy and then by dialect.
    errors: Vec<Vec<usize>>,
}

/// Translates `program` into each of `dialects`, in order.
pub fn translate_to_all(
    program: &Compilation,
    dialects: &[&'static dyn Dialect],
) -> Result<Vec<Compilation>, Untranslatable> {
    dialects.iter().map(|&target| Ok(translate(program, target)?.compilation)).collect()
}

/// `versions` holds the [translations](translate_to_all) of each program of `plan`. The result is deterministic for a
/// seed.
pub fn paired_study(
    plan: &Plan<'_>,
    versions: &[Vec<Compilation>],
    progress: impl Fn() + Sync,
) -> PairedStudy {
    let mutators: Vec<_> = versions.iter().map(|programs| PairedMutator::new(programs, plan.model)).collect();
    let is_counted =
        |error: &&Diagnostic| !plan.syntax_only || !matches!(error.problem.class, Class::Name | Class::Type);
    let draw = |(index, seed): (usize, u64)| {
        let (program, mut rng) = (index % mutators.len(), Rng::with_seed(seed));
        let paired = (0..MAX_ATTEMPTS).find_map(|_| mutators[program].draw_mutation(plan.model, &mut rng));
        progress();
        let paired = paired?;
        let count_errors = |&strategy: &Recovery| {
            let pairs = mutators[program].mutators.iter().zip(&paired.mutations);
            let mutants = pairs.map(|(mutator, mutation)| mutator.compile(&[mutation], strategy));
            mutants.map(|mutant| mutant.errors().filter(is_counted).count()).collect()
        };
        Some(Sample { program, errors: plan.strategies.iter().map(count_errors).collect(), paired })
    };
    let mut samples: Vec<_> = plan.seeds().into_par_iter().enumerate().filter_map(draw).collect();
    samples.retain(|sample| !sample.errors.iter().flatten().any(|&count| count == 0));
    // Sampling is with replacement. Otherwise the kinds with few possible mutants would lose weight as the sample
    // grows.
    let identity = |Sample { program, paired, .. }: &Sample| {
        let patch = &paired.mutations[0].patch;
        (*program, patch.span.range(), patch.replacement.clone())
    };
    let dialects: Vec<_> = versions[0].iter().map(|program| program.language.name().to_owned()).collect();
    PairedStudy {
        seed: plan.seed,
        model: plan.model,
        programs: versions.len(),
        mutants: samples.len(),
        different: samples.iter().map(identity).collect::<HashSet<_>>().len(),
        rows: compute_rows(plan, &samples, &dialects),
        cases: find_divergent_cases(plan, &mutators, &samples),
        dialects,
    }
}

fn compute_rows(plan: &Plan<'_>, samples: &[Sample], dialects: &[String]) -> Vec<PairedRow> {
    let mut groups: BTreeMap<(usize, Option<&str>), Vec<&[usize]>> = BTreeMap::new();
    for sample in samples {
        for (strategy, errors) in sample.errors.iter().enumerate() {
            for kind in [None, Some(&*sample.paired.category)] {
                groups.entry((strategy, kind)).or_default().push(errors);
            }
        }
    }
    let row = |((strategy, kind), errors): ((usize, Option<&str>), Vec<&[usize]>)| {
        let (columns, total) = (0..dialects.len(), errors.len() as f64);
        let count =
            |holds: &dyn Fn(&[usize]) -> bool| errors.iter().filter(|counts| holds(counts)).count() as f64;
        let wins = |winner: usize, loser: usize| count(&|counts| counts[winner] == 1 && counts[loser] != 1);
        let pairs = columns.clone().flat_map(|better| columns.clone().map(move |worse| (better, worse)));
        let differences = pairs.map(|(better, worse)| Difference {
            better: dialects[better].clone(),
            worse: dialects[worse].clone(),
            by: estimate_difference(wins(better, worse), wins(worse, better), total),
        });
        let one_error = |column: usize| estimate_proportion(count(&|counts| counts[column] == 1), total);
        let mean = |column: usize| errors.iter().map(|counts| counts[column]).sum::<usize>() as f64 / total;
        PairedRow {
            strategy: plan.strategies[strategy],
            mistake: kind.unwrap_or("all").to_owned(),
            mutants: errors.len(),
            one_error: columns.clone().map(one_error).collect(),
            mean_errors: columns.clone().map(mean).collect(),
            differences: differences.filter(|difference| difference.by.low > 0.0).collect(),
        }
    };
    groups.into_iter().map(row).collect()
}

/// Estimates a proportion with the Wilson score interval, which stays between 0 and 1.
fn estimate_proportion(successes: f64, total: f64) -> Estimate {
    let middle = (successes + Z * Z / 2.0) / (total + Z * Z);
    let margin = Z * (successes * (total - successes) / total + Z * Z / 4.0).sqrt() / (total + Z * Z);
    Estimate { value: successes / total, low: (middle - margin).max(0.0), high: (middle + margin).min(1.0) }
}

/// Estimates a difference with the Agresti-Min interval. Only discordant pairs widen it, which is the benefit of
/// pairing.
fn estimate_difference(wins: f64, losses: f64, total: f64) -> Estimate {
    let (lead, adjusted_total) = (wins - losses, total + 2.0);
    let middle = lead / adjusted_total;
    let margin = Z * (wins + losses + 1.0 - lead * lead / adjusted_total).sqrt() / adjusted_total;
    Estimate { value: lead / total, low: (middle - margin).max(-1.0), high: (middle + margin).min(1.0) }
}

/// Returns the mutations with the most errors in one dialect and exactly one in another, at most one of each kind.
fn find_divergent_cases(
    plan: &Plan<'_>,
    mutators: &[PairedMutator<'_>],
    samples: &[Sample],
) -> Vec<DivergentCase> {
    let mut ranked = Vec::new();
    for sample in samples {
        for (errors, &strategy) in sample.errors.iter().zip(plan.strategies) {
            if errors.contains(&1) && errors.iter().any(|&count| count > 1) {
                ranked.push((sample, errors, strategy));
            }
        }
    }
    ranked.sort_by_key(|(_, errors, _)| Reverse(errors.iter().max().copied()));
    let mut kinds = HashSet::new();
    ranked.retain(|&(sample, ..)| kinds.insert(&sample.paired.category));
    let cases =
        ranked.into_iter().take(MAX_CASES).map(|(Sample { program, paired, .. }, errors, strategy)| {
            let texts =
                mutators[*program].mutators.iter().zip(&paired.mutations).map(|(mutator, mutation)| {
                    (mutator.original.language.extension().to_owned(), mutator.mutate_source(&[mutation]))
                });
            DivergentCase {
                strategy,
                kind: paired.category.clone(),
                program: plan.programs[*program].source().name().to_owned(),
                mistake: paired.mutations[0].patch.description.clone(),
                errors: errors.clone(),
                lines: paired.mutations.iter().map(|mutation| mutation.line).collect(),
                files: Vec::new(),
                texts: texts.collect(),
            }
        });
    cases.collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rounded(Estimate { value, low, high }: Estimate) -> [f64; 3] {
        [value, low, high].map(|proportion| (1000.0 * proportion).round() / 10.0)
    }

    #[test]
    fn intervals_match_their_formulas() {
        assert_eq!(rounded(estimate_proportion(50.0, 100.0)), [50.0, 40.4, 59.6]);
        assert_eq!(rounded(estimate_proportion(0.0, 10.0)), [0.0, 0.0, 27.8]);
        assert_eq!(rounded(estimate_difference(20.0, 5.0, 100.0)), [15.0, 5.3, 24.1]);
        assert!(estimate_difference(2.0, 0.0, 2.0).low < 0.0);
    }
}
