//! The orders of the Pascal-S machine.

use super::Service;
use super::pcode::Operation;
use crate::scope::{ArrayId, EntryId, RangeId, Scalar, SignatureId};

/// One instruction. The numbers up to 63 are Wirth's; the later ones serve the default profile and the P4 scheme.
///
/// Each order shows its effect on the top of the stack as `before -> after`.
#[derive(Clone, Copy, Debug, PartialEq, strum::IntoStaticStr, strum::EnumDiscriminants)]
#[strum_discriminants(name(OrderKind), vis(pub(crate)))]
#[allow(missing_docs, reason = "an order's text covers its fields")]
#[non_exhaustive]
#[repr(u8)]
pub enum Order {
    /// `-> address` of the cell at `offset` in the frame that the display gives for `level`.
    #[strum(serialize = "LDA")]
    LoadAddress { level: u16, offset: usize } = 0,
    /// `-> value` of that cell.
    #[strum(serialize = "LOD")]
    LoadValue { level: u16, offset: usize } = 1,
    /// `-> value` at the address in that cell.
    #[strum(serialize = "LDI")]
    LoadIndirect { level: u16, offset: usize } = 2,
    /// Restores the display above level `callee`, up to level `caller`, from the static links.
    #[strum(serialize = "DIS")]
    UpdateDisplay { callee: u16, caller: u16 } = 3,
    /// `argument -> result`, or `-> result` for `eof` and `eoln`.
    #[strum(serialize = "FCT")]
    Standard(Function) = 8,
    /// `address -> address` of the field so many cells further.
    #[strum(serialize = "OFS")]
    Offset(usize) = 9,
    /// Goes on at the address.
    #[strum(serialize = "JMP")]
    Jump(usize) = 10,
    /// `condition ->`, and jumps if it is false.
    #[strum(serialize = "JPF")]
    JumpIfFalse(usize) = 11,
    /// `value ->`, and jumps as the table of case entries at the address says.
    #[strum(serialize = "SWT")]
    Switch(usize) = 12,
    /// Not executed: a label, or the address that goes with the label before it.
    #[strum(serialize = "CAS")]
    CaseEntry(i64) = 13,
    /// `address first last`: sets the variable to `first`, or drops the three and jumps if the range is empty.
    #[strum(serialize = "F1U")]
    ForUp(usize) = 14,
    /// `address first last`: adds 1 to the variable and jumps, or drops the three if it has reached `last`.
    #[strum(serialize = "F2U")]
    NextUp(usize) = 15,
    /// As [`Order::ForUp`], counting down.
    #[strum(serialize = "F1D")]
    ForDown(usize) = 16,
    /// As [`Order::NextUp`], counting down.
    #[strum(serialize = "F2D")]
    NextDown(usize) = 17,
    /// `-> mark`: starts a frame for the routine.
    #[strum(serialize = "MKS")]
    Mark(EntryId) = 18,
    /// `mark arguments -> frame`: enters the routine whose mark starts so many cells below the top.
    #[strum(serialize = "CAL")]
    Call(usize) = 19,
    /// `address index -> address` of an element that fills one cell.
    #[strum(serialize = "IX1")]
    IndexCell(ArrayId) = 20,
    /// `address index -> address` of an element of any size.
    #[strum(serialize = "IDX")]
    Index(ArrayId) = 21,
    /// `address -> cells`, so many of them.
    #[strum(serialize = "LDB")]
    LoadBlock(usize) = 22,
    /// `target source ->`: copies so many cells.
    #[strum(serialize = "CPB")]
    CopyBlock(usize) = 23,
    /// `-> value`. The type is only for showing it.
    #[strum(serialize = "LIT")]
    Literal(Scalar, i64) = 24,
    /// `-> value` from the table of reals.
    #[strum(serialize = "LDR")]
    LoadReal(usize) = 25,
    /// Turns the integer so many cells below the top into a real.
    #[strum(serialize = "FLT")]
    Float(usize) = 26,
    /// `address ->`: reads a value into it.
    #[strum(serialize = "RED")]
    Read(Scalar) = 27,
    /// `length ->`: writes the string that starts here in the table of strings.
    #[strum(serialize = "WRS")]
    WriteText(usize) = 28,
    /// `value ->`: writes it.
    #[strum(serialize = "WRT")]
    Write(Scalar) = 29,
    /// `value width ->`: writes it in a field.
    #[strum(serialize = "WRW")]
    WriteField(Scalar) = 30,
    /// Ends the program.
    #[strum(serialize = "HLT")]
    Halt = 31,
    /// `frame ->`: returns from a procedure.
    #[strum(serialize = "EXP")]
    ExitProcedure = 32,
    /// `frame -> result`: returns from a function.
    #[strum(serialize = "EXF")]
    ExitFunction = 33,
    /// `address -> value`
    #[strum(serialize = "IND")]
    Dereference = 34,
    /// `condition -> opposite`
    #[strum(serialize = "NOT")]
    Not = 35,
    /// `x -> -x`
    #[strum(serialize = "NEG")]
    Negate(Scalar) = 36,
    /// `real width decimals ->`: writes it without an exponent.
    #[strum(serialize = "WRF")]
    WriteFixed = 37,
    /// `address value ->`
    #[strum(serialize = "STO")]
    Store = 38,
    /// `x y -> x = y` for reals.
    #[strum(serialize = "EQR")]
    EqualReal = 39,
    /// `x y -> x <> y` for reals.
    #[strum(serialize = "NER")]
    NotEqualReal = 40,
    /// `x y -> x < y` for reals.
    #[strum(serialize = "LTR")]
    LessReal = 41,
    /// `x y -> x <= y` for reals.
    #[strum(serialize = "LER")]
    LessEqualReal = 42,
    /// `x y -> x > y` for reals.
    #[strum(serialize = "GTR")]
    GreaterReal = 43,
    /// `x y -> x >= y` for reals.
    #[strum(serialize = "GER")]
    GreaterEqualReal = 44,
    /// `x y -> x = y`
    #[strum(serialize = "EQL")]
    Equal = 45,
    /// `x y -> x <> y`
    #[strum(serialize = "NEQ")]
    NotEqual = 46,
    /// `x y -> x < y`
    #[strum(serialize = "LSS")]
    Less = 47,
    /// `x y -> x <= y`
    #[strum(serialize = "LEQ")]
    LessEqual = 48,
    /// `x y -> x > y`
    #[strum(serialize = "GRT")]
    Greater = 49,
    /// `x y -> x >= y`
    #[strum(serialize = "GEQ")]
    GreaterEqual = 50,
    /// `p q -> p or q`
    #[strum(serialize = "ORR")]
    Or = 51,
    /// `x y -> x + y`
    #[strum(serialize = "ADD")]
    Add = 52,
    /// `x y -> x - y`
    #[strum(serialize = "SUB")]
    Subtract = 53,
    /// `x y -> x + y` for reals.
    #[strum(serialize = "ADR")]
    AddReal = 54,
    /// `x y -> x - y` for reals.
    #[strum(serialize = "SBR")]
    SubtractReal = 55,
    /// `p q -> p and q`
    #[strum(serialize = "AND")]
    And = 56,
    /// `x y -> x * y`
    #[strum(serialize = "MUL")]
    Multiply = 57,
    /// `x y -> x div y`, truncated.
    #[strum(serialize = "DIV")]
    Divide = 58,
    /// `x y -> x mod y`, with the sign of `x`.
    #[strum(serialize = "MOD")]
    Remainder = 59,
    /// `x y -> x * y` for reals.
    #[strum(serialize = "MLR")]
    MultiplyReal = 60,
    /// `x y -> x / y` for reals.
    #[strum(serialize = "DVR")]
    DivideReal = 61,
    /// Skips the rest of the input line.
    #[strum(serialize = "RDL")]
    ReadLine = 62,
    /// Ends the output line.
    #[strum(serialize = "WRL")]
    WriteLine = 63,
    /// `cells ->`: drops so many.
    #[strum(serialize = "POP")]
    Pop(usize) = 64,
    /// `x -> x x`
    #[strum(serialize = "DUP")]
    Duplicate = 65,
    /// `n -> -n - 1`
    #[strum(serialize = "CPL")]
    Complement = 66,
    /// `length width ->`: writes a string in a field.
    #[strum(serialize = "WSW")]
    WriteTextField(usize) = 67,
    /// Not executed: ends a table of case entries with the address for all other values.
    #[strum(serialize = "CEL")]
    CaseElse(usize) = 68,
    /// `value ->`: stores it in the cell at `offset` in the frame of `level`.
    #[strum(serialize = "STR")]
    StoreDirect { level: u16, offset: usize } = 69,
    /// `value -> value`: halts unless it is in the range of the case labels.
    #[strum(serialize = "CHK")]
    CheckCase { low: i32, high: i32 } = 70,
    /// `value ->`: goes on at the `value - low`th of the `length` orders that follow.
    #[strum(serialize = "XJP")]
    JumpIndexed { low: i32, length: u32 } = 71,
    /// Halts: the hole in a jump table for a value that is no case label.
    #[strum(serialize = "UJC")]
    NoCase(i64) = 72,
    /// `value -> value`: halts unless it is in the range.
    #[strum(serialize = "RNG")]
    CheckRange(RangeId) = 73,
    /// `x y -> y x`
    #[strum(serialize = "SWP")]
    Swap = 74,
    /// `-> routine`: its number, together with the static link that a call from here would give it.
    #[strum(serialize = "LDP")]
    LoadRoutine { routine: EntryId, signature: SignatureId } = 75,
    /// `-> mark`: starts a frame for a routine that is not yet known.
    #[strum(serialize = "MKP")]
    OpenMark = 76,
    /// `mark arguments routine -> frame`: enters it, and sets the whole display from its static link.
    #[strum(serialize = "CAP")]
    CallPassed(SignatureId) = 77,
    /// Drops all frames above the one at `level`, and goes on at the `target` in that one's routine.
    #[strum(serialize = "GTO")]
    JumpOut { level: u16, target: usize } = 78,
    /// An instruction of p-code. A program has only such orders or none, as their frames are a course's own.
    Pcode(Operation) = 128,
    /// An order for sets, strings or the heap.
    Service(Service) = 192,
}

