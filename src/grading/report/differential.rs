//! The result of a differential test as text and JSON.

use serde_json::{Value, json};

use crate::external::Verdict;
use crate::grading::differential::{Failure, TestReport};
use crate::render::text::{format_count, sanitize_lines};

pub fn format_text(TestReport { programs, failure, is_reduction_incomplete }: &TestReport) -> String {
    let Some(Failure { program, tokens, verdict, reason, expected, run }) = failure else {
        return format!("No failure was found in {}.\n", format_count(*programs, "program"));
    };
    let (actual, code, context) =
        (&String::from_utf8_lossy(&run.output).into_owned(), &run.code, &run.context);
    let mut out = format!(
        "Program {programs} fails: {verdict}. It was reduced to {}.\n",
        format_count(*tokens, "token")
    );
    if *is_reduction_incomplete {
        out += "The reduction stopped early, so the program may not be minimal.\n";
    } else if (*programs, *verdict) == (1, Verdict::Rejected) {
        out += "This was the first program, so check that the command works at all.\n";
    }
    out += &sanitize_lines(&format!("{reason}{context}"));
    let has_run =
        matches!(verdict, Verdict::WrongOutput | Verdict::Halted | Verdict::Endless) || !actual.is_empty();
    let sections = [
        ("program", &program.source, true),
        ("input", &program.input, !program.input.is_empty()),
        ("expected output", expected, true),
        ("its output", actual, has_run),
        ("its code", code, !code.is_empty()),
    ];
    for (title, content, _) in sections.into_iter().filter(|&(_, _, is_shown)| is_shown) {
        out += &format!(
            "\n-- {title}\n{}",
            if content.is_empty() { "(none)\n".to_owned() } else { truncate_lines(content) }
        );
    }
    out
}

fn truncate_lines(text: &str) -> String {
    const MAX_LINES: usize = 300;
    let shown: String = text.lines().take(MAX_LINES).map(|line| sanitize_lines(line) + "\n").collect();
    match text.lines().skip(MAX_LINES).count() {
        0 => shown,
        remaining => format!("{shown}({})\n", format_count(remaining, "more line")),
    }
}

pub fn format_json(TestReport { programs, failure, .. }: &TestReport) -> Value {
    let failure = failure.as_ref().map(|failure| {
        json!({
            "source": failure.program.source,
            "input": failure.program.input,
            "expected": failure.expected,
            "got": String::from_utf8_lossy(&failure.run.output),
            "code": failure.run.code,
            "verdict": failure.verdict,
            "detail": failure.reason.clone() + &failure.run.context,
        })
    });
    json!({ "programs": programs, "failure": failure })
}
