//! Inlining of short routines.

use std::borrow::Cow;
use std::collections::HashMap;

use cranelift_codegen::inline::{Inline, InlineCommand};
use cranelift_codegen::ir::{ExternalName, FuncRef, Function, Inst, Opcode, Value};
use cranelift_module::FuncId;

/// The maximum instruction count of an inlined routine.
pub const MAX_INLINED_LENGTH: usize = 100;

/// The maximum number of IR instructions that inlining adds to a function. It bounds the compile time.
const MAX_GROWTH: usize = 3_000;

/// Inlines into one function. Calls in the inlined bodies stay calls, so a recursion is unrolled once.
pub struct Inliner<'a> {
    short_routines: &'a HashMap<FuncId, Function>,
    growth: usize,
}

impl Inliner<'_> {
    pub fn new(short_routines: &HashMap<FuncId, Function>) -> Inliner<'_> {
        Inliner { short_routines, growth: 0 }
    }
}

impl Inline for Inliner<'_> {
    fn inline(
        &mut self,
        caller: &Function,
        _: Inst,
        _: Opcode,
        callee: FuncRef,
        _: &[Value],
    ) -> InlineCommand<'_> {
        let ExternalName::User(name) = caller.dfg.ext_funcs[callee].name else {
            return InlineCommand::KeepCall;
        };
        let id = FuncId::from_u32(caller.params.user_named_funcs()[name].index);
        match self.short_routines.get(&id) {
            Some(body) if self.growth + body.dfg.num_insts() <= MAX_GROWTH => {
                self.growth += body.dfg.num_insts();
                InlineCommand::Inline { callee: Cow::Borrowed(body), visit_callee: false }
            }
            _ => InlineCommand::KeepCall,
        }
    }
}
