//! The bytecode verifier: an abstract interpretation that proves a program safe to compile to native code.
//!
//! The interpreter checks each access at run time, so it can run any code. Native code checks less, keeps the stack and
//! some variables in registers, and writes no block marks. A verified program cannot observe that, because:
//!
//! - Every jump stays in its routine, or is a `GTO` to an empty stack in an enclosing one. No path runs off a routine's end.
//! - The stack never underflows, and has the same shape on all paths to an instruction.
//! - Each call has its block mark and the arguments that the callee declares, and restores the display.
//! - Each operand lies within its table or frame.
//! - No address, string or routine is forged from a number, and none leads outside the variable that it was taken from.
//!   A pointer is a number, but the address that `PTR` derives from it lies within the heap.
//!
//! The last property needs the types of all variables. For code without them the result is inconclusive.

#![cfg_attr(
    not(feature = "native"),
    allow(dead_code, unused_imports, reason = "only native code uses the findings")
)]

mod calls;
mod dataflow;
mod effects;
mod frame;
mod item;

pub use dataflow::Flow;
pub use frame::{Content, Frame, count_argument_values};
pub use item::{Cell, Item};

use self::dataflow::analyze_routine;
use self::frame::Frames;
use super::Program;

/// A verified program, with the results of the analysis. Only [`verify`] constructs one.
pub struct Verified<'p> {
    program: &'p Program,
    routines: Vec<(Frame<'p>, Flow)>,
}

impl<'p> Verified<'p> {
    /// The program, and its routines in address order.
    pub fn into_parts(self) -> (&'p Program, Vec<(Frame<'p>, Flow)>) {
        (self.program, self.routines)
    }
}

/// An instruction that fails verification.
#[derive(Debug, PartialEq)]
pub struct Violation {
    pub address: usize,
    pub reason: Reason,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Reason {
    #[error("the tables give the routine that starts here no sound frame")]
    BadFrame,
    #[error("the variables or parameters are not declared as the code uses them")]
    Undeclared,
    #[error("this leads out of its routine; a body ends with `HLT`, `EXP` or `EXF`")]
    LeavesRoutine,
    #[error("a case table must be pairs of `CAS` in its own routine, and is never executed")]
    BadCaseTable,
    #[error("the stack has too few values for this")]
    Underflow,
    #[error("the stack differs between two paths that meet here")]
    ShapesDiffer,
    #[error("an operand is outside its table or its range")]
    BadOperand,
    #[error("there is no such variable in a frame that is visible here")]
    OutsideFrame,
    #[error("no routine of this number is visible here")]
    BadCallee,
    #[error("this call has no mark, or its cells or its operand do not match the routine's parameters")]
    BadCall,
    #[error(
        "a call outwards needs `DIS a b` after it: a is the level that declares the routine, and b the caller's"
    )]
    BadDisplay,
    #[error("a function ends with `EXF`, a procedure with `EXP`, and the program with `HLT`")]
    WrongExit,
    #[error("this takes for an address what may be a number")]
    NoAddress,
    #[error("this may reach outside the variable that its address was taken from")]
    OutsideVariable,
    #[error("the routine that starts here is too complex to verify")]
    TooComplex,
}

impl Reason {
    /// Whether the code may be safe nevertheless. The analysis continues after such a violation, and stops at any other.
    pub fn is_inconclusive(self) -> bool {
        use Reason::*;
        matches!(self, Undeclared | BadDisplay | NoAddress | OutsideVariable | TooComplex)
    }
}

/// Reports, for each routine, the first definite violation and the first inconclusive one of each kind.
pub fn verify(program: &Program) -> Result<Verified<'_>, Vec<Violation>> {
    let frames = Frames::of(program).map_err(|violation| vec![violation])?;
    let mut violations = Vec::new();
    let flows: Vec<_> =
        frames.iter().map(|frame| analyze_routine(program, &frames, frame, &mut violations)).collect();
    if !violations.is_empty() {
        return Err(violations);
    }
    Ok(Verified { program, routines: frames.into_list().into_iter().zip(flows).collect() })
}
