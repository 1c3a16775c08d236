//! Variant records.
//!
//! ```ebnf
//! field-list   = [ fields ] { ";" [ fields ] } [ variant-part ] .
//! variant-part = "case" [ name ":" ] type "of" variant { ";" [ variant ] } .
//! variant      = label { "," label } ":" "(" field-list ")" .
//! ```
//!
//! All variants start at the same offset, and the record is as large as the largest. No order checks the tag. So a
//! program can read one variant through another, but a pointer that it makes so is caught when it is followed.
//! [`variant_overlays`](super::variant_overlays) catches the reads that would need Free Pascal's byte layout.

use super::case_ranges;
use super::index_types::ordinal_type;
use super::variant_overlays::VariantPart;
use crate::dialects::pascal_s::constants::{constant, constant_first};
use crate::dialects::pascal_s::problems::*;
use crate::dialects::pascal_s::{Compiler, declarations};
use crate::kit::{EntryId, Extension, Rule, Sym, TokenSet, Value};

pub const VARIANT_RECORDS: &Extension = &Extension::feature("variant-records", "`case` in a record");

pub fn at_part(c: &Compiler<'_>) -> bool {
    c.is_modern() && c.parser.at(Sym::Case)
}

pub fn variant_part(c: &mut Compiler<'_>, fsys: TokenSet) {
    let mut outermost = None;
    variants(c, fsys, &mut outermost);
    outermost.into_iter().for_each(|part| part.finish(c));
}

/// A variant part at any depth. The `outermost` one of the record collects the fields of all.
fn variants(c: &mut Compiler<'_>, fsys: TokenSet, outermost: &mut Option<VariantPart>) {
    c.rule(Rule::operand("variant-part"), fsys, |c| {
        c.uses(VARIANT_RECORDS);
        c.parser.bump();
        let tag = (c.parser.written_ahead(1) == ":").then(|| declarations::names(c).next()).flatten();
        c.parser.eat(Sym::Colon);
        let selector = ordinal_type(c, fsys | Sym::Of);
        tag.into_iter().for_each(|tag| c.scopes.allocate(tag, selector.ty));
        tag.into_iter().zip(outermost.as_mut()).for_each(|(tag, part)| part.add_field(c, tag));
        c.parser.expect(Sym::Of, OF_EXPECTED);
        let (start, selector) = (c.scopes.reserve(0), Value { ty: c.scopes.host(selector.ty), ..selector });
        let field_before = outermost.get_or_insert_with(|| VariantPart::new(start)).last_field;
        while c.parser.at(constant_first(c)) {
            c.scopes.release(start);
            outermost.iter_mut().for_each(|part| part.last_field = field_before);
            variant(c, fsys | Sym::Semicolon, tag, selector, outermost);
            if c.parser.at(constant_first(c) | Sym::Semicolon) {
                c.parser.expect(Sym::Semicolon, SEMICOLON_EXPECTED);
            }
            // Without its `end`, the record runs into the next declaration.
            if c.parser.at(Sym::Ident)
                && c.scopes.find(c.parser.name()).is_none()
                && c.parser.next_is(Sym::Equal)
            {
                break;
            }
        }
    });
}

fn variant(
    c: &mut Compiler<'_>,
    fsys: TokenSet,
    tag: Option<EntryId>,
    selector: Value,
    outermost: &mut Option<VariantPart>,
) {
    c.rule(Rule::new("variant"), fsys, |c| {
        let mut labels = Vec::new();
        c.separated_by_commas(|c| {
            let label = constant(c, fsys | Sym::Comma | Sym::Colon | Sym::LeftParen);
            labels.push(label.value..=case_ranges::last_value(c, fsys, label).0);
            if label.ty != selector.ty {
                c.mismatch(label.into(), selector, LABEL_TYPE);
            }
        });
        c.parser.expect(Sym::Colon, COLON_EXPECTED);
        let (opener, before) = (c.parser.span(), c.scopes.latest());
        c.parser.expect(Sym::LeftParen, LEFT_PAREN_EXPECTED);
        field_list(c, fsys | Sym::RightParen, outermost);
        c.parser.expect_closer(Sym::RightParen, opener, RIGHT_PAREN_EXPECTED);
        // Dumps show only the variant that the tag has chosen.
        if let Some(tag) = tag {
            c.scopes.enter_variant(tag, labels, c.scopes.entered_after(before));
        }
    });
}

fn field_list(c: &mut Compiler<'_>, fsys: TokenSet, outermost: &mut Option<VariantPart>) {
    loop {
        if at_part(c) {
            return variants(c, fsys, outermost);
        }
        if c.parser.at(Sym::Ident) {
            for field in c.rule(Rule::new("fields"), fsys, |c| declarations::typed_names(c, fsys)) {
                outermost.iter_mut().for_each(|part| part.add_field(c, field));
            }
        }
        if !c.parser.eat(Sym::Semicolon) {
            return;
        }
    }
}
