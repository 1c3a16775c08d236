//! The interpreter, which is the definition of the machine.

mod calls;
mod phrases;

use self::phrases::Phrases;
use super::Trap;
use super::arithmetic::{self, bits, real};
use super::library::{Library, Stack};
use super::machine::{Machine, Registers, Stop, mark};
use crate::code::{Function, Order, Program, Service};
use crate::scope::ArrayId;

/// Runs a machine for many steps at a time. It keeps what it has learnt about the program from one run to the next.
#[derive(Default)]
pub(crate) struct Interpreter {
    phrases: Phrases,
}

impl Interpreter {
    /// Executes so many orders, unless the program stops before.
    pub fn run(&mut self, machine: &mut Machine<'_>, steps: u64) -> Result<(), Stop> {
        let end = machine.steps + steps;
        if steps > phrases::WORTH_WHILE && machine.program.pcode.is_none() {
            self.phrases.run(machine, steps)?;
        }
        machine.run_until(end - machine.steps, |_| false)
    }
}

impl Machine<'_> {
    /// Executes one order.
    pub fn step(&mut self) -> Result<(), Stop> {
        self.run_until(1, |_| false)
    }

    /// Executes so many orders one by one, but pauses after an order if `pause` says so of the next one's address.
    #[inline(never)]
    pub fn run_until(&mut self, steps: u64, mut pause: impl FnMut(usize) -> bool) -> Result<(), Stop> {
        if let Some(code) = &self.program.pcode {
            return self.run_pcode(code, steps, pause);
        }
        let (mut cpu, library) = Processor::of(self);
        let (orders, mut left) = (&cpu.program.orders[..], steps);
        let mut done = Ok(());
        while left > 0 {
            left -= 1;
            done = cpu.step(orders, library);
            if done.is_err() || pause(cpu.pc) {
                break;
            }
        }
        let registers = cpu.registers();
        self.take_back(registers, steps - left, done)
    }

    fn take_back(&mut self, registers: Registers, steps: u64, done: Done) -> Result<(), Stop> {
        (self.registers, self.steps) = (registers, self.steps + steps);
        done.map_err(|Break(trap)| match trap {
            None => Stop::Finished,
            Some(trap) => Stop::Trapped { trap: *trap, address: registers.pc.saturating_sub(1) },
        })
    }
}

/// A trap, or else the end of the program. It is boxed to keep the result of each order small.
struct Break(Option<Box<Trap>>);

impl From<Trap> for Break {
    #[cold]
    fn from(trap: Trap) -> Break {
        Break(Some(Box::new(trap)))
    }
}

type Done<T = ()> = Result<T, Break>;

/// A copy of the machine's state in local variables, which the host can keep in its own registers.
struct Processor<'a> {
    program: &'a Program,
    store: &'a mut [i64],
    /// The first cell that the stack may not have.
    stack_end: usize,
    display: &'a mut [usize],
    pc: usize,
    top: usize,
    base: usize,
}

