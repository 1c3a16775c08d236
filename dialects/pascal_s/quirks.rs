//! The oddities of Wirth's compiler, which `--classic` keeps.

crate::quirks! {
    OfLanguage {
        /// An array's bounds must fit the 18 bits that an order has for them.
        BoundsHave18Bits,
        /// The heading must name `output`, and `input` if the program reads, and can name no other file.
        HeadingDeclaresFiles,
        /// The main block is compiled as a procedure, so a parameter list may follow the heading.
        MainBlockHasParameters,
    }
    OfRecovery {
        /// Whatever key word starts a statement is taken for a missing `begin`.
        AnyWordIsBegin,
        /// Whatever follows `procedure` or `function` is taken for the name.
        AnySymbolIsRoutineName,
        /// A constant, type or routine whose name is taken overwrites whatever was declared last.
        DuplicateOverwrites,
        /// The symbol after a block is tested before the rule that waits for it can say what is missing.
        TestsAfterBlock,
        /// A surplus argument is reported where it starts, and is not compiled.
        SurplusArgumentIsSkipped,
        /// An index that opens with `(` must still close with `]`.
        IndexNeedsBracket,
        /// A type whose definition had an error is reported wherever it is used, as if it contained itself.
        FaultyTypeIsUnfinished,
        /// Where a `case` has no type, its labels without one all count as 0, and so as duplicates.
        FaultyLabelsClash,
    }
}
