//! Orders written by hand: what the verifier refuses, and odd code that it passes.

use super::{assert_engines_agree, program};
use crate::code::Order::{self, *};
use crate::code::verify::{Reason, verify};
use crate::scope::{ArrayId, EntryId, Scalar};
use crate::{Options, Program};

const DECLARATIONS: &str = "var n: integer; a: array [1..3] of integer;
    procedure again; var big: array [1..900] of integer; begin big[900] := 1; again end;
    procedure change(var x: integer); begin x := x + 1 end;
    begin end.";
const N: Order = LoadAddress { level: 1, offset: 5 };
const A: Order = LoadAddress { level: 1, offset: 6 };
const ONE: Order = Literal(Scalar::Integer, 1);

/// The declarations, with a main block that is made from its own address and the two procedures' marks.
fn with_main(orders: impl Fn(usize, [Order; 2]) -> Vec<Order>) -> Program {
    let mut program = program("test.pas", DECLARATIONS, Options::default()).unwrap();
    let mark = |name| {
        Mark(EntryId(program.tables.entries.iter().position(|entry| entry.label == name).unwrap() as u32))
    };
    let main = orders(program.orders.len() - 1, [mark("again"), mark("change")]);
    program.orders.pop();
    program.orders.extend(main);
    program
}

#[test]
fn each_violation_is_rejected_for_its_reason() {
    type Main = fn(usize, [Order; 2]) -> Vec<Order>;
    let cases: [(Main, Reason); 18] = [
        (|_, _| vec![Jump(0)], Reason::LeavesRoutine),
        (|_, _| vec![WriteLine], Reason::LeavesRoutine),
        (|_, _| vec![ONE, JumpIndexed { low: 0, length: u32::MAX }, Halt], Reason::LeavesRoutine),
        (|at, _| vec![ONE, Switch(at + 2), CaseEntry(1), Halt], Reason::BadCaseTable),
        (|_, _| vec![ONE, Add, Halt], Reason::Underflow),
        (|at, _| vec![N, ONE, ONE, ForUp(at + 6), Add, Halt, Halt], Reason::Underflow),
        (|at, _| vec![ONE, Jump(at)], Reason::ShapesDiffer),
        (|_, _| vec![A, ONE, Index(ArrayId(9)), Halt], Reason::BadOperand),
        (|_, _| vec![LoadValue { level: 1, offset: 3 }, Halt], Reason::OutsideVariable),
        (|_, _| vec![LoadValue { level: 2, offset: 5 }, Halt], Reason::OutsideFrame),
        (|_, _| vec![Mark(EntryId(1)), Halt], Reason::BadCallee),
        (|_, [_, change]| vec![change, Call(4), Halt], Reason::BadCall),
        (|_, _| vec![UpdateDisplay { callee: 0, caller: 2 }, Halt], Reason::BadDisplay),
        (|_, _| vec![ExitProcedure], Reason::WrongExit),
        (|_, _| vec![ONE, Dereference, Halt], Reason::NoAddress),
        (|_, [_, change]| vec![change, ONE, Call(5), Halt], Reason::NoAddress),
        (|_, _| vec![N, ONE, IndexCell(ArrayId(1)), Halt], Reason::OutsideVariable),
        (|_, _| vec![A, LoadBlock(usize::MAX / 2), Halt], Reason::OutsideVariable),
    ];
    for (main, reason) in cases {
        let program = with_main(main);
        assert_eq!(
            verify(&program).err().map(|violations| violations[0].reason),
            Some(reason),
            "{:?}",
            program.orders
        );
        assert_eq!(assert_engines_agree(&program), 0);
    }
}

#[test]
fn a_loop_that_is_entered_with_a_mark_on_the_stack_checks_its_call() {
    let mut program = with_main(|at, [again, _]| vec![again, Call(4), again, Jump(at + 1)]);
    for store_cells in [100, 915, 3_000] {
        program.store_cells = store_cells;
        assert!(verify(&program).is_ok());
        assert_engines_agree(&program);
    }
}

#[test]
fn a_variable_is_not_kept_in_a_register_if_a_copy_can_change_it() {
    let n = LoadValue { level: 1, offset: 5 };
    let program = with_main(|_, _| vec![A, ONE, Store, N, A, CopyBlock(1), n, Write(Scalar::Integer), Halt]);
    assert!(assert_engines_agree(&program) > 0);
}
