//! Formats a program with one statement per line, indented by nesting depth.

use enumset::{enum_set, enum_set_union};

use super::outline::Outline;
use crate::parse::Role;
use crate::scan::{Sym, TokenSet};

const OPENERS: TokenSet = enum_set!(Sym::Begin | Sym::Repeat | Sym::Record | Sym::Case);
const CLOSERS: TokenSet = enum_set!(Sym::End | Sym::Until);
const OPERAND_ENDS: TokenSet =
    enum_set!(Sym::Ident | Sym::Integer | Sym::Real | Sym::Char | Sym::RightParen | Sym::RightBracket);
const NO_SPACE_AFTER: TokenSet = enum_set!(Sym::LeftParen | Sym::LeftBracket | Sym::Period);
const NO_SPACE_BEFORE: TokenSet =
    enum_set!(Sym::Semicolon | Sym::Comma | Sym::Colon | Sym::Period | Sym::RightParen | Sym::RightBracket);
const TAKE_ARGUMENTS: TokenSet =
    enum_set_union!(Sym::Ident, Sym::RightBracket, Sym::Read, Sym::Write, Sym::Writeln);

pub fn format_program(outline: &Outline<'_>) -> String {
    let (mut text, mut nesting, mut parentheses, mut omits_space) = (String::new(), 0_usize, 0, true);
    let mut previous = Sym::EndOfFile;
    for (index, token) in outline.tokens.iter().enumerate() {
        let (sym, word) = (token.sym, outline.text(index..index + 1));
        nesting = nesting.saturating_sub(CLOSERS.contains(sym).into());
        let ends_line =
            (OPENERS - Sym::Case).contains(previous) || previous == Sym::Semicolon && parentheses == 0;
        if index > 0 && (ends_line || (CLOSERS | Sym::Begin).contains(sym)) {
            let enclosing = outline
                .with_role(Role::Declaration)
                .filter(|part| part.tokens.start < index && index < part.tokens.end);
            text += &format!("\n{}", "  ".repeat(nesting + enclosing.count()));
        } else if !(omits_space
            || NO_SPACE_BEFORE.contains(sym)
            || TAKE_ARGUMENTS.contains(previous) && NO_SPACE_AFTER.contains(sym))
        {
            text.push(' ');
        }
        text += word;
        nesting += usize::from(OPENERS.contains(sym));
        parentheses += i32::from(sym == Sym::LeftParen) - i32::from(sym == Sym::RightParen);
        omits_space = NO_SPACE_AFTER.contains(sym)
            || word == ".."
            || Sym::SIGNS.contains(sym) && !OPERAND_ENDS.contains(previous);
        previous = sym;
    }
    text + "\n"
}
