//! Blocks and declarations. The pool of names is small, so that names shadow each other and recur in later routines.

use super::Generator;
use super::scope::{COUNTERS, FIELDS, FUEL, Routine, Scope, Type, Variable};
use crate::kit::Construct;

const NAMES: [&str; 10] = ["a", "b", "c", "m", "n", "p", "q", "x", "y", "z"];

/// Names that start with a keyword, or differ only in a late character.
const TRICKY_NAMES: [&str; 10] =
    ["dot", "iffy", "ends", "call2", "odds", "x1", "x12", "totalsum1a", "totalsum1b", "vari"];

impl Generator {
    /// Generates the block of `routine`, or the main block. The parameters are already in `scope`.
    pub(super) fn gen_block(&mut self, mut scope: Scope, routine: Option<&Routine>) -> String {
        let has_structures = self.has(Construct::Types) && self.options.size > 3;
        let constants = self.gen_constants(&mut scope);
        let types = if scope.level == 0 && has_structures { self.gen_types() } else { String::new() };
        let variables = self.gen_variables(&mut scope, has_structures);
        let (mut routines, own_routines) = self.gen_routines(&mut scope, has_structures);

        self.counters_used = 0;
        let mut body = Vec::new();
        let has_fuel = scope.level == 0 && !own_routines.is_empty();
        body.extend(has_fuel.then(|| format!("{FUEL} := {}", self.rng.u8(1..5))));
        body.extend(variables.iter().map(|variable| self.gen_initializer(&scope, variable)));
        let function = routine.filter(|routine| !routine.is_procedure);
        let result = function.and_then(|routine| Some((&routine.name, routine.result?)));
        body.extend(result.map(|(name, ty)| format!("{name} := {}", self.gen_literal(ty))));
        body.extend(self.gen_statements(&scope, &own_routines));
        body.extend(routine.and_then(|routine| self.gen_result(&scope, routine)));
        body.extend(self.gen_dump(&scope, &variables));

        let helpers = COUNTERS[..self.counters_used].iter().chain(has_fuel.then_some(&FUEL));
        let mut declared: Vec<_> = helpers.map(|name| (name.to_string(), Type::Integer)).collect();
        // A miscalculated frame size corrupts the last cell first, so that cell should be a variable that is printed.
        declared.extend(variables.into_iter().map(|variable| (variable.name, variable.ty)));
        let (variables, body) = (self.format_variables(&declared), self.format_body(body));
        let omits_semicolon = body.starts_with("begin") && self.sometimes(Construct::OpenRoutine);
        if omits_semicolon && routines.ends_with(";\n") {
            routines.remove(routines.len() - 2);
        }
        if self.sometimes(Construct::AnyOrder) {
            format!("{variables}{constants}{routines}{body}")
        } else {
            format!("{constants}{types}{variables}{routines}{body}")
        }
    }

    pub(super) fn pick_name(&mut self, scope: &mut Scope) -> String {
        let outer: Vec<_> =
            scope.visible_names().filter(|name| NAMES.contains(&name.as_str())).cloned().collect();
        let preferred = match self.rng.usize(..12) {
            0 => self.pick(&TRICKY_NAMES).to_owned(),
            1..4 if !outer.is_empty() => self.pick(&outer),
            _ => self.pick(&NAMES).to_owned(),
        };
        let fallbacks = NAMES.map(str::to_owned).into_iter().chain((1..).map(|number| format!("v{number}")));
        let name = [preferred]
            .into_iter()
            .chain(fallbacks)
            .find(|name| !scope.declared.contains(name))
            .unwrap_or_default();
        scope.reserve(&name);
        name
    }

