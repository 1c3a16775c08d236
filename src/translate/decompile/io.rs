//! Decompiles I/O instructions. Those of one source statement are merged into one argument list.

use super::expressions::Cell;
use super::{Decompiled, Decompiler, UNRECOGNIZED};
use crate::code::Order;
use crate::kit::ast::{ExprKind, Expression, Item, Operator, Statement, StmtKind};
use crate::limits::FIELD_WIDTH;
use crate::scan::Sym;
use crate::scope::Scalar;
use crate::translate::WIDTHS_NOTE;

/// A string is padded with literal spaces up to this field width, and by a loop beyond it.
const MAX_LITERAL_PADDING: i64 = 200;

impl Decompiler<'_> {
    /// Decompiles `order` if it is an I/O instruction, and returns whether it is.
    pub(super) fn decompile_io(&mut self, order: Order) -> Decompiled<bool> {
        use Order::*;
        match order {
            Read(Scalar::Real) | Write(Scalar::Real) | WriteField(Scalar::Real) => return Ok(false),
            Read(ty) => self.read_into(ty)?,
            ReadLine => self.emit(StmtKind::SkipLine)?,
            WriteLine => self.end_line()?,
            Write(ty) => {
                self.write_value(ty, Expression::integer(self.code.conventions.default_width(ty)))?
            }
            WriteField(ty) => self.pop_value().and_then(|width| self.write_value(ty, width))?,
            WriteText(start) => self.write_stored_text(start, Expression::integer(0))?,
            WriteTextField(start) => {
                self.pop_value().and_then(|width| self.write_stored_text(start, width))?
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// The last emitted statement, if it belongs to the current source statement and can be extended.
    fn last_emitted(&mut self) -> Option<&mut StmtKind> {
        let (_, Statement { kind, origin }) = self.emitted.last_mut()?;
        (*origin == self.cursor.origin && self.stack.iter().all(|cell| matches!(cell, Cell::Value(_))))
            .then_some(kind)
    }

    fn read_into(&mut self, ty: Scalar) -> Decompiled<()> {
        let mut target = self.pop_variable()?;
        // A temporary's type is unknown until it is read into.
        if let Some(temporary) = self.temporaries.values_mut().find(|temporary| **temporary == target) {
            (temporary.ty, target.ty) = (ty, ty);
            self.program[target.variable().ok_or(UNRECOGNIZED)?].ty = ty;
        }
        if ty == Scalar::Char {
            self.require_unicode();
        }
        match self.last_emitted() {
            _ if target.ty != ty => return Err(UNRECOGNIZED),
            Some(StmtKind::Read(targets)) => targets.push(target),
            _ => self.emit(StmtKind::Read(vec![target]))?,
        }
        Ok(())
    }

    /// A translation is in UTF-8, where one code page character may take several bytes.
    pub(super) fn require_unicode(&mut self) {
        if self.code.tables.encoding.is_code_page() {
            self.reject(&format!("single characters of the code page {}", self.code.tables.encoding.name()));
        }
    }

    fn add_item(&mut self, item: Item) {
        let Some(StmtKind::Write(items, false)) = self.last_emitted() else {
            // Bypasses `emit`: a separator leaves the next number on the stack, and that must not be spilled.
            let statement = StmtKind::Write(vec![item], false).at(self.cursor.origin);
            return self.emitted.push((self.cursor.at, statement));
        };
        item.append_to(items);
    }

    fn end_line(&mut self) -> Decompiled<()> {
        match self.last_emitted() {
            Some(StmtKind::Write(_, ends_line @ false)) => *ends_line = true,
            _ => self.emit(StmtKind::Write(Vec::new(), true))?,
        }
        Ok(())
    }

    fn write_value(&mut self, ty: Scalar, width: Expression) -> Decompiled<()> {
        let value = self.pop_as(ty)?;
        let code = match (value.kind, ty, &value.operands[..]) {
            (ExprKind::Constant(0x20..0x7f, Some(_)), ..) => None,
            (ExprKind::Constant(code, _), Scalar::Char, _) => Some(code),
            (ExprKind::Operator(Operator::Chr), _, [code]) => code.constant(),
            _ => None,
        };
        match (code.and_then(|code| u8::try_from(code).ok()), width.constant()) {
            (Some(b' '), _) if matches!(self.stack[..], [Cell::Value(_)]) => self.add_item(Item::Separator),
            _ if !self.stack.is_empty() => return Err(UNRECOGNIZED),
            (Some(code), _) if code.is_ascii() || self.code.tables.encoding.is_code_page() => {
                self.write_text(&[code], width)?
            }
            (_, Some(width @ ..=FIELD_WIDTH)) => self.add_item(Item::Value(value, width.max(1))),
            _ => {
                // The width is still evaluated, after the value, since it may trap or call a function.
                let value = if width.is_pure() { value } else { self.spill("value", value)? };
                if !width.is_pure() {
                    self.spill("width", width)?;
                }
                self.findings.add_note(WIDTHS_NOTE);
                self.add_item(Item::Text(" ".to_owned()));
                self.add_item(Item::Value(value, 1))
            }
        }
        Ok(())
    }

    fn write_stored_text(&mut self, start: usize, width: Expression) -> Decompiled<()> {
        let length = self.pop_value()?.constant().ok_or(UNRECOGNIZED)?;
        let rest = self.code.texts.get(start..).ok_or(UNRECOGNIZED)?;
        self.write_text(rest.get(..length as usize).ok_or(UNRECOGNIZED)?, width)
    }

    fn write_text(&mut self, bytes: &[u8], width: Expression) -> Decompiled<()> {
        let text = self
            .code
            .tables
            .encoding
            .for_program()
            .decode_strictly(bytes)
            .ok_or("a string that is invalid in its encoding")?;
        self.pad(bytes.len() as i64, width)?;
        // No string literal can hold control characters.
        if text.chars().any(|character| character.is_control() && !matches!(character, '\t' | '\n')) {
            if !bytes.is_ascii() {
                self.require_unicode();
            }
            bytes.iter().for_each(|&code| self.add_item(Item::from_byte(code)));
            return Ok(());
        }
        for (index, line) in text.split('\n').enumerate() {
            if index > 0 {
                self.end_line()?;
            }
            if !line.is_empty() {
                self.add_item(Item::Text(line.to_owned()));
            }
        }
        Ok(())
    }

    /// Writes the spaces that pad a string of `length` to `width`.
    fn pad(&mut self, length: i64, width: Expression) -> Decompiled<()> {
        match width.constant() {
            Some(width) if width <= length => {}
            Some(width @ ..=MAX_LITERAL_PADDING) => {
                self.add_item(Item::Text(" ".repeat((width - length) as usize)))
            }
            _ => {
                let remaining = self.program.declare_temp("width", Scalar::Integer, self.cursor.routine);
                let decremented = Operator::Subtract.of([remaining.clone(), Expression::integer(1)]);
                let space = StmtKind::Write(vec![Item::Text(" ".to_owned())], false);
                let body = [space, StmtKind::Assign(remaining.clone(), decremented)];
                let body = StmtKind::Sequence(body.map(|kind| kind.at(self.cursor.origin)).into());
                self.emit(StmtKind::Assign(remaining.clone(), width))?;
                let condition = remaining.compared(Sym::Greater, Expression::integer(length));
                self.emit(StmtKind::While(condition, body.at(self.cursor.origin).into()))?;
            }
        }
        Ok(())
    }
}
