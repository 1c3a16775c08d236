//! The points at which the grammar can grow, grouped by the file of the rule that calls them.
//!
//! A hook is a token set, a predicate, or a rule for an additional construct. Such a rule returns `false` or `None`,
//! and consumes nothing, unless its construct starts at the current token. On a plain program no hook emits code.

use super::*;

/// These keywords start a statement unless an assignment operator or `[` follows, even if they are declared as names.
const UNSHADOWED_KEYWORDS: TokenSet = enum_set!(Sym::Repeat | Sym::For | Sym::Writeln);

/// These are keywords unless a declaration of that name is visible.
const STATEMENT_KEYWORDS: TokenSet = enum_set!(Sym::Case | BREAK | SKIP | RETURN | PRINT | READLN);
const DECLARATION_KEYWORDS: TokenSet = enum_set!(Sym::Function | Sym::Array | CHAR);
const SHADOWABLE_KEYWORDS: TokenSet =
    enum_set_union!(STATEMENT_KEYWORDS, DECLARATION_KEYWORDS, FORWARD, Sym::Not);

// block.rs

pub use super::arrays::dimensions;
pub use super::forward::forward_directive as body;
pub use super::semicolons::{accepts_open_body, accepts_open_heading, final_semicolon as block_end};
pub use super::spellings::{accepts_becomes, main_block_follow, program_end, program_heading};
pub use super::types::variable_type;
pub use super::value_calls::check_results as check_program;

pub fn declaration_first(c: &Compiler<'_>) -> TokenSet {
    if_modern(c, DECLARATION_KEYWORDS)
}

/// Compiles an additional kind of declaration, if one starts here.
pub fn declaration(c: &mut Compiler<'_>, fsys: TokenSet) {
    match c.parser.current() {
        _ if !at_declaration(c) => {}
        Sym::Function => functions::function(c, fsys),
        Sym::Array => arrays::array_part(c, fsys),
        _ => characters::char_part(c, fsys),
    }
}

fn at_declaration(c: &Compiler<'_>) -> bool {
    c.parser.at(DECLARATION_KEYWORDS) && c.parser.next_is(Sym::Ident)
}

/// Called after the parts in Wirth's order. Returns whether an additional kind of declaration follows.
pub fn continues_declarations(c: &mut Compiler<'_>) -> bool {
    any_order::record_late_part(c);
    at_declaration(c)
}

/// Called after a block's declarations, which are the entries after `last_outer_entry`.
pub fn check_declarations(c: &mut Compiler<'_>, last_outer_entry: EntryId) {
    c.require_bodies(last_outer_entry, BODY_MISSING);
}

/// Whether the name after a part's `;` starts an extension. In another list, `name_follow` would follow it.
pub fn ends_part(c: &Compiler<'_>, name_follow: TokenSet) -> bool {
    let starts_extension = || {
        c.parser.at(STATEMENT_KEYWORDS | DECLARATION_KEYWORDS)
            || c.parser.next_is(TARGET_FOLLOW)
            || increment::at_operator(c, 1)
            || bare_calls::at_call(c)
    };
    c.parser.at(UNSHADOWED_KEYWORDS) || !c.parser.next_is(name_follow) && starts_extension()
}

/// Called when the current name is declared. It then shadows a soft keyword of the same spelling.
pub fn declare_name(c: &mut Compiler<'_>) {
    c.parser.set_shadowed_keywords(c.parser.shadowed_keywords() | (SHADOWABLE_KEYWORDS & c.parser.current()));
}

/// Returns the type and value of a constant that is not a plain number. Its last token is not consumed.
pub fn constant_value(c: &mut Compiler<'_>) -> Option<(Type, i64)> {
    let signed = signed_constants::signed_number(c).map(|value| (Type::Integer, value));
    signed.or_else(|| characters::get_code(c).map(|code| (Type::Char, code)))
}

/// Returns the entry for the current name if the procedure returns a value, or was declared `forward`.
pub fn procedure_name(c: &mut Compiler<'_>) -> Option<EntryId> {
    if value_calls::is_called_for_value(c) {
        return Some(functions::declare_function(c));
    }
    forward::resume_declaration(c, Kind::Procedure)
}

/// Called after a routine's name, once its scope is open.
pub fn begin_routine(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.state.extensions.outer_shadowed_keywords.push(c.parser.shadowed_keywords());
    parameters::parameter_list(c, fsys);
}

/// Called once a routine's scope is closed.
pub fn end_routine(c: &mut Compiler<'_>) {
    c.parser.set_shadowed_keywords(c.state.extensions.outer_shadowed_keywords.pop().unwrap_or_default());
}

// statement.rs

pub use super::arrays::{at_selectors, selectors};
pub use super::functions::result_variable as assignment_target;

/// The symbols that start an additional kind of statement, and at which error recovery can resume.
pub fn statement_first(c: &Compiler<'_>) -> TokenSet {
    if_modern(c, UNSHADOWED_KEYWORDS | STATEMENT_KEYWORDS | Sym::Query | Sym::Bang)
}

/// Whether an additional kind of statement starts here with a symbol outside [`statement_first`].
pub fn at_statement(c: &mut Compiler<'_>) -> bool {
    increment::at_operator(c, 0) || do_while::at_loop(c)
}

