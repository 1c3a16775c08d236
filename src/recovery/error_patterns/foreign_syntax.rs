//! Keywords, identifiers and punctuation from other languages.

use super::Match;
use super::indentation::{enclose_body, find_indented_body_end, preceding_in_block, statement_indent};
use crate::diagnostic::quote;
use crate::recovery::error_context::{BOUNDARIES, ErrorContext, OPERAND_ENDS};
use crate::scan::Sym;

/// `elseif`, `let`, and closing keywords such as `endif`.
pub fn foreign_keyword(cx: &ErrorContext<'_>) -> Vec<Match> {
    let mut matches = Vec::new();
    for index in cx.look_back(2) {
        let is_closer = || cx.follows(index, OPERAND_ENDS | Sym::Semicolon | Sym::End);
        let ends_line = cx.is(index + 1, BOUNDARIES | Sym::Period) || cx.starts_line(index + 1);
        let (span, written) = (cx.tokens[index].span, cx.quote(index));
        match cx.text(index).to_ascii_lowercase().as_str() {
            "elseif" | "elsif" | "elif" if !cx.is_declared(index) => {
                let words = format!("{} {}", cx.spell(Sym::Else), cx.spell(Sym::If));
                let matched =
                    Match::new(span, format!("there is no {written}; write `{words}`, as two words"));
                let description = format!("replaced {written} with `{words}`");
                let replacement = cx.replace_one(index, words);
                if cx.follows(index, Sym::Semicolon) {
                    let edits = [cx.replace_one(index - 1, ""), replacement.clone()];
                    matches.push(matched.clone().with_fix(&description, edits));
                }
                matches.push(matched.with_fix(description, [replacement]));
            }
            "endif" | "endwhile" | "endfor" | "endcase" | "wend" | "fi" | "od" | "done"
                if !cx.is_declared(index) && ends_line && is_closer() =>
            {
                matches.extend(match_closing_keyword(cx, index, index));
            }
            "let" if !cx.is_declared(index) && cx.is(index + 1, Sym::Ident) => {
                let message =
                    format!("the language has no {written}; an assignment starts with its variable");
                let edit = cx.replace(index..index + 2, cx.text(index + 1));
                matches.push(Match::new(span, message).with_fix(format!("deleted {written}"), [edit]));
            }
            "next" if !cx.is_declared(index) && cx.starts_line(index) && is_closer() => {
                let has_counter = cx.is(index + 1, Sym::Ident) && !cx.starts_line(index + 1);
                matches.extend(match_closing_keyword(cx, index, index + usize::from(has_counter)));
            }
            "if" | "while" | "for" | "case"
                if index > 1 && cx.follows(index, Sym::End) && !cx.starts_line(index) && ends_line =>
            {
                matches.extend(match_closing_keyword(cx, index - 1, index));
            }
            _ => {}
        }
    }
    matches
}

/// A closing keyword is deleted, or replaced with `;` or with `end`.
fn match_closing_keyword(cx: &ErrorContext<'_>, first: usize, last: usize) -> Vec<Match> {
    let (words, begin, end) = (first..last + 1, cx.spell(Sym::Begin), cx.spell(Sym::End));
    let written = quote(cx.text_of(words.clone()));
    let matched = Match::new(cx.span_of(words.clone()), format!("the language has no {written}"));

    // It may close several statements that are indented under a header.
    let header = preceding_in_block(cx, first)
        .find(|&before| cx.is(before, Sym::BEFORE_BODY) && statement_indent(cx, before) <= cx.indent(first));
    let header = header.filter(|&header| find_indented_body_end(cx, header, cx.indent(first)) == Some(first));
    let mut matches = Vec::new();
    if header.is_none() {
        let help = format!("a statement needs no closing word; only `{begin}` is closed, by `{end}` alone");
        let has_two_separators = cx.follows(first, Sym::Semicolon) && cx.is(last + 1, Sym::Semicolon);
        let deletion = cx.delete(first..last + 1 + usize::from(has_two_separators));
        let redundant = matched.clone().with_help(help);
        matches.push(redundant.clone().with_fix(format!("deleted {written}"), [deletion.clone()]));
        let edits = [cx.insert_after(first - 1, ";"), deletion];
        matches.push(redundant.with_fix(format!("replaced {written} with `;`"), edits));
    }
    for closer in [end.clone(), end.clone() + ";"] {
        if let Some(header) = header {
            let edits = [cx.insert_after(header, format!(" {begin}")), cx.replace(words.clone(), &closer)];
            let grouped =
                matched.clone().with_help(format!("statements are grouped by `{begin}` and `{end}`"));
            matches.push(grouped.with_fix(format!("grouped them by `{begin}` and `{end}`"), edits));
        }
        let description = format!("replaced {written} with `{closer}`");
        let renamed = matched.clone().with_help(format!("write `{end}` alone"));
        matches.push(renamed.with_fix(description, [cx.replace(words.clone(), closer)]));
    }
    matches
}

