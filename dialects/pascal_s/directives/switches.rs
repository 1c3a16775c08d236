//! The switches that directives set, and that the rules query.

use enumset::{EnumSet, EnumSetType, enum_set};

use super::split_word;
use crate::dialects::pascal_s::Compiler;
use crate::kit::{Order, Service};

/// A departure from the default. None is set in a program without directives.
#[derive(EnumSetType)]
#[enumset(repr = "u32")]
pub enum Switch {
    /// `{$B+}`
    CompleteEvaluation,
    /// `{$B-}`, which overrides the option `short_circuit`.
    ShortCircuit,
    /// `{$R-}`
    NoRangeChecks,
    /// `{$Q-}`
    NoOverflowChecks,
    /// `{$I-}`
    NoIoChecks,
    /// `{$H+}`
    LongStrings,
    /// In the modes `tp` and `delphi`, a function's name in an expression is always a call.
    NameIsCall,
    /// In the modes `objfpc` and `delphi`, `result` is a function's result.
    ResultVariable,
}

/// The letter of an option, its long name, the switches for `+`, and the switches for `-`.
type OptionRow = (&'static str, &'static str, EnumSet<Switch>, EnumSet<Switch>);

const OPTIONS: [OptionRow; 5] = [
    ("B", "BOOLEVAL", enum_set!(Switch::CompleteEvaluation), enum_set!(Switch::ShortCircuit)),
    ("R", "RANGECHECKS", enum_set!(), enum_set!(Switch::NoRangeChecks)),
    ("Q", "OVERFLOWCHECKS", enum_set!(), enum_set!(Switch::NoOverflowChecks)),
    ("I", "IOCHECKS", enum_set!(), enum_set!(Switch::NoIoChecks)),
    ("H", "LONGSTRINGS", enum_set!(Switch::LongStrings), enum_set!()),
];

/// The checks that stay on in spite of a switch: the reason of their trap, and its help text.
const MANDATORY_CHECKS: [(Switch, &str, &str); 4] = [
    (
        Switch::NoRangeChecks,
        "value out of range",
        "under `{$R-}`, only types such as `byte` and `word` wrap around",
    ),
    (
        Switch::NoRangeChecks,
        "invalid index",
        "`{$R-}` does not switch off the check of an index or a character code",
    ),
    (Switch::NoOverflowChecks, "integer overflow", "`{$Q-}` does not switch off the overflow check"),
    (Switch::NoIoChecks, "invalid number in input", "`{$I-}` does not switch off the check of the input"),
];

/// Whether `switch` is set at the token that was consumed last.
pub fn is_set(c: &Compiler<'_>, switch: Switch) -> bool {
    EnumSet::from_repr(c.parser.get_switches()).contains(switch)
}

/// Applies the switches that concern the whole run. Call it at the start of the main block's body.
pub fn apply_switches(c: &mut Compiler<'_>) {
    let switches = EnumSet::<Switch>::from_repr(c.parser.get_all_switches());
    if switches.contains(Switch::LongStrings) && c.parser.mentions_name("string") {
        c.emit(Order::Service(Service::TrapLongStrings));
    }
    for (_, reason, help) in MANDATORY_CHECKS.into_iter().filter(|&(switch, ..)| switches.contains(switch)) {
        c.set_trap_help(reason, help);
    }
}

pub(super) fn set_mode(switches: &mut EnumSet<Switch>, mode: &str) -> Result<(), String> {
    let of_delphi = Switch::NameIsCall | Switch::ResultVariable | Switch::LongStrings;
    let of_mode = match mode {
        "FPC" | "DEFAULT" => EnumSet::empty(),
        "OBJFPC" => Switch::ResultVariable.into(),
        "TP" => Switch::NameIsCall.into(),
        "DELPHI" => of_delphi,
        _ => {
            return Err(
                "this mode is not implemented; the modes are `fpc`, `objfpc`, `tp` and `delphi`".to_owned()
            );
        }
    };
    *switches = (*switches - of_delphi) | of_mode;
    Ok(())
}

/// Processes `{$NAME ON}`, `{$MODESWITCH NAME}`, or a list such as `{$B+,R-}`.
pub(super) fn set_options(switches: &mut EnumSet<Switch>, name: &str, argument: &str) -> Result<(), String> {
    if name == "MODESWITCH" {
        let (feature, state) = split_word(argument);
        return set_option(switches, &feature, parse_state(state).unwrap_or(true));
    }
    let mut items = argument.split(',');
    let first = (name.to_owned(), items.next().unwrap_or_default());
    for (name, state) in std::iter::once(first).chain(items.map(|item| split_word(item.trim()))) {
        let Some(is_on) = parse_state(state) else { break };
        set_option(switches, &name, is_on)?;
    }
    Ok(())
}

fn set_option(switches: &mut EnumSet<Switch>, name: &str, is_on: bool) -> Result<(), String> {
    let (when_on, when_off) = match name {
        "ZEROBASEDSTRINGS" | "UNICODESTRINGS" | "ISOMOD" | "ISOIO" | "ISOUNARYMINUS" | "ISOPROGRAMPARAS"
            if is_on =>
        {
            return Err(format!("`{}` is not implemented", name.to_ascii_lowercase()));
        }
        "ANSISTRINGS" => (Switch::LongStrings.into(), EnumSet::empty()),
        "RESULT" => (Switch::ResultVariable.into(), EnumSet::empty()),
        _ => find_option(name).map(|(.., when_on, when_off)| (when_on, when_off)).unwrap_or_default(),
    };
    *switches = if is_on { (*switches - when_off) | when_on } else { (*switches - when_on) | when_off };
    Ok(())
}

/// Evaluates the `argument` of `{$IFOPT R+}`.
pub(super) fn test_option(switches: EnumSet<Switch>, argument: &str) -> Result<bool, String> {
    let (name, state) = split_word(argument);
    let ((.., when_on, when_off), expected_state) = (find_option(&name).zip(parse_state(state)))
        .ok_or("`{$IFOPT}` takes one of `B`, `H`, `I`, `Q` and `R`, followed by `+` or `-`")?;
    Ok((switches.is_superset(when_on) && switches.is_disjoint(when_off)) == expected_state)
}

fn find_option(name: &str) -> Option<OptionRow> {
    OPTIONS.into_iter().find(|&(letter, long_name, ..)| name == letter || name == long_name)
}

pub(super) fn parse_state(text: &str) -> Option<bool> {
    match (text.chars().next(), split_word(text).0.as_str()) {
        (Some('+'), _) | (_, "ON") => Some(true),
        (Some('-'), _) | (_, "OFF") => Some(false),
        _ => None,
    }
}