pub fn statement(c: &mut Compiler<'_>, fsys: TokenSet) -> bool {
    match c.parser.current() {
        // A soft keyword may be the name of a variable.
        _ if c.parser.at(Sym::Ident) && c.parser.next_is(TARGET_FOLLOW) => return false,
        Sym::Query => short_io::query_statement(c, fsys),
        Sym::Bang => short_io::bang_statement(c, fsys),
        Sym::Writeln => short_io::writeln_statement(c, fsys),
        Sym::Case => case::case_statement(c, fsys),
        Sym::Repeat => repeat_loop::repeat_statement(c, fsys),
        Sym::Do if do_while::at_loop(c) => do_while::do_statement(c, fsys),
        Sym::For if c_for::at_loop(c) => c_for::for_statement(c, fsys),
        Sym::For => for_loop::for_statement(c, fsys),
        BREAK => break_statement::break_statement(c, fsys),
        SKIP => skip::skip_statement(c, fsys),
        RETURN => return_statement::return_statement(c, fsys),
        PRINT => print::print_statement(c, fsys),
        READLN => print::readln_statement(c, fsys),
        Sym::Plus | Sym::Minus if increment::at_operator(c, 0) => increment::prefix_statement(c, fsys),
        Sym::Call if bare_calls::at_io_call(c) => bare_calls::io_call(c, fsys),
        _ if bare_calls::at_call(c) => bare_calls::call_statement(c, fsys),
        // These keywords belong to an enclosing construct, so this statement is empty.
        Sym::Else | Sym::Until => {}
        ELIF | Sym::To | Sym::Downto | Sym::Program if !is_declared(c) => {}
        _ => return false,
    }
    true
}

/// Compiles the rest of an assignment whose operator is not `:=`. The address of `target` is on the stack.
pub fn assignment_operator(c: &mut Compiler<'_>, fsys: TokenSet, target: Option<Type>) -> bool {
    compound_assignment::update(c, fsys, target) || increment::postfix(c, target)
}

/// Compiles what follows `call` if it has arguments or a result.
pub fn call(c: &mut Compiler<'_>, fsys: TokenSet) -> bool {
    parameters::at_call(c).then(|| parameters::call_and_discard(c, fsys)).is_some()
}

/// `[ "(" ")" ]`, after the name in a call.
pub fn call_end(c: &mut Compiler<'_>) {
    c.eat_empty_parentheses();
}

pub fn then_branch_follow(c: &Compiler<'_>) -> TokenSet {
    if_modern(c, Sym::Else | ELIF)
}

/// Compiles the additional branches of an `if`. Returns the jump to patch after them: `if_false` if there are none.
pub fn else_part(c: &mut Compiler<'_>, fsys: TokenSet, if_false: Forward) -> Forward {
    semicolons::before_else(c);
    if elif::at_branch(c) {
        elif::branches(c, fsys, if_false)
    } else {
        else_branch::else_branch(c, fsys, if_false)
    }
}

// expression.rs

pub use super::inner_signs::operand_sign;
pub use super::logical_operators::condition_tail;
pub use super::remainder::operator as multiplying_operator;

pub fn comparison_follow(c: &Compiler<'_>) -> TokenSet {
    if_modern(c, Sym::And | Sym::Or)
}

pub fn comparison(c: &mut Compiler<'_>, fsys: TokenSet) -> bool {
    match c.parser.current() {
        _ if logical_operators::at_negation(c) => logical_operators::negation(c, fsys),
        Sym::LeftParen if parenthesised_conditions::at_condition(c) => {
            parenthesised_conditions::inner_condition(c, fsys)
        }
        _ => return false,
    }
    true
}

/// The additional symbols that can start a factor here.
pub fn factor_first(c: &Compiler<'_>) -> TokenSet {
    let has_literals = c.parser.mentions(Sym::Char) || c.parser.mentions(Sym::Text);
    let literals = if has_literals { Sym::Char | Sym::Text } else { NOTHING };
    if value_calls::at_call(c) { literals | Sym::Call } else { literals }
}

pub fn factor(c: &mut Compiler<'_>, fsys: TokenSet) -> Option<Type> {
    match c.parser.current() {
        Sym::Char | Sym::Text => Some(characters::literal(c)),
        Sym::Call => Some(value_calls::call(c, fsys)),
        _ if !c.is_modern() || !c.parser.at(Sym::Ident) => None,
        _ if arrays::at_element(c) => Some(arrays::element(c, fsys)),
        _ if functions::at_call(c) => Some(functions::call(c, fsys)),
        _ => subset::reject_assignment_as_value(c, fsys),
    }
}

// io.rs

pub use super::characters::write_character as write_value;
pub use super::short_io::{at_bare_variable, bare_item};
pub use super::strings::write_string as item;

/// Reads into an array element or a `char` variable.
pub fn read_variable(c: &mut Compiler<'_>, fsys: TokenSet) -> bool {
    if !arrays::at_element(c) && !characters::at_variable(c) {
        return false;
    }
    match variable(c, fsys) {
        Some(ty) if characters::is_character(ty) => characters::emit_read(c, ty),
        _ => c.emit(Order::Read(Scalar::Integer)),
    }
    true
}
