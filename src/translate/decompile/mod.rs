//! Decompiles a compiled program of any dialect to an AST.
//!
//! The semantics come from the instructions alone: they are executed symbolically on a stack of expressions, and jumps
//! are matched with the statement ranges that the compiler recorded. The symbol tables give the declarations, and the
//! tokens only what has no effect, such as a constant's name. Unrecognised code is rejected, never guessed at.

mod case;
mod declarations;
mod expressions;
mod io;
mod statements;
mod tokens;

use std::collections::{BTreeMap, HashMap};

use self::expressions::Cell;
use super::Findings;
use crate::code::{Function, Order, Program, Service};
use crate::compile::Compilation;
use crate::kit::ast::{Ast, Expression, Origin, RoutineId, Statement, VariableId};
use crate::scan::Name;
use crate::scope::{BlockId, EntryId};
use crate::source::Span;

/// A decompiled value, or the description of the feature that the AST cannot represent.
type Decompiled<T> = Result<T, &'static str>;

/// The error for an instruction sequence that no built-in dialect emits.
const UNRECOGNIZED: &str = "this instruction sequence";

struct Decompiler<'a> {
    compilation: &'a Compilation,
    code: &'a Program,
    program: Ast,
    findings: Findings,
    routines: HashMap<EntryId, RoutineId>,
    /// The variables, by block and first frame offset. An untranslatable one maps to its error.
    cells: BTreeMap<(BlockId, usize), Decompiled<VariableId>>,
    constants: HashMap<(RoutineId, Name), VariableId>,
    /// The indexes of the recorded statements that are not yet decompiled, in reverse order.
    pending: Vec<usize>,
    /// For each address, the innermost statement that ends just before it.
    statement_ends: HashMap<usize, usize>,
    cursor: Cursor,
    stack: Vec<Cell>,
    /// The current value of each compiler temporary, by frame offset.
    temporaries: HashMap<usize, Expression>,
    /// The statements of the current sequence, each with the address of one of its instructions.
    emitted: Vec<(usize, Statement)>,
}

/// The decompiler's position in the program.
#[derive(Clone, Copy, Default)]
struct Cursor {
    block: BlockId,
    routine: RoutineId,
    statement: Option<usize>,
    origin: Origin,
    /// The jump targets of `continue` and `break`.
    loop_exits: Option<[usize; 2]>,
    depth: usize,
    /// The address of the current instruction.
    at: usize,
    /// The address at which the stack was last empty.
    start: usize,
}

/// Constructs that the AST cannot represent are omitted from it, and reported in the findings.
pub fn decompile(compilation: &Compilation) -> (Ast, Findings) {
    let code = &compilation.generated;
    let mut pending: Vec<_> = (0..code.statements.len()).collect();
    pending.sort_by_key(|&index| std::cmp::Reverse(code.statements[index].orders.start));
    let statement_ends =
        code.statements.iter().enumerate().rev().map(|(index, found)| (found.orders.end, index)).collect();
    let (program, findings, routines, cells, constants, cursor, stack, temporaries, emitted) =
        Default::default();
    let mut decompiler = Decompiler {
        compilation,
        code,
        program,
        findings,
        routines,
        cells,
        constants,
        pending,
        statement_ends,
        cursor,
        stack,
        temporaries,
        emitted,
    };
    let bodies = code.routines();
    decompiler.declare_all(&bodies);
    for routine in bodies {
        decompiler.decompile_body(routine);
    }
    // Unrecognised code is most likely part of another reported feature.
    if decompiler.findings.unsupported.len() > 1 {
        decompiler.findings.unsupported.retain(|found| found.feature != UNRECOGNIZED);
    }
    (decompiler.program, decompiler.findings)
}

impl Decompiler<'_> {
    fn origin_of(&self, span: Span) -> Origin {
        Origin { span, line: self.code.source.line_of(span.start) }
    }

    fn reject(&mut self, feature: &str) {
        self.findings.reject(feature, self.cursor.origin.line);
    }
}

/// Describes the source feature behind an instruction that the AST cannot represent.
fn describe_instruction(order: Order) -> &'static str {
    use Order::*;
    match order {
        LoadReal(_) | Float(_) | WriteFixed | Negate(_) | Read(_) | Write(_) | WriteField(_) => "reals",
        Standard(Function::Upcase | Function::Lowercase) => "`upcase` and `lowercase`",
        Standard(_) => "reals",
        Offset(_) => "records",
        LoadBlock(_) | CopyBlock(_) => "whole arrays as values",
        LoadRoutine { .. } | OpenMark | CallPassed(_) => "routines as parameters",
        Jump(_) | JumpOut { .. } => "`goto`",
        Service(service) => describe_service(service),
        _ => UNRECOGNIZED,
    }
}

fn describe_service(service: Service) -> &'static str {
    use Service::*;
    match service {
        EmptySet | Include(_) | IncludeRange(_) | Member | Widen | LoadSet | StoreSet => "sets",
        Name(_) | ReadName(_) => "reading or writing the names of an enumeration",
        Nil | New(_) | Follow(_) | Dispose(_) => "pointers",
        Random | RandomBelow | Randomize => "`random`",
        SetExitCode => "an exit code other than 0",
        CheckField(_) | MarkFields { .. } => describe_instruction(Order::Offset(0)),
        _ => "strings as values",
    }
}
