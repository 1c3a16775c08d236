//! Extracts a student's files, including nested zips, into a temporary directory. Nothing is written elsewhere.

use std::cmp::Reverse;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::archive::{Container, Entry, Location};
use super::export::{Export, Student, Upload};
use crate::external::directory::{create_private_directory, strip_directory};
use crate::limits::{SUBMISSION_BYTES, SUBMISSION_FILES, ZIP_NESTING};
use crate::source::has_extension;

const UNSUPPORTED_ARCHIVES: [&str; 7] = ["rar", "7z", "tar", "gz", "tgz", "xz", "bz2"];

#[derive(Default)]
pub struct WorkingDirectory {
    directory: Option<TempDir>,
    pub files: Vec<SubmittedFile>,
    /// The share of the per-student limits that is used up.
    byte_count: u64,
    file_count: usize,
    errors: Vec<String>,
}

/// One extracted file.
pub struct SubmittedFile {
    /// The path in the export, for reports.
    pub display_path: String,
    /// The components of the path that the student gave it, including enclosing zips.
    pub components: Vec<String>,
    /// Later uploads have higher numbers.
    pub upload_order: u64,
    pub path: PathBuf,
}

impl WorkingDirectory {
    pub fn extract(export: &Export, student: &Student) -> WorkingDirectory {
        let mut extracted = WorkingDirectory::default();
        match create_private_directory() {
            Ok(directory) => {
                let uploads = student.uploads.clone();
                extracted.extract_uploads(&export.container, uploads, directory.path(), &[], 0);
                extracted.directory = Some(directory);
            }
            Err(error) => extracted.errors.push(format!("cannot create a temporary directory: {error}")),
        }
        extracted.files.sort_by(|first, second| first.display_path.cmp(&second.display_path));
        extracted
    }

    /// Returns a note for each of the first extraction errors.
    pub fn list_errors(&self) -> impl Iterator<Item = String> {
        const MAX_NOTES: usize = 5;
        let omitted = self.errors.len().saturating_sub(MAX_NOTES);
        let notes = self.errors.iter().take(MAX_NOTES).map(|error| self.strip_path(error));
        notes.chain((omitted > 0).then(|| format!("left out {omitted} more")))
    }

    /// `prefix` is the path to `container`, which is nested in `depth` zips.
    fn extract_uploads(
        &mut self,
        container: &Container,
        mut uploads: Vec<Upload>,
        directory: &Path,
        prefix: &[String],
        depth: usize,
    ) {
        // The latest upload keeps its name, and a large file cannot use up the quota before a program.
        uploads
            .sort_by_key(|upload| (Reverse(upload.upload_order), is_zip(&upload.entry), upload.entry.size));
        for Upload { entry, display_path, upload_order } in uploads {
            let components = [prefix, &entry.components].concat();
            let result = self.copy_entry(container, &entry, directory).map_err(|error| error.to_string());
            let result = result.and_then(|path| {
                let display_path = display_path.clone();
                self.add_file(SubmittedFile { display_path, components, upload_order, path }, depth)
            });
            self.errors.extend(result.err().map(|reason| format!("left out {display_path}: {reason}")));
        }
    }

    fn copy_entry(&mut self, container: &Container, entry: &Entry, directory: &Path) -> io::Result<PathBuf> {
        let limit_error = |limit| Err(io::Error::other(format!("a student's files are limited to {limit}")));
        if self.file_count == SUBMISSION_FILES {
            return limit_error(SUBMISSION_FILES.to_string());
        }
        self.file_count += 1;
        if entry.size > SUBMISSION_BYTES - self.byte_count {
            return limit_error(format!("{} MiB", SUBMISSION_BYTES >> 20));
        }
        self.byte_count += entry.size;
        let relative_path: PathBuf = entry.components.iter().collect();
        let mut path = directory.join(&relative_path);
        if path.exists() {
            path =
                directory.join(format!("earlier-{}", SUBMISSION_FILES - self.file_count)).join(relative_path);
        }
        fs::create_dir_all(path.parent().unwrap_or(directory))?;
        let mut options = File::options();
        // Learning platforms drop the execute permission of scripts.
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o700);
        container.copy(entry, &mut options.write(true).create_new(true).open(&path)?).map(|()| path)
    }

    fn add_file(&mut self, file: SubmittedFile, depth: usize) -> Result<(), String> {
        if has_extension(&file.path, "zip") {
            return self.extract_zip(&file, depth + 1);
        }
        if UNSUPPORTED_ARCHIVES.iter().any(|extension| has_extension(&file.path, extension)) {
            self.errors
                .push(format!("cannot extract {}: only zip archives are supported", file.display_path));
        }
        self.files.push(file);
        Ok(())
    }

    fn extract_zip(&mut self, zip: &SubmittedFile, depth: usize) -> Result<(), String> {
        if depth > ZIP_NESTING {
            return Err(format!("zips may be nested only {ZIP_NESTING} deep"));
        }
        let (container, entries, _) = Container::open_zip(&zip.path, SUBMISSION_FILES - self.file_count)?;
        if entries.is_empty() {
            return Err("it is empty".to_owned());
        }
        let files = entries.into_iter().filter(|entry| !matches!(entry.location, Location::Directory));
        let uploads = files.map(|entry| Upload {
            display_path: format!("{}/{}", zip.display_path, entry.components.join("/")),
            upload_order: zip.upload_order,
            entry,
        });
        let directory = zip.path.with_added_extension("d");
        self.extract_uploads(&container, uploads.collect(), &directory, &zip.components, depth);
        Ok(())
    }

    pub fn strip_path(&self, text: &str) -> String {
        self.directory.as_ref().map_or(text.to_owned(), |directory| strip_directory(text, directory))
    }

    /// Returns the deepest directory that contains all files.
    pub fn find_common_directory(&self) -> PathBuf {
        let mut ancestors = self.files.iter().take(1).flat_map(|first| first.path.ancestors().skip(1));
        ancestors
            .find(|directory| self.files.iter().all(|file| file.path.starts_with(directory)))
            .map(Path::to_owned)
            .unwrap_or_default()
    }
}

impl SubmittedFile {
    pub fn name(&self) -> &str {
        self.components.last().map_or("", String::as_str)
    }

    /// Copies this file to `command_path`, undoing a platform's renaming, and returns the directory that the path is
    /// relative to.
    pub fn copy_to(&self, command_path: &Path) -> PathBuf {
        let directory = self.path.ancestors().nth(command_path.components().count()).unwrap_or(&self.path);
        // If this fails, the command reports the missing file.
        if directory.join(command_path) != self.path {
            _ = fs::copy(&self.path, directory.join(command_path));
        }
        directory.to_owned()
    }
}

fn is_zip(entry: &Entry) -> bool {
    entry.components.last().is_some_and(|name| has_extension(Path::new(name), "zip"))
}
