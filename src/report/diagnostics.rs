//! Diagnostics as annotated source.

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet, Title};

use crate::compile::Compilation;
use crate::diagnostic::{Diagnostic, Severity};
use crate::limits::DIAGNOSTICS_SHOWN;
use crate::render::text::{format_count, sanitize_char, sanitize_line};
use crate::source::{Position, Source, Span};

/// A longer line is shown only so far around what is pointed at.
const LONGEST_LINE: usize = 160;
const CONTEXT: usize = 50;

/// Stands in for the file's name. Its first character is one that `harmless` lets no user's text have.
const PLACE: &str = "\u{80}place";

pub fn render(compilation: &Compilation, coloured: bool) -> String {
    let mut out = String::new();
    for diagnostic in compilation.diagnostics.iter().take(DIAGNOSTICS_SHOWN) {
        out += &render_one(compilation.source(), diagnostic, coloured);
    }
    let errors = compilation.errors().count();
    if errors > 0 {
        let hidden = compilation.diagnostics.len().saturating_sub(DIAGNOSTICS_SHOWN);
        let unshown =
            if hidden > 0 { format!(", of which the last {hidden} are not shown") } else { String::new() };
        let (name, dialect) = (sanitize_line(compilation.source().name()), &compilation.language);
        let explained = compilation
            .errors()
            .find(|error| !error.is_unsupported && !dialect.get_problem_catalog().1.is_empty());
        let more = explained.map_or(String::new(), |first| {
            format!("; `wirthlab explain {} {}` says more", dialect.name(), first.problem.code)
        });
        out += &format!("{name}: {}{unshown}{more}\n", format_count(errors, "error"));
    }
    out
}

pub fn render_one(source: &Source, diagnostic: &Diagnostic, coloured: bool) -> String {
    let problem = diagnostic.problem;
    // A note that has no place is about the whole file.
    if problem.severity == Severity::Note && diagnostic.span == Span::default() {
        return format!("note: {}: {}\n", sanitize_line(source.name()), diagnostic.message);
    }
    let level = match problem.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let title = level.primary_title(sanitize_line(&diagnostic.message)).id(problem.code.to_string());
    annotate(title, source, (diagnostic.span, &diagnostic.related), diagnostic.help.as_deref(), coloured)
        + "\n"
}

/// Renders a message over the lines of `primary` and of the `related` spans. Of each span, the first line is marked.
pub(super) fn annotate(
    title: Title<'_>,
    source: &Source,
    (primary, related): (Span, &[(Span, String)]),
    help: Option<&str>,
    coloured: bool,
) -> String {
    let mut excerpts = vec![Excerpt::around(source, primary)];
    for (span, label) in related {
        if !excerpts[0].extend_to(*span) {
            excerpts.push(Excerpt { marks: Vec::new(), ..Excerpt::around(source, *span) });
        }
        let holder = if excerpts[0].holds(*span) { 0 } else { excerpts.len() - 1 };
        excerpts[holder].marks.push((*span, Some(sanitize_line(label))));
    }
    let group = Group::with_title(title).elements(excerpts.iter().map(Excerpt::snippet));
    let group = group.elements(help.map(|help| Level::HELP.message(sanitize_line(help))));
    let renderer = if coloured { Renderer::styled() } else { Renderer::plain() };
    let rendered = renderer.term_width(8 * LONGEST_LINE).render(&[group]);

    // The renderer counts columns in what it was given, which of a long line is only a part.
    let mut places = excerpts.iter().map(|excerpt| source.position(excerpt.marks[0].0));
    let mut out = String::new();
    for line in rendered.lines() {
        match line.split_once(PLACE).and_then(|(before, _)| Some((before, places.next()?))) {
            Some((before, Position { line, column })) => {
                out += &format!("{before}{}:{line}:{column}\n", sanitize_line(source.name()));
            }
            None => out += &format!("{}\n", line.trim_end()),
        }
    }
    out
}

/// Whole lines that are shown together, or a part of one long line.
struct Excerpt<'a> {
    source: &'a Source,
    shown: Span,
    marks: Vec<(Span, Option<String>)>,
}

impl<'a> Excerpt<'a> {
    fn around(source: &'a Source, span: Span) -> Excerpt<'a> {
        let mut shown = source.line_span(source.line_of(span.start));
        if shown.range().len() > LONGEST_LINE {
            let boundary = |offset: usize| source.text().floor_char_boundary(offset) as u32;
            shown.start = shown.start.max(boundary((span.start as usize).saturating_sub(CONTEXT)));
            shown.end = shown.end.min(boundary(span.start as usize + CONTEXT));
        }
        Excerpt { source, shown, marks: vec![(span, None)] }
    }

    fn holds(&self, span: Span) -> bool {
        (self.shown.start..=self.shown.end).contains(&span.start)
    }

    /// Takes in the line of `span`, if that is near and no line on the way is long.
    fn extend_to(&mut self, span: Span) -> bool {
        const MOST_LINES: usize = 500;
        let (source, [first, last]) =
            (self.source, [self.shown.start.min(span.start), self.shown.end.max(span.start)]);
        let lines = source.line_of(first)..source.line_of(last) + 1;
        if lines.len() <= MOST_LINES && lines.clone().all(|line| source.line(line).len() <= LONGEST_LINE) {
            self.shown = source.line_span(lines.start).to(source.line_span(lines.end - 1));
        }
        self.holds(span)
    }

    fn snippet<'s>(&self) -> Snippet<'s, Annotation<'s>> {
        let (source, Span { start, end }) = (self.source, self.shown);
        let line_at = |offset: u32| source.line_span(source.line_of(offset));
        let up_to = |end: u32| -> String {
            let dots = if start > line_at(start).start { "..." } else { "" };
            let text = source[Span { start, end }].replace("\r\n", "\n").replace('\r', "\n");
            dots.chars()
                .chain(text.chars().map(|c| if matches!(c, '\t' | '\n') { c } else { sanitize_char(c) }))
                .collect()
        };
        let annotations = self.marks.iter().map(|(span, label)| {
            let kind = if label.is_some() { AnnotationKind::Context } else { AnnotationKind::Primary };
            let limit = line_at(span.start).end.min(end);
            kind.span(up_to(span.start.min(limit)).len()..up_to(span.end.min(limit)).len())
                .label(label.clone())
        });
        let text = up_to(end) + if end < line_at(end).end { "..." } else { " " };
        Snippet::source(text).path(PLACE).line_start(source.line_of(start)).annotations(annotations)
    }
}
