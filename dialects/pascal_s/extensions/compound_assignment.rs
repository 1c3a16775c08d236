//! `assignment = variable ( "+=" | "-=" | "*=" | "/=" ) expression .`, for all that has the operator.
//!
//! The address of the variable is duplicated: one copy fetches the old value, and one waits for the new. If computing it
//! calls a function, it is computed twice instead, since Free Pascal compiles `v += e` as `v := v + e`.

use super::hooks::Target;
use crate::dialects::pascal_s::expression::{expression, operation};
use crate::dialects::pascal_s::factor::fetch;
use crate::dialects::pascal_s::{Compiler, assignment};
use crate::kit::{Extension, Order, Sym, TokenSet, Value};

pub const COMPOUND_ASSIGNMENT: &Extension =
    &Extension::feature("compound-assignment", "`+=`, `-=`, `*=` and `/=`").words(&["+=", "-=", "*=", "/="]);

/// Compiles the assignment from its operator on, and returns whether that is a compound one.
pub fn update(c: &mut Compiler<'_>, fsys: TokenSet, target: &Target) -> bool {
    let &Target { variable: target, code_start, ref overlaid_fields, .. } = target;
    if !c.parser.at(Sym::UPDATES) {
        return false;
    }
    let operator = c.parser.current().operator_of_update();
    c.uses(COMPOUND_ASSIGNMENT);
    c.parser.bump();
    overlaid_fields.check_readable(c);
    if c.orders()[code_start..].iter().any(|order| order.is_call()) {
        c.emit_copy(code_start..c.here());
    } else {
        c.emit(Order::Duplicate);
    }
    let old = Value { ty: fetch(c, target), ..target };
    let ty = operation(c, operator, old, |c| expression(c, fsys));
    assignment::store(c, Value { ty, span: c.parser.span_from(target.span) }, target);
    true
}
