//! `#` opens a comment up to the end of its line.
//!
//! It is also "not equal", and the scanner must distinguish the two without the parser. So it tracks whether a
//! comparison has started and still lacks its operator. After an operand of such a comparison, `#` is the operator.

use super::*;

pub const HASH_COMMENTS: &Extension = &Extension::loose("hash-comments", "comments that start with `#`");

pub const READER: ReaderSpec = ReaderSpec {
    extension: Some(HASH_COMMENTS.name),
    openers: &['#'],
    create: || Box::<Comments>::default(),
};

const BEFORE_COMPARISON: TokenSet = enum_set!(Sym::If | ELIF | Sym::While | Sym::Until | Sym::And | Sym::Or);
const AFTER_COMPARISON: TokenSet =
    enum_set_union!(Sym::RELATIONS, Sym::Odd, Sym::Do, Sym::Becomes, Sym::Semicolon);

#[derive(Default)]
struct Comments {
    previous: Option<Sym>,
    open_parentheses: i64,
    expects_relation: bool,
}

impl Reader for Comments {
    fn see(&mut self, sym: Sym) {
        self.previous = Some(sym);
        self.open_parentheses += i64::from(sym == Sym::LeftParen) - i64::from(sym == Sym::RightParen);
        // In `for (...; ...; ...)` a condition follows a semicolon.
        if BEFORE_COMPARISON.contains(sym) || sym == Sym::Semicolon && self.open_parentheses > 0 {
            self.expects_relation = true;
        } else if AFTER_COMPARISON.contains(sym) {
            self.expects_relation = false;
        }
    }

    fn read(&mut self, rest: &str) -> Option<(Lexeme, usize)> {
        let is_operator = self.expects_relation && self.previous.is_some_and(ends_operand);
        (!is_operator).then(|| (Lexeme::Comment, rest.find(['\r', '\n']).unwrap_or(rest.len())))
    }
}

/// Any word that is not reserved may be a name.
fn ends_operand(sym: Sym) -> bool {
    (Sym::Ident | Sym::Integer | Sym::Char | Sym::Text | Sym::RightParen | Sym::RightBracket).contains(sym)
        || MODERN.soft_keywords.iter().any(|&(_, soft)| soft == sym)
}
