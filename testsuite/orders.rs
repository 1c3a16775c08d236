//! Object files: writing them, and reading ours and other compilers'.

use proptest::prelude::*;
use wirthlab::{Compilation, Engine, Options, Program, RunOptions, Source, read_orders};

use crate::support::*;

const KEPT: &str = include_str!("stored/version-1.orders");

fn read(text: &str) -> Compilation {
    read_orders(Source::new("test.orders", text), Options::default())
}

/// All of a run but the lines, which are those of another file.
fn result(program: &Program, input: &[u8], engine: Engine) -> String {
    let mut limits = RunOptions::default();
    (limits.engine, limits.max_steps, limits.output_limit) = (engine, Some(200_000), Some(1 << 20));
    let (outcome, output) = program.run_on(input, &limits);
    let halt = outcome.halt.map(|halt| {
        (halt.trap, halt.address, halt.frames.into_iter().map(|frame| frame.variables).collect::<Vec<_>>())
    });
    format!("{:?}", (outcome.steps, outcome.globals, halt, output))
}

#[test]
fn every_sample_is_read_back_with_the_same_result() {
    let mut count = 0;
    for sample in sound_samples() {
        for flags in [&sample.flags, "--classic", "--scheme p4 --short-circuit=false"] {
            let mut options = options(flags);
            options.store_cells = Some(50_000);
            let compilation = sample.compile(options);
            let Some(program) = compilation.program() else { continue };
            let back = read(&program.to_orders().unwrap());
            assert!(back.diagnostics().is_empty(), "{}: {:#?}", sample.path, back.diagnostics());
            let [first, second] = [program, back.program().unwrap()]
                .map(|program| result(program, &sample.input, Engine::Interpreter));
            assert_eq!(first, second, "{} {flags}", sample.path);
            count += 1;
        }
    }
    assert!(count > 100);
}

#[test]
fn a_code_page_survives_the_round_trip() {
    let folder = Folder::with(&[("a.pas", b"begin writeln('caf\xe9':5, ord('\xe9')) end.")]);
    std::fs::write(folder.path("a.obj"), folder.wirthlab("build a.pas --to orders").stdout).unwrap();
    assert_eq!(folder.wirthlab("run a.obj").stdout, " café233\n");
}

#[test]
fn the_stored_file_of_version_1_runs() {
    let ran = wirthlab("run --format json testsuite/stored/version-1.orders").json();
    assert_eq!((&ran["output"], &ran["globals"]["i"]), (&"it's  0.5        42\n".into(), &2.into()));
}

#[test]
fn the_stored_file_of_version_2_runs() {
    let ran = wirthlab("run --format json testsuite/stored/version-2.orders").json();
    assert_eq!(ran["output"], " hearts!42");
    insta::assert_snapshot!(ran["globals"]);
}

#[test]
fn the_stored_file_of_version_3_runs() {
    let ran = wirthlab("run testsuite/stored/version-3.orders");
    assert_eq!((ran.status, &*ran.stdout), (7, "xbx 2 5\n"));
}

#[test]
fn a_later_version_is_refused_by_name() {
    let later = read(&KEPT.replace("orders 1", "orders 4"));
    assert!(later.diagnostics()[0].message.contains("up to version 3, but not 4"));
}

#[test]
fn code_without_types_is_checked_as_it_runs() {
    let wild = read("wirthlab orders 1\nprogram\nbegin\nLIT -5\nIND\nPOP 1\nHLT\nend");
    let halt = wild.program().unwrap().run_on(b"", &RunOptions::default()).0.halt.unwrap();
    assert_eq!((halt.trap, halt.line), (wirthlab::Trap::InvalidAddress, 5));
}

proptest! {
    #![proptest_config(seeded(1_000))]

    #[test]
    fn damaged_files_are_refused_or_end_alike_on_both_engines(
        place: prop::sample::Index,
        other: prop::sample::Index,
        word in prop::option::of(prop::sample::select(&["", "0", "-1", "70000", "9223372036854775807", "é", "'", "\n"][..])),
    ) {
        let mut words: Vec<_> = KEPT.split_inclusive([' ', '\n']).filter(|word| *word != " ").map(str::to_owned).collect();
        let (at, new) = (place.index(words.len()), word.unwrap_or(other.get(&words).trim()).to_owned());
        words[at] = words[at].replace(words[at].trim(), &new);
        let damaged = read(&words.concat());
        match damaged.program() {
            Some(program) => prop_assert_eq!(result(program, b"1", Engine::Native), result(program, b"1", Engine::Interpreter)),
            None => prop_assert!(damaged.errors().count() > 0),
        }
    }
}
