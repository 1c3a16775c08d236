//! A program heading that is omitted, or that has no list of files.

use crate::dialects::pascal_s::Compiler;
use crate::kit::Sym;

pub fn omits_heading(c: &Compiler<'_>) -> bool {
    c.is_modern() && !c.parser.at(Sym::Program)
}
