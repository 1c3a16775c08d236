//! Names the expected tokens in diagnostics whose rule could only report an unexpected symbol.

use super::error_context::{ErrorContext, OPERAND_ENDS, OPERANDS};
use crate::diagnostic::{Class, Diagnostic, quote};
use crate::scan::Sym;
use crate::scope::Kind;

impl ErrorContext<'_> {
    /// Returns the error with a more specific message, if one applies.
    pub fn reword_error(&self) -> Diagnostic {
        let mut error = self.error.clone();
        let is_grammatical = error.problem.class.is_grammatical();
        let is_at_else = is_grammatical && self.has_symbol(Sym::If) && self.is(self.index, Sym::Else);
        // Error patterns are not matched against these errors.
        let skips_patterns = self.job.settings.policy.is_original || error.extension.is_some();
        if skips_patterns && is_at_else && self.follows(self.index, Sym::Semicolon) {
            error.message = format!("no `;` may stand before {}", self.quote(self.index));
            error.span = self.tokens[self.index - 1].span;
            error.help = Some("a `;` ends the whole `if` statement, so remove it".to_owned());
        } else if skips_patterns {
            return error;
        } else if is_at_else {
            let (found, keyword) = (self.quote(self.index), self.spell(Sym::If));
            error.message = format!("this {found} has no `{keyword}` to belong to");
            error.span = self.tokens[self.index].span;
        } else if error.problem.class == Class::Name {
            self.explain_name(&mut error);
        } else if is_grammatical && self.is_late_declaration() {
            error.message =
                format!("declarations stand before `{}`, not among the statements", self.spell(Sym::Begin));
            (error.span, error.related) = (self.tokens[self.index].span, Vec::new());
        } else if let Some(found) =
            error.message.strip_prefix(error.problem.message).filter(|_| error.problem.vague)
            && let Some(expected) = self.describe_expected()
        {
            error.message = format!("expected {expected}{found}");
        }
        error
    }

    fn is_late_declaration(&self) -> bool {
        self.is(self.index, Sym::Var | Sym::Const | Sym::Type)
            && self.is(self.index + 1, Sym::Ident)
            && self.body_start().is_some()
    }

    /// Returns the keyword or bracket that starts the innermost construct open at the error.
    pub fn find_open_construct(&self) -> Option<usize> {
        let loop_openers = Sym::While | Sym::For | Sym::To | Sym::Downto | Sym::Until;
        let openers = loop_openers | Sym::If | Sym::With | Sym::Case | Sym::Of;
        self.find_open_bracket(self.index)
            .or(self.clause_prefix(self.index).rfind(|&before| self.is(before, openers)))
    }

    pub fn terminator_of(&self, opener: usize) -> Sym {
        match self.sym(opener) {
            Sym::LeftParen => Sym::RightParen,
            Sym::LeftBracket => Sym::RightBracket,
            Sym::If => Sym::Then,
            Sym::While | Sym::To | Sym::Downto | Sym::With => Sym::Do,
            Sym::For => Sym::To,
            Sym::Case => Sym::Of,
            _ => Sym::Semicolon,
        }
    }

    /// Describes the tokens that the innermost open construct expects.
    fn describe_expected(&self) -> Option<String> {
        let (index, opener) = (self.index, self.find_open_construct());
        let closer = opener.map_or(Sym::Semicolon, |opener| self.terminator_of(opener));
        let expected = quote(&self.spell(closer));
        let is_after = |symbols| opener.is_some_and(|opener| self.follows(opener, symbols));
        if closer == Sym::RightParen && is_after(Sym::Ident | Sym::Read | Sym::Write | Sym::Writeln) {
            return Some(format!("{} or {expected}", quote(&self.spell(Sym::Comma))));
        }
        if self.is(index, closer) || is_after(Sym::Array.into()) {
            return None;
        }
        let lacks_operator = self.is(index, OPERANDS | Sym::LeftParen)
            && self.follows(index, OPERAND_ENDS)
            && !self.starts_line(index);
        let is_condition = opener.is_some_and(|opener| self.is(opener, Sym::If | Sym::While | Sym::Until));
        let has = |symbols| self.clause_prefix(index).any(|before| self.is(before, symbols));
        Some(match lacks_operator {
            true if is_condition && !has(Sym::RELATIONS) => {
                format!("a comparison such as `=`, or {expected}")
            }
            true if opener.is_some() || has(Sym::Becomes.into()) => format!("an operator or {expected}"),
            _ => expected,
        })
    }

    fn explain_name(&self, error: &mut Diagnostic) {
        let (source, written) = (self.job.source, &self.job.source[error.span]);
        if let Some(other) = error.related.first().map(|&(span, _)| &source[span]) {
            if other != written && other.eq_ignore_ascii_case(written) {
                let (written, other) = (quote(written), quote(other));
                error.help =
                    Some(format!("capitals make no difference, so {written} and {other} are the same name"));
            }
        } else if let Some(name) =
            self.tokens[self.index].name().filter(|_| self.tokens[self.index].span == error.span)
            && let Some(&(declaration, kind)) = self.usage.declarations.get(&name)
            && error.is_undeclared
        {
            let is_earlier = declaration.start < error.span.start;
            let label = if is_earlier { "declared here" } else { "declared later, here" };
            let help = match kind {
                _ if is_earlier => "it is known only inside the routine or the record that declares it",
                Kind::Procedure | Kind::Function => {
                    "a routine must be declared before it is called, so move it up"
                }
                _ => "a name must be declared before it is used, in this block or in one around it",
            };
            (error.related, error.help) = (vec![(declaration, label.to_owned())], Some(help.to_owned()));
        }
    }
}
