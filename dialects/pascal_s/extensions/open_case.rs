//! A `case` that goes on when no label matches, as Turbo Pascal's does. Wirth's halts, which shows a forgotten label.

use crate::dialects::pascal_s::Compiler;
use crate::kit::{Arms, Extension};

pub const OPEN_CASE: &Extension =
    &Extension::feature("open-case", "a `case` that goes on when no label matches").averts("undefined case");

pub fn let_others_pass(c: &mut Compiler<'_>, arms: &mut Arms) {
    if arms.otherwise.is_none() && c.options().has(OPEN_CASE) {
        c.uses(OPEN_CASE);
        c.let_others_pass(arms);
    }
}
