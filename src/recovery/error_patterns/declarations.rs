//! Declarations in another language's syntax, or in the wrong position.

use super::Match;
use crate::diagnostic::{Class, quote};
use crate::recovery::error_context::ErrorContext;
use crate::scan::Sym;

/// `int a, b;`, and `int a` as a parameter.
pub fn type_before_names(cx: &ErrorContext<'_>) -> Vec<Match> {
    let typed = |index: usize| {
        Some((index, find_type_name(cx.text(index))?)).filter(|_| cx.is(index + 1, Sym::Ident))
    };
    let Some((first, ty)) = cx.look_back(2).find_map(typed) else { return Vec::new() };
    let is_listed =
        |&index: &usize| cx.is(index, Sym::Ident) || cx.is(index, Sym::Comma) && typed(index + 1).is_none();
    let end = first + 1 + (first + 1..).take_while(is_listed).count();
    let (names, var) = (cx.text_of(first + 1..end), cx.spell(Sym::Var));
    let typed_names = format!("{names}: {ty}");
    let forms = [typed_names.clone(), format!("{var} {names}"), format!("{var} {typed_names}"), names.into()];
    let to_match = |intended: &str| {
        let message = format!("a declaration does not start with its type; write {}", quote(intended));
        Match::new(cx.span_of(first..end), message)
    };
    if let Some(body) = cx.body_start() {
        // The initializer stays in the body, as an assignment.
        let rest = if cx.is(end, Sym::Equal | Sym::Becomes) {
            cx.replace(first..end + 1, format!("{} :=", cx.text(end - 1)))
        } else {
            cx.delete(first..end)
        };
        let moved = |intended: &String| {
            let help = format!("declarations stand before `{}`, in the `{var}` part", cx.spell(Sym::Begin));
            to_match(intended)
                .with_help(help)
                .with_placeholder_fix([cx.insert_before(body, format!("{intended};")), rest.clone()])
        };
        return forms.iter().map(moved).collect();
    }
    // Parameters are separated by `;`.
    let separator = if cx.is(end, Sym::Comma) { ";" } else { "" };
    let replaced = |intended: &String| {
        let edit = cx.replace(first..end + separator.len(), intended.clone() + separator);
        to_match(intended)
            .with_fix(format!("replaced {} with {}", quote(cx.text_of(first..end)), quote(intended)), [edit])
    };
    forms.iter().map(replaced).collect()
}

fn find_type_name(word: &str) -> Option<&'static str> {
    Some(match word.to_ascii_lowercase().as_str() {
        "int" | "long" | "integer" => "integer",
        "float" | "double" | "real" => "real",
        "bool" | "boolean" => "boolean",
        "char" => "char",
        "string" => "string",
        _ => return None,
    })
}

/// `begin var n: integer; ...`
pub fn among_statements(cx: &ErrorContext<'_>) -> Vec<Match> {
    let (first, body) = (cx.clause_start(cx.index), cx.body_start());
    let has_word = cx.is(first, Sym::Var | Sym::Const);
    let is_typed = |name: usize| cx.is(name, Sym::Ident) && cx.is(name + 1, Sym::Comma | Sym::Colon);
    let Some(body) = body.filter(|_| has_word || is_typed(first) && !cx.is_declared(first)) else {
        return Vec::new();
    };
    let ends = std::iter::successors(cx.find_next(first, Sym::Semicolon), |&end| {
        is_typed(end + 1).then(|| cx.find_next(end + 1, Sym::Semicolon))?
    });
    let Some(whole) = ends.last().map(|end| first..end + 1) else { return Vec::new() };
    let begin = cx.spell(Sym::Begin);
    let message = format!("declarations stand before `{begin}`, not among the statements");
    let matched = Match::new(cx.span_of(whole.clone()), message)
        .with_related(cx.tokens[body].span, "move it before this");
    let moved = |text: String| {
        let edits = [cx.insert_before(body, text + &cx.newline_with_indent(body)), cx.delete(whole.clone())];
        matched.clone().with_fix(format!("moved it before `{begin}`"), edits)
    };
    // The declaration may be appended to an existing `var` part.
    let names = first + usize::from(cx.is(first, Sym::Var))..whole.end;
    let joined = is_typed(names.start).then(|| format!("  {}", cx.text_of(names.clone())));
    let word = if cx.is(first, Sym::Const) { String::new() } else { cx.spell(Sym::Var) + " " };
    joined.into_iter().chain([word + cx.text_of(names)]).map(moved).collect()
}

/// `var a, b, a: integer`
pub fn duplicate_name(cx: &ErrorContext<'_>) -> Option<Match> {
    let index = cx.index;
    let is_repeated =
        cx.clause_prefix(index).any(|before| cx.is(before, Sym::Ident) && cx.text(before) == cx.text(index));
    let is_in_list = cx.follows(index, Sym::Comma) && cx.body_start().is_none();
    if cx.error.problem.class != Class::Name || !is_repeated || !is_in_list {
        return None;
    }
    let edit = cx.delete(index - 1..index + 1);
    Some(Match::from_error(cx).with_fix(format!("deleted the second {}", cx.quote(index)), [edit]))
}
