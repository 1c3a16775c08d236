//! Compiles arbitrary bytes in every dialect and profile, and runs what is accepted.

#![no_main]

use wirthlab::{Options, Recovery, RunOptions, Scheme, Source, Trap, compile, dialects};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = Source::read("fuzz".to_owned(), bytes, None) else { return };
    let mut limits = RunOptions::default();
    (limits.max_steps, limits.output_limit) = (Some(1_000), Some(10_000));
    for &dialect in dialects::ALL {
        for mut options in [Options::default(), Options::classic()] {
            // The length chooses the other options. A repair is a hundred compilations, so it gets few turns.
            options.recovery = match bytes.len() % 61 {
                0 => Recovery::Repair,
                turn if turn % 3 == 0 => Recovery::Panic,
                _ => Recovery::Fsys,
            };
            options.scheme = if bytes.len().is_multiple_of(2) { Scheme::P4 } else { Scheme::Wirth };
            (options.short_circuit, options.store_cells) = (Some(bytes.len().is_multiple_of(5)), Some(5_000));
            let compilation = compile(dialect, source.clone(), options.clone());
            std::hint::black_box((compilation.listing(), compilation.repaired_source()));
            if let Some(program) = compilation.program() {
                let halt = program.run_on(b"1 2.5 x\n", &limits).0.halt;
                assert!(halt.is_none_or(|halt| halt.trap != Trap::InvalidAddress));
            }
        }
    }
});
