//! `integer = "$" hex-digit { hex-digit } .` Sixteen digits may set the sign's bit, so `$FFFFFFFFFFFFFFFF` is -1.

use crate::kit::{Extension, Lexeme, Reader, ReaderSpec};

pub const HEXADECIMAL: &Extension = &Extension::feature("hexadecimal", "hexadecimal numbers, as in `$FF`");

pub const READER: ReaderSpec =
    ReaderSpec { extension: Some(HEXADECIMAL.name), openers: &['$'], create: || Box::new(Hexadecimal) };

struct Hexadecimal;

impl Reader for Hexadecimal {
    fn read(&mut self, text: &str) -> Option<(Lexeme, usize)> {
        let (value, rest) = digits(text.strip_prefix('$')?, 16)?;
        Some((Lexeme::Integer(value.map(u64::cast_signed)), text.len() - rest.len()))
    }
}

/// The value of the digits that `text` starts with, unless that is too large, and what follows them.
pub fn digits(text: &str, base: u32) -> Option<(Option<u64>, &str)> {
    let (digits, rest) = text.split_at(text.find(|c: char| !c.is_digit(base)).unwrap_or(text.len()));
    (!digits.is_empty()).then(|| (u64::from_str_radix(digits, base).ok(), rest))
}
