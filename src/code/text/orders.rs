//! The lines of a body: labels, and orders with their operands.

use super::function_name;
use super::problems::*;
use super::read::{Reader, Stage};
use super::types::scalar;
use super::words::{Read, Words};
use crate::code::Function;
use crate::code::Order::{self, *};
use crate::diagnostic::quote;
use crate::scope::{ArrayId, EntryId, LARGEST_SIZE, Scalar, SignatureId, Type};

#[rustfmt::skip]
const WITHOUT_OPERANDS: [Order; 36] = [
    Halt, ExitProcedure, ExitFunction, Dereference, Store, Duplicate, Not, And, Or, Complement, ReadLine, WriteLine,
    WriteFixed, Add, Subtract, Multiply, Divide, Remainder, AddReal, SubtractReal, MultiplyReal, DivideReal, Equal,
    NotEqual, Less, LessEqual, Greater, GreaterEqual, EqualReal, NotEqualReal, LessReal, LessEqualReal, GreaterReal,
    GreaterEqualReal, Swap, OpenMark,
];

impl<'a> Reader<'a> {
    /// `{ label ":" } [ order | "end" ]`, whose `first` word has been taken.
    pub fn line_of_body(&mut self, mut first: &'a str, words: &mut Words<'a>) -> Read {
        while words.eat(":") {
            if self.labels.insert(first, self.code.here()).is_some() {
                self.code.emit(Halt, 0);
                self.spans.push(words.span_from(first));
                return Err(words.error(
                    DUPLICATE,
                    first,
                    format!("there is a label {} already", quote(first)),
                ));
            }
            if words.is_at_end() {
                return Ok(());
            }
            first = words.name()?;
        }
        if first.eq_ignore_ascii_case("end") {
            return self.end_body(first, words);
        }
        // A faulty order takes its place too, so that its body does not seem empty.
        let order = self.order(first, words);
        self.code.emit(*order.as_ref().unwrap_or(&Halt), 0);
        self.spans.push(words.span_from(first));
        order.map(drop)
    }

    fn end_body(&mut self, end: &str, words: &Words<'a>) -> Read {
        let is_empty = self.scopes[self.scopes.routine()].offset() == self.code.here();
        self.stage = if self.scopes.level() == 1 { Stage::AfterProgram } else { Stage::Declarations };
        self.scopes.close();
        let message = "this body has no orders, not even `HLT`, `EXP` or `EXF`";
        if is_empty { Err(words.error(OUT_OF_PLACE, end, message.to_owned())) } else { Ok(()) }
    }

    fn order(&mut self, mnemonic: &'a str, words: &mut Words<'a>) -> Read<Order> {
        const CELLS: &str = "a number of cells";
        Ok(match &*mnemonic.to_ascii_uppercase() {
            "LDA" => self.cell(words).map(|(level, offset)| LoadAddress { level, offset })?,
            "LOD" => self.cell(words).map(|(level, offset)| LoadValue { level, offset })?,
            "LDI" => self.cell(words).map(|(level, offset)| LoadIndirect { level, offset })?,
            "STR" => self.cell(words).map(|(level, offset)| StoreDirect { level, offset })?,
            "LIT" => Literal(optional_scalar(words)?, words.number("an integer")?),
            "LDR" => LoadReal(self.code.real(words.number("a real")?)),
            "OFS" => Offset(words.number(CELLS)?),
            "LDB" => LoadBlock(words.number(CELLS)?),
            "CPB" => CopyBlock(words.number(CELLS)?),
            "POP" => Pop(words.number(CELLS)?),
            "FLT" => Float(words.number(CELLS)?),
            "IX1" => IndexCell(self.array(words)?),
            "IDX" => Index(self.array(words)?),
            "RNG" => CheckRange(self.range(words)?),
            "NEG" => Negate(optional_scalar(words)?),
            "FCT" => Standard(function(words)?),

            "JMP" => Jump(self.number_or_name(words)?),
            "JPF" => JumpIfFalse(self.number_or_name(words)?),
            "F1U" => ForUp(self.number_or_name(words)?),
            "F2U" => NextUp(self.number_or_name(words)?),
            "F1D" => ForDown(self.number_or_name(words)?),
            "F2D" => NextDown(self.number_or_name(words)?),
            "SWT" => Switch(self.number_or_name(words)?),
            "CAS" => CaseEntry(self.number_or_name(words)?),
            "CEL" => CaseElse(self.number_or_name(words)?),
            "CHK" => {
                CheckCase { low: words.number("the lowest label")?, high: words.number("the highest label")? }
            }
            "XJP" => JumpIndexed {
                low: words.number("the lowest label")?,
                length: words.number("a number of jumps")?,
            },
            "UJC" => NoCase(words.number("an integer")?),

            "MKS" => self.use_name(words).map(|()| Mark(EntryId::UNDECLARED))?,
            "CAL" => Call(self.number_or_name(words)?),
            "LDP" => {
                self.use_name(words)?;
                LoadRoutine { routine: EntryId::UNDECLARED, signature: self.signature(words)? }
            }
            "CAP" => CallPassed(self.signature(words)?),
            "GTO" => JumpOut { level: words.number("a level")?, target: self.number_or_name(words)? },
            "DIS" => UpdateDisplay { callee: words.number("a level")?, caller: words.number("a level")? },

            "RED" => Read(scalar(words)?),
            "WRT" => Write(scalar(words)?),
            "WRW" => WriteField(scalar(words)?),
            "WRS" => WriteText(self.text(words)?),
            "WSW" => WriteTextField(self.text(words)?),
            other if let Some(service) = self.service(other, words)? => Service(service),
            other => {
                let unknown =
                    || words.error(UNKNOWN_NAME, mnemonic, format!("there is no order {}", quote(mnemonic)));
                WITHOUT_OPERANDS.into_iter().find(|order| order.mnemonic() == other).ok_or_else(unknown)?
            }
        })
    }

