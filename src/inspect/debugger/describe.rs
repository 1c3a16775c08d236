//! A one-sentence description of the next instruction's effect.

use crate::code::{Function, Order, Service};
use crate::inspect::frames::{ADDRESS_TYPE, FrameInspector};
use crate::vm::{Machine, mark};

pub fn describe_instruction(inspector: &FrameInspector<'_>, machine: &Machine<'_>) -> String {
    use Order::*;
    let (program, pc) = (inspector.symbolizer.program, machine.registers.pc);
    let Some(&order) = program.orders.get(pc) else { return String::new() };
    let stack = inspector.get_operands(machine);
    let operand = |depth: usize| match stack.iter().rev().nth(depth) {
        Some(cell) if cell.ty == ADDRESS_TYPE => &cell.value[1..],
        cell => cell.map_or("?", |cell| &cell.value),
    };
    let (x, y, name) = (operand(1), operand(0), inspector.symbolizer.disassemble(pc).comment);
    let variable =
        inspector.find_store_target(machine).map_or("a temporary".to_owned(), |target| target.name);
    match order {
        LoadAddress { .. } => format!("Push the address of {name}."),
        LoadValue { .. } => format!("Push the content of {name}."),
        LoadIndirect { .. } => format!("Push the value of the variable that {name} stands for."),
        Literal(scalar, value) => format!("Push {}.", machine.program.tables.show(scalar, value)),
        LoadReal(_) => format!("Push {name}."),
        Dereference => format!("Replace the address of {y} by its value."),
        LoadBlock(cells) => format!("Push a copy of the {cells} cells of {y}."),
        Store | StoreDirect { .. } => format!("Store {y} in {variable}."),
        CopyBlock(cells) => format!("Copy the {cells} cells of {y} to {variable}."),
        Offset(cells) => format!("Move the address on by {cells}, to a field of {y}."),
        IndexCell(_) | Index(_) => {
            format!("Check the index {y}, and find the address of that element of {x}.")
        }
        CheckRange(_) => format!("Check that {y} is in {name}."),
        Duplicate => "Push the top cell once more.".to_owned(),
        Swap => "Exchange the top two cells.".to_owned(),
        Service(service) => describe_runtime_call(service, [operand(2), x, y], &name, &variable),
        Pop(cells) => format!("Drop the top {cells} of the stack's cells."),
        Jump(target) => format!("Jump to address {target}."),
        JumpIfFalse(target) if y == "false" => {
            format!("The condition is false, so jump to address {target}.")
        }
        JumpIfFalse(_) => "The condition is true, so go straight on.".to_owned(),
        Switch(table) => {
            format!("Search the table at address {table} for the label {y}, and jump to its arm.")
        }
        CheckCase { low, high } => format!("Check that {y} is among the labels, {low} to {high}."),
        JumpIndexed { .. } => format!("Go to the entry for {y} in the table of jumps that follows."),
        NoCase(value) => format!("Halt, as no arm has the label {value}."),
        CaseEntry(_) | CaseElse(_) => "This is part of a table, not an instruction.".to_owned(),
        ForUp(_) | ForDown(_) => {
            format!("Start the loop with {variable} at {x}, unless the range to {y} is empty.")
        }
        NextUp(_) | NextDown(_) => {
            format!("Leave the loop if {variable} has reached {y}; else step it and go round again.")
        }
        Mark(_) => format!("Push a block mark of five cells for a call of {name}."),
        Call(distance) => {
            let routine = machine.cell(machine.registers.top.wrapping_sub(distance) + mark::ROUTINE) as usize;
            let callee = program.tables.entries.get(routine).map_or("", |entry| &entry.label);
            format!("Enter {callee}: set its links and return address, and clear its variables.")
        }
        LoadRoutine { .. } => {
            format!("Push {name}, together with the static link that it would get from here.")
        }
        OpenMark => "Push a block mark of five cells for a call of a routine that was passed.".to_owned(),
        CallPassed(_) => {
            format!("Enter {y}: set its links and return address, and the display from its static link.")
        }
        JumpOut { level, target } => {
            format!("Drop all frames above that of level {level}, and jump to address {target}.")
        }
        UpdateDisplay { caller, .. } => {
            format!("Restore the display up to level {caller} from the static links.")
        }
        ExitProcedure => "Drop the frame, and return along the dynamic link.".to_owned(),
        ExitFunction => "Drop the frame but for its result, and return along the dynamic link.".to_owned(),
        Halt => "End the program.".to_owned(),
        Standard(Function::Eof | Function::Eoln) => format!("Look at the input, and push {name}."),
        Standard(_) => format!("Replace {y} by {name}({y})."),
        Float(depth) => format!("Turn the integer {} into a real.", operand(depth)),
        Negate(_) => format!("Change the sign of {y}."),
        Not | Complement => format!("Replace {y} by not {y}."),
        Read(scalar) => format!("Read one {scalar} into {variable}."),
        ReadLine => "Skip the rest of the input line.".to_owned(),
        Write(_) => format!("Write {y}."),
        WriteField(_) => format!("Write {x} in a field of {y}."),
        WriteFixed => format!("Write {} in a field of {x} with {y} decimals.", operand(2)),
        WriteText(_) => format!("Write {name}."),
        WriteTextField(_) => format!("Write a string in a field of {y}."),
        WriteLine => "End the output line.".to_owned(),
        _ => format!("Replace the top two cells by {x} {} {y}.", get_operator_symbol(order)),
    }
}

