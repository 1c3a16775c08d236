//! Distinguishing PL/0 from Pascal, whose file extension it often has.

use super::lexicon::{PRINT, READLN};
use crate::kit::{Confidence, Sym};

/// A text is PL/0 only if it has a construct that Pascal lacks. A construct that both have, such as a string, requires
/// more evidence. So an invalid Pascal-S program is not accepted merely because it is valid PL/0.
pub fn estimate_confidence(tokens: &[(Sym, &str)]) -> Confidence {
    let symbols: Vec<Sym> =
        std::iter::once(Sym::Semicolon).chain(tokens.iter().map(|token| token.0)).collect();
    let anywhere = |sign: fn(&[Sym]) -> bool| (0..symbols.len()).any(|at| sign(&symbols[at..]));
    let has_statement = anywhere(is_pl0_statement);
    let has_declaration = !symbols.contains(&Sym::Colon) && anywhere(is_pl0_declaration);
    let is_shared = (0..tokens.len()).any(|at| is_pascal(&tokens[at..]));
    let has_lines = symbols.contains(&Sym::Writeln) || symbols.contains(&READLN);
    match (has_statement, has_declaration) {
        (false, false) => Confidence::Unlikely,
        (true, true) => Confidence::Likely,
        _ if !is_shared => Confidence::Likely,
        _ if !has_lines => Confidence::Possible,
        _ => Confidence::Unlikely,
    }
}

fn is_pl0_statement(symbols: &[Sym]) -> bool {
    use Sym::*;
    matches!(
        symbols,
        [Semicolon | Begin | Then | Do | Else | Repeat, Bang | Query, ..]
            | [Semicolon | Begin | Then | Do | Else | Repeat, Call, Ident, ..]
            | [Semicolon | Begin | Then | Do | Else | Repeat, PRINT, Ident | Integer | Text, ..]
    )
}

/// Variables without a type, or constants with commas between them.
fn is_pl0_declaration(symbols: &[Sym]) -> bool {
    use Sym::*;
    match symbols {
        [Var, list @ ..] => {
            matches!(
                list.chunks(2).find(|pair| *pair != [Ident, Comma]),
                Some([Ident, Semicolon | LeftBracket])
            )
        }
        _ => matches!(symbols, [Const, Ident, Equal, Integer, Comma, ..]),
    }
}

fn is_pascal(tokens: &[(Sym, &str)]) -> bool {
    let is = |word: &str, known: &str| word.eq_ignore_ascii_case(known);
    match tokens {
        [(Sym::Char | Sym::Text | Sym::LeftBracket | Sym::Function, _), ..]
        | [(Sym::Program, _), _, (Sym::LeftParen, _), ..] => true,
        [(Sym::Procedure, _), _, (Sym::LeftParen, _), (next, _), ..] => *next != Sym::RightParen,
        [(Sym::Colon, _), (_, ty), ..] => !is(ty, "integer"),
        [(Sym::Ident, word), (Sym::Ident, _), ..] => is(word, "type"),
        _ => false,
    }
}
