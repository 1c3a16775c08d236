//! The explanations of p-code's and orders' problems.

use crate::compile::{CodeFormat, Language};
use crate::{Options, PcodeMachine, Source, explanations};

#[test]
fn every_problem_of_code_is_explained_by_examples_that_do_what_they_say() {
    for language in CodeFormat::ALL.map(Language::Code) {
        let (problems, _) = language.get_problem_catalog();
        for explanation in
            explanations(language.clone()).into_iter().filter(|found| problems.contains(&found.problem))
        {
            let (code, name) = (explanation.problem.code, language.name());
            assert!(!explanation.text.is_empty(), "{name} {code} is not explained");
            let Some(examples) = explanation.examples else { continue };
            let [wrong, right] = examples.map(|text| {
                let machine = PcodeMachine::preset("textbook").unwrap();
                let read = language.compile(Source::new("", text), Some(&machine), Options::default());
                read.diagnostics().iter().map(|found| found.problem.code).collect::<Vec<_>>()
            });
            assert!(wrong.contains(&code) && right.is_empty(), "{name} {code}: {wrong:?} {right:?}");
        }
    }
}
