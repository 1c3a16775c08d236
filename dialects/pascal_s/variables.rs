//! Variables with their selectors.

use super::Compiler;
use super::expression::expression;
use super::extensions::hooks;
use super::problems::*;
use super::quirks::*;
use super::sets::*;
use crate::kit::{EntryId, Kind, Order, Place, Problem, Rule, Span, Sym, TokenSet, Type, Value};

/// A variable's name, before any selector.
#[derive(Clone, Copy)]
pub struct Variable {
    pub place: Place,
    /// Only a field that `with` has opened may lie beyond its `place`.
    pub path: Option<hooks::FieldPath>,
    pub ty: Type,
    pub read_only: bool,
    pub span: Span,
    /// The address of its first instruction, if some have been emitted already.
    pub code_start: Option<usize>,
}

impl Variable {
    pub fn at(place: Place, span: Span) -> Variable {
        Variable { place, path: None, ty: place.ty, read_only: false, span, code_start: None }
    }

    /// A placeholder for a name that has been reported, so that its selectors can be parsed.
    pub fn unknown(c: &Compiler<'_>, span: Span) -> Variable {
        Variable::at(c.place(EntryId::UNDECLARED), span)
    }
}

pub enum Meaning {
    Variable(Variable),
    Other(EntryId),
    Predeclared(hooks::PredeclaredName),
    Undeclared,
}

/// Consumes a name, and returns its meaning.
pub fn name(c: &mut Compiler<'_>) -> Meaning {
    let span = c.parser.span();
    let meaning = hooks::find_unscoped_name(c).unwrap_or_else(|| {
        match c.look_up(UNDECLARED).map(|entry| hooks::resolve_entry(c, entry)) {
            Some(entry) if hooks::get_kind(c, entry) == Kind::Variable => Meaning::Variable(Variable {
                read_only: c.scopes[entry].read_only,
                ..Variable::at(c.place(entry), span)
            }),
            Some(entry) => Meaning::Other(entry),
            None => Meaning::Undeclared,
        }
    });
    c.parser.eat(Sym::Ident);
    hooks::dereferenced_call(c, &meaning, span).map_or(meaning, Meaning::Variable)
}

/// Consumes a name that must be a variable.
pub fn variable_name(c: &mut Compiler<'_>) -> Option<Variable> {
    let span = c.parser.span();
    match name(c) {
        Meaning::Variable(variable) => Some(variable),
        Meaning::Other(entry) if hooks::is_result_variable(c, entry, span) => {
            c.mark_result_assigned(entry);
            Some(Variable::at(c.place(entry), span))
        }
        Meaning::Other(entry) => {
            c.wrong_kind(entry, span, "a variable", NOT_A_VARIABLE);
            None
        }
        Meaning::Predeclared(_) => {
            c.parser.error(NOT_A_VARIABLE).at(span);
            None
        }
        Meaning::Undeclared => None,
    }
}

/// `variable = name { selector } .` Pushes its address. Returns `None` if the name is not a variable.
pub fn variable(c: &mut Compiler<'_>, fsys: TokenSet) -> Option<Value> {
    hooks::write_variable(c, |c| writable_variable(c, fsys))
}

/// Like [`variable`], for a caller that decides itself whether the variable is read before it is written.
pub fn writable_variable(c: &mut Compiler<'_>, fsys: TokenSet) -> Option<Value> {
    let span = c.parser.span();
    if !c.parser.at(Sym::Ident) {
        c.parser.error(NAME_EXPECTED).help("a value is stored here, so it takes a variable");
        return None;
    }
    let variable = variable_name(c).or_else(|| c.suppress_cascade(|c| Variable::unknown(c, span)))?;
    let operators = c.suppress_cascade(|_| ADDING_OPERATORS | MULTIPLYING_OPERATORS).unwrap_or(NOTHING);
    let target = address(c, fsys | operators, variable);
    hooks::require_writable(c, variable, target);
    if c.at_pair(operators, FACTOR_FIRST) {
        c.parser
            .error(NOT_A_VARIABLE)
            .saying("a value is stored into this argument, so it must be a variable, not an expression");
        c.parser.abandon(ARGUMENT_END | Sym::Semicolon | Sym::End);
    }
    Some(target)
}

