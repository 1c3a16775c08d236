//! `translate`: a translation does what its original does, and reads as a person's would.

use proptest::prelude::*;
use wirthlab::dialects::{ALL, MINPAS, PASCAL_S, PL0};
use wirthlab::kit::Dialect;
use wirthlab::{Compilation, Datum, GeneratorOptions, Profile, RunOptions, Translated, generate, translate};

use crate::support::*;

const INPUT: &[u8] = b"3 -2 7 0 1 4 -5 2 9 1 1 0 6 2 -1 3";

/// Holds a translation against its original, on one input.
fn assert_same_run(original: &Compilation, Translated { compilation, notes, .. }: &Translated, input: &[u8]) {
    let mut options = RunOptions::default();
    options.max_steps = Some(200_000);
    let (wanted, wanted_output) = original.program().unwrap().run_on(input, &options);
    let reason = wanted.halt.as_ref().map(|halt| halt.trap.reason());
    if matches!(reason, Some("too many steps" | "storage overflow")) {
        return;
    }
    options.max_steps = Some(20_000_000);
    let (got, got_output) = compilation.program().unwrap().run_on(input, &options);
    let both = format!("{}\n\n{}", original.source().text(), compilation.source().text());
    assert_eq!(reason, got.halt.as_ref().map(|halt| halt.trap.reason()), "{both}");

    let [wanted_output, got_output] =
        [wanted_output, got_output].map(|bytes| match String::from_utf8_lossy(&bytes) {
            text if notes.iter().any(|note| note.contains("whitespace")) => text.split_whitespace().collect(),
            text if reason.is_some() => text.trim_end_matches(' ').to_owned(),
            text => text.into_owned(),
        });
    assert_eq!(wanted_output, got_output, "{both}");
    let cell = |datum: &Datum| if let Datum::Scalar(_, cell) = datum { Some(*cell) } else { None };
    for variable in wanted.globals.iter().filter(|variable| cell(&variable.value).is_some()) {
        match got.globals.iter().find(|twin| twin.name.eq_ignore_ascii_case(&variable.name)) {
            Some(twin) => assert_eq!(cell(&variable.value), cell(&twin.value), "{}\n{both}", variable.name),
            None => assert!(notes.iter().any(|note| note.contains("names")), "{}\n{both}", variable.name),
        }
    }
}

/// Translates into each other dialect, and on from there. Gives the dialects that took the program itself.
fn assert_right_everywhere(original: &Compilation, input: &[u8], further: usize) -> Vec<&'static str> {
    let attempt = |target: &'static dyn Dialect| match translate(original, target) {
        Ok(translated) => {
            assert_same_run(original, &translated, input);
            if further > 0 {
                assert_right_everywhere(&translated.compilation, input, further - 1);
            }
            Some(target.name())
        }
        Err(reason) => {
            let is_excuse =
                ["would say", "this shape"].iter().any(|words| reason.to_string().contains(words));
            assert!(!is_excuse, "{reason}\n{}", original.source().text());
            None
        }
    };
    ALL.iter()
        .copied()
        .filter(|target| target.name() != original.language().name())
        .filter_map(attempt)
        .collect()
}

