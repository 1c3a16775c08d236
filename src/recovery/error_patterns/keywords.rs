//! Misspelled or missing keywords, and invalid identifiers.

use super::Match;
use crate::diagnostic::quote;
use crate::kit::spelling::is_misspelling;
use crate::recovery::error_context::{ErrorContext, OPERATORS};
use crate::scan::Sym;

/// `down to`, `: =`, `=<`, `<-` and `write ln`.
pub fn split_token(cx: &ErrorContext<'_>) -> Vec<Match> {
    let pairs = cx.look_back(1).filter(|&first| first + 2 < cx.tokens.len() && !cx.starts_line(first + 1));
    let to_match = |first: usize| {
        let (left, right) = (cx.text(first), cx.text(first + 1));
        let is_operator = |text: &str| text.starts_with(['<', '>', '=', ':']);
        let is_word = |joined: &String| {
            let known = cx.job.spec().vocabulary().map(|(word, _)| word);
            known.chain(["writeln", "readln"]).any(|word| word.eq_ignore_ascii_case(joined))
        };
        let reversed = Some([right, left].concat()).filter(|_| is_operator(left) && is_operator(right));
        let is_assignment =
            [(":", "-"), ("<", "-"), (";", "=")].contains(&(left, right)) && cx.is_adjacent(first + 1);
        let joined =
            Some(if is_assignment { ":=".to_owned() } else { [left, right].concat() }).filter(is_word);
        let intended =
            joined.or(reversed.filter(is_word)).filter(|_| !left.is_empty() && !right.is_empty())?;
        let (pair, written) = (first..first + 2, quote(cx.text_of(first..first + 2)));
        let message = format!("{written} is no symbol of the language; write `{intended}`");
        let matched = Match::new(cx.span_of(pair.clone()), message);
        Some(matched.with_fix(format!("replaced {written} with `{intended}`"), [cx.replace(pair, intended)]))
    };
    pairs.filter_map(to_match).collect()
}

/// `begn`, `untill`, and `di` for `do`.
pub fn misspelled_keyword(cx: &ErrorContext<'_>) -> Vec<Match> {
    let (spec, mut matches) = (cx.job.spec(), Vec::new());
    for index in cx.look_back(2).filter(|&index| cx.is_unknown_name(index)) {
        let written = cx.text(index);
        for (word, sym) in spec.all_keywords().chain(spec.soft_keywords.iter().copied()) {
            let is_short_typo = word.len() == 2
                && written.len() > 1
                && strsim::osa_distance(&written.to_lowercase(), &word.to_lowercase()) == 1;
            if is_short_typo || is_misspelling(written, word) {
                let (written, intended) = (quote(written), cx.usage.spell(spec, word));
                let matched = Match::at(cx, index, format!("expected `{intended}`, but found {written}"));
                let mut edits = vec![cx.replace_one(index, &intended)];
                if sym == Sym::Else && cx.follows(index, Sym::Semicolon) {
                    edits.insert(0, cx.replace_one(index - 1, ""));
                }
                matches.push(matched.with_fix(format!("replaced {written} with `{intended}`"), edits));
            }
        }
    }
    matches
}

/// A declaration or statement without its leading keyword.
pub fn missing_keyword(cx: &ErrorContext<'_>) -> Vec<Match> {
    let first = cx.clause_start(cx.index);
    let ending = cx.clause_end(first).map(|end| cx.sym(end));
    let is_new_name = cx.is(first, Sym::Ident) && cx.occurrences(first).next() == Some(first);
    let is_used = is_new_name && cx.occurrences(first).nth(1).is_some();
    let candidates = [
        (Sym::Program, first == 0 && is_new_name && !is_used),
        (Sym::Const, is_used && cx.is(first + 1, Sym::Equal)),
        (Sym::Type, is_used && cx.is(first + 1, Sym::Equal)),
        (Sym::Procedure, is_used && cx.is(first + 1, Sym::Semicolon | Sym::LeftParen)),
        (Sym::Var, is_new_name && cx.is(first + 1, Sym::Comma | Sym::Colon) || is_used),
        (Sym::Function, is_used && cx.is(first + 1, Sym::LeftParen | Sym::Colon)),
        (Sym::Call, cx.is(first, Sym::Ident) && !is_new_name && !cx.is(first + 1, Sym::Becomes)),
        (Sym::If, ending == Some(Sym::Then)),
        (Sym::While, ending == Some(Sym::Do)),
        (Sym::For, ending == Some(Sym::Do)),
    ];
    let to_match = |(sym, _): (Sym, bool)| {
        let word = cx.spell(sym);
        Match::at(cx, first, format!("expected `{word}` before {}", cx.quote(first)))
            .with_fix(format!("inserted `{word}`"), [cx.insert_before(first, word + " ")])
    };
    let applies = |&(sym, fits): &(Sym, bool)| fits && cx.has_symbol(sym) && cx.sym(first) != sym;
    candidates.into_iter().filter(applies).map(to_match).collect()
}

