//! Reporting a token's lexical error when the parser reaches the token.

use super::{Event, Parser};
use crate::diagnostic::{Problem, common, quote};
use crate::scan::{LexicalError, Sym, confusables};

impl Parser<'_> {
    #[cold]
    pub(super) fn report_lexical_errors(&mut self) {
        if self.token.error == Some(LexicalError::InvalidDirective) {
            let message = self.setup.lexicon.text_of(&self.token).to_owned();
            self.error(self.policy().unknown_directive).saying(message);
        }
        while self.token.sym == Sym::Stray && !self.stopped {
            let Some(problem) = self.get_stray_problem() else { return };
            self.report_character(problem);
            // To the originals each byte is a character.
            let bytes = if self.is_original() { self.token.span.range().len() as u8 } else { 1 };
            for byte in 1..bytes {
                self.token.overrun = byte;
                self.report_character(problem);
            }
            if !self.stopped {
                self.log(Event::Skipped { token: self.position });
                self.parsed.skipped_tokens += 1;
                self.position += 1;
                self.load_token();
            }
        }
        if let Some(error) = self.token.error {
            self.report_token_error(error);
        } else if self.at_end() && self.position == 0 && !self.policy().may_be_empty {
            self.error(common::EMPTY_FILE);
        } else if self.at_end() && self.policy().end_is_fatal {
            self.error(common::UNEXPECTED_END);
        }
    }

    fn get_stray_problem(&self) -> Option<&'static Problem> {
        match self.token.error {
            Some(LexicalError::UnknownDirective) => Some(self.policy().unknown_directive),
            _ => self.policy().stray_character,
        }
    }

    fn report_token_error(&mut self, error: LexicalError) {
        let policy = *self.policy();
        let stray = policy.stray_character.unwrap_or(common::STRAY_CHARACTER);
        match error {
            LexicalError::Stray | LexicalError::UnknownDirective | LexicalError::InvalidDirective => {}
            LexicalError::Confusable => self.report_character(stray),
            LexicalError::Foreign => {
                let (written, replacement) =
                    (self.quoted(self.token.span), self.setup.spec.describe(self.token.sym));
                self.error(stray)
                    .saying(format!("{written} is not part of the language; write `{replacement}`"));
            }
            LexicalError::ForeignLetter => {
                let word = self.written(self.token.span);
                let letter: String = word.chars().filter(|c| !c.is_ascii()).take(1).collect();
                self.error(stray)
                    .saying(format!("{} cannot be a name, as it has the letter {}", quote(word), quote(&letter)))
                    .help("a name has only the letters `a` to `z` and digits; other words belong in comments and strings");
            }
            LexicalError::NumberTooLarge => _ = self.error(policy.number_too_large),
            LexicalError::EmptyExponent => {
                let message = format!("the exponent of {} has no digits", self.quoted(self.token.span));
                self.error(policy.number_too_large).saying(message);
            }
            LexicalError::UnclosedComment => _ = self.error(common::UNCLOSED_COMMENT),
            LexicalError::EmptyText => {
                _ = self.error(policy.malformed_text).saying("a string cannot be empty")
            }
            LexicalError::WideCharacter => {
                _ = self.error(policy.malformed_text).saying("a character must be one byte")
            }
            LexicalError::UnclosedText => {
                self.error(policy.malformed_text).saying("this string has no closing quote on its line");
                // The string contains its statement's terminator, whose absence must not be reported too.
                self.errors.in_unclosed_string = true;
            }
        }
    }

    fn report_character(&mut self, problem: &'static Problem) {
        let character = self.written(self.token.span).chars().next().unwrap_or_default();
        let is_directive =
            self.token.error == Some(LexicalError::UnknownDirective) && problem != common::STRAY_CHARACTER;
        let remark = self.error(problem);
        let shown = quote(character.encode_utf8(&mut [0; 4]));
        let code = character as u32;
        match confusables::look_up(character) {
            _ if is_directive => remark,
            Some((ascii, name)) => remark.saying(format!(
                "{shown} is {name} (U+{code:04X}); write the ASCII character `{ascii}` instead"
            )),
            None if character.is_ascii_graphic() => {
                remark.saying(format!("{shown} is not part of the language"))
            }
            None => remark.saying(format!("{shown} (U+{code:04X}) is not part of the language")),
        };
    }
}
