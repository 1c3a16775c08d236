//! The places at which one symbol does not tell a parser what to do, each with a shortest input that gets there.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use super::sets::{Sets, Terminals};
use super::syntax::{END, NodeId, START, Shape, Syntax};

/// An example has only so many symbols from its end. No more conflicts than this get one.
const LONGEST_EXAMPLE: usize = 60;
const MOST_EXAMPLES: usize = 2_000;

#[derive(Debug)]
pub struct Conflict {
    /// A choice, an option or a repetition.
    pub node: NodeId,
    /// For a choice, the first two alternatives that clash.
    pub rivals: Option<[NodeId; 2]>,
    pub symbols: Terminals,
    /// The terminals up to the conflict, and one of its symbols. There are none if no input gets there.
    pub example: Vec<usize>,
    /// Whether the example has lost its start.
    pub is_shortened: bool,
}

pub fn find(syntax: &Syntax, sets: &Sets) -> Vec<Conflict> {
    let mut found: Vec<_> = syntax.node_ids().filter_map(|node| at_node(syntax, sets, node)).collect();
    found.sort_by_key(|(conflict, _)| (syntax[conflict.node].rule, syntax[conflict.node].span.start));
    let mut paths = Paths::new(syntax, sets);
    found
        .iter_mut()
        .take(MOST_EXAMPLES)
        .for_each(|(conflict, anywhere)| paths.give_example(conflict, anywhere));
    found.into_iter().map(|(conflict, _)| conflict).collect()
}

/// With it come the symbols that start two of its ways, and so clash whatever follows.
fn at_node(syntax: &Syntax, sets: &Sets, node: NodeId) -> Option<(Conflict, Terminals)> {
    let may_be_left_out = matches!(syntax[node].shape, Shape::Option(_) | Shape::Repetition { .. });
    if !may_be_left_out && !matches!(syntax[node].shape, Shape::Choice(_)) {
        return None;
    }
    let after = sets.after(syntax, node);
    let predicted =
        |way: NodeId| if sets.is_nullable(way) { sets.first(way) | &after } else { sets.first(way).clone() };
    let [mut symbols, mut anywhere, mut started] = [(); 3].map(|()| Terminals::with_capacity(after.len()));
    let (mut taken, mut rivals) = (if may_be_left_out { after.clone() } else { symbols.clone() }, None);
    for &way in syntax.parts(node) {
        let own = predicted(way);
        if rivals.is_none() && !may_be_left_out && !own.is_disjoint(&taken) {
            rivals = syntax
                .parts(node)
                .iter()
                .find(|&&earlier| !predicted(earlier).is_disjoint(&own))
                .map(|&earlier| [earlier, way]);
        }
        symbols |= &own & &taken;
        anywhere |= sets.first(way) & &started;
        taken |= own;
        started |= sets.first(way);
    }
    (!symbols.is_clear())
        .then(|| (Conflict { node, rivals, symbols, example: Vec::new(), is_shortened: false }, anywhere))
}

/// A rule, and whether the symbol in question can follow it where it has been entered.
type State = (usize, bool);

/// For each state that can be reached: the length of the shortest input that does, and the state and node that it came by.
type Routes = HashMap<State, (u64, Option<(State, NodeId)>)>;

struct Paths<'a> {
    syntax: &'a Syntax,
    sets: &'a Sets,
    uses: Vec<Vec<(NodeId, usize)>>,
    /// For each node, the node that it is a part of, and its place there.
    parents: Vec<Option<(NodeId, usize)>>,
    /// For each node, the length of the shortest way to it from the start of its rule.
    offsets: Vec<Option<u64>>,
    /// By the symbol in question, if there is one.
    routes: HashMap<Option<usize>, Routes>,
}

