//! The parser's context and recovery action at each error, from its event log.

use crate::compile::Compilation;
use crate::diagnostic::Diagnostic;
use crate::limits::DIAGNOSTICS_SHOWN;
use crate::parse::{Event, Reaction};
use crate::scan::{Sym, Token, TokenSet};
use crate::source::Span;

#[derive(Default)]
pub struct RecoveryMap {
    pub records: Vec<RecoveryRecord>,
    /// Each run of skipped tokens.
    pub skipped: Vec<Span>,
}

pub struct RecoveryRecord {
    pub diagnostic: Diagnostic,
    /// The open rules, the outermost first.
    pub rules: Vec<String>,
    /// The expected symbols. The set is empty for a semantic error.
    pub expected: TokenSet,
    /// The `fsys` in force, split by the rule that added each symbol.
    pub fsys: Vec<(String, TokenSet)>,
    pub skipped: Option<Span>,
    pub skipped_tokens: usize,
    /// The token at which parsing resumed, unless it stopped.
    pub resumed_at: Option<Token>,
    /// The number of cascading errors suppressed before the next token was consumed.
    pub suppressed_errors: usize,
}

pub fn build_recovery_map(compilation: &Compilation) -> RecoveryMap {
    let (parsed, tokens) = (compilation.replay(), &compilation.scanned.tokens);
    let mut map = RecoveryMap::default();
    let mut open_rules: Vec<(&str, TokenSet)> = Vec::new();
    let (mut is_recovering, mut last_skipped) = (false, None);
    let mut repairs = compilation.diagnostics.iter().filter(|diagnostic| diagnostic.is_repaired).peekable();
    let (has_repairs, mut repair_records) = (repairs.peek().is_some(), Vec::new());
    for event in parsed.events {
        let current = map.records.last_mut().filter(|_| is_recovering);
        match event {
            Event::Enter { rule, fsys } => open_rules.push((compilation.get_rule_name(rule), fsys)),
            Event::Exit => _ = open_rules.pop(),
            Event::Consumed { token, sym } => {
                is_recovering = false;
                // A repaired error leaves no error event, so its context is the rule stack at the repair.
                let token = tokens[token];
                let is_reached =
                    |repair: &&Diagnostic| token.span.start >= repair.span.start || token.synthetic;
                if let Some(repair) = repairs.next_if(is_reached) {
                    let expected = if token.synthetic { sym.into() } else { TokenSet::empty() };
                    repair_records.push(RecoveryRecord::new(
                        repair.clone(),
                        &open_rules,
                        expected,
                        Some(token),
                    ));
                }
            }
            Event::Skipped { token } => {
                let span = tokens[token].span;
                if let Some(record) = current {
                    record.skipped = Some(record.skipped.unwrap_or(span).to(span));
                    record.skipped_tokens += 1;
                    record.resumed_at = Some(tokens[token + 1]);
                }
                match map.skipped.last_mut().filter(|_| last_skipped == token.checked_sub(1)) {
                    Some(previous) => *previous = previous.to(span),
                    None => map.skipped.push(span),
                }
                last_skipped = Some(token);
            }
            Event::Error { diagnostic: None, .. } => {
                current.into_iter().for_each(|record| record.suppressed_errors += 1)
            }
            Event::Error { diagnostic: Some(index), token, expected } => {
                is_recovering = map.records.len() < DIAGNOSTICS_SHOWN;
                if is_recovering {
                    let diagnostic = find_final_diagnostic(compilation, &parsed.diagnostics[index]);
                    let is_last = diagnostic.problem.is_fatal()
                        || compilation.job().settings.reaction == Reaction::Stop;
                    map.records.push(RecoveryRecord::new(
                        diagnostic,
                        &open_rules,
                        expected,
                        (!is_last).then_some(tokens[token]),
                    ));
                }
            }
        }
    }
    if has_repairs {
        map.records.append(&mut repair_records);
        map.records.sort_by_key(|record| record.diagnostic.mark);
        map.records.truncate(DIAGNOSTICS_SHOWN);
    }
    // The keywords of extensions that the program does not use would only clutter the sets.
    let disabled_symbols = compilation.language_usage().unused_symbols(compilation.spec());
    for record in &mut map.records {
        record.expected -= disabled_symbols;
        record.fsys.retain_mut(|(_, symbols)| {
            *symbols -= disabled_symbols;
            !symbols.is_empty()
        });
    }
    map
}

/// The diagnostic for `raw`, with the suggestions that were added after parsing.
fn find_final_diagnostic(compilation: &Compilation, raw: &Diagnostic) -> Diagnostic {
    let is_same_error = |reported: &&Diagnostic| {
        (reported.token, reported.problem) == (raw.token, raw.problem) && !reported.is_repaired
    };
    // One token may cause several errors with the same code.
    let closest = compilation
        .diagnostics
        .iter()
        .filter(is_same_error)
        .min_by_key(|reported| reported.message != raw.message);
    closest.unwrap_or(raw).clone()
}

impl RecoveryRecord {
    fn new(
        diagnostic: Diagnostic,
        open_rules: &[(&str, TokenSet)],
        expected: TokenSet,
        resumed_at: Option<Token>,
    ) -> RecoveryRecord {
        // A symbol that a rule passes on but has not received is attributed to that rule.
        let mut unattributed =
            open_rules.last().map_or(TokenSet::empty(), |&(_, fsys)| fsys) - Sym::EndOfFile;
        let mut fsys = Vec::new();
        for (index, &(name, received)) in open_rules.iter().enumerate().rev() {
            let added = if index == 0 { unattributed } else { unattributed - received };
            if !added.is_empty() {
                fsys.push((name.to_owned(), added));
            }
            unattributed -= added;
        }
        let (rules, expected) =
            (open_rules.iter().map(|&(name, _)| name.to_owned()).collect(), expected - Sym::EndOfFile);
        RecoveryRecord {
            diagnostic,
            rules,
            expected,
            fsys,
            skipped: None,
            skipped_tokens: 0,
            resumed_at,
            suppressed_errors: 0,
        }
    }
}
