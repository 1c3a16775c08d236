//! Renders a manual page as plain text, wrapped to the terminal's width.

use pulldown_cmark::{Event, HeadingLevel, Tag, TagEnd};
use unicode_width::UnicodeWidthStr;

use super::{anchor, events};
use crate::manual::{PAGES, Page};
use crate::render::text::{format_row, format_table, pad_right, wrap_line};

/// Longer lines of prose are hard to read, however wide the terminal.
const MAX_PROSE_WIDTH: usize = 100;
const MAX_CELL_WIDTH: usize = 200;
const MIN_WIDTH: usize = 30;
/// The separator between table columns. A cell's hanging indent has the same width.
const GAP: &str = "  ";

pub fn contents() -> String {
    let rows = PAGES.iter().map(|page| vec![page.name(), page.title()]);
    format_table(&["page", "title"], rows)
        + "\n`wirthlab manual PAGE` prints one; in it, a name in brackets is another.\n`wirthlab lab` has them all in the browser.\n"
}

/// Renders the whole page, or the section whose anchor is `section`. Returns `None` if there is no such section.
pub fn text(page: &Page, section: Option<&str>, width: usize) -> Option<String> {
    let events = events(page.text);
    let mut renderer = Renderer { width: width.max(MIN_WIDTH), ..Renderer::default() };
    for event in section.map_or(Some(&events[..]), |section| find_section(&events, section))? {
        renderer.render_event(event);
    }
    Some(renderer.out.trim_end().to_owned() + "\n")
}

fn find_section<'a, 'e>(events: &'a [Event<'e>], section: &str) -> Option<&'a [Event<'e>]> {
    let level_at = |index: usize| match events[index] {
        Event::Start(Tag::Heading { level, .. }) => Some(level),
        _ => None,
    };
    let start =
        (0..events.len()).find(|&index| level_at(index).is_some() && anchor(&events[index..]) == section)?;
    let end = (start + 1..events.len())
        .find(|&index| level_at(index).is_some() && level_at(index) <= level_at(start));
    Some(&events[start..end.unwrap_or(events.len())])
}

#[derive(Default)]
struct Renderer {
    width: usize,
    out: String,
    /// The buffered text of the current paragraph, heading, cell or code block.
    pending: String,
    /// For each open list, the number of its next item if it is an ordered list.
    lists: Vec<Option<u64>>,
    /// The list marker for the next line, which replaces its indentation.
    bullet: String,
    /// The page reference to append to the current link's text.
    link_suffix: String,
    rows: Vec<Vec<String>>,
}

impl Renderer {
    fn render_event(&mut self, event: &Event<'_>) {
        match event {
            Event::Text(text) | Event::Html(text) | Event::InlineHtml(text) => self.pending += text,
            Event::Code(code) => self.pending += &format!("`{code}`"),
            Event::SoftBreak | Event::HardBreak => self.pending.push(' '),
            Event::Start(tag) => self.open(tag),
            Event::End(tag) => self.close(*tag),
            _ => {}
        }
    }

    fn open(&mut self, tag: &Tag<'_>) {
        match tag {
            Tag::List(first) => {
                self.flush_prose();
                self.lists.push(*first);
            }
            Tag::Item => match self.lists.last_mut() {
                Some(Some(number)) => (self.bullet, *number) = (format!("{number}."), *number + 1),
                _ => self.bullet = "-".to_owned(),
            },
            Tag::CodeBlock(_) | Tag::Table(_) => self.flush_prose(),
            Tag::TableHead | Tag::TableRow => self.rows.push(Vec::new()),
            Tag::Link { dest_url, .. } => {
                let section = dest_url.find('#').map_or("", |start| &dest_url[start..]);
                self.link_suffix = Page::named(dest_url)
                    .map_or(String::new(), |page| format!(" [{}{section}]", page.name()));
            }
            Tag::Image { .. } => self.pending += "(A picture: ",
            _ => {}
        }
    }

