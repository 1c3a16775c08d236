//! The `case` statement.

use super::Compiler;
use super::constants::{constant, constant_first};
use super::expression::expression;
use super::extensions::hooks;
use super::problems::*;
use super::quirks::*;
use super::statement::statement;
use crate::kit::{Arms, Order, Rule, Sym, TokenSet, Type, Value};

/// `case-statement = "case" expression "of" [ arm ] { ";" [ arm ] } "end" .`
pub fn case_statement(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::new("case-statement"), fsys, |c| {
        let opener = c.parser.span();
        c.parser.bump();
        let selector = expression(c, fsys | Sym::Of | Sym::Comma | Sym::Colon);
        if !selector.ty.is_ordinal() && selector.ty != Type::Text {
            c.require(selector, &[], SELECTOR_TYPE);
        }
        let switch = c.here();
        let to_table = c.emit_forward(hooks::find_case_jump(c).unwrap_or(Order::Switch));
        c.parser.expect(Sym::Of, OF_EXPECTED);
        let mut arms = c.begin_arms(&to_table);
        arm(c, fsys, selector, &mut arms);
        while c.parser.eat(Sym::Semicolon) {
            arm(c, fsys, selector, &mut arms);
        }
        hooks::default_arm(c, fsys, &mut arms);
        c.end_case(arms, to_table, |c, arms| {
            if !hooks::emit_case_dispatch(c, arms, selector, switch) {
                c.search_table(arms);
            }
        });
        c.name_selector(switch, selector.ty);
        c.parser.expect_closer(Sym::End, opener, END_EXPECTED);
    });
}

/// `arm = constant { "," constant } ":" statement .`
fn arm(c: &mut Compiler<'_>, fsys: TokenSet, selector: Value, arms: &mut Arms) {
    if !c.parser.at(constant_first(c)) || hooks::at_default_arm(c) {
        return;
    }
    c.rule(Rule::new("arm"), fsys, |c| {
        c.separated_by_commas(|c| label(c, fsys, selector, arms));
        c.parser.expect(Sym::Colon, COLON_EXPECTED);
        statement(c, fsys | Sym::Semicolon | Sym::End | hooks::get_arm_follow(c));
        c.end_arm(arms);
    });
}

fn label(c: &mut Compiler<'_>, fsys: TokenSet, selector: Value, arms: &mut Arms) {
    let label = constant(c, fsys | Sym::Comma | Sym::Colon);
    let (label, last, span) = hooks::extend_case_label(c, fsys, label, selector);
    if label.ty != selector.ty {
        return c.mismatch(label.into(), selector, LABEL_TYPE);
    }
    let can_clash = label.ty != Type::Unknown || c.quirk(FaultyLabelsClash);
    c.case_label(arms, label.value..=last, span, can_clash.then_some(DUPLICATE));
}
