//! Confusable characters: those that web pages and word processors substitute for ASCII ones.

const CONFUSABLES: &[(char, char, &str)] = &[
    ('\u{2018}', '\'', "a curly opening quote"),
    ('\u{2019}', '\'', "a curly closing quote"),
    ('\u{201a}', '\'', "a low opening quote"),
    ('\u{201c}', '\'', "a curly opening double quote"),
    ('\u{201d}', '\'', "a curly closing double quote"),
    ('\u{201e}', '\'', "a low opening double quote"),
    ('\u{2032}', '\'', "a prime"),
    ('\u{b4}', '\'', "an acute accent"),
    ('"', '\'', "a double quote"),
    ('\u{2010}', '-', "a typographic hyphen"),
    ('\u{2011}', '-', "a non-breaking hyphen"),
    ('\u{2012}', '-', "a figure dash"),
    ('\u{2013}', '-', "an en dash"),
    ('\u{2014}', '-', "an em dash"),
    ('\u{2212}', '-', "a typographic minus sign"),
    ('\u{d7}', '*', "a multiplication sign"),
    ('\u{2217}', '*', "an asterisk operator"),
    ('\u{f7}', '/', "a division sign"),
    ('\u{37e}', ';', "a Greek question mark"),
    ('\u{3001}', ',', "an ideographic comma"),
    ('\u{3002}', '.', "an ideographic full stop"),
    ('\u{3010}', '[', "a lenticular bracket"),
    ('\u{3011}', ']', "a lenticular bracket"),
    ('\u{a0}', ' ', "a non-breaking space"),
    ('\u{3000}', ' ', "an ideographic space"),
];

/// The ASCII character that was probably meant.
pub fn to_ascii(character: char) -> Option<char> {
    look_up(character).map(|(ascii, _)| ascii)
}

/// The ASCII equivalent of `character`, and a description of `character`.
pub fn look_up(character: char) -> Option<(char, &'static str)> {
    const FULL_WIDTH_OFFSET: u32 = 0xfee0;
    if ('\u{ff01}'..='\u{ff5e}').contains(&character) {
        return Some((char::from_u32(character as u32 - FULL_WIDTH_OFFSET)?, "a full-width character"));
    }
    CONFUSABLES.iter().find(|ascii| ascii.0 == character).map(|&(_, ascii, name)| (ascii, name))
}

/// Zero-width spaces, and byte order marks left behind where files were joined.
pub fn is_invisible(character: char) -> bool {
    matches!(character, '\u{200b}' | '\u{2060}' | '\u{feff}')
}
