//! Finding the end of a branch of conditional compilation, without scanning the code in it.

use super::split_directive;
use crate::dialects::pascal_s::lexicon::COMMENTS;

/// The role of a directive in conditional compilation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Conditional {
    If,
    ElseIf,
    Else,
    End,
}

impl Conditional {
    pub fn from_name(name: &str) -> Option<Conditional> {
        match name {
            "IF" | "IFDEF" | "IFNDEF" | "IFOPT" => Some(Conditional::If),
            "ELSEIF" => Some(Conditional::ElseIf),
            "ELSE" => Some(Conditional::Else),
            "ENDIF" | "IFEND" => Some(Conditional::End),
            _ => None,
        }
    }
}

/// The directive that ends a branch.
pub struct BranchEnd<'a> {
    pub conditional: Conditional,
    pub argument: &'a str,
    /// The offset of the first byte after the directive.
    pub offset: usize,
}

/// The offset in `text` after the `{$ENDIF}` of the current conditional.
pub fn find_end(text: &str) -> Option<usize> {
    let mut offset = 0;
    loop {
        let branch_end = find_branch_end(&text[offset..])?;
        offset += branch_end.offset;
        if branch_end.conditional == Conditional::End {
            return Some(offset);
        }
    }
}

/// Skips nested conditionals, strings and comments, up to the directive that ends the current branch.
pub fn find_branch_end(text: &str) -> Option<BranchEnd<'_>> {
    const LINE_ENDS: [char; 2] = ['\r', '\n'];
    let (mut rest, mut depth) = (text, 0_usize);
    loop {
        rest = &rest[rest.find(['\'', '{', '(', '/'])?..];
        let Some(&(opener, closer)) = COMMENTS.iter().find(|(opener, _)| rest.starts_with(opener)) else {
            let is_string = rest.starts_with('\'');
            rest = &rest[1..];
            if is_string {
                rest = &rest[rest.find(['\'', '\r', '\n'])? + 1..];
            }
            continue;
        };
        if closer == "\n" {
            rest = &rest[rest.find(LINE_ENDS)?..];
            continue;
        }
        let body;
        (body, rest) = rest[opener.len()..].split_once(closer)?;
        let Some((name, argument)) = split_directive(body) else { continue };
        match Conditional::from_name(&name) {
            Some(Conditional::If) => depth += 1,
            Some(conditional) if depth == 0 => {
                return Some(BranchEnd { conditional, argument, offset: text.len() - rest.len() });
            }
            Some(Conditional::End) => depth -= 1,
            _ => {}
        }
    }
}
