//! The concrete syntax tree, built from the parser's event log.
//!
//! A tree may be thousands of levels deep. Its nodes are therefore stored in one vector, in preorder, so that
//! building, traversing and dropping it need no recursion.

use std::ops::{Deref, Range};

use super::{Event, Parsed, Role, Rule, RuleName};
use crate::scan::{Sym, Token};
use crate::source::Span;

pub struct SyntaxTree {
    /// In preorder: each node is followed by its descendants.
    pub nodes: Vec<Node>,
}

pub struct Node {
    pub kind: NodeKind,
    pub depth: usize,
    /// The indices of the tokens from the first to the last that the subtree has consumed.
    pub tokens: Range<usize>,
    /// The source range of those tokens. If there are none, it is the empty span after the preceding token.
    pub span: Span,
    descendant_count: usize,
}

pub enum NodeKind {
    Rule(Rule),
    /// A consumed token, and the symbol as which it was accepted.
    Token(Token, Sym),
    Skipped(Token),
    Error {
        code: u16,
        message: String,
    },
}

impl SyntaxTree {
    pub(crate) fn build(parsed: &Parsed, tokens: &[Token]) -> SyntaxTree {
        let mut nodes = Vec::<Node>::new();
        // The indices of the open rule nodes, and the index and span of the position after the last consumed token.
        let (mut open_rules, mut next_token, mut next_span) = (Vec::new(), 0, Span::default());
        for &event in &parsed.events {
            let depth = open_rules.len();
            let new_node = move |kind| Node {
                kind,
                depth,
                tokens: next_token..next_token,
                span: next_span,
                descendant_count: 0,
            };
            match event {
                Event::Enter { rule, .. } => {
                    let index = nodes.len() - count_adopted_nodes(&nodes, rule, depth);
                    nodes[index..].iter_mut().for_each(|node| node.depth += 1);
                    nodes.insert(index, new_node(NodeKind::Rule(rule)));
                    open_rules.push(index);
                }
                Event::Exit if let Some(index) = open_rules.pop() => close_rule(&mut nodes[index..]),
                Event::Consumed { token: index, sym } => {
                    let token = tokens[index];
                    let leaf = new_node(NodeKind::Token(token, sym));
                    nodes.push(Node { tokens: index..index + 1, span: token.span, ..leaf });
                    (next_token, next_span) = (index + 1, token.span.after());
                }
                Event::Skipped { token } => nodes.push(new_node(NodeKind::Skipped(tokens[token]))),
                Event::Error { diagnostic: Some(index), .. } => {
                    let diagnostic = &parsed.diagnostics[index];
                    let (code, message) = (diagnostic.problem.code, diagnostic.message.clone());
                    nodes.push(new_node(NodeKind::Error { code, message }));
                }
                Event::Exit | Event::Error { diagnostic: None, .. } => {}
            }
        }
        SyntaxTree { nodes }
    }

    /// Removes the nodes that have consumed no token: empty rules, skipped tokens and errors.
    pub fn remove_empty_nodes(&mut self) {
        let mut retained_before = vec![0];
        for (index, node) in self.nodes.iter().enumerate() {
            retained_before.push(retained_before[index] + usize::from(!node.tokens.is_empty()));
        }
        for (first, node) in (1..).zip(&mut self.nodes) {
            node.descendant_count = retained_before[first + node.descendant_count] - retained_before[first];
        }
        self.nodes.retain(|node| !node.tokens.is_empty());
    }

    pub fn subtrees(&self) -> impl Iterator<Item = Subtree<'_>> {
        (0..self.nodes.len()).filter_map(|index| Subtree::at(&self.nodes, index))
    }

    /// The subtrees of all rule nodes, in preorder.
    pub fn rules(&self) -> impl Iterator<Item = Subtree<'_>> {
        self.subtrees().filter(|node| node.rule().is_some())
    }
}

