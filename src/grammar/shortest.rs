//! The shortest text that each part of a grammar stands for. One of no symbols is nullable, and one that has none never ends.

use super::syntax::{NodeId, Shape, Syntax};

#[derive(Debug)]
pub struct Shortest {
    /// By node. A text may double with each rule, so lengths stop growing at the largest.
    lengths: Vec<Option<u64>>,
    /// For a choice, the alternative that gives it.
    chosen: Vec<NodeId>,
}

impl Shortest {
    /// Each round settles at least one more rule.
    pub fn of(syntax: &Syntax) -> Shortest {
        let mut shortest =
            Shortest { lengths: vec![None; syntax.nodes.len()], chosen: syntax.node_ids().collect() };
        while syntax.node_ids().fold(false, |has_changed, node| shortest.improve(syntax, node) | has_changed)
        {
        }
        shortest
    }

    pub fn length(&self, node: NodeId) -> Option<u64> {
        self.lengths[node.0]
    }

    pub fn length_of_all(&self, nodes: &[NodeId]) -> Option<u64> {
        nodes.iter().try_fold(0_u64, |sum, &node| Some(sum.saturating_add(self.length(node)?)))
    }

    fn improve(&mut self, syntax: &Syntax, node: NodeId) -> bool {
        let mut chosen = node;
        let length = match &syntax[node].shape {
            Shape::Terminal(_) => Some(1),
            Shape::Rule(used) => self.length(syntax.rules[*used].body),
            Shape::Option(_) | Shape::Repetition { at_least_once: false, .. } => Some(0),
            Shape::Sequence(_) | Shape::Repetition { .. } => self.length_of_all(syntax.parts(node)),
            Shape::Choice(alternatives) => {
                let best = alternatives.iter().filter_map(|&each| Some((self.length(each)?, each))).min();
                best.inspect(|&(_, best)| chosen = best).map(|(length, _)| length)
            }
        };
        let is_better = length.is_some_and(|length| self.length(node).is_none_or(|known| length < known));
        if is_better {
            (self.lengths[node.0], self.chosen[node.0]) = (length, chosen);
        }
        is_better
    }

    /// The terminals of the shortest text for some nodes, from the last one backwards.
    pub fn backwards<'a>(
        &'a self,
        syntax: &'a Syntax,
        mut waiting: Vec<NodeId>,
    ) -> impl Iterator<Item = usize> + 'a {
        std::iter::from_fn(move || {
            loop {
                let node = waiting.pop()?;
                match syntax[node].shape {
                    _ if self.length(node).is_none_or(|length| length == 0) => {}
                    Shape::Terminal(terminal) => return Some(terminal),
                    Shape::Rule(used) => waiting.push(syntax.rules[used].body),
                    Shape::Choice(_) => waiting.push(self.chosen[node.0]),
                    _ => waiting.extend(syntax.parts(node)),
                }
            }
        })
    }
}
