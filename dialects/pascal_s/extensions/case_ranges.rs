//! `label = constant [ ".." constant ] .`
//!
//! A range may have more values than any table could hold. So the ranges are tried first, by two comparisons each,
//! and only what none of them has goes on to the table of single labels.

use super::{p4_scheme, subranges};
use crate::dialects::pascal_s::Compiler;
use crate::dialects::pascal_s::constants::{Constant, constant};
use crate::kit::{Arms, Extension, Order, Span, Sym, TokenSet};

pub const CASE_RANGES: &Extension =
    &Extension::feature("case-ranges", "ranges as `case` labels, as in `'a'..'z':`");

/// `[ ".." constant ]`, after the `first` value of a label. Gives its last value, and its whole text.
pub fn last_value(c: &mut Compiler<'_>, fsys: TokenSet, first: Constant) -> (i64, Span) {
    // To Wirth's scanner `..` and `:` are one symbol.
    if !c.is_modern() || c.parser.written_ahead(0) != ".." {
        return (first.value, first.span);
    }
    c.uses(CASE_RANGES);
    c.parser.bump();
    let last = constant(c, fsys | Sym::Comma | Sym::Colon);
    (if subranges::is_range(c, first, last) { last.value } else { first.value }, first.span.to(last.span))
}

/// Goes before the table, and has the order at `switch` come here instead.
pub fn comparisons(c: &mut Compiler<'_>, arms: &Arms, switch: usize) {
    if arms.ranges.is_empty() {
        return;
    }
    c.replace(switch, Order::Jump(c.here()));
    for (range, arm) in &arms.ranges {
        let misses = [(*range.start(), Order::GreaterEqual), (*range.end(), Order::LessEqual)].map(
            |(bound, holds)| {
                c.emit(Order::Duplicate);
                c.load_integer(bound);
                c.emit(holds);
                c.emit_forward(Order::JumpIfFalse)
            },
        );
        c.emit(Order::Pop(1));
        c.emit(Order::Jump(*arm));
        misses.into_iter().for_each(|miss| c.backpatch(miss));
    }
    if !p4_scheme::is_chosen(c) {
        c.emit(Order::Switch(c.here() + 1));
    }
}
