//! Loads the tasks, with their cases and their `task.toml`. That is a stored format, so its keys must not change.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::names;
use crate::compile::Language;
use crate::compile::has_dialect_extension;
use crate::config::{ConfigFile, CourseConfig};
use crate::diagnostic::quote;
use crate::grading::test_runner::{self, Case, CaseResult, TestProgram};
use crate::source::has_extension;

const SETTINGS_FILE: &str = "task.toml";

pub struct Task {
    pub name: String,
    pub(super) key: String,
    pub directory: PathBuf,
    pub settings: Settings,
    pub(super) pattern: Option<glob::Pattern>,
    /// Each case's name and points, in order.
    pub weights: Vec<(String, f64)>,
    /// For a compiler task, the test programs. Otherwise a single entry with an empty path that holds all cases.
    pub(super) programs: Vec<TestProgram>,
}

/// The keys of `task.toml`.
#[rustfmt::skip]
const TASK_KEYS: &[&str] = &[
    "points", "weights", "file", "prompts", "exact", "words", "dialect", "classic", "with", "without", "short_circuit",
    "encoding", "machine", "max_steps", "time_limit", "stack", "line_limit", "line_width", "compiler", "build", "emits",
];

/// The contents of `task.toml`.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Settings {
    points: Option<f64>,
    weights: BTreeMap<String, f64>,
    file: Option<String>,
    pub prompts: bool,
    pub exact: bool,
    pub words: bool,
    /// The layer that overrides the command line.
    #[serde(flatten)]
    pub config: CourseConfig,
}

/// Loads `root` as one task if it contains cases, and otherwise each subdirectory. Also returns the subdirectories without
/// cases.
pub fn load_tasks(root: &Path, dialects: &[Language]) -> Result<(Vec<Task>, Vec<PathBuf>), String> {
    let unreadable = |error| format!("cannot read the directory {}: {error}", root.display());
    // A compiler runs in another directory, so it needs absolute paths.
    let absolute_root = root.canonicalize().map_err(unreadable)?;
    let children: Vec<_> =
        absolute_root.read_dir().map_err(unreadable)?.flatten().map(|entry| entry.path()).collect();
    let defaults = read_settings(&root.join(SETTINGS_FILE))?;
    let is_case = |path: &PathBuf| {
        has_extension(path, "out")
            || defaults.contains_key("compiler") && has_dialect_extension(path, dialects)
    };
    if children.iter().any(is_case) {
        return Ok((vec![Task::read(&absolute_root, defaults, dialects)?], Vec::new()));
    }
    let is_included = |name: &str| !name.starts_with('.') && name != "__MACOSX";
    let mut tasks = Vec::new();
    for directory in children.iter().filter(|path| path.is_dir() && is_included(&get_task_name(path))) {
        let settings =
            defaults.clone().into_iter().chain(read_settings(&directory.join(SETTINGS_FILE))?).collect();
        tasks.push(Task::read(directory, settings, dialects)?);
    }
    tasks.sort_by_cached_key(|task| (task.key.clone(), task.name.clone()));
    let (tasks, empty): (Vec<_>, Vec<_>) = tasks.into_iter().partition(|task| !task.weights.is_empty());
    Ok((tasks, empty.iter().map(|task| root.join(&task.name)).collect()))
}

/// Reads a `task.toml`, and validates it before merging, while errors still have line numbers.
fn read_settings(path: &Path) -> Result<toml::Table, String> {
    if !path.is_file() {
        return Ok(toml::Table::new());
    }
    let file = ConfigFile::open(path, TASK_KEYS)?;
    // Flattening discards the position of an error, so the layer is first checked by itself.
    file.parse::<CourseConfig>()?;
    file.parse::<Settings>()?;
    file.parse()
}

fn get_task_name(directory: &Path) -> String {
    names::normalize_nfc(&directory.file_name().unwrap_or_default().to_string_lossy())
}

impl Task {
    fn read(directory: &Path, table: toml::Table, dialects: &[Language]) -> Result<Task, String> {
        let name = get_task_name(directory);
        let fail = |reason: String| format!("the {SETTINGS_FILE} of {}: {reason}", quote(&name));
        let settings: Settings =
            table.try_into().map_err(|error: toml::de::Error| fail(error.message().to_owned()))?;
        let pattern = settings
            .file
            .as_deref()
            .map(glob::Pattern::new)
            .transpose()
            .map_err(|error| fail(format!("`file`: {}", error.msg)))?;
        let programs = match settings.config.compiler {
            Some(_) => test_runner::find_programs(directory, dialects),
            None => vec![TestProgram { path: PathBuf::new(), cases: test_runner::find_cases(directory) }],
        };
        let cases = programs.iter().flat_map(|program| &program.cases);
        let weights = compute_weights(cases.map(|case| case.name.replace('\\', "/")).collect(), &settings)
            .map_err(fail)?;
        if settings.config.build.is_some() && settings.config.compiler.is_none() {
            return Err(fail("`build` needs a `compiler`".to_owned()));
        }
        let key = Some(names::get_match_key(&name)).filter(|key| !key.is_empty()).unwrap_or(name.clone());
        Ok(Task { name, key, directory: directory.to_owned(), settings, pattern, weights, programs })
    }

    pub(super) fn cases(&self) -> Vec<Case> {
        self.programs.iter().flat_map(|program| program.cases.clone()).collect()
    }

    pub fn out_of(&self) -> f64 {
        self.weights.iter().map(|(_, weight)| weight).sum()
    }

    pub(super) fn score(&self, results: &[CaseResult]) -> f64 {
        results
            .iter()
            .zip(&self.weights)
            .filter(|(result, _)| result.is_passed())
            .fold(0.0, |sum, (_, (_, weight))| sum + weight)
    }

    /// The note for a student who has no file for this task.
    pub(super) fn describe_missing_file(&self) -> String {
        match (&self.pattern, &self.settings.config.compiler) {
            (Some(pattern), _) => format!("{}: no file matches {pattern}", self.name),
            (None, Some(_)) => format!("{}: there is no usable file", self.name),
            (None, None) => format!("{}: no program's file name matches this task", self.name),
        }
    }
}

fn compute_weights(
    cases: Vec<String>,
    Settings { points, weights, .. }: &Settings,
) -> Result<Vec<(String, f64)>, String> {
    const MAX_POINTS: f64 = 1e6;
    if let Some(unknown) = weights.keys().find(|name| !cases.contains(name)) {
        return Err(format!("there is a weight for {}, but no such case", quote(unknown)));
    }
    if let Some(invalid) = weights.values().chain(points).find(|weight| !(0.0..=MAX_POINTS).contains(*weight))
    {
        return Err(format!("points must be from 0 to {MAX_POINTS}, and not {invalid}"));
    }
    let weight = |case: &String| weights.get(case).copied().unwrap_or(1.0);
    let total: f64 = cases.iter().map(weight).sum();
    let scale = points.filter(|_| total > 0.0).map_or(1.0, |points| points / total);
    Ok(cases.iter().map(|case| (case.clone(), scale * weight(case))).collect())
}
