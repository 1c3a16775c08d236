//! The tables of names, blocks and arrays.

use std::fmt::Write;

use serde_json::{Value, json};

use crate::code::Program;
use crate::render::text::format_table;
use crate::scope::{ArrayId, Entry, EntryId, Kind, Tables, Type};

/// The program's own entries, each with its index.
fn own_entries(tables: &Tables) -> impl Iterator<Item = (usize, &Entry)> {
    tables.entries.iter().enumerate().skip(tables[Tables::STANDARD_BLOCK].last.0 as usize + 1)
}

pub fn text(program: &Program) -> String {
    let tables = &program.tables;
    let names = own_entries(tables).map(|(index, entry)| {
        let ty = if entry.ty == Type::Unknown { String::new() } else { tables.describe(entry.ty) };
        let (label, level, link) =
            (entry.label.to_string(), entry.level.to_string(), entry.link.0.to_string());
        vec![index.to_string(), label, kind(entry), ty, level, link, meaning_of_address(program, entry)]
    });
    let blocks =
        tables.blocks.iter().enumerate().skip(Tables::MAIN_BLOCK.0 as usize).map(|(index, block)| {
            let owner = if block.routine == EntryId::UNDECLARED {
                "a record"
            } else {
                program.routine_name(block.routine)
            };
            let numbers = [block.level.into(), block.last.0 as usize, block.parameter_size, block.size];
            [index.to_string(), owner.to_owned()]
                .into_iter()
                .chain(numbers.map(|number| number.to_string()))
                .collect()
        });
    let arrays = (1..tables.arrays.len()).map(|index| {
        let (array, ty) = (tables.arrays[index], Type::Array(ArrayId(index as u32)));
        vec![index.to_string(), tables.describe(ty), array.element_size.to_string(), array.size.to_string()]
    });
    let mut out =
        format_table(&[">name", "spelling", "kind", "type", ">level", ">link", "address"], names) + "\n";
    out += &format_table(&[">block", "of", ">level", ">last name", ">mark and parameters", ">cells"], blocks);
    if tables.arrays.len() > 1 {
        out = out + "\n" + &format_table(&[">array", "type", ">element cells", ">cells"], arrays);
    }
    out
}

fn kind(entry: &Entry) -> String {
    if entry.kind == Kind::Variable && !entry.normal {
        "var parameter".to_owned()
    } else {
        entry.kind.to_string()
    }
}

fn meaning_of_address(program: &Program, entry: &Entry) -> String {
    match (entry.kind, entry.ty.scalar()) {
        (Kind::Constant, _) if entry.ty == Type::Real => {
            format!("value {:?}", program.real(entry.offset()).unwrap_or_default())
        }
        (Kind::Constant, Some(_)) => format!("value {}", program.tables.show(entry.ty, entry.address)),
        (Kind::Variable, _) => format!("offset {}", entry.address),
        (Kind::Type, _) => format!("size {}", entry.address),
        (Kind::Procedure | Kind::Function, _) => format!("entry {}, block {}", entry.address, entry.block.0),
        _ => String::new(),
    }
}

pub fn json(program: &Program) -> Value {
    let tables = &program.tables;
    let names = own_entries(tables).map(|(index, entry)| {
        let (name, ty) = (&entry.label, (entry.ty != Type::Unknown).then(|| tables.describe(entry.ty)));
        json!({ "index": index, "name": name, "kind": kind(entry), "type": ty, "level": entry.level, "link": entry.link.0, "address": entry.address })
    });
    let blocks = tables.blocks.iter().enumerate().skip(Tables::MAIN_BLOCK.0 as usize).map(|(index, block)| {
        let routine = (block.routine != EntryId::UNDECLARED).then(|| program.routine_name(block.routine));
        json!({ "index": index, "routine": routine, "level": block.level, "last": block.last.0, "parameter_size": block.parameter_size, "size": block.size })
    });
    let arrays = tables.arrays.iter().enumerate().skip(1).map(|(index, array)| {
        let element = tables.describe(array.element);
        json!({ "index": index, "low": array.low, "high": array.high, "element": element, "element_size": array.element_size, "size": array.size })
    });
    json!({ "names": names.collect::<Value>(), "blocks": blocks.collect::<Value>(), "arrays": arrays.collect::<Value>() })
}

/// The tables and the code in numbers, as Wirth's compiler prints them.
pub fn classic(program: &Program) -> String {
    let tables = &program.tables;
    let row = |numbers: &[i64]| numbers.iter().map(|number| format!("{number:5}")).collect::<String>();
    let mut out = String::from("identifiers           link  obj  typ  ref  nrm  lev  adr\n");
    for (index, entry) in own_entries(tables) {
        let (ty, reference) = entry.ty.numbers();
        let reference = if entry.block.0 > 0 { entry.block.0.into() } else { reference };
        let numbers = [
            entry.link.0.into(),
            entry.kind as i64,
            ty,
            reference,
            entry.normal.into(),
            entry.level.into(),
            entry.address,
        ];
        _ = writeln!(out, "{index:10} {:10}{}", entry.label.to_ascii_lowercase(), row(&numbers));
    }
    out += "blocks     last lpar psze vsze\n";
    for (index, block) in tables.blocks.iter().enumerate().skip(1) {
        let numbers = [
            block.last.0.into(),
            block.last_parameter.0.into(),
            block.parameter_size as i64,
            block.size as i64,
        ];
        _ = writeln!(out, "{index:10}{}", row(&numbers));
    }
    out += "arrays     xtyp etyp eref  low high elsz size\n";
    for (index, array) in tables.arrays.iter().enumerate().skip(1) {
        let (element, reference) = array.element.numbers();
        let numbers = [
            array.index.numbers().0,
            element,
            reference,
            array.low,
            array.high,
            array.element_size as i64,
            array.size as i64,
        ];
        _ = writeln!(out, "{index:10}{}", row(&numbers));
    }
    out + "code:\n" + &classic_code(program) + "\n"
}

fn classic_code(program: &Program) -> String {
    const ORDERS_PER_ROW: usize = 5;
    let mut out = String::new();
    for (address, order) in program.orders.iter().enumerate() {
        if address.is_multiple_of(ORDERS_PER_ROW) {
            _ = write!(out, "\n{address:5}");
        }
        let number = order.number();
        _ = match order.operands() {
            (Some(x), Some(y)) => write!(out, "{number:5}{x:2}{y:5},"),
            (None, Some(y)) => write!(out, "{number:5}{y:7},"),
            _ => write!(out, "{number:5}{:7},", ""),
        };
    }
    out
}
