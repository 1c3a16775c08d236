//! `with`, which makes a record's fields visible by their names alone.

use super::variant_overlays::{self, SelectedField};
use super::{const_parameters, goto, pointers};
use crate::dialects::pascal_s::Compiler;
use crate::dialects::pascal_s::problems::*;
use crate::dialects::pascal_s::statement::statement;
use crate::dialects::pascal_s::variables::{Variable, address, at_selector, variable_name};
use crate::kit::{
    EntryId, Extension, Order, Place, PointerId, Rule, Service, Span, Sym, TokenSet, Type, Value, common,
};
use crate::limits::NESTING;

pub const WITH: &Extension = &Extension::feature("with", "`with`, which opens a record").words(&["with"]);

/// The way from a temporary to a record that `with` has opened, or to one of its fields.
#[derive(Clone, Copy, Default)]
pub struct Path {
    /// If the temporary holds a pointer, its type. Following it at each use shows a `dispose` in between.
    pointer: Option<PointerId>,
    offset: usize,
    /// The overlaid field of a variant that contains the record, if any.
    enclosing_field: Option<SelectedField>,
    /// The field that the path leads to, if its record has overlaid variants.
    checked_field: Option<EntryId>,
}

impl Path {
    /// Goes on from the temporary's content, which is on the stack. `name` is the field's name in the source.
    pub fn follow(self, c: &mut Compiler<'_>, name: Span) {
        if let Some(pointer) = self.pointer {
            c.emit(Order::Service(Service::Follow(pointer)));
        }
        if self.offset > 0 {
            c.emit(Order::Offset(self.offset));
        }
        self.enclosing_field.into_iter().for_each(|field| variant_overlays::reselect_field(c, field));
        self.checked_field.into_iter().for_each(|field| variant_overlays::select_field(c, field, name));
    }
}

/// `with-statement = "with" variable { "," variable } "do" statement .`
pub fn with_statement(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::new("with-statement"), fsys, |c| {
        c.uses(WITH);
        c.parser.bump();
        let (outer_records, first_temporary) = (c.state.extensions.withs.len(), c.scopes.reserve(0));
        c.separated_by_commas(|c| open_record(c, fsys | Sym::Comma | Sym::Do));
        c.parser.expect(Sym::Do, DO_EXPECTED);
        goto::sheltered(c, |c| statement(c, fsys));
        c.state.extensions.withs.truncate(outer_records);
        c.scopes.release(first_temporary);
    });
}

/// A record that takes code to find is found once, and its address kept in a temporary.
fn open_record(c: &mut Compiler<'_>, fsys: TokenSet) {
    if !c.parser.at(Sym::Ident) {
        return c.parser.skip(fsys, NAME_EXPECTED);
    }
    let Some(mut record) = variable_name(c) else { return c.parser.abandon(fsys) };
    let mut whole = Value { ty: record.ty, span: record.span };
    let is_checked =
        matches!(record.ty, Type::Record(fields) if variant_overlays::is_checked_record(c, fields));
    if record.path.is_some() || at_selector(c) || is_checked {
        let selected;
        (whole, selected) = variant_overlays::collect_fields(c, |c| address(c, fsys, record));
        (record.path, record.place) =
            (path_from_pointer(c), Place { indirect: true, ..c.temporary(whole.ty) });
        if let Some(field) = selected.get_innermost() {
            record.path.get_or_insert_default().enclosing_field = Some(field);
        }
        c.emit(Order::StoreDirect { level: record.place.level, offset: record.place.offset });
    }
    if let Type::Pointer(pointer) = whole.ty {
        pointers::suggest_selector(c.wrong_type(whole, NOT_A_RECORD), whole);
        whole.ty = Some(c.scopes.target(pointer)).filter(|ty| ty.is_structured()).unwrap_or_default();
    }
    record.read_only = const_parameters::is_unchangeable(c, record, whole);
    match whole.ty {
        Type::Record(_) if c.state.extensions.withs.len() >= NESTING => {
            _ = c.parser.error(common::NESTED_TOO_DEEPLY)
        }
        Type::Record(fields) => c.state.extensions.withs.push((fields, record)),
        _ => _ = c.wrong_type(whole, NOT_A_RECORD),
    }
}

/// If the address on the stack has just been made from a pointer, leaves that pointer there instead.
fn path_from_pointer(c: &mut Compiler<'_>) -> Option<Path> {
    let (count, pointer, offset) = match *c.orders() {
        [.., Order::Service(Service::Follow(pointer))] => (1, pointer, 0),
        [.., Order::Service(Service::Follow(pointer)), Order::Offset(offset)] => (2, pointer, offset),
        _ => return None,
    };
    c.take_back(count);
    Some(Path { pointer: Some(pointer), offset, ..Path::default() })
}

/// The field of an open record that the current name stands for.
pub fn open_field(c: &Compiler<'_>) -> Option<Variable> {
    c.state.extensions.withs.iter().rev().find_map(|&(fields, record)| {
        let entry = c.scopes.find_field(fields, c.parser.name())?;
        let Place { offset, ty, .. } = c.place(entry);
        let mut field = Variable { place: Place { ty, ..record.place }, ty, span: c.parser.span(), ..record };
        if variant_overlays::is_checked_record(c, fields) {
            field.path.get_or_insert_default().checked_field = Some(entry);
        }
        let start = match &mut field.path {
            _ if !record.place.indirect => &mut field.place.offset,
            None if offset == 0 => return Some(field),
            path => &mut path.get_or_insert_default().offset,
        };
        *start = start.saturating_add(offset);
        Some(field)
    })
}
