//! Choosing a course's language: `--with`, `--without` and `wirthlab.toml`.

use serde_json::{Value, json};

use crate::support::*;

const LOOP: &str = "var i; for i := 1 to 2 do ! i.";

fn switched_on(ran: &Ran) -> Vec<Value> {
    let listed = ran.json()["extensions"].as_array().unwrap().clone();
    listed.into_iter().filter(|found| found["on"] == true).map(|found| found["name"].clone()).collect()
}

#[test]
fn a_name_overrules_all() {
    let on = |flags: &str| switched_on(&wirthlab(&format!("extensions pl0 --format json {flags}")));
    assert_eq!(on("--without all --with else,FOR --with arrays"), ["else", "for", "arrays"]);
    assert_eq!(on("--with all --without else").len(), on("--with all").len() - 1);
}

#[test]
fn a_wrong_choice_is_explained() {
    for (flags, reason) in [
        ("--with arays", "did you mean `arrays`?"),
        ("--dialect minpas --with arrays", "MINPAS has no extension `arrays`"),
        ("--with for --without for", "both on and off"),
        ("--classic --with for", "--classic"),
    ] {
        let ran = wirthlab(&format!("check examples/gcd.pl0 {flags}"));
        assert!(ran.status == 2 && ran.stderr.contains(reason), "{flags}: {}", ran.stderr);
    }
}

#[test]
fn json_names_the_extensions_that_a_program_uses() {
    let report = wirthlab_reading("check --dialect pl0 --without for --format json -", LOOP).json();
    assert_eq!(
        (&report["extensions"], &report["diagnostics"][0]["extension"]),
        (&json!(["for"]), &json!("for"))
    );
    assert_eq!(wirthlab("check --format json examples/gcd.pas").json()["extensions"], json!([]));
}

#[test]
fn the_stored_file_holds_from_a_folder_below_it() {
    let text = "var a[2]; if a[0] = 1 then ! 1; else ! 2.";
    let folder =
        Folder::with(&[("wirthlab.toml", include_str!("stored/wirthlab.toml")), ("week/a.txt", text)]);
    let in_week = |arguments: &str| finish(command(arguments).current_dir(folder.path("week")), b"");
    let report = in_week("check --format json a.txt").json();
    assert_eq!((&report["dialect"], &report["recovery"]), (&json!("pl0"), &json!("repair")));
    assert_eq!((&report["errors"], &report["diagnostics"][0]["extension"]), (&json!(1), &json!("else")));
    assert_eq!(in_week("run --with else a.txt").stdout, "2\n");
    assert_eq!(in_week("check --format json --recovery fsys a.txt").json()["recovery"], "fsys");
    assert_eq!(switched_on(&in_week("extensions pl0 --format json")), ["arrays", "semicolon-before-else"]);
    assert_eq!(in_week("extensions pl0 --format json --no-config").json()["config"], Value::Null);
}

#[test]
fn a_faulty_file_is_named_with_its_fault() {
    for (text, reason) in [
        ("wiht = []", "wiht"),
        ("with = 'for'", "line 1"),
        (
            "classic = true\nshort-circuit = true",
            "line 2: unknown field `short-circuit`, expected one of `dialect`",
        ),
        ("classic = true\nencoding = 'morse'", "line 2: `morse` is"),
        ("machine = 'absent.toml'", "cannot read absent.toml"),
        ("with = ['fro']", "did you mean `for`?"),
        ("dialect = 'c'", "no dialect `c`"),
        ("classic = true\nwith = ['for']", "cannot go with extensions"),
    ] {
        let ran = Folder::with(&[("wirthlab.toml", text), ("a.pl0", LOOP)]).wirthlab("run a.pl0");
        assert!(ran.status == 2 && ran.stderr.contains("wirthlab.toml"), "{text}: {}", ran.stderr);
        assert!(ran.stderr.contains(reason), "{text}: {}", ran.stderr);
    }
}

#[test]
fn a_file_in_a_submission_has_no_effect_on_grading() {
    let folder = Folder::with(&[
        ("wirthlab.toml", "without = ['for']"),
        ("class/Ada/wirthlab.toml", "with = ['all']"),
        ("class/Ada/a.pl0", LOOP),
        ("strict/1.out", "1\n2\n"),
        ("lenient/1.out", "1\n2\n"),
        ("lenient/task.toml", "with = ['for']"),
    ]);
    let score = |from: &str, arguments: &str| {
        let ran =
            finish(command(&format!("grade --format json {arguments}")).current_dir(folder.path(from)), b"");
        ran.json()["students"][0]["score"].as_f64()
    };
    assert_eq!(score("", "class --tasks strict"), Some(0.0));
    assert_eq!(score("class/Ada", ".. --tasks ../../strict"), Some(0.0));
    assert_eq!(score("", "class --tasks lenient"), Some(1.0));
}

#[test]
fn a_program_that_fails_in_the_courses_dialect_is_told_why_it_was_read_so() {
    let folder = Folder::with(&[
        ("wirthlab.toml", "dialect = 'pl0'"),
        ("a.pas", "var s: string; begin end."),
        ("b.pl0", "x."),
    ]);
    let is_told = |arguments: &str| folder.wirthlab(arguments).stderr.contains("wirthlab.toml says");
    assert!(is_told("check a.pas") && !is_told("check b.pl0") && !is_told("check a.pas --dialect pl0"));
}
