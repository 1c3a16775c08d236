//! `comparison = "(" condition ")" .`
//!
//! This needs no code, but it is not LL(1): `(a) < b` and `(a < b)` start alike. Pascal avoids that by making a
//! condition an expression. Here lookahead decides, since every condition contains a relation or `odd`, and no
//! expression does.

use super::*;

pub const PARENTHESISED_CONDITIONS: &Extension =
    &Extension::feature("parenthesised-conditions", "a condition in parentheses, as in `if (a < b) then`");

const CONDITION_FOLLOW: TokenSet =
    enum_set!(Sym::Semicolon | Sym::Then | Sym::Do | Sym::End | Sym::EndOfFile);

/// Whether the current `(` encloses a condition.
pub fn at_condition(c: &mut Compiler<'_>) -> bool {
    if !c.is_modern() {
        return false;
    }
    if c.state.extensions.condition_parenthesis_count == 0 {
        let is_certain = c.has_used(PARENTHESISED_CONDITIONS)
            || [Sym::And, Sym::Or].into_iter().any(|word| c.parser.mentions(word));
        c.state.extensions.condition_parenthesis_count =
            get_depth_at_relation(c.parser.lookahead(), is_certain).unwrap_or(0);
    }
    c.state.extensions.condition_parenthesis_count > 0
}

/// The parenthesis depth at the first relation. Unless `is_certain`, no operator may follow the closing parenthesis.
fn get_depth_at_relation(later: impl Iterator<Item = Sym>, is_certain: bool) -> Option<usize> {
    let (mut depth, mut at_relation) = (1, None);
    let mut later = later.take_while(|&sym| !CONDITION_FOLLOW.contains(sym));
    while depth > 0 && (at_relation.is_none() || !is_certain) {
        match later.next()? {
            Sym::LeftParen => depth += 1,
            Sym::RightParen => depth -= 1,
            sym if (Sym::RELATIONS | Sym::Odd).contains(sym) => at_relation = at_relation.or(Some(depth)),
            _ => {}
        }
    }
    let continues_expression = |sym: Sym| (Sym::RELATIONS | Sym::SIGNS | MULTIPLYING_OPERATORS).contains(sym);
    at_relation.filter(|_| is_certain || later.next().is_none_or(|sym| !continues_expression(sym)))
}

pub fn inner_condition(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::operand("parenthesised-condition"), fsys, |c| {
        let opener = c.parser.span();
        c.state.extensions.condition_parenthesis_count -= 1;
        c.uses(PARENTHESISED_CONDITIONS);
        c.parser.bump();
        condition(c, fsys | Sym::RightParen);
        c.parser.expect_closer(Sym::RightParen, opener, RIGHT_PAREN_EXPECTED);
    });
}
