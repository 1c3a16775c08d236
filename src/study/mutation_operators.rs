//! Mutation operators that model beginners' errors. The operators and their weights are our own estimate.

use fastrand::Rng;

use crate::compile::Compilation;
use crate::diagnostic::{Patch, quote};
use crate::recovery::token_edit::EditKind::{self, Delete, Insert, Replace};
use crate::recovery::token_edit::{TokenEdit, make_patch};
use crate::scan::Sym;

/// Returns an operator's edits, if it applies to the token at the given index.
type Apply = fn(&Target<'_>, usize, &mut Rng) -> Option<Vec<TokenEdit>>;

#[derive(Clone, Copy)]
pub struct MutationOperator {
    pub name: &'static str,
    pub kind: EditKind,
    apply: Apply,
}

/// The weight, name, kind and implementation of each operator.
#[rustfmt::skip]
const OPERATORS: &[(usize, &str, EditKind, Apply)] = &[
    (6, "no `;`", Delete, |p, index, _| p.replace(index, Sym::Semicolon, "")),
    (2, "no `then` or `do`", Delete, |p, index, _| p.replace(index, Sym::Then, "").or(p.replace(index, Sym::Do, ""))),
    (2, "no `end`", Delete, |p, index, _| p.replace(index, Sym::End, "")),
    (1, "no `begin`", Delete, |p, index, _| p.replace(index, Sym::Begin, "")),
    (2, "no `)`", Delete, |p, index, _| p.replace(index, Sym::RightParen, "")),
    (1, "no `,`", Delete, |p, index, _| p.replace(index, Sym::Comma, "")),
    (1, "no `var` or `call`", Delete, |p, index, _| p.replace(index, Sym::Var, "").or(p.replace(index, Sym::Call, ""))),
    (1, "no `.`", Delete, |p, index, _| p.replace(index, Sym::Period, "")),
    (1, "unclosed string", Delete, |p, index, _| p.drop_closing_quote(index)),
    (1, "bare comparison", Delete, |p, index, _| p.drop_parentheses(index)),
    (2, "`;` before `else`", Insert, |p, index, _| p.replace(index, Sym::Else, &format!("; {}", p.text(index)))),
    (3, "`=` for `:=`", Replace, |p, index, _| p.replace(index, Sym::Becomes, "=")),
    (1, "`:=` or `==` for `=`", Replace, |p, index, rng| p.replace(index, Sym::Equal, if rng.bool() { ":=" } else { "==" })),
    (1, "`then` and `do` swapped", Replace, |p, index, _| p.replace(index, Sym::Then, "do").or(p.replace(index, Sym::Do, "then"))),
    (1, "`/` for `div`", Replace, |p, index, _| p.replace(index, Sym::Div, "/")),
    (1, "`()` for `[]`", Replace, |p, index, _| p.parenthesize_index(index)),
    (5, "typing slip", Replace, |p, index, rng| p.insert_typo(index, rng)),
];

struct Target<'a>(&'a Compilation);

/// Applies a random operator at a random token. Returns `None` if the operator applies nowhere in `program`.
pub fn apply_random_operator(program: &Compilation, rng: &mut Rng) -> Option<(EditKind, Patch)> {
    let operator = MutationOperator::random(rng);
    let candidates: Vec<_> =
        (0..=program.reached).filter_map(|index| operator.make_edits(program, index, rng)).collect();
    Some((operator.kind, MutationOperator::make_patch(program, rng.choice(candidates)?)))
}

impl MutationOperator {
    pub fn random(rng: &mut Rng) -> MutationOperator {
        let repeated = |&(weight, name, kind, apply)| {
            std::iter::repeat_n(MutationOperator { name, kind, apply }, weight)
        };
        let weighted: Vec<_> = OPERATORS.iter().flat_map(repeated).collect();
        weighted[rng.usize(..weighted.len())]
    }

    pub fn make_edits(&self, program: &Compilation, index: usize, rng: &mut Rng) -> Option<Vec<TokenEdit>> {
        (self.apply)(&Target(program), index, rng)
    }

    pub fn make_patch(program: &Compilation, edits: Vec<TokenEdit>) -> Patch {
        let (old, new) = (quote(&program.source()[edits[0].span]), &edits[0].text);
        let description = if new.trim().is_empty() {
            format!("deleted {old}")
        } else {
            format!("replaced {old} with {}", quote(new))
        };
        make_patch(edits, description, program.source())
    }
}

impl Target<'_> {
    fn sym(&self, index: usize) -> Option<Sym> {
        self.0.scanned.tokens.get(index).map(|token| token.sym)
    }

    fn text(&self, index: usize) -> &str {
        self.0.spelling(&self.0.scanned.tokens[index])
    }

    fn replace(&self, index: usize, sym: Sym, text: &str) -> Option<Vec<TokenEdit>> {
        (self.sym(index) == Some(sym))
            .then(|| vec![TokenEdit::replace(&self.0.scanned.tokens, index..index + 1, text)])
    }

    /// Replaces the bracket `opener` and its matching `closer`, unless they enclose another such pair.
    fn replace_brackets(&self, index: usize, pair: [Sym; 2], texts: [&str; 2]) -> Option<Vec<TokenEdit>> {
        let ([opener, closer], [left, right]) = (pair, texts);
        let mut edits = self.replace(index, opener, left)?;
        let closing_index =
            (index + 1..).find(|&later| self.sym(later).is_none_or(|sym| sym == opener || sym == closer))?;
        edits.extend(self.replace(closing_index, closer, right)?);
        Some(edits)
    }

    fn drop_closing_quote(&self, index: usize) -> Option<Vec<TokenEdit>> {
        self.replace(index, Sym::Text, self.text(index).strip_suffix('\'')?)
    }

    fn drop_parentheses(&self, index: usize) -> Option<Vec<TokenEdit>> {
        let is_joined = matches!(self.sym(index.checked_sub(1)?), Some(Sym::And | Sym::Or));
        self.replace_brackets(index, [Sym::LeftParen, Sym::RightParen], [" ", " "]).filter(|_| is_joined)
    }

    fn parenthesize_index(&self, index: usize) -> Option<Vec<TokenEdit>> {
        self.replace_brackets(index, [Sym::LeftBracket, Sym::RightBracket], ["(", ")"])
    }

    /// Deletes or doubles a letter of a word, or transposes it with the previous letter.
    fn insert_typo(&self, index: usize, rng: &mut Rng) -> Option<Vec<TokenEdit>> {
        let mut letters: Vec<_> = self.text(index).chars().collect();
        let position = (letters.len() > 3 && letters.iter().all(char::is_ascii_alphabetic))
            .then(|| rng.usize(1..letters.len()))?;
        match rng.u8(..3) {
            0 => _ = letters.remove(position),
            1 => letters.insert(position, letters[position]),
            _ => letters.swap(position - 1, position),
        }
        self.replace(index, self.sym(index)?, &String::from_iter(letters))
    }
}
