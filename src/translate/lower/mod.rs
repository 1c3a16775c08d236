//! Lowers an AST to the features that the target supports. Each pass preserves output, variables and traps.
//!
//! A pass may introduce what a later one removes, such as the flag that replaces `break`, so their order matters.

mod arithmetic;
mod booleans;
mod branches;
mod data;
mod effects;
mod exits;
mod hoist;
mod initialization;
mod io;
mod logic;
mod loops;
mod routines;

use std::rc::Rc;

use self::effects::Effects;
use super::Findings;
use crate::code::Conventions;
use crate::compile::Compilation;
use crate::kit::ast::{Ast, Expression, Feature, Origin, RoutineId, Statement, StmtKind, Support, Writer};
use crate::kit::{Dialect, Options};
use crate::scope::Scalar;

#[derive(Clone)]
struct Rewriter {
    program: Ast,
    findings: Findings,
    writer: &'static dyn Writer,
    options: Options,
    /// The I/O conventions of the source and of the target.
    conventions: [Conventions; 2],
    /// Whether the current pass has added a temporary, duplicated code or lost information. An extension avoids that.
    is_costly: bool,
    /// The direct effects of each routine, as of the start of the current pass.
    effects: Rc<[Effects]>,
    /// The routine and the statement that are being rewritten.
    routine: RoutineId,
    origin: Origin,
}

type Pass = fn(&mut Rewriter);

pub fn lower_program(
    (program, findings): (Ast, Findings),
    original: &Compilation,
    target: &dyn Dialect,
    writer: &'static dyn Writer,
) -> (Ast, Findings) {
    let (options, (is_costly, effects, routine, origin)) = (original.options.clone(), Default::default());
    let conventions = [original.generated.conventions, target.conventions(options.profile)];
    let mut r =
        Rewriter { program, findings, writer, options, conventions, is_costly, effects, routine, origin };

    // This is first, since `continue` would skip what later passes append to a loop body.
    r.run_pass(exits::lower_continues_and_halts);
    r.eliminate(Feature::Arrays, data::reject_arrays);
    r.eliminate(Feature::VarParameters, data::reject_var_parameters);
    r.eliminate(Feature::EndOfInput, io::reject_input_tests);
    r.eliminate(Feature::Subranges, data::erase_subranges);
    r.run_pass(io::lower_line_skips);
    r.eliminate(Feature::FieldWidths, io::lower_field_widths);
    r.eliminate(Feature::ByteChars, data::restrict_to_ascii);

    r.eliminate(Feature::Return, exits::lower_returns);
    r.eliminate(Feature::Break, exits::lower_breaks);
    r.run_pass(routines::detach_results);
    r.eliminate(Feature::DiscardedResults, routines::lower_discarded_results);
    r.eliminate(Feature::For, loops::lower_all_fors);
    r.eliminate(Feature::UnrestrictedFor, loops::lower_unrestricted_fors);
    r.eliminate(Feature::Repeat, loops::lower_repeats);

    r.run_pass(arithmetic::convert_parity_tests);
    r.eliminate(Feature::AbsAndSqr, arithmetic::lower_abs_and_sqr);
    r.eliminate(Feature::Remainder, arithmetic::lower_remainders);
    r.run_pass(arithmetic::combine_remainders);
    r.eliminate(Feature::Negation, arithmetic::lower_negations);
    r.run_pass(logic::preserve_evaluation);
    r.eliminate(Feature::Logic, logic::lower_logic);
    r.eliminate(Feature::Booleans, booleans::lower_booleans);
    r.eliminate(Feature::Else, branches::lower_else);
    r.eliminate(Feature::TrappingConstants, arithmetic::prevent_constant_traps);

    r.run_pass(io::merge_writes);
    r.run_pass(io::lower_separators);
    r.eliminate(Feature::FreeFormOutput, io::restrict_to_lines);
    r.eliminate(Feature::Strings, io::lower_strings);
    r.eliminate(Feature::IoLists, io::lower_io_lists);

    r.eliminate(Feature::ZeroedLocals, initialization::initialize_locals);
    r.eliminate(Feature::Nesting, routines::lift_routines);
    r.eliminate(Feature::Forward, routines::sort_topologically);
    routines::mark_forward_declarations(&mut r.program);
    r.eliminate(Feature::Constants, data::lower_constants);
    (r.program, r.findings)
}

