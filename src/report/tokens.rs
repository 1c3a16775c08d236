//! What the scanner made of a program.

use serde::Serialize;

use crate::compile::Compilation;
use crate::recovery::declared_names;
use crate::render::text::format_table;
use crate::scan::{Sym, Token};
use crate::source::{Cursor, Span};

#[derive(Serialize)]
pub struct TokenRow<'a> {
    pub line: usize,
    pub column: usize,
    pub symbol: &'a str,
    /// `keyword`, `name`, `number`, `string`, `sign` or `stray`.
    pub class: &'static str,
    pub text: &'a str,
    #[serde(skip)]
    pub span: Span,
}

/// The tokens as they are written, without any repairs. A soft key word that the program declares is a name.
pub fn rows(compilation: &Compilation) -> Vec<TokenRow<'_>> {
    let source = compilation.source();
    let mut cursor = Cursor::new(source);
    let declared = declared_names(&compilation.generated.tables);
    let row = |mut token: Token| {
        if token.name().is_some_and(|name| declared.contains(&name)) {
            token.sym = Sym::Ident;
        }
        let (position, text) = (cursor.position(token.span), &source[token.span]);
        let class = match token.sym {
            Sym::Ident => "name",
            Sym::Integer | Sym::Real => "number",
            Sym::Char | Sym::Text => "string",
            Sym::Stray => "stray",
            _ if text.len() > 1 && text.starts_with(['"', '\'']) => "string",
            _ if text.starts_with(char::is_alphabetic) => "keyword",
            _ => "sign",
        };
        let symbol = compilation.spec().symbol_name(token.sym);
        TokenRow { line: position.line, column: position.column, symbol, class, text, span: token.span }
    };
    let tokens = compilation.job().scan().tokens.into_iter();
    tokens.filter(|token| token.sym != Sym::EndOfFile).map(row).collect()
}

pub fn text(compilation: &Compilation) -> String {
    let cells = |row: TokenRow<'_>| {
        [&row.line.to_string(), &row.column.to_string(), row.class, row.symbol, row.text]
            .map(str::to_owned)
            .into()
    };
    format_table(&[">line", ">column", "class", "symbol", "text"], rows(compilation).into_iter().map(cells))
}
