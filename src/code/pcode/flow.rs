//! Finding the procedures of p-code, and how high the stack can be at each instruction.
//!
//! Real code may leave the stack uneven, so each instruction gets a range of heights and not one.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::{Instruction, Operation, Pcode};

/// Stands for a height that has no bound.
pub const UNBOUNDED: i64 = i64::MAX;

/// The least and the most cells that the frame can have, its header and its stack included.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Height {
    pub least: i64,
    pub most: i64,
}

impl Height {
    fn moved(self, by: i64) -> Height {
        let most = if self.most == UNBOUNDED { UNBOUNDED } else { self.most.saturating_add(by) };
        Height { least: self.least.saturating_add(by).max(0), most }
    }
}

pub struct Block {
    pub body: usize,
    /// The block that its static link leads to, and the call that says so.
    pub parent: Option<(usize, usize)>,
    /// Whether all calls agree on that.
    pub is_sure: bool,
    /// The height before each instruction that it can reach.
    pub heights: BTreeMap<usize, Height>,
    /// The `int` that claims its frame, and the cells of that frame.
    pub claim: Option<(usize, i64)>,
    /// The most cells that it has while a procedure that it has called is running.
    pub most_at_calls: i64,
}

#[derive(Default)]
pub struct Flow {
    /// The main block comes first.
    pub blocks: Vec<Block>,
    /// Each jump back that changes the height, and by how much.
    pub drifts: BTreeMap<usize, i64>,
    /// Each call that gives its procedure another parent than an earlier one, and that earlier call.
    pub disagreements: BTreeMap<usize, usize>,
}

/// Where some static links lead.
pub enum Ancestor {
    Block(usize),
    /// The main block was reached after so many.
    BeyondMain(i64),
    Unknown,
}

impl Flow {
    pub fn of(code: &Pcode) -> Flow {
        // Procedures can share code, so without a limit the time would not be linear.
        let mut work_left = 10_000 + 20 * code.instructions.len();
        let (mut flow, mut by_body) = (Flow::default(), HashMap::new());
        flow.add_block(code.body_from(code.start), None);
        let mut index = 0;
        while index < flow.blocks.len() {
            if flow.follow(code, index, &mut work_left).is_none() {
                // Half of the paths would give heights that are too narrow.
                flow.blocks[index].heights.clear();
            }
            flow.find_callees(code, index, &mut by_body);
            index += 1;
        }
        flow
    }

    pub fn ancestor(&self, mut block: usize, level: i64) -> Ancestor {
        for followed in 0..level.min(crate::limits::NESTING as i64 + 1) {
            block = match self.blocks[block] {
                Block { is_sure: false, .. } => return Ancestor::Unknown,
                Block { parent: Some((parent, _)), .. } => parent,
                Block { parent: None, .. } => return Ancestor::BeyondMain(followed),
            };
        }
        if level > crate::limits::NESTING as i64 { Ancestor::Unknown } else { Ancestor::Block(block) }
    }

    fn add_block(&mut self, body: usize, parent: Option<(usize, usize)>) -> usize {
        let heights = BTreeMap::from([(body, Height { least: 0, most: 0 })]);
        self.blocks.push(Block { body, parent, is_sure: true, heights, claim: None, most_at_calls: 0 });
        self.blocks.len() - 1
    }

    /// Follows all paths through a block, lowest address first, so that a loop is seen whole before what follows it.
    fn follow(&mut self, code: &Pcode, index: usize, work_left: &mut usize) -> Option<()> {
        let block = &mut self.blocks[index];
        let mut pending = BTreeSet::from([block.body]);
        while let Some(at) = pending.pop_first() {
            *work_left = work_left.checked_sub(1)?;
            let (instruction, before) = (&code.instructions[at], block.heights[&at]);
            let Some(after) = height_after(instruction, before, code.machine.header) else { continue };
            if instruction.operation == Operation::Int && before.most == 0 {
                block.claim.get_or_insert((at, after.most));
            }
            for target in successors(code, at) {
                let Some(&known) = block.heights.get(&target) else {
                    block.heights.insert(target, after);
                    pending.insert(target);
                    continue;
                };
                let mut joined =
                    Height { least: known.least.min(after.least), most: known.most.max(after.most) };
                if target <= at && joined != known {
                    let grows = after.most > known.most;
                    if grows && after.most != UNBOUNDED
                        || !grows && known.most != UNBOUNDED && after.most < known.most
                    {
                        self.drifts.entry(at).or_insert(after.most - known.most);
                    }
                    // Any number of rounds may follow.
                    joined.most = if grows { UNBOUNDED } else { joined.most };
                    joined.least = if after.least < known.least { 0 } else { joined.least };
                }
                if block.heights.insert(target, joined) != Some(joined) {
                    pending.insert(target);
                }
            }
        }
        Some(())
    }

    fn find_callees(&mut self, code: &Pcode, caller: usize, by_body: &mut HashMap<usize, usize>) {
        let heights = self.blocks[caller].heights.iter().map(|(&at, &height)| (at, height));
        let calls: Vec<_> =
            heights.filter(|&(at, _)| code.instructions[at].operation == Operation::Cal).collect();
        for (at, height) in calls {
            self.blocks[caller].most_at_calls = self.blocks[caller].most_at_calls.max(height.most);
            let Instruction { level, argument, .. } = code.instructions[at];
            let Ok(body) = code.index_of(argument).map(|entry| code.body_from(entry)) else { continue };
            let parent =
                if let Ancestor::Block(parent) = self.ancestor(caller, level) { Some(parent) } else { None };
            let callee = *by_body.entry(body).or_insert_with(|| self.add_block(body, parent.zip(Some(at))));
            let callee = &mut self.blocks[callee];
            if let Some((parent, (known, earlier_call))) = parent.zip(callee.parent)
                && parent != known
            {
                self.disagreements.insert(at, earlier_call);
            }
            callee.is_sure &= parent.is_some() && parent == callee.parent.map(|(known, _)| known);
        }
    }
}

/// Gives nothing if the instruction fails at every height that it can meet.
pub fn height_after(instruction: &Instruction, before: Height, header: i64) -> Option<Height> {
    let (pops, pushes) = instruction.operation.effect();
    let (needed, change) = match instruction.operation {
        Operation::Int => (instruction.argument.saturating_neg(), instruction.argument),
        Operation::Cal => (header, 0),
        _ => (if pops > 0 { header + pops } else { 0 }, pushes - pops),
    };
    (before.most >= needed).then(|| Height { least: before.least.max(needed), ..before }.moved(change))
}

fn successors(code: &Pcode, at: usize) -> impl Iterator<Item = usize> {
    let Instruction { operation, argument, .. } = code.instructions[at];
    let target = matches!(operation, Operation::Jmp | Operation::Jpc).then(|| code.index_of(argument).ok());
    let next = goes_on(operation).then(|| code.next(at).ok());
    next.into_iter().chain(target).flatten()
}

pub fn goes_on(operation: Operation) -> bool {
    !matches!(operation, Operation::Jmp | Operation::Return | Operation::Halt)
}