impl Rewriter {
    /// Runs the `pass` that removes `feature`, unless that is native, or an enabled extension and costly to remove.
    ///
    /// An extension that `--with` names is used wherever it applies.
    fn eliminate(&mut self, feature: Feature, pass: Pass) {
        match self.writer.support(feature, &self.options) {
            Support::Native => {}
            Support::Extension(extension) if self.options.has(extension) => {
                if self.options.is_requested(extension.name) {
                    return;
                }
                let mut trial = Rewriter { is_costly: false, ..self.clone() };
                trial.run_pass(pass);
                if !trial.is_costly {
                    *self = trial;
                }
            }
            _ => self.run_pass(pass),
        }
    }

    fn run_pass(&mut self, pass: Pass) {
        let bodies = self.program.routines.iter().map(|routine| &routine.body);
        self.effects = bodies.map(|body| Effects::find_direct(&self.program, body)).collect();
        pass(self);
    }

    /// Whether the target's base language has `feature`.
    fn supports(&self, feature: Feature) -> bool {
        matches!(self.writer.support(feature, &self.options), Support::Native)
    }

    fn rewrite_bodies(&mut self, mut rewrite: impl FnMut(&mut Rewriter, &mut Statement)) {
        for routine in self.program.routine_ids() {
            let mut body = std::mem::take(&mut self.program[routine].body);
            (self.routine, self.origin) = (routine, body.origin);
            rewrite(self, &mut body);
            self.program[routine].body = body;
        }
    }

    /// Visits statements in postorder.
    fn rewrite_statements(&mut self, mut rewrite: impl FnMut(&mut Rewriter, &mut Statement)) {
        self.rewrite_bodies(|r, body| r.rewrite_within(body, &mut rewrite));
    }

    fn rewrite_within(&mut self, root: &mut Statement, rewrite: &mut impl FnMut(&mut Self, &mut Statement)) {
        root.walk_mut(&mut |statement| {
            self.origin = statement.origin;
            rewrite(self, statement);
        });
    }

    /// Visits expression nodes in postorder.
    fn rewrite_expressions(&mut self, mut rewrite: impl FnMut(&mut Rewriter, &mut Expression)) {
        self.rewrite_statements(|r, statement| {
            for root in statement.expressions_mut() {
                root.walk_mut(&mut |node| rewrite(r, node));
            }
        });
    }

    fn reject(&mut self, feature: &str) {
        self.is_costly = true;
        self.findings.reject(feature, self.origin.line);
    }

    /// Reports `feature` if any expression node satisfies `predicate`.
    fn reject_expressions(&mut self, feature: &str, predicate: fn(&Expression) -> bool) {
        self.rewrite_expressions(|r, node| {
            if predicate(node) {
                r.reject(feature)
            }
        });
    }

    fn add_note(&mut self, note: &str) {
        self.is_costly = true;
        self.findings.add_note(note);
    }

    fn declare_temp(&mut self, name: &str, ty: Scalar) -> Expression {
        self.is_costly = true;
        self.program.declare_temp(name, ty, self.routine)
    }

    /// Replaces `value` with a new temporary, and returns the assignment to that temporary.
    fn spill(&mut self, name: &str, value: &mut Expression) -> Statement {
        let variable = self.declare_temp(name, value.ty);
        self.assign(&variable, std::mem::replace(value, variable.clone()))
    }

    fn assign(&self, target: &Expression, value: Expression) -> Statement {
        StmtKind::Assign(target.clone(), value).at(self.origin)
    }

    fn if_then(&self, condition: Expression, statement: Statement) -> Statement {
        self.if_else(condition, statement, Statement::default())
    }

    fn if_else(&self, condition: Expression, on_true: Statement, on_false: Statement) -> Statement {
        StmtKind::new_if(condition, on_true, on_false).at(self.origin)
    }

    fn while_loop(&self, condition: Expression, body: Statement) -> Statement {
        StmtKind::While(condition, body.into()).at(self.origin)
    }

    fn sequence(&self, statements: impl IntoIterator<Item = Statement>) -> Statement {
        Statement::sequence(statements.into_iter().collect(), self.origin)
    }
}
