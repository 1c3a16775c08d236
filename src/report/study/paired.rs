//! Formats a paired study as text tables, CSV and HTML.

use maud::html;

use super::{describe_seed_and_model, mutant_listing};
use crate::render::html::{page, table_of};
use crate::render::text::{self, format_count, format_table, sanitize_line};
use crate::study::paired::{Difference, DivergentCase, Estimate, PairedRow, PairedStudy};

const DIFFERENCE_HEADINGS: [&str; 4] = ["mistake", "better", "worse", "by points"];

fn summary(study: &PairedStudy) -> String {
    let (mutants, programs) =
        (format_count(study.mutants, "mistake"), format_count(study.programs, "program"));
    let (different, seed) = (study.different, describe_seed_and_model(study.seed, study.model));
    format!("{mutants} ({different} different) in {programs}, each in every dialect;\n{seed}")
}

fn group_by_strategy(study: &PairedStudy) -> impl Iterator<Item = (String, &[PairedRow])> {
    let groups = study.rows.chunk_by(|first, second| first.strategy == second.strategy);
    groups.map(|rows| {
        (format!("Under {}: exactly one error, in % with its 95% interval", rows[0].strategy), rows)
    })
}

fn format_estimate(Estimate { value, low, high }: Estimate) -> String {
    format!("{:3.0} ({:.0}-{:.0})", 100.0 * value, 100.0 * low, 100.0 * high)
}

fn headings(study: &PairedStudy) -> Vec<&str> {
    ["mistake", ">mutants"].into_iter().chain(study.dialects.iter().map(String::as_str)).collect()
}

fn format_proportions(rows: &[PairedRow]) -> impl Iterator<Item = Vec<String>> {
    let cells = |row: &PairedRow| {
        [row.mistake.clone(), row.mutants.to_string()]
            .into_iter()
            .chain(row.one_error.iter().copied().map(format_estimate))
            .collect()
    };
    rows.iter().map(cells)
}

/// Returns the largest significant difference for each kind of mutation.
fn differences(rows: &[PairedRow]) -> Vec<Vec<String>> {
    let cells = |row: &PairedRow| {
        let widest =
            row.differences.iter().max_by(|first, second| first.by.value.total_cmp(&second.by.value));
        let Difference { better, worse, by } = widest?;
        Some(vec![row.mistake.clone(), better.to_string(), worse.to_string(), format_estimate(*by)])
    };
    rows.iter().filter_map(cells).collect()
}

fn caption(study: &PairedStudy, case: &DivergentCase) -> [String; 2] {
    let errors: Vec<_> = study
        .dialects
        .iter()
        .zip(&case.errors)
        .map(|(dialect, count)| format!("{dialect} {count}"))
        .collect();
    [
        format!("{} in {}", case.mistake, case.program),
        format!("errors under {}: {}", case.strategy, errors.join(", ")),
    ]
}

pub fn text(study: &PairedStudy) -> String {
    let mut out = summary(study) + "\n";
    for (title, rows) in group_by_strategy(study) {
        out += &format!("\n{title}\n\n{}\n", format_table(&headings(study), format_proportions(rows)));
        out += &match differences(rows) {
            none if none.is_empty() => "No difference between two dialects is beyond chance.\n".to_owned(),
            found => format!(
                "The widest differences that are beyond chance:\n\n{}",
                format_table(&DIFFERENCE_HEADINGS, found)
            ),
        };
    }
    out += match study.cases.first() {
        None => "",
        Some(case) if case.files.is_empty() => "\nMost telling cases (--cascades DIR saves them):\n",
        Some(_) => "\nMost telling cases:\n",
    };
    for case in &study.cases {
        let [what, errors] = caption(study, case).map(|line| sanitize_line(&line));
        out += &format!("\n{what}\n    {errors}\n");
        out.extend(case.files.iter().map(|file| format!("    {}\n", sanitize_line(file))));
    }
    out
}

pub fn csv(study: &PairedStudy) -> String {
    const HEADER: &str = "strategy,mistake,dialect,mutants,one_error,low,high,mean_errors,better_than";
    let cells = |(row, column): (&PairedRow, usize)| {
        let (dialect, Estimate { value, low, high }) =
            (study.dialects[column].as_str(), row.one_error[column]);
        let beaten = row.differences.iter().filter(|difference| difference.better == dialect);
        let mut cells =
            vec![row.strategy.to_string(), row.mistake.clone(), dialect.to_owned(), row.mutants.to_string()];
        cells.extend([value, low, high, row.mean_errors[column]].map(|measure| format!("{measure:.4}")));
        cells.push(beaten.map(|difference| difference.worse.as_str()).collect::<Vec<_>>().join(" "));
        cells
    };
    let entries =
        study.rows.iter().flat_map(|row| (0..study.dialects.len()).map(move |column| (row, column)));
    text::format_csv(&Vec::from_iter(HEADER.split(',')), entries.map(cells))
}

pub fn html(study: &PairedStudy) -> String {
    let body = html! {
        p { (summary(study)) }
        @for (title, rows) in group_by_strategy(study) {
            h2 { (title) }
            (table_of(&headings(study), format_proportions(rows)))
            h3 { "The widest differences that are beyond chance" }
            (table_of(&DIFFERENCE_HEADINGS, differences(rows)))
        }
        h2 { "Most telling cases" }
        @for case in &study.cases {
            details {
                summary { (sanitize_line(&caption(study, case).join("; "))) }
                div.charts { @for ((_, text), &line) in case.texts.iter().zip(&case.lines) { (mutant_listing(text, line)) } }
            }
        }
    };
    page("The same mistakes in every dialect", &body)
}
