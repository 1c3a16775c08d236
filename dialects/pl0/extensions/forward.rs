//! `routine = heading "forward" ";" .` The same heading comes again later in the block, with the body.
//!
//! The first heading declares the routine, so that calls can be compiled. They refer to its symbol table entry and not
//! to its address, so nothing is patched when the body is compiled. The second heading declares nothing, and must
//! match.

use super::*;

pub const FORWARD_DECLARATIONS: &Extension =
    &Extension::feature("forward", "`forward`, for routines that call each other").words(&["forward"]);

/// The heading of a `forward` declaration, which the second heading must match.
pub struct Heading {
    signature: Signature,
    names: Vec<String>,
    second_name: Span,
}

/// If the current name was declared `forward` as a routine of this `kind`, saves that heading and returns its entry.
pub fn resume_declaration(c: &mut Compiler<'_>, kind: Kind) -> Option<EntryId> {
    let routine = c.take_announced(kind)?;
    let (signature, names) = (c.scopes.signature_of(routine), get_parameter_names(c, routine));
    c.state.extensions.forward_heading = Some(Heading { signature, names, second_name: c.parser.span() });
    Some(routine)
}

/// `[ "forward" ]`, in place of a block. Also checks the heading just parsed against the saved one.
pub fn forward_directive(c: &mut Compiler<'_>) -> bool {
    let routine = c.scopes.routine();
    let is_forward = c.parser.at(FORWARD) && !c.parser.next_is(Sym::Becomes);
    match c.state.extensions.forward_heading.take() {
        Some(earlier) if is_forward => c.report_duplicate(routine, earlier.second_name, DUPLICATE),
        Some(earlier)
            if earlier.signature != c.scopes.signature_of(routine)
                || earlier.names != get_parameter_names(c, routine) =>
        {
            let remark = c.parser.error(HEADINGS_DIFFER).at(earlier.second_name);
            remark.related(c.scopes[routine].span, "declared `forward` here");
        }
        _ => {}
    }
    if is_forward {
        c.uses(FORWARD_DECLARATIONS);
        c.parser.bump();
        c.announce(routine);
    }
    is_forward
}

fn get_parameter_names(c: &Compiler<'_>, routine: EntryId) -> Vec<String> {
    let name = |parameter: EntryId| c.parser.written(c.scopes[parameter].span).to_ascii_lowercase();
    c.scopes.parameters(routine).map(name).collect()
}