impl Order {
    /// The order's number.
    pub fn number(self) -> u8 {
        let within_kind = match self {
            Order::Pcode(operation) => operation as u8,
            Order::Service(service) => service.index(),
            _ => 0,
        };
        OrderKind::from(self) as u8 + within_kind
    }

    /// The order's three-letter name, or the name of an operation of p-code.
    pub fn mnemonic(self) -> &'static str {
        match self {
            Order::Pcode(operation) => operation.into(),
            Order::Service(service) => service.into(),
            _ => self.into(),
        }
    }

    /// The `x` and `y` fields of Wirth's instruction format.
    pub(crate) fn operands(self) -> (Option<i64>, Option<i64>) {
        use Order::*;
        let only = |y: usize| (None, Some(y as i64));
        match self {
            LoadAddress { level, offset }
            | LoadValue { level, offset }
            | LoadIndirect { level, offset }
            | StoreDirect { level, offset } => (Some(level.into()), Some(offset as i64)),
            UpdateDisplay { callee, caller } => (Some(callee.into()), Some(caller.into())),
            CheckCase { low, high } => (Some(low.into()), Some(high.into())),
            JumpIndexed { low, length } => (Some(low.into()), Some(length.into())),
            CaseEntry(y) | Literal(_, y) | NoCase(y) => (None, Some(y)),
            Standard(function) => only(function as usize),
            Mark(routine) | LoadRoutine { routine, .. } => only(routine.0 as usize),
            JumpOut { level, target } => (Some(level.into()), Some(target as i64)),
            Service(service) => (None, service.operand()),
            CheckRange(range) => only(range.0 as usize),
            IndexCell(array) | Index(array) => only(array.0 as usize),
            Read(scalar) | Write(scalar) | WriteField(scalar) => only(scalar as usize),
            Offset(y) | Call(y) | LoadBlock(y) | CopyBlock(y) | LoadReal(y) | Float(y) | WriteText(y)
            | Pop(y) | WriteTextField(y) => only(y),
            _ => (None, self.target().map(|target| target as i64)),
        }
    }

    /// How many cells a writing order takes from the stack.
    pub(crate) fn cells_written(self) -> usize {
        match self {
            Order::Write(_) | Order::WriteText(_) => 1,
            Order::WriteField(_) | Order::WriteTextField(_) => 2,
            Order::WriteFixed => 3,
            _ => 0,
        }
    }

    /// Whether the machine may do anything but go on with the next order of this routine.
    pub(crate) fn ends_block(self) -> bool {
        use Order::*;
        self.target().is_some()
            || matches!(
                self,
                JumpIndexed { .. } | NoCase(_) | CaseEntry(_) | Halt | ExitProcedure | ExitFunction
            )
    }

    /// Whether it enters a routine.
    pub(crate) fn is_call(self) -> bool {
        matches!(self, Order::Call(_) | Order::CallPassed(_) | Order::Pcode(Operation::Cal))
    }

    /// The address in a jumping order.
    pub(crate) fn target(mut self) -> Option<usize> {
        self.target_mut().copied()
    }

    pub(crate) fn target_mut(&mut self) -> Option<&mut usize> {
        use Order::*;
        match self {
            Jump(target) | JumpIfFalse(target) | Switch(target) | CaseElse(target) => Some(target),
            ForUp(target) | NextUp(target) | ForDown(target) | NextDown(target) => Some(target),
            JumpOut { target, .. } => Some(target),
            _ => None,
        }
    }
}

/// The standard functions of order 8. The numbers up to 18 are Wirth's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::FromRepr)]
#[strum(serialize_all = "lowercase")]
#[allow(missing_docs, reason = "these are Pascal's standard functions")]
#[non_exhaustive]
pub enum Function {
    Abs = 0,
    #[strum(to_string = "abs")]
    AbsReal = 1,
    Sqr = 2,
    #[strum(to_string = "sqr")]
    SqrReal = 3,
    Odd = 4,
    Chr = 5,
    Ord = 6,
    Succ = 7,
    Pred = 8,
    Round = 9,
    Trunc = 10,
    Sin = 11,
    Cos = 12,
    Exp = 13,
    Ln = 14,
    Sqrt = 15,
    Arctan = 16,
    Eof = 17,
    Eoln = 18,
    Int = 19,
    Frac = 20,
    Upcase = 21,
    Lowercase = 22,
}
