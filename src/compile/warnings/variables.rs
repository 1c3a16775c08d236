//! Warnings about uninitialised variables, unassigned results and modified `for` variables, from the instructions.

use std::collections::{BTreeMap, HashSet};
use std::ops::Range;

use super::Text;
use crate::code::{Order, Routine};
use crate::diagnostic::{Diagnostic, common, quote};
use crate::scan::Sym;
use crate::scope::{BlockId, Entry};
use crate::source::Span;

/// The addresses of the instructions that access one frame cell. Taking its address counts as a write.
#[derive(Default)]
struct Accesses {
    reads: Vec<usize>,
    writes: Vec<usize>,
}

struct Analysis<'a> {
    text: &'a Text<'a>,
    orders: &'a [Order],
    /// Ordered for locality: a routine's cells are looked up together.
    cells: BTreeMap<(BlockId, usize), Accesses>,
    /// The address ranges of the outermost loops.
    loops: Vec<Range<usize>>,
    calls: Vec<usize>,
}

pub fn check(text: &Text<'_>) -> Vec<Diagnostic> {
    let program = &text.compilation.generated;
    let routines = program.routines();
    let (analysis, mut warnings) = (Analysis::new(text, &routines), Vec::new());
    let for_headers = text.tokens.windows(2).filter(|pair| pair[0].sym == Sym::For);
    let counters: HashSet<_> = for_headers.filter_map(|pair| pair[1].name()).collect();
    for routine in &routines {
        let entry = &program.tables[routine.entry];
        if entry.has_result_cell() && !analysis.cells.contains_key(&(routine.block, 0)) {
            let message =
                format!("{} never sets its result, and so always gives 0", quote(&text.source[entry.span]));
            let warning = Diagnostic::new(common::RESULT_NEVER_SET, entry.span, message);
            warnings.push(warning.with_help("assign the result to the function's name"));
        }
        let variables = program.tables.variables(routine.block).into_iter();
        for variable in variables.filter(|variable| variable.ty.is_cell() && !variable.span.is_empty()) {
            let Some(accesses) = analysis.cells.get(&(routine.block, variable.offset())) else { continue };
            if variable.offset() >= program.tables[routine.block].parameter_size {
                warnings.extend(analysis.check_read(variable, accesses, &routine.orders));
            }
            if counters.contains(&variable.name) {
                warnings.extend(
                    accesses.writes.iter().filter_map(|&write| analysis.check_counter(variable, write)),
                );
            }
        }
    }
    warnings
}

