//! `random`, `random(n)` and `randomize`. The seed is an option of the run, so that tests and the debugger can repeat it.

use super::arguments::Call;
use super::values::serve;
use crate::dialects::pascal_s::Compiler;
use crate::kit::{Extension, Order, Service, Type};

pub const RANDOM: &Extension = &Extension::feature("random", "`random` and `randomize`");

pub fn random(c: &mut Compiler<'_>, call: &mut Call) -> Type {
    if !call.has_more(c) {
        return serve(c, Service::Random, Type::Real);
    }
    call.integer(c);
    serve(c, Service::RandomBelow, Type::Integer)
}

pub fn randomize(c: &mut Compiler<'_>, _: &mut Call) {
    c.emit(Order::Service(Service::Randomize));
}
