//! Emitting instructions, and the instruction sequences that every dialect needs.

use std::ops::Range;

use super::Compiler;
use crate::code::{AssignedResults, Forward, Function, Order};
use crate::diagnostic::Problem;
use crate::scan::Sym;
use crate::scope::{ArrayId, Entry, EntryId, Kind, Scalar, Tables, Type};
use crate::source::Span;

/// The compile-time location of a variable.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    /// The level of its frame.
    pub level: u16,
    /// Its offset in that frame.
    pub offset: usize,
    /// Whether that cell holds only the variable's address.
    pub indirect: bool,
    /// Its type.
    pub ty: Type,
}

impl From<&Entry> for Place {
    /// The location of a variable, or of a function's result.
    fn from(entry: &Entry) -> Place {
        match entry.kind {
            Kind::Function => Place { level: entry.level + 1, offset: 0, indirect: false, ty: entry.ty },
            _ => Place { level: entry.level, offset: entry.offset(), indirect: !entry.normal, ty: entry.ty },
        }
    }
}

impl<State> Compiler<'_, State> {
    /// The address of the next instruction.
    pub fn here(&self) -> usize {
        self.code.here()
    }

    /// Emits an instruction.
    pub fn emit(&mut self, order: Order) {
        self.code.emit(order, self.parser.position());
        self.track_control_flow(order);
        if let Some(mirror) = self.mirror {
            self.code.textbook_addresses.push(self.code.textbook.len());
            self.code.last_textbook_jump = None;
            mirror(self, order);
        }
    }

    /// Emits an instruction whose traps are reported at `operand`, and not at the whole statement.
    pub fn emit_for_operand(&mut self, operand: Span, order: Order) {
        self.code.operands.push((self.here(), operand));
        self.emit(order);
    }

    /// Emits a jump, such as `Order::Jump`, whose target is not yet known.
    pub fn emit_forward(&mut self, jump: fn(usize) -> Order) -> Forward {
        let assigned_results = self.result_flow.current;
        self.emit(jump(0));
        Forward { address: self.here() - 1, twin: self.code.last_textbook_jump.take(), assigned_results }
    }

    /// Sets the target of `jump` to the next instruction.
    pub fn backpatch(&mut self, jump: Forward) {
        self.merge_assigned_results(jump.assigned_results);
        self.patch(jump, self.here());
    }

    /// Sets the target of `jump`.
    pub fn patch(&mut self, jump: Forward, target: usize) {
        self.code.patch(jump, target);
    }

    /// Pushes an integer.
    pub fn load_integer(&mut self, value: i64) {
        self.emit(Order::Literal(Scalar::Integer, value));
    }

    /// Enters a real into the program's table, and returns the operand for [`Order::LoadReal`].
    pub fn enter_real(&mut self, value: f64) -> usize {
        self.code.real(value)
    }

    /// The real at an `index` that [`Compiler::enter_real`] returned.
    pub fn real_at(&self, index: usize) -> f64 {
        self.code.reals.get(index.wrapping_sub(1)).copied().unwrap_or(0.0)
    }

    /// Enters `text` into the string table, in the program's encoding, and returns its byte range.
    pub fn enter_text(&mut self, text: &str) -> Range<usize> {
        self.code.text(&self.parser.source().encoding().encode(text))
    }

    /// Like [`Compiler::enter_text`], for the current string token, which may contain character codes.
    pub fn enter_current_text(&mut self) -> Range<usize> {
        match self.parser.coded_text() {
            Some(bytes) => self.enter_bytes(bytes),
            None => self.enter_text(self.parser.text()),
        }
    }

    /// Like [`Compiler::enter_text`], for raw `bytes`.
    pub fn enter_bytes(&mut self, bytes: &[u8]) -> Range<usize> {
        self.code.text(bytes)
    }

    /// The bytes of the string table in the range `text`.
    pub fn bytes_at(&self, text: Range<usize>) -> &[u8] {
        &self.code.texts[text]
    }

    /// The location of a variable, or of a function's result.
    pub fn place(&self, entry: EntryId) -> Place {
        let found = &self.scopes[entry];
        let is_in_parameter = found.kind == Kind::Function && !found.has_result_cell();
        Place::from(if is_in_parameter {
            &self.scopes[self.scopes.tables[found.block].last_parameter]
        } else {
            found
        })
    }

    /// Reserves a temporary in the current frame. [`Scopes::release`](crate::kit::Scopes::release) frees it.
    pub fn temporary(&mut self, ty: Type) -> Place {
        Place { level: self.scopes.level(), offset: self.scopes.reserve(1), indirect: false, ty }
    }

    /// Pushes the address of a variable.
    pub fn load_address(&mut self, Place { level, offset, indirect, .. }: Place) {
        self.emit(if indirect {
            Order::LoadValue { level, offset }
        } else {
            Order::LoadAddress { level, offset }
        });
    }

    /// Pushes the value of a variable that fills one cell.
    pub fn load(&mut self, Place { level, offset, indirect, .. }: Place) {
        self.emit(if indirect {
            Order::LoadIndirect { level, offset }
        } else {
            Order::LoadValue { level, offset }
        });
    }

    /// Pushes the value at the address on the stack, and keeps that address for a store.
    pub fn load_for_update(&mut self) {
        self.emit(Order::Duplicate);
        self.emit(Order::Dereference);
    }

    /// If `ty` is a subrange, emits a range check of the value on the stack.
    pub fn check_range(&mut self, ty: Type) {
        if let Type::Subrange(_, range) = ty {
            self.emit(Order::CheckRange(range));
        }
    }

    /// Stores the value on the stack in the variable of type `ty`, whose address lies below it.
    pub fn store(&mut self, ty: Type) {
        self.check_range(ty);
        self.emit(Order::Store);
    }

    /// Replaces the address of an array, and the index above it, by the element's address. Returns the element's type.
    pub fn index(&mut self, array: ArrayId) -> Type {
        let array_type = self.scopes.array(array);
        self.emit(if array_type.element_size == 1 { Order::IndexCell(array) } else { Order::Index(array) });
        array_type.element
    }

    /// Replaces the integer or character on the stack by its successor if `upwards`, or else by its predecessor.
    pub fn step(&mut self, ty: Type, upwards: bool) {
        if ty == Type::Char {
            return self.emit(Order::Standard(if upwards { Function::Succ } else { Function::Pred }));
        }
        self.load_integer(1);
        self.emit(if upwards { Order::Add } else { Order::Subtract });
    }

    /// Opens the main block. Every program does this once, after entering its standard names.
    pub fn begin_program(&mut self) -> EntryId {
        self.scopes.open_main()
    }

    /// Sets the entry point of the innermost routine. The code of its nested routines must precede it.
    pub fn begin_body(&mut self) {
        let routine = self.scopes.routine();
        self.scopes[routine].address = self.here() as i64;
        self.result_flow.current = AssignedResults::default();
    }

    /// Ends the main block, and reports `too_large` if its variables exceed the store.
    pub fn end_program(&mut self, too_large: &'static Problem) {
        self.emit(Order::Halt);
        let tables = &self.scopes.tables;
        let (needed, store) = (tables[Tables::MAIN_BLOCK].size, self.options.store());
        if needed > store {
            let largest = tables.members(Tables::MAIN_BLOCK).filter(|entry| entry.kind == Kind::Variable);
            let span = largest.max_by_key(|entry| tables.size_of(entry.ty)).map(|entry| entry.span);
            let message = format!("the program's variables need more than the {store} cells of the store");
            let remark = self.parser.error(too_large).at(span.unwrap_or_default()).saying(message);
            remark.help("declare less, or ask for more cells with --stack");
        }
    }

    /// Sets the help text of the traps with this [`reason`](crate::Trap::reason), unless they have one.
    pub fn set_trap_help(&mut self, reason: &'static str, help: &str) {
        if self.code.trap_help.iter().all(|&(known, _)| known != reason) {
            self.code.trap_help.push((reason, help.to_owned()));
        }
    }

    /// Compiles the `right` operand of `and` or `or`, and the operation.
    ///
    /// `right` returns whether the operands have valid types, and so does this.
    pub fn compile_logical_operation(
        &mut self,
        operator: Sym,
        is_short_circuit: bool,
        right: impl FnOnce(&mut Self) -> bool,
    ) -> bool {
        if is_short_circuit && !self.is_relocatable {
            return self.short_circuit(operator, right);
        }
        let start = self.here();
        let is_valid = right(self);
        self.code.right_sides.push(start..self.here());
        if is_valid {
            self.emit(if operator == Sym::And { Order::And } else { Order::Or });
        }
        is_valid
    }

    /// Compiles the `right` operand of `and` or `or` with short-circuit evaluation.
    pub fn short_circuit<T>(&mut self, operator: Sym, right: impl FnOnce(&mut Self) -> T) -> T {
        let left_is_false = self.emit_forward(Order::JumpIfFalse);
        let (result, done);
        if operator == Sym::And {
            result = right(self);
            done = self.emit_forward(Order::Jump);
            self.backpatch(left_is_false);
            self.emit(Order::Literal(Scalar::Boolean, 0));
        } else {
            self.emit(Order::Literal(Scalar::Boolean, 1));
            done = self.emit_forward(Order::Jump);
            self.backpatch(left_is_false);
            result = right(self);
        }
        self.backpatch(done);
        result
    }
}

/// The instruction for `+`, `-`, `*`, `/` or `div`, or `mod` on integers.
pub fn integer_operation(operator: Sym) -> Order {
    match operator {
        Sym::Plus => Order::Add,
        Sym::Minus => Order::Subtract,
        Sym::Times => Order::Multiply,
        Sym::Mod => Order::Remainder,
        _ => Order::Divide,
    }
}

/// The instruction that compares two values of type `operands` by `relation`.
pub fn comparison(relation: Sym, operands: Type) -> Order {
    let (ordinal, real) = match relation {
        Sym::Equal => (Order::Equal, Order::EqualReal),
        Sym::NotEqual => (Order::NotEqual, Order::NotEqualReal),
        Sym::Less => (Order::Less, Order::LessReal),
        Sym::LessEqual => (Order::LessEqual, Order::LessEqualReal),
        Sym::Greater => (Order::Greater, Order::GreaterReal),
        _ => (Order::GreaterEqual, Order::GreaterEqualReal),
    };
    if operands == Type::Real { real } else { ordinal }
}