impl<'a> Analysis<'a> {
    fn new(text: &'a Text<'a>, routines: &[Routine]) -> Analysis<'a> {
        let program = &text.compilation.generated;
        let (orders, (cells, loops, calls)) = (&program.orders[..], Default::default());
        let mut analysis = Analysis { text, orders, cells, loops, calls };
        for (block, address) in
            routines.iter().flat_map(|routine| routine.orders.clone().map(|address| (routine.block, address)))
        {
            let cell = |level: u16, offset: usize| (program.tables.enclosing(block, level), offset);
            match orders[address] {
                Order::LoadValue { level, offset } => {
                    analysis.cells.entry(cell(level, offset)).or_default().reads.push(address)
                }
                Order::LoadAddress { level, offset } | Order::StoreDirect { level, offset } => {
                    analysis.cells.entry(cell(level, offset)).or_default().writes.push(address)
                }
                order if order.is_call() => analysis.calls.push(address),
                _ => {}
            }
            if let Some(mut start) = analysis.get_target(address).filter(|&target| target <= address) {
                while let Some(inner) = analysis.loops.pop_if(|earlier| earlier.end > start) {
                    start = start.min(inner.start);
                }
                analysis.loops.push(start..address + 1);
            }
        }
        analysis
    }

    /// The jump target of the instruction at `address`. The jump that ends a case table is never executed.
    fn get_target(&self, address: usize) -> Option<usize> {
        let ends_table = matches!(self.orders.get(address.wrapping_sub(1)), Some(Order::CaseEntry(_)));
        self.orders[address].clone().target_mut().copied().filter(|_| !ends_table)
    }

    /// `body` is the address range of the routine that declares `variable`.
    fn check_read(&self, variable: &Entry, accesses: &Accesses, body: &Range<usize>) -> Option<Diagnostic> {
        let (read, description) = if accesses.writes.is_empty() {
            (*accesses.reads.first()?, "is read, but never given a value")
        } else {
            let first = accesses.reads.iter().copied().find(|read| body.contains(read));
            let read = first.filter(|&read| !self.may_be_assigned(read, accesses, body))?;
            (read, "is read before it has been given a value")
        };
        let message = format!("{} {description}", quote(&self.text.source[variable.span]));
        let warning = Diagnostic::new(common::READ_BEFORE_SET, self.find_name(read, variable)?, message);
        Some(warning.with_help("it starts as zero here, but other compilers leave in it whatever was there"))
    }

    /// Whether a write may execute before `read`. The answer is conservative, so that no warning is false.
    fn may_be_assigned(&self, read: usize, accesses: &Accesses, body: &Range<usize>) -> bool {
        // Longer loops are not searched, which keeps the time linear.
        const MAX_SEARCH: usize = 2_000;
        // A later write in the loop counts only if an iteration can jump past the read.
        let can_skip_read = |outer: &&Range<usize>| {
            let mut targets = (outer.start..read).filter_map(|address| self.get_target(address));
            read - outer.start > MAX_SEARCH || targets.any(|target| (read + 1..outer.end).contains(&target))
        };
        let outer = self.loops.get(self.loops.partition_point(|outer| outer.end <= read));
        let outer = outer.filter(|outer| outer.contains(&read)).filter(can_skip_read);
        let earlier = body.start..outer.map_or(read, |outer| outer.end);
        let has_call = intersects(&self.calls, &earlier);
        let is_earlier = |write: usize| earlier.contains(&write) && !self.is_update(write, accesses);
        accesses.writes.iter().any(|&write| if body.contains(&write) { is_earlier(write) } else { has_call })
    }

    /// Whether `write` belongs to an assignment that reads the variable's old value, as in `n := n + 1`.
    fn is_update(&self, write: usize, accesses: &Accesses) -> bool {
        let Some(statement) = self.text.statement_of(write) else { return false };
        let orders = &self.text.statements[statement].orders;
        let last = orders.end - 1;
        let is_target = write == last || write == orders.start && self.orders[last] == Order::Store;
        is_target && intersects(&accesses.reads, orders)
    }

    fn check_counter(&self, variable: &Entry, write: usize) -> Option<Diagnostic> {
        let text = self.text;
        let ancestors =
            std::iter::successors(text.parents[self.text.statement_of(write)?], |&outer| text.parents[outer]);
        let is_its_loop = |&first: &usize| {
            text.sym(first) == Sym::For && text.tokens[first + 1].name() == Some(variable.name)
        };
        let counter = text.tokens[ancestors.map(|outer| text.first_token(outer)).find(is_its_loop)? + 1].span;
        let name = quote(&text.source[counter]);
        let message = format!("{name} counts a `for` loop, and may be changed here inside it");
        let warning = Diagnostic::new(common::COUNTER_CHANGED, self.find_name(write, variable)?, message);
        let warning = warning.with_related(Some(counter), "the loop's variable");
        Some(warning.with_help("use another variable, or a `while` loop"))
    }

    /// Finds the variable's name for the instruction at `address`, which was emitted at that token or just after it.
    fn find_name(&self, address: usize, variable: &Entry) -> Option<Span> {
        let current = self.text.compilation.order_tokens[address] as usize;
        // A direct store is emitted last, but its target is the statement's first token, or follows `for`.
        let first =
            self.text.statement_of(address).map_or(current, |statement| self.text.first_token(statement));
        let mut candidates = [current.saturating_sub(1), current, first, first + 1]
            .into_iter()
            .filter_map(|index| self.text.tokens.get(index));
        candidates.find(|token| token.name() == Some(variable.name)).map(|token| token.span)
    }
}

/// Whether any of the sorted `addresses` lies in `range`.
fn intersects(addresses: &[usize], range: &Range<usize>) -> bool {
    let first = addresses.partition_point(|&address| address < range.start);
    addresses.get(first).is_some_and(|address| *address < range.end)
}
