//! Building the [`Context`] of a command from its flags and the nearest `wirthlab.toml`.

use std::path::{Path, PathBuf};

use super::arguments::Command;
use super::{CliError, Context, console};
use crate::config::{COURSE_KEYS, ConfigFile, Course, CourseConfig};
use crate::kit::Dialect;
use crate::render::text::sanitize_line;
use crate::source::has_extension;

const CONFIG_FILE_NAME: &str = "wirthlab.toml";

impl Context {
    /// Applies the course file, and then the flags.
    pub(super) fn new(dialects: &[&'static dyn Dialect], command: &Command) -> Result<Context, CliError> {
        let (flags, reads_config_file) = command.to_config();
        let submissions = match command {
            Command::Grade(grade) => Some(grade.class.as_path()),
            Command::Test(test) => test.cases.is_some().then_some(test.dir.as_path()),
            _ => None,
        };
        let config_path = reads_config_file.then(|| find_config_file(submissions)).flatten();
        let mut course = Course::new(dialects);
        if let Some(path) = &config_path {
            let file = ConfigFile::open(path, COURSE_KEYS).and_then(|file| file.parse());
            let search_directories = path.parent().map(Path::to_owned).into_iter().collect();
            let layer = CourseConfig { search_directories, ..file.map_err(CliError::Usage)? };
            course = course
                .apply(&layer)
                .map_err(|reason| CliError::Usage(format!("{}: {reason}", path.display())))?;
        }
        let course = course.apply(&flags).map_err(CliError::Usage)?;
        let machine_name = course.machine.as_ref().and_then(|machine| machine.name.as_ref());
        let machine_path = machine_name.map(PathBuf::from).filter(|path| has_extension(path, "toml"));
        let mut context = Context {
            is_dialect_from_file: flags.dialect.is_none() && course.language.is_some(),
            input_files: config_path.iter().cloned().chain(machine_path).collect(),
            config_path,
            course,
        };
        if let Some(path) = command.get_grammar_path() {
            context.input_files.push(path.into());
            context.course.grammar_dialect = Some(context.load_grammar_dialect(path)?);
        }
        Ok(context)
    }
}

/// Searches the working directory and its ancestors. A file under `submissions` may be a student's, and is skipped.
fn find_config_file(submissions: Option<&Path>) -> Option<PathBuf> {
    let working_directory = std::env::current_dir().ok()?;
    let submissions = submissions.and_then(|path| path.canonicalize().ok());
    let directories =
        working_directory.ancestors().filter(|directory| directory.join(CONFIG_FILE_NAME).is_file());
    for directory in directories {
        let path = directory.join(CONFIG_FILE_NAME);
        if !submissions
            .as_ref()
            .is_some_and(|root| directory.canonicalize().is_ok_and(|path| path.starts_with(root)))
        {
            return Some(path);
        }
        let name = sanitize_line(&path.to_string_lossy());
        console::print_stderr(format!("note: {name} lies among the submissions, and so has no effect\n"));
    }
    None
}
