//! `inc` and `dec`. The variable's address is found once, and used twice.

use super::arguments::Call;
use super::{ordinals, variant_overlays};
use crate::dialects::pascal_s::factor::fetch;
use crate::dialects::pascal_s::{Compiler, assignment, variables};
use crate::kit::{Extension, Order, Type, Value};

pub const INC_DEC: &Extension = &Extension::feature("inc-dec", "`inc` and `dec`");

/// `( "inc" | "dec" ) "(" variable [ "," expression ] ")"`
pub fn step(c: &mut Compiler<'_>, call: &mut Call, operation: Order) {
    let (variable, overlaid_fields) =
        variant_overlays::collect_fields(c, |c| call.next(c, variables::writable_variable));
    let variable = variable.flatten().unwrap_or(Value { ty: Type::Unknown, span: call.name });
    overlaid_fields.check_readable(c);
    c.emit(Order::Duplicate);
    let ty = fetch(c, variable);
    if call.has_more(c) {
        call.integer(c)
    } else {
        c.load_integer(1)
    }
    if !ty.is_ordinal() {
        return call.refuse(c, variable, "a variable of an ordinal type");
    }
    c.emit(operation);
    ordinals::require_value_of(c, ty);
    assignment::store(c, Value { ty, span: call.name }, variable);
    overlaid_fields.mark_written(c);
}
