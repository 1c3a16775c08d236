//! Expressions: operator chains with minimal parentheses, unary signs, and comparisons at their boundary values.

use super::Generator;
use super::scope::{Routine, Scope, Type, Variable};
use crate::kit::Construct;
use crate::scan::Sym;

/// Larger constants are never used as operands.
const MAX_OPERAND: i64 = 100;

impl Generator {
    /// A value to assign or to pass. Returns `None` if no array or record of type `ty` is in scope.
    pub(super) fn gen_argument(&mut self, scope: &Scope, ty: Type) -> Option<String> {
        if Type::SCALARS.contains(&ty) {
            Some(self.gen_value(scope, ty))
        } else {
            self.gen_lvalue(scope, ty, 1)
        }
    }

    pub(super) fn gen_value(&mut self, scope: &Scope, ty: Type) -> String {
        match ty {
            Type::Integer => self.gen_sum(scope, 1, false),
            Type::Boolean => self.gen_condition(scope, 1),
            _ => self.gen_operand(scope, ty, 2),
        }
    }

    /// Only a value that is not stored may `multiply_variables`, or loops would soon overflow.
    pub(super) fn gen_sum(&mut self, scope: &Scope, depth: usize, multiply_variables: bool) -> String {
        let mut text = self.pick(&["", "", "", "", "", "", "-", "-", "+"]).to_owned();
        text += &self.gen_term(scope, depth, multiply_variables);
        for _ in 0..self.pick(&[0, 0, 1, 1, 2, 3]).min(1 + 2 * depth) {
            let (operator, sign) = (self.pick(&["+", "-", "-"]), self.pick_sign());
            text += &format!(" {operator} {sign}{}", self.gen_term(scope, depth, multiply_variables));
        }
        text
    }

    fn gen_term(&mut self, scope: &Scope, depth: usize, multiply_variables: bool) -> String {
        let mut text = self.gen_factor(scope, depth);
        for _ in 0..self.pick(&[0, 0, 0, 0, 1, 1, 2]) {
            let quotient = self.spell(Sym::Div).or(self.spell(Sym::Slash)).unwrap_or("/");
            let (operator, operand) = match self.rng.usize(..5) {
                0 | 1 if multiply_variables => ("*", self.gen_factor(scope, depth)),
                0 | 1 => ("*", self.rng.u8(2..5).to_string()),
                2 => (self.pick_remainder().unwrap_or(quotient), self.gen_divisor(scope)),
                _ => (quotient, self.gen_divisor(scope)),
            };
            text += &format!(" {operator} {}{operand}", self.pick_sign());
        }
        text
    }

