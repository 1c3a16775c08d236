//! A page of the manual as the lab serves it.

use maud::{PreEscaped, html};
use pulldown_cmark::{Event, Tag, TagEnd};

use super::{anchor, events};
use crate::manual::{PAGES, Page};
use crate::render::html::document;

pub fn page(shown: &Page) -> String {
    let head = html! {
        title { (shown.title()) }
        link rel="icon" href="data:,";
        link rel="stylesheet" href="/theme.css";
        link rel="stylesheet" href="/manual.css";
    };
    let body = html! {
        nav aria-label="Pages" {
            @for page in PAGES {
                a href={ "/manual/" (page.path) } aria-current=[(page.path == shown.path).then_some("page")] { (page.title()) }
            }
        }
        main { (PreEscaped(rendered(shown.text))) }
    };
    document(&head, &body)
}

fn rendered(markdown: &str) -> String {
    let mut events = events(markdown);
    let mut is_in_dead_link = false;
    for index in 0..events.len() {
        let (event, later) = events[index..].split_at_mut(1);
        event[0] = match &mut event[0] {
            Event::Start(Tag::Heading { id, .. }) => {
                *id = Some(anchor(later).into());
                continue;
            }
            // The binary has no answer keys and no source files.
            Event::Start(Tag::Link { dest_url, .. }) if !is_carried(dest_url) => {
                is_in_dead_link = true;
                Event::Text("".into())
            }
            Event::End(TagEnd::Link) if std::mem::take(&mut is_in_dead_link) => Event::Text("".into()),
            Event::Html(text) | Event::InlineHtml(text) => Event::Text(text.clone()),
            _ => continue,
        };
    }
    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, events.into_iter());
    // What scrolls must be reachable by keyboard.
    html.replace("<pre>", "<pre tabindex=\"0\">")
}

fn is_carried(target: &str) -> bool {
    target.starts_with('#') || Page::named(target).is_some()
}
