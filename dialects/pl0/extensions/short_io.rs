//! Other ways to read and write: `? x`, `! e`, `writeln`, and `read` and `write` without parentheses.

use super::*;

/// `read-statement = "?" name .`
pub fn query_statement(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::new("read-statement"), fsys, |c| {
        c.parser.bump();
        io::read_variable(c, fsys);
    });
}

/// `write-statement = "!" expression .`
pub fn bang_statement(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::new("write-statement"), fsys, |c| {
        c.parser.bump();
        io::item(c, fsys, None);
        c.emit(Order::WriteLine);
    });
}

/// `write-statement = "writeln" [ write-list ] .`
pub fn writeln_statement(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::new("write-statement"), fsys, |c| {
        c.parser.bump();
        if !c.eat_empty_parentheses() {
            io::write_list(c, fsys);
        }
        c.emit(Order::WriteLine);
    });
}

/// Whether one variable follows `read`, and not a list.
pub fn at_bare_variable(c: &Compiler<'_>) -> bool {
    c.is_modern() && !c.parser.at(Sym::LeftParen)
}

/// Writes the single item after `write`, if it is not in a list.
pub fn bare_item(c: &mut Compiler<'_>, fsys: TokenSet) -> Option<io::Item> {
    at_bare_item(c).then(|| io::item(c, fsys, None))
}

/// Whether one item follows `write`, and not a list. `write (a + b) * 2` shows that only after its parentheses.
fn at_bare_item(c: &Compiler<'_>) -> bool {
    if !c.is_modern() {
        return false;
    }
    if !c.parser.at(Sym::LeftParen) {
        return at_expression(c);
    }
    let (mut depth, mut later) = (1, c.parser.lookahead());
    while depth > 0 {
        match later.next() {
            Some(Sym::LeftParen | Sym::LeftBracket) => depth += 1,
            Some(Sym::RightParen | Sym::RightBracket) => depth -= 1,
            Some(Sym::Comma) if depth == 1 => return false,
            Some(Sym::Semicolon | Sym::Write) | None => return false,
            Some(PRINT) if !c.parser.shadowed_keywords().contains(PRINT) => return false,
            Some(_) => {}
        }
    }
    later.next().is_some_and(|next| (Sym::SIGNS | MULTIPLYING_OPERATORS).contains(next))
}
