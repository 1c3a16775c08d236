//! Symbolic execution of the instructions that evaluate expressions.

use std::ops::Range;

use super::{Decompiled, Decompiler, UNRECOGNIZED, describe_instruction};
use crate::code::stack_effect::StackEffect;
use crate::code::{Function, Order, Service};
use crate::kit::ast::{ExprKind, Expression, Operator, Role, RoutineId, StmtKind, VariableId};
use crate::kit::{Type, comparison};
use crate::scan::Sym;
use crate::scope::{BLOCK_MARK_CELLS, RangeId, Scalar};
use crate::translate::RANGE_CHECK;

/// The symbolic content of a stack cell.
#[derive(Clone)]
pub(super) enum Cell {
    Value(Expression),
    /// A range-checked value. It can only be stored in a variable of that subrange.
    Checked(Expression, [i64; 2]),
    /// The address of a variable, or of the part that the indexes so far select.
    Address(Expression),
    Mark(RoutineId),
}

impl Decompiler<'_> {
    /// Executes the expression instruction at `at`, and returns the next address.
    pub(super) fn evaluate(&mut self, at: usize) -> Decompiled<usize> {
        use Order::*;
        let cell = match self.code.orders[at] {
            LoadAddress { level, offset } => Cell::Address(self.resolve_address(level, offset)?),
            LoadValue { level, offset } => self.load_value(level, offset)?,
            LoadIndirect { level, offset } => Cell::Value(self.resolve_address(level, offset)?),
            Dereference => Cell::Value(self.pop_variable()?),
            Index(_) | IndexCell(_) => self.index_array()?,
            Literal(ty, value) => self.load_literal(at, ty, value),
            Service(self::Service::Named { value, .. }) => {
                self.load_literal(at, Scalar::Integer, value.into())
            }
            CheckRange(range) => self.check_range(range)?,
            Duplicate => self.duplicate()?,
            Mark(routine) => Cell::Mark(*self.routines.get(&routine).ok_or(UNRECOGNIZED)?),
            Call(arguments) => return self.decompile_call(arguments).map(|()| at + 1),
            UpdateDisplay { .. } => return Ok(at + 1),
            JumpIfFalse(target) => return self.evaluate_conditional(at, target),
            order => Cell::Value(self.pop_operation(order)?),
        };
        self.stack.push(cell);
        Ok(at + 1)
    }

    pub(super) fn pop_value(&mut self) -> Decompiled<Expression> {
        match self.stack.pop() {
            Some(Cell::Value(value)) => Ok(value),
            Some(Cell::Checked(..)) => Err(RANGE_CHECK),
            _ => Err(UNRECOGNIZED),
        }
    }

    pub(super) fn pop_as(&mut self, ty: Scalar) -> Decompiled<Expression> {
        self.pop_value().map(|value| value.converted(ty))
    }

    /// Pops an address, and returns the scalar variable there. An array's address is that of its first element.
    pub(super) fn pop_variable(&mut self) -> Decompiled<Expression> {
        let Some(Cell::Address(mut lvalue)) = self.stack.pop() else { return Err(UNRECOGNIZED) };
        let dimensions = &self.program[lvalue.variable().ok_or(UNRECOGNIZED)?].dimensions;
        lvalue.operands.extend(dimensions.iter().skip(lvalue.operands.len()).map(|[low, _]| low.clone()));
        Ok(lvalue)
    }

    /// An unnamed frame cell is a compiler temporary. Taking its address starts a new live range.
    fn resolve_address(&mut self, level: u16, offset: usize) -> Decompiled<Expression> {
        if let Some((variable, inner_offset)) = self.find_variable(level, offset)? {
            return Ok(self.element_at(variable, inner_offset));
        }
        let temporary = self.program.declare_temp("next", Scalar::Integer, self.cursor.routine);
        self.temporaries.insert(offset, temporary.clone());
        Ok(temporary)
    }

    fn load_value(&mut self, level: u16, offset: usize) -> Decompiled<Cell> {
        Ok(match self.find_variable(level, offset)? {
            Some((id, _)) if self.program[id].role == Role::Reference => {
                Cell::Address(self.program.refer_to(id))
            }
            Some((id, inner_offset)) => Cell::Value(self.element_at(id, inner_offset)),
            None => Cell::Value(self.temporaries.get(&offset).ok_or(UNRECOGNIZED)?.clone()),
        })
    }

    /// Returns the variable that contains a frame cell, and the cell's offset within it.
    pub(super) fn find_variable(&self, level: u16, offset: usize) -> Decompiled<Option<(VariableId, usize)>> {
        let block = self.code.tables.enclosing(self.cursor.block, level);
        let Some((&(_, first), &found)) = self.cells.range((block, 0)..=(block, offset)).next_back() else {
            return Ok(None);
        };
        let variable = found?;
        let size = self.program[variable].dimensions.iter().map(get_length).fold(1, usize::saturating_mul);
        Ok((offset - first < size).then_some((variable, offset - first)))
    }

    /// Returns the element at a constant offset. Initialisers store directly into an element's cell.
    fn element_at(&self, variable: VariableId, mut inner_offset: usize) -> Expression {
        let mut element = self.program.refer_to(variable);
        if inner_offset > 0 {
            for dimension @ [low, _] in self.program[variable].dimensions.iter().rev() {
                let index =
                    low.constant().unwrap_or_default() + (inner_offset % get_length(dimension)) as i64;
                element.operands.insert(0, Expression::literal(low.ty, index));
                inner_offset /= get_length(dimension);
            }
        }
        element
    }

    fn index_array(&mut self) -> Decompiled<Cell> {
        let (index, Some(Cell::Address(mut array))) = (self.pop_value()?, self.stack.pop()) else {
            return Err(UNRECOGNIZED);
        };
        let dimensions = &self.program[array.variable().ok_or(UNRECOGNIZED)?].dimensions;
        array.operands.push(index.converted(dimensions.get(array.operands.len()).ok_or(UNRECOGNIZED)?[0].ty));
        Ok(Cell::Address(array))
    }

    /// A named constant's instruction is emitted just before or just after its token is consumed.
    fn load_literal(&mut self, at: usize, ty: Scalar, value: i64) -> Cell {
        let is_written =
            matches!(self.code.orders[at + 1..], [Order::Write(_), ..] | [_, Order::WriteField(_), ..]);
        if ty == Scalar::Char && value > 0x7f && !is_written {
            self.require_unicode();
        }
        let token = self.token_of(at);
        Cell::Value(self.name_literal(Expression::literal(ty, value), token.saturating_sub(1)..=token))
    }

    /// For `a[f] += 1`, in which `f` must be called only once.
    fn duplicate(&mut self) -> Decompiled<Cell> {
        let mut lvalue = self.pop_variable()?;
        if lvalue.has_call() {
            for index in &mut lvalue.operands {
                *index = self.spill("index", index.take())?;
            }
        }
        self.stack.push(Cell::Address(lvalue.clone()));
        Ok(Cell::Address(lvalue))
    }

    fn decompile_call(&mut self, last_cell: usize) -> Decompiled<()> {
        let count = (last_cell + 1).saturating_sub(BLOCK_MARK_CELLS);
        let cells = self.stack.split_off(self.stack.len().saturating_sub(count));
        let Some(Cell::Mark(callee)) = self.stack.pop() else { return Err(UNRECOGNIZED) };
        let routine = &self.program[callee];
        // An untranslatable parameter is missing from `parameters`, and has already been reported.
        if cells.len() != routine.parameters.len() {
            return Err(UNRECOGNIZED);
        }
        let argument = |(cell, &parameter): (Cell, &VariableId)| match (cell, self.program[parameter].role) {
            (Cell::Address(lvalue), Role::Reference) => Ok(lvalue),
            (cell, _) => self.coerce(cell, parameter),
        };
        let operands = cells.into_iter().zip(&routine.parameters).map(argument).collect::<Decompiled<_>>()?;
        let result = routine.result.map(|result| self.program[result].ty);
        let call =
            Expression { kind: ExprKind::Call(callee), ty: result.unwrap_or(Scalar::Integer), operands };
        match result {
            Some(_) => self.stack.push(Cell::Value(call)),
            None => self.emit(StmtKind::Call(call))?,
        }
        Ok(())
    }

    /// Converts `cell` to the value that is assigned to `variable`.
    pub(super) fn coerce(&self, cell: Cell, variable: VariableId) -> Decompiled<Expression> {
        let variable = &self.program[variable];
        match cell {
            Cell::Value(value) => Ok(value.converted(variable.ty)),
            Cell::Checked(value, range) if variable.range == Some(range) => {
                Ok(Operator::RangeCheck(range).of([value.converted(variable.ty)]))
            }
            Cell::Checked(..) => Err(RANGE_CHECK),
            _ => Err(UNRECOGNIZED),
        }
    }

    fn pop_operation(&mut self, order: Order) -> Decompiled<Expression> {
        use Operator::*;
        let operator = decode_operator(order)?;
        let StackEffect::Compute(arity, _) = order.stack_effect() else { return Err(UNRECOGNIZED) };
        let mut operands = (0..arity).map(|_| self.pop_value()).collect::<Decompiled<Vec<_>>>()?;
        let operand_type = match operator {
            Eager(_) | Not => Scalar::Boolean,
            Succ | Pred => Scalar::Char,
            Compare(_) if operands[0].ty == operands[1].ty => operands[0].ty,
            _ => Scalar::Integer,
        };
        operands = operands.into_iter().rev().map(|operand| operand.converted(operand_type)).collect();
        Ok(match operator {
            Ord => operands.remove(0),
            Negate if let ExprKind::Constant(number @ 1.., None) = operands[0].kind => {
                Expression::integer(-number)
            }
            Subtract if order == Order::Complement => {
                Subtract.of([Expression::integer(-1), operands.remove(0)])
            }
            _ => operator.of(operands),
        })
    }

    fn check_range(&mut self, id: RangeId) -> Decompiled<Cell> {
        let range = [self.code.tables[id].low, self.code.tables[id].high];
        let value = self.pop_value()?;
        Ok(if self.fits_range(&value, range) { Cell::Value(value) } else { Cell::Checked(value, range) })
    }

    /// An uninitialised variable holds 0, whatever its subrange.
    fn fits_range(&self, value: &Expression, [low, high]: [i64; 2]) -> bool {
        let declared = value.variable().and_then(|variable| self.program[variable].range);
        declared.is_some_and(|[min, max]| low <= min.min(0) && max.max(0) <= high)
            || value.bounds().is_within([low, high])
    }

    /// If the jump at `at` is part of an expression, returns its operator, right operand and end address.
    pub(super) fn match_conditional(&self, at: usize, target: usize) -> Option<(Sym, Range<usize>, usize)> {
        use Order::*;
        let orders = self.code.orders.get(at + 1..=target)?;
        match *orders {
            [Literal(Scalar::Boolean, 1), Jump(end), _] if end > target => Some((Sym::Or, target..end, end)),
            [.., Jump(end), Literal(Scalar::Boolean, 0)] if end == target + 1 => {
                Some((Sym::And, at + 1..target - 1, end))
            }
            [LessEqual, Jump(end), GreaterEqual] if end == target + 1 => Some((Sym::If, target..target, end)),
            _ => None,
        }
    }

    fn evaluate_conditional(&mut self, at: usize, target: usize) -> Decompiled<usize> {
        let (operator, right, end) = self.match_conditional(at, target).ok_or(UNRECOGNIZED)?;
        let (left, mut next) = (self.pop_as(Scalar::Boolean)?, right.start);
        let emitted_count = self.emitted.len();
        while next < right.end {
            next = self.evaluate(next)?;
        }
        let value = match operator {
            _ if self.emitted.len() > emitted_count => return Err(UNRECOGNIZED),
            Sym::If => self.pop_loop_test(left)?,
            _ => Operator::ShortCircuit(operator).of([left, self.pop_as(Scalar::Boolean)?]),
        };
        self.stack.push(Cell::Value(value));
        Ok(end)
    }

    /// The test of a loop whose step may have either sign. The control variable and the limit are on the stack.
    fn pop_loop_test(&mut self, counts_up: Expression) -> Decompiled<Expression> {
        let (limit, counter) = (self.pop_value()?, self.pop_value()?);
        let [below, above] = [Sym::LessEqual, Sym::GreaterEqual]
            .map(|relation| counter.clone().compared(relation, limit.clone()));
        let both = |left: Expression, right: Expression| Operator::ShortCircuit(Sym::And).of([left, right]);
        let operands: Vec<_> = counts_up.operands.iter().map(Expression::constant).collect();
        Ok(match (counts_up.operator(), &operands[..]) {
            (Some(Operator::Compare(Sym::GreaterEqual)), [Some(step), Some(min)]) if step >= min => below,
            (Some(Operator::Compare(Sym::GreaterEqual)), [Some(_), Some(_)]) => above,
            _ if !counts_up.is_pure() => return Err(UNRECOGNIZED),
            _ => Operator::ShortCircuit(Sym::Or)
                .of([both(counts_up.clone(), below), both(counts_up.negated(), above)]),
        })
    }
}

