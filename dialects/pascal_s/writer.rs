//! Pascal-S as a translation target. The output is also valid Free Pascal.

use super::PascalS;
use super::extensions::{exit, forward, function_results, loop_exits, subranges};
use crate::kit::ast::{
    ExprKind, Expression, Feature, Operator, Precedence, Printed, Printer, RoutineId, Support, Variable,
    Writer,
};
use crate::kit::{Options, Profile, Scalar, Sym};

impl Writer for PascalS {
    fn support(&self, feature: Feature, options: &Options) -> Support {
        use Feature::*;
        match feature {
            ProgramHeading | Constants | Booleans | ByteChars | Arrays | Nesting | VarParameters | Else
            | Repeat | For | Logic | Negation | Remainder | Odd | AbsAndSqr | EndOfInput | IoLists
            | Strings | FieldWidths | FreeFormOutput => Support::Native,
            ShortCircuits if options.is_short_circuit() => Support::Native,
            Subranges => Support::Extension(subranges::SUBRANGES),
            Forward => Support::Extension(forward::FORWARD),
            DiscardedResults => Support::Extension(function_results::FUNCTION_RESULTS),
            Break => Support::Extension(loop_exits::LOOP_EXITS),
            Return => Support::Extension(exit::EXIT),
            // Pascal-S has unrestricted `for` loops, trapping constants and zeroed locals, but Free Pascal does not.
            _ => Support::Unsupported,
        }
    }

    /// The standard identifiers that a translation may need, then Free Pascal's additional reserved words.
    #[rustfmt::skip]
    fn reserved_names(&self) -> &'static [&'static str] {
        &[
            "boolean", "break", "char", "chr", "eof", "eoln", "exit", "false", "forward", "input", "integer", "odd",
            "ord", "output", "pred", "read", "succ", "true", "write", "writeln",
            "asm", "bitpacked", "constref", "constructor", "cppclass", "cvar", "destructor", "export", "exports",
            "external", "file", "finalization", "fpintres", "goto", "implementation", "in", "inherited",
            "initialization", "interface", "label", "library", "nil", "object", "operator", "otherwise", "packed",
            "property", "public", "resourcestring", "section", "set", "shl", "shr", "si_prc", "string", "system",
            "threadvar", "unit", "uses", "weakexternal", "with", "xor",
        ]
    }

    fn print_declarations(&self, printer: &mut Printer<'_>, id: RoutineId) {
        let routine = &printer.program[id];
        let (constants, variables) =
            (printer.split_rows(&routine.constants), printer.split_rows(&routine.variables));
        printer.print_section(Sym::Const, &constants, |printer, index| {
            let definition = |constant: &&Variable| {
                format!("{} = {};", constant.name, printer.format(&constant.definition()))
            };
            constants[index].iter().map(definition).collect::<Vec<_>>().join(" ")
        });
        if id == RoutineId::MAIN {
            for (index, subranged) in find_subranges(printer).into_iter().enumerate() {
                let keyword = if index == 0 { "type" } else { "" };
                printer
                    .print_line(None, format!("{keyword:4} {}", format_type_definition(printer, subranged)));
            }
        }
        printer.print_section(Sym::Var, &variables, |printer, index| {
            format_declaration(printer, &variables[index]) + ";"
        });
    }

    fn format_heading(&self, printer: &Printer<'_>, id: RoutineId) -> String {
        let parameters = printer.format_parameters(id, |group| format_declaration(printer, group));
        let routine = &printer.program[id];
        match routine.result {
            Some(result) => {
                format!(
                    "function {}{parameters}: {};",
                    routine.name,
                    type_name(printer, &printer.program[result])
                )
            }
            None => format!("procedure {}{parameters};", routine.name),
        }
    }

    fn format_expression(&self, printer: &Printer<'_>, expression: &Expression) -> Option<Printed> {
        let text = match (expression.kind, printer.profile) {
            // Within a function, Free Pascal reads its bare name as the result variable.
            (ExprKind::Call(callee), Profile::Default)
                if expression.operands.is_empty()
                    && printer.program[callee].result.is_some()
                    && printer.program.is_nested_in(printer.routine, callee) =>
            {
                format!("{}()", printer.program[callee].name)
            }
            (ExprKind::Operator(Operator::Eof), Profile::Classic) => "eof(input)".to_owned(),
            (ExprKind::Operator(Operator::Eoln), Profile::Classic) => "eoln(input)".to_owned(),
            (ExprKind::Constant(39, None), _) if expression.ty == Scalar::Char => Printer::quote("'"),
            _ => return None,
        };
        Some(Printed::new(text, Precedence::Factor))
    }
}

fn format_declaration(printer: &Printer<'_>, row: &[&Variable]) -> String {
    let bounds = |[low, high]: &[Expression; 2]| format!("{}..{}", printer.format(low), printer.format(high));
    let bounds: Vec<_> = row[0].dimensions.iter().map(bounds).collect();
    let array = if bounds.is_empty() { String::new() } else { format!("array [{}] of ", bounds.join(", ")) };
    format!("{}: {array}{}", Variable::join_names(row), type_name(printer, row[0]))
}

/// One variable for each distinct subrange. A parameter's type must be an identifier, so each subrange gets a name.
fn find_subranges<'a>(printer: &Printer<'a>) -> Vec<&'a Variable> {
    let mut subranged: Vec<_> =
        printer.program.variables().filter(|variable| variable.range.is_some()).collect();
    subranged.sort_by_key(|variable| (variable.range, variable.ty as u8));
    subranged.dedup_by_key(|variable| (variable.range, variable.ty));
    subranged
}

fn format_type_definition(printer: &Printer<'_>, subranged: &Variable) -> String {
    let bounds = subranged.range.unwrap_or_default();
    let [low, high] = bounds.map(|bound| printer.format(&Expression::literal(subranged.ty, bound)));
    format!("{} = {low}..{high};", type_name(printer, subranged))
}

fn type_name(printer: &Printer<'_>, variable: &Variable) -> String {
    match (variable.range, variable.ty) {
        (None, ty) => ty.to_string(),
        (Some([0, 127]), Scalar::Integer) => printer.find_unused_name("ascii"),
        (Some([low, high]), ty) => {
            printer.find_unused_name(&format!("{ty}{low}to{high}").replace('-', "minus"))
        }
    }
}
