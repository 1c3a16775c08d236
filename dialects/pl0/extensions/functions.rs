//! Functions.
//!
//! ```ebnf
//! function = "function" name [ parameters ] [ ":" type ] [ ";" ] block ";" .
//! factor   = call .
//! ```
//!
//! The first cell of every frame is reserved for a result. `f := e` stores into it, as into any variable of that frame.
//! `EXF` then pops the frame except for that cell, which leaves the result on the caller's stack as an operand.

use super::*;

pub const FUNCTIONS: &Extension =
    &Extension::feature("functions", "functions, as in `function twice(n); twice := 2 * n`")
        .words(&["function"]);

/// `function = "function" name [ parameters ] [ ":" type ] [ ";" ] block ";" .`
pub fn function(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::declaration("function"), fsys, |c| {
        c.uses(FUNCTIONS);
        c.parser.bump();
        let function = declare_function(c);
        c.state.extensions.functions.insert(function);
        c.parser.expect(Sym::Ident, NAME_EXPECTED);
        c.scopes.open_routine(function);
        hooks::begin_routine(c, fsys);
        if c.parser.word() == "integer" && c.parser.next_is(Sym::Semicolon) && !is_declared(c) {
            c.parser.error(COLON_EXPECTED);
            c.parser.bump();
        }
        c.scopes[function].ty = types::optional_type(c);
        c.parser.eat(Sym::Semicolon);
        block::body(c, fsys);
    });
}

/// Enters the current name as a routine with an integer result, unless it was declared `forward` as one.
pub fn declare_function(c: &mut Compiler<'_>) -> EntryId {
    let function =
        forward::resume_declaration(c, Kind::Function).unwrap_or_else(|| block::declare(c, Kind::Function));
    c.scopes[function].ty = Type::Integer;
    function
}

pub fn is_function(c: &Compiler<'_>, entry: EntryId) -> bool {
    c.state.extensions.functions.contains(&entry)
}

/// If the current token names an enclosing function, consumes it and pushes the address of its result.
pub fn result_variable(c: &mut Compiler<'_>) -> Option<Type> {
    let is_open = |&entry: &EntryId| c.scopes[entry].kind == Kind::Function && c.scopes.is_inside(entry);
    let function = c.scopes.find(c.parser.name()).filter(is_open).filter(|&entry| is_function(c, entry))?;
    if c.parser.next_is(Sym::UPDATES | Sym::SIGNS) {
        return None;
    }
    c.parser.eat(Sym::Ident);
    c.load_address(c.place(function));
    Some(c.scopes[function].ty)
}

/// An undeclared name before `(` is parsed as a call only if the program has functions, or an argument follows
/// directly.
pub fn at_call(c: &Compiler<'_>) -> bool {
    match c.scopes.find(c.parser.name()) {
        Some(entry) if c.scopes[entry].kind == Kind::Procedure => c.scopes.parameters(entry).len() > 0,
        Some(entry) => c.scopes[entry].kind == Kind::Function,
        None => {
            c.parser.next_is(Sym::LeftParen)
                && (c.has_used(FUNCTIONS) || c.parser.touches(1) && c.parser.ahead_is(2, FACTOR_FIRST))
        }
    }
}

/// `factor = call .`
pub fn call(c: &mut Compiler<'_>, fsys: TokenSet) -> Type {
    c.rule(Rule::new("call"), fsys, |c| {
        let name = c.parser.span();
        match parameters::call(c, fsys) {
            Some(function) if is_function(c, function) => return c.scopes[function].ty,
            Some(procedure) => value_calls::report_no_value(c, procedure, name),
            None => {}
        }
        Type::Integer
    })
}
