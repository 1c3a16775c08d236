//! Von Thun's listing: numbered lines, and for each mark a caret and a message.

use std::fmt::Write;

use crate::kit::{Listing, Severity, common};

pub fn write(listing: &Listing<'_>) -> String {
    let mut out = String::new();
    for (index, line) in listing.lines.iter().enumerate() {
        let mut marks: Vec<_> =
            line.marks.iter().map(|mark| (mark.column, mark.diagnostic.problem)).collect();
        if listing.incomplete && index + 1 == listing.lines.len() {
            marks.push((line.text.len() + 1, common::UNEXPECTED_END));
        }
        // Each mark has the line to itself.
        let listed = format!("{:4}    {}\n", line.number, line.text);
        out += if marks.is_empty() { &listed } else { "" };
        for (column, problem) in marks {
            let (letter, words) = match problem.severity {
                _ if problem == common::UNEXPECTED_END => ('F', "unexpected end of file"),
                Severity::Note => ('I', "skipped symbols to here"),
                _ => (if problem.is_fatal() { 'F' } else { 'E' }, problem.listed_words()),
            };
            _ = writeln!(
                out,
                "{listed}****    {}^\n%MINPAS-{letter} {words}",
                " ".repeat(column.saturating_sub(1))
            );
        }
    }
    if listing.incomplete && listing.lines.is_empty() {
        out += "****    ^\n%MINPAS-F unexpected end of file\n";
    }
    match listing.errors().count() + usize::from(listing.incomplete) {
        0 => out,
        errors => out + &format!("{errors} error(s)\n"),
    }
}
