//! Value parsers for the flags that take more than a number or a string.

use std::cell::RefCell;
use std::fmt::Display;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use strum::{EnumMessage, IntoEnumIterator};

use crate::code::pcode::PcodeMachine;
use crate::compile::Language;
use crate::config::{load_machine, validate_store_size};
use crate::grammar::EBNF;
use crate::kit::{Dialect, Recovery};

thread_local! {
    /// The dialects that the command was built with. clap builds its parsers lazily, and passes them no context.
    pub static DIALECTS: RefCell<Vec<&'static dyn Dialect>> = const { RefCell::new(Vec::new()) };
}

/// Parses a variant by its displayed name. Its doc comment is its help.
pub fn enum_parser<T>() -> impl TypedValueParser<Value = T>
where
    T: IntoEnumIterator + EnumMessage + Display + Clone + Send + Sync + 'static,
{
    let values =
        T::iter().map(|variant| PossibleValue::new(variant.to_string()).help(variant.get_documentation()));
    PossibleValuesParser::new(values)
        .try_map(|name| T::iter().find(|variant| variant.to_string() == name).ok_or("unknown value"))
}

/// Accepts the name of a dialect or a code format, or that of `additional`.
fn name_parser(additional: Option<&'static dyn Dialect>) -> PossibleValuesParser {
    let languages = DIALECTS.with_borrow(|dialects| Language::list_all(dialects));
    let languages = languages.into_iter().chain(additional.map(Language::from));
    PossibleValuesParser::new(languages.map(|language| language.name().to_owned()))
}

pub fn language_parser() -> PossibleValuesParser {
    name_parser(None)
}

pub fn explained_language_parser() -> PossibleValuesParser {
    name_parser(Some(EBNF))
}

pub fn target_parser() -> PossibleValuesParser {
    let targets = DIALECTS.with_borrow(Vec::clone).into_iter().filter(|dialect| dialect.writer().is_some());
    PossibleValuesParser::new(targets.map(|dialect| dialect.name()))
}

pub fn list_strategies() -> String {
    Recovery::iter().map(|strategy| strategy.to_string()).collect::<Vec<_>>().join(",")
}

pub fn parse_machine(name: &str) -> Result<PcodeMachine, String> {
    load_machine(name, &[])
}

/// Text that is not a number is reported as out of range.
pub fn parse_store_size(text: &str) -> Result<u64, String> {
    let cells = text.replace('_', "").parse().unwrap_or(0);
    validate_store_size(cells).map(|_| cells)
}
