//! Recursive descent over a grammar's nodes, with follow sets that are derived and not chosen.
//!
//! A node's `fsys` is its caller's, plus every keyword and operator that can start a later item of its sequence or
//! another iteration of its repetition. Identifiers and literals are excluded, as in Wirth's sets, since they occur
//! everywhere. One of them stops a skip only where it can follow immediately.

use enumset::enum_set;

use super::lexicon::symbols_in;
use super::problems::*;
use crate::diagnostic::quote;
use crate::grammar::sets::Sets;
use crate::grammar::syntax::{Kind, NodeId, START, Shape, Syntax};
use crate::kit::{Compiler, Problem, Rule, ScannerSpec, Sym, TokenSet, common};
use crate::limits::OPEN_RULES;

const CLASSES: TokenSet = enum_set!(Sym::Ident | Sym::Integer | Sym::Real | Sym::Char | Sym::Text);
const SEPARATORS: TokenSet = enum_set!(Sym::Comma | Sym::Semicolon);

pub struct ParseTables {
    syntax: Syntax,
    /// By terminal.
    symbols: Vec<TokenSet>,
    /// By node.
    node_sets: Vec<NodeSets>,
}

#[derive(Clone, Copy, Default)]
struct NodeSets {
    first: TokenSet,
    is_nullable: bool,
    /// In a sequence: what can come straight after it, and what can start any later item.
    next: TokenSet,
    later: TokenSet,
    /// Whether all later items are nullable.
    can_be_last: bool,
}

/// The sets and the depth that a node inherits from its parent.
#[derive(Clone, Copy)]
struct Context {
    fsys: TokenSet,
    /// The exact follow set at this point of the parse.
    follow: TokenSet,
    open_rules: usize,
}

impl Context {
    fn stop_set(self) -> TokenSet {
        self.fsys | self.follow
    }
}

impl ParseTables {
    pub fn new(syntax: Syntax, sets: &Sets, spec: &ScannerSpec) -> ParseTables {
        let symbols = symbols_in(&syntax, spec);
        let initial_sets = |node: NodeId| {
            let first = sets.first(node).ones().flat_map(|terminal| symbols[terminal]).collect();
            NodeSets { first, is_nullable: sets.is_nullable(node), ..NodeSets::default() }
        };
        let mut node_sets: Vec<_> = syntax.node_ids().map(initial_sets).collect();
        for node in &syntax.nodes {
            let Shape::Sequence(items) = &node.shape else { continue };
            let (mut next, mut later, mut can_be_last) = (TokenSet::empty(), TokenSet::empty(), true);
            for item in items.iter().rev() {
                let NodeSets { first, is_nullable, .. } = node_sets[item.0];
                node_sets[item.0] = NodeSets { first, is_nullable, next, later, can_be_last };
                (next, later, can_be_last) = (
                    if is_nullable { first | next } else { first },
                    first | later,
                    can_be_last && is_nullable,
                );
            }
        }
        ParseTables { syntax, symbols, node_sets }
    }

    pub fn program(&self, c: &mut Compiler<'_>) {
        let end = Sym::EndOfFile.into();
        c.begin_program();
        self.rule(c, START, Context { fsys: end, follow: end, open_rules: 0 });
        c.end_program(common::STORE_TOO_SMALL);
    }

    fn rule(&self, c: &mut Compiler<'_>, rule: usize, outer: Context) {
        let (body, context) =
            (self.syntax.rules[rule].body, Context { open_rules: outer.open_rules + 1, ..outer });
        if context.open_rules > OPEN_RULES {
            c.parser.error(TOO_DEEP);
        }
        // A rule may have 50 nested brackets, so the kit's stack reserve is too small.
        stacker::maybe_grow(1 << 20, 8 << 20, || {
            c.rule(Rule::indexed(rule), context.fsys, |c| {
                // A rule is entered only if it will consume a token, so every grammar makes progress.
                if self.test(c, body, context, Some(rule)) {
                    self.parse_node(c, body, context);
                }
                if outer.open_rules == 0 && !c.parser.at_end() {
                    self.report(c, UNEXPECTED, context.follow, None);
                    c.parser.skip_to(context.follow);
                }
            });
        });
    }

    /// Wirth's test before a node: reports a symbol outside its FIRST set, and skips. Returns whether it now starts.
    ///
    /// A nullable node leaves a symbol in `fsys` to the caller, which can report more precisely what is missing.
    fn test(&self, c: &mut Compiler<'_>, node: NodeId, context: Context, rule: Option<usize>) -> bool {
        let NodeSets { first, is_nullable, .. } = self.node_sets[node.0];
        let is_at_stop = c.parser.at(context.stop_set());
        match is_nullable {
            _ if c.parser.at(first) => return true,
            true if is_at_stop => return false,
            true => self.report(c, UNEXPECTED, first | context.follow, None),
            false => self.report(c, if is_at_stop { MISSING } else { UNEXPECTED }, first, rule),
        }
        c.parser.skip_to(first | context.stop_set());
        c.parser.at(first)
    }

