//! What courses add to Wirth's language. Each file is the solution to one exercise, and `hooks` connects them to his
//! rules. Each imports this module's names: the rules, the token sets, the problems and the kit's types.
//!
//! No new keyword is reserved, and a typo in a plain program must not be parsed as the start of an extension. So most
//! files have a lookahead predicate `at_...`. A compiler that reserves its new keywords needs none of them.

pub mod any_order;
pub mod arrays;
pub mod bare_calls;
pub mod break_statement;
pub mod c_for;
pub mod case;
pub mod characters;
pub mod compound_assignment;
pub mod do_while;
pub mod elif;
pub mod else_branch;
pub mod for_loop;
pub mod for_step;
pub mod forward;
pub mod functions;
pub mod hash_comments;
pub mod hooks;
pub mod increment;
pub mod inner_signs;
pub mod logical_operators;
pub mod parameters;
pub mod parenthesised_conditions;
pub mod print;
pub mod remainder;
pub mod repeat_loop;
pub mod return_statement;
pub mod semicolons;
pub mod short_io;
pub mod signed_constants;
pub mod skip;
pub mod spellings;
pub mod strings;
pub mod types;
pub mod value_calls;
pub mod var_parameters;

use std::collections::HashSet;

use super::expression::{comparison, condition, expression};
use super::lexicon::*;
use super::problems::*;
use super::statement::{assignment, statement, statements, variable};
use super::{Compiler, block, io, subset};
use crate::kit::{
    Arms, ArrayId, EntryId, Extension, Forward, Kind, Lexeme, Name, Order, Parameter, Place, Reader,
    ReaderSpec, Rule, Scalar, Signature, Span, Sym, TokenSet, Type, Value, enum_set, enum_set_union,
    integer_operation,
};

pub const ALL: &[&Extension] = &[
    else_branch::ELSE,
    elif::ELIF_BRANCH,
    case::CASE,
    repeat_loop::REPEAT,
    do_while::DO_WHILE,
    for_loop::FOR,
    for_step::FOR_STEP,
    c_for::C_FOR,
    break_statement::BREAK_STATEMENT,
    skip::SKIP_STATEMENT,
    compound_assignment::COMPOUND_ASSIGNMENT,
    increment::INCREMENT,
    parameters::PARAMETERS,
    var_parameters::VAR_PARAMETERS,
    functions::FUNCTIONS,
    return_statement::RETURN_STATEMENT,
    value_calls::VALUE_CALLS,
    forward::FORWARD_DECLARATIONS,
    any_order::ANY_ORDER,
    arrays::ARRAYS,
    characters::CHARACTERS,
    strings::STRINGS,
    print::PRINT_STATEMENT,
    print::READLN_STATEMENT,
    logical_operators::LOGICAL_OPERATORS,
    parenthesised_conditions::PARENTHESISED_CONDITIONS,
    remainder::REMAINDER,
    remainder::MOD,
    inner_signs::INNER_SIGNS,
    signed_constants::SIGNED_CONSTANTS,
    semicolons::OPEN_HEADING,
    semicolons::OPEN_ROUTINE,
    semicolons::BEFORE_ELSE,
    semicolons::FINAL,
    bare_calls::BARE_CALLS,
    bare_calls::IO_CALLS,
    hash_comments::HASH_COMMENTS,
];

/// The state of the extensions during one compilation.
#[derive(Default)]
pub struct State {
    /// The routines declared with `function`. To the machine, a procedure that returns a value is a function too.
    functions: HashSet<EntryId>,
    results: value_calls::Results,
    /// The `forward` declaration of the routine whose heading is being parsed.
    forward_heading: Option<forward::Heading>,
    /// For each open routine, the soft keywords that were shadowed outside it.
    outer_shadowed_keywords: Vec<TokenSet>,
    /// Caches whether the program has a token that could end a `do` loop.
    has_do_terminator: Option<bool>,
    /// How many of the next parentheses are known to enclose a condition. It saves a lookahead for each nested one.
    condition_parenthesis_count: usize,
}

/// The symbols that follow the name at the start of an assignment.
const TARGET_FOLLOW: TokenSet = enum_set_union!(Sym::UPDATES, Sym::Becomes, Sym::LeftBracket);

/// Whether an optional expression starts here.
fn at_expression(c: &Compiler<'_>) -> bool {
    let ends_statement = c.parser.at(Sym::Else | ELIF | Sym::Until) && !is_declared(c);
    c.parser.at(FACTOR_FIRST | Sym::SIGNS | hooks::factor_first(c)) && !ends_statement
}

/// Whether the current token is a name with a visible declaration.
fn is_declared(c: &Compiler<'_>) -> bool {
    c.parser.at(Sym::Ident) && c.scopes.find(c.parser.name()).is_some()
}

/// Returns `symbols` in the default profile, and the empty set in the classic one.
fn if_modern(c: &Compiler<'_>, symbols: TokenSet) -> TokenSet {
    if c.is_modern() { symbols } else { NOTHING }
}
