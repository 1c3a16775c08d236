//! The long explanation of each diagnostic code, with an incorrect and a corrected example.

use crate::compile::Language;
use crate::diagnostic::{Problem, common};

/// What `wirthlab explain` says about a problem.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// The problem.
    pub problem: &'static Problem,
    /// What it means and how to fix it.
    pub text: &'static str,
    /// The flags with which the examples are compiled.
    pub flags: &'static str,
    /// A program that has the problem, and the same program corrected.
    pub examples: Option<[&'static str; 2]>,
}

/// The explanations of all problems that `language` can report, by code.
pub fn explanations(language: impl Into<Language>) -> Vec<Explanation> {
    let (problems, own_page) = language.into().get_problem_catalog();
    let pages = [own_page, include_str!("../diagnostic/common.md")];
    let sections: Vec<_> = pages.iter().flat_map(|page| page.split("\n## ").skip(1)).collect();
    let mut explanations: Vec<_> =
        problems.iter().chain(common::ALL).map(|problem| explain(problem, &sections)).collect();
    explanations.sort_by_key(|explanation| explanation.problem.code);
    explanations
}

/// A dialect's page may give the examples for one of the engine's problems, whose text is on the engine's page.
fn explain(problem: &'static Problem, sections: &[&'static str]) -> Explanation {
    let mut explanation = Explanation { problem, text: "", flags: "", examples: None };
    for (heading, body) in sections.iter().rev().filter_map(|section| section.split_once('\n')) {
        let (code, flags) = heading.trim().split_once(' ').unwrap_or((heading.trim(), ""));
        if code.parse() != Ok(problem.code) {
            continue;
        }
        let parts: Vec<_> = body.split("```").map(str::trim).collect();
        if !parts[0].is_empty() {
            explanation.text = parts[0];
        }
        if let [_, incorrect, _, corrected, ..] = parts[..] {
            (explanation.flags, explanation.examples) = (flags, Some([incorrect, corrected]));
        }
    }
    explanation
}
