//! `case` by a string, which is a part of [`strings`]. No table can find one, so it is compared with each label in turn.
//!
//! No labels could cover all strings, so one that has none is let pass.

use super::strings;
use crate::dialects::pascal_s::Compiler;
use crate::dialects::pascal_s::constants::Constant;
use crate::kit::{Arms, Order, Service, Span, Type, Value};

/// A character is a string too, if the `selector` is one.
pub fn as_label(c: &mut Compiler<'_>, label: Constant, selector: Value) -> Constant {
    if (label.ty, selector.ty) != (Type::Char, Type::Text) {
        return label;
    }
    let text = c.enter_bytes(&[label.value as u8]);
    Constant { ty: Type::Text, value: strings::index_of(c, text), ..label }
}

/// Stands in the place of the table, and has the order at `switch` come here.
pub fn comparisons(c: &mut Compiler<'_>, arms: &Arms, switch: usize) {
    c.replace(switch, Order::Jump(c.here()));
    for &(value, arm) in &arms.labels {
        c.emit(Order::Duplicate);
        strings::load_constant(c, Constant { ty: Type::Text, value, span: Span::default() });
        c.emit(Order::Service(Service::SameString));
        let miss = c.emit_forward(Order::JumpIfFalse);
        c.emit(Order::Pop(1));
        c.emit(Order::Jump(arm));
        c.backpatch(miss);
    }
    c.emit(Order::Pop(1));
    if let Some(otherwise) = arms.otherwise {
        c.emit(Order::Jump(otherwise));
    }
}
