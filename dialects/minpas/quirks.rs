//! The quirks of von Thun's compiler, which `--classic` reproduces. Several depend on its [stale state](super::stale).

crate::quirks! {
    OfLanguage {
        /// The heading must name the program, though the published grammar has no name there.
        HeadingNeedsName,
        /// A routine may reuse a name that its block already declares, without an error.
        RoutineShadowsSilently,
    }
    OfRecovery {
        /// No keyword that starts a statement or a routine is in a follow set, so error recovery skips those keywords.
        SkipsOverStatements,
        /// A declared name that is of the wrong kind, or lacks its `:=`, is then compiled as a call.
        AnyNameIsCalled,
        /// An undeclared name becomes a variable of the block, and so is reported once in each routine.
        UndeclaredBecomesVariable,
        /// Where a routine's name is missing, the last global name is turned into the routine.
        LastNameBecomesRoutine,
        /// Where a type's or a file's name is missing, the name that was looked up last is used.
        LastNameIsReused,
        /// The number of a standard name after `read` is used as an index into the table of declared names.
        StandardNameIsRow,
        /// Arguments for a routine that was declared with `()` are checked against the next routine's parameters.
        EmptyListAliasesNext,
        /// The right operand is checked even if the left one has been reported.
        BothOperandsAreReported,
        /// A comma after the only argument of a standard routine is skipped like any unexpected symbol.
        SecondArgumentIsSkipped,
    }
}
