//! The fixed parts of the command line: streams, exit statuses and JSON keys.

use std::io::{Read, Write};

use serde_json::json;

use crate::support::*;

#[test]
fn exit_statuses_tell_what_happened() {
    let cases = [
        ("run examples/power.pl0", 0),
        ("check examples/gcd.pas examples/mistakes/missing-do.pas", 1),
        ("run examples/mistakes/missing-do.pas", 1),
        ("run no-such-file.pas", 2),
        ("run examples", 2),
        ("run examples/gcd.pas --input no-such-file", 2),
        ("run examples/gcd.pas --dialect cobol", 2),
        ("compare examples/code/double.pcode", 2),
        ("show code --format dot examples/gcd.pas", 2),
        ("run examples/pascal-s/overrun.pas", 3),
        ("profile examples/pascal-s/overrun.pas", 3),
    ];
    for (arguments, status) in cases {
        let ran = wirthlab(arguments);
        assert_eq!((ran.status, ran.stderr.is_empty()), (status, status == 0), "{arguments}");
    }
}

#[test]
fn check_goes_on_past_an_unreadable_file_with_one_object_for_each_other() {
    let ran = wirthlab("check --format json examples/gcd.pas missing.pas examples/gcd.pl0");
    assert_eq!((ran.status, ran.stdout.lines().count()), (2, 2));
}

#[test]
fn the_json_of_check_has_its_keys() {
    let report =
        wirthlab("check --format json --recovery repair examples/mistakes/missing-semicolon.pl0").json();
    insta::assert_snapshot!(serde_json::to_string_pretty(&report).unwrap());
}

#[test]
fn the_json_of_run_has_the_output_the_halt_and_the_globals() {
    let text = "var N: integer; x: real; c: char; b: boolean; a: array [1..2] of char;
        procedure p(k: integer); begin write(k); N := 1 div k end;
        begin N := 7; x := 0.5; c := 'z'; p(0) end.";
    let report = wirthlab_reading("run --format json --dialect pascal-s -", text).json();
    assert_eq!(report["globals"], json!({ "N": 7, "x": 0.5, "c": "z", "b": false }));
    insta::assert_snapshot!(serde_json::to_string_pretty(&report).unwrap());
    assert_eq!(wirthlab("run --format json examples/mistakes/missing-do.pl0").json()["status"], "rejected");
}

#[test]
fn compare_gives_every_program_the_same_input() {
    let report = wirthlab_reading(
        "compare --format json examples/gcd.pas examples/gcd.pl0 examples/gcd.minpas",
        "12 18",
    )
    .json();
    assert_eq!((&report["same_output"], &report["programs"][2]["output"]), (&json!(true), &json!("6\n")));
    assert_eq!(
        wirthlab("compare --format json examples/power.pas examples/hanoi.pas").json()["same_output"],
        false
    );
}

fn read_exactly(stream: &mut impl Read, text: &str) {
    let mut bytes = vec![0; text.len()];
    stream.read_exact(&mut bytes).unwrap();
    assert_eq!(String::from_utf8_lossy(&bytes), text);
}

#[test]
fn a_prompt_shows_before_the_program_waits() {
    let folder = Folder::with(&[(
        "p.pas",
        "var n: integer; begin write('n? '); readln(n); write(2 * n, ' again? '); readln end.",
    )]);
    let mut child = command("run p.pas").current_dir(folder.path("")).spawn().unwrap();
    let (mut input, mut output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    read_exactly(&mut output, "n? ");
    input.write_all(b"21\n").unwrap();
    read_exactly(&mut output, "42 again? ");
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_closed_pipe_ends_an_endless_command_quietly() {
    let folder = Folder::with(&[("p.pl0", "while 1 = 1 do write(1).")]);
    for arguments in ["run p.pl0", "trace p.pl0"] {
        let mut child = command(arguments).current_dir(folder.path("")).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
        let ended = child.wait_with_output().unwrap();
        assert!(ended.status.success() && ended.stderr.is_empty(), "{arguments}: {ended:?}");
    }
}

#[cfg(unix)]
#[test]
fn ctrl_c_gives_a_backtrace_from_a_loop_or_a_read() {
    for (engine, wait) in [("interpreter", "while true do"), ("native", "while true do"), ("auto", "readln")]
    {
        let text = format!("procedure wait(n: integer);\nbegin write('go'); {wait} end;\nbegin wait(7) end.");
        let folder = Folder::with(&[("p.pas", text)]);
        let mut child =
            command(&format!("run p.pas --engine {engine}")).current_dir(folder.path("")).spawn().unwrap();
        let _open_input = child.stdin.take();
        read_exactly(child.stdout.as_mut().unwrap(), "go");
        std::process::Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
        let ended = child.wait_with_output().unwrap();
        let message = String::from_utf8(ended.stderr).unwrap();
        assert_eq!(ended.status.code(), Some(3));
        assert!(
            message.starts_with("halt: interrupted") && message.contains("in wait, line 2\n      n = 7"),
            "{message}"
        );
    }
}

#[test]
fn examples_are_written_out_but_never_over_a_file() {
    let folder = Folder::with(&[("demo/gcd.pas", "mine")]);
    assert!(folder.wirthlab("examples demo").stdout.contains("left 1 existing file"));
    assert_eq!(folder.read("demo/gcd.pas"), "mine");
    assert_eq!(folder.wirthlab("run demo/pascal-s/days.pas").stdout, "181\n");
}

#[test]
fn each_commands_help_has_its_summary_and_an_example_that_works() {
    let help = wirthlab("--help").stdout;
    let commands = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .map_while(|line| line.trim_start().split_once(' '));
    let folder = Folder::empty();
    folder.wirthlab("examples examples");
    for (name, summary) in commands.filter(|&(name, _)| name != "help") {
        let help = wirthlab(&format!("{name} --help")).stdout;
        assert_eq!(help.lines().next(), Some(summary.trim()));
        let example = help
            .split_once("Example:\n  wirthlab ")
            .unwrap_or_else(|| panic!("{name} has no example"))
            .1
            .trim();
        assert!(example.starts_with(name));
        if name != "lab" {
            assert_eq!(folder.wirthlab(example).status, i32::from(name == "check"), "{example}");
        }
    }
}

#[test]
fn completions_know_the_dialects() {
    assert!(wirthlab("completions fish").stdout.contains("minpas"));
}

#[test]
fn programs_that_halt_are_not_said_to_have_the_same_output() {
    let arguments = "compare examples/gcd.pas examples/gcd.pl0";
    assert!(
        wirthlab(arguments).stdout.ends_with("2 programs halted. Up to there, the outputs do not differ.\n")
    );
    assert_eq!(wirthlab(&format!("{arguments} --format json")).json()["same_output"], false);
}

#[test]
fn input_that_is_no_integer_is_told_apart_from_input_that_is_no_number() {
    for (input, message) in [
        ("3.5", "`3.5` where an integer is needed"),
        ("99999999999999999999", "`99999999999999999999`, which does not fit in an integer of 64 bits"),
        ("１２", "`１２` where a number is needed, in the ASCII digits 0 to 9"),
        ("зима", "`зима` where a number is needed"),
    ] {
        let ran = wirthlab_reading("run examples/gcd.pl0 --format json", input);
        assert_eq!(ran.json()["halt"]["message"], format!("the input has {message}"));
    }
}
