//! Lowers I/O. Whitespace in the output may change, with a note; the handling of input must not.

use std::mem::take;

use super::Rewriter;
use super::hoist::split_io;
use crate::code::Conventions;
use crate::kit::ast::{Expression, Feature, Item, Operator, RoutineId, Statement, StmtKind};
use crate::scope::Scalar;
use crate::translate::WIDTHS_NOTE;

pub fn reject_input_tests(r: &mut Rewriter) {
    let is_test = |node: &Expression| matches!(node.operator(), Some(Operator::Eof | Operator::Eoln));
    r.reject_expressions("`eof` and `eoln`", is_test);
}

/// The text that `readln` skips affects only later input. Wirth's `readln` also traps at the end of the input.
pub fn lower_line_skips(r: &mut Rewriter) {
    let any_input = r.program.has_input();
    r.rewrite_bodies(|r, body| {
        let is_input_later =
            r.conventions[0] == Conventions::Wirth || r.routine != RoutineId::MAIN && any_input;
        remove_line_skips(r, body, is_input_later);
    });
}

fn remove_line_skips(r: &mut Rewriter, statement: &mut Statement, mut is_input_later: bool) {
    if let StmtKind::SkipLine = statement.kind {
        r.origin = statement.origin;
        if is_input_later {
            r.reject("`readln` before further input; `read` would do, as it skips no text");
        }
        statement.kind = StmtKind::default();
    } else if statement.any(&mut |child| matches!(child.kind, StmtKind::SkipLine)) {
        is_input_later |= statement.is_loop() && r.effects_of(statement).reads;
        let is_list = matches!(statement.kind, StmtKind::Sequence(_));
        for child in statement.children_mut().iter_mut().rev() {
            remove_line_skips(r, child, is_input_later);
            is_input_later = is_input_later || is_list && r.effects_of(child).reads;
        }
    }
}

/// A single space replaces the padding of a wide field, so that numbers stay separated.
pub fn lower_field_widths(r: &mut Rewriter) {
    r.rewrite_statements(|r, statement| {
        let StmtKind::Write(items, _) = &mut statement.kind else { return };
        for item in take(items) {
            let Item::Value(value, width) = item else {
                items.push(item);
                continue;
            };
            let default_width = r.conventions[1].default_width(value.ty);
            if value.ty == Scalar::Char && width <= 200 && !r.may_write(&value) {
                Item::Text(" ".repeat(width as usize - 1)).append_to(items);
            } else if width != default_width {
                r.add_note(WIDTHS_NOTE);
                let is_separated = matches!(items.last(), Some(Item::Text(text)) if text.ends_with(' '));
                Item::Text(" ".repeat(usize::from(default_width == 1 && !is_separated))).append_to(items);
            }
            items.push(Item::Value(value, default_width));
        }
    });
}

/// Merges `write(x); writeln` into `writeln(x)`, and consecutive characters into a string.
pub fn merge_writes(r: &mut Rewriter) {
    r.rewrite_statements(|r, statement| {
        let StmtKind::Sequence(children) = &mut statement.kind else { return };
        for next in take(children).into_iter().flat_map(Statement::into_flattened) {
            let is_same_line = children.last().is_some_and(|last| last.origin.line == next.origin.line);
            match (children.last_mut().map(|last| &mut last.kind), next.kind) {
                (Some(StmtKind::Write(items, ends_line @ false)), StmtKind::Write(next_items, ends))
                    if is_same_line
                        || r.supports(Feature::Separators) && items.last().is_some_and(is_number) =>
                {
                    next_items.into_iter().for_each(|item| item.append_to(items));
                    *ends_line = ends;
                }
                (_, kind) => children.push(kind.at(next.origin)),
            }
        }
    });
}

fn is_number(item: &Item) -> bool {
    item.value().is_some_and(|value| value.ty == Scalar::Integer)
}

/// A separator is equivalent to a space, unless evaluating the number after it produces output.
pub fn lower_separators(r: &mut Rewriter) {
    r.rewrite_statements(|r, statement| {
        let StmtKind::Write(items, ends_line) = &mut statement.kind else { return };
        let (mut statements, mut rest) = (Vec::new(), take(items).into_iter().peekable());
        while let Some(item) = rest.next() {
            let is_between = items.last().is_some_and(is_number) && rest.peek().is_some_and(is_number);
            let can_separate = is_between && r.supports(Feature::Separators);
            let next_writes = rest.peek().and_then(Item::value).is_some_and(|next| r.may_write(next));
            match item {
                Item::Text(text) if text == " " && can_separate && !next_writes => {
                    items.push(Item::Separator)
                }
                Item::Separator if !can_separate => {
                    if next_writes && let Some(Item::Value(next, _)) = rest.peek_mut() {
                        if !items.is_empty() {
                            statements.push(StmtKind::Write(take(items), false).at(r.origin));
                        }
                        statements.push(r.spill("next", next));
                    }
                    Item::Text(" ".to_owned()).append_to(items);
                }
                item => items.push(item),
            }
        }
        statements.push(StmtKind::Write(take(items), *ends_line).at(r.origin));
        *statement = r.sequence(statements);
    });
}

/// For a target that writes only lines of numbers. Other text is kept, so that its compiler names the extension needed.
pub fn restrict_to_lines(r: &mut Rewriter) {
    r.rewrite_statements(|r, statement| {
        let StmtKind::Write(items, ends_line) = &mut statement.kind else { return };
        let is_whitespace = |item: &Item| {
            matches!(item, Item::Separator)
                || matches!(item, Item::Text(text) if text.trim_ascii().is_empty())
        };
        if !items.iter().all(|item| is_number(item) || is_whitespace(item)) {
            return;
        }
        let numbers: Vec<_> = items.iter().filter(|item| is_number(item)).collect();
        let line: Vec<_> =
            numbers.iter().flat_map(|&number| [Item::Separator, number.clone()]).skip(1).collect();
        let is_same = line.len() == items.len() && !items.iter().any(|item| matches!(item, Item::Text(_)));
        if !(is_same && *ends_line) {
            r.add_note("each `write` ends its line, so whitespace in the output differs");
        }
        statement.kind =
            if line.is_empty() && !*ends_line { StmtKind::default() } else { StmtKind::Write(line, true) };
    });
}

pub fn lower_strings(r: &mut Rewriter) {
    r.rewrite_statements(|_, statement| {
        let StmtKind::Write(items, _) = &mut statement.kind else { return };
        for item in take(items) {
            match item {
                Item::Text(text) => items.extend(text.bytes().map(Item::from_byte)),
                _ => items.push(item),
            }
        }
    });
}

pub fn lower_io_lists(r: &mut Rewriter) {
    r.rewrite_statements(|r, statement| {
        if let StmtKind::Read(_) | StmtKind::Write(_, false) = statement.kind {
            let is_needed =
                |single: &Statement| !matches!(&single.kind, StmtKind::Write(items, _) if items.is_empty());
            *statement = r.sequence(split_io(take(statement)).into_iter().filter(is_needed));
        }
    });
}
