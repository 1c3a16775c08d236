//! A scanner from a grammar's terminals.

use crate::diagnostic::{Diagnostic, quote};
use crate::grammar::problems::{NO_TOKEN, TOO_LARGE};
use crate::grammar::sets::Sets;
use crate::grammar::syntax::{Class, Kind, NodeId, Shape, Syntax, Terminal, reach};
use crate::kit::{LetterCase, Numbers, Quotes, Reals, ScannerSpec, Span, Sym, TokenSet, Vocabulary};
use crate::limits::PARSED_TERMINALS;

/// A terminal with one of these spellings gets its standard symbol, so that repairs and suggestions know its role.
#[rustfmt::skip]
const STANDARD_SYMBOLS: &[(&str, Sym)] = &[
    ("+", Sym::Plus), ("-", Sym::Minus), ("*", Sym::Times), ("/", Sym::Slash), ("div", Sym::Div), ("mod", Sym::Mod),
    ("and", Sym::And), ("or", Sym::Or), ("not", Sym::Not), ("odd", Sym::Odd),
    ("=", Sym::Equal), ("#", Sym::NotEqual), ("<>", Sym::NotEqual), ("<", Sym::Less), ("<=", Sym::LessEqual),
    (">", Sym::Greater), (">=", Sym::GreaterEqual), ("(", Sym::LeftParen), (")", Sym::RightParen),
    ("[", Sym::LeftBracket), ("]", Sym::RightBracket), ("{", Sym::LeftBrace), ("}", Sym::RightBrace),
    (",", Sym::Comma), (";", Sym::Semicolon), (":", Sym::Colon), (".", Sym::Period), (":=", Sym::Becomes),
    ("program", Sym::Program), ("label", Sym::Label), ("const", Sym::Const), ("type", Sym::Type), ("var", Sym::Var),
    ("procedure", Sym::Procedure), ("function", Sym::Function), ("array", Sym::Array), ("record", Sym::Record),
    ("begin", Sym::Begin), ("end", Sym::End), ("if", Sym::If), ("then", Sym::Then), ("else", Sym::Else),
    ("case", Sym::Case), ("of", Sym::Of), ("repeat", Sym::Repeat), ("until", Sym::Until), ("while", Sym::While),
    ("do", Sym::Do), ("for", Sym::For), ("to", Sym::To), ("downto", Sym::Downto), ("with", Sym::With), ("goto", Sym::Goto),
    ("call", Sym::Call), ("read", Sym::Read), ("write", Sym::Write), ("writeln", Sym::Writeln), ("?", Sym::Query), ("!", Sym::Bang),
];

/// Each applies unless a terminal starts with its opener.
const COMMENTS: [(&str, &str); 4] = [("(*", "*)"), ("{", "}"), ("/*", "*/"), ("//", "\n")];

/// A token class whose rule spells it out, character by character, is left to the scanner.
pub fn without_spelling_rules(original: &Syntax) -> Syntax {
    let (mut syntax, uses) = (original.clone(), original.uses());
    for (rule, name) in original.rules.iter().map(|rule| &rule.name).enumerate().skip(1) {
        let is_reachable = reach(uses.len(), [rule], |user| uses[user].iter().map(|&(_, used)| used));
        let Some(class) = infer_token_class(original, rule, &is_reachable) else { continue };
        syntax.terminals.push(Terminal { text: name.clone(), kind: Kind::Class(class) });
        let is_outer_use =
            |&&(node, used): &&(NodeId, usize)| used == rule && !is_reachable[original[node].rule];
        for (node, _) in uses.iter().flatten().filter(is_outer_use) {
            syntax.nodes[node.0].shape = Shape::Terminal(syntax.terminals.len() - 1);
        }
    }
    syntax
}

