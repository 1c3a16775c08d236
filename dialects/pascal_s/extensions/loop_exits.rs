//! `break` and `continue`. Both jump forwards; the kit's loops collect those jumps, and patch them when they end.

use super::arguments::Call;
use crate::dialects::pascal_s::Compiler;
use crate::dialects::pascal_s::problems::*;
use crate::kit::Extension;

pub const LOOP_EXITS: &Extension = &Extension::feature("break", "`break` and `continue`");

/// `"break" | "continue"`
pub fn leave_round(c: &mut Compiler<'_>, call: &mut Call, leaves_loop: bool) {
    if !c.leave_round(leaves_loop) {
        c.parser.error(OUTSIDE_LOOP).at(call.name);
    }
}
