//! The post-mortem dump: the calls that were under way, and their variables.

use std::collections::VecDeque;
use std::fmt;

use super::Trap;
use super::machine::{Activation, Machine, Stop, mark};
use crate::scope::{Entry, Scalar, Type};
use crate::source::Encoding;

/// How a run ended. Two outcomes are equal whichever engine has run which steps.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The number of orders executed.
    pub steps: u64,
    /// Why and where the program stopped, unless it reached its end.
    pub halt: Option<Halt>,
    /// The main block's variables at that moment.
    pub globals: Vec<Variable>,
    /// The argument of `halt`, or 0.
    pub exit_code: i64,
    /// How many of the steps were run as native code.
    pub native_steps: u64,
}

impl PartialEq for Outcome {
    fn eq(&self, other: &Outcome) -> bool {
        (self.steps, &self.halt, &self.globals, self.exit_code)
            == (other.steps, &other.halt, &other.globals, other.exit_code)
    }
}

/// Of a longer chain of calls, only this many innermost and outermost are kept.
pub(super) const INNER_FRAMES: usize = 12;
pub(super) const OUTER_FRAMES: usize = 4;

/// A run that stopped before its end.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Halt {
    /// Why.
    pub trap: Trap,
    /// That in a sentence, with characters as the program has them.
    pub(crate) message: String,
    /// The address of the order that failed, or that would have been the next.
    pub address: usize,
    /// That order's index. Only in p-code can it differ from the address.
    pub(crate) order: usize,
    /// That order's line.
    pub line: usize,
    /// The calls under way, from the innermost out to the main block. The middle of a long chain is left out.
    pub frames: Vec<Frame>,
}

/// One call in a `Halt`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Frame {
    /// The routine's name, or "main program".
    pub routine: String,
    /// How many calls lead to it: 0 for the main block.
    pub depth: usize,
    /// The line that it has reached.
    pub line: usize,
    /// The address to which it would have returned.
    pub return_address: usize,
    /// Its parameters and variables, in the order of their declaration.
    pub variables: Vec<Variable>,
}

/// A variable with its value.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Variable {
    /// Its name.
    pub name: String,
    /// Its value.
    pub value: Datum,
    /// That value as the program would write it, in its own encoding.
    pub(crate) shown: String,
}

/// The value of a variable. `Display` writes it as a program would.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Datum {
    /// One cell. A real is held as its bits.
    Scalar(Scalar, i64),
    /// An array, a record, a set or a pointer, of which the text shows the start.
    Structured(String),
    /// A value of an enumeration, by its name.
    Named(String),
    /// The characters of a string.
    Text(String),
}

impl fmt::Display for Datum {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Datum::Scalar(scalar, cell) => formatter.write_str(&scalar.show(*cell, Encoding::UTF_8)),
            Datum::Structured(shown) | Datum::Named(shown) => formatter.write_str(shown),
            Datum::Text(text) => write!(formatter, "'{}'", text.replace('\'', "''")),
        }
    }
}

impl Machine<'_> {
    pub(crate) fn conclude(&mut self, stop: Stop) -> Outcome {
        let stop = match (self.library.text.output.finish(), stop) {
            (Err(trap), Stop::Finished) => {
                Stop::Trapped { trap, address: self.registers.pc.saturating_sub(1) }
            }
            (_, stop) => stop,
        };
        let halt = match stop {
            Stop::Finished => None,
            Stop::Trapped { trap, address } => Some(Halt {
                message: trap.describe_at(self.program, address),
                trap,
                address: self.program.address_of(address),
                order: address,
                line: self.program.line_of(address),
                frames: self.frames(address),
            }),
        };
        let globals = match &self.program.pcode {
            Some(code) => self.dump_pcode_cells(code, 0),
            None => self.variables(Activation { routine: self.program.main(), base: 0, at: 0 }),
        };
        Outcome {
            steps: self.steps,
            halt,
            globals,
            exit_code: self.library.exit_code,
            native_steps: self.native_steps,
        }
    }

    /// The ends of the chain of calls, each call with its depth.
    pub(crate) fn outermost_and_innermost(&self, at: usize) -> Vec<(usize, Activation)> {
        let mut chain = self.activations(at).enumerate();
        let mut kept: Vec<_> = chain.by_ref().take(INNER_FRAMES).collect();
        let mut outer = VecDeque::new();
        for call in chain {
            if outer.len() == OUTER_FRAMES {
                outer.pop_front();
            }
            outer.push_back(call);
        }
        kept.extend(outer);
        let deepest = kept.last().map_or(0, |&(index, _)| index);
        kept.into_iter().map(|(index, call)| (deepest - index, call)).collect()
    }

    fn frames(&self, at: usize) -> Vec<Frame> {
        if let Some(code) = &self.program.pcode {
            return self.dump_pcode_frames(code, at);
        }
        let frame = |(depth, call): (usize, Activation)| Frame {
            routine: self.program.routine_name(call.routine).to_owned(),
            depth,
            line: self.program.line_of(call.at),
            return_address: self.cell(call.base + mark::RETURN_ADDRESS) as usize,
            variables: self.variables(call),
        };
        self.outermost_and_innermost(at).into_iter().map(frame).collect()
    }

    fn variables(&self, call: Activation) -> Vec<Variable> {
        let tables = &self.program.tables;
        let variable = |entry: &Entry| {
            let cell = call.base.saturating_add(entry.offset());
            let address = if entry.normal { cell } else { self.cell(cell) as usize };
            let shown = self.show(entry.ty, address);
            let value = match tables.host(entry.ty) {
                Type::Enumeration(_) => Datum::Named(shown.clone()),
                Type::Letter => Datum::Scalar(Scalar::Char, self.get_byte(address).into()),
                Type::String(capacity) => {
                    Datum::Text(tables.encoding.for_program().decode(self.string_at(address, capacity)))
                }
                ty => ty.scalar().map_or_else(
                    || Datum::Structured(shown.clone()),
                    |scalar| Datum::Scalar(scalar, self.cell(address)),
                ),
            };
            Variable { name: entry.label.to_string(), value, shown }
        };
        tables
            .variables(tables[call.routine].block)
            .into_iter()
            .filter(|entry| !entry.label.is_empty())
            .map(variable)
            .collect()
    }
}
