//! The example programs, which are built into the binary.

use include_dir::{Dir, include_dir};

static EXAMPLES: Dir<'static> = include_dir!("$CARGO_MANIFEST_DIR/examples");

/// The path and the text of each file, by path.
pub fn all() -> Vec<(&'static str, &'static str)> {
    let (mut files, mut folders) = (Vec::new(), vec![&EXAMPLES]);
    while let Some(folder) = folders.pop() {
        files.extend(folder.files().filter_map(|file| file.path().to_str().zip(file.contents_utf8())));
        folders.extend(folder.dirs());
    }
    files.sort_unstable();
    files
}
