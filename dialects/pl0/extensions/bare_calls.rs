//! A call without `call`, and `call` before an I/O statement.
//!
//! ```ebnf
//! statement = call | "call" ( read-statement | write-statement ) .
//! ```
//!
//! The first is not LL(1), because an assignment also starts with a name. The symbol table decides, as in Pascal.

use super::*;

pub const BARE_CALLS: &Extension = &Extension::loose("bare-calls", "a call without `call`");
pub const IO_CALLS: &Extension = &Extension::loose("call-transput", "`call` before `read` and `write`");

const STATEMENT_FOLLOW: TokenSet = enum_set!(
    Sym::Semicolon
        | Sym::End
        | Sym::Period
        | Sym::Range
        | Sym::Else
        | ELIF
        | Sym::Until
        | Sym::While
        | Sym::Begin
        | Sym::EndOfFile
);

pub fn at_call(c: &Compiler<'_>) -> bool {
    let is_candidate =
        c.is_modern() && c.parser.at(Sym::Ident) && c.parser.next_is(STATEMENT_FOLLOW | Sym::LeftParen);
    is_candidate && c.scopes.find(c.parser.name()).is_some_and(|entry| parameters::is_routine(c, entry))
}

pub fn call_statement(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::new("call-statement"), fsys, |c| {
        if let Some(routine) = c.scopes.find(c.parser.name()).filter(|_| !c.excuses(BARE_CALLS)) {
            let remark = c.wrong_kind(routine, c.parser.span(), "a variable", NOT_A_VARIABLE);
            remark.help("to call a procedure, write `call` before its name");
        }
        parameters::call_and_discard(c, fsys);
    });
}

pub fn at_io_call(c: &Compiler<'_>) -> bool {
    let is_undeclared = |(_, name)| c.scopes.find(name).is_none();
    c.is_modern()
        && c.parser.next_is(IO_FIRST | READLN | Sym::Writeln)
        && c.parser.lookahead_with_names().next().is_some_and(is_undeclared)
}

pub fn io_call(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.parser.bump();
    if !c.excuses(IO_CALLS) {
        c.parser.error(PROCEDURE_NAME_EXPECTED).help("reading and writing need no `call`");
    }
    match c.parser.current() {
        Sym::Read => io::read_statement(c, fsys),
        READLN => print::readln_statement(c, fsys),
        Sym::Writeln => short_io::writeln_statement(c, fsys),
        _ => io::write_statement(c, fsys),
    }
}
