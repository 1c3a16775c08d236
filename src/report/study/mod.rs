//! Formats a study as text tables, CSV and HTML.

mod page;
pub mod paired;

use maud::{Markup, html};

pub use self::page::html;
use crate::render::text::{self, format_count, format_percent, format_table, sanitize_line, sanitize_lines};
use crate::study::{Model, Study, StudyRow};

const HEADINGS: [&str; 12] = [
    "dialect",
    "strategy",
    "mistake",
    ">mutants",
    ">one error",
    ">mean errors",
    ">lines off",
    ">within a line",
    ">skipped",
    ">second found",
    ">restored",
    ">different",
];

fn summary(study: &Study) -> String {
    let (mutants, pairs, programs) = (
        format_count(study.mutants, "mutant"),
        format_count(study.pairs, "pair"),
        format_count(study.programs, "program"),
    );
    format!("{mutants} and {pairs} from {programs}, {}", describe_seed_and_model(study.seed, study.model))
}

fn describe_seed_and_model(seed: u64, model: Model) -> String {
    format!("seed {seed}{}", if model == Model::Human { ", with human mistakes" } else { "" })
}

/// Lists a mutant's source, with the mutated line highlighted.
fn mutant_listing(text: &str, mutated_line: usize) -> Markup {
    html! {
        pre {
            @for (number, line) in (1..).zip(sanitize_lines(text).lines()) {
                @let numbered = format!("{number:4}  {line}\n");
                @if number == mutated_line { mark { (numbered) } } @else { (numbered) }
            }
        }
    }
}

fn cells(row: &StudyRow) -> Vec<String> {
    vec![
        row.dialect.clone(),
        row.strategy.to_string(),
        row.mistake.clone(),
        row.mutants.to_string(),
        format_percent(row.one_error),
        format!("{:.2}", row.mean_errors),
        format!("{:.2}", row.mean_distance),
        format_percent(row.within_a_line),
        format!("{:.1}", row.mean_skipped),
        row.second_found.map_or("-".to_owned(), format_percent),
        format_percent(row.restored),
        format_percent(row.different),
    ]
}

pub fn text(study: &Study) -> String {
    // Each table shows a subset of the rows and columns, to fit in 80 columns.
    let part = |shown: &[usize], is_included: fn(&StudyRow) -> bool| {
        let (totals, kinds): (Vec<_>, Vec<_>) = study.rows.iter().partition(|row| row.mistake == "all");
        let chosen = totals.into_iter().chain(kinds).filter(|row| is_included(row)).map(cells);
        let rows: Vec<Vec<_>> =
            chosen.map(|all| shown.iter().map(|&index| all[index].clone()).collect()).collect();
        let headings: Vec<_> = shown.iter().map(|&index| HEADINGS[index].replacen(' ', "\n", 1)).collect();
        (!rows.is_empty())
            .then(|| format_table(&headings.iter().map(String::as_str).collect::<Vec<_>>(), rows))
    };
    let tables = [
        ("", part(&[0, 1, 3, 4, 5, 6, 7, 8, 9], |row| row.mistake == "all")),
        ("Repaired texts:\n\n", part(&[0, 1, 2, 10, 11], |row| row.restored + row.different > 0.0)),
        ("By kind of mistake:\n\n", part(&[0, 1, 2, 3, 4, 5, 6, 8, 9], |row| row.mistake != "all")),
    ];
    let mut out = summary(study) + "\n";
    out.extend(tables.into_iter().filter_map(|(title, table)| Some(format!("\n{title}{}", table?))));
    if !study.cascades.is_empty() {
        out += if study.cascades.iter().any(|cascade| cascade.file.is_some()) {
            "\nWorst cascades:\n\n"
        } else {
            "\nWorst cascades (--cascades DIR saves them):\n\n"
        };
    }
    for cascade in &study.cascades {
        let (program, mistake) = (sanitize_line(&cascade.program), sanitize_line(&cascade.mistake));
        out += &format!(
            "{} errors under {}: {mistake}\n    in line {} of {program}\n",
            cascade.errors, cascade.strategy, cascade.line
        );
        out.extend(cascade.file.iter().map(|file| format!("    {}\n", sanitize_line(file))));
    }
    out
}

pub fn csv(study: &Study) -> String {
    const HEADER: &str = "dialect,strategy,mistake,mutants,one_error,mean_errors,mean_distance,within_a_line,\
        mean_skipped,restored,pairs,second_found,different";
    let decimal = |value: f64| format!("{value:.4}");
    let cells = |row: &StudyRow| {
        vec![
            row.dialect.clone(),
            row.strategy.to_string(),
            row.mistake.clone(),
            row.mutants.to_string(),
            decimal(row.one_error),
            decimal(row.mean_errors),
            decimal(row.mean_distance),
            decimal(row.within_a_line),
            decimal(row.mean_skipped),
            decimal(row.restored),
            row.pairs.to_string(),
            row.second_found.map_or(String::new(), decimal),
            decimal(row.different),
        ]
    };
    text::format_csv(&Vec::from_iter(HEADER.split(',')), study.rows.iter().map(cells))
}
