//! Parses the class roster from a spreadsheet's or a platform's CSV, and matches it against the export.

use std::collections::HashMap;

use super::export::{Export, Student};
use super::names::{self, get_match_key, is_number, split_words};
use crate::diagnostic::quote;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Column {
    Name,
    GivenName,
    FamilyName,
    Id,
    /// A user name or e-mail address, which a directory may be named after.
    Login,
}

#[rustfmt::skip]
const COLUMN_HEADERS: [(Column, &[&str]); 5] = [
    (Column::Name, &["name", "names", "full name", "student", "students", "student name", "participant", "pupil",
        "nom complet",
        "étudiant", "vollständiger name", "nombre completo", "celé jméno", "фио", "имя студента", "姓名"]),
    (Column::GivenName, &["first name", "first", "given name", "vorname", "prénom", "nombre", "nome", "jméno",
        "křestní jméno", "imię", "имя"]),
    (Column::FamilyName, &["last name", "last", "surname", "family name", "nachname", "nom", "nom de famille", "apellido",
        "apellidos", "cognome", "příjmení", "nazwisko", "фамилия"]),
    (Column::Id, &["id", "identifier", "id number", "student id", "student number", "number", "matrikelnummer", "学号"]),
    (Column::Login, &["username", "user", "login", "sis login id", "email", "email address"]),
];

/// The number of words of a name that are permuted for matching.
const MAX_NAME_WORDS: usize = 12;

struct RosterEntry {
    name: String,
    id: Option<String>,
    logins: Vec<String>,
}

/// Adds each student on `roster` who has no submission, and notes each who is not on it.
pub fn merge_roster(export: &mut Export, roster: &str) -> Result<(), String> {
    let entries = parse_roster(roster)?;
    let matches = match_entries(&entries, &export.students);
    if !export.students.is_empty() && matches.iter().all(Option::is_none) {
        export.warnings.push(format!(
            "nobody in the export is on the roster, whose first name is read as {}",
            quote(&entries[0].name)
        ));
    }
    let mut is_enrolled = vec![false; export.students.len()];
    for (RosterEntry { name, id, .. }, matched_index) in entries.into_iter().zip(matches) {
        let Some(index) = matched_index else {
            export.students.push(Student { name, id, ..Student::default() });
            continue;
        };
        let student = &mut export.students[index];
        // Prefer the roster's name to a login, or to a name from which the platform removed the spaces.
        if student.name.is_ascii() && !student.name.contains(' ') {
            student.name = name;
        }
        (student.id, is_enrolled[index]) = (student.id.take().or(id), true);
    }
    for (student, _) in export.students.iter_mut().zip(is_enrolled).filter(|&(_, is_enrolled)| !is_enrolled) {
        student.notes.push("not on the roster".to_owned());
    }
    Ok(())
}

/// Returns the index in `students` for each roster entry. The most reliable matching rules run first.
fn match_entries(entries: &[RosterEntry], students: &[Student]) -> Vec<Option<usize>> {
    type Keys<T> = fn(&T) -> Vec<String>;
    fn append_id(names: Vec<String>, id: &Option<String>) -> Vec<String> {
        id.iter().flat_map(|id| names.iter().map(move |name| format!("{name} {id}"))).collect()
    }
    let rules: [(Keys<RosterEntry>, Keys<Student>); 6] = [
        (
            |entry| append_id(list_rotations(&entry.name), &entry.id),
            |student| append_id(vec![get_match_key(&student.name)], &student.id),
        ),
        (|entry| vec![entry.name.clone()], |student| vec![student.name.clone()]),
        (|entry| list_rotations(&entry.name), |student| vec![get_match_key(&student.name)]),
        (
            |entry| entry.logins.iter().chain(&entry.id).map(|login| get_match_key(login)).collect(),
            |student| vec![get_match_key(&student.name)],
        ),
        (|entry| list_word_pairs(&entry.name), |student| vec![get_match_key(&student.name)]),
        // The roster's IDs may differ from the platform's, so the names must also share an initial.
        (
            |entry| append_id(list_initials(&entry.name), &entry.id),
            |student| append_id(list_initials(&student.name), &student.id),
        ),
    ];
    let (mut matches, mut is_matched) = (vec![None; entries.len()], vec![false; students.len()]);
    for (roster_keys, export_keys) in rules {
        let mut by_key = HashMap::<String, Vec<usize>>::new();
        for (index, student) in students.iter().enumerate() {
            export_keys(student).into_iter().for_each(|key| by_key.entry(key).or_default().push(index));
        }
        for (entry, matched_index) in
            entries.iter().zip(&mut matches).filter(|(_, matched_index)| matched_index.is_none())
        {
            let keys = roster_keys(entry);
            *matched_index = keys
                .iter()
                .filter_map(|key| by_key.get(key))
                .flatten()
                .copied()
                .find(|&index| !is_matched[index]);
            matched_index.iter().for_each(|&index| is_matched[index] = true);
        }
    }
    matches
}

