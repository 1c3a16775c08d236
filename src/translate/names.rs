//! Renames identifiers so that each is legal in the target and resolves to the same declaration as before.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::Findings;
use super::free_symbols::{Symbol, find_free_symbols};
use crate::diagnostic::quote;
use crate::kit::ast::{Ast, RoutineId, VariableId};
use crate::scan::{LetterCase, ScannerSpec};

/// The last numeric suffix that was used for each base name.
type Suffixes = HashMap<String, usize>;

struct Renamer<'a> {
    program: &'a mut Ast,
    spec: &'a ScannerSpec,
    reserved_names: HashSet<String>,
    /// The source's identifiers. Generated names avoid them, so that they never force another rename.
    source_names: HashSet<String>,
    /// For each routine, the symbols that it uses from enclosing scopes.
    free_symbols: Vec<BTreeSet<Symbol>>,
    renames: Vec<String>,
}

pub fn legalize_names(program: &mut Ast, spec: &ScannerSpec, reserved: &[&str], findings: &mut Findings) {
    let keywords = spec.all_keywords().map(|(word, _)| word).chain(reserved.iter().copied());
    let variables =
        program.variables().filter(|variable| variable.origin.is_some()).map(|variable| &variable.name);
    let source_names = program.routines.iter().skip(1).map(|routine| &routine.name).chain(variables);
    let mut renamer = Renamer {
        reserved_names: keywords.map(|word| to_key(word, spec)).collect(),
        source_names: source_names.map(|name| to_key(name, spec)).collect(),
        free_symbols: find_free_symbols(program),
        renames: Vec::new(),
        program,
        spec,
    };
    renamer.rename_block(RoutineId::MAIN);
    if !renamer.renames.is_empty() {
        let renames = renamer.renames.join(", ");
        findings.add_note(&format!("names that were reserved or taken have changed: {renames}"));
    }
}

/// Restricts `name` to the characters that the scanner accepts.
fn normalize(name: &str, spec: &ScannerSpec) -> String {
    let name = if spec.underscores { name.to_owned() } else { name.replace('_', "") };
    if spec.letter_case == LetterCase::LowerOnly { name.to_ascii_lowercase() } else { name }
}

/// The scanner may treat two names with the same key as one identifier.
fn to_key(name: &str, spec: &ScannerSpec) -> String {
    normalize(name, spec).to_ascii_lowercase().chars().take(spec.significant_characters).collect()
}

impl Renamer<'_> {
    fn name_mut(&mut self, symbol: Symbol) -> &mut String {
        match symbol {
            Symbol::Routine(id) => &mut self.program[id].name,
            Symbol::Variable(id) => &mut self.program[id].name,
        }
    }

    /// Outer blocks are processed first, so an inner declaration is renamed if it would shadow a free symbol.
    fn rename_block(&mut self, id: RoutineId) {
        let (block, spec) = (&self.program[id], self.spec);
        let (inner, result) = (block.routines.clone(), block.result);
        let variables = block.parameters.iter().chain(&block.constants).chain(&block.variables);
        let (mut declared, temporaries): (Vec<VariableId>, Vec<_>) =
            variables.partition(|&&variable| self.program[variable].origin.is_some());
        // Source order gives this block's own declarations priority over those lifted out of nested routines.
        declared.sort_by_key(|&variable| self.program[variable].origin.map(|origin| origin.span.start));
        let routines = inner.iter().copied().map(Symbol::Routine);
        let declared = declared.into_iter().map(Symbol::Variable).chain(routines);
        // A routine's name is in scope in that routine, and in Free Pascal the program's name is in the main block.
        let itself = [Symbol::Routine(id)];
        let (program_name, own_name) = itself.split_at(usize::from(id == RoutineId::MAIN));
        let visible: Vec<_> = self.free_symbols[id.0].iter().chain(own_name).copied().collect();
        let mut used: HashSet<_> =
            visible.into_iter().map(|symbol| to_key(self.name_mut(symbol), spec)).collect();

        let mut conflicts = Vec::new();
        for symbol in declared {
            let (name, key) = (normalize(self.name_mut(symbol), spec), to_key(self.name_mut(symbol), spec));
            if self.reserved_names.contains(&key) || !used.insert(key) {
                conflicts.push(symbol)
            } else {
                *self.name_mut(symbol) = name
            }
        }
        let mut suffixes = HashMap::new();
        for symbol in conflicts {
            let old = self.rename(symbol, &mut used, &mut suffixes);
            let change = format!("{} is {}", quote(&old), quote(self.name_mut(symbol)));
            self.renames.push(change);
        }
        for symbol in temporaries.into_iter().map(Symbol::Variable).chain(program_name.iter().copied()) {
            self.rename(symbol, &mut used, &mut suffixes);
        }
        if let Some(result) = result {
            self.program[result].name = self.program[id].name.clone();
        }
        inner.into_iter().for_each(|routine| self.rename_block(routine));
    }

    /// Appends a numeric suffix to the name of `symbol` if that is needed to make it unique. Returns the old name.
    fn rename(&mut self, symbol: Symbol, used: &mut HashSet<String>, suffixes: &mut Suffixes) -> String {
        let spec = self.spec;
        let stem = normalize(self.name_mut(symbol), spec);
        let mut name = stem.clone();
        let suffix = suffixes.entry(stem.clone()).or_default();
        let unavailable = [&self.reserved_names, &self.source_names, &*used];
        while unavailable.iter().any(|keys| keys.contains(&to_key(&name, spec))) {
            *suffix += 1;
            let digits = suffix.to_string();
            let prefix = stem.chars().take(spec.significant_characters.saturating_sub(digits.len()));
            name = prefix.chain(digits.chars()).collect();
        }
        used.insert(to_key(&name, spec));
        std::mem::replace(self.name_mut(symbol), name)
    }
}
