//! The program, its blocks and their declarations.

use super::extensions::hooks;
use super::lexicon::*;
use super::problems::*;
use super::quirks::*;
use super::statement::{statement, statement_first};
use super::{Compiler, expression, pcode};
use crate::kit::{EntryId, Kind, Name, Rule, Span, Sym, TokenSet, Type, common};

/// `program = block "." .`
pub fn program(c: &mut Compiler<'_>) {
    let fsys = DECLARATION_FIRST | hooks::declaration_first(c) | statement_first(c) | Sym::Period;
    c.rule(Rule::new("program"), fsys, |c| {
        c.begin_program();
        hooks::program_heading(c);
        block(c, fsys | hooks::main_block_follow(c));
        if !hooks::program_end(c) {
            c.parser.expect_final(Sym::Period, PERIOD_EXPECTED);
        }
        hooks::check_program(c);
        c.end_program(common::STORE_TOO_SMALL);
    });
}

/// `block = declarations statement .`
fn block(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::new("block"), fsys, |c| {
        let (jump_to_body, last_outer_entry) = (pcode::open_block(c), c.scopes.latest());
        declarations(c, fsys);
        hooks::check_declarations(c, last_outer_entry);
        c.begin_body();
        pcode::emit_body(c, jump_to_body, |c| statement(c, fsys | Sym::Semicolon | Sym::End));
        hooks::block_end(c);
        c.parser.test(fsys, NOTHING, SYMBOL_AFTER_BLOCK);
    });
}

/// `declarations = [ const-part ] [ var-part ] { procedure } .`
///
/// The loop is error recovery: a part that is out of order is reported, and then compiled.
fn declarations(c: &mut Compiler<'_>, fsys: TokenSet) {
    let after_empty_statement = if c.quirk(BlockNeedsStatement) { NOTHING } else { fsys };
    let follow = statement_first(c) | Sym::Ident | after_empty_statement;
    loop {
        if c.parser.at(Sym::Const) {
            const_part(c, fsys);
        }
        if c.parser.at(Sym::Var) {
            var_part(c, fsys);
        }
        while c.parser.at(Sym::Procedure) {
            procedure(c, fsys);
        }
        hooks::declaration(c, fsys);
        if !hooks::at_statement(c) {
            c.parser.test(follow, DECLARATION_FIRST, STATEMENT_EXPECTED);
        }
        if !hooks::continues_declarations(c) && !c.parser.at(DECLARATION_FIRST) {
            break;
        }
    }
}

/// `const-part = "const" definition { "," definition } ";" .`
fn const_part(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::declaration("const-part"), fsys, |c| {
        c.parser.bump();
        loop {
            c.separated_by_commas(definition);
            c.parser.expect(Sym::Semicolon, SEPARATOR_EXPECTED);
            if !continues_part(c, Sym::Equal.into()) {
                break;
            }
        }
    });
}

/// `var-part = "var" names ";" .`
fn var_part(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::declaration("var-part"), fsys, |c| {
        c.parser.bump();
        loop {
            names(c, fsys, |c, fsys| hooks::variable_type(c, fsys).unwrap_or(Type::Integer));
            c.parser.expect(Sym::Semicolon, SEPARATOR_EXPECTED);
            if !continues_part(c, Sym::Comma | Sym::Colon | Sym::Semicolon) {
                break;
            }
        }
    });
}

/// Whether a name after a part's `;` starts another list. This is how Wirth recovers from a missing comma.
///
/// `name_follow` holds the symbols that follow a name in such a list.
fn continues_part(c: &Compiler<'_>, name_follow: TokenSet) -> bool {
    let starts_statement = c.parser.next_is(Sym::Becomes) || hooks::ends_part(c, name_follow);
    c.parser.at(Sym::Ident) && (!starts_statement || c.quirk(AnyNameContinuesPart))
}

