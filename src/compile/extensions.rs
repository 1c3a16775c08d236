//! Which extensions a program uses, and what its errors say about those that are off.

use crate::diagnostic::{Diagnostic, common};
use crate::kit::{Extension, Job, Use};
use crate::parse::Reaction;
use crate::scan::{ReaderMatch, Scanned};

/// Adds the uses that only the scanner has seen, up to the token that the parser has `reached`, and their errors.
pub fn add_scanned_uses(
    job: Job<'_>,
    scanned: &Scanned,
    reached: usize,
    uses: &mut Vec<Use>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    for reader_match @ &ReaderMatch { span, is_withdrawn, .. } in &scanned.reader_matches {
        let extension = job.extension_of(reader_match);
        let token = scanned.tokens.partition_point(|token| token.span.start < span.start);
        if token > reached || uses.iter().any(|earlier| earlier.extension == extension) {
            continue;
        }
        // What was doubtful as a comment has been read as code. It has its own error, which only lacks the flag.
        if is_withdrawn {
            let own =
                diagnostics.iter_mut().find(|found| found.token == token || found.span.start == span.start);
            own.into_iter().for_each(|own| own.extension = Some(extension.name));
            continue;
        }
        uses.push(Use { extension, token });
        if !job.options.has(extension) {
            let place = diagnostics.partition_point(|earlier| earlier.token < token);
            diagnostics.insert(place, Diagnostic { token, ..extension.refusal(span) });
        }
    }
    if job.settings.reaction == Reaction::Stop {
        let first_error = diagnostics.iter().position(Diagnostic::is_error);
        diagnostics.truncate(first_error.map_or(usize::MAX, |first| first + 1));
    }
}

/// Says in the help of each error that an extension would avoid what that one allows, and with which flag.
pub fn name_flags(job: Job<'_>, diagnostics: &mut [Diagnostic]) {
    for diagnostic in diagnostics.iter_mut().filter(|diagnostic| diagnostic.extension.is_some()) {
        let extension = job.extensions().iter().find(|found| Some(found.name) == diagnostic.extension);
        let Some(extension) = extension else { continue };
        let allowance = allowance(extension);
        diagnostic.help = Some(match diagnostic.help.take() {
            _ if diagnostic.problem == common::EXTENSION_OFF => format!("it allows {}", extension.summary),
            Some(cure) => format!("{cure}; or {allowance}"),
            None => allowance,
        });
    }
}

/// For each kind of halt that an extension would avert if it were on, the help that says so.
pub fn remedies(job: Job<'_>) -> Vec<(&'static str, String)> {
    let off = job.extensions().iter().filter(|extension| !job.options.has(extension));
    off.filter_map(|extension| Some((extension.averts?, allowance(extension)))).collect()
}

fn allowance(extension: &Extension) -> String {
    format!("`--with {}` allows {}", extension.name, extension.summary)
}
