//! Mapping addresses and frame offsets back to source names, and disassembling instructions with them.

use crate::code::pcode::Instruction;
use crate::code::{Order, Program, Routine, Service};
use crate::diagnostic::quote;
use crate::scope::{BlockId, Entry, Scalar, Type};
use crate::vm::mark;

pub struct Symbolizer<'p> {
    pub program: &'p Program,
    routines: Vec<Routine>,
    /// For each block, its variables by offset.
    variables: Vec<Vec<&'p Entry>>,
}

/// An element or a field, at any depth.
pub struct Component {
    pub selectors: String,
    pub ty: Type,
    /// Its cell offset within the whole variable.
    pub offset: usize,
}

/// One disassembled instruction.
pub struct Disassembly {
    pub mnemonic: String,
    pub operands: String,
    /// The names that the operands stand for.
    pub comment: String,
}

impl<'p> Symbolizer<'p> {
    pub fn new(program: &'p Program) -> Symbolizer<'p> {
        let blocks = (0..program.tables.blocks.len() as u32).map(BlockId);
        let variables = blocks.map(|block| program.tables.variables(block)).collect();
        Symbolizer { program, routines: program.routines(), variables }
    }

    /// The block at `level` that is visible from the instruction at `address`.
    pub fn find_visible_block(&self, address: usize, level: u16) -> BlockId {
        let index =
            self.routines.partition_point(|routine| routine.orders.start <= address).saturating_sub(1);
        let block = self.routines.get(index).map(|routine| routine.block);
        self.program.tables.enclosing(block.unwrap_or_default(), level)
    }

    pub fn get_variables(&self, block: BlockId) -> &[&'p Entry] {
        &self.variables[block.0 as usize]
    }

    /// The variable or function result that contains the cell at `offset`, and the offset of the cell within it.
    pub fn find_variable(&self, block: BlockId, offset: usize) -> Option<(&'p Entry, usize)> {
        let tables = &self.program.tables;
        let routine = &tables[tables[block].routine];
        if offset == mark::RESULT && routine.has_result_cell() {
            return Some((routine, 0));
        }
        let variables = self.get_variables(block);
        let entry = variables[..variables.partition_point(|entry| entry.offset() <= offset)].last()?;
        let size = if entry.normal { tables.size_of(entry.ty) } else { 1 };
        Some((*entry, offset - entry.offset())).filter(|&(_, inner_offset)| inner_offset < size)
    }

    /// The component of `ty` that contains the cell at `offset` and has at most `cells` cells, if there is one so small.
    ///
    /// Where variants overlap, `is_valid` receives each candidate field and the offset of its record.
    pub fn select_component(
        &self,
        ty: Type,
        offset: usize,
        cells: usize,
        is_valid: &dyn Fn(&Entry, usize) -> bool,
    ) -> Component {
        let (tables, mut component) =
            (&self.program.tables, Component { selectors: String::new(), ty, offset: 0 });
        while offset > component.offset
            || tables.size_of(component.ty) > cells
            || cells == 1 && component.ty.is_structured()
        {
            let inner_offset = offset - component.offset;
            match component.ty {
                Type::Array(array) if tables[array].element_size > 0 => {
                    let (array, position) = (tables[array], inner_offset / tables[array].element_size);
                    component.selectors +=
                        &format!("[{}]", tables.show(array.index, array.low.wrapping_add(position as i64)));
                    (component.ty, component.offset) =
                        (array.element, component.offset + position * array.element_size);
                }
                Type::Record(fields)
                    if let Some(field) =
                        self.find_field(fields, inner_offset, |field| is_valid(field, component.offset)) =>
                {
                    component.selectors += &format!(".{}", field.label);
                    (component.ty, component.offset) = (field.ty, component.offset + field.offset());
                }
                _ => break,
            }
        }
        component
    }

    fn find_field(
        &self,
        record: BlockId,
        offset: usize,
        is_valid: impl Fn(&Entry) -> bool,
    ) -> Option<&'p Entry> {
        let covers = |field: &&Entry| {
            offset
                .checked_sub(field.offset())
                .is_some_and(|offset| offset < self.program.tables.size_of(field.ty))
        };
        let mut covering = self.get_variables(record).iter().copied().filter(covers);
        covering.clone().find(|field| is_valid(field)).or_else(|| covering.next())
    }

