//! From the parse of a grammar's text to its rules.

mod words;

use std::collections::HashMap;

use super::lexicon::*;
use super::style::Style;
use crate::compile::Compilation;
use crate::diagnostic::{Diagnostic, quote};
use crate::grammar::problems::*;
use crate::grammar::syntax::{Kind, Node, NodeId, Rule, Shape, Syntax, Terminal};
use crate::limits::{GRAMMAR_SYMBOLS, GRAMMAR_TERMINALS};
use crate::parse::syntax_tree::Subtree;
use crate::scan::{Sym, Token};
use crate::source::{Source, Span};

struct Builder<'a> {
    source: &'a Source,
    style: Style,
    syntax: Syntax,
    rules: HashMap<String, usize>,
    terminals: HashMap<Terminal, usize>,
    /// Whether symbols are single letters without blanks between them, as in `S -> aSb`.
    is_compact: bool,
    /// The rule at hand.
    rule: usize,
    diagnostics: Vec<Diagnostic>,
}

pub fn build(compilation: &Compilation) -> (Syntax, Vec<Diagnostic>) {
    let (source, end) = (compilation.source(), Terminal { text: "<end>".to_owned(), kind: Kind::End });
    let (style, syntax) = (
        Style::of(&compilation.scanned.tokens, source),
        Syntax { rules: Vec::new(), nodes: Vec::new(), terminals: vec![end] },
    );
    let (rules, terminals, is_compact, rule, diagnostics) = Default::default();
    let mut builder = Builder { source, style, syntax, rules, terminals, is_compact, rule, diagnostics };
    let tree = compilation.build_syntax_tree();
    let mut bodies: Vec<Vec<Subtree<'_>>> = Vec::new();
    for definition in tree.rules().take(1).flat_map(Subtree::child_rules) {
        let rule = builder.declare(definition);
        bodies.resize_with(builder.rules.len(), Vec::new);
        bodies[rule].extend(sequences_of(definition));
    }
    builder.is_compact = builder.runs_symbols_together(&compilation.scanned.tokens);
    for (rule, sequences) in bodies.iter().enumerate() {
        builder.rule = rule;
        builder.syntax.rules[rule].body = builder.choice(sequences);
    }
    builder.diagnostics.extend(doubtful_brackets(&compilation.scanned.tokens, &builder.style));
    (builder.syntax, builder.diagnostics)
}

/// Without a single quote, nothing shows whether the writer knows that brackets mean something.
fn doubtful_brackets(tokens: &[Token], style: &Style) -> Option<Diagnostic> {
    if !style.is_bnf || style.has_bare_brackets || tokens.iter().any(|token| token.sym == QUOTED) {
        return None;
    }
    let first = tokens.iter().find(|token| BRACKETS[1..].iter().any(|&(opener, ..)| token.sym == opener))?;
    let message = "`[ ]` is taken for an option, and `{ }` for a repetition".to_owned();
    Some(
        Diagnostic::new(BARE_BRACKETS, first.span, message)
            .with_help("put a bracket of the language in quotes"),
    )
}

