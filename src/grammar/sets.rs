//! Nullable, FIRST and FOLLOW.
//!
//! Textbooks go over all rules until nothing changes. Here each terminal is followed once through the graph of the rules,
//! which gives the same sets, and takes no longer for rules in an awkward order.

use fixedbitset::FixedBitSet;

use super::shortest::Shortest;
use super::syntax::{END, NodeId, START, Shape, Syntax, reach};

pub type Terminals = FixedBitSet;

#[derive(Debug)]
pub struct Sets {
    pub shortest: Shortest,
    /// By rule.
    pub is_reachable: Vec<bool>,
    /// By node, as are the next two.
    first: Vec<Terminals>,
    /// What can follow it within its own rule.
    pub(super) next_in_rule: Vec<Terminals>,
    /// Whether its rule can end with it.
    pub(super) can_be_last: Vec<bool>,
    /// By rule.
    pub follow: Vec<Terminals>,
    /// For each rule, the nodes that can stand at its very start.
    pub(super) leaders: Vec<Vec<NodeId>>,
}

impl Sets {
    pub fn of(syntax: &Syntax) -> Sets {
        let (uses, nothing) = (syntax.uses(), Terminals::with_capacity(syntax.terminals.len()));
        let mut sets = Sets {
            shortest: Shortest::of(syntax),
            is_reachable: reach(syntax.rules.len(), [START], |rule| uses[rule].iter().map(|&(_, used)| used)),
            first: vec![nothing.clone(); syntax.nodes.len()],
            next_in_rule: vec![nothing.clone(); syntax.nodes.len()],
            can_be_last: vec![true; syntax.nodes.len()],
            follow: vec![nothing; syntax.rules.len()],
            leaders: vec![Vec::new(); syntax.rules.len()],
        };
        sets.find_first(syntax);
        sets.find_followers_in_rules(syntax);
        sets.find_follow(syntax);
        sets
    }

    pub fn is_nullable(&self, node: NodeId) -> bool {
        self.shortest.length(node) == Some(0)
    }

    pub fn first(&self, node: NodeId) -> &Terminals {
        &self.first[node.0]
    }

    /// All that can come after a node.
    pub fn after(&self, syntax: &Syntax, node: NodeId) -> Terminals {
        let within = &self.next_in_rule[node.0];
        if self.can_be_last[node.0] { within | &self.follow[syntax[node].rule] } else { within.clone() }
    }

    /// The parts with which a node can start.
    fn leading_parts<'a>(&self, syntax: &'a Syntax, node: NodeId) -> &'a [NodeId] {
        match &syntax[node].shape {
            Shape::Sequence(items) => {
                let needed = items.iter().position(|&item| !self.is_nullable(item));
                needed.map_or(items, |first| &items[..=first])
            }
            _ => syntax.parts(node),
        }
    }

    fn find_first(&mut self, syntax: &Syntax) {
        let mut first_of_rules = self.follow.clone();
        // Whatever can start a rule can also start these.
        let mut heirs = vec![Vec::new(); syntax.rules.len()];
        for (index, rule) in syntax.rules.iter().enumerate() {
            let mut waiting = vec![rule.body];
            while let Some(node) = waiting.pop() {
                match syntax[node].shape {
                    Shape::Terminal(terminal) => first_of_rules[index].insert(terminal),
                    Shape::Rule(used) => heirs[used].push(index),
                    _ => waiting.extend(self.leading_parts(syntax, node).iter().rev()),
                }
                self.leaders[index].push(node);
            }
        }
        hand_on(&mut first_of_rules, &heirs);
        for node in syntax.node_ids() {
            let mut first = self.first[node.0].clone();
            match syntax[node].shape {
                Shape::Terminal(terminal) => first.insert(terminal),
                Shape::Rule(used) => first |= &first_of_rules[used],
                _ => self.leading_parts(syntax, node).iter().for_each(|&part| first |= self.first(part)),
            }
            self.first[node.0] = first;
        }
    }

    /// From each rule's body inwards, and through each sequence backwards.
    fn find_followers_in_rules(&mut self, syntax: &Syntax) {
        for node in syntax.node_ids().rev() {
            let (mut next, mut can_be_last) = (self.next_in_rule[node.0].clone(), self.can_be_last[node.0]);
            if let Shape::Repetition { body, .. } = syntax[node].shape {
                next |= self.first(body);
            }
            for &part in syntax.parts(node).iter().rev() {
                (self.next_in_rule[part.0], self.can_be_last[part.0]) = (next.clone(), can_be_last);
                if let Shape::Sequence(_) = syntax[node].shape {
                    if !self.is_nullable(part) {
                        next.clear();
                        can_be_last = false;
                    }
                    next |= self.first(part);
                }
            }
        }
    }

    /// A rule that the start cannot reach stands in no sentence, and so adds to nobody's FOLLOW.
    fn find_follow(&mut self, syntax: &Syntax) {
        let mut heirs = vec![Vec::new(); syntax.rules.len()];
        self.follow[START].insert(END);
        for (user, uses) in syntax.uses().into_iter().enumerate().filter(|&(user, _)| self.is_reachable[user])
        {
            for (node, used) in uses {
                self.follow[used] |= &self.next_in_rule[node.0];
                heirs[user].extend(self.can_be_last[node.0].then_some(used));
            }
        }
        hand_on(&mut self.follow, &heirs);
    }
}

/// Adds each rule's set to those of its heirs, and of theirs.
fn hand_on(sets: &mut [Terminals], heirs: &[Vec<usize>]) {
    for terminal in 0..sets[START].len() {
        let owners = (0..sets.len()).filter(|&rule| sets[rule].contains(terminal));
        let has_it = reach(sets.len(), owners, |rule| heirs[rule].iter().copied());
        sets.iter_mut().zip(has_it).for_each(|(set, has_it)| set.set(terminal, has_it));
    }
}
