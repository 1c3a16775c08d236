//! Merges the source's comments and empty lines into a translation, then indents and wraps its lines.

use std::collections::BTreeMap;

use super::Findings;
use crate::compile::Compilation;
use crate::kit::ast::Line;
use crate::scan::{ScannerSpec, Sym};
use crate::source::Span;

const INDENTATION: &str = "  ";

/// A comment without its delimiters, or an empty line.
enum Trivia<'a> {
    Comment { opener: &'a str, text: &'a str },
    EmptyLine,
}

/// Returns the final, indented lines.
pub fn merge_comments(
    lines: Vec<Line>,
    original: &Compilation,
    spec: &ScannerSpec,
    findings: &mut Findings,
) -> Vec<Line> {
    let mut anchors = BTreeMap::new();
    for (index, line) in lines.iter().enumerate() {
        line.anchors.iter().for_each(|&offset| _ = anchors.entry(offset).or_insert(index));
    }
    // The extra element of `leading` collects the trivia after the last line.
    let (mut leading, mut trailing) = (vec![Vec::new(); lines.len() + 1], vec![Vec::new(); lines.len()]);
    let (tokens, mut gap_start) = (&original.scanned.tokens[..=original.reached], 0);
    let tokens = &tokens[..tokens.len() - usize::from(tokens[tokens.len() - 1].sym == Sym::EndOfFile)];
    let text_end = original.source().text().len() as u32;
    for index in 0..=tokens.len() {
        let gap =
            Span { start: gap_start, end: tokens.get(index).map_or(text_end, |token| token.span.start) };
        gap_start = tokens.get(index).map_or(text_end, |token| token.span.end);
        let next = anchors.range(gap.end..).next();
        // `else` has no anchor, so a comment after it belongs to the next statement.
        let previous = anchors.range(..gap.start).next_back().filter(|_| tokens[index - 1].sym != Sym::Else);
        let text = strip_directives(original, gap);
        for (trivia, is_on_own_line) in split_trivia(&text, original.spec()) {
            let text = match trivia {
                Trivia::EmptyLine if next.is_some_and(|(&offset, _)| offset != gap.end) => continue,
                Trivia::EmptyLine => String::new(),
                Trivia::Comment { .. } if spec.all_comments().next().is_none() => {
                    findings.add_note("comments are left out, as the target has none");
                    continue;
                }
                Trivia::Comment { opener, text } => format_comment(opener, text, spec),
            };
            match previous {
                Some((_, &line)) if !is_on_own_line => trailing[line].push(text),
                _ => leading[next.map_or(lines.len(), |(_, &line)| line)].push(text),
            }
        }
    }
    assemble(lines, leading, trailing)
}

/// The text of `gap` without the directives and the code that they exclude. The translation already reflects them.
fn strip_directives(original: &Compilation, gap: Span) -> String {
    let directives = &original.scanned.lexicon.directives;
    let first = directives.partition_point(|(span, _)| span.start < gap.start);
    let (mut text, mut start) = (String::new(), gap.start);
    for (span, _) in directives[first..].iter().take_while(|(span, _)| span.end <= gap.end) {
        text += &original.source()[Span { start, end: span.start }];
        start = span.end;
    }
    text + &original.source()[Span { start, ..gap }]
}

fn assemble(lines: Vec<Line>, mut leading: Vec<Vec<String>>, trailing: Vec<Vec<String>>) -> Vec<Line> {
    let mut output: Vec<Line> = Vec::new();
    let mut add = |depth: usize, text: &str, anchors: &[u32]| {
        for (index, segment) in text.split('\n').enumerate() {
            let indent = INDENTATION.repeat(if index == 0 { depth } else { 0 });
            let text = format!("{indent}{segment}").trim_end().to_owned();
            if index > 0 || !text.is_empty() || output.last().is_some_and(|last| !last.text.is_empty()) {
                output.push(Line { depth, text, anchors: anchors.to_vec(), is_closer: false });
            }
        }
    };
    let epilogue = leading.pop().unwrap_or_default();
    for ((line, leading), trailing) in lines.into_iter().zip(leading).zip(trailing) {
        leading.iter().for_each(|trivia| add(line.depth + usize::from(line.is_closer), trivia, &[]));
        // Only one comment fits after the code, since a line comment would absorb the next.
        let (first, rest) = trailing.split_at(trailing.len().min(1));
        let text = [&[wrap_line(&line.text, line.depth)], first].concat().join(" ");
        add(line.depth, &text, &line.anchors);
        rest.iter().for_each(|trivia| add(line.depth, trivia, &[]));
    }
    epilogue.iter().for_each(|trivia| add(0, trivia, &[]));
    output.pop_if(|last| last.text.is_empty());
    output
}

