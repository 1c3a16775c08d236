//! What a student reads after a mistake.

use wirthlab::{Diagnostic, Options, dialects, explanations};

use crate::support::*;

#[test]
fn one_mistake_gives_one_diagnostic() {
    for sample in samples("testsuite/one_mistake") {
        assert_eq!(
            sample.compile(Options::default()).diagnostics().len(),
            1,
            "{}",
            sample.wirthlab("check").stderr
        );
        insta::assert_snapshot!(sample.name(), sample.wirthlab("check").stderr);
    }
}

#[test]
fn three_mistakes_give_three_errors() {
    let text = "var a; begin a := (1 + 2; if a > 0 write(a); b := 1 end.";
    assert_eq!(error_codes(&compiled(dialects::PL0, text, Options::default())), [22, 16, 11]);
}

#[test]
fn every_problem_is_explained_by_examples_that_do_what_they_say() {
    for &dialect in dialects::ALL {
        let mut messages = String::new();
        for explanation in explanations(dialect) {
            let (code, label) =
                (explanation.problem.code, format!("{dialect:?} {}", explanation.problem.code));
            assert!(!explanation.text.is_empty(), "{label} is not explained");
            let Some([wrong, right]) = explanation.examples else {
                assert!(
                    code >= 200 || explanation.problem.message.starts_with("no program gets"),
                    "{label} has no examples"
                );
                continue;
            };
            let [wrong, right] =
                [wrong, right].map(|text| compiled(dialect, text, options(explanation.flags)));
            let found = wrong.diagnostics().iter().find(|found| found.problem.code == code);
            let found = found.unwrap_or_else(|| panic!("{label} is not among {:?}", error_codes(&wrong)));
            // The examples are too short to set their variables, so the engine's warnings do not count.
            let is_own = |found: &&Diagnostic| found.is_error() || found.problem.code < 200;
            assert!(
                !right.diagnostics().iter().any(|found| is_own(&found)),
                "{label}: {:#?}",
                right.diagnostics()
            );
            messages += &format!(
                "{code:3} of {}: {}\n",
                wrong.diagnostics().iter().filter(is_own).count(),
                found.message
            );
        }
        insta::assert_snapshot!(dialect.name(), messages);
    }
}

#[test]
fn explain_takes_a_number_or_the_originals_words() {
    insta::assert_snapshot!(wirthlab("explain pascal-s 14").stdout);
    assert!(wirthlab("explain minpas 'undefined identifier'").stdout.starts_with("MINPAS error 22"));
    assert!(wirthlab("explain pl0").stdout.contains("expected `then`"));
    assert_eq!(wirthlab("explain pl0 99").status, 2);
}

#[test]
fn control_characters_in_the_source_never_reach_the_terminal() {
    let text = "begin { \x1b[2J } write('\x1b]0;x\x07'); \x1b end.";
    for command in [
        "check",
        "check --format listing",
        "check --format json",
        "show tokens",
        "show tree",
        "show recovery",
        "compare --recovery fsys,panic",
    ] {
        let ran = wirthlab_reading(&format!("{command} --dialect pascal-s -"), text);
        assert_eq!(ran.status, 1, "{command}");
        assert!(!ran.transcript().contains(['\x1b', '\x07']), "{command}");
    }
    for command in
        ["show code", "trace", "trace --by statement", "profile", "compare --scheme wirth,p4 --view summary"]
    {
        let ran = wirthlab_reading(&format!("{command} -"), "begin write('\x1b[2J') end.");
        assert!(ran.status == 0 && !ran.transcript().contains('\x1b'), "{command}");
    }
}

#[test]
fn advice_fits_the_mistake() {
    let said = |text: &str| wirthlab_reading("check --dialect pascal-s -", text).stderr;
    assert!(said("var n: integer; begin n := 6 and 3 end.").contains("the bits of integers"));
    assert!(said("var n: integer; b: boolean; begin b := n < 1 and b end.").contains("more tightly"));
    // Error 0 is about undeclared names, and its explanation would not help here.
    assert!(said("var f: text; begin end.").ends_with("-: 1 error\n"));
}
