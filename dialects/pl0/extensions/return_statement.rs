//! `statement = "return" [ expression ] .`
//!
//! It stores the result, and then emits the same instruction as the routine's end. That pops the whole frame, including
//! the cells of an enclosing `for` loop, so no jump is needed.

use super::*;

pub const RETURN_STATEMENT: &Extension =
    &Extension::feature("return", "`return`, with or without a result").words(&["return"]);

pub fn return_statement(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::new("return-statement"), fsys, |c| {
        c.uses(RETURN_STATEMENT);
        if c.scopes.level() == 1 {
            c.parser.error(RETURN_OUTSIDE_ROUTINE);
        }
        c.parser.bump();
        let routine = c.scopes.routine();
        if at_expression(c) {
            value_calls::record_result(c, routine);
            if c.scopes[routine].kind == Kind::Function {
                c.load_address(c.place(routine));
                expression(c, fsys);
                c.store(c.scopes[routine].ty);
            } else {
                // No call uses this procedure's result.
                expression(c, fsys);
                c.emit(Order::Pop(1));
            }
        }
        c.exit(routine);
    });
}
