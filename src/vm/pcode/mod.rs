//! Running p-code on our store. One instruction is one step.
//!
//! Its frames are a course's and not Wirth's: a header that ends with three links, and no display. Here the register
//! `top` is the first free cell. Cell n lies at n + 1 in the store, as code may use one cell below the main frame.

mod frames;

pub(crate) use frames::PcodeFrame;

use super::machine::{Caller, Machine, Stop};
use super::{Trap, arithmetic};
use crate::code::pcode::{Instruction, Misstep, Operation, Pcode};
use crate::limits::NESTING;

/// Where the links lie, counted back from the end of a header.
const STATIC_LINK: i64 = -3;
const DYNAMIC_LINK: i64 = -2;
const RETURN_ADDRESS: i64 = -1;

impl From<Misstep> for Trap {
    fn from(misstep: Misstep) -> Trap {
        Trap::Misstep(misstep)
    }
}

type Done<T = ()> = Result<T, Trap>;

impl Machine<'_> {
    pub(super) fn run_pcode(
        &mut self,
        code: &Pcode,
        steps: u64,
        mut pause: impl FnMut(usize) -> bool,
    ) -> Result<(), Stop> {
        for _ in 0..steps {
            let address = self.registers.pc;
            self.steps += 1;
            let next = Processor { machine: self, code }.execute(address);
            self.registers.pc =
                next.map_err(|trap| Stop::Trapped { trap, address })?.ok_or(Stop::Finished)?;
            if pause(self.registers.pc) {
                break;
            }
        }
        Ok(())
    }
}

struct Processor<'p, 'm> {
    machine: &'p mut Machine<'m>,
    code: &'p Pcode,
}

impl Processor<'_, '_> {
    /// Gives the index of the next instruction, unless the run is over.
    fn execute(&mut self, at: usize) -> Done<Option<usize>> {
        use Operation::*;
        let Instruction { operation, level, argument, .. } = self.code.instructions[at];
        match operation {
            Lit => self.push(argument)?,
            Lod => self.load(level, argument)?,
            StoOrArgument if level == -1 => self.pass_argument(argument)?,
            Sto | StoOrArgument => self.pop().and_then(|value| self.store(value, level, argument))?,
            LoadIndirect => self.pop_two().and_then(|(level, offset)| self.load(level, offset))?,
            StoreIndirect => {
                let ((level, offset), value) = (self.pop_two()?, self.pop()?);
                self.store(value, level, offset)?
            }
            Int => self.move_top(argument)?,

            Jmp => return Ok(Some(self.code.index_of(argument)?)),
            Jpc if !self.pop_truth()? => return Ok(Some(self.code.index_of(argument)?)),
            Cal => return self.call(at, level, argument).map(Some),
            Return => return self.leave(),
            Halt => return Ok(None),
            Jpc | Nothing | Opr | Sio => {}

            Add => self.compute(arithmetic::add)?,
            Subtract => self.compute(arithmetic::subtract)?,
            Multiply => self.compute(arithmetic::multiply)?,
            Divide => self.compute(arithmetic::divide)?,
            Mod => self.compute(arithmetic::remainder)?,
            Negate => self.pop().and_then(|x| self.push(arithmetic::subtract(0, x)?))?,
            Equal => self.compare(i64::eq)?,
            NotEqual => self.compare(i64::ne)?,
            Less => self.compare(i64::lt)?,
            LessEqual => self.compare(i64::le)?,
            Greater => self.compare(i64::gt)?,
            GreaterEqual => self.compare(i64::ge)?,
            Odd | Even => self.pop().and_then(|x| self.push_truth((x % 2 != 0) == (operation == Odd)))?,
            Not => self.pop_truth().and_then(|p| self.push_truth(!p))?,
            And | Or => {
                let (q, p) = (self.pop_truth()?, self.pop_truth()?);
                self.push_truth(if operation == And { p && q } else { p || q })?
            }

            Read => self.machine.library.text.read_integer().and_then(|value| self.push(value))?,
            ReadInto => self
                .machine
                .library
                .text
                .read_integer()
                .and_then(|value| self.store(value, level, argument))?,
            ReadChar => self
                .machine
                .library
                .text
                .read_character()
                .and_then(|character| self.push(character as i64))?,
            Write => self.pop().and_then(|value| self.write(value))?,
            WriteKeep => self.pop().and_then(|value| self.push(value).and_then(|()| self.write(value)))?,
            WriteChar => {
                let code = self.pop()?;
                let character =
                    u32::try_from(code).ok().and_then(char::from_u32).ok_or(Misstep::NoCharacter(code))?;
                self.machine.library.text.write_character(character)?
            }
            Newline => self.machine.library.text.write_character('\n')?,
        }
        Ok(Some(self.code.next(at)?))
    }