impl<'a> Paths<'a> {
    fn new(syntax: &'a Syntax, sets: &'a Sets) -> Paths<'a> {
        let (mut parents, mut offsets) =
            (vec![None; syntax.nodes.len()], vec![Some(0_u64); syntax.nodes.len()]);
        for node in syntax.node_ids().rev() {
            let mut offset = offsets[node.0];
            for (place, &part) in syntax.parts(node).iter().enumerate() {
                (parents[part.0], offsets[part.0]) = (Some((node, place)), offset);
                if let Shape::Sequence(_) = syntax[node].shape {
                    offset = offset
                        .zip(sets.shortest.length(part))
                        .map(|(before, own)| before.saturating_add(own));
                }
            }
        }
        Paths { syntax, sets, uses: syntax.uses(), parents, offsets, routes: HashMap::new() }
    }

    fn can_follow(&self, symbol: Option<usize>, node: NodeId, follows_rule: bool) -> bool {
        symbol.is_none_or(|symbol| self.sets.next_in_rule[node.0].contains(symbol))
            || follows_rule && self.sets.can_be_last[node.0]
    }

    /// Dijkstra's search. FOLLOW lumps all uses of a rule together, so the way to a rule must remember its own follower.
    fn search(&self, symbol: Option<usize>) -> Routes {
        let start = (START, symbol.is_none_or(|symbol| symbol == END));
        let (mut routes, mut waiting) =
            (Routes::from([(start, (0, None))]), BinaryHeap::from([(Reverse(0_u64), start)]));
        while let Some((Reverse(length), state @ (rule, follows_rule))) = waiting.pop() {
            if routes[&state].0 < length {
                continue;
            }
            for &(node, used) in &self.uses[rule] {
                let Some(length) = self.offsets[node.0].map(|offset| length.saturating_add(offset)) else {
                    continue;
                };
                let next = (used, self.can_follow(symbol, node, follows_rule));
                if routes.get(&next).is_none_or(|&(known, _)| length < known) {
                    routes.insert(next, (length, Some((state, node))));
                    waiting.push((Reverse(length), next));
                }
            }
        }
        routes
    }

    fn give_example(&mut self, conflict: &mut Conflict, anywhere: &Terminals) {
        let (node, rule) = (conflict.node, self.syntax[conflict.node].rule);
        // A symbol that needs no follower of its own needs no search of its own either.
        let is_local =
            |&symbol: &usize| anywhere.contains(symbol) || self.sets.next_in_rule[node.0].contains(symbol);
        let candidates: Vec<_> = match conflict.symbols.ones().find(is_local) {
            Some(symbol) => vec![(symbol, None)],
            None => conflict.symbols.ones().map(|symbol| (symbol, Some(symbol))).collect(),
        };
        for &(_, wanted) in &candidates {
            if !self.routes.contains_key(&wanted) {
                self.routes.insert(wanted, self.search(wanted));
            }
        }
        let length = |&(symbol, wanted): &(usize, Option<usize>)| {
            Some((self.routes[&wanted].get(&(rule, true))?.0, symbol, wanted))
        };
        let Some((_, symbol, wanted)) =
            candidates.iter().filter_map(length).min().filter(|_| self.offsets[node.0].is_some())
        else {
            return;
        };
        let came_by = |&(state, _): &(State, NodeId)| self.routes[&wanted][&state].1;
        let way = std::iter::successors(Some(((rule, true), node)), came_by).map(|(_, node)| node);
        // The loop of `x+` is met only after its first round.
        let own_round = matches!(self.syntax[node].shape, Shape::Repetition { at_least_once: true, .. })
            .then_some(&conflict.node);
        let before = own_round
            .map(std::slice::from_ref)
            .into_iter()
            .chain(way.flat_map(|node| self.items_before(node)));
        let backwards = before.flat_map(|items| self.sets.shortest.backwards(self.syntax, items.to_vec()));
        conflict.example = [symbol].into_iter().chain(backwards).take(LONGEST_EXAMPLE + 1).collect();
        conflict.is_shortened = conflict.example.len() > LONGEST_EXAMPLE;
        conflict.example.truncate(LONGEST_EXAMPLE);
        conflict.example.reverse();
    }

    /// What stands before a node in each sequence of its rule that encloses it, from the innermost outwards.
    fn items_before(&self, node: NodeId) -> impl Iterator<Item = &'a [NodeId]> {
        let around = std::iter::successors(self.parents[node.0], |(parent, _)| self.parents[parent.0]);
        around.filter_map(|(parent, place)| match &self.syntax[parent].shape {
            Shape::Sequence(items) => Some(&items[..place]),
            _ => None,
        })
    }
}
