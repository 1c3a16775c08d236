//! The command `grade`.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::arguments::{Grade, TestFormat};
use super::pages::{list_backups, write_page};
use super::testing::{report_interruption, report_skipped, run_in_parallel};
use super::{CliError, CommandResult, Context, Exit, console, signals};
use crate::compile::Language;
use crate::config::CourseConfig;
use crate::diagnostic::quote;
use crate::external::StudentCompiler;
use crate::external::Verdict;
use crate::grading::gradebook::{ClassGrader, Export, Gradebook, Task, load_tasks, merge_roster};
use crate::grading::report::{gradebook as gradebook_report, gradebook_pages};
use crate::grading::test_runner::{self, Strictness, TestRunner};
use crate::render::text::sanitize_line;
use crate::source::Source;
use crate::vm::RunOptions;

/// How one task is graded: the command line's flags, overridden by its `task.toml`.
struct TaskSetup {
    context: Context,
    strictness: Strictness,
    compiler: Option<StudentCompiler>,
}

impl Context {
    pub(super) fn grade(&self, arguments: &Grade) -> CommandResult {
        let tasks = self.find_tasks(&arguments.tasks)?;
        let resolve = |task: &Task| {
            self.resolve_task(task).map_err(|reason| {
                CliError::Usage(format!("the task.toml of {}: {reason}", quote(&task.name)))
            })
        };
        let setups = tasks.iter().map(resolve).collect::<Result<Vec<_>, _>>()?;
        let export = self.open_export(arguments, &tasks)?;

        let interrupt = signals::catch_termination();
        let compilers: Vec<_> =
            setups.iter().map(|setup| |path: &Path| setup.context.compile_submission(path)).collect();
        let runners = setups.iter().zip(&compilers).map(|(setup, compile)| TestRunner {
            compile,
            options: RunOptions { interrupt: interrupt.clone(), ..setup.context.course.run_options.clone() },
            strictness: setup.strictness,
            student: setup.compiler.as_ref(),
        });
        let grader = ClassGrader {
            tasks: &tasks,
            runners: runners.collect(),
            dialects: &Language::list_all(&self.course.dialects),
        };
        let bar = console::progress_bar(export.students.len(), "students");
        let gradebook = run_in_parallel(arguments.jobs, || grader.grade(&export, || bar.inc(1)))?;
        bar.finish_and_clear();
        let Some(gradebook) = gradebook else { return Ok(report_interruption(&bar)) };
        check_machine_specified(&gradebook)?;

        // A failure of either output must not prevent the other.
        let written = write_pages(&gradebook, arguments, &self.input_files);
        let printed = match arguments.format {
            TestFormat::Text => console::print(gradebook_report::format_text(&gradebook)),
            TestFormat::Json => console::print_json(gradebook_report::format_json(&gradebook)),
            TestFormat::Csv => console::print(gradebook_report::format_csv(&gradebook)),
            TestFormat::Junit => {
                console::print(gradebook_report::format_junit(&gradebook).map_err(io::Error::other)?)
            }
        };
        written.and(printed).map(|()| Exit::Success)
    }

    fn find_tasks(&self, root: &Path) -> Result<Vec<Task>, CliError> {
        let (tasks, empty) = load_tasks(root, &self.list_dialects()).map_err(CliError::Usage)?;
        let program_tasks = tasks.iter().filter(|task| task.settings.config.compiler.is_none());
        empty.iter().for_each(|directory| report_skipped(directory, "it has no cases"));
        program_tasks
            .flat_map(|task| test_runner::find_unpaired_inputs(&task.directory))
            .for_each(|input| report_skipped(&input, "it has no .out file"));
        if tasks.is_empty() {
            let expected = "NAME.out files, or a directory of them for each task";
            return Err(CliError::Usage(format!(
                "found no cases in {}: it takes {expected}",
                root.display()
            )));
        }
        Ok(tasks)
    }

    fn open_export(
        &self,
        Grade { class, tasks: directory, roster, html, feedback, .. }: &Grade,
        tasks: &[Task],
    ) -> Result<Export, CliError> {
        let make_error =
            |path: &Path, reason: String| CliError::Usage(format!("cannot use {}: {reason}", path.display()));
        let excluded_paths: Vec<_> = [roster, html, feedback]
            .into_iter()
            .flatten()
            .chain([directory])
            .flat_map(|path| path.canonicalize())
            .chain(html.iter().flat_map(|path| list_backups(path)))
            .collect();
        let mut export =
            Export::open(class, &excluded_paths, tasks, &Language::list_all(&self.course.dialects))
                .map_err(|reason| make_error(class, reason))?;
        export.left_out.iter().for_each(|name| report_skipped(&class.join(name), "its name is no student's"));
        if let Some(path) = roster {
            let roster = Source::open(path, None)?;
            if let Some(encoding) = roster.guessed_encoding() {
                console::print_stderr(format!(
                    "note: the roster is not UTF-8, and was read as {}\n",
                    encoding.name()
                ));
            }
            merge_roster(&mut export, roster.text()).map_err(|reason| make_error(path, reason))?;
        }
        export
            .warnings
            .iter()
            .for_each(|warning| console::print_stderr(format!("warning: {}\n", sanitize_line(warning))));
        export.disambiguate_names();
        if export.students.is_empty() {
            Err(make_error(class, "it holds no student's directory or file".to_owned()))
        } else {
            Ok(export)
        }
    }

    fn resolve_task(&self, Task { settings, directory, .. }: &Task) -> Result<TaskSetup, String> {
        // A machine description is next to the task.toml that names it, which may be the one shared by all tasks.
        let search_directories = directory.ancestors().take(2).map(Path::to_owned).collect();
        let course = self.course.apply(&CourseConfig { search_directories, ..settings.config.clone() })?;
        let context = Context { course, is_dialect_from_file: false, ..self.clone() };
        let strictness = match (settings.exact, settings.words, settings.prompts) {
            (true, false, false) => Strictness::Exact,
            (false, true, false) => Strictness::Words,
            (false, false, true) => Strictness::AfterPrompts,
            (false, false, false) => Strictness::Lines,
            _ => return Err("give only one of `exact`, `words` and `prompts`".to_owned()),
        };
        Ok(TaskSetup { compiler: context.get_student_compiler(), context, strictness })
    }
}

/// P-code that needs a machine is the teacher's usage error, so no scores are reported.
fn check_machine_specified(gradebook: &Gradebook<'_>) -> Result<(), CliError> {
    for row in &gradebook.rows {
        for (task, task_result) in gradebook.tasks.iter().zip(&row.task_results) {
            if let Some(result) =
                task_result.results.iter().find(|result| result.verdict == Verdict::NoMachine)
            {
                let (task, student) = (quote(&task.name), &row.student);
                return Err(CliError::Usage(format!("task {task} of {student}: {}", result.detail)));
            }
        }
    }
    Ok(())
}

fn write_pages(
    gradebook: &Gradebook<'_>,
    Grade { class, tasks, roster, html, feedback, .. }: &Grade,
    input_files: &[PathBuf],
) -> Result<(), CliError> {
    let inputs = roster.iter().chain([class, tasks]).chain(input_files);
    if let Some(path) = html {
        write_page(path, &gradebook_pages::render_class(gradebook), inputs.clone())?;
    }
    if let Some(directory) = feedback {
        fs::create_dir_all(directory).map_err(CliError::file("create the directory", directory))?;
        for (name, page) in gradebook_pages::render_feedback(gradebook) {
            write_page(&directory.join(name), &page, inputs.clone())?;
        }
    }
    Ok(())
}
