//! Functions whose result is an array or a record, and so also a string or a set of four cells.
//!
//! Only one cell of a frame outlives its call. So the caller finds room for the result in its own frame, and passes that
//! address as one more argument. To the machine the function is then a procedure with a last `var` parameter.

use std::collections::HashMap;

use crate::dialects::pascal_s::Compiler;
use crate::kit::{EntryId, Extension, Kind, Order, Service, Type, Value};

pub const STRUCTURED_RESULTS: &Extension =
    &Extension::feature("structured-results", "arrays and records as a function's result");

/// For each type of result, a nameless global variable that is never assigned.
#[derive(Default)]
pub struct ZeroValues(HashMap<Type, EntryId>);

/// Whether a function's `result` may be of its type.
pub fn allows_structured_result(c: &mut Compiler<'_>, result: Value) -> bool {
    if c.is_modern() && matches!(result.ty, Type::Array(_) | Type::Record(_)) {
        c.uses_at(STRUCTURED_RESULTS, result.span);
    }
    c.is_modern()
}

/// Has the routine `called`, after its arguments. For a structured `result` that leaves its address on the stack.
pub fn receive(c: &mut Compiler<'_>, result: Type, called: impl FnOnce(&mut Compiler<'_>)) {
    let room = result.is_structured().then(|| c.scratch(result));
    room.into_iter().for_each(|room| c.load_address(room));
    called(c);
    room.into_iter().for_each(|room| c.load_address(room));
}

/// Zeroes a structured result at the start of a body, since the caller's variable may hold that of an earlier call.
pub fn clear(c: &mut Compiler<'_>) {
    let routine = c.scopes.routine();
    let services = match (c.scopes[routine].kind, c.scopes[routine].ty) {
        (Kind::Function, Type::String(capacity)) => {
            [Service::Text { start: 0, length: 0 }, Service::StoreString(capacity)]
        }
        (Kind::Function, Type::Set(_)) => [Service::EmptySet, Service::StoreSet],
        (Kind::Function, ty @ (Type::Array(_) | Type::Record(_))) => {
            let zero = get_zero_value(c, ty);
            c.load_address(c.place(routine));
            c.load_address(c.place(zero));
            return c.emit(Order::CopyBlock(c.scopes.size_of(ty)));
        }
        _ => return,
    };
    c.load_address(c.place(routine));
    services.into_iter().for_each(|service| c.emit(Order::Service(service)));
}

fn get_zero_value(c: &mut Compiler<'_>, ty: Type) -> EntryId {
    *c.state.extensions.zero_values.0.entry(ty).or_insert_with(|| c.scopes.allocate_static(String::new(), ty))
}
