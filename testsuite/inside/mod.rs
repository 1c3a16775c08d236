//! The tests that must reach inside a compiled program. They are built with the library's own.

mod code_formats;
mod damage;
mod grammars;
mod verifier;

use crate::{Engine, Options, Outcome, Program, RunOptions, Source, dialects, recognise};

const INPUT: &str = "3 14\n-15 92\n6\n5 35 8 9 7 9 32 3 8 4 6\n";
const STEPS: u64 = 30_000;

fn program(name: &str, text: &str, options: Options) -> Option<Program> {
    let options = Options { store_cells: Some(3_000), ..options };
    recognise(dialects::ALL, Source::new(name, text), options).program().cloned()
}

/// Runs on both engines, and gives how many steps were native.
fn assert_engines_agree(program: &Program) -> u64 {
    let run = |engine| {
        let options = RunOptions {
            engine,
            max_steps: Some(STEPS),
            output_limit: Some(1 << 16),
            ..RunOptions::default()
        };
        let (outcome, output) = program.run_on(INPUT.as_bytes(), &options);
        // As text, a trap whose argument is NaN equals itself.
        (outcome.native_steps, format!("{:?} {output:?}", Outcome { native_steps: 0, ..outcome }))
    };
    let ((native_steps, native), (_, interpreted)) = (run(Engine::Native), run(Engine::Interpreter));
    assert_eq!(native, interpreted, "{}\n{:?}", program.source.text(), program.orders);
    native_steps
}
