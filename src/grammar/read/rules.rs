//! The rules of the notation itself.

use std::num::NonZeroU64;

use enumset::enum_set_union;

use super::lexicon::*;
use super::style::Style;
use crate::grammar::problems::*;
use crate::kit::{self, Rule, Span, Sym, TokenSet, common};
use crate::limits::{GRAMMAR_NESTING, GRAMMAR_RULES, GRAMMAR_SYMBOLS};

type Compiler<'a> = kit::Compiler<'a, State>;

pub struct State {
    pub style: Style,
    /// How many brackets are open.
    pub depth: usize,
}

/// A quote that is not closed has been reported, and stands for a terminal.
const TERMINALS: TokenSet = enum_set_union!(QUOTED, DESCRIBED, Sym::Char, Sym::Text);
const FACTOR_FIRST: TokenSet = enum_set_union!(TERMINALS, OPENERS, Sym::Ident);

/// `grammar = rule { rule } .`
pub fn grammar(c: &mut Compiler<'_>) {
    c.begin_program();
    c.rule(Rule::new("grammar"), Sym::EndOfFile.into(), |c| {
        for (count, limit, things) in [
            (c.state.style.starts.len(), GRAMMAR_RULES, "rules"),
            (c.parser.lookahead().count(), GRAMMAR_SYMBOLS, "symbols"),
        ] {
            if count > limit {
                c.parser
                    .error(TOO_LARGE)
                    .saying(format!("a grammar may have {limit} {things}, and this has {count}"));
            }
        }
        while !c.parser.at_end() {
            if at_rule(c) || c.parser.at(Sym::Ident) && c.state.style.stop.is_some() {
                rule(c);
            } else {
                c.parser.error(RULE_EXPECTED).help("a rule looks like `list = name { \",\" name } .`");
                skip_to_rule(c);
            }
        }
    });
    c.end_program(common::STORE_TOO_SMALL);
}

fn at_rule(c: &Compiler<'_>) -> bool {
    c.state.style.starts.contains(&c.parser.position()) && !c.parser.at_end()
}

fn skip_to_rule(c: &mut Compiler<'_>) {
    while !at_rule(c) && !c.parser.at_end() {
        c.parser.skip_token();
    }
}

/// Whether the rule ends here: at the next one, or at its own closing sign.
fn at_end_of_rule(c: &Compiler<'_>) -> bool {
    let style = &c.state.style;
    let is_last = c.parser.next_is(Sym::EndOfFile) || style.starts.contains(&(c.parser.position() + 1));
    // In the middle of a line it is more likely a terminal that lacks its quotes.
    let ends_line = || !style.is_bnf && c.parser.is_last_of_line();
    at_rule(c) || c.parser.at_end() || c.parser.at(STOP) && style.stop.is_some() && (is_last || ends_line())
}

/// `rule = name { name } ( "=" | "::=" | "->" ) alternatives [ "." | ";" ] .`
fn rule(c: &mut Compiler<'_>) {
    c.rule(Rule::new("rule"), STOP.into(), |c| {
        let has_sign = at_rule(c);
        c.parser.bump();
        while has_sign && c.parser.eat(Sym::Ident) {}
        let (wanted, is_arrow) = (c.state.style.defines.clone(), c.parser.at(ARROW) && c.state.style.is_bnf);
        if c.parser.written_ahead(0) != wanted && !is_arrow {
            let message = format!("expected `{wanted}`, but found {}", c.parser.found());
            c.parser.error(DEFINES_EXPECTED).saying(message);
        }
        if has_sign {
            c.parser.bump();
        }
        alternatives(c, TokenSet::empty());
        if let Some(stop) = c.state.style.stop.clone()
            && !c.parser.eat(STOP)
        {
            c.parser.error(END_EXPECTED).saying(format!("expected `{stop}` at the end of this rule"));
        }
    });
}

/// `alternatives = sequence { "|" sequence } .` `fsys` has the brackets that could close.
fn alternatives(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::new("alternatives"), fsys, |c| {
        sequence(c, fsys | BAR);
        while c.parser.eat(BAR) {
            sequence(c, fsys | BAR);
        }
    });
}

/// `sequence = { [ count ] factor [ exception ] | "," } .`
fn sequence(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::new("sequence"), fsys, |c| {
        let mut bare_parentheses = 0;
        while !at_end_of_rule(c) {
            let (opener, closer, _) = BRACKETS[0];
            if c.parser.at(opener) && !c.state.style.has_quotes && !opens_group(c)
                || c.parser.at(closer) && bare_parentheses > 0
            {
                bare_parentheses += if c.parser.at(opener) { 1 } else { -1 };
                leaf(c, fsys, "terminal");
            } else if c.state.style.has_bare_brackets && c.parser.at((OPENERS | CLOSERS) - opener - closer) {
                leaf(c, fsys, "terminal");
            } else if c.parser.at(fsys) {
                break;
            } else if !(c.state.style.has_separators && c.parser.eat(COMMA)) {
                count(c, fsys);
                factor(c, fsys);
                exception(c, fsys);
            }
        }
    });
}

/// `count = integer "*" .`
fn count(c: &mut Compiler<'_>, fsys: TokenSet) {
    let is_count =
        c.parser.written_ahead(0).parse::<NonZeroU64>().is_ok() && c.parser.written_ahead(1) == "*";
    if c.state.style.is_iso && is_count && c.parser.ahead_is(2, FACTOR_FIRST) {
        c.rule(Rule::new("count"), fsys, |c| {
            c.parser.bump();
            c.parser.bump();
        });
    }
}

