//! `constant-definition = name "=" [ sign ] number .`
//!
//! The symbol table can hold a negative value, so the sign needs no instruction.

use super::*;

pub const SIGNED_CONSTANTS: &Extension =
    &Extension::feature("signed-constants", "a sign in a constant, as in `const m = -2`");

pub const CONSTANT_FIRST: TokenSet =
    enum_set_union!(Sym::SIGNS, Sym::Integer, Sym::Ident, Sym::Char, Sym::Text);

/// Consumes the sign of `sign number`, and returns the value. The number is not consumed.
pub fn signed_number(c: &mut Compiler<'_>) -> Option<i64> {
    if !(c.is_modern() && c.parser.at(Sym::SIGNS) && c.parser.next_is(Sym::Integer)) {
        return None;
    }
    c.uses(SIGNED_CONSTANTS);
    Some(sign(c) * c.parser.integer())
}

/// `constant = [ sign ] ( number | name ) | character .`, in bounds and labels. Returns `None` after an error.
pub fn constant(c: &mut Compiler<'_>, fsys: TokenSet) -> Option<i64> {
    if let Some(code) = characters::get_code(c) {
        c.parser.bump();
        return Some(code);
    }
    let sign = sign(c);
    let value = if c.parser.at(Sym::Ident) {
        c.take_name(Kind::Constant, UNDECLARED, CONSTANT_EXPECTED).map(|constant| c.scopes[constant].address)
    } else {
        let number = c.parser.integer();
        c.parser.eat(Sym::Integer).then_some(number).or_else(|| {
            c.parser.skip(fsys, CONSTANT_EXPECTED);
            None
        })
    };
    if c.parser.at(Sym::SIGNS | MULTIPLYING_OPERATORS) {
        c.parser
            .error(CONSTANT_EXPECTED)
            .saying("only a number or a constant's name can stand here, and no expression");
        c.parser.skip_to(fsys);
    }
    value.map(|value| sign * value)
}

fn sign(c: &mut Compiler<'_>) -> i64 {
    if c.parser.eat_any(Sym::SIGNS) == Some(Sym::Minus) { -1 } else { 1 }
}
