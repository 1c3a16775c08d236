//! The commands that only compile: `check`, `show`, `build`, `machines`, `extensions` and `explain`.

use std::io::IsTerminal;

use serde_json::json;

use super::arguments::{
    Build, Check, CheckFormat, Explain, Extensions, Format, Machines, Show, ShowFormat, Stage, Target,
};
use super::{CliError, CommandResult, Context, Exit, console};
use crate::code::pcode::PcodeMachine;
use crate::compile::Compilation;
use crate::diagnostic::Problem;
use crate::grammar::EBNF;
use crate::inspect::explanations::explanations;
use crate::inspect::listing;
use crate::inspect::recovery_map::build_recovery_map;
use crate::kit::{Profile, Recovery};
use crate::render::text::{sanitize_line, sanitize_lines};
use crate::report::json::merged;
use crate::report::{self, code, explain, tables, tokens};

impl Context {
    pub(super) fn check(&self, arguments: &Check) -> CommandResult {
        let mut options = self.course.options.clone();
        if arguments.diff {
            options.recovery = Recovery::Repair;
        }
        let mut worst_exit = Exit::Success;
        for path in &arguments.files {
            let exit = match self.read_source(path) {
                Ok(source) => report_check(&self.compile(source, options.clone()), arguments)?,
                Err(error) => CliError::from(error).report(),
            };
            worst_exit = worst_exit.max(exit);
        }
        Ok(worst_exit)
    }

    pub(super) fn show(&self, arguments: &Show) -> CommandResult {
        let compilation = &self.compile_file(&arguments.file)?;
        let stage = arguments.view;
        if compilation.is_code() && !matches!(stage, Stage::Code | Stage::Tables) {
            return Err(CliError::Usage(
                "this file is code already, so only `show code` and `show tables` take it".to_owned(),
            ));
        }
        if self.course.grammar_dialect.is_some()
            && !matches!(stage, Stage::Tokens | Stage::Tree | Stage::Recovery)
        {
            return Err(CliError::Usage(
                "a grammar makes no tables and no code; `show` has tokens, tree and recovery for it"
                    .to_owned(),
            ));
        }
        if stage == Stage::Pcode && self.course.machine.is_some() {
            console::print_stderr(
                "note: this is the textbook's code; `build --to pcode` writes that of another machine\n",
            );
        }
        if stage == Stage::Pcode && compilation.textbook.is_empty() {
            let title = compilation.language.title();
            return Err(CliError::Usage(format!(
                "{title} has no p-code of its own; `show code` shows its orders"
            )));
        }
        if stage == Stage::Pcode
            && compilation.program().is_some()
            && let Some(reason) = compilation.explain_missing_pcode()
        {
            let name = compilation.source().name();
            return Err(CliError::Usage(format!("{name}: {reason}; `show code` shows its orders")));
        }
        match arguments.format {
            ShowFormat::Json => console::print_json(format_stage_json(compilation, stage))?,
            ShowFormat::Dot if stage == Stage::Tree => console::print(report::tree::dot(compilation))?,
            ShowFormat::Dot => return Err(CliError::Usage("only `show tree` has --format dot".to_owned())),
            ShowFormat::Text => console::print(format_stage_text(compilation, stage))?,
        }
        if arguments.format != ShowFormat::Json && stage != Stage::Recovery {
            console::report_diagnostics(compilation);
        }
        Ok(get_exit_status(compilation))
    }

    pub(super) fn build(&self, Build { file, to, .. }: &Build) -> CommandResult {
        let compilation = &self.compile_file(file)?;
        console::report_diagnostics(compilation);
        let Some(program) = compilation.program() else { return Ok(Exit::Failure) };
        let text = match to {
            Target::Orders => listing::write_orders(program),
            Target::Pcode => {
                listing::write_pcode(compilation, &self.course.machine.clone().unwrap_or_default())
                    .map_err(|reason| format!("{}: {reason}; try --to orders", compilation.source().name()))
            }
        };
        console::print_verbatim(&text.map_err(CliError::Usage)?).map(|()| Exit::Success)
    }

    pub(super) fn extensions(&self, arguments: &Extensions) -> CommandResult {
        let dialect = &self.course.find_language(&arguments.dialect).map_err(CliError::Usage)?;
        let (options, config) = (self.course.get_extension_options(), self.config_path.as_deref());
        match arguments.format {
            Format::Json => console::print_json(report::extensions::json(dialect, &options, config))?,
            Format::Text => console::print(report::extensions::text(dialect, &options, config))?,
        }
        Ok(Exit::Success)
    }