// Each method is inlined into the loop that runs the orders, or else `self` would have to live in memory.
impl<'a> Processor<'a> {
    #[inline(always)]
    fn of<'m>(machine: &'a mut Machine<'m>) -> (Processor<'a>, &'a mut Library<'m>) {
        let Machine {
            program, store, display, registers: Registers { pc, top, base }, areas, library, ..
        } = machine;
        // Knowing that the stack lies in the store, the optimiser checks a push only once.
        let stack_end = areas.stack_end.min(store.len());
        (Processor { program, store, stack_end, display, pc: *pc, top: *top, base: *base }, library)
    }

    #[inline(always)]
    fn registers(&self) -> Registers {
        Registers { pc: self.pc, top: self.top, base: self.base }
    }

    /// Fetches one order and executes it. [`Order`] says in words what each does.
    #[inline(always)]
    fn step(&mut self, orders: &[Order], library: &mut Library<'_>) -> Done {
        let order = orders.get(self.pc).ok_or_else(invalid)?;
        self.pc += 1;
        match *order {
            Order::LoadAddress { level, offset } => self.load_address(level, offset),
            Order::LoadValue { level, offset } => self.load_value(level, offset),
            Order::LoadIndirect { level, offset } => {
                self.push(self.get(self.get(self.address(level, offset)?)? as usize)?)
            }
            Order::Literal(_, value) => self.push(value),
            Order::LoadReal(index) => self.push(bits(self.program.real(index).ok_or_else(invalid)?)),
            Order::Dereference => self.dereference(),
            Order::Store => self.store(),
            Order::StoreDirect { level, offset } => {
                let value = self.pop()?;
                self.set(self.address(level, offset)?, value)
            }
            Order::Offset(cells) => self.offset(cells),
            Order::IndexCell(array) | Order::Index(array) => self.index(array),
            Order::CheckRange(range) => {
                let range = self.program.tables.ranges.get(range.0 as usize).ok_or_else(invalid)?;
                self.unary(|value| arithmetic::within(range, value))
            }
            Order::LoadBlock(cells) => self.load_block(cells),
            Order::CopyBlock(cells) => {
                let (source, target) = (self.pop()?, self.pop()?);
                copy(self.store, source as usize, target as usize, cells)
            }
            Order::Duplicate => self.push(self.peek(0)?),
            Order::Swap => {
                let (y, x) = (self.pop()?, self.pop()?);
                self.push(y).and_then(|()| self.push(x))
            }
            Order::Pop(cells) => self.drop(cells),
            Order::Service(service) => {
                self.top =
                    serve(library, service, Stack { store: self.store, top: self.top, end: self.stack_end })?;
                Ok(())
            }

            Order::Jump(target) => self.jump_if(true, target),
            Order::JumpIfFalse(target) => self.jump_if_false(target),
            Order::Switch(table) => {
                let value = self.pop()?;
                self.jump_if(true, search_case(self.program, table, value)?)
            }
            Order::CheckCase { low, high } => match self.peek(0)? {
                value if (low.into()..=high.into()).contains(&value) => Ok(()),
                value => Err(Trap::UndefinedCase(value).into()),
            },
            Order::JumpIndexed { low, length } => {
                self.pc += (self.pop()?.wrapping_sub(low.into()) as u64).min(length.into()) as usize;
                Ok(())
            }
            Order::NoCase(value) => Err(Trap::UndefinedCase(value).into()),
            Order::CaseEntry(_) | Order::CaseElse(_) | Order::Pcode(_) => Err(invalid()),
            Order::ForUp(exit) => self.start_for(exit, |first, last| first <= last),
            Order::ForDown(exit) => self.start_for(exit, |first, last| first >= last),
            Order::NextUp(body) => self.next_round(body, 1, |value, last| value < last),
            Order::NextDown(body) => self.next_round(body, -1, |value, last| value > last),

            Order::Mark(routine) => self.mark(routine),
            Order::Call(distance) => self.call(distance),
            Order::UpdateDisplay { callee, caller } => self.update_display(callee.into(), caller.into()),
            Order::ExitProcedure => self.exit(self.base.wrapping_sub(1)),
            Order::ExitFunction => self.exit(self.base + mark::RESULT),
            Order::LoadRoutine { routine, .. } => self.load_routine(routine),
            Order::OpenMark => self.open_mark(),
            Order::CallPassed(_) => self.call_passed(),
            Order::JumpOut { level, target } => self.jump_out(level, target),
            Order::Halt => Err(Break(None)),

            Order::Add => self.binary(arithmetic::add),
            Order::Subtract => self.binary(arithmetic::subtract),
            Order::Multiply => self.binary(arithmetic::multiply),
            Order::Divide => self.binary(arithmetic::divide),
            Order::Remainder => self.binary(arithmetic::remainder),
            Order::AddReal => self.compute_real(|x, y| x + y),
            Order::SubtractReal => self.compute_real(|x, y| x - y),
            Order::MultiplyReal => self.compute_real(|x, y| x * y),
            Order::DivideReal => {
                let conventions = self.program.conventions;
                self.binary(|x, y| arithmetic::divide_real(x, y, conventions))
            }
            Order::Negate(scalar) => self.unary(|x| arithmetic::negate(scalar, x)),
            Order::Float(depth) => self.set(self.top.wrapping_sub(depth), bits(self.peek(depth)? as f64)),
            Order::Complement => self.unary(|x| Ok(!x)),
            Order::Not => self.unary(|p| Ok((p == 0).into())),
            Order::And => self.test(|p, q| p != 0 && q != 0),
            Order::Or => self.test(|p, q| p != 0 || q != 0),
            Order::Equal => self.test(|x, y| x == y),
            Order::NotEqual => self.test(|x, y| x != y),
            Order::Less => self.test(|x, y| x < y),
            Order::LessEqual => self.test(|x, y| x <= y),
            Order::Greater => self.test(|x, y| x > y),
            Order::GreaterEqual => self.test(|x, y| x >= y),
            Order::EqualReal => self.test(|x, y| real(x) == real(y)),
            Order::NotEqualReal => self.test(|x, y| real(x) != real(y)),
            Order::LessReal => self.test(|x, y| real(x) < real(y)),
            Order::LessEqualReal => self.test(|x, y| real(x) <= real(y)),
            Order::GreaterReal => self.test(|x, y| real(x) > real(y)),
            Order::GreaterEqualReal => self.test(|x, y| real(x) >= real(y)),

            Order::Standard(Function::Eof | Function::Eoln) => {
                self.push(library.text.execute_io(*order, &[])?)
            }
            Order::Standard(function) => {
                let conventions = self.program.conventions;
                self.unary(|x| arithmetic::standard(function, x, conventions))
            }
            Order::Read(_) => {
                let (value, address) = (library.text.execute_io(*order, &[])?, self.pop()?);
                self.set(address as usize, value)
            }
            Order::ReadLine
            | Order::WriteLine
            | Order::Write(_)
            | Order::WriteField(_)
            | Order::WriteFixed
            | Order::WriteText(_)
            | Order::WriteTextField(_) => {
                let count = order.cells_written();
                self.drop(count)?;
                library.text.execute_io(
                    *order,
                    self.store.get(self.top + 1..=self.top + count).ok_or_else(invalid)?,
                )?;
                Ok(())
            }
        }
    }

    #[inline(always)]
    fn load_address(&mut self, level: u16, offset: usize) -> Done {
        self.push(self.address(level, offset)? as i64)
    }

    #[inline(always)]
    fn load_value(&mut self, level: u16, offset: usize) -> Done {
        self.push(self.get(self.address(level, offset)?)?)
    }

    #[inline(always)]
    fn dereference(&mut self) -> Done {
        self.set(self.top, self.get(self.peek(0)? as usize)?)
    }

    #[inline(always)]
    fn store(&mut self) -> Done {
        let (value, address) = (self.pop()?, self.pop()?);
        self.set(address as usize, value)
    }

    #[inline(always)]
    fn offset(&mut self, cells: usize) -> Done {
        self.unary(|address| Ok(address.wrapping_add(cells as i64)))
    }

    #[inline(always)]
    fn jump_if_false(&mut self, target: usize) -> Done {
        let condition = self.pop()?;
        self.jump_if(condition == 0, target)
    }

    #[inline(always)]
    fn index(&mut self, array: ArrayId) -> Done {
        let array = self.program.tables.arrays.get(array.0 as usize).ok_or_else(invalid)?;
        self.binary(|address, index| Ok(address.wrapping_add(arithmetic::element_offset(array, index)?)))
    }

    #[inline(always)]
    fn load_block(&mut self, cells: usize) -> Done {
        let source = self.pop()? as usize;
        self.require_room(cells)?;
        copy(self.store, source, self.top + 1, cells)?;
        self.top += cells;
        Ok(())
    }

    #[inline(always)]
    fn start_for(&mut self, exit: usize, has_rounds: fn(i64, i64) -> bool) -> Done {
        let (variable, first, last) = (self.peek(2)?, self.peek(1)?, self.peek(0)?);
        if has_rounds(first, last) {
            return self.set(variable as usize, first);
        }
        self.pc = exit;
        self.drop(3)
    }

    /// It tests before it steps, so a loop up to the largest integer cannot overflow.
    #[inline(always)]
    fn next_round(&mut self, body: usize, step: i64, has_more: fn(i64, i64) -> bool) -> Done {
        let (variable, last) = (self.peek(2)? as usize, self.peek(0)?);
        let value = self.get(variable)?;
        if !has_more(value, last) {
            return self.drop(3);
        }
        self.pc = body;
        self.set(variable, value + step)
    }

    #[inline(always)]
    fn jump_if(&mut self, condition: bool, target: usize) -> Done {
        if condition {
            self.pc = target;
        }
        Ok(())
    }

    #[inline(always)]
    fn unary(&mut self, operation: impl FnOnce(i64) -> Result<i64, Trap>) -> Done {
        let x = self.store.get_mut(self.top).ok_or_else(invalid)?;
        *x = operation(*x)?;
        Ok(())
    }

    #[inline(always)]
    fn binary(&mut self, operation: impl FnOnce(i64, i64) -> Result<i64, Trap>) -> Done {
        let y = self.pop()?;
        self.unary(|x| operation(x, y))
    }

    #[inline(always)]
    fn compute_real(&mut self, operation: impl FnOnce(f64, f64) -> f64) -> Done {
        let program = self.program;
        self.binary(|x, y| arithmetic::check_real(operation(real(x), real(y)), program.conventions))
    }

    #[inline(always)]
    fn test(&mut self, relation: impl FnOnce(i64, i64) -> bool) -> Done {
        self.binary(|x, y| Ok(relation(x, y).into()))
    }

    #[inline(always)]
    fn push(&mut self, value: i64) -> Done {
        self.top = self.top.wrapping_add(1);
        if self.top >= self.stack_end {
            return Err(Trap::StorageOverflow.into());
        }
        self.set(self.top, value)
    }

    #[inline(always)]
    fn pop(&mut self) -> Done<i64> {
        let value = self.peek(0)?;
        self.top = self.top.wrapping_sub(1);
        Ok(value)
    }

    #[inline(always)]
    fn drop(&mut self, cells: usize) -> Done {
        self.top = self.top.checked_sub(cells).filter(|&top| top < self.store.len()).ok_or_else(invalid)?;
        Ok(())
    }

    #[inline(always)]
    fn peek(&self, depth: usize) -> Done<i64> {
        self.get(self.top.wrapping_sub(depth))
    }

    #[inline(always)]
    fn require_room(&self, cells: usize) -> Done {
        if self.top.saturating_add(cells) < self.stack_end {
            Ok(())
        } else {
            Err(Trap::StorageOverflow.into())
        }
    }

    #[inline(always)]
    fn address(&self, level: u16, offset: usize) -> Done<usize> {
        Ok(self.display.get(usize::from(level)).ok_or_else(invalid)?.wrapping_add(offset))
    }

    #[inline(always)]
    fn get(&self, address: usize) -> Done<i64> {
        self.store.get(address).copied().ok_or_else(invalid)
    }

    #[inline(always)]
    fn set(&mut self, address: usize, value: i64) -> Done {
        *self.store.get_mut(address).ok_or_else(invalid)? = value;
        Ok(())
    }
}

/// Gives the new top. The library is kept out of the loop, which would else run short of registers.
#[inline(never)]
fn serve(library: &mut Library<'_>, service: Service, mut stack: Stack<'_>) -> Done<usize> {
    library.serve(service, &mut stack)?;
    Ok(stack.top)
}

fn search_case(program: &Program, table: usize, value: i64) -> Done<usize> {
    let mut rest = program.orders.get(table..).unwrap_or_default();
    loop {
        rest = match *rest {
            [Order::CaseEntry(label), Order::CaseEntry(target), ..] if label == value => {
                return Ok(target as usize);
            }
            [Order::CaseEntry(_), _, ref later @ ..] => later,
            [Order::CaseElse(target), ..] => return Ok(target),
            _ => return Err(Trap::UndefinedCase(value).into()),
        };
    }
}

fn copy(store: &mut [i64], source: usize, target: usize, cells: usize) -> Done {
    if source.max(target).saturating_add(cells) > store.len() {
        return Err(invalid());
    }
    store.copy_within(source..source + cells, target);
    Ok(())
}

#[cold]
fn invalid() -> Break {
    Trap::InvalidAddress.into()
}