/// Wraps a long line at spaces outside string literals.
fn wrap_line(text: &str, depth: usize) -> String {
    const MAX_LINE_WIDTH: usize = 96;
    let (mut is_quoted, indent) = (false, INDENTATION.repeat(depth + 2));
    let words = text.split_inclusive(|character: char| {
        is_quoted ^= character == '\'';
        character == ' ' && !is_quoted
    });
    let (mut out, mut column) = (String::new(), 0);
    for word in words {
        if column > MAX_LINE_WIDTH / 4 && indent.len() + column + word.len() > MAX_LINE_WIDTH {
            (out, column) = (out + "\n" + &indent, 0);
        }
        (out, column) = (out + word, column + word.len());
    }
    out
}

/// Splits the text between two tokens into trivia, each with whether a newline precedes it.
fn split_trivia<'a>(mut gap: &'a str, spec: &ScannerSpec) -> Vec<(Trivia<'a>, bool)> {
    let (mut trivia, mut has_newline) = (Vec::new(), false);
    loop {
        let rest = gap.trim_start_matches(|character: char| {
            character.is_whitespace() || character.is_control() || character == '\u{feff}'
        });
        let newline_count = gap[..gap.len() - rest.len()].replace("\r\n", "\n").matches(['\r', '\n']).count();
        has_newline |= newline_count > 0;
        trivia.extend((newline_count > 1).then_some((Trivia::EmptyLine, true)));
        if rest.is_empty() {
            return trivia;
        }
        // Other text that the compiler skipped, such as text after the program's end, also becomes a comment.
        let (opener, closer) =
            spec.all_comments().find(|(opener, _)| rest.starts_with(opener)).unwrap_or(("", "\n"));
        let inside = &rest[opener.len()..];
        let length = if closer == "\n" { inside.find(['\r', '\n']) } else { inside.find(closer) };
        let (text, after) = inside.split_at(length.unwrap_or(inside.len()));
        trivia.push((Trivia::Comment { opener: &rest[..opener.len()], text }, has_newline));
        gap = after.strip_prefix(closer).filter(|_| closer != "\n").unwrap_or(after);
    }
}

/// Uses the original delimiters if the target has them, or else the first pair that does not occur in `text`.
fn format_comment(opener: &str, text: &str, spec: &ScannerSpec) -> String {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    // Free Pascal nests comments, and treats one that starts with `$` as a directive.
    let fits = |&(target_opener, closer): &(&str, &str)| {
        !text.contains(closer) && (closer == "\n" || !text.contains(target_opener))
    };
    let same = spec.all_comments().filter(|&(target_opener, _)| target_opener == opener);
    let (target_opener, closer) = same
        .chain(spec.all_comments())
        .find(fits)
        .or(spec.all_comments().next())
        .expect("the target has comments");
    let escape = |text: String, delimiter: &str| match delimiter.split_at_checked(1) {
        Some((first, rest)) if !rest.is_empty() => text.replace(delimiter, &format!("{first} {rest}")),
        _ => text.replace(delimiter, "|"),
    };
    let text = if closer == "\n" { text } else { escape(escape(text, target_opener), closer) };
    let is_verbatim = target_opener == opener && !text.starts_with('$');
    let (text, closer) = (if is_verbatim { text } else { format!(" {} ", text.trim()) }, closer.trim());
    format!("{target_opener}{text}{closer}")
}
