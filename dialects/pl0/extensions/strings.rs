//! `item = string | expression .`
//!
//! A string is not a value: it is entered in the string table, and one instruction writes it from there. No space is
//! written beside it, and a `write` that ends with text does not end the line, so that it can be a prompt.

use super::*;

pub const STRINGS: &Extension =
    &Extension::feature("strings", "strings to write, as in `write('x = ', x)`").explain_missing_pcode();

/// Writes the current token if it is a string, and returns whether it is. Before an operator, it is an operand instead.
pub fn write_string(c: &mut Compiler<'_>) -> bool {
    if !c.parser.at(Sym::Text | Sym::Char) || c.parser.next_is(Sym::SIGNS | MULTIPLYING_OPERATORS) {
        return false;
    }
    c.uses(STRINGS);
    if c.parser.at(Sym::Char) {
        c.emit(Order::Literal(Scalar::Char, c.parser.integer()));
        c.emit(Order::Write(Scalar::Char));
    } else {
        let text = c.enter_text(c.parser.text());
        c.load_integer(text.len() as i64);
        c.emit(Order::WriteText(text.start));
    }
    c.parser.bump();
    true
}
