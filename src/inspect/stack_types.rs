//! Type inference for the operand stack.
//!
//! The machine's cells are untyped. But the stack has the same layout whenever an instruction is reached, so one linear
//! pass over the code infers all types, at no cost at run time. Unlike the verifier, the pass accepts any code.

use std::collections::HashMap;

use super::symbolizer::Symbolizer;
use crate::code::stack_effect::{Stack, StackArena, StackEffect};
use crate::code::{Operand, Order, Service};
use crate::scope::{BLOCK_MARK_CELLS, BlockId, EntryId, Kind, SET_CELLS, Tables, Type};

/// The static type of an operand or of a variable's cells.
#[derive(Clone, Copy, Debug)]
pub enum SlotType {
    Value(Type),
    /// An address at the given cell offset within a variable of the type.
    Address(Type, usize),
    /// A set with this element type.
    Set(Type),
    /// The block mark of a call whose arguments are being evaluated, with the callee if the call is direct.
    Mark(Option<EntryId>),
}

/// What is assumed where nothing can be inferred.
const UNKNOWN: SlotType = SlotType::Value(Type::Integer);

impl SlotType {
    pub fn count_cells(self, tables: &Tables) -> usize {
        match self {
            SlotType::Value(ty) => tables.size_of(ty),
            SlotType::Set(_) => SET_CELLS,
            SlotType::Address(..) => 1,
            SlotType::Mark(_) => BLOCK_MARK_CELLS,
        }
    }
}

pub struct StackTypes {
    arena: StackArena<SlotType>,
    /// By address, the stack before the instruction.
    stacks: Vec<Stack>,
    /// The labels of the operands that stay on the stack during a `for` loop, by the stack that each is the top of.
    labels: HashMap<Stack, &'static str>,
}

impl StackTypes {
    pub fn infer(symbolizer: &Symbolizer<'_>) -> StackTypes {
        use Order::*;
        let (code, tables) = (&symbolizer.program.orders, &symbolizer.program.tables);
        let (arena, stack, temporaries) = Default::default();
        let mut pass = Inference { symbolizer, tables, arena, stack, temporaries };
        let (mut stacks, mut stacks_at_targets, mut labels) = (Vec::new(), HashMap::new(), HashMap::new());
        for (address, &order) in code.iter().enumerate() {
            pass.stack = stacks_at_targets.remove(&address).unwrap_or(pass.stack);
            stacks.push(pass.stack);
            pass.apply(address, order);
            let mut stack_at_target = pass.stack;
            if let ForUp(_) | ForDown(_) = order {
                let direction = if matches!(order, ForUp(_)) { "to" } else { "downto" };
                labels.extend((0..).map(|depth| pass.below(depth)).zip([direction, "from", "for"]));
                stack_at_target = pass.below(3);
            }
            let Some(target) = order.target().filter(|_| !matches!(order, JumpOut { .. })) else { continue };
            stacks_at_targets.extend((target > address).then_some((target, stack_at_target)));
            match (code[..address].last(), order, code.get(target)) {
                // The arms of a `case` may follow the jump to its dispatch code, which pops the selector.
                (_, Jump(_), Some(Duplicate | CheckCase { .. } | JumpIndexed { .. } | Switch(_))) => {
                    _ = pass.pop()
                }
                // The code after a `break` or a `goto` is still inside the loops whose operands it has popped.
                (Some(Pop(3..)), Jump(_), _) => pass.stack = stacks[address - 1],
                _ => {}
            }
        }
        StackTypes { arena: pass.arena, stacks, labels }
    }

    /// The operands before the instruction at `address`, from the bottom up, each with its label or `""`.
    pub fn get_operands(&self, address: usize) -> Vec<(SlotType, &'static str)> {
        let (mut stack, mut operands) = (self.stacks.get(address).copied().unwrap_or_default(), Vec::new());
        for (slot, below) in self.arena.unwind(stack) {
            operands.push((slot, self.labels.get(&stack).copied().unwrap_or_default()));
            stack = below;
        }
        operands.reverse();
        operands
    }
}

struct Inference<'a, 'p> {
    symbolizer: &'a Symbolizer<'p>,
    tables: &'p Tables,
    arena: StackArena<SlotType>,
    stack: Stack,
    /// The type last stored into each unnamed frame cell, by block and offset.
    temporaries: HashMap<(BlockId, usize), SlotType>,
}

