//! The interface that a dialect implements to be a translation target.

use super::{Expression, Printed, Printer, RoutineId, StmtKind};
use crate::kit::{Extension, Options};

/// The dialect-specific syntax of a translation. [`Printer`] handles blocks, `if` and the loops.
pub trait Writer: Sync {
    /// How the dialect supports `feature`. Unsupported features are lowered or rejected before printing.
    fn support(&self, feature: Feature, options: &Options) -> Support;

    /// The identifiers that a program must not declare, besides the scanner's keywords.
    fn reserved_names(&self) -> &'static [&'static str];

    /// Prints a routine's constants, types and variables.
    fn print_declarations(&self, printer: &mut Printer<'_>, routine: RoutineId);

    /// Formats the heading of a procedure or function.
    fn format_heading(&self, printer: &Printer<'_>, routine: RoutineId) -> String;

    /// Formats a call, I/O or jump statement, if its syntax differs from Pascal's.
    fn format_statement(&self, _: &Printer<'_>, _: &StmtKind) -> Option<String> {
        None
    }

    /// Formats an expression, if it differs from Pascal's in more than the spelling of its tokens.
    fn format_expression(&self, _: &Printer<'_>, _: &Expression) -> Option<Printed> {
        None
    }
}

/// How a dialect supports a [`Feature`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Support {
    /// In its base language.
    Native,
    /// By an extension, which is used only if lowering would need a temporary or duplicate a statement.
    Extension(&'static Extension),
    /// Not at all.
    Unsupported,
}

/// A language feature that only some dialects support.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Feature {
    /// A `program` heading with file parameters.
    ProgramHeading,
    /// Named constants.
    Constants,
    /// Booleans as values.
    Booleans,
    /// Characters with any byte value: `chr`, `succ`, `pred`, and reading whitespace.
    ByteChars,
    /// Subrange variables, which trap on an out-of-range value.
    Subranges,
    /// Arrays.
    Arrays,
    /// Local variables and function results are initialised to 0.
    ZeroedLocals,
    /// Nested routines.
    Nesting,
    /// Calls of a routine before its body.
    Forward,
    /// `var` parameters.
    VarParameters,
    /// A call of a function as a statement.
    DiscardedResults,
    /// The second branch of `if`.
    Else,
    /// `repeat`.
    Repeat,
    /// `for`.
    For,
    /// A `for` whose control variable is modified in the body, a subrange, nonlocal or a `var` parameter.
    UnrestrictedFor,
    /// [`StmtKind::Break`].
    Break,
    /// [`StmtKind::Return`].
    Return,
    /// `and`, `or` and `not`.
    Logic,
    /// `and` and `or` use short-circuit evaluation. Without this, they always evaluate both operands.
    ShortCircuits,
    /// Unary minus on an operand that is not a literal.
    Negation,
    /// `mod`.
    Remainder,
    /// `odd`.
    Odd,
    /// `abs` and `sqr`.
    AbsAndSqr,
    /// Constant expressions that always trap, such as `1 div 0`.
    TrappingConstants,
    /// `eof` and `eoln`.
    EndOfInput,
    /// Several arguments in one `read`, or in one `write` that does not end the line.
    IoLists,
    /// String literals in `write`.
    Strings,
    /// Explicit field widths.
    FieldWidths,
    /// [`Item::Separator`](super::Item::Separator).
    Separators,
    /// Output other than lines of space-separated numbers.
    FreeFormOutput,
}
