//! Statements: nested loops, calls across levels and into enclosing routines, and reading into any variable.

use super::Generator;
use super::scope::{COUNTERS, FUEL, Routine, Scope, Type, Variable};
use crate::kit::Construct;
use crate::scan::Sym;

impl Generator {
    /// Generates a statement with at most `depth` levels of nested statements.
    pub(super) fn gen_statement(&mut self, scope: &Scope, depth: usize) -> String {
        loop {
            if let Some(statement) = self.gen_extension_statement(scope) {
                return statement;
            }
            let choice = match self.rng.usize(..if depth == 0 { 22 } else { 36 }) {
                0..6 => self.gen_assignment(scope),
                6..12 if !scope.is_pure => Some(self.gen_write(scope)),
                12..18 => self.rng.choice(&scope.routines).and_then(|callee| self.gen_use(scope, callee)),
                18 if !scope.is_pure => self.gen_read(scope),
                19 if !scope.is_pure => self.gen_large_use(scope),
                20 => self.gen_builtin(scope),
                21 if self.one_in(4) => Some(self.pick(&["", "begin end"]).to_owned()),
                22..29 => Some(self.gen_if(scope, depth)),
                29..34 if scope.loop_depth < COUNTERS.len() => Some(self.gen_loop(scope, depth)),
                34 if self.has(Construct::Case) => Some(self.gen_case(scope, depth)),
                35 => Some(self.gen_compound(scope, depth)),
                _ => None,
            };
            if let Some(statement) = choice {
                return statement;
            }
        }
    }

    fn gen_compound(&mut self, scope: &Scope, depth: usize) -> String {
        let statements: Vec<_> =
            (0..self.rng.usize(1..4)).map(|_| self.gen_statement(scope, depth - 1)).collect();
        format!("begin\n{}\nend", statements.join(";\n"))
    }

    fn gen_branch(&mut self, scope: &Scope, depth: usize) -> String {
        if self.one_in(3) { self.gen_compound(scope, depth) } else { self.gen_statement(scope, depth - 1) }
    }

    fn gen_assignment(&mut self, scope: &Scope) -> Option<String> {
        let variable_type = self.rng.choice(&scope.variables)?.ty;
        let is_element =
            !Type::SCALARS.contains(&variable_type) && (!self.has(Construct::Types) || self.rng.bool());
        let ty = if is_element { Type::Integer } else { variable_type };
        let (target, value) = (self.gen_target(scope, ty)?, self.gen_argument(scope, ty)?);
        Some(match ty {
            Type::Integer if self.omits_guard() => {
                format!("{target} := ({value}) * 99999999999 * 99999999999")
            }
            Type::Real => {
                format!("begin {target} := {value}; if abs({target}) > 1000 then {target} := 0.5 end")
            }
            _ => format!("{target} := {value}"),
        })
    }

    /// A procedure call, or a statement that calls a function. A possibly recursive call is guarded by the fuel.
    pub(super) fn gen_use(&mut self, scope: &Scope, routine: &Routine) -> Option<String> {
        if let Some(ty) = routine.result {
            let call = self.gen_call(&Scope { may_recurse: true, ..scope.clone() }, routine)?;
            let statement = if scope.is_pure {
                format!("{} := {call}", self.gen_target(scope, ty)?)
            } else {
                self.format_write(&call)
            };
            let guarded = format!("if {FUEL} > 0 then {statement}");
            return Some(if routine.is_active { guarded } else { statement });
        }
        let call = self.gen_call(scope, routine).filter(|_| !scope.is_pure)?;
        let keyword = self.spell(Sym::Call).filter(|_| !self.sometimes(Construct::BareCalls));
        let call = keyword.map_or(call.clone(), |keyword| format!("{keyword} {call}"));
        // Printing a variable after the call exposes a link or frame pointer that was not restored.
        let probe = self.gen_lvalue(scope, Type::Integer, 0).filter(|_| self.rng.bool());
        let after = probe.map_or(String::new(), |probe| format!("; {}", self.format_write(&probe)));
        Some(match routine.is_active {
            true => format!("if {FUEL} > 0 then\nbegin {FUEL} := {FUEL} - 1; {call}{after} end"),
            false if after.is_empty() => call,
            false => format!("begin {call}{after} end"),
        })
    }

