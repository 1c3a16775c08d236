//! A grammar's sets and conflicts, as text and as JSON.

mod diagrams;
mod page;

use serde_json::{Value, json};

pub use self::page::{html, sections};
use super::json::{diagnostic, merged, span};
use crate::grammar::syntax::{Kind, START, Syntax, Terminal};
use crate::grammar::{Analysis, Conflict, Grammar, Terminals};
use crate::inspect::fsys::FsysSummary;
use crate::limits::DIAGNOSTICS_SHOWN;
use crate::render::text::{format_count, pad_right, sanitize_line, wrap_line};

/// What the rules have received, for a report that has programs to go by.
pub type Observed<'a> = &'a [Option<FsysSummary>];

/// Signs come first, then words, then token classes, and last the end of the input.
fn spelt<'a>(syntax: &'a Syntax, set: &Terminals) -> Vec<&'a str> {
    let mut terminals: Vec<_> = set.ones().map(|terminal| &syntax.terminals[terminal]).collect();
    terminals.sort_by_key(|Terminal { text, kind }| {
        (*kind == Kind::End, *kind != Kind::Literal, text.starts_with(char::is_alphabetic), text)
    });
    terminals.into_iter().map(|terminal| terminal.text.as_str()).collect()
}

/// A rule's sets, each under its label.
fn labelled_sets<'a>(
    analysis: &'a Analysis,
    rule: usize,
    observed: Observed<'a>,
) -> Vec<(&'static str, Vec<&'a str>)> {
    let Analysis { syntax, sets, .. } = analysis;
    let mut all = vec![("FIRST", sets.first(syntax.rules[rule].body)), ("FOLLOW", &sets.follow[rule])];
    if let Some(Some(FsysSummary { always, sometimes, only_fsys, only_follow, .. })) = observed.get(rule) {
        let further = [
            ("fsys always", always),
            ("fsys at times", sometimes),
            ("only in fsys", only_fsys),
            ("only in FOLLOW", only_follow),
        ];
        all.extend(further.into_iter().filter(|(_, set)| !set.is_clear()));
    }
    all.into_iter().map(|(label, set)| (label, spelt(syntax, set))).collect()
}

/// What is said of a rule after its name.
fn traits(Analysis { syntax, sets, .. }: &Analysis, rule: usize, observed: Observed<'_>) -> String {
    let calls = observed.get(rule).and_then(Option::as_ref);
    let calls = calls.map(|own| {
        format!("{} with {}", format_count(own.calls, "call"), format_count(own.distinct_set_count, "set"))
    });
    let all: Vec<_> = sets
        .is_nullable(syntax.rules[rule].body)
        .then(|| "nullable".to_owned())
        .into_iter()
        .chain(calls)
        .collect();
    if all.is_empty() { String::new() } else { format!(" ({})", all.join("; ")) }
}

/// With programs to go by, only the rules that those have used are shown.
pub fn text(analysis: &Analysis, observed: Observed<'_>, width: usize) -> String {
    let margin = if observed.is_empty() { "FOLLOW".len() } else { "only in FOLLOW".len() } + 4;
    let mut out = String::new();
    for (index, rule) in analysis
        .syntax
        .rules
        .iter()
        .enumerate()
        .filter(|&(index, _)| observed.get(index).is_none_or(Option::is_some))
    {
        out += &format!("{}{}\n", sanitize_line(&rule.name), traits(analysis, index, observed));
        for (label, symbols) in labelled_sets(analysis, index, observed) {
            let lines = wrap_line(&sanitize_line(&symbols.join(" ")), width.saturating_sub(margin).max(20));
            let labels = [format!("  {label}")].into_iter().chain(std::iter::repeat(String::new()));
            out.extend(labels.zip(lines).map(|(label, line)| {
                format!("{}{}", pad_right(&label, margin), line.trim()).trim_end().to_owned() + "\n"
            }));
        }
    }
    format!("{out}\n{}\n", summary(analysis))
}

fn summary(analysis @ Analysis { syntax, .. }: &Analysis) -> String {
    let (rules, terminals) = (syntax.rules.len(), syntax.terminals.len() - 1);
    format!("{}, {}, {}", format_count(rules, "rule"), format_count(terminals, "terminal"), verdict(analysis))
}

pub fn verdict(analysis: &Analysis) -> String {
    match analysis.conflicts.len() {
        0 => "no LL(1) conflict".to_owned(),
        count => format_count(count, "LL(1) conflict"),
    }
}

pub fn json(grammar: &Grammar, observed: Observed<'_>) -> Value {
    let source = grammar.source();
    let head = json!({
        "file": source.name(),
        "diagnostics": grammar.diagnostics().iter().take(DIAGNOSTICS_SHOWN).map(|found| diagnostic(source, found)).collect::<Value>(),
        "errors": grammar.compilation.errors().count(),
        "ebnf": grammar.to_ebnf(),
    });
    let Some(Analysis { syntax, sets, conflicts }) = &grammar.analysis else {
        return merged(head, json!({ "start": null, "rules": [], "conflicts": [] }));
    };
    let received = |own: &FsysSummary| {
        json!({
            "calls": own.calls,
            "sets": own.distinct_set_count,
            "always": spelt(syntax, &own.always),
            "sometimes": spelt(syntax, &own.sometimes),
            "only_fsys": spelt(syntax, &own.only_fsys),
            "only_follow": spelt(syntax, &own.only_follow),
        })
    };
    let rule = |index: usize| {
        let body = syntax.rules[index].body;
        json!({
            "name": syntax.rules[index].name,
            "nullable": sets.is_nullable(body),
            "first": spelt(syntax, sets.first(body)),
            "follow": spelt(syntax, &sets.follow[index]),
            "fsys": observed.get(index).and_then(Option::as_ref).map(received),
        })
    };
    let conflict = |conflict: &Conflict| {
        let own = json!({
            "rule": syntax.rules[syntax[conflict.node].rule].name,
            "symbols": spelt(syntax, &conflict.symbols),
            "example": (!conflict.example.is_empty()).then(|| conflict.example_text(syntax)),
        });
        merged(own, span(source, syntax[conflict.node].span))
    };
    let own = json!({
        "start": syntax.rules[START].name,
        "rules": (0..syntax.rules.len()).map(rule).collect::<Value>(),
        "conflicts": conflicts.iter().map(conflict).collect::<Value>(),
    });
    merged(head, own)
}
