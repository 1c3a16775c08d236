//! Alternative spellings of Wirth's constructs; those for I/O are in `short_io`.
//!
//! They add nothing to the language, so they have no names and are always on in the default profile. Most need no test
//! of the profile, because the original's scanner lacks their tokens.

use super::*;

/// `[ "program" name ";" ]`, as in Pascal. The name is ignored.
pub fn program_heading(c: &mut Compiler<'_>) {
    if c.parser.at(Sym::Program) && c.parser.next_is(Sym::Ident) {
        c.parser.eat(Sym::Program);
        c.parser.eat(Sym::Ident);
        if !c.parser.eat(Sym::Semicolon) && !semicolons::accepts_open_heading(c) {
            c.parser.expect(Sym::Semicolon, SEMICOLON_EXPECTED);
        }
    }
}

/// Whether the `:=` of `const a := 1` is accepted, with a warning.
pub fn accepts_becomes(c: &mut Compiler<'_>) -> bool {
    c.is_modern().then(|| _ = c.parser.error(BECOMES_FOR_EQUAL)).is_some()
}

/// What may follow the main block besides the period. The scanner reads two periods as one token.
pub fn main_block_follow(c: &Compiler<'_>) -> TokenSet {
    if_modern(c, Sym::EndOfFile | Sym::Range)
}

/// Warns of a missing final period, or of text after it. Returns whether the program ends here without a period token.
pub fn program_end(c: &mut Compiler<'_>) -> bool {
    // After an error the main block may have ended too early, and a warning would mislead.
    if c.is_modern() && !c.parser.has_errors() {
        if c.parser.at_end() {
            c.parser.error(NO_FINAL_PERIOD);
        } else if c.parser.at(Sym::Range) || c.parser.at(Sym::Period) && !c.parser.next_is(Sym::EndOfFile) {
            c.parser.error(TEXT_AFTER_PROGRAM);
        }
    }
    c.parser.at(main_block_follow(c))
}
