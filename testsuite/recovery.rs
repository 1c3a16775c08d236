//! The four strategies, and the study that measures them.

use wirthlab::dialects::{MINPAS, PASCAL_S, PL0};
use wirthlab::{Options, Recovery};

use crate::support::*;

#[test]
fn repair_gives_one_error_and_the_intended_program_for_each_typical_mistake() {
    for sample in samples("examples/mistakes") {
        for profile in [Options::default(), Options::classic()] {
            let compilation = sample.compile(under(Recovery::Repair, profile.clone()));
            assert_eq!(compilation.errors().count(), 1, "{}", sample.path);
            // Only the classic profile inserts an operand.
            if sample.path.contains("missing-operand") && profile == Options::default() {
                assert_eq!(compilation.repaired_source(), None);
                continue;
            }
            let repaired = compiled(sample.dialect, &compilation.repaired_source().unwrap(), profile.clone());
            assert!(repaired.program().is_some(), "{}", sample.path);
            // No compiler can know which operator or operand was intended.
            if !["missing-operator", "missing-operand", "becomes-for-equals"]
                .iter()
                .any(|name| sample.path.contains(name))
            {
                let output = output_of(&repaired, b"");
                assert!(output.split_whitespace().eq(["40", "30", "6"]), "{}", repaired.source().text());
            }
        }
    }
}

#[test]
fn the_strategies_differ_as_described() {
    let text = "var a;\nbegin\n  if a > then a := (1;\n  b := 2\nend.";
    let codes = [Recovery::Fsys, Recovery::First, Recovery::Panic, Recovery::Repair]
        .map(|strategy| error_codes(&compiled(PL0, text, under(strategy, Options::default()))));
    assert_eq!(codes, [vec![24, 22, 11], vec![24], vec![24, 11], vec![24, 22, 11]]);
}

#[test]
fn a_repair_keeps_layout_comments_and_letter_case() {
    let text = "PROGRAM p(output);\r\nBEGIN\r\n\tIF true (* why *) writeln\r\nEND.";
    let repaired = compiled(MINPAS, text, under(Recovery::Repair, Options::default())).repaired_source();
    assert_eq!(repaired.unwrap(), text.replace("true", "true THEN"));
    assert_eq!(compiled(MINPAS, text, Options::default()).repaired_source(), None);
}

#[test]
fn a_mistake_in_a_declaration_is_repaired_there() {
    let text = "var totl: integer;\nbegin\n  total := 1;\n  total := total + 1;\n  write(total)\nend.";
    let compilation = compiled(PASCAL_S, text, under(Recovery::Repair, Options::default()));
    assert_eq!(compilation.repaired_source().unwrap(), text.replace("totl", "total"));
}

#[test]
fn confusable_characters_are_repaired() {
    let compilation =
        compiled(PASCAL_S, "begin write(‘ab’, 3 – 1) end.", under(Recovery::Repair, Options::default()));
    assert_eq!(compilation.repaired_source().unwrap(), "begin write('ab', 3 - 1) end.");
}

#[test]
fn a_name_that_no_edit_can_declare_is_reported_once_even_in_the_classic_profile() {
    let text = "program p(output); begin n := 1; write(n < 1); n := n * 2 end.";
    assert!(compiled(PASCAL_S, text, Options::classic()).errors().count() > 3);
    assert_eq!(error_codes(&compiled(PASCAL_S, text, under(Recovery::Repair, Options::classic()))), [0]);
}

#[test]
fn each_mistake_in_a_long_program_is_repaired() {
    let routine = |k: usize| {
        format!(
            "procedure p{k}(n: integer);\n  var s: integer;\nbegin\n  s := n;\n  while s > 9 do s := s div 2;\n  total := total + s\nend;\n"
        )
    };
    let mutations = [(" do ", " "), ("n;\n", "n\n"), ("total + s", "totl + s"), ("(n:", "(n")];
    let mutated = |k: usize| {
        if k % 50 == 25 {
            routine(k).replacen(mutations[k / 50].0, mutations[k / 50].1, 1)
        } else {
            routine(k)
        }
    };
    let program = |routines: String| format!("var total: integer;\n{routines}begin p0(3) end.");
    let compilation = compiled(
        PASCAL_S,
        &program((0..200).map(mutated).collect()),
        under(Recovery::Repair, Options::default()),
    );
    assert_eq!(compilation.errors().count(), mutations.len());
    assert_eq!(compilation.repaired_source().unwrap(), program((0..200).map(routine).collect()));
}

