//! The orders of the library, with their operands.

use super::problems::*;
use super::read::Reader;
use super::types::scalar;
use super::words::{Read, Words};
use crate::code::Service::{self, *};
use crate::scope::{EnumerationId, PointerId, Type};

#[rustfmt::skip]
const WITHOUT_OPERANDS: [Service; 32] = [
    EmptySet, Union, Intersection, Difference, Member, SameSet, Subset, Superset, Widen, LoadSet, StoreSet, OfChar, Join,
    SameString, CompareStrings, LoadLetter, StoreLetter, Length, Copy, Position, Upper, Lower, WriteString, UpToZero, Nil,
    Random, RandomBelow, Randomize, SetExitCode, TrapLongStrings, ParseUnsigned, CharAddress,
];

impl<'a> Reader<'a> {
    /// Gives nothing if the `mnemonic`, in capitals, is none of the library's.
    pub fn service(&mut self, mnemonic: &str, words: &mut Words<'a>) -> Read<Option<Service>> {
        const LENGTH: &str = "a length up to 255";
        const CELLS: &str = "a number of cells";
        const MASK: &str = "a bit mask";
        Ok(Some(match mnemonic {
            "INC" => Include(self.range(words)?),
            "INR" => IncludeRange(self.range(words)?),
            "FIT" => Fit(self.range(words)?),
            "LTX" => self.string(words)?,
            "LDS" => LoadString(words.number(LENGTH)?),
            "STS" => StoreString(words.number(LENGTH)?),
            "PAS" => PassString(words.number(LENGTH)?),
            "STJ" => StoreJoined(words.number(LENGTH)?),
            "IXS" => IndexString(words.number(LENGTH)?),
            "INS" => Insert(words.number(LENGTH)?),
            "DEL" => Delete(words.number(LENGTH)?),
            "RDS" => ReadString(words.number(LENGTH)?),
            "PCK" => Pack(words.number(LENGTH)?),
            "UNP" => Unpack(words.number(CELLS)?),
            "CMA" => CompareArrays(words.number(CELLS)?),
            "FMT" => Format(scalar(words)?),
            "VAL" => Parse(scalar(words)?),
            "LDN" => {
                Named { enumeration: self.enumeration(words)?, value: words.number("the number of a value")? }
            }
            "NAM" => Name(self.enumeration(words)?),
            "RDN" => ReadName(self.enumeration(words)?),
            "NEW" => New(self.pointer(words)?),
            "PTR" => Follow(self.pointer(words)?),
            "DSP" => Dispose(self.pointer(words)?),
            "CKF" => CheckField(words.number(MASK)?),
            "MKF" => MarkFields { written: words.number(MASK)?, overwritten: words.number(MASK)? },
            _ => return Ok(WITHOUT_OPERANDS.into_iter().find(|&service| <&str>::from(service) == mnemonic)),
        }))
    }

    fn string(&mut self, words: &mut Words<'a>) -> Read<Service> {
        let (place, text) = (words.peek(), self.code.text(&words.string(self.scopes.tables.encoding)?));
        let too_long = |_| words.error(MALFORMED, place, "a string has at most 255 bytes".to_owned());
        Ok(Text { start: text.start as u32, length: text.len().try_into().map_err(too_long)? })
    }

    fn enumeration(&self, words: &mut Words<'a>) -> Read<EnumerationId> {
        self.type_of_kind(
            words,
            "enumeration",
            |ty| if let Type::Enumeration(id) = ty { Some(id) } else { None },
        )
    }

    fn pointer(&self, words: &mut Words<'a>) -> Read<PointerId> {
        let pointer = self
            .type_of_kind(words, "pointer", |ty| if let Type::Pointer(id) = ty { Some(id) } else { None })?;
        Ok(self.scopes.first_alike(pointer))
    }
}
