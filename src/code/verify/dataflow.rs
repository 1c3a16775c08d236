//! The worklist algorithm: propagates abstract states through one routine until they reach a fixed point.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::frame::{Frame, Frames};
use super::item::{Cell, Item};
use super::{Reason, Violation};
use crate::code::stack_effect::{Stack, StackArena};
use crate::code::{Order, Program};

/// The work budget of a routine, and of each of its instructions. It keeps the time linear for any code.
const BUDGET_PER_ROUTINE: usize = 10_000;
const BUDGET_PER_INSTRUCTION: usize = 100;

/// The results of the analysis of one routine.
#[derive(Default)]
pub struct Flow {
    pub(super) stacks: StackArena<Item>,
    /// The state at the start of each reachable basic block.
    blocks: BTreeMap<usize, State>,
    /// For each target of a backward jump, the address after the last such jump.
    pub loops: BTreeMap<usize, usize>,
    /// The maximum stack depth above the frame, in cells.
    pub max_depth: usize,
    /// The cells that may be stored into through an address that is not known before the program runs.
    pub escaping: BTreeSet<Cell>,
}

impl Flow {
    /// The stack at `address`, if a basic block starts there.
    pub fn stack_at(&self, address: usize) -> Option<Stack> {
        self.blocks.get(&address).map(|state| state.stack)
    }

    /// The items of that stack, from the bottom up.
    pub fn items_at(&self, address: usize) -> Vec<Item> {
        let stack = self.stack_at(address).unwrap_or_default();
        let mut items: Vec<_> = self.stacks.unwind(stack).map(|(item, _)| item).collect();
        items.reverse();
        items
    }
}

/// The facts that hold on all paths to an instruction.
#[derive(Clone, Default)]
pub(super) struct State {
    pub stack: Stack,
    /// The temporaries that hold an address, by offset.
    pub addresses: Rc<BTreeMap<usize, Item>>,
}

pub(super) struct Analysis<'a> {
    pub program: &'a Program,
    pub frames: &'a Frames<'a>,
    pub frame: &'a Frame<'a>,
    /// The frames that the routine can see, from the main block's to its own.
    pub visible: Vec<&'a Frame<'a>>,
    pub flow: Flow,
    pub state: State,
    /// The temporaries whose address is taken, and those that are assumed to hold an address, with the address of the
    /// load that assumes it. The two must be disjoint.
    pub address_taken: BTreeSet<usize>,
    pub address_holders: BTreeMap<usize, usize>,
    /// The address of the current instruction.
    pub address: usize,
    /// The start addresses of all basic blocks, and of those whose state has changed since they were last analyzed.
    leaders: BTreeSet<usize>,
    worklist: BTreeSet<usize>,
    budget: usize,
    violations: Vec<Violation>,
}

pub(super) type VerifyResult<T = ()> = Result<T, Reason>;

pub(super) fn analyze_routine(
    program: &Program,
    frames: &Frames<'_>,
    frame: &Frame<'_>,
    violations: &mut Vec<Violation>,
) -> Flow {
    let mut visible: Vec<_> = std::iter::successors(Some(frame), |frame| frames.parent(frame)).collect();
    visible.reverse();
    let (address, budget) =
        (frame.orders.start, BUDGET_PER_ROUTINE + BUDGET_PER_INSTRUCTION * frame.orders.len());
    let (flow, state, address_taken, address_holders, leaders, worklist) = Default::default();
    let mut analysis = Analysis {
        program,
        frames,
        frame,
        visible,
        flow,
        state,
        address_taken,
        address_holders,
        address,
        leaders,
        worklist,
        budget,
        violations: Vec::new(),
    };
    if let Err(reason) = analysis.run() {
        analysis.report(reason);
    }
    violations.append(&mut analysis.violations);
    analysis.flow
}

