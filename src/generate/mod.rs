//! Seeded random programs that terminate and assign each variable before use, so that correct compilers agree.
//!
//! They target common compiler bugs. A candidate is only likely to be well defined, so [`validation`] runs each one.

mod blocks;
mod expressions;
mod extensions;
mod routines;
mod scope;
mod spelling;
mod statements;
pub mod validation;

use fastrand::Rng;

use self::scope::Scope;
use crate::compile::compile;
use crate::kit::{Construct, Dialect, GeneratorFeatures, Options, Profile};
use crate::scan::{ScannerSpec, Sym};
use crate::source::Source;

/// Which program to generate. Start from `GeneratorOptions::default()`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GeneratorOptions {
    /// The random seed. Equal options give the same program.
    pub seed: u64,
    /// From 1, for a few statements, to [`GeneratorOptions::MAX_SIZE`], for several hundred.
    pub size: usize,
    /// The language profile that the program must conform to.
    pub profile: Profile,
    /// The extensions to enable, as in [`Options`].
    pub with: Vec<String>,
    /// The extensions to disable. If they include `"all"`, the program uses the original compiler's spellings.
    pub without: Vec<String>,
    /// The bound on the magnitude of the integers that the program computes.
    pub max_integer: i64,
    /// Occasionally omits a guard, so that the program may trap.
    pub allow_traps: bool,
}

impl GeneratorOptions {
    /// The largest effective `size`.
    pub const MAX_SIZE: usize = 10;

    /// The compiler options for validating the program.
    pub(crate) fn to_compile_options(&self) -> Options {
        let GeneratorOptions { profile, with, without, .. } = self.clone();
        Options { profile, with, without, store_cells: Some(validation::STORE_CELLS), ..Options::default() }
    }
}

impl Default for GeneratorOptions {
    fn default() -> GeneratorOptions {
        let Options { profile, with, without, .. } = Options::default();
        GeneratorOptions {
            seed: 1,
            size: 5,
            profile,
            with,
            without,
            max_integer: i64::MAX,
            allow_traps: false,
        }
    }
}

/// A program, and its input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Generated {
    /// The program's text.
    pub source: String,
    /// What it reads.
    pub input: String,
}

/// Generates a program. Returns `None` if the dialect has no [`GeneratorFeatures`], or no candidate is valid.
pub fn generate(dialect: &'static dyn Dialect, options: GeneratorOptions) -> Option<Generated> {
    const ATTEMPTS_PER_SIZE: usize = 30;
    let features = dialect.generator_features(&options.to_compile_options())?;
    let is_modern = features.constructs.contains(Construct::Spellings);
    let spec = dialect.scanner(if is_modern { Profile::Default } else { Profile::Classic });
    let mut rng = Rng::with_seed(options.seed);
    let sizes = (1..=options.size.clamp(1, GeneratorOptions::MAX_SIZE)).rev();
    let mut candidates = sizes.flat_map(|size| [size; ATTEMPTS_PER_SIZE]).map(|size| {
        let options = GeneratorOptions { size, ..options.clone() };
        Generator { rng: rng.fork(), options, features, spec, routines_left: size - 1, counters_used: 0 }
            .gen_program()
    });
    candidates.find(|candidate| {
        // A program that is valid under eager evaluation has the same output under short-circuit evaluation.
        let compile_options = Options { short_circuit: Some(false), ..options.to_compile_options() };
        let compilation = compile(dialect, Source::new("", &candidate.source), compile_options);
        let is_valid = || validation::validate(&compilation, &candidate.input, options.max_integer).is_some();
        compilation.program().is_some() && (options.allow_traps || is_valid())
    })
}

struct Generator {
    rng: Rng,
    options: GeneratorOptions,
    features: GeneratorFeatures,
    spec: &'static ScannerSpec,
    routines_left: usize,
    /// The number of counter variables that the current body's loops need.
    counters_used: usize,
}

impl Generator {
    fn gen_program(mut self) -> Generated {
        const INPUT_COUNT: usize = 40;
        // One number per line, since some machines can read no other format.
        let input = (0..INPUT_COUNT).map(|_| format!("{}\n", self.rng.i32(-30..100))).collect();
        let block = self.gen_block(Scope::default(), None);
        let semicolon = if self.sometimes(Construct::FinalSemicolon) { ";" } else { "" };
        let text = format!("{}\n{block}{semicolon}.\n", self.features.heading);
        Generated { source: self.vary_spelling(text.trim_start()), input }
    }

    fn has(&self, construct: Construct) -> bool {
        self.features.constructs.contains(construct)
    }

    /// Randomly decides whether to use `construct`. Consumes no random number if the dialect lacks it.
    fn sometimes(&mut self, construct: Construct) -> bool {
        self.has(construct) && self.one_in(3)
    }

    /// The dialect's spelling of `sym`, if it has that token.
    fn spell(&self, sym: Sym) -> Option<&'static str> {
        self.spec.vocabulary().find(|&(_, known)| known == sym).map(|(text, _)| text)
    }

    fn one_in(&mut self, count: usize) -> bool {
        self.rng.usize(..count) == 0
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())].clone()
    }

    fn omits_guard(&mut self) -> bool {
        self.options.allow_traps && self.one_in(25)
    }
}
