//! The state that a dialect's rules share.

use std::collections::HashSet;

use super::definite_assignment::ResultFlow;
use super::loops::OpenLoop;
use super::scratch::Scratch;
use super::textbook::Mirror;
use super::{Options, Profile, Use};
use crate::code::Emitter;
use crate::parse::{Parsed, Parser, Role, Rule, Setup};
use crate::scan::{Name, TokenSet};
use crate::scope::{EntryId, Scopes, Tables};
use crate::source::Encoding;

/// What every rule gets: the parser, the scopes, the code so far, and the dialect's own `state`.
pub struct Compiler<'a, State = ()> {
    /// The tokens, and the reporting of errors.
    pub parser: Parser<'a>,
    /// The declared names.
    pub scopes: Scopes<'a>,
    /// Whatever else the dialect's rules share.
    pub state: State,
    pub(super) options: &'a Options,
    pub(super) code: Emitter,
    /// The undeclared names that have been reported.
    pub(super) undeclared: HashSet<Name>,
    pub(super) uses: Vec<Use>,
    pub(super) loops: Vec<OpenLoop>,
    pub(super) scratch: Scratch,
    /// The routines that were declared ahead, and have no body yet.
    pub(super) announced: HashSet<EntryId>,
    pub(super) mirror: Option<Mirror<State>>,
    pub(super) result_flow: ResultFlow,
    /// Whether the instructions being emitted will be moved, and so must contain no jump.
    pub(super) is_relocatable: bool,
}

/// What a dialect's rules made of a program. [`Compiler::finish`] gives it.
pub struct Translation {
    pub(crate) parsed: Parsed,
    pub(crate) tables: Tables,
    pub(crate) code: Emitter,
    pub(crate) uses: Vec<Use>,
}

impl<'a> Compiler<'a> {
    pub(super) fn new(setup: Setup<'a>, options: &'a Options) -> Compiler<'a> {
        // A code page that was guessed from comments alone must not change how the program reads and writes.
        let is_page_unused =
            setup.source.guessed_encoding().is_some() && !setup.lexicon.has_non_ascii_literal;
        let encoding = if is_page_unused { Encoding::UTF_8 } else { setup.source.encoding() };
        let (parser, scopes) = (Parser::new(setup), Scopes::new(setup.lexicon, encoding));
        let (code, undeclared, uses, loops, scratch, announced) = Default::default();
        Compiler {
            parser,
            scopes,
            state: (),
            options,
            code,
            undeclared,
            uses,
            loops,
            scratch,
            announced,
            mirror: None,
            result_flow: ResultFlow::default(),
            is_relocatable: false,
        }
    }

    /// Adds the dialect's own state.
    pub fn with_state<State>(self, state: State) -> Compiler<'a, State> {
        let Compiler { parser, scopes, options, code, undeclared, uses, loops, scratch, announced, .. } =
            self;
        Compiler {
            parser,
            scopes,
            state,
            options,
            code,
            undeclared,
            uses,
            loops,
            scratch,
            announced,
            mirror: None,
            result_flow: ResultFlow::default(),
            is_relocatable: false,
        }
    }
}

impl<State> Compiler<'_, State> {
    /// Runs `body` as one application of `rule`. Trees, recovery maps and the nesting limit all come from this.
    pub fn rule<T>(&mut self, rule: Rule, fsys: TokenSet, body: impl FnOnce(&mut Self) -> T) -> T {
        const SHALLOW: usize = 8;
        const ROOM_WANTED: usize = 256 << 10;
        const ROOM_ADDED: usize = 4 << 20;
        let (first_order, first_token, scratch_held) = (self.here(), self.parser.span(), self.scratch_held());
        let result = if self.parser.enter(rule, fsys) > SHALLOW {
            stacker::maybe_grow(ROOM_WANTED, ROOM_ADDED, || body(self))
        } else {
            body(self)
        };
        self.parser.exit(rule);
        if rule.role == Role::Statement {
            self.code.end_statement(first_order, self.parser.span_from(first_token));
            self.free_scratch(scratch_held);
        }
        result
    }

    /// The options of this compilation.
    pub fn options(&self) -> &Options {
        self.options
    }

    /// Whether the language is today's, with its extensions. For an oddity of the original see [`Compiler::quirk`].
    pub fn is_modern(&self) -> bool {
        self.options.profile == Profile::Default
    }

    /// Ends the compilation.
    pub fn finish(self) -> Translation {
        Translation {
            parsed: self.parser.finish(),
            tables: self.scopes.tables,
            code: self.code,
            uses: self.uses,
        }
    }
}
