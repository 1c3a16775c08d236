//! Loads a case's input and expected output, and compares the actual output with it.

use std::path::Path;

use super::Case;
use super::prompts::matches_ignoring_prompts;
use crate::compare::diff::format_short_diff;
use crate::compile::Compilation;
use crate::external::CompilerRun;
use crate::limits::KEPT_OUTPUT_BYTES;
use crate::source::{Encoding, strip_eof_marker};

/// What counts as a difference between two outputs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strictness {
    /// Every byte.
    Exact,
    /// Everything except trailing whitespace and the style of line terminators.
    Lines,
    /// Only the whitespace-separated words.
    Words,
    /// The words of each line, which may follow a prompt.
    AfterPrompts,
}

impl Strictness {
    /// A machine without `newline` fixes the line layout itself, so by default only the words are compared.
    pub fn relax_for(self, run: &CompilerRun) -> Strictness {
        if self == Strictness::Lines && run.ends_line_after_value { Strictness::Words } else { self }
    }
}

pub struct CaseData {
    pub input: Vec<u8>,
    pub expected: Option<Vec<u8>>,
    /// The program's encoding, which also applies to any case file or output that is not Unicode.
    encoding: Encoding,
}

impl CaseData {
    pub fn from_expected(output: Vec<u8>) -> CaseData {
        CaseData { input: Vec::new(), expected: Some(output), encoding: Encoding::UTF_8 }
    }

    pub(super) fn read(case: &Case, compilation: &Compilation) -> Result<CaseData, String> {
        let [input, expected] =
            [&case.input, &case.expected].map(|path| path.as_deref().map(read_case_file).transpose());
        let (input, expected) = (input?, expected?);
        let encoding = compilation.generated.tables.encoding.for_program();
        Ok(CaseData { input: input.unwrap_or_default(), expected, encoding })
    }

    fn get_encoding(&self, bytes: &[u8]) -> Encoding {
        Encoding::from_bom(bytes).unwrap_or(if str::from_utf8(bytes).is_ok() {
            Encoding::UTF_8
        } else {
            self.encoding
        })
    }

    /// Returns a diff, or `None` if `output` matches the expected output.
    pub fn diff_output(&self, output: &[u8], strictness: Strictness) -> Option<String> {
        let normalize = |bytes: &[u8], encoding: Encoding| match strictness {
            Strictness::Exact => escape_lines(bytes, encoding),
            Strictness::Lines | Strictness::AfterPrompts => normalize_lines(bytes, encoding),
            Strictness::Words => {
                normalize_lines(bytes, encoding).split_whitespace().map(|word| format!("{word}\n")).collect()
            }
        };
        let expected_bytes = self.expected.as_deref().filter(|&expected| expected != output)?;
        let expected_encoding = self.get_encoding(expected_bytes);
        let (expected, actual) =
            (normalize(expected_bytes, expected_encoding), normalize(output, self.get_encoding(output)));
        let is_match = actual == expected
            || strictness == Strictness::AfterPrompts && matches_ignoring_prompts(&expected, &actual);
        let is_undecodable = expected_encoding == Encoding::UTF_8 && str::from_utf8(expected_bytes).is_err();
        let note = if is_undecodable {
            "the .out file is not UTF-8, and the program has no code page\n"
        } else {
            ""
        };
        (!is_match).then(|| format_short_diff(&expected, &actual, ["expected", "printed"]) + note)
    }
}

/// Decodes `bytes`, and strips a byte order mark, a final Ctrl-Z and trailing whitespace.
fn normalize_lines(bytes: &[u8], encoding: Encoding) -> String {
    let text = encoding.decode_with_escapes(bytes).replace("\r\n", "\n");
    let lines = strip_eof_marker(text.strip_prefix('\u{feff}').unwrap_or(&text)).split(['\r', '\n']);
    lines.map(str::trim_end).collect::<Vec<_>>().join("\n").trim_end().to_owned() + "\n"
}

/// Decodes `bytes`, and escapes every invisible character.
fn escape_lines(bytes: &[u8], encoding: Encoding) -> String {
    match encoding.decode_strictly(bytes) {
        Some(text) => text.split_inclusive('\n').map(|line| format!("{}\n", line.escape_debug())).collect(),
        None => bytes
            .split_inclusive(|&byte| byte == b'\n')
            .map(|line| format!("{}\n", line.escape_ascii()))
            .collect(),
    }
}

fn read_case_file(path: &Path) -> Result<Vec<u8>, String> {
    let format_error = |reason| format!("cannot read {}: {reason}", path.display());
    if !path.metadata().is_ok_and(|file| file.is_file() && file.len() <= KEPT_OUTPUT_BYTES as u64) {
        return Err(format_error("not a file of at most 16 MiB".to_owned()));
    }
    std::fs::read(path).map_err(|error| format_error(error.to_string()))
}
