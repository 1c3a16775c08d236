//! What a listing holds. Each dialect lays it out as its original did.

use std::fmt::Write;

use crate::diagnostic::{Diagnostic, Severity};

/// The lines that the compiler read, with the marks under them.
#[derive(Debug)]
#[non_exhaustive]
pub struct Listing<'a> {
    /// The lines, up to the one at which the compiler stopped.
    pub lines: Vec<ListedLine<'a>>,
    /// Whether the file ended before the program did.
    pub incomplete: bool,
}

/// One line of a [`Listing`].
#[derive(Debug)]
#[non_exhaustive]
pub struct ListedLine<'a> {
    /// Its number, from 1.
    pub number: usize,
    /// The length of the code when the compiler reached it.
    pub address: usize,
    /// Its text, with a blank for each tab.
    pub text: String,
    /// What was found while the scanner was on it.
    pub marks: Vec<Mark<'a>>,
}

/// One error or note in a [`Listing`].
#[derive(Debug)]
#[non_exhaustive]
pub struct Mark<'a> {
    /// The bytes of the line up to the end of the symbol at which it was found.
    pub column: usize,
    /// What was found.
    pub diagnostic: &'a Diagnostic,
}

impl Listing<'_> {
    /// The errors among the marks.
    pub fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        let diagnostics = self.lines.iter().flat_map(|line| &line.marks).map(|mark| mark.diagnostic);
        diagnostics.filter(|diagnostic| diagnostic.problem.severity == Severity::Error)
    }

    /// A layout for dialects that have no original.
    pub(crate) fn plain(&self) -> String {
        let mut out = String::new();
        for line in &self.lines {
            _ = writeln!(out, "{:5}  {}", line.number, line.text);
            for Mark { column, diagnostic } in &line.marks {
                _ = writeln!(out, " **** {}^ {}", " ".repeat(*column), diagnostic.message);
            }
        }
        out + if self.incomplete { " the program is incomplete\n" } else { "" }
    }
}