    fn parse_node(&self, c: &mut Compiler<'_>, node: NodeId, context: Context) {
        let first = self.node_sets[node.0].first;
        match &self.syntax[node].shape {
            Shape::Rule(rule) => self.rule(c, *rule, context),
            Shape::Sequence(items) => self.sequence(c, items, context),
            Shape::Repetition { body, at_least_once } => self.repetition(c, *body, *at_least_once, context),
            _ if !self.test(c, node, context, None) => {}
            Shape::Terminal(_) => _ = c.parser.eat_any(first),
            // The first alternative that can take the symbol gets it, even if an earlier one could be empty.
            Shape::Choice(_) | Shape::Option(_) => {
                let chosen = self
                    .syntax
                    .parts(node)
                    .iter()
                    .find(|alternative| c.parser.at(self.node_sets[alternative.0].first));
                chosen.into_iter().for_each(|&alternative| self.parse_node(c, alternative, context));
            }
        }
    }

    fn sequence(&self, c: &mut Compiler<'_>, items: &[NodeId], context: Context) {
        for &item in items {
            let NodeSets { next, later, can_be_last, .. } = self.node_sets[item.0];
            let follow = if can_be_last { next | context.follow } else { next };
            self.parse_node(c, item, Context { fsys: context.fsys | (later - CLASSES), follow, ..context });
        }
    }

    fn repetition(&self, c: &mut Compiler<'_>, body: NodeId, at_least_once: bool, outer: Context) {
        let first = self.node_sets[body.0].first;
        let context = Context { fsys: outer.fsys | (first - CLASSES), follow: outer.follow | first, ..outer };
        if at_least_once {
            self.parse_node(c, body, context);
        }
        // In `{ ";" statement }`, the start of a statement shows that only the `;` is missing.
        let after_separator = match self.syntax.items(&body) {
            [separator, _, ..] if first.len() == 1 && SEPARATORS.is_superset(first) => {
                self.node_sets[separator.0].next - outer.follow
            }
            _ => TokenSet::empty(),
        };
        let context = Context { fsys: context.fsys | (after_separator - CLASSES), ..context };
        loop {
            if !c.parser.at(first | after_separator | outer.stop_set()) {
                self.report(c, UNEXPECTED, first | outer.follow, None);
                c.parser.skip_to(first | context.fsys | outer.follow);
            }
            let before = c.parser.position();
            if c.parser.at(first | after_separator) {
                self.parse_node(c, body, context);
            }
            if c.parser.position() == before {
                return;
            }
        }
    }

    /// A rule with a large FIRST set is reported by name, and not by listing the set.
    fn report(
        &self,
        c: &mut Compiler<'_>,
        problem: &'static Problem,
        expected: TokenSet,
        rule: Option<usize>,
    ) {
        const MAX_LISTED_TERMINALS: usize = 9;
        let terminals = self
            .syntax
            .terminals
            .iter()
            .zip(&self.symbols)
            .filter(|(_, symbols)| !symbols.is_disjoint(expected));
        let mut names: Vec<_> = terminals
            .map(|(terminal, _)| match terminal.kind {
                Kind::Literal => quote(&terminal.text),
                Kind::End => "the end of the file".to_owned(),
                _ => with_article(&terminal.text),
            })
            .collect();
        names.rotate_left(usize::from(expected.contains(Sym::EndOfFile)));
        names.dedup();
        match rule.filter(|_| names.len() > 3) {
            Some(rule) => names = vec![with_article(&self.syntax.rules[rule].name)],
            None if names.len() > MAX_LISTED_TERMINALS => {
                drop(names.splice(MAX_LISTED_TERMINALS - 1.., ["another symbol".to_owned()]))
            }
            None => {}
        }
        let last = names.pop().unwrap_or_default();
        let alternatives = if names.is_empty() { last } else { format!("{} or {last}", names.join(", ")) };
        let message = format!("expected {alternatives}, but found {}", c.parser.found());
        c.parser.error_expecting(expected, problem).saying(message);
    }
}

/// A name such as `E` reads better in quotes.
fn with_article(noun: &str) -> String {
    match noun {
        _ if !noun.is_ascii() || noun.matches(char::is_alphabetic).count() < 2 => quote(noun),
        _ if noun.starts_with(['a', 'e', 'i', 'o']) => format!("an {noun}"),
        _ => format!("a {noun}"),
    }
}
