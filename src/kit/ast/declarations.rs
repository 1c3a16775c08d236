//! The layout of declarations. The writer supplies the text of each.

use super::{Expression, Printer, Role, RoutineId, Variable, VariableId};
use crate::scan::Sym;

impl<'a> Printer<'a> {
    /// Splits declarations into rows, at each new source line and at each change of type.
    pub fn split_rows(&self, declared: &[VariableId]) -> Vec<Vec<&'a Variable>> {
        const MAX_ROW_LENGTH: usize = 12;
        let line = |variable: &Variable| variable.origin.map(|origin| origin.line);
        let variables: Vec<_> = declared.iter().map(|&id| &self.program[id]).collect();
        let rows =
            variables.chunk_by(|first, second| line(first) == line(second) && first.has_same_type(second));
        rows.flat_map(|row| row.chunks(MAX_ROW_LENGTH)).map(<[_]>::to_vec).collect()
    }

    /// Prints a section such as `var`: its `keyword`, then the aligned text of each row.
    pub fn print_section(
        &mut self,
        keyword: Sym,
        rows: &[Vec<&Variable>],
        text: impl Fn(&Self, usize) -> String,
    ) {
        let keyword = self.spell(keyword);
        for (index, row) in rows.iter().enumerate() {
            let prefix = if index == 0 { keyword.to_owned() } else { " ".repeat(keyword.len()) };
            self.print_line(row[0].origin, format!("{prefix} {}", text(self, index)));
        }
    }

    /// Formats a routine's parameter list, if any. `group` formats consecutive parameters of one type.
    pub fn format_parameters(&self, routine: RoutineId, group: impl Fn(&[&Variable]) -> String) -> String {
        let variables: Vec<_> =
            self.program[routine].parameters.iter().map(|&id| &self.program[id]).collect();
        let with_mode = |run: &[&Variable]| match run[0].role {
            Role::Reference => format!("{} {}", self.spell(Sym::Var), group(run)),
            _ => group(run),
        };
        let groups =
            variables.chunk_by(|first, second| first.role == second.role && first.has_same_type(second));
        let list = groups.map(with_mode).collect::<Vec<_>>().join("; ");
        if variables.is_empty() { list } else { format!("({list})") }
    }

    /// Prints the routines that `outer` declares, preceded by any `forward` declarations that they need.
    pub(super) fn print_routines(&mut self, outer: RoutineId) {
        let (program, declared) = (self.program, &self.program[outer].routines);
        for &routine in declared.iter().filter(|&&routine| program[routine].needs_forward) {
            self.print_line(None, "");
            self.print_line(None, self.writer.format_heading(self, routine) + " forward;");
        }
        for &routine in declared {
            self.print_line(None, "");
            self.print_line(program[routine].origin, self.writer.format_heading(self, routine));
            self.print_block(routine);
            self.append(";");
            self.print_line(None, "");
        }
    }

    /// Returns a name that the program does not use, for a declaration that the writer adds.
    pub fn find_unused_name(&self, base_name: &str) -> String {
        let routines = self.program.routines.iter().map(|routine| &routine.name);
        let names = routines.chain(self.program.variables().map(|variable| &variable.name));
        let mut name = base_name.to_owned();
        while names.clone().any(|used| used.eq_ignore_ascii_case(&name)) {
            name.push('x');
        }
        name
    }
}

impl Variable {
    /// The comma-separated names of a row of variables.
    pub fn join_names(row: &[&Variable]) -> String {
        row.iter().map(|variable| variable.name.as_str()).collect::<Vec<_>>().join(", ")
    }

    /// A constant's value, as a literal.
    pub fn definition(&self) -> Expression {
        Expression::literal(self.ty, if let Role::Constant(value) = self.role { value } else { 0 })
    }

    fn has_same_type(&self, other: &Variable) -> bool {
        (self.ty, self.range, &self.dimensions) == (other.ty, other.range, &other.dimensions)
    }
}
