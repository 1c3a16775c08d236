//! Testing students' compilers. Here they are shell scripts, mostly around wirthlab itself.

#![cfg(unix)]

use serde_json::Value;
use wirthlab::dialects::{PASCAL_S, PL0};
use wirthlab::{GeneratorOptions, Options, generate};

use crate::support::*;

const CORRECT_COMPILER: &str = "wirthlab build --to pcode --machine textbook \"$1\"";

fn run_with_compiler(script: &str, files: &[(&str, &str)], arguments: &str) -> (Folder, Ran) {
    let directory = Folder::with(&[files, &[("my compiler.sh", script)]].concat());
    let ran = directory
        .wirthlab(&format!("{arguments} --machine textbook --compiler 'sh \"my compiler.sh\" {{}}'"));
    (directory, ran)
}

fn get_first_result(script: &str, files: &[(&str, &str)], flags: &str) -> Value {
    run_with_compiler(script, files, &format!("test . --time-limit 1 --format json {flags}")).1.json()["results"]
        [0]
    .clone()
}

#[test]
fn each_way_to_fail_has_its_verdict_and_shows_standard_error() {
    for (script, verdict) in [
        (CORRECT_COMPILER, "passed"),
        ("printf 'int 0 3\\nlit 0 8\\nopr 0 14\\nopr 0 0'", "wrong-output"),
        ("printf 'int 0 3\\nopr 0 14'", "halted"),
        ("echo jmp 0 0", "endless"),
        ("echo Compiled.", "bad-code"),
        ("exit 4", "rejected"),
        ("kill -SEGV $$", "crashed"),
        ("sleep 60", "timed-out"),
        ("yes", "timed-out"),
    ] {
        let result =
            get_first_result(&format!("echo oops >&2; {script}"), &[("a.pl0", "! 7.")], "--max-steps 1000");
        assert_eq!(result["verdict"], verdict, "{result}");
        assert_eq!(result["detail"].as_str().unwrap().contains("oops"), verdict != "passed");
    }
    let ran = wirthlab("test examples/gcd.pl0 --compiler 'no-such-compiler {}'");
    assert!(ran.status == 1 && ran.stdout.contains("cannot run `no-such-compiler`"), "{}", ran.stdout);
}

#[test]
fn compile_errors_and_runtime_errors_must_be_reproduced() {
    let terminating_code = "printf 'int 0 3\\nopr 0 0'";
    for (program, script, verdict) in [
        ("x := 1.", CORRECT_COMPILER, "passed"),
        ("x := 1.", terminating_code, "accepted"),
        ("x := 1.", "kill -SEGV $$", "crashed"),
        ("var x; x := 1 / x.", CORRECT_COMPILER, "passed"),
        ("var x; x := 1 / x.", terminating_code, "wrong-output"),
        ("var x; x := 1 / x.", "echo jmp 0 9", "halted"),
    ] {
        assert_eq!(
            get_first_result(script, &[("a.pl0", program)], "")["verdict"],
            verdict,
            "{program} {script}"
        );
    }
}

#[test]
fn an_expected_output_overrules_ours_and_the_input_reaches_the_program() {
    let files = [("a.pl0", "a language of their own"), ("a.in", "5\n"), ("a.out", "5\n")];
    assert_eq!(get_first_result("cat", &files, "--emits output")["verdict"], "passed");
    let directory = Folder::with(&[("a.pl0", "! 7."), ("a.in", "5\n"), ("a.out", "! 7.\n5\n")]);
    assert_eq!(directory.wirthlab("test . --emits output --compiler cat").status, 0);
}

#[test]
fn a_compilers_children_end_with_it() {
    for ending in ["wait", "exit 1"] {
        let script = format!("sleep 60 & echo $! > child; {ending}");
        let (directory, _) = run_with_compiler(&script, &[("a.pl0", "! 7.")], "test . --time-limit 1");
        let status = std::fs::read_to_string(format!("/proc/{}/status", directory.read("child").trim()));
        assert!(status.is_err() || status.is_ok_and(|status| status.contains("zombie")));
    }
}

#[test]
fn a_missing_machine_is_a_usage_error_and_no_verdict() {
    // The presets disagree on the first, and none can read the second.
    for code in ["int 0 5\nlit 0 3\nlit 0 4\nopr 0 11\nopr 0 0", "int 0 3\nlit 0 7\nwrt 0 0\nopr 0 0"] {
        let directory = Folder::with(&[
            ("task/task.toml", "compiler = 'sh plc.sh {}'"),
            ("task/a.pl0", "! 7."),
            ("class/Ada/plc.sh", &format!("echo '{code}'")),
        ]);
        for arguments in [
            "test task --compiler 'sh class/Ada/plc.sh {}'",
            "challenge --compiler 'sh class/Ada/plc.sh {}'",
            "grade class --tasks task --feedback pages",
        ] {
            let ran = directory.wirthlab(arguments);
            assert_eq!((ran.status, &*ran.stdout), (2, ""), "{arguments}");
            assert!(ran.stderr.contains("--machine") && !directory.path("pages").exists(), "{}", ran.stderr);
        }
    }
}

