//! Whole-program analysis that precedes code generation.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::ops::Range;

use crate::code::verify::{Cell, Content, Flow, Frame, Item, Verified, count_argument_values};
use crate::code::{Order, Program, Service};
use crate::scope::{BlockId, EntryId, SignatureId, Type};

/// Register allocation takes more than linear time, so a longer routine stays with the interpreter.
const MAX_UNIT_LENGTH: usize = 10_000;

/// Each exit writes the whole stack back, so code that has more items on it is left to the interpreter.
pub const MAX_STACK_ITEMS: usize = 40;

/// A prologue follows the static links to every outer frame in use, so a more deeply nested routine is interpreted.
const MAX_LEVEL: u16 = 32;

pub struct Plan<'p> {
    pub program: &'p Program,
    routines: Vec<RoutinePlan<'p>>,
    by_entry: HashMap<EntryId, usize>,
    /// The cells that a `var` parameter may alias.
    escaping: HashSet<(BlockId, usize)>,
    /// The cells that a routine other than their own stores into or takes the address of.
    shared: HashSet<(BlockId, usize)>,
    /// For each signature, the routines that are passed with it.
    passed: HashMap<SignatureId, BTreeSet<EntryId>>,
    max_unit_length: usize,
    pub has_dispose: bool,
}

pub struct RoutinePlan<'p> {
    pub frame: Frame<'p>,
    pub flow: Flow,
    pub has_inner_routines: bool,
}

/// When a cell's value may be cached in a register. The cache is write-through, so the store is never stale.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Caching {
    Always,
    /// A call might change it.
    BetweenCalls,
    Never,
}

impl<'p> Plan<'p> {
    pub fn new(verified: Verified<'p>) -> Plan<'p> {
        let (program, routines) = verified.into_parts();
        let tables = &program.tables;
        let parents: HashSet<_> = routines.iter().map(|(frame, _)| tables[frame.block].parent).collect();
        let (mut escaping, mut shared) = (HashSet::new(), HashSet::new());
        for (frame, flow) in &routines {
            let locate = |(level, offset): Cell| (tables.enclosing(frame.block, level), offset);
            escaping.extend(flow.escaping.iter().copied().map(locate));
            let stored = program.orders[frame.orders.clone()].iter().filter_map(|&order| stored_cell(order));
            shared.extend(stored.filter(|&(level, _)| level < frame.level).map(locate));
        }
        let mut passed: HashMap<_, BTreeSet<_>> = HashMap::new();
        for &order in &program.orders {
            if let Order::LoadRoutine { routine, signature } = order {
                passed.entry(signature).or_default().insert(routine);
            }
        }
        let by_entry = routines.iter().enumerate().map(|(index, (frame, _))| (frame.entry, index)).collect();
        let max_length = routines.iter().map(|(frame, _)| frame.orders.len()).max().unwrap_or(0);
        let plan_routine = |(frame, flow): (Frame<'p>, Flow)| RoutinePlan {
            has_inner_routines: parents.contains(&frame.block),
            frame,
            flow,
        };
        let routines = routines.into_iter().map(plan_routine).collect();
        Plan {
            program,
            routines,
            by_entry,
            escaping,
            shared,
            passed,
            max_unit_length: max_length.min(MAX_UNIT_LENGTH),
            has_dispose: program
                .orders
                .iter()
                .any(|order| matches!(order, Order::Service(Service::Dispose(_)))),
        }
    }

    /// The addresses at which native code may be entered.
    pub fn entries(&self) -> impl Iterator<Item = usize> {
        self.routines.iter().filter(|routine| routine.frame.level <= MAX_LEVEL).flat_map(move |routine| {
            let heads = routine.flow.loops.keys().copied().chain([routine.frame.orders.start]);
            heads.filter(move |&address| {
                self.region(address).len() <= MAX_UNIT_LENGTH && routine.can_resume(address)
            })
        })
    }

    /// The instructions that native code runs when it is entered at `address`: a whole routine, or one loop.
    pub fn region(&self, address: usize) -> Range<usize> {
        let RoutinePlan { frame: Frame { orders, .. }, flow, .. } = self.routine_at(address);
        match flow.loops.get(&address) {
            Some(&end) if address > orders.start || orders.len() > MAX_UNIT_LENGTH => address..end,
            _ => orders.clone(),
        }
    }

    pub fn routine_at(&self, address: usize) -> &RoutinePlan<'p> {
        let later = self.routines.partition_point(|routine| routine.frame.orders.start <= address);
        &self.routines[later.saturating_sub(1)]
    }

