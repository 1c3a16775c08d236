//! Discovers programs and their test cases in directories.

use std::path::{Path, PathBuf};

use crate::compile::Language;
use crate::compile::has_dialect_extension;
use crate::external::directory::list_files;
use crate::source::has_extension;

/// One program with the cases that it must pass.
pub struct TestProgram {
    pub path: PathBuf,
    pub cases: Vec<Case>,
}

#[derive(Clone)]
pub struct Case {
    pub name: String,
    /// The expected output, which is optional in a compiler test.
    pub(super) expected: Option<PathBuf>,
    pub(super) input: Option<PathBuf>,
}

/// Finds each program under `root` that has a sibling `.out` file.
pub fn find_programs_with_output(root: &Path, dialects: &[Language]) -> Vec<TestProgram> {
    let mut programs = find_programs(root, dialects);
    programs.retain(|program| program.cases[0].expected.is_some());
    programs
}

/// Finds each program under `root`, with its sibling `.in` and `.out` files if they exist.
pub fn find_programs(root: &Path, dialects: &[Language]) -> Vec<TestProgram> {
    let create_test = |path: PathBuf| TestProgram {
        cases: vec![Case { expected: find_sibling(&path, "out"), ..Case::new(&path, root) }],
        path,
    };
    list_files(root).filter(|path| has_dialect_extension(path, dialects)).map(create_test).collect()
}

/// Finds each program under `root`, and pairs it with all cases under `cases`.
pub fn find_programs_with_shared_cases(root: &Path, cases: &Path, dialects: &[Language]) -> Vec<TestProgram> {
    let cases = find_cases(cases);
    let programs = list_files(root).filter(|path| has_dialect_extension(path, dialects) && !cases.is_empty());
    programs.map(|path| TestProgram { path, cases: cases.clone() }).collect()
}

/// Finds a case for each `.out` file.
pub fn find_cases(root: &Path) -> Vec<Case> {
    list_files(root).filter(|path| has_extension(path, "out")).map(|path| Case::new(&path, root)).collect()
}

/// Finds the files under `root` that are skipped although they may be meant as programs.
///
/// With shared cases, that is any file of unknown type. Otherwise it is one with a sibling `.out` file.
pub fn find_unrecognized_files(root: &Path, has_shared_cases: bool, dialects: &[Language]) -> Vec<PathBuf> {
    let is_hidden = |path: &Path| {
        path.strip_prefix(root)
            .is_ok_and(|relative| relative.iter().any(|part| part.as_encoded_bytes().starts_with(b".")))
    };
    let is_known = |path: &Path| {
        has_dialect_extension(path, dialects) || has_extension(path, "in") || has_extension(path, "out")
    };
    let lacks_program =
        |path: &Path| dialects.iter().all(|dialect| find_sibling(path, dialect.extension()).is_none());
    let is_candidate =
        |path: &Path| has_shared_cases || find_sibling(path, "out").is_some() && lacks_program(path);
    list_files(root).filter(|path| !is_known(path) && !is_hidden(path) && is_candidate(path)).collect()
}

/// Finds the `.in` files under `cases` that have no `.out` file.
pub fn find_unpaired_inputs(cases: &Path) -> Vec<PathBuf> {
    list_files(cases)
        .filter(|path| has_extension(path, "in") && find_sibling(path, "out").is_none())
        .collect()
}

fn find_sibling(path: &Path, extension: &str) -> Option<PathBuf> {
    [extension.to_owned(), extension.to_uppercase()]
        .into_iter()
        .map(|spelling| path.with_extension(spelling))
        .find(|path| path.exists())
}

impl Case {
    fn new(path: &Path, root: &Path) -> Case {
        let relative = path.strip_prefix(root).ok().filter(|relative| relative != &Path::new(""));
        let name = relative.unwrap_or(path).with_extension("").display().to_string();
        Case { name, expected: Some(path.to_owned()), input: find_sibling(path, "in") }
    }
}
