//! Messages that name unsupported features: those that other courses add to PL/0, and no extension has.

use super::Compiler;
use super::lexicon::MULTIPLYING_OPERATORS;
use super::problems::*;
use crate::kit::{Extent, Problem, Sym, TokenSet, Type};

const ASSIGNMENT_IS_NO_VALUE: &str = "in PL/0 an assignment is no value, so it cannot stand here";

pub fn find_unsupported_feature(problem: &Problem, words: [&str; 5]) -> Option<(String, Extent)> {
    let in_program = describe_type(problem, words).map(|message| (message, Extent::Program));
    in_program.or_else(|| Some((describe_construct(words)?, Extent::Line)))
}

fn describe_type(problem: &Problem, words: [&str; 5]) -> Option<String> {
    let is_number = |word: &str| word.starts_with(|first: char| first.is_ascii_digit());
    let feature = match words.map(str::to_ascii_lowercase).each_ref().map(String::as_str) {
        [.., ":=", _] => return None,
        [_, ":", "array", ..] | ["(" | "," | "var", _, "[", ..]
            if [INTEGER_EXPECTED, RIGHT_PAREN_EXPECTED].contains(&problem) =>
        {
            return Some("in PL/0 an array can be no parameter and no result".to_owned());
        }
        [_, ")", ":", ..] if problem == SEPARATOR_EXPECTED => {
            return Some("a procedure has no type for a result; write `function`".to_owned());
        }
        [_, whole, ".", fraction, _] if is_number(whole) && is_number(fraction) => "reals",
        [_, ":" | "of", "real" | "float" | "double", ..] => "reals",
        [_, _, "real" | "float" | "double", name, _] if is_name(name) => "reals",
        [_, _, "record" | "struct", name, _] if is_name(name) || name == "{" => "records",
        [_, _, "type", _, "="] => "`type` parts, and no records",
        [_, ":" | "of", "boolean" | "bool", ..] => "booleans",
        [_, _, "boolean" | "bool", name, _] if is_name(name) => "booleans",
        [_, ":" | "of", "string", ..] => "string variables",
        _ => return None,
    };
    Some(format!("PL/0 has no {feature}: its types are `integer`, `char` and arrays of them"))
}

fn describe_construct(words: [&str; 5]) -> Option<String> {
    let message = match words.map(str::to_ascii_lowercase).each_ref().map(String::as_str) {
        [":=", name, ":=" | "+=" | "-=" | "*=" | "/=", ..] if is_name(name) => ASSIGNMENT_IS_NO_VALUE,
        [.., ":=", _] => return None,
        [_, _, "div", ..] => "PL/0 has no `div`: its `/` divides integers",
        [_, _, "continue" | "exit" | "goto", ..] => {
            "PL/0 has no `continue`, `exit` or `goto`, only `break` and `return`"
        }
        [_, _, "switch", ..] => "PL/0 has no `switch`: write `case`",
        _ => return None,
    };
    Some(message.to_owned())
}

/// Reports and skips `name ":=" expression` in place of a value, as in `a := b := 1` or `(a := 1) + 2`.
pub fn reject_assignment_as_value(c: &mut Compiler<'_>, fsys: TokenSet) -> Option<Type> {
    let is_assignment = c.at_pair(Sym::Ident, Sym::UPDATES | Sym::Becomes)
        && c.parser.previous_is(Sym::Becomes | Sym::LeftParen);
    // In a condition `:=` is a typo for `=`, and on a new line it belongs to the next statement.
    if !is_assignment || fsys.contains(Sym::Becomes) && !is_compared(c) || c.parser.at_line_start() {
        return None;
    }
    c.look_up(UNDECLARED);
    c.parser.eat(Sym::Ident);
    c.parser.error(SYMBOL_AFTER_FACTOR).saying(ASSIGNMENT_IS_NO_VALUE);
    c.parser.abandon(fsys - Sym::SIGNS - MULTIPLYING_OPERATORS - Sym::Becomes);
    Some(Type::Integer)
}

fn is_compared(c: &Compiler<'_>) -> bool {
    let ends = Sym::RightParen | Sym::Then | Sym::Do | Sym::Semicolon;
    let mut later = c.parser.lookahead().skip_while(|&sym| !ends.contains(sym));
    later.next() == Some(Sym::RightParen) && later.next().is_some_and(|sym| Sym::RELATIONS.contains(sym))
}

/// Reports and consumes a type before a parameter's name, as in C.
pub fn reject_type_before_name(c: &mut Compiler<'_>) {
    if ["int", "integer", "char"].contains(&c.parser.word()) && c.parser.next_is(Sym::Ident) {
        c.parser.error(NAME_EXPECTED).help("a type follows its names, as in `a, b: integer`, or is left out");
        c.parser.bump();
    }
}

fn is_name(word: &str) -> bool {
    word.starts_with(char::is_alphabetic)
}
