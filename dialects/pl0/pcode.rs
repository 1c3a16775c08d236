//! The textbook's p-code. The rules emit instructions for the common machine, and each is translated here at once.
//!
//! The two machines differ in three ways. P-code stores into a variable that the instruction names, where the common
//! machine pops an address. It has no instructions for `for` and `case`. And it has no parameters, so the caller pushes
//! a cell for the result and then the arguments, which the routine accesses below its own frame.

use std::collections::HashMap;

use super::Compiler;
use crate::kit::{EntryId, Function, Kind, Order, Scalar};

/// A p-code frame starts with three cells, and one of the common machine with five.
const MARK_CELLS: usize = 3;
const COMMON_MARK_CELLS: usize = 5;

/// The operations of `opr`. The textbook leaves 7 free, and `%` takes it.
#[derive(Clone, Copy)]
enum Opr {
    Return = 0,
    Negate = 1,
    Add = 2,
    Subtract = 3,
    Multiply = 4,
    Divide = 5,
    Odd = 6,
    Remainder = 7,
    Equal = 8,
    NotEqual = 9,
    Less = 10,
    GreaterEqual = 11,
    Greater = 12,
    LessEqual = 13,
    Write = 14,
    WriteLine = 15,
    Read = 16,
}

/// A cell of the common machine, by level and offset.
type Cell = (u16, usize);

#[derive(Default)]
pub struct State {
    /// The entry point of each routine, and the calls to patch for one that is only declared `forward`.
    entries: HashMap<EntryId, usize>,
    unresolved_calls: HashMap<EntryId, Vec<usize>>,
    /// For each open block, how many parameters it has.
    parameters: Vec<usize>,
    body: Option<Body>,
}

#[derive(Default)]
struct Body {
    /// The common machine's first temporary, and the cells of the p-code frame.
    first_temporary: usize,
    frame: usize,
    /// What the common machine keeps on its stack and p-code does not: the store targets and the callees.
    targets: Vec<Cell>,
    callees: Vec<EntryId>,
    /// For each open `for` loop, the cell of its last bound.
    bounds: Vec<i64>,
    case_label: Option<i64>,
    returns: Vec<usize>,
}

/// A block opens with a jump over its procedures. Calls from those go through that jump.
pub fn open_block(c: &mut Compiler<'_>) -> usize {
    let (jump_to_body, routine) = (c.emit_textbook("jmp", 0, 0), c.scopes.routine());
    c.state.pcode.entries.insert(routine, jump_to_body);
    c.state.pcode.parameters.push(c.scopes.parameters(routine).len());
    for call in c.state.pcode.unresolved_calls.remove(&routine).unwrap_or_default() {
        c.textbook()[call].operand = jump_to_body as i64;
    }
    jump_to_body
}

/// Compiles a block's statement between its entry and its return.
pub fn emit_body(c: &mut Compiler<'_>, jump_to_body: usize, statement: impl FnOnce(&mut Compiler<'_>)) {
    let entry = c.emit_textbook("int", 0, 0);
    c.textbook()[jump_to_body].operand = entry as i64;
    c.state.pcode.entries.insert(c.scopes.routine(), entry);
    c.state.pcode.body = Some(Body { first_temporary: c.scopes.reserve(0), ..Body::default() });
    reserve_cells(c, 0);
    statement(c);
    let Body { frame, returns, .. } = c.state.pcode.body.take().unwrap_or_default();
    c.textbook()[entry].operand = frame as i64;
    for jump in returns {
        c.textbook()[jump].operand = c.textbook().len() as i64;
    }
    opr(c, Opr::Return);
    c.state.pcode.parameters.pop();
}

/// Emits the p-code for one instruction. Those of the extensions that p-code cannot express have none.
pub fn mirror(c: &mut Compiler<'_>, order: Order) {
    let Some(body) = &mut c.state.pcode.body else { return };
    match order {
        Order::Literal(Scalar::Integer, value) => literal(c, value),
        Order::Literal(Scalar::Boolean, value) => c.emit_textbook_truth("lit", value != 0),
        Order::LoadValue { level, offset } => access(c, "lod", (level, offset)),
        Order::StoreDirect { level, offset } => access(c, "sto", (level, offset)),
        Order::LoadAddress { level, offset } => body.targets.push((level, offset)),
        Order::Dereference if let Some(&target) = body.targets.last() => access(c, "lod", target),
        Order::Store if let Some(target) = body.targets.pop() => access(c, "sto", target),
        Order::Read(_) if let Some(target) = body.targets.pop() => {
            opr(c, Opr::Read);
            access(c, "sto", target);
        }
        Order::Not => {
            c.emit_textbook_truth("lit", false);
            opr(c, Opr::Equal);
        }
        Order::Jump(target) | Order::CaseElse(target) => c.emit_textbook_jump("jmp", target),
        Order::JumpIfFalse(target) => c.emit_textbook_jump("jpc", target),

        Order::Mark(routine) => {
            body.callees.push(routine);
            if c.scopes[routine].kind == Kind::Function {
                literal(c, 0);
            }
        }
        Order::Call(_) if let Some(routine) = body.callees.pop() => call(c, routine),
        // A `break` drops three cells, but here a loop's bounds are not on the stack.
        Order::Pop(1) => _ = c.emit_textbook("int", 0, -1),
        Order::ExitProcedure | Order::ExitFunction => {
            let jump = c.emit_textbook("jmp", 0, 0);
            get_body(c).returns.push(jump);
        }

        Order::ForUp(exit) => emit_for_entry(c, Opr::LessEqual, exit),
        Order::ForDown(exit) => emit_for_entry(c, Opr::GreaterEqual, exit),
        Order::NextUp(start) => emit_for_step(c, Opr::Less, Opr::Add, start),
        Order::NextDown(start) => emit_for_step(c, Opr::Greater, Opr::Subtract, start),
        Order::Switch(table) => {
            let selector = reserve_cells(c, 1);
            c.emit_textbook("sto", 0, selector);
            c.emit_textbook_jump("jmp", table);
        }
        Order::CaseEntry(address) if let Some(label) = body.case_label.take() => {
            case_entry(c, label, address)
        }
        Order::CaseEntry(label) => body.case_label = Some(label),
        _ if let Some(operation) = operation(order) => opr(c, operation),
        _ => {}
    }
}

