//! Phrases: common sequences of orders, which the interpreter chooses among with one jump and not one for each order.
//!
//! A phrase does just what its orders do, one after the other, so the machine means the same without this file.

use super::{Done, Processor, invalid};
use crate::code::Order;
use crate::vm::arithmetic;
use crate::vm::library::Library;
use crate::vm::machine::{Machine, Stop};

/// No phrase has more orders than this.
const LONGEST: usize = 5;

/// Fewer steps than this are run one by one.
pub const WORTH_WHILE: u64 = 100;

/// For each address of one program, the phrase that starts there. It is filled in before the first long run.
#[derive(Default)]
pub struct Phrases(Vec<Option<Phrase>>);

impl Phrases {
    /// Executes so many orders, but for the last few, into which a whole phrase might not fit.
    #[inline(never)]
    pub fn run(&mut self, machine: &mut Machine<'_>, steps: u64) -> Result<(), Stop> {
        let orders = &machine.program.orders[..];
        self.0.extend((self.0.len()..orders.len()).map(|address| find(&orders[address..])));
        let (mut cpu, library) = Processor::of(machine);
        let mut left = steps;
        let done = run(&mut cpu, library, &self.0[..orders.len()], &mut left);
        let registers = cpu.registers();
        machine.take_back(registers, steps - left, done)
    }
}

#[inline(always)]
fn run(
    cpu: &mut Processor<'_>,
    library: &mut Library<'_>,
    phrases: &[Option<Phrase>],
    left: &mut u64,
) -> Done {
    let orders = &cpu.program.orders[..phrases.len()];
    while *left >= LONGEST as u64 {
        if let Some(phrase) = *phrases.get(cpu.pc).ok_or_else(invalid)? {
            execute(cpu, phrase, orders, left)?;
        } else {
            *left -= 1;
            cpu.step(orders, library)?;
        }
    }
    Ok(())
}

/// The arm of [`Processor::step`] for one kind of order. Calling `step` itself would do as well, but the optimiser
/// takes minutes to find out which arm is meant.
#[rustfmt::skip]
macro_rules! arm {
    ($cpu:ident, $order:ident, LoadAddress) => { arm!($order, LoadAddress { level, offset } => $cpu.load_address(level, offset)) };
    ($cpu:ident, $order:ident, LoadValue) => { arm!($order, LoadValue { level, offset } => $cpu.load_value(level, offset)) };
    ($cpu:ident, $order:ident, Literal) => { arm!($order, Literal(_, value) => $cpu.push(value)) };
    ($cpu:ident, $order:ident, IndexCell) => { arm!($order, IndexCell(array) => $cpu.index(array)) };
    ($cpu:ident, $order:ident, Index) => { arm!($order, Index(array) => $cpu.index(array)) };
    ($cpu:ident, $order:ident, Offset) => { arm!($order, Offset(cells) => $cpu.offset(cells)) };
    ($cpu:ident, $order:ident, JumpIfFalse) => { arm!($order, JumpIfFalse(target) => $cpu.jump_if_false(target)) };
    ($cpu:ident, $order:ident, Mark) => { arm!($order, Mark(routine) => $cpu.mark(routine)) };
    ($cpu:ident, $order:ident, Dereference) => { $cpu.dereference() };
    ($cpu:ident, $order:ident, Store) => { $cpu.store() };
    ($cpu:ident, $order:ident, Add) => { $cpu.binary(arithmetic::add) };
    ($cpu:ident, $order:ident, Subtract) => { $cpu.binary(arithmetic::subtract) };
    ($cpu:ident, $order:ident, Multiply) => { $cpu.binary(arithmetic::multiply) };
    ($cpu:ident, $order:ident, Equal) => { $cpu.test(|x, y| x == y) };
    ($cpu:ident, $order:ident, NotEqual) => { $cpu.test(|x, y| x != y) };
    ($cpu:ident, $order:ident, Less) => { $cpu.test(|x, y| x < y) };
    ($cpu:ident, $order:ident, LessEqual) => { $cpu.test(|x, y| x <= y) };
    ($cpu:ident, $order:ident, Greater) => { $cpu.test(|x, y| x > y) };
    ($cpu:ident, $order:ident, GreaterEqual) => { $cpu.test(|x, y| x >= y) };
    ($order:ident, $kind:ident $fields:tt => $effect:expr) => { if let Order::$kind $fields = *$order { $effect } else { Err(invalid()) } };
}

