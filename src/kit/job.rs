//! One pass of a dialect's rules over given tokens.

use super::{Compiler, Dialect, Extension, Options, Profile, Translation};
use crate::parse::{Settings, Setup};
use crate::scan::{Lexicon, ReaderMatch, Scanned, ScannerSpec, Token, scan};
use crate::source::Source;

/// A program to compile, and how. It holds no tokens, so that repair trials can run it over edited ones.
#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    pub dialect: &'a dyn Dialect,
    pub source: &'a Source,
    pub options: &'a Options,
    pub settings: Settings,
}

impl<'a> Job<'a> {
    pub fn spec(&self) -> &'a ScannerSpec {
        self.dialect.scanner(self.options.profile)
    }

    pub fn extensions(&self) -> &'static [&'static Extension] {
        if self.options.profile == Profile::Default { self.dialect.extensions() } else { &[] }
    }

    /// Scans the source. A comment in the syntax of a disabled extension is rescanned as code if all of it is valid
    /// tokens, since its opener may be a typo.
    pub fn scan(&self) -> Scanned {
        let mut readers = self.spec().readers.to_vec();
        let scanned = scan(self.source, self.spec(), &readers);
        let is_ambiguous = |reader_match: &&ReaderMatch| {
            reader_match.is_comment && !self.options.has(self.extension_of(reader_match))
        };
        let Some(ambiguous) = scanned.reader_matches.iter().find(is_ambiguous) else { return scanned };
        readers.retain(|reader| reader.extension != Some(ambiguous.name));
        let plain = scan(self.source, self.spec(), &readers);
        let is_known = |name| scanned.lexicon.find(plain.lexicon.spelling(name)).is_some();
        let is_code = |token: &Token| token.error.is_none() && token.name().is_none_or(is_known);
        if !plain.tokens.iter().all(is_code) {
            return scanned;
        }
        let withdraw = |&reader_match: &ReaderMatch| ReaderMatch {
            is_withdrawn: reader_match.name == ambiguous.name,
            ..reader_match
        };
        Scanned { reader_matches: scanned.reader_matches.iter().map(withdraw).collect(), ..plain }
    }

    pub fn extension_of(&self, reader_match: &ReaderMatch) -> &'static Extension {
        let found = self.extensions().iter().find(|extension| extension.name == reader_match.name);
        found.expect("only an extension adds to the scanner")
    }

    /// A plain parse of `tokens`: to the end, and without a log.
    pub fn setup(&self, tokens: &'a [Token], lexicon: &'a Lexicon) -> Setup<'a> {
        let Job { source, settings, .. } = *self;
        Setup {
            source,
            tokens,
            lexicon,
            spec: self.spec(),
            settings,
            logged: false,
            tolerated_errors: None,
            exemption: None,
        }
    }

    pub fn translate(&self, setup: Setup<'_>) -> Translation {
        self.dialect.translate(Compiler::new(setup, self.options))
    }
}
