//! The repairs as a unified diff, which `patch -p0` and `git apply -p0` can apply to the file as it is saved.

use std::io::Write;
use std::path::{Component, Path, PathBuf};

use similar::udiff::UnifiedHunkHeader;
use similar::{Algorithm, capture_diff_slices, group_diff_ops};

use crate::compile::Compilation;

pub struct Patch {
    /// The diff to read.
    pub text: String,
    /// The diff to apply. Its lines have the file's own bytes.
    pub bytes: Vec<u8>,
    /// Why it cannot be applied, if so.
    pub obstacle: Option<&'static str>,
}

pub fn patch(compilation: &Compilation) -> Option<Patch> {
    let (source, repaired) = (compilation.source(), compilation.repaired_source()?);
    let path = below_working_directory(Path::new(source.name()));
    let name = header_name(&path.as_deref().map_or(source.name().into(), Path::to_string_lossy));
    let text = unified_diff(&name, source.text().as_bytes(), repaired.as_bytes());
    let saved = source.encode_edited(source.text()).zip(source.encode_edited(&repaired));
    let obstacle = match () {
        () if source.name() == "-" => Some("the program came from standard input"),
        () if saved.is_none() => {
            Some("its lines cannot be given in the file's own bytes; save the file as UTF-8")
        }
        () if name.contains(char::REPLACEMENT_CHARACTER) => Some("the file's name is not UTF-8"),
        () if path.is_none() => {
            Some("the file is outside the working directory; run this in a folder above it")
        }
        () => None,
    };
    let bytes = saved.map_or_else(|| text.clone(), |(old, new)| unified_diff(&name, &old, &new));
    Some(Patch { text: String::from_utf8_lossy(&text).into_owned(), bytes, obstacle })
}

/// Both tools refuse a path that starts at the root or has `..` in it, and git also one with `.`.
fn below_working_directory(path: &Path) -> Option<PathBuf> {
    let parts = path.components().filter(|&part| part != Component::CurDir);
    if parts.clone().all(|part| matches!(part, Component::Normal(_))) {
        return Some(parts.collect());
    }
    let (whole, here) = (path.canonicalize().ok()?, Path::new(".").canonicalize().ok()?);
    whole.strip_prefix(here).ok().map(Path::to_path_buf)
}

/// A tab ends a name with a blank in it, and one with stranger characters is quoted as in C.
fn header_name(name: &str) -> String {
    let name = name.replace(std::path::MAIN_SEPARATOR, "/");
    if name.contains(|c: char| c.is_control() || c == '"' || c == '\\') || name.trim() != name {
        let escape = |byte: u8| {
            if byte.is_ascii_alphanumeric() { char::from(byte).into() } else { format!("\\{byte:03o}") }
        };
        return format!("\"{}\"", name.bytes().map(escape).collect::<String>());
    }
    if name.contains(' ') { name + "\t" } else { name }
}

/// To both tools only LF ends a line, so a CR is a part of its line like any other byte.
fn unified_diff(name: &str, old: &[u8], new: &[u8]) -> Vec<u8> {
    const CONTEXT: usize = 3;
    let [old, new] = [old, new].map(|bytes| bytes.split_inclusive(|&byte| byte == b'\n').collect::<Vec<_>>());
    let mut diff = format!("--- {name}\n+++ {name}\n").into_bytes();
    for hunk in group_diff_ops(capture_diff_slices(Algorithm::Myers, &old, &new), CONTEXT) {
        _ = writeln!(diff, "{}", UnifiedHunkHeader::new(&hunk));
        for change in hunk.iter().flat_map(|operation| operation.iter_changes(&old, &new)) {
            _ = write!(diff, "{}", change.tag());
            diff.extend(change.value());
            if !diff.ends_with(b"\n") {
                diff.extend(b"\n\\ No newline at end of file\n");
            }
        }
    }
    diff
}