/// `exception = "-" factor .`
fn exception(c: &mut Compiler<'_>, fsys: TokenSet) {
    if c.state.style.is_iso && c.parser.written_ahead(0) == "-" && c.parser.next_is(FACTOR_FIRST) {
        c.rule(Rule::new("exception"), fsys, |c| {
            c.parser.bump();
            factor(c, fsys);
            // A name may have several words.
            while c.parser.previous_is(Sym::Ident) && !at_rule(c) && c.parser.eat(Sym::Ident) {}
        });
    }
}

/// Where terminals are bare, parentheses group only if they hold alternatives, or have a suffix.
fn opens_group(c: &Compiler<'_>) -> bool {
    const FAR: usize = 500;
    let (mut depth, mut has_bar) = (0, false);
    for (distance, sym) in (1..).zip(c.parser.lookahead().take(FAR).take_while(|&sym| sym != ARROW)) {
        match sym {
            _ if OPENERS.contains(sym) => depth += 1,
            _ if CLOSERS.contains(sym) && depth > 0 => depth -= 1,
            _ if CLOSERS.contains(sym) => {
                return sym == BRACKETS[0].1 && (has_bar && distance > 2 || is_suffix(c, distance + 1));
            }
            _ => has_bar |= sym == BAR && depth == 0,
        }
    }
    false
}

/// `x* y` is a repetition, where `x * y` and `x*y` may be products.
fn is_suffix(c: &Compiler<'_>, distance: usize) -> bool {
    let is_between = c.parser.touches(distance + 1) && c.parser.ahead_is(distance + 1, OPENERS | Sym::Ident);
    let style = &c.state.style;
    c.parser.ahead_is(distance, SUFFIX)
        && (c.parser.touches(distance) && !is_between || style.is_bnf && style.has_quotes)
}

/// `factor = ( name | terminal | "..." | "(" alternatives ")" | "[" alternatives "]" | "{" alternatives "}" ) [ suffix ] .`
fn factor(c: &mut Compiler<'_>, fsys: TokenSet) {
    c.rule(Rule::new("factor"), fsys, |c| {
        match c.parser.current() {
            Sym::Ident => leaf(c, fsys, "name"),
            SIGN if at_open_name(c) => {
                c.parser.bump();
                c.parser.bump();
                c.parser.error(CLOSER_EXPECTED).saying("expected `>` at the end of this name");
            }
            DOTS => leaf(c, fsys, "dots"),
            sym if let Some(&(_, closer, name)) = BRACKETS.iter().find(|(opener, ..)| *opener == sym) => {
                bracketed(c, fsys, closer, name)
            }
            _ if c.parser.at(TERMINALS) || c.state.style.is_bnf && !c.parser.at(CLOSERS) => {
                leaf(c, fsys, "terminal")
            }
            _ => return misplaced(c),
        }
        if is_suffix(c, 0) {
            c.parser.bump();
        }
    });
}

/// `<term` is neither a name nor likely to be two terminals.
fn at_open_name(c: &Compiler<'_>) -> bool {
    let is_word = c.parser.written_ahead(1).starts_with(char::is_alphabetic);
    c.state.style.has_angles && c.parser.written_ahead(0) == "<" && c.parser.touches(1) && is_word
}

fn leaf(c: &mut Compiler<'_>, fsys: TokenSet, name: &'static str) {
    c.rule(Rule::new(name), fsys, |c| c.parser.bump());
}

fn bracketed(c: &mut Compiler<'_>, fsys: TokenSet, closer: Sym, name: &'static str) {
    c.rule(Rule::new(name), fsys, |c| {
        let opener = c.parser.span();
        c.state.depth += 1;
        if c.state.depth > GRAMMAR_NESTING {
            c.parser.error(TOO_LARGE).saying(format!("a grammar's brackets may nest {GRAMMAR_NESTING} deep"));
        }
        c.parser.bump();
        alternatives(c, fsys | CLOSERS);
        close(c, closer, opener);
        c.state.depth -= 1;
    });
}

/// A wrong closer is taken for the right one, unless that leaves a bracket further out without its own.
fn close(c: &mut Compiler<'_>, closer: Sym, opener: Span) {
    if c.parser.eat(closer) {
        return;
    }
    let found = if at_rule(c) { "the next rule".to_owned() } else { c.parser.found() };
    let remark = c
        .parser
        .error(CLOSER_EXPECTED)
        .saying(format!("expected `{}`, but found {found}", SCANNER.describe(closer)));
    remark.related(opener, "opened here");
    let balance = |sym: Sym| isize::from(CLOSERS.contains(sym)) - isize::from(OPENERS.contains(sym));
    let next_rule = c
        .state
        .style
        .starts
        .range(c.parser.position()..)
        .next()
        .map_or(usize::MAX, |next| next - c.parser.position());
    if c.parser.at(CLOSERS)
        && c.parser.lookahead().take(next_rule).map(balance).sum::<isize>() + 1 >= c.state.depth as isize
    {
        c.parser.bump();
    }
}

/// Reports and skips a token with which no factor starts.
fn misplaced(c: &mut Compiler<'_>) {
    let (written, quoted) = (c.parser.written_ahead(0), c.parser.found());
    if c.parser.at(CLOSERS) {
        let remark = c.parser.error(NOTHING_OPEN).saying(format!("this {quoted} closes nothing"));
        remark.help(format!("if it is a sign of the language, write `\"{written}\"`"));
    } else if c.parser.at(EQUALS) && c.parser.previous_is(Sym::Ident) {
        let remark = c.parser.error(NEEDS_QUOTES).saying("`=` cannot stand within a rule");
        remark.help("if a rule starts here, end the one before it with `.`; if it is a sign of the language, write `\"=\"`");
    } else {
        c.parser
            .error(NEEDS_QUOTES)
            .saying(format!("{quoted} is no part of the notation"))
            .help(format!("write `\"{written}\"`"));
    }
    c.parser.skip_token();
}
