//! Selectors after what is no variable, as in `parent(node)^.name`, `origin(box).x` and `digits[n]` for a constant.

use super::{routine_parameters, strings, variant_overlays};
use crate::dialects::pascal_s::directives::{Switch, is_set};
use crate::dialects::pascal_s::factor::fetch;
use crate::dialects::pascal_s::sets::NOTHING;
use crate::dialects::pascal_s::variables::{self, Meaning, Variable};
use crate::dialects::pascal_s::{Compiler, calls};
use crate::kit::{Kind, Order, Span, Sym, TokenSet, Type, Value};

/// `{ selector }`, after a `whole` that is on the stack. If there are any, gives the type of the value that they pick.
pub fn selectors(c: &mut Compiler<'_>, fsys: TokenSet, whole: Value) -> Option<Type> {
    let selected = match (whole.ty, c.parser.current()) {
        (ty, Sym::LeftBracket | Sym::Period) if ty.is_structured() => whole,
        // Only a variable can be indexed.
        (Type::Text, Sym::LeftBracket) => {
            strings::copy_to_scratch(c, u8::MAX);
            Value { ty: strings::LONGEST, ..whole }
        }
        _ => return None,
    };
    Some(variant_overlays::read_variable(c, |c| variables::selectors(c, fsys, selected), fetch))
}

/// A string that any operand has given may be indexed.
pub fn index_operand(c: &mut Compiler<'_>, fsys: TokenSet, ty: Type, first: Span) -> Type {
    let string = Some(Value { ty, span: c.parser.span_from(first) }).filter(|_| ty == Type::Text);
    string.and_then(|string| selectors(c, fsys, string)).unwrap_or(ty)
}

/// What a function's result points to is a variable like any other. So if a `^` follows the call whose `name` has
/// been taken, this compiles it, and gives a variable that has the result.
pub fn dereferenced_call(c: &mut Compiler<'_>, meaning: &Meaning, name: Span) -> Option<Variable> {
    let &Meaning::Other(function) = meaning else { return None };
    let gives_pointer = routine_parameters::get_kind(c, function) == Kind::Function
        && matches!(routine_parameters::result_of(c, function), Type::Pointer(_));
    let is_name_call = || {
        !c.scopes.is_inside(function)
            || is_set(c, Switch::NameIsCall) && c.scopes.parameter_count(function) == 0
    };
    if !gives_pointer || !(c.parser.at(Sym::Arrow) && is_name_call() || at_arguments_and_arrow(c)) {
        return None;
    }
    let code_start = Some(c.here());
    let ty = calls::call(c, NOTHING | Sym::Arrow, function, name);
    let result = c.scratch(ty);
    c.emit(Order::StoreDirect { level: result.level, offset: result.offset });
    Some(Variable { code_start, ..Variable::at(result, c.parser.span_from(name)) })
}

fn at_arguments_and_arrow(c: &Compiler<'_>) -> bool {
    c.parser.at(Sym::LeftParen)
        && super::distance_to_closer(c, Sym::Semicolon.into())
            .is_some_and(|distance| c.parser.ahead_is(distance + 1, Sym::Arrow))
}
