//! Times the programs of this folder on both engines and on whichever peers are installed: `cargo bench`.
//!
//! Times on a shared machine swing widely, so each round runs all contestants in turn, the fastest of each counts,
//! and only ratios are reported. Words on the command line choose programs by name, and `class` times the grader.

mod class;

use std::collections::BTreeMap;
use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

const WIRTHLAB: &str = env!("CARGO_BIN_EXE_wirthlab");
const ROUNDS: usize = 5;
const NATIVE: &str = "native";
const INTERPRETER: &str = "interpreter";
const FREE_PASCAL: &str = "fpc";
const LUA: &str = "lua";

/// Each ratio is the time of the first over that of the second.
const RATIOS: [(&str, &str); 5] =
    [(NATIVE, FREE_PASCAL), ("auto", FREE_PASCAL), (NATIVE, LUA), (INTERPRETER, LUA), (INTERPRETER, NATIVE)];

type Fallible<T> = Result<T, Box<dyn Error>>;

fn main() -> Fallible<()> {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let (folder, scratch) =
        (Path::new(env!("CARGO_MANIFEST_DIR")).join("testsuite/bench"), tempfile::tempdir()?);
    let mut programs: Vec<PathBuf> =
        std::fs::read_dir(folder)?.filter_map(|entry| Some(entry.ok()?.path())).collect();
    programs.retain(|path| path.extension().is_some_and(|found| found == "pas"));
    programs
        .retain(|path| wanted.is_empty() || wanted.iter().any(|word| path.ends_with(format!("{word}.pas"))));
    programs.sort();
    // Free Pascal leaves its linker's scripts in the working directory, and every command inherits this one.
    std::env::set_current_dir(scratch.path())?;
    if wanted == ["class"] {
        return class::growth(scratch.path());
    }

    println!(
        "{:14}{}",
        "",
        RATIOS.map(|(ours, theirs)| format!("{:>20}", format!("{ours}/{theirs}"))).concat()
    );
    let mut columns: [Vec<f64>; RATIOS.len()] = Default::default();
    for program in &programs {
        let times = fastest(contestants(program, scratch.path())?, ROUNDS, true)?;
        let ratios = RATIOS.map(|(ours, theirs)| Some(times.get(ours)? / times.get(theirs)?));
        print_row(&program.file_stem().unwrap_or_default().to_string_lossy(), ratios);
        columns.iter_mut().zip(ratios).for_each(|(column, ratio)| column.extend(ratio));
    }
    let mean = |column: Vec<f64>| {
        (!column.is_empty()).then(|| column.iter().product::<f64>().powf(1.0 / column.len() as f64))
    };
    print_row("geometric mean", columns.map(mean));
    if wanted.is_empty() { compiling(scratch.path()) } else { Ok(()) }
}

fn print_row(name: &str, ratios: [Option<f64>; RATIOS.len()]) {
    println!(
        "{name:14}{}",
        ratios.map(|ratio| ratio.map_or(format!("{:>20}", "-"), |ratio| format!("{ratio:20.2}"))).concat()
    );
}

fn contestants(program: &Path, scratch: &Path) -> Fallible<Vec<(&'static str, Command)>> {
    let mut all: Vec<_> = [NATIVE, "auto", INTERPRETER]
        .map(|engine| (engine, command(WIRTHLAB, &["run", "--engine", engine], program)))
        .into();
    let copy = scratch.join(program.file_name().unwrap_or_default());
    std::fs::write(
        &copy,
        "{$MACRO ON}{$define integer:=int64}{$B+}\n".to_owned() + &std::fs::read_to_string(program)?,
    )?;
    if succeeds(command("fpc", &["-O2", "-Cr", "-Co"], &copy)) {
        all.push((FREE_PASCAL, Command::new(copy.with_extension(""))));
    }
    let twin = || command("lua5.4", &[], &program.with_extension("lua"));
    all.extend(succeeds(twin()).then(|| (LUA, twin())));
    Ok(all)
}

/// Compile time beside Free Pascal's, its growth with the program, and start-up beside Lua's.
fn compiling(scratch: &Path) -> Fallible<()> {
    let write = |name: &str, routines: usize| -> Fallible<PathBuf> {
        let routine = |k: usize| {
            format!(
                "function f{k}(n: integer): integer;\n  var sum: integer;\nbegin\n  sum := {k};\n  repeat\n    if n mod 3 = 0 then sum := sum + n;\n    n := n - 1\n  until n <= 0;\n  f{k} := sum\nend;\n"
            )
        };
        let path = scratch.join(name);
        std::fs::write(&path, (0..routines).map(routine).collect::<String>() + "begin writeln(1) end.\n")?;
        Ok(path)
    };
    let (hello, long, longer, script) = (
        write("hello.pas", 0)?,
        write("long.pas", 2_000)?,
        write("longer.pas", 20_000)?,
        scratch.join("hello.lua"),
    );
    std::fs::write(&script, "print(1)")?;
    let pairs = [
        (
            "check of 20,000 lines / fpc -O- -Cn",
            command(WIRTHLAB, &["check"], &long),
            command("fpc", &["-O-", "-Cn"], &long),
            ROUNDS,
        ),
        (
            "check of 200,000 lines / of 20,000",
            command(WIRTHLAB, &["check"], &longer),
            command(WIRTHLAB, &["check"], &long),
            4 * ROUNDS,
        ),
        ("start-up / lua", command(WIRTHLAB, &["run"], &hello), command("lua5.4", &[], &script), 40 * ROUNDS),
    ];
    println!();
    for (title, ours, theirs, rounds) in pairs {
        match fastest(vec![("ours", ours), ("theirs", theirs)], rounds, false) {
            Ok(times) => println!("{title:38}{:6.2}", times["ours"] / times["theirs"]),
            Err(error) => println!("{title:38}not measured: {error}"),
        }
    }
    Ok(())
}

fn fastest(
    mut contestants: Vec<(&'static str, Command)>,
    rounds: usize,
    must_agree: bool,
) -> Fallible<BTreeMap<&'static str, f64>> {
    let (mut best, mut expected) = (BTreeMap::new(), None);
    for _ in 0..rounds {
        for (name, command) in &mut contestants {
            let started = Instant::now();
            let output = command.output()?;
            let time: &mut f64 = best.entry(*name).or_insert(f64::INFINITY);
            *time = time.min(started.elapsed().as_secs_f64());
            if !output.status.success()
                || must_agree && *expected.get_or_insert_with(|| output.stdout.clone()) != output.stdout
            {
                return Err(format!("{command:?} fails, or prints something else").into());
            }
        }
    }
    Ok(best)
}

fn command(program: &str, arguments: &[&str], file: &Path) -> Command {
    let mut command = Command::new(program);
    command.args(arguments).arg(file);
    command
}

fn succeeds(mut command: Command) -> bool {
    command.output().is_ok_and(|output| output.status.success())
}
