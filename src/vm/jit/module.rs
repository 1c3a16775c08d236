//! The code cache: compiles regions on demand, and calls them.

use std::collections::HashMap;
use std::mem::ManuallyDrop;

use cranelift_codegen::ir::Function;
use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::FunctionBuilderContext;
use cranelift_jit::{ArenaMemoryProvider, JITBuilder, JITModule};
use cranelift_module::{FuncId, Module, ModuleError, default_libcall_names};

use super::HOST_STACK_BYTES;
use super::codegen::{self, Addresses, Callees, Unit};
use super::inline::{Inliner, MAX_INLINED_LENGTH};
use super::plan::Plan;
use super::runtime::Context;
use crate::scope::BLOCK_MARK_CELLS;
use crate::vm::Trap;
use crate::vm::machine::{Machine, Registers};

/// All code is in one address range, so that any routine can reach any other with a short call.
/// Windows commits all of it at once, so its size is proportional to the program's. Once it is full, no more is compiled.
fn get_code_capacity(orders: usize) -> usize {
    const MIN_BYTES: usize = 256 << 10;
    const BYTES_PER_ORDER: usize = 1 << 10;
    const MAX_BYTES: usize = 32 << 20;
    (MIN_BYTES + BYTES_PER_ORDER * orders).min(MAX_BYTES)
}

/// Takes the current frame and the fuel.
type Region = unsafe extern "C" fn(*mut i64, i64);

pub struct Jit {
    module: ManuallyDrop<JITModule>,
    builder: FunctionBuilderContext,
    addresses: Addresses,
    callees: Callees,
    regions: HashMap<usize, Region>,
    short_routines: HashMap<FuncId, Function>,
    /// The maximum size of a native stack frame, in bytes.
    largest_frame: usize,
    /// IR that is not yet compiled. Later code may call it, so it is compiled first.
    pending_region: Option<PendingRegion>,
    /// The total count of IR instructions generated.
    instructions: usize,
    /// Cranelift has rejected a function that others may call, so compilation is disabled.
    is_disabled: bool,
}

/// The IR of the region at an address, and of each transitive callee that has no code yet.
struct PendingRegion {
    address: usize,
    functions: Vec<(FuncId, Function)>,
}

/// The machine's state when native code has exited.
pub struct Exit {
    pub registers: Registers,
    pub fuel: i64,
    pub trap: Option<Trap>,
}

impl Jit {
    /// Returns `None` if Cranelift does not support this processor.
    pub fn new(machine: &mut Machine<'_>) -> Option<Jit> {
        let mut flags = settings::builder();
        let verify = if cfg!(debug_assertions) { "true" } else { "false" };
        for (name, value) in [
            ("opt_level", "speed"),
            ("enable_verifier", verify),
            ("unwind_info", "false"),
            ("is_pic", "false"),
        ] {
            flags.set(name, value).ok()?;
        }
        let isa = cranelift_native::builder().ok()?.finish(settings::Flags::new(flags)).ok()?;
        if isa.pointer_bits() != 64 {
            return None;
        }
        let mut builder = JITBuilder::with_isa(isa, default_libcall_names());
        let arena =
            ArenaMemoryProvider::new_with_size(get_code_capacity(machine.program.orders.len())).ok()?;
        builder.memory_provider(Box::new(arena));
        let (limit, failed, has_exited, pc, top, base, fuel, conventions, trap) = Default::default();
        let context = Context {
            limit,
            failed,
            has_exited,
            pc,
            top,
            base,
            fuel,
            library: std::ptr::null_mut(),
            store: std::ptr::slice_from_raw_parts_mut(std::ptr::null_mut(), 0),
            conventions,
            trap,
        };
        Some(Jit {
            module: ManuallyDrop::new(JITModule::new(builder)),
            builder: FunctionBuilderContext::new(),
            addresses: Addresses {
                context: Box::into_raw(Box::new(context)),
                store: machine.store.as_mut_ptr(),
                store_length: machine.store.len(),
                areas: machine.areas,
            },
            callees: Callees::default(),
            regions: HashMap::new(),
            short_routines: HashMap::new(),
            largest_frame: 1,
            pending_region: None,
            instructions: 0,
            is_disabled: false,
        })
    }

    /// Compiles the region at `address` if the total IR size stays within `max_instructions`. Returns whether it has code.
    ///
    /// IR generation is fast and predicts the compile time, so the IR is queued until the budget covers it.
    pub fn prepare(&mut self, plan: &Plan<'_>, address: usize, max_instructions: usize) -> bool {
        while !self.regions.contains_key(&address) {
            if self.is_disabled || self.instructions > max_instructions {
                return false;
            }
            let done = match self.pending_region.take() {
                Some(pending_region) => self.compile(pending_region),
                None => self.generate_region(plan, address),
            };
            self.is_disabled = done.is_none();
        }
        true
    }