    fn gen_constants(&mut self, scope: &mut Scope) -> String {
        let mut definitions = Vec::new();
        for _ in 0..self.pick(&[0, 0, 0, 1, 1, 2, 3]) {
            let value = if self.one_in(5) { self.gen_large_number() } else { self.rng.i64(0..30) };
            let name = self.pick_name(scope);
            // Pascal's constants may refer to earlier ones.
            let earlier = self.rng.choice(&scope.constants).filter(|_| self.rng.bool()).cloned();
            let earlier = earlier.filter(|_| self.has(Construct::Types));
            let is_negated = self.has(Construct::SignedConstants) && self.rng.bool();
            let (text, value) = match earlier.unwrap_or((value.to_string(), value)) {
                (text, value) if is_negated => (format!("-{text}"), -value),
                _ => (value.to_string(), value),
            };
            definitions.push(format!("{name} = {text}"));
            scope.constants.push((name, value));
        }
        let separator = if self.has(Construct::Types) { "; " } else { ", " };
        let list = definitions.join(separator);
        if list.is_empty() { list } else { format!("const {list};\n") }
    }

    fn gen_types(&mut self) -> String {
        let mut fields = FIELDS;
        self.rng.shuffle(&mut fields);
        let table = self.pick(&["[1..2, 'a'..'c'] of", "[1..2] of array ['a'..'c'] of"]);
        let item = format!("item = record {} end;", fields.join("; "));
        format!("type row = array [-2..3] of integer;\n{item}\ntable = array {table} item;\n")
    }

    fn gen_variables(&mut self, scope: &mut Scope, has_structures: bool) -> Vec<Variable> {
        let integers = match (self.options.size, self.rng.usize(..25)) {
            (9.., 0) => self.rng.usize(100..300),
            (5.., 1 | 2) => self.rng.usize(8..35),
            _ => self.rng.usize(usize::from(scope.level == 0)..4),
        };
        let mut types = vec![Type::Integer; integers];
        if self.has(Construct::Types) {
            types.extend(Type::SCALARS.into_iter().filter(|_| self.one_in(3)));
            let odds = if scope.level == 0 { 1 } else { 6 };
            types.extend(Type::STRUCTURED.into_iter().filter(|_| has_structures && self.one_in(odds)));
            self.rng.shuffle(&mut types);
        }
        for ty in [Type::Char, Type::Row, Type::List, Type::Grid] {
            let construct = if ty == Type::Char { Construct::Characters } else { Construct::Arrays };
            if self.sometimes(construct) && (scope.level == 0 || self.rng.bool()) {
                types.insert(self.rng.usize(..=types.len()), ty);
            }
        }
        types.into_iter().map(|ty| self.declare(scope, ty)).collect()
    }

    pub(super) fn declare(&mut self, scope: &mut Scope, ty: Type) -> Variable {
        let variable = Variable { name: self.pick_name(scope), ty, is_writable: true };
        scope.variables.push(variable.clone());
        variable
    }

    fn format_variables(&mut self, variables: &[(String, Type)]) -> String {
        let mut groups = String::new();
        for group in variables.chunk_by(|first, second| first.1 == second.1) {
            let (bounds, ty) = self.format_type(group[0].1, groups.is_empty());
            // Some compilers limit the line length.
            let line = |line: &[(String, Type)]| {
                line.iter().map(|(name, _)| format!("{name}{bounds}")).collect::<Vec<_>>().join(", ")
            };
            groups += &format!("{}{ty};\n", group.chunks(8).map(line).collect::<Vec<_>>().join(",\n"));
        }
        if groups.is_empty() { groups } else { format!("var {groups}") }
    }

    /// Returns the suffix of each name and that of the whole group. Only the first group can have per-name bounds.
    fn format_type(&mut self, ty: Type, is_first: bool) -> (&'static str, String) {
        let bounds = match ty {
            _ if self.has(Construct::Types) || ty == Type::Char => return ("", format!(": {ty}")),
            Type::Row => "[-2..3]",
            Type::List => "[4]",
            Type::Grid => self.pick(&["[1..2, 3]", "[1..2][0..2]"]),
            _ => return ("", String::new()),
        };
        if is_first { (bounds, String::new()) } else { ("", format!(": array {bounds} of integer")) }
    }

