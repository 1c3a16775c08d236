//! The built-in dialects. This is the only list of them.

mod minpas;
mod pascal_s;
mod pl0;

use crate::kit::Dialect;

/// Wirth's Pascal-S of 1975.
pub const PASCAL_S: &dyn Dialect = &pascal_s::PascalS;

/// Wirth's PL/0, with `read` and `write`.
pub const PL0: &dyn Dialect = &pl0::Pl0;

/// Manfred von Thun's MINPAS.
pub const MINPAS: &dyn Dialect = &minpas::Minpas;

/// All three, in the order in which a text of unknown dialect is tried.
pub const ALL: &[&dyn Dialect] = &[PASCAL_S, PL0, MINPAS];
