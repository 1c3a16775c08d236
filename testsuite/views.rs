//! The views into the compiler and the machine, in each dialect.

use serde_json::Value;

use crate::support::*;

const EXTENSIONS: [&str; 3] = ["pas", "pl0", "minpas"];

#[test]
fn each_view_has_a_snapshot_in_each_dialect() {
    let views = [
        ("tokens", "show tokens examples/factorial"),
        ("tree", "show tree examples/factorial"),
        ("tables", "show tables examples/primes"),
        ("code", "show code examples/factorial"),
        ("recovery", "show recovery --classic examples/mistakes/becomes-for-equals"),
        ("recovery-by-repair", "show recovery --recovery repair examples/mistakes/missing-then"),
        ("trace", "trace --max-steps 30 examples/factorial"),
        ("trace-by-statement", "trace --by statement --input examples/gcd.in examples/gcd"),
        ("trace-with-frames", "trace --by statement --frames --max-steps 32 examples/factorial"),
        ("profile", "profile examples/hanoi"),
        ("strategies", "compare --classic --recovery fsys,panic,repair examples/mistakes/missing-comma"),
    ];
    for (name, command) in views {
        for extension in EXTENSIONS {
            let ran = wirthlab(&format!("{command}.{extension}"));
            assert_ne!(ran.status, 2, "{}", ran.stderr);
            insta::assert_snapshot!(format!("{name}-{extension}"), ran.stdout);

            let as_json = wirthlab(&format!("{command}.{extension} --format json"));
            assert_eq!(as_json.status, ran.status);
            assert!(
                as_json
                    .stdout
                    .lines()
                    .map(|line| serde_json::from_str::<Value>(line).unwrap())
                    .all(|value| value.is_object())
            );
        }
    }
}

#[test]
fn pcode_stands_beside_the_common_code() {
    insta::assert_snapshot!(
        wirthlab_reading(
            "show pcode --dialect pl0 -",
            "var i;\nfor i := 1 to 3 do\n  if odd i then ! i % 2\n  else ? i."
        )
        .stdout
    );
    assert_eq!(wirthlab("show pcode examples/gcd.pas").status, 2);
}

#[test]
fn the_tree_has_every_token_skipped_or_not() {
    fn leaves(node: &Value, found: &mut Vec<Value>) {
        match node["children"].as_array() {
            Some(children) => children.iter().for_each(|child| leaves(child, found)),
            None => found.extend(node.get("text").cloned()),
        }
    }
    for sample in samples("examples/mistakes").iter().filter(|sample| sample.path.contains("becomes")) {
        let (mut found, tokens) = (Vec::new(), sample.wirthlab("show tokens --format json").json());
        leaves(&sample.wirthlab("show tree --classic --format json").json()["tree"], &mut found);
        assert_eq!(
            found,
            tokens["tokens"]
                .as_array()
                .unwrap()
                .iter()
                .map(|token| token["text"].clone())
                .collect::<Vec<_>>()
        );
    }
}