/// How many of the last `nodes` become descendants of a `rule` that is entered at `depth`.
///
/// The root adopts all that precedes it. A rule that was selected by its first token adopts that token, with up to
/// two errors or skipped tokens after it.
fn count_adopted_nodes(nodes: &[Node], rule: Rule, depth: usize) -> usize {
    if depth == 0 {
        return nodes.len();
    }
    let leaves = nodes.iter().rev().take_while(|node| node.depth == depth && node.rule().is_none());
    let distance = leaves.take(3).position(|node| matches!(node.kind, NodeKind::Token(..)));
    distance.filter(|_| rule.after_first_token).map_or(0, |distance| distance + 1)
}

/// Completes the rule node `nodes[0]`, whose descendants are all the other `nodes`.
fn close_rule(nodes: &mut [Node]) {
    nodes[0].descendant_count = nodes.len() - 1;
    let mut children = Subtree(nodes).children().filter(|child| !child.tokens.is_empty());
    if let Some(first) = children.next() {
        let last = children.last().unwrap_or(first);
        (nodes[0].tokens, nodes[0].span) = (first.tokens.start..last.tokens.end, first.span.to(last.span));
    }
}

impl Node {
    fn rule(&self) -> Option<Rule> {
        if let NodeKind::Rule(rule) = self.kind { Some(rule) } else { None }
    }

    /// The name of a hand-written rule. It is empty for a leaf, and for a rule of a derived dialect.
    pub fn rule_name(&self) -> &'static str {
        if let Some(Rule { name: RuleName::Static(name), .. }) = self.rule() { name } else { "" }
    }

    pub(crate) fn role(&self) -> Role {
        self.rule().map_or(Role::Plain, |rule| rule.role)
    }
}

/// A node with its descendants. It dereferences to the node.
#[derive(Clone, Copy)]
pub struct Subtree<'t>(&'t [Node]);

impl<'t> Subtree<'t> {
    fn at(nodes: &'t [Node], index: usize) -> Option<Subtree<'t>> {
        Some(Subtree(&nodes[index..=index + nodes.get(index)?.descendant_count]))
    }

    pub fn children(self) -> impl Iterator<Item = Subtree<'t>> {
        let mut index = 1;
        std::iter::from_fn(move || Subtree::at(self.0, index).inspect(|child| index += child.0.len()))
    }

    pub fn child_rules(self) -> impl Iterator<Item = Subtree<'t>> {
        self.children().filter(|child| child.rule().is_some())
    }

    /// The tokens that this rule has consumed itself.
    pub fn child_tokens(self) -> impl Iterator<Item = Token> {
        self.children().filter_map(|child| match child.kind {
            NodeKind::Token(token, _) => Some(token),
            _ => None,
        })
    }

    /// The rule nodes below this node, in preorder.
    pub fn descendant_rules(self) -> impl Iterator<Item = Subtree<'t>> {
        (1..self.0.len())
            .filter_map(move |index| Subtree::at(self.0, index))
            .filter(|node| node.rule().is_some())
    }
}

impl Deref for Subtree<'_> {
    type Target = Node;

    fn deref(&self) -> &Node {
        &self.0[0]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_deep_tree_is_built_and_dropped_without_recursion() {
        const DEPTH: usize = 200_000;
        let mut events = vec![Event::Enter { rule: Rule::new("factor"), fsys: Default::default() }; DEPTH];
        events.push(Event::Consumed { token: 0, sym: Sym::Integer });
        events.resize(2 * DEPTH + 1, Event::Exit);
        let tokens = [Token::new(Sym::Integer, Span::default())];
        let tree = SyntaxTree::build(&Parsed { events, ..Parsed::default() }, &tokens);
        assert_eq!(tree.rules().filter(|rule| rule.tokens == (0..1)).count(), DEPTH);
        assert_eq!(tree.nodes[DEPTH].depth, DEPTH);
    }
}
