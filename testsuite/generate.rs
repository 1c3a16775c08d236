//! Writes generated programs with their input, to be run against other compilers.
//!
//! `cargo run --example generate -- DIR COUNT [pl0] [modern | loose] [reckless]`

use std::path::Path;

use wirthlab::dialects::{PASCAL_S, PL0};
use wirthlab::{GeneratorOptions, Profile, generate};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [folder, count, words @ ..] = &arguments[..] else {
        return Err("usage: generate DIR COUNT [pl0] [modern | loose] [reckless]".into());
    };
    let has = |word: &str| words.iter().any(|given| given == word);
    let dialect = if has("pl0") { PL0 } else { PASCAL_S };
    let mut recipe = GeneratorOptions::default();
    recipe.profile = if has("modern") || has("loose") { Profile::Default } else { Profile::Classic };
    recipe.with = if has("loose") { vec!["all".into()] } else { Vec::new() };
    recipe.allow_traps = has("reckless");
    std::fs::create_dir_all(folder)?;
    for seed in 0..count.parse::<u64>()? {
        (recipe.seed, recipe.size) = (seed, 1 + seed as usize % GeneratorOptions::MAX_SIZE);
        let program = generate(dialect, recipe.clone()).ok_or("no draft is sound")?;
        let path = Path::new(folder).join(seed.to_string());
        std::fs::write(path.with_extension(dialect.extension()), program.source)?;
        std::fs::write(path.with_extension("in"), program.input)?;
    }
    Ok(())
}
