//! Error patterns: one error that names the cause, and a patch only if it gives the intended program.

use wirthlab::dialects::{MINPAS, PASCAL_S, PL0};
use wirthlab::kit::Dialect;
use wirthlab::{Options, Recovery};

use crate::support::*;

/// Each case is written `before <<erroneous|intended>> after`. An intended part of `?` means that no patch is expected.
fn check_cases(dialect: &'static dyn Dialect, template: &str, cases: &[&str]) -> String {
    let version = |text: &str, part: usize| {
        let segments = text.split(">>").map(|segment| match segment.split_once("<<") {
            Some((before, both)) => [before, both.split('|').nth(part).unwrap()].concat(),
            None => segment.to_owned(),
        });
        segments.collect::<String>()
    };
    let mut messages = String::new();
    for case in cases {
        let [erroneous, intended] = [0, 1].map(|part| version(&template.replace('@', case), part));
        let [fsys, first, repair] = [Recovery::Fsys, Recovery::First, Recovery::Repair]
            .map(|strategy| compiled(dialect, &erroneous, under(strategy, Options::default())));
        for compilation in [&fsys, &first, &repair] {
            assert_eq!(compilation.errors().count(), 1, "{erroneous}: {:#?}", compilation.diagnostics());
        }
        assert_eq!(repair.repaired_source(), Some(intended).filter(|_| !case.contains("|?>>")));
        let error = fsys.errors().next().unwrap();
        assert!(error.patch.is_none());
        let (line, help) = (fsys.source().position(error.span).line, error.help.as_deref().unwrap_or("-"));
        messages += &format!("{:?}\n    line {line}: {}\n    {help}\n", version(case, 0), error.message);
    }
    messages
}

#[test]
fn in_statements() {
    let template = "var a, b: integer; x: real; row: array [1..3] of char;\nprocedure swap(var n: integer); begin end;\nbegin\n  read(a, b);\n  @;\n  writeln(a)\nend.";
    let messages = check_cases(
        PASCAL_S,
        template,
        &[
            "writeln('it<<'|''>>s late', a)",
            "writeln('late<<|'>>)",
            "writeln('sum: <<|?>>, a)",
            "writeln(<<\"it's\"|'it''s'>>, a)",
            "writeln<< |(>>a, b<<|)>>",
            "writeln(a<<|,>> b)",
            "writeln(a<<;|,>> b)",
            "<<print|writeln>>(a)",
            "x := <<|0>>.5",
            "x := 3<<,|.>>14",
            "x := 2<<| * >>(a + b)",
            "x := (a + b / 2<<|?>>",
            "x := a * b + 1)<<|?>>",
            "x := round(x<<, 2|?>>)",
            "a := <<|?>>",
            "a := a <<b|?>>",
            "a := (a + b) <</|div>> 2",
            "a := x<<|?>>",
            "a <<:-|:=>> 1",
            "a<<++| := a + 1>>",
            "a + b := 2<<|?>>",
            "a := <<count|?>>",
            "row<<(|[>>a<<)|]>> := 'x'",
            "swap(a <<+ 1|?>>)",
            "if a <<:=|=>> 0 then b := 1",
            "if a <<=<|<=>> 0 then b := 1",
            "if a 0<<|?>> then b := 1",
            "if a > 0<<| then>> b := 1",
            "if a > 0<<:| then>> b := 1",
            "if a > 0<<;|>> then b := 1",
            "if a > 0 <<than|then>> b := 1",
            "if <<|(>>0 < a<<|) and (a>> < 9<<|)>> then b := 1",
            "if <<|(>>a > 0<<|)>> and <<|(>>b > 0<<|)>> then b := 1",
            "if <<|(>>a = 1<<|)>> or <<|(a = >>2<<|)>> then b := 1",
            "if a > 0 then b := 1<<;|>> else b := 2",
            "if a > 0 then<<;|>> b := 1 else b := 2",
            "if a > 0 then<<| begin>> b := 1; a := 0 <<|end >>else b := 2",
            "if a > 0 then b := 1 <<elseif|else if>> a < 0 then b := 2",
            "if a > 0 then b := 1 else b := 2; else<<|?>> b := 3",
            "if a > 0 then b := 1<< endif|>>",
            "b := 1; else<<|?>> b := 2",
            "while (a > 0) { a := a - 1; }<<|?>>",
            "do a := a - 1 while a > 0<<|?>>",
            "for a := 1 to 9 <<step 2|?>> do b := a",
            "for a := 9 <<down to|downto>> 1 do b := a",
            "for (a = 0; a < 9; a++)<<|?>>\n    b := a",
            "for a := 1 to 9 do b := a<<\n  next a|>>",
            "<<let |>>a := 1",
            "while a > 0 <<then|do>> a := a - 1",
            "if a <> 1 or 2<<|?>> then b := 1",
            "while a > 0 do<<| begin>>\n    write(a);\n    a := a - 1\n  <<endwhile|end>>",
            "while a > 0<<| do begin>>\n    write(a);\n    a := a - 1;<<|\n  end;>>\n  b := 1",
            "while a > 0<<:| do begin>>\n    write(a);\n    a := a - 1;<<|\n  end;>>\n  b := 1",
            "if a > 0 then<<| begin>>\n    if b > 0 then a := 1;\n  <<|end\n  >>else a := 2",
            "if a > 0 then<<| begin>>\n    a := 1;\n    b := 1\n  <<|end\n  >>else<<| begin>>\n    a := 2;\n    b := 2;<<|\n  end;>>\n  x := 0",
            "case a of\n    1:<<| begin>> b := 1;\n       write(b);<<|\n    end;>>\n    2: b := 2\n  end",
            "case a<<| of>>\n    1: b := 1;\n    2: b := 2\n  end",
            "case a of\n    1: b := 1;<<|\n  end;>>\n  writeln(b)",
            "a := a + <<raise|?>>",
            "<<int n = 5|?>>; b := n",
        ],
    );
    insta::assert_snapshot!(messages);
}

