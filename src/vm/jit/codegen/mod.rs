//! Generates Cranelift IR from the machine's instructions, one function at a time.
//!
//! The code generator executes the instructions abstractly on a stack of [`Slot`]s, which represent values in registers, so pushing and
//! popping cost nothing at run time. Steps are counted here too, and charged to the fuel only where paths meet.

mod calls;
mod control;
mod memory;
mod operations;
mod runtime_calls;
mod sets;
mod side_exits;
mod strings;

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use cranelift_codegen::ir::{self, AbiParam, Block, InstBuilder, Signature, Value, types};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext, Variable};
use cranelift_jit::JITModule;
use cranelift_module::{FuncId, Module};

use self::memory::{Address, Cached};
use self::side_exits::Checkpoint;
use super::plan::{MAX_STACK_ITEMS, Plan, RoutinePlan};
use super::runtime::Context;
use crate::code::verify::Cell;
use crate::code::{Function, Order};
use crate::scope::{BLOCK_MARK_CELLS, EntryId, Type};
use crate::vm::areas::Areas;
use crate::vm::arithmetic::bits;

/// A compilation unit, which becomes one native function.
#[derive(Clone, Copy)]
pub enum Unit {
    /// The routine or loop at an address, entered from the interpreter with its state in the store.
    Region(usize),
    /// A routine as native code calls it: `(frame, fuel, static link, arguments) -> (fuel, result)`.
    Routine(EntryId),
}

/// The addresses that the code is compiled for.
#[derive(Clone, Copy)]
pub struct Addresses {
    pub context: *mut Context,
    pub store: *mut i64,
    pub store_length: usize,
    pub areas: Areas,
}

#[derive(Default)]
pub struct Callees {
    declared: HashMap<EntryId, FuncId>,
    pub undefined: Vec<(EntryId, FuncId)>,
}

impl Unit {
    pub fn signature(self, plan: &Plan<'_>, module: &impl Module) -> Signature {
        let mut signature = module.make_signature();
        signature.params.extend([AbiParam::new(types::I64); 2]);
        if let Unit::Routine(entry) = self
            && let Some(routine) = plan.callee(entry)
        {
            signature.call_conv = CallConv::Tail;
            signature.params.extend(takes_static_link(routine).then_some(AbiParam::new(types::I64)));
            signature.params.extend(
                routine.register_parameters().map(|(_, is_real)| AbiParam::new(register_type(is_real))),
            );
            signature.returns.push(AbiParam::new(types::I64));
            signature
                .returns
                .extend(routine.frame.is_function.then(|| AbiParam::new(result_type(plan, routine))));
        }
        signature
    }
}

/// The frame of the main block is always at zero.
fn takes_static_link(routine: &RoutinePlan<'_>) -> bool {
    routine.frame.level > 2
}

fn register_type(is_real: bool) -> ir::Type {
    if is_real { types::F64 } else { types::I64 }
}

fn result_type(plan: &Plan<'_>, function: &RoutinePlan<'_>) -> ir::Type {
    register_type(plan.program.tables[function.frame.entry].ty == Type::Real)
}

/// An item of the machine's stack.
#[derive(Clone, Copy)]
enum Slot {
    Constant(i64),
    /// An integer, a real, or the one-byte result of a comparison.
    Value(Value),
    Address(Address),
    /// The content of a cell. It is loaded only when it is used, as only then is it known to be an integer or a real.
    Content(Address),
    /// A string's address and length, which need not be packed while they stay in registers.
    String {
        start: Value,
        length: Value,
    },
    /// The native address of a byte of a string.
    Letter(Value),
    Mark(Option<EntryId>),
    /// A count of cells that are already in the store.
    Stored(usize),
}

impl Slot {
    fn cells(self) -> usize {
        match self {
            Slot::Mark(_) => BLOCK_MARK_CELLS,
            Slot::Stored(cells) => cells,
            _ => 1,
        }
    }
}

/// Each step returns `None` if it cannot be translated, and then the unit stays with the interpreter.
struct CodeGenerator<'a> {
    plan: &'a Plan<'a>,
    routine: &'a RoutinePlan<'a>,
    unit: Unit,
    range: Range<usize>,
    addresses: Addresses,
    module: &'a mut JITModule,
    callees: &'a mut Callees,
    b: FunctionBuilder<'a>,
    /// The native addresses of the frames in use, by level.
    frames: BTreeMap<u16, Value>,
    cached: BTreeMap<Cell, Cached>,
    /// The outermost loops without calls, in which shared variables are cached too.
    call_free_loops: Vec<(Range<usize>, Vec<Cell>)>,
    /// The SSA variables that carry non-constant stack items between blocks, by stack index.
    stack_variables: Vec<Variable>,
    fuel: Variable,
    /// For each basic block that has been jumped to, Cranelift's block and the steps not yet charged there.
    blocks: HashMap<usize, (Block, i64)>,
    pending_blocks: Vec<usize>,
    checkpoint: Checkpoint,
    exits: Vec<(Block, Checkpoint)>,

    pc: usize,
    stack: Vec<Slot>,
    uncharged: i64,
}

