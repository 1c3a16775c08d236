//! The kinds of mistake that a dialect can report.

/// How much a diagnostic matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, strum::Display)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
pub enum Severity {
    /// The program cannot run.
    Error,
    /// The program runs, but should be changed.
    Warning,
    /// Something worth knowing.
    Note,
}

/// What a problem is about. Muting and the recovery strategies go by it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Class {
    /// A token is malformed.
    Lexical,
    /// The current token cannot stand here.
    Syntax,
    /// A token is missing. It is shown at the end of the one before.
    Missing,
    /// A name is undeclared, declared twice or of the wrong kind.
    Name,
    /// A type or a number of arguments does not fit.
    Type,
}

impl Class {
    pub(crate) fn is_grammatical(self) -> bool {
        matches!(self, Class::Syntax | Class::Missing)
    }
}

/// A kind of mistake. A dialect lists its own with [`problems!`](crate::problems).
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// The original compiler's number, where it has one. Numbers from 200 up are the engine's.
    pub code: u16,
    /// What it is about.
    pub class: Class,
    /// How much it matters.
    pub severity: Severity,
    /// A plain sentence. For a syntax problem the engine adds what it found.
    pub message: &'static str,
    /// The original compiler's words, if it had any.
    pub original: &'static str,
    /// The original compiler lets this mistake through.
    pub(crate) extra: bool,
    /// The compiler stops at it.
    pub(crate) fatal: bool,
    /// Its message does not say what was wanted.
    pub(crate) vague: bool,
}

impl Problem {
    /// An error.
    pub const fn new(code: u16, class: Class, message: &'static str) -> Problem {
        Problem {
            code,
            class,
            severity: Severity::Error,
            message,
            original: "",
            extra: false,
            fatal: false,
            vague: false,
        }
    }

    /// Gives the words of the original's listing.
    pub const fn original(self, original: &'static str) -> Problem {
        Problem { original, ..self }
    }

    /// Marks a mistake that the original lets through. The classic profile shows it only if there is no other.
    pub const fn extra(self) -> Problem {
        Problem { extra: true, ..self }
    }

    /// Marks a problem that says only that a symbol cannot follow. The engine then says which one was wanted.
    pub const fn vague(self) -> Problem {
        Problem { vague: true, ..self }
    }

    /// Makes the compiler stop at it.
    pub const fn fatal(self) -> Problem {
        Problem { fatal: true, ..self }
    }

    /// Whether the compiler stops at it.
    pub fn is_fatal(&self) -> bool {
        self.fatal
    }

    /// What a listing says: the original's words, or else the message.
    pub fn listed_words(&self) -> &'static str {
        if self.original.is_empty() { self.message } else { self.original }
    }

    /// Makes it a warning.
    pub const fn warning(self) -> Problem {
        Problem { severity: Severity::Warning, ..self }
    }

    /// Makes it a note.
    pub const fn note(self) -> Problem {
        Problem { severity: Severity::Note, ..self }
    }
}

/// Defines a constant for each [`Problem`](crate::kit::Problem), and `ALL`, which lists them.
///
/// ```
/// wirthlab::problems! {
///     THEN_EXPECTED = 1, Missing, "expected `then`";
///     OLD_SPELLING = 2, Syntax, "write `=`", warning();
/// }
/// assert_eq!(ALL, [THEN_EXPECTED, OLD_SPELLING]);
/// ```
#[macro_export]
macro_rules! problems {
    ($($name:ident = $code:literal, $class:ident, $message:literal $(, $option:ident($($value:expr)?))*;)*) => {
        $(
            #[doc = $message]
            pub const $name: &$crate::kit::Problem =
                &$crate::kit::Problem::new($code, $crate::kit::Class::$class, $message)$(.$option($($value)?))*;
        )*
        /// Every problem of this list.
        pub const ALL: &[&$crate::kit::Problem] = &[$($name),*];
    };
}
