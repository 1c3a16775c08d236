//! The points at which Wirth's rules can be extended. The rules import nothing else from the extensions.
//!
//! For a program in his language a hook consumes no token: it returns `None`, `false` or an empty set, or runs the
//! closure that it is given. A hook that only one extension implements is a re-export.

use super::copies::Copies;
use super::variant_overlays::SelectedFields;
use super::*;
use crate::dialects::pascal_s::constants::Constant;
use crate::dialects::pascal_s::directives::{self, Switch, is_set};
use crate::dialects::pascal_s::sets::{NOTHING, ROUTINE_FIRST};
use crate::dialects::pascal_s::variables::{self, Meaning};
use crate::kit::{Arms, ArrayId, EntryId, Kind, Order, Parameter, Place, Span, Type, Value};

type Rule<T> = fn(&mut Compiler<'_>, TokenSet) -> T;

// The program and its declarations.

pub use super::any_order::at_repeated_part;
pub use super::goto::{
    at_label_part as at_leading_part, close_block as end_block, open_block as begin_block,
};
pub use super::initialised_variables::{get_initializer_first, initializer};
pub use super::pointers::end_part;
pub use crate::dialects::pascal_s::spellings::heading::omits_heading;

/// The part that precedes `const`.
pub fn leading_part(c: &mut Compiler<'_>) {
    if goto::at_label_part(c) {
        goto::label_part(c);
    }
}

/// Emits the code that precedes a block's first statement.
pub fn begin_body(c: &mut Compiler<'_>) {
    if c.scopes.level() == 1 {
        directives::apply_switches(c);
    }
    structured_results::clear(c);
    initial_values::set_all(c);
}

pub fn typed_constant(c: &mut Compiler<'_>, fsys: TokenSet) -> bool {
    typed_constants::at_definition(c).then(|| typed_constants::definition(c, fsys)).is_some()
}

// Constants and types.

pub use super::names::find_integer_constant;
pub use super::routine_parameters::check_data_type;
pub use super::strings::get_constant_first;

pub fn constant_expression(c: &mut Compiler<'_>, fsys: TokenSet) -> Option<Constant> {
    constant_expressions::at_expression(c, fsys).then(|| constant_expressions::constant(c, fsys))
}

pub fn additional_literal(c: &mut Compiler<'_>) -> Option<(Type, i64)> {
    c.parser.at(Sym::Text).then(|| (Type::Text, strings::constant(c)))
}

pub fn find_type_rule(c: &Compiler<'_>) -> Option<Rule<Type>> {
    Some(match c.parser.current() {
        _ if !c.is_modern() => return None,
        Sym::Arrow => pointers::pointer_type,
        Sym::Set if c.parser.next_is(Sym::Of) => sets::set_type,
        Sym::Packed if packed::at_type(c) => packed::packed_type,
        Sym::Procedure | Sym::Function if routine_parameters::at_type(c) => routine_parameters::routine_type,
        _ if strings::at_type_with_length(c) => strings::string_type,
        _ if subranges::at_type(c) => subranges::subrange_type,
        Sym::LeftParen if c.parser.next_is(Sym::Ident) => enumerations::enumeration,
        _ => return None,
    })
}

pub fn find_predeclared_type(c: &mut Compiler<'_>) -> Option<Type> {
    names::find_predeclared_name(c).and_then(|name| names::ty(c, name, c.parser.span()))
}

pub fn index_type(c: &mut Compiler<'_>, fsys: TokenSet) -> Option<ArrayId> {
    index_types::at_type(c).then(|| index_types::index(c, fsys))
}

pub fn variant_part(c: &mut Compiler<'_>, fsys: TokenSet) -> bool {
    variant_records::at_part(c).then(|| variant_records::variant_part(c, fsys)).is_some()
}

// Routine headings.

pub use super::const_parameters::{eat_const, is_const_by_reference};
pub use super::forward::eat_forward;
pub use super::structured_results::allows_structured_result;

/// The heading of a routine that was declared `forward`.
pub fn repeated_heading(c: &mut Compiler<'_>, fsys: TokenSet, kind: Kind) -> Option<EntryId> {
    c.take_announced(kind).inspect(|&routine| forward::second_heading(c, fsys, routine, kind))
}

/// These keywords also start a block, so they count only if the parameter list is closed after them.
pub fn get_parameter_first(c: &Compiler<'_>) -> TokenSet {
    let first = ROUTINE_FIRST | Sym::Const;
    let is_near = c.is_modern() && (c.parser.at(first) || c.parser.next_is(first));
    if is_near && distance_to_closer(c, Sym::Begin | Sym::Equal).is_some() { first } else { NOTHING }
}

pub fn additional_parameter(c: &mut Compiler<'_>, fsys: TokenSet) -> Option<Type> {
    c.parser.at(ROUTINE_FIRST).then(|| routine_parameters::parameter(c, fsys))
}

/// The type of a `var` parameter that is `declared` with this one.
pub fn get_reference_type(c: &mut Compiler<'_>, declared: Value) -> Type {
    let ty = routine_parameters::check_data_type(c, declared);
    letters::get_reference_type(c, ty)
}

// Statements.

pub use super::case_else::{at_default_arm, get_arm_follow};
pub use super::compound_assignment::update as compound_assignment;
pub use super::function_results::{assign_result, call_as_statement};
pub use super::goto::statement_label;
pub use super::names::statement as predeclared_statement;
pub use super::values::{convert_value, store_value};

pub fn find_statement_rule(c: &Compiler<'_>) -> Option<Rule<()>> {
    match c.parser.current() {
        Sym::With if c.parser.next_is(Sym::Ident) => Some(with::with_statement),
        Sym::Goto if c.parser.next_is(Sym::Integer | Sym::Ident) => Some(goto::goto_statement),
        // The arm before it is empty.
        Sym::Otherwise if case_else::at_default_arm(c) => Some(|_, _| {}),
        _ => None,
    }
}

/// The left side of an assignment.
pub struct Target {
    pub variable: Value,
    /// Its location, if the code scheme stores there without an address on the stack.
    pub direct: Option<Place>,
    pub(super) code_start: usize,
    pub(super) overlaid_fields: SelectedFields,
}

/// Compiles the left side of an assignment to `variable`, whose `address` rule runs unless no address is needed.
pub fn begin_assignment(
    c: &mut Compiler<'_>,
    variable: Variable,
    address: impl FnOnce(&mut Compiler<'_>) -> Value,
) -> Target {
    let code_start = variable.code_start.unwrap_or(c.here());
    let is_whole = !variables::at_selector(c) && !c.parser.at(Sym::UPDATES);
    let direct = Some(variable.place).filter(|&place| is_whole && p4_scheme::stores_directly(c, place));
    let (selected, overlaid_fields) = variant_overlays::collect_fields(c, |c| match direct {
        Some(_) => Value { ty: variable.ty, span: variable.span },
        None => address(c),
    });
    require_writable(c, variable, selected);
    Target { variable: selected, direct, code_start, overlaid_fields }
}

pub fn end_assignment(c: &mut Compiler<'_>, target: Target) {
    target.overlaid_fields.mark_written(c);
}

/// The instruction that replaces `SWT` after the selector.
pub fn find_case_jump(c: &Compiler<'_>) -> Option<fn(usize) -> Order> {
    p4_scheme::is_chosen(c).then_some(Order::Jump)
}

/// Returns `label` in the type of the `selector`, the last value of its range, and its whole span.
pub fn extend_case_label(
    c: &mut Compiler<'_>,
    fsys: TokenSet,
    label: Constant,
    selector: Value,
) -> (Constant, i64, Span) {
    let label = string_case::as_label(c, label, selector);
    let (last, span) = case_ranges::last_value(c, fsys, label);
    (label, last, span)
}

pub fn default_arm(c: &mut Compiler<'_>, fsys: TokenSet, arms: &mut Arms) {
    case_else::else_part(c, fsys, arms);
    open_case::let_others_pass(c, arms);
}

/// Emits the code that the jump at `switch` reaches before Wirth's table. Returns whether it replaces that table.
pub fn emit_case_dispatch(c: &mut Compiler<'_>, arms: &Arms, selector: Value, switch: usize) -> bool {
    if selector.ty == Type::Text {
        string_case::comparisons(c, arms, switch);
        return true;
    }
    case_ranges::comparisons(c, arms, switch);
    p4_scheme::is_chosen(c).then(|| p4_scheme::jump_table(c, arms)).is_some()
}

/// Compiles the rest of a `for` statement if another code scheme is selected.
pub fn alternative_for_loop(
    c: &mut Compiler<'_>,
    fsys: TokenSet,
    variable: Value,
    place: Option<Place>,
) -> bool {
    p4_scheme::is_chosen(c).then(|| p4_scheme::for_loop(c, fsys, variable, place)).is_some()
}

pub fn wrap_for_body(c: &mut Compiler<'_>, counter: Option<Place>, body: impl FnOnce(&mut Compiler<'_>)) {
    subranges::check_counter(c, counter);
    goto::sheltered(c, body);
}

// Calls.

pub use super::integer_types::track_result_type;
pub use super::ordinals::apply_standard_function;
pub use super::pointers::are_compatible;
pub use super::strings::{at_string_expression, find_string_constant, write_text_field};
pub use super::values::{pass_value, read_value, write_value};
pub use crate::dialects::pascal_s::spellings::file_arguments::{eat_file_argument, omits_file_list};

/// A call whose arguments are being compiled.
pub struct PendingCall {
    routine: EntryId,
    pub argument_count: usize,
    copies: Copies,
}

impl PendingCall {
    pub fn new(routine: EntryId) -> PendingCall {
        PendingCall { routine, argument_count: 0, copies: Copies::default() }
    }
}

/// Compiles the argument for `parameter`, which is declared at `span`, if that is neither a value nor a variable.
pub fn additional_argument(c: &mut Compiler<'_>, fsys: TokenSet, parameter: Parameter, span: Span) -> bool {
    let Type::Routine(signature) = parameter.ty else { return false };
    routine_parameters::argument(c, fsys, signature, span);
    true
}

/// Runs the `rule` of a `var` argument, and adapts its address to a parameter of type `parameter_type`.
pub fn pass_variable(
    c: &mut Compiler<'_>,
    call: &mut PendingCall,
    parameter_type: Type,
    rule: impl FnOnce(&mut Compiler<'_>) -> Option<Value>,
) -> Option<Value> {
    let entry = c.scopes.find(c.parser.name());
    let is_read_first =
        |c: &Compiler<'_>| variant_overlays::reads_parameter_first(c, call.routine, call.argument_count);
    let argument = variant_overlays::pass_variable(c, is_read_first, rule)?;
    let argument = letters::pass_by_reference(c, argument, parameter_type);
    Some(call.copies.lend(c, argument, entry, parameter_type))
}

/// Runs `emit_call` after the arguments, and returns the result type.
pub fn end_call(c: &mut Compiler<'_>, call: PendingCall, emit_call: impl FnOnce(&mut Compiler<'_>)) -> Type {
    let result = routine_parameters::result_of(c, call.routine);
    structured_results::receive(c, result, emit_call);
    call.copies.give_back(c, call.routine);
    result
}

// Expressions.

pub use super::function_results::reads_result;
pub use super::names::predeclared_value;
pub use super::selected_values::index_operand;
pub use super::sets::IN as RELATIONS;
pub use super::values::{emit_comparison, emit_operation, finish_load, load_constant};

pub fn is_short_circuit(c: &Compiler<'_>) -> bool {
    is_set(c, Switch::ShortCircuit)
        || c.options().is_short_circuit() && !is_set(c, Switch::CompleteEvaluation)
}

pub fn get_factor_first(c: &Compiler<'_>) -> TokenSet {
    if c.is_modern() { Sym::SIGNS | Sym::Text | sets::first(c) } else { NOTHING }
}

pub fn find_operand_rule(c: &Compiler<'_>) -> Option<Rule<Type>> {
    match c.parser.current() {
        Sym::Plus | Sym::Minus => Some(operators::signed_factor),
        Sym::Text => Some(|c, _| strings::operand(c)),
        Sym::LeftBracket => Some(sets::constructor),
        _ => None,
    }
}

/// `not` of an `operand` that is not a boolean.
pub fn emit_complement(c: &mut Compiler<'_>, operand: Value) -> bool {
    let is_allowed = operand.ty == Type::Integer && operators::take_integer(c, operand.span);
    is_allowed.then(|| integer_types::complement(c, operand)).is_some()
}

/// A factor that starts with the `name` of the type `entry`.
pub fn type_conversion(c: &mut Compiler<'_>, fsys: TokenSet, entry: EntryId, name: Span) -> Option<Type> {
    let target = c.scopes[entry].ty;
    ordinals::at_conversion(c, target).then(|| ordinals::conversion(c, fsys, target, name))
}

/// Compiles the selectors after a call, and returns the type of the value.
pub fn select_from_result(c: &mut Compiler<'_>, fsys: TokenSet, result: Value) -> Type {
    selected_values::selectors(c, fsys, result).unwrap_or_else(|| values::finish_load(c, result))
}

// Names and variables.

pub use super::const_parameters::require_writable;
pub use super::function_results::is_result_variable;
pub use super::letters::index_value;
pub use super::names::PredeclaredName;
pub use super::pointers::{additional_selector, suggest_selector};
pub use super::routine_parameters::get_kind;
pub use super::selected_values::dereferenced_call;
pub use super::typed_constants::resolve_entry;
pub use super::variant_overlays::{read_variable, select_field};
pub use super::with::Path as FieldPath;

pub const SELECTOR_FIRST: Sym = Sym::Arrow;

/// The meaning of the current name, if that does not come from the symbol table.
pub fn find_unscoped_name(c: &mut Compiler<'_>) -> Option<Meaning> {
    let variable = with::open_field(c).or_else(|| function_results::find_result_variable(c));
    variable.map(Meaning::Variable).or_else(|| names::find_predeclared_name(c).map(Meaning::Predeclared))
}

pub fn at_open_field(c: &Compiler<'_>) -> bool {
    with::open_field(c).is_some()
}

/// Runs the `rule` of a variable that a standard procedure writes.
pub fn write_variable<T>(c: &mut Compiler<'_>, rule: impl FnOnce(&mut Compiler<'_>) -> T) -> T {
    variant_overlays::pass_variable(c, |_| false, rule)
}

/// Compiles the selectors of `variable` if the first is `^`, which needs its value instead of its address.
pub fn dereferenced_variable(c: &mut Compiler<'_>, fsys: TokenSet, variable: Variable) -> Option<Value> {
    (c.parser.at(Sym::Arrow) && variable.path.is_none() && variable.ty.is_cell()).then(|| {
        c.load(variable.place);
        pointers::selectors_of_value(c, fsys, Value { ty: variable.ty, span: variable.span })
    })
}

/// Continues from the address of `variable`'s location to the field that `with` has opened.
pub fn follow_field_path(c: &mut Compiler<'_>, variable: Variable) {
    variable.path.into_iter().for_each(|path| path.follow(c, variable.span));
}
