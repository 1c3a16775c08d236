//! A grammar as a dialect that checks syntax only. It uses nothing but the public kit.

mod lexicon;
mod parser;

use std::path::Path;
use std::sync::Arc;

pub use self::lexicon::symbols_in;
use self::parser::ParseTables;
use super::faults;
use super::sets::Sets;
use super::syntax::{START, Syntax};
use crate::diagnostic::Diagnostic;
use crate::kit::{
    Compiler, Dialect, DialectRef, Policy, Problem, Profile, ScannerSpec, Suppression, Sym, Translation,
};

mod problems {
    crate::problems! {
        MISSING = 1, Missing, "a symbol is missing";
        UNEXPECTED = 2, Syntax, "this symbol cannot stand here";
        TOO_DEEP = 3, Lexical, "more than 10,000 rules are open here; a list is better written with `{ }` than by recursion", fatal();
    }
}

struct GrammarDialect {
    name: String,
    rule_names: Vec<String>,
    scanner: ScannerSpec,
    may_be_empty: bool,
    tables: ParseTables,
}

/// `path` is that of the grammar's file.
pub fn derive_dialect(path: &str, syntax: &Syntax) -> Result<DialectRef, Vec<Diagnostic>> {
    let syntax = lexicon::without_spelling_rules(syntax);
    let sets = Sets::of(&syntax);
    let is_relevant = |error: &Diagnostic| {
        let enclosing_rule = syntax.rules.iter().rposition(|rule| rule.span.start <= error.span.start);
        error.is_error() && enclosing_rule.is_none_or(|rule| sets.is_reachable[rule])
    };
    let errors: Vec<_> = faults::find(&syntax, &sets).0.into_iter().filter(is_relevant).collect();
    if !errors.is_empty() {
        return Err(errors);
    }
    let scanner = lexicon::scanner(&syntax, &sets)?;
    Ok(DialectRef::Shared(Arc::new(GrammarDialect {
        name: Path::new(path).file_name().map_or(path.into(), |name| name.to_string_lossy()).into_owned(),
        rule_names: syntax.rules.iter().map(|rule| rule.name.clone()).collect(),
        may_be_empty: sets.is_nullable(syntax.rules[START].body),
        tables: ParseTables::new(syntax, &sets, &scanner),
        scanner,
    })))
}

impl Dialect for GrammarDialect {
    fn name(&self) -> &str {
        &self.name
    }

    fn rule_names(&self) -> &[String] {
        &self.rule_names
    }

    fn extension(&self) -> &str {
        self.name.rsplit_once('.').map_or(&self.name, |(stem, _)| stem)
    }

    fn scanner(&self, _: Profile) -> &ScannerSpec {
        &self.scanner
    }

    /// The classic profile shows every cascading error, as the originals do, and so shows what the sets alone achieve.
    fn policy(&self, profile: Profile) -> Policy {
        let modern = Policy {
            statement_ends: Policy::MODERN.statement_ends | Sym::RightBrace,
            may_be_empty: self.may_be_empty,
            ..Policy::MODERN
        };
        if profile == Profile::Classic {
            Policy { is_original: true, suppression: Suppression::Never, ..modern }
        } else {
            modern
        }
    }

    fn problems(&self) -> &'static [&'static Problem] {
        problems::ALL
    }

    fn translate(&self, mut c: Compiler<'_>) -> Translation {
        self.tables.program(&mut c);
        c.finish()
    }
}
