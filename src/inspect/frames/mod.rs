//! The stack frames of a paused machine, with source names and types for their cells.

mod pcode;

use serde::Serialize;

pub use self::pcode::PcodeInspector;
use super::stack_types::{SlotType, StackTypes};
use crate::code::stack_effect::StackEffect;
use crate::code::{Order, Program, Service};
use crate::inspect::symbolizer::Symbolizer;
use crate::scope::{CELL_BYTES, Entry, Kind, SET_CELLS, Tables, Type};
use crate::vm::{Activation, Machine, mark};

pub struct FrameInspector<'p> {
    pub symbolizer: Symbolizer<'p>,
    stack_types: StackTypes,
    /// Present for p-code, which has its own frame layout and no display.
    pub pcode: Option<PcodeInspector<'p>>,
}

#[derive(Serialize)]
pub struct FrameView<Cell = CellView> {
    pub routine: String,
    pub depth: usize,
    pub level: u16,
    pub base: usize,
    pub line: usize,
    /// The main block has neither links nor a return address.
    pub static_link: Option<usize>,
    pub dynamic_link: Option<usize>,
    pub return_address: Option<usize>,
    pub variables: Vec<Cell>,
    #[serde(rename = "temporaries")]
    pub operands: Vec<Cell>,
}

impl FrameView {
    pub fn map_cells<Cell>(self, mut convert: impl FnMut(CellView) -> Cell) -> FrameView<Cell> {
        FrameView {
            variables: self.variables.into_iter().map(&mut convert).collect(),
            operands: self.operands.into_iter().map(convert).collect(),
            routine: self.routine,
            depth: self.depth,
            level: self.level,
            base: self.base,
            line: self.line,
            static_link: self.static_link,
            dynamic_link: self.dynamic_link,
            return_address: self.return_address,
        }
    }
}

/// A cell, or the cells of an array, a record or a block mark.
#[derive(Serialize)]
pub struct CellView {
    pub address: usize,
    pub name: String,
    #[serde(rename = "type")]
    pub ty: String,
    pub value: String,
    #[serde(skip)]
    pub slot_type: SlotType,
}

/// The type of a [`CellView`] that holds an address.
pub const ADDRESS_TYPE: &str = "address";

/// A variable or one of its components, with its designator in the source.
pub struct Variable {
    pub name: String,
    pub ty: Type,
    pub address: usize,
}

