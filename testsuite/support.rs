//! What the tests share.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use proptest::test_runner::{Config, RngSeed};
use serde_json::Value;
use wirthlab::kit::{Dialect, DialectRef};
use wirthlab::{Compilation, Options, Recovery, RunOptions, Scheme, Source, compile, dialects};

pub fn strategies() -> impl Iterator<Item = Recovery> {
    <Recovery as strum::IntoEnumIterator>::iter()
}

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// A finished command.
pub struct Ran {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|_| panic!("not JSON: {}{}", self.stdout, self.stderr))
    }

    /// All that a user would see.
    pub fn transcript(&self) -> String {
        format!("{}\n--- standard error\n{}--- exit status {}", self.stdout, self.stderr, self.status)
    }
}

/// A command that runs in the project's root.
pub fn command_of(binary: &Path, arguments: &str) -> Command {
    #[cfg(unix)]
    restore_default_signals();
    let mut command = Command::new(binary);
    command.args(shlex::split(arguments).unwrap()).current_dir(root()).env_remove("COLUMNS");
    // The locale has a say in guessing code pages.
    command.env("LANGUAGE", "en_US");
    // The manual has wirthlab play a student's compiler.
    let path = std::env::var_os("PATH").unwrap_or_default();
    let folders = binary.parent().map(Path::to_owned).into_iter().chain(std::env::split_paths(&path));
    command.env("PATH", std::env::join_paths(folders).unwrap());
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// Under `nohup` or in a background job, child processes would inherit ignored signals. `exec` resets a handled one.
#[cfg(unix)]
fn restore_default_signals() {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    static REGISTRATION: std::sync::Once = std::sync::Once::new();
    REGISTRATION.call_once(|| {
        for signal in [SIGHUP, SIGINT, SIGQUIT, SIGTERM] {
            signal_hook::flag::register_conditional_default(signal, std::sync::Arc::new(true.into()))
                .unwrap();
        }
    });
}

pub fn command(arguments: &str) -> Command {
    command_of(Path::new(env!("CARGO_BIN_EXE_wirthlab")), arguments)
}

pub fn finish(command: &mut Command, input: &[u8]) -> Ran {
    let mut child = command.spawn().unwrap();
    // A command that does not read its input may have ended already.
    _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    Ran { status: output.status.code().unwrap_or(-1), stdout, stderr }
}

pub fn wirthlab(arguments: &str) -> Ran {
    wirthlab_reading(arguments, "")
}

pub fn wirthlab_reading(arguments: &str, input: impl AsRef<[u8]>) -> Ran {
    finish(&mut command(arguments), input.as_ref())
}

/// The fourth dialect's command, which `cargo test` builds beside the main one.
pub fn tally_command(arguments: &str) -> Command {
    let binary = Path::new(env!("CARGO_BIN_EXE_wirthlab")).with_file_name("examples/tally");
    let binary = binary.with_extension(std::env::consts::EXE_EXTENSION);
    assert!(binary.exists(), "run `cargo build --examples` first, or all of `cargo test`");
    command_of(&binary, arguments)
}

/// A temporary folder with some files, in which commands can be run.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn with<Bytes: AsRef<[u8]>>(files: &[(&str, Bytes)]) -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        for (name, bytes) in files {
            std::fs::create_dir_all(folder.path(name).parent().unwrap()).unwrap();
            std::fs::write(folder.path(name), bytes).unwrap();
        }
        folder
    }

    pub fn empty() -> Folder {
        Folder::with::<&str>(&[])
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn wirthlab(&self, arguments: &str) -> Ran {
        finish(command(arguments).current_dir(self.0.path()), b"")
    }
}

/// A program in the repository. A comment `flags: ...` on its first line says how to compile and run it.
pub struct Sample {
    pub path: String,
    pub dialect: &'static dyn Dialect,
    pub text: String,
    pub input: Vec<u8>,
    pub flags: String,
}

impl Sample {
    /// The name of its snapshot.
    pub fn name(&self) -> String {
        self.path.trim_start_matches("testsuite/").replace('/', "-")
    }

    pub fn compile(&self, options: Options) -> Compilation {
        compile(self.dialect, Source::new(&self.path, &self.text), options)
    }

    pub fn wirthlab(&self, arguments: &str) -> Ran {
        wirthlab_reading(&format!("{arguments} {} {}", self.flags, self.path), &self.input)
    }
}

