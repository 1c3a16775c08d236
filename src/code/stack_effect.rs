//! The effect of each instruction on the operand stack, and the stack on which static analyses simulate it.

use super::{Function, Order};
use crate::scope::Scalar;

/// What an instruction does to the operand stack. The numbers count the operands that it pops.
#[derive(Clone, Copy)]
pub(crate) enum StackEffect {
    /// Pops scalars, and pushes nothing.
    Consume(usize),
    /// Pops scalars, and pushes one: of the given type, or else of the type of its first operand.
    Compute(usize, Option<Scalar>),
    /// Pops operands of which the first is an address, and stores through it.
    Store(usize),
    /// The effect depends on a frame, a table or the stack's contents, so each analysis models it in its own domain.
    /// [`Service::effect`](super::Service::effect) describes the runtime calls.
    Special,
}

impl Order {
    /// There is no wildcard arm, so that a new instruction cannot pass the verifier unexamined.
    pub(crate) fn stack_effect(self) -> StackEffect {
        use Order::*;
        use Scalar::{Boolean, Char, Integer, Real};
        use StackEffect::{Compute, Consume, Special};
        match self {
            Literal(scalar, _) => Compute(0, Some(scalar)),
            LoadReal(_) => Compute(0, Some(Real)),
            Standard(Function::Eof | Function::Eoln) => Compute(0, Some(Boolean)),
            Standard(Function::Odd) => Compute(1, Some(Boolean)),
            Standard(Function::Chr) => Compute(1, Some(Char)),
            Standard(Function::Ord | Function::Round | Function::Trunc) => Compute(1, Some(Integer)),
            Standard(_) | Not | Negate(_) | Complement | CheckCase { .. } | CheckRange(_) => Compute(1, None),
            Add | Subtract | Multiply | Divide | Remainder | And | Or => Compute(2, None),
            AddReal | SubtractReal | MultiplyReal | DivideReal => Compute(2, None),
            Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual => Compute(2, Some(Boolean)),
            EqualReal | NotEqualReal | LessReal | LessEqualReal => Compute(2, Some(Boolean)),
            GreaterReal | GreaterEqualReal => Compute(2, Some(Boolean)),

            ReadLine | WriteLine | Jump(_) | NoCase(_) | Halt => Consume(0),
            JumpIfFalse(_) | Switch(_) | JumpIndexed { .. } => Consume(1),
            Write(_) | WriteField(_) | WriteFixed | WriteText(_) | WriteTextField(_) => {
                Consume(self.cells_written())
            }
            Read(_) => StackEffect::Store(1),
            Store | CopyBlock(_) => StackEffect::Store(2),

            LoadAddress { .. } | LoadValue { .. } | LoadIndirect { .. } | StoreDirect { .. } => Special,
            Dereference | Offset(_) | IndexCell(_) | Index(_) | LoadBlock(_) => Special,
            Duplicate | Swap | Pop(_) | Float(_) | Service(_) | Pcode(_) => Special,
            ForUp(_) | NextUp(_) | ForDown(_) | NextDown(_) | CaseEntry(_) | CaseElse(_) => Special,
            Mark(_) | OpenMark | LoadRoutine { .. } | Call(_) | CallPassed(_) => Special,
            UpdateDisplay { .. } | JumpOut { .. } | ExitProcedure | ExitFunction => Special,
        }
    }
}

/// A handle to one stack in a [`StackArena`]. Handles are equal only if they have the same top node.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Stack {
    top: Option<usize>,
    pub items: usize,
    pub cells: usize,
}

/// Persistent stacks of abstract values. They share their lower nodes, so saving one takes constant time.
pub struct StackArena<T>(Vec<(T, Stack)>);

impl<T> Default for StackArena<T> {
    fn default() -> Self {
        StackArena(Vec::new())
    }
}

impl<T: Copy> StackArena<T> {
    pub fn push(&mut self, below: Stack, item: T, cell_count: usize) -> Stack {
        self.0.push((item, below));
        let cells = below.cells.saturating_add(cell_count);
        Stack { top: Some(self.0.len() - 1), items: below.items + 1, cells }
    }

    /// The top item of `stack`, and the stack below it.
    pub fn pop(&self, stack: Stack) -> Option<(T, Stack)> {
        stack.top.map(|top| self.0[top])
    }

    /// The results of popping `stack` until it is empty.
    pub fn unwind(&self, stack: Stack) -> impl Iterator<Item = (T, Stack)> {
        std::iter::successors(self.pop(stack), |&(_, below)| self.pop(below))
    }
}
