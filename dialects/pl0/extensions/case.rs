//! ```ebnf
//! case-statement = "case" expression "of" [ arm ] { ";" [ arm ] } "end" .
//! arm            = constant { "," constant } ":" statement .
//! ```
//!
//! The labels are known only after the last arm, so the code jumps over the arms to a table of labels and addresses,
//! and from there back into an arm. A value that matches no label selects an empty arm.

use super::signed_constants::{CONSTANT_FIRST, constant};
use super::*;

pub const CASE: &Extension =
    &Extension::feature("case", "`case`, as in `case n of 1, 2: x := 0 end`").words(&["case", "of"]);

pub fn case_statement(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::new("case-statement"), fsys, |c| {
        let (opener, mut arms) = (c.parser.span(), Arms::default());
        c.uses(CASE);
        c.parser.bump();
        expression(c, fsys | Sym::Of | Sym::Comma | Sym::Colon);
        let to_table = c.emit_forward(Order::Switch);
        c.parser.expect(Sym::Of, OF_EXPECTED);
        arm(c, fsys, &mut arms);
        while c.parser.at(Sym::Semicolon) || at_label(c) {
            c.parser.expect(Sym::Semicolon, SEMICOLON_EXPECTED);
            arm(c, fsys, &mut arms);
        }
        if c.parser.at(Sym::Else) {
            c.parser.error(ELSE_IN_CASE);
            c.parser.bump();
            statements(c, fsys | Sym::End);
        }
        c.let_others_pass(&mut arms);
        c.end_case(arms, to_table, Compiler::search_table);
        c.parser.expect_closer(Sym::End, opener, END_EXPECTED);
    });
}

fn at_label(c: &Compiler<'_>) -> bool {
    c.parser.at(Sym::Integer | Sym::Char | Sym::Ident) && c.parser.next_is(Sym::Colon | Sym::Comma)
}

fn arm(c: &mut Compiler<'_>, fsys: TokenSet, arms: &mut Arms) {
    if !c.parser.at(CONSTANT_FIRST) || c.parser.at(Sym::Else) && !at_label(c) {
        return;
    }
    c.rule(Rule::new("arm"), fsys, |c| {
        c.separated_by_commas(|c| {
            let first = c.parser.span();
            if let Some(label) = constant(c, fsys | Sym::Comma | Sym::Colon) {
                c.case_label(arms, label..=label, c.parser.span_from(first), Some(DUPLICATE));
            }
        });
        c.parser.expect(Sym::Colon, COLON_EXPECTED);
        statement(c, fsys | Sym::Semicolon | Sym::End | Sym::Else);
        c.end_arm(arms);
    });
}
