//! The names, letter case and extensions that one program uses. Repairs and suggestions must stay within them.

use std::collections::{HashMap, HashSet};

use crate::kit::{Extension, Job, Use};
use crate::scan::{LetterCase, Name, ScannerSpec, Token, TokenSet};
use crate::scope::{Kind, Tables};
use crate::source::Span;

pub struct LanguageUsage {
    /// The names that the program declares anywhere.
    pub declared: HashSet<Name>,
    /// The first declaration of each name that is not predeclared.
    pub declarations: HashMap<Name, (Span, Kind)>,
    /// Whether the program's keywords are in upper case.
    is_uppercase: bool,
    all: &'static [&'static Extension],
    used: Vec<&'static Extension>,
}

impl LanguageUsage {
    /// An error may hide a use from the parser, so an extension's keyword or operator in `tokens` also counts as a use.
    pub fn new(job: Job<'_>, tokens: &[Token], tables: &Tables, uses: &[Use]) -> LanguageUsage {
        let used = uses.iter().map(|found| found.extension).collect();
        let user_defined = tables.entries.iter().rev().filter(|entry| !entry.span.is_empty());
        let mut usage = LanguageUsage {
            declared: declared_names(tables),
            declarations: user_defined.map(|entry| (entry.name, (entry.span, entry.kind))).collect(),
            is_uppercase: has_uppercase_keywords(job, tokens),
            all: job.extensions(),
            used,
        };
        let (spec, mut unused) = (job.spec(), TokenSet::empty());
        unused.extend(
            spec.vocabulary().filter(|(word, _)| usage.unused_extension(word).is_some()).map(|(_, sym)| sym),
        );
        for token in tokens.iter().filter(|token| unused.contains(token.sym)) {
            if !usage.declares(token) {
                usage.used.extend(usage.unused_extension(&spec.folded(&job.source[token.span])));
            }
        }
        usage
    }

    /// Returns `word` in the program's letter case.
    pub fn spell(&self, spec: &ScannerSpec, word: &str) -> String {
        if self.is_uppercase && spec.letter_case == LetterCase::Ignored {
            word.to_uppercase()
        } else {
            spec.folded(word)
        }
    }

    pub fn declares(&self, token: &Token) -> bool {
        token.name().is_some_and(|name| self.declared.contains(&name))
    }

    pub fn has_extension(&self, extension: &Extension) -> bool {
        self.used.contains(&extension)
    }

    /// Returns the first extension that defines `word`, unless the program uses one that defines it.
    pub fn unused_extension(&self, word: &str) -> Option<&'static Extension> {
        let has_word = |extension: &&Extension| extension.words.contains(&word);
        self.all.iter().copied().find(has_word).filter(|_| !self.used.iter().any(has_word))
    }

    /// Returns the symbols whose every spelling belongs to an unused extension.
    pub fn unused_symbols(&self, spec: &ScannerSpec) -> TokenSet {
        let symbols = |is_unused: bool| -> TokenSet {
            let words =
                spec.vocabulary().filter(|(word, _)| self.unused_extension(word).is_some() == is_unused);
            words.map(|(_, sym)| sym).collect()
        };
        symbols(true) - symbols(false)
    }
}

pub fn declared_names(tables: &Tables) -> HashSet<Name> {
    tables.entries.iter().map(|entry| entry.name).collect()
}

fn has_uppercase_keywords(job: Job<'_>, tokens: &[Token]) -> bool {
    let is_keyword =
        |token: &&Token| job.spec().all_keywords().any(|(_, sym)| sym == token.sym) && !token.synthetic;
    let mut keywords =
        tokens.iter().filter(is_keyword).take(8).map(|token| &job.source[token.span]).peekable();
    keywords.peek().is_some() && keywords.all(|word| !word.contains(char::is_lowercase))
}
