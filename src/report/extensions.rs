//! The list of a dialect's extensions.

use std::path::Path;

use serde_json::{Value, json};

use crate::compile::Language;
use crate::kit::{Extension, Options};
use crate::render::text::{format_table, sanitize_line};

/// `config` is the course's file, if one has had a say in what is on.
pub fn text(dialect: &Language, options: &Options, config: Option<&Path>) -> String {
    if dialect.extensions().is_empty() {
        return format!("{} has no extensions.\n", dialect.title());
    }
    let row = |&extension: &&Extension| {
        let state = if options.has(extension) { "on" } else { "off" };
        [extension.name, kind(extension), state, extension.summary].map(str::to_owned).into()
    };
    let table = format_table(&["name", "kind", "now", "allows"], dialect.extensions().iter().map(row));
    let course =
        config.map(|path| format!(" Defaults come from {}.", sanitize_line(&path.to_string_lossy())));
    format!("{table}\n--with and --without take these names, or `all`.{}\n", course.unwrap_or_default())
}

pub fn json(dialect: &Language, options: &Options, config: Option<&Path>) -> Value {
    let describe = |&extension: &&Extension| {
        json!({
            "name": extension.name,
            "kind": kind(extension),
            "default": !extension.is_loose,
            "on": options.has(extension),
            "summary": extension.summary,
        })
    };
    json!({
        "dialect": dialect.name(),
        "config": config.map(Path::to_string_lossy),
        "extensions": dialect.extensions().iter().map(describe).collect::<Value>(),
    })
}

fn kind(extension: &Extension) -> &'static str {
    if extension.is_loose { "loose" } else { "feature" }
}
