//! The arguments of an added standard routine, which its rule asks for one by one.

use super::strings;
use crate::dialects::pascal_s::expression::expression;
use crate::dialects::pascal_s::problems::*;
use crate::dialects::pascal_s::sets::*;
use crate::dialects::pascal_s::{Compiler, calls, variables};
use crate::kit::{Span, Sym, TokenSet, Type, Value};

pub struct Call {
    /// What may follow an argument.
    pub fsys: TokenSet,
    pub name: Span,
    opener: Option<Span>,
    has_started: bool,
    is_reported: bool,
}

impl Call {
    /// `[ "(" ]`, after the `name`.
    pub fn open(c: &mut Compiler<'_>, fsys: TokenSet, name: Span) -> Call {
        let opener =
            Some(c.parser.span()).filter(|_| !c.eat_empty_parentheses() && c.parser.eat(Sym::LeftParen));
        Call { fsys: fsys | ARGUMENT_END, name, opener, has_started: false, is_reported: false }
    }

    pub fn has_more(&self, c: &Compiler<'_>) -> bool {
        self.opener.is_some() && (!self.has_started || c.parser.at(Sym::Comma))
    }

    /// Runs `rule` on the next argument, or reports that there is none.
    pub fn next<T>(
        &mut self,
        c: &mut Compiler<'_>,
        rule: impl FnOnce(&mut Compiler<'_>, TokenSet) -> T,
    ) -> Option<T> {
        if !self.has_more(c) {
            self.report_count(c, "more");
            return None;
        }
        if std::mem::replace(&mut self.has_started, true) {
            c.parser.bump();
        }
        let result = rule(c, self.fsys);
        calls::end_of_argument(c, self.fsys);
        Some(result)
    }

    /// Pushes the value of an expression.
    pub fn value(&mut self, c: &mut Compiler<'_>) -> Value {
        self.next(c, expression).unwrap_or(self.unknown())
    }

    pub fn integer(&mut self, c: &mut Compiler<'_>) {
        let value = self.value(c);
        c.require(value, &[Type::Integer], STANDARD_ARGUMENT_TYPE);
    }

    /// Pushes a string, which may be given as a character or as an array of them.
    pub fn string(&mut self, c: &mut Compiler<'_>) -> Value {
        let value = self.value(c);
        self.as_string(c, value);
        Value { ty: Type::Text, ..value }
    }

    /// The same for a `value` that has been pushed.
    pub fn as_string(&self, c: &mut Compiler<'_>, value: Value) {
        if strings::is_string(c, value.ty) {
            strings::make_string(c, value)
        } else {
            self.refuse(c, value, "a string")
        }
    }

    /// Pushes the address of a variable.
    pub fn variable(&mut self, c: &mut Compiler<'_>) -> Value {
        self.next(c, variables::variable).flatten().unwrap_or(self.unknown())
    }

    /// Reports that an `argument` is not the `wanted` kind of thing.
    pub fn refuse(&self, c: &mut Compiler<'_>, argument: Value, wanted: &str) {
        let message = format!(
            "{} needs {wanted} here, but this is {}",
            c.parser.quoted(self.name),
            c.scopes.describe(argument.ty)
        );
        c.wrong_type(argument, STANDARD_ARGUMENT_TYPE).saying(message);
    }

    /// `[ ")" ]`
    pub fn close(mut self, c: &mut Compiler<'_>) {
        while self.has_more(c) {
            self.report_count(c, "fewer");
            self.value(c);
        }
        if let Some(opener) = self.opener {
            c.parser.expect_closer(Sym::RightParen, opener, RIGHT_PAREN_EXPECTED);
        }
    }

    fn report_count(&mut self, c: &mut Compiler<'_>, wanted: &str) {
        if !std::mem::replace(&mut self.is_reported, true) {
            let message =
                format!("{} takes {wanted} arguments than this call has", c.parser.quoted(self.name));
            c.parser.error(ARGUMENT_COUNT).at(self.name).saying(message);
        }
    }

    fn unknown(&self) -> Value {
        Value { ty: Type::Unknown, span: self.name }
    }
}
