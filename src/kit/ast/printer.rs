//! The pretty-printer, and its layout of blocks and of the statements that all dialects share.

use super::{Ast, Expression, Feature, Item, Origin, RoutineId, Statement, StmtKind, Support, Writer};
use crate::code::Conventions;
use crate::kit::{Dialect, Options, Profile};
use crate::scan::{ScannerSpec, Sym};

/// Prints an [`Ast`] as lines of source text, with a [`Writer`] for the dialect-specific syntax.
pub struct Printer<'a> {
    /// The program to print.
    pub program: &'a Ast,
    /// The target's profile.
    pub profile: Profile,
    /// The target's I/O conventions.
    pub conventions: Conventions,
    /// The routine whose body is being printed.
    pub routine: RoutineId,
    pub(super) writer: &'a dyn Writer,
    pub(super) spec: &'a ScannerSpec,
    lines: Vec<Line>,
    depth: usize,
    /// A simple statement from this source line may be appended to the last output line.
    joinable_line: Option<usize>,
}

pub(crate) struct Line {
    pub depth: usize,
    pub text: String,
    /// The source offsets that this line corresponds to.
    pub anchors: Vec<u32>,
    /// Whether it is an `end` or `until`. A comment before it is indented like the statements above.
    pub is_closer: bool,
}

impl<'a> Printer<'a> {
    pub(crate) fn print(
        program: &'a Ast,
        dialect: &'a dyn Dialect,
        writer: &'a dyn Writer,
        options: &Options,
    ) -> Vec<Line> {
        let profile = options.profile;
        let (spec, conventions) = (dialect.scanner(profile), dialect.conventions(profile));
        let (routine, lines, depth, joinable_line) = Default::default();
        let mut printer =
            Printer { program, profile, conventions, routine, writer, spec, lines, depth, joinable_line };
        if let Support::Native = writer.support(Feature::ProgramHeading, options) {
            let main = &program[RoutineId::MAIN];
            let files = if program.has_input() { "input, output" } else { "output" };
            printer
                .print_line(main.origin, format!("{} {}({files});", printer.spell(Sym::Program), main.name));
        }
        printer.print_block(RoutineId::MAIN);
        printer.append(".");
        printer.lines
    }

