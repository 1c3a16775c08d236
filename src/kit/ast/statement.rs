//! The statement nodes of the AST.

use super::{Expression, Origin};
use crate::scope::Scalar;

/// A statement and its source location.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Statement {
    /// What it does.
    pub kind: StmtKind,
    /// The source statement that it was derived from. Several statements may share one.
    pub origin: Origin,
}

/// The kinds of [`Statement`]. A writer receives only those whose [`Feature`](super::Feature) it supports.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum StmtKind {
    /// The target and the value.
    Assign(Expression, Expression),
    /// Calls a routine, and discards any result.
    Call(Expression),
    /// Reads into each variable.
    Read(Vec<Expression>),
    /// Skips the rest of the input line. Always lowered before printing.
    SkipLine,
    /// Writes the items, and then ends the line if the flag is set.
    Write(Vec<Item>, bool),
    /// A possibly empty sequence of statements.
    Sequence(Vec<Statement>),
    /// A condition and two branches, of which the second may be empty.
    If(Expression, Box<[Statement; 2]>),
    /// A pre-test loop, which runs while the condition is true.
    While(Expression, Box<Statement>),
    /// A post-test loop, which runs until the condition is true.
    Repeat(Box<Statement>, Expression),
    /// The control variable with its initial and final value, whether it counts up, and the body.
    For([Expression; 3], bool, Box<Statement>),
    /// Leaves the innermost loop.
    Break,
    /// Starts the next iteration of the innermost loop. Always lowered before printing.
    Continue,
    /// Leaves a routine.
    Return,
}

/// An argument of a write statement.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Item {
    /// A value and its minimum field width.
    Value(Expression, i64),
    /// A string without newlines.
    Text(String),
    /// A space between two numbers, written only after the second has been evaluated.
    Separator,
}

impl Item {
    pub(crate) fn from_byte(code: u8) -> Item {
        Item::Value(Expression::literal(Scalar::Char, code.into()), 1)
    }

    /// Appends it to `items`, merging adjacent strings and dropping empty ones.
    pub(crate) fn append_to(self, items: &mut Vec<Item>) {
        match (items.last_mut(), self) {
            (Some(Item::Text(previous)), Item::Text(text)) => *previous += &text,
            (_, Item::Text(text)) if text.is_empty() => {}
            (_, item) => items.push(item),
        }
    }

    /// Its value, if it is one.
    pub fn value(&self) -> Option<&Expression> {
        if let Item::Value(value, _) = self { Some(value) } else { None }
    }
}

impl Default for StmtKind {
    fn default() -> StmtKind {
        StmtKind::Sequence(Vec::new())
    }
}

impl StmtKind {
    pub(crate) fn at(self, origin: Origin) -> Statement {
        Statement { kind: self, origin }
    }

    /// Creates an `if`, negating the condition if only the `else` branch has statements.
    pub(crate) fn new_if(condition: Expression, on_true: Statement, on_false: Statement) -> StmtKind {
        if on_true.is_empty() && !on_false.is_empty() {
            StmtKind::If(condition.negated(), Box::new([on_false, on_true]))
        } else {
            StmtKind::If(condition, Box::new([on_true, on_false]))
        }
    }
}

/// Defines the shared and the mutable accessors for a statement's direct expressions and children.
macro_rules! child_accessors {
    ($expressions:ident, $statements:ident, $iter:ident, $slice:path $(, $mutable:tt)?) => {
        pub(crate) fn $expressions(&$($mutable)? self) -> Vec<&$($mutable)? Expression> {
            use StmtKind::*;
            match &$($mutable)? self.kind {
                Assign(target, value) => vec![target, value],
                Call(operand) | If(operand, _) | While(operand, _) | Repeat(_, operand) => vec![operand],
                Read(targets) => targets.$iter().collect(),
                For(header, ..) => header.$iter().collect(),
                Write(items, _) => items
                    .$iter()
                    .filter_map(|item| if let Item::Value(value, _) = item { Some(value) } else { None })
                    .collect(),
                SkipLine | Sequence(_) | Break | Continue | Return => Vec::new(),
            }
        }

        pub(crate) fn $statements(&$($mutable)? self) -> &$($mutable)? [Statement] {
            use StmtKind::*;
            match &$($mutable)? self.kind {
                Sequence(statements) => statements,
                If(_, branches) => &$($mutable)? branches[..],
                While(_, body) | Repeat(body, _) | For(_, _, body) => $slice(body),
                _ => &$($mutable)? [],
            }
        }
    };
}

impl Statement {
    child_accessors!(expressions, children, iter, std::slice::from_ref);
    child_accessors!(expressions_mut, children_mut, iter_mut, std::slice::from_mut, mut);

    /// Combines `statements` into one, omitting empty ones. A single statement is not wrapped.
    pub(crate) fn sequence(mut statements: Vec<Statement>, origin: Origin) -> Statement {
        statements.retain(|statement| !statement.is_empty());
        if statements.len() == 1 { statements.remove(0) } else { StmtKind::Sequence(statements).at(origin) }
    }

    /// The leaves of nested sequences, or this statement if it is not a sequence.
    pub(crate) fn flattened(&self) -> Vec<&Statement> {
        match &self.kind {
            StmtKind::Sequence(statements) => statements.iter().flat_map(Statement::flattened).collect(),
            _ => vec![self],
        }
    }

    pub(crate) fn into_flattened(self) -> Vec<Statement> {
        match self.kind {
            StmtKind::Sequence(statements) => {
                statements.into_iter().flat_map(Statement::into_flattened).collect()
            }
            _ => vec![self],
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        matches!(&self.kind, StmtKind::Sequence(statements) if statements.iter().all(Statement::is_empty))
    }

    pub(crate) fn is_loop(&self) -> bool {
        matches!(self.kind, StmtKind::While(..) | StmtKind::Repeat(..) | StmtKind::For(..))
    }

    /// Whether it contains no nested statements.
    pub(crate) fn is_simple(&self) -> bool {
        !self.is_loop() && !matches!(self.kind, StmtKind::Sequence(_) | StmtKind::If(..))
    }

    /// Whether any statement of this tree satisfies `predicate`.
    pub(crate) fn any(&self, predicate: &mut impl FnMut(&Statement) -> bool) -> bool {
        predicate(self) || self.children().iter().any(|child| child.any(predicate))
    }

    /// Visits the statements of this tree in preorder.
    pub(crate) fn walk(&self, visit: &mut impl FnMut(&Statement)) {
        visit(self);
        self.children().iter().for_each(|child| child.walk(visit));
    }

    /// Visits every expression node of this tree.
    pub(crate) fn walk_expressions(&self, visit: &mut impl FnMut(&Expression)) {
        self.walk(&mut |statement| statement.expressions().into_iter().for_each(|root| root.walk(visit)));
    }

    /// Visits the statements of this tree in postorder.
    pub(crate) fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Statement)) {
        self.children_mut().iter_mut().for_each(|child| child.walk_mut(visit));
        visit(self);
    }

    /// Whether it reads input or tests `eof` or `eoln`, ignoring nested statements and callees.
    pub(crate) fn reads_input(&self) -> bool {
        matches!(self.kind, StmtKind::Read(_)) || self.expressions().into_iter().any(Expression::tests_input)
    }
}
