//! Grammars in EBNF: their sets, their faults and conflicts, and the dialect that one makes.

mod conflicts;
mod cures;
mod dialect;
mod faults;
mod print;
mod problems;
mod read;
mod sets;
mod shortest;
pub(crate) mod syntax;
mod variants;

use std::sync::Arc;

pub(crate) use self::conflicts::Conflict;
pub(crate) use self::dialect::symbols_in;
use self::problems::{ALTERNATIVES_CLASH, FOLLOWER_CLASHES, UNREACHABLE};
pub(crate) use self::read::EBNF;
pub(crate) use self::sets::{Sets, Terminals};
use self::syntax::Syntax;
use crate::compile::Compilation;
use crate::diagnostic::Diagnostic;
use crate::kit::{Dialect, DialectRef, Options};
use crate::source::Source;

/// A grammar that has been read and analysed.
///
/// ```
/// use wirthlab::{Grammar, Options, Source, compile};
///
/// let grammar = Grammar::read(Source::new("list.ebnf", r#"list = "(" [ name { "," name } ] ")" ."#));
/// let dialect = grammar.dialect().expect("it has no left recursion, and no undefined rule");
/// let faulty = compile(dialect, Source::new("three", "(a, b c)"), Options::default());
/// assert_eq!(faulty.errors().count(), 1);
/// ```
#[derive(Debug)]
pub struct Grammar {
    /// Its text as compiled by the dialect of EBNF, with the diagnostics of the analysis added.
    pub(crate) compilation: Compilation,
    /// Nothing if the text has errors.
    pub(crate) analysis: Option<Analysis>,
}

#[derive(Debug)]
pub(crate) struct Analysis {
    pub syntax: Syntax,
    pub sets: Sets,
    pub conflicts: Vec<Conflict>,
}

impl Grammar {
    /// Reads Wirth's EBNF, ISO's, or BNF. This always gives a result; ask it for its diagnostics.
    pub fn read(source: impl Into<Arc<Source>>) -> Grammar {
        let (mut compilation, syntax) = read::read(source.into());
        let analysis = syntax.map(|syntax| {
            let sets = Sets::of(&syntax);
            Analysis { conflicts: conflicts::find(&syntax, &sets), syntax, sets }
        });
        if let Some(Analysis { syntax, sets, conflicts }) = &analysis {
            let (found, left_recursive) = faults::find(syntax, sets);
            // A left-recursive rule has conflicts too, which go when it is cured.
            let own =
                conflicts.iter().filter(|conflict| !left_recursive.contains(&syntax[conflict.node].rule));
            compilation
                .diagnostics
                .extend(found.into_iter().chain(own.map(|conflict| conflict.diagnostic(syntax))));
        }
        Grammar { compilation, analysis }
    }

    /// That of a dialect in a profile and with some extensions, if the dialect [has one](Dialect::grammar).
    pub fn of(dialect: &dyn Dialect, options: &Options) -> Option<Grammar> {
        let chosen = variants::choose(dialect.grammar()?, dialect, options);
        let name = format!("{}.ebnf", dialect.name());
        let (compilation, syntax) = read::read(Source::new(&name, chosen).into());
        // What is left of the text is untidy, and has rules that only an extension would reach.
        Some(match syntax.map(variants::without_aliases) {
            Some(syntax) => Grammar::read(Source::new(name, syntax.to_ebnf(&Sets::of(&syntax).is_reachable))),
            None => Grammar { compilation, analysis: None },
        })
    }

    /// Its text.
    pub fn source(&self) -> &Source {
        self.compilation.source()
    }

    /// The mistakes in its text, or else its faulty rules and its LL(1) conflicts.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        self.compilation.diagnostics()
    }

    /// The diagnostics that are no conflicts.
    pub(crate) fn faults(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics()
            .iter()
            .filter(|found| ![ALTERNATIVES_CLASH, FOLLOWER_CLASHES].contains(&found.problem))
    }

    /// The grammar in Wirth's notation, unless its text has mistakes.
    pub fn to_ebnf(&self) -> Option<String> {
        self.analysis.as_ref().map(|Analysis { syntax, .. }| syntax.to_ebnf(&vec![true; syntax.rules.len()]))
    }

    /// A dialect that checks syntax only, or the errors that stand in the way. Conflicts are none of those.
    pub fn dialect(&self) -> Result<DialectRef, Vec<Diagnostic>> {
        match &self.analysis {
            Some(analysis) => {
                dialect::derive_dialect(self.source().name(), &analysis.syntax).map_err(|errors| {
                    // A wrong start may be the cause.
                    let unreached = self.diagnostics().iter().filter(|found| found.problem == UNREACHABLE);
                    errors.into_iter().chain(unreached.cloned()).collect()
                })
            }
            None => Err(self.diagnostics().to_vec()),
        }
    }
}