    /// A routine that native code can call.
    pub fn callee(&self, entry: EntryId) -> Option<&RoutinePlan<'p>> {
        let routine = &self.routines[*self.by_entry.get(&entry)?];
        (routine.frame.orders.len() <= MAX_UNIT_LENGTH && routine.frame.level <= MAX_LEVEL).then_some(routine)
    }

    /// The routines that a parameter of this signature can refer to, as far as native code can call them.
    pub fn passed(&self, id: SignatureId) -> impl Iterator<Item = &RoutinePlan<'p>> {
        // An instruction that no path reaches has not been verified.
        let is_compatible = move |&&routine: &&EntryId| {
            self.by_entry.contains_key(&routine)
                && self.program.tables.signature_of(routine).parameters == self.program.tables[id].parameters
        };
        self.passed
            .get(&id)
            .into_iter()
            .flatten()
            .filter(is_compatible)
            .filter_map(|&routine| self.callee(routine))
    }

    /// Whether the stack is as the code at `address` expects it, and its maximum depth fits in the store.
    pub fn fits_in_store(&self, address: usize, base: usize, top: usize, stack_end: usize) -> bool {
        let routine = self.routine_at(address);
        let fits_stack = base.saturating_add(routine.cells_needed()) <= stack_end
            && (routine.frame.level > 1 || base == 0);
        fits_stack
            && routine
                .flow
                .stack_at(address)
                .is_some_and(|stack| base + routine.frame.size + stack.cells - 1 == top)
    }

    /// The most steps by which native code can exceed its fuel, which it checks only at loops and calls.
    pub fn get_max_uncounted_steps(&self) -> u64 {
        4 * self.max_unit_length as u64
    }

    /// How a cell that `user` names may be cached, and whether it holds a real.
    pub fn classify(&self, user: &Frame<'_>, (level, offset): Cell) -> (Caching, bool) {
        let tables = &self.program.tables;
        let block = tables.enclosing(user.block, level);
        // Instructions that no path reaches have not been verified, and may name any cell.
        let owner = self.by_entry.get(&tables[block].routine).filter(|_| (1..=user.level).contains(&level));
        let ty = match owner.map(|&owner| self.routines[owner].frame.content(offset)) {
            Some(Content::Variable { ty, .. }) => ty,
            Some(
                Content::Reference { .. }
                | Content::LetterReference
                | Content::Routine(_)
                | Content::Temporary,
            ) => Type::Integer,
            Some(Content::Forbidden) | None => return (Caching::Never, false),
        };
        let caching = match () {
            () if ty.is_structured() || self.escaping.contains(&(block, offset)) => Caching::Never,
            () if level == user.level && !self.shared.contains(&(block, offset)) => Caching::Always,
            () => Caching::BetweenCalls,
        };
        (caching, ty == Type::Real)
    }

    /// The cells that the instructions in `range` name.
    pub fn cells_used(&self, range: Range<usize>) -> BTreeSet<Cell> {
        let cell = |&order: &Order| match order {
            Order::LoadValue { level, offset } | Order::LoadIndirect { level, offset } => {
                Some((level, offset))
            }
            _ => stored_cell(order),
        };
        self.program.orders[range].iter().filter_map(cell).collect()
    }
}

impl RoutinePlan<'_> {
    /// The frame and the deepest stack above it.
    pub fn cells_needed(&self) -> usize {
        self.frame.size.saturating_add(self.flow.max_depth)
    }

    /// The cells of the frame that are passed in registers, and whether each holds a real. Structures are not.
    pub fn register_parameters(&self) -> impl Iterator<Item = (usize, bool)> {
        self.frame.parameters().iter().flat_map(|entry| {
            let cells = entry.offset()..entry.offset() + count_argument_values(entry.ty, !entry.normal);
            cells.map(|offset| (offset, entry.normal && entry.ty == Type::Real))
        })
    }

    /// Native code checks for stack overflow when it pushes a block mark, so it cannot resume with a mark on the stack.
    fn can_resume(&self, address: usize) -> bool {
        self.flow.stack_at(address).is_some_and(|stack| stack.items <= MAX_STACK_ITEMS)
            && !self.flow.items_at(address).iter().any(|item| matches!(item, Item::Mark(_)))
    }
}

fn stored_cell(order: Order) -> Option<Cell> {
    match order {
        Order::LoadAddress { level, offset } | Order::StoreDirect { level, offset } => Some((level, offset)),
        _ => None,
    }
}
