//! The problems that the engine reports for any dialect.

crate::problems! {
    EMPTY_FILE = 200, Syntax, "this file holds no program", fatal();
    UNCLOSED_COMMENT = 201, Lexical, "this comment is never closed", fatal();
    STRAY_CHARACTER = 202, Lexical, "this character is not part of the language";
    NUMBER_TOO_LARGE = 203, Lexical, "this number is too large";
    MALFORMED_TEXT = 204, Lexical, "this quoted text is malformed";
    NESTED_TOO_DEEPLY = 205, Lexical, "the nesting here is more than 1,000 deep", fatal();
    STORE_TOO_SMALL = 206, Type, "the program's variables do not fit in the store";
    TOO_MANY_ERRORS = 207, Lexical, "too many errors; the rest of the file was not read", fatal();
    UNEXPECTED_END = 208, Missing, "the file ends before the program does", fatal();
    SKIPPED_TO_HERE = 209, Syntax, "the compiler skipped symbols up to here", note();
    GUESSED_DIALECT = 210, Lexical, "the dialect was told from the text", note();
    GUESSED_ENCODING = 211, Lexical, "the encoding was guessed", note();
    EXTENSION_OFF = 212, Name, "this needs an extension that is switched off";
    EMPTY_BODY = 213, Syntax, "a `;` makes this statement's body empty", warning();
    COMMENT_AS_BODY = 214, Syntax, "braces make a comment, so nothing between them is run", warning();
    COMMENT_SWALLOWS_CODE = 215, Syntax, "this comment is not closed on its line, and has swallowed code", warning();
    TEXT_AFTER_END = 216, Syntax, "this stands after the end of the program, and is not read", warning();
    RESULT_NEVER_SET = 217, Name, "this function never sets its result", warning();
    READ_BEFORE_SET = 218, Name, "this variable is read before it has been given a value", warning();
    COUNTER_CHANGED = 219, Name, "the variable of a `for` loop is changed inside that loop", warning();
    MISLEADING_INDENTATION = 220, Syntax, "the indentation says something else than the program does", warning();
}
