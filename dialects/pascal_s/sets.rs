//! The sets of symbols that the rules start with, and resume at.

use crate::kit::{Sym, TokenSet, enum_set, enum_set_union};

pub const NOTHING: TokenSet = TokenSet::empty();

pub const CONSTANT_FIRST: TokenSet =
    enum_set_union!(Sym::SIGNS, Sym::Integer, Sym::Real, Sym::Char, Sym::Ident);
pub const TYPE_FIRST: TokenSet = enum_set!(Sym::Ident | Sym::Array | Sym::Record);
pub const ROUTINE_FIRST: TokenSet = enum_set!(Sym::Procedure | Sym::Function);
pub const DECLARATION_FIRST: TokenSet = enum_set_union!(ROUTINE_FIRST, Sym::Const, Sym::Type, Sym::Var);
pub const BLOCK_FIRST: TokenSet = enum_set_union!(DECLARATION_FIRST, Sym::Begin);
pub const PARAMETER_FIRST: TokenSet = enum_set!(Sym::Ident | Sym::Var);

/// A name starts a statement too, but says too little to resume at.
pub const STATEMENT_FIRST: TokenSet =
    enum_set!(Sym::Begin | Sym::If | Sym::While | Sym::Repeat | Sym::For | Sym::Case);
pub const FACTOR_FIRST: TokenSet =
    enum_set!(Sym::Integer | Sym::Real | Sym::Char | Sym::Ident | Sym::LeftParen | Sym::Not);

/// `(` is here because it is often written for `[`.
pub const SELECTOR_FIRST: TokenSet = enum_set!(Sym::LeftBracket | Sym::LeftParen | Sym::Period);

/// What shows that the name before it starts an assignment.
pub const AFTER_TARGET: TokenSet =
    enum_set_union!(Sym::UPDATES, Sym::Becomes, Sym::LeftBracket, Sym::Period, Sym::Arrow);

pub const DEFINITION_FOLLOW: TokenSet = enum_set!(Sym::Semicolon | Sym::Comma | Sym::Ident);
pub const ARGUMENT_END: TokenSet = enum_set!(Sym::Comma | Sym::RightParen);
pub const ARGUMENT_FOLLOW: TokenSet = enum_set_union!(ARGUMENT_END, Sym::Colon);
pub const BOUND_FOLLOW: TokenSet = enum_set!(Sym::RightBracket | Sym::RightParen | Sym::Of);
pub const DIRECTIONS: TokenSet = enum_set!(Sym::To | Sym::Downto);

pub const ADDING_OPERATORS: TokenSet = enum_set_union!(Sym::SIGNS, Sym::Or);
pub const MULTIPLYING_OPERATORS: TokenSet =
    enum_set!(Sym::Times | Sym::Slash | Sym::Div | Sym::Mod | Sym::And);
