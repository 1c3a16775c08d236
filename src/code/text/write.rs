//! From a program to a file of orders.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::fmt::Write;

use super::write_types::{TypeNames, type_of};
use super::{HEADING, VERSION, function_name};
use crate::code::{Conventions, Order, Program, Routine, Service};
use crate::limits::STORE_CELLS;
use crate::scope::{
    ArrayId, ArrayType, BLOCK_MARK_CELLS, BlockId, Entry, EntryId, Kind, Scalar, Tables, Type,
};

impl Program {
    /// The program as the text of an `.orders` file. P-code has no such form.
    pub fn to_orders(&self) -> Option<String> {
        if self.pcode.is_some() {
            return None;
        }
        let mut out = settings(self);
        let types = TypeNames::define(self, &mut out);
        let mut writer = Writer::new(self, types, out + "\n");
        let routines = self.routines();
        let mut inner: HashMap<BlockId, Vec<&Routine>> = HashMap::new();
        for routine in &routines {
            inner.entry(self.tables[routine.block].parent).or_default().push(routine);
        }
        writer.block(routines.iter().find(|routine| routine.block == Tables::MAIN_BLOCK)?, &inner);
        Some(writer.out)
    }
}

struct Writer<'p> {
    program: &'p Program,
    tables: &'p Tables,
    out: String,
    /// A name for each routine, of which no two are alike.
    routine_names: HashMap<EntryId, String>,
    types: TypeNames<'p>,
    variable_names: HashMap<(BlockId, usize), &'p str>,
    /// The orders that name an address, by their own address, and the addresses that they name.
    jumps: HashMap<usize, usize>,
    targets: HashSet<usize>,
    text_starts: BTreeSet<usize>,
}

