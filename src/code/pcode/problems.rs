//! What can be wrong with p-code: up to 9 in its text, from 10 in its flow, from 20 what only looks wrong,
//! and 30 for a missing machine.

crate::problems! {
    MALFORMED = 1, Syntax, "an instruction is an op code and two integers";
    UNKNOWN_OPERATION = 2, Name, "the machine has no such operation";
    NUMBER_OUT_OF_ORDER = 3, Syntax, "the numbers of the instructions must rise";
    NO_INSTRUCTIONS = 4, Syntax, "this file holds no instruction";
    JUMP_OUT_OF_CODE = 10, Type, "there is no instruction where this leads";
    RUNS_OFF_THE_END = 11, Type, "no instruction follows this one";
    EMPTY_STACK = 12, Type, "the stack has too few values for this";
    BEYOND_FRAME = 13, Type, "this variable lies outside its frame";
    LEVEL_TOO_DEEP = 14, Type, "this level is deeper than the nesting";
    HEADER_UNCLAIMED = 15, Type, "this calls before the frame is claimed";
    STACK_DRIFTS = 20, Type, "the stack grows or shrinks with each round of this loop", warning();
    POPS_VARIABLE = 21, Type, "this pops a variable of the frame", warning();
    OVERWRITES_LINK = 22, Type, "this stores into a link of a frame", warning();
    LEVELS_DISAGREE = 23, Type, "two calls give this procedure different static links", warning();
    MAY_HALT = 24, Type, "the run halts if it comes here", warning();
    MACHINE_REQUIRED = 30, Name, "this code needs a machine to be specified";
}

/// The errors with which code can be run all the same, as the path to them may never be taken.
pub const OF_FLOW: [&crate::diagnostic::Problem; 6] =
    [JUMP_OUT_OF_CODE, RUNS_OFF_THE_END, EMPTY_STACK, BEYOND_FRAME, LEVEL_TOO_DEEP, HEADER_UNCLAIMED];
