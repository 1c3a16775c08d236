//! A grammar as a page of syntax diagrams.

use maud::{Markup, PreEscaped, html};

use super::diagrams::{Drawer, anchor};
use super::{Observed, labelled_sets, summary, traits};
use crate::grammar::{Analysis, Grammar};
use crate::render::html::page;
use crate::render::text::{sanitize_line, sanitize_lines};

pub fn html(grammar: &Grammar, analysis: &Analysis, observed: Observed<'_>) -> String {
    let source = grammar.source();
    let body = html! {
        p { (summary(analysis)) }
        @for fault in grammar.faults() {
            p.failed { "Line " (source.line_of(fault.span.start)) ": " (with_code(&fault.message)) }
        }
        @for section in sections(analysis, observed) { (PreEscaped(section)) }
        details { summary { "The text" } pre { (sanitize_lines(source.text())) } }
    };
    page(&sanitize_line(source.name()), &body)
}

/// The HTML of each rule: its diagram, its sets and its conflicts.
pub fn sections(
    analysis @ Analysis { syntax, conflicts, .. }: &Analysis,
    observed: Observed<'_>,
) -> Vec<String> {
    let (drawer, mut numbered) = (Drawer::new(analysis), (1..).zip(conflicts).peekable());
    let section = |index: usize| {
        html! {
            section.rule id=(anchor(index)) {
                h2 { (sanitize_line(&syntax.rules[index].name)) small { (traits(analysis, index, observed)) } }
                (PreEscaped(drawer.diagram(index)))
                dl {
                    @for (label, symbols) in labelled_sets(analysis, index, observed) {
                        dt { (label) }
                        dd { @for symbol in symbols { code { (sanitize_line(symbol)) } " " } }
                    }
                }
                @while let Some((number, conflict)) = numbered.next_if(|(_, conflict)| syntax[conflict.node].rule == index) {
                    p.failed {
                        "Conflict " (number) ": " (with_code(&conflict.message(syntax))) "."
                        @if !conflict.example.is_empty() { " A shortest input: " code { (sanitize_line(&conflict.example_text(syntax))) } }
                    }
                }
            }
        }
    };
    (0..syntax.rules.len()).map(section).map(Markup::into_string).collect()
}

/// A message, with what stands in back quotes set as code.
fn with_code(message: &str) -> Markup {
    html! {
        @for (index, piece) in sanitize_line(message).split('`').enumerate() {
            @if index % 2 == 1 { code { (piece) } } @else { (piece) }
        }
    }
}
