//! Recovers routines, constants and variables from the symbol tables.

use super::{Decompiled, Decompiler};
use crate::code;
use crate::kit::ast::{Expression, Role, Routine, RoutineId, Variable};
use crate::scope::{BlockId, Entry, Kind, Scalar, Tables, Type};
use crate::vm::mark;

impl Decompiler<'_> {
    /// `routines` is in code order: nested routines first, and the main block last.
    pub(super) fn declare_all(&mut self, routines: &[code::Routine]) {
        let tables = &self.code.tables;
        let (name, origin) = self.program_name();
        self.program.routines.push(Routine { name, origin, ..Routine::default() });
        self.routines.insert(self.code.main(), RoutineId::MAIN);
        let inner = routines.iter().filter(|routine| routine.block != Tables::MAIN_BLOCK);
        for routine in inner.clone() {
            let (name, origin) =
                (tables[routine.entry].label.to_string(), self.origin_of(tables[routine.entry].span));
            self.routines.insert(routine.entry, RoutineId(self.program.routines.len()));
            self.program.routines.push(Routine { name, origin, ..Routine::default() });
        }
        for routine in inner {
            let [id, parent] = [routine.block, tables[routine.block].parent]
                .map(|block| self.routines[&tables[block].routine]);
            self.program[id].parent = Some(parent);
            self.program[parent].routines.push(id);
        }
        // Outer blocks go first, since array bounds may refer to their constants.
        for routine in routines.iter().rev() {
            self.declare_members(routine);
        }
    }

    fn declare_members(&mut self, &code::Routine { entry, block, .. }: &code::Routine) {
        let tables = &self.code.tables;
        self.cursor.routine = self.routines[&entry];
        if tables[entry].kind == Kind::Function {
            self.declare(block, &tables[entry], Role::Result);
        }
        let mut members: Vec<_> = tables.members(block).filter(|member| !member.label.is_empty()).collect();
        members.reverse();
        for member in members {
            let role = match member.kind {
                Kind::Constant => Role::Constant(member.address),
                Kind::Variable if !member.normal => Role::Reference,
                Kind::Variable if member.offset() < tables[block].parameter_size => Role::Parameter,
                Kind::Variable => Role::Local,
                _ => continue,
            };
            self.declare(block, member, role);
        }
    }

    fn declare(&mut self, block: BlockId, entry: &Entry, role: Role) {
        // `i64::MIN` has no literal. Like a real, string or set constant, it matters only where it is used.
        if role == Role::Constant(i64::MIN) {
            return;
        }
        let declared = self.build_variable(entry, role).map(|variable| self.program.declare(variable));
        if let Role::Constant(_) = role {
            return self.constants.extend(declared.map(|id| ((self.cursor.routine, entry.name), id)));
        }
        if let Err(feature) = declared {
            self.findings.reject(feature, self.code.source.line_of(entry.span.start));
        }
        let offset = if role == Role::Result { mark::RESULT } else { entry.offset() };
        self.cells.insert((block, offset), declared);
    }

    fn build_variable(&self, entry: &Entry, role: Role) -> Decompiled<Variable> {
        let (tables, mut element, mut dimensions) = (&self.code.tables, entry.ty, Vec::new());
        while let Type::Array(array) = element {
            let (array, index) = (tables[array], scalar_of(tables[array].index)?);
            let bound = |value: i64| self.name_bound(Expression::literal(index, value), entry.span);
            dimensions.push([array.low, array.high].map(bound));
            element = array.element;
        }
        let ty = scalar_of(element)?;
        if !dimensions.is_empty() && role != Role::Local {
            return Err("arrays as parameters or results");
        }
        let range = match element {
            Type::Subrange(_, range) => Some([tables[range].low, tables[range].high]),
            _ => None,
        };
        let (name, origin) =
            (entry.label.to_string(), (!entry.span.is_empty()).then(|| self.origin_of(entry.span)));
        Ok(Variable { name, ty, role, dimensions, range, origin, owner: self.cursor.routine })
    }
}

/// Enumerations become integers, and their enumerators become constants.
fn scalar_of(ty: Type) -> Decompiled<Scalar> {
    ty.scalar().filter(|_| ty.is_ordinal()).ok_or(match ty {
        Type::Real => "reals",
        Type::Record(_) => "records",
        Type::Set(_) | Type::SmallSet(_) => "sets",
        Type::Pointer(_) => "pointers",
        Type::Routine(_) => "routines as parameters",
        _ => "strings as values",
    })
}
