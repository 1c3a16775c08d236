//! `for-statement = "for" name ":=" expression "step" expression "until" expression "do" statement .`
//!
//! Algol's loop. The step and the limit are evaluated once, into two temporaries. The step's sign is known only at run
//! time, so the test chooses between `<=` and `>=` on each iteration.

use super::*;

pub const FOR_STEP: &Extension =
    &Extension::feature("for-step", "`for` with `step` and `until`").words(&["for", "step", "until"]);

/// The loop from `step` on. The address of the `counter` and its first value are on the stack.
pub fn step_loop(c: &mut Compiler<'_>, fsys: TokenSet, counter: Place) {
    c.uses(FOR_STEP);
    c.parser.bump();
    let step = expression_into_temporary(c, fsys | Sym::Until | Sym::To | Sym::Do);
    c.parser.expect_or(Sym::Until, Sym::To, UNTIL_EXPECTED);
    let limit = expression_into_temporary(c, fsys | Sym::Do);
    c.store(counter.ty);

    let start = c.here();
    emit_limit_test(c, counter, step, limit);
    let exit = c.emit_forward(Order::JumpIfFalse);
    c.parser.expect(Sym::Do, DO_EXPECTED);
    let breaks = c.loop_body(|c| statement(c, fsys));
    c.load_address(counter);
    c.load(counter);
    c.load(step);
    c.emit(Order::Add);
    c.store(counter.ty);
    c.emit(Order::Jump(start));
    c.backpatch(exit);
    breaks.land(c);
    c.scopes.release(step.offset);
}

fn expression_into_temporary(c: &mut Compiler<'_>, fsys: TokenSet) -> Place {
    expression(c, fsys);
    let cell = c.temporary(Type::Integer);
    c.emit(Order::StoreDirect { level: cell.level, offset: cell.offset });
    cell
}

fn emit_limit_test(c: &mut Compiler<'_>, counter: Place, step: Place, limit: Place) {
    c.load(counter);
    c.load(limit);
    c.load(step);
    c.load_integer(0);
    c.emit(Order::GreaterEqual);
    let counts_down = c.emit_forward(Order::JumpIfFalse);
    c.emit(Order::LessEqual);
    let done = c.emit_forward(Order::Jump);
    c.backpatch(counts_down);
    c.emit(Order::GreaterEqual);
    c.backpatch(done);
}