impl Inference<'_, '_> {
    fn apply(&mut self, address: usize, order: Order) {
        use Order::*;
        let get_block = |level: u16| self.symbolizer.find_visible_block(address, level);
        let (pop_count, result) = match order {
            LoadAddress { level, offset } => {
                let variable = self.symbolizer.find_variable(get_block(level), offset);
                let (ty, offset) = variable.map_or((Type::Integer, 0), |(entry, offset)| (entry.ty, offset));
                (0, Some(SlotType::Address(ty, offset)))
            }
            LoadValue { level, offset } => (0, Some(self.load(get_block(level), offset))),
            LoadIndirect { level, offset } => {
                (0, Some(self.dereference(self.load(get_block(level), offset), 1)))
            }
            StoreDirect { level, offset } => {
                self.temporaries.insert((get_block(level), offset), self.top());
                (1, None)
            }
            Dereference => (1, Some(self.dereference(self.top(), 1))),
            LoadBlock(cells) => (1, Some(self.dereference(self.top(), cells))),
            Offset(cells) if let SlotType::Address(ty, offset) = self.top() => {
                (1, Some(SlotType::Address(ty, offset.saturating_add(cells))))
            }
            IndexCell(array) | Index(array) => (2, Some(SlotType::Address(self.tables[array].element, 0))),
            Duplicate => (0, Some(self.top())),
            Float(0) => (1, Some(SlotType::Value(Type::Real))),
            Float(_) => {
                let [top, _] = [self.pop(), self.pop()];
                return [SlotType::Value(Type::Real), top].into_iter().for_each(|slot| self.push(slot));
            }
            Swap => return [self.pop(), self.pop()].into_iter().for_each(|slot| self.push(slot)),
            Pop(cells) => (cells, None),
            NextUp(_) | NextDown(_) => (3, None),
            Service(service) => self.apply_runtime_call(service),
            Mark(routine) => (0, Some(SlotType::Mark(Some(routine)))),
            OpenMark => (0, Some(SlotType::Mark(None))),
            LoadRoutine { signature, .. } => (0, Some(SlotType::Value(Type::Routine(signature)))),
            Call(_) => {
                let callee = self.pop_call().map(|routine| &self.tables[routine]);
                (0, callee.filter(|callee| callee.has_result_cell()).map(|callee| SlotType::Value(callee.ty)))
            }
            CallPassed(signature) => {
                self.pop_call();
                (0, self.tables[signature].result.filter(|ty| ty.is_cell()).map(SlotType::Value))
            }
            _ => match order.stack_effect() {
                StackEffect::Compute(count, Some(scalar)) => (count, Some(SlotType::Value(scalar.into()))),
                StackEffect::Compute(count, None) => (count - 1, None),
                StackEffect::Consume(count) | StackEffect::Store(count) => (count, None),
                StackEffect::Special => (0, None),
            },
        };
        self.stack = self.below(pop_count);
        result.into_iter().for_each(|slot| self.push(slot));
    }

    /// Returns the operand count and the result type of `service`.
    fn apply_runtime_call(&self, service: Service) -> (usize, Option<SlotType>) {
        use Service::*;
        use SlotType::{Address, Set, Value};
        let (operands, result) = service.effect(self.tables).unwrap_or_default();
        let result = result.map(|result| match (service, result) {
            (Fit(range), Operand::Number) => Value(Type::SmallSet(range)),
            (Include(range) | IncludeRange(range) | Fit(range), _) => Set(self.tables[range].host),
            (_, Operand::Set) => Set(self.find_element_type(operands.len())),
            (Follow(pointer), _) => Address(self.tables[pointer].target, 0),
            (_, Operand::Letter) => Address(Type::Letter, 0),
            (_, Operand::String) => Value(Type::Text),
            (PassString(capacity), _) => Value(Type::String(capacity)),
            (Named { enumeration, .. } | ReadName(enumeration), _) => Value(Type::Enumeration(enumeration)),
            (New(pointer), _) => Value(Type::Pointer(pointer)),
            (Nil, _) => Value(Type::Nil),
            (Member | SameSet | Subset | Superset | SameString, _) => Value(Type::Boolean),
            (LoadLetter, _) => Value(Type::Char),
            (Random, _) => Value(Type::Real),
            _ => Value(Type::Integer),
        });
        (operands.len(), result)
    }

    /// The first known element type among the top `count` operands that are sets, or addresses of sets.
    fn find_element_type(&self, count: usize) -> Type {
        let mut types = self.arena.unwind(self.stack).take(count).map(|(slot, _)| {
            match if let SlotType::Address(..) = slot { self.dereference(slot, SET_CELLS) } else { slot } {
                SlotType::Set(element) => element,
                SlotType::Value(Type::SmallSet(range) | Type::Set(range)) => self.tables[range].host,
                _ => Type::Void,
            }
        });
        types.find(|&element| element != Type::Void).unwrap_or(Type::Void)
    }

    fn load(&self, block: BlockId, offset: usize) -> SlotType {
        match self.symbolizer.find_variable(block, offset) {
            Some((entry, _)) if entry.kind == Kind::Variable && !entry.normal => {
                SlotType::Address(entry.ty, 0)
            }
            Some((entry, offset)) => self.dereference(SlotType::Address(entry.ty, offset), 1),
            None => self.temporaries.get(&(block, offset)).copied().unwrap_or(UNKNOWN),
        }
    }

    fn dereference(&self, address: SlotType, cell_count: usize) -> SlotType {
        let SlotType::Address(ty, offset) = address else { return UNKNOWN };
        SlotType::Value(self.symbolizer.select_component(ty, offset, cell_count, &|_, _| true).ty)
    }

    /// Pops the arguments and the block mark. Returns the callee of a direct call.
    fn pop_call(&mut self) -> Option<EntryId> {
        while self.stack.items > 0 {
            if let SlotType::Mark(routine) = self.pop() {
                return routine;
            }
        }
        None
    }

    fn top(&self) -> SlotType {
        self.arena.pop(self.stack).map_or(UNKNOWN, |(slot, _)| slot)
    }

    /// The stack without its top `count` operands.
    fn below(&self, count: usize) -> Stack {
        self.arena.unwind(self.stack).take(count).last().map_or(self.stack, |(_, below)| below)
    }

    fn pop(&mut self) -> SlotType {
        let slot;
        (slot, self.stack) = self.arena.pop(self.stack).unwrap_or((UNKNOWN, self.stack));
        slot
    }

    fn push(&mut self, slot: SlotType) {
        self.stack = self.arena.push(self.stack, slot, slot.count_cells(self.tables));
    }
}
