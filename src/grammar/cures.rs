//! What is said of a conflict or of left recursion, with the usual cure. Where that is a rewriting, it is written out.

use super::conflicts::Conflict;
use super::problems::*;
use super::syntax::{Kind, NodeId, Shape, Syntax};
use crate::diagnostic::{Diagnostic, quote};

/// A cure that is longer is described, and not shown.
const LONGEST_CURE: usize = 200;

impl Conflict {
    pub fn example_text(&self, syntax: &Syntax) -> String {
        let symbols = self.example.iter().map(|&terminal| syntax.terminals[terminal].text.as_str());
        self.is_shortened.then_some("...").into_iter().chain(symbols).collect::<Vec<_>>().join(" ")
    }

    pub fn message(&self, syntax: &Syntax) -> String {
        let (rule, symbols) =
            (quote(&syntax.rules[syntax[self.node].rule].name), listed(syntax, self.symbols.ones()));
        match (&syntax[self.node].shape, self.rivals) {
            (_, Some(_)) => format!("in {rule}, {symbols} can lead into two alternatives"),
            (Shape::Option(_), _) => {
                format!("in {rule}, {symbols} can start this option, but also follow it")
            }
            _ => {
                format!("in {rule}, {symbols} can start another round of this repetition, but also follow it")
            }
        }
    }

    pub fn diagnostic(&self, syntax: &Syntax) -> Diagnostic {
        let example = (!self.example.is_empty()).then(|| format!(", as in `{}`", self.example_text(syntax)));
        let (problem, span, cure) = match self.rivals {
            Some([first, second]) => {
                (ALTERNATIVES_CLASH, syntax[second].span, factored(syntax, first, second))
            }
            None => (FOLLOWER_CLASHES, syntax[self.node].span, LONGEST_MATCH.to_owned()),
        };
        Diagnostic::new(problem, span, self.message(syntax) + &example.unwrap_or_default())
            .with_related(self.rivals.map(|[first, _]| syntax[first].span), "the other one")
            .with_help(cure)
    }
}

const LONGEST_MATCH: &str = "a parser takes the longest match, as for `else`; if that is not meant, end the construct with a word or sign of its own";

/// A few terminals in a sentence.
fn listed(syntax: &Syntax, terminals: impl Iterator<Item = usize>) -> String {
    const MOST_NAMED: usize = 6;
    let name = |terminal: usize| match syntax.terminals[terminal].kind {
        Kind::End => "the end of the input".to_owned(),
        _ => quote(&syntax.terminals[terminal].text),
    };
    let mut names: Vec<_> = terminals.map(name).collect();
    if names.len() > MOST_NAMED {
        let others = names.drain(MOST_NAMED - 1..).len();
        names.push(format!("{others} others"));
    }
    match names.split_last() {
        Some((last, earlier @ [_, ..])) => format!("{} and {last}", earlier.join(", ")),
        _ => names.concat(),
    }
}

/// `a b | a c` is `a ( b | c )`.
fn factored(syntax: &Syntax, first: NodeId, second: NodeId) -> String {
    let (one, other) = (syntax.items(&first), syntax.items(&second));
    let shared = one.iter().zip(other).take_while(|&(&one, &other)| syntax.are_alike(one, other)).count();
    let [start, one, other] =
        [&one[..shared], &one[shared..], &other[shared..]].map(|items| syntax.items_text(items));
    let rewritten = match (one.is_empty(), other.is_empty()) {
        (true, true) => return "the two are the same, so leave one out".to_owned(),
        _ if shared == 0 && (one.is_empty() || other.is_empty()) => return LONGEST_MATCH.to_owned(),
        _ if shared == 0 => {
            return "write out the rules that they start with, and factor out what they share; or give one a key word of its own".to_owned();
        }
        (false, false) => format!("{start} ( {one} | {other} )"),
        _ => format!("{start} [ {one}{other} ]"),
    };
    "factor out what both start with".to_owned() + &shown(&rewritten)
}

/// `a = a x | y` is `a = y { x }`.
pub fn without_left_recursion(syntax: &Syntax, rule: usize) -> String {
    let name = syntax.rule_text(rule);
    let is_recursive = |alternative: &&NodeId| {
        syntax
            .items(alternative)
            .first()
            .is_some_and(|&first| matches!(syntax[first].shape, Shape::Rule(used) if used == rule))
    };
    let (recursive, others): (Vec<&NodeId>, Vec<_>) =
        syntax.alternatives(&syntax.rules[rule].body).iter().partition(is_recursive);
    if recursive.iter().any(|alternative| syntax.items(alternative).len() == 1) {
        return format!(
            "leave out the alternative that is just `{name}`; parentheses of the language stand in quotes"
        );
    }
    if recursive.is_empty() || others.is_empty() {
        return format!(
            "write out the rules of the circle until it reads `{name} = {name} x | y`, and make that `{name} = y {{ x }}`"
        );
    }
    let joined = |alternatives: Vec<&NodeId>, skipped: usize| {
        alternatives
            .iter()
            .map(|each| syntax.items_text(&syntax.items(each)[skipped..]))
            .collect::<Vec<_>>()
            .join(" | ")
    };
    let start = if others.len() > 1 { format!("( {} )", joined(others, 0)) } else { joined(others, 0) };
    "use a repetition".to_owned()
        + &shown(&format!("{name} = {start} {{ {} }} .", joined(recursive, 1)).replace("=  ", "= "))
}

fn shown(cure: &str) -> String {
    if cure.len() <= LONGEST_CURE { format!(": {cure}") } else { String::new() }
}
