//! The grammar rules that the dialects share.

use super::Compiler;
use crate::code::{Forward, Order};
use crate::diagnostic::Problem;
use crate::parse::Rule;
use crate::scan::{Sym, TokenSet};
use crate::scope::Kind;

/// A list of statements with semicolons between them.
pub struct StatementList<C> {
    /// The rule for one statement.
    pub statement: fn(&mut C, TokenSet),
    /// The symbols at which the original detects a missing semicolon, and continues.
    pub first: TokenSet,
    /// The error for a missing semicolon.
    pub semicolon_expected: &'static Problem,
}

impl<State> Compiler<'_, State> {
    /// `compound-statement = "begin" statements "end" .`
    pub fn compound_statement(
        &mut self,
        fsys: TokenSet,
        statements: fn(&mut Self, TokenSet),
        end_expected: &'static Problem,
    ) {
        self.rule(Rule::new("compound-statement"), fsys, |c| {
            let opener = c.parser.span();
            c.parser.bump();
            statements(c, fsys | Sym::End);
            c.parser.expect_closer(Sym::End, opener, end_expected);
        });
    }

    /// `statements = statement { ";" statement } .`
    pub fn statements(&mut self, fsys: TokenSet, list: &StatementList<Self>) {
        let fsys = fsys | Sym::Semicolon;
        (list.statement)(self, fsys);
        while self.parser.at(list.first | Sym::Semicolon) || self.at_statement_name(fsys) {
            let before = self.parser.position();
            self.parser.expect(Sym::Semicolon, list.semicolon_expected);
            (list.statement)(self, fsys);
            if self.parser.position() == before {
                return;
            }
        }
    }

    /// `list = item { "," item } .`
    pub fn separated_by_commas(&mut self, mut item: impl FnMut(&mut Self)) {
        item(self);
        while self.parser.eat(Sym::Comma) {
            item(self);
        }
    }

    /// `names = name { "," name } .` in a declaration. `comma_expected` is for a name that follows without one.
    pub fn declared_names(&mut self, comma_expected: &'static Problem, mut name: impl FnMut(&mut Self)) {
        self.separated_by_commas(&mut name);
        while self.at_pair(Sym::Ident, Sym::Comma | Sym::Colon) {
            self.parser.error(comma_expected).saying("expected `,` between two names");
            self.separated_by_commas(&mut name);
        }
    }

    /// The recovery loop of every `factor`: one operand, which starts with a symbol in `first`.
    ///
    /// As in the originals, another operand that follows without an operator is reported and then compiled too. The two
    /// problems are for a missing operand and for an unexpected symbol after one.
    pub fn operands(
        &mut self,
        fsys: TokenSet,
        first: TokenSet,
        [missing, wrong_follower]: [&'static Problem; 2],
        mut operand: impl FnMut(&mut Self),
    ) {
        self.parser.test(first, fsys, missing);
        while self.parser.at(first) {
            operand(self);
            if self.test_follower(fsys, first, wrong_follower) || self.parser.at(fsys - Sym::Ident) {
                break;
            }
            // An undeclared name is more likely a misspelt `then` or `do` than another operand.
            if !self.parser.is_original()
                && self.parser.at(Sym::Ident)
                && self.scopes.find(self.parser.name()).is_none()
            {
                return self.parser.skip_token();
            }
        }
    }

    /// Wirth's test at the end of a statement or an operand, except that it does not skip the next statement.
    ///
    /// Returns whether the current symbol may follow. If not, the parser has skipped to one in `fsys` or `stop`.
    pub fn test_follower(&mut self, fsys: TokenSet, stop: TokenSet, problem: &'static Problem) -> bool {
        // At the end of the program an `end` is missing, which the rule that expects it reports.
        let is_last =
            self.parser.at_end() || self.parser.at(Sym::Period) && self.parser.next_is(Sym::EndOfFile);
        let is_unfinished = is_last && !self.parser.is_original();
        let follows = self.parser.at(fsys) || is_unfinished || self.at_statement_name(fsys);
        if !follows {
            self.parser.test(fsys, stop, problem);
        }
        follows
    }

    /// Whether the current name probably starts a statement, so that only the `;` before it is missing.
    ///
    /// Always false for the originals: their follow sets contain no name, since a name may also continue an expression.
    pub fn at_statement_name(&self, fsys: TokenSet) -> bool {
        let p = &self.parser;
        let is_free_name =
            p.at(Sym::Ident) && !p.at(fsys) && fsys.contains(Sym::Semicolon) && !p.is_original();
        is_free_name
            && (p.next_is(Sym::UPDATES | Sym::Becomes)
                || p.at_line_start() && p.next_is(Sym::AFTER_LEADING_NAME)
                || self.at_procedure())
    }

    fn at_procedure(&self) -> bool {
        let entry = self.scopes.find(self.parser.name());
        entry.is_some_and(|entry| self.scopes[entry].kind == Kind::Procedure)
    }

    /// `branches = statement [ "else" statement ] .`, after the jump that a false condition takes.
    pub fn branches(&mut self, fsys: TokenSet, if_false: Forward, statement: fn(&mut Self, TokenSet)) {
        statement(self, fsys | Sym::Else);
        if self.parser.eat(Sym::Else) {
            let done = self.emit_forward(Order::Jump);
            self.backpatch(if_false);
            statement(self, fsys);
            self.backpatch(done);
        } else {
            self.backpatch(if_false);
        }
    }

    /// Consumes `()`, which the default profile allows wherever there are no parameters.
    pub fn eat_empty_parentheses(&mut self) -> bool {
        let found =
            self.is_modern() && self.parser.at(Sym::LeftParen) && self.parser.next_is(Sym::RightParen);
        found && self.parser.eat(Sym::LeftParen) && self.parser.eat(Sym::RightParen)
    }
}
