//! The default profile gives Free Pascal's result, or an error that names the cause.
//!
//! `free_pascal.txt` has the cases. Each starts with `== NAME`. A line `< TEXT` is input and `> TEXT` is output.
//! `! CODE` is the compile error, and `! REASON` the trap. Each output is that of `fpc -Cr -Co` 3.2.2, unless
//! the name of the case says otherwise.

use wirthlab::dialects::{MINPAS, PASCAL_S, PL0};
use wirthlab::{Engine, Options, RunOptions, Source, read_orders};

use crate::support::*;

struct Case {
    name: &'static str,
    source: String,
    input: String,
    expected_output: String,
    expected_error: Option<&'static str>,
}

fn read_cases() -> Vec<Case> {
    let parse_case = |text: &'static str| {
        let (name, body) = text.split_once('\n').unwrap();
        let join_lines = |prefix: &str| {
            body.lines()
                .filter_map(|line| line.strip_prefix(prefix))
                .map(|line| format!("{line}\n"))
                .collect()
        };
        let source: Vec<_> = body.lines().filter(|line| !line.starts_with(['<', '>', '!'])).collect();
        let expected_error = body.lines().find_map(|line| line.strip_prefix("! "));
        Case {
            name,
            source: source.join("\n"),
            input: join_lines("< "),
            expected_output: join_lines("> "),
            expected_error,
        }
    };
    include_str!("free_pascal.txt").split("== ").skip(1).map(parse_case).collect()
}

#[test]
fn each_case_has_its_result_under_both_schemes_on_both_engines_and_as_an_object_file() {
    for (case, flags) in read_cases().iter().flat_map(|case| [(case, ""), (case, "--scheme p4")]) {
        let compilation = compiled(PASCAL_S, &case.source, options(flags));
        let Some(program) = compilation.program() else {
            let codes: Vec<_> = error_codes(&compilation).iter().map(u16::to_string).collect();
            assert_eq!(
                Some(&*codes.join(" ")),
                case.expected_error,
                "{}: {:#?}",
                case.name,
                compilation.diagnostics()
            );
            continue;
        };
        let reloaded = read_orders(Source::new("p.orders", program.to_orders().unwrap()), Options::default());
        assert!(reloaded.diagnostics().is_empty(), "{}: {:#?}", case.name, reloaded.diagnostics());
        for program in [program, reloaded.program().unwrap()] {
            for engine in [Engine::Interpreter, Engine::Native] {
                let mut run_options = RunOptions::default();
                run_options.engine = engine;
                let (outcome, output) = program.run_on(case.input.as_bytes(), &run_options);
                let context = format!("{} {flags} {engine:?}", case.name);
                assert_eq!(outcome.halt.map(|halt| halt.trap.reason()), case.expected_error, "{context}");
                assert_eq!(String::from_utf8(output).unwrap(), case.expected_output, "{context}");
                let expects_native_code = engine == Engine::Native && cfg!(feature = "native");
                assert!(
                    outcome.native_steps > 0 || !expects_native_code || case.expected_error.is_some(),
                    "{context}"
                );
            }
        }
    }
}

const SIDE_EFFECT: &str =
    "program p(output); var n: integer; function f: boolean; begin n := 1; f := true end;
    begin n := 0; if false and f then n := 2; writeln(n:1) end.";

#[test]
fn the_profile_the_flag_and_the_course_file_choose_the_evaluation_of_and() {
    let directory = Folder::with(&[("p.pas", SIDE_EFFECT), ("wirthlab.toml", "short_circuit = false")]);
    for (flags, expected) in [
        ("--no-config", "0\n"),
        ("--no-config --classic", "1\n"),
        ("--no-config --classic --short-circuit", "0\n"),
        ("--no-config --short-circuit=false", "1\n"),
        ("", "1\n"),
        ("--short-circuit", "0\n"),
    ] {
        assert_eq!(directory.wirthlab(&format!("run {flags} p.pas")).stdout, expected, "{flags}");
    }
}

#[test]
fn without_extensions_a_bare_function_name_is_a_recursive_call() {
    let source =
        "var n: integer; function f: integer; begin f := 0; n := n - 1; if n > 0 then f := f + 1 end;
        begin n := 4; writeln(f) end.";
    assert_eq!(output_of(&compiled(PASCAL_S, source, options("--without all")), b""), "3\n");
}

#[test]
fn the_classic_profile_keeps_infinities_and_empty_exponents_and_ignores_directives() {
    let source = "program p(output); var x: real; begin (*$IFDEF A*) x := 1e200 * 1e; writeln(x * x:4) end.";
    assert_eq!(output_of(&compiled(PASCAL_S, source, Options::classic()), b""), " Inf\n");
}

