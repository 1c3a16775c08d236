//! The program's input, which is fetched only when the program needs to see it.

use std::collections::BTreeMap;
use std::io::ErrorKind;

use super::Trap;
use super::arithmetic::bits;
use super::output::Output;
use super::recode::{Recoded, Recoder};
use crate::code::Conventions;
use crate::scope::Scalar;
use crate::source::Encoding;

const END_OF_TEXT: u8 = 0x1a;

/// No number needs more characters than this.
const LONGEST_NUMBER: usize = 4096;

/// Programs count on Free Pascal's empty strings after the end. One that wants more than this would never stop.
const STRINGS_PAST_END: usize = 1_000;

pub(super) struct Input {
    conventions: Conventions,
    encoding: Encoding,
    recoder: Recoder,
    /// What has been fetched, with every line end made `\n`.
    buffer: Vec<u8>,
    next: usize,
    /// By index in `buffer`, the trap for reading a character that could not be converted.
    encoding_errors: BTreeMap<usize, Trap>,
    /// The last byte fetched, as it came, or `\n` once a missing final line end has been supplied or skipped.
    last_fetched: Option<u8>,
    is_exhausted: bool,
    /// The program has asked `eof`, and was told that there is more.
    was_promised_more: bool,
    /// How many more strings it may read after the end.
    strings_past_end: usize,
    /// Whether the caller can append a line and replay the run. It cannot once the program has been told that the input
    /// has ended, as the replay would take another path.
    may_ask: bool,
}

impl Input {
    pub fn new(conventions: Conventions, encoding: Encoding, may_ask: bool) -> Input {
        let (buffer, next, last_fetched, is_exhausted, was_promised_more) = Default::default();
        let recoder = Recoder::new(encoding);
        Input {
            conventions,
            encoding,
            recoder,
            buffer,
            next,
            encoding_errors: BTreeMap::new(),
            last_fetched,
            is_exhausted,
            was_promised_more,
            strings_past_end: STRINGS_PAST_END,
            may_ask,
        }
    }

    pub fn is_at_end(&mut self, output: &mut Output<'_>) -> Result<bool, Trap> {
        self.was_promised_more = self.peek(output)?.is_some();
        self.may_ask &= self.was_promised_more;
        Ok(!self.was_promised_more)
    }

    pub fn is_at_line_end(&mut self, output: &mut Output<'_>) -> Result<bool, Trap> {
        self.require_line(output)?;
        Ok(self.peek(output)?.is_none_or(|byte| byte == b'\n'))
    }

    pub fn skip_line(&mut self, output: &mut Output<'_>) -> Result<(), Trap> {
        self.require_line(output)?;
        if self.peek(output)?.is_none() && self.conventions == Conventions::Wirth {
            return Err(Trap::EndOfInput);
        }
        while self.peek(output)?.is_some_and(|byte| byte != b'\n') {
            self.next += 1;
        }
        if self.take_if(output, |_| true)?.is_none() {
            self.last_fetched = Some(b'\n');
        }
        Ok(())
    }

    /// Traps if every line has been consumed and the caller can ask for another.
    fn require_line(&mut self, output: &mut Output<'_>) -> Result<(), Trap> {
        let needs_line = self.may_ask && self.peek(output)?.is_none() && !self.is_mid_line();
        if needs_line { Err(Trap::EndOfInput) } else { Ok(()) }
    }

    fn is_mid_line(&self) -> bool {
        self.last_fetched.is_some_and(|byte| !matches!(byte, b'\r' | b'\n'))
    }

    pub fn read(&mut self, scalar: Scalar, output: &mut Output<'_>) -> Result<i64, Trap> {
        let is_wirth = self.conventions == Conventions::Wirth;
        if scalar != Scalar::Char {
            while self.take_if(output, |byte| byte <= b' ')?.is_some() {}
        }
        let Some(first) = self.peek(output)? else {
            self.may_ask = false;
            // `while not eof do read(n)` meets the last line end. Free Pascal reads that as zero, and programs count on it.
            let filler = if scalar == Scalar::Char { END_OF_TEXT.into() } else { 0 };
            return if self.was_promised_more && !is_wirth { Ok(filler) } else { Err(Trap::EndOfInput) };
        };
        if scalar == Scalar::Char {
            self.consume_byte()?;
            return Ok(if first == b'\n' && is_wirth { b' ' } else { first }.into());
        }
        let mut text = Vec::new();
        let is_whole = if is_wirth { self.take_number(scalar, &mut text, output)? } else { true };
        if !is_wirth || !is_whole {
            self.take_run(&mut text, output, |byte| byte > b' ')?;
        }
        let digits = str::from_utf8(&text).unwrap_or_default();
        let value = match scalar {
            Scalar::Real => digits.parse().ok().filter(|value: &f64| value.is_finite()).map(bits),
            _ => digits.parse().ok(),
        };
        value.filter(|_| is_whole).ok_or_else(|| self.no_number(&text))
    }

