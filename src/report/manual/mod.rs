//! The manual, for a terminal and for the lab's server.

mod page;
mod terminal;

use pulldown_cmark::{Event, Options, Parser, TagEnd};

pub use self::page::page;
pub use self::terminal::{contents, text};

fn events(markdown: &str) -> Vec<Event<'_>> {
    Parser::new_ext(markdown, Options::ENABLE_TABLES).collect()
}

/// That of the heading whose content comes next, as code hosts make it.
fn anchor(content: &[Event<'_>]) -> String {
    let own = content.iter().take_while(|event| !matches!(event, Event::End(TagEnd::Heading(_))));
    let texts = own.filter_map(|event| match event {
        Event::Text(text) | Event::Code(text) => Some(&**text),
        _ => None,
    });
    let words = texts.collect::<String>().to_lowercase().replace(' ', "-");
    words.replace(|sign: char| !sign.is_alphanumeric() && sign != '-', "")
}
