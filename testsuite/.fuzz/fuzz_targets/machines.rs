//! Reads arbitrary text as a machine's description, and runs some code on what is accepted.

#![no_main]

use wirthlab::{Options, PcodeMachine, RunOptions, Source, read_pcode};

const CODE: &str = "int 0 17\nlit 0 2\nlit 0 3\nopr 0 2\nsto 0 16\ncal 0 0\njpc 0 1\nopr 0 0";

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(machine) = PcodeMachine::describe("fuzz", text) else { return };
    let mut options = Options::default();
    options.store_cells = Some(5_000);
    let mut limits = RunOptions::default();
    (limits.max_steps, limits.output_limit) = (Some(1_000), Some(10_000));
    if let Some(program) = read_pcode(Source::new("", CODE), &machine, options).despite_flow().program() {
        assert!(program.run_on(b"1\n", &limits).0.steps <= 1_000);
    }
});