    /// Initial values should differ, so that confusing two variables changes the output.
    fn gen_initializer(&mut self, scope: &Scope, Variable { name, ty, .. }: &Variable) -> String {
        let ([i, j, _], factor) = (COUNTERS, self.rng.u8(2..50));
        if !self.has(Construct::Types)
            && let Some(statements) = initialize_array(name, *ty, factor.into())
        {
            return statements;
        }
        let row = |row: &str| format!("for {i} := -2 to 3 do {row}[{i}] := {i} * {factor}");
        let item = |item: &str| {
            format!("{item}.n := {factor}; {item}.x := 0.5; {item}.c := 'e'; {}", row(&format!("{item}.r")))
        };
        self.counters_used = self.counters_used.max(if Type::STRUCTURED.contains(ty) { 2 } else { 0 });
        match ty {
            Type::Row => row(name),
            Type::Item => item(name),
            Type::Table => format!(
                "for {j} := 0 to 5 do begin {} end",
                item(&format!("{name}[1 + {j} div 3, chr(97 + {j} mod 3)]"))
            ),
            Type::Integer if scope.level == 0 && self.one_in(8) && scope.variables.len() < 8 => {
                self.format_read(name)
            }
            Type::Integer => format!("{name} := {}", self.rng.u8(1..100)),
            _ => format!("{name} := {}", self.gen_literal(*ty)),
        }
    }

    /// Generates statements that include a call of each of the block's own routines.
    fn gen_statements(&mut self, scope: &Scope, own_routines: &[String]) -> Vec<String> {
        let max_count = if scope.level == 0 { 3 + self.options.size } else { 3 };
        let mut statements: Vec<_> =
            (0..self.rng.usize(1..=max_count)).map(|_| self.gen_statement(scope, 3)).collect();
        for routine in scope.routines.iter().filter(|routine| own_routines.contains(&routine.name)) {
            statements.extend(self.gen_use(scope, routine));
        }
        self.rng.shuffle(&mut statements);
        statements
    }

    /// Prints the block's first and last variables, and one variable of an enclosing scope.
    fn gen_dump(&mut self, scope: &Scope, locals: &[Variable]) -> Vec<String> {
        const DUMPED_AT_EACH_END: usize = 3;
        let is_dumped = |&(index, _): &(usize, _)| {
            index < DUMPED_AT_EACH_END || index + DUMPED_AT_EACH_END >= locals.len()
        };
        let outer = self.rng.choice(&scope.variables).filter(|_| scope.level > 0);
        let dumped = locals.iter().enumerate().filter(is_dumped).map(|(_, variable)| variable).chain(outer);
        let write = |variable: &Variable| {
            let ty = if Type::SCALARS.contains(&variable.ty) { variable.ty } else { Type::Integer };
            let component = self.gen_selector(scope, variable, ty, 0);
            self.format_write(&component)
        };
        dumped.filter(|_| !scope.is_pure).map(write).collect()
    }

    /// Sometimes omits `begin` and `end` around a single statement, where the dialect allows that.
    fn format_body(&mut self, statements: Vec<String>) -> String {
        let text = statements.join(";\n");
        let is_bare = statements.len() == 1
            && !self.has(Construct::Types)
            && (text.starts_with("if ") || text.starts_with("call "));
        if is_bare && self.rng.bool() { text } else { format!("begin\n{text}\nend") }
    }
}

/// Assigns each element separately, since the dialect may have no loop but `while`.
fn initialize_array(name: &str, ty: Type, factor: i32) -> Option<String> {
    let indexes: &[&str] = match ty {
        Type::Row => &["-2", "-1", "0", "1", "2", "3"],
        Type::List => &["0", "1", "2", "3"],
        Type::Grid => &["1, 0", "1, 1", "1, 2", "2, 0", "2, 1", "2, 2"],
        _ => return None,
    };
    let assign = |(index, value): (&&str, i32)| format!("{name}[{index}] := {value}");
    Some(indexes.iter().zip(factor..).map(assign).collect::<Vec<_>>().join(";\n"))
}