/// `var start, end: integer`
pub fn keyword_as_name(cx: &ErrorContext<'_>) -> Option<Match> {
    let is_keyword = |index: usize| cx.job.spec().all_keywords().any(|(_, sym)| sym == cx.sym(index));
    let before_name =
        Sym::Var | Sym::Const | Sym::Procedure | Sym::Function | Sym::Program | Sym::Comma | Sym::LeftParen;
    let is_declared = |&index: &usize| {
        let follows_name = Sym::Comma | Sym::Colon | Sym::Equal;
        cx.follows(index, before_name)
            && cx.is(index + 1, follows_name | Sym::Semicolon | Sym::LeftParen | Sym::RightParen)
            || cx.follows(index, Sym::Semicolon | Sym::Record) && cx.is(index + 1, follows_name)
    };
    let found = cx.look_back(1).filter(|&index| is_keyword(index)).find(is_declared);
    let declaration = found.filter(|_| cx.body_start().is_none())?;
    let before_use = OPERATORS | Sym::Becomes | Sym::Comma | Sym::LeftParen | Sym::LeftBracket | Sym::Period;
    let takes_operand = Sym::Call | Sym::To | Sym::Bang | Sym::Query;
    let after_use = (OPERATORS - Sym::SIGNS) | Sym::Becomes | Sym::Comma | Sym::RightParen | Sym::LeftBracket;
    let is_name = |&index: &usize| {
        index == declaration || cx.follows(index, before_use | takes_operand) || cx.is(index + 1, after_use)
    };
    let uses =
        (declaration..cx.tokens.len()).filter(|&index| cx.sym(index) == cx.sym(declaration)).filter(is_name);
    let message = format!("{} is a keyword, and cannot be a name", cx.quote(declaration));
    let edits = uses.map(|index| cx.replace_one(index, make_placeholder_name(cx.text(declaration))));
    let help = "choose another name, here and where it is used";
    Some(Match::at(cx, declaration, message).with_help(help).with_placeholder_fix(edits))
}

/// `2nd`, `unit price` and `unit-price` in a declaration.
pub fn invalid_name(cx: &ErrorContext<'_>) -> Option<Match> {
    let name_at = |first: usize| {
        let end = first + if cx.is(first + 1, Sym::Minus) && cx.is_adjacent(first + 1) { 3 } else { 2 };
        let is_name =
            cx.is(first, Sym::Integer | Sym::Ident) && cx.is(end - 1, Sym::Ident) && !cx.starts_line(end - 1);
        is_name.then_some(first..end)
    };
    let name = cx.look_back(1).find_map(name_at).filter(|_| cx.body_start().is_none())?;
    let (first, written) = (name.start, cx.text_of(name.clone()));
    let uses: Vec<_> = (first..cx.tokens.len())
        .filter_map(name_at)
        .filter(|other| cx.text_of(other.clone()).eq_ignore_ascii_case(written))
        .collect();
    // If either word also occurs alone, the error is a missing comma.
    let is_never_alone = |word: usize| cx.occurrences(word).count() == uses.len();
    let reason = match cx.sym(first) {
        Sym::Integer if name.len() == 2 && cx.is_adjacent(first + 1) => "a name starts with a letter",
        Sym::Ident if name.len() == 3 => "`-` subtracts; a name has only letters, digits and `_`",
        Sym::Ident if name.clone().all(is_never_alone) => {
            "a name is one word; two names need a `,` between them"
        }
        _ => return None,
    };
    let matched = Match::new(cx.span_of(name), format!("{} cannot be a name, as {reason}", quote(written)));
    let edits = uses.into_iter().map(|tokens| cx.replace(tokens, make_placeholder_name(written)));
    Some(matched.with_placeholder_fix(edits))
}

/// Returns an identifier that is unlikely to collide with the program's own.
fn make_placeholder_name(word: &str) -> String {
    format!("q0{}", word.to_ascii_lowercase().replace(|c: char| !c.is_ascii_alphanumeric(), ""))
}
