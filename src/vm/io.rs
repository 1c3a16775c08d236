//! The input and output instructions, for both engines.

use super::arithmetic::real;
use super::host::Host;
use super::input::Input;
use super::output::Output;
use super::{RunOptions, Trap, format};
use crate::code::{Conventions, Function, Order, Program};
use crate::limits::FIELD_WIDTH;
use crate::scope::Scalar;

pub(super) struct TextIo<'a> {
    program: &'a Program,
    input: Input,
    pub output: Output<'a>,
    /// Whether p-code has just written a value, so that the next needs a space before it.
    is_after_value: bool,
}

impl<'a> TextIo<'a> {
    pub fn new(program: &'a Program, host: Box<dyn Host + 'a>, options: &RunOptions) -> TextIo<'a> {
        let encoding = program.tables.encoding.for_program();
        let input = Input::new(program.conventions, encoding, options.may_ask);
        TextIo { program, input, output: Output::new(host, encoding, options), is_after_value: false }
    }

    pub fn get_host(&mut self) -> &mut (dyn Host + 'a) {
        &mut *self.output.host
    }

    /// Executes one input or output instruction, and returns the value that it has read, or 0.
    #[inline(never)]
    pub fn execute_io(&mut self, order: Order, operands: &[i64]) -> Result<i64, Trap> {
        let (input, output) = (&mut self.input, &mut self.output);
        match (order, operands) {
            (Order::Standard(Function::Eof), _) => return input.is_at_end(output).map(i64::from),
            (Order::Standard(Function::Eoln), _) => return input.is_at_line_end(output).map(i64::from),
            (Order::Read(scalar), _) => return input.read(scalar, output),
            (Order::ReadLine, _) => input.skip_line(output)?,
            (Order::WriteLine, _) => output.end_line()?,
            (Order::Write(scalar), &[value]) => self.write(scalar, value, None)?,
            (Order::WriteField(scalar), &[value, width]) => {
                self.write(scalar, value, Some(check_width(width)?))?
            }
            (Order::WriteFixed, &[value, width, decimals]) => {
                let text = format::fixed(
                    self.program.conventions,
                    real(value),
                    check_width(width)?,
                    check_width(decimals)?,
                );
                self.write_field(text.as_bytes(), width)?;
            }
            (Order::WriteText(start), &[length]) => self.write_text(start, length, 0)?,
            (Order::WriteTextField(start), &[length, width]) => {
                self.write_text(start, length, check_width(width)?)?
            }
            _ => return Err(Trap::InvalidAddress),
        }
        Ok(0)
    }

    fn write(&mut self, scalar: Scalar, value: i64, width: Option<i64>) -> Result<(), Trap> {
        let conventions = self.program.conventions;
        let field = width.unwrap_or(conventions.default_width(scalar));
        match scalar {
            Scalar::Integer => self.write_field(itoa::Buffer::new().format(value).as_bytes(), field),
            Scalar::Char => self.write_field(&[value as u8], field),
            Scalar::Boolean => self.write_field(conventions.boolean(value != 0).as_bytes(), field),
            Scalar::Real => {
                self.write_field(format::floating(conventions, real(value), field).as_bytes(), field)
            }
        }
    }

    /// Wirth counts the width that was asked for towards the line's length, not what is written.
    fn write_field(&mut self, text: &[u8], width: i64) -> Result<(), Trap> {
        let is_wirth = self.program.conventions == Conventions::Wirth;
        self.output.count_columns(if is_wirth { width } else { width.max(text.len() as i64) })?;
        self.output.write(text, width)
    }

    /// A string is written even if it makes the line too long, as in Wirth's interpreter.
    fn write_text(&mut self, start: usize, length: i64, width: i64) -> Result<(), Trap> {
        let text = self.program.texts.get(start..).and_then(|rest| rest.get(..length as usize));
        self.output.write(text.ok_or(Trap::InvalidAddress)?, width)?;
        self.output.count_columns(length.max(width))
    }
}

/// The library reads and writes strings.
impl TextIo<'_> {
    pub fn read_line(&mut self, max_length: usize) -> Result<Vec<u8>, Trap> {
        self.input.read_line(max_length, &mut self.output)
    }

    pub fn is_at_line_end(&mut self) -> Result<bool, Trap> {
        self.input.is_at_line_end(&mut self.output)
    }

    pub fn read_word(&mut self) -> Result<String, Trap> {
        self.input.read_word(&mut self.output)
    }

    pub fn write_string(&mut self, string: &[u8], width: i64) -> Result<(), Trap> {
        self.write_field(string, check_width(width)?)
    }
}

/// P-code reads and writes whole words and whole characters.
impl TextIo<'_> {
    pub fn read_integer(&mut self) -> Result<i64, Trap> {
        self.input.read(Scalar::Integer, &mut self.output)
    }

    pub fn read_character(&mut self) -> Result<char, Trap> {
        let mut bytes = Vec::new();
        loop {
            bytes.push(self.input.read(Scalar::Char, &mut self.output)? as u8);
            match str::from_utf8(&bytes) {
                Ok(text) => return Ok(text.chars().next().unwrap_or_default()),
                Err(error) if error.error_len().is_some() => return Err(Trap::MalformedInput),
                Err(_) => {}
            }
        }
    }

    pub fn write_word(&mut self, value: i64) -> Result<(), Trap> {
        let mut digits = itoa::Buffer::new();
        let word = digits.format(value).as_bytes();
        let needs_separator = std::mem::replace(&mut self.is_after_value, true);
        self.write_field(word, word.len() as i64 + i64::from(needs_separator))
    }

    pub fn write_character(&mut self, character: char) -> Result<(), Trap> {
        self.is_after_value = false;
        if character == '\n' {
            return self.output.end_line();
        }
        self.write_field(character.encode_utf8(&mut [0; 4]).as_bytes(), 0)
    }
}

fn check_width(width: i64) -> Result<i64, Trap> {
    if width > FIELD_WIDTH { Err(Trap::FieldTooWide(width)) } else { Ok(width) }
}
