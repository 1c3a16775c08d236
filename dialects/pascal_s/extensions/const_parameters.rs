//! `parameters = "const" names ":" name .`
//!
//! The routine promises not to change such a parameter, and the compiler holds it to that. So an array, a record or a
//! string need not be copied: the call passes its address, as for `var`.

use crate::dialects::pascal_s::Compiler;
use crate::dialects::pascal_s::problems::*;
use crate::dialects::pascal_s::variables::Variable;
use crate::kit::{Extension, Sym, Type, Value};

pub const CONST_PARAMETERS: &Extension = &Extension::feature("const-parameters", "`const` parameters");

pub fn eat_const(c: &mut Compiler<'_>) -> bool {
    if c.parser.at(Sym::Const) {
        c.uses(CONST_PARAMETERS);
    }
    c.parser.eat(Sym::Const)
}

/// Whether such a parameter is passed by its address.
pub fn is_const_by_reference(ty: Type) -> bool {
    matches!(ty, Type::Array(_) | Type::Record(_) | Type::String(_))
}

/// Whether the `part` that was selected from a `variable` belongs to such a parameter. What it points to does not.
pub fn is_unchangeable(c: &Compiler<'_>, variable: Variable, part: Value) -> bool {
    variable.read_only && !c.parser.written(part.span).contains('^')
}

pub fn require_writable(c: &mut Compiler<'_>, variable: Variable, part: Value) {
    if is_unchangeable(c, variable, part) {
        c.parser.error(READ_ONLY).at(part.span);
    }
}