#[test]
fn in_declarations() {
    let messages = check_cases(
        PASCAL_S,
        "@\n  read(n)\nend.",
        &[
            "<<|program >>p(input);\nvar n: integer;\nbegin",
            "program p;\n<<|var >>n, m: integer;\nbegin",
            "const top = 9;\n<<|var >>n: integer;\nbegin",
            "<<int n|var n: integer>>;\nbegin",
            "var n: <<int|integer>>;\nbegin",
            "var n, m<<, n|>>: integer;\nbegin",
            "var n, <<end|?>>: integer;\nbegin\n  end := 1;",
            "var n, <<2nd|?>>: integer;\nbegin\n  2nd := 1;",
            "var n, <<unit price|?>>: integer;\nbegin\n  unit price := 1;",
            "var n, <<my-sum|?>>: integer;\nbegin\n  my-sum := 1;",
            "program <<hello world|?>>;\nvar n: integer;\nbegin",
            "var n, weight: integer;\nbegin\n  weight := <<height|?>>;",
            "var n: integer;\nbegin\nwhile eof do begin<<|?>>\nn := 1;",
            "var n: integer;\n<<begn|begin>>",
            "var m: integer;\n<<|  n: integer;\n>>begin<<\n  var n: integer;|>>",
            "var n: integer;\nprocedure p(a: real<<,|;>> b: real); begin end;\nbegin",
            "var n: integer;\nprocedure p; begin q<<|?>> end;\nprocedure q; begin end;\nbegin",
            "var n: integer;\nprocedure p; var k: char; begin end;\nbegin\n  k<<|?>> := 'x';",
            "var n, sum1: integer;\nbegin\n  sum1 := <<sum2|?>>;",
        ],
    );
    insta::assert_snapshot!(messages);
}

#[test]
fn indentation_locates_begin_and_end_in_every_dialect() {
    let cases = [
        "  while n > 0 do\n  begin\n    write(n);\n    n := n - 1;<<|\n  end;>>\n  write(n)",
        "  while n > 0 do<<| begin>>\n    write(n);\n    n := n - 1\n  end;\n  write(n)",
        "  read(n);\n  n := n + 1;<<\n  end;|>>\n  write(n)",
    ];
    let typed = "program p(input, output);\nvar n: integer;\nbegin\n@\nend.";
    let messages = [(PASCAL_S, typed), (MINPAS, typed), (PL0, "\nvar n;\nbegin\n@\nend.")]
        .map(|(dialect, template)| check_cases(dialect, template, &cases));
    assert!(messages.iter().all(|found| *found == messages[0]));
    insta::assert_snapshot!(messages[0]);
}

#[test]
fn in_pl0() {
    let messages = check_cases(
        PL0,
        "@\nend.",
        &[
            "var a;\nprocedure p;\n  <<|var >>kept;\n  kept := a;\nbegin\n  call p",
            "var a;<<|\nbegin>>\n  a := 1;\n  write(a)",
            "var a;\nprocedure p; a := 1;\nbegin\n  <<|call >>p",
            "var a;\nprocedure p;<<|\nbegin>>\n  a := 1;\n  write(a);<<|\nend;>>\nbegin\n  call p",
            "const TOP = 9;\nbegin\n  top<<|?>> := 1",
            "var a;\nbegin\n  if 0 < a < 9<<|?>> then a := 1",
        ],
    );
    insta::assert_snapshot!(messages);
}

#[test]
fn undeclared_names_do_not_affect_a_repair() {
    let text =
        "begin\n  total := total + n * rate\n  n := n - 1;\n  if total > limit writeln(total, cost)\nend.";
    let [fsys, repair] = [Recovery::Fsys, Recovery::Repair]
        .map(|strategy| compiled(PASCAL_S, text, under(strategy, Options::default())));
    assert_eq!((fsys.errors().count(), repair.errors().count()), (7, 7));
    assert_eq!(
        repair.repaired_source().unwrap(),
        text.replace("rate", "rate;").replace("limit", "limit then")
    );
}

#[test]
fn a_patch_can_lie_between_the_two_edits_of_another() {
    let text = "var count: integer;\nbegin\n  if eof then\n    cuont := 1;\n    count := 2\n  else\nend.";
    let repaired = compiled(PASCAL_S, text, under(Recovery::Repair, Options::default())).repaired_source();
    assert_eq!(
        repaired.unwrap(),
        text.replace("then", "then begin").replace("cuont", "count").replace("else", "end\n  else")
    );
}

#[test]
fn a_study_of_human_mistakes_counts_the_repairs_that_differ() {
    let study = |model: &str| {
        wirthlab(&format!(
            "study --model {model} --mutants 60 --recovery repair --format json examples/gcd.pas"
        ))
        .json()
    };
    let (human, random) = (study("human"), study("random"));
    assert_eq!((&human["model"], &random["model"]), (&"human".into(), &"random".into()));
    let proportion = |report: &serde_json::Value, key: &str| report["rows"][0][key].as_f64().unwrap();
    assert!(
        proportion(&human, "restored") > 0.9
            && proportion(&human, "restored") > proportion(&random, "restored")
    );
    assert!(proportion(&human, "different") < 0.05 && proportion(&random, "different") < 0.1);
}
