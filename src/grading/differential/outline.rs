//! A program's syntax tree together with its tokens and text, as the reducer queries them in any dialect.

use std::ops::Range;

use crate::compile::Compilation;
use crate::parse::Role;
use crate::parse::syntax_tree::{Subtree, SyntaxTree};
use crate::scan::Token;

pub struct Outline<'a> {
    pub compilation: &'a Compilation,
    /// Without the end-of-file token.
    pub tokens: &'a [Token],
    tree: SyntaxTree,
}

impl<'a> Outline<'a> {
    pub fn of(compilation: &'a Compilation) -> Outline<'a> {
        let (tokens, mut tree) = (&compilation.scanned.tokens, compilation.build_syntax_tree());
        tree.remove_empty_nodes();
        Outline { compilation, tokens: &tokens[..tokens.len() - 1], tree }
    }

    /// The rule nodes that have consumed tokens, in preorder.
    pub fn rules(&self) -> impl Iterator<Item = Subtree<'_>> {
        self.tree.rules()
    }

    pub fn with_role(&self, role: Role) -> impl Iterator<Item = Subtree<'_>> {
        self.rules().filter(move |node| node.role() == role)
    }

    /// The source text from the first to the last of `tokens`.
    pub fn text(&self, tokens: Range<usize>) -> &'a str {
        match &self.tokens[tokens] {
            [] => "",
            some => &self.compilation.source()[some[0].span.to(some[some.len() - 1].span)],
        }
    }
}