/// `z` is the top of the stack, and `name` is the symbolic form of the instruction's immediate operand.
fn describe_runtime_call(service: Service, [x, y, z]: [&str; 3], name: &str, variable: &str) -> String {
    use Service::*;
    let result = match service {
        EmptySet => return "Push the empty set.".to_owned(),
        Text { .. } | Named { .. } => return format!("Push {name}."),
        Nil => return "Push nil.".to_owned(),
        Random => return "Push a random real from 0 up to 1.".to_owned(),
        Widen => return format!("Give the set {z} its full four cells."),
        Fit(_) => return format!("Check that all of {z} is in {name}."),
        LoadSet | LoadString(_) | LoadLetter => return format!("Replace the address of {z} by its value."),
        StoreSet | StoreString(_) | Unpack(_) => return format!("Store {z} in {variable}."),
        StoreLetter => return format!("Store {z} in {y}."),
        StoreJoined(_) => return format!("Store {y} + {z} in {variable}."),
        OfChar => return format!("Take the character {z} for a string."),
        PassString(_) => return format!("Push a copy of {z}, for the parameter."),
        IndexString(_) => {
            return format!("Check the index {z}, and find the address of that character of {y}.");
        }
        Insert(_) => return format!("Insert {x} into {variable}, at {z}."),
        Delete(_) => return format!("Delete {z} characters of {variable}, from {y} on."),
        Randomize => return "Seed the random number generator.".to_owned(),
        SetExitCode => return format!("Set the exit code to {z}."),
        TrapLongStrings => return "From now on, halt if a string exceeds 255 bytes.".to_owned(),
        CharAddress => return format!("Replace the address of {z} by that of its byte."),
        CheckField(_) => return "Check that no other variant has overwritten the field.".to_owned(),
        MarkFields { .. } => return "Record which fields of other variants are overwritten.".to_owned(),
        ParseUnsigned => {
            return format!(
                "Parse {y} as an unsigned integer, and push 0 or the index of the first invalid character."
            );
        }
        Parse(_) => {
            return format!("Find the {name} that {y} spells, and push 0 or else where it goes wrong.");
        }
        ReadString(_) => return format!("Read the rest of the line into {variable}, as far as it fits."),
        ReadName(_) => return format!("Read the name of one of {name}, and push that value."),
        WriteString => return format!("Write {y} in a field of {z}."),
        New(_) => return "Make a variable on the heap, and push a pointer to it.".to_owned(),
        Follow(_) => return format!("Check the pointer {z}, and replace it by the address of its variable."),
        Dispose(_) => return format!("Give the variable of {z} back to the heap."),
        Include(_) => format!("{y} + [{z}]"),
        IncludeRange(_) => format!("{x} + [{y}..{z}]"),
        Union => format!("{y} + {z}"),
        Intersection => format!("{y} * {z}"),
        Difference => format!("{y} - {z}"),
        Member => format!("{y} in {z}"),
        SameSet | SameString => format!("{y} = {z}"),
        Subset => format!("{y} <= {z}"),
        Superset => format!("{y} >= {z}"),
        Join => format!("{x} + {y}"),
        CompareStrings | CompareArrays(_) => format!("-1, 0 or 1, as {y} comes before, with or after {z}"),
        Length => format!("length({z})"),
        Copy => format!("copy({x}, {y}, {z})"),
        Position => format!("pos({y}, {z})"),
        Upper => format!("upcase({y})"),
        Lower => format!("lowercase({y})"),
        Format(_) | Name(_) => "the string that `write` would make of the value".to_owned(),
        Pack(_) => format!("the characters of {y} as a string"),
        UpToZero => format!("{z} up to its first #0"),
        RandomBelow => format!("random({z})"),
    };
    format!("Replace the operands by {result}.")
}

fn get_operator_symbol(order: Order) -> &'static str {
    use Order::*;
    match order {
        Equal | EqualReal => "=",
        NotEqual | NotEqualReal => "<>",
        Less | LessReal => "<",
        LessEqual | LessEqualReal => "<=",
        Greater | GreaterReal => ">",
        GreaterEqual | GreaterEqualReal => ">=",
        Add | AddReal => "+",
        Subtract | SubtractReal => "-",
        Multiply | MultiplyReal => "*",
        DivideReal => "/",
        Divide => "div",
        Remainder => "mod",
        And => "and",
        _ => "or",
    }
}
