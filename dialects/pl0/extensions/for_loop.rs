//! `for-statement = "for" name ":=" expression ( "to" | "downto" ) expression "do" statement .`
//!
//! The variable's address and both bounds stay on the stack, where two instructions of the common machine use them: one
//! enters the loop unless its range is empty, and one steps the variable unless it has reached the final bound.

use super::*;

pub const FOR: &Extension =
    &Extension::feature("for", "`for` with `to` or `downto`").words(&["for", "to", "downto"]);

const DIRECTIONS: TokenSet = enum_set!(Sym::To | Sym::Downto);

pub fn for_statement(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::new("for-statement"), fsys, |c| {
        let word = c.parser.span();
        c.parser.bump();
        if !c.parser.at(Sym::Ident) {
            return c.parser.skip(fsys, NAME_EXPECTED);
        }
        if c.parser.next_is(Sym::LeftBracket) {
            c.parser.error(NOT_A_VARIABLE).saying("an array's element cannot count a `for` loop");
        }
        let counter = c.place(c.scopes.find(c.parser.name()).unwrap_or(EntryId::UNDECLARED));
        variable(c, fsys | Sym::Becomes);
        c.parser.expect_or(Sym::Becomes, Sym::Equal, BECOMES_EXPECTED);
        expression(c, fsys | DIRECTIONS | STEP | Sym::Do);
        if c.parser.at(STEP) {
            return for_step::step_loop(c, fsys, counter);
        }
        c.uses_at(FOR, word);
        let counts_up = !c.parser.eat(Sym::Downto);
        if counts_up {
            c.parser.expect(Sym::To, TO_EXPECTED);
        }
        expression(c, fsys | Sym::Do);
        c.for_loop(counts_up, |c| {
            c.parser.expect(Sym::Do, DO_EXPECTED);
            // The loop instructions do not check a `char`'s range.
            if let Type::Subrange(..) = counter.ty {
                c.load(counter);
                c.check_range(counter.ty);
                c.emit(Order::Pop(1));
            }
            statement(c, fsys);
        });
    });
}
