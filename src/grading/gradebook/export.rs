//! Finds the students in a learning platform's export, and assigns each file to its owner.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::archive::{Container, Entry, Location};
use super::export_layout::{is_teacher_file, strip_wrappers};
use super::names::{self, UploadName};
use super::tasks::Task;
use crate::compile::{Language, has_dialect_extension};
use crate::limits::{EXPORT_BYTES, EXPORT_ENTRIES, SUBMISSION_BYTES};
use crate::source::has_extension;

pub struct Export {
    pub(super) container: Container,
    pub students: Vec<Student>,
    /// The top-level files that belong to no student.
    pub left_out: Vec<String>,
    pub warnings: Vec<String>,
}

#[derive(Default)]
pub struct Student {
    pub name: String,
    pub id: Option<String>,
    pub notes: Vec<String>,
    pub uploads: Vec<Upload>,
}

#[derive(Clone)]
pub struct Upload {
    /// Its path is the one that the student gave it.
    pub entry: Entry,
    /// The path in the export, for reports.
    pub display_path: String,
    pub upload_order: u64,
}

impl Export {
    /// Lists a directory or a zip without extracting it. `skipped` holds the teacher's own paths, which may be inside it.
    pub fn open(
        path: &Path,
        skipped: &[PathBuf],
        tasks: &[Task],
        dialects: &[Language],
    ) -> Result<Export, String> {
        let root = path.canonicalize().map_err(|error| error.to_string())?;
        let mut warnings = Vec::new();
        let (container, mut entries) = if root.is_file() {
            let (container, entries, name_encoding) = Container::open_zip(&root, EXPORT_ENTRIES)?;
            if name_encoding.is_code_page() {
                warnings.push(format!(
                    "the zip's entry names are not UTF-8, and were read as {}; if students' names are wrong, \
                     extract it and grade the directory",
                    name_encoding.name()
                ));
            }
            (container, entries)
        } else {
            Container::open_directory(&root, skipped)?
        };
        // A file above the per-student limit is never extracted, so it does not count.
        let bytes: u64 =
            entries.iter().map(|entry| entry.size).filter(|&size| size <= SUBMISSION_BYTES).sum();
        if root.is_file() && bytes > EXPORT_BYTES {
            return Err(format!("it decompresses to more than {} GiB", EXPORT_BYTES >> 30));
        }
        let left_out = strip_wrappers(&mut entries, root.is_file(), tasks);
        let mut export = Export { container, students: Vec::new(), left_out, warnings };
        export.assign_entries(entries, tasks, dialects);
        Ok(export)
    }

    fn assign_entries(&mut self, entries: Vec<Entry>, tasks: &[Task], dialects: &[Language]) {
        let is_from_platform = entries.iter().any(|entry| UploadName::parse(&entry.components[0]).is_some());
        let mut students = BTreeMap::<_, Student>::new();
        for entry in entries.iter().filter(|entry| !entry.components[0].starts_with('.')) {
            let root_name = entry.components[0].as_str();
            let path = Path::new(root_name);
            let is_submission = has_dialect_extension(path, dialects)
                || has_extension(path, "zip")
                || !is_from_platform && !is_teacher_file(root_name);
            let upload_name = match UploadName::parse(root_name) {
                Some(upload_name) => upload_name,
                None if entry.is_in_directory() => UploadName { student: root_name, ..UploadName::default() },
                None if is_submission => UploadName {
                    student: infer_owner(root_name, tasks),
                    file: root_name,
                    ..UploadName::default()
                },
                None => {
                    self.left_out.push(root_name.to_owned());
                    continue;
                }
            };
            let (name, id) = (names::normalize_nfc(upload_name.student), upload_name.id.map(str::to_owned));
            let student = students.entry((name.to_lowercase(), id.clone())).or_insert_with(|| Student {
                name,
                id,
                ..Student::default()
            });
            if upload_name.is_late && student.notes.is_empty() {
                student.notes.push("handed in late".to_owned());
            }
            student.uploads.extend(create_upload(entry, &upload_name));
        }
        self.students = students.into_values().collect();
    }

    /// Sorts the students, and appends the ID to each duplicate name.
    pub fn disambiguate_names(&mut self) {
        self.students.sort_by_cached_key(|student| {
            (names::split_words(&student.name), student.name.clone(), student.id.clone())
        });
        let groups = self.students.chunk_by_mut(|first, second| first.name == second.name);
        for duplicates in groups.filter(|group| group.len() > 1) {
            for (count, student) in (1..).zip(duplicates) {
                student.name =
                    format!("{} ({})", student.name, student.id.clone().unwrap_or(count.to_string()));
            }
        }
    }
}

fn create_upload(entry: &Entry, upload_name: &UploadName<'_>) -> Option<Upload> {
    let relative_path = match &entry.components[..] {
        _ if matches!(entry.location, Location::Directory) => return None,
        [root_name] => root_name.clone(),
        components => components[1..].join("/"),
    };
    let components = match upload_name.file {
        _ if entry.components.len() > 1 => entry.components[1..].to_vec(),
        "" | "." | ".." => entry.components.clone(),
        file => vec![file.to_owned()],
    };
    Some(Upload {
        entry: Entry { components, ..entry.clone() },
        display_path: names::normalize_nfc(&relative_path),
        upload_order: upload_name.upload_order,
    })
}

/// Returns the owner of a top-level file: `ada` for `ada.pas`, and for `ada_sum.pas` if `sum` is a task.
fn infer_owner<'a>(file: &'a str, tasks: &[Task]) -> &'a str {
    let stem = file.strip_suffix(".txt").filter(|rest| rest.ends_with(".pas")).unwrap_or(file);
    let stem = stem.rsplit_once('.').map_or(stem, |(stem, _)| stem);
    let stem = stem
        .split_once(" (")
        .filter(|(_, copy)| names::is_number(copy.trim_end_matches(')')))
        .map_or(stem, |(stem, _)| stem);
    let is_task =
        |rest: &str| tasks.iter().any(|task| names::get_match_key(&task.name) == names::get_match_key(rest));
    stem.match_indices(['_', '-', ' '])
        .find(|&(index, _)| index > 0 && is_task(&stem[index..]))
        .map_or(stem, |(index, _)| &stem[..index])
}
