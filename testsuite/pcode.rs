//! P-code: reading, checking and running it, the machines, and writing it.

use proptest::prelude::*;
use wirthlab::dialects::PL0;
use wirthlab::{
    Compilation, GeneratorOptions, Misstep, Options, PcodeMachine, RunOptions, Source, Trap, generate,
    read_pcode,
};

use crate::support::*;

const PRESETS: [&str; 4] = ["textbook", "fjp", "pm0", "pm0-times3"];

/// Bars stand for line ends.
fn read_for(machine: &PcodeMachine, text: &str) -> Compilation {
    read_pcode(Source::new("test.pcode", text.replace('|', "\n")), machine, Options::default())
}

fn read(text: &str) -> Compilation {
    read_for(&PcodeMachine::preset("textbook").unwrap(), text)
}

fn codes(compilation: &Compilation) -> Vec<u16> {
    compilation.diagnostics().iter().map(|found| found.problem.code).collect()
}

#[test]
fn listings_are_read_as_compilers_print_them() {
    for text in [
        "int 0 3|lit 0 7|opr 0 14|opr 0 0",
        "Code:|0: INT 0,3 ; frame|1 : Lit 0, 7 // seven|> 2\topr\t0\t14 输出|x := 1;|3 OPR 0 0|done",
        "1 int 0 3|2 opr 0 0|4 int 0 3|5 lit 0 7|6 opr 0 14|7 opr 0 0",
        "0. int 0 3|1.lit 0 7|2) opr 0 14|3. opr 0 0",
        "(0) int 0 3|( 1 ) lit 0 7|[2] opr 0 14|[ 3]: opr 0 0",
        "Add|int 0 3|lit 0 7|opr 0 14|opr 0 0|Done",
        "A test of opr 0 14|add||int 0 3|// lit 0 8|# add|; neg|-- lit 0 8|lit 0 7|opr 0 14|opr 0 0||halt",
        "jmp 0 3|helper|int 0 3|opr 0 0|Main program|main:|int 0 3|lit 0 7|opr 0 14|opr 0 0",
        "int 0 3|  1 begin|  1 add := 7;|lit 0 7|  2 write add|  2 p;|  2|opr 0 14|  3 end|opr 0 0",
    ] {
        assert_eq!(output_of(&read(text), b"").trim_end(), "7", "{text}");
    }
}

#[test]
fn a_delimited_address_may_precede_a_numeric_op_code() {
    let code = read_for(
        &PcodeMachine::preset("pm0").unwrap(),
        "[1] Parsing|Compiled 12:30:45|0. 6 0 4|(1) 1 0 7|[2] 9 0 0|3: 9 0 2",
    );
    assert_eq!(output_of(&code, b""), "7\n");
    assert_eq!(error_codes(&read("(0) int 0 3|(0) opr 0 0")), [3]);
}

#[test]
fn a_line_that_is_plausibly_an_instruction_is_an_error() {
    let lines = "add|neg|ADD|Add|add;|add ; sum|add the two|3 neg|3: eql|(3) mul|write|odd|dup|frob|frob 1|push 5|jz L1|\
        L1: add|again: lit 0 1|again lit 0 1|- lit 0 1|#3 lit 0 1|0x03 lit 0 1|3-lit 0 1|code[3] = lit 0 1|\
        {lit,0,1}|lit 0 1 lit 0 2|3. lit 1";
    for line in lines.split('|') {
        let code = read(&format!("int 0 3|lit 0 7|lit 0 2|{line}|opr 0 14|opr 0 0")).despite_flow();
        assert_eq!(error_codes(&code), [1], "{line}");
        assert_eq!(code.source().position(code.diagnostics()[0].span).line, 4, "{line}");
    }
    for text in ["nop|int 0 3|opr 0 0", "int 0 3|halt", "Source file? 0 jmp 0 1|1 int 0 3|2 opr 0 0"] {
        assert_eq!(error_codes(&read(text)), [1], "{text}");
    }
    let pm0 = PcodeMachine::preset("pm0").unwrap();
    assert_eq!(error_codes(&read_for(&pm0, "Source file? 7 0 1|6 0 4|9 0 2")), [1]);
}

