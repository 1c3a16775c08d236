//! Tally's errors.

wirthlab::problems! {
    UNDECLARED = 1, Name, "this name is not declared";
    DUPLICATE = 2, Name, "this name is declared twice";
    WRONG_KIND = 3, Name, "this kind of name cannot stand here";
    GIVE_OUTSIDE_FUNCTION = 4, Name, "`give` can stand only in a function";
    ARGUMENT_COUNT = 5, Type, "there must be one argument for each parameter";
    NAME_EXPECTED = 6, Syntax, "expected a name";
    STATEMENT_EXPECTED = 7, Syntax, "expected a statement";
    OPERAND_EXPECTED = 8, Syntax, "expected a value";
    OPERATOR_EXPECTED = 9, Syntax, "expected an operator or the end of the expression";
    RELATION_EXPECTED = 10, Missing, "expected a comparison";
    BECOMES_EXPECTED = 11, Missing, "expected `=`";
    SEMICOLON_EXPECTED = 12, Missing, "expected `;`";
    LEFT_PAREN_EXPECTED = 13, Missing, "expected `(`";
    RIGHT_PAREN_EXPECTED = 14, Missing, "expected `)`";
    LEFT_BRACE_EXPECTED = 15, Missing, "expected `{`";
    RIGHT_BRACE_EXPECTED = 16, Missing, "expected `}`";
}
