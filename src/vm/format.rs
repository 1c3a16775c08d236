//! Values as text, in Wirth's manner and in Free Pascal's.

use super::arithmetic::real;
use crate::code::Conventions;
use crate::scope::Scalar;
use crate::source::Encoding;

/// Free Pascal formats a real into a string of at most this length.
const SHORT_STRING: usize = 255;

/// It finds this many digits, and rounds those again for a shorter form.
const DIGITS: usize = 17;

/// A value as `write` would put it into a field, but without the blanks. Only a real has `decimals`, unless they are below 0.
pub(super) fn value(
    conventions: Conventions,
    scalar: Scalar,
    cell: i64,
    width: i64,
    decimals: i64,
) -> Vec<u8> {
    match scalar {
        Scalar::Integer => itoa::Buffer::new().format(cell).into(),
        Scalar::Char => vec![cell as u8],
        Scalar::Boolean => conventions.boolean(cell != 0).into(),
        Scalar::Real if decimals < 0 => floating(conventions, real(cell), width).into(),
        Scalar::Real => fixed(conventions, real(cell), width, decimals).into(),
    }
}

/// A value as Wirth's dump writes it. A character comes out as the byte that it is.
pub(crate) fn wirth_field(scalar: Scalar, cell: i64) -> Vec<u8> {
    let width = Conventions::Wirth.default_width(scalar);
    let text = match scalar {
        Scalar::Char => return vec![cell as u8],
        Scalar::Real => floating(Conventions::Wirth, real(cell), width),
        Scalar::Integer | Scalar::Boolean => scalar.show(cell, Encoding::UTF_8),
    };
    format!("{text:>0$}", width as usize).into_bytes()
}

/// A real with an exponent, with as many digits as suit a field of `width`.
pub(super) fn floating(conventions: Conventions, x: f64, width: i64) -> String {
    if !x.is_finite() {
        return special(conventions, x).to_owned();
    }
    let (sign, digits, exponent) = match conventions {
        Conventions::Wirth => {
            let Decimal { digits, point } = Decimal::nearest(x, width.clamp(10, 22) as usize - 8);
            (if x < 0.0 { "-" } else { "" }, digits, point - 1)
        }
        Conventions::FreePascal => {
            let count = width.clamp(9, 24) as usize - 7;
            let Decimal { mut digits, point } = Decimal::free_pascal(x).rounded_again(count as i64);
            digits.resize(count, b'0');
            (if x.is_sign_negative() { "-" } else { " " }, digits, point - 1)
        }
    };
    let digits = String::from_utf8_lossy(&digits);
    format!("{sign}{}.{}E{exponent:+04}", &digits[..1], &digits[1..])
}

/// A real without an exponent.
pub(super) fn fixed(conventions: Conventions, x: f64, width: i64, decimals: i64) -> String {
    const MOST_DECIMALS: i64 = 216;
    /// No double has more decimals than this that are not zero.
    const EXACT_DECIMALS: usize = 1_100;
    if !x.is_finite() {
        return special(conventions, x).to_owned();
    }
    if let Some(text) = plainly_rounded(x, decimals) {
        return text;
    }
    if conventions == Conventions::Wirth {
        let (sign, decimals) = (if x < 0.0 { "-" } else { "" }, decimals.max(0) as usize);
        let exact = decimals.min(EXACT_DECIMALS);
        return format!("{sign}{:.exact$}{}", x.abs(), "0".repeat(decimals - exact));
    }
    if decimals < 0 {
        return floating(conventions, x, width);
    }
    let (decimal, decimals) = (Decimal::free_pascal(x), decimals.min(MOST_DECIMALS));
    let kept = decimal.point + decimals;
    let Decimal { digits, point } = decimal.rounded_again(kept);
    let digit = |place: i64| {
        char::from(usize::try_from(place).ok().and_then(|at| digits.get(at)).copied().unwrap_or(b'0'))
    };
    let mut text = String::from(if x.is_sign_negative() { "-" } else { "" });
    text.extend((point.min(1) - 1..point).map(digit));
    if decimals > 0 {
        text.push('.');
        text.extend((point..point + decimals).map(digit));
    }
    if text.len() > SHORT_STRING { floating(conventions, x, width) } else { text }
}

