//! `type = "packed" type .` It asks for a smaller layout, which a compiler is free not to have.

use crate::dialects::pascal_s::Compiler;
use crate::dialects::pascal_s::types::type_;
use crate::kit::{Extension, Sym, TokenSet, Type};

pub const PACKED: &Extension =
    &Extension::feature("packed", "the word `packed`, which changes nothing").words(&["packed"]);

pub fn at_type(c: &Compiler<'_>) -> bool {
    c.parser.next_is(Sym::Array | Sym::Record | Sym::Set) || c.parser.word_ahead(1) == "file"
}

pub fn packed_type(c: &mut Compiler<'_>, fsys: TokenSet) -> Type {
    c.uses(PACKED);
    c.parser.bump();
    type_(c, fsys)
}
