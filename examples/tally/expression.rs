//! Conditions and expressions. All values are integers.

use wirthlab::kit::{
    Compiler, Kind, Order, Rule, Scalar, Sym, TokenSet, Type, comparison, integer_operation,
};

use crate::lexicon::*;
use crate::problems::*;

/// `condition = expression relation expression .`
pub fn condition(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::new("condition"), fsys, |c| {
        expression(c, fsys | Sym::RELATIONS);
        c.parser.test(Sym::RELATIONS, fsys, RELATION_EXPECTED);
        if let Some(relation) = c.parser.eat_any(Sym::RELATIONS) {
            expression(c, fsys);
            c.emit(comparison(relation, Type::Integer));
        }
    });
}

/// `expression = product { ( "+" | "-" ) product } .`
pub fn expression(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::new("expression"), fsys, |c| chain(c, fsys, Sym::SIGNS, product));
}

/// `product = operand { ( "*" | "/" | "%" ) operand } .`
fn product(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::new("product"), fsys, |c| chain(c, fsys, PRODUCT_OPERATORS, operand));
}

fn chain(c: &mut Compiler<'_>, fsys: TokenSet, operators: TokenSet, part: fn(&mut Compiler<'_>, TokenSet)) {
    part(c, fsys | operators);
    while let Some(operator) = c.parser.eat_any(operators) {
        part(c, fsys | operators);
        c.emit(integer_operation(operator));
    }
}

/// `operand = number | name | call | "ask" | "-" operand | "(" expression ")" .`
fn operand(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::operand("operand"), fsys, |c| {
        c.operands(fsys, OPERAND_FIRST, [OPERAND_EXPECTED, OPERATOR_EXPECTED], |c| {
            let (opener, value) = (c.parser.span(), c.parser.integer());
            match c.parser.eat_any(OPERAND_FIRST - Sym::Ident) {
                Some(Sym::Integer) => c.load_integer(value),
                Some(ASK) => ask(c),
                Some(Sym::Minus) => {
                    operand(c, fsys);
                    c.emit(Order::Negate(Scalar::Integer));
                }
                Some(_) => {
                    expression(c, fsys | Sym::RightParen);
                    c.parser.expect_closer(Sym::RightParen, opener, RIGHT_PAREN_EXPECTED);
                }
                None if c.parser.next_is(Sym::LeftParen) => call(c, fsys),
                None => {
                    if let Some(variable) = c.take_name(Kind::Variable, UNDECLARED, WRONG_KIND) {
                        c.load(c.place(variable));
                    }
                }
            }
        });
    });
}

/// The machine reads only into a cell, so the number passes through a temporary.
fn ask(c: &mut Compiler<'_>) {
    let cell = c.temporary(Type::Integer);
    c.load_address(cell);
    c.emit(Order::Read(Scalar::Integer));
    c.load(cell);
}

/// `call = name "(" [ expression { "," expression } ] ")" .`
fn call(c: &mut Compiler<'_>, fsys: TokenSet) {
    let (name, function) = (c.parser.span(), c.take_name(Kind::Function, UNDECLARED, WRONG_KIND));
    if let Some(function) = function {
        c.begin_call(function);
    }
    let given = in_parentheses(c, |c| expression(c, fsys | Sym::Comma | Sym::RightParen));
    if let Some(function) = function {
        if given != c.scopes.parameters(function).len() {
            c.wrong_argument_count(function, name, &given.to_string(), ARGUMENT_COUNT);
        }
        c.end_call(function);
    }
}

/// `"(" [ item { "," item } ] ")"`. Gives the number of items.
pub fn in_parentheses(c: &mut Compiler<'_>, mut item: impl FnMut(&mut Compiler<'_>)) -> usize {
    let (opener, mut count) = (c.parser.span(), 0);
    c.parser.expect(Sym::LeftParen, LEFT_PAREN_EXPECTED);
    if !c.parser.at(Sym::RightParen) {
        c.separated_by_commas(|c| {
            item(c);
            count += 1;
        });
    }
    c.parser.expect_closer(Sym::RightParen, opener, RIGHT_PAREN_EXPECTED);
    count
}
