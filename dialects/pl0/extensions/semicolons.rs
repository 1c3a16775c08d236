//! Four positions at which courses omit or add a `;`. In plain PL/0 each is a typical error.

use super::*;

pub const OPEN_HEADING: &Extension = &Extension::loose("open-heading", "a heading without its `;`");
pub const OPEN_ROUTINE: &Extension = &Extension::loose("open-routine", "the last routine without its `;`");
pub const BEFORE_ELSE: &Extension =
    &Extension::loose("semicolon-before-else", "one `;` before `else` or `elif`");
pub const FINAL: &Extension = &Extension::loose("final-semicolon", "a `;` at the very end");

/// While the extension is disabled, it is suggested only if a block clearly starts here.
pub fn accepts_open_heading(c: &mut Compiler<'_>) -> bool {
    let at_block = c.parser.at(DECLARATION_FIRST | STATEMENT_FIRST | Sym::Function);
    (at_block || c.options().has(OPEN_HEADING)) && c.excuses(OPEN_HEADING)
}

pub fn accepts_open_body(c: &mut Compiler<'_>) -> bool {
    c.parser.at(Sym::Begin) && c.excuses(OPEN_ROUTINE)
}

/// `[ ";" ]`, after the first branch of an `if`.
pub fn before_else(c: &mut Compiler<'_>) {
    if !c.parser.at(Sym::Semicolon) {
        return;
    }
    let is_branch = match c.parser.lookahead_with_names().next() {
        Some((Sym::Else, _)) => true,
        Some((ELIF, name)) => c.scopes.find(name).is_none(),
        _ => false,
    };
    if is_branch && !c.parser.ahead_is(2, TARGET_FOLLOW) {
        let semicolon = c.parser.span();
        c.parser.bump();
        if !c.excuses(BEFORE_ELSE) {
            let message = format!("no `;` may stand before {}", c.parser.quoted(c.parser.span()));
            c.parser.error(SYMBOL_AFTER_STATEMENT).at(semicolon).saying(message);
        }
    }
}

/// `[ ";" ]`, after the main block.
pub fn final_semicolon(c: &mut Compiler<'_>) {
    let is_last = c.parser.at(Sym::Semicolon) && c.parser.next_is(Sym::Period | Sym::Range | Sym::EndOfFile);
    if is_last && c.scopes.level() == 1 && c.excuses(FINAL) {
        c.parser.bump();
    }
}
