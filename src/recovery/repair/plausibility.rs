//! Decides whether an edit that makes a program parse is also likely to be what the author intended.
//!
//! An edit is plausible if the grammar or the indentation forces it, and implausible if it inserts or deletes an
//! operand or an operator.

use super::candidates::{PUNCTUATION, STRUCTURAL_KEYWORDS};
use super::layout;
use crate::diagnostic::Class;
use crate::kit::spelling::is_misspelling;
use crate::recovery::error_context::{ErrorContext, MULTIPLYING, OPERATORS};
use crate::recovery::token_edit::EditKind::{Delete, Insert, Replace};
use crate::recovery::token_edit::SingleTokenEdit;
use crate::scan::{LexicalError, Sym, Token};
use crate::scope::Kind;

/// `edited` are the tokens after the edit.
pub fn is_plausible(cx: &ErrorContext<'_>, edit: &SingleTokenEdit<'_>, edited: &[Token]) -> bool {
    let (old, new) = (cx.tokens[edit.index], edit.lexeme.map(|lexeme| lexeme.token.sym));
    let is_near = edit.index + 1 >= cx.index;
    let is_semantic =
        matches!(cx.error.problem.class, Class::Name | Class::Type) && cx.error.extension.is_none();
    let improves_layout = || {
        let [before, after] =
            [cx.tokens, edited].map(|tokens| layout::count_conflicts(cx.job.source, tokens));
        after < before
    };
    let (punctuation, keywords) = (PUNCTUATION, STRUCTURAL_KEYWORDS - layout::DELIMITERS);
    match (edit.kind, old.sym, new.unwrap_or(old.sym)) {
        (Replace, ..) if corrects_typo(cx, edit) => true,
        _ if is_semantic => false,
        (Replace, old_sym, new)
            if matches!(old.error, Some(LexicalError::Confusable | LexicalError::Foreign)) =>
        {
            old_sym == new
        }
        (Insert, _, Sym::End) => improves_layout() || is_near && is_only_open_block(cx, edit.index),
        (Insert, _, Sym::Begin) => improves_layout() || cx.open_blocks(edit.index).is_empty() && is_near,
        (Insert, _, Sym::Repeat) | (Delete, Sym::End, _) => improves_layout(),
        (Insert, _, Sym::RightParen) => !could_close_earlier(cx, edit.index),
        (Insert, _, Sym::LeftParen) => is_near || cx.follows(edit.index, Sym::Ident),
        (Insert, _, Sym::Semicolon) => cx.starts_line(edit.index) || !could_be_operand(cx, edit.index),
        (Insert, Sym::Semicolon | Sym::End, Sym::Then | Sym::Do) => false,
        (Insert, _, Sym::Period) => cx.is(edit.index, Sym::EndOfFile),
        (Replace, Sym::Becomes, Sym::Equal) => true,
        (Insert | Replace, _, Sym::Equal) => cx.body_start().is_none(),
        (Insert, _, new) => (punctuation | keywords).contains(new),
        (Delete, Sym::RightParen, _) => {
            !cx.is(edit.index + 1, OPERATORS) && !could_open_later(cx, edit.index)
        }
        (Delete, Sym::LeftParen | Sym::LeftBracket | Sym::Equal | Sym::Call, _) => false,
        (Delete, old, _) => {
            is_near && (punctuation | keywords | Sym::Stray).contains(old) || is_doubled(cx, edit.index)
        }
        (Replace, Sym::Colon | Sym::Semicolon, Sym::Then | Sym::Do | Sym::Of) => true,
        (Replace, old, new) => {
            is_near && [punctuation, keywords].iter().any(|group| group.is_superset(old | new))
        }
    }
}

/// Whether `edit` only corrects a typo in an unknown identifier.
pub fn corrects_typo(cx: &ErrorContext<'_>, edit: &SingleTokenEdit<'_>) -> bool {
    let Some(lexeme) = edit.lexeme.filter(|_| edit.kind == Replace) else { return false };
    // `sum1` and `sum2` are distinct names, not a typo.
    let letters = |name: &str| name.replace(|c: char| c.is_ascii_digit(), "").to_ascii_lowercase();
    let written = cx.text(edit.index);
    // So are `height` and `weight`: typos rarely affect the first letter.
    let differs_in_first_letter =
        written.get(1..) == lexeme.text.get(1..) && !written.eq_ignore_ascii_case(&lexeme.text);
    cx.error.problem.class != Class::Type
        && !differs_in_first_letter
        && is_misspelling(written, &lexeme.text)
        && (letters(written) != letters(&lexeme.text) || written.eq_ignore_ascii_case(&lexeme.text))
        && cx.is_unknown_name(edit.index)
}

/// Whether exactly one block is open. After another `end`, the unclosed block is ambiguous, unless that `end` is
/// indented further.
fn is_only_open_block(cx: &ErrorContext<'_>, index: usize) -> bool {
    let [opener] = cx.open_blocks(index)[..] else { return false };
    let last = index - 1 - usize::from(cx.follows(index, Sym::Semicolon));
    !cx.is(last, Sym::End) || cx.indentation(last).len() > cx.indentation(opener).len()
}

/// Whether a missing `)` is ambiguous. In `(a + b / 2`, the parenthesis presumably overrides precedence.
fn could_close_earlier(cx: &ErrorContext<'_>, index: usize) -> bool {
    let opener = cx.find_open_bracket(index).filter(|&opener| !cx.follows(opener, Sym::Write | Sym::Writeln));
    let Some(opener) = opener else { return false };
    let mut after_sum = cx.outermost(opener + 1..index).skip_while(|&index| !cx.is(index, Sym::SIGNS));
    after_sum.any(|index| cx.is(index, MULTIPLYING))
}

/// Whether a missing `(` is ambiguous, as in `a * b + 1)`.
fn could_open_later(cx: &ErrorContext<'_>, index: usize) -> bool {
    let mut after_product =
        cx.outermost(cx.clause_prefix(index)).skip_while(|&index| !cx.is(index, MULTIPLYING));
    after_product.any(|index| cx.is(index, Sym::SIGNS))
}

/// A function call can be a statement, but a missing operator before it is more likely than a missing `;`.
fn could_be_operand(cx: &ErrorContext<'_>, index: usize) -> bool {
    let declaration = cx.tokens[index].name().and_then(|name| cx.usage.declarations.get(&name));
    declaration.is_some_and(|&(_, group)| group == Kind::Function) && !cx.is(index + 1, Sym::Becomes)
}

fn is_doubled(cx: &ErrorContext<'_>, index: usize) -> bool {
    let is_same = |other: usize| {
        !cx.starts_line(index.max(other)) && cx.text(other).eq_ignore_ascii_case(cx.text(index))
    };
    cx.text(index).starts_with(char::is_alphabetic)
        && !cx.is(index, Sym::Ident)
        && (index > 0 && is_same(index - 1) || is_same(index + 1))
}
