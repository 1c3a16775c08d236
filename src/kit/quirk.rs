//! Named quirks of an original compiler, so that its rules need not explain them.

use super::Compiler;

/// When a quirk of the original applies. A dialect declares its own with [`quirks!`](crate::quirks).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quirk {
    /// It affects which programs are accepted, and so applies throughout the classic profile.
    OfLanguage,
    /// It affects error recovery, and so applies only when the original's cascading errors are reproduced.
    OfRecovery,
}

impl<State> Compiler<'_, State> {
    /// Whether this compilation has the quirk.
    pub fn quirk(&self, quirk: impl Into<Quirk>) -> bool {
        match quirk.into() {
            Quirk::OfLanguage => !self.is_modern(),
            Quirk::OfRecovery => self.parser.is_original(),
        }
    }
}

/// Names a dialect's quirks for [`Compiler::quirk`](crate::kit::Compiler::quirk), each under its
/// [kind](crate::kit::Quirk) and with a sentence.
///
/// ```
/// wirthlab::quirks! {
///     OfLanguage {
///         /// A second declaration of a name hides the first.
///         DuplicateHides,
///     }
/// }
/// # fn main() {}
///
/// fn reports_duplicates(c: &wirthlab::kit::Compiler<'_>) -> bool {
///     !c.quirk(DuplicateHides)
/// }
/// ```
#[macro_export]
macro_rules! quirks {
    ($($kind:ident { $($(#[$sentence:meta])+ $name:ident,)* })*) => {$(
        /// The dialect's quirks of one kind.
        #[derive(Clone, Copy, Debug)]
        pub enum $kind {
            $($(#[$sentence])+ $name,)*
        }

        pub use $kind::*;

        impl From<$kind> for $crate::kit::Quirk {
            fn from(_: $kind) -> $crate::kit::Quirk {
                $crate::kit::Quirk::$kind
            }
        }
    )*};
}
