//! Reads arbitrary bytes as p-code for each preset, and runs what is accepted.

#![no_main]

use std::sync::LazyLock;

use wirthlab::{Options, PcodeMachine, RunOptions, Source, read_pcode};

static MACHINES: LazyLock<[PcodeMachine; 4]> = LazyLock::new(|| {
    ["textbook", "fjp", "pm0", "pm0-times3"].map(|name| PcodeMachine::preset(name).unwrap())
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = Source::read("fuzz".to_owned(), bytes, None) else { return };
    let mut options = Options::default();
    options.store_cells = Some(5_000);
    let mut limits = RunOptions::default();
    (limits.max_steps, limits.output_limit) = (Some(1_000), Some(10_000));
    for machine in &*MACHINES {
        if let Some(program) = read_pcode(source.clone(), machine, options.clone()).despite_flow().program() {
            assert!(program.run_on(b"1 -25 x\n", &limits).0.steps <= 1_000);
        }
    }
});