/// Infers the class from the rule's name, or else from a repetition of letters or digits. `is_reachable` marks the
/// rules that it uses.
fn infer_token_class(syntax: &Syntax, rule: usize, is_reachable: &[bool]) -> Option<Class> {
    let (mut characters, mut repeats) = (String::new(), false);
    for node in syntax.nodes.iter().filter(|node| is_reachable[node.rule]) {
        match node.shape {
            Shape::Terminal(terminal) => match &syntax.terminals[terminal] {
                Terminal { text, kind: Kind::Literal } if text.chars().count() == 1 => characters += text,
                Terminal { text, kind: Kind::Described } => {
                    let is_digit =
                        ["digit", "数字", "[0-9]", "[1-9]"].contains(&text.to_lowercase().as_str());
                    characters += if is_digit { "9" } else { "z" };
                }
                Terminal { kind: Kind::Class(Class::Character), .. } => characters += "'",
                _ => return None,
            },
            Shape::Repetition { .. } => repeats = true,
            Shape::Rule(used) => repeats |= used == node.rule,
            _ => {}
        }
    }
    let is_word =
        repeats && characters.chars().all(|character| character.is_alphanumeric() || character == '_');
    let by_characters = match characters.contains(['z', 'Z']) {
        true => Some(Class::Name),
        false => characters.contains('9').then_some(Class::Number),
    };
    syntax.rules[rule].name.parse().ok().or(by_characters.filter(|_| is_word))
}

pub fn scanner(syntax: &Syntax, sets: &Sets) -> Result<ScannerSpec, Vec<Diagnostic>> {
    let mut used: Vec<(&Terminal, Span)> = Vec::new();
    for node in syntax.nodes.iter().filter(|node| sets.is_reachable[node.rule]) {
        if let Shape::Terminal(index) = node.shape
            && used.iter().all(|&(earlier, _)| !std::ptr::eq(earlier, &syntax.terminals[index]))
        {
            used.push((&syntax.terminals[index], node.span));
        }
    }
    let has = |class: Class| used.iter().any(|(terminal, _)| terminal.kind == Kind::Class(class));
    let has_numbers = has(Class::Number) || has(Class::Integer) || has(Class::Real);
    let has_quotes = has(Class::String) || has(Class::Character);
    let errors: Vec<_> = used
        .iter()
        .filter_map(|&(terminal, span)| check_scannable(terminal, span, has_numbers, has_quotes))
        .collect();
    let literals: Vec<_> = used.iter().filter(|(terminal, _)| terminal.kind == Kind::Literal).collect();
    if let Some((_, span)) = literals.get(PARSED_TERMINALS) {
        let message = format!(
            "to be parsed with, a grammar may have {PARSED_TERMINALS} key words and signs, and this is one more"
        );
        return Err(vec![Diagnostic::new(TOO_LARGE, *span, message)]);
    }
    if !errors.is_empty() {
        return Err(errors);
    }

    let texts: Vec<&str> = literals.iter().map(|(terminal, _)| terminal.text.as_str()).collect();
    let differ_in_case =
        texts.iter().any(|one| texts.iter().any(|other| one != other && one.eq_ignore_ascii_case(other)));
    let (keywords, operators): (Vec<_>, Vec<_>) =
        assign_symbols(&texts).into_iter().partition(|(text, _)| is_word(text));
    let is_free = |&(opener, _): &(&str, &str)| !texts.iter().any(|text| text.starts_with(opener));
    // A `number` has a fraction only where a period can mean nothing else.
    let has_reals = has(Class::Real) || has(Class::Number) && !texts.contains(&".");
    let comments =
        COMMENTS.into_iter().filter(is_free).map(|(opener, closer)| (opener.into(), closer.into()));
    Ok(ScannerSpec {
        owned_vocabulary: Some(Vocabulary { keywords, operators, comments: comments.collect() }),
        letter_case: if differ_in_case { LetterCase::Significant } else { LetterCase::Ignored },
        numbers: Numbers {
            digits: if texts.iter().any(|text| text.starts_with(|first: char| first.is_ascii_digit())) {
                0
            } else {
                usize::MAX
            },
            reals: if has_reals { Reals::Nearest } else { Reals::None },
            ..Numbers::INTEGERS
        },
        quotes: if has_quotes { Quotes::SingleOrDouble } else { Quotes::None },
        ..ScannerSpec::PLAIN
    })
}

