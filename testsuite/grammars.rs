//! `grammar`, and the dialect that `--grammar` makes.

use proptest::prelude::*;
use serde_json::{Value, json};
use wirthlab::kit::DialectRef;
use wirthlab::{Grammar, Options, Source};

use crate::support::*;

const TURTLE: &str = "--grammar examples/grammars/turtle.ebnf";

fn read(text: &str) -> Grammar {
    Grammar::read(Source::new("test.ebnf", text))
}

fn codes(grammar: &Grammar) -> Vec<u16> {
    grammar.diagnostics().iter().map(|found| found.problem.code).collect()
}

/// In Wirth's notation, on one line.
fn tidied(text: &str) -> String {
    let grammar = read(text);
    let printed = grammar.to_ebnf().unwrap_or_else(|| panic!("{text}: {:#?}", grammar.diagnostics()));
    printed.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn analysed(text: &str) -> Value {
    wirthlab_reading("grammar --format json -", text).json()
}

fn errors_in(grammar: &str, program: &str) -> usize {
    compiled(read(grammar).dialect().unwrap(), program, Options::default()).errors().count()
}

#[test]
fn every_notation_gives_the_same_rules() {
    let wanted = r#"list = "(" [ list-item { "," list-item } ] ")" . list-item = name | list ."#;
    for text in [
        "list = '(' [list-item {',' list-item}] ')'.\r\nlist-item = name | list.",
        "list = \"(\", [list item, {\",\", list item}], \")\";\nlist item = name | list;",
        "list = “(” [ list-item { “,” list-item } ] “)”\nlist-item = name | list",
        "<list> ::= ( [ <list item> { , <list item> } ] )\n<list item> ::= <name>\n<list item> ::= <list>",
        "⟨list⟩ → '(' (⟨list item⟩ (',' ⟨list item⟩)*)? ')' // a note\n⟨list item⟩ → ⟨name⟩\n  | ⟨list⟩",
        "list : '(' (list-item (',' list-item)*)? ')' ;\n/* a note */ list-item : name | list ;",
    ] {
        assert_eq!(tidied(text), wanted, "{text}");
    }
}

#[test]
fn the_shorthands_of_each_notation_are_written_out() {
    for (text, wanted) in [
        ("E -> id E'\nE' -> + id E' | ε", r#"E = id E' . E' = "+" id E' | ."#),
        (r#"d = "0" | ... | "2" ."#, r#"d = "0" | "1" | "2" ."#),
        ("d = 'a'..'c' .", r#"d = "a" | "b" | "c" ."#),
        ("loop = WHILE name+ .", r#"loop = "WHILE" name { name } ."#),
        ("a = 2 * long name, 'x'; long name = 'y';", r#"a = long-name long-name "x" . long-name = "y" ."#),
        (r#"a = { b - "x" }; b = "x" | "y";"#, r#"a = { b } . b = "x" | "y" ."#),
    ] {
        assert_eq!(tidied(text), wanted, "{text}");
    }
}

#[test]
fn what_is_copied_from_slides_and_exams_is_read_as_meant() {
    for (text, wanted) in [
        ("S -> aSb | ab | ε", r#"S = "a" S "b" | "a" "b" | ."#),
        (
            "E->TE'\nE'->-TE'|ε\nT->(E)|id|0T1",
            r#"E = T E' . E' = "-" T E' | . T = "(" E ")" | id | "0" T "1" ."#,
        ),
        ("S -> if S then S | go", r#"S = "if" S "then" S | "go" ."#),
        (
            "<l> ::= '(' <id> { , <id> } ')' .\n<m> ::= x\n<n> ::= y",
            r#"l = "(" id { "," id } ")" "." . m = "x" . n = "y" ."#,
        ),
        ("<v> ::= [ ] | { <v> }", r#"v = "[" "]" | "{" v "}" ."#),
        ("＜项＞∷=＜标识符＞｛（＊｜–）＜标识符＞｝", r#"项 = 标识符 { ( "*" | "-" ) 标识符 } ."#),
        ("1. a → x b\n(2) b → y", r#"a = "x" b . b = "y" ."#),
        ("<c> ::= y|...|B", r#"c = "y" | "z" | "A" | "B" ."#),
        ("grammar Sum;\nsum : INT* EOF ;\nINT : [0-9]+ ;", "sum = { INT } . INT = [0-9] { [0-9] } ."),
    ] {
        assert_eq!(tidied(text), wanted, "{text}");
    }
    for (text, code) in [
        ("<a> ::= <b { x <b> }\n<b> ::= y", 4),
        ("<a> ::= <b> x\n<b> := y", 2),
        ("<sum> ::= <term> + term\n<term> ::= x", 11),
    ] {
        assert_eq!(codes(&read(text)), [code], "{text}");
    }
    assert_eq!(codes(&read("<sum> ::= <term> { + term }\n<term> ::= x")), [11, 12]);
}

#[test]
fn the_sets_are_the_textbooks() {
    let result = analysed("E -> T E'\nE' -> + T E' | ε\nT -> ( E ) | id");
    let sets: Vec<_> = result["rules"]
        .as_array()
        .unwrap()
        .iter()
        .map(|rule| json!([rule["name"], rule["nullable"], rule["first"], rule["follow"]]))
        .collect();
    let wanted = json!([
        ["E", false, ["(", "id"], [")", "<end>"]],
        ["E'", true, ["+"], [")", "<end>"]],
        ["T", false, ["(", "id"], [")", "+", "<end>"]]
    ]);
    assert_eq!((json!(sets), &result["start"], &result["conflicts"]), (wanted, &json!("E"), &json!([])));
}

#[test]
fn a_conflicts_example_is_one_in_which_its_symbol_really_can_follow() {
    for (text, example) in [
        (r#"s = name | "if" name "then" s [ "else" s ] ."#, "if name then if name then name else"),
        (r#"s = a "y" | "(" "(" a "x" . a = "a" [ "x" ] ."#, "( ( a x"),
        (r#"s = "go" ( [ "a" ] | [ "b" ] ) ."#, "go <end>"),
    ] {
        assert_eq!(analysed(text)["conflicts"][0]["example"], example, "{text}");
    }
}

#[test]
fn faults_come_with_their_cures() {
    insta::assert_snapshot!(wirthlab("grammar examples/grammars/draft.ebnf").transcript());
    let broken = "a = b \"x\" [ c .\nb = \"y\" | \"z\nc := name ; name .\n";
    insta::assert_snapshot!(wirthlab_reading("grammar -", broken).transcript());
}

#[test]
fn every_problem_of_a_grammar_is_explained_by_examples_that_do_what_they_say() {
    let explained = wirthlab("explain ebnf --format json").stdout;
    let mut tried = 0;
    for problem in explained.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()) {
        let Some((wrong, right)) = problem["wrong"].as_str().zip(problem["right"].as_str()) else { continue };
        assert_eq!(json!(codes(&read(wrong))), json!([problem["code"]]), "{wrong}");
        assert_eq!(codes(&read(right)), [0; 0], "{right}");
        tried += 1;
    }
    assert_eq!(tried, 17);
}

#[test]
fn what_a_dialect_prints_is_a_grammar_to_start_from() {
    for (flags, conflicts) in [("pl0 --classic", 2), ("pascal-s --classic", 1), ("minpas --classic", 1)] {
        let (printed, direct) =
            (wirthlab(&format!("grammar {flags}")), format!("grammar {flags} --format json"));
        let (again, direct) = (analysed(&printed.stdout), wirthlab(&direct).json());
        assert_eq!((&again["rules"], &again["ebnf"]), (&direct["rules"], &direct["ebnf"]));
        assert_eq!(direct["conflicts"].as_array().unwrap().len(), conflicts, "{flags}");
        assert_eq!(printed.status, 1);
    }
    let has_else = |flags: &str| wirthlab(&format!("grammar pl0 {flags}")).stdout.contains("\"else\"");
    assert_eq!(["", "--without else", "--classic"].map(has_else), [true, false, false]);
}

#[test]
fn a_dialects_grammar_parses_the_examples_in_spite_of_its_conflicts() {
    for sample in samples("examples").iter().filter(|sample| sample.path.matches('/').count() == 1) {
        // A grammar reserves its words, and one example has a variable `step`.
        for options in [Options::classic(), options("--without for-step")] {
            let derived = Grammar::of(sample.dialect, &options).unwrap().dialect().unwrap();
            assert_eq!(error_codes(&compiled(derived, &sample.text, options)), [0; 0], "{}", sample.path);
        }
    }
}

#[test]
fn follow_is_set_beside_fsys() {
    let result = wirthlab("grammar pl0 --classic --format json examples/power.pl0").json();
    let rule =
        |name: &str| result["rules"].as_array().unwrap().iter().find(|rule| rule["name"] == name).unwrap();
    let beyond = json!(["begin", "call", "const", "if", "procedure", "var", "while"]);
    assert_eq!(rule("statement")["fsys"]["only_fsys"], beyond);
    assert_eq!(rule("condition")["fsys"]["sometimes"], json!(["then"]));
    assert_eq!(rule("call-statement")["fsys"], Value::Null);
}

#[test]
fn the_page_has_a_diagram_for_each_rule_and_keeps_text_as_text() {
    let folder = Folder::with(&[("g.ebnf", "<a> ::= '<script>' [ '&' ] <b>\n<b> ::= '&' | '</svg>' <a>")]);
    assert_eq!(folder.wirthlab("grammar g.ebnf --html g.html").status, 1);
    let page = folder.read("g.html");
    assert_eq!([page.matches("<svg").count(), page.matches("</svg>").count()], [2, 2]);
    assert!(page.contains("conflict 1") && page.contains("&lt;script&gt;") && !page.contains("<script"));
    assert_eq!(folder.wirthlab("grammar g.ebnf --html g.ebnf").status, 2);
    let deep = Folder::with(&[("g.ebnf", format!("a = {} 'x' {} .", "{ [".repeat(25), "] }".repeat(25)))]);
    deep.wirthlab("grammar g.ebnf --html g.html");
    assert!(deep.read("g.html").contains("conflict 50"));
}

#[test]
fn a_grammars_dialect_works_with_every_tool_that_needs_no_code() {
    assert_eq!(wirthlab(&format!("check {TURTLE} examples/grammars/spiral.turtle")).status, 0);
    let on_slips = |command: &str| wirthlab(&format!("{command} {TURTLE} examples/grammars/slips.turtle"));
    insta::assert_snapshot!(on_slips("check --recovery repair").transcript());
    insta::assert_snapshot!(on_slips("show recovery").stdout);
    for command in ["show tokens", "show tree", "show tree --format dot", "compare"] {
        assert!(on_slips(command).stdout.contains("size"), "{command}");
    }
    for command in ["show code", "show tables", "compare --view code", "run"] {
        assert_eq!(on_slips(command).status, 2, "{command}");
    }
}

#[test]
fn a_paired_study_sets_a_grammar_beside_the_dialect_that_it_is_named_for() {
    let folder = Folder::empty();
    let programs = "examples/gcd.minpas examples/power.minpas examples/power.pas";
    let cases = shlex::try_quote(folder.path("").to_str().unwrap()).unwrap().into_owned();
    let ran =
        wirthlab(&format!("study --paired --grammar pascal-s --mutants 40 --cascades {cases} {programs}"));
    assert!(
        ran.stdout.contains("in 1 program") && ran.stdout.contains("pascal-s.ebnf"),
        "{}",
        ran.transcript()
    );
    assert!(!ran.stdout.contains("minpas"));
}

#[test]
fn conflicts_go_to_the_first_alternative_and_the_longest_match() {
    let dangling = r#"s = name | "if" name "then" s [ "else" s ] ."#;
    assert_eq!(errors_in(dangling, "if a then if b then c else d else e"), 0);
    let twice = r#"s = name "!" | name "?" ."#;
    assert_eq!(["a !", "a ?"].map(|program| errors_in(twice, program)), [0, 1]);
}

#[test]
fn a_token_class_that_is_spelt_out_is_left_to_the_scanner() {
    let grammar = "<s> ::= let <ident> = <number>\n<ident> ::= <letter> { <letter> | <digit> }\n\
        <number> ::= <digit> { <digit> }\n<letter> ::= a | ... | z\n<digit> ::= 0 | ... | 9";
    for grammar in [grammar, &grammar.replace("ident", "variable").replace("number", "constant")] {
        assert_eq!(["LET x1 = 42", "let x y = 4"].map(|program| errors_in(grammar, program)), [0, 1]);
    }
}

#[test]
fn an_empty_file_is_a_program_if_the_grammar_says_so() {
    assert_eq!(["p = { '+' } .", "p = '+' ."].map(|grammar| errors_in(grammar, " ")), [0, 1]);
    let folder = Folder::with(&[("p.ebnf", "p = { '+' } ."), ("none.txt", ""), ("one.txt", "+")]);
    let study =
        |file| folder.wirthlab(&format!("study --grammar p.ebnf --mutants 9 --cascades . {file}")).status;
    assert_eq!(["none.txt", "one.txt"].map(study), [1, 0]);
}

#[test]
fn a_grammar_that_no_parser_could_follow_is_refused() {
    for (text, code) in
        [("a = a 'x' | 'y' .", 22), ("a = b .", 20), ("a = 'x' a .", 21), ("a = 'end.' .", 26)]
    {
        let errors = read(text).dialect().unwrap_err();
        assert_eq!(errors.iter().map(|error| error.problem.code).collect::<Vec<_>>(), [code], "{text}");
    }
    assert_eq!(wirthlab("check --grammar examples/grammars/draft.ebnf examples/power.pl0").status, 1);
}

#[test]
fn the_limits_hold_to_the_unit() {
    let chain = |count: usize| (1..count).map(|n| format!("r{n} = 'x' r{} .\n", n + 1)).collect::<String>();
    let rules = |count: usize| chain(count) + &format!("r{count} = 'x' .");
    let terminals =
        |count: usize| format!("a = {} .", (0..count).map(|n| format!("'w{n}' ")).collect::<String>());
    let nested = |depth: usize| format!("a = {} 'x' {} .", "( 'x' ".repeat(depth), ")".repeat(depth));
    let symbols = |count: usize| format!("a = {} .", "'x' ".repeat(count - 3));
    let cases: [(&dyn Fn(usize) -> String, usize); 4] =
        [(&rules, 1_000), (&terminals, 500), (&nested, 50), (&symbols, 20_000)];
    for (text, limit) in cases {
        assert_eq!([limit, limit + 1].map(|size| codes(&read(&text(size)))), [vec![], vec![10]], "{limit}");
    }
    assert_eq!([120, 121].map(|count| read(&terminals(count)).dialect().is_ok()), [true, false]);
    assert_eq!(codes(&read("a = 999 * (999 * (999 * 'x'));")), [10]);
    assert_eq!(errors_in("list = name [ list ] .", &"a ".repeat(20_000)), 1);
}

proptest! {
    #![proptest_config(seeded(400))]

    /// A soup of the notations' signs gives errors, or a grammar that can be printed, and parsed with or refused.
    #[test]
    fn no_text_upsets_the_reader(
        start in prop::sample::select(vec!["a = ", "<a> ::= ", "a -> ", "a : ", ""]),
        pieces in prop::collection::vec(prop::sample::select(vec![
            "a", "b", "<a>", "<b>", "name", "'x'", "\"y\"", "'", "\"", " ", " ", "|", "(", ")", "[", "]", "{", "}", ".", ";",
            ",", "*", "+", "?", "-", "2", "...", "ε", "é", "=", "::=", "\n", "\nb = ", "\n<b> ::= ", "(*", "*)", "#", "<", ">",
        ]), 0..14),
    ) {
        let grammar = read(&format!("{start}{}", pieces.concat()));
        let has_errors = grammar.diagnostics().iter().any(|found| found.is_error());
        prop_assert!(grammar.to_ebnf().is_some() || has_errors);
        match grammar.dialect() {
            Ok(dialect) => prop_assert!(compiled(dialect, "x y ( a ¤", Options::default()).errors().count() > 0),
            Err(errors) => prop_assert!(!errors.is_empty()),
        }
    }
}

#[test]
fn a_grammar_without_quotes_is_told_what_its_brackets_mean() {
    let notes = |text: &str| {
        let ran = wirthlab_reading("grammar -", text);
        assert_eq!(ran.status, 0, "{text}");
        ran.stderr.matches("note[12]").count()
    };
    assert_eq!(notes("S -> id [ E ] ; { , E }\nE -> num"), 1);
    assert_eq!(notes("S -> id '[' E ']' [ E ]\nE -> num") + notes("S = id [ num ] ."), 0);
}

#[test]
fn a_derived_dialect_is_freed_with_its_last_compilation() {
    let Ok(DialectRef::Shared(dialect)) = read(r#"s = "stop" ."#).dialect() else {
        panic!("no shared dialect")
    };
    let observer = std::sync::Arc::downgrade(&dialect);
    let compilation = compiled(DialectRef::Shared(dialect), "stop", Options::default());
    assert_eq!((compilation.errors().count(), observer.strong_count()), (0, 1));
    drop(compilation);
    assert_eq!(observer.strong_count(), 0);
}