    fn close(&mut self, tag: TagEnd) {
        match tag {
            TagEnd::Link => self.pending += &self.link_suffix,
            TagEnd::Image => self.pending.push(')'),
            TagEnd::TableCell => {
                if let Some(row) = self.rows.last_mut() {
                    row.push(std::mem::take(&mut self.pending));
                }
            }
            TagEnd::Item | TagEnd::Paragraph => self.flush_prose(),
            TagEnd::List(_) => _ = self.lists.pop(),
            TagEnd::Heading(level) => {
                let (title, rule) =
                    (std::mem::take(&mut self.pending), if level == HeadingLevel::H1 { "=" } else { "-" });
                self.out += &format!("{title}\n{}\n", rule.repeat(title.width()));
            }
            // Code blocks are never wrapped.
            TagEnd::CodeBlock => {
                for line in std::mem::take(&mut self.pending).lines() {
                    self.write_line(&format!("    {line}"));
                }
            }
            TagEnd::Table => {
                for line in format_markdown_table(&std::mem::take(&mut self.rows), self.width - self.margin())
                {
                    self.write_line(&line);
                }
            }
            _ => {}
        }
        let ends_block = matches!(
            tag,
            TagEnd::Paragraph | TagEnd::List(_) | TagEnd::Heading(_) | TagEnd::CodeBlock | TagEnd::Table
        );
        if ends_block && !self.out.ends_with("\n\n") {
            self.out.push('\n');
        }
    }

    fn margin(&self) -> usize {
        4 * self.lists.len()
    }

    fn flush_prose(&mut self) {
        let prose = std::mem::take(&mut self.pending);
        if !prose.is_empty() {
            for line in wrap_line(&prose, self.width.min(MAX_PROSE_WIDTH) - self.margin()) {
                self.write_line(line.trim_start());
            }
        }
    }

    fn write_line(&mut self, line: &str) {
        let bullet = std::mem::take(&mut self.bullet);
        self.out += (pad_right(&bullet, self.margin()) + line).trim_end();
        self.out.push('\n');
    }
}

/// Narrows the widest columns until the table fits in `width`. Returns `None` if that would break a word.
fn column_widths(rows: &[Vec<String>], width: usize) -> Option<Vec<usize>> {
    let longest_word = |cell: &str| cell.split(' ').map(|word| word.width() + GAP.len()).max().unwrap_or(0);
    let needed = |column: usize, cap: usize| {
        let cells = rows.iter().map(|row| row[column].width().min(cap.max(longest_word(&row[column]))));
        cells.max().unwrap_or(0).max(1)
    };
    let capped = |cap: usize| (0..rows[0].len()).map(|column| needed(column, cap)).collect::<Vec<_>>();
    let fits = |widths: &Vec<usize>| widths.iter().sum::<usize>() + GAP.len() * (widths.len() - 1) <= width;
    (1..=width.min(MAX_CELL_WIDTH)).rev().map(capped).find(fits)
}

/// Returns the lines of a table. If the columns do not fit in `width`, each cell gets its own line.
fn format_markdown_table(rows: &[Vec<String>], width: usize) -> Vec<String> {
    let Some(widths) = column_widths(rows, width) else {
        let entry = |(heading, cell): (&String, &String)| wrap_line(&format!("{heading}: {cell}"), width);
        let record = |row: &Vec<String>| rows[0].iter().zip(row).flat_map(entry).collect::<Vec<_>>();
        return rows[1..].iter().map(record).collect::<Vec<_>>().join(&String::new());
    };
    let rule: Vec<_> = widths.iter().map(|&column_width| "-".repeat(column_width)).collect();
    let mut lines = Vec::new();
    for row in [&rows[0], &rule].into_iter().chain(&rows[1..]) {
        let cells: Vec<_> =
            row.iter().zip(&widths).map(|(cell, &column_width)| wrap_line(cell, column_width)).collect();
        lines.extend(format_row(&cells, &widths, GAP));
    }
    lines
}
