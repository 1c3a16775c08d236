//! Entries that do not simply join the innermost block, or that have no name.

use super::{Entry, EntryId, Kind, Scopes, Tables, Type};
use crate::scan::Name;
use crate::source::Span;

impl Scopes<'_> {
    /// Enters a name into the innermost routine, though a record may be open. Gives an earlier one there instead.
    pub fn enter_outside_records(&mut self, name: Name, kind: Kind, span: Span) -> Result<EntryId, EntryId> {
        let level = self
            .display
            .iter()
            .rposition(|open| self.tables[open.id].routine != EntryId::UNDECLARED)
            .unwrap_or(0);
        // A field of the same name goes on hiding it.
        let (mut field, mut earlier) = (None, self.visible[name.index()]);
        while usize::from(self[earlier].level) > level {
            (field, earlier) = (Some(earlier), self.hidden[earlier.0 as usize]);
        }
        if earlier != EntryId::UNDECLARED && usize::from(self[earlier].level) == level {
            return Err(earlier);
        }
        let id = self.add_entry(level, name, kind, span);
        self.hidden[id.0 as usize] = earlier;
        match field {
            Some(field) => self.hidden[field.0 as usize] = id,
            None => self.visible[name.index()] = id,
        }
        Ok(id)
    }

    /// Adds a variable to the main block, which reports show by its `label` but no name stands for.
    pub fn allocate_static(&mut self, label: String, ty: Type) -> EntryId {
        let variable = self.allocate_at(usize::from(self.tables[Tables::MAIN_BLOCK].level), ty);
        self[variable].label = label.into();
        variable
    }

    /// Adds a variable to the innermost block, which no report shows.
    pub fn allocate_nameless(&mut self, ty: Type) -> EntryId {
        self.allocate_at(self.level().into(), ty)
    }

    /// Gives a function the type of its result, after its parameters. For a structured one it gets a further parameter.
    pub fn set_result(&mut self, function: EntryId, ty: Type) {
        self[function].ty = ty;
        if ty.is_structured() {
            let result =
                self.add_entry(self.level().into(), Name::BLANK, Kind::Variable, self[function].span);
            self[result].label = self.lexicon.spelling(self[function].name).to_owned().into();
            self.allocate_reference(result, ty);
            self.end_parameters();
        }
    }

    /// It lies above all temporaries so far, since some code uses those while the variable is in use too.
    fn allocate_at(&mut self, level: usize, ty: Type) -> EntryId {
        let (variable, block) =
            (self.add_entry(level, Name::BLANK, Kind::Variable, Span::default()), self.display[level].id);
        let offset = self.tables[block].size;
        let end = offset.saturating_add(self.size_of(ty)).min(super::LARGEST_SIZE);
        (self.tables[block].size, self.display[level].free, self.display[level].floor) = (end, end, end);
        self[variable] = Entry { ty, address: offset as i64, normal: true, ..self[variable].clone() };
        variable
    }
}
