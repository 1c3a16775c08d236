//! The run-time check that no field is read after a [conflicting](super::variant_layout) one has been written over it.
//!
//! A record with such fields gets a nameless cell of flags, with a bit for each of them. Writing a field clears its bit
//! and sets those of the fields that it conflicts with, and reading a field traps if its bit is set. Records without
//! conflicts, which are nearly all, pay nothing.

use std::collections::{HashMap, HashSet};

use super::variant_layout::{FieldLayout, Relation};
use crate::dialects::pascal_s::Compiler;
use crate::kit::{BlockId, EntryId, Order, Place, Service, Span, Type, Value};

/// The number of fields of a variant part that are compared with each other. Later ones are not checked.
const MAX_FIELDS: usize = 256;

#[derive(Default)]
pub struct State {
    overlays: HashMap<EntryId, Overlay>,
    /// The `char` fields whose cell can hold a wider value.
    narrow_fields: HashSet<EntryId>,
    /// The records that have fields of either kind.
    checked_records: HashSet<BlockId>,
    /// The fields that the variable being compiled has selected so far.
    selected: SelectedFields,
}

#[derive(Clone, Copy)]
struct Overlay {
    /// The number of cells from the field to the flags.
    flags_distance: usize,
    own_bit: u32,
    conflicting_bits: u32,
}

impl Overlay {
    /// Records a write of the field, with the address of the flags on the stack.
    fn emit_mark(self, c: &mut Compiler<'_>) {
        c.emit(Order::Service(Service::MarkFields {
            written: self.own_bit,
            overwritten: self.conflicting_bits,
        }));
    }
}

/// A selected field that has conflicts.
#[derive(Clone, Copy)]
pub struct SelectedField {
    overlay: Overlay,
    /// The temporary that holds the address of the flags.
    flags: Place,
    span: Span,
    /// Whether the temporary belongs to this variable, and not to a `with` statement around it.
    is_own: bool,
}

/// The fields with conflicts among the selectors of one variable.
#[derive(Default)]
pub struct SelectedFields {
    fields: Vec<SelectedField>,
    is_narrow: bool,
}

/// The fields of a variant part, while it is compiled.
pub struct VariantPart {
    first_cell: usize,
    fields: Vec<FieldLayout>,
    /// The index of the field that the next one follows.
    pub last_field: Option<usize>,
}

impl VariantPart {
    pub fn new(first_cell: usize) -> VariantPart {
        VariantPart { first_cell, fields: Vec::new(), last_field: None }
    }

    pub fn add_field(&mut self, c: &Compiler<'_>, field: EntryId) {
        if self.fields.len() < MAX_FIELDS {
            let previous = self.last_field.map(|index| &self.fields[index]);
            self.fields.push(FieldLayout::new(c, field, self.first_cell, previous));
            self.last_field = Some(self.fields.len() - 1);
        }
    }

    /// Finds the conflicts, and adds the flags to the open record if there are any.
    pub fn finish(self, c: &mut Compiler<'_>) {
        let (mut conflicts, mut bits, mut narrow_fields) = (Vec::new(), HashMap::new(), Vec::new());
        for layout in &self.fields {
            // Two fields of one variant overlap in neither layout, and so are compatible.
            for other in self.fields.iter().filter(|other| other.field != layout.field) {
                match layout.relate(c, other) {
                    Relation::Compatible => {}
                    Relation::Narrower => narrow_fields.push(layout.field),
                    Relation::Conflict => conflicts.push((layout.field, other.field)),
                }
            }
            if conflicts.last().is_some_and(|&(field, _)| field == layout.field) {
                bits.insert(layout.field, 1_u32.unbounded_shl(bits.len() as u32));
            }
        }
        if conflicts.is_empty() && narrow_fields.is_empty() {
            return;
        }
        c.state.extensions.overlays.narrow_fields.extend(narrow_fields);
        c.state.extensions.overlays.checked_records.insert(c.scopes.block());
        let Some(flags) = (!conflicts.is_empty()).then(|| c.scopes.allocate_nameless(Type::Integer)) else {
            return;
        };
        for (field, other) in conflicts {
            let flags_distance = c.place(flags).offset.saturating_sub(c.place(field).offset);
            let overlay = Overlay { flags_distance, own_bit: bits[&field], conflicting_bits: 0 };
            c.state.extensions.overlays.overlays.entry(field).or_insert(overlay).conflicting_bits |=
                bits[&other];
        }
    }
}

/// Whether selecting some field of `record` needs a check.
pub fn is_checked_record(c: &Compiler<'_>, record: BlockId) -> bool {
    c.state.extensions.overlays.checked_records.contains(&record)
}

