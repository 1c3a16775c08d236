//! The types that Pascal-S does not have: ranges, enumerations, sets, pointers, variants and routines.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use super::{
    Entry, EntryId, EnumerationId, Kind, PointerId, RangeId, Scalar, Scopes, SignatureId, Subrange, Tables,
    Type,
};
use crate::source::Span;

#[derive(Clone, Debug)]
pub(crate) struct PointerType {
    pub target: Type,
    pub target_name: String,
    pub cells: usize,
    pub first_alike: PointerId,
}

/// Some fields of a record, which are valid while its `tag` has one of the `labels`.
#[derive(Clone, Debug)]
pub(crate) struct Variant {
    pub tag: EntryId,
    pub labels: Vec<RangeInclusive<i64>>,
}

/// What a call must know of a routine.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Signature {
    /// The last is for the result, if that is structured.
    pub(crate) parameters: Vec<Parameter>,
    pub(crate) result: Option<Type>,
}

/// One parameter of a [`Signature`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Parameter {
    /// Its type.
    pub ty: Type,
    /// Whether the call passes an address.
    pub by_reference: bool,
    /// Whether the routine may not change it.
    pub read_only: bool,
}

impl Parameter {
    /// A parameter of any kind.
    pub fn new(ty: Type, by_reference: bool, read_only: bool) -> Parameter {
        Parameter { ty, by_reference, read_only }
    }
}

impl From<&Entry> for Parameter {
    fn from(entry: &Entry) -> Parameter {
        Parameter::new(entry.ty, !entry.normal, entry.read_only)
    }
}

impl Signature {
    /// That of a function, or without a `result` that of a procedure.
    pub fn new(mut parameters: Vec<Parameter>, result: Option<Type>) -> Signature {
        parameters.extend(result.filter(|ty| ty.is_structured()).map(|ty| Parameter::new(ty, true, false)));
        Signature { parameters, result }
    }

    /// The parameters that a call has arguments for.
    pub fn declared(&self) -> &[Parameter] {
        let hidden = usize::from(self.result.is_some_and(Type::is_structured));
        &self.parameters[..self.parameters.len().saturating_sub(hidden)]
    }

    /// The type of a function's result.
    pub fn result(&self) -> Option<Type> {
        self.result
    }
}

/// The rows that are entered only once, so that equal ones are one type.
#[derive(Default)]
pub(super) struct Interned {
    ranges: HashMap<Subrange, RangeId>,
    pointers: HashMap<Type, PointerId>,
    signatures: HashMap<Signature, SignatureId>,
}

impl Tables {
    /// The type that a subrange is taken from. Any other is its own host.
    pub fn host(&self, ty: Type) -> Type {
        if let Type::Subrange(_, range) = ty { self[range].host } else { ty }
    }

    /// The first and the last value of an ordinal type.
    pub fn bounds(&self, ty: Type) -> Option<(i64, i64)> {
        Some(match ty {
            Type::Integer => (i64::MIN, i64::MAX),
            Type::Boolean => (0, 1),
            Type::Char | Type::Letter => (0, u8::MAX.into()),
            Type::Enumeration(names) => (0, self[names].len() as i64 - 1),
            Type::Subrange(_, range) => (self[range].low, self[range].high),
            _ => return None,
        })
    }

    pub fn signature_of(&self, routine: EntryId) -> Signature {
        let (entry, block) = (&self[routine], self[self[routine].block]);
        let parameters = (block.first.0..block.last_parameter.0 + 1).map(|id| &self[EntryId(id)]);
        Signature {
            parameters: parameters.map(Parameter::from).collect(),
            result: (entry.kind == Kind::Function).then_some(entry.ty),
        }
    }
}