/// Pushes the address of a variable, or of the part that its selectors pick.
pub fn address(c: &mut Compiler<'_>, fsys: TokenSet, variable: Variable) -> Value {
    let whole = Value { ty: variable.ty, span: variable.span };
    if let Some(selected) = hooks::dereferenced_variable(c, fsys, variable) {
        return selected;
    }
    c.load_address(variable.place);
    hooks::follow_field_path(c, variable);
    if at_selector(c) { selectors(c, fsys, whole) } else { whole }
}

pub fn at_selector(c: &Compiler<'_>) -> bool {
    c.parser.at(SELECTOR_FIRST | hooks::SELECTOR_FIRST)
}

/// `{ selector }`, with the address of what is `selected` so far on the stack.
pub fn selectors(c: &mut Compiler<'_>, fsys: TokenSet, mut selected: Value) -> Value {
    while at_selector(c) {
        selected.ty = c.rule(Rule::new("selector"), fsys, |c| match c.parser.current() {
            Sym::Period => field(c, selected),
            _ if c.parser.at(hooks::SELECTOR_FIRST) => hooks::additional_selector(c, fsys, selected),
            _ => indices(c, fsys, selected),
        });
        selected.span = c.parser.span_from(selected.span);
    }
    c.test_follower(fsys, NOTHING, MISPLACED_SYMBOL);
    selected
}

/// `selector = "." name .`
fn field(c: &mut Compiler<'_>, record: Value) -> Type {
    c.parser.bump();
    if !c.parser.at(Sym::Ident) {
        c.parser.error(NAME_EXPECTED);
        return record.ty;
    }
    let ty = match record.ty {
        Type::Record(fields) => {
            let field = c.scopes.find_field(fields, c.parser.name());
            if field.is_none() {
                c.report_unknown_field(fields, UNDECLARED);
            }
            let field = field.unwrap_or(EntryId::UNDECLARED);
            let Place { offset, ty, .. } = c.place(field);
            if offset > 0 {
                c.emit(Order::Offset(offset));
            }
            hooks::select_field(c, field, record.span.to(c.parser.span()));
            ty
        }
        _ => wrongly_selected(c, record, NOT_A_RECORD),
    };
    c.parser.eat(Sym::Ident);
    ty
}

/// `selector = "[" expression { "," expression } "]" .`
fn indices(c: &mut Compiler<'_>, fsys: TokenSet, mut array: Value) -> Type {
    let opener = c.parser.span();
    let has_parenthesis = c.parser.at(Sym::LeftParen);
    let remark = c.parser.expect_or(Sym::LeftBracket, Sym::LeftParen, LEFT_BRACKET_EXPECTED);
    if array.ty.scalar().is_some() {
        remark.saying("expected an operator before `(`, as this is neither an array nor a function");
    }
    let closers = if has_parenthesis && !c.quirk(IndexNeedsBracket) {
        Sym::RightBracket | Sym::RightParen
    } else {
        Sym::RightBracket.into()
    };
    c.separated_by_commas(|c| {
        let index = expression(c, fsys | Sym::Comma | closers);
        let Type::Array(id) = array.ty else {
            return array.ty = hooks::index_value(c, array, index)
                .unwrap_or_else(|| wrongly_selected(c, array, NOT_AN_ARRAY));
        };
        let row = c.scopes.array(id);
        if index.ty == row.index {
            c.index(id);
        } else {
            c.mismatch(index, Value { ty: row.index, span: Span::default() }, INDEX_TYPE);
        }
        array.ty = row.element;
    });
    if !(closers.contains(Sym::RightParen) && c.parser.eat(Sym::RightParen)) {
        c.parser
            .expect_or(Sym::RightBracket, Sym::RightParen, RIGHT_BRACKET_EXPECTED)
            .related(opener, "opened here");
    }
    array.ty
}

fn wrongly_selected(c: &mut Compiler<'_>, whole: Value, problem: &'static Problem) -> Type {
    let remark = c.wrong_type(whole, problem);
    hooks::suggest_selector(remark, whole);
    c.type_after_error(whole.ty)
}
