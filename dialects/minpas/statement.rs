//! Statements.

use super::expression::expression;
use super::lexicon::*;
use super::names::{self, Meaning, Standard};
use super::problems::*;
use super::quirks::*;
use super::{Compiler, calls};
use crate::kit::{
    EntryId, Forward, Kind, Order, Rule, Scalar, Span, StatementList, Sym, TokenSet, Type, Value,
};

/// `statements = statement { ";" statement } .`
pub fn statements(c: &mut Compiler<'_>, fsys: TokenSet) {
    let first = if c.quirk(SkipsOverStatements) { NOTHING } else { STATEMENT_FIRST };
    c.statements(fsys, &StatementList { statement, first, semicolon_expected: SEMICOLON_EXPECTED });
}

/// `statement = [ assignment | call | compound-statement | if-statement | while-statement ] .`
fn statement(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::statement("statement"), fsys, |c| {
        match c.parser.current() {
            Sym::Ident => named_statement(c, fsys),
            Sym::Begin => c.compound_statement(fsys, statements, END_EXPECTED),
            Sym::If => if_statement(c, fsys),
            Sym::While => while_statement(c, fsys),
            _ => {}
        }
        c.test_follower(fsys, NOTHING, SYMBOL_AFTER_STATEMENT);
    });
}

/// The name is checked first. Whatever it denotes, the next symbol then selects an assignment or a call.
fn named_statement(c: &mut Compiler<'_>, fsys: TokenSet) {
    let (name, meaning) = (c.parser.span(), names::look_up(c));
    match meaning {
        Meaning::Declared(entry) => declared_name(c, entry),
        Meaning::Standard(standard) => standard_statement(c, fsys, standard),
        Meaning::Undeclared => c.parser.bump(),
    }
    match meaning {
        _ if c.parser.at(Sym::Becomes) => assignment(c, fsys, meaning, name),
        Meaning::Declared(entry) if c.scopes[entry].kind == Kind::Procedure || c.quirk(AnyNameIsCalled) => {
            calls::call(c, fsys, entry, name);
        }
        Meaning::Standard(Standard::Writeln) => calls::writeln(c, fsys),
        Meaning::Standard(Standard::Read | Standard::Write) => calls::excess_arguments(c, fsys),
        _ => {
            calls::unchecked_arguments(c, fsys);
            if !c.parser.at(fsys) {
                c.try_abandon(fsys);
            }
        }
    }
}

fn declared_name(c: &mut Compiler<'_>, entry: EntryId) {
    let kind = c.scopes[entry].kind;
    let is_assignable = is_assignable(c, entry);
    match kind {
        Kind::Heading => _ = c.parser.error(PROGRAM_AS_STATEMENT),
        Kind::Function if !is_assignable => {
            c.parser.error(FUNCTION_AS_STATEMENT).related(c.scopes[entry].span, "declared here");
        }
        _ => {}
    }
    c.parser.bump();
    if is_assignable && !c.parser.at(Sym::Becomes) {
        c.parser.error(BECOMES_EXPECTED);
    }
}

fn is_assignable(c: &Compiler<'_>, entry: EntryId) -> bool {
    let kind = c.scopes[entry].kind;
    kind == Kind::Variable || kind == Kind::Function && entry == c.scopes.routine()
}

/// `"read" "(" name ")" | "write" "(" expression ")" | "writeln"`
fn standard_statement(c: &mut Compiler<'_>, fsys: TokenSet, standard: Standard) {
    match standard {
        Standard::Read => {
            calls::require_input(c);
            calls::parenthesised(c, fsys, read_variable);
        }
        Standard::Write | Standard::Writeln => {
            if !std::mem::replace(&mut c.state.has_output, true) {
                c.parser.error(NO_OUTPUT);
            }
            if standard == Standard::Writeln {
                c.parser.bump();
            } else if let Some(ty) =
                calls::standard_argument(c, fsys, &[Type::Boolean, Type::Char, Type::Integer])
            {
                calls::write(c, ty);
            }
        }
        _ => {
            c.parser.error(MISUSED_STANDARD_NAME);
            c.parser.bump();
        }
    }
}

fn read_variable(c: &mut Compiler<'_>, fsys: TokenSet) {
    let span = c.parser.span();
    let Some(variable) = names::variable_name(c, fsys) else { return };
    let place = c.place(variable);
    c.require(Value { ty: place.ty, span }, &[Type::Integer, Type::Char], READ_TYPE);
    c.load_address(place);
    c.emit(Order::Read(place.ty.scalar().unwrap_or(Scalar::Integer)));
}

/// `assignment = name ":=" expression .`, whose name has been consumed.
fn assignment(c: &mut Compiler<'_>, fsys: TokenSet, meaning: Meaning, name: Span) {
    c.rule(Rule::new("assignment").after_first_token(), fsys, |c| {
        let entry = if let Meaning::Declared(entry) = meaning { entry } else { EntryId::UNDECLARED };
        let is_procedure = c.scopes[entry].kind == Kind::Procedure;
        if is_procedure
            || matches!(meaning, Meaning::Standard(Standard::Read | Standard::Write | Standard::Writeln))
        {
            c.parser.error(NOT_ASSIGNABLE).at(name);
        }
        let target = Value { ty: c.scopes[entry].ty, span: name };
        c.load_address(c.place(entry));
        c.parser.bump();
        let value = expression(c, fsys);
        if !value.ty.fits(target.ty) {
            c.mismatch(value, target, ASSIGNMENT_TYPE);
        }
        c.emit(Order::Store);
    });
}

/// `if-statement = "IF" condition "THEN" statement [ "ELSE" statement ] .`
fn if_statement(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::new("if-statement"), fsys, |c| {
        c.parser.bump();
        let if_false = condition(c, fsys);
        c.parser.expect_or(Sym::Then, Sym::Do, THEN_EXPECTED);
        c.branches(fsys, if_false, statement);
    });
}

/// `while-statement = "WHILE" condition "DO" statement .`
fn while_statement(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::new("while-statement"), fsys, |c| {
        c.parser.bump();
        let start = c.here();
        let exit = condition(c, fsys);
        c.parser.expect_or(Sym::Do, Sym::Then, DO_EXPECTED);
        statement(c, fsys);
        c.emit(Order::Jump(start));
        c.backpatch(exit);
    });
}

/// `condition = expression .` Returns the jump that is taken if it is false.
fn condition(c: &mut Compiler<'_>, fsys: TokenSet) -> Forward {
    let value = expression(c, fsys | Sym::Then | Sym::Do);
    c.require(value, &[Type::Boolean], CONDITION_TYPE);
    c.emit_forward(Order::JumpIfFalse)
}
