//! Errors in string and number literals.

use super::Match;
use crate::diagnostic::Class;
use crate::recovery::error_context::{ErrorContext, OPERAND_ENDS};
use crate::scan::{LexicalError, Sym};

/// `'don't'`
pub fn apostrophe(cx: &ErrorContext<'_>) -> Option<Match> {
    let ends_early = |&string: &usize| {
        cx.text(string).starts_with('\'')
            && cx.is_adjacent(string + 1)
            && cx.text(string + 1).starts_with(char::is_alphabetic)
    };
    let string = cx.look_back(2).find(ends_early)?;
    let rest = string..cx.line_end(string);
    let characters: Vec<_> = cx.text_of(rest.clone()).chars().collect();
    let is_letter = |index: usize| characters.get(index).is_some_and(|found| found.is_alphanumeric());
    let doubled = characters.iter().enumerate().flat_map(|(index, &character)| {
        let is_inside = character == '\'' && is_letter(index.wrapping_sub(1)) && is_letter(index + 1);
        std::iter::repeat_n(character, 1 + usize::from(is_inside))
    });
    let matched = Match::new(cx.span_of(string..string + 2), "the apostrophe ends this string")
        .with_help("inside a string it is written twice, as in `'don''t'`");
    Some(matched.with_fix("doubled the apostrophe", [cx.replace(rest, doubled.collect::<String>())]))
}

/// `writeln('hello);`
pub fn unclosed_string(cx: &ErrorContext<'_>) -> Option<Match> {
    let written = cx.text(cx.index).trim_end();
    if cx.tokens[cx.index].error != Some(LexicalError::UnclosedText) || written.is_empty() {
        return None;
    }
    let without_end = written.trim_end_matches(';');
    let string = without_end
        .strip_suffix(')')
        .filter(|_| cx.find_open_bracket(cx.index).is_some())
        .unwrap_or(without_end);
    let closed = cx.replace_one(cx.index, format!("{string}{}{}", &written[..1], &written[string.len()..]));
    // A variable after a comma may be a further argument, so the end of the string is ambiguous.
    let is_one_text = string.rsplit_once(',').is_none_or(|(_, last)| !is_variable(cx, last.trim()));
    Some(Match::from_error(cx).with_fix("inserted the closing quote", [closed]).offered_if(is_one_text))
}

fn is_variable(cx: &ErrorContext<'_>, text: &str) -> bool {
    let word = text.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or_default();
    (0..cx.index).any(|before| cx.is(before, Sym::Ident) && cx.text(before).eq_ignore_ascii_case(word))
}

/// `"hello"`
pub fn double_quotes(cx: &ErrorContext<'_>) -> Option<Match> {
    let written = cx.text(cx.index);
    // If an apostrophe has ended the token early, the rest of the line is rescanned.
    let is_whole = written.len() > 1 && written.ends_with('"');
    let tokens = cx.index..if is_whole { cx.index + 1 } else { cx.line_end(cx.index) };
    let text = written.starts_with('"').then(|| cx.text_of(tokens.clone())[1..].split_once('"'));
    let (inside, after) = text.flatten().filter(|_| cx.error.problem.class == Class::Lexical)?;
    let edit = cx.replace(tokens, format!("'{}'{after}", inside.replace('\'', "''")));
    let matched = Match::at(cx, cx.index, "text stands in single quotes `' '`, not in double ones");
    Some(matched.with_fix("replaced the quotes", [edit]))
}

/// `.5`, `5.` and `3,14`
pub fn decimal_point(cx: &ErrorContext<'_>) -> Option<Match> {
    let point = cx.look_back(1).find(|&index| cx.is(index, Sym::Period | Sym::Comma))?;
    let has_whole = cx.follows(point, Sym::Integer) && cx.is_adjacent(point);
    let has_fraction = cx.is(point + 1, Sym::Integer) && cx.is_adjacent(point + 1);
    let (whole, fraction) = (cx.text(point.wrapping_sub(1)), cx.text(point + 1));
    let (message, edit) = match (cx.sym(point), has_whole, has_fraction) {
        (Sym::Comma, true, true) => (
            "a number has a decimal point, not a comma",
            cx.replace(point - 1..point + 2, format!("{whole}.{fraction}")),
        ),
        (Sym::Period, false, true) if !cx.follows(point, OPERAND_ENDS) => (
            "a number needs a digit before its point, as in `0.5`",
            cx.replace(point..point + 2, format!("0.{fraction}")),
        ),
        (Sym::Period, true, false) if !cx.starts_line(point + 1) => (
            "a number needs a digit after its point, as in `5.0`",
            cx.replace(point - 1..point + 1, format!("{whole}.0")),
        ),
        _ => return None,
    };
    let description = if cx.is(point, Sym::Comma) { "replaced `,` with `.`" } else { "inserted `0`" };
    Some(Match::at(cx, point, message).with_fix(description, [edit]))
}