fn is_word(text: &str) -> bool {
    text.starts_with(char::is_alphabetic)
}

/// Returns an error if the scanner can never produce the terminal.
fn check_scannable(
    Terminal { text, kind }: &Terminal,
    span: Span,
    has_numbers: bool,
    has_quotes: bool,
) -> Option<Diagnostic> {
    let is_in_word =
        |character: char| character.is_alphabetic() || character.is_ascii_digit() || character == '_';
    let help = match kind {
        Kind::Described => {
            "only the rule of a token class, such as `ident` or `number`, can be made of single characters"
        }
        Kind::Literal
            if text.contains(char::is_whitespace) || is_word(text) && !text.chars().all(is_in_word) =>
        {
            "write each word and each sign in quotes of its own"
        }
        Kind::Literal if has_numbers && text.starts_with(|first: char| first.is_ascii_digit()) => {
            "it would be read as a number"
        }
        Kind::Literal if has_quotes && text.starts_with(['\'', '"']) => {
            "it would be read as the start of a string"
        }
        _ => return None,
    };
    Some(
        Diagnostic::new(NO_TOKEN, span, format!("the scanner cannot read {} as one token", quote(text)))
            .with_help(help),
    )
}

/// Assigns each literal its standard symbol, or else a spare one. Large grammars also reuse unused standard symbols.
fn assign_symbols(texts: &[&str]) -> Vec<(String, Sym)> {
    let mut free = TokenSet::all()
        - Sym::Ident
        - Sym::Integer
        - Sym::Real
        - Sym::Char
        - Sym::Text
        - Sym::Stray
        - Sym::EndOfFile;
    let mut take_standard = |text: &str| {
        STANDARD_SYMBOLS
            .iter()
            .find(|&&(spelling, sym)| spelling.eq_ignore_ascii_case(text) && free.remove(sym))
            .map(|&(_, sym)| sym)
    };
    let symbols: Vec<_> = texts.iter().map(|text| take_standard(text)).collect();
    let mut spare =
        free.iter().filter(|sym| sym.is_spare()).chain(free.iter().rev().filter(|sym| !sym.is_spare()));
    texts
        .iter()
        .zip(symbols)
        .filter_map(|(&text, sym)| Some((text.to_owned(), sym.or_else(|| spare.next())?)))
        .collect()
}

/// The symbols that a scanner gives for each terminal of a grammar.
pub fn symbols_in(syntax: &Syntax, spec: &ScannerSpec) -> Vec<TokenSet> {
    let has_own_reals = syntax.terminals.iter().any(|terminal| terminal.kind == Kind::Class(Class::Real));
    let symbols = |Terminal { text, kind }: &Terminal| match kind {
        Kind::Class(Class::Name) => Sym::Ident.into(),
        Kind::Class(Class::Number) if !has_own_reals && spec.numbers.reals != Reals::None => {
            Sym::Integer | Sym::Real
        }
        Kind::Class(Class::Number | Class::Integer) => Sym::Integer.into(),
        Kind::Class(Class::Real) => Sym::Real.into(),
        Kind::Class(Class::String) => Sym::Text | Sym::Char,
        Kind::Class(Class::Character) => Sym::Char.into(),
        Kind::Literal => spec
            .vocabulary()
            .filter(|(spelling, _)| spec.folded(spelling) == spec.folded(text))
            .map(|(_, sym)| sym)
            .collect(),
        Kind::End => Sym::EndOfFile.into(),
        Kind::Described | Kind::Undefined => TokenSet::empty(),
    };
    syntax.terminals.iter().map(symbols).collect()
}
