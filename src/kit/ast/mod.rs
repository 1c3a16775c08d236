//! A dialect-independent abstract syntax tree, used for translation between dialects.
//!
//! `translate` decompiles a compilation into it, lowers what the target does not support, and passes it to the target's
//! [`Writer`], so a dialect needs no second parser. Its types are integers, booleans, characters and arrays of them:
//! those that at least two dialects support.

mod declarations;
mod expression;
mod precedence;
mod printer;
mod statement;
mod writer;

use std::ops::{Index, IndexMut};

pub use expression::{ExprKind, Expression, Operator};
pub use precedence::{Precedence, Printed};
pub(crate) use printer::Line;
pub use printer::Printer;
pub use statement::{Item, Statement, StmtKind};
pub use writer::{Feature, Support, Writer};

use crate::scope::Scalar;
use crate::source::Span;

/// A whole program. It is indexed by [`RoutineId`] and [`VariableId`].
#[derive(Clone, Debug, Default)]
pub struct Ast {
    pub(crate) routines: Vec<Routine>,
    pub(crate) variables: Vec<Variable>,
}

/// The index of a [`Routine`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct RoutineId(pub(crate) usize);

impl RoutineId {
    /// The main block, which has the program's name.
    pub const MAIN: RoutineId = RoutineId(0);
}

/// The index of a [`Variable`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct VariableId(pub(crate) usize);

/// The source location of a node. It determines where comments go in the translation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Origin {
    pub(crate) span: Span,
    pub(crate) line: usize,
}

/// A procedure, a function, or the main block.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Routine {
    /// Its name.
    pub name: String,
    /// Its parameters.
    pub parameters: Vec<VariableId>,
    /// For a function, the variable that an assignment to its name stores into.
    pub result: Option<VariableId>,
    /// Its constants.
    pub constants: Vec<VariableId>,
    /// Its variables.
    pub variables: Vec<VariableId>,
    /// The routines that it declares.
    pub routines: Vec<RoutineId>,
    /// Whether an earlier sibling routine calls it.
    pub needs_forward: bool,
    /// Its statements.
    pub body: Statement,
    /// Where it was declared.
    pub origin: Origin,
    pub(crate) parent: Option<RoutineId>,
}

/// A variable, a parameter, a constant or a function's result.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Variable {
    /// Its name.
    pub name: String,
    /// Its type, or that of its elements. It is never real.
    pub ty: Scalar,
    /// Which of the four it is.
    pub role: Role,
    /// For an array, the lower and upper bound of each dimension.
    pub dimensions: Vec<[Expression; 2]>,
    /// The inclusive bounds, if its type is a subrange.
    pub range: Option<[i64; 2]>,
    /// Where it was declared, or `None` for a temporary that the translator added.
    pub origin: Option<Origin>,
    pub(crate) owner: RoutineId,
}

/// What a [`Variable`] is to its routine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// A constant, with its value.
    Constant(i64),
    /// A variable.
    Local,
    /// A value parameter.
    Parameter,
    /// A `var` parameter.
    Reference,
    /// A function's result.
    Result,
}

impl Ast {
    /// All variables, of all routines.
    pub fn variables(&self) -> impl Iterator<Item = &Variable> + Clone {
        self.variables.iter()
    }

    /// Whether the program reads input, or tests `eof` or `eoln`.
    pub fn has_input(&self) -> bool {
        self.routines.iter().any(|routine| routine.body.any(&mut |statement| statement.reads_input()))
    }

    /// Whether `inner` is `outer`, or is declared within it.
    pub fn is_nested_in(&self, inner: RoutineId, outer: RoutineId) -> bool {
        self.ancestors(inner).any(|routine| routine == outer)
    }

    /// `routine` and its enclosing routines, innermost first.
    pub(crate) fn ancestors(&self, routine: RoutineId) -> impl Iterator<Item = RoutineId> {
        std::iter::successors(Some(routine), |&inner| self[inner].parent)
    }

    /// Whether `node` is a call that passes its operand at `index` by reference.
    pub(crate) fn is_var_argument(&self, node: &Expression, index: usize) -> bool {
        matches!(node.kind, ExprKind::Call(id) if self[self[id].parameters[index]].role == Role::Reference)
    }

    pub(crate) fn routine_ids(&self) -> impl Iterator<Item = RoutineId> + use<> {
        (0..self.routines.len()).map(RoutineId)
    }

    /// Declares `variable` in its owner.
    pub(crate) fn declare(&mut self, variable: Variable) -> VariableId {
        let (id, owner) = (VariableId(self.variables.len()), &mut self.routines[variable.owner.0]);
        match variable.role {
            Role::Constant(_) => owner.constants.push(id),
            Role::Local => owner.variables.push(id),
            Role::Parameter | Role::Reference => owner.parameters.push(id),
            Role::Result => owner.result = Some(id),
        }
        self.variables.push(variable);
        id
    }

    /// Declares a temporary. It is local to `owner`, so that recursive calls do not overwrite it.
    pub(crate) fn declare_temp(&mut self, name: &str, ty: Scalar, owner: RoutineId) -> Expression {
        let (name, role, dimensions) = (name.to_owned(), Role::Local, Vec::new());
        let id = self.declare(Variable { name, ty, role, dimensions, range: None, origin: None, owner });
        self.refer_to(id)
    }

    pub(crate) fn refer_to(&self, id: VariableId) -> Expression {
        let kind = match self[id].role {
            Role::Constant(value) => ExprKind::Constant(value, Some(id)),
            _ => ExprKind::Variable(id),
        };
        Expression { kind, ty: self[id].ty, operands: Vec::new() }
    }
}

macro_rules! indexed_by {
    ($id:ty, $table:ident, $element:ty) => {
        impl Index<$id> for Ast {
            type Output = $element;

            fn index(&self, id: $id) -> &$element {
                &self.$table[id.0]
            }
        }

        impl IndexMut<$id> for Ast {
            fn index_mut(&mut self, id: $id) -> &mut $element {
                &mut self.$table[id.0]
            }
        }
    };
}

indexed_by!(RoutineId, routines, Routine);
indexed_by!(VariableId, variables, Variable);
