//! How the time of `grade` grows with the class.

use std::fs;
use std::path::Path;
use std::process::Command;

use super::{Fallible, WIRTHLAB, command, fastest};

const TASKS: [i64; 3] = [2, 3, 4];
const CASES: i64 = 10;
const ROUNDS: usize = 3;

pub fn growth(scratch: &Path) -> Fallible<()> {
    for factor in TASKS {
        let folder = scratch.join(format!("tasks/times{factor}"));
        fs::create_dir_all(&folder)?;
        for case in 0..CASES {
            fs::write(folder.join(format!("{case}.in")), case.to_string())?;
            fs::write(folder.join(format!("{case}.out")), (factor * case).to_string())?;
        }
    }
    let times =
        fastest(vec![("small", class(scratch, 350)?), ("large", class(scratch, 3_500)?)], ROUNDS, false)?;
    println!("grade of 3,500 students / of 350 {:6.2}", times["large"] / times["small"]);
    Ok(())
}

/// Every fifth student has wrong answers.
fn class(scratch: &Path, students: usize) -> Fallible<Command> {
    let root = scratch.join(students.to_string());
    for student in 0..students {
        let folder = root.join(format!("Student_{student}_assignsubmission_file_"));
        fs::create_dir_all(&folder)?;
        for factor in TASKS {
            let operator = if student % 5 == 0 { '+' } else { '*' };
            let program = format!("var n: integer; begin read(n); writeln({factor} {operator} n) end.");
            fs::write(folder.join(format!("times{factor}.pas")), program)?;
        }
    }
    Ok(command(WIRTHLAB, &["grade", "--format", "csv", "--tasks", "tasks"], &root))
}