    /// `level offset | name`
    fn cell(&self, words: &mut Words<'a>) -> Read<(u16, usize)> {
        if !words.at_name() {
            return Ok((words.number("a level or a variable")?, words.number("an offset")?));
        }
        let name = words.next();
        let unknown =
            || words.error(UNKNOWN_NAME, name, format!("there is no variable {} here", quote(name)));
        let variable =
            &self.scopes[self.visible(&self.variables, self.scopes.block(), name).ok_or_else(unknown)?];
        Ok((variable.level, variable.offset()))
    }

    /// `type | low high [ cells ]`
    fn array(&mut self, words: &mut Words<'a>) -> Read<ArrayId> {
        if words.at_name() {
            return self.type_of_kind(
                words,
                "array",
                |ty| if let Type::Array(id) = ty { Some(id) } else { None },
            );
        }
        let array = self.bounds(Type::Integer, words)?;
        let cells: usize = if words.is_at_end() { 1 } else { words.number("the cells of an element")? };
        self.scopes.complete_array(array, Type::Integer);
        self.scopes.tables[array].element_size = cells.min(LARGEST_SIZE);
        Ok(array)
    }

    fn signature(&self, words: &mut Words<'a>) -> Read<SignatureId> {
        self.type_of_kind(
            words,
            "routine's type",
            |ty| if let Type::Routine(id) = ty { Some(id) } else { None },
        )
    }

    fn text(&mut self, words: &mut Words<'a>) -> Read<usize> {
        Ok(self.code.text(&words.string(self.scopes.tables.encoding)?).start)
    }

    /// A name gives zero for now.
    fn number_or_name<T: Default + std::str::FromStr>(&mut self, words: &mut Words<'a>) -> Read<T> {
        if words.at_name() {
            self.use_name(words).map(|()| T::default())
        } else {
            words.number("a name or a number")
        }
    }

    fn use_name(&mut self, words: &mut Words<'a>) -> Read {
        self.uses.push((self.code.here(), self.scopes.block(), words.name()?));
        Ok(())
    }
}

fn optional_scalar(words: &mut Words<'_>) -> Read<Scalar> {
    if words.at_name() { scalar(words) } else { Ok(Scalar::Integer) }
}

fn function(words: &mut Words<'_>) -> Read<Function> {
    let mut all = (0..).map_while(Function::from_repr);
    let found = all
        .find(|&function| words.eat(&function_name(function)) || words.eat(&(function as usize).to_string()));
    found.ok_or_else(|| words.expected("a standard function, such as `abs`, `absreal` or `sqrt`"))
}
