//! Each grammar rule's FOLLOW set compared with the `fsys` arguments that the parser passes to its rule of that name.

use std::collections::{HashMap, HashSet};

use crate::compile::Compilation;
use crate::grammar::syntax::Rule;
use crate::grammar::{Analysis, Terminals, symbols_in};
use crate::parse::Event;
use crate::scan::TokenSet;

/// The `fsys` sets that one rule has received.
pub struct FsysSummary {
    pub calls: usize,
    pub distinct_set_count: usize,
    pub always: Terminals,
    /// In some of its sets, and not in all.
    pub sometimes: Terminals,
    /// In some `fsys` but not in FOLLOW: synchronization symbols.
    pub only_fsys: Terminals,
    /// In FOLLOW but in no `fsys`.
    pub only_follow: Terminals,
}

/// A summary for each grammar rule, or `None` if the parser has no such rule or no program uses it.
pub fn summarize_fsys(
    Analysis { syntax, sets, .. }: &Analysis,
    programs: &[Compilation],
) -> Vec<Option<FsysSummary>> {
    let mut arguments_by_rule: HashMap<&str, (usize, HashSet<TokenSet>)> = HashMap::new();
    let symbols = programs.first().map(|program| symbols_in(syntax, program.spec())).unwrap_or_default();
    // `fsys` also has the keywords of disabled extensions, which this grammar lacks.
    let known: TokenSet = symbols.iter().copied().flatten().collect();
    for (program, event) in
        programs.iter().flat_map(|program| std::iter::repeat(program).zip(program.replay().events))
    {
        if let Event::Enter { rule, fsys } = event {
            let (calls, distinct) = arguments_by_rule.entry(program.get_rule_name(rule)).or_default();
            *calls += 1;
            distinct.insert(fsys & known);
        }
    }
    let to_terminals = |set: TokenSet| {
        let mut terminals = Terminals::with_capacity(symbols.len());
        terminals.extend((0..symbols.len()).filter(|&terminal| !symbols[terminal].is_disjoint(set)));
        terminals
    };
    let summarize = |(rule, follow): (&Rule, &Terminals)| {
        let (calls, distinct) = arguments_by_rule.get(rule.name.as_str())?;
        let always = to_terminals(distinct.iter().fold(known, |all, &set| all & set));
        let union = to_terminals(distinct.iter().copied().flatten().collect());
        Some(FsysSummary {
            calls: *calls,
            distinct_set_count: distinct.len(),
            sometimes: &union ^ &always,
            only_fsys: &union ^ &(&union & follow),
            only_follow: follow ^ &(&union & follow),
            always,
        })
    };
    syntax.rules.iter().zip(&sets.follow).map(summarize).collect()
}
