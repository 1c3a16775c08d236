//! What can be wrong with a grammar: up to 19 with its text, and from 20 on with its rules.

crate::problems! {
    RULE_EXPECTED = 1, Syntax, "expected the name of a rule";
    DEFINES_EXPECTED = 2, Missing, "expected `=`";
    END_EXPECTED = 3, Missing, "expected `.` at the end of the rule";
    CLOSER_EXPECTED = 4, Missing, "expected a closing bracket";
    NEEDS_QUOTES = 5, Syntax, "this sign is no part of the notation";
    NOTHING_OPEN = 6, Syntax, "this bracket closes nothing";
    DEFINED_TWICE = 7, Name, "this rule is defined twice";
    BAD_RANGE = 8, Name, "`...` must stand between two single characters, the lower one first";
    EXCEPTION = 9, Name, "this exception is left out, so the rule stands for more than it says", warning();
    TOO_LARGE = 10, Lexical, "the grammar is too large", fatal();
    LIKE_A_RULE = 11, Name, "this word is taken for a key word", warning();
    BARE_BRACKETS = 12, Name, "brackets without quotes are taken for the notation's", note();
    UNDEFINED = 20, Name, "this name has no rule";
    ENDLESS = 21, Name, "this rule never ends";
    LEFT_RECURSION = 22, Name, "this rule is left-recursive";
    UNREACHABLE = 23, Name, "this rule cannot be reached", warning();
    ALTERNATIVES_CLASH = 24, Name, "one symbol can lead into two alternatives";
    FOLLOWER_CLASHES = 25, Name, "one symbol can start this part, and also follow it";
    NO_TOKEN = 26, Name, "the scanner cannot read this as one token";
}
