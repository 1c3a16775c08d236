//! The runtime interface of native code: the shared context and the helper functions.

use crate::code::{Conventions, Function, Order, Service};
use crate::vm::library::{Library, Stack};
use crate::vm::{Trap, arithmetic};

/// Native code accesses the fields by their offsets.
#[repr(C)]
pub struct Context {
    /// The native address that no frame may exceed.
    pub limit: usize,
    /// Set by a helper that has failed.
    pub failed: i64,
    /// Set by the innermost routine when it exits, together with the machine's registers and the fuel left.
    pub has_exited: i64,
    pub pc: i64,
    pub top: i64,
    pub base: i64,
    pub fuel: i64,
    /// The machine's `Library` and its store, while native code runs.
    pub library: *mut (),
    pub store: *mut [i64],
    pub conventions: Conventions,
    pub trap: Option<Trap>,
}

/// Performs an instruction that reads or writes.
///
/// # Safety
///
/// `context` must be that of a running call, and `order` must point into its program.
pub unsafe extern "C" fn execute_io(
    context: *mut Context,
    order: *const Order,
    a: i64,
    b: i64,
    c: i64,
) -> i64 {
    // SAFETY: `Jit::call` has lent the context and the library to the native code, which waits for this call.
    let (context, library, order) =
        unsafe { (&mut *context, &mut *(*context).library.cast::<Library<'_>>(), *order) };
    library.text.execute_io(order, &[a, b, c][..order.cells_written()]).unwrap_or_else(|trap| {
        (context.failed, context.trap) = (1, Some(trap));
        0
    })
}

/// Executes a runtime call whose operands are in the store up to `top`. Returns nonzero on failure.
///
/// # Safety
///
/// `context` must be that of a running call, and `runtime_call` must point into its program.
pub unsafe extern "C" fn execute_runtime_call(
    context: *mut Context,
    runtime_call: *const Service,
    top: usize,
) -> i64 {
    // SAFETY: `Jit::call` has lent all three to the native code, which waits for this call.
    let (context, library, store, runtime_call) = unsafe {
        (&mut *context, &mut *(*context).library.cast::<Library<'_>>(), &mut *(*context).store, *runtime_call)
    };
    // The caller of this routine has checked that its maximum stack depth fits.
    let Err(trap) = library.serve(runtime_call, &mut Stack { end: store.len(), store, top }) else {
        return 0;
    };
    context.trap = Some(trap);
    1
}

/// Computes a standard function. If that fails, the interpreter re-executes it and raises the trap.
///
/// # Safety
///
/// `context` must be that of a running call.
pub unsafe extern "C" fn evaluate_standard_function(
    context: *mut Context,
    function: usize,
    argument: i64,
) -> i64 {
    // SAFETY: `Jit::call` has lent the context to the native code, which waits for this call.
    let context = unsafe { &mut *context };
    let result = Function::from_repr(function)
        .and_then(|function| arithmetic::standard(function, argument, context.conventions).ok());
    context.failed = result.is_none().into();
    result.unwrap_or(0)
}

/// # Safety
///
/// Both ranges must lie in the store.
pub unsafe extern "C" fn copy(target: *mut i64, source: *const i64, cells: usize) {
    // SAFETY: the code generator bounds every address by its frame or by the store, and `copy` allows an overlap.
    unsafe { std::ptr::copy(source, target, cells) }
}

/// # Safety
///
/// The range must lie in the store.
pub unsafe extern "C" fn clear(target: *mut i64, cells: usize) {
    // SAFETY: the caller of a routine has checked that its whole frame fits in the store.
    unsafe { target.write_bytes(0, cells) }
}
