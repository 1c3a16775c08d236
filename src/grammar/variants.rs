//! One text for all variants of a dialect's grammar. [`Dialect::grammar`] gives its form.

use super::syntax::{Shape, Syntax};
use crate::kit::{Dialect, Options, Profile};

/// The text without its conditions, and without the parts whose conditions do not hold.
pub fn choose(text: &str, dialect: &dyn Dialect, options: &Options) -> String {
    let is_on = |name: &str| match dialect.extensions().iter().find(|extension| extension.name == name) {
        Some(extension) => options.has(extension),
        None => name == "today" && options.profile == Profile::Default,
    };
    let holds = |term: &str| term.strip_prefix('!').map_or_else(|| is_on(term), |name| !is_on(name));
    let piece = |(index, piece): (usize, &'_ str)| match piece.split_once(':').filter(|_| index % 2 == 1) {
        Some((condition, part)) if condition.split_whitespace().any(|all| all.split('&').all(holds)) => {
            part.to_owned()
        }
        Some(_) => String::new(),
        None => piece.to_owned(),
    };
    text.split('`').enumerate().map(piece).collect()
}

/// Writes out the rules that have shrunk to a single symbol.
pub fn without_aliases(mut syntax: Syntax) -> Syntax {
    for node in syntax.node_ids() {
        if let Shape::Rule(used) = syntax[node].shape
            && let alias @ (Shape::Rule(_) | Shape::Terminal(_)) = &syntax[syntax.rules[used].body].shape
        {
            syntax.nodes[node.0].shape = alias.clone();
        }
    }
    syntax
}
