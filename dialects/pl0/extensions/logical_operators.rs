//! `and`, `or` and `not`, also spelt `&&`, `||` and `!`.
//!
//! ```ebnf
//! condition   = conjunction { "or" conjunction } .
//! conjunction = comparison { "and" comparison } .
//! comparison  = "not" comparison | "odd" expression | expression relation expression .
//! ```
//!
//! Each precedence level is one more rule around Wirth's comparison. Evaluation is short-circuit: for `and`, a false
//! left operand jumps to an instruction that pushes false, so both paths leave one truth value on the stack.

use super::*;

pub const LOGICAL_OPERATORS: &Extension =
    &Extension::feature("logical-operators", "`and`, `or` and `not`, or `&&`, `||` and `!`")
        .words(&["and", "or", "not", "&&", "||"]);

/// `{ "and" comparison } { "or" conjunction }`, after the first comparison of a condition.
pub fn condition_tail(c: &mut Compiler<'_>, fsys: TokenSet) {
    operations(c, fsys, Sym::And, comparison);
    operations(c, fsys, Sym::Or, conjunction);
}

fn conjunction(c: &mut Compiler<'_>, fsys: TokenSet) {
    comparison(c, fsys);
    operations(c, fsys, Sym::And, comparison);
}

/// `{ operator operand }`
fn operations(c: &mut Compiler<'_>, fsys: TokenSet, operator: Sym, operand: fn(&mut Compiler<'_>, TokenSet)) {
    while c.parser.at(operator) && !c.parser.next_is(TARGET_FOLLOW) {
        c.uses(LOGICAL_OPERATORS);
        c.parser.bump();
        c.short_circuit(operator, |c| operand(c, fsys));
    }
}

pub fn at_negation(c: &Compiler<'_>) -> bool {
    c.parser.at(Sym::Not) || c.parser.at(Sym::Bang) && has_relation(c)
}

/// `comparison = "not" comparison .`
pub fn negation(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::operand("negation"), fsys, |c| {
        c.uses(LOGICAL_OPERATORS);
        c.parser.bump();
        comparison(c, fsys);
        c.emit(Order::Not);
    });
}

/// Whether a relation follows. If not, the `!` starts a write statement, and the condition before it is missing.
fn has_relation(c: &Compiler<'_>) -> bool {
    let (relations, ends) =
        (Sym::RELATIONS | Sym::Odd | Sym::Bang, Sym::Semicolon | Sym::Then | Sym::Do | Sym::End);
    c.parser
        .lookahead()
        .find(|&sym| (relations | ends).contains(sym))
        .is_some_and(|sym| relations.contains(sym))
}
