//! Matches submitted files to tasks.

use std::path::Path;

use super::names::{get_match_key, split_copy_number, split_words};
use super::tasks::Task;
use super::working_directory::SubmittedFile;

/// Returns the indices of the tasks that `file` is submitted for.
pub fn match_tasks(file: &SubmittedFile, tasks: &[Task]) -> Vec<usize> {
    let named = match_path(file, tasks);
    let is_match = |&index: &usize| {
        matches_pattern(file, &tasks[index]).unwrap_or(tasks.len() == 1 || named.contains(&index))
    };
    (0..tasks.len()).filter(is_match).collect()
}

/// Whether `file` matches the task's `file` pattern, or `None` if the task has no pattern.
pub fn matches_pattern(file: &SubmittedFile, task: &Task) -> Option<bool> {
    let options = glob::MatchOptions { case_sensitive: false, ..Default::default() };
    let pattern = task.pattern.as_ref()?;
    let suffixes = (0..file.components.len()).map(|first| file.components[first..].join("/"));
    Some(suffixes.chain([split_copy_number(file.name()).0]).any(|name| pattern.matches_with(&name, options)))
}

/// Returns the tasks named in the file name, or else in the nearest enclosing directory name.
fn match_path(file: &SubmittedFile, tasks: &[Task]) -> Vec<usize> {
    let stem = |name: &str| Path::new(name).file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let find_exact_match = |name: &String| tasks.iter().position(|task| task.key == get_match_key(name));
    // A copy number is not a task number, unless the exact task name includes it.
    let stems = [stem(file.name()), stem(&split_copy_number(file.name()).0)];
    if let Some(task) = stems.iter().find_map(find_exact_match) {
        return vec![task];
    }
    let directories = || file.components.iter().rev().skip(1);
    let names = stems.iter().rev().chain(directories());
    let named = names.map(|name| match_name(name, tasks)).find(|named| !named.is_empty()).unwrap_or_default();
    // A number in a file name is weak evidence: `2/project1.lpr` is for task 2.
    let is_numeric_match = named.iter().all(|&task| !tasks[task].key.contains(char::is_alphabetic));
    directories().find_map(find_exact_match).filter(|_| is_numeric_match).map_or(named, |task| vec![task])
}

/// Returns the tasks that best match `name`: `lab_b` matches `b` and not `a`, `sumsq` does not match `sum`, and `hw2_1`
/// matches `1` and not `2`.
fn match_name(name: &str, tasks: &[Task]) -> Vec<usize> {
    let (name_key, name_words) = (get_match_key(name), split_words(name));
    let matches_whole_words = |task: &Task| {
        (0..name_words.len())
            .any(|first| (first..name_words.len()).any(|last| name_words[first..=last].concat() == task.key))
    };
    let mut matches: Vec<_> = (0..).zip(tasks).filter(|(_, task)| name_key.contains(&task.key)).collect();
    if matches.iter().any(|(_, task)| matches_whole_words(task)) {
        matches.retain(|(_, task)| matches_whole_words(task));
    }
    let is_superseded = |task: &Task, other: &Task| match task.key.contains(char::is_alphabetic) {
        true => other.key.contains(&task.key),
        false => {
            other.key.contains(char::is_alphabetic) || name_key.rfind(&other.key) > name_key.rfind(&task.key)
        }
    };
    let best = matches.iter().filter(|(_, task)| {
        !matches.iter().any(|(_, other)| other.key != task.key && is_superseded(task, other))
    });
    best.map(|&(index, _)| index).collect()
}
