//! A course's machine: a preset, or a description in TOML.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::ops::RangeInclusive;
use std::sync::LazyLock;

use serde::Deserialize;
use strum::VariantNames;

use super::Operation;
use crate::diagnostic::quote;

/// The first line of each says what it is.
const PRESETS: [(&str, &str); 4] = [
    ("textbook", include_str!("presets/textbook.toml")),
    ("fjp", include_str!("presets/fjp.toml")),
    ("pm0", include_str!("presets/pm0.toml")),
    ("pm0-times3", include_str!("presets/pm0-times3.toml")),
];

/// The mnemonics that every machine has unless it takes them away.
#[rustfmt::skip]
const USUAL_OPCODES: [(&str, Operation); 13] = [
    ("lit", Operation::Lit), ("opr", Operation::Opr), ("lod", Operation::Lod), ("sto", Operation::Sto),
    ("cal", Operation::Cal), ("int", Operation::Int), ("jmp", Operation::Jmp), ("jpc", Operation::Jpc),
    ("sio", Operation::Sio), ("inc", Operation::Int), ("ini", Operation::Int), ("jmc", Operation::Jpc),
    ("sys", Operation::Sio),
];

/// A stack machine for p-code, as a course defines it.
///
/// The default is an unspecified machine, for which code is read only if the presets that can parse it agree on it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PcodeMachine {
    /// None if the machine is unspecified. The other fields are then those of `textbook`, for writing code.
    pub(crate) name: Option<String>,
    /// The cells before a frame's variables. The last three are the static link, dynamic link and return address.
    pub(crate) header: i64,
    pub(crate) first_address: i64,
    pub(crate) address_step: i64,
    pub(crate) false_value: i64,
    /// By mnemonic in lower case, or by number without leading zeros. The other two go by number.
    pub(super) opcodes: Table,
    pub(super) opr: Table,
    pub(super) sio: Table,
}

pub(super) type Table = BTreeMap<String, Operation>;

/// Why a name or a text describes no machine.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct MachineError(String);

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Description {
    base: Option<String>,
    header: Option<i64>,
    first_address: Option<i64>,
    address_step: Option<i64>,
    false_value: Option<i64>,
    opcodes: BTreeMap<String, String>,
    opr: BTreeMap<String, String>,
    sio: BTreeMap<String, String>,
}

impl Default for PcodeMachine {
    fn default() -> PcodeMachine {
        let textbook = PcodeMachine::preset("textbook").expect("the presets are sound");
        PcodeMachine { name: None, ..textbook }
    }
}

