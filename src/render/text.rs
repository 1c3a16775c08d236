//! Plain text for terminals: sanitized, wrapped and aligned by display width.

use textwrap::core::Word;
use textwrap::{Options, WordSeparator, WordSplitter};
use unicode_width::UnicodeWidthStr;

/// Replaces a control character or a bidirectional override with a visible character.
pub fn sanitize_char(character: char) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    match character {
        '\0'..='\x1f' => char::from_u32(CONTROL_PICTURES + character as u32).unwrap_or_default(),
        '\x7f'..='\u{9f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

/// Makes one line of untrusted text safe to print on a terminal. A tab becomes four spaces.
pub fn sanitize_line(line: &str) -> String {
    line.replace('\t', "    ").chars().map(sanitize_char).collect()
}

/// Applies [`sanitize_line`] to each line of `text`.
pub fn sanitize_lines(text: &str) -> String {
    text.replace("\r\n", "\n").split('\n').map(sanitize_line).collect::<Vec<_>>().join("\n")
}

/// Sanitizes `line`, and truncates it with an ellipsis if it is wider than `width`.
pub fn truncate_line(line: &str, width: usize) -> String {
    let prefix = sanitize_line(&line[..line.floor_char_boundary(4 * (width + 1))]);
    if prefix.width() <= width {
        return prefix;
    }
    let head = Word::from(&prefix).break_apart(width.saturating_sub(3)).next();
    format!("{}...", head.map_or("", |head| head.word))
}

pub fn pad_right(text: &str, width: usize) -> String {
    text.to_owned() + &" ".repeat(width.saturating_sub(text.width()))
}

/// Wraps a sanitized `line` to `width`, with a hanging indent.
pub fn wrap_line(line: &str, width: usize) -> Vec<String> {
    let indent = " ".repeat((line.len() - line.trim_start().len() + 2).min(width / 2));
    let options = Options::new(width)
        .subsequent_indent(&indent)
        .word_separator(WordSeparator::Custom(split_words))
        .word_splitter(WordSplitter::NoHyphenation);
    textwrap::wrap(line, options).into_iter().map(String::from).collect()
}

/// Splits `line` at spaces, except for its indentation and the literal `' '`.
fn split_words(line: &str) -> Box<dyn Iterator<Item = Word<'_>> + '_> {
    let text_range = line.len() - line.trim_start().len()..line.trim_end().len();
    let is_boundary = move |&end: &usize| {
        let is_in_literal = line[..end].ends_with("' ") && line[end..].starts_with('\'');
        text_range.start < end && end < text_range.end && !line[end..].starts_with(' ') && !is_in_literal
    };
    let ends = line.match_indices(' ').map(|(offset, _)| offset + 1).filter(is_boundary).chain([line.len()]);
    Box::new(ends.scan(0, |start, end| Some(Word::from(&line[std::mem::replace(start, end)..end]))))
}

/// Formats `rows` as a table. A heading may have two lines, and one that starts with `>` right-aligns its column.
///
/// `comfy-table` gives the same output, but takes over three times as long, and a table can have a row for each token.
pub fn format_table(headings: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    const MAX_CELL_WIDTH: usize = 120;
    let heading_row = |from_last: usize| {
        let line = |heading: &&str| {
            heading.trim_start_matches('>').rsplit('\n').nth(from_last).unwrap_or_default().to_owned()
        };
        headings.iter().map(line).collect::<Vec<_>>()
    };
    let upper_row = headings.iter().any(|heading| heading.contains('\n')).then(|| heading_row(1));
    let truncate =
        |row: Vec<String>| row.iter().map(|cell| truncate_line(cell, MAX_CELL_WIDTH)).collect::<Vec<_>>();
    let rows: Vec<_> = upper_row.into_iter().chain([heading_row(0)]).chain(rows).map(truncate).collect();
    let widths: Vec<_> = (0..headings.len())
        .map(|column| rows.iter().map(|row| row[column].width()).max().unwrap_or(0))
        .collect();
    let mut out = String::new();
    for row in &rows {
        let cells = row.iter().zip(headings).zip(&widths).map(|((cell, heading), &width)| {
            if heading.starts_with('>') {
                " ".repeat(width - cell.width()) + cell
            } else {
                pad_right(cell, width)
            }
        });
        out += cells.collect::<Vec<_>>().join("  ").trim_end();
        out.push('\n');
    }
    out
}

/// Formats `cells` side by side, each wrapped to `width`.
pub fn format_columns(cells: &[String], width: usize) -> String {
    let wrap = |cell: &String| {
        cell.lines().flat_map(|line| wrap_line(&sanitize_line(line), width)).collect::<Vec<_>>()
    };
    let cells: Vec<_> = cells.iter().map(wrap).collect();
    format_row(&cells, &vec![width; cells.len()], " | ").into_iter().map(|line| line + "\n").collect()
}

/// Returns the lines of one table row. Each cell is a list of lines, which are padded to its entry in `widths`.
pub fn format_row(cells: &[Vec<String>], widths: &[usize], separator: &str) -> Vec<String> {
    let format_line = |index: usize| {
        let parts = cells.iter().map(|cell| cell.get(index).map_or("", String::as_str));
        let padded: Vec<_> = parts.zip(widths).map(|(part, &width)| pad_right(part, width)).collect();
        padded.join(separator).trim_end().to_owned()
    };
    (0..cells.iter().map(Vec::len).max().unwrap_or(0)).map(format_line).collect()
}

/// Returns a histogram bar of at most `width` characters, which is empty only if `value` is zero.
pub fn format_bar(value: u64, maximum: u64, width: usize) -> String {
    "#".repeat((value as f64 / maximum.max(1) as f64 * width as f64).ceil() as usize)
}

pub fn format_count(count: impl TryInto<u64>, noun: &str) -> String {
    let count = count.try_into().unwrap_or(0);
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn format_percent(proportion: f64) -> String {
    format!("{:.1}%", 100.0 * proportion)
}

/// Formats `rows` as CSV. A cell that a spreadsheet would evaluate as a formula is prefixed with an apostrophe.
pub fn format_csv(headings: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let escape = |cell: String| {
        let is_formula = cell.trim_start().starts_with(['=', '+', '-', '@']);
        sanitize_lines(&if is_formula { format!("'{cell}") } else { cell })
    };
    let mut writer = csv::Writer::from_writer(Vec::new());
    // Writing to memory cannot fail.
    _ = writer.write_record(headings.iter().map(|&heading| escape(heading.to_owned())));
    for row in rows {
        _ = writer.write_record(row.into_iter().map(escape));
    }
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escape_sequences_are_made_visible() {
        assert_eq!(sanitize_line("\x1b[2J\u{9b}\u{202e}"), "␛[2J\u{fffd}\u{fffd}");
    }

    #[test]
    fn wide_characters_take_two_columns() {
        assert_eq!(format_columns(&["变量".to_owned(), "x".to_owned()], 6), "变量   | x\n");
        assert_eq!(truncate_line("变量变量变量", 8), "变量...");
    }

    #[test]
    fn long_lines_break_at_spaces_or_inside_long_words() {
        assert_eq!(wrap_line("one two three", 8), ["one two", "  three"]);
        assert_eq!(wrap_line("abcdefghijk", 8), ["abcdef", "  ghijk"]);
        assert_eq!(wrap_line("write ' ' x", 8), ["write", "  ' ' x"]);
    }

    #[test]
    fn csv_escapes_formulas() {
        assert_eq!(
            format_csv(&["a", "b"], [vec!["=1+1".to_owned(), "-x,y".to_owned()]]),
            "a,b\n'=1+1,\"'-x,y\"\n"
        );
    }
}
