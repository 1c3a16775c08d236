//! Procedures and functions, with their headings.

use super::Generator;
use super::scope::{FUEL, Routine, Scope, Type};
use crate::kit::Construct;

const MAX_LEVEL: usize = 5;

impl Generator {
    /// Generates a block's routines, and returns their text and their names.
    pub(super) fn gen_routines(&mut self, scope: &mut Scope, has_structures: bool) -> (String, Vec<String>) {
        let (mut text, mut names) = (String::new(), Vec::new());
        // The main block takes all remaining routines and others only a few, so that programs are both deep and wide.
        while self.routines_left > 0
            && scope.level < MAX_LEVEL
            && (scope.level == 0 || self.rng.usize(..5) < 3 - names.len())
        {
            self.routines_left -= 1;
            let name = self.pick_name(scope);
            text += &self.gen_routine(scope, &name, has_structures);
            names.push(name);
        }
        (text, names)
    }

    fn gen_routine(&mut self, outer: &mut Scope, name: &str, has_structures: bool) -> String {
        let may_return = self.has(Construct::ValueCalls) && self.has(Construct::Return);
        let has_result = (self.has(Construct::Functions) || may_return) && (outer.is_pure || self.one_in(3));
        let is_procedure = !has_result || may_return && (!self.has(Construct::Functions) || self.one_in(3));
        let result = has_result.then(|| if is_procedure { Type::Integer } else { self.pick_type(false) });
        let parameters = self.gen_parameters(has_result, has_structures);
        let routine = Routine { name: name.to_owned(), parameters, result, is_active: true, is_procedure };

        let mut scope = Scope { level: outer.level + 1, is_pure: has_result, result, ..outer.clone() };
        scope.declared.clear();
        let mut groups = Vec::new();
        // A function must not modify the global fuel, so it recurses only if it can take fuel as a parameter.
        if !has_result || self.has(Construct::Parameters) {
            scope.routines.push(routine.clone());
            groups.extend(has_result.then(|| format!("{FUEL}{}", self.format_annotation(Type::Integer))));
        }
        if has_result {
            // Its name must not be shadowed, since the result is assigned to it.
            scope.declared.push(name.to_owned());
            scope.variables.iter_mut().for_each(|variable| variable.is_writable = false);
        }
        let shares_types = self.rng.bool();
        for group in routine.parameters.chunk_by(|first, second| shares_types && first == second) {
            let (ty, by_reference) = group[0];
            let names: Vec<_> = group.iter().map(|_| self.declare(&mut scope, ty).name).collect();
            let kind = if by_reference { "var " } else { "" };
            groups.push(format!("{kind}{}{}", names.join(", "), self.format_annotation(ty)));
        }
        let heading = self.format_heading(&routine, &groups);
        let is_forward = self.has(Construct::Forward) && self.one_in(5);
        let forward = if is_forward { format!("{heading}forward;\n") } else { String::new() };
        let block = self.gen_block(scope, Some(&routine));
        outer.routines.push(Routine { is_active: false, ..routine });
        format!("{forward}{heading}{block};\n")
    }

    /// Returns each parameter's type, and whether it is passed by reference.
    fn gen_parameters(&mut self, has_result: bool, has_structures: bool) -> Vec<(Type, bool)> {
        let (by_value, by_reference) =
            (self.has(Construct::Parameters), self.has(Construct::VarParameters) && !has_result);
        let count = if by_value || by_reference { self.rng.usize(..4) } else { 0 };
        (0..count)
            .map(|_| (self.pick_type(has_structures), by_reference && (self.rng.bool() || !by_value)))
            .collect()
    }

    fn format_heading(&mut self, routine: &Routine, groups: &[String]) -> String {
        let Routine { name, result, is_procedure, .. } = routine;
        let list = if groups.is_empty() { String::new() } else { format!("({})", groups.join("; ")) };
        match result.filter(|_| !is_procedure) {
            Some(ty) => format!("function {name}{list}{};\n", self.format_annotation(ty)),
            None if self.sometimes(Construct::OpenHeading) => format!("procedure {name}{list}\n"),
            None => format!("procedure {name}{list};\n"),
        }
    }

    /// A dialect without Pascal's types may omit `integer`.
    fn format_annotation(&mut self, ty: Type) -> String {
        let is_written =
            ty != Type::Integer || self.has(Construct::Types) || self.sometimes(Construct::Spellings);
        if is_written { format!(": {ty}") } else { String::new() }
    }

    fn pick_type(&mut self, has_structures: bool) -> Type {
        if !self.has(Construct::Types) {
            return if self.sometimes(Construct::Characters) { Type::Char } else { Type::Integer };
        }
        match self.rng.usize(..5) {
            0 if has_structures => self.pick(&Type::STRUCTURED),
            0 | 1 => self.pick(&Type::SCALARS),
            _ => Type::Integer,
        }
    }

    /// The statement that sets a routine's result.
    pub(super) fn gen_result(&mut self, scope: &Scope, routine: &Routine) -> Option<String> {
        let value = self.gen_value(scope, routine.result?);
        let returns = routine.is_procedure || self.sometimes(Construct::Return);
        Some(if returns { format!("return {value}") } else { format!("{} := {value}", routine.name) })
    }
}
