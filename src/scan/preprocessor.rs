//! Compiler directives that are written as comments, such as `{$IFDEF A}`.

use super::{LexicalError, Scanner, Sym, Token};
use crate::source::Span;

/// Interprets the directives of one program. Each scan creates a new one.
pub trait Preprocessor {
    /// Interprets a comment. `body` is the text between its delimiters, and `rest` is the source after it.
    ///
    /// Returns `None` for an ordinary comment, and an error message for a directive that cannot be obeyed.
    fn process_comment(&mut self, body: &str, rest: &str) -> Option<Result<Directive, String>>;
}

/// The effect of a directive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Directive {
    /// The number of bytes after the directive that conditional compilation excludes.
    pub skipped_length: usize,
    /// The dialect's switches from here on, as a bit set. [`Parser::get_switches`](crate::kit::Parser::get_switches)
    /// returns it.
    pub switches: u32,
}

impl Scanner<'_> {
    /// Passes the comment that starts at `start` and has just been consumed to the preprocessor.
    ///
    /// Returns an error token if it is an invalid directive.
    pub(super) fn preprocess_comment(&mut self, start: usize, body: &str) -> Result<(), Token> {
        let rest = self.rest();
        match self.preprocessor.as_mut().and_then(|preprocessor| preprocessor.process_comment(body, rest)) {
            Some(Ok(Directive { skipped_length, switches })) => {
                self.offset += rest.ceil_char_boundary(skipped_length);
                self.lexicon.directives.push((Span::new(start, self.offset), switches));
                Ok(())
            }
            Some(Err(message)) => {
                let token = self.lexicon.text(message, Span::new(start, self.offset));
                Err(Token { sym: Sym::Stray, error: Some(LexicalError::InvalidDirective), ..token })
            }
            None => Ok(()),
        }
    }
}
