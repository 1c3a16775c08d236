//! Arrays.
//!
//! ```ebnf
//! names    = name { bounds } { "," name { bounds } } .
//! bounds   = "[" dimension { "," dimension } "]" .
//! variable = name { "[" expression { "," expression } "]" } .
//! ```
//!
//! An array occupies one cell of its frame for each element, and its type holds the bounds. To access an element, the
//! code pushes the array's address and then the index; `IDX` checks the index and adds the element's offset. With
//! several dimensions, each element of the first is an array again, so the same step is repeated.

use super::signed_constants::constant;
use super::*;

pub const ARRAYS: &Extension =
    &Extension::feature("arrays", "arrays, as in `var a[10], b[1..3, 2]; a[i] := 0`")
        .words(&["[", "]", "..", "array", "of"])
        .explain_missing_pcode();

/// `array-part = "array" names ";" .`
pub fn array_part(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::declaration("var-part"), fsys, |c| {
        c.uses(ARRAYS);
        c.parser.bump();
        let before = c.scopes.latest();
        block::names(c, fsys, |_, _| Type::Integer);
        for variable in c.scopes.entered_after(before) {
            if c.scopes[variable].ty == Type::Integer {
                c.parser.error(BAD_BOUNDS).at(c.scopes[variable].span).help("write them as in `a[10]`");
            }
        }
        c.parser.expect(Sym::Semicolon, SEPARATOR_EXPECTED);
    });
}

/// `{ "array" bounds { bounds } "of" }`, before the type of the elements.
pub fn array_prefixes(c: &mut Compiler<'_>, fsys: TokenSet) -> Vec<ArrayId> {
    let mut all = Vec::new();
    while c.parser.word() == "array" {
        c.uses(ARRAYS);
        c.parser.bump();
        if !c.parser.at(Sym::LeftBracket) {
            c.parser.error(BAD_BOUNDS).help("write them as in `array [10] of integer`");
            all.push(c.scopes.enter_array(Type::Integer, 0, 0));
        }
        all.extend(dimensions(c, fsys | Sym::Of));
        c.parser.expect(Sym::Of, OF_EXPECTED);
    }
    all
}

/// `{ bounds }`
pub fn dimensions(c: &mut Compiler<'_>, fsys: TokenSet) -> Vec<ArrayId> {
    let mut all = Vec::new();
    in_brackets(c, fsys | Sym::Semicolon, "bounds", |c, fsys| all.push(dimension(c, fsys)));
    all
}

/// `dimension = constant [ ".." constant ] .` A single one is the number of elements, which then count from 0.
fn dimension(c: &mut Compiler<'_>, fsys: TokenSet) -> ArrayId {
    let start = c.parser.span();
    let first = constant(c, fsys | Sym::Range);
    // A colon is how Algol writes the range.
    let is_range = c.parser.at(Sym::Range | Sym::Colon);
    if is_range {
        c.parser
            .expect_or(Sym::Range, Sym::Colon, RIGHT_BRACKET_EXPECTED)
            .saying("expected `..` between the bounds");
    }
    let bounds =
        if is_range { first.zip(constant(c, fsys)) } else { first.map(|count| (0, count.saturating_sub(1))) };
    let (low, high) = bounds.unwrap_or_default();
    if low > high {
        let span = c.parser.span_from(start);
        c.parser.error(BAD_BOUNDS).at(span);
    }
    c.scopes.enter_array(Type::Integer, low, high)
}

/// Whether the current name is an array's, or is indexed as if it were.
pub fn at_element(c: &Compiler<'_>) -> bool {
    let is_array = |entry: EntryId| matches!(c.scopes[entry].ty, Type::Array(_));
    let is_candidate = c.parser.at(Sym::Ident) && c.parser.mentions(Sym::LeftBracket);
    is_candidate
        && (c.parser.next_is(Sym::LeftBracket) || c.scopes.find(c.parser.name()).is_some_and(is_array))
}

/// Pushes the value of an element.
pub fn element(c: &mut Compiler<'_>, fsys: TokenSet) -> Type {
    let ty = variable(c, fsys);
    c.emit(Order::Dereference);
    ty.unwrap_or(Type::Integer)
}

/// Whether `variable`, whose name has been consumed, is indexed or requires an index.
pub fn at_selectors(c: &Compiler<'_>, variable: Option<EntryId>) -> bool {
    c.parser.at(Sym::LeftBracket)
        || variable.is_some_and(|entry| matches!(c.scopes[entry].ty, Type::Array(_)))
}

/// `{ "[" expression { "," expression } "]" }`, after the `name` of a `variable` whose address is on the stack. Returns
/// the type of the selected cell, or `None` after an error.
pub fn selectors(
    c: &mut Compiler<'_>,
    fsys: TokenSet,
    variable: Option<EntryId>,
    name: Span,
) -> Option<Type> {
    let (mut ty, mut has_excess_index) = (variable.map(|variable| c.scopes[variable].ty), false);
    in_brackets(c, fsys, "selector", |c, fsys| {
        expression(c, fsys);
        match ty {
            Some(Type::Array(array)) => ty = Some(c.index(array)),
            _ => has_excess_index = true,
        }
    });
    let variable = variable?;
    if !has_excess_index && !matches!(ty, Some(Type::Array(_))) {
        return ty;
    }
    let element_of =
        |ty: &Type| if let Type::Array(array) = *ty { Some(c.scopes.array(array).element) } else { None };
    let message = match std::iter::successors(Some(c.scopes[variable].ty), element_of).count() - 1 {
        0 => "is no array, so it takes no index".to_owned(),
        1 => "is an array, and needs one index".to_owned(),
        count => format!("is an array, and needs {count} indexes"),
    };
    let (message, span) = (format!("{} {message}", c.parser.quoted(name)), c.parser.span_from(name));
    c.parser.error(INDEX_COUNT).at(span).saying(message).related(c.scopes[variable].span, "declared here");
    None
}

/// `{ "[" item { "," item } "]" }`
fn in_brackets(
    c: &mut Compiler<'_>,
    fsys: TokenSet,
    name: &'static str,
    mut item: impl FnMut(&mut Compiler<'_>, TokenSet),
) {
    while c.parser.at(Sym::LeftBracket) {
        c.rule(Rule::new(name), fsys, |c| {
            let opener = c.parser.span();
            c.uses(ARRAYS);
            c.parser.bump();
            c.separated_by_commas(|c| item(c, fsys | Sym::Comma | Sym::RightBracket));
            c.parser.expect_closer(Sym::RightBracket, opener, RIGHT_BRACKET_EXPECTED);
        });
    }
}
