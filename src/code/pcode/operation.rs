//! What an instruction of p-code can do, and how it can fail.

/// An operation of a p-code machine. Its description says which op code does which.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[derive(strum::Display, strum::EnumString, strum::IntoStaticStr, strum::VariantNames)]
#[strum(serialize_all = "kebab-case")]
#[allow(missing_docs, reason = "the manual's page on p-code has a table of them")]
#[non_exhaustive]
#[rustfmt::skip]
pub enum Operation {
    // These use their operands, so only an op code can stand for them.
    Lit, Lod, Sto, Cal, Int, Jmp, Jpc, Opr, Sio, ReadInto, StoOrArgument,
    Add, Subtract, Multiply, Divide, Mod, Negate,
    Equal, NotEqual, Less, LessEqual, Greater, GreaterEqual, Odd, Even, And, Or, Not,
    Return, Halt, Nothing,
    Read, Write, WriteKeep, Newline, ReadChar, WriteChar,
    LoadIndirect, StoreIndirect,
}

impl Operation {
    pub(crate) fn uses_operands(self) -> bool {
        self < Operation::Add
    }

    /// Whether A is an address in the code.
    pub(crate) fn has_target(self) -> bool {
        matches!(self, Operation::Jmp | Operation::Jpc | Operation::Cal)
    }

    /// Whether L and A name a variable.
    pub(crate) fn has_variable(self, level: i64) -> bool {
        matches!(self, Operation::Lod | Operation::Sto | Operation::ReadInto)
            || self == Operation::StoOrArgument && level != -1
    }

    /// How many cells it pops, and how many it then pushes.
    pub(crate) fn effect(self) -> (i64, i64) {
        use Operation::*;
        match self {
            Lit | Lod | Read | ReadChar => (0, 1),
            Sto | StoOrArgument | Jpc | Write | WriteChar => (1, 0),
            Negate | Odd | Even | Not | WriteKeep => (1, 1),
            Add | Subtract | Multiply | Divide | Mod | And | Or | LoadIndirect => (2, 1),
            Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual => (2, 1),
            StoreIndirect => (3, 0),
            Cal | Int | Jmp | Opr | Sio | ReadInto | Return | Halt | Nothing | Newline => (0, 0),
        }
    }
}

/// Why an instruction of p-code cannot be carried out. `Display` gives a plain sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[allow(missing_docs, reason = "the sentences say what they are")]
#[non_exhaustive]
pub enum Misstep {
    #[error("there is no instruction at address {0}")]
    NoInstruction(i64),
    #[error("the code goes on at address {0}, where there is no instruction")]
    RunsOff(i64),
    #[error("this pops a value, but the stack has none above the frame's header")]
    EmptyStack,
    #[error("cell {offset} lies beyond its frame, which has {cells} cells")]
    BeyondFrame { offset: i64, cells: i64 },
    #[error("cell {0} lies below the bottom of the stack")]
    BelowStack(i64),
    #[error("level {level} is deeper than the nesting, which is {nesting} here")]
    LevelTooDeep { level: i64, nesting: i64 },
    #[error("a {0} link has been overwritten")]
    LinkOverwritten(&'static str),
    #[error("this moves the top of the stack below its frame")]
    TopBelowFrame,
    #[error("this calls before an `int` has claimed the frame's header, which the call would overwrite")]
    HeaderUnclaimed,
    #[error("cell {0} of a new frame cannot hold an argument")]
    NoArgumentCell(i64),
    #[error("{0} is the code of no character")]
    NoCharacter(i64),
}

impl Misstep {
    /// The reason in a few words.
    pub(crate) fn reason(self) -> &'static str {
        match self {
            Misstep::NoInstruction(_) | Misstep::RunsOff(_) => "no instruction",
            Misstep::EmptyStack | Misstep::TopBelowFrame => "empty stack",
            Misstep::NoCharacter(_) => "invalid index",
            Misstep::LinkOverwritten(_) | Misstep::HeaderUnclaimed => "broken frame",
            _ => "invalid address",
        }
    }
}
