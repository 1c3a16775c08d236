//! Outsize and senseless input gets a clear refusal, and nothing panics or hangs.

use proptest::prelude::*;
use wirthlab::limits::{DIAGNOSTICS_SHOWN, NESTING, SOURCE_BYTES};
use wirthlab::{Options, RunOptions, Source, compile, dialects};

use crate::support::*;

#[test]
fn nesting_is_taken_up_to_its_limit_and_refused_beyond() {
    let cases = [
        (dialects::PASCAL_S, "begin write(", "(", "1", ")", ") end."),
        (dialects::PASCAL_S, "begin ", "if true then ", "", "", " end."),
        (dialects::PASCAL_S, "", "procedure p; ", "", "begin end; ", "begin end."),
        (dialects::PASCAL_S, "var r: ", "record a: ", "char", " end", "; begin end."),
        (dialects::PL0, "", "begin ", "write(1)", " end", "."),
        (dialects::PL0, "", "procedure p; ", "", ";", "."),
        (dialects::MINPAS, "PROGRAM (output); BEGIN write(", "NOT ", "true", "", ") END."),
    ];
    for (dialect, start, opener, middle, closer, end) in cases {
        let nested =
            |depth: usize| [start, &opener.repeat(depth), middle, &closer.repeat(depth), end].concat();
        output_of(&compiled(dialect, &nested(NESTING), Options::default()), b"");
        assert_eq!(
            error_codes(&compiled(dialect, &nested(NESTING + 3), Options::default())),
            [205],
            "{opener}"
        );
    }
}

#[test]
fn a_flat_expression_has_no_limit() {
    let text = format!("write(0{}).", " + 1".repeat(50_000));
    assert_eq!(output_of(&compiled(dialects::PL0, &text, Options::default()), b""), "50000\n");
}

#[test]
fn an_outsize_file_is_refused() {
    let ran = Folder::with(&[("big.pas", " ".repeat(SOURCE_BYTES + 1))]).wirthlab("check big.pas");
    assert_eq!(ran.status, 2);
    assert!(ran.stderr.contains("larger than 16 MiB"));
}

#[test]
fn a_flood_of_errors_on_one_line_gives_a_short_report() {
    let text = format!("var i: integer; begin {} end.", "i := ) ; ".repeat(3_000));
    let ran = wirthlab_reading("check --dialect pascal-s -", text);
    assert_eq!(ran.stderr.matches("error[").count(), DIAGNOSTICS_SHOWN);
    assert!(ran.stderr.contains("-:1:919\n") && ran.stderr.contains("3000 errors"));
    assert!(ran.stderr.lines().all(|line| line.len() < 200));
}

#[test]
fn the_store_can_be_made_larger_and_smaller() {
    let text = "var a: array [1..40000000] of char; begin a[40000000] := 'z'; write(a[40000000]) end.";
    assert!(wirthlab_reading("run -", text).stderr.contains("error[49]"));
    assert_eq!(wirthlab_reading("run - --stack 41000000", text).stdout, "z");
    assert_eq!(wirthlab("run examples/hanoi.pas --stack 20").status, 3);
}

/// Compiles a text in every way, and runs it where it is taken. Each error must point into the text.
fn survives(bytes: &[u8]) -> Result<(), TestCaseError> {
    let source = Source::read("soup".to_owned(), bytes, None).unwrap();
    let mut limits = RunOptions::default();
    limits.max_steps = Some(2_000);
    for &dialect in dialects::ALL {
        for profile in [Options::default(), Options::classic(), options("--scheme p4 --short-circuit=false")]
        {
            let compilations: Vec<_> = strategies()
                .map(|strategy| compile(dialect, source.clone(), under(strategy, profile.clone())))
                .collect();
            for compilation in &compilations {
                for found in compilation.diagnostics() {
                    prop_assert!(
                        source.text().get(found.span.start as usize..found.span.end as usize).is_some()
                    );
                }
                prop_assert_eq!(compilation.program().is_some(), compilations[0].program().is_some());
                prop_assert!(!compilation.listing().is_empty());
                prop_assert!(compilation.repaired_source().is_none_or(|repaired| repaired != source.text()));
            }
            if let Some(program) = compilations[0].program() {
                let halt = program.run_on(b"1 2", &limits).0.halt;
                prop_assert!(halt.is_none_or(|halt| halt.trap != wirthlab::Trap::InvalidAddress));
            }
        }
    }
    Ok(())
}

const WORDS: &str = "and array begin BEGIN call case const div do DO downto else end END for forward function goto if IF \
    label mod not odd of or procedure program PROGRAM read record repeat then THEN to type until var VAR while with write \
    writeln exit break inc integer char x y p 0 1 2.5 'a' 'text' ' + - * / = <> < # ( ) [ ] , ; . .. : := ! ? % { } (* \n";

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn arbitrary_bytes_are_survived(bytes in prop::collection::vec(any::<u8>(), 0..60)) {
        survives(&bytes)?;
    }

    #[test]
    fn token_soups_are_survived(
        start in prop::sample::select(&["", "program p(output); var x: integer; begin ", "PROGRAM p(output); ", "var x; begin "][..]),
        words in prop::collection::vec(prop::sample::select(WORDS.split(' ').collect::<Vec<_>>()), 0..25),
    ) {
        survives((start.to_owned() + &words.join(" ")).as_bytes())?;
    }
}
