//! Reads arbitrary bytes as a grammar, and reads again what that prints.

#![no_main]

use wirthlab::{Grammar, Source};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = Source::read("fuzz".to_owned(), bytes, None) else { return };
    if let Some(printed) = Grammar::read(source).to_ebnf() {
        Grammar::read(Source::new("printed", printed));
    }
});