#[test]
fn without_a_machine_code_is_refused_where_the_presets_disagree() {
    let messages = [
        "int 0 5|lit 0 3|lit 0 4|opr 0 11|opr 0 0",
        "6 0 4|1 0 1|1 0 2|2 0 2|9 0 2",
        "jmp 0 1|int 0 4|opr 0 0",
        "int 0 4|cal 0 3|opr 0 0|int 0 4|lit 0 1|opr 0 13|opr 0 0",
        "int 0 4|cal 0 4|opr 0 0|opr 0 12|int 0 4|opr 0 0",
        "int 0 3|lit 0 1|lit 0 2|opr 0 12|opr 0 0",
        "int 0 4|red 0 3|opr 0 0",
    ]
    .map(|text| {
        let code = read_for(&PcodeMachine::default(), text).despite_flow();
        assert!(code.program().is_none() && error_codes(&code)[0] == 30, "{text}");
        code.diagnostics()[0].message.clone()
    });
    insta::assert_snapshot!(messages.join("\n"));
}

#[test]
fn without_a_machine_code_runs_where_the_presets_agree() {
    for (text, expected) in [
        ("int 0 3|lit 0 7|opr 0 14|opr 0 0", "7"),
        ("int 0 3|lit 0 55|wri 0 0|ret 0 0", "7"),
        ("6 0 3|1 0 3|1 0 4|2 0 1|9 0 1|9 0 3", "7"),
        ("int 0 5|lit 0 7|sto 0 4|opr 0 0", ""),
    ] {
        let code = read_for(&PcodeMachine::default(), text);
        assert_eq!((codes(&code), output_of(&code, b"").trim_end()), (vec![], expected), "{text}");
    }
}

#[test]
fn every_command_refuses_ambiguous_code_without_a_machine() {
    let code = "int 0 5\nlit 0 3\nlit 0 4\nopr 0 11\nsto 0 4\nopr 0 0\n";
    let directory = Folder::with(&[
        ("a.pcode", code),
        ("a.pl0", "var x; x := 1."),
        ("a.out", ""),
        ("task/a.out", ""),
        ("class/Ada/a.pcode", code),
    ]);
    for (arguments, status) in [
        ("run a.pcode", 1),
        ("check a.pcode", 1),
        ("trace a.pcode", 1),
        ("profile a.pcode", 1),
        ("compare a.pl0 a.pcode", 1),
        ("test a.pcode", 2),
        ("grade class --tasks task", 2),
    ] {
        let ran = directory.wirthlab(arguments);
        let transcript = ran.transcript();
        assert!(
            ran.status == status && transcript.contains("`pm0`") && transcript.contains("--machine"),
            "{transcript}"
        );
        assert_eq!(directory.wirthlab(&format!("{arguments} --machine pm0")).status, 0, "{arguments}");
    }
}

#[test]
fn code_that_is_built_without_a_machine_runs_without_one() {
    let built = wirthlab_reading("build --dialect pl0 --to pcode -", "var x; if 4 >= 3 then x := 7.");
    let ran = wirthlab_reading("run --dialect pcode --format json -", &built.stdout);
    assert_eq!((&*built.stderr, &ran.json()["diagnostics"]), ("", &serde_json::json!([])));
    assert_eq!(ran.json()["globals"]["3"], 7);
}

#[test]
fn the_same_text_means_another_thing_on_another_machine() {
    let text = "int 0 4|lit 0 1|lit 0 2|opr 0 11|lit 0 0|opr 0 0";
    let result = |machine: &str| {
        wirthlab_reading(&format!("run --format json --dialect pcode {machine} -"), text.replace('|', "\n"))
    };
    assert_eq!(result("--machine textbook").json()["globals"], serde_json::json!({"3": 0, "4": 0, "5": 0}));
    assert_eq!(result("--machine pm0").json()["globals"], serde_json::json!({"4": 1, "5": 0}));
    assert_eq!(result("").json()["status"], "rejected");
    assert_eq!(result("--machine textbook").json()["steps"], 6);
}

#[test]
fn each_fault_is_found_before_the_run_and_halts_it() {
    for (text, code, misstep) in [
        ("int 0 3|jmp 0 9", 10, Misstep::NoInstruction(9)),
        ("int 0 3|lit 0 1", 11, Misstep::RunsOff(2)),
        ("int 0 3|opr 0 14|opr 0 0", 12, Misstep::EmptyStack),
        ("int 0 4|lod 0 4|opr 0 0", 13, Misstep::BeyondFrame { offset: 4, cells: 4 }),
        ("int 0 4|lod 1 3|opr 0 0", 14, Misstep::LevelTooDeep { level: 1, nesting: 0 }),
        ("cal 0 2|opr 0 0|int 0 3|opr 0 0", 15, Misstep::HeaderUnclaimed),
    ] {
        assert_eq!(error_codes(&read(text)), [code], "{text}");
        let (outcome, _) = read(text).despite_flow().program().unwrap().run_on(b"", &RunOptions::default());
        assert_eq!(outcome.halt.unwrap().trap, Trap::Misstep(misstep));
    }
}

