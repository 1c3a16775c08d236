//! Pointers.
//!
//! ```ebnf
//! type     = "^" name .
//! selector = "^" .
//! factor   = "nil" .
//! ```
//!
//! A pointer is one cell, and no address: `PTR` checks it and makes it one, after which the other selectors go on as
//! ever. Its target may be declared later in the same part, as a list's must be, so it is looked up only at the part's end.

use super::arguments::Call;
use super::values::serve;
use super::{names, routine_parameters};
use crate::dialects::pascal_s::constants::constant;
use crate::dialects::pascal_s::problems::*;
use crate::dialects::pascal_s::{Compiler, variables};
use crate::kit::{
    Extension, Kind, Name, Order, PointerId, Remark, Rule, Service, Span, Sym, TokenSet, Type, Value,
    comparison,
};

pub const POINTERS: &Extension =
    &Extension::feature("pointers", "pointers, with `nil`, `new` and `dispose`").words(&["^"]);

/// A pointer type whose target is only a name so far.
pub struct Unaimed {
    pointer: PointerId,
    name: Name,
    predeclared: Option<names::PredeclaredName>,
    span: Span,
}

/// `type = "^" name .`
pub fn pointer_type(c: &mut Compiler<'_>, fsys: TokenSet) -> Type {
    c.uses(POINTERS);
    c.parser.bump();
    if !c.parser.at(Sym::Ident) {
        c.parser.error(NAME_EXPECTED).help("what a pointer points to must be a name, declared under `type`");
        c.parser.abandon(fsys - Sym::Ident);
        return Type::Unknown;
    }
    let (pointer, predeclared) = (c.scopes.enter_pointer(), names::meaning_of(c.parser.word()));
    c.state.extensions.pointers.push(Unaimed {
        pointer,
        name: c.parser.name(),
        predeclared,
        span: c.parser.span(),
    });
    c.parser.eat(Sym::Ident);
    Type::Pointer(pointer)
}

/// At the end of a part of the declarations.
pub fn end_part(c: &mut Compiler<'_>) {
    for Unaimed { pointer, name, predeclared, span } in std::mem::take(&mut c.state.extensions.pointers) {
        let ty = match c.scopes.find(name) {
            Some(entry) if c.scopes[entry].kind == Kind::Type => c.scopes[entry].ty,
            None if let Some(ty) = predeclared.and_then(|predeclared| names::ty(c, predeclared, span)) => ty,
            Some(entry) => {
                c.wrong_kind(entry, span, "a type", NOT_A_TYPE);
                continue;
            }
            None => {
                c.report_undeclared(name, span, UNDECLARED);
                continue;
            }
        };
        let target = routine_parameters::check_data_type(c, Value { ty, span });
        c.scopes.aim(pointer, target, c.parser.written(span));
    }
}

/// `selector = "^" .`, with the address of the `pointer` on the stack.
pub fn additional_selector(c: &mut Compiler<'_>, fsys: TokenSet, pointer: Value) -> Type {
    c.emit(Order::Dereference);
    follow(c, fsys, pointer)
}

/// `"^" { selector }`, with the `pointer` itself on the stack.
pub fn selectors_of_value(c: &mut Compiler<'_>, fsys: TokenSet, pointer: Value) -> Value {
    let ty = c.rule(Rule::new("selector"), fsys, |c| follow(c, fsys, pointer));
    variables::selectors(c, fsys, Value { ty, span: c.parser.span_from(pointer.span) })
}

fn follow(c: &mut Compiler<'_>, fsys: TokenSet, pointer: Value) -> Type {
    if let Type::Pointer(ty) = pointer.ty {
        c.parser.bump();
        c.emit_for_operand(pointer.span, Order::Service(Service::Follow(c.scopes.first_alike(ty))));
        return c.scopes.target(ty);
    }
    // It is meant for a power.
    if c.parser.next_is(Sym::Integer | Sym::Real | Sym::Ident | Sym::LeftParen) && !c.has_used(POINTERS) {
        c.parser.skip(fsys - Sym::Ident, MISPLACED_SYMBOL);
    } else {
        c.wrong_type(pointer, NOT_A_POINTER);
        c.parser.bump();
    }
    Type::Unknown
}

/// Adds to the `remark` that something cannot be selected from a `whole`.
pub fn suggest_selector(remark: Remark<'_>, whole: Value) {
    if let Type::Pointer(_) = whole.ty {
        remark.help("write `^` after a pointer to get at the variable that it points to");
    }
}

pub fn nil(c: &mut Compiler<'_>, _: &mut Call) -> Type {
    serve(c, Service::Nil, Type::Nil)
}

/// `assigned(p)` is `p <> nil`.
pub fn assigned(c: &mut Compiler<'_>, call: &mut Call) -> Type {
    let pointer = call.value(c);
    if !are_compatible(c, pointer.ty, Type::Nil) {
        call.refuse(c, pointer, "a pointer");
    }
    nil(c, call);
    c.emit(Order::NotEqual);
    Type::Boolean
}

/// `new(p)`
pub fn new(c: &mut Compiler<'_>, call: &mut Call) {
    let variable = call.variable(c);
    let Type::Pointer(ty) = variable.ty else { return call.refuse(c, variable, "a pointer variable") };
    tags(c, call);
    c.emit(Order::Service(Service::New(c.scopes.first_alike(ty))));
    c.emit(Order::Store);
}

/// `dispose(p)`
pub fn dispose(c: &mut Compiler<'_>, call: &mut Call) {
    let pointer = call.value(c);
    let Type::Pointer(ty) = pointer.ty else { return call.refuse(c, pointer, "a pointer") };
    tags(c, call);
    c.emit_for_operand(pointer.span, Order::Service(Service::Dispose(c.scopes.first_alike(ty))));
}

/// Standard Pascal may name a variant, to save room. Here a record always has that of its largest.
fn tags(c: &mut Compiler<'_>, call: &mut Call) {
    while call.has_more(c) {
        call.next(c, constant);
    }
}

/// Whether one may be assigned to the other: they point to the same type, or one is `nil`.
pub fn are_compatible(c: &Compiler<'_>, first: Type, second: Type) -> bool {
    match (first, second) {
        (Type::Pointer(first), Type::Pointer(second)) => c.scopes.target(first).fits(c.scopes.target(second)),
        (Type::Nil | Type::Pointer(_), Type::Nil | Type::Pointer(_)) => true,
        _ => false,
    }
}

pub fn compare(c: &mut Compiler<'_>, relation: Sym, left: Value, right: Value) -> bool {
    let are_alike = are_compatible(c, left.ty, right.ty);
    if are_alike && !matches!(relation, Sym::Equal | Sym::NotEqual) {
        c.parser
            .error(COMPARISON_TYPE)
            .at(left.span.to(right.span))
            .saying("pointers can be compared only by `=` and `<>`");
    } else if are_alike {
        c.emit(comparison(relation, Type::Integer));
    }
    are_alike
}
