//! All that a dialect is written with. The built-in ones use nothing else.

pub mod ast;
mod case;
mod codegen;
mod compiler;
mod definite_assignment;
mod dialect;
mod error_suppression;
mod extension;
mod generator_features;
mod job;
mod listing;
mod loops;
mod names;
mod options;
mod quirk;
mod revise;
mod routines;
mod rules;
mod scratch;
pub(crate) mod spelling;
mod strategies;
mod textbook;

pub use case::Arms;
pub use codegen::{Place, comparison, integer_operation};
pub use compiler::{Compiler, Translation};
pub use dialect::{Confidence, Dialect, DialectRef, Extent};
pub use enumset::{enum_set, enum_set_union};
pub use extension::Extension;
pub(crate) use extension::Use;
pub use generator_features::{Construct, Constructs, GeneratorFeatures};
pub(crate) use job::Job;
pub use listing::{ListedLine, Listing, Mark};
pub use loops::Breaks;
pub use names::Value;
pub use options::{Options, Profile, Scheme};
pub use quirk::Quirk;
pub use rules::StatementList;
pub use strategies::Recovery;
pub(crate) use strategies::list_strategies;

pub use crate::code::{AssignedResults, Conventions, Forward, Function, Order, Service, TextbookOrder};
pub use crate::diagnostic::{Class, Problem, Remark, Severity, common};
pub use crate::parse::{Parser, Policy, Rule, Suppression};
pub use crate::scan::{
    Directive, LetterCase, Lexeme, Name, Numbers, Preprocessor, Quotes, Reader, ReaderSpec, Reals,
    ScannerSpec, Segment, Sym, TokenSet, Vocabulary, Whitespace,
};
pub use crate::scope::{
    ArrayId, ArrayType, BlockId, Entry, EntryId, EnumerationId, Kind, Parameter, PointerId, RangeId, Scalar,
    Scopes, Signature, SignatureId, Subrange, Type,
};
pub use crate::source::Span;
