//! `group = "var" name { "," name } [ ":" type ] .`
//!
//! The caller pushes the variable's address and not its value, so the parameter's cell holds an address. The kit's
//! `load` and `load_address` add the indirection, which the parameter's entry records.

use super::*;

pub const VAR_PARAMETERS: &Extension =
    &Extension::feature("var-parameters", "`var` parameters, as in `procedure swap(var a, b)`")
        .explain_missing_pcode();

pub fn eat_var(c: &mut Compiler<'_>) -> bool {
    if c.parser.at(Sym::Var) {
        c.uses(VAR_PARAMETERS);
    }
    c.parser.eat(Sym::Var)
}

/// `argument = variable .`
pub fn argument(c: &mut Compiler<'_>, fsys: TokenSet, parameter: Value) {
    let first = c.parser.span();
    let is_variable =
        c.scopes.find(c.parser.name()).is_none_or(|entry| c.scopes[entry].kind == Kind::Variable);
    let description = if c.parser.at(Sym::Ident) && is_variable {
        let ty = variable(c, fsys);
        if c.parser.at(Sym::SIGNS | MULTIPLYING_OPERATORS) {
            c.parser.bump();
            expression(c, fsys);
            Some("an expression")
        } else {
            ty.filter(|&ty| ty != parameter.ty).map(|_| "of the other type")
        }
    } else {
        expression(c, fsys);
        Some("no variable")
    };
    if let Some(description) = description {
        let (message, span) = (
            format!("{}, but this is {description}", REFERENCE_NEEDS_VARIABLE.message),
            c.parser.span_from(first),
        );
        let remark = c.parser.error(REFERENCE_NEEDS_VARIABLE).at(span).saying(message);
        remark.related(parameter.span, "the parameter");
    }
}
