//! Error recovery: one module for each strategy, and the error patterns and suggestions that they share.
//!
//! To add a strategy, implement [`Strategy`] in a module declared below, and list it in `kit/strategies.rs`.

mod error_context;
mod error_patterns;
mod expected_tokens;
mod first;
mod fsys;
mod language_usage;
mod panic;
mod repair;
mod repair_loop;
pub mod suggestions;
pub(crate) mod token_edit;
mod trials;

use enum_dispatch::enum_dispatch;
pub use language_usage::{LanguageUsage, declared_names};
pub use repair_loop::diagnose;

use crate::diagnostic::Diagnostic;
use crate::kit::{Job, Recovery, list_strategies};
use crate::parse::{Policy, Settings};
use crate::scan::Scanned;

/// An error recovery strategy. Neither of its two hooks needs support from the dialect.
#[enum_dispatch]
pub trait Strategy {
    /// Returns the parser settings for the dialect's `policy`.
    fn settings(&self, policy: Policy) -> Settings;

    /// Edits the tokens before they are compiled, and returns a diagnostic for each edit.
    fn repair_tokens(&self, _job: Job<'_>, _scanned: &mut Scanned) -> Vec<Diagnostic> {
        Vec::new()
    }
}

macro_rules! define_dispatch {
    ($($(#[$attribute:meta])? $name:ident in $module:ident: $summary:literal,)*) => {
        /// Static dispatch over all strategies.
        #[enum_dispatch(Strategy)]
        pub enum AnyStrategy {
            $(#[doc = $summary] $name($module::$name),)*
        }

        impl Recovery {
            pub(crate) fn strategy(self) -> AnyStrategy {
                match self {
                    $(Recovery::$name => $module::$name.into(),)*
                }
            }
        }
    };
}
list_strategies!(define_dispatch);