/// Another language's name for a type or a standard routine.
pub fn foreign_name(cx: &ErrorContext<'_>) -> Vec<Match> {
    let intended: &[&str] = match cx.text(cx.index).to_ascii_lowercase().as_str() {
        _ if cx.is_declared(cx.index) => &[],
        "int" | "long" => &["integer"],
        "float" => &["real"],
        "bool" => &["boolean"],
        "str" => &["string"],
        "null" => &["nil"],
        "print" | "println" | "writeline" | "writline" => &["writeln", "write"],
        "readline" | "input" => &["readln", "read"],
        _ => &[],
    };
    let uses: Vec<_> =
        cx.occurrences(cx.index).filter(|&index| index >= cx.index && !intended.is_empty()).collect();
    let to_match = |&intended: &&str| {
        let (written, edits) =
            (cx.quote(cx.index), uses.iter().map(|&index| cx.replace_one(index, intended)));
        Match::at(cx, cx.index, format!("the language has no {written}; write `{intended}`"))
            .with_fix(format!("replaced {written} with `{intended}`"), edits)
    };
    intended.iter().map(to_match).collect()
}

/// Python's `:` after a header, `then` swapped with `do`, `,` swapped with `;`, and `;` before `then`.
pub fn foreign_punctuation(cx: &ErrorContext<'_>) -> Vec<Match> {
    let (index, ends_line) = (cx.index, cx.starts_line(cx.index + 1));
    let starts_group = cx.is(index + 1, Sym::Var) || cx.is(index + 2, Sym::Colon | Sym::Comma | Sym::Becomes);
    let intended: &[Sym] = match cx.sym(index) {
        Sym::Colon => &[Sym::Then, Sym::Do],
        Sym::Then => &[Sym::Do],
        Sym::Do => &[Sym::Then],
        Sym::Comma if ends_line || starts_group => &[Sym::Semicolon],
        Sym::Semicolon
            if !ends_line && cx.find_open_bracket(index).is_some() && cx.body_start().is_some() =>
        {
            &[Sym::Comma]
        }
        _ => &[],
    };
    // In Python the indentation groups the statements.
    let body = || if cx.is(index, Sym::Colon) { enclose_body(cx, index) } else { Vec::new() };
    let (span, written) = (cx.tokens[index].span, cx.quote(index));
    let trailing = cx.space_before(index + 1);
    let replace = |text: String| std::iter::once(cx.replace_one(index, text + trailing)).chain(body());
    let to_match = |&sym: &Sym| {
        let word = cx.spell(sym);
        let leading = if Sym::BEFORE_BODY.contains(sym) && cx.is_adjacent(index) { " " } else { "" };
        Match::new(span, format!("expected `{word}`, but found {written}"))
            .with_fix(format!("replaced {written} with `{word}`"), replace(format!("{leading}{word}")))
    };
    let location = match cx.sym(index) {
        Sym::Colon if cx.follows(index, Sym::BEFORE_BODY) => Some(format!("after {}", cx.quote(index - 1))),
        Sym::Semicolon if cx.is(index + 1, Sym::Then | Sym::Do | Sym::Of) => {
            Some(format!("before {}", cx.quote(index + 1)))
        }
        _ => None,
    };
    let redundant = location.map(|location| {
        Match::new(span, format!("no {written} may stand {location}"))
            .with_fix(format!("deleted {written}"), replace(String::new()))
    });
    intended.iter().map(to_match).chain(redundant).collect()
}
