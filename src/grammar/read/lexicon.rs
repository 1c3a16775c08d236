//! The names, terminals and signs of all three notations.

use crate::kit::{LetterCase, Lexeme, Quotes, Reader, ReaderSpec, ScannerSpec, Sym, TokenSet, enum_set};

pub const QUOTED: Sym = Sym::Own1;
/// A sign that the notation has no use for. BNF takes it for a terminal.
pub const SIGN: Sym = Sym::Own2;
/// ISO's `? ... ?`.
pub const DESCRIBED: Sym = Sym::Own3;
/// `::=` and the arrows, which define a rule wherever they stand.
pub const ARROW: Sym = Sym::Own4;
pub const EQUALS: Sym = Sym::Own5;
pub const BAR: Sym = Sym::Own6;
pub const COMMA: Sym = Sym::Own7;
pub const STOP: Sym = Sym::Own8;
pub const DOTS: Sym = Sym::Own9;
/// `*`, `+` or `?`.
pub const SUFFIX: Sym = Sym::Own10;

// No bracket has its usual symbol, since the advice that goes with those is about programs.
pub const BRACKETS: [(Sym, Sym, &str); 3] = [
    (Sym::Own11, Sym::Own12, "group"),
    (Sym::Own13, Sym::Own14, "option"),
    (Sym::Own15, Sym::Own16, "repetition"),
];
pub const OPENERS: TokenSet = enum_set!(Sym::Own11 | Sym::Own13 | Sym::Own15);
pub const CLOSERS: TokenSet = enum_set!(Sym::Own12 | Sym::Own14 | Sym::Own16);

#[rustfmt::skip]
pub const SCANNER: ScannerSpec = ScannerSpec {
    operators: &[
        ("::=", ARROW), ("->", ARROW), ("-->", ARROW), ("→", ARROW), ("⟶", ARROW), ("⩴", ARROW), ("∷=", ARROW),
        ("=", EQUALS),
        ("|", BAR), (",", COMMA), (".", STOP), (";", STOP), ("...", DOTS), ("..", DOTS), ("…", DOTS),
        ("*", SUFFIX), ("+", SUFFIX), ("?", SUFFIX),
        ("(", BRACKETS[0].0), (")", BRACKETS[0].1), ("[", BRACKETS[1].0), ("]", BRACKETS[1].1),
        ("{", BRACKETS[2].0), ("}", BRACKETS[2].1),
    ],
    comments: &[("(*", "*)"), ("/*", "*/"), ("//", "\n")],
    readers: &[ReaderSpec { extension: None, openers: &[], create: || Box::new(Symbols { previous: None }) }],
    letter_case: LetterCase::Significant,
    // Only a quote that is never closed is left to the scanner, which reports it.
    quotes: Quotes::SingleOrDouble,
    ..ScannerSpec::PLAIN
};

struct Symbols {
    previous: Option<Sym>,
}

impl Reader for Symbols {
    fn see(&mut self, sym: Sym) {
        self.previous = Some(sym);
    }

    fn read(&mut self, rest: &str) -> Option<(Lexeme, usize)> {
        // No name or terminal is longer, and a look at a very long line must not be made again for each of its signs.
        const LONGEST: usize = 400;
        let near = &rest[..rest.floor_char_boundary(LONGEST)];
        let line = near.split(['\r', '\n']).next()?;
        let starts_item =
            self.previous.is_none_or(|sym| (OPENERS | ARROW | EQUALS | BAR | COMMA).contains(sym));
        match line {
            _ if is_directive(line, self.previous.is_none()) => Some((Lexeme::Comment, line.len())),
            _ if let Some(length) = rule_number_length(line) => Some((Lexeme::Comment, length)),
            _ if let Some(length) = character_class_length(line) => Some((Lexeme::Symbol(DESCRIBED), length)),
            _ if let Some(length) = name_length(line).or_else(|| angled_length(line)) => {
                Some((Lexeme::Name, length))
            }
            _ if let Some((_, length)) = unquoted(line) => Some((Lexeme::Symbol(QUOTED), length)),
            _ if is_hash_comment(line) => {
                Some((Lexeme::Comment, rest.find(['\r', '\n']).unwrap_or(rest.len())))
            }
            // `(*|/)` is no comment.
            _ if line.strip_prefix("(*").is_some_and(|after| after.trim_start().starts_with('|')) => {
                Some((Lexeme::Symbol(BRACKETS[0].0), 1))
            }
            _ if starts_item
                && let Some((inside, _)) = line.strip_prefix('?').and_then(|after| after.split_once('?'))
                && is_prose(inside) =>
            {
                Some((Lexeme::Symbol(DESCRIBED), inside.len() + 2))
            }
            _ => sign_length(line).map(|length| (Lexeme::Symbol(SIGN), length)),
        }
    }
}

/// Each full-width sign and each dash becomes its ASCII twin. So columns stay as they are.
pub fn with_plain_signs(text: &str) -> String {
    let plain = |character: char| match character {
        '！'..='～' => {
            char::from_u32(u32::from(character) - u32::from('！') + u32::from('!')).unwrap_or(character)
        }
        '–' | '—' | '−' => '-',
        '‹' => '<',
        '›' => '>',
        '\u{3000}' => ' ',
        _ => character,
    };
    text.chars().map(plain).collect()
}

/// What a parser generator is told beside the rules: `grammar Calc;` or `%token NUM`.
fn is_directive(line: &str, is_first: bool) -> bool {
    match line.split_whitespace().collect::<Vec<_>>()[..] {
        ["grammar", name] => is_first && name.ends_with(';'),
        [word, ..] => ["%%", "%token", "%left", "%right", "%nonassoc", "%start", "%type"].contains(&word),
        [] => false,
    }
}

