//! Strips the directories that wrap an export's students, and recognises the teacher's files.

use std::collections::BTreeSet;
use std::path::Path;

use super::archive::{Entry, Location};
use super::names::{self, UploadName};
use super::tasks::Task;
use crate::source::has_extension;

/// Strips leading components until each path starts with a student's directory or file. Returns the files outside them.
pub fn strip_wrappers(entries: &mut Vec<Entry>, is_zip: bool, tasks: &[Task]) -> Vec<String> {
    strip_groups(entries);
    let mut left_out = Vec::new();
    while is_wrapped(entries, is_zip, tasks) {
        left_out.extend(
            entries.extract_if(.., |entry| !entry.is_in_directory()).map(|entry| entry.components.concat()),
        );
        entries.retain(|entry| entry.components.len() > 1);
        entries.iter_mut().for_each(|entry| _ = entry.components.remove(0));
    }
    left_out
}

/// Strips Moodle's group directories, which belong to no student.
fn strip_groups(entries: &mut Vec<Entry>) {
    let mut groups = BTreeSet::new();
    for entry in entries.iter_mut() {
        let is_student = |name: &String| UploadName::parse_moodle(name).is_some();
        let depth = entry.components.iter().position(is_student).unwrap_or(0);
        groups.extend((1..=depth).map(|length| entry.components[..length].to_vec()));
        entry.components.drain(..depth);
    }
    entries.retain(|entry| !groups.contains(&entry.components));
    for Entry { components, .. } in entries.iter_mut() {
        let depth = (1..components.len()).take_while(|&end| groups.contains(&components[..end])).count();
        components.drain(..depth);
    }
}

/// Whether all submissions are in one directory that is not a student's, as when the class directory itself was zipped.
fn is_wrapped(entries: &[Entry], is_zip: bool, tasks: &[Task]) -> bool {
    let submissions =
        || entries.iter().filter(|entry| entry.is_in_directory() || !is_teacher_file(&entry.components[0]));
    let Some(top) = submissions().next().map(|first| &first.components[0]) else { return false };
    let children: BTreeSet<_> = submissions().filter_map(|entry| entry.components.get(1)).collect();
    let has_only_directories = submissions()
        .all(|entry| entry.components.len() > 2 || matches!(entry.location, Location::Directory));
    let is_task = |name: &&String| {
        tasks.iter().any(|task| names::get_match_key(name).trim_end_matches("pas") == task.key)
    };
    let contains_students = children.iter().any(|child| UploadName::parse(child).is_some())
        || children.len() > 1 && (is_zip || has_only_directories) && !children.iter().any(is_task);
    submissions().all(|entry| entry.is_in_directory() && entry.components[0] == *top)
        && UploadName::parse(top).is_none()
        && contains_students
}

/// Whether `file` is a class list or an instruction sheet, which may be stored among the submissions.
pub fn is_teacher_file(file: &str) -> bool {
    let has_list_extension = ["csv", "tsv", "xlsx", "ods", "toml", "html", "xml", "json", "md"]
        .iter()
        .any(|extension| has_extension(Path::new(file), extension));
    has_list_extension || file.starts_with('.') || file.to_lowercase().starts_with("readme")
}