macro_rules! phrases {
    ($($name:ident = $($kind:ident)+;)+) => {
        #[derive(Clone, Copy)]
        enum Phrase {
            $($name),+
        }

        /// The first phrase of the list with which `orders` start.
        fn find(orders: &[Order]) -> Option<Phrase> {
            match orders.get(..LONGEST)? {
                $([$(Order::$kind { .. }),+, ..] => Some(Phrase::$name),)+
                _ => None,
            }
        }

        /// Executes a phrase, and counts its orders off the steps `left`.
        #[inline(always)]
        fn execute(cpu: &mut Processor<'_>, phrase: Phrase, orders: &[Order], left: &mut u64) -> Done {
            let mut ahead = orders[cpu.pc..].first_chunk::<LONGEST>().ok_or_else(invalid)?.iter();
            match phrase {
                $(Phrase::$name => {$(
                    let _order = ahead.next().ok_or_else(invalid)?;
                    (*left, cpu.pc) = (*left - 1, cpu.pc + 1);
                    arm!(cpu, _order, $kind)?;
                )+})+
            }
            Ok(())
        }
    };
}

// Longer phrases come first. Only the last order of a phrase may jump.
phrases! {
    AddConstantTo = LoadAddress LoadValue Literal Add Store;
    SubtractConstantFrom = LoadAddress LoadValue Literal Subtract Store;
    AddVariableTo = LoadAddress LoadValue LoadValue Add Store;
    LoadElement = LoadAddress LoadValue IndexCell Dereference;
    AssignConstant = LoadAddress Literal Store;
    AssignVariable = LoadAddress LoadValue Store;
    FindCell = LoadAddress LoadValue IndexCell;
    FindElement = LoadAddress LoadValue Index;
    FindElementOfParameter = LoadValue LoadValue Index;
    AddressAndTwoVariables = LoadAddress LoadValue LoadValue;
    AddressVariableConstant = LoadAddress LoadValue Literal;
    PlusConstant = LoadValue Literal Add;
    MinusConstant = LoadValue Literal Subtract;
    LoadCell = LoadValue IndexCell Dereference;
    AddressAndVariable = LoadAddress LoadValue;
    AddressAndMark = LoadAddress Mark;
    MarkAndVariable = Mark LoadValue;
    TwoVariables = LoadValue LoadValue;
    VariableAndConstant = LoadValue Literal;
    AddVariable = LoadValue Add;
    SubtractVariable = LoadValue Subtract;
    MultiplyByVariable = LoadValue Multiply;
    IndexByVariable = LoadValue IndexCell;
    StoreVariable = LoadValue Store;
    AddConstant = Literal Add;
    SubtractConstant = Literal Subtract;
    MultiplyByConstant = Literal Multiply;
    StoreConstant = Literal Store;
    IfEqual = Equal JumpIfFalse;
    IfNotEqual = NotEqual JumpIfFalse;
    IfLess = Less JumpIfFalse;
    IfLessEqual = LessEqual JumpIfFalse;
    IfGreater = Greater JumpIfFalse;
    IfGreaterEqual = GreaterEqual JumpIfFalse;
    StoreSum = Add Store;
    StoreDifference = Subtract Store;
    LoadIndexed = IndexCell Dereference;
    LoadField = Offset Dereference;
    ContentAndVariable = Dereference LoadValue;
}
