//! Programs that are given as code: p-code, and object files for the Pascal-S machine.

use std::path::Path;
use std::sync::Arc;

use super::{Compilation, Language};
use crate::code::pcode::{self, PcodeMachine};
use crate::code::{Program, text};
use crate::diagnostic::{Diagnostic, Problem};
use crate::kit::Options;
use crate::scan::{ScannerSpec, scan};
use crate::source::{Source, has_extension};

/// A textual format of machine code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub enum CodeFormat {
    /// P-code for a PL/0 machine.
    Pcode,
    /// An object file for the Pascal-S machine.
    Orders,
}

/// Reads and verifies p-code for `machine`. A control-flow violation is an error; see [`Compilation::despite_flow`].
///
/// With `PcodeMachine::default()`, the machine is unspecified: code on which the presets disagree has an error.
pub fn read_pcode(source: impl Into<Arc<Source>>, machine: &PcodeMachine, options: Options) -> Compilation {
    let (mut program, diagnostics) = pcode::read(source.into(), machine);
    program.store_cells = options.store();
    Compilation::from_code(CodeFormat::Pcode, program, diagnostics, options)
}

/// Reads and verifies an object file, as [`Program::to_orders`] writes it.
pub fn read_orders(source: impl Into<Arc<Source>>, options: Options) -> Compilation {
    let (conventions, is_store_fixed) = (options.profile.into(), options.store_cells.is_some());
    let defaults = text::Defaults { conventions, store_cells: options.store(), is_store_fixed };
    let (program, diagnostics) = text::read(source.into(), defaults);
    Compilation::from_code(CodeFormat::Orders, program, diagnostics, options)
}

impl CodeFormat {
    pub(crate) const ALL: [CodeFormat; 2] = [CodeFormat::Pcode, CodeFormat::Orders];

    /// Returns the format that the file extension or the first line of `source` indicates.
    pub(crate) fn detect(source: &Source) -> Option<CodeFormat> {
        let path = Path::new(source.name());
        let by_extension = CodeFormat::ALL.into_iter().find(|format| has_extension(path, format.name()));
        by_extension.or(text::has_heading(source.text()).then_some(CodeFormat::Orders))
    }

    /// The name for `--dialect`, which is also the file extension.
    pub(crate) fn name(self) -> &'static str {
        self.into()
    }

    pub(super) fn title(self) -> &'static str {
        match self {
            CodeFormat::Pcode => "P-code",
            CodeFormat::Orders => "Orders",
        }
    }

    pub(super) fn get_problem_catalog(self) -> (&'static [&'static Problem], &'static str) {
        match self {
            CodeFormat::Pcode => (pcode::problems::ALL, include_str!("../code/pcode/explanations.md")),
            CodeFormat::Orders => (text::problems::ALL, include_str!("../code/text/explanations.md")),
        }
    }

    pub(crate) fn read(
        self,
        source: Arc<Source>,
        machine: Option<&PcodeMachine>,
        options: Options,
    ) -> Compilation {
        match self {
            CodeFormat::Pcode => read_pcode(source, &machine.cloned().unwrap_or_default(), options),
            CodeFormat::Orders => read_orders(source, options),
        }
    }
}

impl Compilation {
    /// Returns the error for p-code that cannot be read unless a machine is specified.
    pub(crate) fn get_missing_machine_error(&self) -> Option<&Diagnostic> {
        self.errors().find(|error| error.problem == pcode::problems::MACHINE_REQUIRED)
    }

    /// Downgrades the control-flow errors of p-code to warnings, since a run may never take the invalid path.
    pub fn despite_flow(mut self) -> Compilation {
        for diagnostic in &mut self.diagnostics {
            if pcode::problems::OF_FLOW.contains(&diagnostic.problem) {
                diagnostic.problem = pcode::problems::MAY_HALT;
            }
        }
        self
    }

    fn from_code(
        format: CodeFormat,
        generated: Program,
        diagnostics: Vec<Diagnostic>,
        options: Options,
    ) -> Compilation {
        let scanned = scan(&Source::new("", ""), &ScannerSpec::PLAIN, &[]);
        let (skipped_tokens, reached, order_tokens, textbook, uses) = Default::default();
        Compilation {
            language: Language::Code(format),
            options,
            diagnostics,
            scanned,
            skipped_tokens,
            reached,
            generated,
            order_tokens,
            textbook,
            uses,
        }
    }
}
