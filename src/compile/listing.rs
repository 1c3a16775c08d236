//! Gathering a compilation's lines and marks for its dialect to lay out.

use super::Compilation;
use crate::diagnostic::{Diagnostic, common};
use crate::kit::{ListedLine, Listing, Mark};
use crate::limits::DIAGNOSTICS_SHOWN;
use crate::scan::Sym;

impl Compilation {
    /// The listing, laid out as the original compiler does.
    pub fn listing(&self) -> String {
        let listing = Listing::of(self);
        self.language.as_dialect().map_or_else(|| listing.plain(), |dialect| dialect.write_listing(&listing))
    }
}

impl<'a> Listing<'a> {
    fn of(compilation: &'a Compilation) -> Listing<'a> {
        let (source, tokens) = (compilation.source(), &compilation.scanned.tokens);
        let line_of_token = |index: usize| match tokens[index] {
            token if token.sym == Sym::EndOfFile => usize::MAX,
            token => source.line_of(token.mark()),
        };
        let emitted_at: Vec<u32> = match &compilation.textbook[..] {
            code if code.is_empty() || compilation.explain_missing_pcode().is_some() => {
                compilation.order_tokens.clone()
            }
            textbook => textbook.iter().map(|order| order.token).collect(),
        };
        let lines =
            source.lines().take(line_of_token(compilation.reached)).map(|(number, text)| ListedLine {
                number,
                address: emitted_at.partition_point(|&token| line_of_token(token as usize) < number),
                text: text.replace('\t', " "),
                marks: Vec::new(),
            });
        let mut listing = Listing { lines: lines.collect(), incomplete: false };
        for (count, diagnostic) in compilation.diagnostics.iter().enumerate() {
            listing.add(compilation, diagnostic, count);
        }
        listing
    }

    fn add(&mut self, compilation: &Compilation, diagnostic: &'a Diagnostic, count: usize) {
        // Each mark takes as much room as its line, so very many on a very long one would fill the disk.
        const LONG_LINE: usize = 1_000;
        let problem = diagnostic.problem;
        if [common::UNEXPECTED_END, common::UNCLOSED_COMMENT, common::EMPTY_FILE].contains(&problem) {
            self.incomplete = true;
        } else if diagnostic.is_error() || problem == common::SKIPPED_TO_HERE {
            let source = compilation.source();
            let at_end =
                compilation.scanned.tokens.get(diagnostic.token).is_some_and(|t| t.sym == Sym::EndOfFile);
            let mark =
                if at_end && diagnostic.patch.is_none() { diagnostic.span.end } else { diagnostic.mark };
            let number = source.line_of(mark);
            let column = (mark - source.line_span(number).start) as usize;
            let line = self.lines.get_mut(number - 1).filter(|line| column <= line.text.len());
            if let Some(line) = line.filter(|line| count < DIAGNOSTICS_SHOWN || line.text.len() < LONG_LINE) {
                line.marks.push(Mark { column, diagnostic });
            }
        }
    }
}
