//! The program and its blocks.

use super::extensions::hooks;
use super::problems::*;
use super::quirks::*;
use super::sets::*;
use super::{Compiler, declarations, routines, standard, statement};
use crate::kit::{Kind, Rule, Sym, TokenSet};

/// `program = program-heading ";" block "." .`
pub fn program(c: &mut Compiler<'_>) {
    let fsys = BLOCK_FIRST | STATEMENT_FIRST;
    c.rule(Rule::new("program"), fsys, |c| {
        standard::enter_standard_names(c);
        let main = c.begin_program();
        if !hooks::omits_heading(c) {
            program_heading(c);
            if c.quirk(MainBlockHasParameters) {
                routines::parameters_and_result(c, fsys, main, Kind::Procedure);
            } else {
                c.parser.expect(Sym::Semicolon, SEMICOLON_EXPECTED);
            }
        }
        block(c, fsys);
        c.parser.expect_final(Sym::Period, PERIOD_EXPECTED);
        c.end_program(STORE_TOO_SMALL);
    });
}

/// `program-heading = "program" name "(" name { "," name } ")" .`
fn program_heading(c: &mut Compiler<'_>) {
    c.rule(Rule::new("program-heading"), NOTHING, |c| {
        if !c.parser.eat(Sym::Program) {
            c.parser.error(PROGRAM_EXPECTED);
            return;
        }
        if !c.parser.eat(Sym::Ident) {
            c.parser.error(NAME_EXPECTED);
            return;
        }
        if hooks::omits_file_list(c) {
            return;
        }
        let mut has_output = false;
        if c.parser.eat(Sym::LeftParen) {
            c.separated_by_commas(|c| has_output |= file_name(c) == "output");
        } else {
            c.parser
                .error(LEFT_PAREN_EXPECTED)
                .help("the original needs a heading like `program p(output);`");
        }
        c.parser.expect(Sym::RightParen, RIGHT_PAREN_EXPECTED);
        if !has_output && c.quirk(HeadingDeclaresFiles) {
            c.parser.error(FILE_NOT_IN_HEADING);
        }
    });
}

fn file_name<'a>(c: &mut Compiler<'a>) -> &'a str {
    let name = c.parser.word();
    if !c.parser.at(Sym::Ident) {
        c.parser.error(NAME_EXPECTED);
        return name;
    }
    c.state.has_input |= name == "input";
    if name != "input" && name != "output" && c.quirk(HeadingDeclaresFiles) {
        c.parser.error(UNDECLARED).saying("a heading can name only `input` and `output`");
    }
    c.parser.eat(Sym::Ident);
    name
}

/// `block = declarations "begin" statements "end" .`
pub fn block(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::new("block"), fsys, |c| {
        hooks::begin_block(c);
        declarations::declarations(c, fsys);
        c.begin_body();
        hooks::begin_body(c);
        let opener = c.parser.span();
        if c.quirk(AnyWordIsBegin) {
            c.parser.bump();
        } else {
            c.parser.expect(Sym::Begin, BEGIN_EXPECTED);
        }
        statement::statements(c, fsys | Sym::End);
        c.parser.expect_closer(Sym::End, opener, END_EXPECTED);
        hooks::end_block(c);
        if c.quirk(TestsAfterBlock) {
            c.parser.test(fsys | Sym::Period, NOTHING, MISPLACED_SYMBOL);
        }
    });
}
