//! Reads arbitrary bytes as an object file. What is accepted is run and written again.

#![no_main]

use wirthlab::{Options, RunOptions, Source, read_orders};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = Source::read("fuzz".to_owned(), bytes, None) else { return };
    let mut options = Options::default();
    options.store_cells = Some(5_000);
    let mut limits = RunOptions::default();
    (limits.max_steps, limits.output_limit) = (Some(1_000), Some(10_000));
    if let Some(program) = read_orders(source, options).program() {
        assert!(program.run_on(b"1 2.5 x\n", &limits).0.steps <= 1_000);
        assert!(program.to_orders().is_some());
    }
});
