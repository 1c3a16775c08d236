//! Integer and real literals.

use super::{LexicalError, Reals, Scanner, Sym, Token};
use crate::source::Span;

impl<'a> Scanner<'a> {
    pub(super) fn at_number(&self) -> bool {
        let rest = self.rest();
        let unsigned = rest.strip_prefix('-').filter(|_| self.spec.numbers.signed).unwrap_or(rest);
        unsigned.starts_with(|character: char| character.is_ascii_digit()) && self.spec.numbers.digits > 0
    }

    /// `number = [ "-" ] digits [ "." [ digits ] ] [ "e" [ sign ] [ digits ] ] .`
    ///
    /// An invalid number has the value zero, as in the originals.
    pub(super) fn number(&mut self) -> Token {
        let (start, numbers) = (self.offset, self.spec.numbers);
        self.eat_any(&['-']);
        let whole = self.digits();
        let integer = self.text[start..self.offset].parse::<i64>().ok();
        let integer = integer.filter(|&value| whole.len() <= numbers.digits && value <= numbers.max_value);
        let before_range = self.at_text("..");
        if numbers.reals == Reals::None || before_range || !(self.at_text(".") || self.at_exponent()) {
            // To tell `1..` from `1.`, Wirth's scanner has read one dot more.
            let overrun = u8::from(before_range && numbers.reals != Reals::None);
            return Token { overrun, ..self.literal(start, Sym::Integer, integer) };
        }
        let fraction = if self.eat_any(&['.']) { self.digits() } else { "" };
        let has_exponent = self.at_exponent();
        let exponent = if has_exponent { self.exponent() } else { 0 };
        let ends_in_digit = self.text[..self.offset].ends_with(|character: char| character.is_ascii_digit());
        // Wirth's scanner reads an exponent without digits as zero.
        if has_exponent && !ends_in_digit && numbers.reals != Reals::Scaled {
            return Token {
                error: Some(LexicalError::EmptyExponent),
                ..self.literal(start, Sym::Real, None)
            };
        }
        let real = match numbers.reals {
            Reals::Scaled => integer.and_then(|value| scaled(value, whole.len(), fraction, exponent)),
            _ => format!("{whole}.{fraction}0e{exponent}").parse::<f64>().ok(),
        };
        let bits = real.filter(|value| value.is_finite()).map(|value| value.to_bits() as i64);
        self.literal(start, Sym::Real, bits)
    }

    pub(super) fn literal(&mut self, start: usize, sym: Sym, value: Option<i64>) -> Token {
        let token = self.lexicon.number(sym, value.unwrap_or(0), Span::new(start, self.offset));
        Token { error: value.is_none().then_some(LexicalError::NumberTooLarge), ..token }
    }

    fn at_exponent(&self) -> bool {
        let Some(after) = self.rest().strip_prefix(['e', 'E']) else { return false };
        // Wirth's scanner also consumes the `e` of `2else`.
        self.spec.numbers.reals == Reals::Scaled || !after.starts_with(|c: char| c.is_ascii_alphabetic())
    }

    fn exponent(&mut self) -> i64 {
        self.eat_any(&['e', 'E']);
        let sign = if self.at_text("-") { -1 } else { 1 };
        self.eat_any(&['+', '-']);
        let add_digit = |sum: i64, digit: u8| (sum * 10 + i64::from(digit - b'0')).min(i32::MAX.into());
        sign * self.digits().bytes().fold(0, add_digit)
    }

    fn digits(&mut self) -> &'a str {
        self.take_while(|character| character.is_ascii_digit())
    }

    fn eat_any(&mut self, characters: &[char]) -> bool {
        let found = self.rest().starts_with(characters);
        self.offset += usize::from(found);
        found
    }
}

/// All the digits as one number, multiplied or divided by a power of ten that is computed by repeated squaring.
fn scaled(whole: i64, whole_digits: usize, fraction: &str, exponent: i64) -> Option<f64> {
    const MAGNITUDES: std::ops::RangeInclusive<i64> = -292..=308;
    let digits = fraction.bytes().fold(whole as f64, |sum, digit| 10.0 * sum + f64::from(digit - b'0'));
    let scale = exponent - fraction.len() as i64;
    let magnitude = whole_digits as i64 + scale;
    if !MAGNITUDES.contains(&magnitude) {
        return (magnitude < 0).then_some(0.0);
    }
    let squares = std::iter::successors(Some(10.0_f64), |square| Some(square * square));
    let power: f64 =
        (0..16).zip(squares).filter(|(bit, _)| scale.abs() >> bit & 1 == 1).map(|(_, s)| s).product();
    Some(if scale >= 0 { digits * power } else { digits / power })
}