/// P-code's machine writes the space between two numbers itself, so that instruction has no operation.
fn operation(order: Order) -> Option<Opr> {
    Some(match order {
        Order::Negate(_) => Opr::Negate,
        Order::Add => Opr::Add,
        Order::Subtract => Opr::Subtract,
        Order::Multiply => Opr::Multiply,
        Order::Divide => Opr::Divide,
        Order::Remainder => Opr::Remainder,
        Order::Standard(Function::Odd) => Opr::Odd,
        Order::Equal => Opr::Equal,
        Order::NotEqual => Opr::NotEqual,
        Order::Less => Opr::Less,
        Order::LessEqual => Opr::LessEqual,
        Order::Greater => Opr::Greater,
        Order::GreaterEqual => Opr::GreaterEqual,
        Order::Write(Scalar::Integer) => Opr::Write,
        Order::WriteLine => Opr::WriteLine,
        _ => return None,
    })
}

fn call(c: &mut Compiler<'_>, routine: EntryId) {
    let entry = c.state.pcode.entries.get(&routine).copied();
    let call = c.emit_textbook("cal", c.scopes.level() - c.scopes[routine].level, entry.unwrap_or(0) as i64);
    if entry.is_none() {
        c.state.pcode.unresolved_calls.entry(routine).or_default().push(call);
    }
    let arguments = c.scopes.parameters(routine).len() as i64;
    if arguments > 0 {
        c.emit_textbook("int", 0, -arguments);
    }
}

/// The bounds go from the stack into two cells of the frame.
fn emit_for_entry(c: &mut Compiler<'_>, entry_test: Opr, exit: usize) {
    let first = reserve_cells(c, 2);
    let last = first + 1;
    for (mnemonic, cell) in [("sto", last), ("sto", first), ("lod", first), ("lod", last)] {
        c.emit_textbook(mnemonic, 0, cell);
    }
    opr(c, entry_test);
    c.emit_textbook_jump("jpc", exit);
    c.emit_textbook("lod", 0, first);
    let variable = get_body(c).targets.last().copied().unwrap_or_default();
    access(c, "sto", variable);
    get_body(c).bounds.push(last);
}

/// It jumps to the store just before the `start` of the loop's body, with the next value on the stack.
fn emit_for_step(c: &mut Compiler<'_>, repeat_test: Opr, step: Opr, start: usize) {
    let (variable, last) = (get_body(c).targets.pop().unwrap_or_default(), get_body(c).bounds.pop());
    access(c, "lod", variable);
    c.emit_textbook("lod", 0, last.unwrap_or(0));
    opr(c, repeat_test);
    let if_done = c.emit_textbook("jpc", 0, 0);
    access(c, "lod", variable);
    literal(c, 1);
    opr(c, step);
    let end = c.emit_textbook("jmp", 0, c.textbook_address(start) as i64 - 1) + 1;
    c.textbook()[if_done].operand = end as i64;
}

/// The table of a `case` becomes a chain of comparisons.
fn case_entry(c: &mut Compiler<'_>, label: i64, arm: i64) {
    let selector = reserve_cells(c, 1);
    c.emit_textbook("lod", 0, selector);
    literal(c, label);
    opr(c, Opr::NotEqual);
    c.emit_textbook_jump("jpc", arm as usize);
}

/// Reserves `count` cells in the frame above all that are in use, and returns the offset of the first.
fn reserve_cells(c: &mut Compiler<'_>, count: usize) -> i64 {
    let free = (c.scopes.level(), c.scopes.reserve(0));
    let first = get_offset(c, free);
    get_body(c).frame = get_body(c).frame.max(first as usize + count);
    first
}

/// P-code finds a frame by the number of static links to follow.
fn access(c: &mut Compiler<'_>, mnemonic: &'static str, cell @ (level, _): Cell) {
    let offset = get_offset(c, cell);
    reserve_cells(c, 0);
    c.emit_textbook(mnemonic, c.scopes.level().saturating_sub(level), offset);
}

fn get_offset(c: &mut Compiler<'_>, (level, offset): Cell) -> i64 {
    let parameters = c.state.pcode.parameters.get(usize::from(level).wrapping_sub(1)).copied().unwrap_or(0);
    let first_variable = COMMON_MARK_CELLS + parameters;
    let is_temporary = level == c.scopes.level() && offset >= get_body(c).first_temporary;
    let bounds_below = if is_temporary { 2 * get_body(c).bounds.len() } else { 0 };
    match offset {
        0 if level > 1 => -1 - parameters as i64,
        COMMON_MARK_CELLS.. if offset < first_variable => offset as i64 - first_variable as i64,
        _ => (offset.saturating_sub(first_variable) + MARK_CELLS + bounds_below) as i64,
    }
}

fn get_body<'c>(c: &'c mut Compiler<'_>) -> &'c mut Body {
    c.state.pcode.body.get_or_insert_default()
}

fn literal(c: &mut Compiler<'_>, value: i64) {
    c.emit_textbook("lit", 0, value);
}

fn opr(c: &mut Compiler<'_>, operation: Opr) {
    c.emit_textbook("opr", 0, operation as i64);
}
