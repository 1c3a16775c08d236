//! `statement = "skip" .` It is an explicit empty statement, and has no code.

use super::*;

pub const SKIP_STATEMENT: &Extension =
    &Extension::feature("skip", "`skip`, which does nothing").words(&["skip"]);

pub fn skip_statement(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::new("skip-statement"), fsys, |c| {
        c.uses(SKIP_STATEMENT);
        c.parser.bump();
    });
}
