//! A grammar in Wirth's notation, tidily laid out.

use super::syntax::{Kind, NodeId, Shape, Syntax, Terminal};

const WIDTH: usize = 110;

impl Syntax {
    /// The rules that are `wanted`, with their `=` signs one under the other.
    pub(super) fn to_ebnf(&self, wanted: &[bool]) -> String {
        const WIDEST_MARGIN: usize = 24;
        let rules = (0..self.rules.len()).filter(|&rule| wanted[rule]);
        let margin = rules
            .clone()
            .map(|rule| self.rule_text(rule).chars().count())
            .max()
            .unwrap_or(0)
            .min(WIDEST_MARGIN);
        let paragraph = |rule: usize| {
            let mut out = format!("{:margin$} =", self.rule_text(rule));
            self.lay_out(self.rules[rule].body, true, margin + 1, &mut out);
            out + " .\n"
        };
        rules.map(paragraph).collect()
    }

    /// Wirth's names have no blanks.
    pub(super) fn rule_text(&self, rule: usize) -> String {
        self.rules[rule].name.replace(' ', "-")
    }

    pub(super) fn items_text(&self, items: &[NodeId]) -> String {
        items.iter().map(|&item| self.flat(item, false)).collect::<Vec<_>>().join(" ")
    }

    /// The brackets around a node, and what stands between them. A choice needs some unless it `is_enclosed` already.
    fn brackets(&self, node: NodeId, is_enclosed: bool) -> Option<([&'static str; 2], NodeId)> {
        match self[node].shape {
            Shape::Choice(_) if !is_enclosed => Some((["(", ")"], node)),
            Shape::Option(body) => Some((["[", "]"], body)),
            Shape::Repetition { body, at_least_once: false } => Some((["{", "}"], body)),
            // `x { x }` would double the text with each level.
            Shape::Repetition { body, .. } if !self.parts(body).is_empty() => Some((["(", ")+"], body)),
            _ => None,
        }
    }

    /// A node on one line.
    fn flat(&self, node: NodeId, is_enclosed: bool) -> String {
        match &self[node].shape {
            _ if let Some(([opener, closer], inner)) = self.brackets(node, is_enclosed) => {
                format!("{opener} {} {closer}", self.flat(inner, true))
            }
            Shape::Terminal(terminal) => self.terminals[*terminal].as_written(),
            Shape::Rule(rule) => self.rule_text(*rule),
            Shape::Choice(ways) => {
                ways.iter().map(|&way| self.flat(way, true)).collect::<Vec<_>>().join(" | ").trim().to_owned()
            }
            Shape::Repetition { body, .. } => format!("{0} {{ {0} }}", self.flat(*body, false)),
            _ => self.items_text(self.parts(node)),
        }
    }

    /// Adds a node after a blank. What does not fit goes on under the bracket or the `=` at the column `margin`.
    fn lay_out(&self, node: NodeId, is_enclosed: bool, margin: usize, out: &mut String) {
        let column = |out: &String| out.len() - out.rfind('\n').map_or(0, |end| end + 1);
        let flat = self.flat(node, is_enclosed);
        match &self[node].shape {
            _ if flat.is_empty() => {}
            _ if column(out) + flat.len() < WIDTH => *out += &format!(" {flat}"),
            _ if let Some(([opener, closer], inner)) = self.brackets(node, is_enclosed) => {
                let own_margin = (column(out) + 1).min(WIDTH / 2);
                *out += &format!(" {opener}");
                self.lay_out(inner, true, own_margin, out);
                *out += &format!(" {closer}");
            }
            shape @ (Shape::Choice(parts) | Shape::Sequence(parts)) => {
                let is_choice = matches!(shape, Shape::Choice(_));
                for (index, &part) in parts.iter().enumerate() {
                    let is_broken = index > 0 && column(out) + self.flat(part, is_choice).len() + 2 >= WIDTH;
                    *out += &if is_broken {
                        format!("\n{:1$}", "", if is_choice { margin - 1 } else { margin + 1 })
                    } else {
                        String::new()
                    };
                    *out += if is_choice && index > 0 { " |" } else { "" };
                    self.lay_out(part, is_choice, margin, out);
                }
            }
            _ => *out += &format!(" {flat}"),
        }
    }
}

impl Terminal {
    fn as_written(&self) -> String {
        match self.kind {
            Kind::Literal if self.text.contains('"') && !self.text.contains('\'') => {
                format!("'{}'", self.text)
            }
            Kind::Literal => format!("\"{}\"", self.text.replace('"', "\"\"")),
            Kind::Undefined => self.text.replace(' ', "-"),
            _ => self.text.clone(),
        }
    }
}
