//! Messages that name the features of Pascal that MINPAS lacks.

use crate::kit::Extent::{self, Line, Program};

pub fn find_unsupported_feature(words: [&str; 5]) -> Option<(String, Extent)> {
    const STRINGS: &str = "strings: write one character at a time";
    let has_open_quote = words[1].starts_with('\'') && words[1].chars().count() == 2;
    let (feature, extent) = match words.map(str::to_ascii_lowercase).each_ref().map(String::as_str) {
        [_, _, "const" | "type", next, _] if next != ":=" => ("`CONST` or `TYPE` parts", Program),
        _ if has_open_quote && words[2].starts_with(char::is_alphanumeric) => (STRINGS, Line),
        [.., ":=", _] => return None,
        [_, "(", "var", ..] => ("`VAR` parameters: use a function or a global variable", Program),
        [_, _, "\"", ..] => (STRINGS, Line),
        [_, _, "for" | "repeat" | "until", ..] => ("`FOR` or `REPEAT`: use `WHILE`", Line),
        [_, _, "case", ..] => ("`CASE`: use `IF`", Line),
        [_, _, "div", ..] => ("`DIV`: its `/` divides integers", Line),
        [_, ":", "real" | "string" | "array" | "record", ..] => {
            ("types but `boolean`, `char` and `integer`", Line)
        }
        [_, _, "readln" | "odd" | "abs" | "sqr", "(", _] => (&*format!("`{}`", words[2]), Line),
        _ => return None,
    };
    Some((format!("MINPAS has no {feature}"), extent))
}
