//! Declaration, name resolution and type checks, with their diagnostics.

use super::{Compiler, spelling};
use crate::diagnostic::{Problem, Remark};
use crate::parse::Rule;
use crate::scan::{Name, Sym, TokenSet};
use crate::scope::{BlockId, EntryId, Kind, Type};
use crate::source::Span;

/// The attributes of a compiled expression.
#[derive(Clone, Copy, Debug)]
pub struct Value {
    /// Its type.
    pub ty: Type,
    /// Its source span.
    pub span: Span,
}

impl<State> Compiler<'_, State> {
    /// Enters the current name, without consuming it. If the block already declares it, reports `duplicate` instead.
    pub fn declare(&mut self, kind: Kind, duplicate: &'static Problem) -> Option<EntryId> {
        if let Some(earlier) = self.scopes.find_local(self.parser.name()) {
            self.report_duplicate(earlier, self.parser.span(), duplicate);
            return None;
        }
        Some(self.enter(kind))
    }

    /// Enters the current name, without consuming it or checking for a duplicate.
    pub fn enter(&mut self, kind: Kind) -> EntryId {
        self.scopes.enter(self.parser.name(), kind, self.parser.span())
    }

    /// Reports that the name at `span` clashes with an `earlier` entry.
    pub fn report_duplicate(&mut self, earlier: EntryId, span: Span, problem: &'static Problem) {
        let message = format!("{} is already declared in this block", self.parser.quoted(span));
        self.parser
            .error(problem)
            .at(span)
            .saying(message)
            .related(self.scopes[earlier].span, "first declared here");
    }

    /// Resolves the current name, without consuming it, or reports it as `undeclared`.
    ///
    /// Each undeclared name is reported only once, unless the original's diagnostics are reproduced.
    pub fn look_up(&mut self, undeclared: &'static Problem) -> Option<EntryId> {
        let found = self.scopes.find(self.parser.name());
        if found.is_none() && self.parser.has_lexical_error() && !self.parser.is_original() {
            self.undeclared.insert(self.parser.name());
        } else if found.is_none() {
            self.report_undeclared(self.parser.name(), self.parser.span(), undeclared);
        }
        found
    }

    /// Reports as [`Compiler::look_up`] does, for a `name` at `span`.
    pub fn report_undeclared(&mut self, name: Name, span: Span, problem: &'static Problem) {
        if !self.parser.is_exempt(name, span) && self.undeclared.insert(name) || self.parser.is_original() {
            let (message, word) = (
                format!("{} is not declared", self.parser.quoted(span)),
                self.parser.lexicon().spelling(name),
            );
            let suggestion = self
                .parser
                .needs_suggestions()
                .then(|| spelling::did_you_mean(word, self.scopes.visible_names()));
            let is_current = span == self.parser.span();
            let remark =
                self.parser.error(problem).saying(message).undeclared().help_if(suggestion.flatten());
            if !is_current {
                remark.at(span);
            }
        }
    }

    /// Consumes the current name. Returns its entry if it is declared and of the `expected` kind, or else reports it.
    pub fn take_name(
        &mut self,
        expected: Kind,
        undeclared: &'static Problem,
        wrong_kind: &'static Problem,
    ) -> Option<EntryId> {
        let entry = self.look_up(undeclared);
        if let Some(other) = entry.filter(|&entry| self.scopes[entry].kind != expected) {
            self.wrong_kind(other, self.parser.span(), &format!("a {expected}"), wrong_kind);
        }
        self.parser.eat(Sym::Ident);
        entry.filter(|&entry| self.scopes[entry].kind == expected)
    }

    /// Reports that the name at `span`, which resolves to `entry`, is not of the `expected` kind.
    pub fn wrong_kind(
        &mut self,
        entry: EntryId,
        span: Span,
        expected: &str,
        problem: &'static Problem,
    ) -> Remark<'_> {
        let (name, entry) = (self.parser.quoted(span), &self.scopes[entry]);
        let kind = match entry.kind {
            Kind::Heading => "the name of the program or of a file".to_owned(),
            kind => format!("a {kind}"),
        };
        let message = format!("{name} is {kind}, but {expected} is needed here");
        self.parser.error(problem).at(span).saying(message).related(entry.span, "declared here")
    }

    /// Reports that the current name is not among the `fields` of a record.
    pub fn report_unknown_field(&mut self, fields: BlockId, problem: &'static Problem) {
        let message = format!("this record has no field {}", self.parser.quoted(self.parser.span()));
        let names =
            self.scopes.tables.members(fields).map(|field| self.parser.lexicon().spelling(field.name));
        let suggestion =
            self.parser.needs_suggestions().then(|| spelling::did_you_mean(self.parser.word(), names));
        self.parser.error(problem).saying(message).help_if(suggestion.flatten());
    }

    /// Reports that the call at `name` has `fewer` or `more` arguments than `routine` has parameters.
    pub fn wrong_argument_count(
        &mut self,
        routine: EntryId,
        name: Span,
        given: &str,
        problem: &'static Problem,
    ) {
        let (count, quoted) = (self.scopes.parameter_count(routine), self.parser.quoted(name));
        let plural = if count == 1 { "" } else { "s" };
        let message = format!("{quoted} takes {count} argument{plural}, but this call has {given}");
        self.parser
            .error(problem)
            .at(name)
            .saying(message)
            .related(self.scopes[routine].span, "declared here");
    }

    /// Like [`Compiler::rule`], for a part of an expression: `body` returns its type.
    pub fn value(&mut self, rule: Rule, fsys: TokenSet, body: impl FnOnce(&mut Self) -> Type) -> Value {
        let first = self.parser.span();
        let ty = self.rule(rule, fsys, body);
        Value { ty, span: self.parser.span_from(first) }
    }

    /// Reports `problem` unless `value` has one of the `allowed` types, or an unknown one.
    pub fn require(&mut self, value: Value, allowed: &[Type], problem: &'static Problem) {
        if value.ty != Type::Unknown && !allowed.contains(&value.ty) {
            self.wrong_type(value, problem);
        }
    }

    /// Reports that the type of `value` is not allowed here.
    pub fn wrong_type(&mut self, value: Value, problem: &'static Problem) -> Remark<'_> {
        if value.ty == Type::Unknown && !self.parser.is_original() {
            return Remark(None);
        }
        let message = format!("{}, but this is {}", problem.message, self.scopes.describe(value.ty));
        self.parser.error(problem).at(value.span).saying(message)
    }

    /// Reports that the types of `value` and `other` are incompatible, and shows both.
    pub fn mismatch(&mut self, value: Value, other: Value, problem: &'static Problem) {
        if (value.ty == Type::Unknown || other.ty == Type::Unknown) && !self.parser.is_original() {
            return;
        }
        let (found, expected) = (self.scopes.describe(value.ty), self.scopes.describe(other.ty));
        let message = format!("{}: this is {found}, the other is {expected}", problem.message);
        let remark = self.parser.error(problem).at(value.span).saying(message);
        let remark = remark.related(other.span, format!("this is {expected}"));
        if found == expected && value.ty != other.ty {
            remark.help(
                "types written out twice are different types; declare one under `type` and use its name",
            );
        }
    }
}