/// `definition = name "=" number .`
fn definition(c: &mut Compiler<'_>) {
    let (name, span) = (c.parser.name(), c.parser.span());
    hooks::declare_name(c);
    if !c.parser.eat(Sym::Ident) {
        c.parser.error(NAME_EXPECTED);
        return;
    }
    if c.parser.at(Sym::Becomes) && !hooks::accepts_becomes(c) {
        c.parser.error(BECOMES_IN_CONSTANT);
    }
    let has_equal = c.parser.eat_any(Sym::Equal | Sym::Becomes).is_some();
    let value = match c.parser.current() {
        _ if !has_equal => None,
        Sym::Integer => Some((Type::Integer, expression::number(c))),
        _ => hooks::constant_value(c),
    };
    if value.is_none() {
        c.parser.error(if has_equal { NUMBER_EXPECTED } else { EQUAL_EXPECTED });
    }
    if value.is_some() || !c.quirk(InvalidConstantIsUndeclared) {
        check_duplicate(c, name, span);
        let constant = c.scopes.enter(name, Kind::Constant, span);
        (c.scopes[constant].ty, c.scopes[constant].address) = value.unwrap_or((Type::Integer, 0));
    }
    if value.is_some() {
        c.parser.bump();
    } else {
        c.try_abandon(DECLARATION_FIRST | statement_first(c) | Sym::Comma | Sym::Semicolon);
    }
}

/// `names = name { "," name } .` Declares variables, and allocates them with the type that `type_rule` returns.
pub fn names(c: &mut Compiler<'_>, fsys: TokenSet, type_rule: fn(&mut Compiler<'_>, TokenSet) -> Type) {
    let mut declared = Vec::new();
    c.separated_by_commas(|c| {
        let variable = c.parser.at(Sym::Ident).then(|| declare(c, Kind::Variable));
        c.parser.expect(Sym::Ident, NAME_EXPECTED);
        declared.extend(variable.map(|variable| (variable, hooks::dimensions(c, fsys))));
    });
    let element_type = type_rule(c, fsys);
    for (variable, dimensions) in declared {
        let ty = c.scopes.nest_arrays(&dimensions, element_type);
        c.scopes.allocate(variable, ty);
    }
}

/// `procedure = "procedure" name ";" body .`
fn procedure(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::declaration("procedure"), fsys, |c| {
        c.parser.bump();
        let procedure = hooks::procedure_name(c).unwrap_or_else(|| declare(c, Kind::Procedure));
        c.parser.expect(Sym::Ident, NAME_EXPECTED);
        c.scopes.open_routine(procedure);
        hooks::begin_routine(c, fsys);
        if !c.parser.eat(Sym::Semicolon) && !hooks::accepts_open_heading(c) {
            let remark = c.parser.expect(Sym::Semicolon, SEPARATOR_EXPECTED);
            remark.saying("expected `;` after the procedure's name");
        }
        body(c, fsys);
    });
}

/// `body = block ";" .` Closes the scope that the heading opened.
pub fn body(c: &mut Compiler<'_>, fsys: TokenSet) {
    if !hooks::body(c) {
        block(c, fsys | Sym::Semicolon);
        c.exit(c.scopes.routine());
    }
    c.scopes.close();
    hooks::end_routine(c);
    if !c.parser.eat(Sym::Semicolon) && !hooks::accepts_open_body(c) {
        c.parser.error(SEPARATOR_EXPECTED).saying("expected `;` after the procedure's body");
    } else if c.quirk(ProceduresComeLast) {
        c.parser.test(statement_first(c) | Sym::Ident | Sym::Procedure, fsys, SYMBOL_AFTER_PROCEDURE);
    }
}

/// Enters the current name in the symbol table, without consuming it.
pub fn declare(c: &mut Compiler<'_>, kind: Kind) -> EntryId {
    hooks::declare_name(c);
    check_duplicate(c, c.parser.name(), c.parser.span());
    c.enter(kind)
}

fn check_duplicate(c: &mut Compiler<'_>, name: Name, span: Span) {
    let is_checked = name != Name::BLANK && !c.quirk(DuplicateShadows);
    if is_checked && let Some(earlier) = c.scopes.find_local(name) {
        c.report_duplicate(earlier, span, DUPLICATE);
    }
}
