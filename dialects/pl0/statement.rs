//! Statements.

use super::expression::{condition, expression};
use super::extensions::hooks;
use super::lexicon::*;
use super::problems::*;
use super::quirks::*;
use super::{Compiler, io};
use crate::kit::{Kind, Order, Rule, StatementList, Sym, TokenSet, Type};

/// `statement = [ assignment | call-statement | compound-statement | if-statement | while-statement
///     | read-statement | write-statement ] .`
pub fn statement(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::statement("statement"), fsys, |c| {
        match c.parser.current_or_ident() {
            _ if hooks::statement(c, fsys) => {}
            Sym::Ident => assignment(c, fsys),
            Sym::Call => call_statement(c, fsys),
            Sym::Begin => c.compound_statement(fsys, statements, END_EXPECTED),
            Sym::If => if_statement(c, fsys),
            Sym::While => while_statement(c, fsys),
            Sym::Read => io::read_statement(c, fsys),
            Sym::Write => io::write_statement(c, fsys),
            // The empty statement.
            _ => {}
        }
        c.test_follower(fsys, NOTHING, SYMBOL_AFTER_STATEMENT);
    });
}

/// `statements = statement { ";" statement } .`
pub fn statements(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.statements(
        fsys,
        &StatementList { statement, first: statement_first(c), semicolon_expected: SEMICOLON_EXPECTED },
    );
}

/// The symbols that start a statement and at which error recovery resumes.
pub fn statement_first(c: &Compiler<'_>) -> TokenSet {
    let omitted = if c.quirk(ReadAndWriteStartNothing) { IO_FIRST } else { NOTHING };
    (STATEMENT_FIRST - omitted) | hooks::statement_first(c)
}

/// `assignment = name ":=" expression .`
pub fn assignment(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::new("assignment"), fsys, |c| {
        let target = hooks::assignment_target(c).or_else(|| variable(c, fsys | Sym::Becomes));
        if hooks::assignment_operator(c, fsys, target) {
            return;
        }
        // An invalid target may be a call or a misspelt keyword, and then no expression follows.
        let is_other_statement = target.is_none() && !c.parser.at(Sym::Becomes | Sym::Equal);
        if is_other_statement && c.try_abandon(fsys) {
            return;
        }
        c.parser.expect_or(Sym::Becomes, substitute(c, Sym::Equal), BECOMES_EXPECTED);
        expression(c, fsys);
        if let Some(ty) = target {
            c.store(ty);
        }
    });
}

/// `variable = name .` Pushes the address for a store, and returns the type, or `None` after an error.
pub fn variable(c: &mut Compiler<'_>, fsys: TokenSet) -> Option<Type> {
    let (entry, name) = (c.look_up(UNDECLARED), c.parser.span());
    let variable = entry.filter(|&entry| c.scopes[entry].kind == Kind::Variable);
    if let (Some(entry), None) = (entry, variable) {
        let is_call = c.scopes[entry].kind == Kind::Procedure && !c.parser.next_is(Sym::Becomes);
        let remark = c.wrong_kind(entry, name, "a variable", NOT_A_VARIABLE);
        if is_call {
            remark.help("to call a procedure, write `call` before its name");
        }
    }
    c.parser.eat(Sym::Ident);
    if let Some(variable) = variable {
        c.load_address(c.place(variable));
    }
    if hooks::at_selectors(c, variable) {
        return hooks::selectors(c, fsys, variable, name);
    }
    variable.map(|variable| c.scopes[variable].ty)
}

/// `call-statement = "call" name .`
fn call_statement(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::new("call-statement"), fsys, |c| {
        c.parser.bump();
        if !c.parser.at(Sym::Ident) {
            c.parser.error(PROCEDURE_NAME_EXPECTED);
            return;
        }
        if hooks::call(c, fsys) {
            return;
        }
        // The call is emitted before the next symbol is read, which shows in the listing's code counter.
        let entry = c.scopes.find(c.parser.name());
        if let Some(procedure) = entry.filter(|&entry| c.scopes[entry].kind == Kind::Procedure) {
            c.begin_call(procedure);
            c.end_call(procedure);
        }
        c.take_name(Kind::Procedure, UNDECLARED, NOT_A_PROCEDURE);
        hooks::call_end(c);
    });
}

/// `if-statement = "if" condition "then" statement .`
fn if_statement(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::new("if-statement"), fsys, |c| {
        c.parser.bump();
        condition(c, fsys | Sym::Then | Sym::Do);
        c.parser.expect_or(Sym::Then, substitute(c, Sym::Do), THEN_EXPECTED);
        let if_false = c.emit_forward(Order::JumpIfFalse);
        statement(c, fsys | hooks::then_branch_follow(c));
        let exit = hooks::else_part(c, fsys, if_false);
        c.backpatch(exit);
    });
}

/// `while-statement = "while" condition "do" statement .`
fn while_statement(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::new("while-statement"), fsys, |c| {
        let start = c.here();
        c.parser.bump();
        condition(c, fsys | Sym::Do | substitute(c, Sym::Then));
        let exit = c.emit_forward(Order::JumpIfFalse);
        c.parser.expect_or(Sym::Do, substitute(c, Sym::Then), DO_EXPECTED);
        let breaks = c.loop_body(|c| statement(c, fsys));
        c.emit(Order::Jump(start));
        c.backpatch(exit);
        breaks.land(c);
    });
}
