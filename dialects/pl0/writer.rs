//! PL/0 as a translation target.

use super::Pl0;
use super::extensions::{
    arrays, break_statement, else_branch, for_loop, forward, logical_operators, remainder, repeat_loop,
    return_statement, strings, var_parameters,
};
use crate::kit::ast::{
    ExprKind, Expression, Feature, Item, Operator, Precedence, Printed, Printer, RoutineId, StmtKind,
    Support, Variable, Writer,
};
use crate::kit::{Options, Scalar, Sym};

impl Writer for Pl0 {
    fn support(&self, feature: Feature, _: &Options) -> Support {
        use Feature::*;
        Support::Extension(match feature {
            Constants | Nesting | DiscardedResults | UnrestrictedFor | ShortCircuits | Negation | Odd
            | TrappingConstants | ZeroedLocals | IoLists | Strings | Separators => return Support::Native,
            Arrays => arrays::ARRAYS,
            Forward => forward::FORWARD_DECLARATIONS,
            VarParameters => var_parameters::VAR_PARAMETERS,
            Else => else_branch::ELSE,
            Repeat => repeat_loop::REPEAT,
            For => for_loop::FOR,
            Break => break_statement::BREAK_STATEMENT,
            Return => return_statement::RETURN_STATEMENT,
            Logic => logical_operators::LOGICAL_OPERATORS,
            Remainder => remainder::MOD,
            FreeFormOutput => strings::STRINGS,
            _ => return Support::Unsupported,
        })
    }

    /// These are contextual keywords, which would shadow a declared name or be shadowed by it.
    #[rustfmt::skip]
    fn reserved_names(&self) -> &'static [&'static str] {
        &[
            "and", "array", "break", "case", "char", "downto", "elif", "else", "for", "forward", "function", "mod",
            "not", "or", "program", "repeat", "return", "to", "until", "writeln",
        ]
    }

    fn print_declarations(&self, printer: &mut Printer<'_>, id: RoutineId) {
        let routine = &printer.program[id];
        let (constants, variables) =
            (printer.split_rows(&routine.constants), printer.split_rows(&routine.variables));
        printer.print_section(Sym::Const, &constants, |printer, index| {
            format_row(&constants, index, |constant| {
                format!("{} = {}", constant.name, printer.format(&constant.definition()))
            })
        });
        let has_types = variables.iter().any(|row| row[0].ty == Scalar::Char);
        printer.print_section(Sym::Var, &variables, |printer, index| {
            match (has_types, format_bounds(printer, variables[index][0])) {
                (false, bounds) => format_row(&variables, index, |variable| variable.name.clone() + &bounds),
                (true, bounds) => {
                    let array = if bounds.is_empty() { bounds } else { format!("array {bounds} of ") };
                    format!("{}: {array}{};", Variable::join_names(&variables[index]), variables[index][0].ty)
                }
            }
        });
    }

    fn format_heading(&self, printer: &Printer<'_>, id: RoutineId) -> String {
        let parameters =
            printer.format_parameters(id, |group| Variable::join_names(group) + format_annotation(group[0]));
        let routine = &printer.program[id];
        match routine.result.map(|result| &printer.program[result]) {
            Some(result) => format!("function {}{parameters}{};", routine.name, format_annotation(result)),
            None => format!("procedure {}{parameters};", routine.name),
        }
    }

    fn format_statement(&self, printer: &Printer<'_>, kind: &StmtKind) -> Option<String> {
        match kind {
            StmtKind::Call(call) => Some(format!("call {}", printer.format(call))),
            StmtKind::Write(items, ends_line) => Some(format_write(printer, items, *ends_line)),
            StmtKind::Return => Some("return".to_owned()),
            _ => None,
        }
    }

    /// Logical operators have lower precedence than comparisons, and a character is an integer outside `write`.
    fn format_expression(&self, printer: &Printer<'_>, expression: &Expression) -> Option<Printed> {
        let operands = &expression.operands;
        let format_prefix = |keyword: &str, minimum: Precedence| {
            Printed::new(
                format!("{keyword} {}", printer.format_operand(&operands[0], minimum)),
                Precedence::Relation,
            )
        };
        let format_step = |sym: Sym| {
            printer.format_infix(
                &[operands[0].clone(), Expression::literal(Scalar::Integer, 1)],
                sym,
                [Precedence::Sum; 2],
            )
        };
        if let (ExprKind::Constant(code, None), Scalar::Char) = (expression.kind, expression.ty) {
            let printable = u8::try_from(code).ok().filter(|code| (b' '..=b'~').contains(code));
            let text =
                printable.map_or(code.to_string(), |code| Printer::quote(&char::from(code).to_string()));
            return Some(Printed::new(text, Precedence::Factor));
        }
        Some(match expression.operator()? {
            Operator::Eager(Sym::Or) | Operator::ShortCircuit(Sym::Or) => {
                printer.format_infix(operands, Sym::Or, [Precedence::Disjunction, Precedence::Conjunction])
            }
            Operator::Eager(_) | Operator::ShortCircuit(_) => {
                printer.format_infix(operands, Sym::And, [Precedence::Conjunction, Precedence::Relation])
            }
            Operator::Not => format_prefix("not", Precedence::Relation),
            Operator::Odd => format_prefix("odd", Precedence::Factor),
            Operator::Ord | Operator::Chr => printer.format_node(&operands[0]),
            Operator::Succ => format_step(Sym::Plus),
            Operator::Pred => format_step(Sym::Minus),
            _ => return None,
        })
    }
}

/// Formats row `index` of a comma-separated list that spans all `rows`.
fn format_row(rows: &[Vec<&Variable>], index: usize, item: impl Fn(&Variable) -> String) -> String {
    let items: Vec<_> = rows[index].iter().map(|variable| item(variable)).collect();
    items.join(", ") + if index + 1 < rows.len() { "," } else { ";" }
}

fn format_bounds(printer: &Printer<'_>, variable: &Variable) -> String {
    let dimension = |[low, high]: &[Expression; 2]| match (low.constant(), high.kind) {
        (Some(0), ExprKind::Constant(last, None)) if last < i64::MAX => (last + 1).to_string(),
        _ => format!("{}..{}", printer.format(low), printer.format(high)),
    };
    let dimensions: Vec<_> = variable.dimensions.iter().map(dimension).collect();
    if dimensions.is_empty() { String::new() } else { format!("[{}]", dimensions.join(", ")) }
}

fn format_annotation(variable: &Variable) -> &'static str {
    if variable.ty == Scalar::Char { ": char" } else { "" }
}

/// `write` emits a space between two numbers and a newline after a final one. An empty string suppresses either.
fn format_write(printer: &Printer<'_>, items: &[Item], ends_line: bool) -> String {
    let (mut arguments, mut is_after_number) = (Vec::new(), false);
    for item in items {
        let number = item.value().filter(|value| value.ty == Scalar::Integer);
        if number.is_some() && is_after_number {
            arguments.push(Printer::quote(""));
        }
        arguments.extend(match item {
            Item::Value(code, _) if code.operator() == Some(Operator::Ord) => {
                Some(printer.format(code) + " + 0")
            }
            Item::Value(value, _) => Some(printer.format(value)),
            Item::Text(text) => Some(Printer::quote(text)),
            _ => None,
        });
        is_after_number = number.is_some();
    }
    if is_after_number && !ends_line {
        arguments.push(Printer::quote(""));
    }
    let needs_writeln = ends_line && !is_after_number && !items.is_empty();
    printer.format_call(if needs_writeln { "writeln" } else { "write" }, arguments)
}