#[test]
fn untidy_code_is_warned_of_and_runs() {
    let leaves_a_value = "int 0 4|lit 0 2|sto 0 3|lit 0 9|lod 0 3|lit 0 1|opr 0 3|sto 0 3|lod 0 3|lit 0 0|opr 0 8|jpc 0 3|opr 0 14|opr 0 0";
    assert_eq!(codes(&read(leaves_a_value)), [20]);
    assert_eq!(output_of(&read(leaves_a_value), b"").trim_end(), "9");
    let never_comes_there = read("int 0 3|lit 0 1|jpc 0 99|opr 0 0").despite_flow();
    assert_eq!((codes(&never_comes_there), output_of(&never_comes_there, b"")), (vec![24], String::new()));
}

#[test]
fn a_halt_shows_the_students_frames() {
    let text =
        "jmp 0 6\nint 0 4\nlod 1 3\nlod 0 3\nopr 0 5\nopr 0 0\nint 0 4\nlit 0 8\nsto 0 3\ncal 0 1\nopr 0 0\n";
    insta::assert_snapshot!(wirthlab_reading("run --dialect pcode --machine textbook -", text).transcript());
}

#[test]
fn compare_marks_where_a_students_code_differs() {
    let theirs =
        "jmp 0 1\nint 0 3\nlit 0 5\nlit 0 3\nlit 0 1\nopr 0 3\nopr 0 3\nopr 0 14\nopr 0 15\nopr 0 0\n";
    let folder = Folder::with(&[("a.pl0", "begin\n  write(5 - 3 - 1)\nend.\n"), ("a.pcode", theirs)]);
    insta::assert_snapshot!(folder.wirthlab("compare a.pl0 a.pcode --width 70").transcript());
}

#[test]
fn compare_marks_the_wrong_one_of_two_equal_instructions() {
    let theirs = "jmp 0 1\nint 0 3\nlit 0 2\nlit 0 2\nopr 0 2\nopr 0 14\nopr 0 15\nopr 0 0\n";
    let shown =
        Folder::with(&[("a.pl0", "! 1 + 2."), ("a.pcode", theirs)]).wirthlab("compare a.pl0 a.pcode").stdout;
    assert!(shown.contains("*    2 lit 0 2") && shown.matches('*').count() == 1, "{shown}");
}

#[test]
fn the_stored_description_is_read() {
    let text = std::fs::read_to_string(root().join("testsuite/stored/machine.toml")).unwrap();
    let machine = PcodeMachine::describe("kept", &text).unwrap();
    let code = "int 0 6|red 0 5|lod 0 5|put 0 0|opr 0 6|jpc 0 26|21 0 1|put 0 0|sio 0 3";
    assert_eq!(
        [b"3", b"4"].map(|input| output_of(&read_for(&machine, code), input).trim_end().to_owned()),
        ["3", "4 1"]
    );
    assert_eq!(error_codes(&read_for(&machine, "int 0 5|jmc 0 10|opr 0 14")), [2, 2]);
}

#[test]
fn a_printed_machine_describes_the_same_machine() {
    for name in PRESETS {
        let printed = wirthlab(&format!("machines {name}")).stdout;
        assert_eq!(PcodeMachine::describe(name, &printed).unwrap(), PcodeMachine::preset(name).unwrap());
    }
}

#[test]
fn a_wrong_description_says_what_is_wrong() {
    let texts = [
        "heder = 4",
        "\nheader = ",
        "header = 2",
        "base = 'x'",
        "opr.2 = 'lod'",
        "opr.two = 'add'",
        "sio.1 = 'print'",
    ];
    insta::assert_snapshot!(
        texts.map(|text| PcodeMachine::describe("", text).unwrap_err().to_string()).join("\n")
    );
    assert_eq!(wirthlab("run --machine nowhere.toml examples/code/double.pcode").status, 2);
}