#[test]
fn check_prints_the_repairs_as_a_diff_and_leaves_the_file_alone() {
    let folder = Folder::with(&[("p.pl0", "begin\n  if 1 < 2 write(1)\nend.\n")]);
    let ran = folder.wirthlab("check --diff p.pl0");
    assert_eq!(
        ran.stdout,
        "--- p.pl0\n+++ p.pl0\n@@ -1,3 +1,3 @@\n begin\n-  if 1 < 2 write(1)\n+  if 1 < 2 then write(1)\n end.\n"
    );
    assert_eq!((ran.status, folder.read("p.pl0").contains("then")), (1, false));
}

#[test]
fn a_study_is_deterministic_and_repair_scores_best() {
    let folder = Folder::empty();
    let arguments = format!(
        "study --classic --mutants 90 --cascades '{}' examples/gcd.pas examples/gcd.pl0 examples/gcd.minpas",
        folder.path("").display()
    );
    let study = |more: &str, threads: &str| {
        finish(command(&format!("{arguments} {more}")).env("RAYON_NUM_THREADS", threads), b"")
    };
    let report = study("--format json", "1").json();
    assert_eq!(study("--format json", "3").json(), report);
    assert_ne!(study("--format json --seed 2", "2").json()["rows"], report["rows"]);

    let totals: Vec<_> =
        report["rows"].as_array().unwrap().iter().filter(|row| row["mistake"] == "all").collect();
    assert_eq!((totals.len(), &report["mutants"]), (12, &90.into()));
    for [fsys, first, _, repair] in totals.as_chunks().0 {
        assert!(repair["one_error"].as_f64().unwrap() > fsys["one_error"].as_f64().unwrap().max(0.9));
        assert!(repair["restored"].as_f64() > Some(0.5) && fsys["restored"] == 0.0);
        assert!(first["one_error"] == 1.0 && first["second_found"] == 0.0);
    }
    let worst = &report["cascades"][0];
    let again = wirthlab(&format!(
        "check --classic --format json --recovery {} {}",
        worst["strategy"], worst["file"]
    ));
    assert_eq!(again.json()["errors"], worst["errors"]);
    assert_eq!(study("--format csv", "2").stdout.lines().count(), 1 + 12 * 4);
}

#[test]
fn an_operator_of_another_language_is_repaired_with_its_meaning() {
    let text = "var a: integer; begin if (a != 2) && (a % 2 == 0) || false then end.";
    let repaired = compiled(PASCAL_S, text, under(Recovery::Repair, Options::default())).repaired_source();
    assert_eq!(repaired.unwrap(), "var a: integer; begin if (a <> 2) and (a mod 2 = 0) or false then end.");
}

#[test]
fn an_unsupported_feature_is_named_and_not_repaired() {
    for (dialect, text) in [
        (PASCAL_S, "var a: integer; begin a := a shl 1 end."),
        (PASCAL_S, "var f: file of real; begin rewrite(f); write(f, 1.5) end."),
        (PL0, "var x; x := 7 div 2."),
        (PL0, "var x, y; x := y := 1."),
        (PL0, "var x: real; begin x := 1.5; ! x * 2.5 end."),
        (PL0, "type p = record x, y: integer end; var a: p; begin a.x := 1; ! a.x end."),
    ] {
        let [plain, repaired] = [Recovery::Fsys, Recovery::Repair]
            .map(|strategy| compiled(dialect, text, under(strategy, Options::default())));
        assert_eq!(repaired.repaired_source(), None, "{text}");
        let messages = |compilation: &wirthlab::Compilation| {
            compilation.errors().map(|error| error.message.clone()).collect::<Vec<_>>()
        };
        assert_eq!((messages(&repaired).len(), messages(&repaired)), (1, messages(&plain)), "{text}");
    }
}
