//! Parses the names that learning platforms give to uploads, and normalises names for comparison.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// The metadata in a platform's name for a directory or a file.
#[derive(Default)]
pub struct UploadName<'a> {
    pub student: &'a str,
    pub id: Option<&'a str>,
    pub is_late: bool,
    /// Later uploads have higher numbers.
    pub upload_order: u64,
    /// The student's own name for the file.
    pub file: &'a str,
}

impl<'a> UploadName<'a> {
    pub fn parse(name: &'a str) -> Option<UploadName<'a>> {
        UploadName::parse_moodle(name)
            .or_else(|| UploadName::parse_blackboard(name))
            .or_else(|| UploadName::parse_canvas(name))
    }

    /// `Name_123_assignsubmission_file_`, and in a flat export the file's name.
    pub fn parse_moodle(name: &'a str) -> Option<UploadName<'a>> {
        let (person, rest) = name.split_once("_assignsubmission_")?;
        let with_id = person.rsplit_once('_').filter(|(_, id)| is_number(id));
        let file = rest.split_once('_').map_or("", |(_, file)| file);
        Some(UploadName {
            student: with_id.map_or(person, |(student, _)| student),
            id: with_id.map(|(_, id)| id),
            file,
            ..UploadName::default()
        })
    }

    /// `Title_student_attempt_2026-01-31-23-59-00_file.pas`
    fn parse_blackboard(name: &'a str) -> Option<UploadName<'a>> {
        let (title_and_student, rest) = name.split_once("_attempt_")?;
        let (time, file) = rest.split_at_checked("2026-01-31-23-59-00".len())?;
        let (student, upload_order) =
            (title_and_student.split_once('_')?.1, time.replace('-', "").parse().ok()?);
        Some(UploadName {
            student,
            upload_order,
            file: file.strip_prefix('_').unwrap_or(""),
            ..UploadName::default()
        })
    }

    /// `student_12_345_file.pas` or `student_LATE_12_345_file.pas`. A text or a link has no second number.
    fn parse_canvas(name: &'a str) -> Option<UploadName<'a>> {
        name.match_indices('_').find_map(|(index, _)| {
            let (person, (id, rest)) = (&name[..index], name[index + 1..].split_once('_')?);
            let (upload_order, file) = match rest.split_once('_') {
                None if ["text.html", "link.html"].contains(&rest) => (0, rest),
                upload => upload
                    .filter(|(upload_order, _)| !upload_order.starts_with('0'))
                    .and_then(|(upload_order, file)| Some((upload_order.parse().ok()?, file)))?,
            };
            let late = person.rsplit_once('_').filter(|(_, word)| word.eq_ignore_ascii_case("late"));
            let student = late.map_or(person, |(student, _)| student);
            (is_number(id) && index > 0).then_some(UploadName {
                student,
                id: Some(id),
                is_late: late.is_some(),
                upload_order,
                file,
            })
        })
    }
}

pub fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Splits `name` into runs of letters and of digits, without case or accents. Numbers are padded and delimited, so that
/// none is a substring of another.
pub fn split_words(name: &str) -> Vec<String> {
    let folded: Vec<char> =
        name.nfkd().filter(|&letter| !is_combining_mark(letter)).flat_map(char::to_lowercase).collect();
    let classify = |character: &char| (character.is_alphabetic(), character.is_ascii_digit());
    let runs = folded
        .chunk_by(|first, second| classify(first) == classify(second))
        .filter(|run| classify(&run[0]) != (false, false));
    runs.map(String::from_iter)
        .map(|word| if is_number(&word) { format!("#{word:0>12}#") } else { word })
        .collect()
}

/// Returns a key that is equal for all spellings of `name`, and that sorts `task2` before `task10`.
pub fn get_match_key(name: &str) -> String {
    split_words(name).concat()
}

/// Trims `name` and converts it to NFC, as macOS stores file names decomposed.
pub fn normalize_nfc(name: &str) -> String {
    name.trim().nfc().collect()
}

/// Splits off the copy number of a name such as `sum (1).pas`, `sum-2.pas` or `sum_v3.pas`. It is 0 if there is none.
pub fn split_copy_number(name: &str) -> (String, u64) {
    let (stem, extensions) = name.split_at(name.find('.').unwrap_or(name.len()));
    let numbered = stem.strip_suffix(')').unwrap_or(stem);
    let (before, digits) =
        numbered.split_at(numbered.trim_end_matches(|digit: char| digit.is_ascii_digit()).len());
    let original = [" (", "(", "-", "_v", " v"].iter().find_map(|separator| before.strip_suffix(separator));
    original
        .zip(digits.parse().ok())
        .map_or((name.to_owned(), 0), |(stem, number)| (format!("{stem}{extensions}"), number))
}
