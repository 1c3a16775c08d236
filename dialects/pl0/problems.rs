//! The errors of the original by its numbers, and ours from 100.

crate::problems! {
    BECOMES_IN_CONSTANT = 1, Syntax, "expected `=` in a constant's definition";
    NUMBER_EXPECTED = 2, Syntax, "expected a number";
    EQUAL_EXPECTED = 3, Missing, "expected `=`";
    NAME_EXPECTED = 4, Syntax, "expected a name";
    SEPARATOR_EXPECTED = 5, Missing, "expected `;` or `,`";
    SYMBOL_AFTER_PROCEDURE = 6, Syntax, "expected a statement or another procedure";
    STATEMENT_EXPECTED = 7, Syntax, "expected a statement";
    SYMBOL_AFTER_BLOCK = 8, Syntax, "expected the end of the block after its one statement";
    PERIOD_EXPECTED = 9, Missing, "expected `.` at the end of the program";
    SEMICOLON_EXPECTED = 10, Missing, "expected `;`";
    UNDECLARED = 11, Name, "this name is not declared";
    NOT_A_VARIABLE = 12, Name, "only a variable can be assigned to";
    BECOMES_EXPECTED = 13, Missing, "expected `:=`";
    PROCEDURE_NAME_EXPECTED = 14, Syntax, "expected a procedure's name";
    NOT_A_PROCEDURE = 15, Name, "only a procedure can be called";
    THEN_EXPECTED = 16, Missing, "expected `then`";
    END_EXPECTED = 17, Missing, "expected `;` or `end`";
    DO_EXPECTED = 18, Missing, "expected `do`";
    SYMBOL_AFTER_STATEMENT = 19, Syntax, "expected the end of the statement";
    RELATION_EXPECTED = 20, Missing, "expected a comparison such as `=` or `<`";
    PROCEDURE_AS_VALUE = 21, Name, "a procedure has no value";
    RIGHT_PAREN_EXPECTED = 22, Missing, "expected `)`";
    SYMBOL_AFTER_FACTOR = 23, Syntax, "expected an operator or the end of the expression";
    FACTOR_EXPECTED = 24, Syntax, "expected a name, a number or `(`";
    TOO_MANY_DIGITS = 30, Lexical, "this number is too large";
    NUMBER_TOO_LARGE = 31, Lexical, "this number does not fit in an instruction";
    LIST_UNCLOSED = 33, Missing, "expected `)` after the list";
    LEFT_PAREN_EXPECTED = 34, Missing, "expected `(`";
    READ_NEEDS_VARIABLE = 35, Name, "`read` needs a declared variable";
    READ_INTO_NON_VARIABLE = 100, Name, "only a variable can be read into", extra();
    DUPLICATE = 101, Name, "this name is declared twice";
    UNTIL_EXPECTED = 102, Missing, "expected `until`";
    TO_EXPECTED = 103, Missing, "expected `to` or `downto`";
    INTEGER_EXPECTED = 104, Syntax, "expected `integer`, which is PL/0's only type";
    NO_FINAL_PERIOD = 105, Missing, "the program should end with `.`", warning();
    BECOMES_FOR_EQUAL = 106, Syntax, "a constant is defined with `=`, not `:=`", warning();
    TEXT_AFTER_PROGRAM = 107, Syntax, "the program ends at this `.`, and the text after it is not read", warning();
}
