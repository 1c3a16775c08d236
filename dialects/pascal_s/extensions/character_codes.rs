//! `string = piece { piece } .` `piece = "'" ... "'" | "#" integer .`, with nothing between the pieces.
//!
//! To Wirth `#` is "not equal". It stays so after an operand, where no string could stand.

use super::hexadecimal;
use crate::kit::{Extension, Lexeme, Reader, ReaderSpec, Segment, Sym, TokenSet, enum_set};

pub const CHARACTER_CODES: &Extension =
    &Extension::feature("character-codes", "characters by their codes, as in `'ok'#10`");

pub const READER: ReaderSpec = ReaderSpec {
    extension: Some(CHARACTER_CODES.name),
    openers: &['#', '\''],
    create: || Box::<Codes>::default(),
};

const OPERAND_LAST: TokenSet = enum_set!(
    Sym::Ident
        | Sym::Integer
        | Sym::Real
        | Sym::Char
        | Sym::Text
        | Sym::RightParen
        | Sym::RightBracket
        | Sym::Arrow
        | Sym::Label
        | Sym::Goto
        | Sym::With
        | Sym::Set
        | Sym::Packed
);

#[derive(Default)]
struct Codes {
    is_after_operand: bool,
}

impl Reader for Codes {
    fn see(&mut self, sym: Sym) {
        self.is_after_operand = OPERAND_LAST.contains(sym);
    }

    fn read(&mut self, text: &str) -> Option<(Lexeme, usize)> {
        let (mut pieces, mut rest) = (Vec::new(), text);
        while let Some((piece, after)) = code(rest).or_else(|| quoted(rest)) {
            pieces.push(piece);
            rest = after;
        }
        let has_code = pieces.iter().any(|piece| matches!(piece, Segment::Code(_)));
        (has_code && !self.is_after_operand).then(|| (Lexeme::Text(pieces), text.len() - rest.len()))
    }
}

fn code(text: &str) -> Option<(Segment, &str)> {
    let number = text.strip_prefix('#')?;
    let (digits, base) = number.strip_prefix('$').map_or((number, 10), |digits| (digits, 16));
    let (value, rest) = hexadecimal::digits(digits, base)?;
    Some((Segment::Code(value.and_then(|value| value.try_into().ok())), rest))
}

fn quoted(mut text: &str) -> Option<(Segment, &str)> {
    let mut runs = Vec::new();
    while let Some(inside) = text.strip_prefix('\'') {
        let (run, after) = inside.split_at(inside.find(['\'', '\r', '\n'])?);
        runs.push(run);
        text = after.strip_prefix('\'')?;
    }
    (!runs.is_empty()).then(|| (Segment::Quoted(runs.join("'")), text))
}
