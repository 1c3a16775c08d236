//! The declarations that are visible at a point in the generated program.

/// The fields of the type `item`, in any order.
pub const FIELDS: [&str; 4] = ["n: integer", "x: real", "c: char", "r: row"];

/// The recursion budget. Each possibly recursive call decrements it, so that recursion terminates.
pub const FUEL: &str = "fuel";

/// The loop counters, by nesting depth. No other statement modifies them.
pub const COUNTERS: [&str; 3] = ["i", "j", "k"];

#[derive(Clone, Copy, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub enum Type {
    Integer,
    Real,
    Boolean,
    Char,
    Row,
    Item,
    Table,
    /// The arrays of a dialect without Pascal's types: four integers from 0, and two rows of three.
    List,
    Grid,
}

impl Type {
    pub const SCALARS: [Type; 4] = [Type::Integer, Type::Real, Type::Boolean, Type::Char];
    pub const STRUCTURED: [Type; 3] = [Type::Row, Type::Item, Type::Table];

    /// Whether this type is or contains the type `component`.
    pub fn contains(self, component: Type) -> bool {
        use Type::*;
        match self {
            Row | List | Grid => component == self || component == Integer,
            Table | Item => component == self || matches!(component, Integer | Real | Char | Row | Item),
            _ => component == self,
        }
    }
}

#[derive(Clone)]
pub struct Variable {
    pub name: String,
    pub ty: Type,
    pub is_writable: bool,
}

#[derive(Clone)]
pub struct Routine {
    pub name: String,
    /// Each type, and whether it is a `var` parameter.
    pub parameters: Vec<(Type, bool)>,
    pub result: Option<Type>,
    /// Its body is still being generated, so a call from here may be recursive.
    pub is_active: bool,
    /// It is declared as a procedure, and returns any result with `return`.
    pub is_procedure: bool,
}

#[derive(Clone, Default)]
pub struct Scope {
    pub level: usize,
    pub constants: Vec<(String, i64)>,
    pub variables: Vec<Variable>,
    pub routines: Vec<Routine>,
    /// The names that the innermost block must not declare again.
    pub declared: Vec<String>,
    /// A function does no I/O and modifies only its own variables, so that evaluation order is unobservable.
    pub is_pure: bool,
    /// The loop nesting depth within the current body.
    pub loop_depth: usize,
    /// The type of the innermost routine's result.
    pub result: Option<Type>,
    /// Whether the fuel has just been tested, so that a recursive call is safe.
    pub may_recurse: bool,
}

impl Scope {
    /// Reserves `name` in the innermost block, which shadows any outer declaration of it.
    pub fn reserve(&mut self, name: &str) {
        self.constants.retain(|(other, _)| other != name);
        self.variables.retain(|other| other.name != name);
        self.routines.retain(|other| other.name != name);
        self.declared.push(name.to_owned());
    }

    pub fn visible_names(&self) -> impl Iterator<Item = &String> {
        let variables = self.variables.iter().map(|variable| &variable.name);
        let routines = self.routines.iter().map(|routine| &routine.name);
        self.constants.iter().map(|(name, _)| name).chain(variables).chain(routines)
    }
}
