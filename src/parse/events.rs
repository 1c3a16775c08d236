//! The parser's event log. Syntax trees, recovery maps and repairs are derived from it, so the rules depend on none of them.

use crate::scan::{Sym, TokenSet};

/// A production, as the engine sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rule {
    pub(crate) name: RuleName,
    pub(crate) role: Role,
    pub(crate) after_first_token: bool,
}

/// The name of a rule. `Compilation::get_rule_name` resolves it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RuleName {
    Static(&'static str),
    /// An index into `Dialect::rule_names`.
    Indexed(usize),
}

/// What the engine does for a rule beyond logging it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Statement,
    Declaration,
    Operand,
    Plain,
}

impl Rule {
    /// A rule without a nesting limit.
    pub const fn new(name: &'static str) -> Rule {
        Rule { name: RuleName::Static(name), role: Role::Plain, after_first_token: false }
    }

    /// Like [`Rule::new`], for a name that the dialect owns: that at `index` in its `rule_names`.
    pub const fn indexed(index: usize) -> Rule {
        Rule { name: RuleName::Indexed(index), ..Rule::new("") }
    }

    /// The rule for any one statement. Its nesting is limited, and it is the unit of traces and profiles.
    pub const fn statement(name: &'static str) -> Rule {
        Rule { name: RuleName::Static(name), role: Role::Statement, after_first_token: false }
    }

    /// A rule that declares names. Its nesting is limited.
    pub const fn declaration(name: &'static str) -> Rule {
        Rule { name: RuleName::Static(name), role: Role::Declaration, after_first_token: false }
    }

    /// The rule through which expressions, or types, recurse. Its nesting is limited.
    pub const fn operand(name: &'static str) -> Rule {
        Rule { name: RuleName::Static(name), role: Role::Operand, after_first_token: false }
    }

    /// Declares that the rule's first token has already been consumed, in order to select the rule.
    pub const fn after_first_token(self) -> Rule {
        Rule { after_first_token: true, ..self }
    }
}

/// One parser action. Tokens and diagnostics are referred to by index.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Event {
    Enter {
        rule: Rule,
        fsys: TokenSet,
    },
    Exit,
    Consumed {
        token: usize,
        sym: Sym,
    },
    Skipped {
        token: usize,
    },
    /// A suppressed error has no diagnostic.
    Error {
        diagnostic: Option<usize>,
        token: usize,
        expected: TokenSet,
    },
}
