//! The command `translate`.

use super::arguments::{Format, Translate};
use super::{CliError, CommandResult, Context, Exit, console};
use crate::render::text::sanitize_line;
use crate::report;
use crate::translate::{Untranslatable, translate};

impl Context {
    pub(super) fn translate(&self, Translate { file, target, format, .. }: &Translate) -> CommandResult {
        let original = self.compile_file(file)?;
        let target =
            *(self.course.dialects.iter().find(|dialect| dialect.name().eq_ignore_ascii_case(target)))
                .expect("clap accepts only the name of a dialect");
        let outcome = translate(&original, target);
        if let Err(reason @ (Untranslatable::NotSource | Untranslatable::NoWriter(_))) = &outcome {
            return Err(CliError::Usage(reason.to_string()));
        }
        match &outcome {
            _ if *format == Format::Json => {
                console::print_json(report::translation::json(&original, target, &outcome))?
            }
            Ok(translated) => {
                console::print_verbatim(translated.compilation.source().text())?;
                translated
                    .notes
                    .iter()
                    .for_each(|note| console::print_stderr(format!("note: {}\n", sanitize_line(note))));
            }
            Err(Untranslatable::Unsupported(title, lacks)) => {
                console::print_stderr(report::translation::format_unsupported(&original, title, lacks))
            }
            Err(_) => console::report_diagnostics(&original),
        }
        Ok(if outcome.is_ok() { Exit::Success } else { Exit::Failure })
    }
}
