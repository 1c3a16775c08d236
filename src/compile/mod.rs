//! The compiler driver: scanning, token repair, parsing with code generation, suggestions, and warnings.

mod code_format;
mod compilation;
mod extensions;
mod language;
mod listing;
mod recognise;
mod warnings;

use std::sync::Arc;

pub use code_format::{CodeFormat, read_orders, read_pcode};
pub use compilation::Compilation;
pub use language::Language;
pub(crate) use language::has_dialect_extension;
pub use recognise::recognise;

use crate::code::Program;
use crate::diagnostic::{Diagnostic, common};
use crate::kit::{Dialect, DialectRef, Job, Options, Translation};
use crate::parse::Parsed;
use crate::recovery::{Strategy, diagnose, suggestions};
use crate::scan::Lexicon;
use crate::scope::Tables;
use crate::source::{Source, Span};

/// Compiles a program. Errors are reported in the result's diagnostics.
pub fn compile(
    dialect: impl Into<DialectRef>,
    source: impl Into<Arc<Source>>,
    options: Options,
) -> Compilation {
    let (dialect, source) = (dialect.into(), source.into());
    let job = create_job(&*dialect, &source, &options);
    let mut scanned = job.scan();
    let repairs = options.recovery.strategy().repair_tokens(job, &mut scanned);
    let mut parse = job.translate(job.setup(&scanned.tokens, &scanned.lexicon));
    let has_errors = parse.parsed.diagnostics.iter().any(Diagnostic::is_error);
    let mut diagnostics = if has_errors && repairs.is_empty() && !job.settings.policy.is_original {
        diagnose(job, &scanned, &mut parse)
    } else {
        suggestions::improve_diagnostics(job, &scanned, &mut parse)
    };
    let Translation { parsed: Parsed { skipped_tokens, reached, .. }, mut tables, code, mut uses } = parse;
    if !repairs.is_empty() {
        diagnostics.extend(repairs);
        diagnostics.sort_by_key(|diagnostic| diagnostic.mark);
    }
    extensions::add_scanned_uses(job, &scanned, reached, &mut uses, &mut diagnostics);
    extensions::name_flags(job, &mut diagnostics);
    diagnostics.splice(..0, describe_encoding(&source));

    label_entries(&mut tables, &source, &scanned.lexicon);
    let last_consumed = |&current: &u32| scanned.tokens[current.saturating_sub(1) as usize].span.start;
    let mut generated = Program {
        offsets: code.tokens.iter().map(last_consumed).collect(),
        orders: code.orders,
        statements: code.statements,
        operands: code.operands,
        right_sides: code.right_sides,
        cases: code.cases,
        remedies: [extensions::remedies(job), code.trap_help].concat(),
        tables,
        reals: code.reals,
        texts: code.texts,
        conventions: dialect.conventions(options.profile),
        store_cells: options.store(),
        pcode: None,
        source,
    };
    generated.credit_closing_orders();
    let (order_tokens, textbook) = (code.tokens, code.textbook);
    let mut compilation = Compilation {
        language: Language::Dialect(dialect),
        options,
        diagnostics,
        scanned,
        skipped_tokens,
        reached,
        generated,
        order_tokens,
        textbook,
        uses,
    };
    warnings::settle(&mut compilation);
    compilation
}

fn create_job<'a>(dialect: &'a dyn Dialect, source: &'a Source, options: &'a Options) -> Job<'a> {
    let settings = options.recovery.strategy().settings(dialect.policy(options.profile));
    Job { dialect, source, options, settings }
}

fn describe_encoding(source: &Source) -> Option<Diagnostic> {
    let message = source.describe_decoding()?;
    Some(Diagnostic::new(common::GUESSED_ENCODING, Span::default(), message))
}

/// Reports show a name as its declaration spells it, unless only a prefix is significant.
fn label_entries(tables: &mut Tables, source: &Source, lexicon: &Lexicon) {
    for entry in tables.entries.iter_mut().filter(|entry| entry.label.is_empty()) {
        let (declared, significant) = (&source[entry.span], lexicon.spelling(entry.name));
        entry.label =
            if declared.eq_ignore_ascii_case(significant) { declared } else { significant }.to_owned().into();
    }
}
