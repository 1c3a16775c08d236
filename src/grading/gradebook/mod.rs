//! Grades a class: turns a learning platform's export into a gradebook with a row for each student.

mod archive;
mod evaluation;
mod export;
mod export_layout;
mod names;
mod roster;
mod selection;
mod task_matching;
mod tasks;
mod working_directory;

use std::sync::atomic::Ordering;

pub use export::Export;
use rayon::prelude::*;
pub use roster::merge_roster;
pub use tasks::{Task, load_tasks};

use self::evaluation::{
    compiles, evaluate_compiler, evaluate_program, explain_zero_score, fail_all_cases, format_file_list,
};
use self::export::Student;
use self::selection::is_program;
use self::task_matching::match_tasks;
use self::working_directory::WorkingDirectory;
use crate::compile::Language;
use crate::external::Verdict;
use crate::grading::test_runner::{CaseResult, TestRunner};

pub struct Gradebook<'a> {
    pub tasks: &'a [Task],
    pub rows: Vec<Row>,
}

pub struct Row {
    pub student: String,
    /// The ID from the platform or the roster.
    pub id: Option<String>,
    /// Missing submissions, skipped files, and which of several candidates was selected.
    pub notes: Vec<String>,
    /// One for each task.
    pub task_results: Vec<TaskResult>,
}

pub struct TaskResult {
    pub file: Option<String>,
    /// One for each case of the task.
    pub results: Vec<CaseResult>,
    pub score: f64,
}

impl Gradebook<'_> {
    pub fn out_of(&self) -> f64 {
        self.tasks.iter().map(Task::out_of).sum()
    }
}

impl Row {
    pub fn score(&self) -> f64 {
        self.task_results.iter().map(|task_result| task_result.score).sum()
    }
}

pub struct ClassGrader<'a> {
    pub tasks: &'a [Task],
    /// One for each task.
    pub runners: Vec<TestRunner<'a>>,
    pub dialects: &'a [Language],
}

impl<'a> ClassGrader<'a> {
    /// Grades the students in parallel, and calls `progress` after each. Returns `None` if interrupted.
    pub fn grade(&self, export: &Export, progress: impl Fn() + Sync) -> Option<Gradebook<'a>> {
        let is_interrupted =
            || self.runners.iter().any(|runner| runner.options.interrupt.load(Ordering::Relaxed));
        let rows = export.students.par_iter().map(|student| {
            let row = self.grade_student(export, student);
            progress();
            (!is_interrupted()).then_some(row)
        });
        Some(Gradebook { tasks: self.tasks, rows: rows.collect::<Option<_>>()? })
    }

    fn grade_student(&self, export: &Export, student: &Student) -> Row {
        let submission = WorkingDirectory::extract(export, student);
        let mut notes: Vec<_> = student.notes.iter().cloned().chain(submission.list_errors()).collect();
        let has_programs = self.runners.iter().any(|runner| runner.student.is_none());
        let is_valid = |file| self.runners.iter().any(|runner| compiles(runner, file));
        let files = submission.files.iter().filter(|_| has_programs);
        let programs: Vec<_> =
            files.filter(|&file| is_program(file, self.dialects, || is_valid(file))).collect();

        let mut task_results = Vec::new();
        for (index, (task, runner)) in self.tasks.iter().zip(&self.runners).enumerate() {
            let evaluation = match runner.student {
                _ if student.uploads.is_empty() => Err("nothing was handed in".to_owned()),
                Some(compiler) => evaluate_compiler(task, runner, compiler, &submission, &mut notes),
                None if programs.is_empty() => {
                    let list = format_file_list(submission.files.iter());
                    Err(format!("no program was found{}{list}", if list.is_empty() { "" } else { " in " }))
                }
                None => {
                    let mut candidates = programs.clone();
                    candidates.retain(|file| match_tasks(file, self.tasks).contains(&index));
                    evaluate_program(task, runner, candidates, &mut notes)
                }
            };
            let (file, mut results) = evaluation.unwrap_or_else(|reason| {
                let results = fail_all_cases(task, Verdict::Missing, &reason);
                notes.extend((!notes.contains(&reason)).then_some(reason));
                (None, results)
            });
            results.iter_mut().for_each(|result| result.detail = submission.strip_path(&result.detail));
            notes.extend(explain_zero_score(task, &results));
            task_results.push(TaskResult { file, score: task.score(&results), results });
        }
        let unmatched = programs.iter().copied().filter(|file| match_tasks(file, self.tasks).is_empty());
        if unmatched.clone().next().is_some() && task_results.iter().any(|result| result.file.is_none()) {
            notes.push(format!("no task matches {}", format_file_list(unmatched)));
        }
        Row { student: student.name.clone(), id: student.id.clone(), notes, task_results }
    }
}
