//! Further standard names. They stay out of the table of names, so that its entries keep Wirth's numbers.

use super::arguments::Call;
use super::{
    exit, inc_dec, integer_types, library, loop_exits, ordinals, pointers, random, sets, string_routines,
    strings,
};
use crate::dialects::pascal_s::Compiler;
use crate::dialects::pascal_s::problems::*;
use crate::kit::{Extension, Function, Order, Rule, Service, Span, TokenSet, Type};

/// What such a name stands for, and its extension. Those without one are only spellings.
pub type PredeclaredName = (Meaning, Option<&'static Extension>);

#[derive(Clone, Copy)]
pub enum Meaning {
    Integer(i64),
    Type(Type),
    Range(i64, i64),
    Function(fn(&mut Compiler<'_>, &mut Call) -> Type),
    Procedure(fn(&mut Compiler<'_>, &mut Call)),
}

pub fn meaning_of(word: &str) -> Option<PredeclaredName> {
    use Meaning::{Function as function, Procedure as procedure};
    let (meaning, extension) = match word {
        "maxint" => return Some((Meaning::Integer(i64::MAX), None)),
        "longint" => return Some((Meaning::Type(Type::Integer), None)),
        "double" => return Some((Meaning::Type(Type::Real), None)),
        "inc" => (procedure(|c, call| inc_dec::step(c, call, Order::Add)), inc_dec::INC_DEC),
        "dec" => (procedure(|c, call| inc_dec::step(c, call, Order::Subtract)), inc_dec::INC_DEC),
        "break" => (procedure(|c, call| loop_exits::leave_round(c, call, true)), loop_exits::LOOP_EXITS),
        "continue" => (procedure(|c, call| loop_exits::leave_round(c, call, false)), loop_exits::LOOP_EXITS),
        "exit" => (procedure(exit::exit), exit::EXIT),
        "low" => (function(|c, call| ordinals::bound(c, call, |low, _| low)), ordinals::ORDINAL_FUNCTIONS),
        "high" => (function(|c, call| ordinals::bound(c, call, |_, high| high)), ordinals::ORDINAL_FUNCTIONS),
        "string" | "shortstring" => (Meaning::Type(strings::LONGEST), strings::STRINGS),
        "include" => (procedure(|c, call| sets::change(c, call, Service::Union)), sets::SETS),
        "exclude" => (procedure(|c, call| sets::change(c, call, Service::Difference)), sets::SETS),
        "nil" => (function(pointers::nil), pointers::POINTERS),
        "assigned" => (function(pointers::assigned), pointers::POINTERS),
        "new" => (procedure(pointers::new), pointers::POINTERS),
        "dispose" => (procedure(pointers::dispose), pointers::POINTERS),
        "pi" => (function(library::pi), library::LIBRARY),
        "int" => (function(|c, call| library::of_real(c, call, Function::Int)), library::LIBRARY),
        "frac" => (function(|c, call| library::of_real(c, call, Function::Frac)), library::LIBRARY),
        "halt" => (procedure(library::halt), library::LIBRARY),
        "flush" => (procedure(library::flush), library::LIBRARY),
        "random" => (function(random::random), random::RANDOM),
        "randomize" => (procedure(random::randomize), random::RANDOM),
        _ if let Some(meaning) = string_routines::meaning_of(word) => {
            (meaning, string_routines::STRING_ROUTINES)
        }
        _ => (integer_types::meaning_of(word)?, integer_types::INTEGER_TYPES),
    };
    Some((meaning, Some(extension)))
}

/// The added name that the current token is, unless the program has declared that name.
pub fn find_predeclared_name(c: &Compiler<'_>) -> Option<PredeclaredName> {
    find_predeclared_ahead(c, 0)
}

/// The same for the token so many after it, which is 0 or 1.
pub fn find_predeclared_ahead(c: &Compiler<'_>, distance: usize) -> Option<PredeclaredName> {
    let name =
        c.parser.lookahead_with_names().take(distance).last().map_or(c.parser.name(), |(_, name)| name);
    (c.is_modern() && c.scopes.find(name).is_none()).then(|| meaning_of(c.parser.word_ahead(distance)))?
}

/// The value of the current name, if it is an added integer constant.
pub fn find_integer_constant(c: &mut Compiler<'_>) -> Option<i64> {
    let predeclared @ (Meaning::Integer(value), _) = find_predeclared_name(c)? else { return None };
    note_use(c, predeclared, c.parser.span());
    Some(value)
}

/// The type that the added `name` stands for, if any.
pub fn ty(c: &mut Compiler<'_>, predeclared: PredeclaredName, name: Span) -> Option<Type> {
    let ty = match predeclared.0 {
        Meaning::Type(ty) => ty,
        Meaning::Range(low, high) => c.scopes.subrange(Type::Integer, low, high),
        _ => return None,
    };
    note_use(c, predeclared, name);
    Some(ty)
}

/// A factor that starts with an added `name`, which has been taken. Gives nothing if that has no value.
pub fn predeclared_value(
    c: &mut Compiler<'_>,
    fsys: TokenSet,
    predeclared: PredeclaredName,
    name: Span,
) -> Option<Type> {
    note_use(c, predeclared, name);
    match predeclared.0 {
        Meaning::Integer(value) => {
            c.load_integer(value);
            Some(Type::Integer)
        }
        Meaning::Function(rule) => Some(call(c, fsys, name, rule)),
        _ if let Some(ty) = ty(c, predeclared, name).filter(|&ty| ordinals::at_conversion(c, ty)) => {
            Some(ordinals::conversion(c, fsys, ty, name))
        }
        _ => {
            c.parser.error(NOT_A_VALUE).at(name);
            None
        }
    }
}

/// A statement that starts with an added `name`, which has been taken.
pub fn statement(c: &mut Compiler<'_>, fsys: TokenSet, predeclared: PredeclaredName, name: Span) {
    if let Meaning::Procedure(rule) = predeclared.0 {
        note_use(c, predeclared, name);
        return call(c, fsys, name, rule);
    }
    c.parser.error(NOT_A_STATEMENT).at(name);
    c.parser.abandon(fsys);
}

pub fn call<T>(
    c: &mut Compiler<'_>,
    fsys: TokenSet,
    name: Span,
    rule: impl FnOnce(&mut Compiler<'_>, &mut Call) -> T,
) -> T {
    c.rule(Rule::new("call").after_first_token(), fsys, |c| {
        let mut call = Call::open(c, fsys, name);
        let result = rule(c, &mut call);
        call.close(c);
        result
    })
}

fn note_use(c: &mut Compiler<'_>, (_, extension): PredeclaredName, name: Span) {
    if let Some(extension) = extension {
        c.uses_at(extension, name);
    }
}
