//! Labels and `goto`.
//!
//! ```ebnf
//! label-part = "label" label { "," label } ";" .
//! statement  = [ label ":" ] ( ... | "goto" label ) .
//! label      = integer | name .
//! ```
//!
//! A jump may come before its label, so all are patched when the label's block ends. One out of Wirth's `for` must drop
//! the cells that this keeps on the stack. One out of a routine is `GTO`, which finds the label's frame in the display.

use std::collections::HashMap;

use crate::dialects::pascal_s::Compiler;
use crate::dialects::pascal_s::problems::*;
use crate::dialects::pascal_s::sets::*;
use crate::kit::{AssignedResults, Extension, Name, Order, Rule, Span, Sym, TokenSet};

pub const GOTO: &Extension =
    &Extension::feature("goto", "labels and `goto`, also out of a routine").words(&["label", "goto"]);

/// The labels of one block, and the jumps to them.
#[derive(Default)]
pub struct Labels {
    declared: HashMap<Label, Option<Target>>,
    gotos: Vec<Goto>,
    /// For each label, the function results that are assigned at every `goto` so far.
    assigned_results: HashMap<Label, AssignedResults>,
    /// The bodies of the `for` and `with` statements. A jump into one would find its cells unset.
    shelters: Vec<Span>,
    innermost_shelter: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Label {
    Number(i64),
    Name(Name),
}

#[derive(Clone, Copy)]
struct Target {
    address: usize,
    span: Span,
    shelter: Option<usize>,
    cells_kept: usize,
}

struct Goto {
    label: Label,
    span: Span,
    /// The address of the jump. If loops keep cells there, a `POP` stands before it.
    address: usize,
    cells_kept: usize,
    leaves_routine: bool,
}

pub fn at_label_part(c: &Compiler<'_>) -> bool {
    c.parser.at(Sym::Label) && c.parser.next_is(Sym::Integer | Sym::Ident)
}

/// `label-part = "label" label { "," label } ";" .`
pub fn label_part(c: &mut Compiler<'_>) {
    c.rule(Rule::new("label-part"), NOTHING, |c| {
        c.uses(GOTO);
        c.parser.bump();
        c.separated_by_commas(|c| {
            let Some(label) = current_label(c) else {
                c.parser.error(CONSTANT_EXPECTED);
                return;
            };
            if own(c).declared.insert(label, None).is_some() {
                c.parser.error(DUPLICATE).saying("this label is declared twice");
            }
            c.parser.bump();
        });
        c.parser.expect(Sym::Semicolon, SEMICOLON_EXPECTED);
    });
}

/// `[ label ":" ]` before a statement.
pub fn statement_label(c: &mut Compiler<'_>) {
    let may_be = c.parser.next_is(Sym::Colon) && c.parser.mentions(Sym::Label) | c.parser.mentions(Sym::Goto);
    let Some(label) = may_be.then(|| current_label(c)).flatten() else { return };
    let target = Target {
        address: c.here(),
        span: c.parser.span(),
        shelter: own(c).innermost_shelter,
        cells_kept: c.cells_kept_by_loops(),
    };
    let is_known_name = c.scopes.find(c.parser.name()).is_some();
    match own(c).declared.get_mut(&label) {
        Some(place @ None) => *place = Some(target),
        Some(&mut Some(first)) => {
            c.parser
                .error(BAD_LABEL)
                .saying("this label is used twice")
                .related(first.span, "first used here");
        }
        None if is_known_name => return,
        None => {
            c.parser.error(BAD_LABEL).saying("this label is not declared in this block");
            own(c).declared.insert(label, Some(target));
        }
    }
    // Without an earlier `goto`, only later ones can arrive here, and nothing is known about those.
    let is_unreachable = matches!(c.orders().last(), Some(Order::Jump(_)));
    let incoming =
        own(c).assigned_results.get(&label).copied().or(is_unreachable.then(AssignedResults::default));
    incoming.into_iter().for_each(|incoming| c.merge_assigned_results(incoming));
    c.parser.bump();
    c.parser.bump();
}

/// `goto-statement = "goto" label .`
pub fn goto_statement(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::new("goto-statement"), fsys, |c| {
        c.uses(GOTO);
        c.parser.bump();
        let (Some(label), span) = (current_label(c), c.parser.span()) else { return };
        c.parser.bump();
        let blocks = &c.state.extensions.labels;
        let owner = blocks
            .iter()
            .rposition(|labels| labels.declared.contains_key(&label))
            .unwrap_or(blocks.len() - 1);
        let leaves_routine = owner < blocks.len() - 1;
        let cells_kept = if leaves_routine { 0 } else { c.cells_kept_by_loops() };
        if cells_kept > 0 {
            c.emit(Order::Pop(0));
        }
        let goto = Goto { label, span, address: c.here(), cells_kept, leaves_routine };
        let assigned_results = c.get_assigned_results();
        c.emit(Order::Jump(0));
        let labels = &mut c.state.extensions.labels[owner];
        labels.gotos.push(goto);
        // An inner routine is compiled without knowledge of what its callers have assigned.
        if !leaves_routine {
            let at_label = labels.assigned_results.entry(label).or_insert(assigned_results);
            *at_label = at_label.merge(assigned_results);
        }
    });
}

/// Compiles a statement that no `goto` may lead into.
pub fn sheltered(c: &mut Compiler<'_>, statement: impl FnOnce(&mut Compiler<'_>)) {
    let (first, index) = (c.parser.span(), own(c).shelters.len());
    let outer = own(c).innermost_shelter.replace(index);
    own(c).shelters.push(first);
    statement(c);
    own(c).shelters[index] = c.parser.span_from(first);
    own(c).innermost_shelter = outer;
}

pub fn open_block(c: &mut Compiler<'_>) {
    c.state.extensions.labels.push(Labels::default());
}

/// Sends each `goto` for the block's labels to its target.
pub fn close_block(c: &mut Compiler<'_>) {
    let Labels { declared, gotos, shelters, .. } = c.state.extensions.labels.pop().unwrap_or_default();
    for goto in gotos {
        let message = match declared.get(&goto.label) {
            Some(&Some(target)) => {
                let shelter = target.shelter.map(|index| shelters[index]);
                if shelter.is_some_and(|shelter| !(shelter.start..shelter.end).contains(&goto.span.start)) {
                    c.parser.error(JUMP_INSIDE).at(goto.span).related(target.span, "the label is here");
                }
                patch(c, &goto, target);
                continue;
            }
            Some(None) => "no statement has this label",
            None => "this label is not declared",
        };
        c.parser.error(BAD_LABEL).at(goto.span).saying(message);
    }
}

fn patch(c: &mut Compiler<'_>, goto: &Goto, Target { address: target, cells_kept, .. }: Target) {
    let level = c.scopes.level();
    c.replace(
        goto.address,
        if goto.leaves_routine { Order::JumpOut { level, target } } else { Order::Jump(target) },
    );
    if goto.cells_kept > 0 {
        c.replace(goto.address - 1, Order::Pop(goto.cells_kept.saturating_sub(cells_kept)));
    }
}

fn current_label(c: &Compiler<'_>) -> Option<Label> {
    let name = c.parser.at(Sym::Ident).then(|| Label::Name(c.parser.name()));
    name.or(c.parser.at(Sym::Integer).then(|| Label::Number(c.parser.integer())))
}

fn own<'c>(c: &'c mut Compiler<'_>) -> &'c mut Labels {
    c.state.extensions.labels.last_mut().expect("labels and statements stand in a block")
}
