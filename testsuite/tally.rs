//! The fourth dialect gets every command from the public API.

use crate::support::*;

fn tally(arguments: &str, input: &str) -> Ran {
    finish(&mut tally_command(arguments), input.as_bytes())
}

#[test]
fn its_programs_run_on_both_engines() {
    assert_eq!(tally("test examples/tally", "").stdout.lines().last(), Some("2 passed, 0 failed"));
    assert_eq!(tally("run --engine native examples/tally/factorial.tally", "").stdout, "120\n");
    assert_eq!(
        tally("run --dialect tally -", "say -7 / 2; say 7 % -2; say (1 + 2) * 3;").stdout,
        "-3\n1\n9\n"
    );
    assert_eq!(tally("run --dialect tally -", "let begin = 0; say 1 / begin;").status, 3);
}

#[test]
fn each_of_its_errors_can_be_made() {
    let programs = [
        "say x;",
        "let a = 1; let a = 2;",
        "fun f() {} say f;",
        "give 1;",
        "fun f(a) {} say f();",
        "let = 1;",
        ") say 1;",
        "say ;",
        "say 1 2;",
        "loop 1 {}",
        "let a 1;",
        "say 1",
        "fun f) {}",
        "say (1;",
        "loop 1 < 0 say 1; }",
        "loop 1 < 0 {",
    ];
    for (code, program) in (1..).zip(programs) {
        let report = tally("check --dialect tally --format json -", program).json();
        assert_eq!([&report["diagnostics"][0]["code"], &report["errors"]], [code, 1], "{program}");
    }
}

#[test]
fn it_has_all_four_strategies() {
    insta::assert_snapshot!(
        tally("compare --recovery fsys,first,panic,repair examples/tally/slip.tally", "").stdout
    );
    assert!(tally("check --diff examples/tally/slip.tally", "").stdout.contains("+  say n * (n + 1);"));
}

#[test]
fn it_has_the_views() {
    for (name, command) in
        [("tokens", "show tokens"), ("tree", "show tree"), ("trace", "trace --by statement")]
    {
        insta::assert_snapshot!(name, tally(&format!("{command} examples/tally/factorial.tally"), "").stdout);
    }
}

#[test]
fn it_can_be_studied_and_compared_with_the_built_in_dialects() {
    let folder = Folder::empty();
    let study = tally(
        &format!(
            "study examples/tally --mutants 60 --recovery repair --format json --cascades '{}'",
            folder.path("").display()
        ),
        "",
    )
    .json();
    assert_eq!(study["rows"][0]["dialect"], "tally");
    assert!(study["rows"][0]["one_error"].as_f64() > Some(0.9));
    let comparison =
        tally("compare --format json examples/tally/gcd.tally examples/gcd.pas examples/gcd.pl0", "12 18")
            .json();
    assert_eq!(comparison["same_output"], true);
}
