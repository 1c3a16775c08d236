//! Reading a grammar. The notation is a dialect like any other, with our scanner, follow sets and diagnostics.
//!
//! Its rules emit nothing. The grammar is built afterwards from the log of the parse.

mod build;
mod lexicon;
mod rules;
mod style;

use std::sync::Arc;

use super::problems::{self, TOO_LARGE};
use super::syntax::Syntax;
use crate::compile::{Compilation, compile};
use crate::diagnostic::Diagnostic;
use crate::kit::{Compiler, Dialect, Options, Problem, Profile, ScannerSpec, Translation};
use crate::limits::GRAMMAR_BYTES;
use crate::source::{Source, Span};

pub const EBNF: &dyn Dialect = &Ebnf;

struct Ebnf;

impl Dialect for Ebnf {
    fn name(&self) -> &'static str {
        "ebnf"
    }

    fn title(&self) -> &'static str {
        "EBNF"
    }

    fn extension(&self) -> &'static str {
        "ebnf"
    }

    fn scanner(&self, _: Profile) -> &'static ScannerSpec {
        &lexicon::SCANNER
    }

    fn problems(&self) -> &'static [&'static Problem] {
        problems::ALL
    }

    fn explanations(&self) -> &'static str {
        include_str!("../explanations.md")
    }

    fn translate(&self, compiler: Compiler<'_>) -> Translation {
        let style = style::Style::of(compiler.parser.tokens(), compiler.parser.source());
        let mut c = compiler.with_state(rules::State { style, depth: 0 });
        rules::grammar(&mut c);
        c.finish()
    }
}

/// There are no rules if the compilation has errors.
pub fn read(source: Arc<Source>) -> (Compilation, Option<Syntax>) {
    let options = Options { no_warnings: true, ..Options::default() };
    if source.text().len() > GRAMMAR_BYTES {
        let refusal = Diagnostic::new(
            TOO_LARGE,
            Span::default(),
            format!("a grammar may have {} MiB", GRAMMAR_BYTES >> 20),
        );
        return (
            Compilation {
                diagnostics: vec![refusal],
                ..compile(EBNF, Source::new(source.name(), ""), options)
            },
            None,
        );
    }
    let source = match lexicon::with_plain_signs(source.text()) {
        plain if plain == source.text() => source,
        plain => Source::new(source.name(), plain).into(),
    };
    let mut compilation = compile(EBNF, source, options);
    if compilation.program().is_none() {
        return (compilation, None);
    }
    let (syntax, found) = build::build(&compilation);
    let syntax = (!found.iter().any(Diagnostic::is_error)).then_some(syntax);
    compilation.diagnostics.extend(found);
    (compilation, syntax)
}