    pub(super) fn pick_remainder(&mut self) -> Option<&'static str> {
        match (self.has(Construct::Percent), self.has(Construct::Mod)) {
            (true, true) => Some(self.pick(&["%", "mod"])),
            (has_percent, has_mod) => has_percent.then_some("%").or(has_mod.then_some("mod")),
        }
    }

    fn pick_sign(&mut self) -> &'static str {
        if self.has(Construct::InnerSigns) && self.one_in(8) { "-" } else { "" }
    }

    fn gen_divisor(&mut self, scope: &Scope) -> String {
        let number = self.rng.u8(2..8);
        match (self.rng.usize(..6), self.gen_lvalue(scope, Type::Integer, 0)) {
            (_, Some(variable)) if self.omits_guard() => format!("({variable} - {variable})"),
            (0, Some(variable)) => format!("(2 * {variable} + 1)"),
            (1, _) => format!("(-{number})"),
            _ => number.to_string(),
        }
    }

    fn gen_factor(&mut self, scope: &Scope, depth: usize) -> String {
        let constant = self.rng.choice(&scope.constants).filter(|&&(_, value)| value.abs() <= MAX_OPERAND);
        let calls = Construct::Types | Construct::Functions | Construct::ValueCalls;
        let choice = match self.rng.usize(..15) {
            0 | 1 if depth > 0 => Some(format!("({})", self.gen_sum(scope, depth - 1, false))),
            2 | 3 if depth > 0 && !self.features.constructs.is_disjoint(calls) => {
                Some(self.gen_operand(scope, Type::Integer, depth))
            }
            13 if self.has(Construct::Characters) => {
                Some(format!("({} - 'k')", self.gen_operand(scope, Type::Char, depth)))
            }
            4 | 5 => constant.map(|(name, _)| name.clone()),
            6..12 => self.gen_lvalue(scope, Type::Integer, depth),
            12 => Some(format!("(-{})", self.gen_literal(Type::Integer))),
            _ => None,
        };
        choice.unwrap_or_else(|| self.gen_literal(Type::Integer))
    }

    pub(super) fn gen_condition(&mut self, scope: &Scope, depth: usize) -> String {
        if self.has(Construct::Types) && depth > 0 && self.one_in(3) {
            return self.gen_operand(scope, Type::Boolean, depth);
        }
        if let Some(condition) = self.gen_extension_condition(scope, depth) {
            return condition;
        }
        let left = if self.rng.bool() {
            self.gen_factor(scope, 0)
        } else {
            self.gen_sum(scope, depth.min(1), false)
        };
        let not_equal = self.pick(self.features.not_equal);
        let relation = self.pick(&["=", not_equal, "<", "<=", ">", ">="]);
        if self.has(Construct::Types) && self.one_in(4) {
            let ty = self.pick(&[Type::Real, Type::Real, Type::Real, Type::Char, Type::Boolean]);
            let [left, other] = [(); 2].map(|()| self.gen_operand(scope, ty, 0));
            return format!("{left} {relation} {}", self.pick(&[&left, &left, &other]));
        }
        // A compiler that confuses two relations is often wrong only when the operands are equal or adjacent.
        match self.rng.usize(..10) {
            0..3 => format!("{left} {relation} {left}"),
            3 => format!("{left} {relation} {left} + 1"),
            4 => format!("{left} + 1 {relation} {left}"),
            5 | 6 if self.has(Construct::Types) => format!("odd({left})"),
            5 | 6 => format!("odd {left}"),
            _ => format!("{left} {relation} {}", self.gen_sum(scope, 0, false)),
        }
    }

    /// In a template, `I`, `R`, `B` and `C` stand for an integer, real, boolean or character operand, and `T` for a
    /// test.
    fn gen_operand(&mut self, scope: &Scope, ty: Type, depth: usize) -> String {
        let is_callable =
            |routine: &&Routine| routine.result == Some(ty) && (scope.may_recurse || !routine.is_active);
        let functions: Vec<_> = scope.routines.iter().filter(is_callable).collect();
        let function = self.rng.choice(functions).filter(|_| depth > 0 && self.one_in(3));
        if let Some(call) = function.and_then(|function| self.gen_call(scope, function)) {
            return call;
        }
        if depth == 0 || !self.has(Construct::Types) || self.one_in(5) {
            return self.gen_lvalue(scope, ty, depth).unwrap_or_else(|| self.gen_literal(ty));
        }
        #[rustfmt::skip]
        let templates: &[&str] = match (ty, self.omits_guard()) {
            (Type::Integer, true) => &["trunc(R * 1e18)"],
            (Type::Real, true) => &["sqrt(R - 1)", "ln(R - 1)", "(R / (I mod 2))"],
            (Type::Char, true) => &["chr(I)"],
            (Type::Integer, _) => &[
                "abs(I)", "sqr(I mod 30)", "ord(C)", "ord(B)", "trunc(R)", "round(R)", "trunc(-R)", "round(-R)",
                // Implementations differ in the last digits of these functions.
                "round(9 * sin(R) + 5 * cos(R))", "round(9 * arctan(R))", "round(exp(I mod 3) + ln(abs(R) + 2))",
            ],
            (Type::Real, _) => &[
                "(R + R)", "(R - I)", "(I - R - R)", "(0.5 * R)", "(I / 4)", "(R / (abs(R) + 1))", "abs(R)", "sqrt(abs(R))",
                "(-R - 0.125)", "sqr(R / 8)",
            ],
            (Type::Boolean, _) => &[
                "(B and B)", "(B or B)", "(B or B and B)", "(not B and B)", "(not B)", "(T)", "(T)", "(R > R)", "(R <= I)",
                "(C = C)", "(C <= C)", "(B = B)",
            ],
            _ => &["chr(97 + abs(I) mod 26)", "pred(succ(C))"],
        };
        let template = self.pick(templates);
        let fill = |letter: char| match letter {
            'I' => self.gen_factor(scope, depth - 1),
            'R' => self.gen_operand(scope, Type::Real, depth - 1),
            'B' => self.gen_operand(scope, Type::Boolean, depth - 1),
            'C' => self.gen_operand(scope, Type::Char, depth - 1),
            'T' => self.gen_condition(scope, 0),
            other => other.to_string(),
        };
        template.chars().map(fill).collect()
    }

    pub(super) fn gen_literal(&mut self, ty: Type) -> String {
        match ty {
            Type::Integer if self.one_in(4) => self.rng.u8(..100).to_string(),
            Type::Integer => self.rng.u8(..10).to_string(),
            Type::Real if self.one_in(5) => self.pick(&["0.0078125", "2.5e1", "625e-4", "1e1"]).to_owned(),
            Type::Real => format!("{}.{}", self.rng.u8(..20), self.rng.u8(1..100)),
            Type::Boolean => self.rng.bool().to_string(),
            _ => format!("'{}'", self.rng.lowercase()),
        }
    }

    /// A number near a common field or word size limit. The widest occur only in large programs.
    pub(super) fn gen_large_number(&mut self) -> i64 {
        const EDGES: [i64; 10] =
            [1 << 8, 1 << 11, 10_000, 1 << 15, 1 << 16, 1_000_000, 1 << 24, 1 << 31, 1 << 32, 1 << 46];
        let numbers = self.spec.numbers;
        let power = u32::try_from(numbers.digits).ok().and_then(|digits| 10_i64.checked_pow(digits));
        let max_literal = power.map_or(i64::MAX, |power| power - 1).min(numbers.max_value);
        let edge = self.pick(&EDGES[..EDGES.len().min(4 + self.options.size)]);
        (edge + self.pick(&[-1, 0, 1, 777])).min(max_literal).min(self.options.max_integer)
    }

    /// A writable lvalue. Its indexes are constants, so that it denotes the same cell after the assignment.
    pub(super) fn gen_target(&mut self, scope: &Scope, ty: Type) -> Option<String> {
        let candidates: Vec<_> = scope
            .variables
            .iter()
            .filter(|variable| variable.is_writable && variable.ty.contains(ty))
            .collect();
        self.rng.choice(candidates).map(|variable| self.gen_selector(scope, variable, ty, 0))
    }

    /// A variable or a component of one. If `depth` is zero, its indexes are constants.
    pub(super) fn gen_lvalue(&mut self, scope: &Scope, ty: Type, depth: usize) -> Option<String> {
        let candidates: Vec<_> = scope.variables.iter().filter(|variable| variable.ty.contains(ty)).collect();
        self.rng.choice(candidates).map(|variable| self.gen_selector(scope, variable, ty, depth))
    }

    pub(super) fn gen_selector(
        &mut self,
        scope: &Scope,
        variable: &Variable,
        ty: Type,
        depth: usize,
    ) -> String {
        let (mut text, mut current) = (variable.name.clone(), variable.ty);
        while current != ty {
            let (selector, component) = match (current, ty) {
                (Type::Table, _) => {
                    let row = self.gen_index(scope, depth, 1, 2);
                    (format!("[{row}, {}]", self.pick(&["'a'", "'b'", "succ('b')"])), Type::Item)
                }
                (Type::Row, _) => (format!("[{}]", self.gen_index(scope, depth, -2, 6)), Type::Integer),
                (Type::List, _) => (format!("[{}]", self.gen_index(scope, depth, 0, 4)), Type::Integer),
                (Type::Grid, _) => {
                    let (row, separator) = (self.gen_index(scope, depth, 1, 2), self.pick(&[", ", "]["]));
                    (format!("[{row}{separator}{}]", self.gen_index(scope, depth, 0, 3)), Type::Integer)
                }
                (_, Type::Real) => (".x".to_owned(), Type::Real),
                (_, Type::Char) => (".c".to_owned(), Type::Char),
                (_, Type::Integer) if self.rng.bool() => (".n".to_owned(), Type::Integer),
                _ => (".r".to_owned(), Type::Row),
            };
            (text, current) = (text + &selector, component);
        }
        text
    }

    fn gen_index(&mut self, scope: &Scope, depth: usize, first: i32, count: i32) -> String {
        if depth == 0 {
            return self.rng.i32(first..first + count).to_string();
        }
        let count = count + i32::from(self.omits_guard());
        let value = self.gen_factor(scope, depth - 1);
        match self.pick_remainder() {
            _ if self.has(Construct::Types) => format!("{first} + abs({value}) mod {count}"),
            Some(operator) => format!("{first} + {value} * {value} {operator} {count}"),
            None => format!("{first} + {value} * {value} - {value} * {value} / {count} * {count}"),
        }
    }
}
