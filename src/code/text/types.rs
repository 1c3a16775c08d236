//! The lines that define types.

use super::LETTER_TYPE_NAME;
use super::problems::*;
use super::read::Reader;
use super::words::{Read, Words};
use crate::diagnostic::quote;
use crate::scope::{ArrayId, Parameter, RangeId, Scalar, Signature, Subrange, Type};

const SCALARS: [Scalar; 4] = [Scalar::Integer, Scalar::Real, Scalar::Boolean, Scalar::Char];

impl<'a> Reader<'a> {
    /// `"type" name "=" definition`
    pub fn type_definition(&mut self, words: &mut Words<'a>) -> Read {
        let name = words.name()?;
        let ty = words.expect("=").and_then(|()| self.definition(words))?;
        match self.types.insert(name, ty) {
            Some(_) => Err(words.error(DUPLICATE, name, format!("there is a type {} already", quote(name)))),
            None => Ok(()),
        }
    }

    fn definition(&mut self, words: &mut Words<'a>) -> Read<Type> {
        if words.eat("array") {
            self.array_type(words)
        } else if words.eat("record") {
            let record = self.scopes.open_record();
            let fields = self.fields(words);
            self.scopes.close();
            fields.map(|()| Type::Record(record))
        } else if words.eat("(") {
            let enumeration = self.scopes.enter_enumeration();
            words.list(|words| words.name().map(|name| _ = self.scopes.add_value(enumeration, name)))?;
            words.expect(")").map(|()| Type::Enumeration(enumeration))
        } else if words.eat("set") {
            let range = words.expect("of").and_then(|()| self.range(words))?;
            let Subrange { host, low, high } = self.scopes.range(range);
            Ok(self.scopes.set_of(host, low, high))
        } else if words.eat("string") {
            let capacity = words.expect("[").and_then(|()| words.number("a length up to 255"))?;
            words.expect("]").map(|()| Type::String(capacity))
        } else if words.eat("^") {
            let pointer = self.scopes.enter_pointer();
            self.pointers.push((pointer, words.name()?));
            Ok(Type::Pointer(pointer))
        } else if words.eat("procedure") {
            self.routine_type(words, false)
        } else if words.eat("function") {
            self.routine_type(words, true)
        } else {
            let Subrange { host, low, high } = self.range(words).map(|range| self.scopes.range(range))?;
            Ok(self.scopes.subrange(host, low, high))
        }
    }

    /// `"[" [ ordinal ] low ".." high "]" "of" type`
    fn array_type(&mut self, words: &mut Words<'a>) -> Read<Type> {
        let index = words.expect("[").and_then(|()| self.host(words))?;
        let array = self.bounds(index, words)?;
        let element =
            words.expect("]").and_then(|()| words.expect("of")).and_then(|()| self.type_name(words))?;
        self.scopes.complete_array(array, element);
        Ok(Type::Array(array))
    }

    /// Enters an array that has no elements yet.
    pub fn bounds(&mut self, index: Type, words: &mut Words<'a>) -> Read<ArrayId> {
        let (low, high) = low_and_high(words)?;
        Ok(self.scopes.enter_array(index, low, high))
    }

    /// `[ ordinal ] low [ ".." ] high`
    pub fn range(&mut self, words: &mut Words<'a>) -> Read<RangeId> {
        let (host, (low, high)) = (self.host(words)?, low_and_high(words)?);
        Ok(self.scopes.enter_range(host, low, high))
    }

    fn host(&self, words: &mut Words<'a>) -> Read<Type> {
        if !words.at_name() {
            return Ok(Type::Integer);
        }
        let name = words.peek();
        let host = self.scopes.host(self.type_name(words)?);
        host.scalar()
            .map(|_| host)
            .ok_or_else(|| words.error(MALFORMED, name, format!("{} has no ranges", quote(name))))
    }

    /// `[ field { "," field } ] "end"`, where `field = names ":" type [ "at" offset ] [ "if" tag { low ".." high } ] .`
    fn fields(&mut self, words: &mut Words<'a>) -> Read {
        while words.is_followed_by([":", ","]) {
            let before = self.scopes.latest();
            self.variables(words, false)?;
            if !words.is_followed_by([":", ","]) && words.eat("if") {
                let (name, mut labels) = (words.name()?, Vec::new());
                let tag =
                    self.variables.get(&(self.scopes.block(), name)).filter(|&&tag| tag <= before).copied();
                let tag = tag.ok_or_else(|| {
                    words.error(
                        UNKNOWN_NAME,
                        name,
                        format!("there is no field {} before this one", quote(name)),
                    )
                })?;
                while words.peek().parse::<i64>().is_ok() {
                    labels.push(low_and_high(words).map(|(low, high)| low..=high)?);
                }
                self.scopes.enter_variant(tag, labels, self.scopes.entered_after(before));
            }
            words.eat(",");
        }
        words.expect("end")
    }

    /// `[ "(" [ "var" ] type { "," [ "var" ] type } ")" ] [ ":" type ]`
    fn routine_type(&mut self, words: &mut Words<'a>, is_function: bool) -> Read<Type> {
        let mut parameters = Vec::new();
        if words.eat("(") {
            words.list(|words| {
                let by_reference = words.eat("var");
                self.type_name(words).map(|ty| parameters.push(Parameter::new(ty, by_reference, false)))
            })?;
            words.expect(")")?;
        }
        let result =
            is_function.then(|| words.expect(":").and_then(|()| self.type_name(words))).transpose()?;
        Ok(Type::Routine(self.scopes.enter_signature(Signature { parameters, result })))
    }

    /// A pointer's target may be defined after it, so each gets it only after the last type.
    pub fn aim_pointers(&mut self, words: &Words<'a>) -> Read {
        for (pointer, name) in std::mem::take(&mut self.pointers) {
            self.scopes.aim(pointer, self.type_called(name, words)?, name);
        }
        Ok(())
    }

    pub fn type_name(&self, words: &mut Words<'a>) -> Read<Type> {
        self.type_called(words.name()?, words)
    }

    /// A type's name, and what `pick` finds in that type if it is of the `wanted` kind.
    pub fn type_of_kind<T>(
        &self,
        words: &mut Words<'a>,
        wanted: &str,
        pick: fn(Type) -> Option<T>,
    ) -> Read<T> {
        let name = words.peek();
        pick(self.type_name(words)?)
            .ok_or_else(|| words.error(MALFORMED, name, format!("{} is no {wanted}", quote(name))))
    }

    fn type_called(&self, name: &str, words: &Words<'a>) -> Read<Type> {
        let scalar = SCALARS.into_iter().find(|scalar| scalar.to_string() == name).map(Type::from);
        let unknown = || words.error(UNKNOWN_NAME, name, format!("there is no type {} so far", quote(name)));
        let letter = (name == LETTER_TYPE_NAME).then_some(Type::Letter);
        scalar.or(self.types.get(name).copied()).or(letter).ok_or_else(unknown)
    }
}

fn low_and_high(words: &mut Words<'_>) -> Read<(i64, i64)> {
    let low = words.number("a type or a range's first value")?;
    words.eat("..");
    let (place, high) = (words.peek(), words.number("the last value")?);
    if low > high {
        return Err(words.error(
            MALFORMED,
            place,
            "a range's first value must not exceed its last".to_owned(),
        ));
    }
    Ok((low, high))
}

pub fn scalar(words: &mut Words<'_>) -> Read<Scalar> {
    let found = SCALARS.into_iter().find(|scalar| words.eat(&scalar.to_string()));
    found.ok_or_else(|| words.expected("`integer`, `real`, `boolean` or `char`"))
}
