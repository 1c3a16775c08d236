//! Writing HTML reports without losing the files that they replace.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use super::{CliError, console};
use crate::render::text::sanitize_line;
use crate::source::has_extension;

/// Writes `page` to `path`. An existing file is kept as a backup, unless it is an unedited page of wirthlab's.
///
/// `inputs` are the files and directories that the command reads, which `path` must not replace.
pub fn write_page<'a>(
    path: &Path,
    page: &str,
    inputs: impl IntoIterator<Item = &'a PathBuf>,
) -> Result<(), CliError> {
    let content = page.to_owned() + &format_trailer(page.as_bytes());
    // A device or a FIFO, such as /dev/stdout, has no content to lose.
    if path.exists() && !path.is_file() || path.is_symlink() && !path.exists() {
        return fs::write(path, content).map_err(CliError::file("write", path));
    }
    if !path.exists() {
        let file = write_temporary_sibling(path, &content, None);
        let created = file.and_then(|file| Ok(file.persist_noclobber(path)?));
        return created.map(drop).map_err(CliError::file("write", path));
    }
    // A symbolic link stays, and its target is replaced.
    let target = path.canonicalize().map_err(CliError::file("write", path))?;
    let old_content = fs::read(&target).map_err(CliError::file("read", path))?;
    let is_disposable = old_content.is_empty() || is_unedited_page(&old_content);
    // A report may be stored in an input directory, as with `study . --html report.html`.
    let is_report = is_unedited_page(&old_content)
        || ["html", "htm"].iter().any(|extension| has_extension(&target, extension));
    let mut inputs = inputs.into_iter().flat_map(|input| input.canonicalize());
    if inputs.any(|input| target == input || target.starts_with(input) && !is_report) {
        return Err(CliError::Usage(format!(
            "cannot write a page to {}: it is an input file",
            path.display()
        )));
    }
    let target = if path.is_symlink() { &target } else { path };
    if let Some(backup) =
        replace_file(target, &content, !is_disposable).map_err(CliError::file("write", path))?
    {
        let [path, backup] = [path, &backup].map(|path| sanitize_line(&path.to_string_lossy()).to_string());
        console::print_stderr(format!("note: kept the previous {path} as {backup}\n"));
    }
    Ok(())
}

/// Returns the canonical paths of the backups that [`write_page`] has made of `path`.
pub fn list_backups(path: &Path) -> Vec<PathBuf> {
    let Ok(page) = path.canonicalize() else { return Vec::new() };
    let siblings =
        page.parent().and_then(|directory| directory.read_dir().ok()).into_iter().flatten().flatten();
    let is_backup =
        |file: &PathBuf| has_extension(file, "bak") && file.with_extension("").with_extension("") == page;
    siblings.map(|entry| entry.path()).filter(is_backup).collect()
}

/// The last line of each page. Its checksum covers all that precedes it.
fn format_trailer(page: &[u8]) -> String {
    format!("\n<!-- wirthlab crc32 {:08x} -->\n", crc32fast::hash(page))
}

fn is_unedited_page(content: &[u8]) -> bool {
    let (page, trailer) = content.split_at(content.len().saturating_sub(format_trailer(b"").len()));
    trailer == format_trailer(page).as_bytes()
}

/// Returns the path of the backup. The old file is not touched until the new one is complete.
fn replace_file(path: &Path, content: &str, needs_backup: bool) -> io::Result<Option<PathBuf>> {
    // A rename alone would also replace a read-only file.
    let permissions = File::options().write(true).open(path)?.metadata()?.permissions();
    let new_file = write_temporary_sibling(path, content, Some(permissions))?;
    let backup = needs_backup.then(|| move_to_backup(path)).transpose()?;
    if let Err(failure) = new_file.persist(path) {
        backup.iter().for_each(|backup| _ = fs::rename(backup, path));
        return Err(failure.error);
    }
    Ok(backup)
}

fn write_temporary_sibling(
    path: &Path,
    content: &str,
    permissions: Option<fs::Permissions>,
) -> io::Result<tempfile::NamedTempFile> {
    // `File::create_new` gives the permissions of an ordinary new file, and errors without the temporary name.
    let directory = path.parent().unwrap_or(path);
    let mut file =
        tempfile::Builder::new().prefix(".wirthlab-").make_in(directory, |path| File::create_new(path))?;
    permissions.map_or(Ok(()), |permissions| file.as_file().set_permissions(permissions))?;
    file.as_file_mut().write_all(content.as_bytes())?;
    Ok(file)
}

/// Renames `path` to the first of `PATH.1.bak`, `PATH.2.bak` and so on that does not exist.
fn move_to_backup(path: &Path) -> io::Result<PathBuf> {
    let mut number = 0_u64;
    loop {
        number += 1;
        let backup = path.with_added_extension(format!("{number}.bak"));
        // Creating the file reserves its name atomically.
        match File::create_new(&backup) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => continue,
            reserved => drop(reserved?),
        }
        fs::rename(path, &backup).inspect_err(|_| _ = fs::remove_file(&backup))?;
        return Ok(backup);
    }
}
