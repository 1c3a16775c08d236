//! The parse tree as indented text, as JSON and for Graphviz.

use std::fmt::Write;

use serde_json::json;

use crate::compile::Compilation;
use crate::parse::syntax_tree::{Node, NodeKind};
use crate::render::text::truncate_line;
use crate::source::Cursor;

const WIDEST_LABEL: usize = 100;

/// A rule with one child shares that child's line, or else every number would take five lines.
pub fn text(compilation: &Compilation) -> String {
    const DEEPEST_INDENTATION: usize = 60;
    let (mut out, mut indentations) = (String::new(), Vec::new());
    let mut continues_line = false;
    for node in compilation.build_syntax_tree().subtrees() {
        indentations.truncate(node.depth);
        let indentation = indentations.last().map_or(0, |&outer| outer + usize::from(!continues_line));
        indentations.push(indentation);
        out += &if continues_line {
            " > ".to_owned()
        } else {
            "  ".repeat(indentation.min(DEEPEST_INDENTATION))
        };
        out += &label(compilation, &node, "`");
        continues_line = node.children().count() == 1;
        out += if continues_line { "" } else { "\n" };
    }
    out
}

fn parents(nodes: &[Node]) -> impl Iterator<Item = Option<usize>> {
    let mut path = Vec::new();
    nodes.iter().enumerate().map(move |(index, node)| {
        path.truncate(node.depth);
        let parent = path.last().copied();
        path.push(index);
        parent
    })
}

fn label(compilation: &Compilation, node: &Node, quote: &str) -> String {
    let spelt = |token| format!("{quote}{}{quote}", truncate_line(compilation.spelling(token), WIDEST_LABEL));
    match &node.kind {
        NodeKind::Rule(rule) => compilation.get_rule_name(*rule).to_owned(),
        NodeKind::Token(token, _) if token.synthetic => format!("repaired {}", spelt(token)),
        NodeKind::Token(token, _) => spelt(token),
        NodeKind::Skipped(token) => format!("skipped {}", spelt(token)),
        NodeKind::Error { code, message } => {
            format!("error {code}: {}", truncate_line(message, WIDEST_LABEL))
        }
    }
}

/// Nested objects, written piece by piece because the tree may be too deep to recurse over.
pub fn json(compilation: &Compilation) -> String {
    let nodes = &compilation.build_syntax_tree().nodes;
    let (mut out, mut open, mut cursor) = (String::new(), 0, Cursor::new(compilation.source()));
    for node in nodes {
        out += &"]}".repeat(open - node.depth);
        out += if out.is_empty() || out.ends_with('[') { "" } else { "," };
        open = node.depth;
        let (token, sym, skipped) = match &node.kind {
            NodeKind::Rule(rule) => {
                _ = write!(out, r#"{{"rule":{},"children":["#, json!(compilation.get_rule_name(*rule)));
                open += 1;
                continue;
            }
            NodeKind::Error { code, message } => {
                out += &json!({ "error": code, "message": message }).to_string();
                continue;
            }
            NodeKind::Token(token, sym) => (token, *sym, false),
            NodeKind::Skipped(token) => (token, token.sym, true),
        };
        let (position, symbol, text) =
            (cursor.position(token.span), compilation.spec().symbol_name(sym), compilation.spelling(token));
        let (line, column, repaired) = (position.line, position.column, token.synthetic);
        out += &json!({ "symbol": symbol, "text": text, "line": line, "column": column, "skipped": skipped, "repaired": repaired }).to_string();
    }
    out + &"]}".repeat(open)
}

pub fn dot(compilation: &Compilation) -> String {
    let nodes = &compilation.build_syntax_tree().nodes;
    let mut out =
        String::from("digraph tree {\n  ordering=out;\n  node [fontname=\"Helvetica\", shape=plaintext];\n");
    for ((index, node), parent) in nodes.iter().enumerate().zip(parents(nodes)) {
        let style = match node.kind {
            NodeKind::Rule(_) => "",
            NodeKind::Token(..) => ", shape=box",
            NodeKind::Skipped(_) => ", shape=box, style=dashed",
            NodeKind::Error { .. } => ", shape=octagon, color=red",
        };
        let escaped =
            label(compilation, node, "").replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
        _ = writeln!(out, "  n{index} [label=\"{escaped}\"{style}];");
        if let Some(parent) = parent {
            _ = writeln!(out, "  n{parent} -> n{index};");
        }
    }
    out + "}\n"
}
