//! A one-sentence description of the next p-code instruction's effect.

use crate::code::pcode::{Instruction, Operation};
use crate::inspect::frames::PcodeInspector;
use crate::vm::Machine;

pub fn describe_pcode_instruction(inspector: &PcodeInspector<'_>, machine: &Machine<'_>) -> String {
    use Operation::*;
    let Instruction { operation, level, argument, .. } = inspector.code.instructions[machine.registers.pc];
    let stack = inspector.get_operands(machine);
    let [z, x, y] = [2, 1, 0].map(|depth| stack.iter().rev().nth(depth).map_or("?", |cell| &cell.value));
    let frame = match level {
        ..=0 => "this frame".to_owned(),
        1 => "the frame one static link away".to_owned(),
        _ => format!("the frame {level} static links away"),
    };
    let operator = match operation {
        Lit => return format!("Push {argument}."),
        Lod => return format!("Push the content of cell {argument} of {frame}."),
        StoOrArgument if level == -1 => {
            return format!("Pass {y} as cell {argument} of the next call's frame.");
        }
        Sto | StoOrArgument => return format!("Store {y} in cell {argument} of {frame}."),
        LoadIndirect => return format!("Replace the top two cells by the content of cell {y} at level {x}."),
        StoreIndirect => return format!("Store {z} in cell {y} at level {x}."),
        Int => return format!("Move the top of the stack by {argument}."),
        Jmp => return format!("Jump to address {argument}."),
        Jpc if y == inspector.code.machine.false_value.to_string() => {
            return format!("The condition is false, so jump to address {argument}.");
        }
        Jpc => return "The condition is true, so go straight on.".to_owned(),
        Cal => return format!("Call address {argument}, with a static link to {frame}."),
        Return if machine.depth() > 0 => {
            return "Drop the frame, and return along the dynamic link.".to_owned();
        }
        Return | Halt => return "End the program.".to_owned(),
        Nothing | Opr | Sio => return "Do nothing.".to_owned(),
        Read => return "Read a number, and push it.".to_owned(),
        ReadInto => return format!("Read a number into cell {argument} of {frame}."),
        ReadChar => return "Read a character, and push its code.".to_owned(),
        Write => return format!("Write {y}."),
        WriteKeep => return format!("Write {y}, and leave it on the stack."),
        WriteChar => return format!("Write the character whose code is {y}."),
        Newline => return "End the output line.".to_owned(),
        Negate => return format!("Change the sign of {y}."),
        Odd | Even | Not => return format!("Replace {y} by {operation} {y}."),
        Add => "+",
        Subtract => "-",
        Multiply => "*",
        Divide => "div",
        Mod => "mod",
        Equal => "=",
        NotEqual => "<>",
        Less => "<",
        LessEqual => "<=",
        Greater => ">",
        GreaterEqual => ">=",
        And => "and",
        Or => "or",
    };
    format!("Replace the top two cells by {x} {operator} {y}.")
}
