//! The catalog of what the page offers: languages, strategies, machines and examples.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::path::Path;

use serde_json::{Map, Value, json};
use strum::{EnumMessage, IntoEnumIterator};

use super::Response;
use super::encodings::list_encodings;
use super::request::{BY_GRAMMAR, apply_profile, list_machines};
use crate::compile::CodeFormat;
use crate::config::Course;
use crate::examples;
use crate::grammar::{EBNF, Grammar};
use crate::kit::{Dialect, Extension, Options, Recovery, Scheme};
use crate::source::has_extension;

type Files<'a> = &'a [(&'static str, &'static str)];

pub fn build_catalog(course: &Course) -> Response {
    let (files, loose) = (examples::all(), apply_profile(course, "loose")?);
    let extension = |&extension: &&Extension| {
        let on = json!({ "default": course.options.has(extension), "loose": loose.options.has(extension) });
        json!({ "name": extension.name, "summary": extension.summary, "on": on })
    };
    let language = |dialect: &dyn Dialect| {
        let extensions: Value = dialect.extensions().iter().map(extension).collect();
        json!({ "name": dialect.name(), "title": dialect.title(), "extension": dialect.extension(), "extensions": extensions })
    };
    Ok(json!({
        "dialects": course.dialects.iter().map(|&dialect| language(dialect)).collect::<Value>(),
        "help": {
            "recovery": describe_variants::<Recovery>(),
            "scheme": describe_variants::<Scheme>(),
            "machine": list_machines(course).map(|(machine, summary)| (machine.name.clone().unwrap_or_default(), summary.into())).collect::<Map<_, _>>(),
        },
        "examples": list_programs(course, &files),
        "benches": list_benches(course, &files),
        "encodings": list_encodings(),
    }))
}

/// Maps each variant of a setting to the help that `--help` shows for it.
fn describe_variants<Setting: IntoEnumIterator + EnumMessage + Display>() -> Map<String, Value> {
    Setting::iter().map(|variant| (variant.to_string(), json!(variant.get_documentation()))).collect()
}

fn strip_extension(path: &str) -> String {
    Path::new(path).with_extension("").to_string_lossy().replace('\\', "/")
}

fn find_input(path: &str, files: Files<'_>) -> &'static str {
    files
        .iter()
        .find(|(other, _)| Path::new(other) == Path::new(path).with_extension("in"))
        .map_or("", |file| file.1)
}

/// Returns each example program, with its source in every dialect that has one.
fn list_programs(course: &Course, files: Files<'_>) -> BTreeMap<String, Value> {
    let mut programs = BTreeMap::new();
    for &(path, text) in files {
        if let Some(dialect) =
            course.dialects.iter().find(|dialect| has_extension(Path::new(path), dialect.extension()))
        {
            let new_entry = || json!({ "input": find_input(path, files), "sources": {} });
            programs.entry(strip_extension(path)).or_insert_with(new_entry)["sources"][dialect.name()] =
                text.into();
        }
    }
    programs
}

/// Returns the columns of the other examples: a file of code, or a grammar with the texts that it parses.
fn list_benches(course: &Course, files: Files<'_>) -> BTreeMap<String, Vec<Value>> {
    let column = |dialect: &str, path: &str, text: &str| json!({ "dialect": dialect, "name": Path::new(path).file_stem().map(|stem| stem.to_string_lossy()), "source": text, "input": find_input(path, files) });
    let with_programs = |path: &str, grammar: &str, is_program: &dyn Fn(&str) -> bool| {
        let programs = files.iter().rev().filter(|(other, _)| is_program(other));
        let checked = programs.map(|(other, text)| column(BY_GRAMMAR, other, text));
        [column(EBNF.name(), path, grammar)].into_iter().chain(checked).take(3).collect()
    };
    let mut benches = BTreeMap::new();
    for &(path, text) in files {
        if let Some(format) =
            CodeFormat::ALL.into_iter().find(|format| has_extension(Path::new(path), format.name()))
        {
            benches.insert(strip_extension(path), vec![column(format.name(), path, text)]);
        } else if has_extension(Path::new(path), EBNF.extension()) {
            let stem = Path::new(path).file_stem().unwrap_or_default().to_string_lossy();
            benches.insert(
                strip_extension(path),
                with_programs(path, text, &|other| has_extension(Path::new(other), &stem)),
            );
        }
    }
    for &dialect in &course.dialects {
        if let Some(text) = Grammar::of(dialect, &Options::classic()).and_then(|grammar| grammar.to_ebnf()) {
            let path = format!("grammars/{}", dialect.name());
            let is_sample = |other: &str| {
                has_extension(Path::new(other), dialect.extension())
                    && ["power", "mistakes/missing-do"].contains(&&*strip_extension(other))
            };
            benches.insert(path.clone(), with_programs(&path, &text, &is_sample));
        }
    }
    benches
}
