//! Each extension, on and off. `testsuite/extensions` has a program for each, with its output in `expect:` comments.

use std::collections::BTreeSet;

use wirthlab::dialects::{self, PL0};
use wirthlab::{Compilation, GeneratorOptions, Options, Recovery, RunOptions, generate};

use crate::support::*;

fn extension_of(sample: &Sample) -> &str {
    sample.path.rsplit(['/', '.']).nth(1).unwrap()
}

fn expected(sample: &Sample) -> String {
    let lines = sample.text.lines().filter_map(|line| line.strip_prefix("{ expect: ")?.strip_suffix(" }"));
    lines.flat_map(|line| [line, "\n"]).collect()
}

fn used(compilation: &Compilation) -> Vec<&'static str> {
    compilation.extensions().map(|extension| extension.name).collect()
}

#[test]
fn every_extension_has_a_program_that_uses_it_and_prints_what_it_should() {
    let mut tried = BTreeSet::new();
    for sample in extension_samples() {
        let compilation = sample.compile(options(&sample.flags));
        assert_eq!(output_of(&compilation, &sample.input), expected(&sample), "{}", sample.path);
        assert!(used(&compilation).contains(&extension_of(&sample)), "{}", sample.path);
        tried.insert((sample.dialect.name(), extension_of(&sample).to_owned()));
    }
    let all = dialects::ALL.iter().copied().flat_map(|dialect| {
        dialect.extensions().iter().map(move |extension| (dialect.name(), extension.name.to_owned()))
    });
    assert_eq!(tried, all.collect());
}

/// Without this extension a program is correct, and halts.
fn shows_only_at_run_time(sample: &Sample) -> bool {
    extension_of(sample) == "open-case"
}

#[test]
fn an_extension_that_is_off_gives_one_error_that_names_its_flag() {
    for sample in extension_samples().into_iter().filter(|sample| !shows_only_at_run_time(sample)) {
        let name = extension_of(&sample);
        for strategy in [Recovery::Fsys, Recovery::First] {
            let options = under(strategy, options(&format!("{} --without {name}", sample.flags)));
            let compilation = sample.compile(options);
            let errors: Vec<_> = compilation.errors().collect();
            assert_eq!(errors.len(), 1, "{}: {errors:#?}", sample.path);
            let said = format!("{} {:?}", errors[0].message, errors[0].help);
            assert!(said.contains(&format!("`--with {name}`")), "{}: {said}", sample.path);
        }
    }
}

#[test]
fn features_are_on_by_default_and_loose_spellings_are_not() {
    for sample in samples("testsuite/extensions") {
        let mut extensions = sample.dialect.extensions().iter();
        let extension = extensions.find(|found| found.name == extension_of(&sample)).unwrap();
        let compilation = sample.compile(options(&sample.flags));
        let outcome =
            compilation.program().map(|program| program.run_on(&sample.input, &RunOptions::default()).0);
        let runs = outcome.is_some_and(|outcome| outcome.halt.is_none());
        assert_eq!(runs, !extension.is_loose, "{}", sample.path);
    }
}

#[test]
fn pcode_computes_the_same_or_the_extension_is_named() {
    let mut refused = Vec::new();
    for sample in extension_samples().iter().filter(|sample| sample.dialect.name() == "pl0") {
        let built = sample.wirthlab("build --to pcode --machine textbook");
        if built.status != 0 {
            assert!(built.stderr.contains(&format!("`{}`", extension_of(sample))), "{}", built.stderr);
            refused.push(extension_of(sample).to_owned());
            continue;
        }
        let folder = Folder::with(&[("a.pcode", &built.stdout)]);
        let ran =
            finish(command("run --machine textbook a.pcode").current_dir(folder.path("")), &sample.input);
        assert_eq!((ran.stdout, ran.stderr), (expected(sample), String::new()), "{}", sample.path);
    }
    assert_eq!(refused, ["arrays", "char", "strings", "var-parameters"]);
}

#[test]
fn a_plain_program_may_use_every_new_word_as_a_name() {
    let words =
        "function forward array of char return elif case step break skip print readln and or not mod else";
    for word in words.split(' ') {
        for text in [
            "var x, @; begin @ := 3; x := @ * @; if @ < x then write(x - @) end.",
            "const @ = 6; var x; begin x := @; while @ < x do x := 0; write(@) end.",
            "var x; procedure @; x := 6; begin call @; write(x) end.",
        ] {
            let compilation = compiled(PL0, &text.replace('@', word), options("--with all"));
            assert_eq!(
                (output_of(&compilation, b""), used(&compilation)),
                ("6\n".to_owned(), vec![]),
                "{word}"
            );
        }
    }
}

#[test]
fn a_slip_in_a_plain_program_is_not_taken_for_an_extension() {
    for (text, code) in [
        ("var x; begin while x < 9 do do x := x + 1 end.", 19),
        ("var x; procedure p( x := 1; call p.", 5),
        ("var x; procedure p; x := 1; begin x := call p end.", 24),
        ("var x; begin if (x < 1 then x := 2 end.", 22),
        ("var x; begin x := x # 1; write(x) end.", 23),
    ] {
        let compilation = compiled(PL0, text, options("--without all"));
        assert_eq!(error_codes(&compilation)[0], code, "{text}");
    }
}

