//! Translation between dialects: decompile to an AST, lower unsupported features, print, and compile the result.

mod bounds;
mod comments;
mod decompile;
mod free_symbols;
mod lower;
mod names;

use self::decompile::decompile;
use crate::compile::{Compilation, compile};
use crate::diagnostic::Diagnostic;
use crate::kit::ast::{Line, Printer};
use crate::kit::{Dialect, Options, Profile, Recovery, Scheme};
use crate::limits::TRANSLATED_EXPRESSION;
use crate::source::Source;

const WIDTHS_NOTE: &str = "field widths are not preserved, so whitespace in the output may differ";
const TOO_DEEP: &str = "this depth of statement nesting";
const RANGE_CHECK: &str = "the check that a value is in its range";

/// A program that is equivalent to its original.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Translated {
    /// The translation, compiled with the original's options. Its [`Compilation::source`] has the text.
    pub compilation: Compilation,
    /// Notes for the user: renamed identifiers, and whitespace differences in the program's output.
    pub notes: Vec<String>,
}

/// Why a program has no translation.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Untranslatable {
    /// The program has errors.
    #[error("the program has errors")]
    HasErrors,
    /// It is p-code or an object file.
    #[error("only a program in source can be translated, not p-code or orders")]
    NotSource,
    /// The target has no [`Writer`](crate::kit::ast::Writer).
    #[error("nothing can be translated into {0}, as it has no writer")]
    NoWriter(&'static str),
    /// The target, given by its title, cannot express these features.
    #[error("{0} cannot express {list}", list = .1.iter().map(UnsupportedFeature::to_string).collect::<Vec<_>>().join(", "))]
    Unsupported(&'static str, Vec<UnsupportedFeature>),
}

impl Untranslatable {
    /// The unsupported features, or none if the translation failed for another reason.
    pub fn unsupported_features(&self) -> &[UnsupportedFeature] {
        if let Untranslatable::Unsupported(_, unsupported) = self { unsupported } else { &[] }
    }
}

/// A feature that the target cannot express, and the line of its first use.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct UnsupportedFeature {
    /// A description of the feature.
    pub feature: String,
    /// The 1-based line number.
    pub line: usize,
}

impl std::fmt::Display for UnsupportedFeature {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{} (line {})", self.feature, self.line)
    }
}

/// The unsupported features and the notes that a translation has collected.
#[derive(Clone, Default)]
struct Findings {
    unsupported: Vec<UnsupportedFeature>,
    notes: Vec<String>,
}

impl Findings {
    fn reject(&mut self, feature: &str, line: usize) {
        match self.unsupported.iter_mut().find(|existing| existing.feature == feature) {
            Some(existing) => existing.line = existing.line.min(line),
            None => self.unsupported.push(UnsupportedFeature { feature: feature.to_owned(), line }),
        }
    }

    fn check_supported(&mut self, target: &'static dyn Dialect) -> Result<(), Untranslatable> {
        self.unsupported.sort_by_key(|feature| feature.line);
        let error = Untranslatable::Unsupported(target.title(), self.unsupported.clone());
        if self.unsupported.is_empty() { Ok(()) } else { Err(error) }
    }

    fn add_note(&mut self, note: &str) {
        if !self.notes.iter().any(|existing| existing == note) {
            self.notes.push(note.to_owned());
        }
    }
}

/// Translates a program. The profile and the extensions of its compilation hold for the target too.
///
/// ```
/// use wirthlab::{Options, Source, compile, dialects, translate};
///
/// let original = compile(dialects::PL0, Source::new("square.pl0", "var n; begin ? n; ! n * n end."), Options::default());
/// let translated = translate(&original, dialects::PASCAL_S).expect("Pascal-S can express it");
/// assert!(translated.compilation.source().text().contains("writeln(n * n)"));
/// ```
pub fn translate(original: &Compilation, target: &'static dyn Dialect) -> Result<Translated, Untranslatable> {
    if original.is_code() {
        return Err(Untranslatable::NotSource);
    }
    if original.program().is_none() {
        return Err(Untranslatable::HasErrors);
    }
    if original.language.name() == target.name() {
        let notes = vec![format!("the program is in {} already", target.title())];
        return Ok(Translated { compilation: original.clone(), notes });
    }
    // AST traversals are recursive, and the AST's depth is bounded by the longest expression's instruction count.
    let stack_size = (16 << 20) + (4 << 10) * original.generated.orders.len().min(TRANSLATED_EXPRESSION);
    stacker::grow(stack_size, || translate_into(original, target))
}

fn translate_into(
    original: &Compilation,
    target: &'static dyn Dialect,
) -> Result<Translated, Untranslatable> {
    let writer = target.writer().ok_or(Untranslatable::NoWriter(target.title()))?;
    let options = original.options.clone();
    // The decompiler recognises only the instruction patterns of Wirth's scheme.
    let wirth_options = Options { scheme: Scheme::Wirth, ..options.clone() };
    let recompiled = (wirth_options != options).then(|| recompile(original, wirth_options));
    let original = recompiled.as_ref().unwrap_or(original);

    let (mut program, mut findings) = lower::lower_program(decompile(original), original, target, writer);
    findings.check_supported(target)?;
    let spec = target.scanner(options.profile);
    names::legalize_names(&mut program, spec, writer.reserved_names(), &mut findings);
    let lines = Printer::print(&program, target, writer, &options);
    let lines = comments::merge_comments(lines, original, spec, &mut findings);

    let name = format!("{} as {}", original.source().name(), target.title());
    let text: String = lines.iter().map(|line| line.text.clone() + "\n").collect();
    let compilation =
        compile(target, Source::new(name, text), Options { recovery: Recovery::Fsys, ..options.clone() });
    reject_errors(&compilation, &lines, original.source(), &mut findings);
    findings.check_supported(target)?;
    Ok(Translated { compilation: Compilation { options, ..compilation }, notes: findings.notes })
}

fn recompile(compilation: &Compilation, options: Options) -> Compilation {
    compilation.recompile(compilation.generated.source.clone(), options)
}

/// Reports the target compiler's errors, which reveal disabled extensions and exceeded limits.
fn reject_errors(translation: &Compilation, lines: &[Line], original: &Source, findings: &mut Findings) {
    let Some(first) = translation.errors().next() else { return };
    let line_of = |error: &Diagnostic| {
        let preceding = lines.iter().take(translation.source().line_of(error.span.start));
        preceding.rev().find_map(|line| line.anchors.first()).map_or(1, |&offset| original.line_of(offset))
    };
    // The classic profile's diagnostics do not name extensions.
    let (options, without) = (translation.options.clone(), vec![Options::ALL.into()]);
    let modern = (options.profile == Profile::Classic)
        .then(|| recompile(translation, Options { profile: Profile::Default, without, ..options }));
    for error in modern.as_ref().unwrap_or(translation).errors() {
        if let Some(name) = error.extension {
            findings.reject(&format!("`{name}`, an extension that is off"), line_of(error));
        }
    }
    if findings.unsupported.is_empty() {
        findings.reject(&format!("this, as its compiler would say: {}", first.message), line_of(first));
    }
}