#[test]
fn a_translation_has_only_the_selected_branch_and_no_directives() {
    let source = "{$B+} var n: integer; function f(k: integer): boolean; begin n := k; f := true end;
        begin { kept } n := 0; {$IFDEF A} n := 7; { lost } {$ENDIF} if (n > 0) and f(1) then n := 2; writeln(n) end.";
    let original = compiled(PASCAL_S, source, Options::default());
    for target in [PL0, MINPAS] {
        let translation = wirthlab::translate(&original, target).unwrap().compilation;
        let text = translation.source().text();
        assert!(text.contains("kept") && !text.contains(['$', '7']) && !text.contains("lost"), "{text}");
        assert_eq!(output_of(&translation, b"").trim(), "1", "{text}");
    }
}

#[test]
fn disposed_cells_are_reused_when_no_address_of_them_remains() {
    let source = "var p: ^integer; i: integer; begin for i := 1 to 100000 do begin new(p); dispose(p) end; writeln(1) end.";
    let mut options = Options::default();
    options.store_cells = Some(100);
    assert_eq!(output_of(&compiled(PASCAL_S, source, options), b""), "1\n");
}

#[test]
fn the_argument_of_halt_is_the_exit_status_of_run() {
    for (argument, status) in [(0, 0), (7, 7), (256, 255), (-1, 255)] {
        let source = format!("procedure p; begin write(1); halt({argument}) end; begin p; write(2) end.");
        let directory = Folder::with(&[("p.pas", &*source), ("p.out", "1")]);
        let ran = directory.wirthlab("run p.pas");
        assert_eq!((ran.status, &*ran.stdout, &*ran.stderr), (status, "1", ""));
        let ran = directory.wirthlab("run p.pas --format json");
        assert_eq!((ran.status, &ran.json()["exit_code"]), (status, &argument.into()));
        assert_eq!(directory.wirthlab("test p.pas").status, 0);
    }
}

#[test]
fn randomize_seeds_the_generator_under_run_and_nowhere_else() {
    let source =
        "begin randomize; write(random(1000000000), ' '); randomize; writeln(random(1000000000)) end.";
    let directory = Folder::with(&[("p.pas", source), ("p.out", "548813502 592844616\n")]);
    let run = |flags: &str| directory.wirthlab(&format!("run p.pas {flags}")).stdout;
    assert_ne!(run(""), run(""));
    assert_ne!(run("--seed 1"), run("--seed 2"));
    assert_eq!(run("--seed 0"), directory.read("p.out"));
    assert_eq!(directory.wirthlab("test p.pas").status, 0);
    assert!(directory.wirthlab("profile p.pas").stdout.starts_with(&directory.read("p.out")));
}

#[test]
fn a_halt_after_randomize_names_the_seed() {
    let directory = Folder::with(&[(
        "p.pas",
        "begin randomize; writeln(random(1000000000)); writeln(1 div random(1)) end.",
    )]);
    let first = directory.wirthlab("run p.pas");
    let flag = first.stderr.rsplit('`').nth(1).unwrap();
    assert_eq!(directory.wirthlab(&format!("run p.pas {flag}")).stdout, first.stdout);
}

#[test]
fn the_graders_step_limit_follows_its_time_limit() {
    let source = "var i, j, sum: integer; begin sum := 0; for i := 1 to 5000 do for j := 1 to 5000 do sum := sum + 1; writeln(sum) end.";
    let directory = Folder::with(&[("p.pas", source), ("p.out", "25000000\n")]);
    assert_eq!(directory.wirthlab("test p.pas --time-limit 600").status, 0);
    assert_eq!(directory.wirthlab("test p.pas --time-limit 600 --max-steps 100000000").status, 1);
}

#[test]
fn a_recursive_call_that_could_be_meant_as_the_result_draws_a_warning() {
    for (body, warning_count) in [
        ("case n of 1: f := 10; 2: f := 20 end; f := f + 5", 1),
        ("for n := 1 to 3 do if n = 1 then f := n else if n > f then f := n", 1),
        ("if n = 0 then f := 0 else f := f + 1", 0),
        ("if n = 0 then f := 0; if n > 0 then f := f() + 1", 0),
        ("f := 0; if n = 0 then f := 1; f := f + 1", 0),
    ] {
        let source =
            format!("var n: integer; function f: integer; begin {body} end; begin n := 0; writeln(f) end.");
        let compilation = compiled(PASCAL_S, &source, Options::default());
        let warnings = compilation.diagnostics().iter().filter(|diagnostic| diagnostic.problem.code == 122);
        assert_eq!(warnings.count(), warning_count, "{body}");
    }
}
