//! What a word stands for: a rule, a key word, a token class, nothing, or several symbols run together.

use super::Builder;
use crate::diagnostic::{Diagnostic, quote};
use crate::grammar::problems::LIKE_A_RULE;
use crate::grammar::read::lexicon::bare_name;
use crate::grammar::syntax::{Class, Kind, NodeId, Shape};
use crate::limits::DIAGNOSTICS_SHOWN;
use crate::scan::{Sym, Token};
use crate::source::Span;

/// The ways to write nothing, unless a rule has that name. The end of the input needs no terminal either.
const EMPTY: [&str; 10] = ["ε", "ϵ", "λ", "Λ", "∅", "epsilon", "eps", "empty", "空", "EOF"];

/// Key words after which people name rules.
const NAMESAKES: [&str; 14] = [
    "program",
    "module",
    "procedure",
    "function",
    "type",
    "label",
    "const",
    "var",
    "call",
    "array",
    "record",
    "read",
    "write",
    "while",
];

impl Builder<'_> {
    pub(super) fn name(&mut self, written: &str, span: Span) -> NodeId {
        let name = bare_name(written);
        let is_bare = name == written && (self.style.has_angles || !self.style.has_quotes);
        let kind = match (self.rules.get(&name), name.parse()) {
            (Some(&rule), _) if !(is_bare && self.style.has_angles) => {
                return self.add(Shape::Rule(rule), span);
            }
            _ if EMPTY.contains(&name.as_str()) => return self.add(Shape::Sequence(Vec::new()), span),
            // Among bare key words, `integer` is one.
            (_, Ok(class)) if !is_bare || matches!(class, Class::Name | Class::Number) => Kind::Class(class),
            _ if is_bare => {
                self.warn_if_like_rule(&name, span);
                Kind::Literal
            }
            // Wirth writes key words in capitals, without quotes.
            _ if name == written
                && name.len() > 1
                && name.chars().all(|letter| letter.is_ascii_uppercase()) =>
            {
                Kind::Literal
            }
            _ if ["letter", "digit", "字母", "数字"].contains(&name.to_lowercase().as_str()) => {
                Kind::Described
            }
            _ => Kind::Undefined,
        };
        self.terminal(&name, kind, span)
    }

    fn warn_if_like_rule(&mut self, word: &str, span: Span) {
        const SHORTEST_MISSPELT: usize = 5;
        let is_new = self.syntax.terminals.iter().all(|known| known.text != word);
        if !is_new || NAMESAKES.contains(&word) || self.diagnostics.len() > DIAGNOSTICS_SHOWN {
            return;
        }
        let is_like = |name: &str| match self.style.has_angles {
            true => name == word && word.len() > 2,
            false => word.len() >= SHORTEST_MISSPELT && strsim::osa_distance(name, word) == 1,
        };
        let Some(rule) = self.syntax.rules.iter().find(|rule| is_like(&rule.name)) else { return };
        let warning = Diagnostic::new(LIKE_A_RULE, span, format!("{} is taken for a key word", quote(word)));
        self.diagnostics.push(warning.with_help(format!("did you mean {}?", quote(&self.source[rule.span]))));
    }

    /// Whether each rule is named by one capital, and some word has such a name in it.
    pub(super) fn runs_symbols_together(&self, tokens: &[Token]) -> bool {
        let is_capital = |name: &String| {
            name.strip_prefix(|first: char| first.is_ascii_uppercase())
                .is_some_and(|rest| !rest.contains(char::is_alphabetic))
        };
        let is_run = |word: &str| {
            let mut capitals = word.matches(|letter: char| letter.is_ascii_uppercase()).peekable();
            !self.rules.contains_key(word)
                && capitals.peek().is_some()
                && capitals.all(|own| self.rules.contains_key(own))
        };
        let mut words = tokens.iter().filter(|token| token.sym == Sym::Ident);
        !self.style.has_quotes
            && !self.style.has_angles
            && self.rules.keys().all(is_capital)
            && words.any(|word| is_run(&self.source[word.span]))
    }

    /// The symbols of such a word. Only a rule's name, `id`, `num` and the words for nothing have several characters.
    pub(super) fn letters(&mut self, mut rest: Span) -> Vec<NodeId> {
        const LONGEST: usize = 7;
        let (source, mut symbols) = (self.source, Vec::new());
        while let Some(first) = source[rest].chars().next().filter(|_| self.has_room(rest)) {
            let is_known = |word: &&str| {
                self.rules.contains_key(*word) || ["id", "num"].contains(word) || EMPTY.contains(word)
            };
            let longest = (2..=LONGEST).rev().filter_map(|length| source[rest].get(..length)).find(is_known);
            let word = longest.unwrap_or(&source[rest][..first.len_utf8()]);
            let span = source.span_of(word);
            symbols.push(self.name(word, span));
            rest.start = span.end;
        }
        symbols
    }
}