    /// Writes a header above the top, where the procedure's `int` will claim it.
    fn call(&mut self, at: usize, level: i64, address: i64) -> Done<usize> {
        let (base, frame, header) = (self.base(), self.top(), self.code.machine.header);
        if frame < base + header {
            return Err(Misstep::HeaderUnclaimed.into());
        }
        let (enclosing, entry) =
            (self.machine.frame_cells(self.enclosing(level)?).start, self.code.index_of(address)?);
        for cell in frame..frame + header + STATIC_LINK {
            self.set(cell, 0)?;
        }
        for (link, value) in
            [(STATIC_LINK, enclosing), (DYNAMIC_LINK, base), (RETURN_ADDRESS, self.code.address_after(at))]
        {
            self.set(frame + header + link, value)?;
        }
        self.machine.callers.push(Caller { base: base as u32, at: at as u32 });
        self.machine.registers.base = frame as usize;
        Ok(entry)
    }

    /// In the main frame this ends the run, and drops nothing.
    fn leave(&mut self) -> Done<Option<usize>> {
        let Some(&Caller { base, .. }) = self.machine.callers.last() else { return Ok(None) };
        let links = self.base() + self.code.machine.header;
        if self.machine.pcode_cell(links + DYNAMIC_LINK) != i64::from(base) {
            return Err(Misstep::LinkOverwritten("dynamic").into());
        }
        let next = self.code.index_of(self.machine.pcode_cell(links + RETURN_ADDRESS))?;
        self.machine.callers.pop();
        let registers = &mut self.machine.registers;
        (registers.top, registers.base) = (registers.base, base as usize);
        Ok(Some(next))
    }

    /// The depth of the frame that is `level` static links away. A negative level counts as 0.
    fn enclosing(&self, level: i64) -> Done<usize> {
        let mut depth = self.machine.depth();
        for nesting in 0..level {
            // A longer chain than any program has would make single steps slow.
            if depth == 0 || nesting >= NESTING as i64 {
                return Err(Misstep::LevelTooDeep { level, nesting }.into());
            }
            depth = self.machine.static_parent(self.code, depth).ok_or(Misstep::LinkOverwritten("static"))?;
        }
        Ok(depth)
    }

    /// A negative offset reaches into the caller's frame, for arguments and results.
    fn variable(&self, level: i64, offset: i64) -> Done<i64> {
        let frame = self.machine.frame_cells(self.enclosing(level)?);
        match frame.start.saturating_add(offset) {
            cell if cell >= frame.end => {
                Err(Misstep::BeyondFrame { offset, cells: frame.end - frame.start }.into())
            }
            ..-1 => Err(Misstep::BelowStack(offset).into()),
            cell => Ok(cell),
        }
    }

    fn load(&mut self, level: i64, offset: i64) -> Done {
        self.push(self.machine.pcode_cell(self.variable(level, offset)?))
    }

    fn store(&mut self, value: i64, level: i64, offset: i64) -> Done {
        self.set(self.variable(level, offset)?, value)
    }

    /// Pops into the frame that a call would now make.
    fn pass_argument(&mut self, offset: i64) -> Done {
        let value = self.pop()?;
        if offset < self.code.machine.header {
            return Err(Misstep::NoArgumentCell(offset).into());
        }
        self.set(self.top().saturating_add(offset), value)
    }

    fn write(&mut self, value: i64) -> Done {
        self.machine.library.text.write_word(value)?;
        if self.code.ends_line_after_value { self.machine.library.text.write_character('\n') } else { Ok(()) }
    }

    fn compute(&mut self, operation: fn(i64, i64) -> Done<i64>) -> Done {
        let (x, y) = self.pop_two()?;
        self.push(operation(x, y)?)
    }

    fn compare(&mut self, relation: fn(&i64, &i64) -> bool) -> Done {
        let (x, y) = self.pop_two()?;
        self.push_truth(relation(&x, &y))
    }

    fn push_truth(&mut self, truth: bool) -> Done {
        self.push(i64::from(truth) ^ self.code.machine.false_value)
    }

    fn pop_truth(&mut self) -> Done<bool> {
        Ok(self.pop()? != self.code.machine.false_value)
    }

    fn push(&mut self, value: i64) -> Done {
        self.set(self.top(), value)?;
        self.machine.registers.top += 1;
        Ok(())
    }

    fn pop(&mut self) -> Done<i64> {
        if self.top() <= self.base() + self.code.machine.header {
            return Err(Misstep::EmptyStack.into());
        }
        self.machine.registers.top -= 1;
        Ok(self.machine.pcode_cell(self.top()))
    }

    /// The lower value first.
    fn pop_two(&mut self) -> Done<(i64, i64)> {
        let upper = self.pop()?;
        Ok((self.pop()?, upper))
    }

    fn move_top(&mut self, cells: i64) -> Done {
        match self.top().saturating_add(cells) {
            top if top < self.base() => return Err(Misstep::TopBelowFrame.into()),
            top if top >= self.machine.store.len() as i64 => return Err(Trap::StorageOverflow),
            top => self.machine.registers.top = top as usize,
        }
        Ok(())
    }

    fn set(&mut self, cell: i64, value: i64) -> Done {
        *self.machine.store.get_mut(cell.saturating_add(1) as usize).ok_or(Trap::StorageOverflow)? = value;
        Ok(())
    }

    fn top(&self) -> i64 {
        self.machine.registers.top as i64
    }

    fn base(&self) -> i64 {
        self.machine.registers.base as i64
    }
}
