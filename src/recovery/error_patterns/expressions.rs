//! Expressions in the notation of mathematics or of another language.

use std::ops::Range;

use super::Match;
use crate::diagnostic::{Class, quote};
use crate::recovery::error_context::{BOUNDARIES, ErrorContext, OPERANDS, OPERATORS};
use crate::scan::Sym;

/// Returns the tokens after `if`, `while` or `until`, if the error is in them or directly after them.
fn find_condition(cx: &ErrorContext<'_>) -> Option<Range<usize>> {
    let header =
        cx.clause_prefix(cx.index).rfind(|&before| cx.is(before, Sym::If | Sym::While | Sym::Until))?;
    Some(header + 1..cx.clause_end(cx.index)?)
}

/// `if n := 0 then`
pub fn becomes_in_condition(cx: &ErrorContext<'_>) -> Option<Match> {
    let index = find_condition(cx)?.find(|&index| cx.is(index, Sym::Becomes))?;
    let matched = Match::at(cx, index, "`:=` assigns; a comparison is written `=`");
    Some(matched.with_fix("replaced `:=` with `=`", [cx.replace_one(index, "=")]))
}

/// `0 < n < 9`, `a > 0 and b > 0`, and `n = 1 or 2`.
pub fn unparenthesized_comparisons(cx: &ErrorContext<'_>) -> Vec<Match> {
    let assigned = || {
        let becomes = cx.clause_prefix(cx.index).find(|&before| cx.is(before, Sym::Becomes))?;
        Some(becomes + 1..cx.clause_end(cx.index)?)
    };
    let enclosed =
        cx.find_open_bracket(cx.index).and_then(|opener| Some(opener + 1..cx.find_closing_bracket(opener)?));
    let positions = enclosed.into_iter().chain(find_condition(cx).or_else(assigned));
    positions.filter(|tokens| !tokens.is_empty()).filter_map(|tokens| parenthesize(cx, tokens)).collect()
}

fn parenthesize(cx: &ErrorContext<'_>, tokens: Range<usize>) -> Option<Match> {
    let connectives: Vec<_> =
        cx.outermost(tokens.clone()).filter(|&index| cx.is(index, Sym::And | Sym::Or)).collect();
    let starts = std::iter::once(tokens.start).chain(connectives.iter().map(|connective| connective + 1));
    let (and, mut edits) = (cx.spell(Sym::And), Vec::new());
    let (mut cause, mut equation, mut is_intended) = (None, None::<Range<usize>>, true);
    let example = format!("write it as in `(a < b) {and} (b < c)`");
    for part in starts.zip(connectives.iter().copied().chain([tokens.end])).map(|(start, end)| start..end) {
        let relations: Vec<_> =
            cx.outermost(part.clone()).filter(|&index| cx.is(index, Sym::RELATIONS)).collect();
        let (prefix, separator) = match relations[..] {
            [first, second] if first + 1 < second => {
                let message = format!("comparisons cannot be chained; make two, and join them with `{and}`");
                cause = Some(Match::at(cx, second, message).with_help(&example));
                let middle = cx.text_of(first + 1..second);
                (String::new(), Some(cx.insert_after(second - 1, format!(") {and} ({middle}"))))
            }
            [relation] if !connectives.is_empty() => {
                equation = Some(part.start..relation + 1);
                (String::new(), None)
            }
            [] if part.len() == 1
                && cx.is(part.start, OPERANDS - Sym::Ident)
                && cx.follows(part.start, Sym::Or) =>
            {
                let message = format!("each side of `{}` needs a whole comparison", cx.spell(Sym::Or));
                cause =
                    Some(Match::at(cx, part.start, message).with_help("write it as in `(n = 1) or (n = 2)`"));
                // `(n <> 1) or (n <> 2)` is always true.
                is_intended &= cx.is(equation.as_ref()?.end - 1, Sym::Equal);
                (format!("{} ", cx.text_of(equation.clone()?)), None)
            }
            _ => continue,
        };
        edits.push(cx.insert_before(part.start, format!("({prefix}")));
        edits.extend(separator);
        edits.push(cx.insert_after(part.end - 1, ")"));
    }
    let by_precedence = || {
        let index = *connectives.first().filter(|_| !edits.is_empty())?;
        let message =
            cx.quote(index) + " binds more tightly than a comparison, so each comparison needs parentheses";
        Some(Match::at(cx, index, message).with_help(&example))
    };
    let matched = cause.or_else(by_precedence)?;
    Some(matched.with_fix("put each comparison in parentheses", edits).offered_if(is_intended))
}

