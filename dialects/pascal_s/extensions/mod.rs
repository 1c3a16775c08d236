//! What the default profile adds to Wirth's language, a file for each extension.
//!
//! [`hooks`] joins them to his rules, `values` to his types, and `names` to his standard names. No new keyword is
//! reserved, so the tokens after one decide its meaning.

mod any_order;
mod arguments;
mod case_else;
mod case_ranges;
mod char_arrays;
pub mod character_codes;
mod compound_assignment;
mod const_parameters;
mod constant_expressions;
mod copies;
mod enumerations;
pub mod exit;
pub mod forward;
pub mod function_results;
mod goto;
pub mod hexadecimal;
pub mod hooks;
mod inc_dec;
mod index_types;
mod initial_values;
mod initialised_variables;
mod integer_types;
mod letters;
mod library;
pub mod loop_exits;
mod names;
mod open_case;
mod operators;
mod ordinals;
mod p4_scheme;
mod packed;
mod pointers;
mod random;
mod routine_parameters;
mod selected_values;
mod sets;
mod string_case;
mod string_routines;
mod strings;
mod structured_results;
pub mod subranges;
mod typed_constants;
mod values;
mod variant_layout;
mod variant_overlays;
mod variant_records;
pub mod with;

use super::Compiler;
use super::variables::Variable;
use crate::kit::{BlockId, Construct, Extension, Sym, TokenSet};

pub const ALL: &[&Extension] = &[
    enumerations::ENUMERATIONS,
    subranges::SUBRANGES,
    index_types::INDEX_TYPES,
    integer_types::INTEGER_TYPES,
    ordinals::ORDINAL_FUNCTIONS,
    constant_expressions::CONSTANT_EXPRESSIONS,
    typed_constants::TYPED_CONSTANTS,
    initialised_variables::INITIALISED_VARIABLES,
    character_codes::CHARACTER_CODES,
    hexadecimal::HEXADECIMAL,
    strings::STRINGS,
    string_routines::STRING_ROUTINES,
    char_arrays::CHAR_ARRAYS,
    packed::PACKED,
    sets::SETS,
    pointers::POINTERS,
    variant_records::VARIANT_RECORDS,
    any_order::ANY_ORDER,
    forward::FORWARD,
    function_results::FUNCTION_RESULTS,
    structured_results::STRUCTURED_RESULTS,
    const_parameters::CONST_PARAMETERS,
    routine_parameters::ROUTINE_PARAMETERS,
    case_else::CASE_ELSE,
    case_ranges::CASE_RANGES,
    loop_exits::LOOP_EXITS,
    exit::EXIT,
    with::WITH,
    goto::GOTO,
    inc_dec::INC_DEC,
    compound_assignment::COMPOUND_ASSIGNMENT,
    operators::INNER_SIGNS,
    operators::INTEGER_OPERATORS,
    library::LIBRARY,
    random::RANDOM,
    open_case::OPEN_CASE,
];

/// What generated programs have where an extension is on.
pub const GENERATED: &[(&Extension, Construct)] = &[
    (operators::INNER_SIGNS, Construct::InnerSigns),
    (case_else::CASE_ELSE, Construct::CaseElse),
    (forward::FORWARD, Construct::Forward),
    (loop_exits::LOOP_EXITS, Construct::Break),
    (loop_exits::LOOP_EXITS, Construct::Continue),
    (exit::EXIT, Construct::Exit),
    (inc_dec::INC_DEC, Construct::IncDec),
];

/// What the extensions remember while a program is compiled.
#[derive(Default)]
pub struct State {
    strings: strings::State,
    sets: sets::Constants,
    pointers: Vec<pointers::Unaimed>,
    last_subrange: subranges::LastLoaded,
    unsigned_value: Option<integer_types::UnsignedValue>,
    zero_values: structured_results::ZeroValues,
    variable_uses: copies::VariableUses,
    overlays: variant_overlays::State,
    statics: typed_constants::Statics,
    initial_values: initial_values::Waiting,
    /// The records that `with` has opened, each with its fields.
    withs: Vec<(BlockId, Variable)>,
    labels: Vec<goto::Labels>,
}

/// The distance to the `)` that closes the latest `(`, unless one of the `stops` comes first.
fn distance_to_closer(c: &Compiler<'_>, stops: TokenSet) -> Option<usize> {
    const MAX_LOOKAHEAD: usize = 1_000;
    let mut depth = 1;
    let closer =
        c.parser.lookahead().take(MAX_LOOKAHEAD).take_while(|&sym| !stops.contains(sym)).position(|sym| {
            depth += i32::from(sym == Sym::LeftParen) - i32::from(sym == Sym::RightParen);
            depth == 0
        });
    closer.map(|index| index + 1)
}
