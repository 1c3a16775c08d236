//! The types after `:`, which arrays, characters, parameters and functions share. `: integer` alone is only a spelling,
//! since it adds no information.

use super::*;

/// `[ ":" { "array" bounds { bounds } "of" } type ]`, after the names of variables.
pub fn variable_type(c: &mut Compiler<'_>, fsys: TokenSet) -> Option<Type> {
    if !c.parser.eat(Sym::Colon) {
        return None;
    }
    let dimensions = arrays::array_prefixes(c, fsys);
    let element = simple_type(c);
    Some(c.scopes.nest_arrays(&dimensions, element))
}

/// `[ ":" type ]`
pub fn optional_type(c: &mut Compiler<'_>) -> Type {
    if c.parser.eat(Sym::Colon) { simple_type(c) } else { Type::Integer }
}

/// `type = "integer" | "char" .`
fn simple_type(c: &mut Compiler<'_>) -> Type {
    let ty = match c.parser.word() {
        "char" => characters::char_type(c),
        "integer" => Type::Integer,
        _ => {
            c.parser.error(INTEGER_EXPECTED);
            Type::Integer
        }
    };
    c.parser.eat(Sym::Ident);
    ty
}
