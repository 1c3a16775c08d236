//! The condition of `{$IF}` and `{$ELSEIF}`. Booleans are the integers 0 and 1.
//!
//! ```ebnf
//! condition   = disjunction [ ( "=" | "<>" | "<" | "<=" | ">" | ">=" ) disjunction ] .
//! disjunction = conjunction { "or" conjunction } .
//! conjunction = operand { "and" operand } .
//! operand     = "not" operand | "(" condition ")" | ( "defined" | "undefined" ) symbol | integer | name .
//! ```

use std::collections::HashSet;

use super::split_word;
use crate::limits::NESTING;

const CONSTANTS: [(&str, i64); 6] = [
    ("FALSE", 0),
    ("TRUE", 1),
    ("FPC_VERSION", 3),
    ("FPC_RELEASE", 2),
    ("FPC_PATCH", 2),
    ("FPC_FULLVERSION", 30202),
];

/// Each relation, longest first, with the results of `cmp` for which it holds.
const RELATIONS: [(&str, &[i8]); 6] =
    [("<>", &[-1, 1]), ("<=", &[-1, 0]), (">=", &[0, 1]), ("<", &[-1]), (">", &[1]), ("=", &[0])];

pub fn evaluate(text: &str, symbols: &HashSet<String>) -> Result<bool, String> {
    let mut parser = ConditionParser { rest: text, symbols, depth: 0 };
    parser.parse_condition().filter(|_| parser.rest.is_empty()).map(|value| value != 0).ok_or_else(|| {
        "this condition is not implemented; `{$IF}` takes `defined`, `not`, `and`, `or`, integers, comparisons and \
         `FPC_FULLVERSION`"
            .to_owned()
    })
}

struct ConditionParser<'a> {
    /// The unparsed text, without leading whitespace.
    rest: &'a str,
    symbols: &'a HashSet<String>,
    depth: usize,
}

impl ConditionParser<'_> {
    fn parse_condition(&mut self) -> Option<i64> {
        let left = self.parse_disjunction()?;
        match RELATIONS.iter().find(|(operator, _)| self.eat_operator(operator)) {
            Some((_, orderings)) => {
                Some(orderings.contains(&(left.cmp(&self.parse_disjunction()?) as i8)).into())
            }
            None => Some(left),
        }
    }

    fn parse_disjunction(&mut self) -> Option<i64> {
        let mut value = self.parse_conjunction()?;
        while self.eat_keyword("OR") {
            value |= self.parse_conjunction()?;
        }
        Some(value)
    }

    fn parse_conjunction(&mut self) -> Option<i64> {
        let mut value = self.parse_operand()?;
        while self.eat_keyword("AND") {
            value &= self.parse_operand()?;
        }
        Some(value)
    }

    fn parse_operand(&mut self) -> Option<i64> {
        let mut is_negated = false;
        while self.eat_keyword("NOT") {
            is_negated = !is_negated;
        }
        let value = if self.eat_operator("(") { self.parse_parenthesized()? } else { self.parse_word()? };
        Some(if is_negated { (value == 0).into() } else { value })
    }

    fn parse_parenthesized(&mut self) -> Option<i64> {
        self.depth = Some(self.depth + 1).filter(|&depth| depth <= NESTING)?;
        let value = self.parse_condition().filter(|_| self.eat_operator(")"));
        self.depth -= 1;
        value
    }

    fn parse_word(&mut self) -> Option<i64> {
        let word = self.take_word();
        if word != "DEFINED" && word != "UNDEFINED" {
            return CONSTANTS
                .iter()
                .find(|(name, _)| *name == word)
                .map(|&(_, value)| value)
                .or(word.parse().ok());
        }
        let has_parentheses = self.eat_operator("(");
        let is_defined = self.symbols.contains(&self.take_word());
        (!has_parentheses || self.eat_operator(")")).then_some((is_defined == (word == "DEFINED")).into())
    }

    fn take_word(&mut self) -> String {
        let word;
        (word, self.rest) = split_word(self.rest);
        word
    }

    fn eat_keyword(&mut self, keyword: &str) -> bool {
        split_word(self.rest).0 == keyword && !self.take_word().is_empty()
    }

    fn eat_operator(&mut self, operator: &str) -> bool {
        self.rest.strip_prefix(operator).map(|rest| self.rest = rest.trim_start()).is_some()
    }
}