    /// Returns `None` if no variable in scope suits one of the parameters.
    pub(super) fn gen_call(&mut self, scope: &Scope, routine: &Routine) -> Option<String> {
        let takes_fuel = routine.result.is_some() && self.has(Construct::Parameters);
        let mut arguments: Vec<_> = takes_fuel.then(|| format!("{FUEL} - 1")).into_iter().collect();
        // Arguments call only alphabetically earlier routines, so that nested calls are finite.
        let routines = scope.routines.iter().filter(|other| other.name < routine.name).cloned().collect();
        let scope = &Scope { routines, ..scope.clone() };
        for &(ty, by_reference) in &routine.parameters {
            let generate = if by_reference { Self::gen_target } else { Self::gen_argument };
            arguments.push(generate(self, scope, ty)?);
        }
        let is_value_call =
            routine.result.is_some() && (routine.is_procedure || self.sometimes(Construct::ValueCalls));
        let name = if is_value_call { format!("call {}", routine.name) } else { routine.name.clone() };
        Some(if arguments.is_empty() { name } else { format!("{name}({})", arguments.join(", ")) })
    }

    fn gen_if(&mut self, scope: &Scope, depth: usize) -> String {
        let condition = self.gen_condition(scope, 2);
        // A branch that only writes shows directly which way the condition went.
        let branch = |g: &mut Generator| match g.rng.u8(..200) {
            number @ 0..100 if !scope.is_pure => g.format_write(&number.to_string()),
            _ => g.gen_branch(scope, depth),
        };
        let mut text = format!("if {condition} then\n{}", branch(self));
        let line_end =
            |g: &mut Generator| if g.sometimes(Construct::SemicolonBeforeElse) { ";\n" } else { "\n" };
        while self.sometimes(Construct::Elif) {
            text += &format!("{}elif {} then {}", line_end(self), self.gen_condition(scope, 1), branch(self));
        }
        if self.has(Construct::Else) && self.rng.bool() {
            text += &format!("{}else {}", line_end(self), branch(self));
        }
        text
    }

    fn gen_loop(&mut self, scope: &Scope, depth: usize) -> String {
        let (counter, count) = (COUNTERS[scope.loop_depth], self.pick(&[0, 1, 2, 2, 2, 3]));
        self.counters_used = self.counters_used.max(scope.loop_depth + 1);
        let mut inner = Scope { loop_depth: scope.loop_depth + 1, ..scope.clone() };
        inner.variables.push(Variable { name: counter.to_owned(), ty: Type::Integer, is_writable: false });
        let mut body = self.gen_branch(&inner, depth);
        if !scope.is_pure && self.rng.bool() {
            body = format!("{};\n{body}", self.format_write(counter));
        }
        let not_equal = self.pick(self.features.not_equal);
        // The limit of a `for` must be evaluated once, even if the body modifies it.
        let limit =
            self.gen_target(scope, Type::Integer).filter(|_| self.has(Construct::For) && self.one_in(8));
        if let Some(limit) = limit {
            return format!(
                "begin {limit} := 2;\nfor {counter} := 1 to {limit} do\nbegin {limit} := {limit} - 1;\n{body}\nend end"
            );
        }
        if let Some(statement) = self.gen_extension_loop(counter, count, &body) {
            return statement;
        }
        // The counter is stepped first, so that `continue` cannot skip the step.
        let (first, test, sign) = match self.rng.usize(..8) {
            0 if self.has(Construct::For) => {
                return format!("for {counter} := 1 to {count} do\nbegin {body} end");
            }
            1 if self.has(Construct::For) => {
                return format!("for {counter} := {count} - 2 downto -1 do\nbegin {body} end");
            }
            2 if self.has(Construct::Repeat) => {
                return format!(
                    "begin {counter} := {count};\nrepeat {counter} := {counter} - 1;\n{body}\nuntil {counter} <= 0 end"
                );
            }
            3 => (1, format!("<= {count}"), '+'),
            4 => (count, ">= 1".to_owned(), '-'),
            5 => (count, format!("{not_equal} 0"), '-'),
            6 => (count, "> 0".to_owned(), '-'),
            _ => (0, format!("< {count}"), '+'),
        };
        format!(
            "begin {counter} := {first};\nwhile {counter} {test} do\nbegin {counter} := {counter} {sign} 1;\n{body}\nend end"
        )
    }

