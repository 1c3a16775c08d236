//! A uniform interface for listing and reading a directory or a zip.

use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use walkdir::WalkDir;
use zip::ZipArchive;

use crate::external::directory::is_macos_metadata;
use crate::source::Encoding;

pub enum Container {
    Directory,
    Zip(Mutex<ZipArchive<BufReader<File>>>),
}

#[derive(Clone)]
pub struct Entry {
    /// The path components. None is empty, `.` or `..`, so joining them to a directory cannot escape it.
    pub components: Vec<String>,
    pub size: u64,
    pub location: Location,
}

#[derive(Clone)]
pub enum Location {
    Directory,
    File(PathBuf),
    ZipIndex(usize),
    /// With the reason.
    Unreadable(String),
}

impl Entry {
    /// Whether the first path component is a directory.
    pub fn is_in_directory(&self) -> bool {
        self.components.len() > 1 || matches!(self.location, Location::Directory)
    }
}

impl Container {
    /// Lists everything under `root` except the `skipped` paths. All of these paths must be canonical.
    pub fn open_directory(root: &Path, skipped: &[PathBuf]) -> Result<(Container, Vec<Entry>), String> {
        root.read_dir().map_err(|error| error.to_string())?;
        let mut entries = Vec::new();
        walk_directory(root, root, skipped, &mut entries);
        Ok((Container::Directory, entries))
    }

    /// Reads only the zip's central directory. Also returns the guessed encoding of its entry names.
    pub fn open_zip(path: &Path, max_entries: usize) -> Result<(Container, Vec<Entry>, Encoding), String> {
        let file = File::open(path).map_err(|error| error.to_string())?;
        let mut zip =
            ZipArchive::new(BufReader::new(file)).map_err(|_| "it is not a zip, or is truncated")?;
        if zip.len() > max_entries {
            return Err(format!("it has {} entries, and the limit is {max_entries}", zip.len()));
        }
        let mut raw_entries = Vec::new();
        for index in 0..zip.len() {
            let file = zip.by_index_raw(index).map_err(|error| error.to_string())?;
            let location = match () {
                () if file.is_dir() => Location::Directory,
                () if file.is_symlink() => Location::Unreadable(NOT_A_REGULAR_FILE.to_owned()),
                () if file.encrypted() => Location::Unreadable("it needs a password".to_owned()),
                () => Location::ZipIndex(index),
            };
            raw_entries.push((file.name_raw().to_vec(), file.size(), location));
        }
        let legacy_names =
            raw_entries.iter().map(|(name, ..)| name.as_slice()).filter(|name| str::from_utf8(name).is_err());
        let code_page = Encoding::guess(&legacy_names.collect::<Vec<_>>().join(&b'\n'));
        let entry = |(name, size, location): (Vec<u8>, u64, Location)| {
            let name = String::from_utf8(name).unwrap_or_else(|error| code_page.decode(error.as_bytes()));
            Entry { components: split_path(&name), size, location }
        };
        let is_included = |entry: &Entry| {
            !entry.components.is_empty() && !entry.components.iter().any(|component| is_metadata(component))
        };
        let entries = raw_entries.into_iter().map(entry).filter(is_included).collect();
        Ok((Container::Zip(Mutex::new(zip)), entries, code_page))
    }

    /// Fails if the entry decompresses to more than its declared size.
    pub fn copy(&self, entry: &Entry, destination: &mut File) -> io::Result<()> {
        let mut copy = |reader: &mut dyn Read| {
            let size = io::copy(&mut reader.take(entry.size + 1), destination)?;
            if size > entry.size { Err(io::Error::other("it exceeds its declared size")) } else { Ok(()) }
        };
        match (&entry.location, self) {
            (Location::File(path), _) => copy(&mut File::open(path)?),
            (&Location::ZipIndex(index), Container::Zip(zip)) => {
                copy(&mut zip.lock().unwrap_or_else(PoisonError::into_inner).by_index(index)?)
            }
            (Location::Unreadable(reason), _) => Err(io::Error::other(reason.clone())),
            _ => Err(io::ErrorKind::IsADirectory.into()),
        }
    }
}

const NOT_A_REGULAR_FILE: &str = "it is a link or a device";

/// Follows only top-level symbolic links, which are the teacher's. A student's link could point to any file.
fn walk_directory(root: &Path, directory: &Path, skipped: &[PathBuf], entries: &mut Vec<Entry>) {
    let is_included = |item: &walkdir::DirEntry| {
        !is_metadata(&item.file_name().to_string_lossy()) && !skipped.iter().any(|path| path == item.path())
    };
    for item in WalkDir::new(directory).min_depth(1).sort_by_file_name().into_iter().filter_entry(is_included)
    {
        let path =
            item.as_ref().map_or_else(|error| error.path().unwrap_or(directory), walkdir::DirEntry::path);
        let components = split_path(&path.strip_prefix(root).unwrap_or(path).to_string_lossy());
        let is_top_level = path.parent() == Some(root);
        let metadata = match &item {
            Ok(_) if is_top_level => path.metadata(),
            Ok(_) => path.symlink_metadata(),
            Err(error) => Err(error.io_error().map_or(io::ErrorKind::Other, io::Error::kind).into()),
        };
        let (size, location) = match metadata {
            Ok(metadata) if metadata.is_dir() => (0, Location::Directory),
            Ok(metadata) if metadata.is_file() => (metadata.len(), Location::File(path.to_owned())),
            Ok(_) => (0, Location::Unreadable(NOT_A_REGULAR_FILE.to_owned())),
            Err(error) => (0, Location::Unreadable(error.to_string())),
        };
        if matches!(location, Location::Directory) && is_top_level && path.is_symlink() {
            walk_directory(root, path, skipped, entries);
        }
        entries.extend((!components.is_empty()).then_some(Entry { components, size, location }));
    }
}

fn split_path(name: &str) -> Vec<String> {
    // On Windows, a colon would name a drive.
    let sanitize =
        |component: &str| if cfg!(windows) { component.replace(':', "_") } else { component.to_owned() };
    name.split(['/', '\\']).filter(|component| !["", ".", ".."].contains(component)).map(sanitize).collect()
}

/// Whether `name` is metadata of an operating system, an editor or a version control system.
fn is_metadata(name: &str) -> bool {
    const METADATA_NAMES: [&str; 8] =
        [".DS_Store", "Thumbs.db", "desktop.ini", ".git", ".svn", ".idea", ".vscode", ".history"];
    is_macos_metadata(name) || METADATA_NAMES.contains(&name)
}
