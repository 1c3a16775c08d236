//! A program together with the result of running it.

use std::io::Read;

use crate::compile::Compilation;
use crate::vm::{Outcome, RunOptions};

/// A program that was compiled and, unless it was rejected, run.
pub struct Run {
    pub compilation: Compilation,
    pub outcome: Option<Outcome>,
    pub output: Vec<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, serde::Serialize)]
#[strum(serialize_all = "lowercase")]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Finished,
    Halted,
    Rejected,
}

impl Status {
    pub fn of(outcome: Option<&Outcome>) -> Status {
        match outcome {
            None => Status::Rejected,
            Some(Outcome { halt: Some(_), .. }) => Status::Halted,
            Some(_) => Status::Finished,
        }
    }
}

impl Run {
    pub fn new(compilation: Compilation, input: &mut dyn Read, options: &RunOptions) -> Run {
        let mut output = Vec::new();
        let outcome =
            compilation.program().map(|program| program.run(input, &mut output, &options.keeping_output()));
        Run { compilation, outcome, output }
    }

    pub fn status(&self) -> Status {
        Status::of(self.outcome.as_ref())
    }

    pub fn steps(&self) -> u64 {
        self.outcome.as_ref().map_or(0, |outcome| outcome.steps)
    }
}