fn translated(
    dialect: &'static dyn Dialect,
    text: &str,
    target: &'static dyn Dialect,
    flags: &str,
) -> Translated {
    let original = compiled(dialect, text, options(flags));
    let translated = translate(&original, target).unwrap_or_else(|reason| panic!("{reason}: {text}"));
    assert_same_run(&original, &translated, INPUT);
    translated
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn generated_pl0_runs_alike_in_all_directions(seed: u64, size in 1..6_usize, allow_traps: bool, flags in prop::sample::select(&["--classic", "--without all", "--with all", "--without arrays,var-parameters,char"][..])) {
        let (options, mut recipe) = (options(flags), GeneratorOptions::default());
        (recipe.seed, recipe.size, recipe.allow_traps) = (seed, size, allow_traps);
        (recipe.profile, recipe.with, recipe.without) = (options.profile, options.with.clone(), options.without.clone());
        let program = generate(PL0, recipe).unwrap();
        let reached = assert_right_everywhere(&compiled(PL0, &program.source, options), program.input.as_bytes(), 1);
        prop_assert!(reached.contains(&"pascal-s"), "{}", program.source);
    }

    #[test]
    fn generated_pascal_runs_alike_or_is_refused(seed: u64, size in 1..3_usize, allow_traps: bool, classic: bool) {
        let mut recipe = GeneratorOptions::default();
        (recipe.seed, recipe.size, recipe.allow_traps) = (seed, size, allow_traps);
        recipe.profile = if classic { Profile::Classic } else { Profile::Default };
        let program = generate(PASCAL_S, recipe).unwrap();
        let options = options(if classic { "--classic" } else { "" });
        assert_right_everywhere(&compiled(PASCAL_S, &program.source, options), program.input.as_bytes(), 1);
    }

    #[test]
    fn treacherous_pascal_runs_alike_in_all_directions(seed: u64, flags in prop::sample::select(&["", "--short-circuit=false", "--with all", "--without else,for,repeat,return,mod,logical-operators"][..])) {
        let text = expanded(include_str!("translatable_pascal.txt"), seed);
        for target in [PL0, MINPAS] {
            assert_right_everywhere(&translated(PASCAL_S, &text, target, flags).compilation, INPUT, 0);
        }
    }
}

#[test]
fn every_sample_runs_alike_or_is_refused() {
    for sample in sound_samples() {
        let compilation = sample.compile(options(&sample.flags));
        if compilation.program().is_some() {
            let reached = assert_right_everywhere(&compilation, &sample.input, 0);
            assert!(sample.dialect.name() == "pascal-s" || reached.contains(&"pascal-s"), "{}", sample.path);
        }
    }
}

#[test]
fn translations_read_as_a_person_would_write_them() {
    for sample in samples("testsuite/translations") {
        assert_right_everywhere(&sample.compile(options(&sample.flags)), &sample.input, 1);
        let targets = ALL.iter().copied().filter(|target| target.name() != sample.dialect.name());
        let transcripts: Vec<_> = targets
            .map(|target| sample.wirthlab(&format!("translate --to {}", target.name())).transcript())
            .collect();
        insta::assert_snapshot!(sample.name(), transcripts.join("\n\n"));
    }
}

#[test]
fn odd_keeps_its_meaning_for_negative_numbers() {
    let text = |program: &str| translated(PL0, program, MINPAS, "").compilation.source().text().to_owned();
    assert!(text("var x; begin x := -3; if odd x then ! 1 end.").contains("x MOD 2 <> 0"));
    assert!(text("var x; if x > 0 then if odd x then ! 1.").contains("x MOD 2 = 1"));
    assert!(text("var x; if x >= 0 then begin x := -1; if odd x then ! 1 end.").contains("x MOD 2 <> 0"));
}

#[test]
fn a_for_loop_reaches_the_ends_of_the_integers() {
    for heading in ["a - 1 to a", "a to a", "a downto a - 1", "-a - 1 to -a", "-a downto -a - 1", "1 to 0"] {
        let text =
            format!("var a, i: integer; begin a := maxint; i := 7; for i := {heading} do writeln(i) end.");
        translated(PASCAL_S, &text, MINPAS, "");
        translated(PASCAL_S, &text, PL0, "");
    }
}

