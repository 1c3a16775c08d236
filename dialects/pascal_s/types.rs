//! Types.

use super::constants::constant;
use super::extensions::hooks;
use super::problems::*;
use super::quirks::*;
use super::sets::*;
use super::{Compiler, declarations};
use crate::kit::{ArrayId, EntryId, Kind, Rule, Span, Sym, TokenSet, Type, Value};

/// `type = name | array-type | record-type .`
pub fn type_(c: &mut Compiler<'_>, fsys: TokenSet) -> Type {
    c.rule(Rule::operand("type"), fsys, |c| {
        let additional_rule = hooks::find_type_rule(c);
        if additional_rule.is_none() {
            c.parser.test(TYPE_FIRST, fsys, TYPE_EXPECTED);
        }
        let ty = match c.parser.current() {
            _ if let Some(rule) = additional_rule => rule(c, fsys),
            Sym::Array => array_type(c, fsys),
            Sym::Record => record_type(c, fsys),
            _ if c.parser.at(Sym::Ident) => named_type(c),
            _ => return Type::Unknown,
        };
        c.parser.test(fsys, NOTHING, MISPLACED_SYMBOL);
        ty
    })
}

fn named_type(c: &mut Compiler<'_>) -> Type {
    let name = look_up_type(c);
    let ty = name.ty(c);
    // A type may also be unknown because of an error in its definition.
    if ty == Some(Type::Unknown) && (!c.parser.has_errors() || c.quirk(FaultyTypeIsUnfinished)) {
        c.parser.error(UNFINISHED_TYPE);
    }
    let ty = hooks::check_data_type(c, Value { ty: ty.unwrap_or_default(), span: c.parser.span() });
    c.parser.eat(Sym::Ident);
    ty
}

/// A name that stands where a type is needed. Finding it and checking it are two steps, because in a heading
/// Wirth reads the next symbol between them.
pub enum TypeName {
    Entry(EntryId, Span),
    Predeclared(Type),
    Undeclared,
}

pub fn look_up_type(c: &mut Compiler<'_>) -> TypeName {
    if let Some(ty) = hooks::find_predeclared_type(c) {
        return TypeName::Predeclared(ty);
    }
    c.look_up(UNDECLARED).map_or(TypeName::Undeclared, |entry| TypeName::Entry(entry, c.parser.span()))
}

impl TypeName {
    /// The type, or nothing once the name has been reported.
    pub fn ty(self, c: &mut Compiler<'_>) -> Option<Type> {
        match self {
            TypeName::Entry(entry, _) if c.scopes[entry].kind == Kind::Type => Some(c.scopes[entry].ty),
            TypeName::Entry(entry, span) => {
                c.wrong_kind(entry, span, "a type", NOT_A_TYPE);
                None
            }
            TypeName::Predeclared(ty) => Some(ty),
            TypeName::Undeclared => None,
        }
    }
}

/// `array-type = "array" "[" bounds { "," bounds } "]" "of" type .`
fn array_type(c: &mut Compiler<'_>, fsys: TokenSet) -> Type {
    c.parser.bump();
    c.parser.expect_or(Sym::LeftBracket, Sym::LeftParen, LEFT_BRACKET_EXPECTED);
    let mut dimensions = Vec::new();
    c.separated_by_commas(|c| dimensions.push(bounds(c, fsys)));
    c.parser.expect_or(Sym::RightBracket, Sym::RightParen, RIGHT_BRACKET_EXPECTED);
    c.parser.expect(Sym::Of, OF_EXPECTED);
    let element = type_(c, fsys);
    c.scopes.nest_arrays(&dimensions, element)
}

/// `bounds = constant ".." constant .`
fn bounds(c: &mut Compiler<'_>, fsys: TokenSet) -> ArrayId {
    const MAX_18_BIT_BOUND: i64 = (1 << 17) - 1;
    if let Some(array) = hooks::index_type(c, fsys | BOUND_FOLLOW | Sym::Comma) {
        return array;
    }
    let mut low = constant(c, fsys | BOUND_FOLLOW | Sym::Colon);
    if !low.ty.is_ordinal() && low.ty != Type::Unknown {
        c.parser.error(BAD_BOUNDS).at(low.span);
        (low.ty, low.value) = (c.type_after_error(Type::Integer), 0);
    }
    c.parser.expect(Sym::Colon, DOTS_EXPECTED);
    let mut high = constant(c, fsys | BOUND_FOLLOW | Sym::Comma);
    if high.ty != low.ty {
        c.mismatch(high.into(), low.into(), BAD_BOUNDS);
        high.value = low.value;
    }
    let span = low.span.to(high.span);
    if low.value > high.value {
        c.parser.error(BAD_BOUNDS).at(span).saying("an array's first bound must not exceed its last");
    }
    if c.quirk(BoundsHave18Bits) && low.value.abs().max(high.value.abs()) > MAX_18_BIT_BOUND {
        c.parser.error(BAD_BOUNDS).at(span).saying("the original takes array bounds only up to 131071");
        (low.value, high.value) = (0, 0);
    }
    c.scopes.enter_array(low.ty, low.value, high.value)
}

/// `record-type = "record" [ fields ] { ";" [ fields ] } "end" .`
///
/// `fields = names ":" type .`
fn record_type(c: &mut Compiler<'_>, fsys: TokenSet) -> Type {
    let opener = c.parser.span();
    c.parser.bump();
    let record = c.scopes.open_record();
    while !c.parser.eat(Sym::End) {
        if hooks::variant_part(c, fsys | Sym::End) {
            c.parser.expect_closer(Sym::End, opener, END_EXPECTED);
            break;
        }
        let is_unclosed = c.parser.at(fsys - DEFINITION_FOLLOW) || c.parser.at_end();
        if is_unclosed
            && c.suppress_cascade(|c| c.parser.expect_closer(Sym::End, opener, END_EXPECTED)).is_some()
        {
            break;
        }
        if c.parser.at(Sym::Ident) {
            c.rule(Rule::new("fields"), fsys, |c| {
                declarations::typed_names(c, fsys | DEFINITION_FOLLOW | Sym::End)
            });
        }
        if !c.parser.at(Sym::End) {
            c.parser.expect_or(Sym::Semicolon, Sym::Comma, SEMICOLON_EXPECTED);
            c.test_or_defer(Sym::Ident | Sym::End | Sym::Semicolon, fsys, MISPLACED_SYMBOL);
        }
        if is_unclosed {
            break;
        }
    }
    c.scopes.close();
    Type::Record(record)
}
