//! `char`: an integer from 0 to 127 that is read and written as a character.
//!
//! ```ebnf
//! var-part = "char" names ";" .
//! type     = "char" .
//! factor   = character .
//! ```
//!
//! A character is compatible with integers, so only stores and I/O change. A `char` variable has the subrange 0..127 as
//! its type, and each store into one is checked. An operator yields an integer, and `write` selects the format by type.

use super::*;

pub const CHARACTERS: &Extension = &Extension::feature("char", "characters, as in `var c: char; c := 'a'`")
    .words(&["char", "'"])
    .explain_missing_pcode();

const MAX_CODE: i64 = 127;

/// Returns the type of a `char` variable, and records the use at the current token.
pub fn char_type(c: &mut Compiler<'_>) -> Type {
    c.uses(CHARACTERS);
    c.scopes.subrange(Type::Integer, 0, MAX_CODE)
}

/// Literals and constants have the type `Char`; variables and functions have the subrange.
pub fn is_character(ty: Type) -> bool {
    matches!(ty, Type::Char | Type::Subrange(..))
}

/// `var-part = "char" names ";" .`
pub fn char_part(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::declaration("var-part"), fsys, |c| {
        c.uses(CHARACTERS);
        c.parser.bump();
        block::names(c, fsys, |c, _| char_type(c));
        c.parser.expect(Sym::Semicolon, SEPARATOR_EXPECTED);
    });
}

/// Returns the character code of the current token if it is a quoted literal, without consuming it.
pub fn get_code(c: &mut Compiler<'_>) -> Option<i64> {
    if c.parser.at(Sym::Char) && c.parser.integer() <= MAX_CODE {
        c.uses(CHARACTERS);
    } else if c.parser.at(Sym::Char | Sym::Text) {
        c.parser.error(STRING_AS_VALUE);
    } else {
        return None;
    }
    Some(c.parser.integer())
}

/// `factor = character .`
pub fn literal(c: &mut Compiler<'_>) -> Type {
    let code = get_code(c).unwrap_or_default();
    c.emit(Order::Literal(Scalar::Char, code));
    c.parser.bump();
    Type::Char
}

/// Writes the value on the stack as a character, if `ty` is a character type. Returns whether it is.
pub fn write_character(c: &mut Compiler<'_>, ty: Type) -> bool {
    is_character(ty).then(|| c.emit(Order::Write(Scalar::Char))).is_some()
}

pub fn at_variable(c: &Compiler<'_>) -> bool {
    c.scopes.find(c.parser.name()).is_some_and(|entry| matches!(c.scopes[entry].ty, Type::Subrange(..)))
}

/// Reads the next character that is not whitespace into the variable whose address is on the stack.
pub fn emit_read(c: &mut Compiler<'_>, ty: Type) {
    let (candidate, again) = (c.temporary(Type::Char), c.here());
    c.load_address(candidate);
    c.emit(Order::Read(Scalar::Char));
    c.load(candidate);
    c.emit(Order::Literal(Scalar::Char, b' '.into()));
    c.emit(Order::Greater);
    c.emit(Order::JumpIfFalse(again));
    c.load(candidate);
    c.store(ty);
    c.scopes.release(candidate.offset);
}