impl PcodeMachine {
    /// `textbook`, `fjp`, `pm0` or `pm0-times3`.
    pub fn preset(name: &str) -> Result<PcodeMachine, MachineError> {
        let Some((name, text)) = PRESETS.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)) else {
            let known = PRESETS.map(|(name, _)| name).join(", ");
            return Err(MachineError(format!("there is no preset {}; there are {known}", quote(name))));
        };
        PcodeMachine::describe(name, text)
    }

    /// The machine that a text in TOML describes. Reports call it `name`.
    pub fn describe(name: &str, toml: &str) -> Result<PcodeMachine, MachineError> {
        let given: Description = toml::from_str(toml).map_err(|error| {
            let before = error.span().and_then(|span| toml.get(..span.start)).unwrap_or_default();
            MachineError(format!("line {}: {}", before.matches('\n').count() + 1, error.message()))
        })?;
        let base = given.base.as_deref().map_or(Ok(PcodeMachine::bare()), PcodeMachine::preset)?;
        Ok(PcodeMachine {
            name: Some(name.to_owned()),
            header: within("header", given.header.unwrap_or(base.header), 3..=16)?,
            first_address: within(
                "first_address",
                given.first_address.unwrap_or(base.first_address),
                0..=i32::MAX.into(),
            )?,
            address_step: within("address_step", given.address_step.unwrap_or(base.address_step), 1..=16)?,
            false_value: within("false_value", given.false_value.unwrap_or(base.false_value), 0..=1)?,
            opcodes: overlay("opcodes", base.opcodes, given.opcodes)?,
            opr: overlay("opr", base.opr, given.opr)?,
            sio: overlay("sio", base.sio, given.sio)?,
        })
    }

    fn bare() -> PcodeMachine {
        let opcodes = USUAL_OPCODES.map(|(mnemonic, operation)| (mnemonic.to_owned(), operation)).into();
        let (opr, sio) = Default::default();
        PcodeMachine {
            name: None,
            header: 3,
            first_address: 0,
            address_step: 1,
            false_value: 0,
            opcodes,
            opr,
            sio,
        }
    }

    /// Each preset with its summary.
    pub(crate) fn presets() -> impl Iterator<Item = (&'static PcodeMachine, &'static str)> {
        static MACHINES: LazyLock<[PcodeMachine; 4]> = LazyLock::new(|| {
            PRESETS.map(|(name, _)| PcodeMachine::preset(name).expect("the presets are sound"))
        });
        let summary = |text: &'static str| text.lines().next().unwrap_or_default().trim_start_matches("# ");
        MACHINES.iter().zip(PRESETS.map(|(_, text)| summary(text)))
    }

    pub(crate) fn title(&self) -> &str {
        self.name.as_deref().unwrap_or("textbook")
    }

    /// Whether `write` leaves the line open. If not, each value has a line of its own.
    pub(crate) fn has_newline(&self) -> bool {
        [&self.opcodes, &self.opr, &self.sio]
            .iter()
            .any(|table| table.values().any(|&found| found == Operation::Newline))
    }

    /// The table in which `opr` or `sio` looks up its A.
    pub(super) fn table_of(&self, operation: Operation) -> Option<&Table> {
        match operation {
            Operation::Opr => Some(&self.opr),
            Operation::Sio => Some(&self.sio),
            _ => None,
        }
    }

    /// A description that needs no base.
    pub(crate) fn to_toml(&self) -> String {
        let PcodeMachine { header, first_address, address_step, false_value, .. } = self;
        let mut text = format!(
            "header = {header}\nfirst_address = {first_address}\naddress_step = {address_step}\nfalse_value = {false_value}\n"
        );
        let removed: Vec<_> =
            USUAL_OPCODES.iter().filter(|(mnemonic, _)| !self.opcodes.contains_key(*mnemonic)).collect();
        for (title, table, removed) in
            [("opcodes", &self.opcodes, &removed[..]), ("opr", &self.opr, &[]), ("sio", &self.sio, &[])]
        {
            let mut rows: Vec<(&str, &str)> =
                table.iter().map(|(key, &operation)| (&**key, operation.into())).collect();
            rows.extend(removed.iter().map(|&&(mnemonic, _)| (mnemonic, "none")));
            rows.sort_by_key(|(key, _)| key.parse::<u64>().ok());
            _ = writeln!(text, "\n[{title}]");
            text.extend(rows.iter().map(|(key, operation)| format!("{key} = \"{operation}\"\n")));
        }
        text
    }
}

/// An op code as the tables hold it.
pub(super) fn table_key(word: &str) -> String {
    word.parse::<u64>().map_or_else(|_| word.to_ascii_lowercase(), |number| number.to_string())
}

fn within(key: &str, value: i64, range: RangeInclusive<i64>) -> Result<i64, MachineError> {
    let outside =
        || MachineError(format!("`{key}` must be from {} to {}, but is {value}", range.start(), range.end()));
    Some(value).filter(|value| range.contains(value)).ok_or_else(outside)
}

fn overlay(title: &str, mut table: Table, entries: BTreeMap<String, String>) -> Result<Table, MachineError> {
    const MOST_DIGITS: usize = 9;
    let is_opcodes = title == "opcodes";
    for (key, name) in entries {
        let fail = |reason: String| MachineError(format!("[{title}] {}: {reason}", quote(&key)));
        let is_number = key.len() <= MOST_DIGITS && key.bytes().all(|byte| byte.is_ascii_digit());
        let is_mnemonic = is_opcodes && key.bytes().all(|byte| byte.is_ascii_alphabetic());
        if key.is_empty() || !(is_number || is_mnemonic) {
            return Err(fail(format!(
                "a key must be a number{}",
                if is_opcodes { " or a word" } else { "" }
            )));
        }
        match name.parse::<Operation>() {
            _ if name == "none" => table.remove(&table_key(&key)),
            Ok(operation) if is_opcodes || !operation.uses_operands() => {
                table.insert(table_key(&key), operation)
            }
            Ok(operation) => {
                return Err(fail(format!("`{operation}` uses its operands, so only [opcodes] can name it")));
            }
            Err(_) => {
                let known = Operation::VARIANTS.join(" ");
                return Err(fail(format!("there is no operation {}; there are: {known} none", quote(&name))));
            }
        };
    }
    Ok(table)
}
