//! Running programs, filed by feature.

use std::collections::BTreeSet;

use wirthlab::{Options, RunOptions};

use crate::support::*;

#[test]
fn each_program_prints_its_snapshot() {
    for sample in samples("testsuite/programs") {
        let ran = sample.wirthlab(if sample.path.contains("/traps/") { "run --no-warnings" } else { "run" });
        let halts = sample.path.contains("/traps/") || sample.path.ends_with("p4/case.pas");
        assert_eq!(ran.status, if halts { 3 } else { 0 }, "{}: {}", sample.path, ran.stderr);
        insta::assert_snapshot!(sample.name(), ran.transcript());
    }
}

#[test]
fn the_examples_print_their_expected_output() {
    let ran = wirthlab("test examples --exact");
    assert_eq!(ran.status, 0, "{}", ran.stdout);
}

#[test]
fn every_order_is_generated_by_some_program() {
    let mut numbers = BTreeSet::new();
    for sample in samples("testsuite/programs").into_iter().chain(extension_samples()) {
        numbers.extend(
            sample
                .compile(options(&sample.flags))
                .program()
                .unwrap()
                .orders()
                .iter()
                .map(|order| order.number()),
        );
    }
    assert_eq!(numbers, (0..=3).chain(8..=78).chain(192..=248).collect());
}

#[test]
fn with_wirths_and_or_and_case_a_classic_program_compiles_to_the_same_orders_in_both_profiles() {
    let mut compared = 0;
    for sample in samples("testsuite/programs").into_iter().chain(samples("examples")) {
        if let Some(classic) = sample.compile(Options::classic()).program() {
            assert_eq!(
                sample.compile(options(WIRTH_SEMANTICS)).program().unwrap().orders(),
                classic.orders(),
                "{}",
                sample.path
            );
            compared += 1;
        }
    }
    assert!(compared > 50);
}

#[test]
fn both_schemes_print_the_same() {
    for sample in
        samples("testsuite/programs/pascal-s").into_iter().filter(|sample| !sample.path.contains("/p4/"))
    {
        let [wirth, p4] =
            ["", "--scheme p4"].map(|scheme| sample.compile(options(&format!("{} {scheme}", sample.flags))));
        assert_eq!(output_of(&wirth, &sample.input), output_of(&p4, &sample.input), "{}", sample.path);
    }
}

#[test]
fn output_that_is_kept_stops_at_its_limit_and_is_not_lost() {
    let compilation = compiled(
        wirthlab::dialects::PASCAL_S,
        "begin while true do write('ab':999999) end.",
        Options::default(),
    );
    let (outcome, output) = compilation.program().unwrap().run_on(b"", &RunOptions::default());
    assert_eq!(outcome.halt.unwrap().trap.reason(), "too much output");
    assert_eq!(output.len(), wirthlab::limits::KEPT_OUTPUT_BYTES);
}