fn get_length([low, high]: &[Expression; 2]) -> usize {
    let [low, high] = [low, high].map(|bound| bound.constant().unwrap_or_default());
    (high.abs_diff(low) as usize).saturating_add(1)
}

fn decode_operator(order: Order) -> Decompiled<Operator> {
    use Order::*;
    let relation = Sym::RELATIONS.iter().find(|&relation| comparison(relation, Type::Integer) == order);
    Ok(match order {
        Add => Operator::Add,
        Subtract | Complement => Operator::Subtract,
        Multiply => Operator::Multiply,
        Divide => Operator::Divide,
        Remainder => Operator::Remainder,
        And => Operator::Eager(Sym::And),
        Or => Operator::Eager(Sym::Or),
        Not => Operator::Not,
        Negate(Scalar::Integer) => Operator::Negate,
        Standard(Function::Abs) => Operator::Abs,
        Standard(Function::Sqr) => Operator::Sqr,
        Standard(Function::Odd) => Operator::Odd,
        Standard(Function::Ord) => Operator::Ord,
        Standard(Function::Chr) => Operator::Chr,
        Standard(Function::Succ) => Operator::Succ,
        Standard(Function::Pred) => Operator::Pred,
        Standard(Function::Eof) => Operator::Eof,
        Standard(Function::Eoln) => Operator::Eoln,
        _ => Operator::Compare(relation.ok_or(describe_instruction(order))?),
    })
}
