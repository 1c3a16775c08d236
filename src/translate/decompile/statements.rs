//! Recovers statements from stores and jumps.

use std::ops::Range;

use super::expressions::Cell;
use super::{Cursor, Decompiled, Decompiler, UNRECOGNIZED, describe_instruction};
use crate::code::{self, Order};
use crate::kit::ast::{ExprKind, Expression, Operator, RoutineId, Statement, StmtKind};
use crate::limits::{NESTING, TRANSLATED_EXPRESSION};
use crate::scan::Sym;
use crate::scope::Scalar;
use crate::translate::TOO_DEEP;

impl Decompiler<'_> {
    pub(super) fn decompile_body(&mut self, code::Routine { entry, block, orders }: code::Routine) {
        let (routine, origin) = (self.routines[&entry], self.origin_of(self.body_span(&orders)));
        self.cursor = Cursor { block, routine, origin, ..Cursor::default() };
        // The last instruction is the return.
        let statements = self.decompile_or_reject(orders.start..orders.end - 1);
        self.program[routine].body = StmtKind::Sequence(statements).at(origin);
    }

    /// On an error, reports it and skips `orders`, so that one run can list every unsupported feature.
    fn decompile_or_reject(&mut self, orders: Range<usize>) -> Vec<Statement> {
        self.decompile_sequence(orders.clone()).unwrap_or_else(|feature| {
            self.reject(feature);
            self.stack.clear();
            let is_skipped = |inner: &mut usize| self.code.statements[*inner].orders.start < orders.end;
            while self.pending.pop_if(is_skipped).is_some() {}
            Vec::new()
        })
    }

    fn decompile_recorded(&mut self, index: usize) -> Statement {
        let (code::Statement { span, orders }, outer) = (&self.code.statements[index], self.cursor);
        let origin = self.origin_of(*span);
        self.cursor = Cursor { statement: Some(index), origin, ..outer };
        if self.is_loop(orders) {
            let last_inner = index.checked_sub(1).map(|before| self.code.statements[before].orders.end);
            self.cursor.loop_exits = Some([last_inner.unwrap_or(0), orders.end]);
        }
        let statements = self.decompile_or_reject(orders.clone());
        self.cursor = outer;
        if self.starts_with(*span, Sym::Begin) {
            StmtKind::Sequence(statements).at(origin)
        } else {
            Statement::sequence(statements, origin)
        }
    }

    /// A loop ends with a backward jump. So does a case table, but that jump is never executed.
    fn is_loop(&self, orders: &Range<usize>) -> bool {
        match self.code.orders[orders.clone()] {
            [.., Order::CaseEntry(_), _] | [.., Order::CaseElse(_)] | [] => false,
            [.., last] => {
                self.owns_instruction(orders.end - 1) && last.target().is_some_and(|to| orders.contains(&to))
            }
        }
    }

    /// Whether the instruction belongs to the current statement, given that a nested one could only end with it.
    pub(super) fn owns_instruction(&self, address: usize) -> bool {
        self.statement_ends.get(&(address + 1)).is_none_or(|&ending| Some(ending) == self.cursor.statement)
    }

    /// Decompiles `orders` as a branch or a loop body.
    pub(super) fn decompile_nested(&mut self, orders: Range<usize>) -> Decompiled<Statement> {
        if self.cursor.depth > NESTING {
            return Err(TOO_DEEP);
        }
        self.cursor.depth += 1;
        let statements = self.decompile_sequence(orders);
        self.cursor.depth -= 1;
        Ok(Statement::sequence(statements?, self.cursor.origin))
    }

    fn decompile_sequence(&mut self, orders: Range<usize>) -> Decompiled<Vec<Statement>> {
        let (outer, start) = (std::mem::take(&mut self.emitted), self.cursor.start);
        let result = self.decompile_range(orders);
        self.cursor.start = start;
        let inner = std::mem::replace(&mut self.emitted, outer);
        result.map(|()| inner.into_iter().map(|(_, statement)| statement).collect())
    }

    fn decompile_range(&mut self, orders: Range<usize>) -> Decompiled<()> {
        let (mut at, statements) = (orders.start, &self.code.statements);
        while at < orders.end {
            if self.stack.is_empty() {
                self.cursor.start = at;
            } else if at - self.cursor.start > TRANSLATED_EXPRESSION {
                return Err("an expression of this length");
            }
            match self.pending.pop_if(|next| statements[*next].orders.start == at) {
                Some(inner) => {
                    let statement = self.decompile_recorded(inner);
                    self.emitted.push((at, statement));
                    at = statements[inner].orders.end;
                }
                None => at = self.decompile_at(at)?,
            }
        }
        if at == orders.end && self.stack.is_empty() { Ok(()) } else { Err(UNRECOGNIZED) }
    }

    /// Decompiles the instruction at `at` and the code that it controls, and returns the next address.
    fn decompile_at(&mut self, at: usize) -> Decompiled<usize> {
        use Order::*;
        self.cursor.at = at;
        let kind = match self.code.orders[at] {
            JumpIfFalse(target) if target <= at => return self.decompile_repeat(target).map(|()| at + 1),
            JumpIfFalse(target) if self.match_conditional(at, target).is_none() => {
                return self.decompile_if_or_while(at, target);
            }
            ForUp(end) | ForDown(end) => return self.decompile_for(at, end),
            Switch(table) | Jump(table) if !self.stack.is_empty() => return self.decompile_case(at, table),
            Jump(target) => self.classify_jump(target)?,
            // Discards the stack cells of a `for` loop before a jump out of it.
            Pop(_) if self.stack.is_empty() && matches!(self.code.orders[at + 1], Jump(_)) => {
                return Ok(at + 1);
            }
            Pop(1) => self.discard_value()?,
            Store => self.pop_assignment()?,
            StoreDirect { level, offset } if self.find_variable(level, offset)?.is_none() => {
                let is_limit = matches!(self.code.orders[at + 1], Store | CheckRange(_));
                let name = if is_limit { "limit" } else { "stride" };
                let temporary = self.pop_value().and_then(|value| self.spill(name, value))?;
                self.temporaries.insert(offset, temporary);
                return Ok(at + 1);
            }
            Halt if self.cursor.routine != RoutineId::MAIN => return Err("`halt` within a routine"),
            Halt | ExitProcedure | ExitFunction => StmtKind::Return,
            order if self.decompile_io(order)? => return Ok(at + 1),
            _ => return self.evaluate(at),
        };
        self.emit(kind).map(|()| at + 1)
    }

    /// Appends a statement, first spilling the pending stack values whose evaluation order it could affect.
    pub(super) fn emit(&mut self, kind: StmtKind) -> Decompiled<()> {
        let statement = kind.at(self.cursor.origin);
        let has_call = statement.expressions().iter().any(|root| root.has_call());
        let needs_spill = |cell: &Cell| match cell {
            Cell::Address(lvalue) if lvalue.operands.is_empty() => false,
            Cell::Value(operand) | Cell::Checked(operand, _) | Cell::Address(operand) => {
                operand.has_call() || has_call && operand.constant().is_none()
            }
            Cell::Mark(_) => false,
        };
        let mut stack = std::mem::take(&mut self.stack);
        for cell in stack.iter_mut().filter(|cell| needs_spill(cell)) {
            match cell {
                Cell::Value(value) => self.spill_pending("first", value),
                Cell::Address(lvalue) => {
                    lvalue.operands.iter_mut().for_each(|index| self.spill_pending("index", index))
                }
                _ => return Err(UNRECOGNIZED),
            }
        }
        self.stack = stack;
        self.emitted.push((self.cursor.at, statement));
        Ok(())
    }

    fn spill_pending(&mut self, name: &str, value: &mut Expression) {
        if value.constant().is_none() {
            let variable = self.program.declare_temp(name, value.ty, self.cursor.routine);
            let assignment = StmtKind::Assign(variable.clone(), std::mem::replace(value, variable));
            self.emitted.push((self.cursor.start, assignment.at(self.cursor.origin)));
        }
    }

    /// Evaluates `value` into a temporary now, and returns the temporary. A constant is returned unchanged.
    pub(super) fn spill(&mut self, name: &str, value: Expression) -> Decompiled<Expression> {
        if value.constant().is_some() {
            return Ok(value);
        }
        let variable = self.program.declare_temp(name, value.ty, self.cursor.routine);
        self.emit(StmtKind::Assign(variable.clone(), value)).map(|()| variable)
    }

    fn pop_assignment(&mut self) -> Decompiled<StmtKind> {
        let (value, target) = (self.stack.pop().ok_or(UNRECOGNIZED)?, self.pop_variable()?);
        let mut value = self.coerce(value, target.variable().ok_or(UNRECOGNIZED)?)?;
        // A loop that counts down adds a negative step, which is printed as a subtraction.
        if let (Some(Operator::Add), [_, step]) = (value.operator(), &mut value.operands[..])
            && let ExprKind::Constant(negative @ -9_999..0, None) = step.kind
        {
            (*step, value.kind) = (Expression::integer(-negative), ExprKind::Operator(Operator::Subtract));
        }
        Ok(StmtKind::Assign(target, value))
    }

    fn discard_value(&mut self) -> Decompiled<StmtKind> {
        let value = self.pop_value()?;
        Ok(match value.kind {
            ExprKind::Call(_) => StmtKind::Call(value),
            _ if value.is_pure() => StmtKind::default(),
            _ => StmtKind::Assign(self.program.declare_temp("ignored", value.ty, self.cursor.routine), value),
        })
    }

    fn classify_jump(&self, target: usize) -> Decompiled<StmtKind> {
        match self.cursor.loop_exits {
            Some([_, end]) if target == end => Ok(StmtKind::Break),
            Some([next, _]) if target == next => Ok(StmtKind::Continue),
            _ => Err(describe_instruction(Order::Jump(target))),
        }
    }

    /// `condition JPF then-branch [ JMP else-branch ]`, or `condition JPF body JMP`.
    fn decompile_if_or_while(&mut self, at: usize, target: usize) -> Decompiled<usize> {
        let condition = self.pop_as(Scalar::Boolean)?;
        let closing_jump = match self.code.orders[target - 1] {
            Order::Jump(to) if self.owns_instruction(target - 1) => Some(to),
            _ => None,
        };
        if closing_jump == Some(self.cursor.start) {
            let body = self.decompile_nested(at + 1..target - 1)?;
            return self.emit(StmtKind::While(condition, body.into())).map(|()| target);
        }
        let else_end = closing_jump.filter(|&end| end >= target);
        let on_true = self.decompile_nested(at + 1..target - usize::from(else_end.is_some()))?;
        let on_false = else_end.map(|end| self.decompile_nested(target..end)).transpose()?;
        self.emit(StmtKind::new_if(condition, on_true, on_false.unwrap_or_default()))?;
        Ok(else_end.unwrap_or(target))
    }

    /// The body is already decompiled: it consists of the statements from address `start` on.
    fn decompile_repeat(&mut self, start: usize) -> Decompiled<()> {
        let mut condition = self.pop_as(Scalar::Boolean)?;
        if condition.operator() == Some(Operator::Not) {
            condition = condition.operands.remove(0).negated();
        }
        let first =
            self.emitted.iter().rposition(|&(address, _)| address < start).map_or(0, |before| before + 1);
        let body = self.emitted.drain(first..).map(|(_, statement)| statement).collect();
        self.emit(StmtKind::Repeat(Statement::sequence(body, self.cursor.origin).into(), condition))
    }

    /// `counter first last F1U body F2U`
    fn decompile_for(&mut self, at: usize, end: usize) -> Decompiled<usize> {
        let (last, first, counter) = (self.pop_value()?, self.pop_value()?, self.pop_variable()?);
        let (first, last) = (first.converted(counter.ty), last.converted(counter.ty));
        // The control variable's subrange type implies its range check.
        let check = match self.code.orders[at + 1..] {
            [_, Order::CheckRange(_), Order::Pop(1), ..] => 3,
            _ => 0,
        };
        let counts_up = matches!(self.code.orders[at], Order::ForUp(_));
        let body = self.decompile_nested(at + 1 + check..end - 1)?;
        self.emit(StmtKind::For([counter, first, last], counts_up, body.into())).map(|()| end)
    }
}