#[test]
fn pl0s_extensions_are_used_only_where_needed_or_asked_for() {
    let used = |statement: &str, flags: &str| {
        let text = format!("var a, i: integer; begin {statement} end.");
        translated(PASCAL_S, &text, PL0, flags)
            .compilation
            .extensions()
            .map(|found| found.name)
            .collect::<Vec<_>>()
    };
    let plain = "for i := 1 to 9 do if i mod 3 = 0 then a := a + i else writeln(i, ' ', a)";
    assert_eq!(used(plain, ""), [""; 0]);
    assert_eq!(used(plain, "--with for,else"), ["else", "for"]);
    assert_eq!(used("if a > 0 then a := 0 else a := 1", ""), ["else"]);
    assert_eq!(used("if a > 0 then a := 0 else a := 1", "--without else"), [""; 0]);
    assert_eq!(used("write(a); writeln", ""), [""; 0]);
}

#[test]
fn long_and_deep_programs_are_translated_or_refused() {
    let sum = |terms: usize| format!("var x; x := x{}.", " + 1".repeat(terms));
    let nest = format!("var x; {} x := 1.", "if x = 0 then ".repeat(900));
    let chain = format!("var x; if x = 0 then skip {}.", "elif x = 1 then x := 2 ".repeat(3000));
    let exits =
        format!("procedure p; var x; begin {} end; call p.", "if x = 1 then return; x := 2;".repeat(3000));
    for (text, is_taken) in
        [(sum(20_000), true), (nest, true), (sum(60_000), false), (chain, false), (exits, false)]
    {
        assert_eq!(translate(&compiled(PL0, &text, options("")), MINPAS).is_ok(), is_taken);
    }
}

#[test]
fn the_command_says_why_there_is_no_translation() {
    let folder = Folder::with(&[
        ("real.pas", "var n: integer;\n  x: real;\nbegin end."),
        ("bad.pl0", "x := 1."),
        ("c.pcode", "0 opr 0 0"),
    ]);
    let refused = folder.wirthlab("translate real.pas --to pl0 --format json");
    assert_eq!(
        (refused.status, &refused.json()["lacks"]),
        (1, &serde_json::json!([{ "feature": "reals", "line": 2 }]))
    );
    let faulty = folder.wirthlab("translate bad.pl0 --to minpas");
    assert!(faulty.status == 1 && faulty.stdout.is_empty() && faulty.stderr.contains("not declared"));
    assert_eq!(folder.wirthlab("translate c.pcode --to pl0").status, 2);
    assert_eq!(folder.wirthlab("translate real.pas --to pcode").status, 2);
}

#[test]
fn what_free_pascal_would_refuse_or_do_otherwise_is_avoided() {
    let pascal =
        |dialect, text: &str| translated(dialect, text, PASCAL_S, "").compilation.source().text().to_owned();
    let counting = pascal(PL0, "procedure p; var n, m; begin m := 1; n := n + m; ! n end; call p.");
    assert!(counting.contains("n := 0") && !counting.contains("m := 0"), "{counting}");
    assert!(pascal(MINPAS, "PROGRAM m(output); BEGIN writeln(1 / ord(1 > 2)) END.").contains("zero +"));
    assert!(
        pascal(PL0, "var n; function f; if n = 0 then begin n := 1; f := f + 1 end; ! f.")
            .contains("f() + 1")
    );
    assert!(pascal(PL0, "var i; for i := 1 to 9 do i := i + 1.").contains("while"));
}

#[test]
fn the_least_integer_keeps_its_remainder_and_needs_no_constant() {
    let text = "const least = -maxint - 1; var a, b: integer; begin a := least; b := -1; writeln(a mod b, ' ', least) end.";
    translated(PASCAL_S, text, PL0, "--without mod");
    translated(PASCAL_S, text, MINPAS, "");
}

#[test]
fn a_refusal_names_nothing_that_the_program_lacks() {
    let program = "type row = array [1..3] of integer; var a: row; n: integer;
        procedure q(var v: row; k: integer); begin v[1] := k end; begin q(a, n) end.";
    let refusal = wirthlab_reading("translate - --dialect pascal-s --to pl0", program).stderr;
    assert!(
        refusal.contains("arrays as parameters") && !refusal.contains("range") && !refusal.contains("shape"),
        "{refusal}"
    );
}
