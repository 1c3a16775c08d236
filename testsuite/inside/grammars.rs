//! Each dialect's grammar against its real parser, in both directions.

use std::collections::{BTreeSet, HashMap};

use fastrand::Rng;

use crate::grammar::syntax::{Class, Kind, NodeId, START, Shape};
use crate::grammar::{Analysis, symbols_in};
use crate::kit::Dialect;
use crate::scan::Token;
use crate::{
    Compilation, GeneratorOptions, Grammar, Options, Profile, Recovery, Source, compile, dialects, examples,
    generate,
};

const MUTANTS: usize = 2;

/// The original, the plain language, the default, everything, and a few random sets of extensions.
fn variants(dialect: &dyn Dialect, rng: &mut Rng) -> Vec<Options> {
    let owned = |names: &[&str]| names.iter().copied().map(String::from).collect();
    let chosen = |with: &[&str], without: &[&str]| Options {
        with: owned(with),
        without: owned(without),
        no_warnings: true,
        ..Options::default()
    };
    let mut all = vec![Options::classic(), chosen(&[], &["all"]), chosen(&[], &[]), chosen(&["all"], &[])];
    for _ in 0..2 {
        let some = dialect.extensions().iter().map(|extension| extension.name).filter(|_| rng.bool());
        all.push(chosen(&some.collect::<Vec<_>>(), &["all"]));
    }
    all
}

/// Takes every way through the grammar at once, so that conflicts make no difference.
struct Recogniser<'a> {
    analysis: &'a Analysis,
    /// For each token, the terminals that it can be.
    tokens: Vec<Vec<bool>>,
    known: HashMap<(usize, usize), BTreeSet<usize>>,
}

impl Recogniser<'_> {
    fn accepts(analysis: &Analysis, program: &Compilation) -> bool {
        let (terminals, symbols) = (&analysis.syntax.terminals, symbols_in(&analysis.syntax, program.spec()));
        // A word that the scanner does not know, such as `integer`, goes by its text. To Wirth's, `..` and `:` are one.
        let can_be = |token: &Token, index: usize| match terminals[index].kind {
            Kind::Literal if symbols[index].is_empty() => {
                terminals[index].text.eq_ignore_ascii_case(program.spelling(token))
            }
            _ => !symbols[index].is_disjoint(token.symbols()),
        };
        // What follows the final period of a correct program is not read.
        let all = &program.scanned.tokens;
        let read = if program.program().is_some() { &all[..=program.reached] } else { all };
        let read = read.iter().filter(|token| !token.span.is_empty());
        let tokens: Vec<Vec<_>> =
            read.map(|token| (0..terminals.len()).map(|index| can_be(token, index)).collect()).collect();
        let count = tokens.len();
        Recogniser { analysis, tokens, known: HashMap::new() }
            .ends(analysis.syntax.rules[START].body, 0)
            .contains(&count)
    }

    fn ends(&mut self, node: NodeId, at: usize) -> BTreeSet<usize> {
        if let Some(known) = self.known.get(&(node.0, at)) {
            return known.clone();
        }
        let syntax = &self.analysis.syntax;
        let ends: BTreeSet<_> = stacker::maybe_grow(1 << 16, 1 << 22, || match &syntax[node].shape {
            Shape::Terminal(terminal) => {
                self.tokens.get(at).filter(|can_be| can_be[*terminal]).map(|_| at + 1).into_iter().collect()
            }
            Shape::Rule(rule) => self.ends(syntax.rules[*rule].body, at),
            Shape::Sequence(items) => items.iter().fold(BTreeSet::from([at]), |starts, &item| {
                starts.into_iter().flat_map(|at| self.ends(item, at)).collect()
            }),
            Shape::Choice(ways) => ways.iter().flat_map(|&way| self.ends(way, at)).collect(),
            Shape::Option(body) => self.ends(*body, at).into_iter().chain([at]).collect(),
            Shape::Repetition { body, .. } => self
                .ends(*body, at)
                .into_iter()
                .filter(|&end| end > at)
                .flat_map(|end| self.ends(node, end))
                .chain([at])
                .collect(),
        });
        self.known.insert((node.0, at), ends.clone());
        ends
    }
}

