//! MINPAS as a translation target.

use super::Minpas;
use super::extensions::negation::NEGATION;
use crate::kit::ast::{
    ExprKind, Expression, Feature, Precedence, Printed, Printer, RoutineId, Support, Variable, Writer,
};
use crate::kit::{Options, Scalar, Sym};

impl Writer for Minpas {
    fn support(&self, feature: Feature, options: &Options) -> Support {
        use Feature::*;
        match feature {
            ProgramHeading | Booleans | ByteChars | Else | Logic | Remainder | TrappingConstants
            | ZeroedLocals | EndOfInput | FreeFormOutput => Support::Native,
            ShortCircuits if options.is_short_circuit() => Support::Native,
            Negation => Support::Extension(NEGATION),
            _ => Support::Unsupported,
        }
    }

    #[rustfmt::skip]
    fn reserved_names(&self) -> &'static [&'static str] {
        &[
            "boolean", "char", "chr", "eof", "eoln", "false", "input", "integer", "ord", "output", "pred", "read",
            "succ", "true", "write", "writeln",
        ]
    }

    fn print_declarations(&self, printer: &mut Printer<'_>, id: RoutineId) {
        let rows = printer.split_rows(&printer.program[id].variables);
        printer.print_section(Sym::Var, &rows, |_, index| format_declaration(&rows[index]) + ";");
    }

    fn format_heading(&self, printer: &Printer<'_>, id: RoutineId) -> String {
        let (routine, parameters) = (&printer.program[id], printer.format_parameters(id, format_declaration));
        match routine.result {
            Some(result) => {
                format!("FUNCTION {}{parameters} : {};", routine.name, printer.program[result].ty)
            }
            None => format!("PROCEDURE {}{parameters};", routine.name),
        }
    }

    /// The sign is part of an integer literal.
    fn format_expression(&self, _: &Printer<'_>, expression: &Expression) -> Option<Printed> {
        match (expression.kind, expression.ty) {
            (ExprKind::Constant(value, None), Scalar::Integer) if value > i64::MIN => {
                Some(Printed::new(value.to_string(), Precedence::Factor))
            }
            _ => None,
        }
    }
}

fn format_declaration(row: &[&Variable]) -> String {
    format!("{} : {}", Variable::join_names(row), row[0].ty)
}
