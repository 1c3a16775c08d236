//! The reduction passes. Most edits yield an invalid program, but detecting that is cheap.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::ops::Range;

use super::outline::Outline;
use crate::parse::Role;
use crate::parse::syntax_tree::Subtree;
use crate::scan::{Name, Sym};

/// Disjoint token ranges in source order, each with its replacement text.
pub type Edit = Vec<(Range<usize>, String)>;

/// The passes, in decreasing order of gain per compiler run.
pub const PASSES: [fn(&Outline<'_>) -> Vec<Edit>; 6] =
    [delete_nodes, simplify_values, remove_parameters, inline_routines, merge_identifiers, reduce_literals];

pub fn apply(outline: &Outline<'_>, edit: &Edit) -> String {
    let (text, mut edited, mut copied) = (outline.compilation.source().text(), String::new(), 0);
    for (tokens, replacement) in edit {
        edited += &text[copied..outline.tokens[tokens.start].span.start as usize];
        edited += &format!(" {replacement} ");
        copied = outline.tokens[tokens.end - 1].span.end as usize;
    }
    edited + &text[copied..]
}

/// Deletes a run of sibling nodes, replaces a node by a descendant of the same rule, or removes brackets.
fn delete_nodes(outline: &Outline<'_>) -> Vec<Edit> {
    const SHORT_RUN: usize = 4;
    let (mut deletions, mut seen) = (Vec::new(), HashSet::new());
    let mut add_deletion = |ranges: [Range<usize>; 2]| {
        if seen.insert(ranges.clone()) {
            deletions.push(
                ranges
                    .into_iter()
                    .filter(|range| !range.is_empty())
                    .map(|range| (range, String::new()))
                    .collect::<Edit>(),
            );
        }
    };
    for part in outline.rules() {
        let children: Vec<_> = part.children().map(|child| child.tokens.clone()).collect();
        let Range { start, end } = part.tokens;
        // Short runs may start anywhere. Long ones halve the list, starting at an item or at the separator before it.
        let halves = std::iter::successors(Some(2 * SHORT_RUN), |length| Some(2 * length))
            .take_while(|&length| length < children.len());
        for length in (1..=SHORT_RUN).chain(halves) {
            let starts = (0..children.len()).filter(|first| length <= SHORT_RUN || first % length < 2);
            for run in starts.filter_map(|first| children.get(first..first + length)) {
                add_deletion([run[0].start..run[length - 1].end, 0..0]);
            }
        }
        for inner in part.descendant_rules().filter(|inner| inner.rule_name() == part.rule_name()) {
            add_deletion([start..inner.tokens.start, inner.tokens.end..end]);
        }
        if end - start > 2 {
            add_deletion([start..start + 1, end - 1..end]);
        }
    }
    deletions.retain(|edit| !edit.is_empty());
    deletions.sort_by_key(|edit| std::cmp::Reverse(edit.iter().map(|(range, _)| range.len()).sum::<usize>()));
    deletions
}

/// Replaces an expression by a small literal or one of its identifiers, and a longer statement by an assignment to one of
/// its variables.
fn simplify_values(outline: &Outline<'_>) -> Vec<Edit> {
    let names_in = |part: Subtree<'_>| {
        let names = part.tokens.clone().filter(|&token| outline.tokens[token].sym == Sym::Ident);
        names.map(|token| outline.text(token..token + 1)).collect::<BTreeSet<_>>()
    };
    let (mut edits, mut seen) = (Vec::new(), HashSet::new());
    for part in outline.rules() {
        let is_expression = part
            .descendant_rules()
            .chain([part])
            .all(|inner| !matches!(inner.role(), Role::Statement | Role::Declaration));
        let values: Vec<String> = match part.role() {
            Role::Statement if part.tokens.len() > 3 => {
                names_in(part).iter().take(3).map(|name| format!("{name} := 1")).collect()
            }
            _ if is_expression && seen.insert(part.tokens.clone()) => {
                ["1", "0", "2", "-1"].into_iter().chain(names_in(part)).map(str::to_owned).collect()
            }
            _ => Vec::new(),
        };
        edits.extend(values.into_iter().map(|value| vec![(part.tokens.clone(), value)]));
    }
    edits
}

/// Drops one parameter of a routine, and that argument of each call.
fn remove_parameters(outline: &Outline<'_>) -> Vec<Edit> {
    let mut edits = BTreeMap::<(Name, usize), Edit>::new();
    for (index, pair) in outline.tokens.windows(2).enumerate() {
        let Some(name) = pair[0].name().filter(|_| pair[1].sym == Sym::LeftParen) else { continue };
        let separators = find_separators(outline, index + 1);
        for (number, around) in separators.windows(2).enumerate() {
            let tokens = match (number, separators.len()) {
                (0, 2) => around[0]..around[1] + 1,
                (0, _) => around[0] + 1..around[1] + 1,
                _ => around[0]..around[1],
            };
            let edit = edits.entry((name, number)).or_default();
            // A call may be nested in an argument of another.
            if edit.iter().all(|(other, _)| other.end <= tokens.start || tokens.end <= other.start) {
                edit.push((tokens, String::new()));
                edit.sort_by_key(|(tokens, _)| tokens.start);
            }
        }
    }
    edits.into_values().collect()
}

/// Returns the indices of the parenthesis at `opening`, its list's separators, and the closing parenthesis.
fn find_separators(outline: &Outline<'_>, opening: usize) -> Vec<usize> {
    let (mut separators, mut depth) = (vec![opening], 0);
    for (index, token) in outline.tokens.iter().enumerate().skip(opening + 1) {
        match token.sym {
            Sym::RightParen if depth == 0 => return [separators, vec![index]].concat(),
            Sym::Comma | Sym::Semicolon if depth == 0 => separators.push(index),
            Sym::LeftParen | Sym::LeftBracket => depth += 1,
            Sym::RightParen | Sym::RightBracket => depth -= 1,
            _ => {}
        }
    }
    separators
}

/// Replaces each call of a routine by its body. Its local declarations, or only its nested routines, move one level out.
fn inline_routines(outline: &Outline<'_>) -> Vec<Edit> {
    let has_statement =
        |part: Subtree<'_>| part.descendant_rules().any(|inner| inner.role() == Role::Statement);
    let mut edits = Vec::new();
    for routine in outline.with_role(Role::Declaration) {
        let name = outline.tokens[routine.tokens.clone()].iter().find_map(|token| token.name());
        let Some(block) = routine.child_rules().last().filter(|&block| has_statement(block)) else {
            continue;
        };
        let declarations: Vec<_> =
            block.child_rules().filter(|child| child.role() != Role::Statement).collect();
        let body = outline
            .text(declarations.last().map_or(block.tokens.start, |last| last.tokens.end)..block.tokens.end);
        let is_call = |part: &Subtree<'_>| {
            part.tokens.start >= routine.tokens.end
                && !has_statement(*part)
                && outline.tokens[part.tokens.clone()].iter().find_map(|token| token.name()) == name
        };
        let calls: Edit = outline
            .with_role(Role::Statement)
            .filter(is_call)
            .map(|call| (call.tokens.clone(), body.to_owned()))
            .collect();
        for hoists_all in [true, false] {
            let hoisted =
                declarations.iter().filter(|part| hoists_all || part.child_rules().next().is_some());
            let hoisted: Vec<_> = hoisted.map(|part| outline.text(part.tokens.clone())).collect();
            edits.push(
                [(routine.tokens.clone(), hoisted.join("\n"))].into_iter().chain(calls.clone()).collect(),
            );
        }
    }
    edits
}

