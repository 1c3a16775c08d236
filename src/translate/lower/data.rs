//! Lowers or rejects the kinds of variables and constants that the target does not support.

use super::Rewriter;
use super::hoist::Hoisting;
use crate::kit::ast::{Expression, Item, Operator, Role, StmtKind, Variable, VariableId};
use crate::scope::Scalar;
use crate::translate::RANGE_CHECK;

const ASCII: [i64; 2] = [0, 127];

pub fn reject_arrays(r: &mut Rewriter) {
    reject_variables(r, "arrays", |variable| !variable.dimensions.is_empty());
}

pub fn reject_var_parameters(r: &mut Rewriter) {
    reject_variables(r, "`var` parameters", |variable| variable.role == Role::Reference);
}

fn reject_variables(r: &mut Rewriter, feature: &str, matches: fn(&Variable) -> bool) {
    let origins =
        r.program.variables().filter(|variable| matches(variable)).filter_map(|variable| variable.origin);
    if let Some(first) = origins.min_by_key(|origin| origin.line) {
        r.origin = first;
        r.reject(feature);
    }
}

/// A subrange can be removed only if no value is ever checked against it.
pub fn erase_subranges(r: &mut Rewriter) {
    r.reject_expressions(RANGE_CHECK, |node| matches!(node.operator(), Some(Operator::RangeCheck(_))));
    r.rewrite_statements(|r, statement| {
        if let StmtKind::For([counter, first, last], counts_up, _) = &statement.kind
            && let Some([low, high]) = counter.variable().and_then(|counter| r.program[counter].range)
            && let [least, greatest] = if *counts_up { [first, last] } else { [last, first] }
            && (least.bounds().low < low || greatest.bounds().high > high)
        {
            r.reject(RANGE_CHECK);
        }
    });
    r.program.variables.iter_mut().for_each(|variable| variable.range = None);
}

/// For a target whose characters are the integers 0 to 127, and which cannot read whitespace.
pub fn restrict_to_ascii(r: &mut Rewriter) {
    r.reject_expressions("characters that may be beyond ASCII, as `chr`, `succ` and `pred` give", |node| {
        node.ty == Scalar::Char && (node.operator().is_some() || node.constant().is_some()) && !is_ascii(node)
    });
    r.rewrite_statements(|r, statement| match &statement.kind {
        StmtKind::Read(targets) if targets.iter().any(|target| target.ty == Scalar::Char) => {
            r.reject("reading characters, including whitespace")
        }
        StmtKind::Write(items, _) if items.iter().filter_map(Item::value).any(is_control) => {
            r.reject("writing control characters")
        }
        _ => {}
    });
    // Only a variable's declared type can make an integer print as a character.
    r.hoist_all(Hoisting {
        matches: |_, node| matches!(node.operator(), Some(Operator::Chr | Operator::Succ | Operator::Pred)),
        assign: |r, target, mut value| {
            let code = match value.operator() {
                Some(Operator::Chr) => value.operands.remove(0),
                _ => Expression::integer(value.bounds().low),
            };
            r.assign(target, code)
        },
        name: "letter",
    });
}

fn is_ascii(character: &Expression) -> bool {
    let bounds = character.bounds();
    let is_constant = bounds.single_value().is_some() && !bounds.is_impure;
    bounds.is_within(ASCII) && (is_constant || character.operator() == Some(Operator::Chr))
}

fn is_control(value: &Expression) -> bool {
    value.ty == Scalar::Char && value.constant().is_some_and(|code| !(0x20..0x7f).contains(&code))
}

/// The variables keep the constants' names, and are initialised at the start of the routine's body.
pub fn lower_constants(r: &mut Rewriter) {
    r.rewrite_bodies(|r, body| {
        let constants = std::mem::take(&mut r.program[r.routine].constants);
        let definition = |&constant: &VariableId| {
            let origin = r.program[constant].origin.unwrap_or(r.origin);
            StmtKind::Assign(r.program.refer_to(constant), r.program[constant].definition()).at(origin)
        };
        let definitions: Vec<_> = constants.iter().map(definition).collect();
        *body = r.sequence(definitions.into_iter().chain([std::mem::take(body)]));
        r.program[r.routine].variables.splice(..0, constants);
    });
}
