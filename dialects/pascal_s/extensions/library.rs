//! A few more of Turbo Pascal's standard names: `pi`, `int`, `frac`, `halt` and `flush`.

use super::arguments::Call;
use crate::dialects::pascal_s::Compiler;
use crate::dialects::pascal_s::problems::*;
use crate::dialects::pascal_s::spellings::file_arguments;
use crate::kit::{Extension, Function, Order, Service, Type};

pub const LIBRARY: &Extension = &Extension::feature("library", "`pi`, `int`, `frac`, `halt` and `flush`");

pub fn pi(c: &mut Compiler<'_>, _: &mut Call) -> Type {
    let index = c.enter_real(std::f64::consts::PI);
    c.emit(Order::LoadReal(index));
    Type::Real
}

/// `int(x)` and `frac(x)`: the parts of a real before and after its point.
pub fn of_real(c: &mut Compiler<'_>, call: &mut Call, function: Function) -> Type {
    match call.value(c) {
        value if value.ty == Type::Integer => c.emit(Order::Float(0)),
        value if value.ty != Type::Real => call.refuse(c, value, "a number"),
        _ => {}
    }
    c.emit(Order::Standard(function));
    Type::Real
}

/// `halt` ends the program as its last `end` would. Its argument is the exit code.
pub fn halt(c: &mut Compiler<'_>, call: &mut Call) {
    if call.has_more(c) {
        call.integer(c);
        match c.orders() {
            [.., Order::Literal(_, 0)] => c.take_back(1),
            _ => c.emit(Order::Service(Service::SetExitCode)),
        }
    }
    c.emit(Order::Halt);
}

/// `flush(output)` needs no order, since the machine shows all output before it waits for input.
pub fn flush(c: &mut Compiler<'_>, call: &mut Call) {
    call.next(c, |c, fsys| {
        if !file_arguments::eat_file_argument(c, "output") {
            c.parser.error(STANDARD_ARGUMENT_TYPE).saying("only `output` can be flushed");
            c.parser.abandon(fsys);
        }
    });
}
