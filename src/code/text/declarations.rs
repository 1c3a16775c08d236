//! The lines that declare types, blocks and their cells.

use super::problems::*;
use super::read::{Reader, Stage};
use super::words::{Read, Words};
use crate::diagnostic::quote;
use crate::limits::NESTING;
use crate::scan::Name;
use crate::scope::{EntryId, Kind};

impl<'a> Reader<'a> {
    /// A line outside any body, whose `first` word has been taken.
    pub fn declaration(&mut self, first: &'a str, words: &mut Words<'a>) -> Read {
        let in_block = matches!(self.stage, Stage::Parameters | Stage::Declarations);
        match &*first.to_ascii_lowercase() {
            "type" if self.stage == Stage::BeforeProgram => return self.type_definition(words),
            "program" if self.stage == Stage::BeforeProgram => {
                let main = self.scopes.routine();
                self.scopes[main].span = self.source.span_of(first);
                self.stage = Stage::Declarations;
                return self.aim_pointers(words);
            }
            "param" if self.stage == Stage::Parameters => {
                let by_reference =
                    words.peek() == "var" && !words.is_followed_by([":", ","]) && words.eat("var");
                return self.variables(words, by_reference).map(|()| self.scopes.end_parameters());
            }
            "params" if self.stage == Stage::Parameters => {
                return self.cells(words).map(|()| self.scopes.end_parameters());
            }
            "var" if in_block => self.variables(words, false)?,
            "cells" if in_block => self.cells(words)?,
            "procedure" if in_block => return self.routine(Kind::Procedure, words),
            "function" if in_block => return self.routine(Kind::Function, words),
            "begin" if in_block => {
                let routine = self.scopes.routine();
                (self.scopes[routine].address, self.stage) = (self.code.here() as i64, Stage::Orders);
                return Ok(());
            }
            _ => {
                return Err(words.error(
                    OUT_OF_PLACE,
                    first,
                    format!("expected {}, but found {}", self.awaited(), quote(first)),
                ));
            }
        }
        self.stage = Stage::Declarations;
        Ok(())
    }

    fn awaited(&self) -> &'static str {
        match self.stage {
            Stage::BeforeProgram => "a setting, `type` or `program`",
            Stage::Parameters => "`param`, `params`, `var`, `cells`, a routine or `begin`",
            Stage::Declarations => "`var`, `cells`, a routine or `begin`",
            Stage::Orders | Stage::AfterProgram => "nothing after the program's `end`",
        }
    }

    /// `name { "," name } ":" type`
    pub fn variables(&mut self, words: &mut Words<'a>, by_reference: bool) -> Read {
        let mut names = Vec::new();
        words.list(|words| words.name().map(|name| names.push(name)))?;
        let ty = words.expect(":").and_then(|()| self.type_name(words))?;
        if self.stage == Stage::BeforeProgram && words.peek() == "at" && !words.is_followed_by([":", ","]) {
            words.next();
            self.scopes.release(words.number("an offset")?);
        }
        for name in names {
            let variable = self.enter(name, Kind::Variable);
            self.variables.insert((self.scopes.block(), name), variable);
            if by_reference {
                self.scopes.allocate_reference(variable, ty)
            } else {
                self.scopes.allocate(variable, ty)
            }
        }
        Ok(())
    }

    fn cells(&mut self, words: &mut Words<'a>) -> Read {
        self.scopes.reserve(words.number("a number of cells")?);
        Ok(())
    }

    /// `"procedure" name | "function" name ":" type`
    fn routine(&mut self, kind: Kind, words: &mut Words<'a>) -> Read {
        let (name, outer) = (words.peek(), self.scopes.block());
        if usize::from(self.scopes.level()) > NESTING + 2 {
            return Err(words.error(
                OUT_OF_PLACE,
                name,
                "the nesting here is more than 1,000 deep".to_owned(),
            ));
        }
        // The block is opened whatever is wrong with this line, so that its `end` closes no other.
        let routine = self.enter(name, kind);
        self.scopes.open_routine(routine);
        (self.scopes[routine].normal, self.stage) = (true, Stage::Parameters);
        if self.routines.insert((outer, words.name()?), routine).is_some() {
            return Err(words.error(
                DUPLICATE,
                name,
                format!("this block has a routine {} already", quote(name)),
            ));
        }
        if kind == Kind::Function {
            self.scopes[routine].ty = words.expect(":").and_then(|()| self.type_name(words))?;
        }
        Ok(())
    }

    /// What follows a point only tells two routines of one name apart, and is not shown. Nor is a variable `_`.
    fn enter(&mut self, name: &str, kind: Kind) -> EntryId {
        let entry = self.scopes.enter(Name::BLANK, kind, self.source.span_of(name));
        self.scopes[entry].label =
            name.split('.').next().filter(|&shown| shown != "_").unwrap_or_default().to_owned().into();
        entry
    }
}
