//! One line of a listing, which may hold an instruction amid source text, headings and output.

/// The parts of `[ number ] opcode level argument [ comment ]`, each a slice of the line.
pub struct Fields<'a> {
    pub number: Option<&'a str>,
    pub opcode: &'a str,
    pub level: &'a str,
    pub argument: &'a str,
    /// The rest of the line.
    pub comment: &'a str,
}

impl Fields<'_> {
    pub fn has_mnemonic(&self) -> bool {
        !self.opcode.starts_with(is_digit)
    }
}

/// The instruction on a line, if it is well-formed.
pub fn fields(line: &str) -> Option<Fields<'_>> {
    let line = line.trim_start_matches(|c| is_blank(c) || c == '>');
    let (number, after_number) = split_address(line);
    let mut rest = Rest(after_number);
    let (number, opcode) = match rest.take(|c| c.is_ascii_alphabetic()) {
        Some(mnemonic) => (number, mnemonic),
        // Before a numeric op code, only punctuation tells an address from a register machine's fourth field.
        None if line[..line.len() - after_number.len()].trim_end().ends_with(['.', ':', ')', ']']) => {
            (number, rest.take(is_digit)?)
        }
        None => {
            rest = Rest(line);
            (None, rest.take(is_digit)?)
        }
    };
    let (level, argument) = (rest.operand()?, rest.operand()?);
    rest.is_comment().then_some(Fields { number, opcode, level, argument, comment: rest.0 })
}

/// Splits off a leading `7`, `7:`, `7.`, `7)`, `(7)` or `[7]`. Returns its digits, and the rest of `line`.
pub fn split_address(line: &str) -> (Option<&str>, &str) {
    let parse = || {
        let closer = [('(', ')'), ('[', ']')].into_iter().find(|&(opener, _)| line.starts_with(opener));
        let mut rest = Rest(if closer.is_some() { line[1..].trim_start() } else { line });
        let digits = rest.take(is_digit)?;
        rest.0 = match closer {
            Some((_, closer)) => rest.0.trim_start().strip_prefix(closer)?,
            None => {
                rest.0.strip_prefix(['.', ')']).filter(|after| !after.starts_with(is_digit)).unwrap_or(rest.0)
            }
        };
        rest.blanks_around(&[':', ',']);
        Some((Some(digits), rest.0))
    };
    parse().unwrap_or((None, line))
}

/// Whether a line that is no instruction seems to be meant as one.
pub fn resembles_instruction(line: &str, has_mnemonics: bool, is_mnemonic: impl Fn(&str) -> bool) -> bool {
    let line = line.trim_start_matches(|c| is_blank(c) || c == '>');
    let starts_with_number = line.trim_start_matches('-').starts_with(is_digit);
    if starts_with_number || split_address(line).0.is_some() {
        let mut words = line.split(|c| is_blank(c) || ":,()[]".contains(c)).filter(|word| !word.is_empty());
        let is_integer = |word: &str| Rest(word).integer() == Some(word);
        if !has_mnemonics && starts_with_number || words.clone().count() > 1 && words.all(is_integer) {
            return true;
        }
    }
    let mut rest = Rest(line.trim_start_matches(|c| is_blank(c) || ">([".contains(c)));
    if rest.integer().is_some() {
        rest.take(|c| is_blank(c) || ":,.()[]".contains(c));
    }
    let Some(word) = rest.take(|c| c.is_ascii_alphabetic() || c == '_') else { return false };
    let after_name = rest.0.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
    let is_assignment = after_name.trim_start_matches(is_blank).starts_with(":=");
    !is_assignment && (is_mnemonic(word) || rest.operand().and(rest.operand()).is_some())
}

/// What is left of a line.
#[derive(Clone, Copy)]
struct Rest<'a>(&'a str);

impl<'a> Rest<'a> {
    fn take(&mut self, wanted: impl Fn(char) -> bool) -> Option<&'a str> {
        let taken;
        (taken, self.0) = self.0.split_at(self.0.find(|c| !wanted(c)).unwrap_or(self.0.len()));
        Some(taken).filter(|taken| !taken.is_empty())
    }

    /// Takes blanks with at most one of the `signs` among them, and says whether there was anything.
    fn blanks_around(&mut self, signs: &[char]) -> bool {
        let (before, trimmed) = (self.0.len(), self.0.trim_start_matches(is_blank));
        self.0 = trimmed.strip_prefix(signs).unwrap_or(trimmed).trim_start_matches(is_blank);
        self.0.len() < before
    }

    fn integer(&mut self) -> Option<&'a str> {
        let mut digits = Rest(self.0.strip_prefix(['+', '-']).unwrap_or(self.0));
        digits.take(is_digit)?;
        let integer = &self.0[..self.0.len() - digits.0.len()];
        *self = digits;
        Some(integer)
    }

    fn operand(&mut self) -> Option<&'a str> {
        self.blanks_around(&[',']).then(|| self.integer())?
    }

    /// A comment cannot start with a number. That would be a third operand, as a register machine's code has.
    fn is_comment(self) -> bool {
        let is_set_off = self.0.starts_with(|c: char| is_blank(c) || c == ';' || !c.is_ascii())
            || self.0.starts_with("//");
        let has_number = Rest(self.0.trim_start_matches(|c| is_blank(c) || c == ',')).integer().is_some();
        self.0.is_empty() || is_set_off && !has_number
    }
}

/// Listings are often pasted from web pages, so these are all of Unicode's.
pub fn is_blank(character: char) -> bool {
    character.is_whitespace()
}

fn is_digit(character: char) -> bool {
    character.is_ascii_digit()
}
