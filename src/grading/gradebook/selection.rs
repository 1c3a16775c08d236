//! Identifies a student's programs and compiler, and ranks the candidates for a task.

use std::cmp::Reverse;
use std::fs::File;
use std::io::Read;
use std::path::{Component, Path, PathBuf};

use super::names::{get_match_key, split_copy_number, split_words};
use super::task_matching::matches_pattern;
use super::tasks::Task;
use super::working_directory::SubmittedFile;
use crate::compile::Language;
use crate::compile::has_dialect_extension;
use crate::source::has_extension;

/// Extensions that are never programs, although a report may quote one.
const DOCUMENT_EXTENSIONS: [&str; 12] =
    ["pdf", "doc", "docx", "odt", "rtf", "htm", "html", "md", "tex", "xml", "in", "out"];

/// A program has a dialect's extension, or contains `begin` and `end`, or `compiles`.
pub fn is_program(file: &SubmittedFile, dialects: &[Language], compiles: impl Fn() -> bool) -> bool {
    const MAX_SAMPLE_BYTES: u64 = 1 << 20;
    if has_dialect_extension(&file.path, dialects) {
        return true;
    }
    let mut bytes = Vec::new();
    if !DOCUMENT_EXTENSIONS.iter().any(|extension| has_extension(&file.path, extension)) {
        _ = File::open(&file.path).and_then(|file| file.take(MAX_SAMPLE_BYTES).read_to_end(&mut bytes));
    }
    // UTF-16 text has zero bytes, but three in a row indicate a binary file.
    if bytes.is_empty() || bytes.windows(3).any(|window| window == [0; 3]) {
        return false;
    }
    bytes.retain(|&byte| byte != 0);
    let has_word = |word: &str| {
        bytes
            .split(|byte| !byte.is_ascii_alphanumeric())
            .any(|candidate| candidate.eq_ignore_ascii_case(word.as_bytes()))
    };
    has_word("begin") && has_word("end") && bytes.iter().any(|byte| b";(".contains(byte)) || compiles()
}

/// Returns the sort key of a candidate; the smallest is selected. The manual documents this order.
pub fn rank_candidate(file: &SubmittedFile, task: &Task, compiles: bool) -> impl Ord + use<> {
    let is_backup_word = |word: &String| ["old", "bak", "backup"].contains(&word.as_str());
    let is_backup = file.name().ends_with('~')
        || file
            .components
            .iter()
            .flat_map(|component| split_words(component))
            .any(|word| is_backup_word(&word));
    let is_named = get_match_key(file.name()).contains(&task.key);
    let is_revised =
        split_words(file.name()).iter().any(|word| ["final", "fixed", "new"].contains(&word.as_str()));
    let (original, copy) = split_copy_number(file.name());
    (
        is_backup,
        Reverse(file.upload_order),
        !is_named,
        !compiles,
        !is_revised,
        original.len(),
        Reverse(copy),
        file.components.len(),
        file.display_path.clone(),
    )
}

/// Returns the files that may be the compiler, each with the relative path that the task's commands use for it.
pub fn find_compiler_files<'p>(files: &'p [SubmittedFile], task: &Task) -> Vec<(&'p SubmittedFile, PathBuf)> {
    let commands = task.settings.config.compiler.iter().chain(&task.settings.config.build);
    let to_path = |word: &String| {
        Path::new(word).components().filter(|&component| component != Component::CurDir).collect::<PathBuf>()
    };
    let command_paths: Vec<_> = commands
        .flat_map(|command| command.words())
        .map(to_path)
        .filter(|path| path.file_name().is_some() && path.is_relative())
        .collect();
    let find_command_path = |file: &'p SubmittedFile| {
        let original = file.path.with_file_name(split_copy_number(file.name()).0);
        let by_command =
            command_paths.iter().find(|path| file.path.ends_with(path) || original.ends_with(path)).cloned();
        let path = match matches_pattern(file, task) {
            Some(is_match) => is_match.then(|| by_command.unwrap_or_else(|| file.name().into())),
            None => by_command,
        };
        Some((file, path?))
    };
    files.iter().filter_map(find_command_path).collect()
}