    pub fn disassemble(&self, address: usize) -> Disassembly {
        let (program, order) = (self.program, self.program.orders[address]);
        if let Some(code) = &program.pcode {
            let Instruction { operation, level, argument, opcode, .. } = code.instructions[address];
            let (mnemonic, name) = (program.source[opcode].to_owned(), operation.to_string());
            let comment = if mnemonic.eq_ignore_ascii_case(&name) { String::new() } else { name };
            return Disassembly { mnemonic, operands: format!("{level} {argument}"), comment };
        }
        let operands = match order.operands() {
            (Some(x), Some(y)) => format!("{x} {y}"),
            (_, y) => y.map(|y| y.to_string()).unwrap_or_default(),
        };
        let comment = match order {
            Order::LoadAddress { level, offset }
            | Order::LoadValue { level, offset }
            | Order::LoadIndirect { level, offset }
            | Order::StoreDirect { level, offset } => {
                self.name_cell(self.find_visible_block(address, level), offset)
            }
            Order::Standard(function) => function.to_string(),
            Order::Service(service) => self.describe_service_operand(service),
            Order::Mark(routine) | Order::LoadRoutine { routine, .. } => {
                program.routine_name(routine).to_owned()
            }
            Order::IndexCell(array) | Order::Index(array) => program.tables.describe(Type::Array(array)),
            Order::CheckRange(range) => program.tables.describe_range(range),
            Order::Literal(scalar @ (Scalar::Boolean | Scalar::Char), value) => {
                program.tables.show(scalar, value)
            }
            Order::LoadReal(index) => format!("{:?}", program.real(index).unwrap_or_default()),
            Order::Read(scalar) | Order::Write(scalar) | Order::WriteField(scalar) => scalar.to_string(),
            Order::WriteText(start) => self.quote_text_operand(address, start),
            _ => String::new(),
        };
        Disassembly { mnemonic: order.mnemonic().to_owned(), operands, comment }
    }

    fn describe_service_operand(&self, service: Service) -> String {
        use Service::*;
        let tables = &self.program.tables;
        match service {
            Include(range) | IncludeRange(range) | Fit(range) => tables.describe_range(range),
            Text { start, length } => {
                tables.show_string(&self.program.texts[start as usize..][..length.into()])
            }
            Named { enumeration, value } => tables.show(Type::Enumeration(enumeration), value.into()),
            Name(enumeration) | ReadName(enumeration) => tables.describe(Type::Enumeration(enumeration)),
            New(pointer) | Follow(pointer) | Dispose(pointer) => tables.describe(Type::Pointer(pointer)),
            Format(scalar) | Parse(scalar) => scalar.to_string(),
            _ => String::new(),
        }
    }

    fn name_cell(&self, block: BlockId, offset: usize) -> String {
        match self.find_variable(block, offset).filter(|(entry, _)| !entry.label.is_empty()) {
            Some((entry, inner_offset)) => {
                entry.label.to_string()
                    + &self.select_component(entry.ty, inner_offset, usize::MAX, &|_, _| true).selectors
            }
            None => "temporary".to_owned(),
        }
    }

    /// The string at `start` in the string table. The instruction before `address` has pushed its length.
    fn quote_text_operand(&self, address: usize, start: usize) -> String {
        let Some(&Order::Literal(_, length)) = self.program.orders[..address].last() else {
            return String::new();
        };
        let text = self.program.texts.get(start..start.saturating_add(length as usize)).unwrap_or_default();
        quote(&self.program.source.encoding().for_program().decode(text)).replace('`', "'")
    }
}