pub fn generate_function(
    plan: &Plan<'_>,
    unit: Unit,
    addresses: Addresses,
    (module, callees): (&mut JITModule, &mut Callees),
    function: &mut ir::Function,
    scratch: &mut FunctionBuilderContext,
) -> Option<()> {
    let (routine, range) = match unit {
        Unit::Region(address) => (plan.routine_at(address), plan.region(address)),
        Unit::Routine(entry) => plan.callee(entry).map(|routine| (routine, routine.frame.orders.clone()))?,
    };
    let mut b = FunctionBuilder::new(function, scratch);
    let entry = b.create_block();
    b.append_block_params_for_function_params(entry);
    b.switch_to_block(entry);
    let (parameters, fuel) = (b.block_params(entry).to_vec(), b.declare_var(types::I64));
    b.def_var(fuel, parameters[1]);
    let (frames, cached, call_free_loops, stack_variables, blocks, pending_blocks, exits, stack) =
        Default::default();
    let (pc, checkpoint) = (range.start, Checkpoint::new(range.start, parameters[1]));
    #[rustfmt::skip]
    let mut t = CodeGenerator {
        plan, routine, unit, range, addresses, module, callees, b, frames, cached, call_free_loops, stack_variables, fuel, blocks,
        pending_blocks, checkpoint, exits, pc, stack, uncharged: 0,
    };
    t.prologue(&parameters)?;
    while let Some(start) = t.pending_blocks.pop() {
        t.block(start)?;
    }
    t.emit_exits()?;
    t.b.seal_all_blocks();
    let target = t.module.target_config();
    t.b.finalize(target);
    Some(())
}

impl CodeGenerator<'_> {
    fn block(&mut self, start: usize) -> Option<()> {
        self.begin_block(start);
        for address in start..self.range.end {
            if address > start && self.routine.flow.stack_at(address).is_some() {
                return self.thread_jump(address);
            }
            self.pc = address;
            self.uncharged += 1;
            let order = self.plan.program.orders[address];
            if order.ends_block() {
                return self.jump(order);
            }
            if self.order(order)? == Progress::Exited {
                return Some(());
            }
            if self.stack.len() > MAX_STACK_ITEMS {
                self.emit_side_exit();
                return Some(());
            }
        }
        self.jump_to(self.range.end)
    }

    fn order(&mut self, order: Order) -> Option<Progress> {
        match order {
            Order::LoadAddress { level, offset } => {
                self.stack.push(Slot::Address(Address::of((level, offset))))
            }
            Order::LoadValue { level, offset } => self.push_content(Address::of((level, offset))),
            Order::LoadIndirect { level, offset } => {
                self.push_content(Address::of((level, offset)));
                self.dereference()?;
            }
            Order::Dereference => self.dereference()?,
            Order::Literal(_, value) => self.stack.push(Slot::Constant(value)),
            Order::LoadReal(index) => self.stack.push(Slot::Constant(bits(self.plan.program.real(index)?))),
            Order::Duplicate => self.stack.push(*self.stack.last()?),
            Order::Swap => self.stack.last_chunk_mut::<2>()?.reverse(),
            Order::Pop(cells) => self.stack.truncate(self.stack.len().checked_sub(cells)?),
            Order::Offset(cells) => self.offset(cells)?,
            Order::IndexCell(array) | Order::Index(array) => self.index(self.plan.program.tables[array])?,
            Order::Store => {
                let (value, address) = (self.stack.pop()?, self.pop_address()?);
                self.assign(address, value)?;
            }
            Order::StoreDirect { level, offset } => {
                let value = self.stack.pop()?;
                self.assign(Address::of((level, offset)), value)?;
            }
            Order::LoadBlock(cells) => self.load_block(cells)?,
            Order::CopyBlock(cells) => self.copy_block(cells)?,
            Order::Mark(routine) => return self.mark(routine),
            Order::OpenMark => self.stack.push(Slot::Mark(None)),
            Order::Call(_) => self.call()?,
            Order::LoadRoutine { routine, .. } => self.load_routine(routine)?,
            Order::CallPassed(signature) => self.call_passed(signature)?,
            Order::Service(runtime_call) => self.generate_runtime_call(runtime_call)?,
            Order::UpdateDisplay { .. } => {}
            Order::Standard(Function::Eof | Function::Eoln)
            | Order::Read(_)
            | Order::ReadLine
            | Order::WriteLine
            | Order::Write(_)
            | Order::WriteField(_)
            | Order::WriteFixed
            | Order::WriteText(_)
            | Order::WriteTextField(_) => {
                self.generate_io(order)?;
            }
            _ => self.operation(order)?,
        }
        Some(Progress::Continues)
    }

    fn constant(&mut self, value: i64) -> Value {
        self.b.ins().iconst(types::I64, value)
    }

    /// The cells of the stack above the frame.
    fn depth(&self) -> usize {
        self.stack.iter().map(|slot| slot.cells()).sum()
    }

    fn own_frame(&self) -> Value {
        self.frames[&self.routine.frame.level]
    }
}

#[derive(PartialEq, Eq)]
enum Progress {
    Continues,
    /// The rest of the block is left to the interpreter.
    Exited,
}
