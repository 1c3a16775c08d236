//! Free Pascal's compiler directives, such as `{$IFDEF DEBUG}` and `{$B+}`. The default profile always has them.
//!
//! A directive that could change the result and is not implemented is an error. Every other one that is not implemented
//! is ignored, as Free Pascal ignores those that it does not know.

mod condition;
mod conditional;
mod switches;

use std::collections::HashSet;

use enumset::EnumSet;

use self::conditional::{Conditional, find_branch_end};
pub use self::switches::{Switch, apply_switches, is_set};
use crate::kit::{Directive, Preprocessor};

/// The symbols that Free Pascal 3.2.2 defines on Linux on x86-64. They are the same on every host.
const PREDEFINED_SYMBOLS: [&str; 11] = [
    "FPC",
    "VER3",
    "VER3_2",
    "VER3_2_2",
    "UNIX",
    "LINUX",
    "CONSOLE",
    "CPU64",
    "CPUX86_64",
    "CPUAMD64",
    "ENDIAN_LITTLE",
];

pub fn create_preprocessor() -> Box<dyn Preprocessor> {
    let symbols = PREDEFINED_SYMBOLS.map(str::to_owned).into();
    Box::new(Directives { symbols, ..Directives::default() })
}

#[derive(Default)]
struct Directives {
    /// The defined symbols, in upper case.
    symbols: HashSet<String>,
    switches: EnumSet<Switch>,
    /// The switches that `{$PUSH}` has saved.
    saved_switches: Vec<EnumSet<Switch>>,
    /// The number of conditionals whose selected branch is being scanned.
    conditional_depth: usize,
    has_macros: bool,
}

impl Preprocessor for Directives {
    fn process_comment(&mut self, body: &str, rest: &str) -> Option<Result<Directive, String>> {
        let (name, argument) = split_directive(body)?;
        let skipped_length = match Conditional::from_name(&name) {
            Some(conditional) => self.process_conditional(conditional, &name, argument, rest),
            None => self.process_setting(&name, argument).map(|()| 0),
        };
        Some(
            skipped_length
                .map(|skipped_length| Directive { skipped_length, switches: self.switches.as_repr() }),
        )
    }
}

impl Directives {
    /// Returns the number of bytes at the start of `rest` that the directive excludes.
    fn process_conditional(
        &mut self,
        conditional: Conditional,
        name: &str,
        argument: &str,
        rest: &str,
    ) -> Result<usize, String> {
        let unclosed = || format!("this `{{${name}}}` has no matching `{{$ENDIF}}`");
        if conditional != Conditional::If {
            self.conditional_depth = (self.conditional_depth.checked_sub(1))
                .ok_or_else(|| format!("this `{{${name}}}` has no matching `{{$IFDEF}}` or `{{$IF}}`"))?;
            let is_end = conditional == Conditional::End;
            return if is_end { Ok(0) } else { conditional::find_end(rest).ok_or_else(unclosed) };
        }
        // If the outermost conditional is closed, so are all inside it.
        if self.conditional_depth == 0 {
            conditional::find_end(rest).ok_or_else(unclosed)?;
        }
        let (mut is_selected, mut skipped_length) = (self.evaluate(name, argument)?, 0);
        while !is_selected {
            let branch_end = find_branch_end(&rest[skipped_length..]).ok_or_else(unclosed)?;
            skipped_length += branch_end.offset;
            is_selected = match branch_end.conditional {
                Conditional::End => return Ok(skipped_length),
                Conditional::ElseIf => self.evaluate("IF", branch_end.argument)?,
                _ => true,
            };
        }
        self.conditional_depth += 1;
        Ok(skipped_length)
    }

    fn evaluate(&self, name: &str, argument: &str) -> Result<bool, String> {
        match name {
            "IFDEF" => Ok(self.symbols.contains(&parse_symbol(name, argument)?)),
            "IFNDEF" => Ok(!self.symbols.contains(&parse_symbol(name, argument)?)),
            "IFOPT" => switches::test_option(self.switches, argument),
            _ => condition::evaluate(argument, &self.symbols),
        }
    }

    fn process_setting(&mut self, name: &str, argument: &str) -> Result<(), String> {
        let first_word = split_word(argument).0;
        match (name, first_word.as_str()) {
            ("DEFINE", _) if self.has_macros && argument.contains(":=") => {
                return Err("macros are not implemented; declare a constant instead".to_owned());
            }
            ("DEFINE", _) => _ = self.symbols.insert(parse_symbol(name, argument)?),
            ("UNDEF", _) => _ = self.symbols.remove(&parse_symbol(name, argument)?),
            ("MACRO", _) => self.has_macros = switches::parse_state(argument) == Some(true),
            ("PUSH", _) => self.saved_switches.push(self.switches),
            ("POP", _) => {
                self.switches = self.saved_switches.pop().ok_or("this `{$POP}` has no matching `{$PUSH}`")?
            }
            ("MODE", mode) => {
                switches::set_mode(&mut self.switches, mode)?;
                self.symbols.extend((mode != "FPC").then(|| format!("FPC_{mode}")));
            }
            ("I" | "INCLUDE", _) if !argument.starts_with(['+', '-']) => {
                return Err(
                    "include files are not implemented; put the file's text in place of this directive"
                        .to_owned(),
                );
            }
            ("ERROR" | "FATAL" | "STOP", _) | ("MESSAGE", "ERROR" | "FATAL") => {
                return Err(format!("this `{{${name}}}` directive stops the compilation"));
            }
            ("IFC" | "SETC" | "DEFINEC", _) => {
                return Err("the directives of Mac Pascal are not implemented".to_owned());
            }
            _ => switches::set_options(&mut self.switches, name, argument)?,
        }
        Ok(())
    }
}

/// Splits the `body` of a comment into the name of a directive, in upper case, and its argument.
fn split_directive(body: &str) -> Option<(String, &str)> {
    body.strip_prefix('$').map(split_word)
}

/// Splits `text` into its first word, in upper case, and the trimmed rest.
fn split_word(text: &str) -> (String, &str) {
    let length = text.find(|character: char| !character.is_ascii_alphanumeric() && character != '_');
    let (word, rest) = text.split_at(length.unwrap_or(text.len()));
    (word.to_ascii_uppercase(), rest.trim())
}

fn parse_symbol(directive_name: &str, argument: &str) -> Result<String, String> {
    let (symbol, _) = split_word(argument);
    if symbol.is_empty() {
        Err(format!("`{{${directive_name}}}` needs the name of a symbol"))
    } else {
        Ok(symbol)
    }
}
