//! Which notation a grammar is in. People mix them, so each habit is told by itself, from the whole text.

use std::collections::BTreeSet;

use super::lexicon::*;
use crate::scan::{Sym, Token};
use crate::source::Source;

pub struct Style {
    /// The sign after the first rule's name.
    pub defines: String,
    /// Whether a sign without quotes is a terminal.
    pub is_bnf: bool,
    /// Whether the names of rules stand in `<` and `>`, so that a bare word is a terminal.
    pub has_angles: bool,
    /// Whether terminals stand in quotes, so that parentheses always group.
    pub has_quotes: bool,
    /// Whether a bare comma only separates.
    pub has_separators: bool,
    /// Whether it is BNF without options and repetitions, as a `[ ]` or a `{ }` with nothing in it shows.
    pub has_bare_brackets: bool,
    /// Whether it has ISO's commas or semicolons, and so may have its counts and exceptions.
    pub is_iso: bool,
    /// The sign that ends a rule, if any does.
    pub stop: Option<String>,
    /// The indices of the tokens with which a rule starts.
    pub starts: BTreeSet<usize>,
}

impl Style {
    pub fn of(tokens: &[Token], source: &Source) -> Style {
        let text = |index: usize| &source[tokens[index].span];
        let first_sign = tokens.iter().position(|token| token.sym != Sym::Ident).unwrap_or(0);
        let first_usual = tokens.iter().position(|token| token.sym == ARROW || token.sym == EQUALS);
        let is_colon = first_sign == 1 && [":", ":=", "=>"].contains(&text(1));
        let defines = if is_colon { text(1) } else { first_usual.map_or("=", text) };
        let has_angles = tokens[0].sym == Sym::Ident && bare_name(text(0)) != text(0);
        let is_bnf = has_angles || defines != "=";
        let quoted = || {
            tokens
                .iter()
                .filter(|token| token.sym == QUOTED)
                .filter_map(|token| unquoted(&source[token.span]))
        };
        let has_quotes = !is_bnf || quoted().any(|(own, _)| !"|[]{}<>".contains(&own));
        let starts = rule_starts(tokens, source, defines, is_bnf);
        let stop = stop(tokens, source, &starts, is_bnf, has_quotes);
        let is_empty_pair = |pair: &[Token]| {
            BRACKETS[1..].iter().any(|&(opener, closer, _)| (pair[0].sym, pair[1].sym) == (opener, closer))
        };
        Style {
            defines: defines.to_owned(),
            is_bnf,
            has_angles,
            has_quotes,
            has_separators: !is_bnf || quoted().any(|(own, _)| own == ","),
            has_bare_brackets: is_bnf && tokens.windows(2).any(is_empty_pair),
            is_iso: !is_bnf
                && (stop.as_deref() == Some(";") || tokens.iter().any(|token| token.sym == COMMA)),
            stop,
            starts,
        }
    }
}

/// In BNF, `<program> ::= <block> .` ends with a terminal, unless the other rules end so too: most, or without quotes all.
fn stop(
    tokens: &[Token],
    source: &Source,
    starts: &BTreeSet<usize>,
    is_bnf: bool,
    has_quotes: bool,
) -> Option<String> {
    let ends = starts.iter().skip(1).copied().chain([tokens.len() - 1]);
    let lasts: Vec<_> = ends.filter_map(|next| tokens[..next].last()).collect();
    let stops: Vec<_> = lasts.iter().filter(|last| last.sym == STOP).map(|last| &source[last.span]).collect();
    let alike = stops.iter().filter(|&stop| Some(stop) == stops.first()).count();
    let is_habit =
        !is_bnf || if has_quotes { 2 * alike > lasts.len() } else { alike > 1 && alike == lasts.len() };
    stops.first().filter(|_| is_habit).map(|&stop| stop.to_owned())
}

/// A rule starts with a name and the defining sign, at the start of a line or after the end of a rule. ISO's names have blanks.
fn rule_starts(tokens: &[Token], source: &Source, defines: &str, is_bnf: bool) -> BTreeSet<usize> {
    let line = |index: usize| source.line_of(tokens[index].span.start);
    let stands_first =
        |index: usize| index == 0 || tokens[index - 1].sym == STOP || line(index - 1) < line(index);
    let start_before = |sign: usize| {
        let (name, written) =
            (sign.checked_sub(1).filter(|&name| tokens[name].sym == Sym::Ident)?, &source[tokens[sign].span]);
        let words =
            (0..=name).rev().take_while(|&word| tokens[word].sym == Sym::Ident && line(word) == line(name));
        let first =
            if is_bnf { name } else { words.last().filter(|&first| stands_first(first)).unwrap_or(name) };
        // Another sign, where only a rule can start, is a slip.
        let is_at_margin = source.text()[..tokens[first].span.start as usize].ends_with('\n');
        let starts_anew = |before: &Token| {
            !is_bnf && before.sym == STOP || is_at_margin && !(OPENERS | BAR | ARROW).contains(before.sym)
        };
        let is_slip =
            [":=", ":", "==", "=>"].contains(&written) && tokens[..first].last().is_some_and(starts_anew);
        (tokens[sign].sym == ARROW || written == defines && stands_first(first) || is_slip).then_some(first)
    };
    (0..tokens.len())
        .filter(|&sign| [ARROW, EQUALS, SIGN].contains(&tokens[sign].sym))
        .filter_map(start_before)
        .collect()
}
