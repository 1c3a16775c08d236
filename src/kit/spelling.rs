//! Detects typos by edit distance.

use crate::diagnostic::quote;

/// Suggests the candidate of which `word` is most likely a typo. The first one wins a tie.
pub fn did_you_mean<'a>(word: &str, candidates: impl Iterator<Item = &'a str>) -> Option<String> {
    const MAX_CANDIDATES: usize = 20_000;
    let rated = candidates
        .take(MAX_CANDIDATES)
        .filter_map(|candidate| Some((typo_distance(word, candidate)?, candidate)));
    rated.min_by_key(|&(distance, _)| distance).map(|(_, best)| format!("did you mean {}?", quote(best)))
}

pub fn is_misspelling(written: &str, intended: &str) -> bool {
    typo_distance(written, intended).is_some()
}

/// Returns the edit distance between two words, if it is small enough for a typo.
pub fn typo_distance(written: &str, intended: &str) -> Option<usize> {
    const MAX_LENGTH: usize = 64;
    let allowed = match written.len().max(intended.len()) {
        0..=2 => 0,
        3..=5 => 1,
        _ => 2,
    };
    if written == intended || written.len() > MAX_LENGTH || written.len().abs_diff(intended.len()) > allowed {
        return None;
    }
    let distance = strsim::osa_distance(&written.to_ascii_lowercase(), &intended.to_ascii_lowercase());
    (distance <= allowed).then_some(distance)
}