/// The words of a random sentence. Deep down, the shortest way is taken.
fn sentence(analysis: &Analysis, node: NodeId, depth: usize, rng: &mut Rng, words: &mut Vec<String>) {
    let Analysis { syntax, sets, .. } = analysis;
    let is_free = depth < 9 && words.len() < 150;
    let parts = match &syntax[node].shape {
        Shape::Terminal(terminal) => {
            return words.push(match syntax.terminals[*terminal].kind {
                Kind::Class(Class::Name) => format!("x{}", words.len()),
                Kind::Class(Class::Real) => "2.5".to_owned(),
                Kind::Class(Class::Character) => "'c'".to_owned(),
                Kind::Class(Class::String) => "'text'".to_owned(),
                Kind::Class(_) => "7".to_owned(),
                _ => syntax.terminals[*terminal].text.clone(),
            });
        }
        Shape::Rule(rule) => return sentence(analysis, syntax.rules[*rule].body, depth + 1, rng, words),
        Shape::Sequence(items) => items.clone(),
        Shape::Choice(ways) if is_free => vec![ways[rng.usize(..ways.len())]],
        Shape::Choice(ways) => {
            Vec::from_iter(ways.iter().copied().min_by_key(|&way| sets.shortest.length(way)))
        }
        Shape::Option(body) => vec![*body; usize::from(is_free && rng.u8(..3) > 0)],
        Shape::Repetition { body, .. } => vec![*body; if is_free { rng.usize(..3) } else { 0 }],
    };
    parts.into_iter().for_each(|part| sentence(analysis, part, depth, rng, words));
}

fn sound_programs(dialect: &'static dyn Dialect, options: Options) -> Vec<String> {
    let folders =
        ["programs", "extensions"].map(|folder| format!("{}/testsuite/{folder}", env!("CARGO_MANIFEST_DIR")));
    let files = folders.iter().flat_map(walkdir::WalkDir::new).map(|entry| entry.unwrap().into_path());
    let samples = files.filter(|path| path.extension().is_some_and(|own| own == dialect.extension()));
    let generated = (0..4).filter_map(|seed| {
        let Options { profile, with, without, .. } = options.clone();
        generate(
            dialect,
            GeneratorOptions { seed, size: 2, profile, with, without, ..GeneratorOptions::default() },
        )
    });
    let shipped = examples::all()
        .into_iter()
        .filter(|(name, _)| name.ends_with(dialect.extension()))
        .map(|(_, text)| text.to_owned());
    samples
        .filter_map(|path| std::fs::read_to_string(path).ok())
        .chain(generated.map(|program| program.source))
        .chain(shipped)
        .collect()
}

/// The text with one token deleted, or another of its tokens inserted or put in the place of one.
fn mutant(program: &Compilation, rng: &mut Rng) -> String {
    let (text, tokens) = (program.source().text(), &program.scanned.tokens);
    let [old, new] = [(); 2].map(|()| tokens[rng.usize(..tokens.len())].span);
    let (kept, added) = (
        if rng.bool() { old.start } else { old.end },
        if rng.u8(..3) == 0 { "" } else { &text[new.range()] },
    );
    format!("{} {added} {}", &text[..old.start as usize], &text[kept as usize..])
}

