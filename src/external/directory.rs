//! Listing directories, and creating temporary ones.

use std::io;
use std::path::{Path, PathBuf};

use tempfile::TempDir;
use walkdir::{DirEntry, WalkDir};

/// Lists the files under `root` recursively, sorted by name. An unreadable directory is listed too, and fails when opened.
pub fn list_files(root: &Path) -> impl Iterator<Item = PathBuf> {
    let is_included =
        |entry: &DirEntry| entry.depth() == 0 || !is_macos_metadata(&entry.file_name().to_string_lossy());
    WalkDir::new(root).sort_by_file_name().into_iter().filter_entry(is_included).filter_map(|entry| {
        match entry {
            Ok(entry) => (!entry.path().is_dir()).then(|| entry.into_path()),
            Err(error) => error.path().map(Path::to_path_buf),
        }
    })
}

/// Removes the path of `directory` from `text`. A temporary directory's name would make reports nondeterministic.
pub fn strip_directory(text: &str, directory: &TempDir) -> String {
    text.replace(&*directory.path().join("").to_string_lossy(), "")
}

/// An archive created on macOS has a `._` file for each real file, beside it or under `__MACOSX`.
pub fn is_macos_metadata(file_name: &str) -> bool {
    file_name.starts_with("._") || file_name == "__MACOSX"
}

/// Creates a directory with a random name that only the user can access. It is deleted on drop.
pub fn create_private_directory() -> io::Result<TempDir> {
    let mut builder = tempfile::Builder::new();
    // The default mode is 0o777 less the umask. On Windows the temporary directory is per user.
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
    builder.prefix("wirthlab-").tempdir()
}
