//! The debugger's variable trees: expandable nodes with their pointer targets and change marks.

use std::collections::{HashSet, VecDeque};
use std::ops::Range;

use serde::Serialize;

use crate::inspect::frames::{CellView, FrameInspector, FrameView};
use crate::inspect::stack_types::SlotType;
use crate::scope::{ArrayType, CELL_BYTES, Entry, Type};
use crate::vm::Machine;

/// A longer array expands into index ranges first.
const MAX_ELEMENTS: usize = 30;
const MAX_HEAP_VARIABLES: usize = 40;
/// No node is expanded beyond this node count or depth.
const MAX_NODES: usize = 5_000;
const MAX_DEPTH: usize = 30;

/// A variable, one of its components, or an operand.
#[derive(Serialize)]
pub struct VariableNode {
    #[serde(flatten)]
    pub cell: CellView,
    pub cells: usize,
    pub changed: bool,
    /// The target cells of a pointer, a `var` parameter or an address operand.
    pub points_to: Option<Range<usize>>,
    /// For a `var` parameter, the value of its variable.
    pub referent: Option<String>,
    /// The key by which a client expands the node, if it has children. It is stable across steps.
    pub key: Option<String>,
    pub children: Vec<VariableNode>,
}

#[derive(Serialize)]
pub struct Heap {
    /// Sorted by address, so that the order is stable across steps. If there are too many, those nearest to the stack
    /// are included.
    pub variables: Vec<VariableNode>,
    pub omitted_count: usize,
}

/// The frames and the heap of `machine`, with the changes since `before` marked.
pub fn build_variable_trees<'m>(
    inspector: &FrameInspector<'m>,
    machine: &Machine<'m>,
    before: &Machine<'m>,
    expanded_keys: &HashSet<String>,
) -> (Vec<FrameView<VariableNode>>, Heap) {
    let (node_budget, targets) = (MAX_NODES, VecDeque::new());
    let mut builder = VariableTreeBuilder { inspector, machine, before, expanded_keys, node_budget, targets };
    let frames = inspector.get_frames(machine).into_iter();
    let frames = frames.map(|frame| frame.map_cells(|cell| builder.build_node(cell, 0))).collect();
    let (mut variables, mut seen) = (Vec::new(), HashSet::new());
    let mut heap_addresses = machine.heap_variables().map(|(address, _)| address);
    while variables.len() < MAX_HEAP_VARIABLES
        && let Some(address) = builder.targets.pop_front().or_else(|| heap_addresses.next())
    {
        let Some((name, ty, start)) = machine.heap_variable(address) else { continue };
        if seen.insert(start) {
            let mut node = builder.build_value_node(name, ty, start, 0);
            // A record is always expanded, as its fields hold the pointers.
            if let Type::Record(_) = ty {
                (node.key, node.children) = (None, builder.build_children(ty, start, 1));
            }
            node.changed |= builder.has_changed(start - 1, 1);
            variables.push(node);
        }
    }
    variables.sort_by_key(|node| node.cell.address);
    let omitted_count = machine.heap_variables().count().saturating_sub(variables.len());
    (frames, Heap { variables, omitted_count })
}

struct VariableTreeBuilder<'a, 'm> {
    inspector: &'a FrameInspector<'m>,
    machine: &'a Machine<'m>,
    before: &'a Machine<'m>,
    expanded_keys: &'a HashSet<String>,
    node_budget: usize,
    /// The pointer targets of the nodes built so far.
    targets: VecDeque<usize>,
}

