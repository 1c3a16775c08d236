//! The expression nodes of the AST.

use super::{RoutineId, VariableId};
use crate::scan::Sym;
use crate::scope::Scalar;

/// An expression. Its operands are evaluated from left to right.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Expression {
    /// The operation that is applied to the operands.
    pub kind: ExprKind,
    /// The type of the value.
    pub ty: Scalar,
    /// An operator's operands, a call's arguments, or an array's indexes.
    pub operands: Vec<Expression>,
}

/// The kinds of [`Expression`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum ExprKind {
    /// A literal value, and the named constant that denotes it, if any.
    Constant(i64, Option<VariableId>),
    /// A variable, or an element of it.
    Variable(VariableId),
    /// A call.
    Call(RoutineId),
    /// An operation.
    Operator(Operator),
}

/// An operator. Each traps under the same conditions as its machine instruction.
#[derive(Clone, Copy, Debug, PartialEq, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
#[allow(missing_docs, reason = "most are Pascal's operators and standard functions")]
#[non_exhaustive]
#[rustfmt::skip]
pub enum Operator {
    Add, Subtract, Multiply, Divide, Remainder, Negate,
    /// One of the [`Sym::RELATIONS`].
    Compare(Sym),
    Not,
    /// `and` or `or`, with both operands evaluated.
    Eager(Sym),
    /// `and` or `or`, with short-circuit evaluation.
    ShortCircuit(Sym),
    Odd, Abs, Sqr, Ord, Chr, Succ, Pred, Eof, Eoln,
    /// The range check on a value that is assigned to a subrange variable.
    RangeCheck([i64; 2]),
}

impl Operator {
    pub(crate) fn of(self, operands: impl Into<Vec<Expression>>) -> Expression {
        use Operator::*;
        let operands = operands.into();
        let ty = match self {
            Compare(_) | Not | Eager(_) | ShortCircuit(_) | Odd | Eof | Eoln => Scalar::Boolean,
            Chr | Succ | Pred => Scalar::Char,
            RangeCheck(_) => operands[0].ty,
            _ => Scalar::Integer,
        };
        Expression { kind: ExprKind::Operator(self), ty, operands }
    }
}

impl Expression {
    /// Creates an unnamed constant.
    pub fn literal(ty: Scalar, value: i64) -> Expression {
        Expression { kind: ExprKind::Constant(value, None), ty, operands: Vec::new() }
    }

    /// Its operator, if it is an operation.
    pub fn operator(&self) -> Option<Operator> {
        if let ExprKind::Operator(operator) = self.kind { Some(operator) } else { None }
    }

    /// Its value, if it is a literal or a constant's name.
    pub fn constant(&self) -> Option<i64> {
        if let ExprKind::Constant(value, _) = self.kind { Some(value) } else { None }
    }

    pub(crate) fn integer(value: i64) -> Expression {
        Expression::literal(Scalar::Integer, value)
    }

    pub(crate) fn boolean(value: bool) -> Expression {
        Expression::literal(Scalar::Boolean, value.into())
    }

    pub(crate) fn variable(&self) -> Option<VariableId> {
        if let ExprKind::Variable(id) = self.kind { Some(id) } else { None }
    }

    /// Whether any node of this tree satisfies `predicate`.
    pub(crate) fn any(&self, predicate: &mut impl FnMut(&Expression) -> bool) -> bool {
        predicate(self) || self.operands.iter().rev().any(|operand| operand.any(predicate))
    }

    /// Visits the tree in preorder.
    pub(crate) fn walk(&self, visit: &mut impl FnMut(&Expression)) {
        visit(self);
        self.operands.iter().for_each(|operand| operand.walk(visit));
    }

    /// Visits the tree in postorder.
    pub(crate) fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Expression)) {
        self.operands.iter_mut().for_each(|operand| operand.walk_mut(visit));
        visit(self);
    }

    pub(crate) fn has_call(&self) -> bool {
        self.any(&mut |node| matches!(node.kind, ExprKind::Call(_)))
    }

    pub(crate) fn tests_input(&self) -> bool {
        self.any(&mut |node| matches!(node.operator(), Some(Operator::Eof | Operator::Eoln)))
    }

    /// Moves the expression out, and leaves a placeholder.
    pub(crate) fn take(&mut self) -> Expression {
        std::mem::replace(self, Expression::integer(0))
    }

    pub(crate) fn compared(self, relation: Sym, right: Expression) -> Expression {
        Operator::Compare(relation).of([self, right])
    }

    /// The logical negation, simplified to avoid `not` where possible.
    pub(crate) fn negated(mut self) -> Expression {
        const OPPOSITES: [[Sym; 2]; 3] =
            [[Sym::Equal, Sym::NotEqual], [Sym::Less, Sym::GreaterEqual], [Sym::Greater, Sym::LessEqual]];
        match self.kind {
            ExprKind::Constant(value, None) => Expression::boolean(value == 0),
            ExprKind::Operator(Operator::Not) => self.operands.remove(0),
            ExprKind::Operator(Operator::Compare(relation)) => {
                let pair =
                    OPPOSITES.into_iter().find(|pair| pair.contains(&relation)).unwrap_or([relation; 2]);
                Operator::Compare(pair[usize::from(pair[0] == relation)]).of(self.operands)
            }
            _ => Operator::Not.of([self]),
        }
    }

    /// Converts to type `ty`, preserving the value that the machine's cell would hold.
    pub(crate) fn converted(mut self, ty: Scalar) -> Expression {
        match (self.ty, ty) {
            _ if self.ty == ty => self,
            _ if self.operator() == Some(Operator::Ord) && self.operands[0].ty == ty => {
                self.operands.remove(0)
            }
            (_, Scalar::Integer) => Operator::Ord.of([self]),
            (_, Scalar::Char) => Operator::Chr.of([self.converted(Scalar::Integer)]),
            _ => self.converted(Scalar::Integer).compared(Sym::NotEqual, Expression::integer(0)),
        }
    }
}
