//! Syntax diagrams in Wirth's manner: terminals in round boxes, rules in square ones, and a list as a loop.

use std::collections::HashMap;

use railroad::{
    Choice, Comment, Diagram, Empty, LabeledBox, Link, Node, NonTerminal, Optional, Repeat, Sequence,
    SimpleEnd, SimpleStart, Stack, Terminal,
};

use crate::grammar::Analysis;
use crate::grammar::syntax::{Kind, NodeId, Shape, Syntax};
use crate::render::text::{sanitize_line, truncate_line};

/// A sequence that is wider, in pixels, goes on in another row.
const WIDEST: i64 = 760;

pub struct Drawer<'a> {
    syntax: &'a Syntax,
    /// The number of each node's conflict, from 1.
    conflicts: HashMap<NodeId, usize>,
}

type Drawn = Box<dyn Node>;

pub fn anchor(rule: usize) -> String {
    format!("rule-{rule}")
}

impl<'a> Drawer<'a> {
    pub fn new(Analysis { syntax, conflicts, .. }: &'a Analysis) -> Drawer<'a> {
        Drawer { syntax, conflicts: conflicts.iter().map(|conflict| conflict.node).zip(1..).collect() }
    }

    /// An `svg` element. `railroad` escapes its texts.
    pub fn diagram(&self, rule: usize) -> String {
        let body = self.node(self.syntax.rules[rule].body);
        let mut diagram =
            Diagram::new(Sequence::<Drawn>::new(vec![Box::new(SimpleStart), body, Box::new(SimpleEnd)]));
        let size = width(&diagram).to_string();
        diagram.attr("width".to_owned()).or_insert(size);
        diagram.to_string()
    }

    fn node(&self, id: NodeId) -> Drawn {
        let label = |text: &str| truncate_line(&sanitize_line(text), 40);
        let looped = |body: NodeId| Repeat::new(self.node(body), Empty);
        let drawn: Drawn = match &self.syntax[id].shape {
            Shape::Terminal(terminal) => match &self.syntax.terminals[*terminal] {
                terminal if terminal.kind == Kind::Literal => Box::new(Terminal::new(label(&terminal.text))),
                terminal => Box::new(NonTerminal::new(label(&terminal.text))),
            },
            Shape::Rule(rule) => {
                let name = NonTerminal::new(label(&self.syntax.rules[*rule].name));
                Box::new(Link::new(name, format!("#{}", anchor(*rule))))
            }
            Shape::Sequence(items) => self.sequence(items),
            Shape::Choice(ways) => Box::new(Choice::new(ways.iter().map(|&way| self.node(way)).collect())),
            Shape::Option(body) => Box::new(Optional::new(self.node(*body))),
            Shape::Repetition { body, at_least_once: true } => Box::new(looped(*body)),
            Shape::Repetition { body, .. } => Box::new(Optional::new(looped(*body))),
        };
        self.marked(id, drawn)
    }

    fn marked(&self, id: NodeId, inner: Drawn) -> Drawn {
        match self.conflicts.get(&id) {
            Some(number) => Box::new(LabeledBox::new(inner, Comment::new(format!("conflict {number}")))),
            None => inner,
        }
    }

    fn sequence(&self, mut items: &[NodeId]) -> Drawn {
        const GAP: i64 = 12;
        let mut parts = Vec::new();
        while let Some((&last, before)) = items.split_last() {
            let (part, length) = self.list(before, last).unwrap_or_else(|| (self.node(last), 0));
            parts.push(part);
            items = &before[..before.len() - length];
        }
        let (mut rows, mut row, mut used) = (Vec::new(), Vec::new(), 0);
        for part in parts.into_iter().rev() {
            let own = width(&part) + GAP;
            if used > 0 && used + own > WIDEST {
                rows.push(Sequence::new(std::mem::take(&mut row)));
                used = 0;
            }
            used += own;
            row.push(part);
        }
        if rows.is_empty() {
            return Box::new(Sequence::new(row));
        }
        rows.push(Sequence::new(row));
        Box::new(Stack::new(rows))
    }

    /// `x { "," x }` is one `x`, with the comma on the way back. With the loop comes how many items `before` it has taken in.
    fn list(&self, before: &[NodeId], repetition: NodeId) -> Option<(Drawn, usize)> {
        let Shape::Repetition { body, at_least_once: false } = &self.syntax[repetition].shape else {
            return None;
        };
        let round = self.syntax.items(body);
        let (separator, element) =
            [0, 1].into_iter().map_while(|length| round.split_at_checked(length)).find(|(_, element)| {
                !element.is_empty()
                    && self
                        .syntax
                        .are_all_alike(&before[before.len().saturating_sub(element.len())..], element)
            })?;
        // The way back is read from the right, so it can take only what reads the same both ways.
        let is_symmetric = |node: &NodeId| {
            self.syntax.alternatives(node).iter().all(|&way| self.syntax.parts(way).is_empty())
        };
        let has_marks = before[before.len() - element.len()..].iter().any(|&node| self.has_conflict(node));
        if has_marks || !separator.iter().all(is_symmetric) {
            return None;
        }
        let looped = Repeat::new(self.sequence(element), self.sequence(separator));
        Some((self.marked(repetition, Box::new(looped)), element.len()))
    }

    fn has_conflict(&self, node: NodeId) -> bool {
        self.conflicts.contains_key(&node)
            || self.syntax.parts(node).iter().any(|&part| self.has_conflict(part))
    }
}

/// `Node::width` would take twice as long with each level of nesting.
fn width(drawn: &impl Node) -> i64 {
    drawn.compute_geometry().width
}