    /// As much of the rest of the line as fits. Its end is left to be read.
    pub fn read_line(&mut self, max_length: usize, output: &mut Output<'_>) -> Result<Vec<u8>, Trap> {
        self.require_line(output)?;
        if self.peek(output)?.is_none() {
            self.strings_past_end = self.strings_past_end.checked_sub(1).ok_or(Trap::EndOfInput)?;
        }
        let mut line = Vec::new();
        while line.len() < max_length
            && let Some(byte) = self.take_if(output, |byte| byte != b'\n')?
        {
            line.push(byte);
        }
        Ok(line)
    }

    pub fn read_word(&mut self, output: &mut Output<'_>) -> Result<String, Trap> {
        while self.take_if(output, |byte| byte <= b' ')?.is_some() {}
        let mut word = Vec::new();
        self.take_run(&mut word, output, |byte| byte > b' ')?;
        if word.is_empty() { Err(Trap::EndOfInput) } else { Ok(self.encoding.decode(&word)) }
    }

    fn no_number(&self, word: &[u8]) -> Trap {
        Trap::InvalidNumber(self.encoding.decode_with_escapes(word))
    }

    /// Takes as much as fits the form of a number, and says whether that is a whole one.
    fn take_number(
        &mut self,
        scalar: Scalar,
        text: &mut Vec<u8>,
        output: &mut Output<'_>,
    ) -> Result<bool, Trap> {
        let mut is_whole = self.take_digits(b"+-", text, output)?;
        for (openers, signs) in [(&b"."[..], &b""[..]), (b"eE", b"+-")] {
            if is_whole
                && scalar == Scalar::Real
                && let Some(opener) = self.take_if(output, |byte| openers.contains(&byte))?
            {
                text.push(opener);
                is_whole = self.take_digits(signs, text, output)?;
            }
        }
        Ok(is_whole)
    }

    fn take_digits(
        &mut self,
        signs: &[u8],
        text: &mut Vec<u8>,
        output: &mut Output<'_>,
    ) -> Result<bool, Trap> {
        text.extend(self.take_if(output, |byte| signs.contains(&byte))?);
        let before = text.len();
        self.take_run(text, output, |byte| byte.is_ascii_digit())?;
        Ok(text.len() > before)
    }

    fn take_run(
        &mut self,
        text: &mut Vec<u8>,
        output: &mut Output<'_>,
        wanted: fn(u8) -> bool,
    ) -> Result<(), Trap> {
        while let Some(byte) = self.take_if(output, wanted)? {
            text.push(byte);
            if text.len() > LONGEST_NUMBER {
                return Err(self.no_number(text));
            }
        }
        Ok(())
    }

    fn take_if(&mut self, output: &mut Output<'_>, wanted: impl Fn(u8) -> bool) -> Result<Option<u8>, Trap> {
        let byte = self.peek(output)?.filter(|&byte| wanted(byte));
        if byte.is_some() {
            self.consume_byte()?;
        }
        Ok(byte)
    }

    fn consume_byte(&mut self) -> Result<(), Trap> {
        if let Some(trap) = self.encoding_errors.get(&self.next) {
            return Err(trap.clone());
        }
        self.next += 1;
        Ok(())
    }

    fn peek(&mut self, output: &mut Output<'_>) -> Result<Option<u8>, Trap> {
        while self.next == self.buffer.len() && !self.is_exhausted {
            // The program may have to wait now, so its prompt must show.
            output.flush()?;
            self.fetch(output)?;
        }
        Ok(self.buffer.get(self.next).copied())
    }

    fn fetch(&mut self, output: &mut Output<'_>) -> Result<(), Trap> {
        let mut chunk = [0; 1 << 13];
        let length = match output.host.read_input(&mut chunk) {
            _ if output.is_interrupted() => return Err(Trap::Interrupted),
            Err(error) if error.kind() == ErrorKind::Interrupted => return Ok(()),
            result => result.map_err(|error| Trap::InputFailed(error.kind()))?,
        };
        let Recoded { bytes, errors } = self.recoder.recode(&chunk[..length]);
        let mut errors = errors.into_iter().peekable();
        self.buffer.clear();
        self.encoding_errors.clear();
        (self.next, self.is_exhausted) = (0, length == 0);
        for (index, &byte) in bytes.strip_suffix(&[END_OF_TEXT]).unwrap_or(&bytes).iter().enumerate() {
            if let Some((_, trap)) = errors.next_if(|&(error_index, _)| error_index == index) {
                self.encoding_errors.insert(self.buffer.len(), trap);
            }
            if (self.last_fetched.replace(byte), byte) != (Some(b'\r'), b'\n') {
                self.buffer.push(if byte == b'\r' { b'\n' } else { byte });
            }
        }
        // To Wirth's programs every line has an end, even the last.
        if self.is_exhausted && self.is_mid_line() && self.conventions == Conventions::Wirth {
            self.last_fetched = Some(b'\n');
            self.buffer.push(b'\n');
        }
        Ok(())
    }
}
