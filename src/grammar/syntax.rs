//! The rules of a grammar, whichever notation they came in.

use std::ops::Index;

use crate::source::Span;

/// Rules, nodes and terminals are given by their indices.
#[derive(Clone, Debug)]
pub struct Syntax {
    /// The first is the start.
    pub rules: Vec<Rule>,
    /// A node's parts come before it.
    pub nodes: Vec<Node>,
    /// The first is [`END`].
    pub terminals: Vec<Terminal>,
}

pub const START: usize = 0;
pub const END: usize = 0;

#[derive(Clone, Debug)]
pub struct Rule {
    pub name: String,
    pub span: Span,
    pub body: NodeId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(pub usize);

#[derive(Clone, Debug)]
pub struct Node {
    pub shape: Shape,
    pub span: Span,
    /// The rule that it is a part of.
    pub rule: usize,
}

#[derive(Clone, Debug)]
pub enum Shape {
    Terminal(usize),
    Rule(usize),
    /// Of none, or of two or more.
    Sequence(Vec<NodeId>),
    Choice(Vec<NodeId>),
    Option(NodeId),
    Repetition {
        body: NodeId,
        at_least_once: bool,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Terminal {
    pub text: String,
    pub kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// A key word or a sign.
    Literal,
    Class(Class),
    /// One that is only described, such as `letter`, or ISO's `? any character ?`.
    Described,
    /// The name of a rule that the grammar lacks. It stands in for that rule, so that the analysis can go on.
    Undefined,
    End,
}

/// The tokens that a grammar need not define.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::EnumString)]
#[strum(ascii_case_insensitive)]
pub enum Class {
    #[strum(
        serialize = "name",
        serialize = "ident",
        serialize = "identifier",
        serialize = "id",
        serialize = "标识符"
    )]
    Name,
    #[strum(serialize = "number", serialize = "num", serialize = "无符号整数")]
    Number,
    Integer,
    Real,
    String,
    Character,
}

impl Index<NodeId> for Syntax {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.0]
    }
}

impl Syntax {
    pub fn node_ids(&self) -> impl DoubleEndedIterator<Item = NodeId> + use<> {
        (0..self.nodes.len()).map(NodeId)
    }

    /// A node's own parts. A rule's body is no part of its uses.
    pub fn parts(&self, id: NodeId) -> &[NodeId] {
        match &self[id].shape {
            Shape::Terminal(_) | Shape::Rule(_) => &[],
            Shape::Sequence(parts) | Shape::Choice(parts) => parts,
            Shape::Option(body) | Shape::Repetition { body, .. } => std::slice::from_ref(body),
        }
    }

    /// What stands in a sequence, or else the node alone.
    pub fn items<'a>(&'a self, id: &'a NodeId) -> &'a [NodeId] {
        if let Shape::Sequence(items) = &self[*id].shape { items } else { std::slice::from_ref(id) }
    }

    /// The same for the alternatives of a choice.
    pub fn alternatives<'a>(&'a self, id: &'a NodeId) -> &'a [NodeId] {
        if let Shape::Choice(alternatives) = &self[*id].shape {
            alternatives
        } else {
            std::slice::from_ref(id)
        }
    }

    /// For each rule, the nodes in it that name a rule, each with that rule.
    pub fn uses(&self) -> Vec<Vec<(NodeId, usize)>> {
        let mut uses = vec![Vec::new(); self.rules.len()];
        for id in self.node_ids() {
            if let Shape::Rule(used) = self[id].shape {
                uses[self[id].rule].push((id, used));
            }
        }
        uses
    }

    /// Whether two nodes are written alike.
    pub fn are_alike(&self, first: NodeId, second: NodeId) -> bool {
        use Shape::*;
        let is_same_kind = match (&self[first].shape, &self[second].shape) {
            (Terminal(one), Terminal(other)) | (Rule(one), Rule(other)) => one == other,
            (Repetition { at_least_once: one, .. }, Repetition { at_least_once: other, .. }) => one == other,
            (one, other) => std::mem::discriminant(one) == std::mem::discriminant(other),
        };
        is_same_kind && self.are_all_alike(self.parts(first), self.parts(second))
    }

    pub fn are_all_alike(&self, firsts: &[NodeId], seconds: &[NodeId]) -> bool {
        firsts.len() == seconds.len()
            && firsts.iter().zip(seconds).all(|(&one, &other)| self.are_alike(one, other))
    }
}

/// Marks all that can be reached from the `seeds`, among `count` things.
pub fn reach<Next: IntoIterator<Item = usize>>(
    count: usize,
    seeds: impl IntoIterator<Item = usize>,
    next: impl Fn(usize) -> Next,
) -> Vec<bool> {
    let (mut is_reached, mut waiting) = (vec![false; count], Vec::from_iter(seeds));
    while let Some(current) = waiting.pop() {
        if !std::mem::replace(&mut is_reached[current], true) {
            waiting.extend(next(current));
        }
    }
    is_reached
}
