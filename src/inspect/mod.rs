//! Views of one program. Each is a function that returns data, which `report` renders.

pub mod debugger;
pub mod explanations;
pub mod frames;
pub mod fsys;
pub mod listing;
pub mod profiler;
pub mod recovery_map;
pub mod run;
pub mod stack_types;
pub mod symbolizer;
pub mod tracer;