impl VariableTreeBuilder<'_, '_> {
    fn build_node(&mut self, mut cell: CellView, depth: usize) -> VariableNode {
        let (machine, tables) = (self.machine, &self.machine.program.tables);
        let (address, cells) = (cell.address, cell.slot_type.count_cells(tables));
        let (mut changed, mut points_to, mut referent, mut aggregate) =
            (self.has_changed(address, cells), None, None, None);
        let extent = |start: usize, cells: usize| start..start.saturating_add(cells);
        match cell.slot_type {
            SlotType::Value(Type::Pointer(ty)) => {
                let (name, target) = machine.pointer_at(ty, address);
                (cell.value, points_to) = (name, target.map(|start| extent(start, tables[ty].cells)));
            }
            SlotType::Value(ty) => aggregate = Some((ty, address)),
            SlotType::Address(Type::Letter, _) => {
                points_to = Some(extent(machine.cell(address) as usize / CELL_BYTES, 1))
            }
            SlotType::Address(ty, offset) => {
                let target = machine.cell(address) as usize;
                points_to = Some(extent(target, if offset == 0 { tables.size_of(ty) } else { 1 }));
                if !cell.name.is_empty() {
                    let value = if let Type::Pointer(ty) = ty {
                        machine.pointer_at(ty, target).0
                    } else {
                        machine.show(ty, target)
                    };
                    (referent, aggregate) = (Some(value), Some((ty, target)));
                    changed |= self.has_changed(target, tables.size_of(ty));
                    cell.ty = format!("var {}", tables.describe(ty));
                }
            }
            SlotType::Set(_) | SlotType::Mark(_) => {}
        }
        self.targets.extend(points_to.as_ref().map(|cells| cells.start));
        let aggregate = aggregate.filter(|(ty, _)| matches!(ty, Type::Array(_) | Type::Record(_)));
        let key = aggregate.map(|_| format!("{address} {depth} {}", cell.name));
        let children = match aggregate.filter(|_| self.is_expanded(key.as_ref(), depth)) {
            Some((ty, start)) => self.build_children(ty, start, depth + 1),
            None => Vec::new(),
        };
        self.node_budget = self.node_budget.saturating_sub(1);
        VariableNode { cell, cells, changed, points_to, referent, key, children }
    }

    fn is_expanded(&self, key: Option<&String>, depth: usize) -> bool {
        self.node_budget > 0 && depth < MAX_DEPTH && key.is_some_and(|key| self.expanded_keys.contains(key))
    }

    fn build_value_node(&mut self, name: String, ty: Type, address: usize, depth: usize) -> VariableNode {
        let cell = self.inspector.view_cell(self.machine, name, address, SlotType::Value(ty));
        self.build_node(cell, depth)
    }

    fn build_children(&mut self, ty: Type, address: usize, depth: usize) -> Vec<VariableNode> {
        let (machine, tables) = (self.machine, &self.machine.program.tables);
        match ty {
            Type::Array(array) => self.build_elements(tables[array], address, depth),
            Type::Record(block) => {
                let fields =
                    tables.variables(block).into_iter().filter(|field| machine.is_valid(field, address));
                let build_field = |field: &Entry| {
                    let start = address.saturating_add(field.offset());
                    self.build_value_node(field.label.to_string(), field.ty, start, depth)
                };
                fields.map(build_field).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The nodes for the elements of `array`, or for index ranges if it has more than `MAX_ELEMENTS`.
    fn build_elements(&mut self, array: ArrayType, address: usize, depth: usize) -> Vec<VariableNode> {
        let tables = &self.machine.program.tables;
        let count = (array.high.abs_diff(array.low) as usize).saturating_add(1);
        let group_size = std::iter::successors(Some(1_usize), |group_size| group_size.checked_mul(10))
            .find(|&group_size| count.div_ceil(group_size) <= MAX_ELEMENTS)
            .unwrap_or(count);
        let build_group = |first: usize| {
            let (size, start) =
                (group_size.min(count - first), address.saturating_add(first * array.element_size));
            let [low, high] =
                [first, first + size - 1].map(|position| array.low.wrapping_add(position as i64));
            let [from, to] = [low, high].map(|index| tables.show(array.index, index));
            if group_size == 1 {
                return self.build_value_node(format!("[{from}]"), array.element, start, depth);
            }
            let (name, cells) = (format!("[{from}..{to}]"), size * array.element_size);
            let key = Some(format!("{start} {depth} {name}"));
            let children = match self.is_expanded(key.as_ref(), depth) {
                true => self.build_elements(ArrayType { low, high, ..array }, start, depth + 1),
                false => Vec::new(),
            };
            let (ty, value, slot_type) = (String::new(), String::new(), SlotType::Value(array.element));
            let cell = CellView { address: start, name, ty, value, slot_type };
            let changed = self.has_changed(start, cells);
            VariableNode { cell, cells, changed, points_to: None, referent: None, key, children }
        };
        (0..count).step_by(group_size).map(build_group).collect()
    }

    /// A newly pushed cell counts as changed, whatever it held before.
    fn has_changed(&self, address: usize, cells: usize) -> bool {
        let (current, before, end) = (self.machine, self.before, address.saturating_add(cells));
        if current.program.pcode.is_some() {
            return address >= before.registers.top
                || current.pcode_cell(address as i64) != before.pcode_cell(address as i64);
        }
        (before.registers.top + 1..=current.registers.top).contains(&address)
            || current.store.get(address..end) != before.store.get(address..end)
    }
}
