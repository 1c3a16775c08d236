//! The parts of a block in any order, and any number of times.

use super::goto;
use crate::dialects::pascal_s::Compiler;
use crate::dialects::pascal_s::sets::*;
use crate::kit::Extension;

pub const ANY_ORDER: &Extension = &Extension::feature("any-order", "declarations in any order, and repeated");

/// Whether a part follows that Wirth's order has no more room for.
pub fn at_repeated_part(c: &mut Compiler<'_>) -> bool {
    let is_further = c.is_modern() && (c.parser.at(DECLARATION_FIRST) || goto::at_label_part(c));
    // After an error, a part may only seem out of its place.
    if is_further && !c.parser.may_be_desynchronized() {
        c.uses(ANY_ORDER);
    }
    is_further
}
