//! `input` and `output` as arguments where Wirth has none, and their absence where he wants one.

use crate::dialects::pascal_s::Compiler;
use crate::dialects::pascal_s::extensions::with;
use crate::kit::Sym;

/// Takes the name of `file` among the arguments of `read` or `write`, unless the program has declared that name.
pub fn eat_file_argument(c: &mut Compiler<'_>, file: &str) -> bool {
    let is_free = c.scopes.find(c.parser.name()).is_none() && with::open_field(c).is_none();
    c.is_modern() && c.parser.word() == file && is_free && c.parser.eat(Sym::Ident)
}

/// Whether the files of the heading, `eof` or `eoln` are omitted. It consumes an empty `()`.
pub fn omits_file_list(c: &mut Compiler<'_>) -> bool {
    c.eat_empty_parentheses() || c.is_modern() && !c.parser.at(Sym::LeftParen)
}