    /// Runs the region at the machine's program counter, if it is compiled and its frame fits in the store.
    pub fn call(&mut self, plan: &Plan<'_>, machine: &mut Machine<'_>, fuel: i64) -> Option<Exit> {
        let Registers { pc, top, base } = machine.registers;
        let region =
            *self.regions.get(&pc).filter(|_| plan.fits_in_store(pc, base, top, machine.areas.stack_end))?;
        let store = machine.store.as_mut_ptr();
        assert!(store.expose_provenance() == self.addresses.store.addr(), "the store never moves");
        // Each call takes at least a block mark of the store, so one limit guards both the store and the host's stack.
        let limit =
            machine.areas.stack_end.min(top + HOST_STACK_BYTES / self.largest_frame * BLOCK_MARK_CELLS);
        let context = self.addresses.context;
        // SAFETY: the context is ours, and no reference to it, the library or the store is alive during the call.
        // The code touches only the store: the frame and its stack fit in it by `fits_in_store`, each call checks the
        // same for its callee, and the verifier has proved that every other address lies within a variable
        // or within the heap.
        let context = unsafe {
            ((*context).limit, (*context).failed, (*context).has_exited) = (store.add(limit).addr(), 0, 0);
            ((*context).library, (*context).conventions) =
                ((&raw mut machine.library).cast(), plan.program.conventions);
            (*context).store = std::ptr::slice_from_raw_parts_mut(store, self.addresses.store_length);
            region(store.add(base), fuel);
            &mut *context
        };
        let registers =
            Registers { pc: context.pc as usize, top: context.top as usize, base: context.base as usize };
        Some(Exit { registers, fuel: context.fuel, trap: context.trap.take() })
    }

    fn generate_region(&mut self, plan: &Plan<'_>, address: usize) -> Option<()> {
        let unit = Unit::Region(address);
        let signature = unit.signature(plan, &*self.module);
        let id = self.module.declare_anonymous_function(&signature).ok()?;
        let mut functions = vec![(id, self.translate(plan, unit)?)];
        while let Some((routine, id)) = self.callees.undefined.pop() {
            let function = self.translate(plan, Unit::Routine(routine))?;
            if plan.callee(routine)?.frame.orders.len() <= MAX_INLINED_LENGTH {
                self.short_routines.insert(id, function.clone());
            }
            functions.push((id, function));
        }
        self.pending_region = Some(PendingRegion { address, functions });
        Some(())
    }

    fn compile(&mut self, PendingRegion { address, functions }: PendingRegion) -> Option<()> {
        let &(id, _) = functions.first()?;
        functions.into_iter().try_for_each(|(id, function)| self.define(id, function))?;
        self.module.finalize_definitions().ok()?;
        // SAFETY: the function has just been compiled with the signature of a region, in the host's convention.
        let region =
            unsafe { std::mem::transmute::<*const u8, Region>(self.module.get_finalized_function(id)) };
        self.regions.insert(address, region);
        Some(())
    }

    fn translate(&mut self, plan: &Plan<'_>, unit: Unit) -> Option<Function> {
        let mut function = Function::new();
        function.signature = unit.signature(plan, &*self.module);
        let linker = (&mut *self.module, &mut self.callees);
        codegen::generate_function(plan, unit, self.addresses, linker, &mut function, &mut self.builder)?;
        // Each block parameter costs the register allocator about as much as an instruction.
        let parameters: usize =
            function.layout.blocks().map(|block| function.dfg.num_block_params(block)).sum();
        self.instructions += function.dfg.num_insts() + parameters;
        Some(function)
    }

    fn define(&mut self, id: FuncId, function: Function) -> Option<()> {
        const LINKAGE_BYTES: usize = 32;
        let argument_bytes = 8 * function.signature.params.len();
        let mut code = cranelift_codegen::Context::for_function(function);
        code.inline(Inliner::new(&self.short_routines)).ok()?;
        let defined = self.module.define_function(id, &mut code);
        debug_assert!(matches!(defined, Ok(()) | Err(ModuleError::Allocation { .. })), "{defined:?}");
        let frame =
            defined.ok().and(code.compiled_code())?.buffer.frame_layout()?.frame_to_fp_offset as usize;
        self.largest_frame = self.largest_frame.max(frame + argument_bytes + LINKAGE_BYTES);
        Some(())
    }
}

impl Drop for Jit {
    fn drop(&mut self) {
        // SAFETY: no native code is running, and the only pointers to it and to the context die with `self`.
        unsafe {
            ManuallyDrop::take(&mut self.module).free_memory();
            drop(Box::from_raw(self.addresses.context));
        }
    }
}
