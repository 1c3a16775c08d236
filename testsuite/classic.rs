//! The classic profile: listings, tables, dumps and step counts in the originals' layouts.

use wirthlab::Options;

use crate::support::*;

#[test]
fn faulty_programs_get_the_originals_listings() {
    for sample in samples("testsuite/classic") {
        let ran = sample.wirthlab("check --classic --format listing");
        assert_eq!(ran.status, 1, "{}", sample.path);
        insta::assert_snapshot!(sample.name(), ran.stdout);
    }
}

#[test]
fn correct_programs_get_the_originals_output_dump_and_steps() {
    let is_classic = |sample: &Sample| sample.compile(Options::classic()).program().is_some();
    let transcripts: Vec<_> = samples("testsuite/programs")
        .into_iter()
        .filter(is_classic)
        .map(|sample| format!("=== {}\n{}", sample.path, sample.wirthlab("run --classic").transcript()))
        .collect();
    insta::assert_snapshot!(transcripts.join("\n"));
}

#[test]
fn tables_and_pcode_are_in_the_originals_numbers() {
    insta::assert_snapshot!(
        "tables",
        wirthlab("show tables --classic testsuite/programs/pascal-s/structures.pas").stdout
    );
    insta::assert_snapshot!(
        "pcode",
        wirthlab("show pcode --classic testsuite/programs/pl0/textbook.pl0").stdout
    );
}

#[test]
fn the_originals_quirks_are_kept() {
    let run = |text: &str| {
        wirthlab_reading("run --classic --dialect pascal-s -", format!("program p(output); {text}"))
    };
    assert_eq!(
        run("var a: array [1:3] of char; begin write(7..3, (1 # 2) & true:5) end.").stdout,
        "  7 true"
    );
    assert_eq!(
        run("const t = -true; begin write(ord(t):1, 1.:4:1, 2e:4:1, 1e-300:4:1) end.").stdout,
        "-1 1.0 2.0 0.0"
    );
    assert!(run("var abcdefghij1, abcdefghij2: char; begin end.").stderr.starts_with("error[1]"));
    assert!(run("var a: array [1..131072] of char; begin end.").stderr.starts_with("error[27]"));
}

#[test]
fn what_is_unsafe_in_the_original_is_mended() {
    let text = "program p(output); var k: integer;
        function f: integer; begin end;
        procedure q(var i: integer); begin for i := 1 to 3 do write(i:2) end;
        begin write(41 + 1:2, f:2); q(k) end.";
    assert_eq!(
        output_of(&compiled(wirthlab::dialects::PASCAL_S, text, Options::classic()), b""),
        "42 0 1 2 3"
    );
    let numbers =
        compiled(wirthlab::dialects::PL0, "var x, y; begin read(x, y); write(x, y) end.", Options::classic());
    assert_eq!(output_of(&numbers, b"1 2\n3\n"), "1 2\n");
}
