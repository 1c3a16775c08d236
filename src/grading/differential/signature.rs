//! Decides whether two programs fail in the same way, so that a reduction does not drift from one bug to another.

use std::collections::HashSet;

use super::Failure;
use crate::external::Verdict;

pub struct FailureSignature {
    verdict: Verdict,
    /// The words of the original program. An error message may quote any of them, and a reduced program has no others.
    source_words: HashSet<String>,
    error_message: Vec<String>,
}

impl FailureSignature {
    pub fn of(failure: &Failure) -> FailureSignature {
        let source_words = split_words(&failure.program.source).collect();
        FailureSignature {
            verdict: failure.verdict,
            error_message: extract_message_words(failure, &source_words),
            source_words,
        }
    }

    pub fn matches(&self, failure: &Failure) -> bool {
        use Verdict::*;
        match (self.verdict, failure.verdict) {
            // Wrong code may print a wrong value in one program, and halt or loop in the next.
            (WrongOutput | Halted | Endless, WrongOutput | Halted | Endless) => true,
            (Rejected, Rejected) => extract_message_words(failure, &self.source_words) == self.error_message,
            (first, second) => first == second,
        }
    }
}

fn extract_message_words(failure: &Failure, source_words: &HashSet<String>) -> Vec<String> {
    split_words(&failure.run.error_message).filter(|word| !source_words.contains(word)).collect()
}

/// Numbers are omitted, as most are line numbers.
fn split_words(text: &str) -> impl Iterator<Item = String> {
    text.split(|letter: char| !letter.is_alphabetic()).filter(|word| !word.is_empty()).map(str::to_lowercase)
}
