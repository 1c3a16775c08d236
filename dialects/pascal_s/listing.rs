//! Wirth's listing: the code counter, the line, a row of marks, and at the end a key word for each error.

use std::collections::BTreeMap;
use std::fmt::Write;

use crate::kit::{Listing, Mark};

pub fn write(listing: &Listing<'_>) -> String {
    let mut rows: Vec<String> = Vec::new();
    let mut ends_in_marks = false;
    for line in &listing.lines {
        rows.push(format!("{:5}  {}", line.address, line.text));
        ends_in_marks = !line.marks.is_empty();
        add_marks(&mut rows, &line.marks);
    }
    let mut out = rows.join("\n") + if ends_in_marks || rows.is_empty() { "" } else { "\n" };
    if listing.incomplete {
        out += "\n program incomplete\n";
    }
    let key_words: BTreeMap<_, _> =
        listing.errors().map(|error| (error.problem.code, error.problem)).collect();
    if listing.incomplete || !key_words.is_empty() {
        out += "\n key words\n";
    }
    for (code, problem) in key_words {
        _ = writeln!(out, "{code:10}  {:10}", problem.listed_words());
    }
    out
}

/// Each caret stands under the last character of its symbol. One that finds no room starts a new row.
fn add_marks(rows: &mut Vec<String>, marks: &[Mark<'_>]) {
    const MARGIN: &str = " ****";
    for (index, mark) in marks.iter().enumerate() {
        let caret_at = MARGIN.len() + mark.column + 1;
        if index == 0 || rows.last().is_some_and(|row| row.len() >= caret_at) {
            rows.push(MARGIN.to_owned());
        }
        if let Some(row) = rows.last_mut() {
            _ = write!(row, "{}^{:2}", " ".repeat(caret_at - row.len()), mark.diagnostic.problem.code);
        }
    }
}
