//! Synonyms for `writeln` and `read`.
//!
//! ```ebnf
//! statement = "print" ( "(" [ item { "," item } ] ")" | item )
//!           | "readln" ( "(" variable { "," variable } ")" | variable ) .
//! ```
//!
//! `print` always ends its line. `readln` does not skip the rest of one, as PL/0 reads no lines.

use super::*;

pub const PRINT_STATEMENT: &Extension =
    &Extension::feature("print", "`print` for `writeln`").words(&["print"]);
pub const READLN_STATEMENT: &Extension =
    &Extension::feature("readln", "`readln` for `read`").words(&["readln"]);

pub fn print_statement(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::new("write-statement"), fsys, |c| {
        c.uses(PRINT_STATEMENT);
        c.parser.bump();
        if !c.eat_empty_parentheses()
            && short_io::bare_item(c, fsys).or_else(|| io::write_list(c, fsys)).is_none()
        {
            c.parser.error(FACTOR_EXPECTED);
        }
        c.emit(Order::WriteLine);
    });
}

pub fn readln_statement(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.uses(READLN_STATEMENT);
    io::read_statement(c, fsys);
}
