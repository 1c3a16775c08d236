//! Between strings and what is not one: arrays of characters, numbers, names, input and output.

use super::strings::{LONGEST, Variable, bytes_of, characters, string};
use super::{Library, Served, Stack};
use crate::code::Service;
use crate::scope::{EnumerationId, Scalar, Subrange, Type};
use crate::vm::arithmetic::{self, bits, real};
use crate::vm::{Trap, format};

impl<'a> Library<'a> {
    #[inline(never)]
    pub(super) fn serve_conversions(&mut self, service: Service, stack: &mut Stack<'_>) -> Served {
        let result = match service {
            Service::Pack(length) => {
                let ([address, buffer], mut bytes) = (stack.pop_many()?, [0; LONGEST as usize]);
                let cells = stack.cells(address, length.into())?;
                bytes.iter_mut().zip(cells).for_each(|(byte, cell)| *byte = *cell as u8);
                Variable::at(buffer, LONGEST).fill(stack.store, &[&bytes[..length.into()]])?
            }
            Service::Unpack(length) => {
                let ([address, value], mut bytes) = (stack.pop_many()?, [0; LONGEST as usize]);
                bytes[..bytes_of(value).len()].copy_from_slice(characters(stack.store, value)?);
                let padded = bytes.into_iter().chain(std::iter::repeat(0));
                stack
                    .cells(address, length as usize)?
                    .iter_mut()
                    .zip(padded)
                    .for_each(|(cell, byte)| *cell = byte.into());
                return Ok(());
            }
            Service::UpToZero => {
                let value = stack.pop()?;
                string(
                    bytes_of(value).start,
                    characters(stack.store, value)?.iter().take_while(|&&byte| byte != 0).count(),
                )
            }
            Service::CompareArrays(length) => {
                let [left, right] = stack
                    .pop_many()?
                    .map(|address| stack.store.get(address as usize..)?.get(..length as usize));
                let Some((left, right)) = left.zip(right) else { return Err(Trap::InvalidAddress) };
                left.cmp(right) as i64
            }

            Service::Format(scalar) => {
                let [value, width, decimals, buffer] = stack.pop_many()?;
                self.check_length(width.max(0) as usize, LONGEST)?;
                let width = width.clamp(0, LONGEST.into());
                let text = format::value(
                    self.program.conventions,
                    scalar,
                    value,
                    width,
                    decimals.min(LONGEST.into()),
                );
                Variable::at(buffer, LONGEST).fill(stack.store, &[blanks(width, &text), &text])?
            }
            Service::Name(enumeration) => {
                let ([value, width, buffer], names) = (stack.pop_many()?, self.names(enumeration)?);
                let all = Subrange { host: Type::Integer, low: 0, high: names.len() as i64 - 1 };
                let name = names[arithmetic::within(&all, value)? as usize].as_bytes();
                Variable::at(buffer, LONGEST).fill(stack.store, &[name, blanks(width, name)])?
            }
            Service::Parse(_) | Service::ParseUnsigned => {
                let [value, address] = stack.pop_many()?;
                let text = characters(stack.store, value)?;
                let number = match (service, sign_of(text)) {
                    (Service::ParseUnsigned, (-1, digits)) => Err(digits.len()),
                    (Service::Parse(Scalar::Real), _) => match parse_real(text) {
                        Ok(cell) => Ok(arithmetic::check_real(real(cell), self.program.conventions)?),
                        invalid => invalid,
                    },
                    _ => parse_integer(text),
                };
                stack.cells(address, 1)?[0] = number.unwrap_or(0);
                number.map_or_else(|unread| (bytes_of(value).len() - unread) as i64 + 1, |_| 0)
            }

            Service::ReadString(capacity) => {
                let (address, line) = (stack.pop()?, self.text.read_line(capacity.into())?);
                if self.traps_long_strings
                    && line.len() == usize::from(LONGEST)
                    && !self.text.is_at_line_end()?
                {
                    return Err(Trap::StringTooLong);
                }
                return Variable::at(address, capacity).fill(stack.store, &[&line]).map(drop);
            }
            Service::ReadName(enumeration) => {
                let (names, word) = (self.names(enumeration)?, self.text.read_word()?);
                names
                    .iter()
                    .position(|name| name.eq_ignore_ascii_case(&word))
                    .ok_or(Trap::InvalidName(word))? as i64
            }
            Service::WriteString => {
                let [value, width] = stack.pop_many()?;
                return self.text.write_string(characters(stack.store, value)?, width);
            }
            _ => return Err(Trap::InvalidAddress),
        };
        stack.push(result)
    }

    fn names(&self, enumeration: EnumerationId) -> Served<&'a [String]> {
        self.program
            .tables
            .enumerations
            .get(enumeration.0 as usize)
            .map(Vec::as_slice)
            .ok_or(Trap::InvalidAddress)
    }
}

/// What `text` leaves of a field.
fn blanks(width: i64, text: &[u8]) -> &'static [u8] {
    &[b' '; LONGEST as usize][..(width.clamp(0, LONGEST.into()) as usize).saturating_sub(text.len())]
}

/// A number, or else how many characters are left at the first that is wrong.
type Parsed = Result<i64, usize>;

/// `{ blank } [ sign ] [ "$" | "0x" | "&" | "%" ] digit { digit }`
fn parse_integer(text: &[u8]) -> Parsed {
    let (sign, rest) = sign_of(text);
    let (base, digits) = match rest {
        [b'$' | b'x' | b'X', digits @ ..] | [b'0', b'x' | b'X', digits @ ..] => (16, digits),
        [b'&', digits @ ..] => (8, digits),
        [b'%', digits @ ..] => (2, digits),
        _ => (10, rest),
    };
    let append = |number: i64, digit: u8| {
        number.checked_mul(base.into())?.checked_add(sign * i64::from(char::from(digit).to_digit(base)?))
    };
    let mut places = digits.iter().enumerate();
    let number =
        places.try_fold(0, |number, (place, &digit)| append(number, digit).ok_or(digits.len() - place))?;
    if digits.is_empty() { Err(0) } else { Ok(number) }
}

/// `{ blank } [ sign ] { digit } [ "." { digit } ] [ "e" [ sign ] digit { digit } ]`
fn parse_real(text: &[u8]) -> Parsed {
    let digits = |text: &[u8]| text.iter().take_while(|byte| byte.is_ascii_digit()).count();
    let (sign, number) = sign_of(text);
    let mut rest = &number[digits(number)..];
    if let [b'.', fraction @ ..] = rest {
        rest = &fraction[digits(fraction)..];
    }
    if let [b'e' | b'E', b'+' | b'-', exponent @ ..] | [b'e' | b'E', exponent @ ..] = rest {
        rest = &exponent[Some(digits(exponent)).filter(|&count| count > 0).ok_or(exponent.len())?..];
    }
    let magnitude = format!("0{}", String::from_utf8_lossy(number)).parse::<f64>().ok();
    magnitude
        .filter(|_| rest.is_empty() && !number.is_empty())
        .map(|magnitude| bits(sign as f64 * magnitude))
        .ok_or(rest.len())
}

fn sign_of(text: &[u8]) -> (i64, &[u8]) {
    match &text[text.iter().take_while(|byte| b" \t".contains(byte)).count()..] {
        [b'-', rest @ ..] => (-1, rest),
        [b'+', rest @ ..] | rest => (1, rest),
    }
}
