//! The program, its functions and its statements.

use wirthlab::kit::{Compiler, EntryId, Kind, Name, Order, Rule, Scalar, Sym, TokenSet, Type, common};

use crate::expression::{condition, expression, in_parentheses};
use crate::lexicon::*;
use crate::problems::*;

/// `program = { function } { statement } .`
pub fn program(c: &mut Compiler<'_>) {
    let fsys = STATEMENT_FIRST | Sym::EndOfFile;
    c.rule(Rule::new("program"), fsys, |c| {
        c.begin_program();
        while c.parser.at(Sym::Function) {
            function(c, fsys | Sym::Function);
        }
        c.begin_body();
        while !c.parser.at_end() {
            statement(c, fsys);
        }
        c.end_program(common::STORE_TOO_SMALL);
    });
}

/// `function = "fun" name "(" [ name { "," name } ] ")" block .`
fn function(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::declaration("function"), fsys, |c| {
        c.parser.bump();
        let function = new_name(c, Kind::Function);
        c.scopes[function].ty = Type::Integer;
        c.scopes.open_routine(function);
        in_parentheses(c, |c| _ = new_variable(c));
        c.scopes.end_parameters();
        c.begin_body();
        block(c, fsys);
        c.emit(Order::ExitFunction);
        c.scopes.close();
    });
}

/// Declares the current name and takes it. After an error it gives a nameless entry, so that the rule can go on.
fn new_name(c: &mut Compiler<'_>, kind: Kind) -> EntryId {
    let entry = c.parser.at(Sym::Ident).then(|| c.declare(kind, DUPLICATE)).flatten();
    c.parser.expect(Sym::Ident, NAME_EXPECTED);
    entry.unwrap_or_else(|| c.scopes.enter(Name::BLANK, kind, c.parser.span()))
}

fn new_variable(c: &mut Compiler<'_>) -> EntryId {
    let variable = new_name(c, Kind::Variable);
    c.scopes.allocate(variable, Type::Integer);
    variable
}

/// `block = "{" { statement } "}" .`
fn block(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::new("block"), fsys, |c| {
        let opener = c.parser.span();
        c.parser.expect(Sym::LeftBrace, LEFT_BRACE_EXPECTED);
        while !c.parser.at(Sym::RightBrace | Sym::Function) && !c.parser.at_end() {
            statement(c, fsys | Sym::RightBrace);
        }
        c.parser.expect_closer(Sym::RightBrace, opener, RIGHT_BRACE_EXPECTED);
    });
}

/// `statement = when | loop | ( assignment | say | give ) ";" .`
fn statement(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::statement("statement"), fsys, |c| {
        let follow = fsys | Sym::Semicolon;
        match c.parser.current() {
            Sym::If => return when(c, fsys),
            Sym::While => return repetition(c, fsys),
            LET | Sym::Ident => assignment(c, follow),
            SAY => say(c, follow),
            GIVE => give(c, follow),
            _ => {
                // Taking the symbol first makes sure that the loop around this rule gets on.
                c.parser.expect_or(Sym::Ident, TokenSet::all(), STATEMENT_EXPECTED);
                c.parser.abandon(follow);
            }
        }
        c.parser.expect(Sym::Semicolon, SEMICOLON_EXPECTED);
    });
}

/// `assignment = [ "let" ] name "=" expression .`
fn assignment(c: &mut Compiler<'_>, fsys: TokenSet) {
    let variable = if c.parser.eat(LET) {
        Some(new_variable(c))
    } else {
        c.take_name(Kind::Variable, UNDECLARED, WRONG_KIND)
    };
    c.load_address(c.place(variable.unwrap_or(EntryId::UNDECLARED)));
    c.parser.expect_or(Sym::Becomes, Sym::Equal, BECOMES_EXPECTED);
    expression(c, fsys);
    c.emit(Order::Store);
}

/// `say = "say" expression .`
fn say(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.parser.bump();
    expression(c, fsys);
    c.emit(Order::Write(Scalar::Integer));
    c.emit(Order::WriteLine);
}

/// `give = "give" expression .`
fn give(c: &mut Compiler<'_>, fsys: TokenSet) {
    let function = c.scopes.routine();
    if c.scopes[function].kind != Kind::Function {
        c.parser.error(GIVE_OUTSIDE_FUNCTION);
    }
    c.parser.bump();
    c.load_address(c.place(function));
    expression(c, fsys);
    c.emit(Order::Store);
    c.emit(Order::ExitFunction);
}

/// `when = "when" condition block [ "otherwise" block ] .`
fn when(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.parser.bump();
    condition(c, fsys | Sym::LeftBrace);
    let if_false = c.emit_forward(Order::JumpIfFalse);
    c.branches(fsys, if_false, block);
}

/// `loop = "loop" condition block .`
fn repetition(c: &mut Compiler<'_>, fsys: TokenSet) {
    let start = c.here();
    c.parser.bump();
    condition(c, fsys | Sym::LeftBrace);
    let exit = c.emit_forward(Order::JumpIfFalse);
    block(c, fsys);
    c.emit(Order::Jump(start));
    c.backpatch(exit);
}