/// Call this when the address of `field` is on the stack. `span` is the variable up to that field.
pub fn select_field(c: &mut Compiler<'_>, field: EntryId, span: Span) {
    let state = &mut c.state.extensions.overlays;
    state.selected.is_narrow = state.narrow_fields.contains(&field);
    let Some(&overlay) = state.overlays.get(&field) else { return };
    let flags = c.temporary(Type::Integer);
    c.emit(Order::Duplicate);
    c.emit(Order::Offset(overlay.flags_distance));
    c.emit(Order::StoreDirect { level: flags.level, offset: flags.offset });
    c.state.extensions.overlays.selected.fields.push(SelectedField { overlay, flags, span, is_own: true });
}

/// Marks `field`, which lies at `location`, as written by an initial value.
pub fn mark_initialized(c: &mut Compiler<'_>, field: EntryId, location: Place) {
    if let Some(&overlay) = c.state.extensions.overlays.overlays.get(&field) {
        c.load_address(Place { offset: location.offset.saturating_add(overlay.flags_distance), ..location });
        overlay.emit_mark(c);
    }
}

/// Adds a field that the record of a `with` statement has selected to the variable being compiled.
pub fn reselect_field(c: &mut Compiler<'_>, field: SelectedField) {
    c.state.extensions.overlays.selected.fields.push(SelectedField { is_own: false, ..field });
}

/// Runs the `rule` of a variable, and returns the fields that it has selected.
pub fn collect_fields<T>(
    c: &mut Compiler<'_>,
    rule: impl FnOnce(&mut Compiler<'_>) -> T,
) -> (T, SelectedFields) {
    let outer = std::mem::take(&mut c.state.extensions.overlays.selected);
    let result = rule(c);
    (result, std::mem::replace(&mut c.state.extensions.overlays.selected, outer))
}

/// Runs the `rule` that pushes the address of a variable, and then `fetch`, with the checks of a read around that.
pub fn read_variable(
    c: &mut Compiler<'_>,
    rule: impl FnOnce(&mut Compiler<'_>) -> Value,
    fetch: fn(&mut Compiler<'_>, Value) -> Type,
) -> Type {
    let (variable, selected) = collect_fields(c, rule);
    selected.check_readable(c);
    selected.release(c);
    let ty = fetch(c, variable);
    if selected.is_narrow {
        let characters = c.scopes.enter_range(Type::Integer, 0, u8::MAX.into());
        c.emit_for_operand(variable.span, Order::CheckRange(characters));
    }
    ty
}

/// Runs the `rule` of a variable that a routine may write. If `is_read_first` holds, it must be readable too.
pub fn pass_variable<T>(
    c: &mut Compiler<'_>,
    is_read_first: impl FnOnce(&Compiler<'_>) -> bool,
    rule: impl FnOnce(&mut Compiler<'_>) -> T,
) -> T {
    let (variable, selected) = collect_fields(c, rule);
    if !selected.fields.is_empty() && is_read_first(c) {
        selected.check_readable(c);
    }
    selected.mark_written(c);
    variable
}

/// Whether the code of `routine` loads its scalar `var` parameter number `index` before it can have stored into it.
pub fn reads_parameter_first(c: &Compiler<'_>, routine: EntryId, index: usize) -> bool {
    let code = c.get_routine_code(routine);
    let Some(parameter) = (!code.is_empty()).then(|| c.scopes.parameters(routine).nth(index)).flatten()
    else {
        return false;
    };
    let Place { level, offset, .. } = c.place(parameter);
    let first_address = code.iter().position(|&order| order == Order::LoadValue { level, offset });
    let can_store = |&order: &Order| matches!(order, Order::Store | Order::Read(_) | Order::Call(_));
    let first_store = first_address.and_then(|start| Some(start + code[start..].iter().position(can_store)?));
    code[..first_store.unwrap_or(code.len())].contains(&Order::LoadIndirect { level, offset })
}

impl SelectedFields {
    pub fn get_innermost(&self) -> Option<SelectedField> {
        self.fields.last().copied()
    }

    pub fn check_readable(&self, c: &mut Compiler<'_>) {
        for field in &self.fields {
            c.load(field.flags);
            c.emit_for_operand(field.span, Order::Service(Service::CheckField(field.overlay.own_bit)));
        }
    }

    pub fn mark_written(self, c: &mut Compiler<'_>) {
        for &SelectedField { overlay, flags, .. } in &self.fields {
            c.load(flags);
            overlay.emit_mark(c);
        }
        self.release(c);
    }

    fn release(&self, c: &mut Compiler<'_>) {
        if let Some(first) = self.fields.iter().find(|field| field.is_own) {
            c.scopes.release(first.flags.offset);
        }
    }
}