impl<'p> FrameInspector<'p> {
    pub fn new(program: &'p Program) -> FrameInspector<'p> {
        let symbolizer = Symbolizer::new(program);
        let pcode = program.pcode.as_deref().map(PcodeInspector::new);
        FrameInspector { stack_types: StackTypes::infer(&symbolizer), symbolizer, pcode }
    }

    /// The frames from the outermost inwards, omitting the middle of a deep call stack.
    pub fn get_frames(&self, machine: &Machine<'_>) -> Vec<FrameView> {
        if let Some(pcode) = &self.pcode {
            return pcode.get_frames(machine);
        }
        let (mut frames, mut end) = (Vec::new(), usize::MAX);
        for (depth, call) in machine.outermost_and_innermost(machine.registers.pc) {
            frames.push(self.view_frame(machine, depth, call, end));
            end = call.base;
        }
        frames.reverse();
        frames
    }

    fn view_frame(&self, machine: &Machine<'_>, depth: usize, call: Activation, end: usize) -> FrameView {
        const MAX_VARIABLES: usize = 100;
        let (program, tables) = (self.symbolizer.program, &self.symbolizer.program.tables);
        let routine = &tables[call.routine];
        let link = |cell: usize| (depth > 0).then(|| machine.cell(call.base + cell) as usize);
        let result = routine.has_result_cell().then_some((routine, mark::RESULT));
        let named =
            self.symbolizer.get_variables(routine.block).iter().filter(|entry| !entry.label.is_empty());
        let variables = named.map(|&entry| (entry, entry.offset()));
        let variables = result.into_iter().chain(variables).take(MAX_VARIABLES).map(|(entry, offset)| {
            let by_reference = entry.kind == Kind::Variable && !entry.normal;
            let slot_type =
                if by_reference { SlotType::Address(entry.ty, 0) } else { SlotType::Value(entry.ty) };
            self.view_cell(machine, entry.label.to_string(), call.base + offset, slot_type)
        });
        let mut operands = self.view_operands(machine, call);
        operands.retain(|cell| cell.address < end);
        FrameView {
            routine: program.routine_name(call.routine).to_owned(),
            depth,
            level: routine.level + 1,
            base: call.base,
            line: program.line_of(call.at),
            static_link: link(mark::STATIC_LINK),
            dynamic_link: link(mark::DYNAMIC_LINK),
            return_address: link(mark::RETURN_ADDRESS),
            variables: variables.collect(),
            operands,
        }
    }

    /// The operand stack of the current frame, from the bottom up.
    pub fn get_operands(&self, machine: &Machine<'_>) -> Vec<CellView> {
        if let Some(pcode) = &self.pcode {
            return pcode.get_operands(machine);
        }
        let current = machine.activations(machine.registers.pc).next();
        current.map_or(Vec::new(), |call| self.view_operands(machine, call))
    }

    /// The live entries of the display, from level 1.
    pub fn get_display(&self, machine: &Machine<'_>) -> Vec<usize> {
        let current = self.pcode.is_none().then(|| machine.activations(0).next()).flatten();
        let level = current.map_or(0, |call| usize::from(machine.program.tables[call.routine].level) + 1);
        machine.display.iter().skip(1).take(level).copied().collect()
    }

    fn view_operands(&self, machine: &Machine<'_>, call: Activation) -> Vec<CellView> {
        let tables = &self.symbolizer.program.tables;
        let mut address = call.base.saturating_add(tables[tables[call.routine].block].size);
        let cell = |(slot_type, name): (SlotType, &str)| {
            let view = self.view_cell(machine, name.to_owned(), address, slot_type);
            address += slot_type.count_cells(tables);
            view
        };
        self.stack_types.get_operands(call.at).into_iter().map(cell).collect()
    }

    pub fn view_cell(
        &self,
        machine: &Machine<'_>,
        name: String,
        address: usize,
        slot_type: SlotType,
    ) -> CellView {
        let tables = &self.symbolizer.program.tables;
        let (ty, value) = match slot_type {
            SlotType::Value(ty) => (tables.describe(ty), machine.show(ty, address)),
            SlotType::Set(host) => ("set".to_owned(), machine.show_set(host, address)),
            SlotType::Address(ty, offset) => (
                ADDRESS_TYPE.to_owned(),
                format!("@{}", self.name_pointee(machine, machine.cell(address) as usize, ty, offset)),
            ),
            SlotType::Mark(routine) => (
                "block mark".to_owned(),
                format!("mark({})", routine.map_or("?", |routine| &tables[routine].label)),
            ),
        };
        CellView { address, name, ty, value, slot_type }
    }

    /// The name of the target of `address`, which lies `offset` cells into a variable of type `ty`.
    fn name_pointee(&self, machine: &Machine<'_>, address: usize, ty: Type, offset: usize) -> String {
        let cells = if offset == 0 { self.symbolizer.program.tables.size_of(ty) } else { usize::MAX };
        let name = match ty {
            Type::Letter => self
                .find_variable(machine, address / CELL_BYTES, 1)
                .map(|string| format!("{}[{}]", string.name, address - string.address * CELL_BYTES)),
            _ => self.find_variable(machine, address, cells).map(|variable| variable.name),
        };
        name.unwrap_or(address.to_string())
    }

    /// The variable that the next instruction may store into.
    pub fn find_store_target(&self, machine: &Machine<'_>) -> Option<Variable> {
        find_stored_cells(machine).and_then(|(address, cells)| self.find_variable(machine, address, cells))
    }

    /// The variable, element or field of at most `cells` cells that contains `address`.
    fn find_variable(&self, machine: &Machine<'_>, address: usize, cells: usize) -> Option<Variable> {
        let whole = machine.heap_variable(address).map(|(name, ty, address)| Variable { name, ty, address });
        let whole = whole.or_else(|| self.find_stack_variable(machine, address))?;
        let is_valid = |field: &Entry, record: usize| machine.is_valid(field, whole.address + record);
        let part = self.symbolizer.select_component(whole.ty, address - whole.address, cells, &is_valid);
        Some(Variable {
            address: whole.address + part.offset,
            name: whole.name + &part.selectors,
            ty: part.ty,
        })
    }

    fn find_stack_variable(&self, machine: &Machine<'_>, address: usize) -> Option<Variable> {
        const MAX_SEARCH_DEPTH: usize = 10_000;
        let (tables, calls) =
            (&self.symbolizer.program.tables, || machine.activations(0).take(MAX_SEARCH_DEPTH));
        let (block, base) = if address < tables[Tables::MAIN_BLOCK].size {
            (Tables::MAIN_BLOCK, 0)
        } else {
            calls().find(|call| call.base <= address).map(|call| (tables[call.routine].block, call.base))?
        };
        let (mut entry, offset) = self.symbolizer.find_variable(block, address - base)?;
        // An unnamed variable is named after the function whose result it is about to receive.
        if entry.label.is_empty() {
            let callee = calls().take_while(|call| call.base > base).last()?;
            entry = &tables[tables[tables[callee.routine].block].last_parameter];
            (!entry.normal && machine.cell(callee.base + entry.offset()) as usize == address - offset)
                .then_some(())?;
        }
        Some(Variable { name: entry.label.to_string(), ty: entry.ty, address: address - offset })
    }
}

/// The address and the size in cells of what the next instruction may store into.
fn find_stored_cells(machine: &Machine<'_>) -> Option<(usize, usize)> {
    let operand = |depth: usize| machine.cell(machine.registers.top.wrapping_sub(depth)) as usize;
    Some(match *machine.program.orders.get(machine.registers.pc)? {
        Order::CopyBlock(cells) => (operand(1), cells),
        Order::ForUp(_) | Order::ForDown(_) | Order::NextUp(_) | Order::NextDown(_) => (operand(2), 1),
        Order::StoreDirect { level, offset } => (machine.display.get(usize::from(level))? + offset, 1),
        Order::Service(service) => match service {
            Service::StoreSet => (operand(SET_CELLS), SET_CELLS),
            Service::StoreLetter => (operand(1) / CELL_BYTES, 1),
            Service::Unpack(cells) => (operand(1), cells as usize),
            Service::ReadString(_) => (operand(0), 1),
            Service::StoreString(_) | Service::Insert(_) => (operand(1), 1),
            Service::StoreJoined(_) | Service::Delete(_) => (operand(2), 1),
            _ => return None,
        },
        order if let StackEffect::Store(operand_count) = order.stack_effect() => {
            (operand(operand_count - 1), 1)
        }
        _ => return None,
    })
}
