//! Improves diagnostics that are caused by a misspelled keyword or an unsupported feature.

use std::ops::Range;

use super::LanguageUsage;
use super::error_context::{ErrorContext, OPERANDS};
use crate::diagnostic::{Class, Diagnostic, quote};
use crate::kit::spelling::did_you_mean;
use crate::kit::{Extent, Job, Translation};
use crate::limits::DIAGNOSTICS_SHOWN;
use crate::scan::{Scanned, Sym, Token};

/// Takes the diagnostics out of `parse`, and rewords those that will be displayed. Drops the cascading errors of an
/// unsupported feature.
pub fn improve_diagnostics(job: Job<'_>, scanned: &Scanned, parse: &mut Translation) -> Vec<Diagnostic> {
    let (mut diagnostics, tokens) = (std::mem::take(&mut parse.parsed.diagnostics), &scanned.tokens);
    if diagnostics.is_empty() {
        return diagnostics;
    }
    let usage = &LanguageUsage::new(job, tokens, &parse.tables, &parse.uses);
    let suggester = Suggester { job, tokens, usage };
    let (mut seen, mut suppressed_lines) = (0, 0..0);
    diagnostics.retain_mut(|diagnostic| {
        seen += 1;
        let is_suppressed = suppressed_lines.contains(&job.source.line_of(diagnostic.span.start));
        if is_suppressed && diagnostic.is_error() && !job.settings.policy.is_original {
            return false;
        }
        if seen > DIAGNOSTICS_SHOWN || !diagnostic.is_error() {
            return true;
        }
        if let Some(lines) = suggester.explain_unsupported_feature(diagnostic) {
            suppressed_lines = lines;
        } else {
            suggester.suggest_keyword(diagnostic);
            *diagnostic = ErrorContext { job, tokens, usage, error: diagnostic, index: diagnostic.token }
                .reword_error();
        }
        true
    });
    diagnostics
}

pub(super) struct Suggester<'a> {
    pub job: Job<'a>,
    pub tokens: &'a [Token],
    pub usage: &'a LanguageUsage,
}

impl Suggester<'_> {
    /// If `diagnostic` is caused by an unsupported feature, rewords it and returns the lines on which to suppress
    /// further errors.
    pub fn explain_unsupported_feature(&self, diagnostic: &mut Diagnostic) -> Option<Range<usize>> {
        let (dialect, line) = (self.job.dialect, self.job.source.line_of(diagnostic.span.start));
        if self.explain_wide_character(diagnostic) {
            return Some(line..line + 1);
        }
        let (tokens, class) = (self.tokens, diagnostic.problem.class);
        let text = |index: usize| tokens.get(index).map_or("", |token| &self.job.source[token.span]);
        // An unsupported keyword scans as an identifier, so the error may be detected one token later.
        let is_name = |&index: &usize| class != Class::Lexical && tokens[index].sym == Sym::Ident;
        let before = diagnostic.token.checked_sub(1).filter(is_name);
        let is_unknown = |&index: &usize| {
            !self.usage.declares(&tokens[index]) || class.is_grammatical() && self.occurs_once(&tokens[index])
        };
        let is_unexplained = class != Class::Type && diagnostic.extension.is_none();
        let mut indices =
            [diagnostic.token].into_iter().chain(before).filter(is_unknown).filter(|_| is_unexplained);
        let (index, (message, lines)) = indices.find_map(|index| {
            let words = std::array::from_fn(|offset| text((index + offset).wrapping_sub(2)));
            let (message, extent) =
                dialect.find_unsupported_feature(self.job.options.profile, diagnostic.problem, words)?;
            Some((index, (message, if extent == Extent::Line { line..line + 1 } else { 0..usize::MAX })))
        })?;
        (diagnostic.message, diagnostic.span, diagnostic.help) = (message, tokens[index].span, None);
        diagnostic.is_unsupported = true;
        Some(lines)
    }

    /// If `diagnostic` is about a multi-byte character literal, rewords it and returns true.
    fn explain_wide_character(&self, diagnostic: &mut Diagnostic) -> bool {
        let (written, encoding) =
            (&self.job.source[diagnostic.span], self.job.source.encoding().for_program());
        let inside = written.strip_prefix('\'').map_or("", |rest| rest.trim_end_matches('\''));
        let bytes = if inside.chars().count() == 1 { encoding.encode(inside).len() } else { 0 };
        if bytes > 1 {
            let (written, encoding) = (quote(written), encoding.name());
            diagnostic.message = format!(
                "{written} is no `char`: in {encoding} it takes {bytes} bytes, and a `char` holds one"
            );
            diagnostic.help = Some("it can be written as a string; for a `char`, save the file in a code page that has it in one byte".to_owned());
        }
        bytes > 1
    }

    fn suggest_keyword(&self, diagnostic: &mut Diagnostic) {
        let look_back = match diagnostic.problem.class {
            Class::Syntax | Class::Missing => 1,
            Class::Name if diagnostic.related.is_empty() => 0,
            _ => return,
        };
        let spec = self.job.spec();
        // Where a variable is valid, an unknown identifier is unlikely to be the keyword of an unused extension.
        let next = self.tokens.get(diagnostic.token + 1).map(|next| next.sym);
        let expects_keyword =
            look_back > 0 || next.is_some_and(|next| (OPERANDS | Sym::LeftParen).contains(next));
        let keywords = spec.all_keywords().chain(spec.soft_keywords.iter().copied()).map(|(word, _)| word);
        let keywords = keywords.filter(|word| expects_keyword || self.usage.unused_extension(word).is_none());
        let nearby = self.tokens[diagnostic.token.saturating_sub(look_back)..=diagnostic.token].iter().rev();
        // The typo itself may have declared the preceding identifier, as in `var x: char; begn x`.
        for token in nearby.filter(|token| token.sym == Sym::Ident && !token.synthetic) {
            let is_suspect = look_back == 0 || !self.usage.declares(token) || self.occurs_once(token);
            if is_suspect && diagnostic.help.is_none() {
                diagnostic.help = did_you_mean(&self.job.source[token.span], keywords.clone());
            }
        }
    }

    fn occurs_once(&self, token: &Token) -> bool {
        self.tokens.iter().filter(|other| other.name() == token.name()).nth(1).is_none()
    }
}