#[test]
fn graphviz_labels_stay_text() {
    insta::assert_snapshot!(
        wirthlab_reading("show tree --format dot --dialect pascal-s -", r#"begin write('"\&') ) end."#)
            .stdout
    );
}

#[test]
fn the_trace_knows_the_type_and_name_of_each_cell() {
    let text = "type point = record x: real; seen: boolean end;
        var all: array ['a'..'b'] of point;
        procedure mark(var p: point; copy: point); begin p.seen := copy.x < 1 end;
        begin mark(all['b'], all['a']); with all['b'] do x := 2 end.";
    insta::assert_snapshot!(wirthlab_reading("trace --scheme p4 --dialect pascal-s -", text).stdout);
}

#[test]
fn the_traced_stack_is_empty_between_statements_outside_loops() {
    for sample in samples("testsuite/programs/pascal-s") {
        let rows: Vec<Value> = sample
            .wirthlab("trace --format json")
            .stdout
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect();
        let (last, rows) = rows.split_last().unwrap();
        assert_eq!(last["steps"], rows.len(), "{}", sample.path);
        for row in rows.iter().filter(|row| row["mnemonic"] == "WRL") {
            assert!(row["stack"].as_array().unwrap().len() % 3 == 0, "{}: {row}", sample.path);
        }
    }
}

#[test]
fn a_profile_adds_up_to_the_steps_even_after_a_halt() {
    for sample in samples("testsuite/programs") {
        let (profile, run) =
            (sample.wirthlab("profile --format json").json(), sample.wirthlab("run --format json").json());
        let sum = |list: &str, key: &str| {
            profile[list].as_array().unwrap().iter().map(|row| row[key].as_u64().unwrap()).sum::<u64>()
        };
        assert_eq!(
            [sum("routines", "steps"), sum("orders", "count")],
            [run["steps"].as_u64().unwrap(); 2],
            "{}",
            sample.path
        );
        assert_eq!(profile["halt"], run["halt"]);
    }
}

#[test]
fn a_loop_counts_once_however_often_it_goes_round() {
    let text = "var n: integer;\nbegin\n  repeat while n < 3 do inc(n); inc(n) until n > 5;\n  if n = 0 then n := 1\nend.";
    let profile = wirthlab_reading("profile --format json -", text).json();
    let counts: Vec<_> = profile["statements"]
        .as_array()
        .unwrap()
        .iter()
        .map(|statement| statement["count"].as_u64().unwrap())
        .collect();
    assert_eq!(counts, [1, 3, 3, 3, 1, 0]);
}

#[test]
fn compare_shows_code_errors_and_differences() {
    insta::assert_snapshot!(
        "schemes",
        wirthlab("compare --scheme wirth,p4 --width 80 --without open-case examples/pascal-s/days.pas")
            .stdout
    );
    let files = |stem: &str| EXTENSIONS.map(|extension| format!("examples/{stem}.{extension}")).join(" ");
    insta::assert_snapshot!(
        "errors",
        wirthlab(&format!("compare --classic --view errors {}", files("mistakes/missing-then"))).stdout
    );
    let differing = wirthlab(&format!("compare --classic --width 72 {}", files("factorial"))).stdout;
    assert!(differing.lines().all(|line| line.len() <= 72));
    insta::assert_snapshot!("differing", differing);
}

#[test]
fn pages_are_self_contained_and_keep_text_as_text() {
    let folder = Folder::with(&[(
        "<b>.pas",
        "{ <script>alert(1)</script> }\nvar n: integer;\nbegin\n  write('<i>', n)\nend.",
    )]);
    assert_eq!(
        folder.wirthlab("compare --scheme wirth,p4 --view summary '<b>.pas' --html compare.html").status,
        0
    );
    assert_eq!(folder.wirthlab("study --classic --mutants 5 '<b>.pas' --html study.html").status, 1);
    assert_eq!(folder.wirthlab("study --mutants 60 '<b>.pas' --cascades . --html study.html").status, 0);
    for page in [folder.read("compare.html"), folder.read("study.html")] {
        assert!(page.contains("&lt;script&gt;") && page.contains("&lt;b&gt;"));
        assert!(!["<script", "<i>", "<b>", "http:", "https:"].iter().any(|markup| page.contains(markup)));
    }
    assert_eq!(folder.wirthlab("compare --scheme wirth,p4 '<b>.pas' --html '<b>.pas'").status, 2);
    assert!(folder.read("<b>.pas").ends_with("end."));
}

#[test]
fn corresponding_statements_share_a_row_and_their_steps_add_up() {
    let folder = Folder::with(&[
        ("a.pas", "var i, s: integer;\nbegin s := 0;\n  for i := 1 to 3 do s := s + i;\n  writeln(s) end."),
        (
            "b.pl0",
            "var k, total;\nbegin\n total := 0;\n k := 0;\n while k < 3 do\n begin k := k + 1; total := total + k end;\n ! total\nend.",
        ),
        (
            "c.pl0",
            "var i, s;\nbegin\n i := 1; s := 0;\n while i <= 3 do begin\n  s := s + i;\n  i := i + 1\n end;\n ! s\nend.",
        ),
    ]);
    let compared = folder.wirthlab("compare a.pas b.pl0 c.pl0 --format json").json();
    let rows = compared["rows"].as_array().unwrap();
    let lines: Vec<_> =
        rows.iter().map(|row| [0, 1, 2].map(|column| row[column]["line"].as_u64().unwrap_or(0))).collect();
    for row in [[3, 5, 4], [3, 6, 5], [4, 7, 8]] {
        assert!(lines.contains(&row), "{row:?} in {lines:?}");
    }
    for column in 0..3 {
        let steps: u64 = rows.iter().filter_map(|row| row[column]["steps"].as_u64()).sum();
        assert_eq!(steps, compared["programs"][column]["steps"]);
    }
}

#[test]
fn a_body_and_the_arms_of_a_case_stand_beside_their_translations() {
    let program = "var n: integer;\nbegin\n  for n := 1 to 3 do\n    case n of 1, 2: write('a'); 3: write('-') end;\n  writeln\nend.";
    let compared = Folder::with(&[("a.pas", program)]).wirthlab("compare a.pas").stdout;
    for twins in [
        ["begin", "begin", "BEGIN"],
        ["3: write('-')", "write('-')", "write('-')"],
        ["writeln", "write", "writeln"],
    ] {
        let has_all = |row: &str| row.split('|').map(|cell| cell.split('[').next().unwrap().trim()).eq(twins);
        assert!(compared.lines().any(has_all), "{twins:?} in\n{compared}");
    }
}

#[test]
fn one_file_is_compared_with_its_translations_or_told_what_they_lack() {
    let compared = wirthlab("compare examples/primes.pl0 --format json").json();
    assert_eq!((compared["programs"].as_array().unwrap().len(), &compared["same_output"]), (3, &true.into()));
    let folder =
        Folder::with(&[("a.pl0", "var a[2];\nbegin a[1] := 7; ! a[1] end. { <b> }"), ("bad.pl0", "x := 1.")]);
    let partial = folder.wirthlab("compare a.pl0 --without else --html page.html");
    assert!(partial.status == 0 && partial.stdout.contains("MINPAS cannot express arrays (line 1)."));
    let page = folder.read("page.html");
    assert!(page.contains("compare a.pl0 --without else") && page.contains("switched off: else"));
    assert!(page.contains("&lt;b&gt;") && !page.contains("<b>"));
    let faulty = folder.wirthlab("compare bad.pl0");
    assert!(faulty.status == 1 && faulty.stdout.contains("not declared"));
}

#[test]
fn compare_trace_and_study_keep_to_80_columns() {
    let folder = Folder::empty();
    folder.wirthlab("examples .");
    for arguments in [
        "compare hanoi.pas",
        "compare --view code hanoi.pl0",
        "compare --recovery fsys,first,panic,repair mistakes/missing-then.pas",
        "trace --frames --max-steps 200 hanoi.pas",
        "trace --by statement --frames links.pl0",
        "study --mutants 20 --cascades worst power.pas power.minpas",
        "study --paired --classic --model human --mutants 20 --cascades worst power.pl0",
    ] {
        let ran = finish(command(arguments).current_dir(folder.path("")).env("COLUMNS", "80"), b"");
        assert_eq!(ran.stdout.lines().find(|line| line.len() > 80), None, "{arguments}");
        assert!(ran.stdout.lines().count() > 8, "{arguments}");
    }
}

#[test]
fn a_paired_study_makes_one_mistake_in_every_dialect() {
    let folder = Folder::empty();
    folder.wirthlab("examples .");
    let arguments = "study --paired --classic --mutants 60 --cascades telling --format json primes.pl0";
    let study = folder.wirthlab(arguments).json();
    assert_eq!(study, folder.wirthlab(arguments).json());
    let (all, kinds) = study["rows"].as_array().unwrap().split_first().unwrap();
    assert_eq!(kinds.iter().map(|row| row["mutants"].as_u64().unwrap()).sum::<u64>(), all["mutants"]);
    let case = &study["cases"][0];
    assert_eq!(case["files"].as_array().unwrap().len(), 3);
    for (file, errors) in case["files"].as_array().unwrap().iter().zip(case["errors"].as_array().unwrap()) {
        assert_eq!(
            &folder.wirthlab(&format!("check --classic --format json {file}")).json()["errors"],
            errors
        );
    }
}
