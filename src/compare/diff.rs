//! Diffs of program output.

use similar::TextDiff;

/// The start of a unified diff. Only the lines around the first difference are compared, as a full diff can be slow.
pub fn format_short_diff(old: &str, new: &str, [old_name, new_name]: [&str; 2]) -> String {
    const MAX_COMPARED_LINES: usize = 400;
    const MAX_SHOWN_LINES: usize = 24;
    const MAX_LINE_LENGTH: usize = 200;
    let common_line_count =
        old.split_inclusive('\n').zip(new.split_inclusive('\n')).take_while(|(old, new)| old == new).count();
    let [old, new] = [old, new].map(|text| {
        text.split_inclusive('\n').take(common_line_count + MAX_COMPARED_LINES).collect::<String>()
    });
    let diff = TextDiff::from_lines(&old, &new)
        .unified_diff()
        .context_radius(2)
        .header(old_name, new_name)
        .to_string();
    let truncate = |line: &str| line.chars().take(MAX_LINE_LENGTH).chain(['\n']).collect::<String>();
    diff.lines().take(MAX_SHOWN_LINES).map(truncate).collect::<String>()
        + if diff.lines().nth(MAX_SHOWN_LINES).is_some() { "...\n" } else { "" }
}

pub fn split_words(output: &[u8]) -> impl Iterator<Item = &[u8]> {
    output.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty())
}
