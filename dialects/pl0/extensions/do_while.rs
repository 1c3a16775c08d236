//! `do-statement = "do" statement [ ";" ] "while" condition .`
//!
//! It is `repeat` with the opposite condition. The machine jumps only on false, so the condition is negated first.

use super::*;

pub const DO_WHILE: &Extension = &Extension::feature("do-while", "`do` ... `while`");

/// `until` is here because it is often written for `while`.
const TERMINATORS: TokenSet = enum_set!(Sym::While | Sym::Until);

/// An extra `do` is a common typo, so `do` starts a loop only if the program has a keyword that could end one.
pub fn at_loop(c: &mut Compiler<'_>) -> bool {
    let (is_do, later) = (c.is_modern() && c.parser.at(Sym::Do), c.parser.lookahead());
    let has_lone_until =
        c.parser.mentions(Sym::Until) && !c.parser.mentions(Sym::Repeat) && !c.parser.mentions(STEP);
    let cache = &mut c.state.extensions.has_do_terminator;
    is_do && *cache.get_or_insert_with(|| has_lone_until || has_closing_while(later))
}

/// Whether a `while` without its own `do` follows.
fn has_closing_while(later: impl Iterator<Item = Sym>) -> bool {
    const CONDITION_FOLLOW: TokenSet =
        enum_set!(Sym::Do | Sym::While | Sym::Semicolon | Sym::End | Sym::Period | Sym::EndOfFile);
    let mut delimiters = later.filter(|&sym| CONDITION_FOLLOW.contains(sym)).peekable();
    while let Some(delimiter) = delimiters.next() {
        if delimiter == Sym::While && delimiters.peek() != Some(&Sym::Do) {
            return true;
        }
    }
    false
}

pub fn do_statement(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::new("do-statement"), fsys, |c| {
        let (start, opener) = (c.here(), c.parser.span());
        c.uses(DO_WHILE);
        c.parser.bump();
        let breaks = c.loop_body(|c| statement(c, fsys | Sym::Semicolon | TERMINATORS));
        if c.parser.next_is(Sym::While) {
            c.parser.eat(Sym::Semicolon);
        }
        if !c.parser.at(TERMINATORS) {
            let remark = c.parser.error(WHILE_EXPECTED).related(opener, "opened here");
            remark.help(
                "only one statement stands between `do` and `while`; put several between `begin` and `end`",
            );
            while c.parser.eat(Sym::Semicolon) && !c.parser.at(TERMINATORS) {
                statement(c, fsys | Sym::Semicolon | TERMINATORS);
            }
        }
        if c.parser.at(TERMINATORS) {
            c.parser.expect_or(Sym::While, Sym::Until, WHILE_EXPECTED).related(opener, "opened here");
            condition(c, fsys);
        }
        c.emit(Order::Not);
        c.emit(Order::JumpIfFalse(start));
        breaks.land(c);
    });
}