/// A parser also goes by what each name is, and so finds a few syntax errors in sentences: `p := 1` for a procedure, say.
#[test]
fn a_grammar_takes_what_its_parser_takes_and_hardly_more() {
    let mut rng = Rng::with_seed(1976);
    for &dialect in dialects::ALL {
        let (mut taken, mut refused, mut disputed) = (0, 0, Vec::new());
        for options in variants(dialect, &mut rng) {
            let grammar = Grammar::of(dialect, &options).unwrap();
            assert_eq!(grammar.faults().count(), 0, "{:#?}", grammar.diagnostics());
            let (analysis, options) =
                (grammar.analysis.unwrap(), Options { recovery: Recovery::First, ..options });
            let compiled = |text: &str| compile(dialect, Source::new("", text), options.clone());
            for original in sound_programs(dialect, options.clone())
                .iter()
                .map(|text| compiled(text))
                .filter(|own| own.program().is_some() && own.scanned.tokens.len() < 400)
            {
                let mutants: Vec<_> = (0..MUTANTS).map(|_| compiled(&mutant(&original, &mut rng))).collect();
                for program in mutants.iter().chain([&original]) {
                    let is_sentence = || Recogniser::accepts(&analysis, program);
                    match program.errors().next() {
                        None => {
                            assert!(is_sentence(), "{options:?}\n{}", program.source().text());
                            taken += 1;
                        }
                        Some(error) if error.problem.class.is_grammatical() => {
                            refused += 1;
                            let line = || program.source().line(program.source().line_of(error.span.start));
                            disputed.extend(
                                is_sentence()
                                    .then(|| format!("{dialect:?} {}: {}", error.message, line().trim())),
                            );
                        }
                        Some(_) => {}
                    }
                }
            }
        }
        assert!(taken > 50 && refused > 50, "{dialect:?}: {taken}, {refused}");
        assert!(disputed.len() * 30 < refused, "{} of {refused}: {disputed:#?}", disputed.len());
    }
}

/// Random rules, each of which uses only later ones. Most such grammars have conflicts.
fn random_grammar(rng: &mut Rng) -> String {
    fn items(rng: &mut Rng, rule: usize, depth: usize) -> String {
        let item = |rng: &mut Rng| match rng.usize(..if depth > 1 { 5 } else { 8 }) {
            0 if rule < 4 => format!("r{}", rng.usize(rule + 1..5)),
            5 => format!("[ {} ]", items(rng, rule, depth + 1)),
            6 => format!("{{ {} }}", items(rng, rule, depth + 1)),
            7 => format!("( {} | {} )", items(rng, rule, depth + 1), items(rng, rule, depth + 1)),
            _ => rng
                .choice([
                    "name", "number", "';'", "','", "'('", "'<-'", "'go'", "'od'", "'end'", "'else'", "'if'",
                    "'='",
                ])
                .unwrap()
                .to_owned(),
        };
        (0..rng.usize(1..4)).map(|_| item(rng)).collect::<Vec<_>>().join(" ")
    }
    (0..5)
        .map(|rule| format!("r{rule} = {} 'stop' {} .\n", items(rng, rule, 0), items(rng, rule, 1)))
        .collect()
}

#[test]
fn the_dialect_of_an_ll1_grammar_takes_just_its_sentences_under_every_strategy() {
    let mut rng = Rng::with_seed(1977);
    let grammars = std::iter::repeat_with(|| Grammar::read(Source::new("", random_grammar(&mut rng))));
    let grammars: Vec<_> =
        grammars.filter(|grammar| grammar.analysis.as_ref().unwrap().conflicts.is_empty()).take(40).collect();
    for grammar in grammars {
        let (dialect, analysis) = (grammar.dialect().unwrap(), grammar.analysis.as_ref().unwrap());
        for recovery in <Recovery as strum::IntoEnumIterator>::iter() {
            let options = Options {
                recovery,
                profile: if rng.bool() { Profile::Classic } else { Profile::Default },
                ..Options::default()
            };
            let mut words = Vec::new();
            sentence(analysis, analysis.syntax.rules[START].body, 0, &mut rng, &mut words);
            let original = compile(dialect.clone(), Source::new("", words.join(" ")), options.clone());
            assert!(original.program().is_some(), "{}\n{words:?}", grammar.source().text());
            for text in (0..4).map(|_| mutant(&original, &mut rng)) {
                let is_sentence = Recogniser::accepts(
                    analysis,
                    &compile(dialect.clone(), Source::new("", &text), Options::default()),
                );
                let is_taken =
                    compile(dialect.clone(), Source::new("", &text), options.clone()).program().is_some();
                assert_eq!(is_taken, is_sentence, "{}\n{text}", grammar.source().text());
            }
        }
    }
}
