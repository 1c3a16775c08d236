//! Random variations of whitespace, letter case and comments, which exercise a compiler's scanner.

use super::Generator;
use crate::kit::Construct;
use crate::scan::LetterCase;

impl Generator {
    pub(super) fn vary_spelling(&mut self, text: &str) -> String {
        let mut text = text.to_owned();
        if self.one_in(4) {
            for operator in [":=", "+", "-", "*", "/", "<", "<=", ">", ">=", "=", "#", "<>"] {
                text = text.replace(&format!(" {operator} "), operator);
            }
        }
        let has_comments = !self.spec.comments.is_empty() && self.one_in(5);
        let has_uppercase = self.spec.letter_case == LetterCase::Ignored && self.one_in(5);
        let indent = self.pick(&["", "", "", "  ", "\t"]);
        let vary_line = |line: &str| {
            let is_uppercase = has_uppercase && !line.contains(['\'', '"']) && self.one_in(3);
            let mut line = if is_uppercase { line.to_uppercase() } else { line.to_owned() };
            if has_comments && self.one_in(5) {
                let (opener, closer) = self.pick(self.spec.comments);
                let comment = self.pick(&["", " end. ", "*", " a (b) * c "]);
                line += &format!(" {opener}{comment}{}", closer.trim_end());
            }
            if self.sometimes(Construct::HashComments) && self.one_in(5) {
                line += self.pick(&[" # note", " #{ it's", " #"]);
            }
            format!("{indent}{line}\n")
        };
        text.lines().map(vary_line).collect()
    }
}
