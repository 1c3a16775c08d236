//! Code listings that `run` can read back. An error is the reason why a program has no such listing.

use crate::code::Program;
use crate::code::pcode::{self, PcodeMachine};
use crate::compile::Compilation;

pub fn write_orders(program: &Program) -> Result<String, String> {
    program.to_orders().ok_or("p-code cannot be written as orders, as its frames are its own".to_owned())
}

pub fn write_pcode(compilation: &Compilation, machine: &PcodeMachine) -> Result<String, String> {
    if compilation.textbook.is_empty() {
        return Err(format!("{} is not compiled to p-code", compilation.language.title()));
    }
    if let Some(reason) = compilation.explain_missing_pcode() {
        return Err(reason);
    }
    let lines = pcode::write(&compilation.textbook, machine).map_err(|operation| {
        format!("the machine `{}` has no `{operation}`, and nothing to do it with", machine.title())
    })?;
    // Code that was built without naming a machine must also run without naming one.
    let directive =
        machine.name.is_none().then(|| format!("{}{}", pcode::MACHINE_DIRECTIVE, machine.title()));
    Ok(directive.into_iter().chain(lines.into_iter().map(|line| line.text)).map(|line| line + "\n").collect())
}
