//! `assignment = variable ( "++" | "--" ) | ( "++" | "--" ) variable .`
//!
//! The code is that of `+= 1`. The scanner has no `++`, because `a++3` and `a--3` must remain sums. So the parser looks
//! for two adjacent signs, and only at the start of a statement or after its target.

use super::*;

pub const INCREMENT: &Extension = &Extension::feature("increment", "`++` and `--` as statements");

/// Whether `++` or `--` starts `distance` tokens ahead.
pub fn at_operator(c: &Compiler<'_>, distance: usize) -> bool {
    let is_doubled = |sign: Sym| c.parser.ahead_is(distance, sign) && c.parser.ahead_is(distance + 1, sign);
    (is_doubled(Sym::Plus) || is_doubled(Sym::Minus)) && c.parser.touches(distance + 1) && c.is_modern()
}

/// `( "++" | "--" ) variable`
pub fn prefix_statement(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::new("assignment"), fsys, |c| {
        let sign = operator(c);
        if !c.parser.at(Sym::Ident) {
            return c.parser.skip(fsys, NAME_EXPECTED);
        }
        let target = variable(c, fsys);
        emit_increment(c, sign, target);
    });
}

/// Compiles `++` or `--` after a variable, if present. The address of `target` is on the stack.
pub fn postfix(c: &mut Compiler<'_>, target: Option<Type>) -> bool {
    let is_present = at_operator(c, 0);
    if is_present {
        let sign = operator(c);
        emit_increment(c, sign, target);
    }
    is_present
}

fn operator(c: &mut Compiler<'_>) -> Sym {
    c.uses(INCREMENT);
    c.parser.bump();
    c.parser.eat_any(Sym::SIGNS).unwrap_or(Sym::Plus)
}

fn emit_increment(c: &mut Compiler<'_>, sign: Sym, target: Option<Type>) {
    c.load_for_update();
    c.load_integer(1);
    c.emit(integer_operation(sign));
    c.store(target.unwrap_or_default());
}