#[test]
fn an_inferred_machine_without_newline_is_compared_by_words() {
    let directory = Folder::with(&[("a.pl0", "write(1, 2).")]);
    let compiler = "--compiler 'wirthlab build --to pcode --machine pm0-times3 {}'";
    for arguments in ["test .", "challenge --classic --programs 5"] {
        let ran = directory.wirthlab(&format!("{arguments} {compiler}"));
        assert_eq!(ran.status, 0, "{}", ran.transcript());
    }
}

#[test]
fn no_shell_runs_the_command() {
    let directory = Folder::with(&[("$(touch x); a.pl0", "! 7.")]);
    assert_eq!(directory.wirthlab("test . --compiler 'wirthlab build --to pcode {}'").status, 0);
    assert!(!directory.path("x").exists());
    assert!(directory.wirthlab("test . --compiler 'cc {} | tee x'").stderr.contains("without a shell"));
}

#[test]
fn a_correct_compiler_passes_the_challenge() {
    for (flags, emits, command) in [
        ("--dialect pl0", "pcode", "build --to pcode"),
        ("--dialect pascal-s", "orders", "build --to orders"),
        ("--classic --dialect pl0", "output", "run"),
    ] {
        let ran = wirthlab(&format!(
            "challenge --programs 40 --format json {flags} --emits {emits} --compiler 'wirthlab {command} {{}}'"
        ));
        assert_eq!((ran.status, ran.json()), (0, serde_json::json!({"programs": 40, "failure": null})));
    }
}

#[test]
fn injected_bugs_are_found_and_reduced() {
    let mut counterexamples = String::new();
    for bug in ["s/opr 0 13/opr 0 10/", "s/cal [1-9]/cal 0/", r"s/lit 0 [0-9]*\([0-9]\{5\}\)/lit 0 \1/"] {
        let (_, ran) = run_with_compiler(
            &format!("{CORRECT_COMPILER} | sed '{bug}'"),
            &[],
            "challenge --classic --format json",
        );
        let failure = &ran.json()["failure"];
        let source = failure["source"].as_str().unwrap();
        assert_eq!(ran.status, 1);
        assert_eq!(output_of(&compiled(PL0, source, Options::classic()), b""), failure["expected"]);
        counterexamples += &format!("-- {bug}: {}\n{source}", failure["verdict"]);
    }
    insta::assert_snapshot!(counterexamples);
}

#[test]
fn generated_pascal_has_each_kind_of_order() {
    let mut code = String::new();
    for seed in 0..25 {
        let mut generator_options = GeneratorOptions::default();
        generator_options.seed = seed;
        let source = generate(PASCAL_S, generator_options).unwrap().source;
        code += &compiled(PASCAL_S, &source, Options::default()).program().unwrap().to_orders().unwrap();
    }
    for order in
        ["EQR", "NER", "LTR", "LER", "GTR", "GER", "LDB", "CPB", "LDI", "IDX", "SWT", "F1D", "DIS", "FCT sin"]
    {
        assert!(code.contains(order), "{order}");
    }
}

#[test]
fn a_challenge_repeats_with_any_number_of_jobs() {
    let script = "wirthlab build --to orders \"$1\" | sed s/GEQ/GRT/";
    let [one, three] = [1, 3].map(|jobs| {
        run_with_compiler(
            script,
            &[],
            &format!("challenge --dialect pl0 --emits orders --seed 5 --jobs {jobs}"),
        )
        .1
        .stdout
    });
    assert!(one.contains(">=") && one == three, "{one}{three}");
}

#[test]
fn an_interrupted_reduction_still_reports_the_program() {
    let script = "echo >> runs; [ $(wc -l < runs) -lt 3 ] || { kill -INT $PPID; sleep 60; }; exit 1";
    let (_, ran) = run_with_compiler(script, &[], "challenge --jobs 1");
    assert!(ran.status == 1 && ran.stdout.contains("-- program"), "{}", ran.transcript());
}

#[test]
fn generated_programs_keep_within_the_largest_integer() {
    for (dialect, seed) in
        [PL0, PASCAL_S].into_iter().flat_map(|dialect| (0..10).map(move |seed| (dialect, seed)))
    {
        let mut generator_options = GeneratorOptions::default();
        (generator_options.seed, generator_options.max_integer) = (seed, 32_767);
        let program = generate(dialect, generator_options).unwrap();
        let output =
            output_of(&compiled(dialect, &program.source, Options::default()), program.input.as_bytes());
        assert!(
            output
                .split_whitespace()
                .filter_map(|word| word.parse::<i64>().ok())
                .all(|number| number.abs() <= 32_767)
        );
    }
}

#[test]
fn rejections_do_not_count_if_no_program_is_accepted() {
    let (_, ran) =
        run_with_compiler("exit 2", &[("a.pl0", "! 7."), ("b.pl0", "x := 1.")], "test . --format json");
    assert_eq!(ran.json()["passed"], 0);
}

#[test]
fn reduction_preserves_the_error_message() {
    let script = format!(
        "grep -q '>=' \"$1\" && echo odd sign >&2 && exit 1; grep -q write \"$1\" && {CORRECT_COMPILER}"
    );
    let failure =
        run_with_compiler(&script, &[], "challenge --classic --format json").1.json()["failure"].clone();
    assert!(failure["source"].as_str().unwrap().contains(">="), "{failure}");
}