impl<'p> Writer<'p> {
    fn new(program: &'p Program, types: TypeNames<'p>, out: String) -> Writer<'p> {
        let (tables, mut counts) = (&program.tables, HashMap::new());
        let unique_name = |routine: Routine| {
            let name = name_of(&tables[routine.entry]);
            let count = *counts.entry(name).and_modify(|count| *count += 1).or_insert(1);
            (routine.entry, if count == 1 { name.to_owned() } else { format!("{name}.{count}") })
        };
        let jumps = jumps(&program.orders);
        let text_start = |order: &Order| match *order {
            Order::WriteText(start) | Order::WriteTextField(start) => Some(start),
            _ => None,
        };
        Writer {
            program,
            tables,
            out,
            routine_names: program.routines().into_iter().map(unique_name).collect(),
            types,
            variable_names: HashMap::new(),
            targets: jumps.values().copied().collect(),
            jumps,
            text_starts: program.orders.iter().filter_map(text_start).collect(),
        }
    }

    fn typed(&self, entry: &Entry) -> String {
        format!("{}: {}", name_of(entry), self.types.of(entry.ty))
    }

    fn block(&mut self, routine: &Routine, inner: &HashMap<BlockId, Vec<&Routine>>) {
        const DEEPEST_INDENTATION: usize = 20;
        let entry = &self.tables[routine.entry];
        let margin = "  ".repeat(usize::from(entry.level).min(DEEPEST_INDENTATION));
        let name = &self.routine_names[&routine.entry];
        _ = match entry.kind {
            _ if routine.block == Tables::MAIN_BLOCK => writeln!(self.out, "program"),
            Kind::Function => writeln!(self.out, "\n{margin}function {name}: {}", self.types.of(entry.ty)),
            _ => writeln!(self.out, "\n{margin}procedure {name}"),
        };
        self.cells(routine.block, &margin);
        for routine in inner.get(&routine.block).into_iter().flatten() {
            self.block(routine, inner);
        }
        _ = writeln!(self.out, "{}{margin}begin", if inner.contains_key(&routine.block) { "\n" } else { "" });
        let mut last_line = 0;
        for address in routine.orders.clone() {
            let line = self.program.line_of(address);
            if std::mem::replace(&mut last_line, line) != line {
                _ = writeln!(self.out, "{margin}  ; {line}: {}", excerpt(self.program.source.line(line)));
            }
            if self.targets.contains(&address) {
                _ = writeln!(self.out, "{margin}L{address}:");
            }
            let order = self.order(address, routine.block);
            _ = writeln!(self.out, "{margin}  {}", order.trim_end());
        }
        _ = writeln!(self.out, "{margin}end");
    }

    /// Declares all cells of a frame in their order. Those without a variable of their own go by their number.
    fn cells(&mut self, id: BlockId, margin: &str) {
        let (block, mut free) = (self.tables[id], BLOCK_MARK_CELLS);
        let parameter_count = (block.first.0..block.last_parameter.0 + 1).len();
        let parameters_end = if id == Tables::MAIN_BLOCK { free } else { block.parameter_size };
        let fill = |out: &mut String, free: usize, end: usize| {
            for (word, cells) in
                [("params", free..end.min(parameters_end)), ("cells", free.max(parameters_end)..end)]
            {
                if !cells.is_empty() {
                    _ = writeln!(out, "{margin}  {word} {}", cells.len());
                }
            }
        };
        for (index, variable) in self.tables.variables(id).into_iter().enumerate() {
            let has_cells =
                variable.ty.is_structured() || variable.ty.is_cell() || variable.ty == Type::Letter;
            if variable.offset() < free || !has_cells {
                continue;
            }
            fill(&mut self.out, free, variable.offset());
            let word = match (index < parameter_count && id != Tables::MAIN_BLOCK, variable.normal) {
                (true, true) => "param",
                (true, false) => "param var",
                (false, true) => "var",
                (false, false) => continue,
            };
            _ = writeln!(self.out, "{margin}  {word} {}", self.typed(variable));
            self.variable_names.insert((id, variable.offset()), &variable.label);
            free = variable.offset().saturating_add(if variable.normal {
                self.tables.size_of(variable.ty)
            } else {
                1
            });
        }
        fill(&mut self.out, free, block.size);
    }

    fn order(&self, address: usize, block: BlockId) -> String {
        use Order::*;
        let order = self.program.orders[address];
        let operands = match order {
            JumpOut { level, target } => format!("{level} L{target}"),
            _ if let Some(target) = self.jumps.get(&address) => format!("L{target}"),
            LoadAddress { level, offset }
            | LoadValue { level, offset }
            | LoadIndirect { level, offset }
            | StoreDirect { level, offset } => {
                let name = self.variable_names.get(&(self.tables.enclosing(block, level), offset));
                format!(
                    "{:12}{}",
                    format!("{level} {offset}"),
                    name.map_or(String::new(), |name| format!(" ; {name}"))
                )
            }
            Literal(Scalar::Integer, value) => value.to_string(),
            Literal(scalar, value) => {
                format!("{:12} ; {}", format!("{scalar} {value}"), self.tables.show(scalar, value))
            }
            LoadReal(index) => format!("{:?}", self.program.real(index).unwrap_or_default()),
            Standard(function) => function_name(function),
            Mark(routine) => self.routine_names.get(&routine).cloned().unwrap_or_default(),
            Index(array) | IndexCell(array) => self.array(array),
            CheckRange(range) => self.types.range(range),
            LoadRoutine { routine, signature } => {
                format!("{} {}", self.routine_names[&routine], self.types.of(Type::Routine(signature)))
            }
            CallPassed(signature) => self.types.of(Type::Routine(signature)),
            Service(service) => self.operands_of(service),
            Negate(scalar) | Read(scalar) | Write(scalar) | WriteField(scalar) => scalar.to_string(),
            WriteText(start) | WriteTextField(start) => self.string(address, start),
            _ => {
                let (x, y) = order.operands();
                x.into_iter().chain(y).map(|operand| operand.to_string()).collect::<Vec<_>>().join(" ")
            }
        };
        format!("{} {operands}", order.mnemonic())
    }

    fn operands_of(&self, service: Service) -> String {
        let type_name = type_of(Order::Service(service), self.tables).map(|ty| self.types.of(ty));
        match service {
            Service::Include(range) | Service::IncludeRange(range) | Service::Fit(range) => {
                self.types.range(range)
            }
            Service::Text { start, length } => {
                self.tables.show_string(&self.program.texts[start as usize..][..length.into()])
            }
            Service::Format(scalar) | Service::Parse(scalar) => scalar.to_string(),
            Service::MarkFields { written, overwritten } => format!("{written} {overwritten}"),
            Service::Named { enumeration, value } => {
                format!(
                    "{:12} ; {}",
                    format!("{} {value}", type_name.unwrap_or_default()),
                    self.tables.show(Type::Enumeration(enumeration), value.into())
                )
            }
            _ => type_name.or(service.operand().map(|operand| operand.to_string())).unwrap_or_default(),
        }
    }

    /// An array that was read without a type has elements of another size than its type says.
    fn array(&self, id: ArrayId) -> String {
        let ArrayType { low, high, element, element_size, .. } = self.tables[id];
        if element_size == self.tables.size_of(element) {
            self.types.of(Type::Array(id))
        } else {
            format!("{low} {high} {element_size}")
        }
    }

    /// The length is on the stack. Unless the order before has pushed it, the string is taken to go up to the next.
    fn string(&self, address: usize, start: usize) -> String {
        let rest = self.program.texts.get(start..).unwrap_or_default();
        let length = match self.program.orders[..=address] {
            [.., Order::Literal(_, length), Order::WriteText(_)] if !self.targets.contains(&address) => {
                length as usize
            }
            _ => self
                .text_starts
                .range(start.saturating_add(1)..)
                .next()
                .map_or(rest.len(), |next| next - start),
        };
        self.tables.show_string(&rest[..length.min(rest.len())])
    }
}

fn settings(program: &Program) -> String {
    let conventions = if program.conventions == Conventions::Wirth { "wirth" } else { "free-pascal" };
    let mut out = format!("{HEADING} {VERSION}\nconventions {conventions}\n");
    if program.tables.encoding.is_code_page() {
        _ = writeln!(out, "encoding {}", program.tables.encoding.name());
    }
    if program.store_cells != STORE_CELLS {
        _ = writeln!(out, "store {}", program.store_cells);
    }
    out
}

/// In a case table, every other entry is an address.
fn jumps(orders: &[Order]) -> HashMap<usize, usize> {
    let (mut jumps, mut is_address) = (HashMap::new(), false);
    for (address, &order) in orders.iter().enumerate() {
        let target = match order {
            Order::CaseEntry(target) if is_address => usize::try_from(target).ok(),
            _ => order.target(),
        };
        is_address = !is_address && matches!(order, Order::CaseEntry(_));
        jumps.extend(target.filter(|&target| target < orders.len()).map(|target| (address, target)));
    }
    jumps
}

pub(super) fn name_of(entry: &Entry) -> &str {
    if entry.label.is_empty() { "_" } else { &entry.label }
}

fn excerpt(line: &str) -> String {
    const LONGEST: usize = 100;
    line.trim()
        .chars()
        .take(LONGEST)
        .map(|character| if character.is_control() { ' ' } else { character })
        .collect()
}
