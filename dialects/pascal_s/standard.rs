//! The standard names.

use strum::FromRepr;

use super::Compiler;
use crate::kit::{Function, Kind, Type};

/// The standard procedures. The numbers are Wirth's.
#[derive(Clone, Copy, PartialEq, Eq, FromRepr)]
pub enum Procedure {
    Read = 1,
    Readln = 2,
    Write = 3,
    Writeln = 4,
}

pub fn enter_standard_names(c: &mut Compiler<'_>) {
    for (name, value) in [("false", 0), ("true", 1)] {
        c.scopes.enter_standard(name, Kind::Constant, Type::Boolean, value);
    }
    for (name, ty) in
        [("real", Type::Real), ("char", Type::Char), ("boolean", Type::Boolean), ("integer", Type::Integer)]
    {
        c.scopes.enter_standard(name, Kind::Type, ty, 1);
    }
    for &(name, result, function) in FUNCTIONS {
        c.scopes.enter_standard(name, Kind::Function, result, function as i64);
    }
    for &(name, procedure) in PROCEDURES {
        c.scopes.enter_standard(name, Kind::Procedure, Type::Unknown, procedure as i64);
    }
}

const FUNCTIONS: &[(&str, Type, Function)] = &[
    ("abs", Type::Real, Function::Abs),
    ("sqr", Type::Real, Function::Sqr),
    ("odd", Type::Boolean, Function::Odd),
    ("chr", Type::Char, Function::Chr),
    ("ord", Type::Integer, Function::Ord),
    ("succ", Type::Char, Function::Succ),
    ("pred", Type::Char, Function::Pred),
    ("round", Type::Integer, Function::Round),
    ("trunc", Type::Integer, Function::Trunc),
    ("sin", Type::Real, Function::Sin),
    ("cos", Type::Real, Function::Cos),
    ("exp", Type::Real, Function::Exp),
    ("ln", Type::Real, Function::Ln),
    ("sqrt", Type::Real, Function::Sqrt),
    ("arctan", Type::Real, Function::Arctan),
    ("eof", Type::Boolean, Function::Eof),
    ("eoln", Type::Boolean, Function::Eoln),
];

const PROCEDURES: &[(&str, Procedure)] = &[
    ("read", Procedure::Read),
    ("readln", Procedure::Readln),
    ("write", Procedure::Write),
    ("writeln", Procedure::Writeln),
];