impl Scopes<'_> {
    /// The type that a subrange is taken from. Any other is its own host.
    pub fn host(&self, ty: Type) -> Type {
        self.tables.host(ty)
    }

    /// The first and the last value of an ordinal type.
    pub fn bounds(&self, ty: Type) -> Option<(i64, i64)> {
        self.tables.bounds(ty)
    }

    /// The type of the values of `host` from `low` to `high`.
    pub fn subrange(&mut self, host: Type, low: i64, high: i64) -> Type {
        Type::Subrange(host.scalar().unwrap_or(Scalar::Integer), self.enter_range(host, low, high))
    }

    /// Those values, as an order's operand.
    pub fn enter_range(&mut self, host: Type, low: i64, high: i64) -> RangeId {
        let range = Subrange { host, low, high };
        *self.interned.ranges.entry(range).or_insert_with(|| {
            self.tables.ranges.push(range);
            RangeId(self.tables.ranges.len() as u32 - 1)
        })
    }

    /// A range's row of the table.
    pub fn range(&self, id: RangeId) -> Subrange {
        self.tables[id]
    }

    /// The type of the sets of the values of `host` from `low` to `high`, which must lie within 0..255.
    pub fn set_of(&mut self, host: Type, low: i64, high: i64) -> Type {
        let range = self.enter_range(host, low, high);
        if self.tables[range].fits_in_cell() { Type::SmallSet(range) } else { Type::Set(range) }
    }

    /// Adds an enumeration, whose values follow in [`Scopes::add_value`].
    pub fn enter_enumeration(&mut self) -> EnumerationId {
        self.tables.enumerations.push(Vec::new());
        EnumerationId(self.tables.enumerations.len() as u32 - 1)
    }

    /// Adds a value to an enumeration, and gives its number.
    pub fn add_value(&mut self, enumeration: EnumerationId, name: &str) -> i64 {
        self.tables[enumeration].push(name.to_owned());
        self.tables[enumeration].len() as i64 - 1
    }

    /// Adds a pointer type. Its target may be declared later, and so follows in [`Scopes::aim`].
    pub fn enter_pointer(&mut self) -> PointerId {
        let pointer = PointerId(self.tables.pointers.len() as u32);
        self.tables.pointers.push(PointerType {
            target: Type::Unknown,
            target_name: String::new(),
            cells: 0,
            first_alike: pointer,
        });
        pointer
    }

    /// Gives a pointer type its target.
    pub fn aim(&mut self, pointer: PointerId, target: Type, target_name: &str) {
        let first_alike = *self.interned.pointers.entry(target).or_insert(pointer);
        self.tables[pointer] = PointerType {
            target,
            target_name: target_name.to_owned(),
            cells: self.size_of(target),
            first_alike,
        };
    }

    /// What a pointer type points to.
    pub fn target(&self, pointer: PointerId) -> Type {
        self.tables[pointer].target
    }

    /// The first pointer type with the same target. The orders of the heap must name that one.
    pub fn first_alike(&self, pointer: PointerId) -> PointerId {
        self.tables[pointer].first_alike
    }

    /// Says that the `fields`, unless they lie in a variant further in, are valid while `tag` has one of the `labels`.
    pub fn enter_variant(
        &mut self,
        tag: EntryId,
        labels: Vec<RangeInclusive<i64>>,
        fields: impl Iterator<Item = EntryId>,
    ) {
        self.tables.variants.push(Variant { tag, labels });
        let variant = self.tables.variants.len() as u32 - 1;
        fields.for_each(|field| _ = self[field].variant.get_or_insert(variant));
    }

    /// Enters a signature, for [`Type::Routine`].
    pub fn enter_signature(&mut self, signature: Signature) -> SignatureId {
        *self.interned.signatures.entry(signature).or_insert_with_key(|signature| {
            self.tables.signatures.push(signature.clone());
            SignatureId(self.tables.signatures.len() as u32 - 1)
        })
    }

    /// How many arguments a routine takes, or a parameter that stands for one.
    pub fn parameter_count(&self, routine: EntryId) -> usize {
        match self[routine].ty {
            Type::Routine(signature) => self.tables[signature].declared().len(),
            _ => self.parameters(routine).len(),
        }
    }

    /// One of their parameters, and where it is declared.
    pub fn parameter(&self, routine: EntryId, index: usize) -> Option<(Parameter, Span)> {
        match self[routine].ty {
            Type::Routine(signature) => {
                Some((*self.tables[signature].declared().get(index)?, self[routine].span))
            }
            _ => self.parameters(routine).nth(index).map(|id| (Parameter::from(&self[id]), self[id].span)),
        }
    }

    /// A signature's row of the table.
    pub fn signature(&self, id: SignatureId) -> &Signature {
        &self.tables[id]
    }

    /// What the latest heading of `routine` has declared.
    pub fn signature_of(&self, routine: EntryId) -> Signature {
        self.tables.signature_of(routine)
    }
}

impl Subrange {
    /// Whether a set of these values is a [`Type::SmallSet`].
    pub fn fits_in_cell(self) -> bool {
        self.high < i64::BITS.into()
    }
}