    fn gen_case(&mut self, scope: &Scope, depth: usize) -> String {
        let (value, stride) = (self.gen_value(scope, Type::Integer), self.pick(&[1, 1, 2, 1000]));
        let [first, second, third] = [(); 3].map(|()| self.gen_compound(scope, depth));
        let selector = match self.pick_remainder() {
            Some(operator) => format!("({value}) {operator} 3 * {stride}"),
            None => format!("({value}) / 9 * {stride}"),
        };
        let last = match self.has(Construct::CaseElse) && self.rng.bool() {
            true => "else".to_owned(),
            false if self.omits_guard() => "77777:".to_owned(),
            false => format!("{}, {}:", -2 * stride, 2 * stride),
        };
        format!("case {selector} of\n0: {first};\n{stride}, -{stride}: {second};\n{last} {third}\nend")
    }

    fn gen_read(&mut self, scope: &Scope) -> Option<String> {
        let types = [Type::Integer, Type::Integer, Type::Real];
        let ty = if self.has(Construct::Types) { self.pick(&types) } else { Type::Integer };
        let mut targets = vec![self.gen_target(scope, ty)?];
        let statement = if self.one_in(3) {
            targets.push(self.gen_target(scope, Type::Integer)?);
            self.features.reads[0].replace("{}", &targets.join(", "))
        } else {
            self.format_read(&targets[0])
        };
        let writes: Vec<_> = targets.iter().map(|target| self.format_write(target)).collect();
        let character = self.gen_target(scope, Type::Char);
        Some(match character.filter(|_| self.has(Construct::Types) && self.one_in(3)) {
            Some(c) => format!(
                "begin readln; while not eoln(input) do begin read({c}); write(ord({c}):4) end; writeln(eof(input)) end"
            ),
            None => format!("begin {statement}; {} end", writes.join("; ")),
        })
    }

    pub(super) fn format_read(&mut self, target: &str) -> String {
        let template =
            if self.sometimes(Construct::Readln) { "readln({})" } else { self.pick(self.features.reads) };
        self.format_io(template, target)
    }

    fn gen_write(&mut self, scope: &Scope) -> String {
        if self.has(Construct::Types) && self.rng.bool() {
            let ty = self.pick(&Type::SCALARS);
            let format = match self.rng.usize(..3) {
                0 => String::new(),
                1 if ty == Type::Real => format!(":{}:{}", self.rng.u8(..12), self.rng.u8(..7)),
                _ => format!(":{}", self.rng.u8(1..26)),
            };
            return format!("writeln('it''s ', {}{format})", self.gen_value(scope, ty));
        }
        let values: Vec<_> =
            (0..self.pick(&[1, 1, 1, 2, 3, 5])).map(|_| self.gen_sum(scope, 2, true)).collect();
        match &values[..] {
            [only] => self.format_write(only),
            _ => self.features.writes[0]
                .replace("{}", &values.join(if self.has(Construct::Types) { ", ' ',\n" } else { ",\n" })),
        }
    }

    pub(super) fn format_write(&mut self, value: &str) -> String {
        let is_print = self.sometimes(Construct::Print);
        let template = self.pick(if is_print { &["print({})", "print {}"] } else { self.features.writes });
        self.format_io(template, value)
    }

    fn format_io(&mut self, template: &str, argument: &str) -> String {
        let is_called = template.starts_with(['r', 'w']) && self.sometimes(Construct::CallTransput);
        format!("{}{}", if is_called { "call " } else { "" }, template.replace("{}", argument))
    }

    /// A large number never stays in a variable, where later arithmetic would overflow.
    fn gen_large_use(&mut self, scope: &Scope) -> Option<String> {
        let constant =
            self.rng.choice(&scope.constants).filter(|_| self.rng.bool()).map(|(name, _)| name.clone());
        let large = constant.unwrap_or_else(|| self.gen_large_number().to_string());
        let (target, small) = (self.gen_target(scope, Type::Integer)?, self.rng.u8(1..10));
        Some(match self.rng.usize(..4) {
            0 => self.format_write(&large),
            // This may have more digits than a double holds.
            3 if self.options.max_integer == i64::MAX => self.format_write(
                &format!("({large} * 999 + 1) / {small}").replace('/', self.spell(Sym::Div).unwrap_or("/")),
            ),
            1 => self.format_write(&format!("{small} - {large}")),
            _ => {
                format!("begin {target} := {large}; {}; {target} := {small} end", self.format_write(&target))
            }
        })
    }
}