/// `1.`, `(1)` or `[1]` before the name of a rule.
fn rule_number_length(line: &str) -> Option<usize> {
    let digits = line.strip_prefix(['(', '[']).unwrap_or(line);
    let after_digits = digits.trim_start_matches(|character: char| character.is_ascii_digit());
    let rest = after_digits.strip_prefix(['.', ')', ']']).filter(|_| after_digits != digits)?;
    let name = rest.trim_start();
    let sign = name[name_length(name).or_else(|| angled_length(name))?..].trim_start();
    let defines = |&(own, sym): &(&str, Sym)| (ARROW | EQUALS).contains(sym) && sign.starts_with(own);
    SCANNER.operators.iter().any(defines).then_some(line.len() - rest.len())
}

/// A regular expression's `[a-z_]`.
fn character_class_length(line: &str) -> Option<usize> {
    let (inside, _) = line.strip_prefix('[')?.split_once(']')?;
    let has_range = ["a-z", "A-Z", "0-9", "1-9"].iter().any(|range| inside.contains(range));
    (has_range && !inside.contains([' ', '<', '"'])).then_some(inside.len() + 2)
}

fn is_prose(text: &str) -> bool {
    text.contains(char::is_alphabetic) && !text.contains(['|', '<'])
}

/// `#` is also a sign of PL/0, but no word follows it there.
fn is_hash_comment(line: &str) -> bool {
    let word = line.strip_prefix('#').map(|after| after.trim_start_matches([' ', '#']));
    word.is_some_and(|word| {
        word.chars().take_while(|letter| letter.is_alphabetic()).count() > 1 || line.starts_with("##")
    })
}

/// `name = letter { letter | digit | "_" | "-" ( letter | digit ) } { "'" } .`
fn name_length(line: &str) -> Option<usize> {
    let is_part = |&(at, character): &(usize, char)| match character {
        '-' => at > 0 && line[at + 1..].starts_with(char::is_alphanumeric),
        _ => character.is_alphabetic() || character == '_' || at > 0 && character.is_numeric(),
    };
    let end = line.char_indices().find(|part| !is_part(part)).map_or(line.len(), |(at, _)| at);
    let after_primes = line[end..].trim_start_matches(['\'', '′', '’']);
    // In `name';'` and `E'+'T` the quotes are no primes, but in `E'->+TE'` they are.
    let next = after_primes.split(char::is_whitespace).next().unwrap_or_default();
    let is_capital = line[..end].ends_with(|last: char| last.is_ascii_uppercase());
    let is_quote = next.split_once('\'').is_some_and(|(inside, _)| {
        !is_capital || !inside.contains(|character: char| character.is_ascii_uppercase())
    });
    (end > 0).then_some(if is_quote { end } else { line.len() - after_primes.len() })
}

/// `<` name `>`, with any blanks between the words.
fn angled_length(line: &str) -> Option<usize> {
    let inside = line.strip_prefix(['<', '⟨', '〈'])?;
    let end = inside.find(['>', '⟩', '〉'])?;
    let is_name = inside[..end].trim_start().starts_with(char::is_alphabetic)
        && inside[..end].chars().all(|character| character.is_alphanumeric() || " _-'′/".contains(character));
    is_name.then(|| line.len() - inside.len() + inside.ceil_char_boundary(end + 1))
}

/// A name without its angle brackets, and with single blanks.
pub fn bare_name(written: &str) -> String {
    written.trim_matches(['<', '>', '⟨', '⟩', '〈', '〉']).split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The terminal in quotes at the start of a line, and its length with them. Slides have curly quotes.
pub fn unquoted(line: &str) -> Option<(String, usize)> {
    const QUOTES: [&[char]; 2] = [&['"', '“', '”', '„'], &['\'', '‘', '’', '`']];
    // Wirth doubles a quote, and programmers escape it.
    const QUOTED_QUOTES: [&str; 6] = [r#""""""#, r#""\"""#, r#"""""#, "''''", r"'\''", "'''"];
    if let Some(written) = QUOTED_QUOTES.iter().find(|written| line.starts_with(**written)) {
        return Some((written[..1].to_owned(), written.len()));
    }
    let (quotes, inside) = QUOTES.iter().find_map(|&quotes| Some((quotes, line.strip_prefix(quotes)?)))?;
    let end = inside.find(quotes)?;
    Some((inside[..end].to_owned(), line.len() - inside.len() + inside.ceil_char_boundary(end + 1)))
}

/// A run of signs such as `:=` or `<>`, or any one other character, unless the scanner knows it.
fn sign_length(line: &str) -> Option<usize> {
    let starts = |sign: &str| line.starts_with(sign);
    let is_known = |&(sign, sym): &(&str, Sym)| starts(sign) && (sym == ARROW || sym == DOTS);
    if SCANNER.operators.iter().any(is_known) || SCANNER.comments.iter().any(|(opener, _)| starts(opener)) {
        return None;
    }
    let is_part = |&(at, character): &(usize, char)| {
        ":<>=!&%^@#~$/\\+-*".contains(character) && (at == 0 || angled_length(&line[at..]).is_none())
    };
    let first = line
        .chars()
        .next()
        .filter(|first| !first.is_ascii_digit() && !"\"'".contains(*first) && !first.is_control())?;
    let run =
        if starts("||") { 2 } else { line.char_indices().take_while(is_part).count().max(first.len_utf8()) };
    SCANNER.operators.iter().all(|&(sign, _)| sign != &line[..run]).then_some(run)
}
