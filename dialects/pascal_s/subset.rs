//! Naming the features of Pascal that a program cannot have, by the words around its error.

use super::problems::*;
use crate::kit::{Extent, Problem, Profile};

/// A feature, and what gives it away: words anywhere, words as a type, and words as a call.
/// Elsewhere those of the last two kinds may be a variable that was not declared.
type Feature = (&'static str, &'static [&'static str], &'static [&'static str], &'static [&'static str]);

/// These run through a program, so nothing after them is worth reporting.
#[rustfmt::skip]
const LEFT_OUT: &[Feature] = &[
    ("files", &[], &["file", "text", "textfile"], &["assign", "assignfile", "reset", "rewrite", "close", "append"]),
    ("classes", &["constructor", "destructor"], &["class", "object"], &[]),
];

#[rustfmt::skip]
const MISSING: &[Feature] = &[
    ("bit operations", &["xor", "shl", "shr"], &[], &[]),
    ("addresses and untyped pointers", &["@"], &["pointer", "pchar"], &["addr", "getmem"]),
    ("strings without a limit", &[], &["ansistring", "widestring", "unicodestring"], &[]),
    ("reals other than `real` and `double`", &[], &["single", "extended", "comp", "currency"], &[]),
    ("further library routines", &["clrscr", "readkey", "paramcount"], &[], &["fillchar", "sizeof", "move", "paramstr", "gotoxy", "delay", "stringofchar", "space", "hi", "lo", "inttostr", "strtoint", "trim"]),
];

#[rustfmt::skip]
const ADDED: &[Feature] = &[
    ("pointers", &["^", "nil"], &[], &["new", "dispose"]),
    ("sets", &["in"], &["set"], &[]),
    ("hexadecimal numbers", &["$"], &[], &[]),
    ("`with`, `label` and `goto`", &["with", "label", "goto"], &[], &[]),
    ("`string` variables and operations", &[], &["string", "shortstring"], &["length", "copy", "concat", "pos"]),
    ("`packed` types", &[], &["packed"], &[]),
    ("further number types", &[], &["byte", "word", "shortint", "smallint", "cardinal", "longword", "int64", "qword"], &[]),
    ("library routines", &["randomize", "halt"], &[], &["random", "low", "high", "upcase", "setlength"]),
];

pub fn find_unsupported_feature(
    profile: Profile,
    problem: &Problem,
    words: [&str; 5],
) -> Option<(String, Extent)> {
    if let Some(message) = left_out(words) {
        return Some((message, Extent::Program));
    }
    let in_original = missing_from_original(problem, words).filter(|_| profile == Profile::Classic);
    Some((in_original.or_else(|| missing_feature(problem, words))?, Extent::Line))
}

fn left_out(words: [&str; 5]) -> Option<String> {
    let feature = match words.map(str::to_ascii_lowercase).each_ref().map(String::as_str) {
        [_, "array", "of", ..] | [_, ":", "array", "of", _] => "open and dynamic arrays",
        // Elsewhere these words are more likely the program's own.
        ["", "", "unit", ..] | [_, "" | ";", "uses", ..] => "units and `uses`",
        [_, ";" | "begin" | "then" | "else" | "do", "try" | "raise", after, _] if after != ":=" => {
            "exceptions"
        }
        lower => among(LEFT_OUT, lower)?,
    };
    Some(outside(feature, words))
}

fn missing_feature(problem: &Problem, words: [&str; 5]) -> Option<String> {
    let feature = match words.map(str::to_ascii_lowercase).each_ref().map(String::as_str) {
        [_, _, "return" | "result", ..] if problem == UNDECLARED => {
            return Some(format!(
                "`{}` is not declared; a function sets its result by assigning to its own name",
                words[2]
            ));
        }
        [_, _, "^", exponent, _] if exponent.starts_with(|c: char| c.is_ascii_digit()) => {
            return Some("Pascal has no sign for powers; write `sqr(x)` or `x * x`".to_owned());
        }
        [_, _, "not", "in", _] => return Some("Pascal has no `not in`; write `not (x in s)`".to_owned()),
        [":", "string", "[", ..] if problem == SEMICOLON_EXPECTED => {
            return Some(
                "a type in a heading must be a name; use `string`, or declare this one under `type`"
                    .to_owned(),
            );
        }
        [_, _, "step" | "by", next, _] if problem == MISPLACED_SYMBOL && next != ":=" => {
            return Some("a `for` loop always counts by 1; for other steps use `while`".to_owned());
        }
        [_, _, "/", "*", _] => {
            return Some("a comment stands between `{` and `}`, or `(*` and `*)`".to_owned());
        }
        ["in", _, "..", ..] => return Some("a range after `in` stands in square brackets".to_owned()),
        ["for", _, "in", ..] => "loops with `in`",
        lower => among(MISSING, lower)?,
    };
    Some(outside(feature, words))
}

fn missing_from_original(problem: &Problem, words: [&str; 5]) -> Option<String> {
    let feature = match words.map(str::to_ascii_lowercase).each_ref().map(String::as_str) {
        [_, _, "^", exponent, _] if exponent.starts_with(|c: char| c.is_ascii_digit()) => return None,
        ["=" | ".." | "[", _, "+" | "-" | "*" | "/" | "div", after, _]
            if problem == MISPLACED_SYMBOL && after != ";" =>
        {
            "constant expressions"
        }
        [_, "..", _, ":" | ",", _] if problem == SEMICOLON_EXPECTED => "ranges of case labels",
        [_, _, "(", ..] if problem == TYPE_EXPECTED => "enumerations",
        [_, _, "-", ..] | [.., "..", _] if problem == TYPE_EXPECTED => "subrange types",
        [_, _, ":", ..] if problem == EQUAL_EXPECTED => "typed constants",
        [_, "integer" | "real" | "boolean" | "char", "=", ..] => "initialised variables",
        [_, _, "+" | "-" | "*" | "/", "=", _] if problem == BECOMES_EXPECTED => "assignments like `+=`",
        [_, _, "[", ..] if problem == FACTOR_EXPECTED => "sets",
        [_, "(", "const", ..] => "`const` parameters",
        [_, "(", "procedure" | "function", ..] => "routines as parameters",
        lower => among(ADDED, lower)?,
    };
    Some(outside(feature, words))
}

fn among(features: &[Feature], [_, before, word, after, _]: [&str; 5]) -> Option<&'static str> {
    let is_shown = |(_, anywhere, types, calls): &&Feature| {
        anywhere.contains(&word) && after != ":="
            || types.contains(&word) && [":", "=", "of", "packed"].contains(&before)
            || calls.contains(&word) && after == "("
    };
    features.iter().find(is_shown).map(|feature| feature.0)
}

fn outside(feature: &str, words: [&str; 5]) -> String {
    format!("{feature} are outside the Pascal-S subset of Pascal, so `{}` cannot stand here", words[2])
}
