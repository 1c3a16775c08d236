//! The values in the store, as a program would write them.

use super::library::heap::{self, Target};
use super::library::{sets, strings};
use super::machine::Machine;
use crate::scope::{ArrayId, BlockId, Entry, PointerId, Type};

/// Of a larger value only so many elements, fields and variables on the heap are shown.
const PARTS_SHOWN: usize = 12;

impl Machine<'_> {
    /// The value at `address`. A pointer goes by the number of the `new` that made it, as in `@2 -> (next: @2)`.
    pub(crate) fn show(&self, ty: Type, address: usize) -> String {
        Preview { machine: self, room: PARTS_SHOWN, followed: Vec::new() }.value(ty, address)
    }

    /// The set at `address`, whose members are of the type `host`.
    pub(crate) fn show_set(&self, host: Type, address: usize) -> String {
        self.members(host, &std::array::from_fn(|index| self.cell(address.saturating_add(index))))
    }

    /// Whether a field of the record at `address` is in no variant but those that their tags have chosen.
    pub(crate) fn is_valid(&self, field: &Entry, address: usize) -> bool {
        let tables = &self.program.tables;
        let variant_of = |field: &Entry| tables.variants.get(field.variant? as usize);
        std::iter::successors(variant_of(field), |variant| variant_of(&tables[variant.tag])).all(|variant| {
            let tag = self.cell(address.saturating_add(tables[variant.tag].offset()));
            variant.labels.iter().any(|labels| labels.contains(&tag))
        })
    }

    /// The name, the type and the address of the variable on the heap that has the cell at `address`.
    pub(crate) fn heap_variable(&self, address: usize) -> Option<(String, Type, usize)> {
        let (start, ty) = self.library.heap.variable_at(&self.program.tables, address)?;
        let key = self.cell(start - 1);
        let name = if key > 0 { format!("@{}^", heap::serial(key)) } else { "disposed^".to_owned() };
        Some((name, self.program.tables[ty].target, start))
    }

    /// The address and the type of each variable on the heap.
    pub(crate) fn heap_variables(&self) -> impl Iterator<Item = (usize, Type)> {
        let tables = &self.program.tables;
        self.library.heap.live(&self.store, tables).map(|(address, ty)| (address, tables[ty].target))
    }

    /// The pointer at `address` without what it leads to, and the address of that, if it leads to a variable.
    pub(crate) fn pointer_at(&self, ty: PointerId, address: usize) -> (String, Option<usize>) {
        let (pointer, tables) = (self.cell(address), &self.program.tables);
        let name = format!("@{}", heap::serial(pointer));
        match self.library.heap.target(&self.store, tables, tables[ty].first_alike, pointer) {
            Target::Nil => ("nil".to_owned(), None),
            Target::Invalid => ("?".to_owned(), None),
            Target::Disposed => (name + " (disposed)", None),
            Target::Live(target) => (name, Some(target)),
        }
    }

    fn members(&self, host: Type, set: &sets::Set) -> String {
        let show = |value: i64| self.program.tables.show(host, value);
        let members: Vec<_> = sets::members(set).collect();
        let runs = members.chunk_by(|first, second| first + 1 == *second).map(|run| match *run {
            [first, _, .., last] => format!("{}..{}", show(first), show(last)),
            _ => run.iter().map(|&value| show(value)).collect::<Vec<_>>().join(", "),
        });
        format!("[{}]", runs.collect::<Vec<_>>().join(", "))
    }

    /// The byte at `byte_address`, or zero outside the store.
    pub(super) fn get_byte(&self, byte_address: usize) -> u8 {
        bytemuck::cast_slice(&self.store).get(byte_address).copied().unwrap_or(0)
    }

    pub(super) fn string_at(&self, address: usize, capacity: u8) -> &[u8] {
        let content = strings::Variable::at(address as i64, capacity).content(&self.store);
        content.and_then(|string| strings::characters(&self.store, string)).unwrap_or_default()
    }
}

struct Preview<'a, 'm> {
    machine: &'a Machine<'m>,
    /// Each part, at any depth, uses up some.
    room: usize,
    /// A variable on the heap is shown only once, which also ends a cycle.
    followed: Vec<usize>,
}

impl Preview<'_, '_> {
    fn value(&mut self, ty: Type, address: usize) -> String {
        let (machine, tables) = (self.machine, &self.machine.program.tables);
        let cell = machine.cell(address);
        match ty {
            Type::Array(array) => self.array(array, address),
            Type::Record(fields) => self.record(fields, address),
            Type::Pointer(ty) => self.pointer(ty, address),
            Type::Nil => "nil".to_owned(),
            Type::Letter => tables.show(Type::Char, machine.get_byte(address).into()),
            Type::String(capacity) => tables.show_string(machine.string_at(address, capacity)),
            Type::Text => tables.show_string(strings::characters(&machine.store, cell).unwrap_or_default()),
            Type::SmallSet(range) => machine.members(tables[range].host, &[cell, 0, 0, 0]),
            Type::Set(range) => machine.show_set(tables[range].host, address),
            Type::Routine(_) => tables
                .entries
                .get(cell as u32 as usize)
                .map_or("?".to_owned(), |routine| routine.label.to_string()),
            _ if ty.scalar().is_some() => tables.show(ty, cell),
            _ => "?".to_owned(),
        }
    }

    fn array(&mut self, id: ArrayId, address: usize) -> String {
        let array = self.machine.program.tables[id];
        let offsets =
            (array.low..=array.high).zip(0..=self.room).map(|(_, n)| n.saturating_mul(array.element_size));
        format!(
            "[{}]",
            self.parts(offsets.map(|offset| (String::new(), array.element, address.saturating_add(offset))))
        )
    }

    fn record(&mut self, block: BlockId, address: usize) -> String {
        let machine = self.machine;
        let fields = machine
            .program
            .tables
            .variables(block)
            .into_iter()
            .filter(|field| !field.label.is_empty() && machine.is_valid(field, address));
        format!(
            "({})",
            self.parts(fields.map(|field| (
                format!("{}: ", field.label),
                field.ty,
                address.saturating_add(field.offset())
            )))
        )
    }

    fn pointer(&mut self, ty: PointerId, address: usize) -> String {
        match self.machine.pointer_at(ty, address) {
            (name, Some(target)) if self.room > 0 && !self.followed.contains(&target) => {
                self.followed.push(target);
                self.parts([(name + " -> ", self.machine.program.tables[ty].target, target)].into_iter())
            }
            (name, _) => name,
        }
    }

    /// Each part has a label, a type and an address.
    fn parts(&mut self, parts: impl Iterator<Item = (String, Type, usize)>) -> String {
        let mut shown = Vec::new();
        for (label, ty, address) in parts {
            if self.room == 0 {
                shown.push("...".to_owned());
                break;
            }
            self.room -= 1;
            shown.push(label + &self.value(ty, address));
        }
        shown.join(", ")
    }
}
