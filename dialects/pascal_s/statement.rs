//! Statements: which kind it is, and the simplest kinds.

use super::expression::{condition, expression};
use super::extensions::hooks;
use super::problems::*;
use super::sets::*;
use super::variables::{self, Meaning, Variable};
use super::{Compiler, assignment, calls, case, loops, procedures};
use crate::kit::{EntryId, Kind, Order, Rule, Span, StatementList, Sym, TokenSet};

/// `statements = statement { ";" statement } .`
pub fn statements(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.statements(
        fsys,
        &StatementList { statement, first: STATEMENT_FIRST, semicolon_expected: SEMICOLON_EXPECTED },
    );
}

/// `statement = [ assignment | call | compound-statement | if-statement | case-statement
///     | while-statement | repeat-statement | for-statement ] .`
pub fn statement(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::statement("statement"), fsys, |c| {
        hooks::statement_label(c);
        match c.parser.current() {
            Sym::Begin => c.compound_statement(fsys, statements, END_EXPECTED),
            Sym::If => if_statement(c, fsys),
            Sym::Case => case::case_statement(c, fsys),
            Sym::While => loops::while_statement(c, fsys),
            Sym::Repeat => loops::repeat_statement(c, fsys),
            Sym::For => loops::for_statement(c, fsys),
            _ if let Some(rule) = hooks::find_statement_rule(c) => rule(c, fsys),
            _ if c.parser.at(Sym::Ident) => named_statement(c, fsys),
            _ => {}
        }
        c.test_follower(fsys, NOTHING, SEMICOLON_EXPECTED);
    });
}

/// What the name stands for decides between an assignment and a call.
fn named_statement(c: &mut Compiler<'_>, fsys: TokenSet) {
    let name = c.parser.span();
    match variables::name(c) {
        Meaning::Variable(variable) => assignment::assignment(c, fsys, variable),
        Meaning::Predeclared(predeclared) => hooks::predeclared_statement(c, fsys, predeclared, name),
        Meaning::Undeclared => _ = c.suppress_cascade(|c| after_undeclared_name(c, fsys, name)),
        Meaning::Other(entry) => match (hooks::get_kind(c, entry), c.scopes[entry].level) {
            (Kind::Procedure, 0) => procedures::standard_procedure(c, fsys, entry),
            (Kind::Procedure, _) => _ = calls::call(c, fsys, entry, name),
            (Kind::Function, 1..) => function_statement(c, fsys, entry, name),
            _ => not_a_statement(c, fsys, entry, name),
        },
    }
}

/// A function's name starts the assignment of its result.
fn function_statement(c: &mut Compiler<'_>, fsys: TokenSet, function: EntryId, name: Span) {
    if hooks::call_as_statement(c, fsys, function, name) {
        return;
    }
    if function == c.scopes.routine() || hooks::is_result_variable(c, function, name) {
        hooks::assign_result(c, function, |c| {
            assignment::assignment(c, fsys, Variable::at(c.place(function), name));
        });
    } else {
        not_a_statement(c, fsys, function, name);
    }
}

fn not_a_statement(c: &mut Compiler<'_>, fsys: TokenSet, entry: EntryId, name: Span) {
    c.wrong_kind(entry, name, "a variable or a procedure", NOT_A_STATEMENT);
    c.suppress_cascade(|c| after_undeclared_name(c, fsys, name));
}

/// With no declaration to go by, the next symbol decides, as Pemberton and Daniels propose.
fn after_undeclared_name(c: &mut Compiler<'_>, fsys: TokenSet, name: Span) {
    if c.parser.at(AFTER_TARGET) {
        assignment::assignment(c, fsys, Variable::unknown(c, name));
    } else if c.parser.at(Sym::LeftParen) {
        calls::unchecked_arguments(c, fsys);
        if c.parser.eat(Sym::Becomes) {
            expression(c, fsys);
        }
    } else if !c.parser.at(fsys) {
        c.parser.abandon(fsys);
    }
}

/// `if-statement = "if" condition "then" statement [ "else" statement ] .`
fn if_statement(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::new("if-statement"), fsys, |c| {
        c.parser.bump();
        condition(c, fsys | Sym::Then | Sym::Do);
        let if_false = c.emit_forward(Order::JumpIfFalse);
        c.parser.expect_or(Sym::Then, Sym::Do, THEN_EXPECTED);
        c.branches(fsys, if_false, statement);
    });
}