impl Builder<'_> {
    fn name_of(&self, words: &[Token]) -> String {
        words.iter().map(|word| bare_name(&self.source[word.span])).collect::<Vec<_>>().join(" ")
    }

    /// BNF may give a rule's alternatives in several places.
    fn declare(&mut self, definition: Subtree<'_>) -> usize {
        let words =
            &definition.child_tokens().take_while(|token| token.sym == Sym::Ident).collect::<Vec<_>>();
        let (name, span) = (self.name_of(words), words[0].span.to(words[words.len() - 1].span));
        let Some(&earlier) = self.rules.get(&name) else {
            self.rules.insert(name.clone(), self.syntax.rules.len());
            self.syntax.rules.push(Rule { name, span, body: NodeId(0) });
            return self.syntax.rules.len() - 1;
        };
        if !self.style.is_bnf {
            let error = Diagnostic::new(DEFINED_TWICE, span, format!("{} has a rule already", quote(&name)));
            self.diagnostics.push(
                error
                    .with_related(Some(self.syntax.rules[earlier].span), "here")
                    .with_help("join the two with `|`"),
            );
        }
        earlier
    }

    fn add(&mut self, shape: Shape, span: Span) -> NodeId {
        self.syntax.nodes.push(Node { shape, span, rule: self.rule });
        NodeId(self.syntax.nodes.len() - 1)
    }

    /// A list of one needs no node.
    fn add_list(&mut self, shape: fn(Vec<NodeId>) -> Shape, parts: Vec<NodeId>, span: Span) -> NodeId {
        if let [only] = parts[..] { only } else { self.add(shape(parts), span) }
    }

    fn terminal(&mut self, text: &str, kind: Kind, span: Span) -> NodeId {
        let (terminal, count) = (Terminal { text: text.to_owned(), kind }, self.syntax.terminals.len());
        let index = *self.terminals.entry(terminal.clone()).or_insert(count);
        self.syntax.terminals.extend((index == count).then_some(terminal));
        if index == count && count == GRAMMAR_TERMINALS + 1 {
            self.diagnostics.push(Diagnostic::new(
                TOO_LARGE,
                span,
                format!("a grammar may have {GRAMMAR_TERMINALS} terminals, and this is one more"),
            ));
        }
        self.add(Shape::Terminal(index), span)
    }

    /// `"a" | ... | "z"` stands for all between.
    fn choice(&mut self, sequences: &[Subtree<'_>]) -> NodeId {
        let character = |builder: &Self, index: usize| builder.character(only_child(*sequences.get(index)?)?);
        let mut alternatives = Vec::new();
        for (index, &sequence) in sequences.iter().enumerate() {
            match (
                only_child(sequence),
                character(self, index.wrapping_sub(1)).zip(character(self, index + 1)),
            ) {
                (Some(only), Some((low, high))) if is_dots(only) && range(low, high).next().is_some() => {
                    alternatives.extend(self.characters(
                        range(low, high).filter(|&own| own != low && own != high),
                        sequence.span,
                    ));
                }
                _ => alternatives.push(self.sequence(sequence)),
            }
        }
        self.add_list(Shape::Choice, alternatives, sequences[0].span.to(sequences[sequences.len() - 1].span))
    }

    fn sequence(&mut self, sequence: Subtree<'_>) -> NodeId {
        let factors: Vec<_> = sequence.child_rules().collect();
        let (mut items, mut rest) = (Vec::new(), &factors[..]);
        while let Some((first, after)) = rest.split_first() {
            let length = match first.rule_name() {
                "exception" => {
                    self.diagnostics.push(Diagnostic::plain(EXCEPTION, first.span));
                    1
                }
                "count" => {
                    let count = self.source[first_token(*first).span].parse().unwrap_or(usize::MAX);
                    let (length, wanted) =
                        (self.item(after, &mut items), items.len().saturating_add(count - 1));
                    while items.len() < wanted && self.has_room(first.span) {
                        self.item(after, &mut items);
                    }
                    1 + length
                }
                _ => self.item(rest, &mut items),
            };
            rest = &rest[length..];
        }
        items.retain(|&item| !matches!(&self.syntax[item].shape, Shape::Sequence(inner) if inner.is_empty()));
        self.add_list(Shape::Sequence, items, sequence.span)
    }

    /// Adds the one item that the first few factors stand for, and gives their number.
    fn item(&mut self, factors: &[Subtree<'_>], items: &mut Vec<NodeId>) -> usize {
        let first = factors[0];
        let (item, length) = if let [_, dots, last, ..] = *factors
            && is_dots(dots)
            && let Some((low, high)) = self.character(first).zip(self.character(last))
            && range(low, high).next().is_some()
        {
            let span = first.span.to(last.span);
            let all = self.characters(range(low, high), span);
            (self.add_list(Shape::Choice, all, span), 3)
        } else if let Some((rule, length)) = self.long_name(factors) {
            let named = self.add(Shape::Rule(rule), first.span.to(factors[length - 1].span));
            (self.with_suffix(named, factors[length - 1]), length)
        } else {
            (self.factor(first), 1)
        };
        // A run of letters is several items.
        let is_run =
            self.is_compact && first.child_rules().next().is_some_and(|part| part.rule_name() != "group");
        items.extend(if is_run { self.syntax.items(&item) } else { std::slice::from_ref(&item) });
        length
    }

    /// The rule whose name has several words, as in ISO's notation, and starts these factors. With it comes their number.
    fn long_name(&self, factors: &[Subtree<'_>]) -> Option<(usize, usize)> {
        const MOST_WORDS: usize = 8;
        let names = factors
            .iter()
            .take(MOST_WORDS)
            .map_while(|factor| factor.child_rules().next().filter(|part| part.rule_name() == "name"));
        let words: Vec<_> = names.map(first_token).collect();
        let is_unbroken =
            |length: usize| !self.source[words[0].span.to(words[length - 1].span)].contains([',', '<']);
        let lengths = (2..=words.len()).rev().filter(|&length| is_unbroken(length));
        lengths
            .into_iter()
            .find_map(|length| Some((*self.rules.get(&self.name_of(&words[..length]))?, length)))
    }

    fn factor(&mut self, factor: Subtree<'_>) -> NodeId {
        let primary = factor.child_rules().next().unwrap_or(factor);
        let (written, span) = (&self.source[primary.span], primary.span);
        let mut inner = || self.choice(&sequences_of(primary));
        let node = match primary.rule_name() {
            "group" => inner(),
            "option" => {
                let body = inner();
                self.add(Shape::Option(body), span)
            }
            "repetition" => {
                let body = inner();
                self.add(Shape::Repetition { body, at_least_once: false }, span)
            }
            "name" | "terminal" if self.is_compact && written.starts_with(char::is_alphanumeric) => {
                let symbols = self.letters(span);
                self.add_list(Shape::Sequence, symbols, span)
            }
            "name" => self.name(written, span),
            "dots" if !self.style.is_bnf || written != ".." => {
                self.diagnostics.push(
                    Diagnostic::plain(BAD_RANGE, span)
                        .with_help(format!("if it is a sign of the language, write `\"{written}\"`")),
                );
                self.add(Shape::Sequence(Vec::new()), span)
            }
            _ if first_token(primary).sym == DESCRIBED => self.terminal(written, Kind::Described, span),
            _ => match self.literal(primary) {
                text if text.is_empty() || written == "∅" => self.add(Shape::Sequence(Vec::new()), span),
                text => self.terminal(&text, Kind::Literal, span),
            },
        };
        if factor.rule_name() == "factor" { self.with_suffix(node, factor) } else { node }
    }

    fn with_suffix(&mut self, body: NodeId, factor: Subtree<'_>) -> NodeId {
        let span = self.syntax[body].span.to(factor.span);
        match factor.child_tokens().next().map(|suffix| &self.source[suffix.span]) {
            Some("?") => self.add(Shape::Option(body), span),
            Some(suffix) => self.add(Shape::Repetition { body, at_least_once: suffix == "+" }, span),
            None => body,
        }
    }

    fn literal(&self, leaf: Subtree<'_>) -> String {
        let written = &self.source[leaf.span];
        unquoted(written).map_or(written.to_owned(), |(text, _)| text)
    }

    /// The one character that a factor stands for.
    fn character(&self, factor: Subtree<'_>) -> Option<char> {
        let is_bare_word = |leaf: &Subtree<'_>| {
            leaf.rule_name() == "name" && (self.style.has_angles || !self.style.has_quotes)
        };
        let leaf = factor
            .child_rules()
            .next()
            .filter(|leaf| leaf.rule_name() == "terminal" || is_bare_word(leaf))?;
        self.literal(leaf).parse().ok()
    }

    fn characters(&mut self, all: impl Iterator<Item = char>, span: Span) -> Vec<NodeId> {
        let most = if self.has_room(span) { GRAMMAR_TERMINALS + 1 } else { 0 };
        all.take(most).map(|character| self.terminal(&character.to_string(), Kind::Literal, span)).collect()
    }

    /// Ranges and counts may not make more of a grammar than its text could.
    fn has_room(&mut self, span: Span) -> bool {
        let has_room = self.syntax.nodes.len() <= 2 * GRAMMAR_SYMBOLS;
        if !has_room && !self.diagnostics.iter().any(|error| error.problem == TOO_LARGE) {
            let message = format!("a grammar may have {GRAMMAR_SYMBOLS} symbols, and this makes more");
            self.diagnostics.push(Diagnostic::new(TOO_LARGE, span, message));
        }
        has_room
    }
}

/// People also write `a ... Z` for all letters.
fn range(low: char, high: char) -> impl Iterator<Item = char> {
    let wraps = low.is_ascii_lowercase() && high.is_ascii_uppercase();
    (low..=if wraps { 'z' } else { high }).chain(('A'..=high).take_while(move |_| wraps))
}

/// The alternatives of a definition, or of a bracketed factor.
fn sequences_of(node: Subtree<'_>) -> Vec<Subtree<'_>> {
    node.child_rules().flat_map(Subtree::child_rules).collect()
}

fn only_child(node: Subtree<'_>) -> Option<Subtree<'_>> {
    node.child_rules().next().filter(|_| node.child_rules().nth(1).is_none())
}

fn first_token(node: Subtree<'_>) -> Token {
    node.child_tokens().next().expect("a terminal, a name or a count consumes a token")
}

fn is_dots(factor: Subtree<'_>) -> bool {
    factor.child_rules().next().is_some_and(|part| part.rule_name() == "dots")
}
