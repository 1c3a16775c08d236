//! Test results as text, JSON, CSV and JUnit XML.

use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};
use serde_json::{Value, json};

use crate::external::Verdict;
use crate::grading::test_runner::CaseResult;
use crate::render::text::{self, format_table, sanitize_line, sanitize_lines};

fn group_by_program(results: &[CaseResult]) -> impl Iterator<Item = &[CaseResult]> {
    results.chunk_by(|first, second| first.program == second.program)
}

pub fn count_passed(results: &[CaseResult]) -> usize {
    results.iter().filter(|result| result.is_passed()).count()
}

pub fn get_worst_verdict(results: &[CaseResult]) -> Verdict {
    results.iter().map(|result| result.verdict).max().unwrap_or(Verdict::Passed)
}

/// The failures in full, a row for each program, and a summary.
pub fn format_text(results: &[CaseResult]) -> String {
    let mut out = String::new();
    for program in group_by_program(results) {
        // Compile and runtime errors are often the same for every case.
        for group in program.chunk_by(|first, second| first.detail == second.detail) {
            let CaseResult { program, verdict, detail, .. } = &group[0];
            if *verdict != Verdict::Passed {
                let cases = group.iter().map(|result| result.case.as_str()).collect::<Vec<_>>().join(", ");
                out += &sanitize_line(&format!("FAIL {program} ({cases}): {verdict}"));
                out.extend(sanitize_lines(detail).lines().map(|line| format!("\n    {line}")));
                out += "\n\n";
            }
        }
    }
    let rows = group_by_program(results).map(|results| {
        let steps: u64 = results.iter().map(|result| result.steps).sum();
        vec![
            get_worst_verdict(results).to_string(),
            format!("{}/{}", count_passed(results), results.len()),
            steps.to_string(),
            results[0].program.clone(),
        ]
    });
    out += &format_table(&["result", ">cases", ">steps", "program"], rows);
    out + &format!("\n{} passed, {} failed\n", count_passed(results), results.len() - count_passed(results))
}

pub fn format_json(results: &[CaseResult]) -> Value {
    json!({ "passed": count_passed(results), "failed": results.len() - count_passed(results), "results": results })
}

pub fn format_csv(results: &[CaseResult]) -> String {
    let cells = |result: &CaseResult| {
        let (dialect, detail) =
            (result.dialect.clone().unwrap_or_default(), result.detail.trim_end().to_owned());
        vec![
            result.program.clone(),
            dialect,
            result.case.clone(),
            result.verdict.to_string(),
            result.steps.to_string(),
            detail,
        ]
    };
    text::format_csv(&["program", "dialect", "case", "verdict", "steps", "detail"], results.iter().map(cells))
}

pub fn format_junit(results: &[CaseResult]) -> Result<String, quick_junit::SerializeError> {
    // XML cannot represent these two code points.
    let xml_text = |text: &str| sanitize_lines(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    let mut report = Report::new("wirthlab");
    for results in group_by_program(results) {
        let mut suite = TestSuite::new(xml_text(&results[0].program));
        for result in results {
            let mut status = match result.verdict {
                Verdict::Passed => TestCaseStatus::success(),
                Verdict::Unreadable | Verdict::NoCompiler => {
                    TestCaseStatus::non_success(NonSuccessKind::Error)
                }
                _ => TestCaseStatus::non_success(NonSuccessKind::Failure),
            };
            status.set_message(result.verdict.to_string()).set_description(xml_text(&result.detail));
            let mut case = TestCase::new(xml_text(&result.case), status);
            case.set_classname(xml_text(&result.program))
                .add_property(("steps", result.steps.to_string().as_str()));
            suite.add_test_case(case);
        }
        report.add_test_suite(suite);
    }
    report.to_string()
}
