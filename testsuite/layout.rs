//! The invariants of docs/architecture.md that can be read off the source.

use std::path::Path;

use crate::support::root;

/// The modules of `src`. Each may import only those before it.
#[rustfmt::skip]
const LAYERS: &[&str] = &[
    "limits", "examples", "manual", "render", "source", "diagnostic", "scan", "parse", "scope", "code", "vm", "kit",
    "recovery", "compile", "grammar", "config", "translate", "generate", "inspect", "compare", "external", "study",
    "grading", "report", "lab", "cli",
];

#[test]
fn imports_run_one_way() {
    for (path, text) in read_rust_files("src") {
        let module = path.split(['/', '.']).nth(1).unwrap();
        if ["lib", "main"].contains(&module) {
            continue;
        }
        let layer_index = LAYERS.iter().position(|&layer| layer == module).expect(&path);
        for imported in list_imports(&text) {
            assert!(LAYERS[..=layer_index].contains(&imported), "{path} imports {imported}");
        }
    }
}

#[test]
fn a_dialect_imports_only_the_kit_and_itself() {
    for (path, text) in read_rust_files("dialects") {
        let own = format!("crate::dialects::{}::", path.split('/').nth(1).unwrap());
        for imported in list_imports(&text.replace(&own, "self::")) {
            assert!(["kit", "limits"].contains(&imported), "{path} imports {imported}");
        }
    }
}

#[test]
fn the_rules_of_an_original_never_ask_for_the_profile() {
    for (path, text) in read_rust_files("dialects") {
        assert!(!text.contains("is_original()"), "{path} should name a quirk");
        assert!(
            !text.contains("is_modern()") || path.contains("/extensions/") || path.contains("/spellings/"),
            "{path} should name an extension"
        );
    }
}

/// In a dialect's directory, these files describe the language instead of parsing it.
const NON_RULE_FILES: &[&str] = &["mod.rs", "lexicon.rs", "writer.rs", "detection.rs"];

#[test]
fn a_dialects_rules_reach_its_extensions_only_through_the_hooks() {
    for (path, text) in read_rust_files("dialects") {
        let [_, _, file_name] = path.split('/').collect::<Vec<_>>()[..] else { continue };
        for line in list_code_lines(&text).filter(|_| !NON_RULE_FILES.contains(&file_name)) {
            let line = line.replace("extensions::hooks", "");
            let is_import = line.trim_start().starts_with("use ");
            for module in ["extensions", "spellings", "directives"] {
                assert!(
                    !line.contains(module) || !is_import && !line.contains(&format!("{module}::")),
                    "{path}: {line}"
                );
            }
        }
    }
}

/// The modules that may use the operating system. The others are portable to a browser.
const PLATFORM_PATHS: &[&str] = &[
    "src/main.rs",
    "src/external/",
    "src/grading/",
    "src/lab/server",
    "src/cli/",
    "src/vm/host.rs",
    "src/source/",
];

#[test]
fn only_the_outer_modules_use_the_operating_system_or_the_argument_parser() {
    const PLATFORM_NAMES: &[&str] = &[
        "std::fs",
        "std::process",
        "std::net",
        "std::env",
        "Instant",
        "SystemTime",
        "tokio",
        "hyper",
        "walkdir",
    ];
    for (path, text) in read_rust_files("src").into_iter().chain(read_rust_files("dialects")) {
        let is_platform_module = PLATFORM_PATHS.iter().any(|prefix| path.starts_with(prefix));
        for line in list_code_lines(&text) {
            assert!(
                is_platform_module || !PLATFORM_NAMES.iter().any(|name| line.contains(name)),
                "{path}: {line}"
            );
            assert!(path.starts_with("src/cli/") || !line.contains("clap"), "{path}: {line}");
            assert!(!line.contains("leak(") && !line.contains("mem::forget"), "{path}: {line}");
        }
    }
}

/// The lines that are not comments, up to the unit tests.
fn list_code_lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().take_while(|&line| line != "mod tests {").filter(|line| !line.trim_start().starts_with("//"))
}

/// The modules of the crate that a file names, in imports or in inline paths.
fn list_imports(text: &str) -> impl Iterator<Item = &str> {
    // An exported macro expands in its caller, so its `$crate` paths name the public API and are not imports.
    let lines = list_code_lines(text).filter(|line| !line.contains("$crate::"));
    let paths = lines.flat_map(|line| line.split("crate::").skip(1));
    let modules = paths.flat_map(|path| match path.strip_prefix('{') {
        Some(list) => list.trim_end_matches(['}', ';']).split(", ").collect(),
        None => vec![path.split([':', ';', ' ', ')']).next().unwrap()],
    });
    // The crate's macros are defined at its root.
    modules.filter(|name| !name.ends_with('!'))
}

/// Each path from the project's root, with the file's text.
fn read_rust_files(directory: &str) -> Vec<(String, String)> {
    let paths =
        walkdir::WalkDir::new(root().join(directory)).into_iter().map(|entry| entry.unwrap().into_path());
    let name = |path: &Path| path.strip_prefix(root()).unwrap().to_str().unwrap().replace('\\', "/");
    let sources = paths.filter(|path| path.extension().is_some_and(|found| found == "rs"));
    sources.map(|path| (name(&path), std::fs::read_to_string(&path).unwrap())).collect()
}
