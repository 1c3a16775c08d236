//! Printing expressions with minimal parentheses.

use super::{ExprKind, Expression, Operator, Printer};
use crate::scan::Sym;
use crate::scope::Scalar;

/// Precedence levels, lowest first. Pascal has only the last four.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[allow(missing_docs, reason = "each is named after its production")]
#[non_exhaustive]
#[rustfmt::skip]
pub enum Precedence { Disjunction, Conjunction, Relation, Sum, Term, Factor }

/// The text of an expression, and the precedence of its outermost operator.
#[derive(Clone, Debug)]
pub struct Printed(String, Precedence);

impl Printed {
    /// Pairs `text` with its `precedence`.
    pub fn new(text: impl Into<String>, precedence: Precedence) -> Printed {
        Printed(text.into(), precedence)
    }
}

impl Printer<'_> {
    /// Formats a complete expression.
    pub fn format(&self, expression: &Expression) -> String {
        self.format_node(expression).0
    }

    /// Formats a comma-separated list of expressions.
    pub fn format_list(&self, expressions: &[Expression]) -> String {
        expressions.iter().map(|element| self.format(element)).collect::<Vec<_>>().join(", ")
    }

    /// Formats a call of `name`, without parentheses if there are no `arguments`.
    pub fn format_call(&self, name: &str, arguments: impl IntoIterator<Item = String>) -> String {
        let arguments: Vec<_> = arguments.into_iter().collect();
        if arguments.is_empty() { name.to_owned() } else { format!("{name}({})", arguments.join(", ")) }
    }

    /// Formats `text` as a string literal.
    pub fn quote(text: &str) -> String {
        format!("'{}'", text.replace('\'', "''"))
    }

    /// Formats an operand, in parentheses if its precedence is below `minimum`.
    pub fn format_operand(&self, expression: &Expression, minimum: Precedence) -> String {
        let Printed(text, precedence) = self.format_node(expression);
        if precedence < minimum { format!("({text})") } else { text }
    }

    /// Formats a binary operation. `left` and `right` are the minimum precedences of its operands.
    pub fn format_infix(&self, operands: &[Expression], sym: Sym, [left, right]: [Precedence; 2]) -> Printed {
        let mut text = self.format_operand(&operands[0], left);
        text += &format!(" {} {}", self.spell(sym), self.format_operand(&operands[1], right));
        Printed(text, left)
    }

    /// Formats an expression in the writer's syntax, or by default in Pascal's.
    pub fn format_node(&self, expression: &Expression) -> Printed {
        if let Some(custom) = self.writer.format_expression(self, expression) {
            return custom;
        }
        let operands = &expression.operands;
        match expression.kind {
            ExprKind::Constant(value, None) => self.format_literal(expression.ty, value),
            ExprKind::Variable(array) if !operands.is_empty() => Printed(
                format!("{}[{}]", self.program[array].name, self.format_list(operands)),
                Precedence::Factor,
            ),
            ExprKind::Variable(id) | ExprKind::Constant(_, Some(id)) => {
                Printed::new(&self.program[id].name, Precedence::Factor)
            }
            ExprKind::Call(routine) => self.format_function(&self.program[routine].name, operands),
            ExprKind::Operator(operator) => self.format_operation(operator, operands),
        }
    }

    fn format_literal(&self, ty: Scalar, value: i64) -> Printed {
        let text = match (ty, u8::try_from(value)) {
            (Scalar::Boolean, _) => (value != 0).to_string(),
            (Scalar::Char, Ok(code @ b' '..=b'~')) if code != b'\'' => format!("'{}'", char::from(code)),
            (Scalar::Char, _) => format!("chr({value})"),
            // The magnitude of `i64::MIN` is not a valid literal.
            _ if value == i64::MIN => return Printed(format!("{} - 1", value + 1), Precedence::Sum),
            _ => value.to_string(),
        };
        Printed(text, if value < 0 { Precedence::Sum } else { Precedence::Factor })
    }

    fn format_function(&self, name: &str, operands: &[Expression]) -> Printed {
        Printed(
            self.format_call(name, operands.iter().map(|operand| self.format(operand))),
            Precedence::Factor,
        )
    }

    fn format_operation(&self, operator: Operator, operands: &[Expression]) -> Printed {
        use Operator::*;
        let additive = |sym: Sym| self.format_infix(operands, sym, [Precedence::Sum, Precedence::Term]);
        let multiplicative =
            |sym: Sym| self.format_infix(operands, sym, [Precedence::Term, Precedence::Factor]);
        let first_operand = |minimum: Precedence| self.format_operand(&operands[0], minimum);
        match operator {
            Add => additive(Sym::Plus),
            Subtract => additive(Sym::Minus),
            Eager(Sym::Or) | ShortCircuit(Sym::Or) => additive(Sym::Or),
            Multiply => multiplicative(Sym::Times),
            Divide if self.spec.vocabulary().any(|(_, sym)| sym == Sym::Div) => multiplicative(Sym::Div),
            Divide => multiplicative(Sym::Slash),
            Remainder => multiplicative(Sym::Mod),
            Eager(_) | ShortCircuit(_) => multiplicative(Sym::And),
            Compare(relation) => {
                Printed(self.format_infix(operands, relation, [Precedence::Sum; 2]).0, Precedence::Relation)
            }
            Negate => Printed(format!("-{}", first_operand(Precedence::Term)), Precedence::Sum),
            Not => Printed(
                format!("{} {}", self.spell(Sym::Not), first_operand(Precedence::Factor)),
                Precedence::Factor,
            ),
            // The variable's subrange type implies the check.
            RangeCheck(_) => self.format_node(&operands[0]),
            Odd | Abs | Sqr | Ord | Chr | Succ | Pred | Eof | Eoln => {
                self.format_function(operator.into(), operands)
            }
        }
    }
}
