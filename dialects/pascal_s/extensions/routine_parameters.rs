//! Routines as parameters, in the standard's notation and in Turbo Pascal's.
//!
//! ```ebnf
//! parameters = ( "procedure" | "function" ) name heading .
//! type       = ( "procedure" | "function" ) heading .
//! heading    = [ "(" parameters { ";" parameters } ")" ] [ ":" name ] .
//! argument   = [ "@" ] name .
//! ```
//!
//! A routine needs the frame around it, and the one that calls it may not see that. So `LDP` pushes the routine together
//! with its static link, and `CAP` rebuilds the display from the link. No variable can hold such a pair, since it might
//! outlive the frame.

use super::{const_parameters, letters};
use crate::dialects::pascal_s::problems::*;
use crate::dialects::pascal_s::routines::{result_type, type_name};
use crate::dialects::pascal_s::sets::*;
use crate::dialects::pascal_s::{Compiler, calls};
use crate::kit::{
    EntryId, Extension, Kind, Order, Parameter, Rule, Signature, SignatureId, Span, Sym, TokenSet, Type,
    Value,
};

pub const ROUTINE_PARAMETERS: &Extension =
    &Extension::feature("routine-parameters", "procedures and functions as parameters").words(&["@"]);

/// `parameters = ( "procedure" | "function" ) name heading .`
pub fn parameter(c: &mut Compiler<'_>, fsys: TokenSet) -> Type {
    c.uses(ROUTINE_PARAMETERS);
    let word = c.parser.eat_any(ROUTINE_FIRST);
    let parameter = c.parser.at(Sym::Ident).then(|| c.declare(Kind::Variable, DUPLICATE)).flatten();
    c.parser.expect(Sym::Ident, NAME_EXPECTED);
    let ty = heading(c, fsys, word);
    parameter.into_iter().for_each(|parameter| c.scopes.allocate(parameter, ty));
    ty
}

/// With a name after it, the word starts the next declaration.
pub fn at_type(c: &Compiler<'_>) -> bool {
    c.parser.next_is(Sym::LeftParen | Sym::Colon | Sym::Semicolon)
}

/// `type = ( "procedure" | "function" ) heading .`
pub fn routine_type(c: &mut Compiler<'_>, fsys: TokenSet) -> Type {
    let (span, is_defined) = (c.parser.span(), c.parser.previous_is(Sym::Equal));
    c.uses(ROUTINE_PARAMETERS);
    let word = c.parser.eat_any(ROUTINE_FIRST);
    let ty = heading(c, fsys, word);
    if is_defined { ty } else { check_data_type(c, Value { ty, span }) }
}

/// The names of its parameters mean nothing, so they are not declared.
fn heading(c: &mut Compiler<'_>, fsys: TokenSet, word: Option<Sym>) -> Type {
    c.rule(Rule::operand("heading"), fsys, |c| {
        let (opener, mut parameters) = (c.parser.span(), Vec::new());
        if !c.eat_empty_parentheses() && c.parser.eat(Sym::LeftParen) {
            group(c, fsys, &mut parameters);
            while c.parser.eat(Sym::Semicolon) {
                group(c, fsys, &mut parameters);
            }
            c.parser.expect_closer(Sym::RightParen, opener, RIGHT_PAREN_EXPECTED);
        }
        let result = (word == Some(Sym::Function)).then(|| result_type(c, fsys));
        Type::Routine(c.scopes.enter_signature(Signature::new(parameters, result)))
    })
}

fn group(c: &mut Compiler<'_>, fsys: TokenSet, parameters: &mut Vec<Parameter>) {
    if let word @ Some(_) = c.parser.eat_any(ROUTINE_FIRST) {
        c.parser.expect(Sym::Ident, NAME_EXPECTED);
        return parameters.push(Parameter::new(heading(c, fsys, word), false, false));
    }
    let (read_only, mut count) = (const_parameters::eat_const(c), 0);
    let is_var = !read_only && c.parser.eat(Sym::Var);
    c.separated_by_commas(|c| {
        c.parser.expect(Sym::Ident, NAME_EXPECTED);
        count += 1;
    });
    c.parser.expect(Sym::Colon, COLON_EXPECTED);
    c.parser.test(Sym::Ident.into(), fsys | Sym::Semicolon | Sym::RightParen, NAME_EXPECTED);
    let ty = c.parser.at(Sym::Ident).then(|| type_name(c)).flatten().unwrap_or_default();
    let ty = if is_var { letters::get_reference_type(c, ty) } else { ty };
    let parameter =
        Parameter::new(ty, is_var || read_only && const_parameters::is_const_by_reference(ty), read_only);
    parameters.extend(std::iter::repeat_n(parameter, count));
}

/// The type of what is `declared` to be something other than a value parameter. A routine's is reported.
pub fn check_data_type(c: &mut Compiler<'_>, declared: Value) -> Type {
    let Type::Routine(_) = declared.ty else { return declared.ty };
    c.parser.error(ROUTINE_VARIABLE).at(declared.span);
    Type::Unknown
}

/// What an entry is to a statement or a factor.
pub fn get_kind(c: &Compiler<'_>, entry: EntryId) -> Kind {
    match (c.scopes[entry].kind, c.scopes[entry].ty) {
        (Kind::Variable, Type::Routine(signature)) => {
            c.scopes.signature(signature).result().map_or(Kind::Procedure, |_| Kind::Function)
        }
        (kind, _) => kind,
    }
}

/// The type of a function's result.
pub fn result_of(c: &Compiler<'_>, routine: EntryId) -> Type {
    match c.scopes[routine].ty {
        Type::Routine(signature) => c.scopes.signature(signature).result().unwrap_or_default(),
        ty => ty,
    }
}

/// `argument = [ "@" ] name .`, for a parameter that is `declared` with this `signature`.
pub fn argument(c: &mut Compiler<'_>, fsys: TokenSet, signature: SignatureId, declared: Span) {
    c.parser.eat(Sym::At);
    let (span, wanted) = (c.parser.span(), Type::Routine(signature));
    let entry = c.parser.at(Sym::Ident).then(|| c.look_up(UNDECLARED));
    c.parser.eat(Sym::Ident);
    let given = match entry {
        Some(None) => return,
        Some(Some(entry)) if c.parser.at(fsys | ARGUMENT_END) => push(c, entry, signature),
        _ => None,
    };
    match given {
        Some(ty) if ty == wanted || c.parser.may_be_desynchronized() => {}
        Some(ty) => c.mismatch(Value { ty, span }, Value { ty: wanted, span: declared }, ROUTINE_ARGUMENT),
        None => {
            c.parser.error(ROUTINE_ARGUMENT).at(span).related(declared, "the parameter");
            skip_argument(c, fsys);
        }
    }
}

/// Gives the type of the routine that `entry` is or stands for.
fn push(c: &mut Compiler<'_>, entry: EntryId, signature: SignatureId) -> Option<Type> {
    match (c.scopes[entry].kind, c.scopes[entry].ty) {
        (Kind::Procedure | Kind::Function, _) if c.scopes[entry].level > 0 => {
            c.emit(Order::LoadRoutine { routine: entry, signature });
            Some(Type::Routine(c.scopes.enter_signature(c.scopes.signature_of(entry))))
        }
        (Kind::Variable, ty @ Type::Routine(_)) => {
            c.load(c.place(entry));
            Some(ty)
        }
        _ => None,
    }
}

/// What is left of an argument that has been reported.
fn skip_argument(c: &mut Compiler<'_>, fsys: TokenSet) {
    calls::unchecked_arguments(c, fsys);
    c.parser.skip_to(fsys | ARGUMENT_END);
}
