//! Self-contained HTML pages. `maud` escapes all text.

use maud::{DOCTYPE, Markup, PreEscaped, html};

/// The colours and fonts, which the lab's page shares.
pub const THEME: &str = include_str!("theme.css");

/// The styles of grammar rules, which the lab's page also shares.
pub const GRAMMAR_STYLE: &str = include_str!("grammar.css");

pub fn page(title: &str, body: &Markup) -> String {
    let head = html! {
        meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'";
        title { "wirthlab: " (title) }
        style { (PreEscaped(THEME)) (PreEscaped(include_str!("report.css"))) (PreEscaped(GRAMMAR_STYLE)) }
    };
    document(&head, &html! { h1 { (title) } (body) })
}

/// The document skeleton of every page, including those that the lab serves.
pub fn document(head: &Markup, body: &Markup) -> String {
    let document = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                (head)
            }
            body { (body) }
        }
    };
    document.into_string()
}

/// Formats `rows` as a table. `headings` use the syntax of [`format_table`](super::text::format_table).
pub fn table_of(headings: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> Markup {
    html! {
        table {
            thead { tr { @for heading in headings { th scope="col" { (heading.trim_start_matches('>')) } } } }
            tbody { @for row in rows { tr { @for cell in row { td { (cell) } } } } }
        }
    }
}
