//! Rules that are undefined, never end, are left-recursive, or cannot be reached.

use std::collections::{HashSet, VecDeque};

use super::cures::without_left_recursion;
use super::problems::*;
use super::sets::Sets;
use super::syntax::{Kind, NodeId, START, Shape, Syntax, reach};
use crate::diagnostic::{Diagnostic, quote};
use crate::kit::spelling::did_you_mean;
use crate::limits::DIAGNOSTICS_SHOWN;

/// The diagnostics, and the rules that are left-recursive.
pub fn find(syntax: &Syntax, sets: &Sets) -> (Vec<Diagnostic>, HashSet<usize>) {
    let (circles, left_recursive) = left_recursion(syntax, sets);
    ([undefined(syntax), endless(syntax, sets), circles, unreachable(syntax, sets)].concat(), left_recursive)
}

fn undefined(syntax: &Syntax) -> Vec<Diagnostic> {
    let (mut found, mut seen) = (Vec::new(), HashSet::new());
    for node in &syntax.nodes {
        let Shape::Terminal(index) = node.shape else { continue };
        let terminal = &syntax.terminals[index];
        if terminal.kind == Kind::Undefined && seen.insert(index) {
            let names =
                syntax.rules.iter().map(|rule| rule.name.as_str()).chain(["name", "number", "string"]);
            let spelling =
                (found.len() < DIAGNOSTICS_SHOWN).then(|| did_you_mean(&terminal.text, names)).flatten();
            let cure =
                spelling.unwrap_or("give it a rule, or put it in quotes if it is a key word".to_owned());
            found.push(
                Diagnostic::new(UNDEFINED, node.span, format!("{} has no rule", quote(&terminal.text)))
                    .with_help(cure),
            );
        }
    }
    found
}

/// Of the rules without a sentence, those that are to blame: each leads back to itself, and to no other such circle.
fn endless(syntax: &Syntax, sets: &Sets) -> Vec<Diagnostic> {
    let is_endless = |rule: usize| sets.shortest.length(syntax.rules[rule].body).is_none();
    let (uses, count) = (syntax.uses(), syntax.rules.len());
    let needed = |rule: usize| uses[rule].iter().map(|&(_, used)| used).filter(|&used| is_endless(used));
    let reached: Vec<_> =
        (0..count).map(|rule| reach(count, needed(rule).filter(|_| is_endless(rule)), needed)).collect();
    let is_culprit = |&rule: &usize| {
        let circle = || (0..count).filter(|&other| reached[rule][other]);
        circle().next() == Some(rule) && circle().all(|other| reached[other][rule])
    };
    let report = |rule: usize| {
        let name = quote(&syntax.rules[rule].name);
        Diagnostic::new(
            ENDLESS,
            syntax.rules[rule].span,
            format!("{name} never ends, as each of its alternatives leads to {name} again"),
        )
        .with_help("add an alternative that does not, or put the part that does in `[ ]`")
    };
    (0..count).filter(is_culprit).map(report).collect()
}

fn left_recursion(syntax: &Syntax, sets: &Sets) -> (Vec<Diagnostic>, HashSet<usize>) {
    let leading_rules = |leaders: &Vec<NodeId>| {
        leaders
            .iter()
            .filter_map(
                |&node| if let Shape::Rule(used) = syntax[node].shape { Some((node, used)) } else { None },
            )
            .collect()
    };
    let leads: Vec<Vec<_>> = sets.leaders.iter().map(leading_rules).collect();
    let (mut found, mut left_recursive) = (Vec::new(), HashSet::new());
    for rule in 0..syntax.rules.len() {
        let is_new = !left_recursive.contains(&rule);
        let Some(circle) = is_new.then(|| shortest_circle(syntax, &leads, rule)).flatten() else { continue };
        let names: Vec<_> = circle.iter().map(|&node| quote(&syntax.rules[syntax[node].rule].name)).collect();
        let way = match &names[1..] {
            [] => String::new(),
            others @ ([_] | [_, _] | [_, _, _]) => format!(", by way of {}", others.join(" and ")),
            others => format!(", by way of {} and {} other rules", others[0], others.len() - 1),
        };
        let message = format!("{} is left-recursive: it can start with itself{way}", names[0]);
        found.push(
            Diagnostic::new(LEFT_RECURSION, syntax[circle[0]].span, message)
                .with_related(circle.last().map(|&last| syntax[last].span), "and here it starts again")
                .with_help(without_left_recursion(syntax, rule)),
        );
        left_recursive.extend(circle.iter().map(|&node| syntax[node].rule));
    }
    (found, left_recursive)
}

/// The nodes by which a rule leads back to itself without taking a symbol.
fn shortest_circle(syntax: &Syntax, leads: &[Vec<(NodeId, usize)>], rule: usize) -> Option<Vec<NodeId>> {
    let (mut came_by, mut waiting) = (vec![None; leads.len()], VecDeque::from([rule]));
    while came_by[rule].is_none() {
        for &(node, used) in &leads[waiting.pop_front()?] {
            came_by[used].get_or_insert_with(|| {
                waiting.push_back(used);
                node
            });
        }
    }
    let earlier = |&node: &NodeId| came_by[syntax[node].rule].filter(|_| syntax[node].rule != rule);
    let mut circle: Vec<_> = std::iter::successors(came_by[rule], earlier).collect();
    circle.reverse();
    Some(circle)
}

/// Those that no other rule uses come first, and stand for all that they use.
fn unreachable(syntax: &Syntax, sets: &Sets) -> Vec<Diagnostic> {
    let (uses, count, mut is_covered) = (syntax.uses(), syntax.rules.len(), sets.is_reachable.clone());
    let used_by = |rule: usize| uses[rule].iter().map(|&(_, used)| used);
    let is_used: HashSet<_> =
        (0..count).flat_map(|user| used_by(user).filter(move |&used| used != user)).collect();
    let (roots, others): (Vec<_>, Vec<_>) = (0..count).partition(|rule| !is_used.contains(rule));
    let mut found = Vec::new();
    for rule in roots.into_iter().chain(others) {
        if is_covered[rule] {
            continue;
        }
        let reached = reach(count, [rule], used_by);
        let [name, start] = [rule, START].map(|each| quote(&syntax.rules[each].name));
        let cure = if reached[START] {
            "the first rule is the start, so put this one first"
        } else {
            "use it in another rule, or leave it out"
        };
        found.push(
            Diagnostic::new(
                UNREACHABLE,
                syntax.rules[rule].span,
                format!("{name} cannot be reached from {start}"),
            )
            .with_help(cure),
        );
        is_covered.iter_mut().zip(reached).for_each(|(is_covered, is_reached)| *is_covered |= is_reached);
    }
    found
}
