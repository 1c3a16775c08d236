//! The declarations of procedures and functions.

use super::extensions::hooks;
use super::problems::*;
use super::quirks::*;
use super::sets::*;
use super::{Compiler, declarations, program, types};
use crate::kit::{EntryId, Kind, Rule, Sym, TokenSet, Type, Value};

/// `routine = ( "procedure" | "function" ) heading block ";" .`
pub fn routine(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::declaration("routine"), fsys, |c| {
        let kind = if c.parser.at(Sym::Function) { Kind::Function } else { Kind::Procedure };
        c.parser.bump();
        let routine = heading(c, fsys | Sym::Semicolon, kind);
        let has_body = !hooks::eat_forward(c, routine);
        if has_body {
            program::block(c, fsys | Sym::Semicolon);
        }
        c.scopes.close();
        c.parser.expect(Sym::Semicolon, SEMICOLON_EXPECTED);
        if has_body {
            c.exit(routine);
        }
    });
}

/// `heading = name parameters-and-result .` Declares the routine, and opens its block.
fn heading(c: &mut Compiler<'_>, fsys: TokenSet, kind: Kind) -> EntryId {
    if let Some(routine) = hooks::repeated_heading(c, fsys, kind) {
        return routine;
    }
    if !c.parser.at(Sym::Ident) {
        c.parser.error(NAME_EXPECTED);
    }
    let routine = declarations::declare_or_substitute(c, kind);
    (c.scopes[routine].normal, c.scopes[routine].ty) = (true, Type::Unknown);
    if !c.parser.eat(Sym::Ident) && c.quirk(AnySymbolIsRoutineName) {
        c.parser.bump();
    }
    c.scopes.open_routine(routine);
    parameters_and_result(c, fsys, routine, kind);
    routine
}

/// `parameters-and-result = [ parameter-list ] [ ":" name ] ";" .`
pub fn parameters_and_result(c: &mut Compiler<'_>, fsys: TokenSet, routine: EntryId, kind: Kind) {
    c.test_or_defer(Sym::LeftParen | Sym::Colon | Sym::Semicolon, fsys, PARAMETER_EXPECTED);
    if !c.eat_empty_parentheses() && c.parser.at(Sym::LeftParen) {
        parameter_list(c, fsys);
    }
    c.scopes.end_parameters();
    if kind == Kind::Function {
        let result = result_type(c, fsys);
        c.scopes.set_result(routine, result);
    }
    c.parser.expect(Sym::Semicolon, SEMICOLON_EXPECTED);
}

pub fn result_type(c: &mut Compiler<'_>, fsys: TokenSet) -> Type {
    if !c.parser.eat(Sym::Colon) {
        c.parser.error(COLON_EXPECTED).help("a function's heading ends with the type of its result");
        return Type::Unknown;
    }
    if !c.parser.at(Sym::Ident) {
        c.parser.skip(fsys | Sym::Semicolon, NAME_EXPECTED);
        return Type::Unknown;
    }
    let span = c.parser.span();
    let ty = type_name(c).unwrap_or_default();
    if ty.is_structured() && !hooks::allows_structured_result(c, Value { ty, span }) {
        c.wrong_type(Value { ty, span }, RESULT_TYPE);
        return Type::Unknown;
    }
    hooks::check_data_type(c, Value { ty, span })
}

/// `parameter-list = "(" parameters { ";" parameters } ")" .`
fn parameter_list(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::new("parameter-list"), fsys, |c| {
        let opener = c.parser.span();
        c.parser.bump();
        c.parser.test(parameter_first(c), fsys | Sym::RightParen, PARAMETER_EXPECTED);
        let mut ty = Type::Unknown;
        while c.parser.at(parameter_first(c)) {
            // Where the type is missing, Wirth's guess is the one before.
            ty = parameters(c, fsys, c.type_after_error(ty));
            // Before the routine's block, what is missing is `)`.
            if c.at_pair(Sym::Semicolon, BLOCK_FIRST - parameter_first(c)) {
                break;
            }
            if !c.parser.at(Sym::RightParen) {
                c.parser.expect_or(Sym::Semicolon, Sym::Comma, SEMICOLON_EXPECTED);
                c.parser.test(parameter_first(c), fsys | Sym::RightParen, MISPLACED_SYMBOL);
            }
        }
        let is_closed = c.parser.at(Sym::RightParen);
        c.parser.expect_closer(Sym::RightParen, opener, RIGHT_PAREN_EXPECTED);
        if is_closed {
            c.test_or_defer(Sym::Semicolon | Sym::Colon, fsys, MISPLACED_SYMBOL);
        }
    });
}

fn parameter_first(c: &Compiler<'_>) -> TokenSet {
    PARAMETER_FIRST | hooks::get_parameter_first(c)
}

/// `parameters = [ "var" ] names ":" name .`
fn parameters(c: &mut Compiler<'_>, fsys: TokenSet, mut ty: Type) -> Type {
    if let Some(ty) = hooks::additional_parameter(c, fsys) {
        return ty;
    }
    let (first, read_only) = (c.parser.span(), hooks::eat_const(c));
    let by_reference = !read_only && c.parser.eat(Sym::Var);
    let parameters = declarations::names(c);
    if c.parser.eat(Sym::Colon) {
        if c.parser.at(Sym::Ident) {
            ty = type_name(c).unwrap_or(ty);
        } else {
            c.parser.error(NAME_EXPECTED).help("a parameter's type must be a name, declared under `type`");
        }
        c.parser.test(Sym::Semicolon | Sym::RightParen, fsys | Sym::Comma | Sym::Ident, SEMICOLON_EXPECTED);
    } else {
        c.parser.error(COLON_EXPECTED);
    }
    if by_reference {
        ty = hooks::get_reference_type(c, Value { ty, span: first });
    }
    for parameter in parameters {
        c.scopes.allocate_parameter(
            parameter,
            ty,
            by_reference || read_only && hooks::is_const_by_reference(ty),
        );
        c.scopes[parameter].read_only = read_only;
    }
    ty
}

pub fn type_name(c: &mut Compiler<'_>) -> Option<Type> {
    let name = types::look_up_type(c);
    c.parser.eat(Sym::Ident);
    name.ty(c)
}