#[test]
fn written_code_does_on_every_machine_what_the_program_does() {
    let poor = "base = 'textbook'\nopr = { 1 = 'none', 6 = 'none', 8 = 'none', 9 = 'none', 11 = 'none', 12 = 'none', 13 = 'none' }";
    let folder = Folder::with(&[("poor.toml", poor), ("kept.toml", include_str!("stored/machine.toml"))]);
    let mut programs: Vec<_> = samples("examples")
        .into_iter()
        .filter(|sample| sample.path.ends_with(".pl0") && !sample.path.contains("mistakes"))
        .map(|sample| (sample.text, sample.input))
        .collect();
    programs.push((
        "procedure p; var x; begin write(x, -7 % 2); x := 5 end; begin call p; call p end.".to_owned(),
        Vec::new(),
    ));
    programs.extend((0..8).map(|seed| {
        let mut recipe = GeneratorOptions::default();
        (recipe.seed, recipe.without) =
            (seed, ["var-parameters", "arrays", "char", "strings"].map(String::from).into());
        generate(PL0, recipe).map(|program| (program.source, program.input.into_bytes())).unwrap()
    }));
    for (text, input) in programs {
        let expected = output_of(&compiled(PL0, &text, Options::default()), &input);
        std::fs::write(folder.path("a.pl0"), &text).unwrap();
        for name in PRESETS.into_iter().chain(["poor.toml", "kept.toml"]) {
            let machine = PcodeMachine::preset(name)
                .or_else(|_| PcodeMachine::describe(name, &folder.read(name)))
                .unwrap();
            let code = read_for(
                &machine,
                &folder.wirthlab(&format!("build a.pl0 --to pcode --machine {name}")).stdout,
            );
            assert_eq!(codes(&code), [0; 0], "{name}: {text}");
            assert!(
                output_of(&code, &input).split_whitespace().eq(expected.split_whitespace()),
                "{name}: {text}"
            );
        }
    }
}

#[test]
fn a_machine_that_cannot_do_it_is_told_what_it_lacks() {
    let folder = Folder::with(&[("mute.toml", "base = 'textbook'\nopr.14 = 'none'"), ("a.pl0", "! 1.")]);
    let ran = folder.wirthlab("build a.pl0 --to pcode --machine mute.toml");
    assert!(ran.status == 2 && ran.stderr.contains("no `write`"), "{}", ran.stderr);
}

fn instructions() -> impl Strategy<Value = String> {
    let opcode = prop::sample::select(
        &["lit", "opr", "opr", "lod", "sto", "cal", "int", "jmp", "jpc", "pld", "pst", "wri"][..],
    );
    let number =
        || prop_oneof![20 => -1..9_i64, 1 => prop::sample::select(&[i64::MIN, i64::MAX, 1 << 32, -40][..])];
    let instruction = (opcode, prop_oneof![4 => Just(0), 1 => number()], number())
        .prop_map(|(opcode, l, a)| format!("{opcode} {l} {a}|"));
    prop::collection::vec(instruction, 1..12).prop_map(|lines| format!("int 0 5|{}ret 0 0", lines.concat()))
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn any_instructions_end_within_their_steps(text in instructions()) {
        let mut limits = RunOptions::default();
        limits.max_steps = Some(300);
        let code = read_for(&PcodeMachine::preset("fjp").unwrap(), &text).despite_flow();
        let steps = code.program().map(|program| program.run_on(b"12", &limits).0.steps);
        prop_assert!(steps.map_or(code.errors().count() > 0, |steps| steps <= 300));
    }

    #[test]
    fn any_text_is_code_or_has_an_error(text in "(lit|OPR|0|1|-|99999999999999999999|[ :,;>|]|//|é){0,30}") {
        let code = read(&text);
        prop_assert_eq!(code.program().is_none(), code.errors().count() > 0);
    }

    #[test]
    fn any_description_is_a_machine_or_has_a_reason(text in r#"((header|base|opr\.[0-9]|opcodes\.[a1]) = (-?[0-9]{1,20}|"(add|lit|none|pm0)")\n|[\[\]é=]){0,4}"#) {
        match PcodeMachine::describe("any", &text) {
            Ok(machine) => prop_assert_eq!(error_codes(&read_for(&machine, "")), [4]),
            Err(error) => prop_assert!(error.to_string().len() > 10),
        }
    }
}

#[test]
fn an_operator_symbol_among_instructions_is_an_error() {
    for line in ["+", "3: *", "3 <="] {
        let code = format!("int 0 3\nlit 0 5\nlit 0 2\n{line}\nopr 0 14\nopr 0 0\n");
        let ran = Folder::with(&[("p.pcode", code)]).wirthlab("run --machine textbook p.pcode");
        assert_eq!((ran.status, &*ran.stdout), (1, ""), "{line}");
    }
}
