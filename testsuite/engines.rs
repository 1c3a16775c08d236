//! Generated programs: both engines, both schemes and both profiles must agree.

use proptest::prelude::*;
use wirthlab::dialects::{PASCAL_S, PL0};
use wirthlab::{
    Compilation, Engine, Generated, GeneratorOptions, Options, Outcome, Profile, RunOptions, generate,
};

use crate::support::*;

fn run(compilation: &Compilation, input: &[u8], engine: Engine, max_steps: Option<u64>) -> (Outcome, String) {
    let mut options = RunOptions::default();
    (options.engine, options.max_steps) = (engine, max_steps);
    let (outcome, output) = compilation.program().unwrap().run_on(input, &options);
    (outcome, String::from_utf8_lossy(&output).into_owned())
}

/// Runs on both engines, to the end and then up to a share of all the steps.
fn assert_engines_agree(compilation: &Compilation, input: &[u8], share: f64) -> Outcome {
    const ENOUGH: u64 = 5_000_000;
    let whole = run(compilation, input, Engine::Interpreter, Some(ENOUGH));
    let native = run(compilation, input, Engine::Native, Some(ENOUGH));
    assert_eq!(native, whole, "{}", compilation.source().text());
    assert_eq!(whole.0.native_steps, 0);
    let limit = Some((whole.0.steps as f64 * share) as u64);
    assert_eq!(
        run(compilation, input, Engine::Native, limit),
        run(compilation, input, Engine::Interpreter, limit)
    );
    native.0
}

/// Without this, the engines would also agree if native code never ran.
fn assert_mostly_native(outcome: &Outcome) {
    assert!(outcome.native_steps > outcome.steps / 2 || !cfg!(feature = "native"), "{outcome:?}");
}

fn generated(seed: u64, profile: Profile, allow_traps: bool) -> Generated {
    let mut recipe = GeneratorOptions::default();
    (recipe.seed, recipe.size, recipe.profile, recipe.allow_traps) = (seed, 5, profile, allow_traps);
    generate(PASCAL_S, recipe).unwrap()
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn the_engines_and_the_schemes_agree_on_pascals_further_types(seed: u64, share in 0.0..1.0) {
        let text = expanded(include_str!("further_pascal.txt"), seed);
        let [wirth, p4] = ["", "--scheme p4"].map(|flags| compiled(PASCAL_S, &text, options(flags)));
        assert_mostly_native(&assert_engines_agree(&wirth, b"", share));
        prop_assert_eq!(run(&wirth, b"", Engine::Interpreter, None).1, run(&p4, b"", Engine::Native, None).1);
    }

    #[test]
    fn the_engines_agree_on_the_whole_outcome(
        seed: u64,
        allow_traps: bool,
        flags in prop::sample::select(&["", "--scheme p4", "--short-circuit=false", "--classic"][..]),
        store_cells in prop::option::of(200..500_usize),
        share in 0.0..1.0,
    ) {
        let mut options = options(flags);
        options.store_cells = store_cells;
        let Generated { source, input, .. } = generated(seed, options.profile, allow_traps);
        let outcome = assert_engines_agree(&compiled(PASCAL_S, &source, options), input.as_bytes(), share);
        // Where the store is too small for the main block's deepest stack, native code is not entered.
        if store_cells.is_none() {
            assert_mostly_native(&outcome);
        }
    }

    #[test]
    fn the_engines_agree_on_extended_pl0(seed: u64, allow_traps: bool, share in 0.0..1.0) {
        let mut recipe = GeneratorOptions::default();
        (recipe.seed, recipe.size, recipe.with, recipe.allow_traps) = (seed, 4, vec!["all".into()], allow_traps);
        let Generated { source, input, .. } = generate(PL0, recipe).unwrap();
        let compilation = compiled(PL0, &source, options("--with all"));
        assert_mostly_native(&assert_engines_agree(&compilation, input.as_bytes(), share));
    }
}

