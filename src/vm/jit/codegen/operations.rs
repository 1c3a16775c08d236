//! Arithmetic, comparisons and the standard functions. Wherever the interpreter might trap, the code exits.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::{InstBuilder, Value, types};

use super::{CodeGenerator, Slot};
use crate::code::{Conventions, Function, Order};
use crate::scope::{Scalar, Subrange};
use crate::vm::jit::runtime;

impl CodeGenerator<'_> {
    pub(super) fn operation(&mut self, order: Order) -> Option<()> {
        let result = match order {
            Order::Add => self.add(false)?,
            Order::Subtract => self.add(true)?,
            Order::Multiply => self.integers(Self::multiply)?,
            Order::Divide => self.divide(|t, x, y| t.b.ins().sdiv(x, y))?,
            Order::Remainder => self.divide(|t, x, y| t.b.ins().srem(x, y))?,
            Order::AddReal => self.reals(|t, x, y| t.b.ins().fadd(x, y))?,
            Order::SubtractReal => self.reals(|t, x, y| t.b.ins().fsub(x, y))?,
            Order::MultiplyReal => self.reals(|t, x, y| t.b.ins().fmul(x, y))?,
            Order::DivideReal => self.reals(|t, x, y| {
                t.exit_if_real(y, FloatCC::Equal, 0.0);
                t.b.ins().fdiv(x, y)
            })?,
            Order::Negate(Scalar::Real) => self.pop_real().map(|x| self.b.ins().fneg(x))?,
            Order::Negate(_)
                if let Some(Slot::Constant(value @ -9_223_372_036_854_775_807..)) = self.stack.last_mut() =>
            {
                *value = -*value;
                return Some(());
            }
            Order::Negate(_) => self.pop_negatable().map(|x| self.b.ins().ineg(x))?,
            Order::Complement => self.pop_integer().map(|x| self.b.ins().bnot(x))?,
            Order::Not => self.pop_condition().map(|p| self.b.ins().icmp_imm_s(IntCC::Equal, p, 0))?,
            Order::And => self.pop_flag().zip(self.pop_flag()).map(|(q, p)| self.b.ins().band(p, q))?,
            Order::Or => self.pop_flag().zip(self.pop_flag()).map(|(q, p)| self.b.ins().bor(p, q))?,
            Order::Float(depth) => return self.float(depth),
            Order::CheckCase { low, high } => {
                let selector = self.pop_integer()?;
                self.within(selector, low.into(), high.into())
            }
            Order::CheckRange(range) => {
                let Subrange { low, high, .. } = self.plan.program.tables[range];
                self.pop_integer().map(|value| self.within(value, low, high))?
            }
            Order::Standard(function) => self.standard(function)?,
            _ => self.comparison(order)?,
        };
        if can_overflow_real(order)
            && self.plan.program.conventions != Conventions::Wirth
            && !self.is_checked_later()
        {
            // The difference is NaN exactly if the result is not finite, and this test needs no constant.
            let difference = self.b.ins().fsub(result, result);
            let is_nan = self.b.ins().fcmp(FloatCC::Unordered, difference, difference);
            self.exit_if(is_nan);
        }
        self.stack.push(Slot::Value(result));
        Some(())
    }

    /// Whether the result of the current instruction flows into an operation that is non-finite whenever that result is.
    ///
    /// No checkpoint lies between the two, so the check of the later one covers both.
    fn is_checked_later(&self) -> bool {
        use Order::*;
        const MAX_LOOKAHEAD: usize = 32;
        let mut depth = 0_usize;
        for address in (self.pc + 1..self.range.end).take(MAX_LOOKAHEAD) {
            let order = self.plan.program.orders[address];
            depth = match (order, depth) {
                _ if self.routine.flow.stack_at(address).is_some() => return false,
                (AddReal | SubtractReal | MultiplyReal, 0 | 1) | (DivideReal, 1) => return true,
                (Standard(Function::SqrReal), 0) => return true,
                (
                    LoadAddress { .. } | LoadValue { .. } | LoadIndirect { .. } | Literal(..) | LoadReal(_),
                    _,
                ) => depth + 1,
                (Dereference | Offset(_) | Float(0) | Standard(Function::SqrReal), 1..) => depth,
                (Index(_) | IndexCell(_) | Add | Subtract, 2..) => depth - 1,
                (AddReal | SubtractReal | MultiplyReal | DivideReal, 2..) => depth - 1,
                _ => return false,
            };
        }
        false
    }

    /// With a constant operand, a sum overflows if and only if it moves against the constant's sign, which one comparison shows.
    fn add(&mut self, subtracts: bool) -> Option<Value> {
        if let Some(&Slot::Constant(amount @ 0..)) = self.stack.last() {
            self.stack.pop();
            let x = self.pop_integer()?;
            let sum = self.b.ins().iadd_imm_s(x, if subtracts { -amount } else { amount });
            let overflows = self.b.ins().icmp(
                if subtracts { IntCC::SignedGreaterThan } else { IntCC::SignedLessThan },
                sum,
                x,
            );
            self.exit_if(overflows);
            return Some(sum);
        }
        self.integers(|t, x, y| {
            let (result, overflows) =
                if subtracts { t.b.ins().ssub_overflow(x, y) } else { t.b.ins().sadd_overflow(x, y) };
            t.exit_if(overflows);
            result
        })
    }

    fn multiply(&mut self, x: Value, y: Value) -> Value {
        let (product, overflows) = self.b.ins().smul_overflow(x, y);
        self.exit_if(overflows);
        product
    }

    /// A divisor of 0 is left to the interpreter, and so is -1 where it would overflow.
    fn divide(&mut self, operation: fn(&mut Self, Value, Value) -> Value) -> Option<Value> {
        let is_safe = matches!(self.stack.last(), Some(Slot::Constant(..=-2 | 1..)));
        self.integers(|t, x, y| {
            if !is_safe {
                let shifted = t.b.ins().iadd_imm_s(y, 1);
                let is_special = t.b.ins().icmp_imm_s(IntCC::UnsignedLessThanOrEqual, shifted, 1);
                let (is_zero, is_lowest) = (
                    t.b.ins().icmp_imm_s(IntCC::Equal, y, 0),
                    t.b.ins().icmp_imm_s(IntCC::Equal, x, i64::MIN),
                );
                let may_fail = t.b.ins().bor(is_zero, is_lowest);
                let fails = t.b.ins().band(is_special, may_fail);
                t.exit_if(fails);
            }
            operation(t, x, y)
        })
    }

    fn float(&mut self, depth: usize) -> Option<()> {
        let position = self.stack.len().checked_sub(depth + 1)?;
        self.stack[position] = match self.stack[position] {
            Slot::Constant(value) => Slot::Constant((value as f64).to_bits() as i64),
            slot => self
                .value(slot, types::I64)
                .map(|x| Slot::Value(self.b.ins().fcvt_from_sint(types::F64, x)))?,
        };
        Some(())
    }

    fn comparison(&mut self, order: Order) -> Option<Value> {
        let of_integers =
            |t: &mut Self, relation: IntCC| t.integers(|t, x, y| t.b.ins().icmp(relation, x, y));
        let of_reals = |t: &mut Self, relation: FloatCC| t.reals(|t, x, y| t.b.ins().fcmp(relation, x, y));
        match order {
            Order::Equal => of_integers(self, IntCC::Equal),
            Order::NotEqual => of_integers(self, IntCC::NotEqual),
            Order::Less => of_integers(self, IntCC::SignedLessThan),
            Order::LessEqual => of_integers(self, IntCC::SignedLessThanOrEqual),
            Order::Greater => of_integers(self, IntCC::SignedGreaterThan),
            Order::GreaterEqual => of_integers(self, IntCC::SignedGreaterThanOrEqual),
            Order::EqualReal => of_reals(self, FloatCC::Equal),
            Order::NotEqualReal => of_reals(self, FloatCC::NotEqual),
            Order::LessReal => of_reals(self, FloatCC::LessThan),
            Order::LessEqualReal => of_reals(self, FloatCC::LessThanOrEqual),
            Order::GreaterReal => of_reals(self, FloatCC::GreaterThan),
            Order::GreaterEqualReal => of_reals(self, FloatCC::GreaterThanOrEqual),
            _ => None,
        }
    }

    fn standard(&mut self, function: Function) -> Option<Value> {
        let rounds_to_even = self.plan.program.conventions == Conventions::FreePascal;
        Some(match function {
            Function::Abs => self.pop_negatable().map(|x| self.b.ins().iabs(x))?,
            Function::AbsReal => self.pop_real().map(|x| self.b.ins().fabs(x))?,
            Function::Sqr => self.pop_integer().map(|x| self.multiply(x, x))?,
            Function::SqrReal => self.pop_real().map(|x| self.b.ins().fmul(x, x))?,
            Function::Odd => self.pop_integer().map(|x| self.b.ins().band_imm_s(x, 1))?,
            Function::Ord => self.pop_integer()?,
            Function::Chr => self.character(0)?,
            Function::Succ => self.character(1)?,
            Function::Pred => self.character(-1)?,
            Function::Trunc => self.pop_real().map(|x| self.truncate(x))?,
            Function::Round if rounds_to_even => {
                self.pop_real().map(|x| self.b.ins().nearest(x)).map(|x| self.truncate(x))?
            }
            Function::Upcase => self.change_case(b'a', b'A')?,
            Function::Lowercase => self.change_case(b'A', b'a')?,
            Function::Sqrt => {
                let x = self.pop_real()?;
                self.exit_if_real(x, FloatCC::UnorderedOrLessThan, 0.0);
                self.b.ins().sqrt(x)
            }
            _ => {
                let arguments = [self.context(), self.constant(function as i64), self.pop_integer()?];
                let result =
                    self.call_helper(runtime::evaluate_standard_function as *const (), &arguments, true)?;
                self.exit_if_helper_failed();
                result
            }
        })
    }

    fn character(&mut self, step: i64) -> Option<Value> {
        let code = self.pop_integer().map(|x| self.b.ins().iadd_imm_s(x, step))?;
        Some(self.within(code, 0, 255))
    }

    fn change_case(&mut self, old_a: u8, new_a: u8) -> Option<Value> {
        let code = self.pop_integer().map(|x| self.b.ins().band_imm_s(x, i64::from(u8::MAX)))?;
        let letter = self.b.ins().iadd_imm_s(code, -i64::from(old_a));
        let is_letter =
            self.b.ins().icmp_imm_s(IntCC::UnsignedLessThanOrEqual, letter, i64::from(b'z' - b'a'));
        let changed = self.b.ins().iadd_imm_s(letter, i64::from(new_a));
        Some(self.b.ins().select(is_letter, changed, code))
    }

    fn truncate(&mut self, x: Value) -> Value {
        let magnitude = self.b.ins().fabs(x);
        self.exit_if_real(magnitude, FloatCC::UnorderedOrGreaterThanOrEqual, i64::MAX as f64);
        self.b.ins().fcvt_to_sint_sat(types::I64, x)
    }

    pub(super) fn within(&mut self, x: Value, low: i64, high: i64) -> Value {
        let position = self.b.ins().iadd_imm_s(x, low.wrapping_neg());
        let is_outside =
            self.b.ins().icmp_imm_s(IntCC::UnsignedGreaterThan, position, high.wrapping_sub(low));
        self.exit_if(is_outside);
        x
    }

    fn exit_if_real(&mut self, x: Value, relation: FloatCC, bound: f64) {
        let bound = self.b.ins().f64const(bound);
        let holds = self.b.ins().fcmp(relation, x, bound);
        self.exit_if(holds);
    }

    fn integers(&mut self, operation: impl FnOnce(&mut Self, Value, Value) -> Value) -> Option<Value> {
        let (y, x) = (self.pop_integer()?, self.pop_integer()?);
        Some(operation(self, x, y))
    }

    fn reals(&mut self, operation: impl FnOnce(&mut Self, Value, Value) -> Value) -> Option<Value> {
        let (y, x) = (self.pop_real()?, self.pop_real()?);
        Some(operation(self, x, y))
    }

    pub(super) fn pop_integer(&mut self) -> Option<Value> {
        let slot = self.stack.pop()?;
        self.value(slot, types::I64)
    }

    fn pop_negatable(&mut self) -> Option<Value> {
        let x = self.pop_integer()?;
        let is_lowest = self.b.ins().icmp_imm_s(IntCC::Equal, x, i64::MIN);
        self.exit_if(is_lowest);
        Some(x)
    }

    fn pop_real(&mut self) -> Option<Value> {
        let slot = self.stack.pop()?;
        self.value(slot, types::F64)
    }

    /// A value of any width that is zero for false.
    pub(super) fn pop_condition(&mut self) -> Option<Value> {
        match *self.stack.last()? {
            Slot::Value(flag) if self.b.func.dfg.value_type(flag) == types::I8 => {
                self.stack.pop().map(|_| flag)
            }
            _ => self.pop_integer(),
        }
    }

    /// A byte that is 0 or 1.
    fn pop_flag(&mut self) -> Option<Value> {
        let condition = self.pop_condition()?;
        let is_flag = self.b.func.dfg.value_type(condition) == types::I8;
        Some(if is_flag { condition } else { self.b.ins().icmp_imm_s(IntCC::NotEqual, condition, 0) })
    }
}

fn can_overflow_real(order: Order) -> bool {
    use Order::*;
    matches!(order, AddReal | SubtractReal | MultiplyReal | DivideReal | Standard(Function::SqrReal))
}
