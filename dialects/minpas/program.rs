//! The program and its declarations. Routines do not nest.

use super::lexicon::*;
use super::problems::*;
use super::quirks::*;
use super::{Compiler, names, statement};
use crate::kit::{EntryId, Kind, Name, Order, Rule, Sym, TokenSet, common};

/// `program = heading [ var-part ] { routine } body "." .`
pub fn program(c: &mut Compiler<'_>) {
    c.rule(Rule::new("program"), Sym::Period.into(), |c| {
        names::enter_standard_names(c);
        c.begin_program();
        heading(c);
        var_part(c, ROUTINE_FIRST | Sym::Begin);
        while c.parser.at(ROUTINE_FIRST) {
            routine(c);
        }
        body(c, Sym::Period.into());
        c.parser.expect_final(Sym::Period, PERIOD_EXPECTED);
        c.end_program(common::STORE_TOO_SMALL);
    });
}

/// `heading = "PROGRAM" [ name ] "(" file [ "," file ] ")" ";" .`
fn heading(c: &mut Compiler<'_>) {
    c.rule(Rule::new("heading"), NOTHING, |c| {
        c.parser.expect(Sym::Program, PROGRAM_EXPECTED);
        if !c.parser.at(Sym::LeftParen) || c.quirk(HeadingNeedsName) {
            names::new_name(c, Sym::LeftParen.into(), Kind::Heading);
        }
        let opener = c.parser.span();
        c.parser
            .expect(Sym::LeftParen, LEFT_PAREN_EXPECTED)
            .help("a heading looks like `PROGRAM p(input, output);`");
        names::file_name(c, ARGUMENT_END | Sym::Semicolon);
        if c.parser.eat(Sym::Comma) {
            names::file_name(c, Sym::RightParen | Sym::Semicolon);
        }
        c.parser.expect_closer(Sym::RightParen, opener, RIGHT_PAREN_EXPECTED);
        c.parser.expect(Sym::Semicolon, SEMICOLON_EXPECTED);
        if c.parser.has_errors() {
            // An invalid heading may have been meant to name either file.
            c.suppress_cascade(|c| (c.state.has_input, c.state.has_output) = (true, true));
        }
    });
}

/// `var-part = "VAR" declarations .`
fn var_part(c: &mut Compiler<'_>, fsys: TokenSet) {
    if c.parser.at(Sym::Var) {
        c.rule(Rule::new("var-part"), fsys, |c| {
            c.parser.bump();
            declarations(c, fsys);
        });
    }
}

/// `declarations = [ declaration ] { ";" [ declaration ] } .`, for variables and for parameters.
fn declarations(c: &mut Compiler<'_>, fsys: TokenSet) {
    loop {
        let starts_statement = c.at_pair(Sym::Ident, Sym::Becomes | Sym::LeftParen);
        if c.parser.at(Sym::Ident) && !starts_statement {
            declaration(c, fsys | Sym::Semicolon);
        }
        if c.at_pair(Sym::Ident, Sym::Comma | Sym::Colon) {
            c.parser.error(SEMICOLON_EXPECTED);
        } else if !c.parser.eat(Sym::Semicolon) {
            break;
        }
    }
}

/// `declaration = name { "," name } ":" type .`
fn declaration(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::declaration("declaration"), fsys, |c| {
        let before = c.scopes.latest();
        c.declared_names(COLON_EXPECTED, |c| {
            _ = names::new_name(c, fsys | DECLARED_NAME_FOLLOW, Kind::Variable)
        });
        c.parser.expect(Sym::Colon, COLON_EXPECTED);
        let ty = names::type_name(c, fsys);
        for variable in c.scopes.entered_after(before) {
            c.scopes.allocate(variable, ty);
        }
    });
}

/// `routine = ( "PROCEDURE" | "FUNCTION" ) name [ "(" declarations ")" ] [ ":" type ] ";" [ var-part ] body ";" .`
fn routine(c: &mut Compiler<'_>) {
    c.rule(Rule::declaration("routine"), Sym::Semicolon.into(), |c| {
        let is_function = c.parser.at(Sym::Function);
        c.parser.bump();
        let routine = routine_name(c, if is_function { Kind::Function } else { Kind::Procedure });
        let global_rows = c.state.stale.rows_in_use;
        c.scopes.open_routine(routine);
        parameters(c, routine);
        result_type(c, routine, is_function);
        c.parser.expect(Sym::Semicolon, SEMICOLON_EXPECTED);
        var_part(c, Sym::Begin.into());
        body(c, Sym::Semicolon.into());
        c.emit(if is_function { Order::ExitFunction } else { Order::ExitProcedure });
        c.scopes.close();
        c.state.stale.rows_in_use = global_rows;
        c.parser.expect(Sym::Semicolon, SEMICOLON_EXPECTED);
    });
}

fn routine_name(c: &mut Compiler<'_>, kind: Kind) -> EntryId {
    let named = names::new_name(c, Sym::LeftParen | Sym::Colon | Sym::Semicolon, kind);
    let substitute = c.state.stale.last_row().filter(|_| c.quirk(LastNameBecomesRoutine));
    let routine = named.or(substitute).unwrap_or_else(|| c.scopes.enter(Name::BLANK, kind, c.parser.span()));
    (c.scopes[routine].kind, c.scopes[routine].normal) = (kind, true);
    // This stays a function's type if its heading names none.
    c.scopes[routine].ty = c.type_after_error(c.scopes[routine].ty);
    routine
}

fn parameters(c: &mut Compiler<'_>, routine: EntryId) {
    let opener = c.parser.span();
    let has_list = !c.eat_empty_parentheses() && c.parser.eat(Sym::LeftParen);
    if has_list {
        declarations(c, Sym::RightParen.into());
        c.parser.expect_closer(Sym::RightParen, opener, RIGHT_PAREN_EXPECTED);
    }
    c.scopes.end_parameters();
    let list = has_list.then(|| c.scopes.parameters(routine));
    c.state.signatures.record(routine, list);
}

fn result_type(c: &mut Compiler<'_>, routine: EntryId, is_function: bool) {
    if is_function != c.parser.at(Sym::Colon) {
        c.parser.error(if is_function { RESULT_TYPE_EXPECTED } else { PROCEDURE_WITH_RESULT });
    }
    if c.parser.eat(Sym::Colon) {
        c.scopes[routine].ty = names::type_name(c, Sym::Semicolon | Sym::Var | Sym::Begin);
    }
}

/// `body = "BEGIN" statements "END" .`
fn body(c: &mut Compiler<'_>, fsys: TokenSet) {
    let fsys = if c.quirk(SkipsOverStatements) { fsys } else { fsys | STATEMENT_FIRST | ROUTINE_FIRST };
    c.rule(Rule::new("body"), fsys, |c| {
        let opener = c.parser.span();
        c.begin_body();
        c.parser.expect(Sym::Begin, BEGIN_EXPECTED);
        statement::statements(c, fsys | Sym::End);
        c.parser.expect_closer(Sym::End, opener, END_EXPECTED);
        c.test_follower(fsys, NOTHING, SYMBOL_AFTER_BODY);
    });
}