proptest! {
    #![proptest_config(seeded(50))]

    #[test]
    fn careful_programs_end_and_print_the_same_under_both_schemes(seed: u64) {
        let Generated { source, input, .. } = generated(seed, Profile::Default, false);
        let [wirth, p4, short] = ["", "--scheme p4", "--short-circuit=false"].map(|flags| output_of(&compiled(PASCAL_S, &source, options(flags)), input.as_bytes()));
        prop_assert_eq!(&wirth, &p4);
        prop_assert_eq!(&wirth, &short);
    }

    #[test]
    fn classic_programs_have_the_same_orders_in_both_profiles(seed: u64) {
        let text = generated(seed, Profile::Classic, false).source;
        let [modern, classic] = [options(WIRTH_SEMANTICS), Options::classic()].map(|options| compiled(PASCAL_S, &text, options));
        // The original finds some reals one bit off, and may so have more or fewer different ones.
        let numbers = |compilation: &Compilation| compilation.program().unwrap().orders().iter().map(|order| order.number()).collect::<Vec<_>>();
        prop_assert_eq!(numbers(&modern), numbers(&classic));
    }
}

#[test]
fn the_engines_agree_on_every_sample_in_all_dialects() {
    for sample in sound_samples() {
        let mut options = options(&sample.flags);
        options.store_cells = Some(50_000);
        let compilation = sample.compile(options);
        if compilation.program().is_some() {
            let outcome = assert_engines_agree(&compilation, &sample.input, 0.7);
            // Native code hands over at the last store before a trap or the end, which a short program may not have.
            if outcome.steps > 100 {
                assert_mostly_native(&outcome);
            }
        }
    }
}

#[test]
fn a_step_limit_strikes_at_the_same_order_wherever_it_falls() {
    let sample = samples("examples").into_iter().find(|sample| sample.path.ends_with("primes.pl0")).unwrap();
    let compilation = sample.compile(Options::default());
    for limit in (0..4).chain(2_000..2_060).map(Some) {
        let interpreted = run(&compilation, b"", Engine::Interpreter, limit);
        assert_eq!(Some(interpreted.0.steps), limit);
        let native = run(&compilation, b"", Engine::Native, limit);
        assert_eq!(native, interpreted);
        if limit > Some(4) {
            assert_mostly_native(&native.0);
        }
    }
}

#[test]
fn deep_recursion_does_not_overflow_the_hosts_stack() {
    let text = "function depth(n: integer): integer; begin if n > 0 then depth := 1 + depth(n - 1) end;
        begin write(depth(2000000)) end.";
    let (outcome, output) = run(&compiled(PASCAL_S, text, Options::default()), b"", Engine::Native, None);
    assert_eq!((outcome.steps, output.as_str()), (30_000_010, "2000000"));
    assert!(outcome.native_steps > 0 || !cfg!(feature = "native"));
}

#[test]
fn a_program_that_changes_engine_midway_halts_as_if_it_had_not() {
    let text = "var i, sum: integer; a: array [0..999] of integer;
        procedure add(var total: integer; n: integer); begin total := total + a[n div 200] + 1 end;
        begin for i := 1 to 300000 do add(sum, i) end.";
    let compilation = compiled(PASCAL_S, text, Options::default());
    let automatic = run(&compilation, b"", Engine::Auto, None);
    assert_eq!(automatic, run(&compilation, b"", Engine::Interpreter, None));
    assert_mostly_native(&automatic.0);
    assert_eq!(automatic.0.halt.unwrap().trap.to_string(), "index 1000 is not in 0..999");
}

#[test]
fn a_divisor_of_minus_one_stays_in_native_code_unless_it_overflows() {
    let text = "var i, d, q: integer; begin d := -1; for i := 1 to 999 do q := q + i div d + i mod d;
        write(q, (-maxint - 1) mod d); q := (-maxint - 1) div d end.";
    let outcome = assert_engines_agree(&compiled(PASCAL_S, text, Options::default()), b"", 0.5);
    assert!(outcome.steps - outcome.native_steps < 30 || !cfg!(feature = "native"));
    assert_eq!(outcome.halt.unwrap().trap.reason(), "integer overflow");
}

#[test]
fn a_call_with_very_many_arguments_is_left_to_the_interpreter() {
    let parameters: Vec<_> = (0..800).map(|number| format!("a{number}")).collect();
    let text = format!(
        "var sum, i: integer; function same(n: integer): integer; begin same := n end;
        procedure add({}: integer); begin sum := sum + a799 end;
        begin for i := 1 to 20 do add({}) end.",
        parameters.join(", "),
        ["same(i)"; 800].join(", ")
    );
    let outcome = assert_engines_agree(&compiled(PASCAL_S, &text, Options::default()), b"", 0.5);
    assert_eq!(outcome.globals[0].value.to_string(), "210");
    assert!(outcome.native_steps < outcome.steps / 2);
}
