//! The fixed limits. Each is refused with a message; below them, time and memory grow linearly.

/// The largest source file, in bytes.
pub const SOURCE_BYTES: usize = 16 << 20;

/// How many statements, parentheses, routines or types may enclose another of their kind.
pub const NESTING: usize = 1_000;

/// The cells of store that a program gets unless it asks for another number.
pub const STORE_CELLS: usize = 32_000_000;

/// The store of the classic profile. Where endless recursion halts depends on it.
pub const CLASSIC_STORE_CELLS: usize = 4_000_000;

/// The widest field, and the most decimals, that `write` takes.
pub const FIELD_WIDTH: i64 = 1_000_000;

/// The most output, in bytes, that a run keeps in memory.
pub const KEPT_OUTPUT_BYTES: usize = 16 << 20;

/// How many diagnostics a report shows.
pub const DIAGNOSTICS_SHOWN: usize = 100;

/// The compiler gives up after this many diagnostics.
pub const DIAGNOSTICS_RECORDED: usize = 10_000;

/// How many orders one expression of a program that is translated may have.
pub(crate) const TRANSLATED_EXPRESSION: usize = 100_000;

/// The largest grammar: its bytes, its rules, its different terminals, and all its names, terminals and signs.
pub(crate) const GRAMMAR_BYTES: usize = 1 << 20;
pub(crate) const GRAMMAR_RULES: usize = 1_000;
pub(crate) const GRAMMAR_TERMINALS: usize = 500;
pub(crate) const GRAMMAR_SYMBOLS: usize = 20_000;

/// How many brackets of a grammar may enclose another.
pub(crate) const GRAMMAR_NESTING: usize = 50;

/// How many key words and signs a grammar that is parsed with may have. A token set has a bit for each.
pub(crate) const PARSED_TERMINALS: usize = 120;

/// How many rules of such a grammar may be open at once.
pub(crate) const OPEN_RULES: usize = 10_000;

/// How many entries a class's zip may have.
pub(crate) const EXPORT_ENTRIES: usize = 200_000;

/// How many bytes a class's zip may unpack to.
pub(crate) const EXPORT_BYTES: u64 = 8 << 30;

/// How many files one student may have, those in zips included.
pub(crate) const SUBMISSION_FILES: usize = 5_000;

/// How many bytes those may come to.
pub(crate) const SUBMISSION_BYTES: u64 = 128 << 20;

/// How deep a student's zips may lie in each other.
pub(crate) const ZIP_NESTING: usize = 3;