/// Returns the key of each rotation of the words, since the family name may come first or last.
fn list_rotations(name: &str) -> Vec<String> {
    let words = split_words(name);
    (0..words.len().min(MAX_NAME_WORDS))
        .map(|first| words[first..].concat() + &words[..first].concat())
        .collect()
}

/// Returns the key of each ordered pair of words, since a platform may omit middle names.
fn list_word_pairs(name: &str) -> Vec<String> {
    let words: Vec<_> = split_words(name).into_iter().take(MAX_NAME_WORDS).collect();
    words
        .iter()
        .flat_map(|first| {
            words.iter().filter(move |&second| second != first).map(move |second| format!("{first}{second}"))
        })
        .collect()
}

fn list_initials(name: &str) -> Vec<String> {
    split_words(name).iter().filter_map(|word| word.chars().next()).map(String::from).collect()
}

fn parse_roster(text: &str) -> Result<Vec<RosterEntry>, String> {
    if text.contains('\0') || text.starts_with("PK\x03") {
        return Err("it is not text; save a spreadsheet as CSV".to_owned());
    }
    let rows = parse_csv(text)?;
    let parse_header = |cell: &String| {
        COLUMN_HEADERS
            .iter()
            .find(|(_, names)| names.iter().any(|name| get_match_key(name) == get_match_key(cell)))
            .map(|&(column, _)| column)
    };
    // Title rows may precede the header row.
    const MAX_TITLE_ROWS: usize = 5;
    let header_index =
        rows.iter().take(MAX_TITLE_ROWS).position(|row| row.iter().any(|cell| parse_header(cell).is_some()));
    let columns: Vec<_> =
        header_index.iter().flat_map(|&header_index| rows[header_index].iter().map(parse_header)).collect();
    let entries = rows[header_index.map_or(0, |header_index| header_index + 1)..]
        .iter()
        .filter_map(|row| parse_entry(row, &columns));
    // Canvas adds this pseudo-student to its exports.
    let entries: Vec<_> = entries.filter(|entry| entry.name != "Points Possible").collect();
    if entries.is_empty() { Err("it lists no students".to_owned()) } else { Ok(entries) }
}

fn parse_entry(row: &[String], columns: &[Option<Column>]) -> Option<RosterEntry> {
    let get_cells = |kind: Column| {
        row.iter()
            .zip(columns)
            .filter(move |&(cell, &column)| column == Some(kind) && !cell.is_empty())
            .map(|(cell, _)| cell.as_str())
    };
    let first = |kind: Column| get_cells(kind).next();
    let name_from_headers = match (first(Column::GivenName), first(Column::FamilyName), first(Column::Name)) {
        (Some(given), Some(family), _) | (Some(given), None, Some(family)) => {
            Some(format!("{given} {family}"))
        }
        (given, family, name) => name.or(family).or(given).map(str::to_owned),
    };
    let unlabelled_cells = || {
        row.iter()
            .enumerate()
            .filter(|&(index, _)| columns.get(index).is_none_or(Option::is_none))
            .map(|(_, cell)| cell.as_str())
    };
    let is_name = |cell: &&str| cell.chars().any(char::is_alphabetic) && !cell.contains('@');
    let infer_name = || {
        let mut cells = unlabelled_cells().filter(is_name);
        let name = cells.next()?;
        Some(
            cells
                .next()
                .filter(|_| !name.contains(' '))
                .map_or(name.to_owned(), |second| format!("{name} {second}")),
        )
    };
    // Moodle's sheets say `Participant 123`.
    let id = first(Column::Id)
        .and_then(|id| id.rsplit(' ').next())
        .or(unlabelled_cells().find(|cell| columns.is_empty() && is_number(cell)));
    let logins = get_cells(Column::Login)
        .chain(unlabelled_cells().filter(|cell| cell.contains('@')))
        .filter_map(|login| login.split('@').next());
    let logins: Vec<_> = logins.map(str::to_owned).collect();
    let name = name_from_headers.or_else(infer_name).or(logins.first().cloned()).or(id.map(str::to_owned))?;
    Some(RosterEntry { name: names::normalize_nfc(&name), id: id.map(str::to_owned), logins })
}

/// The delimiter is a tab, a semicolon or a comma, depending on the spreadsheet's locale.
fn parse_csv(text: &str) -> Result<Vec<Vec<String>>, String> {
    let declared = text.strip_prefix("sep=").and_then(|rest| rest.bytes().next());
    let start: String = text.lines().take(3).collect();
    let delimiter =
        declared.or([b'\t', b';'].into_iter().find(|byte| start.as_bytes().contains(byte))).unwrap_or(b',');
    let reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .trim(csv::Trim::All)
        .delimiter(delimiter)
        .from_reader(text.as_bytes());
    let rows = reader
        .into_records()
        .skip(declared.iter().len())
        .map(|row| Ok(row?.iter().map(str::to_owned).collect()));
    rows.collect::<csv::Result<_>>().map_err(|error| error.to_string())
}