/// The programs under a folder of the project.
pub fn samples(folder: &str) -> Vec<Sample> {
    let files = walkdir::WalkDir::new(root().join(folder))
        .sort_by_file_name()
        .into_iter()
        .map(|entry| entry.unwrap().into_path());
    let sample = |path: PathBuf| {
        let dialect = dialects::ALL
            .iter()
            .copied()
            .find(|dialect| path.extension().is_some_and(|found| found == dialect.extension()))?;
        let text = std::fs::read_to_string(&path).unwrap();
        let flags =
            text.lines().next().and_then(|line| line.split_once("flags:")).map_or("", |(_, rest)| rest);
        Some(Sample {
            dialect,
            flags: flags.trim_end_matches(['*', ')', '}']).to_owned(),
            input: std::fs::read(path.with_extension("in")).unwrap_or_default(),
            path: path.strip_prefix(root()).unwrap().to_str().unwrap().replace('\\', "/"),
            text,
        })
    };
    let found: Vec<_> = files.filter_map(sample).collect();
    assert!(!found.is_empty(), "no programs in {folder}");
    found
}

/// A program for each extension, named after it.
pub fn extension_samples() -> Vec<Sample> {
    let with_all = |sample: Sample| Sample { flags: format!("--with all {}", sample.flags), ..sample };
    samples("testsuite/extensions").into_iter().map(with_all).collect()
}

/// Every program that is meant to run.
pub fn sound_samples() -> impl Iterator<Item = Sample> {
    [samples("testsuite/programs"), extension_samples(), samples("examples")].into_iter().flatten()
}

/// The flags under which the default profile evaluates `and`, `or` and `case` as the original does.
pub const WIRTH_SEMANTICS: &str = "--short-circuit=false --without open-case";

/// The options that some flags stand for.
pub fn options(flags: &str) -> Options {
    let mut options = if flags.contains("--classic") { Options::classic() } else { Options::default() };
    options.scheme = if flags.contains("--scheme p4") { Scheme::P4 } else { Scheme::Wirth };
    options.short_circuit =
        flags.contains("--short-circuit").then(|| !flags.contains("--short-circuit=false"));
    let names_after = |flag: &str| {
        let list = flags.split_whitespace().skip_while(|&word| word != flag).nth(1);
        list.iter().flat_map(|list| list.split(',')).map(str::to_owned).collect()
    };
    (options.with, options.without) = (names_after("--with"), names_after("--without"));
    options
}

pub fn under(strategy: Recovery, mut options: Options) -> Options {
    options.recovery = strategy;
    options
}

pub fn compiled(dialect: impl Into<DialectRef>, text: &str, options: Options) -> Compilation {
    compile(dialect, Source::new("test", text), options)
}

pub fn error_codes(compilation: &Compilation) -> Vec<u16> {
    compilation.errors().map(|error| error.problem.code).collect()
}

/// What a program prints. It must have no errors, and reach its end.
pub fn output_of(compilation: &Compilation, input: &[u8]) -> String {
    let program = compilation.program().unwrap_or_else(|| panic!("{:#?}", compilation.diagnostics()));
    let (outcome, output) = program.run_on(input, &RunOptions::default());
    assert_eq!(outcome.halt, None);
    String::from_utf8_lossy(&output).into_owned()
}

/// Property tests try the same cases on every run. `PROPTEST_CASES` asks for more.
pub fn seeded(cases: u32) -> Config {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |given| given.parse().unwrap());
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1975),
        failure_persistence: None,
        max_shrink_iters: 200,
        ..Config::default()
    }
}

/// A random text from `rules` such as `sum -> <term> + <term>`, starting at `program`. Deep down, a name's first rule is taken.
pub fn expanded(rules: &str, seed: u64) -> String {
    fn expand(rules: &str, name: &str, depth: usize, rng: &mut fastrand::Rng) -> String {
        let choices: Vec<_> =
            rules.lines().filter_map(|line| line.strip_prefix(name)?.strip_prefix(" -> ")).collect();
        let mut pieces = choices[if depth > 5 { 0 } else { rng.usize(..choices.len()) }].split('<');
        let first = pieces.next().unwrap().to_owned();
        pieces.fold(first, |text, piece| match piece.split_once('>') {
            Some((name, rest)) if name.starts_with(char::is_alphabetic) => {
                text + &expand(rules, name, depth + 1, rng) + rest
            }
            _ => text + "<" + piece,
        })
    }
    expand(rules, "program", 0, &mut fastrand::Rng::with_seed(seed))
}