/// Deletes the declaration of an identifier, and replaces its uses by another identifier.
fn merge_identifiers(outline: &Outline<'_>) -> Vec<Edit> {
    const MAX_IDENTIFIERS: usize = 12;
    let declared: HashSet<_> =
        outline.compilation.generated.tables.entries.iter().map(|entry| entry.span).collect();
    let mut uses: BTreeMap<Name, Vec<usize>> = BTreeMap::new();
    for (index, token) in outline.tokens.iter().enumerate() {
        token.name().into_iter().for_each(|name| uses.entry(name).or_default().push(index));
    }
    let is_declaration = |&token: &usize| declared.contains(&outline.tokens[token].span);
    let declared_names: Vec<_> =
        uses.values().filter(|indices| indices.iter().any(is_declaration)).take(MAX_IDENTIFIERS).collect();
    let mut edits = Vec::new();
    for (indices, other) in declared_names.iter().flat_map(|indices| {
        declared_names.iter().filter(move |&other| other != indices).map(move |other| (indices, other))
    }) {
        let spelling = outline.text(other[0]..other[0] + 1);
        let replace = |&token: &usize| match is_declaration(&token) {
            true => (find_declaration_range(outline, token), String::new()),
            false => (token..token + 1, spelling.to_owned()),
        };
        let edit: Edit = indices.iter().map(replace).collect();
        edits.extend(edit.windows(2).all(|pair| pair[0].0.end <= pair[1].0.start).then_some(edit));
    }
    edits
}

/// Returns a declared identifier with its comma, or its whole declaration if it declares nothing else.
fn find_declaration_range(outline: &Outline<'_>, name: usize) -> Range<usize> {
    let is_comma = |token: usize| outline.tokens.get(token).is_some_and(|token| token.sym == Sym::Comma);
    let declaration = outline.with_role(Role::Declaration).filter(|part| part.tokens.contains(&name)).last();
    match declaration {
        _ if is_comma(name + 1) => name..name + 2,
        _ if is_comma(name.wrapping_sub(1)) => name - 1..name + 1,
        Some(part) => part.tokens.clone(),
        None => name..name + 1,
    }
}

fn reduce_literals(outline: &Outline<'_>) -> Vec<Edit> {
    let numbers = outline.tokens.iter().enumerate().filter(|(_, token)| token.sym == Sym::Integer);
    let mut indices: BTreeMap<i64, Vec<usize>> = BTreeMap::new();
    numbers.for_each(|(index, token)| {
        indices.entry(outline.compilation.scanned.lexicon.number_of(token)).or_default().push(index)
    });
    let mut edits = Vec::new();
    for (&value, indices) in indices.iter().rev() {
        // Equal literals may have to stay equal, so they are replaced together before each is replaced alone.
        for group in [&indices[..]].into_iter().chain(indices.chunks(1)) {
            let smaller = [1, 2, 3, value / 10, value / 2].into_iter().filter(|&smaller| smaller < value);
            edits.extend(
                smaller.map(|smaller| {
                    group.iter().map(|&token| (token..token + 1, smaller.to_string())).collect()
                }),
            );
        }
    }
    edits
}