impl Analysis<'_> {
    fn run(&mut self) -> VerifyResult {
        if !self.frame.has_valid_layout() {
            self.report(Reason::Undeclared);
        }
        for address in self.frame.orders.clone() {
            // An invalid jump is reported when a path reaches it.
            let targets = self.find_successors(address).unwrap_or_default();
            self.charge(targets.len())?;
            self.leaders.extend(targets);
        }
        let goto_targets = self.frames.get_goto_targets(self.frame);
        self.leaders.extend(goto_targets);
        self.budget += goto_targets.len();
        [self.frame.orders.start].iter().chain(goto_targets).try_for_each(|&start| self.merge_into(start))?;
        while let Some(start) = self.worklist.pop_first() {
            self.analyze_block(start)?;
        }
        match self.address_taken.iter().find_map(|offset| self.address_holders.get(offset)) {
            Some(&address) => self.fail_at(address, Reason::NoAddress),
            None => Ok(()),
        }
    }

    fn analyze_block(&mut self, start: usize) -> VerifyResult {
        self.state = self.flow.blocks[&start].clone();
        for address in start..self.frame.orders.end {
            if address > start && self.leaders.contains(&address) {
                return self.merge_into(address);
            }
            self.address = address;
            self.charge(1)?;
            let order = self.program.orders[address];
            if order.ends_block() {
                return self.apply_terminator(order);
            }
            self.apply(order)?;
        }
        Err(Reason::LeavesRoutine)
    }

    fn apply_terminator(&mut self, order: Order) -> VerifyResult {
        let targets = self.find_successors(self.address)?;
        for &target in targets.iter().filter(|&&target| target <= self.address) {
            let end = self.flow.loops.entry(target).or_default();
            *end = (*end).max(self.address + 1);
        }
        let next = self.address + 1;
        match order {
            Order::ForUp(exit) | Order::ForDown(exit) => {
                return self.apply_loop_instruction(next, exit, true);
            }
            Order::NextUp(body) | Order::NextDown(body) => {
                return self.apply_loop_instruction(body, next, false);
            }
            Order::JumpIfFalse(_) | Order::Switch(_) | Order::JumpIndexed { .. } => self.pop_values(1)?,
            Order::JumpOut { level, target } if !self.frame_at(level)?.orders.contains(&target) => {
                return Err(Reason::LeavesRoutine);
            }
            Order::CaseEntry(_) | Order::CaseElse(_) => return Err(Reason::BadCaseTable),
            Order::ExitProcedure | Order::ExitFunction
                if self.frame.level == 1 || self.frame.is_function != (order == Order::ExitFunction) =>
            {
                return Err(Reason::WrongExit);
            }
            _ => {}
        }
        targets.into_iter().try_for_each(|target| self.merge_into(target))
    }

    /// Both `for` instructions keep their three operands on the edge to `body`, and pop them on the edge to `exit`.
    fn apply_loop_instruction(&mut self, body: usize, exit: usize, reads_first: bool) -> VerifyResult {
        let last = self.pop_value()?;
        if reads_first { self.pop_value() } else { self.pop_cell() }?;
        let variable = self.pop_value()?;
        self.require_address(variable, 1);
        self.merge_into(exit)?;
        [variable, Item::Dead, last].into_iter().for_each(|item| self.push(item));
        self.merge_into(body)
    }

    /// The successors of the instruction at `address`, if it is a terminator.
    fn find_successors(&self, address: usize) -> VerifyResult<Vec<usize>> {
        use Order::*;
        let (next, orders) = (address + 1, &self.frame.orders);
        Ok(match self.program.orders[address] {
            Jump(target) => vec![target],
            JumpIfFalse(target) | ForUp(target) | ForDown(target) | NextUp(target) | NextDown(target) => {
                vec![next, target]
            }
            Switch(table) => {
                let (entries, otherwise) = self.program.case_table(table);
                let targets: Vec<_> = entries.map(|(_, target)| target).collect();
                let end = table.saturating_add(2 * targets.len());
                if !orders.contains(&table) || matches!(self.program.orders.get(end), Some(CaseEntry(_))) {
                    return Err(Reason::BadCaseTable);
                }
                targets.into_iter().chain(otherwise).collect()
            }
            JumpIndexed { length, .. } if length as usize >= orders.end - next => {
                return Err(Reason::LeavesRoutine);
            }
            JumpIndexed { length, .. } => (next..=next + length as usize).collect(),
            _ => Vec::new(),
        })
    }

    /// Joins the current state into that of `target`, and queues `target` if its state has changed.
    fn merge_into(&mut self, target: usize) -> VerifyResult {
        if !self.frame.orders.contains(&target) {
            return Err(Reason::LeavesRoutine);
        }
        self.charge(1)?;
        let mut joined = self.state.clone();
        if let Some(previous) = self.flow.blocks.get(&target).cloned() {
            joined.stack = self.join_stacks(previous.stack, target)?;
            joined.addresses = self.join_addresses(&previous.addresses)?;
            if joined.stack == previous.stack && Rc::ptr_eq(&joined.addresses, &previous.addresses) {
                return Ok(());
            }
        }
        self.flow.blocks.insert(target, joined);
        self.worklist.insert(target);
        Ok(())
    }

    /// Returns `previous` itself if the join does not change it.
    fn join_stacks(&mut self, previous: Stack, target: usize) -> VerifyResult<Stack> {
        let (mut old_stack, mut new_stack, mut joined, mut has_changed) =
            (previous, self.state.stack, Vec::new(), false);
        while old_stack != new_stack {
            self.charge(1)?;
            let tops = self.flow.stacks.pop(old_stack).zip(self.flow.stacks.pop(new_stack));
            let Some(((old, below_old), (new, below_new))) = tops else {
                return self.fail_at(target, Reason::ShapesDiffer);
            };
            let Some(item) = old.join(new) else { return self.fail_at(target, Reason::ShapesDiffer) };
            if old != new {
                self.mark_escaping(old);
                self.mark_escaping(new);
            }
            has_changed |= item != old;
            joined.push(item);
            (old_stack, new_stack) = (below_old, below_new);
        }
        if !has_changed {
            return Ok(previous);
        }
        Ok(joined
            .into_iter()
            .rfold(old_stack, |below, item| self.flow.stacks.push(below, item, item.cells())))
    }

    /// Returns `previous` itself if the join does not change it.
    fn join_addresses(
        &mut self,
        previous: &Rc<BTreeMap<usize, Item>>,
    ) -> VerifyResult<Rc<BTreeMap<usize, Item>>> {
        if Rc::ptr_eq(previous, &self.state.addresses) {
            return Ok(Rc::clone(previous));
        }
        self.charge(previous.len())?;
        let in_both = |(&offset, item): (&usize, &Item)| {
            Some((offset, item.join(*self.state.addresses.get(&offset)?)?))
        };
        let joined: BTreeMap<_, _> = previous.iter().filter_map(in_both).collect();
        Ok(if joined == **previous { Rc::clone(previous) } else { Rc::new(joined) })
    }

    pub fn report(&mut self, reason: Reason) {
        if self.violations.iter().all(|violation| violation.reason != reason) {
            self.violations.push(Violation { address: self.address, reason });
        }
    }

    pub fn charge(&mut self, work: usize) -> VerifyResult {
        self.budget = self.budget.checked_sub(work).ok_or(Reason::TooComplex)?;
        Ok(())
    }

    fn fail_at<T>(&mut self, address: usize, reason: Reason) -> VerifyResult<T> {
        self.address = address;
        Err(reason)
    }
}
