//! The names of the recovery strategies. Their code is in `recovery`, which the kit must not depend on.

/// The only list of strategies. `$define` makes an enum of it: here of their names, in `recovery` of their code.
macro_rules! list_strategies {
    ($define:ident) => {
        $define! {
            #[default]
            Fsys in fsys: "Skip to a symbol in the dialect's own follow sets",
            First in first: "Stop at the first error",
            Panic in panic: "Skip to the end of the statement or declaration",
            Repair in repair: "Insert, delete or replace a token, and continue with the repaired text",
        }
    };
}
pub(crate) use list_strategies;

macro_rules! define_names {
    ($($(#[$attribute:meta])? $name:ident in $module:ident: $summary:literal,)*) => {
        /// What the compiler does after an error.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[derive(strum::Display, strum::EnumIter, serde::Serialize, serde::Deserialize, strum::EnumMessage)]
        #[strum(serialize_all = "kebab-case")]
        #[serde(rename_all = "kebab-case")]
        #[non_exhaustive]
        pub enum Recovery {
            $(#[doc = $summary] $(#[$attribute])? $name,)*
        }
    };
}
list_strategies!(define_names);