#[test]
fn a_stray_sign_that_could_start_a_comment_is_one_error_under_repair() {
    let text = "var x; begin x := 1 # ;\n write(x) end.";
    assert_eq!(compiled(PL0, text, under(Recovery::Repair, Options::default())).errors().count(), 1);
}

#[test]
fn a_slip_in_an_extension_gives_one_error() {
    for (text, code) in [
        ("function f; f += 1; ! f.", 12),
        ("var a; while (a := a + 1) < 3 do ! a.", 23),
        ("var a, b; a := b += 1.", 23),
        ("var i; if (i = 1 and i = 2 then ! 1.", 22),
        ("var a[3]; procedure p(v: array [3] of integer); ! v[1]; call p(a).", 104),
        ("var a[3]; procedure p(v[3]); ! v[1]; call p(a).", 22),
        ("procedure p(a): integer; return a; ! call p(1).", 5),
        ("function f(a) integer; f := a; ! f(1).", 118),
        ("procedure p(int a); ! a; call p(1).", 4),
        ("var x; case x of 1: ! 1; else ! 2 end.", 122),
        ("var a; begin do a++ until a > 3 end.", 120),
        ("var i; for (i := 0; i < 3, i++) ! i.", 10),
        ("var a: array of integer; a[1] := 1.", 114),
    ] {
        assert_eq!(error_codes(&compiled(PL0, text, Options::default())), [code], "{text}");
    }
    let two = compiled(PL0, "procedure p(var a); a := 1; var x; call p(x).", options("--without all"));
    assert_eq!(error_codes(&two), [212, 212]);
}

#[test]
fn a_procedure_without_a_name_is_called_by_nothing() {
    assert_eq!(error_codes(&compiled(PL0, "procedure ; ! 1; begin write(2); end.", Options::default())), [4]);
}

#[test]
fn repair_offers_a_word_of_an_extension_only_to_a_program_that_uses_it() {
    let repaired = |text| compiled(PL0, text, under(Recovery::Repair, Options::default())).repaired_source();
    let plain = repaired("var x; begin if x < 1 then x := 2 x := 3 end.").unwrap();
    assert_eq!(plain, "var x; begin if x < 1 then x := 2; x := 3 end.");
    assert!(!repaired("var x; begin if x < 1 x > 0 then x := 2 end.").unwrap_or_default().contains("and"));
    assert_eq!(repaired("var x; if 0 < x < 9 then x := 2."), None);
    let extended = repaired("var x; if (x > 5) or 0 < x < 2 then x := 2.").unwrap();
    assert_eq!(extended, "var x; if (x > 5) or (0 < x) and (x < 2) then x := 2.");
}

#[test]
fn the_generator_writes_every_extension_that_is_on_and_no_other() {
    let written = |with: &[&str], without: &[&str]| {
        let owned = |names: &[&str]| names.iter().copied().map(String::from).collect();
        let programs = (0..40).map(|seed| {
            let mut recipe = GeneratorOptions::default();
            (recipe.seed, recipe.with, recipe.without) = (seed, owned(with), owned(without));
            compiled(PL0, &generate(PL0, recipe).unwrap().source, options("--with all"))
        });
        programs.flat_map(|compilation| used(&compilation)).collect::<BTreeSet<_>>()
    };
    assert_eq!(written(&["all"], &[]), PL0.extensions().iter().map(|extension| extension.name).collect());
    assert_eq!(written(&["arrays", "elif"], &["all"]), ["arrays", "elif"].into());
}

#[test]
fn halts_and_views_know_the_extensions() {
    let text = "var row[3], c: char;
        procedure fill(var cell: char; n);
          if n > 0 then call fill(cell, n - 1) else cell := 100 + cell;
        begin row[1] := 'a'; call fill(row[1], 1) end.";
    let views = ["trace --by statement", "show tables", "show pcode"]
        .map(|command| wirthlab_reading(&format!("{command} --dialect pl0 -"), text).transcript());
    insta::assert_snapshot!(views.join("\n\n"));
}

#[test]
fn views_show_pascals_further_values_as_a_program_would_write_them() {
    let text = "type suit = (clubs, hearts); ring = ^link; link = record next: ring end;
        var s: suit; held: set of suit; name: string[5]; r: ring;
        begin
          s := hearts;
          held := [clubs, s];
          name := 'a' + copy('bcd', 2, 9); name[1] := 'A';
          new(r); r^.next := r
        end.";
    let views = ["trace --by statement", "trace", "show tables", "build --to orders"]
        .map(|command| wirthlab_reading(&format!("{command} --dialect pascal-s -"), text).transcript());
    insta::assert_snapshot!(views.join("\n\n"));
}
