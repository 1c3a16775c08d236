//! The commands for a class: `lab`, `manual` and `examples`.

use std::fs;
use std::io::{ErrorKind, Write};
use std::path::Path;

use super::arguments::Lab;
use super::{CliError, CommandResult, Context, Exit, console};
use crate::config::Course;
use crate::diagnostic::quote;
use crate::kit::spelling::did_you_mean;
use crate::manual::{PAGES, Page};
use crate::render::text::{format_count, sanitize_line};
use crate::{examples, lab, report};

impl Context {
    pub(super) fn lab(&self, Lab { port, .. }: &Lab) -> CommandResult {
        // The lab takes only the extensions and the machine from the course. Each column chooses the rest.
        let (options, machine) = (self.course.get_extension_options(), self.course.machine.clone());
        let course = Course { options, machine, ..Course::new(&self.course.dialects) };
        let lab = lab::Server::bind(*port, course).map_err(|error| match error.kind() {
            ErrorKind::AddrInUse => CliError::Usage(format!(
                "port {port} is in use; choose another with --port, or any free one with --port 0"
            )),
            _ => CliError::Usage(format!("cannot listen on port {port}: {error}")),
        })?;
        console::print(format!("The lab is at {} (Ctrl-C stops it)\n", lab.url()))?;
        lab.serve().map_err(|error| CliError::Usage(format!("the lab cannot run: {error}")))?;
        Ok(Exit::Success)
    }
}

pub fn print_manual(name: Option<&str>, as_markdown: bool) -> CommandResult {
    let Some(name) = name else { return console::print(report::manual::contents()).map(|()| Exit::Success) };
    let Some(page) = Page::named(name) else {
        let names: Vec<_> = PAGES.iter().map(Page::name).collect();
        let hint = did_you_mean(name, names.iter().map(String::as_str));
        let hint = hint.unwrap_or("`wirthlab manual` lists them".to_owned());
        return Err(CliError::Usage(format!("the manual has no page {}; {hint}", quote(name))));
    };
    let section = name.split_once('#').map(|(_, section)| section);
    let unknown = || CliError::Usage(format!("the page `{}` has no such section", page.name()));
    let text = report::manual::text(page, section, console::width()).ok_or_else(unknown)?;
    console::print(if as_markdown { page.text } else { &text })?;
    Ok(Exit::Success)
}

pub fn write_examples(directory: &Path) -> CommandResult {
    let (mut written, mut existing) = (0_usize, 0_usize);
    for (name, text) in examples::all() {
        *if write_if_absent(&directory.join(name), text)? { &mut written } else { &mut existing } += 1;
    }
    let suffix = if existing > 0 {
        format!("; left {} as they were", format_count(existing, "existing file"))
    } else {
        String::new()
    };
    console::print(format!(
        "Wrote {} to {}{suffix}\n",
        format_count(written, "file"),
        sanitize_line(&directory.display().to_string())
    ))?;
    Ok(Exit::Success)
}

/// Writes a file unless it exists, and returns whether it was written.
pub fn write_if_absent(path: &Path, text: &str) -> Result<bool, CliError> {
    let directory = path.parent().unwrap_or(path);
    fs::create_dir_all(directory).map_err(CliError::file("create the directory", directory))?;
    match fs::File::create_new(path).and_then(|mut file| file.write_all(text.as_bytes())) {
        Err(error) if error.kind() == ErrorKind::AlreadyExists => Ok(false),
        result => result.map(|()| true).map_err(CliError::file("write", path)),
    }
}