/// `a(i)` for `a[i]`, and `f[x]` for `f(x)`.
pub fn wrong_brackets(cx: &ErrorContext<'_>) -> Vec<Match> {
    let openers =
        [cx.index, cx.index + 1].into_iter().filter(|&index| cx.is(index, Sym::LeftParen | Sym::LeftBracket));
    let to_match = |opener: usize| {
        let (closer, is_parenthesis) = (cx.find_closing_bracket(opener)?, cx.is(opener, Sym::LeftParen));
        let ([left, right], message) = match is_parenthesis {
            true if cx.follows(opener, Sym::Ident | Sym::RightBracket) => {
                (["[", "]"], "an index stands in square brackets, as in `a[i]`")
            }
            true => (["[", "]"], "expected square brackets `[ ]` here, not parentheses"),
            false => (["(", ")"], "expected parentheses `( )` here, not square brackets"),
        };
        let edits = [cx.replace_one(opener, left), cx.replace_one(closer, right)];
        let matched = Match::new(cx.span_of(opener..closer + 1), message);
        Some(matched.with_fix(format!("replaced them with `{left} {right}`"), edits))
    };
    openers.filter_map(to_match).collect()
}

/// `/` where an integer is needed.
pub fn real_division(cx: &ErrorContext<'_>) -> Option<Match> {
    let span = cx.error.span;
    let is_inside = |&index: &usize| (span.start..span.end).contains(&cx.tokens[index].span.start);
    let slashes: Vec<_> =
        cx.clause_prefix(cx.index).filter(is_inside).filter(|&index| cx.is(index, Sym::Slash)).collect();
    let first =
        *slashes.first().filter(|_| cx.error.problem.class == Class::Type && cx.has_symbol(Sym::Div))?;
    let div = cx.spell(Sym::Div);

    let edits = slashes.iter().map(|&slash| {
        cx.replace_one(slash, [cx.space_before(slash), &div, cx.space_before(slash + 1)].concat())
    });
    let matched = Match::at(cx, first, "`/` always gives a real, but an integer is needed here")
        .with_help(format!("`{div}` divides integers, and `round` or `trunc` makes an integer of a real"));
    Some(matched.with_fix(format!("replaced `/` with `{div}`"), edits))
}

/// `round(x, 2)`, where the grammar accepts only one argument.
pub fn second_argument(cx: &ErrorContext<'_>) -> Option<Match> {
    let opener = cx.find_open_bracket(cx.index).filter(|_| cx.error.problem.class.is_grammatical())?;
    let is_call = cx.is(opener, Sym::LeftParen) && cx.follows(opener, Sym::Ident);
    if !is_call || !cx.is(cx.index, Sym::Comma) || cx.error.help.is_some() || cx.body_start().is_none() {
        return None;
    }
    let extra = cx.index..cx.find_closing_bracket(opener)?;
    let message = format!("{} takes one argument, but this call has more", cx.quote(opener - 1));
    Some(Match::new(cx.span_of(extra.clone()), message).with_placeholder_fix([cx.delete(extra)]))
}

