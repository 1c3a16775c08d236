//! Statements and conditions that only an extension provides.

use super::Generator;
use super::scope::{Scope, Type};
use crate::kit::Construct;

impl Generator {
    /// Sometimes generates a statement of an extension.
    pub(super) fn gen_extension_statement(&mut self, scope: &Scope) -> Option<String> {
        use Construct::*;
        let kinds = CompoundAssignment | Increment | Strings | Characters | Skip | Return;
        let kind = self.rng.choice(self.features.constructs & kinds).filter(|_| self.one_in(5))?;
        Some(match kind {
            CompoundAssignment => {
                let (operator, operand) = match self.pick(&["+=", "-=", "*=", "/="]) {
                    operator @ ("+=" | "-=") => (operator, self.gen_value(scope, Type::Integer)),
                    // The right side is evaluated as a unit, whatever the precedence of its operator.
                    operator => (operator, format!("{} - 3", self.pick(&[1, 5, 6]))),
                };
                format!("{} {operator} {operand}", self.gen_target(scope, Type::Integer)?)
            }
            Increment => self
                .pick(&["{}++", "{}--", "++{}", "--{}"])
                .replace("{}", &self.gen_target(scope, Type::Integer)?),
            Strings if !scope.is_pure => self.gen_string_write(scope),
            Characters => format!("{} := 'a' + {}", self.gen_target(scope, Type::Char)?, self.rng.u8(..26)),
            Skip => "skip".to_owned(),
            Return if scope.level > 0 => {
                let value =
                    scope.result.map_or(String::new(), |ty| format!(" {}", self.gen_value(scope, ty)));
                format!("if {} then return{value}", self.gen_condition(scope, 1))
            }
            _ => return None,
        })
    }

    /// The spaces and the newline in the output depend on each pair of adjacent items, and on the last item.
    fn gen_string_write(&mut self, scope: &Scope) -> String {
        let item = |g: &mut Generator| match g.rng.bool() {
            true => g.pick(&["'x = '", "\"it's\"", "'it''s'", "'*'", "''", "'{ end }'"]).to_owned(),
            false => g.gen_sum(scope, 0, false),
        };
        let items: Vec<_> = (0..self.rng.usize(1..5)).map(|_| item(self)).collect();
        self.features.writes[0].replace("{}", &items.join(", "))
    }

    /// `break`, `continue`, `exit`, `inc` or `dec`.
    pub(super) fn gen_builtin(&mut self, scope: &Scope) -> Option<String> {
        use Construct::*;
        let kinds = Break | Continue | Exit | IncDec;
        let keyword = match self.rng.choice(self.features.constructs & kinds)? {
            Break if scope.loop_depth > 0 => "break",
            Continue if scope.loop_depth > 0 => "continue",
            Exit if scope.level > 0 => "exit",
            IncDec => {
                let (keyword, target) = (self.pick(&["inc", "dec"]), self.gen_target(scope, Type::Integer)?);
                return Some(format!("{keyword}({target}, {})", self.rng.u8(..9)));
            }
            _ => return None,
        };
        Some(format!("if {} then {keyword}", self.gen_condition(scope, 1)))
    }

    /// Sometimes wraps `body` in a loop of an extension.
    pub(super) fn gen_extension_loop(&mut self, counter: &str, count: i32, body: &str) -> Option<String> {
        use Construct::*;
        let kinds = DoWhile | ForStep | CFor;
        Some(match self.rng.choice(self.features.constructs & kinds).filter(|_| self.rng.bool())? {
            DoWhile => format!(
                "begin {counter} := {count};\ndo begin {counter} := {counter} - 1;\n{body}\nend{} while {counter} > 0 end",
                self.pick(&["", ";"])
            ),
            ForStep => {
                let (step, overshoot) = (self.pick(&[1, 2, 3, -1, -2]), self.rng.i32(0..2));
                let limit = step * count + overshoot;
                format!("for {counter} := {step} step {step} until {limit} do\nbegin {body} end")
            }
            _ => {
                let template = if self.sometimes(Increment) { "{}++" } else { "{} := {} + 1" };
                let advance = template.replace("{}", counter);
                format!("for ({counter} := 0; {counter} < {count}; {advance})\nbegin {body} end")
            }
        })
    }

    /// Sometimes generates a compound condition. Some divide by zero unless evaluation short-circuits.
    pub(super) fn gen_extension_condition(&mut self, scope: &Scope, depth: usize) -> Option<String> {
        let mut templates = Vec::new();
        if self.has(Construct::LogicalOperators) {
            templates.extend(["C and C", "C or C", "not C", "C or C and C", "not C and C", "C && C || ! C"]);
            templates.extend(["0 = 1 and 1 / 0 = 1", "1 = 1 or 1 / 0 = 1"]);
        }
        if self.has(Construct::ParenthesisedConditions) {
            templates.push("(C)");
            if self.has(Construct::LogicalOperators) {
                templates.extend(["(C or C) and C", "not (C and C)"]);
            }
        }
        let template = self.rng.choice(templates).filter(|_| depth > 0 && self.one_in(3))?;
        let fill = |letter: char| {
            if letter == 'C' { self.gen_condition(scope, depth - 1) } else { letter.to_string() }
        };
        Some(template.chars().map(fill).collect())
    }
}