    pub(super) fn explain(&self, arguments: &Explain) -> CommandResult {
        let dialect = &self.course.find_language(&arguments.dialect).unwrap_or(EBNF.into());
        let mut selected = explanations(dialect.clone());
        if let Some(code) = &arguments.code {
            let is_match = |problem: &Problem| {
                code.parse() == Ok(problem.code) || !code.is_empty() && code == problem.original
            };
            selected.retain(|explanation| is_match(explanation.problem));
            if selected.is_empty() {
                let (title, name) = (dialect.title(), dialect.name());
                return Err(CliError::Usage(format!(
                    "{title} has no error {code}; `wirthlab explain {name}` lists them all"
                )));
            }
        }
        match arguments.format {
            Format::Json => selected
                .iter()
                .try_for_each(|explanation| console::print_json(explain::json(dialect, explanation)))?,
            Format::Text if arguments.code.is_none() => console::print(explain::index(&selected))?,
            Format::Text => console::print(
                selected
                    .iter()
                    .map(|explanation| explain::text(dialect, explanation))
                    .collect::<Vec<_>>()
                    .join("\n"),
            )?,
        }
        Ok(Exit::Success)
    }
}

pub fn machines(Machines { name, format }: &Machines) -> CommandResult {
    match (name, format) {
        (None, Format::Text) => console::print(report::pcode::presets())?,
        (None, Format::Json) => PcodeMachine::presets()
            .try_for_each(|(preset, _)| console::print_json(report::pcode::preset_json(preset)))?,
        (Some(machine), Format::Text) => console::print(machine.to_toml())?,
        (Some(machine), Format::Json) => console::print_json(report::pcode::preset_json(machine))?,
    }
    Ok(Exit::Success)
}

fn get_exit_status(compilation: &Compilation) -> Exit {
    if compilation.program().is_some() { Exit::Success } else { Exit::Failure }
}

fn report_check(compilation: &Compilation, arguments: &Check) -> CommandResult {
    match arguments.format {
        CheckFormat::Json => console::print_json(report::json::check(compilation))?,
        CheckFormat::Listing if compilation.options.profile == Profile::Classic => {
            console::print_verbatim(&compilation.listing())?
        }
        CheckFormat::Listing => console::print(sanitize_lines(&compilation.listing()))?,
        CheckFormat::Text => {
            console::report_diagnostics(compilation);
            if compilation.program().is_some() && std::io::stderr().is_terminal() {
                console::print_stderr(format!("{}: no errors\n", sanitize_line(compilation.source().name())));
            }
        }
    }
    if arguments.diff {
        print_patch(compilation)?;
    }
    Ok(get_exit_status(compilation))
}

/// Prints the diff sanitized to a terminal, and otherwise in the file's encoding, so that it can be applied.
fn print_patch(compilation: &Compilation) -> Result<(), CliError> {
    let Some(patch) = report::patch::patch(compilation) else { return Ok(()) };
    if let Some(obstacle) = patch.obstacle {
        let name = sanitize_line(compilation.source().name());
        console::print_stderr(format!("note: {name}: this diff cannot be applied, as {obstacle}\n"));
    }
    if std::io::stdout().is_terminal() {
        console::print(sanitize_lines(&patch.text))
    } else {
        console::print(patch.bytes)
    }
}

/// The code of a program with errors is meaningless, so only the classic profile prints it, as the originals do.
fn format_stage_text(compilation: &Compilation, stage: Stage) -> String {
    let is_classic = compilation.options.profile == Profile::Classic;
    let has_fatal_error = compilation.errors().any(|error| error.problem.is_fatal());
    match (stage, compilation.program()) {
        (Stage::Tokens, _) => tokens::text(compilation),
        (Stage::Tree, _) => report::tree::text(compilation),
        (Stage::Recovery, _) => report::recovery::text(compilation, &build_recovery_map(compilation)),
        (Stage::Tables | Stage::Pcode, _) if is_classic && has_fatal_error => String::new(),
        (Stage::Tables, _) if is_classic => tables::classic(&compilation.generated),
        (Stage::Tables, _) => tables::text(&compilation.generated),
        (Stage::Pcode, _) if is_classic => code::classic_textbook(compilation),
        (Stage::Pcode, Some(_)) => code::side_by_side(compilation),
        (Stage::Code, Some(program)) if compilation.is_code() => code::bare(program),
        (Stage::Code, Some(program)) => code::text(program),
        (Stage::Code | Stage::Pcode, None) => String::new(),
    }
}

fn format_stage_json(compilation: &Compilation, stage: Stage) -> String {
    let (head, program) = (report::json::check(compilation), compilation.program());
    let view = match stage {
        Stage::Tokens => json!({ "tokens": tokens::rows(compilation) }),
        Stage::Tables => tables::json(&compilation.generated),
        Stage::Code => json!({ "code": program.map(code::orders) }),
        Stage::Pcode => {
            json!({ "pcode": program.map(|_| code::textbook(compilation)), "code": program.map(code::orders) })
        }
        Stage::Recovery => report::recovery::json(compilation, &build_recovery_map(compilation)),
        Stage::Tree => {
            let head = head.to_string();
            let tree = report::tree::json(compilation);
            return format!("{},\"tree\":{tree}}}", head.strip_suffix('}').unwrap_or_default());
        }
    };
    merged(head, view).to_string()
}
