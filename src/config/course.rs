//! Merging layers of settings, and compiling with the result.

use std::io::ErrorKind;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use super::{Command, CourseConfig, Emits, MachineSetting};
use crate::code::pcode::PcodeMachine;
use crate::compile::{CodeFormat, Compilation, Language, compile, recognise};
use crate::diagnostic::quote;
use crate::kit::spelling::did_you_mean;
use crate::kit::{Dialect, DialectRef, Options, Profile};
use crate::render::text::sanitize_line;
use crate::source::{Encoding, Source, SourceError, has_extension};
use crate::vm::RunOptions;

/// The effective settings, after the layers have been merged and their names resolved.
#[derive(Clone, Default)]
pub struct Course {
    /// The available dialects, in the order in which detection tries them.
    pub dialects: Vec<&'static dyn Dialect>,
    /// With `None`, the language of each file is detected.
    pub language: Option<Language>,
    /// A dialect derived from a grammar. It takes precedence over `language`.
    pub grammar_dialect: Option<DialectRef>,
    pub encoding: Option<Encoding>,
    pub options: Options,
    pub machine: Option<PcodeMachine>,
    pub run_options: RunOptions,
    pub compiler: Option<Command>,
    pub emits: Emits,
}

impl Course {
    pub fn new(dialects: &[&'static dyn Dialect]) -> Course {
        Course { dialects: dialects.to_vec(), ..Course::default() }
    }

    /// Returns these settings, overridden by `layer`. Extensions are overridden one by one.
    pub fn apply(&self, layer: &CourseConfig) -> Result<Course, String> {
        let language = layer.dialect.as_deref().map(|name| self.find_language(name)).transpose()?;
        if layer.classic == Some(true) && !layer.with.is_empty() {
            return Err("`classic` is the original compiler, so it cannot go with extensions".to_owned());
        }
        let (with, without) = self.merge_extensions(layer, language.as_ref())?;
        // Enabling an extension leaves the classic profile of a lower layer.
        let inherits_classic = self.options.profile == Profile::Classic && layer.with.is_empty();
        let store_cells = layer.stack.map(validate_store_size).transpose();
        let options = Options {
            profile: if layer.classic.unwrap_or(inherits_classic) {
                Profile::Classic
            } else {
                Profile::Default
            },
            recovery: layer.recovery.unwrap_or(self.options.recovery),
            scheme: layer.scheme.unwrap_or(self.options.scheme),
            short_circuit: layer.short_circuit.or(self.options.short_circuit),
            store_cells: store_cells
                .map_err(|reason| format!("`stack`: {reason}"))?
                .or(self.options.store_cells),
            with,
            without,
            no_warnings: layer.warnings.map_or(self.options.no_warnings, |are_enabled| !are_enabled),
        };
        let mut run_options = self.run_options.clone();
        run_options.max_steps = layer.max_steps.or(run_options.max_steps);
        run_options.time_limit = layer.time_limit.map(Duration::from_secs).or(run_options.time_limit);
        run_options.line_limit = layer.line_limit.or(run_options.line_limit);
        run_options.line_width = layer.line_width.map(i64::from).or(run_options.line_width);
        Ok(Course {
            dialects: self.dialects.clone(),
            language: language.or_else(|| self.language.clone()),
            grammar_dialect: self.grammar_dialect.clone(),
            encoding: layer.encoding.or(self.encoding),
            options,
            machine: match &layer.machine {
                Some(MachineSetting::Named(name)) => Some(load_machine(name, &layer.search_directories)?),
                Some(MachineSetting::Loaded(machine)) => Some(machine.clone()),
                None => self.machine.clone(),
            },
            run_options,
            compiler: layer.compiler.clone().or_else(|| self.compiler.clone()),
            emits: layer.emits.unwrap_or(self.emits),
        })
    }

    /// Returns the dialect or code format with this name, ignoring case.
    pub fn find_language(&self, name: &str) -> Result<Language, String> {
        let languages = Language::list_all(&self.dialects);
        languages.iter().find(|language| language.name().eq_ignore_ascii_case(name)).cloned().ok_or_else(
            || {
                let names: Vec<_> = languages.iter().map(Language::name).collect();
                format!("there is no dialect {}; there are {}", quote(name), names.join(", "))
            },
        )
    }

    /// Returns default options with this course's extensions. A classic course has none.
    pub fn get_extension_options(&self) -> Options {
        let (with, without) = match self.options.profile {
            Profile::Default => (self.options.with.clone(), self.options.without.clone()),
            Profile::Classic => (Vec::new(), vec![Options::ALL.into()]),
        };
        Options { with, without, ..Options::default() }
    }

    /// Compiles `source` in the course's language. A file that is recognisably code is loaded as such.
    pub fn compile(&self, source: Arc<Source>, options: Options) -> Compilation {
        if let Some(dialect) = &self.grammar_dialect {
            return compile(dialect.clone(), source, options);
        }
        match (&self.language, CodeFormat::detect(&source)) {
            (&Some(Language::Code(format)), _) | (_, Some(format)) => {
                format.read(source, self.machine.as_ref(), options)
            }
            (Some(Language::Dialect(dialect)), None) => compile(dialect.clone(), source, options),
            (None, None) => recognise(&self.dialects, source, options),
        }
    }

    /// Returns the lists `with` and `without`: those of `layer`, then the inherited names that it does not override.
    fn merge_extensions(
        &self,
        layer: &CourseConfig,
        language: Option<&Language>,
    ) -> Result<(Vec<String>, Vec<String>), String> {
        let resolve = |names: &[String]| -> Result<Vec<_>, String> {
            let names = names.iter().map(|name| name.trim()).filter(|name| !name.is_empty());
            names.map(|name| self.resolve_extension(name, language)).collect()
        };
        let (mut with, mut without) = (resolve(&layer.with)?, resolve(&layer.without)?);
        if let Some(name) = with.iter().find(|name| without.contains(name)) {
            return Err(format!("`{name}` cannot be switched both on and off"));
        }
        let (overridden, inherited) = ([&with[..], &without].concat(), self.get_extension_options());
        if !overridden.iter().any(|name| name == Options::ALL) {
            with.extend(inherited.with.into_iter().filter(|name| !overridden.contains(name)));
            without.extend(inherited.without.into_iter().filter(|name| !overridden.contains(name)));
        }
        Ok((with, without))
    }

    /// Returns the canonical spelling of an extension of `language`, or with `None` of any dialect.
    fn resolve_extension(&self, name: &str, language: Option<&Language>) -> Result<String, String> {
        let candidates = language.map_or_else(
            || self.dialects.iter().map(|&dialect| dialect.into()).collect(),
            |language| vec![language.clone()],
        );
        let extensions = candidates.iter().flat_map(Language::extensions);
        let names = extensions.map(|extension| extension.name).chain([Options::ALL]);
        names.clone().find(|known| known.eq_ignore_ascii_case(name)).map(str::to_owned).ok_or_else(|| {
            let (subject, argument) = match &candidates[..] {
                [only] => (format!("{} has", only.title()), only.name()),
                _ => ("there is".to_owned(), "DIALECT"),
            };
            let hint =
                did_you_mean(name, names).unwrap_or(format!("`wirthlab extensions {argument}` lists them"));
            format!("{subject} no extension {}; {hint}", quote(name))
        })
    }
}

/// Returns the preset `name`, or if `name` ends in `.toml` the machine described in that file.
pub fn load_machine(name: &str, search_directories: &[PathBuf]) -> Result<PcodeMachine, String> {
    let path = Path::new(name);
    if !has_extension(path, "toml") {
        return PcodeMachine::preset(name)
            .map_err(|error| format!("{error}; a description's name ends in .toml"));
    }
    let description = (search_directories.iter().map(|directory| Source::open(&directory.join(path), None)))
        .find(|result| !matches!(result, Err(SourceError::Unreadable(_, error)) if error.kind() == ErrorKind::NotFound))
        .unwrap_or_else(|| Source::open(path, None));
    let description = description.map_err(|error| error.to_string())?;
    PcodeMachine::describe(description.name(), description.text())
        .map_err(|error| sanitize_line(&error.to_string()))
}

/// Checks that `cells` is in range, and that a store of this size can be allocated.
pub fn validate_store_size(cells: u64) -> Result<usize, String> {
    const VALID_SIZES: RangeInclusive<u64> = 16..=1 << 30;
    if !VALID_SIZES.contains(&cells) {
        return Err(format!("give a number from {} to {}", VALID_SIZES.start(), VALID_SIZES.end()));
    }
    let reservation = Vec::<i64>::new().try_reserve_exact(cells as usize);
    reservation
        .map(|()| cells as usize)
        .map_err(|_| "this computer cannot reserve that much memory".to_owned())
}
