//! `exit`, which leaves a routine at once, and may set a function's result first.

use super::arguments::Call;
use super::p4_scheme;
use crate::dialects::pascal_s::problems::*;
use crate::dialects::pascal_s::{Compiler, assignment};
use crate::kit::{Extension, Kind, Order, Value};

pub const EXIT: &Extension = &Extension::feature("exit", "`exit`, which leaves a routine");

/// `"exit" [ "(" expression ")" ]`
pub fn exit(c: &mut Compiler<'_>, call: &mut Call) {
    let routine = c.scopes.routine();
    if call.has_more(c) {
        let result = c.place(routine);
        let direct = Some(result).filter(|&place| p4_scheme::stores_directly(c, place));
        if direct.is_none() {
            c.load_address(result);
        }
        let value = call.value(c);
        if c.scopes[routine].kind != Kind::Function {
            c.parser.error(ARGUMENT_COUNT).at(value.span).saying("only a function has a result to exit with");
        }
        assignment::store_in(c, value, Value { ty: result.ty, span: c.scopes[routine].span }, direct);
    }
    if c.scopes.level() == 1 { c.emit(Order::Halt) } else { c.exit(routine) }
}
