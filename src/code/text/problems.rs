//! What can be wrong with a file of orders.

crate::problems! {
    NO_HEADING = 1, Syntax, "the first line must be `wirthlab orders` and the version, such as 2";
    MALFORMED = 2, Syntax, "this line cannot be read";
    OUT_OF_PLACE = 3, Syntax, "this line cannot stand here";
    UNKNOWN_NAME = 4, Name, "this name is not declared";
    DUPLICATE = 5, Name, "this name is declared twice";
    STORE_TOO_SMALL = 6, Type, "the program's variables do not fit in the store";
    NOT_VERIFIED = 10, Type, "the verifier refuses this order";
    DISPLAY_NOT_RESTORED = 20, Type, "the display is not restored after this call", warning();
}