/// `2x`, `4(a + b)` and `(a + b)(a - b)`.
pub fn missing_times(cx: &ErrorContext<'_>) -> Option<Match> {
    let (index, is_adjacent) = (cx.index, cx.is_adjacent(cx.index));
    let follows_factor = cx.follows(index, Sym::Integer | Sym::Real | Sym::RightParen);
    let is_product = match cx.sym(index) {
        Sym::LeftParen => follows_factor || cx.follows(index, Sym::Ident) && is_sum(cx, index),
        Sym::Ident => is_adjacent && follows_factor && cx.is_declared(index),
        _ => false,
    };
    if !is_product || cx.starts_line(index) {
        return None;
    }
    let message = format!("expected `*` before {}, as a product needs its sign", cx.quote(index));
    let edit = cx.insert_after(index - 1, if is_adjacent { " * " } else { " *" });
    Some(Match::new(cx.span_of(index - 1..index + 1), message).with_fix("inserted `*`", [edit]))
}

fn is_sum(cx: &ErrorContext<'_>, opener: usize) -> bool {
    cx.find_closing_bracket(opener)
        .is_some_and(|closer| cx.outermost(opener + 1..closer).any(|index| cx.is(index, Sym::SIGNS)))
}

/// `n++`, and `n += 2` where the dialect has no such operator.
pub fn compound_assignment(cx: &ErrorContext<'_>) -> Option<Match> {
    let (first, operator) = (cx.clause_start(cx.index), cx.index);
    let is_doubled = cx.is(operator, Sym::SIGNS) && cx.sym(operator + 1) == cx.sym(operator);
    let is_update = cx.is(operator, Sym::SIGNS | Sym::Times | Sym::Slash) && cx.is(operator + 1, Sym::Equal);
    let end = cx.clause_end(operator).filter(|_| first < operator && cx.is_adjacent(operator + 1));
    let (operand, end) = match end {
        Some(_) if is_doubled => ("1".to_owned(), operator + 2),
        Some(end) if is_update && end == operator + 3 => (cx.text(operator + 2).to_owned(), end),
        Some(end) if is_update && end > operator + 3 => (format!("({})", cx.text_of(operator + 2..end)), end),
        _ => return None,
    };
    let (variable, written) = (cx.text_of(first..operator), quote(cx.text_of(operator..operator + 2)));
    let intended = format!("{variable} := {variable} {} {operand}", cx.text(operator));
    let message = format!("the language has no {written}; write {}", quote(&intended));
    let matched = Match::new(cx.span_of(operator..operator + 2), message);
    Some(matched.with_fix("wrote out the assignment", [cx.replace(first..end, intended)]))
}

/// `a + b := c`
pub fn expression_as_target(cx: &ErrorContext<'_>) -> Option<Match> {
    let (first, becomes) = (cx.clause_start(cx.index), cx.find_next(cx.index, BOUNDARIES | Sym::Becomes)?);
    let is_target = cx.is(becomes, Sym::Becomes) && becomes < cx.line_end(cx.index);
    if !is_target || cx.index != first + 1 || !cx.is(cx.index, OPERATORS) {
        return None;
    }
    let message = "only a variable can stand on the left of `:=`, not an expression";
    let matched = Match::new(cx.span_of(first..becomes), message)
        .with_help("the variable that gets the value comes first, as in `c := a + b`");
    Some(matched.with_placeholder_fix([cx.delete(first..cx.clause_end(becomes)?)]))
}

/// `writeln 'hello'` and `sqrt x`.
pub fn arguments_without_parentheses(cx: &ErrorContext<'_>) -> Option<Match> {
    let (index, name) = (cx.index, cx.index.wrapping_sub(1));
    let is_declared_here = cx.follows(name, Sym::Program | Sym::Procedure | Sym::Function);
    let is_call = cx.is(name, Sym::Ident | Sym::Read | Sym::Write) && cx.is(index, OPERANDS);
    if is_declared_here || !is_call || cx.starts_line(index) {
        return None;
    }
    let is_statement = cx.clause_start(index) == name;
    let statement_end = cx.clause_end(index).filter(|_| is_statement);
    let end = statement_end.map_or(index + 1, |end| end.min(cx.line_end(index)));
    let message = format!("the arguments of {} stand in parentheses", cx.quote(name));
    let edits = [cx.replace_gap(index, "("), cx.insert_after(end - 1, ")")];
    Some(Match::new(cx.span_of(index..end), message).with_fix("inserted `(` and `)`", edits))
}