/// The quick way for the usual real: with few digits, and so far from a half that all ways of rounding agree.
fn plainly_rounded(x: f64, decimals: i64) -> Option<String> {
    const MOST_DIGITS: u32 = 11;
    const NEAR_A_HALF: f64 = 0.003;
    let decimals = u32::try_from(decimals).ok().filter(|decimals| (1..MOST_DIGITS).contains(decimals))?;
    let scaled = x.abs() * 10_u64.pow(decimals) as f64;
    let (units, rest) = (scaled as u64, scaled - (scaled as u64) as f64);
    if x == 0.0 || units >= 10_u64.pow(MOST_DIGITS) || (rest - 0.5).abs() < NEAR_A_HALF {
        return None;
    }
    let mut buffer = itoa::Buffer::new();
    let digits = buffer.format(units + u64::from(rest > 0.5));
    let mut text = String::with_capacity(2 * MOST_DIGITS as usize);
    text.push_str(if x < 0.0 { "-" } else { "" });
    text.extend(std::iter::repeat_n('0', (decimals as usize + 1).saturating_sub(digits.len())));
    text.push_str(digits);
    text.insert(text.len() - decimals as usize, '.');
    Some(text)
}

fn special(conventions: Conventions, x: f64) -> &'static str {
    match conventions {
        _ if x == f64::NEG_INFINITY => "-Inf",
        Conventions::Wirth => {
            if x.is_nan() {
                "NaN"
            } else {
                "Inf"
            }
        }
        Conventions::FreePascal => {
            if x.is_nan() {
                "Nan"
            } else {
                "+Inf"
            }
        }
    }
}

/// The magnitude `0.digits * 10^point`, with the digits in ASCII.
struct Decimal {
    digits: Vec<u8>,
    point: i64,
}

impl Decimal {
    /// The nearest number of `count` digits. Ties go to the even one.
    fn nearest(x: f64, count: usize) -> Decimal {
        let text = format!("{:.*e}", count - 1, x.abs());
        let (mantissa, exponent) = text.split_once('e').unwrap_or_default();
        Decimal {
            digits: mantissa.bytes().filter(u8::is_ascii_digit).collect(),
            point: exponent.parse().unwrap_or(0) + 1,
        }
    }

    fn free_pascal(x: f64) -> Decimal {
        let mut decimal = Decimal::nearest(x, DIGITS);
        // Zeros that a carry has left at the end do not count as digits, which matters to `rounded_again`.
        let is_rounded_up = || Decimal::nearest(x, DIGITS + 8).digits[..DIGITS] != decimal.digits;
        if decimal.digits.ends_with(b"0") && is_rounded_up() {
            decimal
                .digits
                .truncate(decimal.digits.iter().rposition(|&digit| digit != b'0').map_or(1, |last| last + 1));
        }
        decimal
    }

    /// Keeps `count` digits and rounds halves up. A rest like 4999998x is taken for a half that lost its last bits.
    fn rounded_again(mut self, count: i64) -> Decimal {
        let Ok(count) = usize::try_from(count) else { return Decimal { digits: Vec::new(), ..self } };
        let rounds_up = match self.digits.get(count..).unwrap_or_default() {
            [b'5'..=b'9', ..] => true,
            [b'4', nines @ .., b'8' | b'9', _] => {
                !nines.is_empty() && nines.iter().all(|&digit| digit == b'9')
            }
            _ => false,
        };
        self.digits.truncate(count);
        if rounds_up {
            while self.digits.pop_if(|digit| *digit == b'9').is_some() {}
            match self.digits.last_mut() {
                Some(digit) => *digit += 1,
                None => self = Decimal { digits: vec![b'1'], point: self.point + 1 },
            }
        }
        self
    }
}