    /// The dialect's spelling of `sym`.
    pub fn spell(&self, sym: Sym) -> &'a str {
        self.spec.describe(sym)
    }

    /// Starts a line that corresponds to the source location `origin`.
    pub fn print_line(&mut self, origin: impl Into<Option<Origin>>, text: impl Into<String>) {
        let anchors = origin.into().iter().map(|origin| origin.span.start).collect();
        self.lines.push(Line { depth: self.depth, text: text.into(), anchors, is_closer: false });
        self.joinable_line = None;
    }

    /// Appends `text` to the last line.
    pub fn append(&mut self, text: &str) {
        if let Some(last) = self.lines.last_mut() {
            last.text += text;
        }
    }

    fn indented(&mut self, print: impl FnOnce(&mut Self)) {
        self.depth += 1;
        print(self);
        self.depth -= 1;
    }

    pub(super) fn print_block(&mut self, routine: RoutineId) {
        self.writer.print_declarations(self, routine);
        match routine {
            RoutineId::MAIN => self.print_routines(routine),
            _ => self.indented(|printer| printer.print_routines(routine)),
        }
        self.routine = routine;
        self.print_compound(&self.program[routine].body);
    }

    fn print_compound(&mut self, sequence: &Statement) {
        self.print_line(sequence.origin, self.spell(Sym::Begin));
        self.print_statements(sequence);
        self.print_closer(sequence.origin, self.spell(Sym::End).to_owned());
    }

    fn print_closer(&mut self, origin: Origin, text: String) {
        let anchors = vec![origin.span.end.saturating_sub(1)];
        self.lines.push(Line { depth: self.depth, text, anchors, is_closer: true });
        self.joinable_line = None;
    }

    fn print_statements(&mut self, sequence: &Statement) {
        self.indented(|printer| {
            for (index, statement) in sequence.flattened().into_iter().enumerate() {
                printer.append(if index > 0 { ";" } else { "" });
                printer.print_statement(statement);
            }
        });
    }

    fn print_statement(&mut self, statement: &Statement) {
        let origin = statement.origin;
        match &statement.kind {
            StmtKind::Sequence(_) => self.print_compound(statement),
            StmtKind::If(condition, branches) => self.print_if(origin, "", condition, branches),
            StmtKind::While(condition, body) => {
                self.print_line(origin, format!("{} {}", self.spell(Sym::While), self.format(condition)));
                self.print_branch(origin, Sym::Do, body);
            }
            StmtKind::Repeat(body, condition) => {
                self.print_line(origin, self.spell(Sym::Repeat));
                self.print_statements(body);
                self.print_closer(origin, format!("{} {}", self.spell(Sym::Until), self.format(condition)));
            }
            StmtKind::For(header, counts_up, body) => {
                let [counter, first, last] = header.each_ref().map(|node| self.format(node));
                let direction = self.spell(if *counts_up { Sym::To } else { Sym::Downto });
                self.print_line(
                    origin,
                    format!("{} {counter} := {first} {direction} {last}", self.spell(Sym::For)),
                );
                self.print_branch(origin, Sym::Do, body);
            }
            StmtKind::Assign(target, value) => {
                self.print_simple(origin, format!("{} := {}", self.format(target), self.format(value)))
            }
            kind => self.print_simple(origin, self.format_simple(kind)),
        }
    }

    /// Formats a call, I/O or jump statement in the writer's syntax, or by default in Pascal's.
    fn format_simple(&self, kind: &StmtKind) -> String {
        self.writer.format_statement(self, kind).unwrap_or_else(|| match kind {
            StmtKind::Call(call) => self.format(call),
            StmtKind::Read(targets) => format!("read({})", self.format_list(targets)),
            StmtKind::Write(items, ends_line) => {
                let arguments = items.iter().flat_map(|item| self.format_item(item));
                self.format_call(if *ends_line { "writeln" } else { "write" }, arguments)
            }
            StmtKind::Break => "break".to_owned(),
            StmtKind::Return => "exit".to_owned(),
            _ => String::new(),
        })
    }

    fn format_item(&self, item: &Item) -> Vec<String> {
        // This many characters fit in the 255 bytes that a string literal may have.
        const CHUNK_LENGTH: usize = 63;
        match item {
            Item::Value(value, width) if *width == self.conventions.default_width(value.ty) => {
                vec![self.format(value)]
            }
            Item::Value(value, width) => vec![format!("{}:{width}", self.format(value))],
            Item::Text(text) if text.len() <= u8::MAX.into() => vec![Printer::quote(text)],
            Item::Text(text) => {
                let characters: Vec<_> = text.chars().collect();
                characters
                    .chunks(CHUNK_LENGTH)
                    .map(|chunk| Printer::quote(&String::from_iter(chunk)))
                    .collect()
            }
            Item::Separator => Vec::new(),
        }
    }

    /// Statements that shared a source line share an output line too, if they fit.
    fn print_simple(&mut self, origin: Origin, text: String) {
        const MAX_LINE_WIDTH: usize = 76;
        match self.lines.last_mut().filter(|_| self.joinable_line == Some(origin.line)) {
            Some(last) if 2 * last.depth + last.text.len() + text.len() < MAX_LINE_WIDTH => {
                last.text += &format!(" {text}");
                last.anchors.push(origin.span.start);
            }
            _ => self.print_line(origin, text),
        }
        self.joinable_line = Some(origin.line);
    }

    fn print_if(&mut self, origin: Origin, prefix: &str, condition: &Expression, arms: &[Statement; 2]) {
        let [on_true, on_false] = arms;
        self.print_line(origin, format!("{prefix}{} {}", self.spell(Sym::If), self.format(condition)));
        if on_false.is_empty() {
            return self.print_branch(origin, Sym::Then, on_true);
        }
        if on_true.is_simple() {
            self.print_branch(origin, Sym::Then, on_true);
        } else {
            // Without `begin` and `end`, a trailing `if` in this branch would capture the dangling `else`.
            self.append(&format!(" {}", self.spell(Sym::Then)));
            self.print_compound(on_true);
        }
        if let StmtKind::If(condition, branches) = &on_false.kind {
            return self.print_if(
                on_false.origin,
                &format!("{} ", self.spell(Sym::Else)),
                condition,
                branches,
            );
        }
        let is_on_header_line = self.lines.last().is_some_and(|last| last.anchors.len() > 1);
        self.print_line(None, self.spell(Sym::Else));
        self.joinable_line = is_on_header_line.then_some(on_false.origin.line);
        self.print_nested(on_false);
    }

    /// Ends a statement's header with `keyword`, and prints the nested statement.
    fn print_branch(&mut self, header: Origin, keyword: Sym, statement: &Statement) {
        self.append(&format!(" {}", self.spell(keyword)));
        self.joinable_line = Some(header.line);
        self.print_nested(statement);
    }

    fn print_nested(&mut self, statement: &Statement) {
        match statement.kind {
            StmtKind::Sequence(_) => self.print_compound(statement),
            _ => self.indented(|printer| printer.print_statement(statement)),
        }
        self.joinable_line = None;
    }
}
